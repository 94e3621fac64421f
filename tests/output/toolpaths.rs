//! G-code is replayed and swept by the kerf, and must give back the parts.

use geo::{Contains, Distance, Euclidean, InteriorPoint, Point};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use snugnest::{Format, Nest};

use crate::controller::{Stroke, replay};
use crate::shapes::{circle, corners, hook, part, placed, plate, rectangle, ring};
use crate::sweep::{Chords, pieces, recover, total_length};
use crate::{mentions, nest, nest_file, text, warnings};

const TOLERANCE: f64 = 0.01;

/// The strokes that go through the stock, by the built-in profiles.
pub fn through(nest: &Nest, sheet: usize) -> Vec<Stroke> {
    let program = String::from_utf8(nest.export(Format::Gcode).unwrap().remove(sheet)).unwrap();
    let mut strokes = replay(&program, program.contains("(for grbl")).strokes;
    strokes.retain(|stroke| !stroke.is_ramp);
    let is_mark = |stroke: &Stroke| stroke.power == 200.0 || (stroke.z - -0.3).abs() < 1e-3;
    assert!(
        strokes
            .iter()
            .skip_while(|stroke| is_mark(stroke))
            .all(|stroke| !is_mark(stroke)),
        "a mark follows a cut"
    );
    let deepest = strokes.iter().map(|stroke| stroke.z).fold(0.0, f64::min);
    strokes.retain(|stroke| !is_mark(stroke) && stroke.z == deepest);
    strokes
}

/// Checks every sheet, and returns how many parts lie in holes.
fn check(nest: &Nest, kerf: f64, sheet_size: (f64, f64), tolerance: f64) -> usize {
    let mut guests = 0;
    for sheet in 0..nest.sheets().len() {
        let (strokes, parts) = (through(nest, sheet), placed(nest, sheet));
        recover(&parts, &pieces(&strokes, kerf, sheet_size), kerf, tolerance).unwrap();
        let is_on_sheet = |Point(at): Point| at.x.min(at.y).min(sheet_size.0 - at.x).min(sheet_size.1 - at.y) > -1e-3;
        assert!(strokes.iter().flat_map(|stroke| stroke.line.points()).all(is_on_sheet));
        let chords = Chords::new(&strokes);
        let doubled = chords.longest_doubled(&strokes);
        // Where an arc of radius r only touches another cut, it runs parallel to it, within 0.02 radians, for 0.04 r.
        // That is 0.4 mm for the roundest parts here, and the measure is a step of 0.1 mm coarse at each end.
        assert!(doubled < 0.65, "{doubled} mm are cut twice");
        guests += chords.check_order(&parts, 0.5 * kerf + tolerance);
    }
    guests
}

/// How far the pierce nearest to a part is from it.
fn nearest_pierce(nest: &Nest) -> f64 {
    let (strokes, parts) = (through(nest, 0), placed(nest, 0));
    let distances = strokes.iter().flat_map(|stroke| {
        parts
            .iter()
            .map(|part| Euclidean.distance(&Point(stroke.line[0]), part))
    });
    distances.fold(f64::INFINITY, f64::min)
}

#[test]
fn the_samples_come_out_whole() {
    for sample in ["kit.dxf", "bracket.dxf", "wallet.svg"] {
        let nest = nest_file(
            "kerf=0.2 lead-in=1 spacing=2",
            format!("samples/{sample}"),
            (600.0, 400.0),
        );
        check(&nest, 0.2, (600.0, 400.0), TOLERANCE);
    }
}

#[test]
#[ignore = "needs drawings from outside the project, listed in SNUGNEST_DRAWINGS as in a PATH"]
fn other_drawings_come_out_whole() {
    for path in std::env::split_paths(&std::env::var_os("SNUGNEST_DRAWINGS").unwrap()) {
        let nest = nest_file(
            "kerf=0.2 lead-in=1",
            std::path::absolute(path).unwrap(),
            (1200.0, 600.0),
        );
        check(&nest, 0.2, (1200.0, 600.0), TOLERANCE);
    }
}

#[test]
fn the_check_notices_a_wrong_kerf_a_missed_cut_and_a_doubled_one() {
    let nest = nest("kerf=0.2", &[(plate(), 1)], (100.0, 50.0));
    let (strokes, parts) = (through(&nest, 0), placed(&nest, 0));
    let recovers =
        |strokes: &[Stroke], kerf| recover(&parts, &pieces(strokes, kerf, (100.0, 50.0)), kerf, TOLERANCE).is_ok();
    assert!(
        recovers(&strokes, 0.2)
            && !recovers(&strokes, 0.23)
            && !recovers(&strokes, 0.17)
            && !recovers(&strokes[1..], 0.2)
    );
    let twice = [&strokes[..], &strokes[..1]].concat();
    assert!(Chords::new(&twice).longest_doubled(&twice) > 20.0);
}

