//! The check must turn down each kind of fault, and pass its nearest valid neighbour.

use super::*;

use crate::geometry::Contour;
use crate::model::{Curve, Part, Rotations, Stock, StockShape, Zone};

const PITCH: f64 = 0.001;

fn square(side: f64) -> Contour {
    Contour::polyline(
        Bounds {
            min: Point::default(),
            max: Point::new(side, side),
        }
        .corners(),
        true,
    )
}

fn disc(x: f64, y: f64, radius: f64) -> Contour {
    Contour::circle(Point::new(x, y), radius)
}

/// A ring of radii 50 and 30, a disc of radius 10 and a square of side 20, on a 1000 mm sheet.
fn problem(spacing: f64, margin: f64) -> Problem {
    let part = |outline: Contour, holes: Vec<Curve>| Part {
        quantity: 0,
        ..Part::new("part".to_owned(), Curve::plain(outline), holes)
    };
    let parts = vec![
        part(disc(0.0, 0.0, 50.0), vec![Curve::plain(disc(0.0, 0.0, 30.0))]),
        part(disc(0.0, 0.0, 10.0), vec![]),
        part(square(20.0), vec![]),
    ];
    let stock = Stock {
        name: "sheet".to_owned(),
        shape: StockShape::Rectangle {
            width: 1000.0,
            height: 1000.0,
        },
        count: Some(1),
        cost: None,
    };
    Problem {
        parts,
        stock: vec![stock],
        spacing,
        margin,
        tolerance: 0.01,
        rotations: Rotations::listed([0.0, 37.0]),
        mirror: false,
    }
}

fn at(part: usize, x: f64, y: f64) -> PlacedCopy {
    PlacedCopy {
        part,
        mirrored: false,
        rotation: 0.0,
        offset: Point::new(x, y),
        pinned: false,
    }
}

fn passes(problem: &Problem, copies: &[PlacedCopy]) -> bool {
    let mut problem = problem.clone();
    for copy in copies {
        problem.parts[copy.part].quantity += 1;
    }
    let layout = Layout {
        sheets: vec![SheetLayout {
            stock: 0,
            copies: copies.to_vec(),
        }],
        unplaced: Vec::new(),
        pitch: PITCH,
    };
    Verifier::new(problem.into()).check(&layout).is_ok()
}

#[test]
fn spacing_is_kept_between_arcs_outside_and_inside() {
    let spaced = problem(2.0, 0.0);
    let apart = |distance: f64| {
        [
            at(0, 500.0, 500.0),
            PlacedCopy {
                rotation: 37.0,
                ..at(1, 500.0 + 0.6 * distance, 500.0 + 0.8 * distance)
            },
        ]
    };
    for (distance, is_valid) in [
        (62.0, true),
        (61.999, false),
        (40.0, false),
        (18.001, false),
        (18.0, true),
        (0.0, true),
    ] {
        assert_eq!(passes(&spaced, &apart(distance)), is_valid, "{distance}");
    }
}

#[test]
fn touching_parts_may_intrude_by_under_two_cells() {
    let touching = problem(0.0, 0.0);
    for (distance, is_valid) in [
        (20.0, true),
        (20.0 - PITCH, true),
        (20.0 - 2.1 * PITCH, false),
        (0.0, false),
    ] {
        assert_eq!(
            passes(&touching, &[at(2, 0.0, 0.0), at(2, distance, 0.0)]),
            is_valid,
            "{distance}"
        );
        assert_eq!(
            passes(&touching, &[at(1, 50.0, 50.0), at(1, 50.0, 50.0 + distance)]),
            is_valid,
            "{distance}"
        );
    }
}

#[test]
fn a_part_wholly_on_another_is_found() {
    let mut wide = problem(0.0, 0.0);
    wide.parts[0].holes.clear();
    assert!(!passes(&wide, &[at(0, 500.0, 500.0), at(1, 500.0, 500.0)]));
    assert!(!passes(&wide, &[at(1, 500.0, 500.0), at(0, 500.0, 500.0)]));
}

#[test]
fn the_margin_is_kept_from_edges_rims_defects_and_barred_zones() {
    let mut hide = problem(0.0, 5.0);
    assert!(passes(&hide, &[at(1, 15.0, 985.0)]) && !passes(&hide, &[at(1, 14.999, 500.0)]));
    let zones = vec![Zone {
        quality: 2,
        outline: disc(0.0, 200.0, 40.0),
    }];
    hide.stock[0].shape = StockShape::Irregular {
        rim: disc(0.0, 0.0, 500.0),
        defects: vec![disc(0.0, 0.0, 1.0)],
        zones,
    };
    for (x, y, is_valid) in [
        (291.0, 388.0, true),
        (291.01, 388.0, false),
        (450.0, 450.0, false),
        (16.0, 0.0, true),
        (15.9, 0.0, false),
        (0.0, 0.0, false),
        (0.0, 200.0, false),
    ] {
        assert_eq!(passes(&hide, &[at(1, x, y)]), is_valid, "{x}, {y}");
    }
    hide.parts[1].least_quality = Some(2);
    assert!(passes(&hide, &[at(1, 0.0, 200.0)]));
}

#[test]
fn forbidden_turns_flips_and_wrong_counts_are_found() {
    let mut plain = problem(0.0, 0.0);
    assert!(!passes(
        &plain,
        &[PlacedCopy {
            rotation: 90.0,
            ..at(2, 50.0, 50.0)
        }]
    ));
    assert!(!passes(
        &plain,
        &[PlacedCopy {
            mirrored: true,
            ..at(2, 50.0, 50.0)
        }]
    ));
    assert!(!passes(&plain, &[at(2, f64::NAN, 50.0)]));
    plain.stock[0].count = Some(0);
    assert!(!passes(&plain, &[at(2, 50.0, 50.0)]));
    plain.stock[0].count = None;
    plain.parts[1].quantity = 1;
    assert!(!passes(&plain, &[at(2, 50.0, 50.0)]));
}
