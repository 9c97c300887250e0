//! What the steps of a call take. Without the `step-times` feature no time is measured.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// What the last sparse factorization has done.
#[derive(Default)]
pub struct Tally {
    pub lifts: AtomicU64,
}

impl Tally {
    pub fn reset(&self) {
        self.lifts.store(0, Relaxed);
    }
}

/// The steps of the paper's table 2, then those of a sparse factorization.
#[derive(Clone, Copy)]
pub enum Step {
    ValuesOfA,
    ChangeOfBase,
    SolverSetup,
    Extraction,
    Interpolation,
    Solving,
    Evaluation,
    Update,
    Proof,
    Slices,
    Starts,
    Lifts,
    Systems,
    Division,
}

#[cfg(not(feature = "step-times"))]
#[derive(Default)]
pub struct StepTimes(());

#[cfg(not(feature = "step-times"))]
impl StepTimes {
    #[inline(always)]
    pub fn record<T>(&self, _: Step, work: impl FnOnce() -> T) -> T {
        work()
    }
}

#[cfg(feature = "step-times")]
pub use measured::StepTimes;

#[cfg(feature = "step-times")]
mod measured {
    use super::Step;
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
    use std::time::{Duration, Instant};

    const NAMES: [&str; 14] = [
        "values of A",
        "change of base",
        "solver set-up",
        "extraction",
        "interpolation",
        "solving",
        "evaluation",
        "update",
        "proof",
        "probes",
        "images of factors",
        "lifts",
        "systems",
        "division",
    ];

    #[derive(Default)]
    pub struct StepTimes([AtomicU64; NAMES.len()]);

    impl StepTimes {
        pub fn record<T>(&self, step: Step, work: impl FnOnce() -> T) -> T {
            let start = Instant::now();
            let result = work();
            self.0[step as usize].fetch_add(start.elapsed().as_nanos() as u64, Relaxed);
            result
        }

        /// The totals since the last call.
        pub fn take(&self) -> impl Iterator<Item = (&'static str, Duration)> {
            NAMES
                .into_iter()
                .zip(self.0.iter().map(|total| Duration::from_nanos(total.swap(0, Relaxed))))
        }
    }
}
