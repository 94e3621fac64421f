//! Any content as a LightBurn project.
#![no_main]

mod check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check::read(&[b"<LightBurnProject>", bytes, b"</LightBurnProject>"].concat());
});
