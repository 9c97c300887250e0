//! The product tree of the factors, at each sample of x: algorithms 5 and 6 of Monagan and Paluck.
//!
//! Nodes 0..n are the factors, and node n + i is the product of nodes 2i and 2i + 1. A node left
//! over at one level thus pairs with the first of the next, and is never copied. Each node is a
//! polynomial in y - alpha, whose terms from the first on are in the paper's table. The root is not
//! stored: all that is wanted of it is the part of its next term that is already known.
//!
//! Term k of a node h = a b is S + a_k b_0 + a_0 b_k, where S is the sum of a_t b_(k - t) for
//! 0 < t < k. So the known part of the root's term k is the sum over all nodes of S times the product
//! of the images that are not below the node. No S depends on another.

use crate::arena::{Block, Fallible, List, Table};
use crate::cost;
use crate::lift::plan::DegreeSum;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use std::ops::Range;

/// The most words of values that share a row of the table.
const MAX_ENTRY: usize = 256;

#[derive(Clone, Copy, Default)]
struct Node {
    /// In y, with the terms found so far.
    degree: usize,
    /// The table holds its terms 1 to this. The later ones are zero or not yet found.
    stored: usize,
    /// Whether the term in progress is known to be zero.
    is_clear: bool,
}

pub struct Tree {
    factors: usize,
    /// The words in the values of one term, and in an entry of the table.
    len: usize,
    entry_len: usize,
    nodes: List<Node>,
    /// Of the root.
    degree: usize,
    table: Table,
    /// Term 0 of each node, and the term in progress.
    constants: Block,
    newest: Block,
    /// For each product but the root, the product of the images that are not below it.
    outside: Block,
    /// A row for each step of the current block: the part of each S that the earlier terms give.
    ahead: Matrix,
}

/// The first value nearly always decides.
#[inline]
pub fn is_zero(ring: &Ring, values: &[u64]) -> bool {
    values[0] == 0 && ring.is_zero(values)
}

impl Tree {
    /// The values of the n >= 2 images are at the start of `constants`, which has room for those of
    /// 2n - 2 nodes. Each node starts with room for `entries` terms.
    pub fn new(ring: &Ring, n: usize, mut constants: Block, entries: usize) -> Fallible<Self> {
        let arena = ring.arena();
        let count = 2 * n - 2;
        let len = constants.len() / count;
        ring.zp.start_tree(&mut constants, n, len);
        let mut outside = arena.take((n - 2) * len)?;
        for node in (n..count).rev() {
            let sibling = &constants[(node ^ 1) * len..][..len];
            let (own, above) = outside[(node - n) * len..].split_at_mut(len);
            // The parent is node n + node / 2, and nothing is outside of the root.
            let parent = (node / 2 - (node - n) - 1) * len;
            match above.get(parent..parent + len) {
                Some(parent) => ring.zp.mul_pointwise(own, parent, sibling),
                None => own.copy_from_slice(sibling),
            }
        }
        let rows = len.div_ceil(MAX_ENTRY);
        let entry_len = if rows > 1 { len.div_ceil(rows).next_multiple_of(32) } else { len };
        Ok(Self {
            factors: n,
            len,
            entry_len,
            nodes: List::collect(arena, (0..count).map(|_| Node::default()))?,
            degree: 0,
            table: Table::new(arena, len.div_ceil(entry_len), count, entry_len, entries)?,
            newest: arena.take(constants.len())?,
            constants,
            outside,
            ahead: Matrix::new(arena, 0, (n - 2) * len)?,
        })
    }

