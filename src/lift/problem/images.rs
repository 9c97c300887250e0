//! A list of polynomials in x.

use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::ring::Ring;
use crate::simd::Mode;
use std::ops::Range;

/// Polynomials one after another, each with its exact degree.
#[derive(Clone, Copy)]
pub struct Images<'a> {
    pub words: &'a [u64],
    pub degrees: &'a [usize],
}

/// Two or more consecutive images.
#[derive(Clone, Copy)]
pub struct ImageGroup<'a> {
    /// Where they start in a row that leaves out the top coefficients.
    pub start: usize,
    pub images: Images<'a>,
    /// The indices of the groups that are its halves.
    pub halves: [Option<usize>; 2],
}

/// Consecutive ranges of these lengths.
fn spans(lengths: impl Iterator<Item = usize>) -> impl Iterator<Item = Range<usize>> {
    lengths.scan(0, |end, len| Some(std::mem::replace(end, *end + len)..*end))
}

impl<'a> Images<'a> {
    pub fn count(&self) -> usize {
        self.degrees.len()
    }

    pub fn total_degree(&self) -> usize {
        self.degrees.iter().sum()
    }

    pub fn largest_degree(&self) -> usize {
        self.degrees.iter().copied().max().unwrap_or(0)
    }

    /// Where each image lies in `words`.
    pub fn spans(&self, ring: &Ring) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let width = ring.width;
        spans(self.degrees.iter().map(move |degree| (degree + 1) * width))
    }

    /// Where each image lies in a row that leaves out the top coefficients.
    pub fn tail_spans(&self, ring: &Ring) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let width = ring.width;
        spans(self.degrees.iter().map(move |degree| degree * width))
    }

    pub fn iter(&self, ring: &Ring) -> impl Iterator<Item = &'a [u64]> + use<'a> {
        let words = self.words;
        self.spans(ring).map(move |span| &words[span])
    }

    pub fn split_at(&self, ring: &Ring, count: usize) -> (Self, Self) {
        let (left, right) = self.degrees.split_at(count);
        let (low, high) = self.words.split_at((left.iter().sum::<usize>() + count) * ring.width);
        (Self { words: low, degrees: left }, Self { words: high, degrees: right })
    }

    /// Splits two or more images into parts of about the same degree. A constant counts as linear,
    /// so halving again and again ends after logarithmically many steps.
    pub fn halves(&self, ring: &Ring) -> (Self, Self) {
        let weights = || self.degrees.iter().map(|&degree| degree.max(1));
        let total: usize = weights().sum();
        let in_first_half = spans(weights()).take_while(|span| span.start + span.end <= total);
        self.split_at(ring, in_first_half.count().clamp(1, self.count() - 1))
    }

    /// The degree in y that the largest factor has at least, if those of all sum to `degree`.
    pub fn fair_share(&self, degree: usize) -> usize {
        degree.div_ceil(self.degrees.iter().filter(|&&degree| degree > 0).count().max(1))
    }

    /// The leading coefficient of each image.
    pub fn tops(&self, ring: &Ring) -> Fallible<Block> {
        let mut tops = ring.take(self.count())?;
        for (top, image) in tops.chunks_exact_mut(ring.width).zip(self.iter(ring)) {
            top.copy_from_slice(ring.top(image));
        }
        Ok(tops)
    }

    pub fn product(&self, ring: &Ring) -> Fallible<Block> {
        ring.mul_all(self.words, self.degrees)
    }

    /// Whether all are monic, and none is constant.
    pub fn are_monic(&self, ring: &Ring) -> bool {
        self.iter(ring).all(|image| image.len() > ring.width && ring.is_one(ring.top(image)))
    }

    /// The images that are not constant, made monic.
    pub fn monic(&self, ring: &Ring) -> Fallible<(Block, List<usize>)> {
        let degrees =
            List::collect(ring.arena(), self.degrees.iter().copied().filter(|&degree| degree > 0))?;
        let proper = || self.iter(ring).filter(|image| ring.len(image) > 1);
        let mut scales = ring.take(degrees.len())?;
        let mut words = ring.take(self.total_degree() + degrees.len())?;
        scales
            .chunks_exact_mut(ring.width)
            .zip(proper())
            .for_each(|(scale, image)| scale.copy_from_slice(ring.top(image)));
        ring.invert_all(&mut scales)?;
        let mut rest = &mut words[..];
        for (image, scale) in proper().zip(scales.chunks_exact(ring.width)) {
            ring.mul_range(
                rest.split_off_mut(..image.len()).unwrap_or_default(),
                image,
                scale,
                0,
                Mode::Set,
            )?;
        }
        Ok((words, degrees))
    }

    /// The polynomials one after another, and their degrees.
    pub fn join(ring: &Ring, polys: &[Block]) -> Fallible<(Block, List<usize>)> {
        let mut words = ring.arena().take(polys.iter().map(|poly| poly.len()).sum())?;
        words
            .iter_mut()
            .zip(polys.iter().flat_map(|poly| poly.iter()))
            .for_each(|(to, from)| *to = *from);
        Ok((words, List::collect(ring.arena(), polys.iter().map(|poly| ring.len(poly) - 1))?))
    }

    pub fn check_degrees(&self, ring: &Ring) -> Result<(), Error> {
        match self.iter(ring).position(|image| !ring.require_unit(ring.top(image))) {
            Some(image) => Err(Error::InexactDegree { image, degree: self.degrees[image] }),
            None => Ok(()),
        }
    }

    /// All the images, their halves, the halves of those and so on, as far as they have two or more
    /// images. Only groups that `splits` accepts are halved. Each comes after the one it is half of.
    pub fn groups(
        &self,
        ring: &Ring,
        splits: impl Fn(Images) -> bool,
    ) -> Fallible<List<ImageGroup<'a>>> {
        let whole = ImageGroup { start: 0, images: *self, halves: [None; 2] };
        let mut groups = List::collect(ring.arena(), (self.count() > 1).then_some(whole))?;
        let mut index = 0;
        while let Some(&ImageGroup { start, images, .. }) = groups.get(index) {
            if splits(images) {
                let (left, right) = images.halves(ring);
                let starts = [start, start + left.total_degree() * ring.width];
                for (side, images) in [left, right].into_iter().enumerate() {
                    if images.count() > 1 {
                        groups[index].halves[side] = Some(groups.len());
                        let half = ImageGroup { start: starts[side], images, halves: [None; 2] };
                        groups.push(ring.arena(), half)?;
                    }
                }
            }
            index += 1;
        }
        Ok(groups)
    }

    /// The products of the two `halves`.
    pub fn half_products(&self, ring: &Ring) -> Fallible<[Block; 2]> {
        let (left, right) = self.halves(ring);
        Ok([left.product(ring)?, right.product(ring)?])
    }

    /// Two images that share a factor, if there are any.
    #[cold]
    pub fn common_factor(&self, ring: &Ring) -> Fallible<Option<(usize, usize)>> {
        if self.count() < 2 || self.total_degree() < 2 {
            return Ok(None);
        }
        let (left, right) = self.halves(ring);
        if let Some(i) = left.first_sharing(ring, &right.product(ring)?)? {
            let j = right.first_sharing(ring, left.iter(ring).nth(i).unwrap_or_default())?;
            return Ok(j.map(|j| (i, left.count() + j)));
        }
        Ok(match left.common_factor(ring)? {
            None => right.common_factor(ring)?.map(|(i, j)| (left.count() + i, left.count() + j)),
            found => found,
        })
    }

    /// The first image that shares a factor with `other`.
    fn first_sharing(&self, ring: &Ring, other: &[u64]) -> Fallible<Option<usize>> {
        let common = ring.gcd(&self.product(ring)?, other)?;
        if ring.len(&common) == 1 {
            return Ok(None);
        }
        if self.count() == 1 {
            return Ok(Some(0));
        }
        let (left, right) = self.halves(ring);
        Ok(match left.first_sharing(ring, &common)? {
            None => right.first_sharing(ring, &common)?.map(|index| left.count() + index),
            found => found,
        })
    }
}
