//! Products of many rows, word by word.
//!
//! A chain of n factors has 2n - 1 slots of `len` words, whole vectors: the factors, then the last
//! times the first, that times the second, and so on. So slot n + j is slot j times slot n - 1 + j.

use super::elements::{read, write};
use super::lanes::{Lanes, MAX_TERMS, Vector};
use super::rows::{Rows, RowsMut};
use super::tile::{Walk, dot, opaque, walk};
use crate::field::Modulus;

/// Runs `step` with the offset of each whole vector in `len` words.
#[inline(always)]
fn each_vector<V: Vector>(len: usize, mut step: impl FnMut(usize)) {
    let mut at = 0;
    while at + V::WIDTH <= len {
        step(at);
        at += V::WIDTH;
    }
}

/// Multiplies out the constant terms.
#[inline(always)]
pub fn start<L: Lanes>(lanes: L, slots: &mut [u64], n: usize, len: usize) {
    let factors = (n - 1) * len;
    let right = factors + len;
    let slots = slots[..factors + right].as_mut_ptr();
    each_vector::<L::V>(
        factors,
        // SAFETY: the last vector that is written ends with the slots.
        #[inline(always)]
        |at| unsafe {
            let pair = [L::V::load(slots.add(at)), L::V::load(slots.add(factors + at))];
            dot(lanes, [pair[0]], [pair[1]]).store(slots.add(right + at));
        },
    );
}

/// The sum of the products of `count` pairs of vectors.
///
/// # Safety
/// Both walks pass that many, and at most `MAX_TERMS`.
#[inline(always)]
unsafe fn weighted_sum<L: Lanes>(lanes: L, count: usize, walks: [Walk; 2]) -> L::V {
    let [[sum]] = walk::<L, 1, 1, false>(
        lanes,
        count,
        walks,
        // SAFETY: the caller's promise.
        #[inline(always)]
        |_, _, [a, b]| unsafe { (L::V::load(a), L::V::load(b)) },
    );
    lanes.reduce(sum)
}

/// `out` receives what the later slots of one term, `pending`, add up to in the last. For each of
/// the `count` others, `later` has the product of the constant terms that it is still multiplied by.
#[inline(always)]
pub fn gather<L: Lanes>(lanes: L, out: &mut [u64], pending: &[u64], later: &[u64], count: usize) {
    let len = out.len();
    assert!(count <= MAX_TERMS && later.len() == count * len && pending.len() == later.len() + len);
    let out = out.as_mut_ptr();
    each_vector::<L::V>(
        len,
        // SAFETY: each slot that is read ends with its slice or before.
        #[inline(always)]
        |at| unsafe {
            let walks =
                [Walk::up(pending.as_ptr().add(at), len), Walk::up(later.as_ptr().add(at), len)];
            let last = L::V::load(pending.as_ptr().add(later.len() + at));
            lanes.add(weighted_sum(lanes, count, walks), last).store(out.add(at));
        },
    );
}

/// Completes a term of all the products but the last. Each held the negative of its sum without
/// the constant terms.
#[inline(always)]
pub fn complete<L: Lanes>(lanes: L, slots: &mut [u64], constants: &[u64], n: usize, len: usize) {
    let right = (n - 1) * len;
    let slots = slots[..2 * right].as_mut_ptr();
    let constants = constants[..2 * right].as_ptr();
    each_vector::<L::V>(
        right - len,
        // SAFETY: the last vector that is written ends with the slots.
        #[inline(always)]
        |at| unsafe {
            let new = [L::V::load(slots.add(at)), L::V::load(slots.add(right + at))];
            let old = [L::V::load(constants.add(right + at)), L::V::load(constants.add(at))];
            let product = slots.add(right + len + at);
            lanes.sub(dot(lanes, new, old), L::V::load(product)).store(product);
        },
    );
}

/// The last of `rows` becomes the sum of each row times its row of `weights`.
#[inline(always)]
pub fn combine_into_last<L: Lanes>(lanes: L, rows: &mut RowsMut, weights: Rows) {
    let rows = rows.view();
    let count = rows.count();
    assert!((1..=MAX_TERMS).contains(&count) && count == weights.count());
    each_vector::<L::V>(
        rows.row_len().min(weights.row_len()),
        // SAFETY: both have that many rows with this vector, and `rows` is exclusive.
        #[inline(always)]
        |at| unsafe {
            let walks = [
                Walk::up(rows.at(0, at), rows.stride()),
                Walk::up(weights.at(0, at), weights.stride()),
            ];
            weighted_sum(lanes, count, walks).store(rows.at(count - 1, at));
        },
    );
}

