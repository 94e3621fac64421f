//! Any instructions as a plot.
#![no_main]

mod check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check::read(&[b"IN;", bytes].concat()));
