//! The multi-term Diophantine solver.
//!
//! Let M be the product of the monic images g_i, of degree D. The solution of
//! sum sigma_i * M / g_i = c is sigma_i = c * s_i mod g_i, where s_i inverts M / g_i modulo g_i.
//! So sigma_i / g_i is the fractional part of c * s_i / g_i. With the expansion of s_i / g_i in
//! powers of 1/x at hand, that takes two short products, and memory linear in D for each image.

use super::images::Images;
use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::ring::{LiveLanes, Matrix, Ring};
use crate::simd::{Mode, Rows, RowsMut};
use crate::transform::{Middle, Transform};

/// The most images that share a bundle.
const MAX_SIDE_BY_SIDE: usize = 32;

enum Part {
    /// An image and its expansion.
    Direct { image: Block, expansion: Block },
    /// Their spectra; `short` is the transform of the image.
    Spectral { degree: usize, short: Transform, image: Block, expansion: Matrix },
    /// Several images of one degree and their expansions, each in a column of `width` words.
    SideBySide { count: usize, degree: usize, width: usize, images: Block, expansions: Block },
}

pub struct Solver {
    parts: List<Part>,
    /// For the products with the expansions, if transforms pay.
    long: Option<Middle>,
    /// A copy of the right side, then room for a fractional part and for a solution.
    scratch: Block,
}

/// For an image g of degree d, the first D + d - 1 terms of s / g, last term first.
fn expansion(ring: &Ring, degree: usize, s: &[u64], reciprocal: &[u64]) -> Fallible<Block> {
    let mut expansion = ring.take(ring.len(reciprocal))?;
    ring.mul_range(&mut expansion, s, reciprocal, degree - 1, Mode::Set)?;
    Ok(expansion)
}

/// The t that makes s * h + t * g a constant, given the degree and the reciprocal of g.
fn partner(
    ring: &Ring,
    s: &[u64],
    h: &[u64],
    degree: usize,
    reciprocal: &[u64],
) -> Fallible<Block> {
    ring.negated(&ring.quotient(&ring.mul(s, h)?, degree, reciprocal)?)
}

