//! Blades are dragged and steered through programs, and must leave the parts as drawn.

use geo::{Coord, Distance, Euclidean, LineString, MultiLineString, Point};
use snugnest::{Format, Nest};

use crate::controller::replay;
use crate::shapes::{hook, placed, plate};
use crate::sweep::total_length;
use crate::{nest, text, warnings};

/// The holder moves this far, in mm, before the blade follows.
const STEP: f64 = 0.004;

fn nest_of(options: &str) -> Nest {
    nest(
        &format!("{options} spacing=3 margin=3 mirror"),
        &[(hook(), 2), (plate(), 1)],
        (200.0, 100.0),
    )
}

fn edges(nest: &Nest) -> MultiLineString {
    let rings = |part: geo::Polygon| {
        part.interiors()
            .iter()
            .chain([part.exterior()])
            .cloned()
            .collect::<Vec<_>>()
    };
    placed(nest, 0).into_iter().flat_map(rings).collect()
}

/// How far a blade that trails its holder by `offset` gets from the edges. Lifted, it keeps its direction.
fn worst_stray(paths: &[LineString], offset: f64, first_heading: Coord, edges: &MultiLineString) -> f64 {
    let (mut heading, mut worst) = (first_heading, 0.0_f64);
    for path in paths {
        let mut tip = path[0] - heading * offset;
        for (index, holder) in geo::Densify::densify(&Euclidean, path, STEP).into_iter().enumerate() {
            heading = (holder - tip) / (holder.x - tip.x).hypot(holder.y - tip.y);
            tip = holder - heading * offset;
            if index % 100 == 0 {
                worst = worst.max(Euclidean.distance(&Point(tip), edges));
            }
        }
    }
    worst
}

fn heading_at_start(nest_without_offset: &Nest) -> Coord {
    let line = replay(&text(nest_without_offset, Format::Gcode), true)
        .strokes
        .remove(0)
        .line;
    let along = line[1] - line[0];
    along / along.x.hypot(along.y)
}

#[test]
fn a_trailing_blade_stays_within_the_tolerance() {
    let paths = |nest: &Nest| -> Vec<LineString> {
        replay(&text(nest, Format::Gcode), true)
            .strokes
            .into_iter()
            .map(|stroke| stroke.line)
            .collect()
    };
    let (plain, offset) = (
        nest_of("machine=drag-knife blade-offset=0"),
        nest_of("machine=drag-knife blade-offset=0.5"),
    );
    let heading = heading_at_start(&plain);
    let stray = worst_stray(&paths(&offset), 0.5, heading, &edges(&offset));
    assert!(stray < 0.01 && warnings(&offset).is_empty(), "{stray}");
    assert!(worst_stray(&paths(&plain), 0.5, heading, &edges(&plain)) > 0.1);
    assert_ne!(text(&plain, Format::Hpgl), text(&offset, Format::Hpgl));
}

#[test]
fn an_overcut_runs_on_along_each_closed_cut() {
    let length = |overcut: f64| {
        let nest = nest_of(&format!("machine=drag-knife blade-offset=0 overcut={overcut}"));
        let strokes = replay(&text(&nest, Format::Gcode), true).strokes;
        let edges = edges(&nest);
        assert!(
            strokes
                .iter()
                .all(|stroke| Euclidean.distance(&stroke.line.points().next_back().unwrap(), &edges) < 0.002)
        );
        total_length(&strokes)
    };
    assert!((length(2.0) - length(0.0) - 7.0 * 2.0).abs() < 0.01);
}

#[test]
fn a_tangential_knife_points_along_its_path_and_lifts_at_corners() {
    let program = replay(&text(&nest_of("machine=tangential-knife"), Format::Gcode), false);
    for stroke in &program.strokes {
        let (first, last) = (stroke.line.lines().next().unwrap(), stroke.line.lines().last().unwrap());
        let (from, to) = stroke.angles.unwrap();
        for (chord, angle) in [(first, from), (last, to)] {
            let off = (chord.dy().atan2(chord.dx()).to_degrees() - angle + 180.0).rem_euclid(360.0) - 180.0;
            assert!(off.abs() < 1.5 && angle.abs() < 720.0, "{angle} is {off} off");
        }
    }
    assert!(program.sharpest_twist <= 15.0 && program.plunges.len() > 7 + 2 * 4);
}
