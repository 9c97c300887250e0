//! One large block that the phases of a computation cut up in turn. Fresh memory costs page
//! faults, and the free lists reuse only blocks of equal size.

use super::{Arena, Block, CACHE_LINE, CLASSES, Header, State, size_class};
use crate::arena::Fallible;
use std::ptr::NonNull;

/// The class in the header of a piece.
pub(super) const PIECE: usize = CLASSES;
const LINE_WORDS: usize = CACHE_LINE / 8;
/// The words before each piece. They hold its header, and move it to other cache sets.
const GAP: usize = 5 * LINE_WORDS;
/// How many pieces the words of `slab_room` may be divided into.
const SPARE_PIECES: usize = 2;

pub(super) struct Slab {
    /// The start of the slab's block, which is leaked while the slab lives.
    words: NonNull<u64>,
    /// `len` and `used` count words, and are multiples of a cache line.
    len: usize,
    used: usize,
    pieces: usize,
    is_open: bool,
}

/// Closes the slab when dropped. Its memory is idle again once its pieces have gone too.
pub struct OpenSlab<'a>(&'a Arena);

impl Drop for OpenSlab<'_> {
    fn drop(&mut self) {
        self.0.pool().with(|state| state.change_slab(|slab| slab.is_open = false));
    }
}

impl State {
    /// Applies `change`, and frees a slab that is closed and has no pieces left. The caller has a
    /// share of the pool, so the share that the slab's block gives up is not the last.
    fn change_slab(&mut self, change: impl FnOnce(&mut Slab)) {
        let Some(slab) = &mut self.slab else { return };
        change(slab);
        if slab.pieces > 0 {
            return;
        }
        slab.used = 0;
        if let Some(slab) = self.slab.take_if(|slab| !slab.is_open) {
            // SAFETY: the header stands below the words, which have no user left.
            unsafe { self.shelve(slab.words.cast::<Header>().sub(1)) };
            self.owners -= 1;
        }
    }

    /// Frees a piece. Its words can be reused at once if it is the last in the slab, and otherwise
    /// when all pieces are freed.
    #[cold]
    pub(super) fn return_piece(&mut self, words: NonNull<u64>, len: usize) {
        self.change_slab(|slab| {
            let start = (words.addr().get() - slab.words.addr().get()) / 8;
            if (start + len).next_multiple_of(LINE_WORDS) == slab.used {
                slab.used = start - GAP;
            }
            slab.pieces -= 1;
        });
    }
}

impl Arena {
    /// Opens a slab of `len` words for up to `pieces` pieces at a time. Returns None if the arena
    /// already has a slab, or has a memory limit.
    pub fn open_slab(&self, len: usize, pieces: usize) -> Fallible<Option<OpenSlab<'_>>> {
        if self.limit() != usize::MAX {
            return Ok(None);
        }
        let (_, len) = size_class(len + (pieces + SPARE_PIECES) * (GAP + LINE_WORDS));
        let mut block = Some(self.take(len)?);
        self.pool().with(|state| {
            if let Some(words) = block.take_if(|_| state.slab.is_none()).map(Block::leak) {
                state.slab = Some(Slab { words, len, used: 0, pieces: 0, is_open: true });
            }
        });
        Ok(block.is_none().then(|| OpenSlab(self)))
    }

    pub fn has_slab(&self) -> bool {
        self.pool().with(|state| state.slab.as_ref().is_some_and(|slab| slab.is_open))
    }

    /// Returns how many words `SPARE_PIECES` more pieces may have in all, or 0 without an open
    /// slab.
    pub fn slab_room(&self) -> usize {
        self.pool().with(|state| {
            let slab = state.slab.as_ref().filter(|slab| slab.is_open);
            slab.map_or(0, |slab| {
                (slab.len - slab.used).saturating_sub(SPARE_PIECES * (GAP + LINE_WORDS))
            })
        })
    }

    /// As `take`, for a block that goes at the end of its phase. It is cut from the slab, if that
    /// has room. An empty slab that is too small is closed.
    pub fn take_piece(&self, len: usize) -> Fallible<Block> {
        let piece = self.pool().with(|state| {
            let slab = state.slab.as_mut().filter(|slab| slab.is_open)?;
            let start = slab.used + GAP;
            if start.saturating_add(len) > slab.len {
                state.change_slab(|slab| slab.is_open = slab.pieces > 0);
                return None;
            }
            slab.used = (start + len).next_multiple_of(LINE_WORDS);
            slab.pieces += 1;
            state.owners += 1;
            // SAFETY: the gap and the piece are inside the slab, and past all other pieces.
            unsafe {
                let words = slab.words.add(start);
                let memory = words.cast();
                let header = Header {
                    next_free: None,
                    memory,
                    bytes: 8 * len,
                    class: PIECE,
                    pool: self.pool,
                };
                words.cast::<Header>().sub(1).write(header);
                Some(Block { words, len })
            }
        });
        piece.map_or_else(|| self.take(len), Ok)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arena::Source;

    #[test]
    fn phases_share_a_slab_and_live_pieces_stay_apart() {
        let arena = Arena::new(Source::Global).unwrap();
        let slab = arena.open_slab(3500, 3).unwrap();
        let held = arena.held_bytes();
        let mut pieces = [1001, 0, 2000].map(|len| arena.take_piece(len).unwrap());
        pieces.iter_mut().for_each(|piece| (*piece).fill(u64::MAX));
        pieces[2].fill(2);
        assert!(pieces[0].iter().all(|&word| word == u64::MAX));
        assert!(pieces.iter().all(|piece| piece.as_ptr().addr() % CACHE_LINE == 0));
        drop(pieces);
        let whole = arena.take_piece(4000).unwrap();
        assert_eq!(arena.held_bytes(), held);

        drop(arena.take_piece(100).unwrap());
        assert!(arena.held_bytes() > held, "a full slab gave a piece");
        drop(slab);
        arena.trim();
        assert_eq!(arena.held_bytes(), held, "a piece outlives the closing");
        drop(whole);
        arena.trim();
        assert_eq!(arena.held_bytes(), 0);
    }

    #[test]
    fn the_last_piece_makes_room_when_it_goes() {
        let arena = Arena::new(Source::Global).unwrap();
        let _slab = arena.open_slab(3500, 3).unwrap();
        let held = arena.held_bytes();
        let [mut first, middle, last] =
            [1001, 1002, 1003].map(|len| arena.take_piece(len).unwrap());
        first.fill(1);
        drop(last);
        drop(middle);
        assert!(arena.slab_room() > 2800);
        arena.take_piece(arena.slab_room()).unwrap().fill(2);
        assert!(first.iter().all(|&word| word == 1));
        assert_eq!(arena.held_bytes(), held);
    }

    #[test]
    fn a_slab_that_is_too_small_becomes_idle() {
        let arena = Arena::new(Source::Global).unwrap();
        let _slab = arena.open_slab(3500, 3).unwrap();
        assert!(arena.open_slab(3500, 3).unwrap().is_none());
        drop(arena.take_piece(4096).unwrap());
        arena.trim();
        assert_eq!(arena.held_bytes(), 0);
    }
}
