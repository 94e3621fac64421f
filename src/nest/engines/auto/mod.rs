//! The default search: shrink the stock, let parts overlap for a while, and push them apart.
//!
//! A construction gives the first layout. Goals (`goal`) then set harder targets, which the separator (`separate`)
//! tries to reach, with `overlap` measured in one of two ways. Most jobs are searched like that as a `whole`.
//!
//! Production work is taken apart first, by one thread that leads a `team`. An order of many sheets is filled by
//! `patterns`, one `sheet` at a time. A part in many copies gets a `lattice`, and `rectangles` have a search of their own.

mod edges;
mod goal;
mod lattice;
mod order;
mod overlap;
mod patterns;
mod plan;
mod rectangles;
mod separate;
mod sheet;
mod team;
mod tools;
mod whole;

use std::time::Instant;

use super::Search;
use crate::model::SearchRecord;
use crate::nest::problem::GridProblem;
use crate::nest::random::Random;
use crate::nest::shared_search::{Limit, Worker};
use team::Team;
use tools::{Detail, SECONDS_PER_ITERATION, Tools};
use whole::Whole;

pub struct Auto<'a> {
    problem: &'a GridProblem<'a>,
    tools: Tools<'a>,
    /// The time that each thread has.
    seconds: f64,
    threads: usize,
    is_production: bool,
}

impl<'a> Auto<'a> {
    pub fn new(problem: &'a GridProblem<'a>, limit: Limit, threads: usize) -> Self {
        let seconds = match limit {
            Limit::Deadline(deadline) => deadline.saturating_duration_since(Instant::now()).as_secs_f64(),
            Limit::Iterations(count, _) => count as f64 * SECONDS_PER_ITERATION,
        };
        let tools = Tools::new(problem, seconds * threads as f64);
        Self {
            problem,
            tools,
            seconds,
            threads,
            is_production: patterns::is_production(problem),
        }
    }
}

impl Search for Auto<'_> {
    fn run(&self, worker: &mut Worker, mut random: Random) -> SearchRecord {
        if !self.is_production {
            let whole = Whole::new(self.problem, &self.tools, self.seconds);
            whole.construct(worker, &mut random);
            whole.improve(worker, &mut random, Detail::Coarse);
        } else if worker.thread() == 0 {
            let Self {
                problem,
                ref tools,
                seconds,
                threads,
                ..
            } = *self;
            patterns::search(&mut Team {
                problem,
                tools,
                seconds,
                threads,
                leader: worker,
                random,
            });
        }
        SearchRecord::default()
    }
}
