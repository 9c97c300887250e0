//! The multi-term Diophantine solver.
//!
//! Let M be the product of the monic images g_i, of degree D. The solution of
//! sum sigma_i * M / g_i = c is sigma_i = c * s_i mod g_i, where s_i inverts M / g_i modulo g_i.
//! So sigma_i / g_i is the fractional part of c * s_i / g_i. With the expansion of s_i / g_i in
//! powers of 1/x at hand, that takes two short products, and memory linear in D for each image.
//! A pair of images needs only one expansion. `values` takes c by its values at the samples.

mod expansions;
mod moments;
mod pair;
mod slots;
mod spectral;
mod values;

use crate::arena::{Block, Fallible, List};
use crate::cost;
use crate::lift::problem::Images;
use crate::ring::{Matrix, Ring};
use crate::simd::Mode;
use crate::transform::{Middle, Transform};
use expansions::{expansion, expansions, inverse, partner, solve_directly};
pub use spectral::{Role, Spectral};
pub use values::ValueSolver;

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
enum Part {
    /// An image and its expansion.
    Direct { image: Block, expansion: Block },
    /// Their spectra; `short` is the transform of the image.
    Spectral { degree: usize, short: Transform, image: Block, expansion: Matrix },
}

#[allow(clippy::large_enum_variant, reason = "a Box would abort without memory")]
enum Way {
    /// Each image has an expansion.
    Parts,
    Tabulated(pair::Tabulated),
    Direct(pair::Direct),
    Spectral(Spectral),
}

pub struct Solver {
    way: Way,
    /// Of a pair: the words in the first solution, and whether it is the one for h.
    split: usize,
    is_swapped: bool,
    parts: List<Part>,
    /// For the products with the expansions, if transforms pay.
    long: Option<Middle>,
    /// A copy of the right side, then as much room for a fractional part.
    scratch: Block,
}

/// The middle product for `count` images of this total degree and at most the `largest`, if it beats
/// so many nanoseconds.
fn middle(
    ring: &Ring,
    count: usize,
    total: usize,
    largest: usize,
    direct: impl Fn() -> f64,
) -> Fallible<Option<Middle>> {
    let pays = !ring.is_bundle()
        && largest * ring.width >= cost::TRANSFORMS_FROM
        && cost::MIDDLES_PER_SOLUTION * Middle::cost(ring, total, largest, count).1 < direct();
    pays.then(|| Middle::new(ring, total, largest, count)).transpose()
}

impl Solver {
    /// Without parts, for images of this total degree.
    fn empty(ring: &Ring, total: usize, long: Option<Middle>) -> Fallible<Self> {
        let scratch = ring.take(2 * total)?;
        let parts = List::new(ring.arena())?;
        Ok(Self { way: Way::Parts, split: 0, is_swapped: false, parts, long, scratch })
    }

    /// For two monic images and the inverse of the second modulo the first. It takes no Euclid, so
    /// the modulus need not be prime. There will be about so many `steps`.
    pub fn for_pair(ring: &Ring, [g, h]: [&[u64]; 2], s: &[u64], steps: usize) -> Fallible<Self> {
        let degrees = [g, h].map(|image| ring.len(image) - 1);
        let total = degrees[0] + degrees[1];
        let largest = degrees[0].max(degrees[1]);
        let direct = || pair::Direct::cost(ring, degrees);
        let long =
            if ring.is_extension() { middle(ring, 2, total, largest, direct)? } else { None };
        let mut solver = Self::empty(ring, total, long)?;
        solver.split = degrees[0] * ring.width;
        if solver.long.is_some() {
            let reciprocal = ring.reciprocal(g, total + degrees[0] - 1)?;
            solver.push(ring, g, expansion(ring, degrees[0], s, &reciprocal)?)?;
            let t = partner(ring, s, h, degrees[0], &reciprocal)?;
            let reciprocal = ring.reciprocal(h, total + degrees[1] - 1)?;
            solver.push(ring, h, expansion(ring, degrees[1], &t, &reciprocal)?)?;
        } else if pair::Tabulated::pays(ring, total, steps) {
            solver.way = Way::Tabulated(pair::Tabulated::new(ring, [g, h], s)?);
        } else if ring.is_base()
            && largest >= cost::TRANSFORMS_FROM
            && Spectral::cost(ring, degrees) < direct()
        {
            solver.way = Way::Spectral(Spectral::new(ring, [g, h], s)?);
        } else {
            solver.way = Way::Direct(pair::Direct::new(ring, [g, h], s)?);
        }
        Ok(solver)
    }

