//! The steps that need a good value of y, and the search for one in larger and larger fields.
//! Their input is primitive in x, and its derivative in x is not zero.

use super::recombine::{PointOutcome, factor_at, lift_images};
use super::tower::{Tower, degree_for, size};
use crate::arena::{Block, Fallible, List};
use crate::error::Error;
use crate::field::Random;
use crate::poly::{derivative, exact_quotient, mapped, normalized};
use crate::ring::{Matrix, Ring};
use crate::simd::{Mode, Rows};

/// How many points of a field are tried. Most points are good in a field of more than 2 dx dy
/// elements, and usually already in one of a few dozen.
const TRIES: usize = 8;

const ENDLESS: &str = "there are good points in any large enough field";

/// A step at one point. It takes the field, A, alpha, A(x, alpha) and the patience of `factor_at`.
type AtPoint = fn(&Ring, Rows, &[u64], &[u64], usize) -> Result<PointOutcome, Error>;

/// Runs `step` at up to `TRIES` points alpha where A keeps its degree in x. Returns the first
/// outcome other than `BadPoint`, if there is one.
fn try_points(ring: &Ring, a: Rows, step: AtPoint, patience: usize) -> Result<PointOutcome, Error> {
    let mut random = Random(1);
    let p = ring.zp.value();
    let elements = size(ring, 1);
    for index in 1..=elements.min(TRIES as u64) {
        let mut alpha = ring.random(&mut random, 1)?;
        if elements <= TRIES as u64 {
            alpha.iter_mut().zip(0..).for_each(|(digit, place)| *digit = index / p.pow(place) % p);
        }
        let mut image = Matrix::new(ring.arena(), 1, a.row_len())?;
        ring.shift(image.edit(), a, 0, &alpha)?;
        let image = image.view().row(0);
        if ring.is_zero(ring.top(image)) {
            continue;
        }
        match step(ring, a, &alpha, image, patience)? {
            PointOutcome::BadPoint => continue,
            attempt => return Ok(attempt),
        }
    }
    Ok(PointOutcome::BadPoint)
}

/// Returns the product of each orbit of conjugates in `polys`, as a polynomial over the smaller
/// field.
fn norms(ring: &Ring, tower: &Tower, mut polys: List<Matrix>) -> Fallible<List<Matrix>> {
    let large = ring.extended(&tower.field);
    let mut norms = List::new(ring.arena())?;
    while let Some(mut norm) = polys.pop() {
        let mut conjugate = mapped(ring, norm.view(), &tower.conjugation)?;
        while let Some(index) =
            polys.iter().position(|other| other.view().iter().eq(conjugate.view().iter()))
        {
            let last = polys.len() - 1;
            polys.swap(index, last);
            polys.pop();
            norm = large.mul_bivariate(norm.view(), conjugate.view())?;
            conjugate = mapped(ring, conjugate.view(), &tower.conjugation)?;
        }
        norms.push(ring.arena(), mapped(ring, norm.view(), &tower.down)?)?;
    }
    Ok(norms)
}

/// As `try_points`, in the extension of this degree.
fn try_field(
    ring: &Ring,
    a: Rows,
    degree: usize,
    step: AtPoint,
    patience: usize,
) -> Result<PointOutcome, Error> {
    if degree == 1 {
        return try_points(ring, a, step, patience);
    }
    let tower = Tower::get(ring, degree)?;
    let large = ring.extended(&tower.field);
    match try_points(&large, mapped(ring, a, &tower.up)?.view(), step, patience)? {
        PointOutcome::Found(polys) => Ok(PointOutcome::Found(norms(ring, &tower, polys)?)),
        attempt => Ok(attempt),
    }
}

/// Returns the factors of A from the first of the extensions of these `degrees` that gives them, or
/// None if no good point is found up to `last_degree`. A stall shows that good points exist, so the
/// search then goes on: what stalls all the points of one field is lost in the next.
fn try_fields(
    ring: &Ring,
    a: Rows,
    degrees: impl Iterator<Item = usize>,
    last_degree: usize,
) -> Result<Option<List<Matrix>>, Error> {
    let mut patience = 1;
    for degree in degrees {
        if degree > last_degree && patience == 1 {
            break;
        }
        match try_field(ring, a, degree, factor_at, patience)? {
            PointOutcome::Found(polys) => return Ok(Some(polys)),
            PointOutcome::Stalled => patience = patience.saturating_mul(2),
            PointOutcome::BadPoint => {}
        }
    }
    Ok(None)
}

