//! Tables that are kept from call to call. Each is filed under its modulus, since one workspace
//! serves many.

use crate::arena::lock;
use crate::arena::{AnyShared, Arena, Fallible, Shared};
use std::sync::Mutex;

/// The most tables on one shelf.
const SLOTS: usize = 8;

/// A shelf has its own lock, so building a table may use tables from other shelves.
#[derive(Clone, Copy)]
pub enum Shelf {
    Shifts,
    Scales,
    Samples,
    Lagrange,
    SmallPowers,
    Towers,
    Twiddles,
    Twiddles30,
    Twiddles14,
}

impl Shelf {
    const COUNT: usize = 9;

    /// How many tables it keeps: the last that were built.
    fn room(self) -> usize {
        match self {
            Self::Shifts | Self::Scales | Self::SmallPowers => 2,
            Self::Samples | Self::Lagrange | Self::Towers => SLOTS,
            Self::Twiddles | Self::Twiddles30 | Self::Twiddles14 => 1,
        }
    }

    /// Whether a table is replaced only by a larger one, which needs more than the old memory.
    fn grows(self) -> bool {
        matches!(self, Self::Twiddles | Self::Twiddles30 | Self::Twiddles14)
    }
}

struct Filed {
    modulus: u64,
    table: AnyShared,
}

#[derive(Default)]
pub struct Tables([Mutex<[Option<Filed>; SLOTS]>; Shelf::COUNT]);

impl Tables {
    /// A table for this modulus that `serves`, or else a new one. That replaces one that is
    /// `outdated`, or else the oldest of a full shelf. `build` is shown it, if it has this modulus.
    #[inline]
    pub fn get<T: Send + Sync + 'static>(
        &self,
        arena: &Arena,
        (shelf, modulus): (Shelf, u64),
        (serves, outdated): (impl Fn(&T) -> bool, impl Fn(&T) -> bool),
        build: impl FnOnce(Option<Shared<T>>) -> Fallible<T>,
    ) -> Fallible<Shared<T>> {
        let mut slots = lock(&self.0[shelf as usize]);
        let slots = &mut slots[..shelf.room()];
        let found = slots.iter().flatten().find(|filed| {
            filed.modulus == modulus && filed.table.downcast_ref().is_some_and(&serves)
        });
        if let Some(table) = found.and_then(|filed| filed.table.downcast()) {
            return Ok(table);
        }
        let is_outdated = |filed: &Filed| filed.table.downcast_ref().is_some_and(&outdated);
        let place = slots.iter().rposition(|slot| slot.as_ref().is_some_and(is_outdated));
        let place = place.unwrap_or(slots.len() - 1);
        let oldest = slots[place].take();
        let was_full = oldest.is_some();
        let replaced =
            oldest.filter(|old| old.modulus == modulus).and_then(|old| old.table.downcast());
        let build = || Shared::new(arena, build(replaced)?);
        let reuses = was_full && !shelf.grows();
        let table = if reuses { build() } else { arena.restocking(build) }?;
        slots[..=place].rotate_right(1);
        slots[0] = Some(Filed { modulus, table: table.as_any().clone() });
        Ok(table)
    }
}
