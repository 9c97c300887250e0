//! The columns of van Hoeij's lattice. A coefficient of each A f' / f, over the power of p that it is
//! known to, is a real number t modulo 1. Those of a true factor sum to nearly 0, so the leading bits
//! of t tell which belong together.

use super::padic::{Padic, exponent};
use crate::arena::{Fallible, List};
use crate::integer::{Integers, Radix, natural};
use crate::lift::Images;
use crate::ring::{Matrix, Ring};

/// The bits of a column. Doubles reduce such a lattice well.
pub const BITS: u32 = 30;

/// The next `BITS` bits of one coefficient's t, for each local factor. With T(b) the integer nearest
/// to 2^b t, that is T(b + BITS) - 2^BITS T(b).
pub struct Column {
    pub values: List<i64>,
    /// Whether the column before had the bits just above these.
    pub continues: bool,
}

/// An endless supply of columns. It goes down the coefficients, and doubles the precision when they
/// run out.
pub struct Columns<'a> {
    prime: &'a Ring<'a>,
    a: &'a Integers,
    images: Images<'a>,
    pub radix: Radix<'a>,
    /// Whether the precision has been doubled, and the digits that it has.
    has_doubled: bool,
    precision: usize,
    /// A row of digits for each coefficient of A, and of the factors.
    a_digits: Matrix,
    factor_digits: Matrix,
    /// Entry t has a row for each factor: the coefficient t from the top of its A f' / f.
    quotients: List<Matrix>,
    /// A row of digits for each factor: the fractional part of 2^b t, for the last of those.
    fractions: Matrix,
    /// How many more columns that has.
    pending: usize,
    given: usize,
}

impl<'a> Columns<'a> {
    pub fn new(prime: &'a Ring<'a>, a: &'a Integers, images: Images<'a>) -> Fallible<Self> {
        let arena = prime.arena();
        let p = prime.zp.value();
        let mut columns = Self {
            prime,
            a,
            images,
            radix: Radix::new(prime.space, p.pow(exponent(p, usize::MAX))),
            has_doubled: false,
            precision: 0,
            a_digits: Matrix::new(arena, 0, 0)?,
            factor_digits: Matrix::new(arena, 0, 0)?,
            quotients: List::new(arena)?,
            fractions: Matrix::new(arena, 0, 0)?,
            pending: 0,
            given: 0,
        };
        let degree = a.count() - 1;
        let lowest = columns.bound(degree - 2).max(columns.bound(degree.saturating_sub(4)));
        let digits = columns.radix.digits_for(lowest + BITS as usize);
        columns.lift(digits + images.count() / 16)?;
        Ok(columns)
    }

    /// Whether enough columns have come that one which tells nothing may mean that all is known.
    pub fn has_settled(&self, has_merged: bool) -> bool {
        has_merged && self.given > 8 || self.has_doubled
    }

    fn lift(&mut self, precision: usize) -> Fallible<()> {
        let padic = Padic::new(self.prime, &self.radix, self.a, self.images, precision, precision)?;
        self.factor_digits = padic.expect("the images are coprime").coefficients(self.images)?;
        self.a_digits = self.a.to_digits(&self.radix, precision)?;
        self.has_doubled = self.precision > 0;
        self.precision = precision;
        self.quotients = List::new(self.prime.arena())?;
        Ok(())
    }

    /// A bound on the bits of twice the coefficient of x^degree in any A F' / F.
    ///
    /// Each root r adds the sum of the a_i r^(i - degree - 1) for i above `degree`, which is also
    /// minus that for the others. For any radius, the first bounds it inside and the second outside.
    fn bound(&self, degree: usize) -> usize {
        let terms = || {
            self.a
                .iter()
                .enumerate()
                .map(|(i, (_, limbs))| (i as f64 - degree as f64 - 1.0, natural::bits(limbs)))
        };
        let bounds = |log_radius: f64| {
            terms().filter(|term| term.1 > 0).fold([0.0f64; 2], |mut bounds, (power, bits)| {
                let side = usize::from(power < 0.0);
                bounds[side] = bounds[side].max(bits as f64 + power * log_radius);
                bounds
            })
        };
        let mut step = self.a.bits() as f64 + 1.0;
        let mut log_radius = 0.0;
        while step * self.a.count() as f64 > 4.0 {
            let [inside, outside] = bounds(log_radius);
            log_radius += if inside < outside { step } else { -step };
            step /= 2.0;
        }
        let [inside, outside] = bounds(log_radius);
        let counts = 2 * (self.a.count().ilog2() as usize + 1);
        inside.max(outside) as usize + 1 + counts + 1
    }

    /// The next coefficient of each A f' / f, by long division.
    fn divide_further(&mut self) -> Fallible<()> {
        let radix = &self.radix;
        let top = self.a.count() - 1;
        let step = self.quotients.len();
        let mut quotient = Matrix::zeros(self.prime.arena(), self.images.count(), self.precision)?;
        for (index, span) in self.images.spans(self.prime).enumerate() {
            let out = quotient.edit().into_row(index);
            let degree = span.len() - 1;
            for below in 0..=degree.min(step) {
                let coefficient = self.factor_digits.view().row(span.end - 1 - below);
                // Both the product with f' and the subtraction take this coefficient of f.
                let mut other = self.prime.arena().zeros(self.precision)?;
                if below > 0 {
                    other.copy_from_slice(self.quotients[step - below].view().row(index));
                    radix.negate(&mut other);
                }
                radix.mul_add(
                    &mut other,
                    self.a_digits.view().row(top + below - step),
                    &[(degree - below) as u64],
                )?;
                radix.mul_add(out, coefficient, &other)?;
            }
        }
        self.quotients.push(self.prime.arena(), quotient)
    }

    /// Goes on to the next coefficient that has bits to spare.
    fn open_coefficient(&mut self) -> Fallible<()> {
        let degree = self.a.count() - 1;
        while self.pending == 0 {
            // Far down, the bounds have outgrown the precision for a long stretch.
            if self.quotients.len() == degree || self.quotients.len() > 8 * self.precision {
                self.lift(2 * self.precision)?;
            }
            self.divide_further()?;
            // The top coefficient only counts the degree.
            if self.quotients.len() > 1 {
                let known = self.precision as f64 * (self.radix.base() as f64).log2() - 1.0;
                let spare =
                    (known as usize).saturating_sub(self.bound(degree - self.quotients.len()));
                self.pending = spare / BITS as usize;
            }
        }
        let last = self.quotients[self.quotients.len() - 1].view();
        self.fractions = Matrix::copy(self.prime.arena(), last)?;
        Ok(())
    }

    pub fn next(&mut self) -> Fallible<Column> {
        let continues = self.pending > 0;
        if !continues {
            self.open_coefficient()?;
        }
        self.pending -= 1;
        self.given += 1;
        let radix = &self.radix;
        let rounds_up =
            |digits: &[u64]| i64::from(2 * u128::from(digits[digits.len() - 1]) >= radix.base());
        let next_bits = |digits: &mut [u64]| {
            let shifted = radix.mul(digits, &[1 << BITS], digits.len() + 1)?;
            let (fraction, whole) = shifted.split_at(digits.len());
            let value = whole[0] as i64 + rounds_up(fraction) - (rounds_up(digits) << BITS);
            digits.copy_from_slice(fraction);
            Ok(value)
        };
        let values = self.fractions.edit().into_rows().map(next_bits);
        Ok(Column { values: List::try_collect(self.prime.arena(), values)?, continues })
    }
}
