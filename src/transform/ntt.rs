//! Truncated number-theoretic transforms modulo auxiliary primes, and the way back to the integers.

use crate::arena::{Block, Fallible, Halt, List, Shared};
use crate::cost;
use crate::ring::Ring;
use crate::simd::{Isa, Levels, RowsMut, TransformPrime, Twiddles, clear};
use crate::workspace::Shelf;

/// Blocks of this many words are transformed level by level, inside the L1 cache.
const CACHED_WORDS: usize = 2048;
/// Below this, a level of butterflies costs less than the calls that would save it.
const LEAST_COPIED_WORDS: usize = 128;
const MAX_PRIMES: usize = TransformPrime::MAX_COUNT;
const SIZES: usize = TransformPrime::MAX_LOG_SIZE as usize + 1;

/// The twiddles of one direction and their quotients, and the same in pairs if transforms are packed.
struct Roots {
    single: [Block; 2],
    packed: [Block; 2],
}

impl Roots {
    fn new(
        ring: &Ring,
        prime: &TransformPrime,
        packing: usize,
        generator: u64,
        size: usize,
    ) -> Fallible<Self> {
        let zp = &prime.zp;
        let mut values = ring.take(size / 2)?;
        let mut quotients = ring.take(size / 2)?;
        values[0] = 1;
        for log in 0..size.ilog2() - 1 {
            let (known, next) = values.split_at_mut(1 << log);
            let root = zp.pow(generator, (zp.value() - 1) >> (log + 2));
            next.iter_mut().zip(known).for_each(|(next, known)| *next = zp.mul(*known, root));
        }
        ring.space.tick(40 * size)?;
        for (quotient, value) in quotients.iter_mut().zip(values.iter_mut()) {
            [*value, *quotient] = prime.constant(*value);
        }
        let in_pairs = |words: &[u64]| -> Fallible<Block> {
            let mut packed = ring.take((packing - 1) * size / 4)?;
            for (word, pair) in packed.iter_mut().zip(words.chunks_exact(2)) {
                *word = pair[0] >> 32 | pair[1] << 32;
            }
            Ok(packed)
        };
        Ok(Self {
            packed: [in_pairs(&values)?, in_pairs(&quotients)?],
            single: [values, quotients],
        })
    }

    #[inline(always)]
    fn levels<'a>(&'a self, block: &'a mut [u64], index: usize, smallest: usize) -> Levels<'a> {
        let twiddles = Twiddles([&self.single[0], &self.single[1]]);
        let packed_twiddles = Twiddles([&self.packed[0], &self.packed[1]]);
        Levels { block, index, smallest, twiddles, packed_twiddles }
    }
}

/// The transforms modulo one prime. They run on `entry` interleaved polynomials: 1, or a multiple
/// of 8. Sizes are powers of two; a single polynomial has 16 words or more.
pub struct Ntt {
    pub prime: TransformPrime,
    forward: Roots,
    inverse: Roots,
    /// The constants 2^-i.
    halves: [[u64; 2]; SIZES],
    /// Garner's multipliers: of this prime's residue, over each size, and of each earlier digit.
    own_weights: [[u64; 2]; SIZES],
    digit_weights: [[u64; 2]; MAX_PRIMES],
}

impl Ntt {
    fn new(ring: &Ring, family: Isa, index: usize, size: usize) -> Fallible<Self> {
        let prime = TransformPrime::new(family, index);
        let zp = &prime.zp;
        let q = prime.zp.value();
        let packing = TransformPrime::packing(family);
        let nonresidue = (2..q).find(|&g| zp.pow(g, q / 2) != 1).unwrap_or(0);
        let mut halves = [1; SIZES];
        (1..SIZES).for_each(|log| halves[log] = zp.mul(halves[log - 1], q / 2 + 1));
        let mut own_weight = 1;
        let mut digit_weights = [[0; 2]; MAX_PRIMES];
        for (earlier, &value) in TransformPrime::values(family)[..index].iter().enumerate().rev() {
            own_weight = zp.mul(own_weight, zp.inv(value % q));
            digit_weights[earlier] = prime.constant(zp.neg(own_weight));
        }
        Ok(Self {
            forward: Roots::new(ring, &prime, packing, nonresidue, size)?,
            inverse: Roots::new(ring, &prime, packing, zp.inv(nonresidue), size)?,
            halves: halves.map(|half| prime.constant(half)),
            own_weights: halves.map(|half| prime.constant(zp.mul(own_weight, half))),
            digit_weights,
            prime,
        })
    }

