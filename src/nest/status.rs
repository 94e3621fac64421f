//! What a search tells its caller, while it runs and at its end.

use std::time::Duration;

use crate::model::{Layout, SearchRecord};

/// A running search.
#[derive(Clone, Copy)]
pub struct Status<'a> {
    /// The share of the budget that is spent.
    pub progress: f64,
    /// The best layout so far, not yet checked.
    pub best: &'a dyn Fn() -> Option<Layout>,
    /// Ends a timed search this much early.
    pub keep_back: &'a dyn Fn(Duration),
}

/// What a search found.
pub struct Outcome {
    /// Best first; the others are to fall back on, should it fail the check.
    pub layouts: Vec<Layout>,
    pub record: SearchRecord,
}

impl Outcome {
    pub(super) fn of(layout: Layout) -> Self {
        Self {
            layouts: vec![layout],
            record: SearchRecord::default(),
        }
    }
}
