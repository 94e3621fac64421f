//! The geometry against closed forms, and the promise that flattening and fitting keep their tolerance.

use std::f64::consts::{PI, TAU};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::*;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn point(&mut self, reach: f64) -> Point {
        Point::new(self.between(-reach, reach), self.between(-reach, reach))
    }
}

/// Dice, a size from 0.1 to 300 mm and a tolerance from 0.001 to 0.3 mm.
fn cases() -> impl Iterator<Item = (Dice, f64, f64)> {
    (0..60).map(|seed| {
        let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
        let [size, tolerance] = [dice.between(-1.0, 2.5), dice.between(-3.0, -0.5)].map(|power| libm::pow(10.0, power));
        (dice, size, tolerance)
    })
}

fn assert_near(first: f64, second: f64) {
    assert!((first - second).abs() < 1e-9, "{first} is not {second}");
}

fn assert_covers(contour: &Contour, curve: &impl Fn(f64) -> Point, tolerance: f64) {
    let index = SegmentIndex::new(contour.segments());
    for point in (0..=500).map(|step| curve(f64::from(step) / 500.0)) {
        assert!(
            index.is_within(tolerance + 1e-9, point),
            "{point:?} is over {tolerance} from the contour"
        );
    }
}

/// The samples keep their share of the tolerance, and the fit keeps all of it in both directions.
fn assert_fits(samples: &[Point], curve: impl Fn(f64) -> Point, tolerance: f64) {
    let (chords, fitted) = (
        Contour::polyline(samples.iter().copied(), false),
        fit_lines_and_arcs(samples, tolerance),
    );
    assert_covers(&chords, &curve, SAMPLING_SHARE * tolerance);
    assert_covers(&fitted, &curve, tolerance);
    let index = SegmentIndex::new(chords.segments());
    for point in fitted
        .segments()
        .flat_map(|segment| (0..16).map(move |step| segment.point_at(f64::from(step) / 16.0)))
    {
        assert!(
            index.is_within((1.0 - SAMPLING_SHARE) * tolerance, point),
            "the fit strays at {point:?}"
        );
    }
}

#[test]
fn flattened_arcs_keep_their_tolerance() {
    for (mut dice, size, tolerance) in cases() {
        let (from, sweep) = (dice.between(0.0, TAU), dice.between(-6.0, 6.0));
        let curve = |share: f64| Point::from_angle(from + share * sweep) * size;
        let mut arc = Contour::polyline([curve(0.0), curve(1.0)], false);
        arc.vertices[0].bulge = libm::tan(sweep / 4.0);
        assert_covers(&Contour::polyline(arc.flatten(tolerance), false), &curve, tolerance);
        let ring = Contour::polyline(Contour::circle(Point::default(), size).flatten_outward(tolerance), true);
        assert!(
            ring.segments()
                .all(|side| side.distance_to(Point::default()) >= size - 1e-9)
        );
        assert!(
            ring.vertices
                .iter()
                .all(|vertex| vertex.point.length() <= size + tolerance + 1e-9)
        );
    }
}

#[test]
fn fitted_ellipses_keep_their_tolerance() {
    for (mut dice, size, tolerance) in cases() {
        let second = dice.point(size) * libm::pow(10.0, dice.between(-2.0, 0.0));
        let (centre, first, from, sweep) = (
            dice.point(1e3),
            dice.point(size),
            dice.between(0.0, TAU),
            dice.between(-TAU, TAU),
        );
        let arc = EllipticalArc {
            centre,
            first,
            second,
            from,
            sweep,
        };
        assert_fits(
            &arc.samples(SAMPLING_SHARE * tolerance),
            |share| arc.point_at(share),
            tolerance,
        );
    }
}

#[test]
fn fitted_rational_beziers_keep_their_tolerance() {
    for ((mut dice, size, tolerance), degree) in cases().zip((2..=5).cycle()) {
        let controls: Vec<(Point, f64)> = (0..=degree)
            .map(|_| (dice.point(size), dice.between(0.3, 3.0)))
            .collect();
        let bernstein = |share: f64| {
            let (mut sum, mut total, mut choices) = (Point::default(), 0.0, 1.0);
            for (&(point, weight), index) in controls.iter().zip(0..) {
                let factor = weight * choices * share.powi(index) * (1.0 - share).powi(degree - index);
                (sum, total) = (sum + point * factor, total + factor);
                choices *= f64::from(degree - index) / f64::from(index + 1);
            }
            sum * (1.0 / total)
        };
        let weighted: Vec<Weighted> = controls
            .iter()
            .map(|&(point, weight)| Weighted::new(point, weight))
            .collect();
        let mut samples = vec![controls[0].0];
        sample_bezier(&weighted, SAMPLING_SHARE * tolerance, &mut samples);
        assert_fits(&samples, bernstein, tolerance);
    }
}

