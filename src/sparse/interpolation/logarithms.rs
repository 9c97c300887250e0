//! Discrete logarithms in a finite field of q elements, for exponents in a bounded range.
//!
//! The small prime factors of q - 1 give the low digits of an exponent, one after another (Pohlig and
//! Hellman). What is left is looked up in a table of powers.

use crate::arena::{Block, Fallible, List};
use crate::factor::size;
use crate::field::Random;
use crate::ring::Ring;
use crate::terms::copy_short;

/// The largest prime factor that gives a digit. Those of 2^61 - 2 go up to 1321.
const MAX_DIGIT_PRIME: u64 = 1400;
/// The most entries that a table has, unless one degree needs more.
const MAX_TABLE: u64 = 4096;

pub struct DiscreteLogs {
    pub base: Block,
    /// Any exponent below this can be found.
    pub range: u64,
    /// q - 1 and its small prime factors, each as often as it divides. Without any if q is huge.
    order: u64,
    primes: List<u64>,
}

impl DiscreteLogs {
    /// With a random base, and a range of at `least` this, which is below q.
    pub fn new(ring: &Ring, least: u64, random: &mut Random) -> Fallible<Self> {
        let order = size(ring, 1) - 1;
        let mut primes = List::new(ring.arena())?;
        let mut rest = order;
        let is_exact = order < u64::MAX - 1;
        for divisor in
            [2].into_iter().chain((3..MAX_DIGIT_PRIME).step_by(2)).take_while(|_| is_exact)
        {
            while rest.is_multiple_of(divisor) {
                primes.push(ring.arena(), divisor)?;
                rest /= divisor;
            }
            if rest == 1 {
                break;
            }
        }
        let smooth = order / rest;
        let range = smooth * rest.min(MAX_TABLE.max(least.div_ceil(smooth)));
        // A share of at least 1 / 8 of the units is an l-th power for none of the primes l.
        loop {
            let base = ring.random_units(random, 1)?;
            let mut is_primitive = true;
            for equal in primes.chunk_by(u64::eq) {
                is_primitive = is_primitive && !ring.is_one(&ring.power(&base, order / equal[0])?);
            }
            if is_primitive {
                return Ok(Self { base, range, order, primes });
            }
        }
    }

    /// The logarithms of the `values`, which it destroys. None unless all are below `bound`, which is
    /// within the range.
    pub fn of(&self, ring: &Ring, values: &mut [u64], bound: u64) -> Fallible<Option<Block>> {
        let count = ring.len(values);
        let table_len = (8 * count as u64).clamp(32, MAX_TABLE);
        let mut logs = ring.arena().zeros(count)?;
        // Each value is `base` to the rest of its logarithm, whose digits below `place` are known.
        let (mut base, mut place) = (ring.arena().copy(&self.base)?, 1);
        let mut primes = self.primes.iter().copied().peekable();
        while bound.div_ceil(place) > table_len
            && let Some(mut radix) = primes.next()
        {
            while let Some(prime) = primes.next_if(|prime| radix * prime <= table_len) {
                radix *= prime;
            }
            let mut projected = ring.ones(count)?;
            ring.mul_each_by_power(&mut projected, values, (self.order / place / radix) as usize)?;
            let unity = ring.power(&self.base, self.order / radix)?;
            let Some(digits) = look_up(ring, &projected, &unity, radix)? else { return Ok(None) };
            let inverses = ring.powers(&ring.inverse(&base)?, radix as usize)?;
            for ((log, out), &digit) in
                logs.iter_mut().zip(projected.chunks_exact_mut(ring.width)).zip(digits.iter())
            {
                *log += digit * place;
                copy_short(out, ring.at(&inverses, digit as usize));
            }
            ring.mul_each(values, &projected)?;
            (base, place) = (ring.power(&base, radix)?, place * radix);
        }
        let Some(digits) = look_up(ring, values, &base, bound.div_ceil(place))? else {
            return Ok(None);
        };
        logs.iter_mut().zip(digits.iter()).for_each(|(log, digit)| *log += digit * place);
        Ok(logs.iter().all(|&log| log < bound).then_some(logs))
    }
}

/// For each value, the power of `base` that it is. None unless all are among the first `count`.
fn look_up(ring: &Ring, values: &[u64], base: &[u64], count: u64) -> Fallible<Option<Block>> {
    let mut table =
        List::collect(ring.arena(), ring.keys(&ring.powers(base, count as usize)?).zip(0..count))?;
    ring.space.sort_by(&mut table, &|a, b| a.0.cmp(&b.0))?;
    let mut exponents = ring.arena().take(ring.len(values))?;
    for (exponent, key) in exponents.iter_mut().zip(ring.keys(values)) {
        let Ok(found) = table.binary_search_by_key(&key, |entry| entry.0) else { return Ok(None) };
        *exponent = table[found].1;
        ring.space.tick(200)?;
    }
    Ok(Some(exponents))
}
