//! A list of terms, and the ways to rearrange it.

use super::packing::Packing;
use crate::arena::{Arena, Block, Fallible, Halt, List};
use crate::integer::word_gcd;
use crate::simd::Rows;
use crate::workspace::Workspace;
use std::cmp::Ordering;

/// Terms between two chances to stop.
pub const TERMS_PER_TICK: usize = 4096;
const RANGE_CHAINS: usize = 4;

/// Unless a function says otherwise, the monomials descend and no coefficient is zero. A
/// coefficient is an element of a field, or a sign and limbs as in `Integers`.
pub struct Poly {
    pub packing: Packing,
    /// Words in a coefficient.
    pub width: usize,
    len: usize,
    capacity: usize,
    monomials: Block,
    coefficients: Block,
}

/// Copies a few words without a call.
#[inline(always)]
pub fn copy_short(out: &mut [u64], words: &[u64]) {
    match (out, words) {
        ([out], [word]) => *out = *word,
        ([low, high], [first, second]) => [*low, *high] = [*first, *second],
        (out, words) => out.copy_from_slice(words),
    }
}

impl Poly {
    /// No terms yet, and room for `capacity`.
    pub fn new(arena: &Arena, packing: Packing, width: usize, capacity: usize) -> Fallible<Self> {
        let take = |each: usize| arena.take(capacity.checked_mul(each).ok_or(Halt::OutOfMemory)?);
        Ok(Self {
            packing,
            width,
            len: 0,
            capacity,
            monomials: take(packing.words)?,
            coefficients: take(width)?,
        })
    }

    /// A coefficient times the first power of a variable, or of none.
    pub fn term(
        arena: &Arena,
        packing: Packing,
        coefficient: &[u64],
        variable: Option<usize>,
    ) -> Fallible<Self> {
        let mut monomial = arena.zeros(packing.words)?;
        if let Some(variable) = variable {
            packing.field(variable).add(&mut monomial, 1);
        }
        let mut term = Self::new(arena, packing, coefficient.len(), 1)?;
        term.push(arena, &monomial, coefficient)?;
        Ok(term)
    }

    /// A term without variables for each of the `coefficients`, of `width` words.
    pub fn constants(
        arena: &Arena,
        packing: Packing,
        coefficients: Block,
        width: usize,
    ) -> Fallible<Self> {
        let len = coefficients.len() / width;
        Ok(Self {
            packing,
            width,
            len,
            capacity: len,
            monomials: arena.zeros(len * packing.words)?,
            coefficients,
        })
    }

    /// Gives each term its row of `exponents`.
    pub fn pack(&mut self, space: &Workspace, exponents: Rows) -> Fallible<()> {
        let words = self.packing.words;
        for (first, monomials) in
            (0..).step_by(TERMS_PER_TICK).zip(self.monomials.chunks_mut(TERMS_PER_TICK * words))
        {
            let rows = exponents.rows(first..exponents.count()).iter();
            monomials
                .chunks_exact_mut(words)
                .zip(rows)
                .for_each(|(monomial, row)| self.packing.pack(monomial, row));
            space.tick(10 * monomials.len() * exponents.row_len())?;
        }
        space.tick(2000)
    }

    /// The same monomials with other coefficients, of `width` words each.
    pub fn with_coefficients(
        &self,
        arena: &Arena,
        coefficients: Block,
        width: usize,
    ) -> Fallible<Self> {
        let monomials = arena.copy(self.words())?;
        Ok(Self { width, capacity: self.len, monomials, coefficients, ..*self })
    }

    /// It has none until they are set again.
    pub fn take_coefficients(&mut self, arena: &Arena) -> Fallible<Block> {
        let mut coefficients = std::mem::replace(&mut self.coefficients, arena.take(0)?);
        coefficients.truncate(self.len * self.width);
        Ok(coefficients)
    }

    pub fn set_coefficients(&mut self, coefficients: Block, width: usize) {
        self.monomials.truncate(self.len * self.packing.words);
        self.capacity = self.len;
        self.coefficients = coefficients;
        self.width = width;
    }

