//! Schoolbook products of polynomials: with lanes across polynomials, or along one.

use crate::rows::{Rows, RowsMut};
use crate::vector::lanes::{Lanes, MAX_TERMS, Vector};
use crate::vector::tile::{
    Mode, Strip, StripKernel, Walk, accumulate, cover, inlined, opaque, stride, walk,
};
use std::array::from_mut;
use std::ops::Range;

/// One polynomial to a column: row r of `out` receives the sum over t of a[t] * b[first + r - t].
/// With `SHARED`, `a` has a single column, which multiplies every column of `b`.
pub struct ColumnProduct<'a, const SHARED: bool> {
    pub out: RowsMut<'a>,
    pub a: Rows<'a>,
    pub b: Rows<'a>,
    pub first: usize,
    pub mode: Mode,
}

impl<const SHARED: bool> ColumnProduct<'_, SHARED> {
    #[inline(always)]
    pub fn run<L: Lanes, const SHORT: bool>(&mut self, lanes: L) {
        let len = self.out.row_len();
        assert!(self.b.row_len() == len && self.a.row_len() == if SHARED { 1 } else { len });
        // SAFETY: all rows have that length, and the job is borrowed exclusively.
        unsafe { cover::<L, SHORT>(lanes, len, self.out.count(), self) }
    }
}

impl<const SHARED: bool> ColumnProduct<'_, SHARED> {
    /// The t that contribute to a row of `out`.
    #[inline(always)]
    fn terms(&self, row: usize) -> Range<usize> {
        let end = self.first + row + 1;
        end.saturating_sub(self.b.count())..self.a.count().min(end)
    }

    /// Returns the walks over `a` and `b` for a `row` of `out`, from term t and column `start` on.
    #[inline(always)]
    fn walks(&self, start: usize, row: usize, t: usize) -> [Walk; 2] {
        let left = self.a.at(t, if SHARED { 0 } else { start });
        let right = self.b.at((self.first + row).wrapping_sub(t), start);
        [Walk::up(left, self.a.stride()), Walk::down(right, self.b.stride())]
    }
}

impl<L: Lanes, const SHARED: bool> StripKernel<L> for ColumnProduct<'_, SHARED> {
    #[inline(always)]
    unsafe fn run<const C: usize, const PARTIAL: bool>(&self, lanes: L, strip: Strip<PARTIAL>) {
        let out = self.out.view();
        let start = strip.start;
        let strip = strip.alone();
        let step = self.b.stride();
        let mut row = 0;
        // SAFETY: each row takes only its own terms, and is in an exclusive view that has the
        // strip.
        unsafe {
            let operands = inlined(
                #[inline(always)]
                |row, column, [a, b]: [*const u64; 2]| {
                    let left = if SHARED { L::V::splat(*a) } else { strip.load(a, column) };
                    (left, strip.load(b.wrapping_add(row * step), column))
                },
            );
            // Two neighbouring rows load nearly the same operands; each has at most one term alone.
            while C > 1 && 2 * C <= L::SUMS && row + 1 < out.count() {
                let lower = self.terms(row);
                let upper = self.terms(row + 1);
                let shared = lower.end.saturating_sub(upper.start);
                let walks = self.walks(start, row, upper.start);
                let mut sums = walk::<L, 2, C, true>(lanes, shared, walks, operands);
                if lower.start < upper.start.min(lower.end) {
                    let walks = &mut self.walks(start, row, lower.start);
                    stride::<L, 1, C, 1, true>(
                        lanes,
                        from_mut(&mut sums[0]),
                        walks,
                        false,
                        operands,
                    );
                }
                if upper.end > lower.end.max(upper.start) {
                    let walks = &mut self.walks(start, row + 1, upper.end - 1);
                    stride::<L, 1, C, 1, true>(
                        lanes,
                        from_mut(&mut sums[1]),
                        walks,
                        false,
                        operands,
                    );
                }
                strip.finish(lanes, out.at(row, start), sums[0], self.mode);
                strip.finish(lanes, out.at(row + 1, start), sums[1], self.mode);
                row += 2;
            }
            for row in row..out.count() {
                let terms = self.terms(row);
                let walks = self.walks(start, row, terms.start);
                let sums = walk::<L, 1, C, true>(lanes, terms.len(), walks, operands);
                strip.finish(lanes, out.at(row, start), sums[0], self.mode);
            }
        }
    }
}

