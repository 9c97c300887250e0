//! Which p-adic factors belong together, by van Hoeij's lattices.
//!
//! If the f_i of a set make up a factor F, the sum of their A f_i' / f_i is A F' / F, whose
//! coefficients are small. So the leading bits of a coefficient sum to nearly 0 over the set. The first
//! of them become a new column of the lattice. Later ones refine that column in place (van Hoeij and
//! Novocin): a new vector for each would outgrow what reduction can drop. The lattice always holds
//! the vectors of the true factors, which are short.

use super::columns::{BITS, Column, Columns};
use crate::arena::{Fallible, List};
use crate::integer::{Integers, Lattice};
use crate::lift::Images;
use crate::ring::Ring;

const MODULUS: i64 = 1 << BITS;

pub struct Knapsack<'a> {
    columns: Columns<'a>,
    /// A vector starts with `weight` times the multiple of each local factor that it takes.
    lattice: Lattice<'a>,
    /// The most that a true factor has in a column: its share of the rounding errors.
    weight: i64,
    factors: usize,
    /// How many classes were last proposed.
    proposed: usize,
    /// Whether the lattice's last column ends with the last bits that were given.
    is_current: bool,
}

impl<'a> Knapsack<'a> {
    /// For two or more monic, coprime images.
    pub fn new(prime: &'a Ring<'a>, a: &'a Integers, images: Images<'a>) -> Fallible<Self> {
        let factors = images.count();
        let columns = Columns::new(prime, a, images)?;
        let weight = factors as i64 / 2 + 3;
        let entry = |index, place| if index == place { weight } else { 0 };
        let lattice = Lattice::new(prime.space, factors, factors, entry)?;
        Ok(Self { columns, lattice, weight, factors, proposed: 0, is_current: false })
    }

    /// The class of each local factor, in a partition that the true one is at least as coarse as,
    /// and that is likely to be it. No partition comes twice.
    pub fn next_classes(&mut self) -> Fallible<List<usize>> {
        let mut classes = self.classes()?;
        loop {
            let count = classes.iter().max().map_or(0, |last| last + 1);
            if count == 1 {
                return Ok(classes);
            }
            let column = self.columns.next()?;
            let mut sums = List::filled(&self.columns.radix.space.arena, count, 0)?;
            classes
                .iter()
                .zip(column.values.iter())
                .for_each(|(&class, value)| sums[class] += value);
            let is_small = |value: &i64| centred(*value).abs() <= self.weight;
            let refines = std::mem::take(&mut self.is_current) && column.continues;
            if !sums.iter().all(is_small) {
                self.add_column(&column, refines)?;
                classes = self.classes()?;
            } else if count != self.proposed
                && (self.columns.has_settled(count < self.factors)
                    || !column.values.iter().all(is_small))
            {
                self.proposed = count;
                return Ok(classes);
            }
        }
    }

    /// Two local factors are in one class if every vector takes them equally often.
    fn classes(&self) -> Fallible<List<usize>> {
        let arena = &self.columns.radix.space.arena;
        let lattice = &self.lattice;
        let mut firsts: List<usize> = List::new(arena)?;
        let class_of = |factor: usize| {
            self.columns.radix.space.tick(20 * firsts.len() * lattice.count())?;
            let is_alike = |&other: &usize| {
                (0..lattice.count())
                    .all(|index| lattice.entry(index, factor) == lattice.entry(index, other))
            };
            match firsts.iter().position(is_alike) {
                Some(class) => Ok(class),
                None => firsts.push(arena, factor).map(|()| firsts.len() - 1),
            }
        };
        List::try_collect(arena, (0..self.factors).map(class_of))
    }

    fn add_column(&mut self, column: &Column, refines: bool) -> Fallible<()> {
        let space = self.columns.radix.space;
        let old = &self.lattice;
        let last = old.len() - 1;
        let sum = |index: usize| -> i128 {
            let multiple = |factor| i128::from(old.entry(index, factor) / self.weight);
            let values = column.values.iter().enumerate();
            values.map(|(factor, &value)| multiple(factor) * i128::from(value)).sum()
        };
        let sums = List::collect(&space.arena, (0..old.count()).map(sum))?;
        if sums.iter().all(|&sum| centred(sum as i64).abs() <= self.weight) {
            return Ok(());
        }
        let refined = |index: usize| (i128::from(old.entry(index, last)) << BITS) + sums[index];
        let fits = |index: usize| refined(index).abs() < Lattice::MAX_START.into();
        self.lattice = if refines && (0..old.count()).all(fits) {
            let entry = |index: usize, place: usize| match place == last {
                true => refined(index) as i64,
                false => old.entry(index, place),
            };
            Lattice::new(space, old.count(), old.len(), entry)?
        } else {
            let entry = |index: usize, place: usize| match (index.checked_sub(1), place > last) {
                (None, is_new) => i64::from(is_new) * MODULUS,
                (Some(index), true) => centred(sums[index] as i64),
                (Some(index), false) => old.entry(index, place),
            };
            Lattice::new(space, old.count() + 1, old.len() + 1, entry)?
        };
        self.is_current = true;
        self.lattice.reduce()?;
        // No entry of a true factor's vector passes the weight.
        self.lattice.drop_longer_than(self.weight as f64 * (self.lattice.len() as f64 + 0.5).sqrt())
    }
}

/// The residue of least magnitude.
fn centred(value: i64) -> i64 {
    value << (64 - BITS) >> (64 - BITS)
}
