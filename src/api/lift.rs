//! Lifting to polynomial factors.

use super::buffers::{Bivariate, Layout, prefix_mut, residues};
use super::context::Context;
use super::shape::{Shape, words};
use crate::arena::Block;
use crate::cost;
use crate::error::Error;
use crate::lift::{Factors, Images, Problem, lift};
use crate::ring::Ring;
use crate::simd::{Rows, assign};

/// A polynomial A(x, y), and a factorization of A(x, alpha) to lift.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a, A = u64> {
    /// The value of y at which the images were taken: a [`Point`], or a [`Modulo`](crate::Modulo).
    pub alpha: A,
    /// `a[j * (dx + 1) + i]` is the coefficient of x^i y^j.
    pub a: &'a [u64],
    /// An upper bound on the degree in x.
    pub dx: usize,
    /// An upper bound on the degree in y.
    pub dy: usize,
    /// Pairwise coprime polynomials in x, one after another, low degree first. Their product is
    /// A(x, alpha) up to a constant.
    pub images: &'a [u64],
    /// The exact degree of each image.
    pub degrees: &'a [usize],
}

impl<A> Input<'_, A> {
    /// About how many products its lift takes. The bounds need not have been checked.
    fn work(&self) -> usize {
        self.dx
            .saturating_mul(self.dy)
            .min(self.a.len())
            .saturating_mul(cost::LIFT_PRODUCTS_PER_WORD)
    }
}

/// A value of y: a `u64` in Z_p, or a slice with the words of an element of the context's field.
pub trait Point: sealed::Sealed {}

impl<T: sealed::Sealed> Point for T {}

mod sealed {
    use crate::error::Error;

    pub trait Sealed {
        /// At most `width` words, not yet known to be residues.
        fn words(&self, p: u64, width: usize) -> Result<&[u64], Error>;
    }

    impl Sealed for u64 {
        fn words(&self, p: u64, _: usize) -> Result<&[u64], Error> {
            if *self < p {
                Ok(std::slice::from_ref(self))
            } else {
                Err(Error::AlphaOutOfRange { alpha: *self, p })
            }
        }
    }

    impl Sealed for &[u64] {
        fn words(&self, _: u64, width: usize) -> Result<&[u64], Error> {
            super::super::buffers::prefix("alpha", self, width)
        }
    }
}

/// Where a lift's results go. Nothing is written unless it succeeds.
#[derive(Debug)]
pub struct Output<'a> {
    pub(super) factors: &'a mut [u64],
    pub(super) degrees_y: Option<&'a mut [usize]>,
    pub(super) content: Option<&'a mut [u64]>,
}

impl<'a> Output<'a> {
    /// `factors` takes dy + 1 rows laid out like the images; row j holds the coefficients of y^j.
    pub fn new(factors: &'a mut [u64]) -> Self {
        Self { factors, degrees_y: None, content: None }
    }

    /// Also asks for each factor's degree in y.
    pub fn with_degrees_y(self, degrees_y: &'a mut [usize]) -> Self {
        Self { degrees_y: Some(degrees_y), ..self }
    }

    /// Also asks for the dy + 1 coefficients of the content. Without this, it must be 1.
    pub fn with_content(self, content: &'a mut [u64]) -> Self {
        Self { content: Some(content), ..self }
    }

    /// Fills fitted buffers, if there are factors.
    #[inline]
    pub(super) fn receive(
        self,
        ring: &Ring,
        layout: Layout,
        shape: &Shape,
        images: Images,
        factors: Option<Factors>,
    ) -> Result<Outcome, Error> {
        let Some(factors) = factors else { return Ok(Outcome::NoLift) };
        match self.content {
            Some(content) => assign(content, &factors.content),
            None if ring.is_one(&factors.content) => {}
            None => return Err(Error::ContentNeeded(ring.len(&factors.content) - 1)),
        }
        layout.write(ring, self.factors, shape.rows, factors.rows.view());
        for (degree, span) in self.degrees_y.into_iter().flatten().zip(images.spans(ring)) {
            *degree = ring.trimmed_rows(factors.rows.view().columns(span)).count() - 1;
        }
        Ok(Outcome::Lifted)
    }

    /// Takes the buffers of the first `count` problems off fitted ones.
    pub(super) fn split_off(&mut self, shape: &Shape, n: usize, count: usize) -> Self {
        Self {
            factors: self
                .factors
                .split_off_mut(..count * shape.rows * shape.images)
                .unwrap_or_default(),
            degrees_y: self.degrees_y.as_mut().and_then(|all| all.split_off_mut(..count * n)),
            content: self
                .content
                .as_mut()
                .and_then(|all| all.split_off_mut(..count * shape.content)),
        }
    }

