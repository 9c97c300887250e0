//! Which path a lift takes. The results are the same on all, so the public tests cannot see that.

use super::{Images, Method, Problem, lift};
use crate::arena::{ENTRIES_WRITTEN, Source};
use crate::ring::{LiveLanes, Matrix, Ring};
use crate::simd::{Rows, Zp};
use crate::testing::{Random, isas};
use crate::workspace::Workspace;

/// With no factor divided out, or the first, a middle or the last one; with twofold and fourfold
/// samples, about even and odd centres, and with more pairs to interpolate than a run has.
const DEGREES: [&[usize]; 10] = [
    &[3, 2, 3, 1],
    &[8, 8],
    &[9, 2],
    &[1, 21, 3],
    &[4, 4, 5, 17],
    &[8, 8, 8, 8],
    &[32, 32],
    &[55, 39],
    &[30, 34, 32],
    &[9, 9, 9, 9, 9, 9, 9, 9],
];

/// Factors of these degrees in x side by side, and their product.
fn planted(ring: &Ring, degrees: &[usize], rows: usize, is_monic: bool) -> [Matrix; 2] {
    let mut random = Random(rows as u64);
    let len = (degrees.iter().sum::<usize>() + degrees.len()) * ring.width;
    let words = random.residues(ring.zp.value(), rows * len);
    let mut factors = Matrix::copy(ring.arena(), Rows::new(&words, rows, len)).unwrap();
    let spans = || Images { words: &[], degrees }.spans(ring);
    for span in spans().filter(|_| is_monic) {
        let mut lead = factors.edit().columns(span.end - ring.width..span.end);
        lead.reborrow().clear();
        ring.set_one(lead.row(0));
    }
    let each: Vec<_> = spans().map(|span| factors.view().columns(span)).collect();
    let product = ring.mul_many(&each).unwrap();
    [factors, product]
}

/// Returns how many entries were written to the table.
fn assert_lifts(ring: &Ring, degrees: &[usize], rows: usize, is_monic: bool) -> usize {
    let case = format!("{degrees:?}, {rows} rows, p = {}, {} wide", ring.zp.value(), ring.width);
    let [factors, a] = planted(ring, degrees, rows, is_monic);
    let alpha = ring.zeros(1).unwrap();
    let images = Images { words: factors.view().row(0), degrees };
    let problem = Problem::new(ring, &alpha, a.view(), images).unwrap();
    let before = ENTRIES_WRITTEN.get();
    let found = lift(ring, &problem, None, Method::Auto).unwrap().expect(&case);
    assert!(found.rows.view().iter().eq(factors.view().iter()), "{case}");
    ENTRIES_WRITTEN.get() - before
}

#[test]
fn default_lifts_go_through_the_table() {
    for isa in isas() {
        let space = Workspace::new(isa, Source::Global).unwrap();
        let zp = Zp::new((1 << 31) - 1, isa);
        for (degree, is_monic) in [(16, true), (64, true), (16, false), (64, false)] {
            let entries = assert_lifts(&Ring::new(&space, &zp), &[degree; 4], degree + 1, is_monic);
            // Four factors and two products, in each step but the last.
            assert!(entries >= 6 * (degree - 1), "{isa:?}, degree {degree}: {entries}");
        }
    }
}

#[test]
fn every_layout_of_the_slots_lifts_and_no_lane_is_lost() {
    for isa in isas() {
        let space = Workspace::new(isa, Source::Global).unwrap();
        for p in [(1 << 31) - 1, (1 << 50) - 27, (1 << 62) - 57] {
            let zp = Zp::new(p, isa);
            let ring = Ring::new(&space, &zp);
            for (degrees, is_monic) in DEGREES.into_iter().flat_map(|d| [(d, true), (d, false)]) {
                assert_lifts(&ring, degrees, 3, is_monic);
                assert_lifts(&ring, degrees, 10, is_monic);
                let live = LiveLanes::first(8);
                assert_lifts(&ring.bundle(8, &live), degrees, 3, is_monic);
                assert_eq!(live.mask(), 0xff, "{degrees:?}, p = {p}");
            }
        }
    }
}
