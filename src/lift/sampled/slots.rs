//! Where the factors stand in a row of terms.
//!
//! A large factor is not solved for: its values follow from the others' by a division. It then
//! stands last. The others keep their order, and each has the room of the largest among them.

use crate::cost;
use crate::ring::Ring;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Slots {
    pub n: usize,
    /// The highest degree of all.
    pub largest: usize,
    /// The factor that is divided out, or n for none.
    divided: usize,
    /// How many are solved for, their highest degree, and the words of each.
    pub solved: usize,
    pub solved_degree: usize,
    pub slot: usize,
    /// The words of all.
    pub row_len: usize,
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
        let words = |degree| ring.padded(degree) * ring.width;
        let slot = words(solved_degree);
        let row_len = solved * slot + (n - solved) * words(largest);
        Self { n, largest, divided, solved, solved_degree, slot, row_len }
    }

    pub fn divides(self) -> bool {
        self.solved < self.n
    }

    /// The sum of the degrees that the slots are made for.
    pub fn room(self) -> usize {
        self.solved * self.solved_degree + (self.n - self.solved) * self.largest
    }

    /// The factors that are solved for.
    pub fn solved_factors(self) -> impl Iterator<Item = usize> {
        (0..self.solved).map(move |place| place + usize::from(place >= self.divided))
    }

    /// Where factor i stands among those.
    pub fn place(self, i: usize) -> Option<usize> {
        (i != self.divided).then(|| i - usize::from(i > self.divided))
    }

    /// The words of factor i.
    pub fn span(self, i: usize) -> Range<usize> {
        match self.place(i) {
            Some(place) => place * self.slot..(place + 1) * self.slot,
            None => self.solved * self.slot..self.row_len,
        }
    }

    /// The factors, in runs that stand side by side in slots of one size.
    pub fn runs(self) -> impl Iterator<Item = Range<usize>> {
        let is_uniform = self.divided + 1 >= self.n && self.row_len == self.n * self.slot;
        let start = if is_uniform { self.n } else { self.divided };
        let runs = [0..start, start..self.n.min(start + 1), start + 1..self.n];
        runs.into_iter().filter(|run| !run.is_empty())
    }
}

/// For a factor of this `degree`, of the `total`. The division grows with the other factors, and a
/// single lift also pays for its calls.
fn division_pays(ring: &Ring, total: usize, degree: usize) -> bool {
    let parts = total / degree.max(1);
    let weight = if ring.is_bundle() { parts } else { parts * parts };
    degree >= cost::DIVIDED_DEGREE_PER_PART * weight
}
