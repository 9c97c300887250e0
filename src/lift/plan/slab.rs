//! The one slab of memory that the phases of a large lift use in turn: the shifted rows of A, the
//! spectra of the stages, the candidates, and the proof.

use super::{Goal, Method};
use crate::arena::{Fallible, OpenSlab};
use crate::cost;
use crate::lift::problem::Images;
use crate::lift::problem::Problem;
use crate::lift::proof::takes_samples;
use crate::ring::{Matrix, Ring};
use crate::transform::Transform;

/// None if the lift is small, or has no spectra to speak of.
pub fn open<'a>(
    ring: &'a Ring,
    problem: &Problem,
    method: Method,
    goal: Goal,
) -> Fallible<Option<OpenSlab<'a>>> {
    let images = problem.images;
    let a_words = problem.a.count() * problem.a.row_len();
    if a_words < cost::SLAB_FROM_WORDS
        || !ring.is_base()
        || images.count() < 2
        || images.total_degree() != problem.dx(ring)
    {
        return Ok(None);
    }
    let is_cubic = goal.method(ring, method, images.count(), problem.dx(ring)) == Method::Cubic;
    let stages = if is_cubic { stage_words(ring, images, goal)? } else { 0 };
    let words = stages.max(proof_words(ring, problem));
    if 2 * words < a_words {
        return Ok(None);
    }
    ring.arena().open_slab(words, 2 * images.count())
}

/// The spectra of the relaxed products.
fn stage_words(ring: &Ring, images: Images, goal: Goal) -> Fallible<usize> {
    let splits = |group: Images| goal.halves(ring, group);
    let groups = images.groups(ring, splits)?;
    let rows = groups.iter().filter(|group| splits(group.images)).map(|group| {
        let halves: [Images; 2] = group.images.halves(ring).into();
        let lengths = halves.map(|half| half.total_degree().max(1));
        Transform::row_words(ring, lengths, goal.reach, goal.reach, false)
    });
    Ok(2 * goal.expected * rows.sum::<usize>())
}

/// The products of the two halves and their spectra, if the degrees in y are shared like those in x.
fn proof_words(ring: &Ring, problem: &Problem) -> usize {
    let images = problem.images;
    let dx = problem.dx(ring);
    let largest = images.largest_degree();
    let rows = problem.a.count();
    if problem.check_bits.is_some() || takes_samples(ring, [dx, rows], images.count(), largest) {
        return 0;
    }
    let shape = |half: Images| {
        [(problem.dy() * half.total_degree()).div_ceil(dx.max(1)) + 1, half.total_degree() + 1]
    };
    let halves: [Images; 2] = images.halves(ring).into();
    let products = halves.into_iter().filter(|half| half.count() > 1).map(shape);
    let product_words: usize = products.map(|[count, len]| count * Matrix::stride(len)).sum();
    product_words + ring.spectra_words(halves.map(shape))
}
