//! Job files, cut lists and materials, read into jobs.
//!
//! An [`Order`] is what was asked for: by flags, a job file, cut lists, or a workshop's settings. Each source of
//! settings is a layer, and a later layer overrides an earlier one. [`Order::build`] makes one job per material.

mod build;
mod cells;
mod cut_list;
mod job_file;
mod kind;
mod order;
mod origin;
mod paths;
mod saved;
mod source;
mod text;

pub use build::MaterialJob;
pub use job_file::WorkshopSettings;
pub use kind::FileKind;
pub use order::{Order, Output, split_quantity};
pub use paths::PathResolver;
