//! A common divisor of two dense polynomials in x and y, by Hensel lifting.

use crate::arena::List;
use crate::error::Error;
use crate::lift::{Images, Method, Problem, lift};
use crate::poly::row_sum;
use crate::ring::Ring;
use crate::simd::Rows;
use crate::terms::{Domain, Poly};

/// A divisor of A or of B. Each cofactor that is here is proven, up to a constant.
pub struct LiftedDivisor {
    pub divisor: Poly,
    pub cofactors: [Option<Poly>; 2],
}

/// The divisor whose image at y = 1 is the gcd of theirs. It is lifted beside each cofactor whose image
/// is coprime to that. None if there is no such cofactor, or no such divisor.
pub fn lift_common_image(
    ring: &Ring,
    polys: &[Poly; 2],
    plane: [usize; 2],
) -> Result<Option<LiftedDivisor>, Error> {
    let space = ring.space;
    let planes = [polys[0].to_rows(space, plane)?, polys[1].to_rows(space, plane)?];
    let images = [row_sum(ring, planes[0].view())?, row_sum(ring, planes[1].view())?];
    let common = ring.gcd(&images[0], &images[1])?;
    let terms = |rows: Rows| Poly::from_rows(space, polys[0].packing, plane, rows, ring.width);
    let mut divisor: Option<Poly> = None;
    let mut cofactors = [None, None];
    for ((rows, image), found) in planes.iter().zip(&images).zip(&mut cofactors) {
        if image.len() < rows.view().row_len() || !(2..ring.len(image)).contains(&ring.len(&common))
        {
            continue;
        }
        let rest = ring.div_rem(image, &common)?.0;
        if ring.len(&ring.gcd(&common, &rest)?) > 1 {
            continue;
        }
        let (words, degrees) =
            Images::join(ring, &List::collect(ring.arena(), [ring.arena().copy(&common)?, rest])?)?;
        let one = ring.one()?;
        let problem =
            Problem::new(ring, &one, rows.view(), Images { words: &words, degrees: &degrees })?;
        let Some(factors) = lift(ring, &problem, None, Method::Auto)? else { return Ok(None) };
        let mut own = terms(factors.rows.view().columns(0..common.len()))?;
        Domain::Field(ring).normalize(&mut own)?;
        if divisor.as_ref().is_some_and(|first| first.compare(&own).is_ne()) {
            return Ok(None);
        }
        let primitive = ring.trimmed_block(factors.rows.view().columns(common.len()..words.len()));
        let cofactor = ring.mul_bivariate(primitive, ring.column(&factors.content))?;
        *found = Some(terms(cofactor.view())?);
        divisor = Some(own);
    }
    Ok(divisor.map(|divisor| LiftedDivisor { divisor, cofactors }))
}
