//! Primality of a word.

use super::{Modulus, Random};

/// Miller-Rabin with these bases is exact below 3 * 10^23.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

pub fn is_prime(n: u64) -> bool {
    if n < 2 || BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return BASES.contains(&n);
    }
    if n < 41 * 41 {
        return true;
    }
    let modulus = Modulus::new(n);
    let twos = (n - 1).trailing_zeros();
    BASES.iter().all(|&base| {
        let start = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(modulus.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// Returns a uniformly random prime of `bits` >= 3 bits. It takes about bits / 3 trials.
pub fn random_prime(random: &mut Random, bits: u32) -> u64 {
    loop {
        let candidate = random.word() >> (64 - bits) | 1 << (bits - 1) | 1;
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// Returns the primes below 2^50, largest first. `Doubles` serves no larger ones.
pub fn working_primes() -> impl Iterator<Item = u64> {
    // Finding one takes longer than a small gcd does.
    const FIRST_GAPS: [u64; 32] = [
        27, 35, 51, 71, 113, 117, 131, 161, 195, 233, 267, 341, 351, 377, 423, 447, 545, 591, 603,
        611, 651, 653, 665, 675, 681, 707, 723, 741, 765, 813, 821, 873,
    ];
    let known = FIRST_GAPS.map(|gap| (1 << 50) - gap);
    known.into_iter().chain((2..known[31]).rev().filter(|&p| is_prime(p)))
}

/// Primes p below 2^50 for which p - 1 is 2^26 or a higher power of 2 times a small number. Discrete
/// logarithms and roots are quick to find modulo them.
pub fn smooth_primes() -> impl Iterator<Item = u64> {
    const FIRST: u64 = 63 << 44 | 1;
    let others = (1..FIRST >> 26).rev().map(|multiple| multiple << 26 | 1);
    [FIRST].into_iter().chain(others.filter(|&p| is_prime(p)))
}

#[cfg(test)]
mod tests {
    use super::{is_prime, working_primes};

    #[test]
    fn the_working_primes_are_all_those_below_their_limit() {
        assert!(working_primes().take(40).eq((2..1 << 50).rev().filter(|&p| is_prime(p)).take(40)));
    }

    #[test]
    fn agrees_with_trial_division_and_sees_through_pseudoprimes() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n >= 2 && (2..n).all(|d| n % d != 0), "{n}");
        }
        for composite in [3215031751, 341550071728321, 3825123056546413051, u64::MAX] {
            assert!(!is_prime(composite));
        }
        assert!(is_prime(u64::MAX - 58));
    }
}