#[test]
fn fitted_polynomial_beziers_keep_their_tolerance() {
    // A cusp, a loop, lines that overshoot their ends or nearly do, a closed drop and a point.
    let awkward: [&[(f64, f64)]; 8] = [
        &[(0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.0)],
        &[(0.0, 0.0), (1.5, 1.0), (-0.5, 1.0), (1.0, 0.0)],
        &[(0.0, 0.0), (3.0, 0.0), (-2.0, 0.0), (1.0, 0.0)],
        &[(0.0, 0.0), (1.5, 1e-4), (1.5, 1e-4), (1.0, 0.0)],
        &[(0.0, 0.0), (2.0, 0.0), (1.0, 0.0)],
        &[(0.0, 0.0), (1.0, 0.0), (0.0, 0.0)],
        &[(0.0, 0.0), (1.0, 1.0), (-1.0, 1.0), (0.0, 0.0)],
        &[(1.0, 1.0); 4],
    ];
    for ((mut dice, size, tolerance), shape) in cases().zip(awkward.into_iter().cycle()) {
        let shaped: Vec<Point> = shape.iter().map(|&(x, y)| Point::new(x, y) * size).collect();
        let random: Vec<Point> = shape.iter().map(|_| dice.point(size)).collect();
        for controls in [shaped, random] {
            let de_casteljau = |share: f64| {
                let mut points = controls.clone();
                while points.len() > 1 {
                    points = points
                        .windows(2)
                        .map(|two| two[0] * (1.0 - share) + two[1] * share)
                        .collect();
                }
                points[0]
            };
            let weighted: Vec<Weighted> = controls.iter().map(|&point| Weighted::new(point, 1.0)).collect();
            let mut samples = vec![controls[0]];
            sample_bezier(&weighted, SAMPLING_SHARE * tolerance, &mut samples);
            assert_fits(&samples, de_casteljau, tolerance);
        }
    }
}

#[test]
fn a_quarter_circle_has_its_closed_forms() {
    let arc = Segment {
        start: Point::new(3.0, 1.0),
        end: Point::new(1.0, 3.0),
        bulge: libm::tan(PI / 8.0),
    };
    assert_near(arc.centre().distance(Point::new(1.0, 1.0)), 0.0);
    assert_near(arc.radius(), 2.0);
    assert_near(arc.length(), PI);
    assert_near(arc.bulge_area(), PI - 2.0);
    assert_near(arc.sagitta(), 2.0 - 2_f64.sqrt());
    assert_near(arc.point_at(1.0 / 3.0).y, 2.0);
    assert_near(arc.distance_to(Point::new(4.0, 5.0)), 3.0);
    assert_near(arc.distance_to(Point::new(3.0, -1.0)), 2.0);
    assert_near(arc.cut_at([arc.point_at(0.25)], 1e-6)[1].length(), 0.75 * PI);
}

#[test]
fn a_circle_keeps_its_area_however_it_is_placed() {
    let placement = Transform::placement(true, 30.0, Point::new(5.0, -7.0));
    let circle = Contour::circle(Point::default(), 3.0).transformed(placement);
    assert_near(circle.signed_area(), -9.0 * PI);
    assert_near(circle.reversed().signed_area(), 9.0 * PI);
    assert_near(circle.bounds().min.distance(Point::new(2.0, -10.0)), 0.0);
    assert!(circle.contains(Point::new(7.99, -7.0)) && !circle.contains(Point::new(7.2, -4.8)));
    assert_near(
        placement
            .then(placement.inverse())
            .apply(Point::new(3.0, 4.0))
            .distance(Point::new(3.0, 4.0)),
        0.0,
    );
    assert_eq!(
        Transform::placement(true, 90.0, Point::default()).apply(Point::new(1.0, 2.0)),
        Point::new(-2.0, -1.0)
    );
}

#[test]
fn gaps_match_closed_forms() {
    let top = Segment {
        start: Point::new(2.0, 0.0),
        end: Point::new(-2.0, 0.0),
        bulge: 1.0,
    };
    let level = |y| Segment::line(Point::new(-9.0, y), Point::new(9.0, y));
    let bowl = Segment {
        start: Point::new(-1.0, 7.0),
        end: Point::new(1.0, 7.0),
        bulge: 1.0,
    };
    for (other, expected) in [(level(5.0), 3.0), (level(1.0), 0.0), (level(-1.0), 1.0), (bowl, 4.0)] {
        assert!((top.gap_to(other) - expected).abs() < 1e-9 && (other.gap_to(top) - expected).abs() < 1e-9);
    }
}
