//! The middle product by transforms: the coefficients of input * kernel to which every coefficient
//! of the input contributes. If they are few, the input is cut into blocks, so that the transforms
//! are short.

use super::spectra::Transform;
use crate::arena::Fallible;
use crate::cost;
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows, assign};

pub struct Middle {
    transform: Transform,
    input_len: usize,
    block_len: usize,
    outputs: usize,
}

impl Middle {
    /// Returns the best length of a block, and the nanoseconds that it then takes to multiply one
    /// input by `kernels` kernels.
    pub fn cost(ring: &Ring, input_len: usize, outputs: usize, kernels: usize) -> (usize, f64) {
        let cost = |blocks: usize| {
            let len = input_len.div_ceil(blocks);
            let each = Transform::cost(ring, len, len + outputs - 1, len - 1..len - 1 + outputs);
            (
                len,
                each * (blocks + kernels) as f64 * (1.0 + cost::MIDDLE_BLOCK_SHARE * blocks as f64),
            )
        };
        let most = (2 * input_len / outputs).clamp(1, cost::MAX_MIDDLE_BLOCKS);
        (2..=most)
            .map(cost)
            .fold(cost(1), |best, other| if other.1 < best.1 { other } else { best })
    }

    pub fn new(ring: &Ring, input_len: usize, outputs: usize, kernels: usize) -> Fallible<Self> {
        let (len, _) = Self::cost(ring, input_len, outputs, kernels);
        let wanted = len - 1..len - 1 + outputs;
        let transform =
            Transform::for_sums(ring, len, wanted.end, wanted, input_len.div_ceil(len))?;
        Ok(Self { transform, input_len, block_len: len, outputs })
    }

    pub fn input(&self, ring: &Ring, input: &[u64]) -> Fallible<Matrix> {
        self.transform.spectra(ring, input.chunks(self.block_len * ring.width))
    }

    /// Returns the spectra of the windows of `kernel` that the blocks of the input are multiplied
    /// by, starting with that of the last block.
    pub fn kernel(&self, ring: &Ring, kernel: &[u64]) -> Fallible<Matrix> {
        let blocks = self.input_len.div_ceil(self.block_len);
        let step = self.block_len * ring.width;
        let mut padded = ring.zeros(blocks * self.block_len + self.outputs - 1)?;
        assign(&mut padded[blocks * step - self.input_len * ring.width..], kernel);
        let window = |index| &padded[index * step..][..step + (self.outputs - 1) * ring.width];
        self.transform.spectra(ring, (0..blocks).map(window))
    }

    /// `out` receives the coefficients from the input's top degree on.
    pub fn product(&self, ring: &Ring, out: &mut [u64], input: Rows, kernel: Rows) -> Fallible<()> {
        let sum = self.transform.dot(ring, [input, kernel], None)?;
        self.transform.backward(ring, out, &sum, self.block_len - 1, Mode::Set)
    }
}
