//! Number-theoretic transforms modulo auxiliary primes, and products through them.

mod columns;
mod middle;
mod ntt;
mod spectra;

pub use columns::ColumnJob;
pub use middle::Middle;
pub use ntt::Basis;
pub use spectra::Transform;
