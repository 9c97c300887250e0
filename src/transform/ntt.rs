//! Truncated number-theoretic transforms modulo one auxiliary prime.

use crate::arena::{Block, Fallible};
use crate::ring::Ring;
use crate::simd::{Ahead, Family, Levels, Rows, TransformPrime, Twiddles, clear};
use crate::workspace::Workspace;

/// Blocks of this many words are transformed level by level, inside the L1 cache.
const CACHED_WORDS: usize = 2048;
/// Below this, a level of butterflies costs less than the calls that would save it.
const LEAST_COPIED_WORDS: usize = 128;
const MAX_PRIMES: usize = TransformPrime::MAX_COUNT;
const SIZES: usize = TransformPrime::MAX_LOG_SIZE as usize + 1;

/// The twiddles of one direction and their quotients: one to a word, then two and four if packed.
struct Roots([[Block; 2]; 3]);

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
            for (next, known) in next.iter_mut().zip(known) {
                *next = zp.mul(*known, root);
                ring.space.tick(40)?;
            }
        }
        for (quotient, value) in quotients.iter_mut().zip(values.iter_mut()) {
            [*value, *quotient] = prime.constant(*value);
            ring.space.tick(40)?;
        }
        // A packed constant is repeated across its word, so `count` constants can be merged by
        // taking one field from each.
        let grouped = |words: &[u64], count: usize| -> Fallible<Block> {
            let mut packed = ring.take(if count <= packing { words.len() / count } else { 0 })?;
            let bits = 64 / count;
            for (word, group) in packed.iter_mut().zip(words.chunks_exact(count)) {
                *word = group.iter().rfold(0, |later, own| later << bits | own >> (64 - bits));
                ring.space.tick(20)?;
            }
            Ok(packed)
        };
        let pairs = [grouped(&values, 2)?, grouped(&quotients, 2)?];
        let fours = [grouped(&values, 4)?, grouped(&quotients, 4)?];
        Ok(Self([[values, quotients], pairs, fours]))
    }

    #[inline(always)]
    fn levels<'a>(
        &'a self,
        block: &'a mut [u64],
        index: usize,
        smallest: usize,
        ahead: &'a mut Ahead,
    ) -> Levels<'a> {
        let twiddles = self.0.each_ref().map(|[values, quotients]| Twiddles([values, quotients]));
        Levels { block, index, smallest, twiddles, ahead }
    }
}

/// The transforms modulo one prime. Sizes are powers of two; a single polynomial has 16 words or
/// more.
pub struct Ntt {
    pub prime: TransformPrime,
    forward: Roots,
    inverse: Roots,
    minus_two: [u64; 2],
    /// The constants 2^-i.
    halves: [[u64; 2]; SIZES],
    /// Garner's multipliers, for prime i. own_weights[k] is 1 / (2^k q_0 ... q_(i - 1)), and
    /// digit_weights[j] is -1 / (q_j ... q_(i - 1)), both modulo q_i.
    own_weights: [[u64; 2]; SIZES],
    digit_weights: [[u64; 2]; MAX_PRIMES],
}

impl Ntt {
    pub fn new(ring: &Ring, family: Family, index: usize, size: usize) -> Fallible<Self> {
        let prime = family.prime(index);
        let size = size.min(family.max_size(index));
        let zp = &prime.zp;
        let q = prime.zp.value();
        let packing = family.packing();
        let nonresidue = (2..q).find(|&g| zp.pow(g, q / 2) != 1).unwrap_or(0);
        let mut halves = [1; SIZES];
        (1..SIZES).for_each(|log| halves[log] = zp.mul(halves[log - 1], q / 2 + 1));
        let mut own_weight = 1;
        let mut digit_weights = [[0; 2]; MAX_PRIMES];
        for (earlier, &value) in family.values()[..index].iter().enumerate().rev() {
            own_weight = zp.mul(own_weight, zp.inv(value % q));
            digit_weights[earlier] = prime.constant(zp.neg(own_weight));
        }
        Ok(Self {
            forward: Roots::new(ring, &prime, packing, nonresidue, size)?,
            inverse: Roots::new(ring, &prime, packing, zp.inv(nonresidue), size)?,
            minus_two: prime.constant(zp.neg(2)),
            halves: halves.map(|half| prime.constant(half)),
            own_weights: halves.map(|half| prime.constant(zp.mul(own_weight, half))),
            digit_weights,
            prime,
        })
    }

    /// Returns the transforms of `entry` interleaved polynomials, where `entry` is 1 or a multiple
    /// of 8.
    pub fn on<'a>(
        &'a self,
        space: &'a Workspace,
        entry: usize,
        ahead: &'a mut Ahead,
    ) -> NttRun<'a> {
        NttRun { ntt: self, space, entry, ahead }
    }

    /// Returns the constant 1 / size, which undoes the growth in an inverse transform.
    pub fn unscaling(&self, size: usize) -> [u64; 2] {
        self.halves[size.ilog2() as usize]
    }

    /// `residues` holds `size` times some integers, modulo this prime. It receives their
    /// mixed-radix digit for this prime, given their `digits` for the earlier primes.
    pub fn to_digit(&self, residues: &mut [u64], digits: Rows, size: usize) {
        let mut scale = self.own_weights[size.ilog2() as usize];
        if digits.count() == 0 {
            self.prime.combine(residues, scale, None);
        }
        for (digit, &weight) in digits.iter().zip(&self.digit_weights) {
            self.prime.combine(residues, scale, Some((weight, digit)));
            scale = self.halves[0];
        }
    }
}

