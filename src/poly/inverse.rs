//! Inverses of elements. In an extension field that is Euclid's algorithm.

use crate::arena::{Block, Fallible};
use crate::ring::{Extension, LiveLanes, Ring};
use crate::simd::assign;

const SHARED_LANES: usize = 8;

impl Ring<'_> {
    /// Inverts elements that are units in every live lane, sharing one inversion.
    pub fn invert_all(&self, units: &mut [u64]) -> Fallible<()> {
        let count = self.len(units);
        if let Some(field) = self.field().filter(|field| count <= 2 || field.logarithms.is_some()) {
            let mut each = units.chunks_exact_mut(self.width);
            return each.try_for_each(|unit| self.invert_extended(field, unit));
        }
        if self.width > 1 && count > 1 {
            // Pair the elements off, so that the products run on whole vectors.
            let (low, high) = units.split_at_mut(count / 2 * self.width);
            let mut products = self.arena().copy(high)?;
            let paired = low.len();
            self.mul_each(&mut products[..paired], low)?;
            self.invert_all(&mut products)?;
            low.swap_with_slice(&mut high[..paired]);
            self.mul_each(low, &products[..paired])?;
            self.mul_each(&mut high[..paired], &products[..paired])?;
            high[paired..].copy_from_slice(&products[paired..]);
            return Ok(());
        }
        if self.width == 1 && count >= 4 * SHARED_LANES && count.is_multiple_of(SHARED_LANES) {
            // One chain of products is bound by latency, so run several chains as a bundle.
            return self.bundle(SHARED_LANES, &LiveLanes::first(SHARED_LANES)).invert_all(units);
        }
        // Only retired lanes are zero.
        units.iter_mut().for_each(|word| *word = (*word).max(1));
        self.zp.invert_all(units, &mut self.take(count)?);
        Ok(())
    }

    pub fn inverse(&self, unit: &[u64]) -> Fallible<Block> {
        let mut inverse = self.arena().copy(unit)?;
        if !self.is_one(unit) {
            self.invert_all(&mut inverse)?;
        }
        Ok(inverse)
    }

    fn invert_extended(&self, field: &Extension, unit: &mut [u64]) -> Fallible<()> {
        if let Some(logarithms) = &field.logarithms {
            logarithms.invert(unit);
            return Ok(());
        }
        let base = self.base();
        let relation = base.relation(&field.modulus, unit, 1)?;
        assign(unit, &base.mul(&relation.cofactor, &[self.zp.inv(relation.remainder[0])])?);
        Ok(())
    }
}