    /// A row for the values of each factor's newest term.
    pub fn leaves(&mut self) -> RowsMut<'_> {
        RowsMut::new(&mut self.newest, self.factors, self.len)
    }

    /// How many steps from k on should share one pass over the table. One, while that is in the cache.
    pub fn block_len(&self, k: usize) -> usize {
        let is_cached = k * self.newest.len() < cost::CACHED_TABLE_WORDS;
        if is_cached || k < 2 * cost::STEP_BLOCK { 1 } else { cost::STEP_BLOCK }
    }

    /// The sum of the degrees of the factors so far.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Algorithm 6: takes the `leaves` as the terms k of the factors, completes those of the products,
    /// and stores all that are within their node's degree. Refuses if the sum of the factors' degrees
    /// then passes the `limit`, which is what bounds the table.
    #[inline]
    pub fn update(&mut self, ring: &Ring, k: usize, limit: usize) -> Fallible<DegreeSum> {
        let Self { factors: n, len, .. } = *self;
        let nodes = &mut self.nodes[..];
        for (index, leaf) in nodes[..n].iter_mut().enumerate() {
            if !is_zero(ring, &self.newest[index * len..][..len]) {
                leaf.degree = k;
            }
        }
        for inner in 0..n - 2 {
            nodes[n + inner].degree = nodes[2 * inner].degree + nodes[2 * inner + 1].degree;
        }
        self.degree = nodes[2 * n - 4].degree + nodes[2 * n - 3].degree;
        if self.degree > limit {
            return Ok(DegreeSum::PastLimit);
        }
        each_run(&nodes[n..], k, |run| {
            ring.zp.complete_tree(&mut self.newest, &self.constants, n, run)
        });
        for (index, node) in nodes.iter_mut().enumerate() {
            if node.degree >= k {
                let values = &self.newest[index * len..][..len];
                self.table.set(ring.arena(), index, node.stored..k, values)?;
                node.stored = k;
                node.is_clear = false;
            }
        }
        Ok(DegreeSum::Allowed)
    }

    /// Algorithm 5: returns the error of step k, in the last of the `leaves`. It is the first of the
    /// `targets` less term k of the product so far. The step is one of a `block`, and the targets of
    /// the later ones are changed on the way.
    #[inline]
    pub fn extract(
        &mut self,
        ring: &Ring,
        k: usize,
        block: Range<usize>,
        mut targets: RowsMut,
    ) -> Fallible<&[u64]> {
        let Self { factors: n, len, .. } = *self;
        let (leaves, sums) = self.newest.split_at_mut(n * len);
        for (inner, node) in self.nodes[n..].iter_mut().enumerate() {
            let has_term = node.degree >= k;
            if !has_term && !node.is_clear {
                sums[inner * len..][..len].fill(0);
            }
            node.is_clear = !has_term;
        }
        let nodes = &self.nodes[..];
        let terms = StoredTerms { ring, table: &self.table, nodes, entry_len: self.entry_len };
        let is_blocked = block.len() > 1;
        if is_blocked && k == block.start {
            self.ahead.reserve(ring.arena(), block.len())?;
            let ahead = self.ahead.edit().rows(0..block.len()).column_chunks(len);
            ahead.enumerate().for_each(|(inner, (_, out))| terms.sum(inner, out, k, Mode::Set));
            terms.sum(n - 2, targets.reborrow(), k, Mode::Sub);
        }
        for inner in (0..n - 2).filter(|inner| nodes[n + inner].degree >= k) {
            let out = &mut sums[inner * len..][..len];
            if is_blocked {
                out.copy_from_slice(&self.ahead.view().row(k - block.start)[inner * len..][..len]);
                terms.recent_sum(inner, RowsMut::single(out), block.start..k, Mode::Add);
            } else {
                terms.sum(inner, RowsMut::single(out), k, Mode::Set);
            }
        }
        let error = &mut leaves[(n - 1) * len..];
        error.copy_from_slice(targets.row(0));
        match k {
            1 => {}
            _ if is_blocked => {
                terms.recent_sum(n - 2, RowsMut::single(error), block.start..k, Mode::Sub)
            }
            _ => terms.sum(n - 2, RowsMut::single(error), k, Mode::Sub),
        }
        let [sums, outside] = [sums, &*self.outside].map(|words| Rows::new(words, n - 2, len));
        each_run(&nodes[n..], k, |run| {
            ring.zp.gather_tree(error, sums.rows(run.clone()), outside.rows(run))
        });
        Ok(error)
    }
}

struct StoredTerms<'a> {
    ring: &'a Ring<'a>,
    table: &'a Table,
    nodes: &'a [Node],
    entry_len: usize,
}

