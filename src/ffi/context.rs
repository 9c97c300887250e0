//! Contexts and their options.

use super::boundary::{Fault, Message, bhl_ctx, enter, silence_panics};
use super::pointers::Buffers;
use super::status::*;
use crate::arena::{MAX_THREADS, Source, uncancellable};
use crate::{Check, Context, Isa, Layout, Method};
use std::ffi::{CStr, c_char};
use std::num::NonZeroUsize;
use std::panic::AssertUnwindSafe;
use std::ptr::NonNull;

/// The method of lifting, a BHL_METHOD_ value. All methods give the same results.
pub const BHL_OPTION_METHOD: i32 = 1;
/// The layout of every buffer with powers of y, a BHL_LAYOUT_ value.
pub const BHL_OPTION_LAYOUT: i32 = 2;
/// The most threads that a batch or a large problem uses, the caller's among them: from 1, the
/// default, to 256. The results are the same. No thread outlives a call, so the host may fork.
pub const BHL_OPTION_THREADS: i32 = 3;
/// The most bytes of working memory, or 0, the default, for no limit. A call that needs more
/// returns BHL_ERR_MEMORY. The caller's buffers and the context itself, about 9 KB, do not count.
pub const BHL_OPTION_MEMORY_LIMIT: i32 = 4;
/// How the result of a lift is confirmed, a BHL_CHECK_ value. It applies to lifts alone.
pub const BHL_OPTION_CHECK: i32 = 5;
/// The seed of the random points of black boxes and determinants. With 0, the default, each call takes
/// a seed from the operating system; with any other it repeats its probes. The factors are the same.
pub const BHL_OPTION_SEED: i32 = 6;

/// The factors are multiplied out, so BHL_OK is a proof. The default.
pub const BHL_CHECK_PROOF: u64 = 0;
/// For callers that check their own final result: the product is compared at random points, where
/// that is the faster. A wrong result passes with a chance below 2^-60.
pub const BHL_CHECK_RANDOM: u64 = 1;

/// The fastest method for each problem. The default.
pub const BHL_METHOD_AUTO: u64 = 0;
/// Monagan and Paluck's linear lifting, by evaluation and interpolation.
pub const BHL_METHOD_CUBIC: u64 = 1;
/// Bernardin's quartic linear lifting.
pub const BHL_METHOD_BERNARDIN: u64 = 2;
/// Quadratic multifactor lifting, which doubles the precision in each step.
pub const BHL_METHOD_NEWTON: u64 = 3;

/// One row for each power of y, as described above. The default.
pub const BHL_LAYOUT_Y_OUTER: u64 = 0;
/// The transpose, for inputs and outputs alike: a[i*(dy+1) + j] is the coefficient of x^i y^j, as
/// in a C-order Maple Array, and each column of factors, series or leading is contiguous.
pub const BHL_LAYOUT_X_OUTER: u64 = 1;

const METHODS: [(u64, Method); 4] = [
    (BHL_METHOD_AUTO, Method::Auto),
    (BHL_METHOD_CUBIC, Method::Cubic),
    (BHL_METHOD_BERNARDIN, Method::Bernardin),
    (BHL_METHOD_NEWTON, Method::Newton),
];
const LAYOUTS: [(u64, Layout); 2] =
    [(BHL_LAYOUT_Y_OUTER, Layout::YOuter), (BHL_LAYOUT_X_OUTER, Layout::XOuter)];
const CHECKS: [(u64, Check); 2] =
    [(BHL_CHECK_PROOF, Check::Proof), (BHL_CHECK_RANDOM, Check::Random)];
const FAMILIES: [(&CStr, Isa); 5] = [
    (c"portable", Isa::Portable),
    (c"neon", Isa::Neon),
    (c"avx2", Isa::Avx2),
    (c"avx512f", Isa::Avx512F),
    (c"avx512", Isa::Avx512),
];

fn decode<C: PartialEq + Copy, T: Copy>(table: &[(C, T)], code: C) -> Option<T> {
    table.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
}

fn encode<C: Default + Copy, T: PartialEq>(table: &[(C, T)], value: T) -> C {
    table.iter().find(|entry| entry.1 == value).map(|entry| entry.0).unwrap_or_default()
}

fn isa_cap() -> Isa {
    // SAFETY: `getenv` gives null or a C string. `std::env` would allocate, and could abort.
    let name =
        unsafe { libc::getenv(c"BHL_ISA".as_ptr()).as_ref().map(|start| CStr::from_ptr(start)) };
    name.and_then(|name| decode(&FAMILIES, name)).unwrap_or(Isa::Avx512)
}