    /// One problem's part of fitted buffers.
    pub(super) fn problem(&mut self, shape: &Shape, n: usize, index: usize) -> Output<'_> {
        let degrees_y = self.degrees_y.as_deref_mut();
        let content = self.content.as_deref_mut();
        let mut rest = Output { factors: self.factors, degrees_y, content };
        rest.split_off(shape, n, index);
        rest.split_off(shape, n, 1)
    }

    /// The buffers, cut to what `count` problems of this shape need.
    pub(super) fn fitted(self, shape: &Shape, n: usize, count: usize) -> Result<Self, Error> {
        Ok(Self {
            factors: prefix_mut(
                "factors",
                self.factors,
                words("the length of factors", count, shape.factors()?)?,
            )?,
            degrees_y: self
                .degrees_y
                .map(|buffer| prefix_mut("degrees_y", buffer, count * n))
                .transpose()?,
            content: self
                .content
                .map(|buffer| prefix_mut("content", buffer, count * shape.content))
                .transpose()?,
        })
    }
}

/// The answer to a valid problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// The factors were found, and their product was checked to be A.
    Lifted,
    /// A has no factors with these images.
    NoLift,
}

/// An input whose lengths and entries are in range.
pub(super) struct Checked<'a> {
    pub shape: Shape,
    pub alpha: Block,
    pub a: Bivariate<'a>,
    pub images: Images<'a>,
}

impl Checked<'_> {
    pub fn problem(&self, ring: &Ring) -> Result<Problem<'_>, Error> {
        Problem::new(ring, &self.alpha, self.a.view(), self.images)
    }
}

impl Context {
    pub(super) fn checked<'a>(
        &self,
        ring: &Ring,
        input: &'a Input<impl Point>,
    ) -> Result<Checked<'a>, Error> {
        let shape = Shape::new(input.dx, input.dy, input.degrees, ring.width)?;
        let given = input.alpha.words(self.zp.value(), ring.width)?;
        let mut alpha = ring.take(1)?;
        assign(&mut alpha, residues(&self.zp, "alpha", given, given.len())?);
        let a = self.layout.read(
            ring,
            residues(&self.zp, "a", input.a, shape.a)?,
            shape.rows,
            shape.a_row,
        )?;
        let images = Images {
            words: residues(&self.zp, "images", input.images, shape.images)?,
            degrees: input.degrees,
        };
        Ok(Checked { shape, alpha, a, images })
    }

    /// Finds the unique c(y) and f_i(x, y) with A = c * f_1 * ... * f_n, f_i(x, alpha) the i-th
    /// image, and no f_i divisible by a polynomial in y alone.
    pub fn lift(&mut self, input: &Input<impl Point>, output: Output) -> Result<Outcome, Error> {
        let ring = self.start();
        ring.space.with_threads(input.work(), || {
            self.lift_checked(&ring, &self.checked(&ring, input)?, None, output)
        })
    }

    /// Finds the f_i with A = f_1 * ... * f_n that have the given leading coefficients in x, and
    /// f_i(x, alpha) a constant times the i-th image. `leading` has dy + 1 rows of n entries: row j
    /// holds their coefficients of y^j. The content is 1.
    pub fn lift_with_leading(
        &mut self,
        input: &Input<impl Point>,
        leading: &[u64],
        output: Output,
    ) -> Result<Outcome, Error> {
        let ring = self.start();
        let checked = self.checked(&ring, input)?;
        let n = input.degrees.len();
        let rows = checked.shape.rows;
        let len = n * ring.width;
        let leading =
            residues(&self.zp, "leading", leading, words("the length of leading", rows, len)?)?;
        let leading = self.layout.read(&ring, leading, rows, len)?;
        let leads = leading.view().take(ring.trimmed_rows(leading.view()).count().max(1));
        ring.space
            .with_threads(input.work(), || self.lift_checked(&ring, &checked, Some(leads), output))
    }

    pub(super) fn lift_checked(
        &self,
        ring: &Ring,
        input: &Checked,
        leads: Option<Rows>,
        output: Output,
    ) -> Result<Outcome, Error> {
        let output = output.fitted(&input.shape, input.images.count(), 1)?;
        let problem = Problem { check_bits: self.check.bits(), ..input.problem(ring)? };
        let factors = lift(ring, &problem, leads, self.method)?;
        output.receive(ring, self.layout, &input.shape, input.images, factors)
    }
}
