//! Counts of products.

/// How many products the schoolbook method takes for coefficients `first..first + count`.
pub fn schoolbook_products(a_len: usize, b_len: usize, first: usize, count: usize) -> f64 {
    let triangle = |side: usize| side as f64 * (side + 1) as f64 / 2.0;
    let below = |end: usize| {
        triangle(end) - triangle(end.saturating_sub(a_len)) - triangle(end.saturating_sub(b_len))
            + triangle(end.saturating_sub(a_len + b_len))
    };
    below(first + count) - below(first)
}

/// Whether the first `count` power sums of so many terms are quicker as the series of a fraction.
pub fn fractions_pay(terms: usize, count: usize, product_ns: f64) -> bool {
    let by_tables = terms as f64 * count as f64;
    // Transforms slow down less than plain products do with the size of the field.
    let weight = (product_ns / super::FRACTION_PRODUCT_NS).sqrt();
    by_tables * weight
        > super::FRACTION_TERM_PRODUCTS * terms as f64 + super::FRACTION_SUM_PRODUCTS * count as f64
}

/// The share of the schoolbook method's products that Karatsuba's takes on columns of so many
/// `terms`.
pub fn karatsuba_share(terms: usize, product_ns: f64) -> f64 {
    let levels = terms.div_ceil(super::karatsuba_from(product_ns)).next_power_of_two().ilog2();
    0.75f64.powi(levels as i32)
}
