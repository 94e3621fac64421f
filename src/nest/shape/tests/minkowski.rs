use geo::{Area, Intersects};
use geo_clipper::{Clipper, EndType, JoinType};

use super::{any_cell, any_polygon, depth, rectangle, to_geo};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, CellBox, Polygon, Ring, boolean, grow, no_fit};

fn overlap(fixed: &Polygon, moving: &Polygon, by: Cell) -> bool {
    to_geo(fixed).intersects(&to_geo(&moving.mapped(|cell| cell + by)))
}

/// Cells all over the rings' box, and close to each side of them.
fn probes(random: &mut Random, rings: &[Ring]) -> Vec<Cell> {
    let bounds = CellBox::around(&rings.concat());
    let mut probes: Vec<Cell> = (0..60).map(|_| any_cell(random, bounds)).collect();
    for (from, to) in (Polygon { rings: rings.to_vec() }).sides() {
        let middle = Cell::new(from.x.midpoint(to.x), from.y.midpoint(to.y));
        probes.push(middle + any_cell(random, CellBox::around(&rectangle(-12, -12, 12, 12))));
    }
    probes
}

#[test]
fn a_point_is_inside_a_no_fit_polygon_exactly_when_the_shapes_overlap() {
    let (mut inside, mut outside, mut with_holes) = (0, 0, 0);
    for seed in 0..1500 {
        let random = &mut Random::new(seed, 0);
        let radii = [0; 2].map(|_| random.pick(&[6_000, 24_000, 60_000, 480_000]));
        let [fixed, moving] = radii.map(|radius| any_polygon(random, radius));
        let subdivision = random.pick(&[1, 1, 16, 128]);
        let rings = no_fit(&fixed, &moving, subdivision);
        with_holes += usize::from(rings.len() > 1);
        let coarse =
            Polygon { rings: rings.clone() }.mapped(|cell| Cell::new(cell.x / subdivision, cell.y / subdivision));
        for probe in probes(random, &coarse.rings) {
            let depth = depth(
                &rings,
                f64::from(probe.x * subdivision),
                f64::from(probe.y * subdivision),
            );
            if depth.abs() <= 1.0 {
                continue;
            }
            // A passage of no width is lost, and there the shapes touch, which `geo` also counts as meeting.
            assert_eq!(
                depth > 0.0,
                overlap(&fixed, &moving, probe),
                "seed {seed} at {probe:?}, {depth} deep"
            );
            *(if depth > 0.0 { &mut inside } else { &mut outside }) += 1;
        }
    }
    assert!(
        inside > 20_000 && outside > 20_000 && with_holes > 100,
        "{inside} {outside} {with_holes}"
    );
}

#[test]
fn a_part_may_lie_in_a_hole_but_not_over_it() {
    let square = |half: i32| rectangle(-half, -half, half, half);
    let frame = Polygon {
        rings: vec![square(1000), square(300).into_iter().rev().collect()],
    };
    for (half, is_free) in [(100, true), (290, true), (310, false), (600, false), (2000, false)] {
        let plate = Polygon {
            rings: vec![square(half)],
        };
        assert_eq!(depth(&no_fit(&frame, &plate, 1), 0.0, 0.0) < 0.0, is_free, "{half}");
        assert_eq!(depth(&no_fit(&plate, &frame, 1), 0.0, 0.0) < 0.0, is_free, "{half}");
    }
}

#[test]
fn offsets_agree_with_clipper() {
    for seed in 0..300 {
        let random = &mut Random::new(seed, 1);
        let polygon = any_polygon(random, 60_000);
        let (radius, excess) = (random.pick(&[3.0, 40.0, 900.0, 9000.0]), random.pick(&[2.0, 20.0]));
        let grown = grow(&polygon, radius, excess);
        assert_eq!(grown.len(), 1, "seed {seed}");
        let (ours, rings) = (
            geo::MultiPolygon(grown.iter().map(to_geo).collect()),
            boolean::rings_of(grown),
        );
        // Clipper works here in hundredths of a cell, and its arcs are good to a tenth.
        let offset = |by: f64| to_geo(&polygon).offset(by, JoinType::Round(10.0), EndType::ClosedPolygon, 100.0);
        let (least, most) = (offset(radius - 1.0), offset(radius + excess + 2.5));
        assert!(
            least.difference(&ours, 100.0).unsigned_area() < 1.0,
            "seed {seed} grows too little"
        );
        assert!(
            ours.difference(&most, 100.0).unsigned_area() < 1.0,
            "seed {seed} grows too much"
        );
        for cell in polygon.rings.concat() {
            assert!(
                depth(&rings, cell.x.into(), cell.y.into()) >= radius - 1.0,
                "seed {seed} at {cell:?}"
            );
        }
    }
}
