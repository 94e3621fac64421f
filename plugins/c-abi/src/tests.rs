//! What a C program cannot test. The ABI itself is tested from C, in `tests/`.

use std::ffi::CStr;
use std::path::Path;

use crate::handle::{call, snugnest_error_text};
use crate::job::{snugnest_job_free, snugnest_job_new, snugnest_job_set};
use crate::status::SnugnestStatus;
use crate::worker::on_worker;

#[test]
fn the_header_is_current() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new()
        .with_config(config)
        .with_src(folder.join("src/lib.rs"))
        .generate()
        .unwrap();
    let mut generated = Vec::new();
    bindings.write(&mut generated);
    let path = folder.join("include/snugnest.h");
    if std::env::var_os("UPDATE_HEADER").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace('\r', "");
    assert!(
        committed.as_bytes() == generated,
        "run UPDATE_HEADER=1 cargo test -p snugnest-c"
    );
}

#[test]
fn a_panic_becomes_a_status_and_the_handle_lives_on() {
    let job = snugnest_job_new();
    unsafe {
        let error = || CStr::from_ptr(snugnest_error_text(job.cast())).to_str().unwrap();
        assert_eq!(call(job, |_, _| panic!("on the caller")), SnugnestStatus::Internal);
        assert!(error().contains("on the caller"));
        let depth = 3;
        assert_eq!(
            call(job, |_, _| on_worker(|| panic!("at depth {depth}"))),
            SnugnestStatus::Internal
        );
        assert!(error().contains("at depth 3"));
        assert_eq!(
            snugnest_job_set(job, c"spacing".as_ptr(), c"2".as_ptr()),
            SnugnestStatus::Ok
        );
        assert_eq!(error(), "");
        assert_eq!(snugnest_job_free(job), SnugnestStatus::Ok);
    }
}
