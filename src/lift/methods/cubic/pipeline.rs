//! The stages of a lift on several threads. Bands of rows flow from each stage to the two that
//! split its factors further, so all levels work at once.

use super::stage::Stage;
use crate::arena::lock;
use crate::arena::{Arena, Fallible, List};
use crate::lift::plan::DegreeSum;
use crate::ring::Ring;
use crate::simd::RowsMut;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// How many bands the rows are cut into. The later stages wait for the first.
const BANDS: usize = 64;

struct Station<'a> {
    /// The stage, and how many bands it has done.
    stage: Mutex<(&'a mut Stage, usize)>,
    /// The bands that have arrived, cut to the stage's columns.
    bands: Mutex<[Option<RowsMut<'a>>; BANDS]>,
}

/// As running `Stage::lift` on each stage in turn, which takes about `work` products.
pub fn lift<'a>(
    ring: &Ring,
    work: usize,
    stages: &'a mut [Stage],
    first: usize,
    rows: RowsMut<'a>,
) -> Fallible<DegreeSum> {
    let height = rows.count().div_ceil(BANDS);
    let remaining = AtomicUsize::new(rows.count().div_ceil(height) * stages.len());
    let station =
        |stage| Station { stage: (stage, 0).into(), bands: [const { None }; BANDS].into() };
    let stations = List::collect(ring.arena(), stages.iter_mut().map(station))?;
    for (slot, (_, band)) in lock(&stations[0].bands).iter_mut().zip(rows.row_chunks(height)) {
        *slot = Some(band);
    }
    let refused = AtomicBool::new(false);
    let is_done = || remaining.load(Relaxed) == 0 || refused.load(Relaxed);
    // The earliest stage first: the others depend on it.
    let ready = || {
        stations.iter().take_while(|_| !is_done()).find_map(|station| {
            let stage = station.stage.try_lock().ok()?;
            let band = lock(&station.bands).get_mut(stage.1)?.take()?;
            Some((stage, band))
        })
    };
    let worker = |arena: &Arena| {
        let ring = &ring.with_arena(arena);
        let mut has_worked = false;
        while let Some((mut held, mut band)) = ready() {
            let (stage, done) = &mut *held;
            if stage.lift(ring, first + *done * height, band.reborrow())? == DegreeSum::PastLimit {
                refused.store(true, Relaxed);
            }
            let (left, right) = band.split_columns(stage.split());
            for (next, half) in stage.next.into_iter().zip([left, right]) {
                if let Some(next) = next {
                    lock(&stations[next].bands)[*done] = Some(half);
                }
            }
            *done += 1;
            remaining.fetch_sub(1, Relaxed);
            has_worked = true;
        }
        Ok(has_worked)
    };
    ring.space.share(ring.arena(), work, &worker, &is_done)?;
    Ok(if refused.into_inner() { DegreeSum::PastLimit } else { DegreeSum::Allowed })
}
