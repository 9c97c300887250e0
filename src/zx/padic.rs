//! Linear lifting, a digit at a time, with the bivariate lifter's solver and relaxed products.
//!
//! The base is a power of p that fills a word. A lifter splits monic F into G * H: digit k of the
//! product is the carry, plus the products of digits 1..k, plus what the new digits add.

use crate::arena::{Block, Fallible, List};
use crate::field::Triple;
use crate::integer::{Integers, Radix};
use crate::lift::{Images, Relaxed, Solver};
use crate::poly::Quotient;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut, assign};
use crate::transform::ColumnJob;
use std::ops::Range;

/// How many digits in base p make one here, if no more than `wanted` are of any use.
pub fn exponent(p: u64, wanted: usize) -> u32 {
    ((1u64 << 62).ilog(p).max(1) as usize).min(wanted) as u32
}

/// A split modulo the base.
struct DigitSplit {
    g: Block,
    h: Block,
    /// 1 / h modulo g
    inverse: Block,
}

impl DigitSplit {
    /// Newton's iteration from modulo p to modulo the base. None if g and h are not coprime.
    fn new(prime: &Ring, ring: &Ring, f: &[u64], g: Block, h: Block) -> Fallible<Option<Self>> {
        let Some(relation) = prime.scaled_inverse(&g, &prime.div_rem(&h, &g)?.1)? else {
            return Ok(None);
        };
        let inverse = prime.mul(&relation.cofactor, &prime.inverse(&relation.remainder)?)?;
        let mut split = Self { g, h, inverse };
        let mut power = prime.zp.value();
        while power < ring.zp.value() {
            let residues = Quotient::new(ring, &split.g)?;
            let change = residues.mul(&residues.reduce(f)?, &split.inverse)?;
            ring.zp.apply(&mut split.g[..change.len()], &change, Mode::Add);
            split.h = ring.div_rem(f, &split.g)?.0;
            let residues = Quotient::new(ring, &split.g)?;
            let mut factor =
                ring.negated(&residues.mul(&residues.reduce(&split.h)?, &split.inverse)?)?;
            factor[0] = ring.zp.add(factor[0], 2);
            split.inverse = residues.mul(&split.inverse, &factor)?;
            power = power.saturating_mul(power);
        }
        Ok(Some(split))
    }
}

struct DigitLifter {
    /// The lifter reads F from these words of each row of digits, and writes G and H over it.
    columns: Range<usize>,
    split: usize,
    relaxed: Relaxed,
    solver: Solver,
    /// The spectra of digit 0 of G and of H.
    lowest: [Block; 2],
    carries: List<Triple>,
}

impl DigitLifter {
    fn new(
        radix: &Radix,
        start: usize,
        split: &DigitSplit,
        row: &mut [u64],
        reach: usize,
    ) -> Fallible<Self> {
        let ring = radix.ring();
        let degrees = [split.g.len() - 1, split.h.len() - 1];
        let relaxed = Relaxed::new(&ring, degrees, reach + 2)?;
        let target = ring.arena().copy(row)?;
        let (g, h) = row.split_at_mut(degrees[0]);
        assign(g, &split.g);
        assign(h, &split.h);
        let mut lifter = Self {
            columns: start..start + target.len(),
            split: degrees[0],
            solver: Solver::for_pair(&ring, [&split.g, &split.h], &split.inverse, reach)?,
            lowest: [
                relaxed.transform().spectrum(&ring, g)?,
                relaxed.transform().spectrum(&ring, h)?,
            ],
            relaxed,
            carries: List::collect(ring.arena(), target.iter().map(|_| Triple::default()))?,
        };
        let product = lifter.relaxed.transform().integers(
            &ring,
            &lifter.lowest[0],
            Some(&lifter.lowest[1]),
            row.len() - 1,
        )?;
        lifter.carry(radix, &product, row, &target);
        Ok(lifter)
    }

    /// Adds a product of tails and what the leading 1s give with the `new` digits. The lowest digit
    /// of that is the target's, and the rest is carried.
    fn carry(&mut self, radix: &Radix, product: &[Triple], new: &[u64], target: &[u64]) {
        let (g, h) = new.split_at(self.split);
        self.add(0, product.iter().copied());
        self.add(h.len(), g.iter().map(|&digit| digit.into()));
        self.add(g.len(), h.iter().map(|&digit| digit.into()));
        for (carry, &digit) in self.carries.iter_mut().zip(target) {
            assert!(radix.pop_digit(carry) == digit, "a lifted digit does not multiply out");
        }
    }

    fn add(&mut self, first: usize, terms: impl Iterator<Item = Triple>) {
        self.carries[first..]
            .iter_mut()
            .zip(terms)
            .for_each(|(carry, term)| *carry = *carry + term);
    }

