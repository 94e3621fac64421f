//! Keeps the library's panics from the host, and the host's floating-point modes from the library.

use std::ffi::c_int;
use std::panic::{self, AssertUnwindSafe};

use crate::status::{Failure, Outcome, SnugnestStatus};

/// Runs the body of an exported function.
pub fn guarded<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    // The hook belongs to this library's own copy of the standard library, and the default one prints.
    #[cfg(not(test))]
    {
        static SILENCE: std::sync::Once = std::sync::Once::new();
        SILENCE.call_once(|| panic::set_hook(Box::new(|_| {})));
    }
    let _host = FloatModes::replace_with_default();
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let cause = payload
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(payload.downcast_ref().copied());
        let message = format!(
            "a fault in snugnest: {}; please report it",
            cause.unwrap_or("no cause is known")
        );
        Err(Failure {
            status: SnugnestStatus::Internal,
            message,
        })
    })
}

/// Room for any platform's `fenv_t`, the largest of which takes 32 bytes.
#[repr(C, align(16))]
#[derive(Clone, Copy, Default)]
struct Environment([u64; 16]);

// From the C library's <fenv.h>.
unsafe extern "C" {
    fn fegetenv(environment: *mut Environment) -> c_int;
    fn feholdexcept(environment: *mut Environment) -> c_int;
    fn fesetenv(environment: *const Environment) -> c_int;
    fn fesetround(mode: c_int) -> c_int;
}

/// A thread's floating-point traps and rounding, put back when dropped. Some hosts, such as those written in Delphi,
/// trap on a division by zero, which the geometry relies on to give infinity.
pub struct FloatModes(Environment);

impl FloatModes {
    /// No traps, and rounding to nearest. Threads started meanwhile inherit that.
    pub fn replace_with_default() -> Self {
        const TO_NEAREST: c_int = 0;
        let mut saved = Environment::default();
        // SAFETY: `saved` is large enough, and the new modes are those that Rust assumes.
        unsafe {
            feholdexcept(&mut saved);
            fesetround(TO_NEAREST);
        }
        Self(saved)
    }

    /// Calls back into the host under the saved modes. `callback` must do no arithmetic of its own.
    pub fn lend(&self, callback: impl FnOnce()) {
        let mut own = Environment::default();
        // SAFETY: both environments come from this thread's C library.
        unsafe {
            fegetenv(&mut own);
            fesetenv(&self.0);
            callback();
            fesetenv(&own);
        }
    }
}

impl Drop for FloatModes {
    fn drop(&mut self) {
        // SAFETY: it was filled by `feholdexcept`.
        unsafe { fesetenv(&self.0) };
    }
}
