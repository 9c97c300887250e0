//! Products of many rows, word by word.
//!
//! The product tree of n factors has 2n - 1 nodes of `len` words, in whole vectors, one after another.
//! Nodes 0..n are the factors, and node n + i is the product of nodes 2i and 2i + 1.

use crate::field::Modulus;
use crate::rows::{Rows, RowsMut};
use crate::vector::access::{read, write};
use crate::vector::lanes::{Lanes, MAX_TERMS, Vector};
use crate::vector::tile::{Walk, dot, opaque, walk};
use std::ops::Range;

/// Runs `step` with the offset of each whole vector in `len` words.
#[inline(always)]
fn each_vector<V: Vector>(len: usize, mut step: impl FnMut(usize)) {
    let mut at = 0;
    while at + V::WIDTH <= len {
        step(at);
        at += V::WIDTH;
    }
}

/// Sets each node but the root to the product of its children.
#[inline(always)]
pub fn start<L: Lanes>(lanes: L, nodes: &mut [u64], n: usize, len: usize) {
    let nodes = nodes[..(2 * n - 2) * len].as_mut_ptr();
    for inner in 0..n - 2 {
        let [left, parent] = [2 * inner * len, (n + inner) * len];
        each_vector::<L::V>(
            len,
            // SAFETY: the children come before their parent, which ends with the nodes or before.
            #[inline(always)]
            |at| unsafe {
                let [a, b] =
                    [L::V::load(nodes.add(left + at)), L::V::load(nodes.add(left + len + at))];
                dot(lanes, [a], [b]).store(nodes.add(parent + at));
            },
        );
    }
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

/// Takes each row of `sums` times its row of `weights` off `out`.
#[inline(always)]
pub fn gather<L: Lanes>(lanes: L, out: &mut [u64], sums: Rows, weights: Rows) {
    let count = sums.count();
    assert!(count <= MAX_TERMS && weights.count() == count);
    let len = out.len().min(sums.row_len()).min(weights.row_len());
    let out = out.as_mut_ptr();
    each_vector::<L::V>(
        len,
        // SAFETY: all the rows have this vector.
        #[inline(always)]
        |at| unsafe {
            let walks = [
                Walk::up(sums.at(0, at), sums.stride()),
                Walk::up(weights.at(0, at), weights.stride()),
            ];
            lanes
                .sub(L::V::load(out.add(at)), weighted_sum(lanes, count, walks))
                .store(out.add(at));
        },
    );
}

/// For some of the `products` h = a b, counted from node n, adds a_k b_0 + a_0 b_k to h_k. `terms` has
/// the term k of each node but the root, and `constants` the term 0.
#[inline(always)]
pub fn complete<L: Lanes>(
    lanes: L,
    terms: &mut [u64],
    constants: &[u64],
    n: usize,
    products: Range<usize>,
) {
    let len = terms.len() / (2 * n - 2);
    assert!(products.end <= n - 2 && constants.len() == terms.len());
    let (terms, constants) = (terms.as_mut_ptr(), constants.as_ptr());
    for inner in products {
        let [left, right, parent] = [2 * inner * len, (2 * inner + 1) * len, (n + inner) * len];
        each_vector::<L::V>(
            len,
            // SAFETY: the children come before their parent, which ends with the nodes or before.
            #[inline(always)]
            |at| unsafe {
                let new = [L::V::load(terms.add(left + at)), L::V::load(terms.add(right + at))];
                let old =
                    [L::V::load(constants.add(right + at)), L::V::load(constants.add(left + at))];
                let product = terms.add(parent + at);
                lanes.add(dot(lanes, new, old), L::V::load(product)).store(product);
            },
        );
    }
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
