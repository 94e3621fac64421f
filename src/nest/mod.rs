//! Finds layouts. Knows no file format, and yields only transforms.

mod construct;
mod engines;
mod filling;
mod lower_bounds;
mod nearest;
mod outlines;
mod problem;
mod random;
mod resume;
mod settings;
mod shape;
mod shared_search;
mod status;
mod threads;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

pub use nearest::nearest_free_offset;
pub use settings::NestSettings;
pub use status::{Outcome, Status};

use crate::model::{Layout, Problem, Result};

/// Searches on threads of its own, and calls `report` on the calling one. The time counts from `started`.
///
/// A `start` must be valid. Its pinned copies stay, and no layout found is worse.
pub fn search(
    problem: &Problem,
    start: Option<&Layout>,
    settings: &NestSettings,
    started: Instant,
    cancelled: &Arc<AtomicBool>,
    report: &mut dyn FnMut(Status),
) -> Result<Outcome> {
    if problem.parts.iter().any(|part| part.fills) {
        filling::search(problem, start, settings, started, cancelled, report)
    } else {
        threads::search(problem, start, settings, started, cancelled, report)
    }
}

/// The side in mm of a cell of the grid that the problem is nested on.
pub fn pitch(problem: &Problem) -> f64 {
    problem::grid_for(problem).pitch
}