/// Cuts `job` into parts whose sums have at most `MAX_TERMS` terms, and calls `run` on each.
#[inline(always)]
pub fn in_parts(job: ColumnProduct<false>, run: impl Fn(ColumnProduct<false>)) {
    if job.a.count() <= MAX_TERMS || job.b.count() <= MAX_TERMS {
        return run(job);
    }
    let ColumnProduct { mut out, a, b, first, mode } = job;
    let count = out.count();
    for start in (0..a.count()).step_by(MAX_TERMS) {
        run(ColumnProduct {
            out: out.reborrow().rows(start.saturating_sub(first).min(count)..count),
            a: a.rows(start..a.count()).take(MAX_TERMS),
            b,
            first: first.saturating_sub(start),
            mode: if start == 0 { mode } else { mode.continued() },
        });
    }
}

/// The one row of `out` receives the coefficients of a * b from degree `first` on.
pub struct RowProduct<'a> {
    pub out: RowsMut<'a>,
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub first: usize,
    pub mode: Mode,
}

impl RowProduct<'_> {
    #[inline(always)]
    pub fn run<L: Lanes, const SHORT: bool>(&mut self, lanes: L) {
        assert!(self.out.count() == 1);
        // SAFETY: the row has that length, and the job is borrowed exclusively.
        unsafe { cover::<L, SHORT>(lanes, self.out.row_len(), 1, self) }
    }
}

impl<L: Lanes> StripKernel<L> for RowProduct<'_> {
    #[inline(always)]
    unsafe fn run<const C: usize, const PARTIAL: bool>(&self, lanes: L, strip: Strip<PARTIAL>) {
        let a = self.a.as_ptr();
        let b = self.b;
        let width = L::V::WIDTH;
        let low = self.first + strip.start;
        let terms = (low + 1).saturating_sub(b.len())..self.a.len().min(low + strip.len);
        // For the inner terms, every lane of every vector is inside `b`.
        let inner_start = (low + C * width).saturating_sub(b.len()).min(terms.end).max(terms.start);
        let inner = inner_start..(low + 1).min(terms.end).max(inner_start);
        let edges = [terms.start..inner.start, inner.end..terms.end];
        // An edge has fewer terms than the strip has words, so all its windows lie in two strips of
        // b. A wide strip copies the two once, padded with zeros; a narrow one clips each load.
        let mut copies = [[[L::V::splat(0); C]; 2]; 2];
        for (copy, edge) in copies.iter_mut().zip(&edges) {
            if C == 1 || edge.is_empty() {
                continue;
            }
            assert!(edge.len() <= C * width);
            for (index, vector) in copy.as_flattened_mut().iter_mut().enumerate() {
                let start = (low + index * width) as isize - edge.end as isize;
                // SAFETY: the window is clipped to `b`.
                *vector = unsafe { L::V::load_window(b.as_ptr(), start, b.len()) };
            }
        }
        let walks = |t: usize, step: usize| {
            let window = b.as_ptr().wrapping_add(low.wrapping_sub(t));
            [Walk::up(a.wrapping_add(t), step), Walk::down(window, step)]
        };
        let operands = inlined(
            // SAFETY: the term indexes `a`, and is an inner one.
            #[inline(always)]
            |_, column, [scalar, window]: [*const u64; 2]| unsafe {
                (L::V::splat(*scalar), L::V::load(window.add(column * width)))
            },
        );
        // Terms that are a vector apart share most of their loads, which are slow for being
        // unaligned.
        let pairs_terms = C == 4 && L::IS_LAZY && L::SUMS == 8 && L::STRETCH == MAX_TERMS;
        let single = if pairs_terms { inner.len() % (2 * width) } else { inner.len() };
        let mut sums = walk::<L, 1, C, true>(lanes, single, walks(inner.start, 1), operands);
        let mut group = inner.start + single;
        while pairs_terms && group < inner.end {
            for t in group..group + width {
                stride::<L, 1, C, 2, true>(lanes, &mut sums, &mut walks(t, width), false, operands);
            }
            group += 2 * width;
        }
        for (copy, edge) in copies.iter().zip(edges) {
            let copy = opaque(copy.as_ptr().cast());
            let end = edge.end;
            accumulate(
                lanes,
                &mut sums,
                edge,
                // SAFETY: t indexes `a`, and the window is inside the copy or clipped to `b`.
                #[inline(always)]
                |_, column, t| unsafe {
                    let start = (low + column * width) as isize - t as isize;
                    let window = match C {
                        1 => L::V::load_window(b.as_ptr(), start, b.len()),
                        _ => L::V::load(copy.add(end - t + column * width)),
                    };
                    (L::V::splat(*a.add(t)), window)
                },
            );
        }
        // SAFETY: the strip lies in the row of an exclusive view.
        unsafe { strip.finish(lanes, self.out.view().at(0, 0), sums[0], self.mode) }
    }
}
