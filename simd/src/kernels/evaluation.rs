//! Evaluation at pairs ±b by a table of powers: f(±b) = E ± O, where E sums the terms of f(b) with
//! even exponents and O those with odd ones.

use crate::rows::{Rows, RowsMut};
use crate::vector::lanes::{Lanes, MAX_TERMS, Vector};
use crate::vector::tile::{Walk, opaque, walk};

/// Row i of `out` receives the values of row i of `polys` at each b, then those at each -b. Row k
/// of `powers` holds the b^k. Elements have `width` words; a run of values is whole vectors.
pub struct Evaluation<'a> {
    pub out: RowsMut<'a>,
    pub polys: Rows<'a>,
    pub powers: Rows<'a>,
    pub width: usize,
    /// If set, the first half of each row holds earlier values u. With v the new values, the row
    /// becomes u + v in its first half and u - v in its second.
    pub mixes: bool,
}

/// A matrix product: each line of `scalars` weighs the rows of `vectors`. The scalars are the
/// coefficients and the vectors the powers, or the other way round in a bundle.
#[derive(Clone, Copy)]
struct Operands {
    scalars: Walk,
    vectors: Walk,
    out: *mut u64,
    /// Words from one line to the next, in the scalars and in `out`.
    line_step: usize,
    out_step: usize,
    /// Words in a run.
    run: usize,
    terms: usize,
    mixes: bool,
}

impl Evaluation<'_> {
    #[inline(always)]
    pub fn run<L: Lanes>(&mut self, lanes: L) {
        let Self { polys, powers, width, mixes, .. } = *self;
        let out = self.out.view();
        let run = powers.row_len() * width;
        let terms = if width == 1 { polys.row_len() } else { polys.row_len() / width };
        assert!(out.count() == polys.count() && out.row_len() == run << (1 + u8::from(mixes)));
        assert!(terms <= powers.count().min(2 * MAX_TERMS));
        let mut operands = Operands {
            scalars: Walk::up(polys.at(0, 0), 1),
            vectors: Walk::up(powers.at(0, 0), powers.stride()),
            out: out.at(0, 0),
            line_step: polys.stride(),
            out_step: out.stride(),
            run,
            terms,
            mixes,
        };
        let mut rounds = 1;
        let mut lines = polys.count();
        let mut len = run;
        if width > 1 {
            operands.scalars = operands.vectors;
            operands.vectors = Walk::up(polys.at(0, 0), width);
            operands.line_step = 1;
            operands.out_step = width;
            rounds = polys.count();
            lines = powers.row_len();
            len = width;
        }
        assert!(len.is_multiple_of(L::V::WIDTH));
        for round in 0..rounds {
            if width > 1 {
                // Most rows of a monic polynomial end in a zero, and a total degree leaves many
                // more.
                let mut elements = polys.row(round).chunks_exact(width);
                let is_used = |words: &[u64]| {
                    words[0] != 0 || words.iter().fold(0, |all, word| all | word) != 0
                };
                operands.terms = elements.rposition(is_used).map_or(0, |top| top + 1);
            }
            // SAFETY: the shapes were checked, and `out` is exclusive.
            unsafe { operands.cover(lanes, lines, len) }
            operands.vectors.at = operands.vectors.at.wrapping_add(polys.stride());
            operands.out = operands.out.wrapping_add(out.stride());
        }
    }
}

impl Operands {
    /// # Safety
    /// There are that many lines, and `len` words of vectors.
    #[inline(always)]
    unsafe fn cover<L: Lanes>(mut self, lanes: L, lines: usize, mut len: usize) {
        while len > 0 {
            let is_wide = L::SUMS >= 4 && len >= 2 * L::V::WIDTH;
            // SAFETY: each strip ends at or before `len`.
            unsafe {
                if is_wide {
                    self.strip::<L, 2>(lanes, lines)
                } else {
                    self.strip::<L, 1>(lanes, lines)
                }
            }
            let done = L::V::WIDTH << u8::from(is_wide);
            self.vectors.at = self.vectors.at.wrapping_add(done);
            self.out = self.out.wrapping_add(done);
            len -= done;
        }
    }

    /// # Safety
    /// There are that many lines, and `C` vectors.
    #[inline(always)]
    unsafe fn strip<L: Lanes, const C: usize>(mut self, lanes: L, mut lines: usize) {
        // SAFETY: each tile ends at or before the last line.
        unsafe {
            while L::SUMS >= 4 * C && lines >= 4 {
                lines -= self.tile::<L, 4, C>(lanes);
            }
            while L::SUMS == 2 * C && lines >= 2 {
                lines -= self.tile::<L, 2, C>(lanes);
            }
            while lines > 0 {
                lines -= self.tile::<L, 1, C>(lanes);
            }
        }
    }

