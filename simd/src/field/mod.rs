//! Arithmetic on single residues.

mod modulus;
mod prime;
mod random;
mod triple;

pub use modulus::{Modulus, NARROW_LIMIT};
pub use prime::{is_prime, random_prime, smooth_primes, working_primes};
pub use random::Random;
pub use triple::Triple;
