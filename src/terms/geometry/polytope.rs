//! Irreducibility from the exponents alone, after Gao: the Newton polytope of a product is the
//! Minkowski sum of those of its factors.

use crate::arena::{Fallible, List};
use crate::field::Random;
use crate::integer::word_gcd;
use crate::terms::poly::Poly;
use crate::workspace::Workspace;

type PlanePoint = [i64; 2];

/// How many planes a polytope of more dimensions is projected on.
const PROJECTIONS: usize = 6;

/// A side of a polygon is `count` times a `step` that is no multiple of another.
#[derive(Clone, Copy)]
pub struct Side {
    pub step: PlanePoint,
    count: i64,
}

/// The convex hull of two or more points in the plane.
pub struct Polygon {
    pub sides: List<Side>,
    /// Whether some corner is just one of the points.
    has_lone_corner: bool,
}

fn turns_left(a: PlanePoint, b: PlanePoint, c: PlanePoint) -> bool {
    let cross = |i: usize| i128::from(b[i] - a[i]) * i128::from(c[1 - i] - a[1 - i]);
    cross(0) > cross(1)
}

impl Polygon {
    /// Of the images of the terms.
    pub fn new(
        space: &Workspace,
        poly: &Poly,
        project: impl Fn(&[u64]) -> PlanePoint,
    ) -> Fallible<Self> {
        let arena = &space.arena;
        let mut points = List::with_capacity(arena, poly.len())?;
        poly.visit(space, |_, exponents| points.push(arena, project(exponents)))?;
        space.sort_by(&mut points, &Ord::cmp)?;
        let mut polygon = Self { sides: List::new(arena)?, has_lone_corner: false };
        for _lower_then_upper in 0..2 {
            let mut corners: List<(PlanePoint, bool)> = List::new(arena)?;
            for equal in points.chunk_by(|a, b| a == b) {
                while matches!(corners[..], [.., a, b] if !turns_left(a.0, b.0, equal[0])) {
                    corners.pop();
                }
                corners.push(arena, (equal[0], equal.len() == 1))?;
            }
            polygon.has_lone_corner |= corners.iter().any(|corner| corner.1);
            for pair in corners.windows(2) {
                let side = [0, 1].map(|i| pair[1].0[i] - pair[0].0[i]);
                let count = word_gcd(side[0].unsigned_abs(), side[1].unsigned_abs()) as i64;
                polygon.sides.push(arena, Side { step: side.map(|entry| entry / count), count })?;
            }
            points.reverse();
        }
        Ok(polygon)
    }

    /// Whether it is seen, from at most about `effort` sums, that no steps close up but none and all.
    fn is_indecomposable(&mut self, space: &Workspace, effort: usize) -> Fallible<bool> {
        if self.sides.len() <= 3 {
            return Ok(self.sides.iter().fold(0, |gcd, side| word_gcd(gcd, side.count as u64)) == 1);
        }
        // Half of the sides go each way from the origin, and meet wherever some steps close up.
        self.sides.sort_unstable_by_key(|side| -side.count);
        let mut halves =
            [List::collect(&space.arena, [[0, 0]])?, List::collect(&space.arena, [[0, 0]])?];
        for side in self.sides.iter() {
            let half = usize::from(halves[1].len() < halves[0].len());
            let sums = &mut halves[half];
            let count = sums.len();
            if count.saturating_mul(side.count as usize + 1) > effort {
                return Ok(false);
            }
            let step = side.step.map(|entry| if half == 0 { entry } else { -entry });
            for earlier in 0..count * side.count as usize {
                let sum: PlanePoint = sums[earlier];
                sums.push(&space.arena, [sum[0] + step[0], sum[1] + step[1]])?;
            }
        }
        let [left, right] = &mut halves;
        space.sort_by(right, &Ord::cmp)?;
        let mut meetings = 0;
        for sum in left.iter() {
            let first = right.partition_point(|other| other < sum);
            meetings += right[first..].iter().take(3).take_while(|&other| other == sum).count();
            space.tick(200)?;
        }
        Ok(meetings == 2)
    }
}

/// Whether the exponents prove a polynomial irreducible. No variable divides it.
///
/// If a projection is no sum, one of any two factors projects to a point. Then at a corner that only
/// one term projects to, that factor has just one term.
pub fn is_indecomposable(space: &Workspace, poly: &Poly, effort: usize) -> Fallible<bool> {
    let variables = poly.variables();
    let mut random = Random(0);
    let mut weights =
        List::collect(&space.arena, (0..variables).map(|v| [v == 0, v == 1].map(i64::from)))?;
    for _ in 0..if variables == 2 { 1 } else { PROJECTIONS } {
        if variables > 2 {
            weights.fill_with(|| [(); 2].map(|()| random.below(41) as i64 - 20));
        }
        let project = |exponents: &[u64]| {
            let terms = || exponents.iter().zip(weights.iter());
            [0, 1].map(|i| terms().map(|(&exponent, weight)| exponent as i64 * weight[i]).sum())
        };
        let mut polygon = Polygon::new(space, poly, project)?;
        if polygon.has_lone_corner && polygon.is_indecomposable(space, effort)? {
            return Ok(true);
        }
    }
    Ok(false)
}
