//! The samples themselves, and the tables that evaluate at them and take moments.

use super::Samples;
use crate::arena::{Block, Fallible};
use crate::field::Random;
use crate::ring::{Matrix, Ring};
use crate::simd::{Form, Zp};

/// The most lanes that a vector has.
const PADDING: usize = 8;

/// The samples are ±b for `count` values of b, and also ±1/b if `order` is 4 rather than 2. The
/// entries of `powers` and `moments` are prepared in `Self::form`.
pub struct SampleTables {
    pub order: usize,
    /// How many b there are.
    pub count: usize,
    /// Each b, and then each 1/b if those are samples.
    pub bases: Block,
    /// The weight of Lagrange interpolation at each b, up to a common constant.
    pub weights: Block,
    /// For order 2, row k of the first table holds the b^k. For order 4, it holds (b^k + b^-k) / 2,
    /// halved again in row 0, and row k of the second holds (b^k - b^-k) / 2.
    pub powers: [Matrix; 2],
    /// One table for each of the `order` runs of values. The row of b holds its weight times its
    /// entries of `powers` for the even or the odd k below `reach`, as `source` says.
    pub moments: [Matrix; 4],
    pub reach: usize,
}

/// Returns `count` values of b, their inverses (0 for order 2) and their keys b^2 + b^-2 (b^2 for
/// order 2). Distinct keys make all the samples distinct. The b are pseudorandom, since small
/// integers are often roots.
fn draw(ring: &Ring, order: usize, count: usize) -> Fallible<[Block; 3]> {
    let zp = ring.zp;
    let mut random = Random(0);
    let mut bases = ring.take(count)?;
    let mut inverses = ring.take(count)?;
    let mut keys = ring.take(count)?;
    let mut found = 0;
    while found < count {
        let base = zp.reduce_word(random.word()).max(1);
        let inverse = if order == 4 { zp.inv(base) } else { 0 };
        let squares = [base, inverse].map(|value| zp.mul(value, value));
        let key = zp.add(squares[0], squares[1]);
        if squares[0] != squares[1] && !keys[..found].contains(&key) {
            bases[found] = base;
            inverses[found] = inverse;
            keys[found] = key;
            found += 1;
        }
    }
    Ok([bases, inverses, keys])
}

impl SampleTables {
    /// For exponents below `rows` in evaluations, and below `reach` in moments.
    pub fn new(
        ring: &Ring,
        order: usize,
        count: usize,
        rows: usize,
        reach: usize,
    ) -> Fallible<Self> {
        let zp = ring.zp;
        let [bases, inverses, keys] = draw(ring, order, count)?;
        let padded = count.next_multiple_of(PADDING);
        let rows = rows.max(reach).max(3);
        let table = |rows| Matrix::new(ring.arena(), rows, padded);
        let mut powers = [table(rows)?, table(if order == 4 { rows } else { 0 })?];
        for (table, bases) in powers.iter_mut().zip([&bases, &inverses]).take(order / 2) {
            table.edit().row(0).fill(if order == 4 { zp.value() / 2 + 1 } else { 1 });
            for k in 1..rows {
                let (done, rest) = table.edit().split_rows(k);
                let (row, repeats) = rest.into_row(0).split_at_mut(count);
                zp.mul_pointwise(row, &done.view().row(k - 1)[..count], bases);
                repeats.fill(row[0]);
            }
        }
        if let (4, [even, odd]) = (order, &mut powers) {
            zp.butterflies(even.edit(), odd.edit());
        }

        // The samples are the roots of P(x), the product of x^2 - key for order 2, and of
        // x^2 + x^-2 - key for order 4. Up to a constant, the weight is 1 / P'(b) or 1 / (b P'(b)).
        let mut weights = ring.take(count)?;
        weights.copy_from_slice(if order == 4 {
            &powers[1].view().row(2)[..count]
        } else {
            &bases
        });
        for (other, &key) in keys.iter().enumerate() {
            ring.space.tick(30 * count)?;
            for (index, weight) in weights.iter_mut().enumerate() {
                let difference = if index == other { 1 } else { zp.sub(keys[index], key) };
                *weight = zp.mul(*weight, difference);
            }
        }
        ring.invert_all(&mut weights)?;
        let columns = reach.div_ceil(2).next_multiple_of(PADDING);
        let moments = |run: usize| -> Fallible<Matrix> {
            let mut table =
                Matrix::zeros(ring.arena(), if run < order { count } else { 0 }, columns)?;
            let (source, parity) = Self::source(order, run);
            let source = powers[source].view().take(reach).every(parity, 2);
            for (index, row) in table.edit().into_rows().enumerate() {
                for (entry, powers) in row.iter_mut().zip(source.iter()) {
                    *entry = zp.mul(powers[index], weights[index]);
                }
            }
            Ok(table)
        };
        let mut moments = [moments(0)?, moments(1)?, moments(2)?, moments(3)?];
        if order == 4 {
            // Folding counts the centre twice.
            powers[0].edit().row(0).fill(zp.value() / 2 + 1);
        }
        powers
            .iter_mut()
            .chain(&mut moments)
            .for_each(|table| Self::form(zp, count).prepare(table.edit()));
        let mut all_bases = ring.take(order / 2 * count)?;
        for (run, bases) in all_bases.chunks_exact_mut(count).zip([bases, inverses]) {
            run.copy_from_slice(&bases);
        }
        Ok(Self { order, count, bases: all_bases, weights, powers, moments, reach })
    }

    /// Returns the form for operands that are each used `count` times, once for each b.
    #[inline(always)]
    pub fn form(zp: &Zp, count: usize) -> Form<'_> {
        zp.form(count, Samples::MAX_COUNT)
    }

    /// The table of powers, and the parity of the exponents, whose moments a run of sums gives.
    fn source(order: usize, run: usize) -> (usize, usize) {
        if order == 4 { (1 - run / 2, run % 2) } else { (0, 1 - run % 2) }
    }
}