    /// For two monic images. None if they are not coprime. Euclid's algorithm runs on the smaller.
    pub fn new_pair(
        ring: &Ring,
        [left, right]: [&[u64]; 2],
        steps: usize,
    ) -> Fallible<Option<Self>> {
        let is_swapped = left.len() > right.len();
        let [g, h] = if is_swapped { [right, left] } else { [left, right] };
        let reciprocal = ring.reciprocal(g, ring.len(h) - ring.len(g) + 1)?;
        let Some(found) = inverse(ring, h, g, &reciprocal)? else { return Ok(None) };
        let s = ring.mul(&found.cofactor, &ring.inverse(&found.remainder)?)?;
        let mut solver = Self::for_pair(ring, [g, h], &s, steps)?;
        if is_swapped {
            solver.parts.reverse();
        }
        Ok(Some(Self { split: left.len() - ring.width, is_swapped, ..solver }))
    }

    /// For two or more monic images that are not constant. None if they are not pairwise coprime.
    pub fn new(
        ring: &Ring,
        images: Images,
        product: &[u64],
        steps: usize,
    ) -> Fallible<Option<Self>> {
        if let [first, _] = *images.degrees {
            return Self::new_pair(
                ring,
                images.words.split_at((first + 1) * ring.width).into(),
                steps,
            );
        }
        let total = ring.len(product) - 1;
        let largest = images.largest_degree();
        let direct = || (total * total) as f64 * ring.product_cost();
        let long = middle(ring, images.count(), total, largest, direct)?;
        let mut solver = Self::empty(ring, total, long)?;
        let Some(mut found) = expansions(ring, product, images)? else { return Ok(None) };
        for (image, expansion) in images.iter(ring).zip(found.drain()) {
            solver.push(ring, image, expansion)?;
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

    /// Whether it solves for a pair by transforms.
    pub fn is_spectral(&self) -> bool {
        matches!(self.way, Way::Spectral(_))
    }

    /// Replaces c, of D coefficients, by the sigma_i, one after another.
    pub fn solve(&mut self, ring: &Ring, mut row: &mut [u64]) -> Fallible<()> {
        let (c, scratch) = self.scratch.split_at_mut(row.len());
        c.copy_from_slice(row);
        let (left, right) = row.split_at_mut(self.split);
        let solutions = if self.is_swapped { [right, left] } else { [left, right] };
        match &self.way {
            Way::Tabulated(pair) => {
                pair.solve(ring, solutions, c, scratch);
                return Ok(());
            }
            Way::Direct(pair) => return pair.solve(ring, solutions, c, scratch),
            Way::Spectral(pair) => return pair.solve(ring, solutions, c, &Role::Alone),
            Way::Parts => {}
        }
        let spectrum =
            self.long.as_ref().map(|long| long.input(ring, c).map(|c| (long, c))).transpose()?;
        for part in self.parts.iter() {
            let mut next = |len| row.split_off_mut(..len).unwrap_or_default();
            match (part, &spectrum) {
                (Part::Direct { image, expansion }, _) => {
                    let sigma = next(image.len() - ring.width);
                    solve_directly(ring, sigma, c, [image, expansion], scratch)?;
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
            }
        }
        Ok(())
    }
}
