//! Every method on one small problem: a sheet to be packed from a pool, or the last copies of a job.
//!
//! A lattice is found quickly, but nothing tells whether a free search would beat it. So the free search has a trial,
//! and the rest of the budget goes to whichever is then ahead.

use std::sync::Arc;

use super::goal::Pack;
use super::team::{Assignment, Team};
use super::tools::{Detail, Measuring};
use super::whole::Whole;
use super::{edges, lattice, rectangles};
use crate::nest::problem::{GridProblem, Pattern};
use crate::nest::shared_search::Incumbent;

/// Of the budget: for lattices, and then of what is left for the trial of the free search.
const LATTICE_SHARE: f64 = 0.25;
const TRIAL_SHARE: f64 = 0.15;

/// Of the budget for packing a sheet. The rest uses the room that fine outlines give back.
const COARSE_SHARE: f64 = 0.75;

/// The best pattern found for a problem with one sheet in supply.
pub fn densest(team: &mut Team, problem: &GridProblem, until: f64) -> Option<Pattern> {
    let assignment = Assignment {
        problem,
        until,
        start: None,
        beside: None,
    };
    let best = match with_lattice(team, assignment, pack) {
        Lead::Lattice(best) => edges::fill(team, problem, &best, until),
        Lead::Free(best) => best?.arrangement.clone(),
    };
    problem.patterns(&best).pop()
}

/// The best layout found by the order of aims.
pub fn shortest(team: &mut Team, assignment: Assignment) -> Option<Arc<Incumbent>> {
    match with_lattice(team, assignment, |team, assignment, _| {
        shorten(team, assignment, Detail::Coarse)
    }) {
        Lead::Lattice(best) => shorten(
            team,
            Assignment {
                start: Some(&best),
                ..assignment
            },
            Detail::Fine,
        ),
        Lead::Free(best) => best,
    }
}

enum Lead {
    /// The rest of the budget is still to be spent.
    Lattice(Arc<Incumbent>),
    Free(Option<Arc<Incumbent>>),
}

/// `search_freely` is told whether it runs as a trial.
fn with_lattice(
    team: &mut Team,
    assignment: Assignment,
    search_freely: impl Fn(&mut Team, Assignment, bool) -> Option<Arc<Incumbent>>,
) -> Lead {
    let (problem, tools) = (assignment.problem, team.tools);
    if !lattice::suits(problem) {
        return Lead::Free(search_freely(team, assignment, false));
    }
    let until = team.after(LATTICE_SHARE * lattice::promise(problem), assignment.until);
    let laid = team.search(
        Assignment {
            until,
            start: None,
            ..assignment
        },
        |worker, random| lattice::search(problem, tools, worker, random),
    );
    let until = team.after(TRIAL_SHARE, assignment.until);
    let tried = search_freely(team, Assignment { until, ..assignment }, true);
    match laid {
        Some(laid) if tried.as_ref().is_none_or(|tried| laid.score < tried.score) => Lead::Lattice(laid),
        _ => Lead::Free(search_freely(
            team,
            Assignment {
                start: tried.as_deref(),
                ..assignment
            },
            false,
        )),
    }
}

fn shorten(team: &mut Team, assignment: Assignment, detail: Detail) -> Option<Arc<Incumbent>> {
    let whole = Whole::new(assignment.problem, team.tools, team.seconds_until(assignment.until));
    team.search(assignment, |worker, random| {
        if detail == Detail::Coarse {
            whole.construct(worker, random);
        }
        rectangles::search(assignment.problem, worker, random);
        whole.improve(worker, random, detail);
    })
}

/// A trial keeps to coarse outlines, so that the search can go on from it.
fn pack(team: &mut Team, assignment: Assignment, is_trial: bool) -> Option<Arc<Incumbent>> {
    let (problem, tools) = (assignment.problem, team.tools);
    let mut levels = (0..problem.copies.len()).map(|copy| problem.type_of(copy).priority_level);
    let first_level = levels.next();
    if levels.any(|level| Some(level) != first_level) {
        return shorten(team, assignment, Detail::Coarse);
    }
    let whole = Whole::new(problem, tools, team.seconds_until(assignment.until));
    let coarse = Measuring {
        detail: Detail::Coarse,
        tilts: problem.may_tilt() && !tools.has_maps(),
    };
    let fine = Measuring {
        detail: Detail::Fine,
        tilts: problem.may_tilt(),
    };
    let until = if is_trial { 1.0 } else { COARSE_SHARE };
    team.search(assignment, |worker, random| {
        whole.construct(worker, random);
        rectangles::search(problem, worker, random);
        tools.pursue(problem, coarse, Pack { until }, worker, random);
        tools.pursue(problem, fine, Pack { until: 1.0 }, worker, random);
    })
}
