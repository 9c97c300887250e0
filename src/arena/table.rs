//! The d_x by n_p table of pointers of Monagan and Paluck, and their algorithm 7.
//!
//! Cell (row, node) points to the polynomial in y that a node of the product tree has at one row
//! of samples of x. An entry holds one coefficient at all the samples of the row, so with one
//! sample to a row this is the paper's table to the word. Blocks hold 2^t entries.

use super::{Arena, Block, Fallible, List};
use std::ops::Range;

#[cfg(test)]
thread_local! {
    /// How many entries this thread has written to any table.
    pub static ENTRIES_WRITTEN: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

pub struct Table {
    cells: List<Block>,
    nodes: usize,
    entry_len: usize,
    words: usize,
    high_water: usize,
}

impl Table {
    /// Every polynomial starts with room for `entries` entries of `entry_len` words.
    pub fn new(
        arena: &Arena,
        rows: usize,
        nodes: usize,
        entry_len: usize,
        entries: usize,
    ) -> Fallible<Self> {
        let block_len = entries.next_power_of_two() * entry_len;
        let cells = List::try_collect(arena, (0..rows * nodes).map(|_| arena.take(block_len)))?;
        let words = cells.len() * block_len;
        Ok(Self { cells, nodes, entry_len, words, high_water: words })
    }

    /// Appends the `new` entries to a node, in every row. The last has the `values`, and the others
    /// are zero. A block that a polynomial has outgrown goes back to the arena.
    #[inline]
    pub fn set(
        &mut self,
        arena: &Arena,
        node: usize,
        new: Range<usize>,
        values: &[u64],
    ) -> Fallible<()> {
        #[cfg(test)]
        ENTRIES_WRITTEN.set(ENTRIES_WRITTEN.get() + 1);
        let [old_len, last] = [new.start, new.end - 1].map(|index| index * self.entry_len);
        let (mut cell, mut rest) = (node, values);
        while !rest.is_empty() {
            let (values, later) = rest.split_at(self.entry_len.min(rest.len()));
            if last >= self.cells[cell].len() {
                self.move_up(arena, cell, old_len, new.end)?;
            }
            let (skipped, entry) = self.cells[cell][old_len..].split_at_mut(last - old_len);
            if !skipped.is_empty() {
                skipped.fill(0);
            }
            entry[..values.len()].copy_from_slice(values);
            (cell, rest) = (cell + self.nodes, later);
        }
        Ok(())
    }

    /// Moves the first `len` words of a cell to the least block of 2^t entries that holds so many.
    #[cold]
    fn move_up(&mut self, arena: &Arena, cell: usize, len: usize, entries: usize) -> Fallible<()> {
        let mut larger = arena.take(entries.next_power_of_two() * self.entry_len)?;
        larger[..len].copy_from_slice(&self.cells[cell][..len]);
        self.high_water = self.high_water.max(self.words + larger.len());
        self.words += larger.len() - self.cells[cell].len();
        self.cells[cell] = larger;
        Ok(())
    }

    /// A row's polynomials, indexed by node.
    #[inline]
    pub fn row(&self, row: usize) -> &[Block] {
        &self.cells[row * self.nodes..][..self.nodes]
    }

    /// The most words that the blocks have held at one time.
    #[cfg(test)]
    pub fn high_water(&self) -> usize {
        self.high_water
    }
}
