//! Watching and stopping a search.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::layout::sheets_of;
use super::{Nest, Sheet};
use crate::model::{Layout, Part, Problem, Result, Stock};

/// Stops a search from any thread. The search then returns the best layout so far.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let canceller = snugnest::Canceller::default();
/// let control = Control::default().cancelled_by(&canceller);
/// canceller.cancel();
/// assert_eq!(job.nest(control)?.unplaced().len(), 1);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Canceller(pub(super) Arc<AtomicBool>);

impl Canceller {
    /// Asks every search that was given this canceller to stop, now or when it starts.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether `cancel` has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

type Callback<'a> = Box<dyn FnMut(&Progress) + 'a>;

/// How one call of [`Job::nest`](crate::Job::nest) is watched and stopped.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let started = std::time::Instant::now();
/// let nest = job.nest(Control::default().counted_from(started))?;
/// assert_eq!(nest.sheets().len(), 1);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Default)]
pub struct Control<'a> {
    pub(super) canceller: Canceller,
    pub(super) started: Option<Instant>,
    pub(super) callback: Option<Callback<'a>>,
}

impl<'a> Control<'a> {
    /// Lets `canceller` stop the search.
    pub fn cancelled_by(self, canceller: &Canceller) -> Self {
        Self {
            canceller: canceller.clone(),
            ..self
        }
    }

    /// Counts the `time` setting from `started` rather than from the call, to include reading the drawings.
    pub fn counted_from(self, started: Instant) -> Self {
        Self {
            started: Some(started),
            ..self
        }
    }

    /// Calls `callback` on the calling thread about 20 times a second from the first layout on, and once at the end.
    pub fn on_progress(self, callback: impl FnMut(&Progress) + 'a) -> Self {
        Self {
            callback: Some(Box::new(callback)),
            ..self
        }
    }
}

impl Control<'_> {
    pub(super) fn tell(&mut self, progress: &Progress) {
        if let Some(callback) = &mut self.callback {
            callback(progress);
        }
    }
}

/// The state of a running search.
///
/// ```
/// # use snugnest::{Control, Job, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let mut placed = 0;
/// job.nest(Control::default().on_progress(|progress| placed = progress.placed_count()))?;
/// assert_eq!(placed, 1);
/// # Ok::<(), snugnest::Error>(())
/// ```
pub struct Progress<'a> {
    pub(super) fraction: f64,
    pub(super) problem: &'a Problem,
    pub(super) layout: &'a Layout,
    pub(super) check: &'a dyn Fn(&Layout) -> Result<Nest>,
}

impl Progress<'_> {
    /// The share of the time or iterations spent, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// Copies placed in the best layout so far.
    pub fn placed_count(&self) -> usize {
        self.layout.sheets.iter().map(|sheet| sheet.copies.len()).sum()
    }

    /// Copies that it leaves out.
    pub fn unplaced_count(&self) -> usize {
        self.layout.unplaced.iter().map(|copies| copies.count as usize).sum()
    }

    /// Sheets that it uses.
    pub fn sheet_count(&self) -> usize {
        self.layout.sheets.len()
    }

    /// The length that it uses of the last sheet, in mm.
    pub fn used_length(&self) -> f64 {
        self.layout
            .sheets
            .last()
            .map_or(0.0, |sheet| sheet.used_length(self.problem))
    }

    /// The job's parts, whose contours can be read while the search runs.
    pub fn parts(&self) -> &[Part] {
        &self.problem.parts
    }

    /// The job's stock.
    pub fn stock(&self) -> &[Stock] {
        &self.problem.stock
    }

    /// That layout, unchecked: quick enough to draw at every call, but not to be cut.
    pub fn layout(&self) -> super::Layout {
        super::Layout::of(self.layout)
    }

    /// The figures of its sheets, as [`Nest::sheets`] gives them.
    pub fn sheets(&self) -> Vec<Sheet> {
        sheets_of(self.layout, self.problem).collect()
    }

    /// That layout, after the independent check.
    pub fn best(&self) -> Result<Nest> {
        (self.check)(self.layout)
    }
}
