//! Marks in drawings for other software, and fills on a laser.

use std::collections::BTreeSet;

use dxf::entities::EntityType;
use geo::{Area, Contains, Point};
use snugnest::{Drawing, Format, Job, MoveKind, Nest, Stock};
use usvg::roxmltree::Document;

use crate::controller::replay;
use crate::moves::length;
use crate::second_reader::{load, ring_of};
use crate::shapes::flattened;
use crate::sweep::swept;
use crate::{layer, mentions, nest_drawn, nest_file, run, settings, text};

const SHEET: (f64, f64) = (200.0, 100.0);

/// Of the cuts and of the marks, with no fill hatched.
fn lengths(nest: &Nest) -> [f64; 2] {
    let moves = nest.toolpath(0);
    [MoveKind::Cut, MoveKind::Mark].map(|kind| moves.iter().filter(|step| step.kind == kind).map(length).sum())
}

#[test]
fn drawings_read_back_with_the_same_cuts_and_marks() {
    for file in [
        "tests/output/fixtures/fold.dxf",
        "tests/output/fixtures/logo.svg",
        "samples/kit.dxf",
        "samples/wallet.svg",
    ] {
        for (version, format) in [("r2000", Format::Dxf), ("r12", Format::Dxf), ("r2000", Format::Svg)] {
            let options = format!("hatch=0 spacing=2 rotations=90 dxf-version={version}");
            let first = nest_file(&options, file, (900.0, 600.0));
            let mut job = Job::new(settings(&options));
            job.add_drawing(
                &Drawing::from_bytes(text(&first, format).as_bytes(), "nest", &settings("")).unwrap(),
                1,
            );
            job.add_stock(Stock::sheet(2000.0, 1000.0).unwrap());
            let (written, read) = (lengths(&first), lengths(&run(&job)));
            let is_same = |index: usize| (written[index] - read[index]).abs() < 1e-3 * written[index];
            // SVG's text is not read, so only its lines can be compared.
            let has_text = text(&first, format).contains("<text");
            assert!(
                is_same(0) && (is_same(1) || has_text),
                "{file} as {version} {format:?}: {written:?} and {read:?}"
            );
        }
    }
}

#[test]
fn marks_have_a_layer_and_colour_of_their_own_and_keep_their_dashes_and_fills() {
    let nest = nest_file("", "tests/output/fixtures/logo.svg", SHEET);
    let drawing = load(&nest);
    let colour = |name: &str| drawing.layers().find(|layer| layer.name == name).unwrap().color.index();
    let layers: Vec<&str> = drawing.entities().map(|entity| entity.common.layer.as_str()).collect();
    assert_eq!(
        (layers, colour("MARK"), colour("0")),
        (vec!["MARK", "MARK", "0"], Some(5), Some(7))
    );
    let fold = drawing
        .entities()
        .find(|entity| ring_of(&entity.specific).is_none())
        .unwrap();
    let line_type = drawing
        .line_types()
        .find(|known| known.name == fold.common.line_type_name)
        .unwrap();
    assert_eq!(line_type.dash_dot_space_lengths, [2.0, -2.0]);
    mentions(&text(&nest, Format::Dxf), &["\nHATCH\n", "\nSOLID\n"]);

    let svg = text(&nest, Format::Svg);
    let document = Document::parse(&svg).unwrap();
    let paths = document.descendants().filter(|node| node.has_tag_name("path"));
    let looks: Vec<_> = paths
        .map(|path| ["fill", "stroke", "stroke-dasharray"].map(|name| path.attribute(name)))
        .collect();
    let (blue, none) = (Some("#0000ff"), Some("none"));
    assert_eq!(
        looks,
        [
            [blue, None, None],
            [none, blue, Some("2 2")],
            [none, Some("#000000"), None]
        ]
    );
    mentions(&svg, &["stroke-width=\"0.025\"", "Made by snugnest"]);
}

#[test]
fn a_layer_that_says_engrave_keeps_its_name_but_not_the_colour_of_cuts() {
    let drawing = layer("cut", r#"<path stroke="blue" d="M0 0H60V40H0Z"/>"#)
        + &layer("engrave", r#"<path stroke="blue" d="M10 10H30"/>"#)
        + &layer("logo", r#"<path stroke="blue" d="M10 20H30"/>"#);
    let drawing = load(&nest_drawn("mark=logo labels", &drawing, SHEET));
    let used = drawing.layers().filter(|layer| layer.name != "0");
    let (names, colours): (BTreeSet<_>, BTreeSet<_>) =
        used.map(|layer| (layer.name.as_str(), layer.color.index())).unzip();
    assert_eq!(
        (names, colours.len()),
        (["LABELS", "cut", "engrave", "logo_MARK"].into(), 4)
    );
}

#[test]
fn entities_are_in_the_order_of_cutting() {
    let outer = r#"<path d="M0 0H90V70H0Z"/><path d="M100 0H130V30H100Z"/>"#;
    let inner = r#"<path d="M10 10H80V60H10Z"/><circle cx="115" cy="15" r="4"/>"#;
    let drawing = layer("outer", outer) + &layer("inner", inner) + &layer("engrave", r#"<path d="M2 5H30"/>"#);
    let nest = nest_drawn("spacing=2 cut=inner", &drawing, (91.0, 71.0));
    assert_eq!(nest.sheets().len(), 1, "{}", crate::warnings(&nest));
    let area = |entity: &EntityType| {
        ring_of(entity).map_or(0.0, |ring| {
            geo::Polygon::new(flattened(&ring).into(), Vec::new())
                .unsigned_area()
                .round()
        })
    };
    let areas: Vec<f64> = load(&nest).entities().map(|entity| area(&entity.specific)).collect();
    assert_eq!(areas, [0.0, 50.0, 900.0, 3500.0, 6300.0]);
    let svg = text(&nest, Format::Svg);
    let document = Document::parse(&svg).unwrap();
    let label = ("http://www.inkscape.org/namespaces/inkscape", "label");
    let layers: Vec<_> = document
        .root_element()
        .children()
        .filter_map(|layer| layer.attribute(label))
        .collect();
    assert_eq!(layers, ["engrave", "inner", "outer", "inner", "outer"]);
}

#[test]
fn a_laser_hatches_a_fill_and_spares_its_counters() {
    let letter = r#"<path fill="black" stroke="none" fill-rule="evenodd" d="M10 10H40V30H10Z M20 15H30V25H20Z"/>"#;
    let drawing = layer("cut", r#"<path d="M0 0H60V40H0Z"/>"#) + &layer("engrave", letter);
    let mut strokes = replay(&text(&nest_drawn("hatch=0.5", &drawing, SHEET), Format::Gcode), true).strokes;
    strokes.retain(|stroke| stroke.power == 200.0);
    let burnt = swept(&strokes, 0.502);
    assert!(
        (burnt.unsigned_area() - (500.0 + 0.25 * 140.0)).abs() < 1.0,
        "{}",
        burnt.unsigned_area()
    );
    assert!(!burnt.contains(&Point::new(25.0, 20.0)));
}
