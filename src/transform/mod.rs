//! Number-theoretic transforms modulo auxiliary primes, and products through them.

mod basis;
mod columns;
mod middle;
mod ntt;
mod spectra;

pub use basis::Basis;
pub use columns::ColumnJob;
pub use middle::Middle;
pub use spectra::Transform;
