//! Depths, ramps, corner reliefs, pockets and drilling.

use geo::{Area, BoundingRect, MultiPolygon, Polygon, Rect, Translate};
use snugnest::{Format, MoveKind, Nest};

use crate::controller::{Replay, Stroke, replay};
use crate::shapes::{circle, corners, part, placed, plate, rectangle};
use crate::sweep::{area_outside, grown, swept};
use crate::toolpaths::through;
use crate::{job, layer, mentions, nest, nest_drawn, run, settings, text, warnings};

const ROUTER: &str = "machine=grbl-router kerf=6 rotations=none";

fn program(nest: &Nest) -> Replay {
    replay(&text(nest, Format::Gcode), true)
}

/// The heights of the level strokes, from the top down.
fn levels(nest: &Nest) -> Vec<f64> {
    let level = program(nest).strokes.into_iter().filter(|stroke| !stroke.is_ramp);
    let mut heights: Vec<f64> = level.map(|stroke| (stroke.z * 1000.0).round() / 1000.0).collect();
    heights.sort_by(|first, second| second.total_cmp(first));
    heights.dedup();
    heights
}

fn blank(options: &str) -> Nest {
    let blank = part("blank", rectangle(0.0, 0.0, 60.0, 40.0), &[]);
    nest(&format!("{ROUTER} {options}"), &[(blank, 1)], (200.0, 100.0))
}

#[test]
fn tabs_stand_on_the_underside_of_the_stock() {
    assert_eq!(levels(&blank("thickness=18 passes=1 tabs=4")), [-17.0, -18.3]);
    assert_eq!(levels(&blank("thickness=18 depth=20 passes=1 tabs=4")), [-17.0, -20.0]);
    let guessed = blank("depth=19 passes=1 tabs=4");
    assert_eq!(levels(&guessed), [-16.5, -19.0]);
    mentions(&warnings(&guessed), &["give --thickness"]);
    mentions(
        &warnings(&blank("thickness=18 depth=12")),
        &["not through stock of 18 mm"],
    );
}

#[test]
fn passes_and_their_depth_are_obeyed() {
    assert_eq!(levels(&blank("depth=12 passes=2")), [-6.0, -12.0]);
    assert_eq!(levels(&blank("depth=12 pass-depth=5")), [-4.0, -8.0, -12.0]);
    assert_eq!(levels(&blank("")), [-1.0, -2.0, -3.0]);
}

#[test]
fn the_bit_enters_on_a_ramp_or_a_helix() {
    let bored = part("bored", rectangle(0.0, 0.0, 60.0, 40.0), &[circle(30.0, 20.0, 5.0)]);
    let nest = nest(
        &format!("{ROUTER} thickness=11.7 pass-depth=4 ramp=5 tabs=3"),
        &[(bored, 1)],
        (200.0, 100.0),
    );
    let mut helix = 0.0;
    for step in nest.toolpath(0).into_iter().filter(|step| step.kind == MoveKind::Cut) {
        let (drop, length) = (step.end_depth - step.start_depth, crate::moves::length(&step));
        // A plunge only goes through what the pass before has cleared.
        if length == 0.0 && drop > 0.0 {
            assert!([0.0, 4.0, 8.0].contains(&step.end_depth), "{step:?}");
        } else if length > 0.0 {
            assert!(drop <= length * 5_f64.to_radians().tan() + 1e-6, "{step:?}");
            helix += if step.bulge != 0.0 && (step.start[0] - 40.0).abs() < 3.0 {
                drop
            } else {
                0.0
            };
        }
        assert!(!step.is_over_tab || step.end_depth <= 10.7 + 1e-9);
    }
    assert!((helix - 12.0_f64).abs() < 1e-6, "{helix}");
    assert!(program(&blank("ramp=0")).strokes.iter().all(|stroke| !stroke.is_ramp));
}

#[test]
fn the_spindle_starts_once_unless_an_earlier_profile_says_otherwise() {
    for machine in ["grbl-router", "linuxcnc", "mach3"] {
        let nest = nest(
            &format!("machine={machine} kerf=2 power=9000 labels"),
            &[(plate(), 3)],
            (200.0, 100.0),
        );
        assert_eq!(text(&nest, Format::Gcode).matches("M3 ").count(), 1, "{machine}");
    }
    let mut settings = settings("kerf=2");
    settings
        .set_machine_profile("mill", include_str!("fixtures/linuxcnc-0.1.0.toml"))
        .unwrap();
    let program = text(&run(&job(settings, &[(plate(), 1)], (200.0, 100.0))), Format::Gcode);
    assert_eq!(
        (program.matches("M3 ").count(), replay(&program, false).strokes.len()),
        (3, 3)
    );
}

#[test]
fn a_square_tenon_enters_a_relieved_mortise() {
    let board = part(
        "board",
        rectangle(0.0, 0.0, 100.0, 60.0),
        &[rectangle(30.0, 21.0, 40.0, 18.0)],
    );
    for (style, most_lost) in [("none", 0.0), ("dogbone", 21.0), ("t-bone", 57.0)] {
        let nest = nest(
            &format!("{ROUTER} corner-relief={style}"),
            &[(board.clone(), 1)],
            (200.0, 100.0),
        );
        let (board, removed) = (placed(&nest, 0).remove(0), swept(&through(&nest, 0), 6.002));
        let mortise: MultiPolygon = Polygon::new(board.interiors()[0].clone(), Vec::new()).into();
        let in_the_way = area_outside(&mortise, &removed) - (40.0 - 12.0) * (18.0 - 12.0);
        assert_eq!(in_the_way < 1e-3, style != "none", "{style}: {in_the_way}");
        let lost = board.unsigned_area() - area_outside(&board.clone().into(), &removed);
        assert!(lost < most_lost + 0.5, "{style}: {lost}");
        assert_eq!(warnings(&nest), "");
        if style == "t-bone" {
            let (window, hole) = (swept(&through(&nest, 0)[..1], 6.0), mortise.bounding_rect().unwrap());
            assert!((window.bounding_rect().unwrap().width() - hole.width()).abs() < 0.01);
        }
    }
}

