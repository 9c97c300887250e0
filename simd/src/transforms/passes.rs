//! The kernels of a transform that go word by word: its input, its products and its output.

use crate::kernels::elementwise::{across_parts, update};
use crate::rows::{Rows, RowsMut};
use crate::vector::access::{load, store};
use crate::vector::lanes::Vector;
use crate::vector::tile::Mode;
use crate::vector::transform_lanes::TransformLanes;

#[inline(always)]
fn splat<V: Vector>([constant, quotient]: [u64; 2]) -> [V; 2] {
    [V::splat(constant), V::splat(quotient)]
}

/// out = a * out + b * other, from wide words to residues. The constants come with their quotients.
#[inline(always)]
pub fn combine<L: TransformLanes>(
    lanes: L,
    out: &mut [u64],
    a: [u64; 2],
    other: Option<([u64; 2], &[u64])>,
) {
    let a = splat(a);
    let Some((b, other)) = other else {
        return across_parts(
            out,
            #[inline(always)]
            |[x]| [lanes.normalize(lanes.mul_constant(x, a))],
        );
    };
    let b = splat(b);
    update(
        out,
        other,
        #[inline(always)]
        |x, y| lanes.residue(lanes.add_lazy(lanes.mul_constant(x, a), lanes.mul_constant(y, b))),
    );
}

/// out = a * b, where `a` is `out` itself if there is none. From wide words to narrow ones, in
/// whole vectors.
#[inline(always)]
pub fn multiply<L: TransformLanes>(lanes: L, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) {
    let width = L::V::WIDTH;
    let vectors = out.chunks_exact_mut(width).zip(b.chunks_exact(width));
    for (index, (out, b)) in vectors.enumerate() {
        let a = a.map_or(&*out, |a| &a[index * width..][..width]);
        store(out, lanes.mul_lazy(load(a), load(b)));
    }
}

/// out += a * b, for narrow words in `out` and wide ones in the factors, in whole vectors.
#[inline(always)]
pub fn add_products<L: TransformLanes>(lanes: L, out: &mut [u64], a: &[u64], b: &[u64]) {
    let width = L::V::WIDTH;
    let factors = a.chunks_exact(width).zip(b.chunks_exact(width));
    for (out, (a, b)) in out.chunks_exact_mut(width).zip(factors) {
        let product = lanes.mul_lazy(load(a), load(b));
        store(out, lanes.tighten(lanes.add_lazy(load(out), product)));
    }
}

/// `out`, residues in whole vectors, receives `scale` times rows of wide words.
#[inline(always)]
pub fn scale_rows<L: TransformLanes>(
    lanes: L,
    out: RowsMut,
    rows: Rows,
    scale: [u64; 2],
    mode: Mode,
) {
    let width = L::V::WIDTH;
    let scale = splat(scale);
    for (out, row) in out.into_rows().zip(rows.iter()) {
        for (out, words) in out.chunks_exact_mut(width).zip(row.chunks_exact(width)) {
            let value = lanes.normalize(lanes.mul_constant(load(words), scale));
            let value = match mode {
                Mode::Set => value,
                Mode::Add => lanes.add(load(out), value),
                Mode::Sub => lanes.sub(load(out), value),
            };
            store(out, value);
        }
    }
}

/// `out`, whole vectors, receives `words` as wide words, followed by zeros. They are below 4q,
/// unless the lanes take any word.
#[inline(always)]
pub fn pack<L: TransformLanes>(lanes: L, out: &mut [u64], words: &[u64]) {
    let width = L::V::WIDTH;
    let runs = words.chunks_exact(L::PACKING * width);
    let last = runs.remainder();
    let mut vectors = out.chunks_exact_mut(width);
    for (run, out) in runs.zip(&mut vectors) {
        store(out, lanes.packed(run));
    }
    // A masked load is slow at an unmapped address, and an empty slice may point to one.
    let mut vector = if last.is_empty() { L::V::splat(0) } else { lanes.packed(last) };
    // The zeros are few, and a call to clear them would take longer.
    for out in vectors {
        store(out, std::mem::replace(&mut vector, L::V::splat(0)));
    }
}
