//! The ring of coefficients. An element is `width` consecutive words.
//!
//! Besides Z_p and its extension fields there is Z_p^width, a bundle, which runs one algorithm on
//! several inputs at once.

use super::bundle::{LiveLanes, nonzero_lanes};
use super::extension::Extension;
use super::logarithms::Logarithms;
use super::matrix::Matrix;
use crate::arena::{Arena, Block, Fallible};
use crate::field::Random;
use crate::simd::{Form, Mode, Rows, RowsMut, Zp};
use crate::workspace::Workspace;

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Residues,
    Bundle(&'a LiveLanes),
    Extension(&'a Extension),
}

#[derive(Clone, Copy)]
pub struct Ring<'a> {
    pub space: &'a Workspace,
    arena: &'a Arena,
    pub zp: &'a Zp,
    pub width: usize,
    pub kind: Kind<'a>,
}

impl<'a> Ring<'a> {
    pub fn new(space: &'a Workspace, zp: &'a Zp) -> Self {
        Self { space, arena: &space.arena, zp, width: 1, kind: Kind::Residues }
    }

    pub fn with_arena(&self, arena: &'a Arena) -> Self {
        Self { arena, ..*self }
    }

    /// Returns Z_p, on the workspace's main arena, where the cached tables live.
    pub fn base(&self) -> Self {
        Self::new(self.space, self.zp)
    }

    /// `width` is a number of whole vectors, and at most 64 words.
    pub fn bundle(&self, width: usize, live: &'a LiveLanes) -> Self {
        Self { width, kind: Kind::Bundle(live), ..*self }
    }

    pub fn extended(&self, field: &'a Extension) -> Self {
        Self { width: field.degree(), kind: Kind::Extension(field), ..*self }
    }

