//! Natural numbers in base 2^64: sums, multiples and long division.

use super::radix::trimmed;
use crate::arena::{Block, Fallible};
use crate::field::Modulus;
use crate::workspace::Workspace;
use std::cmp::Ordering;

pub fn bits(limbs: &[u64]) -> usize {
    let limbs = trimmed(limbs);
    limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
}

pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let [a, b] = [a, b].map(trimmed);
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

pub fn residue(limbs: &[u64], modulus: &Modulus) -> u64 {
    limbs
        .iter()
        .rev()
        .fold(0, |rest, &limb| modulus.divide(u128::from(rest) << 64 | u128::from(limb)).1)
}

/// The 64 bits from bit `start` on, which may be negative.
pub fn window(limbs: &[u64], start: isize) -> u64 {
    let limb = |index: isize| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
    ((limb((start >> 6) + 1) << 64 | limb(start >> 6)) >> (start & 63)) as u64
}

/// `len` limbs of the number over 2^`shift`, which may be negative.
pub fn shifted(space: &Workspace, limbs: &[u64], shift: isize, len: usize) -> Fallible<Block> {
    let mut out = space.arena.take(len)?;
    out.iter_mut()
        .zip((shift..).step_by(64))
        .for_each(|(limb, start)| *limb = window(limbs, start));
    Ok(out)
}

pub fn trim(mut limbs: Block) -> Block {
    limbs.truncate(trimmed(&limbs).len());
    limbs
}

/// a -= factor * b, as far as `a` goes. Returns whether that is negative, if `a` is the longer.
pub fn subtract_multiple(a: &mut [u64], factor: u64, b: &[u64]) -> bool {
    let mut owed = 0;
    for (limb, &other) in a.iter_mut().zip(b) {
        let product = u128::from(factor) * u128::from(other) + u128::from(owed);
        let (difference, borrow) = limb.overflowing_sub(product as u64);
        *limb = difference;
        owed = (product >> 64) as u64 + u64::from(borrow);
    }
    for limb in a.iter_mut().skip(b.len()) {
        if owed == 0 {
            break;
        }
        let (difference, borrow) = limb.overflowing_sub(owed);
        *limb = difference;
        owed = borrow.into();
    }
    owed != 0
}

/// a += factor * b, as far as `a` goes. Returns whether that overflows, if `a` is the longer.
pub fn add_multiple(a: &mut [u64], factor: u64, b: &[u64]) -> bool {
    let mut carry = 0;
    for (limb, &other) in a.iter_mut().zip(b) {
        let sum = u128::from(factor) * u128::from(other) + u128::from(*limb) + u128::from(carry);
        *limb = sum as u64;
        carry = (sum >> 64) as u64;
    }
    for limb in a.iter_mut().skip(b.len()) {
        if carry == 0 {
            break;
        }
        let (sum, overflow) = limb.overflowing_add(carry);
        *limb = sum;
        carry = overflow.into();
    }
    carry != 0
}

/// Both are a sign and limbs. The sum has more limbs than the term, and its result fits.
pub fn add_signed(sum: &mut [u64], term: &[u64]) {
    let (sign, limbs) = sum.split_at_mut(1);
    if sign[0] == term[0] {
        add_multiple(limbs, 1, &term[1..]);
    } else if subtract_multiple(limbs, 1, &term[1..]) {
        limbs.iter_mut().for_each(|limb| *limb = !*limb);
        add_multiple(limbs, 1, &[1]);
        sign[0] ^= 1;
    }
}

/// Multiplies the first `len` limbs by a word, and returns how many the product has. They fit.
#[inline]
pub fn multiply_by(limbs: &mut [u64], len: usize, factor: u64) -> usize {
    let mut carry = 0;
    for limb in &mut limbs[..len] {
        let product = u128::from(factor) * u128::from(*limb) + u128::from(carry);
        *limb = product as u64;
        carry = (product >> 64) as u64;
    }
    limbs[len] = carry;
    len + usize::from(carry != 0)
}

/// The trimmed quotient and remainder, by Knuth's algorithm D. `b` is not zero.
pub fn div_rem(space: &Workspace, a: &[u64], b: &[u64]) -> Fallible<(Block, Block)> {
    let a = trimmed(a);
    if let &[word] = trimmed(b) {
        let modulus = Modulus::new(word);
        let mut quotient = space.arena.copy(a)?;
        let mut rest = 0;
        for limb in quotient.iter_mut().rev() {
            (*limb, rest) = modulus.divide(u128::from(rest) << 64 | u128::from(*limb));
        }
        space.tick(10 * a.len())?;
        return Ok((trim(quotient), trim(space.arena.copy(&[rest])?)));
    }
    let len = trimmed(b).len();
    let shift = b[len - 1].leading_zeros() as isize;
    let mut rest = shifted(space, a, -shift, a.len().max(len) + 1)?;
    let b = shifted(space, b, -shift, len)?;
    let mut quotient = space.arena.take(rest.len() - len)?;
    for (at, digit) in quotient.iter_mut().enumerate().rev() {
        let part = &mut rest[at..=at + len];
        // The estimate is at most 2 too large.
        let top = u128::from(part[len]) << 64 | u128::from(part[len - 1]);
        *digit = u64::try_from(top / u128::from(b[len - 1])).unwrap_or(u64::MAX);
        let mut negative = subtract_multiple(part, *digit, &b);
        while negative {
            *digit -= 1;
            negative = !add_multiple(part, 1, &b);
        }
        space.tick(10 * len)?;
    }
    Ok((trim(quotient), trim(shifted(space, &rest, shift, len)?)))
}
