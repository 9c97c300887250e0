//! Lifting where the leading coefficients in x of the factors are not known. That of a factor is the
//! common denominator of the columns of its monic series.
//!
//! `guesses` runs a `search` for it at little more precision than the factor has degree. Failing that,
//! a `round` takes Padé approximants at twice as much, which can also show that there is no factor.

mod elimination;
mod guesses;
mod pade;
mod recurrence;
mod round;
mod search;
#[cfg(test)]
mod tests;
mod unknown;

pub use unknown::lift;