/// The work of a transform for each word, copies included, in products.
const WORK_PER_WORD: usize = 20;

pub struct NttRun<'a> {
    ntt: &'a Ntt,
    space: &'a Workspace,
    entry: usize,
    ahead: &'a mut Ahead,
}

impl NttRun<'_> {
    /// Leaves the first `needed` words of the transform, as residues if it `reduces`. The input is
    /// wide, in the first `filled` words, a multiple of eight.
    pub fn forward(
        &mut self,
        block: &mut [u64],
        filled: usize,
        needed: usize,
        reduces: bool,
    ) -> Fallible<()> {
        let half = block.len() / 2;
        if filled > half + half / 8 || half < LEAST_COPIED_WORDS.max(2 * self.entry) {
            clear(&mut block[filled..]);
            return self.forward_block(block, 0, needed, reduces);
        }
        // The first level has the twiddle 1, so it only copies where the upper half is zero.
        let (low, high) = block.split_at_mut(half);
        let excess = filled.saturating_sub(half);
        clear(&mut low[filled - excess..]);
        high[excess..].copy_from_slice(&low[excess..]);
        if excess > 0 {
            let Ntt { prime, halves: [one, ..], minus_two, .. } = self.ntt;
            prime.combine(&mut low[..excess], *one, Some((*one, &high[..excess])));
            prime.combine(&mut high[..excess], *minus_two, Some((*one, &low[..excess])));
        }
        self.forward_block(low, 0, needed, reduces)?;
        if needed > half {
            self.forward_block(high, 1, needed - half, reduces)?;
        }
        Ok(())
    }

    /// Whether a whole block goes level by level.
    fn is_leaf(&self, len: usize) -> bool {
        len <= CACHED_WORDS || len < 4 * self.entry
    }

    fn forward_block(
        &mut self,
        block: &mut [u64],
        index: usize,
        needed: usize,
        reduces: bool,
    ) -> Fallible<()> {
        let Ntt { prime, forward, .. } = self.ntt;
        let len = block.len();
        if needed >= len && self.is_leaf(len) {
            prime.forward(forward.levels(block, index, self.entry, self.ahead), reduces);
            return self.space.tick(WORK_PER_WORD * len);
        }
        let parts = if needed > len / 4 * 3 && len >= 4 * self.entry.max(16) { 4 } else { 2 };
        let part_len = len / parts;
        prime.forward(forward.levels(block, index, part_len, self.ahead), false);
        for (at, part) in
            block.chunks_exact_mut(part_len).enumerate().take(needed.div_ceil(part_len))
        {
            self.forward_block(part, parts * index + at, needed - at * part_len, reduces)?;
        }
        Ok(())
    }

    /// Recovers a polynomial of at most `known` words, times the size, from the first `known`
    /// words of its transform. Words stay narrow.
    pub fn inverse(&mut self, block: &mut [u64], known: usize) -> Fallible<()> {
        clear(&mut block[known..]);
        self.inverse_block(block, 0, known)
    }

    /// Van der Hoeven's inverse: the block holds `known` values, and coefficients from there on.
    fn inverse_block(&mut self, block: &mut [u64], index: usize, known: usize) -> Fallible<()> {
        let Ntt { prime, forward, inverse, halves, .. } = self.ntt;
        let len = block.len();
        let half = block.len() / 2;
        if known == 0 {
            return Ok(());
        }
        if known == len && self.is_leaf(len) {
            prime.inverse(inverse.levels(block, index, self.entry, self.ahead));
            return self.space.tick(WORK_PER_WORD * len);
        }
        if known == len {
            for (at, part) in block.chunks_exact_mut(len / 4).enumerate() {
                self.inverse_block(part, 4 * index + at, len / 4)?;
            }
            prime.inverse(inverse.levels(block, index, len / 4, self.ahead));
            return self.space.tick(WORK_PER_WORD * len);
        }
        // A packed constant is a multiple of the packed 1.
        let twiddle = forward.0[0][0][index] / halves[0][0];
        let minus_twiddle = prime.constant(prime.zp.neg(twiddle));
        let (low, high) = block.split_at_mut(half);
        if known >= half {
            self.inverse_block(low, 2 * index, half)?;
            let unknown = known - half..half;
            prime.combine(
                &mut high[unknown.clone()],
                minus_twiddle,
                Some((halves[0], &low[unknown])),
            );
            self.inverse_block(high, 2 * index + 1, known - half)?;
            prime.inverse(inverse.levels(block, index, half, self.ahead));
        } else {
            let half_twiddle = prime.constant(prime.zp.mul(twiddle, prime.zp.value() / 2 + 1));
            prime.combine(&mut low[known..], halves[1], Some((half_twiddle, &high[known..])));
            self.inverse_block(low, 2 * index, known)?;
            prime.combine(low, prime.constant(2), Some((minus_twiddle, high)));
        }
        Ok(())
    }
}