/// The expansion for each image. None if one shares a factor with its cofactor.
fn expansions(ring: &Ring, product: &[u64], images: Images) -> Fallible<Option<List<Block>>> {
    let is_pair = images.count() == 2 && images.total_degree() == ring.len(product) - 1;
    let mut scales = ring.take(images.count())?;
    let mut unscaled = List::<(usize, Block, Block)>::with_capacity(ring.arena(), images.count())?;
    for (image, scale) in images.iter(ring).zip(scales.chunks_exact_mut(ring.width)) {
        let degree = ring.len(image) - 1;
        let reciprocal = ring.reciprocal(image, ring.len(product) + degree - 2)?;
        if is_pair && let [(other_degree, other, other_reciprocal)] = &unscaled[..] {
            let inverse = partner(ring, other, image, *other_degree, other_reciprocal)?;
            unscaled.push(ring.arena(), (degree, inverse, reciprocal))?;
            scales.copy_within(..ring.width, ring.width);
            break;
        }
        let cofactor = ring.quotient(product, degree, &reciprocal)?;
        let residue =
            ring.remainder(&cofactor, image, &ring.quotient(&cofactor, degree, &reciprocal)?)?;
        let Some(inverse) = ring.scaled_inverse(image, &residue)? else { return Ok(None) };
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

/// Sets up images of one degree with a lane for each. None if they do not all take one path.
fn side_by_side(ring: &Ring, product: &[u64], images: Images) -> Fallible<Option<Part>> {
    let count = images.count();
    let degree = images.degrees[0];
    let width = count.next_multiple_of(ring.zp.lanes());
    let live = LiveLanes::first(count);
    let bundle = ring.bundle(width, &live);
    let mut columns = bundle.zeros(degree + 1)?;
    let mut products = bundle.take(product.len())?;
    ring.transpose(
        bundle.column_mut(&mut columns).columns(0..count),
        Rows::new(images.words, count, degree + 1),
    );
    products.chunks_exact_mut(width).zip(product).for_each(|(lanes, &word)| lanes.fill(word));
    let found = expansions(&bundle, &products, Images { words: &columns, degrees: &[degree] })?;
    let expansions = found
        .and_then(|mut list| list.pop())
        .filter(|_| live.mask().count_ones() as usize == count);
    Ok(expansions.map(|expansions| Part::SideBySide {
        count,
        degree,
        width,
        images: columns,
        expansions,
    }))
}

/// Whether `count` images of this degree fill the lanes better side by side than one by one,
/// allowing each separate call the time of `overhead` coefficients.
fn fills_lanes(ring: &Ring, count: usize, degree: usize, overhead: usize) -> bool {
    let lanes = ring.zp.lanes();
    ring.is_base()
        && count > 1
        && count.next_multiple_of(lanes) * degree
            <= count * (degree.next_multiple_of(lanes) + overhead)
}

impl Solver {
    /// Without parts, for `count` images of this total degree and at most the `largest`.
    fn empty(ring: &Ring, count: usize, total: usize, largest: usize) -> Fallible<Self> {
        let direct = (total * total) as f64 * ring.product_cost();
        let pays = !ring.is_bundle()
            && largest * ring.width >= cost::TRANSFORMS_FROM
            && cost::MIDDLES_PER_SOLUTION * Middle::cost(ring, total, largest, count).1 < direct;
        let long = pays.then(|| Middle::new(ring, total, largest, count)).transpose()?;
        let scratch = ring.take(3 * total + 16 * largest.min(cost::MAX_SIDE_BY_SIDE_DEGREE))?;
        Ok(Self { parts: List::new(ring.arena())?, long, scratch })
    }

    /// For two monic images and the inverse of the second modulo the first. It takes no Euclid, so
    /// the modulus need not be prime.
    pub fn for_pair(ring: &Ring, [g, h]: [&[u64]; 2], inverse: &[u64]) -> Fallible<Self> {
        let [g_degree, h_degree] = [g, h].map(|image| ring.len(image) - 1);
        let total = g_degree + h_degree;
        let mut solver = Self::empty(ring, 2, total, g_degree.max(h_degree))?;
        let reciprocal = ring.reciprocal(g, total + g_degree - 1)?;
        solver.push(ring, g, expansion(ring, g_degree, inverse, &reciprocal)?)?;
        let other = partner(ring, inverse, h, g_degree, &reciprocal)?;
        solver.push(
            ring,
            h,
            expansion(ring, h_degree, &other, &ring.reciprocal(h, total + h_degree - 1)?)?,
        )?;
        Ok(solver)
    }

    /// For two or more monic images that are not constant. None if they are not pairwise coprime.
    pub fn new(ring: &Ring, images: Images, product: &[u64]) -> Fallible<Option<Self>> {
        let largest = images.degrees.iter().copied().max().unwrap_or(0);
        let mut solver = Self::empty(ring, images.count(), ring.len(product) - 1, largest)?;
        let mut rest = images;
        while let Some(&degree) = rest.degrees.first() {
            let run = rest
                .degrees
                .iter()
                .take(MAX_SIDE_BY_SIDE)
                .take_while(|&&other| other == degree)
                .count();
            let bundled = degree <= cost::MAX_SIDE_BY_SIDE_DEGREE
                && solver.long.is_none()
                && fills_lanes(ring, run, degree, cost::SETUP_CALL_COEFFICIENTS);
            let (group, tail) = rest.split_at(ring, if bundled { run } else { rest.count() });
            rest = tail;
            if bundled && let Some(part) = side_by_side(ring, product, group)? {
                solver.push_bundle(ring, group, part)?;
                continue;
            }
            let Some(mut found) = expansions(ring, product, group)? else { return Ok(None) };
            for (image, expansion) in group.iter(ring).zip(found.drain()) {
                solver.push(ring, image, expansion)?;
            }
        }
        Ok(Some(solver))
    }

    fn push(&mut self, ring: &Ring, image: &[u64], expansion: Block) -> Fallible<()> {
        let degree = ring.len(image) - 1;
        let part = match &self.long {
            Some(long) if degree * ring.width >= cost::SPECTRAL_IMAGE_FROM => {
                let short = Transform::for_range(ring, degree, degree, degree - 1..2 * degree - 1)?;
                let image = short.spectrum(ring, &image[ring.width..])?;
                let expansion = long.kernel(ring, &expansion)?;
                Part::Spectral { degree, short, image, expansion }
            }
            _ => Part::Direct { image: ring.arena().copy(image)?, expansion },
        };
        self.parts.push(ring.arena(), part)
    }

    /// Set-up gains from a bundle at higher degrees than solving does.
    fn push_bundle(&mut self, ring: &Ring, group: Images, part: Part) -> Fallible<()> {
        match &part {
            Part::SideBySide { count, degree, width, expansions, .. }
                if !fills_lanes(ring, *count, *degree, cost::SOLVE_CALL_COEFFICIENTS) =>
            {
                let columns = Rows::new(expansions, expansions.len() / width, *width);
                let mut images = group.iter(ring).enumerate();
                images.try_for_each(|(lane, image)| {
                    self.push(ring, image, ring.gather(ring.column_of(columns, lane))?)
                })
            }
            _ => self.parts.push(ring.arena(), part),
        }
    }

    /// Replaces c, of D coefficients, by the sigma_i, one after another.
    pub fn solve(&mut self, ring: &Ring, mut row: &mut [u64]) -> Fallible<()> {
        let (c, scratch) = self.scratch.split_at_mut(row.len());
        c.copy_from_slice(row);
        let first = ring.len(c) - 1;
        let spectrum =
            self.long.as_ref().map(|long| long.input(ring, c).map(|c| (long, c))).transpose()?;
        for part in self.parts.iter() {
            let mut next = |len| row.split_off_mut(..len).unwrap_or_default();
            match (part, &spectrum) {
                (Part::Direct { image, expansion }, _) => {
                    let sigma = next(image.len() - ring.width);
                    let fraction = &mut scratch[..sigma.len()];
                    ring.mul_range(fraction, c, expansion, first, Mode::Set)?;
                    ring.mul_range(sigma, fraction, image, ring.len(sigma), Mode::Set)?;
                }
                (Part::Spectral { degree, short, image, expansion }, Some((long, c))) => {
                    let fraction = &mut scratch[..degree * ring.width];
                    long.product(ring, fraction, c.view(), expansion.view())?;
                    short.product(
                        ring,
                        next(fraction.len()),
                        &short.spectrum(ring, fraction)?,
                        image,
                        degree - 1,
                        Mode::Set,
                    )?;
                }
                (Part::Spectral { .. }, None) => {
                    unreachable!("a spectral part needs the long transform")
                }
                (&Part::SideBySide { count, degree, width, ref images, ref expansions }, _) => {
                    let columns = |words| Rows::new(words, <[u64]>::len(words) / width, width);
                    let (fractions, sigmas) =
                        scratch[..2 * degree * width].split_at_mut(degree * width);
                    let out = RowsMut::new(fractions, degree, width);
                    ring.zp.column_product(
                        out,
                        ring.column(c),
                        columns(expansions),
                        first,
                        Mode::Set,
                    );
                    let out = RowsMut::new(sigmas, degree, width);
                    ring.zp.column_product(
                        out,
                        columns(fractions),
                        columns(images),
                        degree,
                        Mode::Set,
                    );
                    ring.transpose(
                        RowsMut::new(next(count * degree), count, degree),
                        columns(sigmas).columns(0..count),
                    );
                }
            }
        }
        Ok(())
    }
}
