//! Finds layouts. Knows no file format, and yields only transforms.

mod construct;
mod engines;
mod lower_bounds;
mod nearest;
mod outlines;
mod problem;
mod random;
mod resume;
mod settings;
mod shape;
mod shared_search;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub use nearest::nearest_free_offset;
use problem::GridProblem;
use random::Random;
pub use settings::NestSettings;
use shared_search::{Limit, SharedSearch};

use crate::model::{Engine, Error, Layout, Problem, Result, SearchRecord, UnplacedCopies};

const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// A running search, as its caller sees it.
pub struct Status<'a> {
    problem: &'a GridProblem<'a>,
    shared: &'a SharedSearch,
    start: Option<&'a Layout>,
}

impl Status<'_> {
    /// The share of the budget that is spent.
    pub fn progress(&self) -> f64 {
        self.shared.progress()
    }

    /// The best layout so far, not yet checked.
    pub fn best(&self) -> Option<Layout> {
        self.layouts().next()
    }

    /// The best first. With a start, only those that beat it, and then the start itself.
    fn layouts(&self) -> impl Iterator<Item = Layout> {
        let found = self
            .shared
            .incumbents()
            .into_iter()
            .rev()
            .filter(|incumbent| !incumbent.is_start);
        let layouts = found.map(|incumbent| self.problem.layout(&incumbent.arrangement, self.shared.is_cancelled()));
        let beats_start = |layout: &Layout| {
            self.start
                .is_none_or(|start| resume::is_better(self.problem.source, layout, start))
        };
        layouts.filter(beats_start).chain(self.start.into_iter().cloned())
    }

    /// Ends a timed search this much early.
    pub fn keep_back(&self, time: Duration) {
        self.shared.keep_back(time);
    }
}

/// What a search found.
pub struct Outcome {
    /// Best first; the others are to fall back on, should it fail the check.
    pub layouts: Vec<Layout>,
    pub record: SearchRecord,
}

impl Outcome {
    fn of(layout: Layout) -> Self {
        Self {
            layouts: vec![layout],
            record: SearchRecord::default(),
        }
    }
}

/// Searches on threads of its own, and calls `report` on the calling one. The time counts from `started`.
///
/// A `start` must be valid. Its pinned copies stay, and no layout found is worse.
pub fn search(
    problem: &Problem,
    start: Option<&Layout>,
    settings: &NestSettings,
    started: Instant,
    cancelled: &Arc<AtomicBool>,
    report: &mut dyn FnMut(&Status),
) -> Result<Outcome> {
    let is_cancelled = || cancelled.load(Ordering::Relaxed);
    let start = start.map(|start| resume::completed(problem, start, &is_cancelled));
    let pinned = start.as_ref().map(resume::pinned).unwrap_or_default();
    let Some(on_grid) = GridProblem::around(problem, &pinned, &is_cancelled) else {
        return Ok(Outcome::of(start.unwrap_or_else(|| never_started(problem))));
    };
    if on_grid.copies.is_empty()
        && let Some(start) = start
    {
        return Ok(Outcome::of(start));
    }
    // The annealing engine keeps the poses that it does not move, so they must be sound as they are.
    let seed = start.as_ref().map(|start| on_grid.start_from(start));
    let seed = seed.filter(|seed| seed.is_exact || settings.engine != Engine::Anneal);
    let threads = settings
        .threads
        .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let deadline = started + Duration::from_secs_f64(settings.seconds());
    let limit = match settings.iterations {
        Some(count) => Limit::Iterations(count, settings.seconds.map(|_| deadline)),
        None => Limit::Deadline(deadline),
    };
    let shared = SharedSearch::new(limit, threads, cancelled.clone());
    let engine = engines::chosen(&on_grid, settings, limit, threads);
    let status = Status {
        problem: &on_grid,
        shared: &shared,
        start: start.as_ref(),
    };
    let records = std::thread::scope(|scope| {
        let spawn = |thread: usize| {
            let (mut worker, engine) = (shared.worker(thread), &engine);
            if let Some(seed) = &seed {
                worker.begin_from(&on_grid, seed.arrangement.clone());
            }
            let work = move || {
                let record = engine.run(&mut worker, Random::new(settings.seed, thread));
                SearchRecord {
                    improvements: worker.take_improvements(),
                    iterations: worker.iterations(),
                    ..record
                }
            };
            std::thread::Builder::new()
                .name(format!("snugnest-{thread}"))
                .spawn_scoped(scope, work)
        };
        let handles: Vec<_> = (0..threads).map(spawn).collect();
        while !shared.wait_for_end(REPORT_INTERVAL) {
            report(&status);
        }
        let finish = |handle: std::io::Result<std::thread::ScopedJoinHandle<SearchRecord>>| {
            let handle =
                handle.map_err(|cause| Error::limit(format!("cannot start a thread: {cause}; lower --threads")))?;
            handle
                .join()
                .map_err(|_| Error::internal("the search failed; please report this with the drawing"))
        };
        // Every thread is joined before the first failure is returned.
        handles
            .into_iter()
            .map(finish)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<_>>>()
    })?;
    let layouts = status.layouts().collect();
    Ok(Outcome {
        layouts,
        record: records.into_iter().next().unwrap_or_default(),
    })
}

/// The side in mm of a cell of the grid that the problem is nested on.
pub fn pitch(problem: &Problem) -> f64 {
    problem::grid_for(problem).pitch
}

fn never_started(problem: &Problem) -> Layout {
    let reason = "the search was stopped before it began".to_owned();
    let wanted = problem.parts.iter().enumerate().filter(|(_, part)| part.quantity > 0);
    let unplaced = wanted
        .map(|(index, part)| UnplacedCopies {
            part: index,
            count: part.quantity,
            reason: reason.clone(),
        })
        .collect();
    Layout {
        unplaced,
        ..Layout::default()
    }
}
