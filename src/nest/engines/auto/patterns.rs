//! Orders of many sheets: find one dense pattern, repeat it as often as the order allows, and go on with the rest.

use super::order::{FEW_COPIES, Order};
use super::team::{Assignment, Team};
use super::tools::Detail;
use super::whole::Whole;
use super::{lattice, rectangles, sheet};
use crate::nest::construct::{Constructor, Recipe};
use crate::nest::lower_bounds::LowerBounds;
use crate::nest::problem::{Arrangement, GridProblem};

/// They are taken to repeat from this many sheets on, if the part types have as many copies on average.
const REPEATING_SHEETS: f64 = 4.0;

/// Of the budget, where a search of the whole job then tries to beat the patterns.
const PATTERN_SHARE: f64 = 0.65;

/// A first layout of more copies is made by repeating sheets.
const MAX_CONSTRUCTED_COPIES: usize = 3000;

/// Whether the job is better taken apart than searched as a whole.
pub fn is_production(problem: &GridProblem) -> bool {
    !problem.copies.is_empty() && (wants_patterns(problem) || lattice::suits(problem) || rectangles::suits(problem))
}

fn wants_patterns(problem: &GridProblem) -> bool {
    let order = Order::new(problem);
    let (sheets, copies) = (order.sheets_needed(), problem.copies.len());
    let copies_per_type = copies as f64 / problem.copies.chunk_by(usize::eq).count() as f64;
    let repeats = sheets.min(copies_per_type) >= REPEATING_SHEETS;
    let is_for_rectangles = rectangles::suits(problem) && copies <= rectangles::MAX_COPIES;
    !order.is_nearly_done() && (repeats || lattice::suits(problem) || (copies > FEW_COPIES && !is_for_rectangles))
}

pub fn search(team: &mut Team) {
    let problem = team.problem;
    let mut order = Order::new(problem);
    let first = if problem.copies.len() > MAX_CONSTRUCTED_COPIES {
        constructed(team, order.clone())
    } else {
        construct(team, problem)
    };
    order.expect_more_than(&first);
    team.leader.offer(problem, first);
    team.leader.spend(problem, 0);
    if team.leader.is_over() {
        return;
    }
    let mut end = 1.0;
    if wants_patterns(problem) {
        let has_start = team.leader.best().is_some_and(|best| best.is_start);
        if has_start
            || problem.copies.len() <= FEW_COPIES
            || (rectangles::suits(problem) && problem.copies.len() <= rectangles::MAX_COPIES)
        {
            end = PATTERN_SHARE;
        }
        while !order.is_nearly_done() && !team.leader.is_over() {
            let Some(pool) = order.pool(&mut team.random) else {
                break;
            };
            let until = team.after(pool.effort, end);
            let pattern = sheet::densest(team, &pool.problem, until);
            if order.take(&pool, pattern) {
                let completed = constructed(team, order.clone());
                team.leader.offer(problem, completed);
            }
        }
    }
    let rest = order.rest();
    if !rest.copies.is_empty() && rest.containers.iter().any(|container| container.supply > 0) && !team.leader.is_over()
    {
        let start = team.leader.best().filter(|_| order.sheets.is_empty()).cloned();
        let assignment = Assignment {
            problem: &rest,
            until: end,
            start: start.as_deref(),
            beside: Some(&order.sheets),
        };
        if let Some(best) = sheet::shortest(team, assignment)
            && !best.is_start
        {
            let joined = team.joined(&order.sheets, &rest, &best.arrangement);
            team.leader.offer(problem, joined);
        }
    }
    if end < 1.0 {
        improve_whole(team);
    }
}

/// Tries to beat the best layout with every sheet open to change.
fn improve_whole(team: &mut Team) {
    let (problem, Some(best)) = (team.problem, team.leader.best().cloned()) else {
        return;
    };
    if LowerBounds::new(problem).is_optimal(&best.score) {
        return;
    }
    let whole = Whole::new(problem, team.tools, team.seconds_until(1.0));
    let detail = if lattice::suits(problem) {
        Detail::Fine
    } else {
        Detail::Coarse
    };
    let assignment = Assignment {
        problem,
        until: 1.0,
        start: Some(&best),
        beside: Some(&[]),
    };
    let found = team.search(assignment, |worker, random| {
        rectangles::search(problem, worker, random);
        whole.improve(worker, random, detail);
    });
    if let Some(found) = found
        && !found.is_start
    {
        team.leader.offer(problem, found.arrangement.clone());
    }
}

fn construct(team: &Team, problem: &GridProblem) -> Arrangement {
    Constructor::new(problem, &team.tools.stamps).build(&Recipe::plain(problem), &|| team.leader.is_cancelled())
}

/// A layout of the whole job, with the rest of the order placed by construction alone.
fn constructed(team: &mut Team, mut order: Order) -> Arrangement {
    while order.copies_left() > MAX_CONSTRUCTED_COPIES / 4 && !order.is_nearly_done() && !team.leader.is_cancelled() {
        let Some(pool) = order.pool(&mut team.random) else {
            break;
        };
        let pattern = pool.problem.patterns(&construct(team, &pool.problem)).pop();
        order.take(&pool, pattern);
    }
    let rest = order.rest();
    team.joined(&order.sheets, &rest, &construct(team, &rest))
}
