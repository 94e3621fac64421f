//! Small random jobs of one priority on one kind of stock.

use std::f64::consts::TAU;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use snugnest::{Job, Part, Stock};

use crate::support::*;

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.between(0.0, items.len() as f64) as usize]
    }

    /// Round the origin, between two radii.
    pub fn star(&mut self, corners: u32, inner: f64, outer: f64) -> Outline {
        let corner = |index: u32| {
            let (sine, cosine) = (TAU * f64::from(index) / f64::from(corners)).sin_cos();
            let radius = self.between(inner, outer);
            [radius * cosine, radius * sine, 0.0]
        };
        (0..corners).map(corner).collect()
    }
}

fn random_part(dice: &mut Dice) -> Part {
    let size = dice.between(12.0, 35.0);
    let mut part = match dice.pick(&[0, 1, 2, 3]) {
        0 => plate(size.round() * 2.0, dice.between(10.0, 40.0).round(), 1),
        1 => Part::from_vertices("ring", &circle_at(7.0, 3.0, size), &[&circle_at(7.0, 3.0, 0.8 * size)]).unwrap(),
        _ => {
            let corners = dice.pick(&[3, 5, 8]);
            shaped(&dice.star(corners, 0.4 * size, size), 1)
        }
    };
    part.set_quantity(dice.pick(&[2, 3, 6]));
    part.set_quality(dice.pick(&[None, Some(1)]));
    part
}

pub fn random_job(dice: &mut Dice) -> Job {
    let parts = (0..dice.pick(&[2, 3, 4])).map(|_| random_part(dice)).collect();
    let mut stock = match dice.pick(&[0, 1, 2]) {
        0 => sheets(180.0, 110.0, dice.pick(&[None, None, Some(1)])),
        1 => Stock::roll(110.0).unwrap(),
        _ => Stock::from_vertices("hide", &dice.star(12, 100.0, 130.0))
            .unwrap()
            .with_count(Some(2)),
    };
    if dice.chance(0.5) {
        stock.add_defect(&circle_at(40.0, 40.0, 6.0)).unwrap();
        stock.add_zone(1, &rectangle_at(20.0, 60.0, 30.0, 20.0)).unwrap();
    }
    let options = [
        ("spacing", dice.pick(&["0", "1", "2.5"])),
        ("margin", dice.pick(&["0", "3"])),
        ("rotations", dice.pick(&["none", "90", "0,180~5", "free"])),
        ("mirror", dice.pick(&["true", "false"])),
        ("iterations", "400"),
    ];
    job(parts, vec![stock], &options)
}
