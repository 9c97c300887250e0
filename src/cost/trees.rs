//! The shape of a balanced product tree.

/// The levels above n leaves.
pub fn levels(n: usize) -> f64 {
    n.next_power_of_two().ilog2().into()
}

/// The levels that a coefficient passes on average, among n factors of this total degree and at most
/// the `largest`. A factor with most of the degree is alone after the first halving.
pub fn depth(n: usize, degree: usize, largest: usize) -> f64 {
    let rest = 1.0 - largest as f64 / degree.max(1) as f64;
    levels(n).min(1.0 + rest * levels(n))
}
