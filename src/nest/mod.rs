//! Finds layouts. Knows no file format, and yields only transforms.

mod construct;
mod engines;
mod lower_bounds;
mod outlines;
mod problem;
mod random;
mod settings;
mod shape;
mod shared_search;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use problem::GridProblem;
use random::Random;
pub use settings::NestSettings;
use shared_search::{Limit, SharedSearch};

use crate::model::{Error, Layout, Problem, Result, SearchRecord, UnplacedCopies};

const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// A running search, as its caller sees it.
pub struct Status<'a> {
    problem: &'a GridProblem<'a>,
    shared: &'a SharedSearch,
}

impl Status<'_> {
    /// The share of the budget that is spent.
    pub fn progress(&self) -> f64 {
        self.shared.progress()
    }

    /// The best layout so far, not yet checked.
    pub fn best(&self) -> Option<Layout> {
        self.shared
            .incumbents()
            .last()
            .map(|incumbent| self.problem.layout(&incumbent.arrangement, self.shared.is_cancelled()))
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

/// Searches on threads of its own, and calls `report` on the calling one. The time counts from `started`.
pub fn search(
    problem: &Problem,
    settings: &NestSettings,
    started: Instant,
    cancelled: &Arc<AtomicBool>,
    report: &mut dyn FnMut(&Status),
) -> Result<Outcome> {
    let Some(on_grid) = GridProblem::new(problem, &|| cancelled.load(Ordering::Relaxed)) else {
        return Ok(never_started(problem));
    };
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
    let records = std::thread::scope(|scope| {
        let start = |thread: usize| {
            let (mut worker, engine) = (shared.worker(thread), &engine);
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
        let handles: Vec<_> = (0..threads).map(start).collect();
        while !shared.wait_for_end(REPORT_INTERVAL) {
            report(&Status {
                problem: &on_grid,
                shared: &shared,
            });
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
    let layouts = shared
        .incumbents()
        .iter()
        .rev()
        .map(|incumbent| on_grid.layout(&incumbent.arrangement, shared.is_cancelled()))
        .collect();
    Ok(Outcome {
        layouts,
        record: records.into_iter().next().unwrap_or_default(),
    })
}

fn never_started(problem: &Problem) -> Outcome {
    let reason = "the search was stopped before it began".to_owned();
    let wanted = problem.parts.iter().enumerate().filter(|(_, part)| part.quantity > 0);
    let unplaced = wanted
        .map(|(index, part)| UnplacedCopies {
            part: index,
            count: part.quantity,
            reason: reason.clone(),
        })
        .collect();
    Outcome {
        layouts: vec![Layout {
            unplaced,
            ..Layout::default()
        }],
        record: SearchRecord::default(),
    }
}
