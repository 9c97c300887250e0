//! What the kernels of each family take, on a recent core.

use crate::cost;
use crate::simd::{Arithmetic, Isa};

/// Returns the throughput of `lanes` lanes relative to four. Eight lanes have fewer execution ports
/// than four on every processor that has both. The figure for NEON's two is from instruction
/// counts.
fn speed_up(lanes: usize) -> f64 {
    match lanes {
        8 => 1.5,
        2 => 0.6,
        _ => 1.0,
    }
}

/// Nanoseconds for one product in a long sum, with this many `lanes`.
pub fn product_ns(arithmetic: Arithmetic, lanes: usize) -> f64 {
    let speed_up = speed_up(lanes);
    match arithmetic {
        Arithmetic::IfmaNarrow => 0.06,
        Arithmetic::IfmaMedium => 0.085,
        Arithmetic::IfmaWide => 0.15,
        Arithmetic::Tiny => 0.075 / speed_up,
        Arithmetic::Halves => 0.11 / speed_up,
        Arithmetic::Doubles => 0.2 / speed_up,
        Arithmetic::Limbs => 0.43 / speed_up,
        Arithmetic::PortableNarrow => 0.5,
        Arithmetic::Scalar => 0.55,
        Arithmetic::WideScalar => 1.1,
    }
}

/// Nanoseconds for one butterfly modulo one auxiliary prime.
pub fn butterfly_ns(isa: Isa) -> f64 {
    match isa {
        Isa::Avx512 => 0.125,
        Isa::Avx512F => 0.1,
        Isa::Avx2 => 0.22,
        Isa::Neon => 0.35,
        _ => 1.6,
    }
}

/// Returns a low estimate of the nanoseconds for a transform of `len` values, to rule transforms
/// out cheaply. With IFMA it assumes the 30-bit primes, whose butterflies are faster.
pub fn least_transform_ns(isa: Isa, len: usize) -> f64 {
    cost::TRANSFORM_CALL_NS
        + butterfly_ns(isa.min(Isa::Avx512F)) * (2.0 + cost::BUTTERFLIES_PER_VALUE) * len as f64
}

/// Nanoseconds for one of the many differences in a shift.
pub fn difference_ns(arithmetic: Arithmetic, lanes: usize) -> f64 {
    match arithmetic {
        Arithmetic::Tiny | Arithmetic::Halves | Arithmetic::IfmaNarrow => 0.032 / speed_up(lanes),
        Arithmetic::PortableNarrow | Arithmetic::Scalar | Arithmetic::WideScalar => 0.3,
        Arithmetic::IfmaMedium => 0.047,
        Arithmetic::IfmaWide => 0.078,
        _ => 0.08 / speed_up(lanes),
    }
}

/// Up to this many words in a bundle's copy of A, its work stays in the cache.
pub fn bundle_words(isa: Isa) -> usize {
    if isa == Isa::Avx512 { 40_000 } else { 20_000 }
}

/// Returns the length of a column past which Karatsuba's method beats the schoolbook method, if one
/// product of residues takes `product_ns`.
pub fn karatsuba_from(product_ns: f64) -> usize {
    match product_ns {
        ..0.08 => 2 * cost::KARATSUBA_FROM,
        ..0.2 => cost::KARATSUBA_FROM,
        _ => cost::KARATSUBA_FROM / 2,
    }
}
