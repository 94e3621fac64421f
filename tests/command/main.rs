//! The real binary, on real files and folders.

mod archives;
mod cut_lists;
mod folders;
mod job_files;
mod manual;
mod nest;
mod offcuts;
mod outputs;
mod production;
mod quotes;
mod rectangles;
mod released;
#[cfg(unix)]
mod resilience;
mod settings;
mod start;
mod support;
mod workbooks;
mod workshop;