    pub fn copy(&self, arena: &Arena) -> Fallible<Self> {
        self.with_coefficients(arena, arena.copy(self.coefficients())?, self.width)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn variables(&self) -> usize {
        self.packing.variables
    }

    #[inline(always)]
    pub fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.packing.words..][..self.packing.words]
    }

    #[inline(always)]
    pub fn monomial_mut(&mut self, term: usize) -> &mut [u64] {
        &mut self.monomials[term * self.packing.words..][..self.packing.words]
    }

    #[inline(always)]
    pub fn coefficient(&self, term: usize) -> &[u64] {
        &self.coefficients[term * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn monomials(&self) -> std::slice::ChunksExact<'_, u64> {
        self.words().chunks_exact(self.packing.words)
    }

    /// All the monomials, one after another.
    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.monomials[..self.len * self.packing.words]
    }

    #[inline(always)]
    pub fn coefficients(&self) -> &[u64] {
        &self.coefficients[..self.len * self.width]
    }

    #[inline(always)]
    pub fn coefficients_mut(&mut self) -> &mut [u64] {
        &mut self.coefficients[..self.len * self.width]
    }

    /// A row for each coefficient.
    pub fn rows(&self) -> Rows<'_> {
        Rows::new(&self.coefficients, self.len, self.width)
    }

    /// One variable's exponent in each term.
    #[inline(always)]
    pub fn exponents(&self, variable: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let field = self.packing.field(variable);
        let words = self.words();
        let step = self.packing.words;
        (0..self.len).map(move |term| field.of_word(words[term * step + field.word]))
    }

    /// Runs `visit` with each of the `items` and one variable's exponent in its term.
    #[inline(always)]
    pub fn zip_exponents<T>(
        &self,
        variable: usize,
        items: &mut [T],
        mut visit: impl FnMut(&mut T, usize),
    ) {
        let field = self.packing.field(variable);
        match self.packing.words {
            1 => items
                .iter_mut()
                .zip(self.words())
                .for_each(|(item, &word)| visit(item, field.of_word(word))),
            _ => items
                .iter_mut()
                .zip(self.monomials())
                .for_each(|(item, words)| visit(item, field.get(words))),
        }
    }

    /// Whether it is one term without variables.
    pub fn is_constant(&self) -> bool {
        self.len == 1 && self.monomial(0).iter().all(|&word| word == 0)
    }

    pub fn degree(&self, variable: usize) -> usize {
        self.exponents(variable).max().unwrap_or(0)
    }

    /// For each variable, the least and the largest exponent. There is a term.
    pub fn ranges(&self, space: &Workspace) -> Fallible<List<[usize; 2]>> {
        let arena = &space.arena;
        let mut extremes = List::collect(arena, self.monomial(0).iter().map(|&word| [word; 2]))?;
        let guards = self.packing.guards();
        for (index, [low, high]) in extremes.iter_mut().enumerate() {
            let widen = |[low, high]: [u64; 2], word: u64| {
                [
                    self.packing.ordered(guards, low, word)[0],
                    self.packing.ordered(guards, high, word)[1],
                ]
            };
            // Each step waits for the one before, so several chains run side by side.
            let mut chains = [[*low, *high]; RANGE_CHAINS];
            let step = self.packing.words;
            let groups = self.words().chunks_exact(RANGE_CHAINS * step);
            let rest = groups.remainder().iter().skip(index).step_by(step);
            for group in groups {
                for (at, chain) in chains.iter_mut().enumerate() {
                    *chain = widen(*chain, group[at * step + index]);
                }
            }
            [*low, *high] =
                chains.as_flattened().iter().chain(rest).copied().fold([*low, *high], widen);
            space.tick(20 * self.len)?;
        }
        let range = |variable| {
            let field = self.packing.field(variable);
            extremes[field.word].map(|word| field.of_word(word))
        };
        List::collect(arena, (0..self.variables()).map(range))
    }

    pub fn degrees(&self, space: &Workspace) -> Fallible<List<usize>> {
        List::collect(&space.arena, self.ranges(space)?.iter().map(|range| range[1]))
    }

    /// Runs `visit` with the index and the exponents of each term.
    #[inline]
    pub fn visit(
        &self,
        space: &Workspace,
        mut visit: impl FnMut(usize, &[u64]) -> Fallible<()>,
    ) -> Fallible<()> {
        let mut exponents = space.arena.take(self.variables())?;
        for (term, monomial) in self.monomials().enumerate() {
            self.packing.unpack(&mut exponents, monomial);
            visit(term, &exponents)?;
            space.tick(20 * exponents.len())?;
        }
        Ok(())
    }

    pub fn total_degree(&self, space: &Workspace) -> Fallible<usize> {
        let mut degree = 0;
        self.visit(space, |_, exponents| {
            degree = degree.max(exponents.iter().sum::<u64>() as usize);
            Ok(())
        })?;
        Ok(degree)
    }

    #[inline(always)]
    pub fn push(&mut self, arena: &Arena, monomial: &[u64], coefficient: &[u64]) -> Fallible<()> {
        if self.len == self.capacity {
            self.grow(arena)?;
        }
        let words = self.packing.words;
        copy_short(&mut self.monomials[self.len * words..][..words], monomial);
        copy_short(&mut self.coefficients[self.len * self.width..][..self.width], coefficient);
        self.len += 1;
        Ok(())
    }

    #[cold]
    fn grow(&mut self, arena: &Arena) -> Fallible<()> {
        let mut larger = Self::new(arena, self.packing, self.width, self.len + self.len / 2 + 16)?;
        larger.monomials[..self.monomials.len()].copy_from_slice(&self.monomials);
        larger.coefficients[..self.coefficients.len()].copy_from_slice(&self.coefficients);
        larger.len = self.len;
        *self = larger;
        Ok(())
    }

    /// These terms, in this order.
    pub fn selected(
        &self,
        space: &Workspace,
        terms: impl Iterator<Item = usize>,
    ) -> Fallible<Self> {
        let mut chosen = Self::new(&space.arena, self.packing, self.width, terms.size_hint().0)?;
        for term in terms {
            chosen.push(&space.arena, self.monomial(term), self.coefficient(term))?;
            space.tick(50)?;
        }
        Ok(chosen)
    }

    /// From any order. Repeated monomials become neighbours.
    pub fn sorted(self, space: &Workspace) -> Fallible<Self> {
        if self.monomials().is_sorted_by(|a, b| a >= b) {
            return Ok(self);
        }
        let first_words = self.monomials().map(|monomial| monomial[0]);
        let mut keys = List::collect(&space.arena, first_words.zip(0..self.len))?;
        let descending = |a: &(u64, usize), b: &(u64, usize)| {
            b.0.cmp(&a.0).then_with(|| self.monomial(b.1).cmp(self.monomial(a.1)))
        };
        space.sort_by(&mut keys, &descending)?;
        self.selected(space, keys.iter().map(|key| key.1))
    }

    /// With each term's exponents changed by `change(new, old)`, which merges no two terms. The new
    /// ones are 0 wherever it never writes.
    pub fn remapped(
        &self,
        space: &Workspace,
        packing: Packing,
        change: impl Fn(&mut [u64], &[u64]),
    ) -> Fallible<Self> {
        let mut image = Self::new(&space.arena, packing, self.width, self.len)?;
        let mut new = space.arena.zeros(packing.variables)?;
        let mut monomial = space.arena.take(packing.words)?;
        self.visit(space, |term, old| {
            change(&mut new, old);
            packing.pack(&mut monomial, &new);
            image.push(&space.arena, &monomial, self.coefficient(term))
        })?;
        image.sorted(space)
    }

    /// Divides it by the greatest monomial that it can, and returns each variable's range of exponents
    /// from before. There is a term.
    pub fn strip(&mut self, space: &Workspace) -> Fallible<List<[usize; 2]>> {
        let ranges = self.ranges(space)?;
        self.shift(space, ranges.iter().map(|range| range[0]), u64::wrapping_sub)?;
        Ok(ranges)
    }

    /// Multiplies it by the monomial with these exponents. The products fit the packing.
    pub fn raise(
        &mut self,
        space: &Workspace,
        exponents: impl Iterator<Item = usize>,
    ) -> Fallible<()> {
        self.shift(space, exponents, u64::wrapping_add)
    }

    fn shift(
        &mut self,
        space: &Workspace,
        exponents: impl Iterator<Item = usize>,
        operation: impl Fn(u64, u64) -> u64,
    ) -> Fallible<()> {
        let mut common = space.arena.zeros(self.packing.words)?;
        for (variable, exponent) in exponents.enumerate().filter(|&(_, exponent)| exponent > 0) {
            self.packing.field(variable).add(&mut common, exponent);
        }
        if common.iter().any(|&word| word != 0) {
            let words = self.monomials[..self.len * common.len()].iter_mut();
            words
                .zip(common.iter().cycle())
                .for_each(|(word, &common)| *word = operation(*word, common));
        }
        space.tick(4 * self.len * common.len())
    }

    /// For each variable, the greatest common divisor of its exponents and of its entry in `steps`.
    pub fn common_steps(&self, steps: &mut [u64]) {
        for (variable, step) in steps.iter_mut().enumerate() {
            // The last terms differ most in the first variables.
            for term in
                (0..self.len).flat_map(|term| [term, self.len - 1 - term]).take(self.len + 1)
            {
                if *step == 1 {
                    break;
                }
                *step =
                    word_gcd(self.packing.field(variable).get(self.monomial(term)) as u64, *step);
            }
        }
    }

    /// With `operation` on each exponent and its variable's entry in `scales`.
    pub fn rescaled(
        &self,
        space: &Workspace,
        scales: &[u64],
        operation: fn(u64, u64) -> u64,
    ) -> Fallible<Self> {
        self.remapped(space, self.packing, |new, old| {
            let pairs = old.iter().zip(scales);
            new.iter_mut()
                .zip(pairs)
                .for_each(|(new, (&old, &scale))| *new = operation(old, scale.max(1)));
        })
    }

    /// The terms by ascending degree in one variable, and else in their old order. Also where each
    /// degree starts, and where the last ends.
    pub fn grouped_by(&self, space: &Workspace, variable: usize) -> Fallible<(Self, List<usize>)> {
        let arena = &space.arena;
        let mut bounds = List::filled(arena, self.degree(variable) + 2, 0)?;
        self.exponents(variable).for_each(|degree| bounds[degree + 1] += 1);
        (1..bounds.len()).for_each(|degree| bounds[degree] += bounds[degree - 1]);
        let mut next = List::collect(arena, bounds.iter().copied())?;
        let mut order = arena.take(self.len)?;
        for (term, degree) in self.exponents(variable).enumerate() {
            order[next[degree]] = term as u64;
            next[degree] += 1;
        }
        Ok((self.selected(space, order.iter().map(|&term| term as usize))?, bounds))
    }

    /// As `grouped_by`, for any `key` of the exponents.
    pub fn classes(
        &self,
        space: &Workspace,
        key: impl Fn(&[u64]) -> u64,
    ) -> Fallible<(Self, List<usize>)> {
        let mut keys = List::with_capacity(&space.arena, self.len)?;
        self.visit(space, |term, exponents| keys.push(&space.arena, (key(exponents), term)))?;
        space.sort_by(&mut keys, &Ord::cmp)?;
        let is_bound = |&at: &usize| at == 0 || at == self.len || keys[at - 1].0 != keys[at].0;
        let bounds = List::collect(&space.arena, (0..=self.len).filter(is_bound))?;
        Ok((self.selected(space, keys.iter().map(|key| key.1))?, bounds))
    }

    /// By the number of terms, then their monomials, then the words of their coefficients.
    pub fn compare(&self, other: &Self) -> Ordering {
        if self.len == 0 {
            return 0.cmp(&other.len);
        }
        let by_shape =
            self.len.cmp(&other.len).then_with(|| self.monomials().cmp(other.monomials()));
        by_shape.then_with(|| {
            (self.width, self.coefficients()).cmp(&(other.width, other.coefficients()))
        })
    }
}