    /// Leaves the first `needed` words of the transform, reduced. The input is below 4q, in the first
    /// `filled` words, a multiple of eight.
    pub fn forward(&self, block: &mut [u64], entry: usize, filled: usize, needed: usize) {
        let half = block.len() / 2;
        if filled > half + half / 8 || half < LEAST_COPIED_WORDS.max(2 * entry) {
            clear(&mut block[filled..]);
            return self.forward_block(block, 0, entry, needed);
        }
        // The first level has the twiddle 1, so it only copies where the upper half is zero.
        let (low, high) = block.split_at_mut(half);
        let excess = filled.saturating_sub(half);
        low[filled - excess..].fill(0);
        high[excess..].copy_from_slice(&low[excess..]);
        if excess > 0 {
            let prime = &self.prime;
            let [one, minus_two] = [1, prime.zp.neg(2)].map(|residue| prime.constant(residue));
            prime.combine(&mut low[..excess], one, Some((one, &high[..excess])));
            prime.combine(&mut high[..excess], minus_two, Some((one, &low[..excess])));
        }
        self.forward_block(low, 0, entry, needed);
        if needed > half {
            self.forward_block(high, 1, entry, needed - half);
        }
    }

    fn forward_block(&self, block: &mut [u64], index: usize, entry: usize, needed: usize) {
        let len = block.len();
        if needed >= len && (len <= CACHED_WORDS || len < 4 * entry) {
            return self.prime.forward(self.forward.levels(block, index, entry), true);
        }
        let parts = if needed > len / 4 * 3 && len >= 4 * entry.max(16) { 4 } else { 2 };
        self.prime.forward(self.forward.levels(block, index, len / parts), false);
        for (at, part) in
            block.chunks_exact_mut(len / parts).enumerate().take(needed.div_ceil(len / parts))
        {
            self.forward_block(part, parts * index + at, entry, needed - at * (len / parts));
        }
    }

    /// Recovers a polynomial of at most `known` words, times the size, from the first `known`
    /// words of its transform. Words stay below 2q.
    pub fn inverse(&self, block: &mut [u64], entry: usize, known: usize) {
        clear(&mut block[known..]);
        self.inverse_block(block, 0, entry, known);
    }

    /// Van der Hoeven's inverse: the block holds `known` values, and coefficients from there on.
    fn inverse_block(&self, block: &mut [u64], index: usize, entry: usize, known: usize) {
        let len = block.len();
        let half = block.len() / 2;
        let prime = &self.prime;
        if known == 0 {
            return;
        }
        if known == len && (len <= CACHED_WORDS || len < 4 * entry) {
            return prime.inverse(self.inverse.levels(block, index, entry));
        }
        if known == len {
            for (at, part) in block.chunks_exact_mut(len / 4).enumerate() {
                self.inverse_block(part, 4 * index + at, entry, len / 4);
            }
            return prime.inverse(self.inverse.levels(block, index, len / 4));
        }
        // A packed constant is a multiple of 2^32 + 1.
        let twiddle = self.forward.single[0][index] / self.halves[0][0];
        let minus_twiddle = prime.constant(prime.zp.neg(twiddle));
        let (low, high) = block.split_at_mut(half);
        if known >= half {
            self.inverse_block(low, 2 * index, entry, half);
            prime.combine(
                &mut high[known - half..],
                minus_twiddle,
                Some((self.halves[0], &low[known - half..])),
            );
            self.inverse_block(high, 2 * index + 1, entry, known - half);
            prime.inverse(self.inverse.levels(block, index, half));
        } else {
            let half_twiddle = prime.constant(prime.zp.mul(twiddle, prime.zp.value() / 2 + 1));
            prime.combine(&mut low[known..], self.halves[1], Some((half_twiddle, &high[known..])));
            self.inverse_block(low, 2 * index, entry, known);
            prime.combine(low, prime.constant(2), Some((minus_twiddle, high)));
        }
    }