    pub fn field(&self) -> Option<&'a Extension> {
        if let Kind::Extension(field) = self.kind { Some(field) } else { None }
    }

    #[inline]
    pub fn logarithms(&self) -> Option<&'a Logarithms> {
        self.field()?.logarithms.as_ref()
    }

    pub fn is_extension(&self) -> bool {
        self.field().is_some()
    }

    pub fn is_base(&self) -> bool {
        matches!(self.kind, Kind::Residues)
    }

    pub fn is_bundle(&self) -> bool {
        matches!(self.kind, Kind::Bundle(_))
    }

    #[inline(always)]
    pub fn arena(&self) -> &'a Arena {
        self.arena
    }

    /// Room for `count` elements.
    #[inline(always)]
    pub fn take(&self, count: usize) -> Fallible<Block> {
        self.arena().take(count * self.width)
    }

    pub fn zeros(&self, count: usize) -> Fallible<Block> {
        self.arena().zeros(count * self.width)
    }

    pub fn one(&self) -> Fallible<Block> {
        let mut one = self.take(1)?;
        self.set_one(&mut one);
        Ok(one)
    }

    /// `count` elements of a field, each 1.
    pub fn ones(&self, count: usize) -> Fallible<Block> {
        let mut ones = self.zeros(count)?;
        ones.iter_mut().step_by(self.width).for_each(|word| *word = 1);
        Ok(ones)
    }

    /// x^degree
    pub fn monomial(&self, degree: usize) -> Fallible<Block> {
        let mut power = self.zeros(degree + 1)?;
        self.set_one(self.at_mut(&mut power, degree));
        Ok(power)
    }

    /// How many elements `words` words are.
    #[inline(always)]
    pub fn count(&self, words: usize) -> usize {
        if self.width.is_power_of_two() {
            words >> self.width.trailing_zeros()
        } else {
            words / self.width
        }
    }

    /// The number of coefficients.
    #[inline(always)]
    pub fn len(&self, poly: &[u64]) -> usize {
        self.count(poly.len())
    }

    #[inline(always)]
    pub fn at<'p>(&self, poly: &'p [u64], degree: usize) -> &'p [u64] {
        &poly[degree * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn at_mut<'p>(&self, poly: &'p mut [u64], degree: usize) -> &'p mut [u64] {
        &mut poly[degree * self.width..][..self.width]
    }

    /// The last coefficient.
    #[inline(always)]
    pub fn top<'p>(&self, poly: &'p [u64]) -> &'p [u64] {
        &poly[poly.len() - self.width..]
    }

    /// A polynomial as one column.
    #[inline(always)]
    pub fn column<'p>(&self, poly: &'p [u64]) -> Rows<'p> {
        Rows::new(poly, self.len(poly), self.width)
    }

    #[inline(always)]
    pub fn column_mut<'p>(&self, poly: &'p mut [u64]) -> RowsMut<'p> {
        let count = self.len(poly);
        RowsMut::new(poly, count, self.width)
    }

    #[inline]
    pub fn set_one(&self, element: &mut [u64]) {
        element.fill(u64::from(self.is_bundle()));
        element[0] = 1;
    }

    /// Whether `poly` is the constant 1.
    #[inline]
    pub fn is_one(&self, poly: &[u64]) -> bool {
        poly.len() == self.width
            && poly[0] == 1
            && poly[1..].iter().all(|&word| word == u64::from(self.is_bundle()))
    }

    /// Whether all the elements are zero.
    #[inline]
    pub fn is_zero(&self, elements: &[u64]) -> bool {
        match self.kind {
            Kind::Bundle(live) => {
                let live = live.mask();
                let first_live = elements.get(live.trailing_zeros() as usize).filter(|_| live != 0);
                first_live.is_none_or(|&word| word == 0)
                    && (self.zp.all_zero(elements)
                        || elements
                            .chunks_exact(self.width)
                            .all(|element| nonzero_lanes(element) & live == 0))
            }
            _ => self.zp.all_zero(elements),
        }
    }

    /// A bit for each problem that has not been retired.
    pub fn survivors(&self) -> u64 {
        if let Kind::Bundle(live) = self.kind { live.mask() } else { 1 }
    }

    /// Restores an earlier mask of `survivors`. All that was computed since must be discarded.
    pub fn revive(&self, survivors: u64) {
        if let Kind::Bundle(live) = self.kind {
            live.restore(survivors);
        }
    }

    /// Whether the elements are all zero. A bundle retires the problems in which they are not, and
    /// says whether any is left.
    #[must_use]
    #[inline]
    pub fn require_zero(&self, elements: &[u64]) -> bool {
        let all_zero = self.zp.all_zero(elements);
        let Kind::Bundle(live) = self.kind else { return all_zero };
        if !all_zero {
            for element in elements.chunks_exact(self.width) {
                live.retire(nonzero_lanes(element));
            }
        }
        live.mask() != 0
    }

    /// Whether `element` is a unit. A bundle retires the problems in which it is zero, and says
    /// whether any is left.
    #[must_use]
    #[inline]
    pub fn require_unit(&self, element: &[u64]) -> bool {
        let Kind::Bundle(live) = self.kind else { return !self.zp.all_zero(element) };
        if element.iter().fold(false, |found, &word| found | (word == 0)) {
            live.retire(!nonzero_lanes(element));
        }
        live.mask() != 0
    }

    /// `poly` without its top coefficients that are zero.
    #[inline]
    pub fn trimmed<'p>(&self, mut poly: &'p [u64]) -> &'p [u64] {
        while !poly.is_empty() && self.is_zero(self.top(poly)) {
            poly = &poly[..poly.len() - self.width];
        }
        poly
    }

    pub fn trim(&self, mut poly: Block) -> Block {
        poly.truncate(self.trimmed(&poly).len());
        poly
    }

    /// `rows` without its top rows that are zero.
    #[inline]
    pub fn trimmed_rows<'p>(&self, rows: Rows<'p>) -> Rows<'p> {
        rows.take(rows.iter().rposition(|row| !self.is_zero(row)).map_or(0, |top| top + 1))
    }

    /// sum += element, with a fast path for a single word.
    #[inline(always)]
    pub fn add_element(&self, sum: &mut [u64], element: &[u64]) {
        match (sum, element) {
            ([sum], [word]) => *sum = self.zp.add(*sum, *word),
            (sum, element) => self.zp.apply(sum, element, Mode::Add),
        }
    }

    pub fn negated(&self, elements: &[u64]) -> Fallible<Block> {
        let mut negated = self.arena().copy(elements)?;
        negated.iter_mut().for_each(|word| *word = self.zp.neg(*word));
        Ok(negated)
    }

    pub fn random(&self, random: &mut Random, count: usize) -> Fallible<Block> {
        let mut elements = self.take(count)?;
        elements.fill_with(|| self.zp.reduce_word(random.word()));
        Ok(elements)
    }

    /// `count` elements of a field, none of them zero.
    pub fn random_units(&self, random: &mut Random, count: usize) -> Fallible<Block> {
        let mut units = self.zeros(count)?;
        for unit in units.chunks_exact_mut(self.width) {
            while self.is_zero(unit) {
                unit.fill_with(|| self.zp.reduce_word(random.word()));
            }
        }
        Ok(units)
    }

    /// Returns `rows` in this `form`. If that needs a conversion, the result is stored in `copy`.
    #[inline(always)]
    pub fn prepared<'p>(
        &self,
        form: Form,
        rows: Rows<'p>,
        copy: &'p mut Option<Matrix>,
    ) -> Fallible<Rows<'p>> {
        if form.is_residues() {
            return Ok(rows);
        }
        let copy = copy.insert(Matrix::new(self.arena(), rows.count(), rows.row_len())?);
        form.prepare_from(copy.edit(), rows);
        Ok(copy.view())
    }

    /// Returns `count` rounded up, for elements of one word, to whole vectors.
    #[inline]
    pub fn padded(&self, count: usize) -> usize {
        let last_lane = if self.width == 1 { self.zp.lanes() - 1 } else { 0 };
        (count + last_lane) & !last_lane
    }

    /// Whether `a` equals `b`, where missing rows are zero. A bundle retires the problems in which
    /// they differ, and says whether any is left.
    #[must_use]
    pub fn require_equal(&self, a: Rows, b: Rows) -> bool {
        let (long, short) = if a.count() >= b.count() { (a, b) } else { (b, a) };
        let mut excess = long.rows(short.count()..long.count()).iter();
        if !excess.all(|row| self.require_zero(row)) {
            return false;
        }
        let mut unequal = long.iter().zip(short.iter()).filter(|(a, b)| a != b);
        let Kind::Bundle(live) = self.kind else { return unequal.next().is_none() };
        for (a, b) in unequal {
            for (a, b) in a.chunks_exact(self.width).zip(b.chunks_exact(self.width)) {
                let lanes = a.iter().zip(b).enumerate();
                live.retire(lanes.fold(0, |mask, (lane, (a, b))| mask | u64::from(a != b) << lane));
            }
        }
        live.mask() != 0
    }
}
