//! Where the threads of a search meet: the best layout so far, the budget, and the signal to stop.
//!
//! Against the clock, a thread sees the others' finds at once. Under a budget of iterations it sees them only at
//! meetings that all threads hold after the same amount of work, so that the run repeats exactly.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::problem::{Arrangement, GridProblem, Score};
use crate::model::Improvement;

const ITERATIONS_BETWEEN_MEETINGS: u64 = 2048;

/// How much work a search may do.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Deadline(Instant),
    /// For each thread. A deadline beside them does nothing until it is reached, so that a run within it repeats.
    Iterations(u64, Option<Instant>),
}

/// A valid, settled arrangement.
pub struct Incumbent {
    pub arrangement: Arrangement,
    pub score: Score,
    /// It only stands for the layout that the search began from, and may have slight overlaps.
    pub is_start: bool,
    thread: usize,
}

pub struct SharedSearch {
    limit: Limit,
    started: Instant,
    /// Microseconds kept back from the deadline, for the check and the export.
    reserve: AtomicU64,
    cancelled: Arc<AtomicBool>,
    incumbent_count: AtomicU64,
    most_iterations: AtomicU64,
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    /// The best last, after a few earlier ones to fall back on.
    incumbents: Vec<Arc<Incumbent>>,
    at_last_meeting: Option<Arc<Incumbent>>,
    /// The state of a search within this one, to be shown but not yet counted on.
    preview: Option<Arc<Incumbent>>,
    meetings: u64,
    working: usize,
    waiting: usize,
}

impl SharedSearch {
    pub fn new(limit: Limit, threads: usize, cancelled: Arc<AtomicBool>) -> Self {
        Self {
            limit,
            started: Instant::now(),
            reserve: AtomicU64::new(0),
            cancelled,
            incumbent_count: AtomicU64::new(0),
            most_iterations: AtomicU64::new(0),
            state: Mutex::new(State {
                working: threads,
                ..State::default()
            }),
            changed: Condvar::new(),
        }
    }

    /// Each of the threads given to `new` must take its worker exactly once.
    pub fn worker(&self, thread: usize) -> Worker<'_> {
        Worker {
            shared: self,
            thread,
            iterations: 0,
            progress: 0.0,
            best: None,
            incumbents_seen: 0,
            improvements: Vec::new(),
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Whether the search is cancelled or out of time. Never true for a budget of iterations that is merely spent.
    pub fn must_stop(&self) -> bool {
        self.is_cancelled() || self.share_of_time() >= 1.0
    }

    /// Ends a timed search this much before its deadline.
    pub fn keep_back(&self, time: Duration) {
        self.reserve.store(time.as_micros() as u64, Ordering::Relaxed);
    }

    /// The best incumbent last.
    pub fn incumbents(&self) -> Vec<Arc<Incumbent>> {
        self.lock().incumbents.clone()
    }

    /// What to show of the search before its incumbents, if it is better than them.
    pub fn preview(&self) -> Option<Arc<Incumbent>> {
        let state = self.lock();
        let is_ahead = |preview: &Arc<Incumbent>| state.incumbents.last().is_none_or(|best| preview.score < best.score);
        state.preview.clone().filter(is_ahead)
    }

    /// Takes a valid arrangement for `preview`.
    pub fn show(&self, problem: &GridProblem, mut arrangement: Arrangement) {
        let score = arrangement.settle(problem);
        self.lock().preview = Some(Arc::new(Incumbent {
            arrangement,
            score,
            is_start: false,
            thread: 0,
        }));
    }

    /// A search of its own, with a `share` of this one's whole budget from now on.
    pub fn inner(&self, share: f64, threads: usize) -> Self {
        let reserve = Duration::from_micros(self.reserve.load(Ordering::Relaxed));
        let end = |deadline: Instant| deadline.checked_sub(reserve).unwrap_or(self.started);
        let limit = match self.limit {
            Limit::Iterations(most, deadline) => Limit::Iterations((most as f64 * share) as u64, deadline.map(end)),
            Limit::Deadline(deadline) => {
                let allowed = end(deadline).saturating_duration_since(self.started).mul_f64(share);
                Limit::Deadline(end(deadline).min(Instant::now() + allowed))
            }
        };
        Self::new(limit, threads, self.cancelled.clone())
    }

    /// The share of the budget that is spent.
    pub fn progress(&self) -> f64 {
        self.progress_after(self.most_iterations.load(Ordering::Relaxed))
    }

    /// Waits until every thread has left, or for `timeout`. True if they have.
    pub fn wait_for_end(&self, timeout: Duration) -> bool {
        let waited = self
            .changed
            .wait_timeout_while(self.lock(), timeout, |state| state.working > 0);
        waited.unwrap_or_else(PoisonError::into_inner).0.working == 0
    }

    fn progress_after(&self, iterations: u64) -> f64 {
        match (self.limit, self.share_of_time()) {
            (Limit::Iterations(most, _), ..1.0) => (iterations as f64 / most as f64).min(1.0),
            (_, share) => share,
        }
    }

    /// From 0 to 1, and always 0 with no deadline.
    fn share_of_time(&self) -> f64 {
        let (Limit::Deadline(deadline) | Limit::Iterations(_, Some(deadline))) = self.limit else {
            return 0.0;
        };
        let reserve = Duration::from_micros(self.reserve.load(Ordering::Relaxed));
        let allowed = deadline.saturating_duration_since(self.started).saturating_sub(reserve);
        self.started.elapsed().div_duration_f64(allowed).min(1.0)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn close_meeting_if_all_came(&self, state: &mut State) {
        if state.waiting == state.working {
            state.at_last_meeting = state.incumbents.last().cloned();
            state.meetings += 1;
            state.waiting = 0;
            self.changed.notify_all();
        }
    }
}

/// One thread's view of the shared search.
pub struct Worker<'a> {
    shared: &'a SharedSearch,
    thread: usize,
    iterations: u64,
    progress: f64,
    best: Option<Arc<Incumbent>>,
    incumbents_seen: u64,
    improvements: Vec<Improvement>,
}

impl<'a> Worker<'a> {
    pub fn shared(&self) -> &'a SharedSearch {
        self.shared
    }

