//! Euclid's algorithm in subquadratic time, after Schönhage. The top half of two numbers decides the steps
//! that shorten them by a quarter.
//!
//! Any matrix of determinant ±1 keeps the gcd, so a step that the low bits would have changed does no harm:
//! a remainder that comes out negative is negated.

use super::euclid::leading_steps;
use super::list::signed;
use super::natural::{add_signed, bits, compare, div_rem, shifted};
use super::radix::{Radix, trimmed};
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::workspace::Workspace;

/// The remainder s a + t b, then s and t. Each is a sign and limbs.
type Row = [Block; 3];

/// s a + t b, where all are a sign and limbs.
fn combination(binary: &Radix, [s, t]: [&[u64]; 2], a: &[u64], b: &[u64]) -> Fallible<Block> {
    let len = (s.len() + a.len()).max(t.len() + b.len());
    let product = |left: &[u64], right: &[u64], len: usize| -> Fallible<Block> {
        let mut product = binary.space.arena.zeros(len)?;
        product[0] = left[0] ^ right[0];
        binary.mul_add(&mut product[1..], &left[1..], &right[1..])?;
        Ok(product)
    };
    let mut sum = product(s, a, len)?;
    add_signed(&mut sum, &product(t, b, len - 1)?);
    sum.truncate(1 + trimmed(&sum[1..]).len());
    Ok(sum)
}

/// The matrix times the rows. Their remainders are then not negative, and the larger is first.
fn transformed(
    binary: &Radix,
    matrix: [[&[u64]; 2]; 2],
    [first, second]: &[Row; 2],
) -> Fallible<[Row; 2]> {
    let row = |weights| -> Fallible<Row> {
        let entry = |column: usize| combination(binary, weights, &first[column], &second[column]);
        let mut row = [entry(0)?, entry(1)?, entry(2)?];
        let sign = row[0][0];
        row.iter_mut().for_each(|entry| entry[0] ^= sign);
        Ok(row)
    };
    let mut rows = [row(matrix[0])?, row(matrix[1])?];
    if compare(&rows[0][0][1..], &rows[1][0][1..]).is_lt() {
        rows.reverse();
    }
    Ok(rows)
}

/// Two rows for a >= b, the second with a remainder of at most half the bits of a.
fn halved_rows(binary: &Radix, a: &[u64], b: &[u64]) -> Fallible<[Row; 2]> {
    let space = binary.space;
    let natural = |limbs: &[u64]| signed(space, false, limbs);
    let mut rows = [
        [natural(a)?, natural(&[1])?, natural(&[])?],
        [natural(b)?, natural(&[])?, natural(&[1])?],
    ];
    let target = bits(a) / 2;
    let mut last_bits = usize::MAX;
    while bits(&rows[1][0][1..]) > target {
        let [a, b] = rows.each_ref().map(|row| &row[0][1..]);
        let top_bits = (2 * (bits(a) - target)).min(target);
        // A division always makes progress, so one follows each step that has made none.
        let has_shrunk = bits(a) < std::mem::replace(&mut last_bits, bits(a));
        let is_balanced = bits(a) - bits(b) < top_bits / 2;
        rows = if has_shrunk && is_balanced && top_bits >= cost::HALF_GCD_LEAF_BITS {
            let top =
                |limbs| shifted(space, limbs, (bits(a) - top_bits) as isize, top_bits.div_ceil(64));
            let steps = halved_rows(binary, &top(a)?, &top(b)?)?;
            transformed(binary, steps.each_ref().map(|row| [&row[1][..], &row[2][..]]), &rows)?
        } else if let Some(steps) = leading_steps(a, b, i64::MAX) {
            let steps =
                steps.map(|row| row.map(|entry| [u64::from(entry < 0), entry.unsigned_abs()]));
            transformed(binary, steps.each_ref().map(|row| [&row[0][..], &row[1][..]]), &rows)?
        } else {
            let quotient = signed(space, true, &div_rem(space, a, b)?.0)?;
            transformed(binary, [[&[0], &[0, 1]], [&[0, 1], &quotient]], &rows)?
        };
    }
    Ok(rows)
}

/// For a >= b, two numbers with their gcd. The second has at most half the bits of a.
pub fn halved(space: &Workspace, a: &[u64], b: &[u64]) -> Fallible<(Block, Block)> {
    let [first, second] = halved_rows(&Radix::binary(space), a, b)?;
    Ok((space.arena.copy(trimmed(&first[0][1..]))?, space.arena.copy(trimmed(&second[0][1..]))?))
}
