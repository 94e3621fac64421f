//! Random jobs, in which the independent check must never turn a layout down.

use std::f64::consts::TAU;

use snugnest::{Control, Part, Stock};

use crate::dice::Dice;
use crate::support::*;

impl Dice {
    /// A star about a centre, with some sides bowed. It may cross itself.
    fn bowed_star(&mut self, [x, y]: [f64; 2], radius: f64, dent: f64) -> Outline {
        let (count, phase, is_round) = (
            self.pick(&[3, 4, 5, 7, 12, 30]),
            self.between(0.0, TAU),
            self.pick(&[true, false]),
        );
        let corner = |index: u32| {
            let (angle, reach) = (
                phase + TAU * f64::from(index) / f64::from(count),
                radius * self.between(1.0 - dent, 1.0),
            );
            [
                x + reach * angle.cos(),
                y + reach * angle.sin(),
                if is_round { self.between(-0.3, 0.4) } else { 0.0 },
            ]
        };
        (0..count).map(corner).collect()
    }

    fn part(&mut self, scale: f64) -> Option<Part> {
        let (radius, centre) = (
            scale * self.between(4.0, 45.0),
            [self.pick(&[0.0, 1234.5]), self.pick(&[0.0, -77.7])],
        );
        let whole = |length: f64| (length / scale).ceil() * scale;
        let outline = match self.pick(&[0, 1, 2, 2, 2]) {
            0 => rectangle_at(
                centre[0] - whole(radius),
                centre[1] - whole(radius),
                2.0 * whole(radius),
                whole(radius * self.between(0.1, 2.5)),
            ),
            1 => circle_at(centre[0], centre[1], radius),
            _ => {
                let dent = self.pick(&[0.1, 0.7]);
                self.bowed_star(centre, radius, dent)
            }
        };
        let hole = self.bowed_star(centre, 0.7 * radius, 0.2);
        let part = Part::from_vertices("part", &outline, self.pick(&[&[&hole[..]][..], &[]])).ok()?;
        let rotations = self.pick(&["free", "free", "none", "90", "0,180~4", "30", "13,101"]);
        let options = [
            ("rotations", rotations),
            ("mirror", self.pick(&["true", "false"])),
            ("quantity", self.pick(&["1", "2", "5"])),
        ];
        Some(with(
            with(part, &options),
            &[
                ("priority", self.pick(&["0", "0", "1"])),
                ("quality", self.pick(&["1", "3"])),
            ],
        ))
    }

    fn sheet(&mut self, scale: f64) -> Option<Stock> {
        if self.pick(&[true, false]) {
            return Some(sheets(
                scale * self.between(60.0, 250.0),
                scale * 100.0,
                self.pick(&[None, Some(1), Some(2)]),
            ));
        }
        let mut hide = Stock::from_vertices("hide", &self.bowed_star([0.0; 2], scale * 130.0, 0.4)).ok()?;
        for flaw in 0..self.pick(&[0, 2, 5]) {
            let (centre, radius) = (
                [(); 2].map(|()| scale * self.between(-80.0, 80.0)),
                scale * self.pick(&[0.3, 8.0, 25.0]),
            );
            let outline = self.bowed_star(centre, radius, 0.3);
            if flaw % 2 == 0 {
                hide.add_defect(&outline)
            } else {
                hide.add_zone(2, &outline)
            }
            .ok()?;
        }
        Some(hide.with_count(self.pick(&[Some(1), Some(3), None])))
    }
}

/// Set `SNUGNEST_STRESS_JOBS` for a longer run.
#[test]
fn no_layout_is_turned_down() {
    let jobs = std::env::var("SNUGNEST_STRESS_JOBS").map_or(60, |count| count.parse().unwrap());
    let mut placed = 0;
    for seed in 0..jobs {
        let mut dice = Dice::new(seed);
        let (scale, kinds, sheet_kinds) = (
            dice.pick(&[0.1, 1.0, 1.0, 20.0]),
            dice.pick(&[1, 3, 7]),
            dice.pick(&[0, 1, 1, 3]),
        );
        let parts: Vec<Part> = std::iter::repeat_with(|| dice.part(scale))
            .flatten()
            .take(kinds)
            .collect();
        let mut stock: Vec<Stock> = std::iter::repeat_with(|| dice.sheet(scale))
            .flatten()
            .take(sheet_kinds)
            .collect();
        if stock.is_empty() {
            stock.push(Stock::roll(scale * 120.0).unwrap());
        }
        let [spacing, margin] = [(); 2].map(|()| (scale * dice.pick(&[0.0, 0.0, 0.01, 1.0, 6.0])).to_string());
        let options = [
            ("spacing", &spacing[..]),
            ("margin", &margin),
            ("iterations", dice.pick(&["600", "600", "6000"])),
        ];
        let nest = job(parts, stock, &options)
            .nest(Control::default())
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(nest.warnings(), [], "seed {seed}");
        placed += counts(&nest).iter().sum::<usize>() as u64;
    }
    assert!(placed > 4 * jobs, "only {placed} copies were placed");
}
