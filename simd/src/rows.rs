//! Views of rows of words. Their bounds are checked once, so that kernels need not check them.

use std::marker::PhantomData;
use std::ops::Range;
use std::ptr::NonNull;

/// `count` rows of `len` words, `stride` apart, all inside one borrowed slice.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    start: NonNull<u64>,
    count: usize,
    len: usize,
    stride: usize,
    borrow: PhantomData<&'a [u64]>,
}

/// As `Rows`, with exclusive access to the rows, which never overlap.
pub struct RowsMut<'a>(Rows<'a>);

// SAFETY: a `Rows` is a shared borrow of words, and a `RowsMut` an exclusive one.
unsafe impl Send for Rows<'_> {}
// SAFETY: as for `Send`.
unsafe impl Sync for Rows<'_> {}

impl<'a> Rows<'a> {
    #[inline(always)]
    fn within(words: NonNull<[u64]>, count: usize, len: usize, stride: usize) -> Self {
        let span = (count.saturating_sub(1) as u128) * stride as u128 + len as u128;
        assert!(count == 0 || span <= words.len() as u128);
        Self { start: words.cast(), count, len, stride, borrow: PhantomData }
    }

    #[inline(always)]
    pub fn strided(words: &'a [u64], count: usize, len: usize, stride: usize) -> Self {
        Self::within(words.into(), count, len, stride)
    }

    #[inline(always)]
    pub fn new(words: &'a [u64], count: usize, len: usize) -> Self {
        Self::strided(words, count, len, len)
    }

    #[inline(always)]
    pub fn single(row: &'a [u64]) -> Self {
        Self::new(row, 1, row.len())
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    /// One row, `count` times.
    #[inline(always)]
    pub fn repeated(row: &'a [u64], count: usize) -> Self {
        Self::strided(row, count, row.len(), 0)
    }

    #[inline(always)]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    /// Words in a row.
    #[inline(always)]
    pub fn row_len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn at(&self, row: usize, column: usize) -> *mut u64 {
        self.start.as_ptr().wrapping_add(row.wrapping_mul(self.stride).wrapping_add(column))
    }

    #[inline(always)]
    fn moved(self, row: usize, column: usize) -> Self {
        // Only an empty view can leave the slice, and it is never read.
        Self { start: NonNull::new(self.at(row, column)).unwrap_or(self.start), ..self }
    }

    #[inline(always)]
    pub fn row(self, index: usize) -> &'a [u64] {
        assert!(index < self.count);
        // SAFETY: the row is inside the borrowed slice.
        unsafe { std::slice::from_raw_parts(self.at(index, 0), self.len) }
    }

    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = &'a [u64]> + ExactSizeIterator {
        (0..self.count).map(move |index| self.row(index))
    }

    #[inline(always)]
    pub fn rows(self, range: Range<usize>) -> Self {
        assert!(range.start <= range.end && range.end <= self.count);
        Self { count: range.len(), ..self.moved(range.start, 0) }
    }

    /// All the words, if there is no gap between the rows.
    #[inline(always)]
    pub fn contiguous(self) -> Option<&'a [u64]> {
        // SAFETY: the rows are inside the borrowed slice, and fill this part of it.
        let words =
            || unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.count * self.len) };
        (self.stride == self.len).then(words)
    }

    /// At most the first `count` rows.
    #[inline(always)]
    pub fn take(self, count: usize) -> Self {
        Self { count: self.count.min(count), ..self }
    }

    #[inline(always)]
    pub fn columns(self, range: Range<usize>) -> Self {
        assert!(range.start <= range.end && range.end <= self.len);
        Self { len: range.len(), ..self.moved(0, range.start) }
    }

    /// Rows `first`, `first + step`, and so on.
    #[inline(always)]
    pub fn every(self, first: usize, step: usize) -> Self {
        let count = self.count.saturating_sub(first).div_ceil(step);
        Self { count, stride: self.stride.wrapping_mul(step), ..self.moved(first, 0) }
    }
}

impl<'a> RowsMut<'a> {
    #[inline(always)]
    pub fn strided(words: &'a mut [u64], count: usize, len: usize, stride: usize) -> Self {
        assert!(len <= stride);
        Self(Rows::within(words.into(), count, len, stride))
    }

    #[inline(always)]
    pub fn new(words: &'a mut [u64], count: usize, len: usize) -> Self {
        Self::strided(words, count, len, len)
    }

    #[inline(always)]
    pub fn single(row: &'a mut [u64]) -> Self {
        let len = row.len();
        Self::new(row, 1, len)
    }

