//! The expansions of s / g in powers of 1/x, where s inverts the cofactor of g.

use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::lift::problem::Images;
use crate::poly::Relation;
use crate::ring::Ring;
use crate::simd::Mode;

/// Returns the first terms of s / g in powers of 1/x, last term first, given the `degree` and a
/// `reciprocal` of g. There are as many terms as the reciprocal has.
pub fn expansion(ring: &Ring, degree: usize, s: &[u64], reciprocal: &[u64]) -> Fallible<Block> {
    let mut expansion = ring.take(ring.len(reciprocal))?;
    ring.mul_range(&mut expansion, s, reciprocal, degree - 1, Mode::Set)?;
    Ok(expansion)
}

/// Returns the t that makes s * h + t * g a constant, given the degree and the reciprocal of g.
pub fn partner(
    ring: &Ring,
    s: &[u64],
    h: &[u64],
    degree: usize,
    reciprocal: &[u64],
) -> Fallible<Block> {
    ring.negated(&ring.quotient(&ring.mul(s, h)?, degree, reciprocal)?)
}

/// Returns `Ring::scaled_inverse` of h modulo g, given the reciprocal of g.
pub fn inverse(
    ring: &Ring,
    h: &[u64],
    g: &[u64],
    reciprocal: &[u64],
) -> Fallible<Option<Relation>> {
    let quotient = ring.quotient(h, ring.len(g) - 1, reciprocal)?;
    ring.scaled_inverse(g, &ring.remainder(h, g, &quotient)?)
}

/// Returns M / g modulo g, for the `product` M and an `image` g. It is g times the fractional part
/// of M / g^2, which for a small g takes time linear in the degree of M.
fn cofactor_residue(ring: &Ring, product: &[u64], image: &[u64]) -> Fallible<Block> {
    let degree = ring.len(image) - 1;
    let terms = ring.reciprocal(&ring.mul(image, image)?, ring.len(product) - degree)?;
    let mut residue = ring.take(degree)?;
    solve_directly(ring, &mut residue, product, [image, &terms], &mut ring.take(degree)?)?;
    Ok(residue)
}

/// Returns, for each image g of degree d, the first D + d - 1 terms of s / g, where D is the degree
/// of the `product`. Returns None if an image shares a factor with its cofactor.
pub fn expansions(ring: &Ring, product: &[u64], images: Images) -> Fallible<Option<List<Block>>> {
    let mut scales = ring.take(images.count())?;
    let mut unscaled = List::<(usize, Block, Block)>::with_capacity(ring.arena(), images.count())?;
    for (image, scale) in images.iter(ring).zip(scales.chunks_exact_mut(ring.width)) {
        let degree = ring.len(image) - 1;
        let reciprocal = ring.reciprocal(image, ring.len(product) + degree - 2)?;
        let inverse = match ring.len(product) > cost::SMALL_IMAGE_PARTS * degree {
            true => ring.scaled_inverse(image, &cofactor_residue(ring, product, image)?)?,
            false => {
                inverse(ring, &ring.quotient(product, degree, &reciprocal)?, image, &reciprocal)?
            }
        };
        let Some(inverse) = inverse else { return Ok(None) };
        scale.copy_from_slice(&inverse.remainder);
        unscaled.push(ring.arena(), (degree, inverse.cofactor, reciprocal))?;
    }
    ring.invert_all(&mut scales)?;
    let scaled = unscaled
        .iter()
        .zip(scales.chunks_exact(ring.width))
        .map(|(part, scale)| expansion(ring, part.0, &ring.mul(&part.1, scale)?, &part.2));
    List::try_collect(ring.arena(), scaled).map(Some)
}

/// Writes sigma = c * s mod g, given the `image` g and the `expansion` of s / g. `scratch` is at
/// least as long as sigma.
pub fn solve_directly(
    ring: &Ring,
    sigma: &mut [u64],
    c: &[u64],
    [image, expansion]: [&[u64]; 2],
    scratch: &mut [u64],
) -> Fallible<()> {
    let fraction = &mut scratch[..sigma.len()];
    ring.mul_range(fraction, c, expansion, ring.len(c) - 1, Mode::Set)?;
    ring.mul_range(sigma, fraction, image, ring.len(sigma), Mode::Set)
}
