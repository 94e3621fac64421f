//! The real binary, on real files and folders.

mod archives;
mod cut_lists;
mod folders;
mod job_files;
mod manual;
mod nest;
mod offcuts;
mod outputs;
mod quotes;
mod rectangles;
#[cfg(unix)]
mod resilience;
mod settings;
mod support;
mod workbooks;
mod workshop;
