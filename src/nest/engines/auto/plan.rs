//! Chooses how coarse the outlines are and which overlap measure measures them. The choice rests on a model of the cost, not on
//! the clock, so that a run repeats.

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use crate::geometry::Point;
use crate::nest::outlines::Outlines;
use crate::nest::problem::GridProblem;
use crate::nest::shape::Ring;

/// Measured: the time to build and learn a penetration map, for each link of its convolution and once.
const SECONDS_PER_LINK: f64 = 1.2e-6;
const SECONDS_PER_MAP: f64 = 60e-6;

/// More penetration maps than this take too much memory even to list.
const MAX_MAPS: usize = 300_000;

/// Outlines looked at to estimate the cost of all.
const SAMPLES: usize = 16;

/// The share of its area that a coarse outline may gain where no penetration maps are affordable.
const PIECE_SHARE: f64 = 0.012;

/// The most of the budget that building all penetration maps may take.
const BUILDING_SHARE: f64 = 0.3;

/// Tiles along a side of a map. With over `FEW_SHAPES`, each map is used too little to repay fine ones.
const FINE_TILES: usize = 32;
const COARSE_TILES: usize = 16;
const FEW_SHAPES: usize = 30;

/// Fine outlines gain this many times less area than coarse ones.
const FINE_RATIO: f64 = 8.0;

/// The shares of their area that coarse outlines may gain; the finest that the budget affords is used.
const MAP_SHARES: [f64; 3] = [0.004, 0.008, 0.016];

pub struct Plan<'a> {
    pub coarse: Arc<Outlines<'a>>,
    pub fine: Arc<Outlines<'a>>,
    /// Tiles along each side of a penetration map, or `None` where penetration maps would cost more than they save.
    pub map_side: Option<usize>,
}

impl<'a> Plan<'a> {
    /// `seconds` is the processor time of all threads together.
    pub fn new(problem: &'a GridProblem<'a>, seconds: f64) -> Self {
        let can_list_maps = 4 * problem.shapes.len() * problem.outlines.len() <= MAX_MAPS;
        let levels = MAP_SHARES.map(|share| Outlines::new(problem, share));
        let affordable = levels
            .into_iter()
            .find(|outlines| can_list_maps && maps_seconds(outlines) <= BUILDING_SHARE * seconds);
        let side = if problem.shapes.len() > FEW_SHAPES {
            COARSE_TILES
        } else {
            FINE_TILES
        };
        let map_side = affordable.as_ref().map(|_| side);
        let coarse = affordable.unwrap_or_else(|| Outlines::new(problem, PIECE_SHARE));
        Self {
            fine: Outlines::new(problem, coarse.share / FINE_RATIO).into(),
            coarse: coarse.into(),
            map_side,
        }
    }
}

/// A convolution has a link for each side of one ring and each time that the other turns past its direction.
fn maps_seconds(outlines: &Outlines) -> f64 {
    let problem = outlines.problem;
    let totals = |indices: Range<usize>| {
        let (count, sample) = (
            indices.len() as f64,
            indices.clone().step_by(indices.len() / SAMPLES + 1),
        );
        let scale = count / sample.len().max(1) as f64;
        let rings = sample.flat_map(|index| &outlines.get(index).rings);
        rings.fold([count, 0.0, 0.0], |[count, sides, turns], ring| {
            [
                count,
                sides + scale * ring.len() as f64,
                turns + scale * absolute_turns(ring),
            ]
        })
    };
    let (parts, obstacles) = (
        totals(0..problem.shapes.len()),
        totals(problem.shapes.len()..problem.outlines.len()),
    );
    let pairs = |first: [f64; 3], second: [f64; 3]| {
        first[0] * second[0] * SECONDS_PER_MAP + (first[1] * second[2] + first[2] * second[1]) * SECONDS_PER_LINK
    };
    let orientations: usize = problem
        .part_types
        .iter()
        .map(|part_type| part_type.orientations.len())
        .sum();
    orientations as f64 / parts[0].max(1.0) * (0.5 * pairs(parts, parts) + pairs(parts, obstacles))
}

fn absolute_turns(ring: &Ring) -> f64 {
    let side = |index: usize| {
        let (from, to) = (ring[index % ring.len()], ring[(index + 1) % ring.len()]);
        Point::new((to.x - from.x).into(), (to.y - from.y).into())
    };
    (0..ring.len())
        .map(|index| libm::atan2(side(index).cross(side(index + 1)), side(index).dot(side(index + 1))).abs())
        .sum::<f64>()
        / TAU
}
