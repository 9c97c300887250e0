//! Lifting over Z_p modulo powers of an irreducible m(y). That is lifting over Z_p[z]/(m) at the
//! root z of m, and coming back.

use super::factors::lift;
use super::plan::{Goal, Method};
use super::problem::Problem;
use super::proof::Factors;
use super::series::Series;
use crate::arena::{Block, Fallible};
use crate::error::Error;
use crate::lift::problem::Images;
use crate::poly::{mapped, normalized};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, assign};

/// A over Z_p, and the field of m.
pub struct Modular<'a> {
    ring: &'a Ring<'a>,
    modulus: &'a [u64],
    /// The embedding of Z_p in the field.
    up: Matrix,
    root: Block,
    a: Matrix,
}

impl<'a> Modular<'a> {
    /// `ring` is the field of the monic `modulus`.
    pub fn new(ring: &'a Ring<'a>, modulus: &'a [u64], a: Rows) -> Fallible<Self> {
        let up = Matrix::copy(ring.arena(), Rows::single(&ring.one()?))?;
        let root = ring.base().div_rem(&[0, 1], modulus)?.1;
        Ok(Self { ring, modulus, a: mapped(ring, a, &up)?, up, root })
    }

    /// The factors over Z_p with these images up to constants, normalized, if there are any.
    pub fn factors(&self, images: Images, method: Method) -> Result<Option<Factors>, Error> {
        let ring = self.ring;
        let base = self.ring.base();
        let problem = Problem::new(ring, &self.root, self.a.view(), images)?;
        let Some(lifted) = lift(ring, &problem, None, method)? else { return Ok(None) };
        let down = base.transposed(self.up.view())?;
        let mut rows = Matrix::new(ring.arena(), lifted.rows.count(), ring.len(images.words))?;
        for (span, narrow) in images.spans(ring).zip(images.spans(&base)) {
            let factor = normalized(ring, lifted.rows.view().columns(span))?;
            let rational = mapped(ring, factor.view(), &down)?;
            if !mapped(ring, rational.view(), &self.up)?.view().iter().eq(factor.view().iter()) {
                return Ok(None);
            }
            rows.edit().columns(narrow).assign(rational.view());
        }
        let content = ring.mul(&ring.monic(&lifted.content)?, ring.top(&problem.lead))?;
        Ok(Some(Factors { rows, content: base.gather(ring.column(&content).columns(0..1))? }))
    }

    /// The monic factors modulo m^precision, in powers of y.
    ///
    /// Let k be the precision and U = m / (y - z). The polynomial over Z_p that is congruent to a
    /// series F modulo (y - z)^k, and to its conjugates at the other roots of m, is m^k times the
    /// trace of G / (y - z)^k, where G = F / U^k mod (y - z)^k.
    pub fn series(
        &self,
        images: Images,
        precision: usize,
        method: Method,
    ) -> Result<Matrix, Error> {
        let ring = self.ring;
        let base = ring.base();
        let arena = ring.arena();
        let problem = Problem::new(ring, &self.root, self.a.view(), images)?;
        let goal =
            Goal { expected: precision.max(1), reach: precision.max(1), degree_limit: usize::MAX };
        let mut series = Series::new(ring, &problem, method, goal)?;
        let count = precision * ring.width;
        let mut whole = Matrix::new(arena, count, ring.len(images.words))?;
        if precision == 0 {
            return Ok(whole);
        }
        series.advance(ring, &problem, precision)?;

        let power = ring.truncated_power(&self.cofactor(precision)?, precision, precision)?;
        let inverse = ring.series_inverse(&power, precision)?;
        let mut divided = Matrix::new(arena, precision, images.words.len())?;
        for (span, tail) in images.spans(ring).zip(images.tail_spans(ring)) {
            let tail = series.rows().columns(tail);
            Series::attach(ring, divided.edit().columns(span), &inverse, tail)?;
        }
        drop(series);
        let mut numerators = Matrix::new(arena, precision, images.words.len())?;
        ring.shift(numerators.edit(), divided.view(), 0, &ring.negated(&self.root)?)?;

        let reversed_power =
            base.truncated_power(&base.reversed(self.modulus)?, precision, count)?;
        let fractions = self.trace_over_pole(numerators.view())?;
        base.mul_columns(whole.edit(), &reversed_power, fractions.view(), 0)?;
        let mut ascending = fractions;
        for (out, row) in ascending.edit().into_rows().zip(whole.view().iter().rev()) {
            out.copy_from_slice(row);
        }
        Ok(ascending)
    }

    /// The first `count` terms of m / (y - z) in powers of y - z: the Hasse derivatives of m at z.
    fn cofactor(&self, count: usize) -> Fallible<Block> {
        let ring = self.ring;
        let mut terms = ring.zeros(count.min(ring.width))?;
        let mut binomials = ring.take(1)?;
        binomials.fill(1);
        for (order, term) in (1..).zip(terms.chunks_exact_mut(ring.width)) {
            (1..ring.width)
                .for_each(|i| binomials[i] = ring.zp.add(binomials[i], binomials[i - 1]));
            let high = &self.modulus[order..];
            ring.zp.mul_pointwise(&mut term[..high.len()], high, &binomials[..high.len()]);
            ring.space.tick(8 * ring.width)?;
        }
        Ok(terms)
    }

    /// The trace of G / (y - z)^k, for G of k rows, as k deg(m) terms from 1/y down.
    ///
    /// The coefficient of y^(-k - j) in z^i / (y - z)^k has the trace binomial(j + k - 1, j) times
    /// the sum of r^(i + j) over the roots r of m. So all products are over Z_p.
    fn trace_over_pole(&self, numerators: Rows) -> Fallible<Matrix> {
        let ring = self.ring;
        let base = &ring.base();
        let order = numerators.count();
        let count = order * ring.width;
        let columns = ring.count(numerators.row_len());
        let pole = base.truncated_power(&[1, ring.zp.neg(1)], order, count)?;
        let binomials = base.series_inverse(&pole, count)?;
        let sums = self.power_sums(count + ring.width)?;

        let mut total = Matrix::zeros(ring.arena(), count, columns)?;
        let mut part = Matrix::new(ring.arena(), count, columns)?;
        let mut words = Matrix::new(ring.arena(), order, columns)?;
        let mut kernel = base.take(count)?;
        for i in 0..ring.width {
            for (out, row) in words.edit().into_rows().zip(numerators.iter().rev()) {
                base.column_mut(out).assign(ring.column(row).columns(i..i + 1));
            }
            ring.zp.mul_pointwise(&mut kernel, &binomials, &sums[i..i + count]);
            base.mul_columns(part.edit(), &kernel, words.view(), 0)?;
            for (sum, row) in total.edit().into_rows().zip(part.view().iter()) {
                ring.zp.apply(sum, row, Mode::Add);
            }
        }
        Ok(total)
    }

    /// The sums of the first `count` powers of the roots of m, from m' / m.
    fn power_sums(&self, count: usize) -> Fallible<Block> {
        let base = self.ring.base();
        let mut slope = base.take(self.ring.width)?;
        assign(&mut slope, &base.derivative(self.modulus)?);
        let inverse = base.series_inverse(&base.reversed(self.modulus)?, count)?;
        base.mul(&inverse, &base.reversed(&slope)?)
    }
}