    /// The constant that undoes the growth in an inverse transform of this size.
    pub fn unscaling(&self, size: usize) -> [u64; 2] {
        self.halves[size.ilog2() as usize]
    }
}

pub struct NttTables {
    size: usize,
    ntts: List<Ntt>,
}

/// Enough primes of one family to hold an integer sum of products of residues.
#[derive(Clone, Copy)]
pub struct Basis {
    pub family: Isa,
    pub count: usize,
}

impl Basis {
    /// For `terms` <= 2^48 products.
    pub fn new(ring: &Ring, terms: f64) -> Self {
        // The margin is far above the rounding errors.
        let bound = terms * ((ring.zp.value() - 1) as f64).powi(2) * 1.001;
        let own = Self::in_family(ring.space.isa, bound);
        if own.family != Isa::Avx512 {
            return own;
        }
        // A word of IFMA's is the quicker to transform, but a packed one holds more bits.
        let packed = Self::in_family(Isa::Avx512F, bound);
        let slack = if terms <= cost::MAX_ROOMY_TERMS as f64 { cost::ROOMY_SPECTRUM } else { 1.0 };
        if own.words() <= slack * packed.words() { own } else { packed }
    }

    fn in_family(family: Isa, bound: f64) -> Self {
        let products = TransformPrime::values(family)
            .iter()
            .scan(1.0, |product, &q| Some(std::mem::replace(product, *product * q as f64)));
        Self { family, count: products.take_while(|&product| product <= bound).count().max(1) }
    }

    /// Residues in a word.
    pub fn packing(self) -> usize {
        TransformPrime::packing(self.family)
    }

    /// For each value of a spectrum.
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
        if size.ilog2() > TransformPrime::MAX_LOG_SIZE {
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
        let shelf = if basis.packing() == 1 { Shelf::Twiddles } else { Shelf::PackedTwiddles };
        let first_prime = TransformPrime::values(family)[0];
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

    /// Row i holds `size` times some integers, modulo prime i; its length is a multiple of eight.
    /// Leaves their digits in the mixed radix of the primes.
    pub fn to_digits(&self, mut residues: RowsMut, size: usize) {
        for (index, ntt) in self.ntts().iter().enumerate() {
            let (digits, rest) = residues.reborrow().split_rows(index);
            let own = rest.into_row(0);
            let prime = &ntt.prime;
            let mut scale = ntt.own_weights[size.ilog2() as usize];
            if index == 0 {
                prime.combine(own, scale, None);
            }
            for (digit, &weight) in digits.view().iter().zip(&ntt.digit_weights) {
                prime.combine(own, scale, Some((weight, digit)));
                scale = ntt.halves[0];
            }
        }
    }

    /// The place values of the digits modulo p, for `weigh_words`.
    pub fn place_values(&self, ring: &Ring) -> [[u64; 2]; MAX_PRIMES] {
        let mut weights = [[0; 2]; MAX_PRIMES];
        let mut place = 1;
        for (weight, ntt) in weights.iter_mut().zip(self.ntts()) {
            *weight = ring.zp.weight(place);
            place = ring.zp.mul(place, ring.zp.reduce_word(ntt.prime.zp.value()));
        }
        weights
    }
}