    /// # Safety
    /// There are `R` lines, and `C` vectors.
    #[inline(always)]
    unsafe fn part<L: Lanes, const R: usize, const C: usize>(
        &self,
        lanes: L,
        parity: usize,
    ) -> [[L::V; C]; R] {
        let every_other = |Walk { at, step }| Walk {
            at: at.wrapping_offset(parity as isize * step),
            step: 2 * step,
        };
        let sums = walk::<L, R, C, false>(
            lanes,
            (self.terms + 1 - parity) / 2,
            [every_other(self.scalars), every_other(self.vectors)],
            // SAFETY: the caller's promise, and each term is below `terms`.
            #[inline(always)]
            |line, column, [scalar, vector]| unsafe {
                let scalar = *scalar.add(line * self.line_step);
                (L::V::splat(scalar), L::V::load(vector.add(column * L::V::WIDTH)))
            },
        );
        let mut values = [[L::V::splat(0); C]; R];
        for at in 0..R * C {
            values[at / C][at % C] = lanes.reduce(sums[at / C][at % C]);
        }
        values
    }

    /// Evaluates `R` lines, moves past them, and returns `R`. The even sums E are stored in the
    /// last run of each output line while the odd sums O are computed.
    ///
    /// # Safety
    /// As for `part`.
    #[inline(always)]
    unsafe fn tile<L: Lanes, const R: usize, const C: usize>(&mut self, lanes: L) -> usize {
        let run = self.run;
        let last_run = if self.mixes { 3 * run } else { run };
        // SAFETY: the caller's promise.
        unsafe {
            let mut line = self.out.add(last_run);
            for evens in self.part::<L, R, C>(lanes, 0) {
                line = opaque(line).cast_mut();
                for (column, even) in evens.into_iter().enumerate() {
                    even.store(line.add(column * L::V::WIDTH));
                }
                line = line.wrapping_add(self.out_step);
            }
            let odd = self.part::<L, R, C>(lanes, 1);
            match self.mixes {
                true => self.finish::<L, R, C, true>(lanes, odd),
                false => self.finish::<L, R, C, false>(lanes, odd),
            }
        }
        self.scalars.at = self.scalars.at.wrapping_add(R * self.line_step);
        R
    }

    /// Turns the even parts and the `odd` ones into values, and moves past their lines.
    ///
    /// # Safety
    /// As for `part`.
    #[inline(always)]
    unsafe fn finish<L: Lanes, const R: usize, const C: usize, const MIXES: bool>(
        &mut self,
        lanes: L,
        odd: [[L::V; C]; R],
    ) {
        let run = self.run;
        for line in odd {
            self.out = opaque(self.out).cast_mut();
            for (column, odd) in line.into_iter().enumerate() {
                // SAFETY: the caller's promise.
                unsafe {
                    let at = self.out.add(column * L::V::WIDTH);
                    let even = L::V::load(at.add(if MIXES { 3 * run } else { run }));
                    let values = [lanes.add(even, odd), lanes.sub(even, odd)];
                    for (value, at) in values.into_iter().zip([at, at.add(run)]) {
                        if MIXES {
                            let first = L::V::load(at);
                            lanes.add(first, value).store(at);
                            lanes.sub(first, value).store(at.add(2 * run));
                        } else {
                            value.store(at);
                        }
                    }
                }
            }
            self.out = self.out.wrapping_add(self.out_step);
        }
    }
}

/// For a polynomial f and c = `centre`, a row of `out` receives f[c + k] + f[c - k] for k = 0, 1,
/// ... in its first half, and f[c + k] - f[c - k] in its second. The halves are whole vectors.
#[inline(always)]
pub fn fold<L: Lanes>(lanes: L, out: &mut RowsMut, polys: Rows, centre: usize, width: usize) {
    let out = out.view();
    let half = out.row_len() / 2;
    let len = polys.row_len();
    assert!(out.count() == polys.count() && half.is_multiple_of(L::V::WIDTH));
    for at in (0..half / L::V::WIDTH).map(|index| index * L::V::WIDTH) {
        let above = (centre * width + at) as isize;
        let below = match width {
            1 => centre as isize + 1 - (at + L::V::WIDTH) as isize,
            _ => above - (2 * (at - at % width)) as isize,
        };
        let is_inside = below >= 0 && above.max(below) as usize + L::V::WIDTH <= len;
        let mut from = polys.at(0, 0).cast_const();
        let mut to = out.at(0, at);
        for _ in 0..out.count() {
            // SAFETY: the loads are inside the row or clipped to it, and `out` is exclusive.
            unsafe {
                let (high, low) = match is_inside {
                    true => (L::V::load(from.offset(above)), L::V::load(from.offset(below))),
                    false => {
                        (L::V::load_window(from, above, len), L::V::load_window(from, below, len))
                    }
                };
                let low = if width == 1 { low.reversed() } else { low };
                lanes.add(high, low).store(to);
                lanes.sub(high, low).store(to.add(half));
            }
            from = from.wrapping_add(polys.stride());
            to = to.wrapping_add(out.stride());
        }
    }
}
