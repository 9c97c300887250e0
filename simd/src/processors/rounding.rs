//! The kernels in doubles need rounding to nearest, and a host may have chosen otherwise.

/// Runs `work` with the processor's default rounding, and no traps.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn with_default_rounding<T>(work: impl FnOnce() -> T) -> T {
    /// All exceptions masked. The low six bits are flags, which any callee may change.
    const DEFAULT: u32 = 0x1f80;
    // SAFETY: the word is a local, and is a state that the register had or its default.
    let set =
        |state: u32| unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &state, options(nostack)) };
    let mut state = 0u32;
    // SAFETY: the word is a local.
    unsafe {
        std::arch::asm!("stmxcsr [{}]", in(reg) &mut state, options(nostack, preserves_flags))
    };
    with_state(state, state & !0x3f != DEFAULT, DEFAULT, set, work)
}

/// Runs `work` with the processor's default rounding, and no traps.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub fn with_default_rounding<T>(work: impl FnOnce() -> T) -> T {
    const DEFAULT: u64 = 0;
    // SAFETY: it is a state that the register had, or its default.
    let set =
        |state: u64| unsafe { std::arch::asm!("msr fpcr, {}", in(reg) state, options(nostack)) };
    let state: u64;
    // SAFETY: it only reads a register.
    unsafe { std::arch::asm!("mrs {}, fpcr", out(reg) state, options(nostack, preserves_flags)) };
    with_state(state, state != DEFAULT, DEFAULT, set, work)
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
fn with_state<S, T>(
    hosts: S,
    differs: bool,
    ours: S,
    set: impl Fn(S),
    work: impl FnOnce() -> T,
) -> T {
    if differs {
        set(ours);
    }
    let result = work();
    if differs {
        set(hosts);
    }
    result
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub fn with_default_rounding<T>(work: impl FnOnce() -> T) -> T {
    work()
}
