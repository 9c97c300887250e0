//! What the unit tests of both crates share.

use crate::Isa;

#[cfg(target_arch = "x86_64")]
const ISAS: [Isa; 4] = [Isa::Portable, Isa::Avx2, Isa::Avx512F, Isa::Avx512];
#[cfg(not(target_arch = "x86_64"))]
const ISAS: [Isa; 2] = [Isa::Portable, Isa::Neon];

/// The families that run here. The others would only repeat one of them.
pub fn isas() -> impl Iterator<Item = Isa> {
    ISAS.into_iter().filter(|&isa| isa.supported() == isa)
}

pub use crate::field::Random;

impl Random {
    pub fn residues(&mut self, p: u64, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.word() % p).collect()
    }
}