#[test]
fn every_machine_keeps_its_direction_on_mirrored_parts() {
    let mut mirrored = 0;
    for (machine, is_clockwise) in [
        ("grbl-laser", true),
        ("grbl-router", false),
        ("linuxcnc", true),
        ("plasma", true),
    ] {
        let nest = nest(
            &format!("machine={machine} overcut=0 kerf=1.2 lead-in=2 lead-out=1 mirror iterations=200"),
            &[(hook(), 9)],
            (300.0, 110.0),
        );
        check(&nest, 1.2, (300.0, 110.0), TOLERANCE);
        assert!(nearest_pierce(&nest) > 0.6 + 0.5);
        let chords = Chords::new(&through(&nest, 0));
        for part in placed(&nest, 0) {
            let sides = [part.exterior(), &part.interiors()[0]]
                .map(|ring| chords.along(ring, 0.61))
                .concat();
            assert!(
                sides.len() > 20 && sides.iter().all(|&(_, is_forward)| is_forward != is_clockwise),
                "{machine}"
            );
        }
        mirrored += nest.placements(0).filter(|placement| placement.mirrored).count();
    }
    assert!(mirrored > 0);
}

#[test]
fn parts_in_holes_are_cut_from_the_inside_out() {
    let parts = [
        (ring("large", 40.0, 34.0), 1),
        (ring("middle", 28.0, 22.0), 1),
        (ring("small", 15.0, 9.0), 1),
    ];
    let nest = nest("kerf=0.3 lead-in=1.5 lead-style=line", &parts, (90.0, 90.0));
    assert_eq!(check(&nest, 0.3, (90.0, 90.0), TOLERANCE), 2);
    assert_eq!(replay(&text(&nest, Format::Gcode), true).strokes.len(), 6);
}

#[test]
fn random_shapes_come_out_whole() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut between =
        move |low: f64, high: f64| low + (high - low) * (random.next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
    for round in 0..12 {
        let mut star = |least: f64, most: f64| -> Vec<[f64; 3]> {
            let count = between(5.0, 12.0) as usize;
            let vertex = |step: usize| {
                let (radius, angle) = (between(least, most), std::f64::consts::TAU * step as f64 / count as f64);
                [
                    radius * angle.cos(),
                    radius * angle.sin(),
                    between(-0.1, 0.12) * between(0.0, 1.9).floor(),
                ]
            };
            (0..count).map(vertex).collect()
        };
        let parts: Vec<_> = (0..3)
            .map(|_| (part("star", star(12.0, 24.0), &[star(3.0, 7.0)]), 3))
            .collect();
        let kerf = [0.1, 0.8, 2.5][round % 3];
        let options = [
            "lead-in=3 lead-out=2",
            "lead-in=3 lead-style=line",
            "lead-in=5 lead-out=5 spacing=2.8",
            "tabs=0",
        ][round % 4];
        check(
            &nest(&format!("kerf={kerf} mirror {options}"), &parts, (200.0, 130.0)),
            kerf,
            (200.0, 130.0),
            TOLERANCE,
        );
    }
}

#[test]
fn a_lead_shrinks_or_goes_rather_than_touch_a_part() {
    let block = [(part("block", rectangle(0.0, 0.0, 20.0, 20.0), &[]), 9)];
    let tight = nest(
        "kerf=0.2 lead-in=5 spacing=2 margin=1 rotations=none",
        &block,
        (66.0, 66.0),
    );
    check(&tight, 0.2, (66.0, 66.0), TOLERANCE);
    assert!(nearest_pierce(&tight) > 0.3);
    mentions(&warnings(&tight), &["shorter lead-in", "--spacing"]);

    let touching = nest("lead-in=2 spacing=0 margin=0 rotations=none", &block, (60.0, 60.0));
    mentions(&warnings(&touching), &["no room for a lead-in"]);
    assert!((total_length(&through(&touching, 0)) - 8.0 * 60.0).abs() < 1e-3);
}

#[test]
fn a_lead_finds_room_between_inside_corners() {
    let angles = (0..24).map(|step| f64::from(step * 15).to_radians());
    let scalloped = part(
        "scalloped",
        angles
            .map(|angle| [40.0 * angle.cos(), 40.0 * angle.sin(), 0.6])
            .collect(),
        &[],
    );
    let nest = nest("kerf=0.2 lead-in=1", &[(scalloped, 1)], (100.0, 100.0));
    assert!(!warnings(&nest).contains("lead-in") && nearest_pierce(&nest) > 0.6);
}

