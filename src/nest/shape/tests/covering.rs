use geo::Area;
use geo_clipper::Clipper;

use super::{any_cell, any_polygon, depth, to_geo};
use crate::geometry::{Contour, Point};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, Grid, Polygon, Profile, cross, grow, part_outline, ring_area, simplify_outward};

/// Rings may touch at a point, as those of a boolean do, but never cross or turn inside out.
fn assert_simple(polygon: &Polygon, seed: u64) {
    assert!(ring_area(polygon.outer()) > 0.0, "seed {seed}");
    assert!(polygon.holes().iter().all(|hole| ring_area(hole) < 0.0), "seed {seed}");
    let sides: Vec<(Cell, Cell)> = polygon.sides().collect();
    let parts = |(from, to): (Cell, Cell), (one, other): (Cell, Cell)| {
        cross(from, to, one).signum() * cross(from, to, other).signum() < 0
    };
    for (index, &side) in sides.iter().enumerate() {
        assert_ne!(side.0, side.1, "seed {seed}");
        let crossed = sides[..index]
            .iter()
            .find(|&&other| parts(side, other) && parts(other, side));
        assert_eq!(crossed, None, "seed {seed}: crosses {side:?}");
    }
}

#[test]
fn simplifying_only_covers_more_and_stays_simple() {
    let mut removed = 0;
    for seed in 0..1000 {
        let random = &mut Random::new(seed, 2);
        let radius = random.pick(&[600, 60_000]);
        let mut polygon = any_polygon(random, radius);
        if random.chance(0.6) {
            polygon = grow(&polygon, f64::from(radius) * random.pick(&[0.01, 0.1]), 4.0).remove(0);
        }
        let mut finer = polygon.clone();
        for share in [1e-4, 1e-2, 0.1, 0.5] {
            let coarser = simplify_outward(&polygon, share);
            assert_simple(&coarser, seed);
            assert_eq!(coarser.bounds(), polygon.bounds(), "seed {seed}");
            let uncovered = to_geo(&finer).difference(&to_geo(&coarser), 1e4).unsigned_area();
            assert!(
                uncovered < 1e-5 * f64::from(radius),
                "seed {seed} at {share} uncovers {uncovered}"
            );
            for (before, after) in polygon.rings.iter().zip(&coarser.rings) {
                let added = ring_area(after) - ring_area(before);
                // Moving an apex onto a cell adds a sliver along its two sides, which the budget does not count.
                let slivers = 20.0 * f64::from(radius);
                assert!(
                    added <= share * ring_area(before).abs() + slivers,
                    "seed {seed} at {share} adds {added}"
                );
            }
            finer = coarser;
        }
        removed += polygon.vertex_count() - finer.vertex_count();
    }
    assert!(removed > 10_000, "{removed}");
}

/// A wheel of lines and arcs, off the grid.
fn wheel(random: &mut Random, centre: Point, radius: f64) -> Contour {
    let corners = 6 + random.below(8);
    let corner = |index: usize| {
        let direction = Point::from_degrees(360.0 * index as f64 / corners as f64);
        centre + direction * (radius * f64::from(random.between(0.8, 1.0)))
    };
    let mut contour = Contour::polyline((0..corners).map(corner), true);
    for vertex in &mut contour.vertices {
        vertex.bulge = random.pick(&[0.0, 0.0, 0.3, -0.2, 0.01]);
    }
    if random.chance(0.5) {
        contour.reversed()
    } else {
        contour
    }
}

#[test]
fn a_part_outline_covers_the_part_and_its_clearance_and_little_more() {
    for seed in 0..150 {
        let random = &mut Random::new(seed, 3);
        let grid = Grid::spanning(random.pick(&[200.0, 3000.0]));
        let centre = Point::new(
            random.between(-900.0, 900.0).into(),
            random.between(-900.0, 900.0).into(),
        );
        let outer = wheel(random, centre, 50.0);
        let holes: Vec<Contour> = random
            .chance(0.5)
            .then(|| wheel(random, centre, 20.0))
            .into_iter()
            .collect();
        let (clearance, tolerance) = (random.pick(&[0.0, 0.05, 1.0]), random.pick(&[0.01, 0.2]));
        let may_touch = clearance == 0.0 && random.chance(0.5);
        let (outline, origin) = part_outline(&outer, &holes, clearance, may_touch, tolerance, grid);
        assert_simple(&outline, seed);
        assert_eq!(outline.holes().len(), holes.len(), "seed {seed}");

        let contours = || holes.iter().chain([&outer]);
        let least = grid.cells(clearance) - if may_touch { 0.55 } else { 0.05 };
        for point in contours().flat_map(|contour| contour.flatten(0.005)) {
            let depth = depth(
                &outline.rings,
                grid.cells(point.x - origin.x),
                grid.cells(point.y - origin.y),
            );
            assert!(depth >= least, "seed {seed}: {depth} cells deep, not {least}");
        }
        for cell in outline.rings.concat() {
            let point = origin + grid.point(cell.x.into(), cell.y.into());
            let gaps = contours()
                .flat_map(Contour::segments)
                .map(|segment| segment.distance_to(point));
            let gap = gaps.fold(f64::INFINITY, f64::min);
            assert!(
                gap <= clearance + 3.0 * tolerance + 8.0 * grid.pitch,
                "seed {seed}: {gap} mm off"
            );
        }
    }
}

#[test]
fn a_covering_profile_covers() {
    let mut inside = 0;
    for seed in 0..400 {
        let random = &mut Random::new(seed, 4);
        let polygon = any_polygon(random, 2400);
        let width = random.pick(&[1, 2, 37, 200, 800, 5000]);
        let profile = Profile::covering(&polygon, width);
        assert!(
            profile
                .columns
                .iter()
                .all(|spans| spans.windows(2).all(|pair| pair[0].high < pair[1].low))
        );
        let mut probes: Vec<Cell> = (0..100).map(|_| any_cell(random, polygon.bounds())).collect();
        probes.extend(polygon.rings.concat());
        for (cell, nudge) in probes.iter().flat_map(|cell| [(cell, 0.3), (cell, -0.3)]) {
            let (x, y) = (
                f64::from(cell.x) + nudge,
                f64::from(cell.y) + f64::from(random.between(-0.5, 0.5)),
            );
            if depth(&polygon.rings, x, y) > 0.0 {
                let spans = &profile.columns[((x / f64::from(width)).floor() as i32 - profile.first_column) as usize];
                let is_covered = spans
                    .iter()
                    .any(|span| (f64::from(span.low)..=f64::from(span.high)).contains(&y));
                assert!(is_covered, "seed {seed} at ({x}, {y})");
                inside += 1;
            }
        }
    }
    assert!(inside > 20_000, "{inside}");
}
