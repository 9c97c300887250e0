//! The working memory of a lift, in words, from the plans that it can have.

use super::{Goal, Method};
use crate::cost::levels;
use crate::poly::{MAX_PASCAL_ENTRIES, Samples};
use crate::ring::Ring;

/// A buffer that grows is half as large again, is copied, and may be rounded up to a power of two.
const GROWTH: f64 = 4.0;
/// The arena's rounding of buffers that do not grow, and their copies in the steps that build them.
const SLACK: f64 = 3.0;
/// What the arena adds to a buffer, on average.
const ROUNDING: f64 = 1.25;
/// The shortest spectrum, and the shortest row of values.
const LEAST_SPECTRUM: f64 = 32.0;
const LEAST_VALUES: f64 = 8.0;
/// Rows and columns of scratch on each thread, and what it takes however small they are.
const SCRATCH_LINES: f64 = 100.0;
const LEAST_LINE: f64 = 200.0;

/// Bounds on a problem.
pub struct Size<'a> {
    pub ring: &'a Ring<'a>,
    pub method: Method,
    pub dx: usize,
    pub dy: usize,
    pub n: usize,
}

impl Size<'_> {
    /// For monic factors of equal degrees. The lifter's memory is free again before the proof.
    pub fn typical_words(&self) -> f64 {
        let expected = self.dy.div_ceil(self.n) + 1;
        let shifts = [(self.dy + 1, expected), (expected, expected), (expected, 1)];
        let pascal: usize =
            shifts.map(|(count, rows)| self.ring.pascal_words(count, rows)).iter().sum();
        let scratch = ROUNDING * pascal as f64 + self.scratch();
        let each = self.dx.div_ceil(self.n);
        let goal = Goal { expected, reach: self.dy + 1, degree_limit: self.dy };
        let n = self.n.max(2);
        let is_cubic = goal.method(self.ring, self.method, n, self.dx) == Method::Cubic;
        if is_cubic && goal.prefers_samples(self.ring, n, self.dx.max(1), each) {
            let squares = (0.5 + 1.5 / n as f64) * self.values().powi(2);
            let rows = (self.dy + 1 + 3 * expected) as f64 * self.values();
            return ROUNDING * (self.trees(goal) + rows + squares) + scratch;
        }
        self.lifter(goal, self.halvings(goal)).max(self.proof()) + self.tables() + scratch
    }

    /// For any problem: the leading coefficients are unknown, and one factor has all the degree.
    pub fn most_words(&self) -> f64 {
        let reach = 2 * self.dy + 1;
        let goal = Goal { expected: reach, reach, degree_limit: usize::MAX };
        let stages = self.halvings(goal) + self.trees(goal);
        let values_of_a = (self.dy + 1) as f64 * self.values();
        let pascal = 2.0 * ((self.dy + 1) as f64).powi(2).min(MAX_PASCAL_ENTRIES as f64);
        let rest = self.proof() + self.tables() + pascal + self.scratch();
        GROWTH * self.lifter(goal, stages) + SLACK * (rest + values_of_a)
    }

    /// A row of all the factors.
    fn row(&self) -> f64 {
        ((self.dx + self.n) * self.ring.width) as f64
    }

    /// The words of a spectrum for each coefficient.
    fn spread(&self) -> f64 {
        self.ring.spectrum_words((self.dx + 1) * (self.dy + 1))
    }

    /// One spectrum in each stage, if all stages halve.
    fn spectra(&self) -> f64 {
        self.spread() * (self.dx as f64 * levels(self.n.max(2)) + LEAST_SPECTRUM * self.n as f64)
    }

    /// A relaxed product keeps the spectra of two factors.
    fn halvings(&self, goal: Goal) -> f64 {
        2.0 * self.spectra() * goal.expected as f64
    }

    /// A row of values at the samples.
    fn values(&self) -> f64 {
        (self.dx.min(Samples::MAX_COUNT) + 4 * self.ring.zp.lanes()) as f64
    }

    /// The stages on samples share the degree in x, and none passes the allowance. Beside its table,
    /// each has some ten rows of values for each factor.
    fn trees(&self, goal: Goal) -> f64 {
        let entries = goal.tree_entries(self.n.max(2)).min(goal.tree_allowance());
        let rows = (10 * self.n) as f64 * self.values();
        entries * self.dx as f64 + LEAST_VALUES * (2 * self.n * goal.expected) as f64 + rows
    }

    /// The series, its undivided copy and the candidates, and the method's own state.
    fn lifter(&self, goal: Goal, stages: f64) -> f64 {
        let precision = goal.expected as f64;
        let row = self.row();
        let newton = precision * (3.0 * row * levels(self.n.max(2)) + 8.0 * self.spectrum());
        let state = match self.method {
            Method::Auto
                if goal.method(self.ring, Method::Auto, self.n.max(2), self.dx)
                    == Method::Newton =>
            {
                stages.max(newton)
            }
            Method::Auto | Method::Cubic => stages,
            Method::Newton => newton,
            Method::Bernardin => precision * 2.0 * self.n as f64 * (row + 4.0 * LEAST_VALUES),
        };
        3.0 * precision * row + state
    }

    /// Of a row of A.
    fn spectrum(&self) -> f64 {
        self.spread() * (self.dx as f64 + LEAST_SPECTRUM)
    }

    /// The spectra of the two halves, the halves and the factors.
    fn proof(&self) -> f64 {
        (self.dy + 1) as f64 * (self.spectrum() + 1.5 * self.row())
    }

    /// The solvers, and the cached tables but those of the shifts.
    fn tables(&self) -> f64 {
        let lines = (self.dx + self.dy + 1) as f64;
        let sampled =
            if self.dx <= Samples::MAX_COUNT { self.dx } else { Samples::MAX_COUNT / 2 } as f64;
        let solvers = 8.0 * self.spectra() + 3.0 * sampled * self.n.min(Samples::MAX_COUNT) as f64;
        let twiddles = 8.0 * self.spread() * lines;
        solvers + 1.5 * sampled * sampled + twiddles
    }

    /// Of all the threads.
    fn scratch(&self) -> f64 {
        let rows = (self.dy + 1) as f64;
        let threads = self.ring.space.control.threads;
        let line = self.dx as f64 + 4.0 * rows + LEAST_LINE;
        SCRATCH_LINES * line * (self.ring.width * threads) as f64
    }
}
