//! The safe entry points, and the choice of a lane type behind them.

mod dispatch;
pub mod form;
mod samples;
#[cfg(test)]
mod tests;
pub mod transform_prime;
#[cfg(test)]
mod transform_tests;
pub mod zp;
