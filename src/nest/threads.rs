//! Runs an engine on threads of its own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::problem::GridProblem;
use super::random::Random;
use super::settings::NestSettings;
use super::shared_search::{Incumbent, Limit, SharedSearch};
use super::status::{Outcome, Status};
use super::{engines, resume};
use crate::model::{Engine, Error, Layout, Problem, Result, SearchRecord, UnplacedCopies};

const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// As [`super::search`], for parts that all have a set quantity.
pub fn search(
    problem: &Problem,
    start: Option<&Layout>,
    settings: &NestSettings,
    started: Instant,
    cancelled: &Arc<AtomicBool>,
    report: &mut dyn FnMut(Status),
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
    let layouts = |preview: Option<Arc<Incumbent>>| found_layouts(&on_grid, &shared, preview, start.as_ref());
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
            report(Status {
                progress: shared.progress(),
                best: &|| layouts(shared.preview()).next(),
                keep_back: &|time| shared.keep_back(time),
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
    Ok(Outcome {
        layouts: layouts(None).collect(),
        record: records.into_iter().next().unwrap_or_default(),
    })
}

/// The best first. With a start, only those that beat it, and then the start itself.
fn found_layouts<'a>(
    problem: &'a GridProblem,
    shared: &'a SharedSearch,
    preview: Option<Arc<Incumbent>>,
    start: Option<&'a Layout>,
) -> impl Iterator<Item = Layout> {
    let found = shared.incumbents().into_iter().chain(preview).rev();
    let layouts = found
        .filter(|incumbent| !incumbent.is_start)
        .map(|incumbent| problem.layout(&incumbent.arrangement, shared.is_cancelled()));
    let beats_start = move |layout: &Layout| start.is_none_or(|start| resume::is_better(problem.source, layout, start));
    layouts.filter(beats_start).chain(start.into_iter().cloned())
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
