//! A seeded source of words, so that randomized algorithms repeat themselves.

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    /// Uniform below `bound`.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        let mask = u64::MAX >> bound.leading_zeros();
        loop {
            let word = self.word() & mask;
            if word < bound {
                return word;
            }
        }
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}