#[test]
fn the_inside_corner_of_an_outline_is_relieved_and_a_blunt_one_is_not() {
    let angle = corners(&[
        (0., 0.),
        (80., 0.),
        (80., 20.),
        (50., 22.),
        (20., 20.),
        (20., 60.),
        (10., 58.),
        (0., 60.),
    ]);
    let nest = nest(
        &format!("{ROUTER} corner-relief=dogbone passes=1 ramp=0"),
        &[(part("angle", angle, &[]), 1)],
        (200.0, 100.0),
    );
    let moves = nest.toolpath(0);
    let turns_back = |pair: &&[snugnest::ToolMove]| pair[0].start == pair[1].end && pair[0].start != pair[0].end;
    assert_eq!(moves.windows(2).filter(turns_back).count(), 1);
}

#[test]
fn a_pocket_is_cleared_to_its_depth() {
    let shapes = [
        (r#"<path d="M20 20H80V40H20Z"/>"#, None),
        (
            r#"<path d="M10 8H90V52H10Z"/><path d="M40 22H60V38H40Z"/>"#,
            Some(Rect::new((40.0, 22.0), (60.0, 38.0))),
        ),
    ];
    for ((shape, island), area) in shapes.into_iter().zip([
        Rect::new((20.0, 20.0), (80.0, 40.0)),
        Rect::new((10.0, 8.0), (90.0, 52.0)),
    ]) {
        let drawing = layer("outside", r#"<path d="M0 0H100V60H0Z"/>"#) + &layer("POCKET_6MM", shape);
        let options = format!("{ROUTER} mark=POCKET_6MM thickness=18 pass-depth=4");
        let nest = nest_drawn(&options, &drawing, (200.0, 100.0));
        let corner = placed(&nest, 0)[0].bounding_rect().unwrap().min();
        let islands = island
            .iter()
            .map(|island| island.to_polygon().exterior().clone())
            .collect();
        let pocket = Polygon::new(area.to_polygon().exterior().clone(), islands).translate(corner.x, corner.y);
        let pocket: MultiPolygon = geo::Orient::orient(&pocket, geo::orient::Direction::Default).into();
        let strokes = program(&nest).strokes;
        let floor: Vec<Stroke> = strokes
            .iter()
            .filter(|stroke| stroke.z == -6.0 && !stroke.is_ramp)
            .cloned()
            .collect();
        let reachable = grown(&grown(&pocket, -3.0), 2.98);
        assert!(area_outside(&reachable, &swept(&floor, 6.0)) < 1e-6);
        assert!(area_outside(&swept(&floor, 6.0), &grown(&pocket, 0.01)) < 1e-6);
        let marks = nest.toolpath(0).into_iter().filter(|step| step.kind == MoveKind::Mark);
        assert_eq!(
            (
                marks.map(|step| step.end_depth).fold(0.0, f64::max),
                warnings(&nest).contains("pocket")
            ),
            (6.0, false)
        );
    }
}

#[test]
fn a_pocket_with_no_depth_or_too_much_is_pointed_out() {
    for (name, words) in [
        ("pocket", "gives its pockets no depth"),
        ("pocket_6mm", "through stock of 3 mm"),
    ] {
        let drawing =
            layer("outside", r#"<path d="M0 0H100V60H0Z"/>"#) + &layer(name, r#"<path d="M20 20H80V40H20Z"/>"#);
        mentions(
            &warnings(&nest_drawn(&format!("{ROUTER} mark={name}"), &drawing, (200.0, 100.0))),
            &[words],
        );
    }
}

#[test]
fn holes_on_a_drill_layer_are_drilled_to_its_depth() {
    for (name, depth) in [("DRILL_10MM", 10.0), ("drill", 18.3)] {
        let holes = r#"<circle cx="20" cy="30" r="3"/><circle cx="60" cy="30" r="17.5"/>"#;
        let drawing = layer("outside", r#"<path d="M0 0H100V60H0Z"/>"#) + &layer(name, holes);
        let nest = nest_drawn(
            &format!("{ROUTER} cut={name} thickness=18 pass-depth=5"),
            &drawing,
            (200.0, 100.0),
        );
        let corner = placed(&nest, 0)[0].bounding_rect().unwrap().min();
        let near = |x: f64, reach: f64| {
            let moves = nest
                .toolpath(0)
                .into_iter()
                .filter(|step| step.kind != MoveKind::Travel);
            let is_near = |[at_x, at_y]: [f64; 2]| (at_x - corner.x - x).hypot(at_y - corner.y - 30.0) < reach;
            moves.filter(|step| is_near(step.end)).collect::<Vec<_>>()
        };
        let deepest = |moves: Vec<snugnest::ToolMove>| moves.iter().map(|step| step.end_depth).fold(0.0, f64::max);
        assert!(near(20.0, 3.0).iter().all(|step| step.start == step.end));
        assert_eq!(
            (deepest(near(20.0, 0.02)), deepest(near(60.0, 17.5))),
            (depth, depth),
            "{name}"
        );
        // A blind hole has no slug that could fall out, so its middle is cleared too.
        assert_eq!(near(60.0, 3.0).is_empty(), name == "drill");
    }
}