    #[inline(always)]
    pub fn view(&self) -> Rows<'_> {
        self.0
    }

    #[inline(always)]
    pub fn into_view(self) -> Rows<'a> {
        self.0
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> RowsMut<'_> {
        RowsMut(self.0)
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.count
    }

    #[inline(always)]
    pub fn row_len(&self) -> usize {
        self.0.len
    }

    #[inline(always)]
    pub fn into_row(self, index: usize) -> &'a mut [u64] {
        assert!(index < self.0.count);
        // SAFETY: the row is inside the exclusively borrowed slice.
        unsafe { std::slice::from_raw_parts_mut(self.0.at(index, 0), self.0.len) }
    }

    #[inline(always)]
    pub fn row(&mut self, index: usize) -> &mut [u64] {
        self.reborrow().into_row(index)
    }

    /// Returns an iterator over the rows, which never overlap.
    #[inline(always)]
    pub fn into_rows(self) -> impl DoubleEndedIterator<Item = &'a mut [u64]> + ExactSizeIterator {
        (0..self.0.count).map(move |index| Self(self.0).into_row(index))
    }

    #[inline(always)]
    pub fn rows(self, range: Range<usize>) -> Self {
        Self(self.0.rows(range))
    }

    #[inline(always)]
    pub fn columns(self, range: Range<usize>) -> Self {
        Self(self.0.columns(range))
    }

    #[inline(always)]
    pub fn every(self, first: usize, step: usize) -> Self {
        Self(self.0.every(first, step))
    }

    #[inline(always)]
    pub fn split_rows(self, at: usize) -> (Self, Self) {
        (Self(self.0.rows(0..at)), Self(self.0.rows(at..self.0.count)))
    }

    #[inline(always)]
    pub fn split_columns(self, at: usize) -> (Self, Self) {
        (Self(self.0.columns(0..at)), Self(self.0.columns(at..self.0.len)))
    }

    /// Parts of at most `count` rows, each with the index of its first.
    #[inline]
    pub fn row_chunks(self, count: usize) -> impl Iterator<Item = (usize, Self)> + Send {
        (0..self.0.count)
            .step_by(count)
            .map(move |at| (at, Self(self.0.rows(at..self.0.count.min(at + count)))))
    }

    /// Parts of at most `len` columns, each with the index of its first.
    #[inline]
    pub fn column_chunks(self, len: usize) -> impl Iterator<Item = (usize, Self)> + Send {
        (0..self.0.len)
            .step_by(len)
            .map(move |at| (at, Self(self.0.columns(at..self.0.len.min(at + len)))))
    }

    #[inline]
    pub fn clear(self) {
        match self.row_len() {
            0 => {}
            1 => self.into_rows().for_each(|row| row[0] = 0),
            _ => self.into_rows().for_each(|row| row.fill(0)),
        }
    }

    /// Copies as much of `source` as fits, and fills the rest with zeros.
    #[inline]
    pub fn assign(self, source: Rows) {
        let count = source.count.min(self.0.count);
        let (copied, rest) = self.split_rows(count);
        let rows = copied.into_rows().zip(source.iter());
        // A call for each row would take longer than copying a few words does.
        match (rest.row_len(), source.len >= rest.row_len()) {
            (1, true) => rows.for_each(|(row, from)| row[0] = from[0]),
            (2..4, true) => rows.for_each(|(row, from)| copy_ends::<2>(row, from)),
            (4..=8, true) => rows.for_each(|(row, from)| copy_ends::<4>(row, from)),
            (9..=16, true) => rows.for_each(|(row, from)| copy_ends::<8>(row, from)),
            _ => rows.for_each(|(row, from)| assign(row, from)),
        }
        rest.clear();
    }
}

/// Fills `out`, of `N` to 2 * `N` words.
#[inline(always)]
fn copy_ends<const N: usize>(out: &mut [u64], source: &[u64]) {
    let last = out.len() - N;
    out[..N].copy_from_slice(&source[..N]);
    out[last..][..N].copy_from_slice(&source[last..][..N]);
}

/// Copies as much of `source` as fits, and fills the rest with zeros.
#[inline]
pub fn assign(out: &mut [u64], source: &[u64]) {
    let (copied, rest) = out.split_at_mut(source.len().min(out.len()));
    match copied {
        [word] => *word = source[0],
        _ => copied.copy_from_slice(&source[..copied.len()]),
    }
    clear(rest);
}

/// Fills `words` with zeros. The slice is often empty, and the test then saves a call to memset.
#[inline]
pub fn clear(words: &mut [u64]) {
    if !words.is_empty() {
        words.fill(0);
    }
}

/// A matrix of single words, with any distance between its rows and between its columns.
#[derive(Clone, Copy)]
pub struct Scalars<'a> {
    start: *const u64,
    rows: usize,
    columns: usize,
    row_step: usize,
    column_step: usize,
    borrow: PhantomData<&'a [u64]>,
}

// SAFETY: it is a shared borrow of words.
unsafe impl Sync for Scalars<'_> {}

impl<'a> From<Rows<'a>> for Scalars<'a> {
    #[inline(always)]
    fn from(rows: Rows<'a>) -> Self {
        let Rows { count, len, stride, borrow, .. } = rows;
        Self {
            start: rows.at(0, 0),
            rows: count,
            columns: len,
            row_step: stride,
            column_step: 1,
            borrow,
        }
    }
}

impl Scalars<'_> {
    #[inline(always)]
    pub fn transposed(self) -> Self {
        let Self { rows, columns, row_step, column_step, .. } = self;
        Self { rows: columns, columns: rows, row_step: column_step, column_step: row_step, ..self }
    }

    /// Columns `first`, `first + step`, and so on.
    #[inline(always)]
    pub fn every_column(self, first: usize, step: usize) -> Self {
        let columns = self.columns.saturating_sub(first).div_ceil(step);
        Self { start: self.at(0, first), columns, column_step: self.column_step * step, ..self }
    }

    #[inline(always)]
    pub(crate) fn columns(self, range: Range<usize>) -> Self {
        assert!(range.start <= range.end && range.end <= self.columns);
        Self { start: self.at(0, range.start), columns: range.len(), ..self }
    }

    /// The words from one row to the next, and from one column to the next.
    #[inline(always)]
    pub(crate) fn steps(&self) -> (usize, usize) {
        (self.row_step, self.column_step)
    }

    #[inline(always)]
    pub(crate) fn shape(&self) -> (usize, usize) {
        (self.rows, self.columns)
    }

    #[inline(always)]
    pub(crate) fn at(&self, row: usize, column: usize) -> *const u64 {
        self.start.wrapping_add(row * self.row_step + column * self.column_step)
    }
}
