//! The C ABI of snugnest. `include/snugnest.h` is generated from the comments and signatures here, and its opening
//! comment, kept in `cbindgen.toml`, is the safety contract of every function.

/// cbindgen:ignore
mod barrier;
mod handle;
mod pointers;
mod status;
mod worker;

mod checker;
mod details;
mod drawing;
mod job;
mod layout;
mod list;
mod nest;
mod parts;
mod reading;
mod solve;
mod stock;
mod toolpath;
mod warnings;
mod writing;

#[cfg(test)]
mod tests;

use std::ffi::c_char;

/// Changes only if a host built for an earlier version would break.
pub const SNUGNEST_ABI_MAJOR: u32 = 1;

/// Grows when something is added.
pub const SNUGNEST_ABI_MINOR: u32 = 1;

/// The loaded library's ABI version: the major version in the upper 16 bits, and the minor one in the lower.
#[unsafe(no_mangle)]
pub extern "C" fn snugnest_abi_version() -> u32 {
    SNUGNEST_ABI_MAJOR << 16 | SNUGNEST_ABI_MINOR
}

/// The release, such as "0.1.0". Never freed.
#[unsafe(no_mangle)]
pub extern "C" fn snugnest_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
