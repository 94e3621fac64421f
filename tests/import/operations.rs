//! What is cut, marked and left out, by names, line types, exporters' conventions and geometry.

use std::f64::consts::PI;

use crate::{circle, drawing, entities, lines, page, polyline, read, square};

const PLATE: &str = r#"<rect x="10" y="10" width="100" height="100"/>"#;
const BOX: [(f64, f64); 5] = [(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0), (0.0, 0.0)];

/// Gives each of some DXF entities more groups, such as a layer.
fn with(groups: &str, entities: String) -> String {
    let mut changed = entities;
    for kind in ["0 LINE ", "0 CIRCLE ", "0 LWPOLYLINE "] {
        changed = changed.replace(kind, &format!("{kind}{groups} "));
    }
    changed
}

/// A plate with something on it that is drawn otherwise, in each format, as a polyline and as loose lines.
fn plates_with(layer: &str, shape: &[(f64, f64)]) -> [String; 3] {
    let points: String = shape
        .iter()
        .map(|(x, y)| format!("{},{} ", x + 10.0, y + 10.0))
        .collect();
    let inner = with("8 NAME", lines(shape));
    [
        entities(&[square(0.0, 0.0, 100.0), inner.clone()]).replace("NAME", layer),
        entities(&[inner, lines(&BOX)]).replace("NAME", layer),
        page(&format!(
            r#"{PLATE}<g inkscape:label="{layer}"><polyline points="{points}"/></g>"#
        )),
    ]
}

const WINDOW: [(f64, f64); 5] = [(20.0, 20.0), (60.0, 20.0), (60.0, 50.0), (20.0, 50.0), (20.0, 20.0)];
const ACROSS: [(f64, f64); 2] = [(30.0, 0.0), (30.0, 100.0)];

#[test]
fn names_decide_in_many_languages_and_for_known_exporters() {
    let marked = "Engrave|Gravur|gravure|Grabado|Incisione|Гравировка|雕刻|彫刻|Ritzen|kiss-cut|Half Cut|POCKET_6MM|\
        Tasche 3mm|score lines|IV_FEATURE_PROFILES|IV_MARK_SURFACE|SHEETMETAL_CBORE_CSINK_UP|Falzlinien|vouwlijn|cut MARK";
    let cut = "Holes|Schnitt|découpe|corte|Taglio|Резка|切割|IV_INTERIOR_PROFILES|Arduino cutout|DRILL_5MM|inside";
    let left_out =
        "Bemaßung|Hilfslinien|no-cut|NICHT SCHNEIDEN|Construction|IV_TANGENT|SECTION_CUTTING_LINE|cotation|guides";
    for (names, holes, marks) in [(marked, 0, true), (cut, 1, false), (left_out, 0, false)] {
        for file in names.split('|').flat_map(|name| plates_with(name, &WINDOW)) {
            let report = read(&file, &[]);
            report.has_copies(1).counts("holes", holes).is_sure();
            assert_eq!(report.total("marks") > 0.0, marks, "{file}");
        }
    }
}

#[test]
fn an_unknown_layer_is_asked_about_and_never_cuts_a_part_in_two() {
    for name in ["Ebene 2", "2", "Scoreboard", "kivágás?", "inner", "outline 2"] {
        for file in plates_with(name, &ACROSS) {
            read(&file, &[])
                .has(1, 0, 1e4, 1e-3)
                .counts("slits", 0)
                .counts("marks", 1)
                .offers(2, 0);
        }
    }
    for file in plates_with("Muster", &WINDOW) {
        read(&file, &[]).counts("holes", 1).asks("--mark Muster");
    }
    let screws = with("8 M4", circle(20.0, 20.0, 2.0) + &circle(80.0, 20.0, 2.0));
    read(entities(&[square(0.0, 0.0, 100.0), screws]), &[])
        .counts("holes", 2)
        .is_sure();
}