/// Returns U and V, of one shape, whose gcd G gives gcd(A, dA/dx). For odd p they are A and dA/dx.
/// For p = 2, A = U(x^2) + x V(x^2) and gcd(A, dA/dx) = G(x^2). The top column of U or V is lc(A).
fn gcd_pair(ring: &Ring, a: Rows) -> Fallible<[Matrix; 2]> {
    if ring.zp.value() != 2 {
        return Ok([Matrix::copy(ring.arena(), a)?, derivative(ring, a)?]);
    }
    let columns = ring.transposed(a)?;
    let half = |parity| {
        let own = columns.view().every(parity, 2);
        let mut half = Matrix::zeros(ring.arena(), columns.count().div_ceil(2), own.row_len())?;
        half.edit().rows(0..own.count()).assign(own);
        ring.transposed(half.view())
    };
    Ok([half(0)?, half(1)?])
}

/// Returns a candidate for G = gcd(U, V), with U and V from `gcd_pair`. G divides B = V + cU, and
/// for most c it is coprime to B / G, so it can be lifted from the gcd of the images. The
/// candidate's degree in x is never below that of G.
fn gcd_at(
    ring: &Ring,
    a: Rows,
    alpha: &[u64],
    image: &[u64],
    _: usize,
) -> Result<PointOutcome, Error> {
    let arena = ring.arena();
    let [u_image, mut v_image] = gcd_pair(ring, Rows::single(image))?;
    let common = ring.gcd(u_image.view().row(0), v_image.view().row(0))?;
    if ring.len(&common) == 1 {
        let one = Matrix::copy(arena, Rows::single(&common))?;
        return Ok(PointOutcome::Found(List::collect(arena, [one])?));
    }
    let mut random = Random(alpha[0]);
    let mut c = ring.zeros(1)?;
    let b_image = v_image.edit().into_row(0);
    for _ in 0..TRIES {
        let step = ring.random(&mut random, 1)?;
        ring.add_element(&mut c, &step);
        ring.mul_range(b_image, u_image.view().row(0), &step, 0, Mode::Add)?;
        if ring.is_zero(ring.top(b_image)) {
            continue;
        }
        let cofactor = ring.div_rem(b_image, &common)?.0;
        if ring.len(&ring.gcd(&common, &cofactor)?) > 1 {
            continue;
        }
        let [u, mut b] = gcd_pair(ring, a)?;
        ring.mul_block(b.edit(), u.view(), Rows::single(&c), (0, 0), Mode::Add)?;
        let images: [Block; 2] = [common, cofactor];
        let Some(mut lifted) = lift_images(ring, b.view(), alpha, &images)? else { break };
        lifted.pop();
        return Ok(PointOutcome::Found(lifted));
    }
    Ok(PointOutcome::BadPoint)
}

/// Returns A / gcd(A, dA/dx). A candidate has at least the gcd's degree in x, so it is the gcd if
/// it divides A and dA/dx. The divisions are in A's own field, where they cost least.
fn separable_part(ring: &Ring, a: Rows) -> Result<Matrix, Error> {
    let step = if ring.zp.value() == 2 { 2 } else { 1 };
    for degree in degree_for(ring, 64).. {
        let PointOutcome::Found(found) = try_field(ring, a, degree, gcd_at, 1)? else { continue };
        let columns = ring.transposed(found[0].view())?;
        let count = step * (columns.count() - 1) + 1;
        let mut spread = Matrix::zeros(ring.arena(), count, columns.view().row_len())?;
        spread.edit().every(0, step).assign(columns.view());
        let spread = ring.transposed(spread.view())?;
        let gcd = ring.trimmed_block(spread.view());
        let Some(part) = exact_quotient(ring, a, gcd)? else { continue };
        // The candidate divides A. For p = 2 it is a polynomial in x^2, so it divides dA/dx too. If
        // lifted in A's own field it divides B = dA/dx + cA. Otherwise dA/dx must be tested.
        if step == 2
            || degree == 1
            || exact_quotient(ring, ring.trimmed_block(derivative(ring, a)?.view()), gcd)?.is_some()
        {
            return Ok(normalized(ring, part.view())?);
        }
    }
    unreachable!("{ENDLESS}")
}

/// Returns the irreducible factors f of A for which df/dx is not zero and p does not divide the
/// multiplicity. The flag is set only if their product is A, up to a constant.
pub fn separable_factors(ring: &Ring, a: Rows) -> Result<(List<Matrix>, bool), Error> {
    let degrees = || [1].into_iter().chain(degree_for(ring, 8).max(2)..);
    if let Some(factors) = try_fields(ring, a, degrees(), degree_for(ring, 32))? {
        return Ok((factors, true));
    }
    let part = separable_part(ring, a)?;
    let factors = try_fields(ring, part.view(), degrees(), usize::MAX)?;
    Ok((factors.expect(ENDLESS), false))
}
