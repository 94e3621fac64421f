//! One thread that leads, and hands smaller problems to all threads as searches of their own.

use std::sync::Arc;
use std::time::Duration;

use super::tools::Tools;
use crate::nest::problem::{Arrangement, GridProblem, Pattern};
use crate::nest::random::Random;
use crate::nest::shared_search::{Incumbent, SharedSearch, Worker};

const PREVIEW_INTERVAL: Duration = Duration::from_millis(100);

pub struct Team<'t, 'a, 'w> {
    /// The whole job.
    pub problem: &'a GridProblem<'a>,
    pub tools: &'t Tools<'a>,
    /// The time that each thread has for the whole job.
    pub seconds: f64,
    pub threads: usize,
    pub leader: &'t mut Worker<'w>,
    pub random: Random,
}

/// A search within the job.
#[derive(Clone, Copy)]
pub struct Assignment<'p> {
    pub problem: &'p GridProblem<'p>,
    /// The share of the job's budget by which it ends.
    pub until: f64,
    /// What it goes on from.
    pub start: Option<&'p Incumbent>,
    /// The sheets with which its layout makes one of the whole job, to be shown while it runs. `None` shows nothing.
    pub beside: Option<&'p [Pattern]>,
}

impl Team<'_, '_, '_> {
    /// The share of the job's budget by which `share` of what is left until `end` will be spent.
    pub fn after(&mut self, share: f64, end: f64) -> f64 {
        self.leader.spend(self.problem, 0);
        self.leader.progress() + share * (end - self.leader.progress()).max(0.0)
    }

    /// The time that each thread has until that share of the budget.
    pub fn seconds_until(&self, until: f64) -> f64 {
        self.seconds * (until - self.leader.progress()).max(0.0)
    }

    /// Runs `work` on every thread, and gives the best that they offer, or the start.
    pub fn search(
        &mut self,
        assignment: Assignment,
        work: impl Fn(&mut Worker, &mut Random) + Sync,
    ) -> Option<Arc<Incumbent>> {
        let Assignment {
            problem,
            until,
            start,
            beside,
        } = assignment;
        let shared = self.inner(until, self.threads);
        let (seed, outer) = (self.random.seed(), self.leader.shared());
        let iterations = std::thread::scope(|scope| {
            let mut handles = Vec::new();
            for thread in 0..self.threads {
                let (mut worker, work) = (shared.worker(thread), &work);
                match start {
                    Some(start) if start.is_start => worker.begin_from(problem, start.arrangement.clone()),
                    Some(start) => drop(worker.offer(problem, start.arrangement.clone())),
                    None => {}
                }
                handles.push(scope.spawn(move || {
                    worker.spend(problem, 0);
                    work(&mut worker, &mut Random::new(seed, thread));
                    worker.iterations()
                }));
            }
            while !shared.wait_for_end(PREVIEW_INTERVAL) {
                if let (Some(beside), Some(best)) = (beside, shared.incumbents().pop())
                    && !best.is_start
                {
                    outer.show(self.problem, self.joined(beside, problem, &best.arrangement));
                }
            }
            handles.into_iter().map(joined_thread).max()
        });
        self.leader.spend(self.problem, iterations.unwrap_or(0));
        shared.incumbents().pop()
    }

    /// Runs `work` for each of `problems` at once, on a thread of its own. Gives the best that each offers.
    pub fn search_each(
        &mut self,
        problems: &[GridProblem],
        until: f64,
        work: impl Fn(usize, &mut Worker, &mut Random) + Sync,
    ) -> Vec<Option<Arc<Incumbent>>> {
        let searches: Vec<SharedSearch> = problems.iter().map(|_| self.inner(until, 1)).collect();
        let (seed, work) = (self.random.seed(), &work);
        let iterations = std::thread::scope(|scope| {
            let mut handles = Vec::new();
            for (index, shared) in searches.iter().enumerate() {
                handles.push(scope.spawn(move || {
                    let mut worker = shared.worker(0);
                    work(index, &mut worker, &mut Random::new(seed, index));
                    worker.iterations()
                }));
            }
            handles.into_iter().map(joined_thread).max()
        });
        // Even a round that finds nothing to do must bring the end nearer.
        self.leader.spend(self.problem, iterations.unwrap_or(0) + 1);
        searches.iter().map(|shared| shared.incumbents().pop()).collect()
    }

    /// The layout of the whole job that has these sheets, and then those of a smaller problem.
    pub fn joined(&self, sheets: &[Pattern], problem: &GridProblem, rest: &Arrangement) -> Arrangement {
        self.problem.arrangement(sheets.iter().chain(&problem.patterns(rest)))
    }

    fn inner(&mut self, until: f64, threads: usize) -> SharedSearch {
        self.leader.spend(self.problem, 0);
        self.leader
            .shared()
            .inner((until - self.leader.progress()).max(0.0), threads)
    }
}

/// A panic goes on in the leader, whose caller reports it.
fn joined_thread(handle: std::thread::ScopedJoinHandle<u64>) -> u64 {
    handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
