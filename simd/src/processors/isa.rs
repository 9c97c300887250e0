//! The families of kernels, and which of them the processor has.

use std::cmp::Ordering;

/// A family of kernels. They are ordered from slowest to fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Isa {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512 with IFMA.
    Avx512,
    /// AVX-512 without IFMA.
    Avx512F,
    /// NEON, on 64-bit ARM.
    Neon,
}

impl Isa {
    const SLOWEST_FIRST: [Self; 5] =
        [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512F, Self::Avx512];

    fn rank(self) -> usize {
        Self::SLOWEST_FIRST.iter().take_while(|&&slower| slower != self).count()
    }

    #[cfg(target_arch = "x86_64")]
    fn best() -> Self {
        use std::is_x86_feature_detected as has;
        if !(has!("avx2") && has!("fma") && has!("bmi2")) {
            return Self::Portable;
        }
        match has!("avx512dq") && has!("avx512vl") {
            _ if cfg!(emulate_avx512) => Self::Avx512,
            _ if cfg!(without_avx512) => Self::Avx2,
            true if has!("avx512ifma") => Self::Avx512,
            true => Self::Avx512F,
            false => Self::Avx2,
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn best() -> Self {
        if cfg!(target_arch = "aarch64") { Self::Neon } else { Self::Portable }
    }

    /// Returns the fastest family that the processor has and that is no faster than this one.
    #[doc(hidden)]
    pub fn supported(self) -> Self {
        match self.min(Self::best()) {
            Self::Neon if !cfg!(target_arch = "aarch64") => Self::Portable,
            family => family,
        }
    }
}

impl Ord for Isa {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Isa {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
