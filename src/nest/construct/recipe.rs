//! The choices that make one construction differ from the next.

use crate::nest::problem::{Container, GridProblem, Orientation};
use crate::nest::random::Random;
use crate::nest::shape::ring_area;

/// Between the leftmost left end, at 0, and the leftmost right end, at 1.
const WIDTH_WEIGHT: f32 = 0.6;

/// The share by which a variation may change a bulk or a price: enough to swap parts of like size.
const MAX_NOISE: f32 = 0.4;

/// Beside the one part type whose turns a variation changes on average.
const TURN_CHANGE_CHANCE: f32 = 0.1;

/// Sets of quarter turns, a bit for each. Keeping to one turn, or to two opposite ones, makes copies form a lattice.
const TURN_SETS: [u8; 9] = [0b1111, 0b0101, 0b1010, 0b0101, 0b1010, 0b0001, 0b0010, 0b0100, 0b1000];

#[derive(Clone)]
pub struct Recipe {
    /// For each part type; the bulkiest goes first.
    bulks: Vec<f64>,
    /// For each part type, the turns to use as long as a sheet has room for them.
    turn_sets: Vec<u8>,
    /// For each container; the cheapest is opened first.
    prices: Vec<f64>,
    /// How much a part's width counts against a place, beside the x of its left end.
    pub width_weight: f32,
}

impl Recipe {
    pub fn plain(problem: &GridProblem) -> Self {
        let bulk = |orientation: &Orientation| {
            let size = problem.size(*orientation);
            (f64::from(size.x) * f64::from(size.y) * ring_area(problem.outlines[orientation.outline()].outer())).sqrt()
        };
        // At an equal price per area, a larger sheet wastes less.
        let price = |container: &Container| (container.cost + 1) as f64 / libm::pow(container.capacity.max(1.0), 1.01);
        Self {
            bulks: problem
                .part_types
                .iter()
                .map(|part_type| part_type.orientations.first().map_or(0.0, bulk))
                .collect(),
            turn_sets: vec![TURN_SETS[0]; problem.part_types.len()],
            prices: problem.containers.iter().map(price).collect(),
            width_weight: WIDTH_WEIGHT,
        }
    }

    pub fn varied(&self, random: &mut Random) -> Self {
        let mut varied = self.clone();
        let (noise, chance) = (
            random.between(0.0, MAX_NOISE),
            TURN_CHANGE_CHANCE + 1.0 / self.bulks.len() as f32,
        );
        for (bulk, turns) in varied.bulks.iter_mut().zip(&mut varied.turn_sets) {
            *bulk *= f64::from(1.0 + random.between(-noise, noise));
            if random.chance(chance) {
                *turns = random.pick(&TURN_SETS);
            }
        }
        for price in &mut varied.prices {
            *price *= f64::from(1.0 + random.between(-noise, noise));
        }
        if random.chance(0.5) {
            varied.width_weight = random.between(0.2, 1.0);
        }
        varied
    }

    /// The copies, in the order of placing.
    pub fn order(&self, problem: &GridProblem) -> Vec<usize> {
        let mut order: Vec<usize> = (0..problem.copies.len()).collect();
        order.sort_by(|&first, &second| {
            let by_priority = problem
                .type_of(first)
                .priority_level
                .cmp(&problem.type_of(second).priority_level);
            by_priority.then(self.bulks[problem.copies[second]].total_cmp(&self.bulks[problem.copies[first]]))
        });
        order
    }

    /// The containers, the most wanted first.
    pub fn containers(&self) -> Vec<usize> {
        let mut containers: Vec<usize> = (0..self.prices.len()).collect();
        containers.sort_by(|&first, &second| self.prices[first].total_cmp(&self.prices[second]));
        containers
    }

    pub fn prefers(&self, part_type: usize, orientation: Orientation) -> bool {
        self.turn_sets[part_type] >> orientation.turns() & 1 == 1
    }
}
