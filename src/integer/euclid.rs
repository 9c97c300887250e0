//! Euclid's algorithm on natural numbers in base 2^64, in Lehmer's form: greatest common divisors,
//! and the denominator of a fraction that is known modulo m.

use super::half_gcd::halved;
use super::natural::{bits, compare, div_rem, residue, trim, window};
use super::radix::trimmed;
use crate::arena::{Block, Fallible};
use crate::cost;
use crate::field::Modulus;
use crate::workspace::Workspace;

pub fn word_gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The matrix [[p, q], [r, s]] that takes (a, b) to a later pair of remainders. It covers the
/// quotients below `limit` that the top 62 bits decide. None if there is no such quotient.
pub fn leading_steps(a: &[u64], b: &[u64], limit: i64) -> Option<[[i64; 2]; 2]> {
    let start = bits(a).max(bits(b)).saturating_sub(62) as isize;
    let mut x = window(a, start) as i64;
    let mut y = window(b, start) as i64;
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while x > y && y + r != 0 && y + s != 0 {
        let k = (x + p) / (y + r);
        if k != (x + q) / (y + s) || k >= limit {
            break;
        }
        (p, q, r, s, x, y) = (r, s, p - k * r, q - k * s, y, x - k * y);
    }
    (q != 0).then_some([[p, q], [r, s]])
}

/// s a + t b, which is not negative. Both multipliers are below 2^62 in magnitude.
fn combination(space: &Workspace, [s, t]: [i64; 2], a: &[u64], b: &[u64]) -> Fallible<Block> {
    let mut out = space.arena.take(a.len().max(b.len()) + 1)?;
    let limb = |limbs: &[u64], index: usize| i128::from(limbs.get(index).copied().unwrap_or(0));
    let mut carry = 0;
    for (index, out) in out.iter_mut().enumerate() {
        carry += i128::from(s) * limb(a, index) + i128::from(t) * limb(b, index);
        *out = carry as u64;
        carry >>= 64;
    }
    space.tick(20 * out.len())?;
    Ok(trim(out))
}

pub fn gcd(space: &Workspace, a: &[u64], b: &[u64]) -> Fallible<Block> {
    let mut a = space.arena.copy(trimmed(a))?;
    let mut b = space.arena.copy(trimmed(b))?;
    while !b.is_empty() {
        if let ([_, ..], &[word]) = (&a[..], &b[..]) {
            let rest = if let [only] = a[..] { only } else { residue(&a, &Modulus::new(word)) };
            b[0] = word_gcd(word, rest);
            return Ok(b);
        }
        if b.len() >= cost::HALF_GCD_LIMBS && 3 * b.len() > 2 * a.len() && compare(&a, &b).is_ge() {
            (a, b) = halved(space, &a, &b)?;
            continue;
        }
        (a, b) = match leading_steps(&a, &b, i64::MAX) {
            Some([top, bottom]) => {
                (combination(space, top, &a, &b)?, combination(space, bottom, &a, &b)?)
            }
            None => {
                let remainder = div_rem(space, &a, &b)?.1;
                (b, remainder)
            }
        };
    }
    Ok(a)
}

/// A number d of at most `most_bits` for which d * value is unusually small modulo `modulus`.
///
/// Each remainder n of the two numbers is ±d * value, for its cofactor d, and the next quotient is
/// about modulus / (n d). So a fraction n / d that is far smaller than the modulus shows as a large
/// quotient (Monagan). Among the b / 2 or so quotients of a random value of b bits, one reaches
/// 64 b about once in 75 times.
pub fn denominator(
    space: &Workspace,
    value: &[u64],
    modulus: &[u64],
    most_bits: usize,
) -> Fallible<Option<Block>> {
    let arena = &space.arena;
    let large = 64 * bits(modulus) as i64;
    let [mut a, mut b] = [arena.copy(modulus)?, arena.copy(trimmed(value))?];
    // The cofactors of a and b alternate in sign, so their magnitudes only ever add.
    let [mut u, mut v] = [arena.take(0)?, arena.copy(&[1])?];
    while !b.is_empty() && bits(&v) <= most_bits {
        let rows = match leading_steps(&a, &b, large) {
            Some(rows) => rows,
            None if bits(&a) > bits(&b) + 62 => return Ok(Some(v)),
            None => match div_rem(space, &a, &b)?.0[..] {
                [quotient] if quotient < large as u64 => [[0, 1], [1, -(quotient as i64)]],
                _ => return Ok(Some(v)),
            },
        };
        let [top, bottom] = rows;
        (a, b) = (combination(space, top, &a, &b)?, combination(space, bottom, &a, &b)?);
        let [top, bottom] = rows.map(|row| row.map(i64::abs));
        (u, v) = (combination(space, top, &u, &v)?, combination(space, bottom, &u, &v)?);
    }
    Ok(None)
}
