//! Finding a factor's leading coefficient in x: it is the common denominator of the factor's series.
//!
//! `search` guesses it from little more precision than the factor has degree. `pade` takes twice as
//! much, but can also show that there is none.

mod elimination;
mod pade;
mod recurrence;
mod search;
#[cfg(test)]
mod tests;

pub use pade::reconstruct;
pub use search::Search;
