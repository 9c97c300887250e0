//! What the computations of one context share: memory, threads, cancelling, tables and timers.

mod chance;
mod control;
mod handover;
mod space;
mod steps;
mod tables;
mod tasks;
mod thread_pool;
mod tuning;

pub use chance::unpredictable;
pub use handover::{Handover, Receiver, Sender};
pub use space::Workspace;
pub use steps::Step;
pub use tables::Shelf;
