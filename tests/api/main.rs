//! Tests through the public interface. `make test-rust` compiles them into the unit tests instead,
//! so that the library is built once.

mod allocations;
mod batch;
mod exhaustive;
mod extremes;
mod host;
mod large;
mod leading;
mod planted;
mod series;
mod sparse;
mod support;