    /// Turns digits `first`.. of F into those of G and H.
    fn lift(&mut self, radix: &Radix, first: usize, rows: RowsMut) -> Fallible<()> {
        let ring = radix.ring();
        let count = self.columns.len() - 1;
        self.relaxed.extend(&ring, first + rows.count())?;
        let mut spectrum = ring.arena().take(self.lowest[0].len())?;
        for (k, row) in (first..).zip(rows.into_rows()) {
            let target = ring.arena().copy(row)?;
            self.relaxed.extract(&ring, k)?;
            let known = self.relaxed.transform().integers(
                &ring,
                self.relaxed.coefficient(k),
                None,
                count,
            )?;
            self.add(0, known.iter().copied());
            for (digit, mut sum) in row.iter_mut().zip(self.carries.iter().copied()) {
                *digit = ring.zp.sub(*digit, radix.pop_digit(&mut sum));
            }
            self.solver.solve(&ring, row)?;
            self.relaxed.insert(&ring, k, row.split_at(self.split).into())?;

            let [g, h] = self.relaxed.terms(k);
            let transform = self.relaxed.transform();
            let pairs = [(g, Rows::single(&self.lowest[1])), (h, Rows::single(&self.lowest[0]))];
            let job = ColumnJob { pairs: &pairs, first: 0, mode: Mode::Set };
            transform.column_products(&ring, RowsMut::single(&mut spectrum), &job)?;
            let added = transform.integers(&ring, &spectrum, None, count)?;
            self.carry(radix, &added, row, &target);
        }
        Ok(())
    }
}

/// The monic factors of A / lc(A), to a number of digits that can grow.
pub struct Padic<'a> {
    radix: &'a Radix<'a>,
    a: &'a Integers,
    /// Row k holds digit k of the factors' coefficients, without their leading 1.
    rows: Matrix,
    precision: usize,
    /// Each lifter comes after the one that feeds it.
    lifters: List<DigitLifter>,
}

impl<'a> Padic<'a> {
    /// Lifts monic images that are not constant to `precision` <= `reach` digits. None if they are
    /// not pairwise coprime.
    pub fn new(
        prime: &Ring,
        radix: &'a Radix<'a>,
        a: &'a Integers,
        images: Images,
        precision: usize,
        reach: usize,
    ) -> Fallible<Option<Self>> {
        let ring = radix.ring();
        let rows = Matrix::new(prime.arena(), 0, a.count() - 1)?;
        let mut padic = Self { radix, a, rows, precision: 0, lifters: List::new(ring.arena())? };
        padic.load(precision)?;
        for group in images.groups(prime, |_| true)?.iter() {
            let [g, h] = group.images.half_products(prime)?;
            let row = &mut padic.rows.edit().into_row(0)[group.start..][..g.len() + h.len() - 2];
            let mut f = ring.monomial(row.len())?;
            f[..row.len()].copy_from_slice(row);
            let Some(split) = DigitSplit::new(prime, &ring, &f, g, h)? else { return Ok(None) };
            let lifter = DigitLifter::new(radix, group.start, &split, row, reach)?;
            padic.lifters.push(ring.arena(), lifter)?;
        }
        padic.lift(1)?;
        Ok(Some(padic))
    }

    /// Appends the digits of A / lc(A).
    fn load(&mut self, precision: usize) -> Fallible<()> {
        let radix = self.radix;
        let degree = self.a.count() - 1;
        let mut digits = self.a.to_digits(radix, precision)?;
        if self.a.lead() != (false, &[1]) {
            let inverse = radix.inverse(digits.view().row(degree), precision)?;
            scale_each(radix, digits.edit().rows(0..degree), &inverse)?;
        }
        self.rows.reserve(&radix.space.arena, precision)?;
        let new = std::mem::replace(&mut self.precision, precision)..precision;
        radix
            .ring()
            .transpose(self.rows.edit().rows(new.clone()), digits.view().take(degree).columns(new));
        Ok(())
    }

    fn lift(&mut self, first: usize) -> Fallible<()> {
        self.lifters.iter_mut().try_for_each(|lifter| {
            lifter.lift(
                self.radix,
                first,
                self.rows.edit().rows(first..self.precision).columns(lifter.columns.clone()),
            )
        })
    }

    /// To more digits than there are, within the reach.
    pub fn advance(&mut self, precision: usize) -> Fallible<()> {
        let first = self.precision;
        self.load(precision)?;
        self.lift(first)
    }

    /// A row of digits for each coefficient of each factor, laid out like `images`, which may
    /// include constants.
    pub fn coefficients(&self, images: Images) -> Fallible<Matrix> {
        let ring = self.radix.ring();
        let mut digits = Matrix::zeros(ring.arena(), images.words.len(), self.precision)?;
        for (span, tail) in images.spans(&ring).zip(images.tail_spans(&ring)) {
            let rows = self.rows.view().take(self.precision).columns(tail);
            ring.transpose(digits.edit().rows(span.start..span.end - 1), rows);
            digits.edit().row(span.end - 1)[0] = 1;
        }
        Ok(digits)
    }
}

/// Multiplies the number in each row by `factor`.
pub fn scale_each(radix: &Radix, rows: RowsMut, factor: &[u64]) -> Fallible<()> {
    let work = 4 * rows.count() * rows.row_len() * factor.len().min(200);
    radix.space.for_each(work, rows.into_rows(), |row| {
        let product = radix.mul(row, factor, row.len())?;
        row.copy_from_slice(&product);
        Ok(())
    })
}

/// The base for results modulo p^m, their number of digits, and the modulus of the top digit.
pub fn digits_of_power<'a>(prime: &Ring<'a>, m: usize) -> (Radix<'a>, usize, u64) {
    let p = prime.zp.value();
    let exponent = exponent(prime.zp.value(), m);
    let top = p.pow((m - 1) as u32 % exponent + 1);
    (Radix::new(prime.space, p.pow(exponent)), m.div_ceil(exponent as usize), top)
}
