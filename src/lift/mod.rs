//! Hensel lifting. A method lifts monic images to power series; `factors` decides how far, turns
//! the series into polynomials, and proves them.

mod bernardin;
mod candidates;
mod cubic;
mod factors;
mod images;
mod leading;
mod memory;
mod modular;
mod newton;
mod paired;
mod pipeline;
mod plan;
mod problem;
mod proof;
mod relaxed;
mod sampled;
mod series;
mod slab;
mod solver;
mod spot_check;
mod stage;
mod tiny;
mod tree;
mod unknown_leads;

pub use candidates::Factors;
pub use factors::lift;
pub use images::Images;
pub use memory::Size;
pub use modular::Modular;
pub use plan::{Goal, Method, bundle_size};
pub use problem::Problem;
pub use relaxed::Relaxed;
pub use series::Series;
pub use solver::Solver;
pub use spot_check::Check;