    pub fn thread(&self) -> usize {
        self.thread
    }

    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The share of the budget spent at the last call of `spend`; 1 once cancelled.
    pub fn progress(&self) -> f64 {
        self.progress
    }

    pub fn is_over(&self) -> bool {
        self.progress >= 1.0
    }

    pub fn is_cancelled(&self) -> bool {
        self.shared.is_cancelled()
    }

    /// The best incumbent that this thread knows of.
    pub fn best(&self) -> Option<&Arc<Incumbent>> {
        self.best.as_ref()
    }

    /// Counts work, reads the clock and learns of the other threads' finds.
    pub fn spend(&mut self, problem: &GridProblem, iterations: u64) {
        let meetings_before = self.iterations / ITERATIONS_BETWEEN_MEETINGS;
        self.iterations += iterations;
        self.progress = if self.is_cancelled() {
            1.0
        } else {
            self.shared.progress_after(self.iterations)
        };
        if let Limit::Iterations(..) = self.shared.limit {
            for _ in meetings_before..self.iterations / ITERATIONS_BETWEEN_MEETINGS {
                let news = self.meet();
                self.learn(problem, news);
            }
        } else if self.incumbents_seen != self.shared.incumbent_count.load(Ordering::Acquire) {
            self.incumbents_seen = self.shared.incumbent_count.load(Ordering::Acquire);
            let news = self.shared.lock().incumbents.last().cloned();
            self.learn(problem, news);
        }
    }

    /// Hands in an arrangement with no overlap. True if it is the best that this thread knows.
    pub fn offer(&mut self, problem: &GridProblem, arrangement: Arrangement) -> bool {
        self.hand_in(problem, arrangement, false)
    }

    /// Hands in what stands for the layout that the search begins from.
    pub fn begin_from(&mut self, problem: &GridProblem, arrangement: Arrangement) {
        self.hand_in(problem, arrangement, true);
    }

    fn hand_in(&mut self, problem: &GridProblem, mut arrangement: Arrangement, is_start: bool) -> bool {
        let score = arrangement.settle(problem);
        debug_assert!(
            arrangement.clone().settle(problem) == score,
            "settling again changes the score"
        );
        let incumbent = Arc::new(Incumbent {
            arrangement,
            score,
            is_start,
            thread: self.thread,
        });
        if !self.learn(problem, Some(incumbent.clone())) {
            return false;
        }
        let incumbents = &mut self.shared.lock().incumbents;
        if incumbents
            .last()
            .is_none_or(|best| (&incumbent.score, incumbent.thread) < (&best.score, best.thread))
        {
            incumbents.push(incumbent);
            // Thinning the older half keeps both the first incumbent and the latest ones.
            if incumbents.len() > 16 {
                incumbents.remove(1 + (self.shared.incumbent_count.load(Ordering::Relaxed) % 8) as usize);
            }
            self.shared.incumbent_count.fetch_add(1, Ordering::Release);
        }
        true
    }

    /// Every improvement that this thread made or learned of.
    pub fn take_improvements(&mut self) -> Vec<Improvement> {
        std::mem::take(&mut self.improvements)
    }

    fn learn(&mut self, problem: &GridProblem, news: Option<Arc<Incumbent>>) -> bool {
        let Some(incumbent) =
            news.filter(|incumbent| self.best.as_ref().is_none_or(|best| incumbent.score < best.score))
        else {
            return false;
        };
        self.improvements.push(Improvement {
            iteration: self.iterations,
            density: problem.density(&incumbent.arrangement, &incumbent.score),
        });
        self.best = Some(incumbent);
        true
    }

    fn meet(&self) -> Option<Arc<Incumbent>> {
        self.shared
            .most_iterations
            .fetch_max(self.iterations, Ordering::Relaxed);
        let mut state = self.shared.lock();
        let meeting = state.meetings;
        state.waiting += 1;
        self.shared.close_meeting_if_all_came(&mut state);
        let waited = self.shared.changed.wait_while(state, |state| state.meetings == meeting);
        waited.unwrap_or_else(PoisonError::into_inner).at_last_meeting.clone()
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        let mut state = self.shared.lock();
        state.working -= 1;
        self.shared.close_meeting_if_all_came(&mut state);
    }
}

/// Says whether to abandon the work in hand.
pub type Stop<'a> = dyn FnMut() -> bool + 'a;
