//! The searches. Neither imports the other; what both need lies one level up.

mod anneal;
mod auto;

use super::NestSettings;
use super::problem::GridProblem;
use super::random::Random;
use super::shared_search::{Limit, Worker};
use crate::model::{Engine, SearchRecord};

/// A search algorithm, run once on each thread.
pub trait Search: Sync {
    /// Offers layouts until the budget is spent or none can be better. The first thread offers at least one.
    fn run(&self, worker: &mut Worker, random: Random) -> SearchRecord;
}

/// The engine that the settings ask for.
pub fn chosen<'a>(
    problem: &'a GridProblem<'a>,
    settings: &NestSettings,
    limit: Limit,
    threads: usize,
) -> Box<dyn Search + 'a> {
    match settings.engine {
        Engine::Auto => Box::new(auto::Auto::new(problem, limit, threads)),
        Engine::Anneal => Box::new(anneal::Anneal::new(problem, &settings.anneal)),
    }
}
