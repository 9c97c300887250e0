//! Values that a task of a loop hands to a later one, which may be running on another thread.

use std::sync::OnceLock;

/// A wait is mostly shorter than this many spins, and a yield takes longer.
const SPINS: usize = 200;

pub struct Handover<T, const N: usize>([OnceLock<Option<T>>; N]);

/// Dropping the sender ends every wait: a value that was not sent reads as None.
pub struct Sender<'a, T, const N: usize>(&'a Handover<T, N>);

pub struct Receiver<'a, T, const N: usize>(&'a Handover<T, N>);

impl<T, const N: usize> Handover<T, N> {
    pub fn new() -> Self {
        Self([const { OnceLock::new() }; N])
    }

    /// Returns the two ends. They are for an outermost loop in which the sender's task starts
    /// first.
    pub fn ends(&mut self) -> (Sender<'_, T, N>, Receiver<'_, T, N>) {
        (Sender(self), Receiver(self))
    }
}

impl<T, const N: usize> Sender<'_, T, N> {
    pub fn send(&self, index: usize, value: T) {
        self.0.0[index].get_or_init(|| Some(value));
    }
}

impl<T, const N: usize> Drop for Sender<'_, T, N> {
    fn drop(&mut self) {
        for place in &self.0.0 {
            place.get_or_init(|| None);
        }
    }
}

impl<T, const N: usize> Receiver<'_, T, N> {
    /// Waits for value `index` and returns it, or None if the sender's task has failed, and with it
    /// the loop. A task of an inner loop must not wait: the sender's thread may run that task while
    /// its own is suspended, and deadlock.
    pub fn wait(&self, index: usize) -> Option<&T> {
        let mut spins = 0..SPINS;
        loop {
            match (self.0.0[index].get(), spins.next()) {
                (Some(value), _) => return value.as_ref(),
                (None, Some(_)) => std::hint::spin_loop(),
                (None, None) => std::thread::yield_now(),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_ends_with_the_value_or_with_the_sender() {
        let mut handover = Handover::<u8, 2>::new();
        let (sender, receiver) = handover.ends();
        std::thread::scope(|scope| {
            scope.spawn(move || sender.send(1, 7));
            assert_eq!([receiver.wait(0), receiver.wait(1)], [None, Some(&7)]);
        });
    }
}