/// Makes a context for any prime p below 2^64. On failure *ctx is not written.
///
/// The environment variable BHL_ISA, if it is "portable", "neon", "avx2", "avx512f" or "avx512",
/// caps the family of kernels; that is their order. Any other value is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_new(p: u64, ctx: *mut *mut bhl_ctx) -> bhl_status {
    // SAFETY: the header's rules.
    uncancellable(|| unsafe { create(p, Source::Global, ctx) })
}

/// # Safety
/// Unless null, `ctx` is writable.
pub(super) unsafe fn create(p: u64, source: Source, ctx: *mut *mut bhl_ctx) -> bhl_status {
    if ctx.is_null() {
        return BHL_ERR_NULL;
    }
    silence_panics();
    let context = match std::panic::catch_unwind(AssertUnwindSafe(|| {
        Context::on_source(p, isa_cap(), source)
    })) {
        Ok(Ok(context)) => context,
        Ok(Err(error)) => return of_error(&error),
        Err(_) => return BHL_ERR_INTERNAL,
    };
    const { assert!(align_of::<bhl_ctx>() <= 8) };
    let Ok(memory) = source.acquire(size_of::<bhl_ctx>()) else { return BHL_ERR_MEMORY };
    // SAFETY: the memory is large enough and aligned for words, and `ctx` is writable.
    unsafe {
        memory.cast().write(bhl_ctx { context, message: Message::EMPTY, source });
        ctx.write_unaligned(memory.cast().as_ptr());
    }
    BHL_OK
}

/// Frees a context and all its memory. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_free(ctx: *mut bhl_ctx) {
    let Some(ctx) = NonNull::new(ctx) else { return };
    // SAFETY: `create` took it from this source, and the caller is done with it.
    uncancellable(|| unsafe {
        let source = ctx.as_ref().source;
        ctx.drop_in_place();
        source.release(ctx.cast(), size_of::<bhl_ctx>());
    })
}

/// Why the last call on this context did not return BHL_OK, with the indices and values at fault;
/// indices count from 0. Empty after a success. Valid until the next call on the context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_last_error(ctx: *const bhl_ctx) -> *const c_char {
    // SAFETY: the header's rules.
    unsafe { ctx.as_ref() }.map_or(c"ctx is a null pointer".as_ptr(), |ctx| ctx.message.as_ptr())
}

/// The family of kernels in use: "avx512" (with IFMA), "avx512f" (without), "avx2", "neon" or
/// "portable"; "" for NULL. The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_kernel(ctx: *const bhl_ctx) -> *const c_char {
    // SAFETY: the header's rules.
    unsafe { ctx.as_ref() }.map_or(c"", |ctx| encode(&FAMILIES, ctx.context.isa())).as_ptr()
}

/// Sets one of the BHL_OPTION_ options, for all later calls on this context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_set_option(ctx: *mut bhl_ctx, option: i32, value: u64) -> bhl_status {
    let body = |context: &mut Context| {
        let accepted = match option {
            BHL_OPTION_METHOD => decode(&METHODS, value).map(|method| context.set_method(method)),
            BHL_OPTION_LAYOUT => decode(&LAYOUTS, value).map(|layout| context.set_layout(layout)),
            BHL_OPTION_CHECK => decode(&CHECKS, value).map(|check| context.set_check(check)),
            BHL_OPTION_THREADS => NonZeroUsize::new(value as usize)
                .filter(|_| value <= MAX_THREADS as u64)
                .map(|count| context.set_threads(count)),
            BHL_OPTION_SEED => {
                context.set_seed(Some(value).filter(|&seed| seed > 0));
                Some(())
            }
            BHL_OPTION_MEMORY_LIMIT => {
                context.set_memory_limit(usize::try_from(value).ok().filter(|&bytes| bytes > 0));
                Some(())
            }
            _ => return Err(Fault::UnknownOption(option)),
        };
        accepted.map(|()| BHL_OK).ok_or(Fault::OptionValue(option, value))
    };
    // SAFETY: the header's rules.
    unsafe { enter(ctx, body) }
}

/// Reads one of the BHL_OPTION_ options into *value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bhl_get_option(
    ctx: *mut bhl_ctx,
    option: i32,
    value: *mut u64,
) -> bhl_status {
    // SAFETY: the header's rules.
    unsafe {
        enter(ctx, |context| {
            Buffers::default().output("value", value, 1, 1)?[0] = match option {
                BHL_OPTION_METHOD => encode(&METHODS, context.method()),
                BHL_OPTION_LAYOUT => encode(&LAYOUTS, context.layout()),
                BHL_OPTION_CHECK => encode(&CHECKS, context.check()),
                BHL_OPTION_SEED => context.seed().unwrap_or(0),
                BHL_OPTION_THREADS => context.threads() as u64,
                BHL_OPTION_MEMORY_LIMIT => context.memory_limit().unwrap_or(0) as u64,
                _ => return Err(Fault::UnknownOption(option)),
            };
            Ok(BHL_OK)
        })
    }
}