#[test]
fn no_colour_settles_anything() {
    for (outer, inner) in [
        ("red", "blue"),
        ("blue", "red"),
        ("black", "lime"),
        ("#ed1c24", "#231f20"),
    ] {
        let with_inner = |shape: &str| {
            read(
                page(&format!(
                    r#"<g stroke="{outer}">{PLATE}</g><g stroke="{inner}">{shape}</g>"#
                )),
                &[],
            )
        };
        with_inner(r#"<circle cx="50" cy="50" r="20"/>"#)
            .counts("holes", 1)
            .offers(1, 0);
        with_inner(r#"<circle cx="50" cy="50" r="3"/>"#)
            .counts("holes", 1)
            .offers(1, 0);
        // A sew line, rings that cross, a letter with its counter, and a signature.
        for artwork in [
            r#"<rect x="14" y="14" width="92" height="92"/>"#,
            r#"<circle cx="50" cy="50" r="15"/><circle cx="65" cy="50" r="15"/>"#,
            r#"<path d="M30 30h20v40h-20zM35 35h10v10h-10z"/>"#,
            r#"<path d="M30 30q20 40 40 0"/>"#,
        ] {
            with_inner(artwork)
                .has(1, 0, 1e4, 1e-3)
                .counts("slits", 0)
                .asks("--cut #");
        }
        with_inner(r#"<rect x="120" width="50" height="50"/>"#)
            .has_copies(2)
            .is_sure();
    }
}

#[test]
fn an_outline_of_several_colours_stays_whole() {
    let sides = with("62 1", lines(&BOX[..3])) + &with("62 5", lines(&BOX[2..]));
    read(entities(&[sides]), &[]).has(1, 0, 1e4, 1e-6).is_sure();
    let fold = with("62 5", lines(&ACROSS));
    let report = read(
        entities(&[with("62 1", lines(&BOX[..4])), with("62 3", lines(&BOX[3..])), fold]),
        &[],
    );
    report
        .has(1, 0, 1e4, 1e-6)
        .counts("slits", 0)
        .counts("marks", 1)
        .offers(2, 0);
}

#[test]
fn a_part_is_not_lost_to_a_name_or_a_line_type() {
    for groups in ["8 Text", "8 Pocket", "8 Frame", "8 Engrave", "8 Border", "6 DASHED"] {
        let part = with(groups, polyline(&[(200.0, 0.0), (290.0, 0.0), (250.0, 80.0)], true));
        read(entities(&[square(0.0, 0.0, 100.0), part.clone()]), &[]).offers(2, 0);
        read(entities(&[part.clone(), circle(250.0, 30.0, 3.0)]), &[])
            .has_copies(1)
            .counts("holes", 1)
            .asks("--cut");
        read(entities(&[part]), &[]).has_copies(1).asks("--cut");
    }
    // The same layer has a label on one part, and the other part's outline.
    let text = with("8 Text", circle(50.0, 50.0, 5.0) + &square(200.0, 0.0, 80.0));
    read(entities(&[square(0.0, 0.0, 100.0), text]), &[])
        .has(2, 0, 16400.0, 1e-6)
        .counts("marks", 1)
        .asks("place=outside");
    let sheet = with("8 Sheet", square(-50.0, -50.0, 300.0));
    read(
        entities(&[sheet, square(0.0, 0.0, 100.0), square(120.0, 0.0, 90.0)]),
        &[],
    )
    .has_copies(2)
    .is_sure();
}

#[test]
fn a_pocket_may_overhang_and_a_sheet_may_hold_one_small_part() {
    let rebate = polyline(&[(-40.0, -5.0), (10.0, -5.0), (10.0, 105.0), (-40.0, 105.0)], true);
    read(entities(&[square(0.0, 0.0, 100.0), with("8 POCKET_6MM", rebate)]), &[])
        .has(1, 0, 1e4, 1e-6)
        .counts("marks", 1)
        .is_sure();
    read(
        entities(&[square(0.0, 0.0, 100.0), with("8 Stock", square(-9.0, -9.0, 500.0))]),
        &[],
    )
    .has(1, 0, 1e4, 1e-6);
}

#[test]
fn a_sheet_round_the_parts_is_asked_about() {
    let parts = r#"<rect x="10" y="10" width="80" height="80"/><circle cx="140" cy="140" r="40"/>"#;
    let drilled = r#"<circle cx="20" cy="20" r="2"/><circle cx="70" cy="20" r="2"/>"#;
    let framed = |frame: &str, content: &str| read(page(&format!("<rect {frame}/>{content}")), &[]);
    framed(r#"width="200" height="200" stroke="grey""#, parts)
        .has_copies(2)
        .offers(1, 2);
    framed(r#"width="200" height="200" stroke="none" fill="tan""#, parts)
        .has_copies(2)
        .offers(1, 2);
    framed(r#"width="200" height="200""#, parts)
        .asks("--drop-frame")
        .offers(2, 0);
    framed(r#"width="190" height="195" stroke="grey""#, parts).offers(2, 0);
    framed(
        r#"width="190" height="195" stroke="grey""#,
        &format!("{parts}{drilled}"),
    )
    .has_copies(2)
    .counts("holes", 2);
    framed(r#"width="200" height="200""#, drilled).has_copies(1).is_sure();
}

#[test]
fn lines_from_edge_to_edge_are_folds_or_a_grid() {
    let across = |at: f64| lines(&[(at, 0.0), (at, 100.0)]) + &lines(&[(0.0, at), (100.0, at)]);
    for outline in [square(0.0, 0.0, 100.0), lines(&BOX)] {
        let with_lines = |inner: String| entities(&[outline.clone(), inner]);
        let tray = with_lines(across(20.0) + &across(80.0));
        read(&tray, &[]).has(1, 0, 1e4, 1e-6).counts("slits", 0).offers(9, 0);
        let holes: String = [12.0, 37.0, 62.0, 87.0].map(|at| circle(at, at, 2.0)).concat();
        let grid = with_lines(across(25.0) + &across(50.0) + &across(75.0) + &holes);
        read(&grid, &[])
            .has(16, 4, 1e4 - 16.0 * PI, 1e-3)
            .counts("slits", 0)
            .offers(1, 4);
        read(&grid, &[("split-shared", "false")]).has_copies(1);
        // A bend line that a window breaks.
        let broken = lines(&[(40.0, 0.0), (40.0, 20.0)]) + &lines(&[(40.0, 50.0), (40.0, 100.0)]);
        let bracket = with_lines(broken + &lines(&WINDOW));
        read(&bracket, &[])
            .has(1, 1, 8800.0, 1e-6)
            .counts("slits", 0)
            .counts("marks", 2);
        read(&bracket, &[("split-shared", "true")])
            .has(2, 0, 8800.0, 1e-6)
            .counts("slits", 0)
            .is_sure();
        let notch = lines(&[(40.0, 0.0), (43.0, 6.0), (46.0, 0.0)]);
        read(with_lines(notch + &lines(&[(70.0, 0.0), (70.0, 60.0)])), &[])
            .counts("slits", 2)
            .is_sure();
    }
    let flaps = [
        (1, 0),
        (3, 0),
        (3, 1),
        (4, 1),
        (4, 3),
        (3, 3),
        (3, 4),
        (1, 4),
        (1, 3),
        (0, 3),
        (0, 1),
        (1, 1),
    ];
    let flaps = polyline(&flaps.map(|(x, y)| (f64::from(25 * x), f64::from(25 * y))), true);
    read(entities(&[flaps, square(25.0, 25.0, 50.0)]), &[])
        .has(1, 0, 7500.0, 1e-6)
        .counts("slits", 0)
        .offers(5, 0);
}

#[test]
fn loops_at_a_constant_distance_and_crossed_loops_are_asked_about() {
    let on_plate = |inner: &str| read(page(&format!("{PLATE}{inner}")), &[]);
    let slot =
        r#"<rect x="30" y="30" width="40" height="10" rx="5"/><rect x="29" y="29" width="42" height="12" rx="6"/>"#;
    on_plate(slot).has(1, 1, 1e4 - 300.0 - 25.0 * PI, 0.01).offers(2, 1);
    on_plate(r#"<circle cx="60" cy="60" r="40"/><circle cx="60" cy="60" r="38"/>"#)
        .has_copies(2)
        .offers(1, 1);
    read(page(r#"<circle r="50"/><circle r="40"/><circle cx="9" r="20"/>"#), &[])
        .has_copies(2)
        .is_sure();
    on_plate(r#"<rect x="20" y="20" width="80" height="80"/>"#)
        .counts("holes", 1)
        .is_sure();
    on_plate(r#"<rect x="14" y="14" width="92" height="92"/><circle cx="30" cy="30" r="2"/>"#).offers(1, 1);
    let sewn = r#"<path d="M0 0H160L0 120Z"/><path d="M5 5H145L5 110Z"/>"#;
    read(page(sewn), &[]).counts("holes", 1).offers(1, 0);

    on_plate(r#"<path d="M30 30h40v30h-40z"/><path d="M20 35L80 55"/>"#)
        .counts("holes", 0)
        .counts("slits", 0)
        .offers(1, 1);
    on_plate(r#"<circle cx="50" cy="50" r="5"/><path d="M42 50h16M50 42v16"/>"#)
        .counts("holes", 1)
        .counts("slits", 0);
    on_plate(r#"<circle cx="50" cy="50" r="15"/><circle cx="65" cy="50" r="15"/>"#)
        .counts("holes", 1)
        .offers(1, 0);
    on_plate(r#"<circle cx="110" cy="50" r="30"/>"#)
        .has_copies(2)
        .offers(1, 0);
    on_plate(r#"<circle cx="50" cy="50" r="15"/><path d="M10 50H35.2"/>"#)
        .counts("slits", 1)
        .is_sure();
}

#[test]
fn line_types_are_judged_by_their_pattern() {
    let tables = "0 SECTION 2 HEADER 9 $LTSCALE 40 2 0 ENDSEC 0 SECTION 2 TABLES 0 LTYPE 2 OSA 49 9 49 -1 49 0 49 -1 \
        0 LTYPE 2 KRESKA 49 4 49 -1 0 LTYPE 2 PLNA 73 0 0 ENDSEC";
    let file = |name: &str| {
        drawing(
            tables,
            &(square(0.0, 0.0, 100.0) + &with(&format!("6 {name}"), lines(&[(0.0, 9.0), (50.0, 9.0)]))),
        )
    };
    read(file("OSA"), &[]).counts("slits", 0).counts("marks", 0).is_sure();
    read(file("kreska"), &[])
        .counts("slits", 0)
        .counts("marks", 1)
        .is_sure();
    read(file("PLNA"), &[]).counts("slits", 1).is_sure();
    read(file("KRESKA"), &[("perforate", "dashed")])
        .counts("slits", 5)
        .counts("marks", 0);
}

#[test]
fn a_dashed_loop_can_be_perforated() {
    let file = page(&format!(
        r#"<g id="cut">{PLATE}<rect x="20" y="20" width="40" height="40" stroke-dasharray="6 2"/></g>"#
    ));
    read(&file, &[])
        .counts("holes", 0)
        .counts("marks", 1)
        .asks("--perforate");
    read(&file, &[("perforate", "dashed")])
        .has(1, 0, 1e4, 1e-6)
        .counts("slits", 20)
        .is_sure();
}

#[test]
fn a_colour_name_takes_its_shades_and_a_wrong_name_lists_what_there_is() {
    let file = page(&format!(
        r##"{PLATE}<circle cx="30" cy="30" r="9" stroke="#0000d3"/><circle cx="70" cy="30" r="9" stroke="navy"/>"##
    ));
    read(&file, &[("mark", "blue")]).counts("marks", 2).is_sure();
    read(&file, &[("cut", "navy"), ("mark", "blue")])
        .counts("marks", 1)
        .counts("holes", 1)
        .is_sure();
    read(&file, &[("mark", "#0000ff")])
        .counts("marks", 0)
        .warns("the layers are 0; the colours are #000000 (black), #000080 (blue), #0000d3 (blue)");
}

#[test]
fn parent_layers_and_named_groups_count() {
    let disc = r#"<circle cx="50" cy="50" r="20"/>"#;
    let file = page(&format!(
        r#"<g id="Lid">{PLATE}<g id="Gravur"><g id="star">{disc}</g></g></g>"#
    ));
    read(&file, &[]).counts("holes", 0).is_sure();
    let layer =
        |name: &str, content: &str| format!(r#"<g inkscape:groupmode="layer" inkscape:label="{name}">{content}</g>"#);
    let file = page(&(layer("A", PLATE) + &layer("B", &layer("C", disc))));
    read(&file, &[("mark", "B")]).counts("marks", 1).is_sure();
    read(&file, &[("cut", "C"), ("mark", "B")]).counts("holes", 1).is_sure();
}

#[test]
fn the_colours_of_boxes_py_and_lightburn_hold_only_for_their_files() {
    let content = format!(
        r#"<rect x="10" y="150" width="100" height="10"/><text x="30" y="158" fill="red" font-size="4">100.0mm, burn:0.10mm</text>
        {PLATE}<circle cx="30" cy="30" r="9" stroke="blue"/><circle cx="70" cy="30" r="9" stroke="cyan"/>"#
    );
    let report = read(page(&content), &[]);
    report
        .has(1, 1, 1e4 - 81.0 * PI, 0.01)
        .counts("marks", 1)
        .warns("a scale bar")
        .is_sure();
    read(page(&content), &[("cut", "kind=scale-bar")]).has_copies(2);
    read(page(&content.replace("burn", "kerf")), &[])
        .has_copies(2)
        .asks("--mark #00ffff");
    let uncaptioned = content
        .replace("burn", "kerf")
        .replace(r#"height="10"/>"#, r#"height="10" stroke="red"/>"#);
    read(page(&uncaptioned), &[]).has_copies(1).counts("holes", 1).is_sure();
    let tool = format!(r##"<rect width="150" height="150" stroke="#f36926"/>{PLATE}"##);
    read(page(&tool), &[]).has(1, 0, 1e4, 1e-6).is_sure();
}

#[test]
fn corner_loops_of_any_usual_kerf_are_no_slits() {
    for burn in [0.05, 0.1, 0.25, 0.4, 0.8] {
        let arm = 0.55 * burn;
        let notch = format!(
            "H{} c-{arm} 0 -{burn} -{} -{burn} -{burn} V33 H46 V{} c0 {arm} -{} {burn} -{burn} {burn}",
            40.0 + burn,
            burn - arm,
            30.0 - burn,
            burn - arm
        );
        for side in ["10", "50"] {
            let report = read(page(&format!(r#"<path d="M10 30 {notch} H70 V{side} H10 V30"/>"#)), &[]);
            report.has_copies(1).counts("slits", 0).counts("holes", 0).is_sure();
        }
    }
}
