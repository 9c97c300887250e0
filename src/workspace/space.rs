//! The workspace itself.

use super::control::Control;
use super::steps::{StepTimes, Tally};
use super::tables::Tables;
use super::tuning::Tuning;
use crate::arena::{Arena, Fallible, Report, Source};
use crate::simd::Isa;

pub struct Workspace {
    pub arena: Arena,
    pub isa: Isa,
    pub control: Control,
    pub times: StepTimes,
    pub tally: Tally,
    pub tables: Tables,
    pub tuning: Tuning,
}

impl Workspace {
    pub fn new(cap: Isa, source: Source) -> Fallible<Self> {
        Ok(Self {
            arena: Arena::new(source)?,
            isa: cap.supported(),
            control: Control::default(),
            times: StepTimes::default(),
            tally: Tally::default(),
            tables: Tables::default(),
            tuning: Tuning::default(),
        })
    }

    pub fn report(&self) -> &Report {
        &self.arena.progress().report
    }

    /// Gives back the tables and all idle memory.
    pub fn release(&mut self) {
        self.tables = Tables::default();
        self.arena.trim();
    }
}