#[test]
fn the_default_spacing_leaves_room_for_whole_leads() {
    let block = [(part("block", rectangle(0.0, 0.0, 30.0, 20.0), &[]), 25)];
    for style in ["arc", "line"] {
        let nest = nest(&format!("kerf=1 lead-in=3 lead-style={style}"), &block, (200.0, 140.0));
        assert_eq!(warnings(&nest), "");
        let cut: f64 = (0..nest.sheets().len())
            .map(|sheet| total_length(&through(&nest, sheet)))
            .sum();
        assert!(
            (cut / 25.0 - (100.0 + std::f64::consts::PI + 3.0)).abs() < 0.01,
            "{cut}"
        );
    }
}

#[test]
fn what_is_too_narrow_for_the_kerf_is_named_and_left_uncut() {
    let slotted = corners(&[
        (0., 0.),
        (40., 0.),
        (40., 30.),
        (21., 30.),
        (21., 20.),
        (19., 20.),
        (19., 30.),
        (0., 30.),
    ]);
    // A bay behind a mouth that the tool cannot pass, a hole with a waist, and one that the tool just fits.
    let bay = corners(&[
        (0., 0.),
        (40., 0.),
        (40., 30.),
        (21., 30.),
        (21., 25.),
        (30., 25.),
        (30., 8.),
        (8., 8.),
        (8., 25.),
        (19., 25.),
        (19., 30.),
        (0., 30.),
    ]);
    let waist = corners(&[
        (5., 5.),
        (15., 5.),
        (15., 9.),
        (25., 9.),
        (25., 5.),
        (35., 5.),
        (35., 15.),
        (25., 15.),
        (25., 11.),
        (15., 11.),
        (15., 15.),
        (5., 15.),
    ]);
    let parts = [
        (
            part("slotted", slotted, &[circle(8.0, 8.0, 1.0), circle(30.0, 8.0, 1.2)]),
            1,
        ),
        (part("bay", bay, &[]), 1),
        (part("waist", rectangle(0.0, 0.0, 40.0, 20.0), &[waist]), 1),
    ];
    let narrow = nest("kerf=3", &parts, (200.0, 60.0));
    mentions(
        &warnings(&narrow),
        &[
            "kerf of 3 mm will not be cut: 2 in slotted;",
            "material: 1 in slotted, 1 in bay, 1 in waist;",
        ],
    );
    let strokes = through(&narrow, 0);
    assert_eq!(strokes.len(), 1 + 2 + 3);
    recover(
        &placed(&narrow, 0),
        &pieces(&strokes, 3.0, (200.0, 60.0)),
        3.0,
        TOLERANCE,
    )
    .unwrap();

    let exact = nest(
        "kerf=3",
        &[(
            part("bore", rectangle(0.0, 0.0, 20.0, 20.0), &[circle(9.0, 9.0, 1.5)]),
            1,
        )],
        (50.0, 50.0),
    );
    assert_eq!((warnings(&exact), through(&exact, 0).len()), (String::new(), 2));
}

#[test]
fn common_lines_are_cut_once() {
    for (options, kerf) in [
        ("kerf=0.2 margin=0.2", 0.2),
        ("kerf=2 lead-in=1 margin=2.2", 2.0),
        ("kerf=3 machine=grbl-router margin=3", 3.0),
    ] {
        let margin = if kerf == 2.0 { 2.2 } else { kerf };
        let sheet = (
            3.0 * 40.0 + 2.0 * (kerf + margin) + 1.0,
            3.0 * 20.0 + 2.0 * (kerf + margin) + 0.001,
        );
        let nest = nest(&format!("{options} common-line rotations=none"), &[(plate(), 9)], sheet);
        check(&nest, kerf, sheet, TOLERANCE);
        let saved = nest.saved_length().unwrap();
        assert!((saved - (6.0 * 40.0 + 6.0 * 20.0)).abs() < 0.1, "{saved}");
        mentions(&text(&nest, Format::Html), &["Saved by common lines", "360 mm"]);
    }
}