impl StoredTerms<'_> {
    /// For each row of the table, runs `multiply` with its part of `out` and the terms of the children
    /// of node n + inner.
    #[inline(always)]
    fn each_row(&self, inner: usize, mut out: RowsMut, multiply: impl Fn(RowsMut, Rows, Rows)) {
        let (mut row, mut start) = (0, 0);
        while start < out.row_len() {
            let len = self.entry_len.min(out.row_len() - start);
            let cells = self.table.row(row);
            let terms = |child: usize| {
                Rows::strided(&cells[child], self.nodes[child].stored, len, self.entry_len)
            };
            multiply(
                out.reborrow().columns(start..start + len),
                terms(2 * inner),
                terms(2 * inner + 1),
            );
            (row, start) = (row + 1, start + len);
        }
    }

    /// The rows of `out` receive what the stored terms give of S, for the steps from k >= 2 on.
    #[inline(always)]
    fn sum(&self, inner: usize, out: RowsMut, k: usize, mode: Mode) {
        self.each_row(inner, out, |out, a, b| self.ring.zp.column_product(out, a, b, k - 2, mode));
    }

    /// `out` receives the part of S, for step k = `recent.end`, that has one of the `recent` terms.
    /// The other term of such a product is older, since k < 2 * `recent.start`.
    #[inline(never)]
    fn recent_sum(&self, inner: usize, out: RowsMut, recent: Range<usize>, mode: Mode) {
        self.each_row(inner, out, |mut out, a, b| {
            for (new, old) in
                [(a, b), (b, a)].into_iter().filter(|(new, _)| new.count() >= recent.start)
            {
                let new = new.rows(recent.start - 1..new.count());
                self.ring.zp.column_product(out.reborrow(), new, old, recent.len() - 1, mode);
            }
        });
    }
}

/// Visits the runs of nodes whose degree is k or more. The others have no term k, and take no work.
#[inline(always)]
fn each_run(nodes: &[Node], k: usize, mut visit: impl FnMut(Range<usize>)) {
    let mut start = 0;
    for end in 0..=nodes.len() {
        if nodes.get(end).is_none_or(|node| node.degree < k) {
            if start < end {
                visit(start..end);
            }
            start = end + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arena::Source;
    use crate::simd::{Isa, Zp};
    use crate::workspace::Workspace;

    /// All values are 1, so a factor of degree d is 1 + y + ... + y^d at every sample.
    fn high_water(degrees: &[usize], dx: usize) -> usize {
        let space = Workspace::new(Isa::Avx512, Source::Global).unwrap();
        let zp = Zp::new((1 << 31) - 1, Isa::Avx512);
        let ring = Ring::new(&space, &zp);
        let (n, dy) = (degrees.len(), degrees.iter().sum::<usize>());
        let times = |product: Block, &degree| ring.mul(&product, &vec![1; degree + 1]).unwrap();
        let product = degrees.iter().fold(ring.one().unwrap(), times);
        let constants = ring.ones((2 * n - 2) * dx).unwrap();
        let mut tree = Tree::new(&ring, n, constants, dy.div_ceil(n)).unwrap();
        let mut targets: Vec<u64> = product.iter().flat_map(|&term| vec![term; dx]).collect();
        let mut block = 0..1;
        for k in 1..=dy {
            if k == block.end {
                block = k..(k + tree.block_len(k)).min(dy + 1);
            }
            let rows = RowsMut::new(&mut targets[k * dx..], block.end - k, dx);
            tree.extract(&ring, k, block.clone(), rows).unwrap();
            // The error is the sum of the new terms times the other images.
            let count = degrees.iter().filter(|&&degree| k <= degree).count() as u64;
            assert_eq!(tree.leaves().row(n - 1), vec![count; dx], "{degrees:?}, step {k}");
            let leaves = tree.leaves().into_rows().zip(degrees);
            leaves.for_each(|(row, &degree)| row.fill(u64::from(k <= degree)));
            assert!(tree.update(&ring, k, dy) == Ok(DegreeSum::Allowed));
        }
        tree.table.high_water()
    }

    #[test]
    fn the_table_stays_within_the_bound_of_the_paper() {
        for n in 2..=21usize {
            for dx in [24, 320] {
                let one_large = [vec![129], vec![0; n - 1]].concat();
                for degrees in [vec![8; n], vec![17; n], (1..=n).collect(), one_large] {
                    let dy: usize = degrees.iter().sum();
                    let bound = 4 * dx * n.next_power_of_two().ilog2() as usize * (dy + n);
                    assert!((dx * dy..=bound).contains(&high_water(&degrees, dx)));
                }
            }
        }
    }
}
