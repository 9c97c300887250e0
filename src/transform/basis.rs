//! The auxiliary primes that a product takes, and the way back from their residues to the integers.

use super::ntt::Ntt;
use crate::arena::{Fallible, Halt, List, Shared};
use crate::cost;
use crate::ring::Ring;
use crate::simd::{Family, Isa, RowsMut, TransformPrime};
use crate::workspace::Shelf;

const MAX_PRIMES: usize = TransformPrime::MAX_COUNT;

pub struct NttTables {
    size: usize,
    ntts: List<Ntt>,
}

/// Enough primes of one family to hold an integer sum of products of residues.
#[derive(Clone, Copy)]
pub struct Basis {
    pub family: Family,
    pub count: usize,
}

/// Returns an upper bound on a sum of `terms` products of residues, with a margin for rounding.
fn bound(ring: &Ring, terms: f64) -> f64 {
    terms * ((ring.zp.value() - 1) as f64).powi(2) * 1.001
}

impl Basis {
    /// Returns the primes for sums of `terms` <= 2^48 products.
    pub fn new(ring: &Ring, terms: f64) -> Self {
        let bound = bound(ring, terms);
        let own = Self::in_family(Family::new(ring.space.isa), bound);
        if ring.space.isa != Isa::Avx512 {
            return own;
        }
        // A word is faster to transform with a 49-bit prime, but holds more with two 30-bit ones.
        let packed = Self::in_family(Family::new(Isa::Avx512F), bound);
        let slack =
            if terms <= cost::MAX_49_BIT_TERMS as f64 { cost::SPECTRUM_RATIO_49_BITS } else { 1.0 };
        if own.words() <= slack * packed.words() { own } else { packed }
    }

    /// Returns a basis of 14-bit primes, if there are kernels for them and their product passes the
    /// sum. That requires p < 2^14.
    pub fn of_14_bit_primes(ring: &Ring, terms: f64) -> Option<Self> {
        if ring.zp.value() >= 1 << 14 {
            return None;
        }
        let family = Family::of_14_bit_primes(ring.space.isa)?;
        let bound = bound(ring, terms);
        let product: u64 = family.values().iter().product();
        (bound < product as f64).then(|| Self::in_family(family, bound))
    }

    fn in_family(family: Family, bound: f64) -> Self {
        let products = family
            .values()
            .iter()
            .scan(1.0, |product, &q| Some(std::mem::replace(product, *product * q as f64)));
        Self { family, count: products.take_while(|&product| product <= bound).count().max(1) }
    }

    /// Residues in a word.
    pub fn packing(self) -> usize {
        self.family.packing()
    }

    /// The longest transform.
    pub fn max_size(self) -> usize {
        self.family.max_size(self.count - 1)
    }

    /// Returns the nanoseconds of one butterfly modulo one prime.
    pub fn butterfly_ns(self) -> f64 {
        let share = if self.packing() == 4 { cost::BUTTERFLY_14_BITS } else { 1.0 };
        share * cost::butterfly_ns(self.family.isa)
    }

    /// Returns the words that one value of a spectrum takes, over all the primes.
    pub fn words(self) -> f64 {
        self.count as f64 / self.packing() as f64
    }
}

/// A basis with its tables.
#[derive(Clone)]
pub struct Primes {
    tables: Shared<NttTables>,
    pub basis: Basis,
}

impl Primes {
    /// For transforms of up to `size` entries.
    pub fn new(ring: &Ring, basis: Basis, size: usize) -> Fallible<Self> {
        let Basis { family, count } = basis;
        let ring = &ring.base();
        let size = size.max(256).next_power_of_two();
        // Only an extension that the library chose itself can make a row this long.
        if size > basis.max_size() {
            return Err(Halt::TransformTooLong(size.ilog2() as u8));
        }
        let serves = |old: &NttTables| old.ntts.len() >= count && old.size >= size;
        // The table is replaced only by one that also serves all that it served.
        let build = |old: Option<Shared<NttTables>>| {
            let (count, size) =
                old.map_or((count, size), |old| (count.max(old.ntts.len()), size.max(old.size)));
            let ntts = (0..count).map(|index| Ntt::new(ring, family, index, size));
            Ok(NttTables { size, ntts: List::try_collect(ring.arena(), ntts)? })
        };
        let shelf = match basis.packing() {
            1 => Shelf::Twiddles,
            2 => Shelf::Twiddles30,
            _ => Shelf::Twiddles14,
        };
        let first_prime = family.values()[0];
        let tables = ring.space.tables.get(
            ring.arena(),
            (shelf, first_prime),
            (serves, |_| false),
            build,
        )?;
        Ok(Self { tables, basis })
    }

    pub fn ntts(&self) -> &[Ntt] {
        &self.tables.ntts[..self.basis.count]
    }

    /// Garner's algorithm. Row i holds `size` times some integers, modulo prime i, in a multiple of
    /// eight words. It receives digit i of those integers in the mixed radix of the primes.
    pub fn to_digits(&self, mut residues: RowsMut, size: usize) {
        for (index, ntt) in self.ntts().iter().enumerate() {
            let (digits, rest) = residues.reborrow().split_rows(index);
            ntt.to_digit(rest.into_row(0), digits.view(), size);
        }
    }

    /// The place values of the digits modulo p, for `Family::weigh`.
    pub fn place_values(&self, ring: &Ring) -> [[u64; 2]; MAX_PRIMES] {
        let mut weights = [[0; 2]; MAX_PRIMES];
        let mut place = 1;
        for (weight, ntt) in weights.iter_mut().zip(self.ntts()) {
            *weight = self.basis.family.weight(ring.zp, place);
            place = ring.zp.mul(place, ring.zp.reduce_word(ntt.prime.zp.value()));
        }
        weights
    }
}