#[test]
fn common_lines_serve_unlike_and_slanted_parts() {
    let angle = corners(&[(0., 0.), (50., 0.), (50., 16.), (14., 16.), (14., 40.), (0., 40.)]);
    let triangle = part(
        "triangle",
        corners(&[(0.0, 0.0), (50.0, 0.0), (0.0, 30.0)]),
        &[circle(10.0, 8.0, 3.0)],
    );
    let parts = [
        (triangle, 8),
        (plate(), 5),
        (part("angle", angle, &[]), 2),
        (hook(), 2),
        (ring("washer", 9.0, 4.0), 3),
        (part("strip", rectangle(0.0, 0.0, 70.0, 9.0), &[]), 4),
    ];
    let nest = nest(
        "kerf=0.4 common-line rotations=90 iterations=300",
        &parts,
        (300.0, 100.0),
    );
    check(&nest, 0.4, (300.0, 100.0), 2.3 * TOLERANCE);
    assert!(nest.saved_length().unwrap() > 100.0);
}

#[test]
fn tabs_hold_every_part_and_have_their_width() {
    for options in [
        "kerf=0.4 lead-in=1",
        "kerf=0.4 machine=grbl-router ramp=0",
        "kerf=0.4 common-line",
    ] {
        let nest = nest(
            &format!("{options} tabs=3 tab-width=2 rotations=none"),
            &[(plate(), 9)],
            (140.0, 78.0),
        );
        let (strokes, parts) = (through(&nest, 0), placed(&nest, 0));
        let pieces = pieces(&strokes, 0.4, (140.0, 78.0));
        let skeleton = pieces
            .iter()
            .find(|piece| piece.contains(&Point::new(-5.0, -5.0)))
            .unwrap();
        assert!(
            parts
                .iter()
                .all(|part| skeleton.contains(&part.interior_point().unwrap())),
            "{options}"
        );
        assert!(!warnings(&nest).contains("tabs"));
        if options.contains("router") {
            let all = replay(&text(&nest, Format::Gcode), true).strokes;
            let at = |z: f64| total_length(&all.iter().filter(|stroke| stroke.z == z).cloned().collect::<Vec<_>>());
            assert!(
                (at(-1.0) - at(-3.0) - 9.0 * 3.0 * 2.4).abs() < 0.01
                    && (at(-2.0) + at(-3.0) - 2.0 * at(-1.0)).abs() < 0.01
            );
        }
    }
}

#[test]
fn tabs_with_no_scrap_to_hold_on_to_are_pointed_out() {
    let nest = nest(
        "kerf=1 tabs=4 spacing=2.5 margin=5 rotations=none",
        &[(plate(), 9)],
        (135.1, 75.1),
    );
    mentions(&warnings(&nest), &["fewer sound tabs", "--spacing"]);

    let frail = crate::nest(
        "kerf=1 tabs=2 tab-width=0.02 rotations=none",
        &[(plate(), 1)],
        (60.0, 40.0),
    );
    mentions(
        &warnings(&frail),
        &["sheet 1: tabs do not hold what comes loose: plate at ("],
    );
    let [x, y] = frail.warnings()[0].positions().next().unwrap();
    assert!(placed(&frail, 0)[0].contains(&Point::new(x, y)));
}

#[test]
fn the_totals_are_those_of_the_program() {
    let nest = nest(
        "kerf=0.2 lead-in=1 passes=2",
        &[(plate(), 6), (hook(), 3)],
        (200.0, 100.0),
    );
    let (cuts, program) = (nest.cuts(0).unwrap(), replay(&text(&nest, Format::Gcode), true));
    assert_eq!((cuts.pierces, program.strokes.len()), (2 * (6 * 3 + 3 * 2), 48));
    assert!(
        (cuts.cut_length / total_length(&program.strokes) - 1.0).abs() < 1e-3
            && (cuts.travel_length - program.travel).abs() < 0.01
    );
    let steady = cuts.cut_length / 10.0 + cuts.travel_length / 100.0;
    assert!(cuts.seconds > steady && cuts.seconds < 1.1 * steady);
    assert!(nest.cuts(1).is_none());
}

#[test]
fn the_tour_of_a_grid_of_holes_is_nearly_the_shortest() {
    // Drawn in a scattered order. No tour can do better than the 6 mm between neighbours.
    let holes: Vec<_> = (0..100)
        .map(|step| step * 37 % 100)
        .map(|at| circle(f64::from(at / 10 * 8 + 8), f64::from(at % 10 * 8 + 8), 1.0))
        .collect();
    let nest = nest(
        "rotations=none",
        &[(part("sieve", rectangle(0.0, 0.0, 88.0, 88.0), &holes), 1)],
        (88.0, 88.0),
    );
    let travel = nest.cuts(0).unwrap().travel_length;
    assert!((100.0 * 6.0..100.0 * 8.2).contains(&travel), "{travel}");
}