/// Row i of `out` receives the product of the other rows. If `across`, the rows are one vector
/// each, and a word receives the product of all the other words.
#[inline(always)]
pub fn cofactors<L: Lanes>(lanes: L, mut out: RowsMut, rows: Rows, across: Option<&Modulus>) {
    let last = rows.count() - 1;
    for at in (0..rows.row_len() / L::V::WIDTH).map(|index| index * L::V::WIDTH) {
        let mut product = read(rows.row(0), at);
        for index in 1..last {
            write(out.row(index), at, product);
            product = dot(lanes, [product], [read(rows.row(index), at)]);
        }
        let mut rest = read(rows.row(last), at);
        if let Some(modulus) = across {
            let others = other_lanes(modulus, dot(lanes, [product], [rest]));
            product = dot(lanes, [product], [others]);
            rest = dot(lanes, [rest], [others]);
        }
        write(out.row(last), at, product);
        for index in (1..last).rev() {
            let cofactor = dot(lanes, [read(out.row(index), at)], [rest]);
            write(out.row(index), at, cofactor);
            rest = dot(lanes, [rest], [read(rows.row(index), at)]);
        }
        write(out.row(0), at, rest);
    }
}

/// In each lane, the product of the others.
#[inline(always)]
fn other_lanes<V: Vector>(modulus: &Modulus, vector: V) -> V {
    // A binary tree: the lanes are nodes WIDTH and up, and node i has the children 2i and 2i + 1.
    let mut inside = [0; 16];
    let mut outside = [1; 16];
    write(&mut inside, V::WIDTH, vector);
    for node in (2..V::WIDTH).rev() {
        inside[node] = modulus.mul(inside[2 * node], inside[2 * node + 1]);
    }
    for node in 2..2 * V::WIDTH {
        let sibling = inside[node ^ 1];
        outside[node] = if node < 4 { sibling } else { modulus.mul(outside[node / 2], sibling) };
    }
    read(&outside, V::WIDTH)
}

/// `out` receives a * b. Each row has 1, 2 or 4 equal `runs`: neighbours among them become their
/// sum and their difference, and then so do the two halves.
#[inline(always)]
pub fn products<L: Lanes>(lanes: L, out: RowsMut, a: Rows, b: Rows, runs: usize) {
    match runs {
        1 => products_in_runs::<L, 1>(lanes, out, a, b),
        2 => products_in_runs::<L, 2>(lanes, out, a, b),
        _ => products_in_runs::<L, 4>(lanes, out, a, b),
    }
}

#[inline(always)]
fn products_in_runs<L: Lanes, const RUNS: usize>(lanes: L, out: RowsMut, a: Rows, b: Rows) {
    let run = out.row_len() / RUNS;
    assert!(a.row_len().min(b.row_len()) >= out.row_len());
    for ((out, a), b) in out.into_rows().zip(a.iter()).zip(b.iter()) {
        let out = opaque(out.as_mut_ptr()).cast_mut();
        let a = opaque(a.as_ptr());
        let b = opaque(b.as_ptr());
        each_vector::<L::V>(
            run,
            // SAFETY: each vector is inside its run.
            #[inline(always)]
            |at| unsafe {
                let mut values = [L::V::splat(0); RUNS];
                for (index, value) in values.iter_mut().enumerate() {
                    let at = index * run + at;
                    *value = dot(lanes, [L::V::load(a.add(at))], [L::V::load(b.add(at))]);
                }
                for [i, j] in [[0, 1], [2, 3], [0, 2], [1, 3]] {
                    if j < RUNS {
                        (values[i], values[j]) =
                            (lanes.add(values[i], values[j]), lanes.sub(values[i], values[j]));
                    }
                }
                for (index, value) in values.into_iter().enumerate() {
                    value.store(out.add(index * run + at));
                }
            },
        );
    }
}
