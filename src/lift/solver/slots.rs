//! The layout of the solutions that `moments` finds together.
//!
//! Each has a slot of whole vectors, as long as the largest of them needs. The solution for one large
//! image may be left out, and found by a division at each sample; its values then stand last.

use crate::cost;
use crate::ring::Ring;

#[derive(Clone, Copy)]
pub struct Slots {
    pub n: usize,
    /// The highest degree of all.
    largest: usize,
    /// The factor that is divided out, or n for none.
    divided: usize,
    /// How many are solved for, their highest degree, and the words of each.
    pub solved: usize,
    pub solved_degree: usize,
    pub slot: usize,
}

impl Slots {
    pub fn new(ring: &Ring, degrees: &[usize]) -> Self {
        let n = degrees.len();
        let [mut largest, mut second, mut place, mut total] = [0; 4];
        for (index, &degree) in degrees.iter().enumerate() {
            second = second.max(degree.min(largest));
            place = if degree >= largest { index } else { place };
            largest = largest.max(degree);
            total += degree;
        }
        let divides = n > 1 && division_pays(ring, total, largest);
        let (divided, solved, solved_degree) =
            if divides { (place, n - 1, second) } else { (n, n, largest) };
        let slot = ring.padded(solved_degree) * ring.width;
        Self { n, largest, divided, solved, solved_degree, slot }
    }

    /// The image that is divided out.
    pub fn divided(self) -> Option<usize> {
        self.divides().then_some(self.divided)
    }

    pub fn divides(self) -> bool {
        self.solved < self.n
    }

    /// Whether the slots have little more room than images of this total degree need.
    pub fn are_tight(self, degree: usize) -> bool {
        let room = self.solved * self.solved_degree + (self.n - self.solved) * self.largest;
        room <= cost::SLOT_ROOM_PER_DEGREE * degree + 16
    }

    /// The factors that are solved for.
    pub fn solved_factors(self) -> impl Iterator<Item = usize> {
        (0..self.solved).map(move |place| place + usize::from(place >= self.divided))
    }

    /// Where factor i stands among those.
    pub fn place(self, i: usize) -> Option<usize> {
        (i != self.divided).then(|| i - usize::from(i > self.divided))
    }
}

/// Whether an image of this `degree`, of the `total`, is better divided out. The division takes a product
/// for each other image at each sample, and outside a bundle the calls cost as much again.
fn division_pays(ring: &Ring, total: usize, degree: usize) -> bool {
    let parts = total / degree.max(1);
    let weight = if ring.is_bundle() { parts } else { parts * parts };
    degree >= cost::DIVIDED_DEGREE_PER_PART * weight
}
