//! Doubts: every choice settles one, the first changes nothing, and no guess about a line goes unasked.

use std::process::Command;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use serde_json::Value;
use snugnest::{Control, Drawing, Format, Job, Operation, Settings, Stock, WarningKind};

use crate::{Report, circle, entities, lines, page, read, settings, square};

const TAG: &str = r#"<rect width="100" height="100" stroke="red"/><circle cx="50" cy="50" r="40" stroke="blue"/>"#;

#[test]
fn the_listed_cases_are_right_or_ask() {
    let folder = format!("{}/tests/import/cases", env!("CARGO_MANIFEST_DIR"));
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(format!("{folder}/cases.json")).unwrap()).unwrap();
    assert_eq!(cases.len(), 30);
    for case in cases {
        let file = std::fs::read(format!("{folder}/{}", case["file"].as_str().unwrap())).unwrap();
        let is_right = |report: &Report| {
            case["expect"].as_object().unwrap().iter().all(|(field, expected)| {
                let expected = expected.as_f64().unwrap();
                match field.as_str() {
                    "parts" => report.copies() == expected,
                    "area_mm2" => (report.total("area") / expected - 1.0).abs() < 1e-4,
                    field => report.total(field) == expected,
                }
            })
        };
        let report = read(&file, &[]);
        if case["may_ask"] == true {
            assert!(report.readings().into_iter().any(is_right), "{case}: {:#}", report.0);
        } else {
            assert!(
                is_right(&report) && report.choices().is_empty(),
                "{case}: {:#}",
                report.0
            );
        }
    }
}

#[test]
fn recoloured_or_moved_inner_lines_give_the_same_parts_or_a_choice_that_does() {
    const COLOURS: [&str; 8] = ["black", "red", "blue", "lime", "#0000d3", "magenta", "white", "#808080"];
    const LAYERS: [&str; 7] = ["Layer 2", "inner", "details", "Muster", "新建", "g88", "logo"];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(11);
    let mut below = |limit: usize| random.next_u64() as usize % limit;
    let mut asked = 0;
    for _ in 0..300 {
        // Each line is its shape, and whether it is an inner one.
        let mut shapes = Vec::new();
        for left in (0..=below(2)).map(|part| 5 + 100 * part) {
            shapes.push((
                format!(r#"<path d="M{left} 5h90v{}l-10 10h-80z""#, 85 + below(9)),
                false,
            ));
            for (column, row) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let (x, y, size) = (left + 24 + 42 * column, 28 + 40 * row, 2 + below(14));
                let shape = match below(7) {
                    0 => format!(r#"<circle cx="{x}" cy="{y}" r="{size}""#),
                    1 => format!(r#"<rect x="{x}" y="{y}" width="{size}" height="9""#),
                    2 => format!(r#"<path d="M{x} {y}h{size}""#),
                    3 => format!(r#"<path d="M{x} {y}h9v9M{x} {y}v9h9""#),
                    4 => format!(r#"<path d="M{x} {y}m-17-17h34v34h-34zm9 9h{size}v3h-{size}z""#),
                    5 if column == 0 => format!(r#"<path d="M{left} {y}h{size}""#),
                    _ => continue,
                };
                shapes.push((shape, true));
            }
        }
        let (colour, layer, change) = (COLOURS[1 + below(7)], LAYERS[below(7)], below(3));
        let is_changed: Vec<bool> = shapes.iter().map(|shape| shape.1 && below(4) > 0).collect();
        let (mut before, mut kept, mut changed) = (String::new(), String::new(), String::new());
        for ((shape, _), is_changed) in shapes.iter().zip(is_changed) {
            before += &format!("{shape}/>");
            *(if is_changed { &mut changed } else { &mut kept }) += &format!("{shape}/>");
        }
        let attributes = [format!(r#"stroke="{colour}""#), format!(r#"id="{layer}""#)];
        let attributes = if change < 2 {
            attributes[change].clone()
        } else {
            attributes.join(" ")
        };
        let after = page(&format!("{kept}<g {attributes}>{changed}</g>"));

        let expected = read(page(&before), &[]).totals();
        let report = read(&after, &[]);
        asked += usize::from(!report.choices().is_empty());
        assert!(
            report.readings().iter().any(|reading| reading.totals() == expected),
            "{after}\n{:#}",
            report.0
        );
    }
    assert!((100..300).contains(&asked), "{asked} drawings raised a doubt");
}

#[test]
fn nothing_is_nested_in_a_doubtful_hole() {
    let on_one_sheet = |flags| {
        let mut job = Job::new(settings(flags));
        for content in [TAG, r#"<rect width="30" height="30"/>"#] {
            let drawing = Drawing::from_bytes(page(content).as_bytes(), "part", job.settings()).unwrap();
            job.add_drawing(&drawing, 1);
        }
        job.add_stock(Stock::sheet(101.0, 101.0).unwrap());
        job.nest(Control::default()).unwrap().placements(0).count()
    };
    assert_eq!(on_one_sheet(&[("iterations", "200"), ("threads", "1")]), 1);
    assert_eq!(
        on_one_sheet(&[("iterations", "200"), ("threads", "1"), ("cut", "blue")]),
        2
    );
}

#[test]
fn a_doubt_keeps_its_lines_and_is_shown() {
    let drawing = Drawing::from_bytes(page(TAG).as_bytes(), "tag", &Settings::default()).unwrap();
    let doubt = drawing.doubts().next().unwrap();
    assert_eq!(doubt.typed_choices()[1], r##"--mark "#0000ff""##);
    let line = doubt.lines().next().unwrap();
    assert_eq!(line.first().unwrap()[..2], line.last().unwrap()[..2]);
    assert!(
        line.iter()
            .all(|[x, y, _]| ((x - 50.0).hypot(y - 150.0) - 40.0).abs() < 1e-3)
    );
    let preview = drawing.preview();
    assert!(
        preview.contains("stroke-opacity") && preview.contains("settle it with: --cut"),
        "{preview}"
    );
}

#[test]
fn each_selector_picks_out_its_group_alone() {
    let file = page(
        r#"<g inkscape:groupmode="layer" inkscape:label="Lid, top"><rect width="90" height="90"/>
        <circle cx="20" cy="20" r="9" stroke="blue"/><path d="M40 9v50" stroke="blue" stroke-dasharray="2"/>
        <circle cx="60" cy="60" r="9" fill="blue" stroke="none"/><circle cx="20" cy="70" r="9" fill="gold"/>
        <g inkscape:groupmode="layer" inkscape:label="blue"><circle cx="70" cy="20" r="9"/></g></g>
        <g inkscape:groupmode="layer" inkscape:label="blue"><circle cx="150" cy="20" r="19"/></g>"#,
    );
    let open = |settings: &Settings| Drawing::from_bytes(file.as_bytes(), "lid", settings).unwrap();
    let groups = open(&Settings::default()).groups().to_vec();
    assert_eq!(groups.len(), 7);
    assert_eq!(
        groups
            .iter()
            .filter(|group| group.parent_layers().eq(["Lid, top"]))
            .count(),
        1
    );
    for (index, group) in groups.iter().enumerate() {
        let mut settings = Settings::default();
        settings.add_operation(group.selector(), Operation::Ignore).unwrap();
        let drawing = open(&settings);
        let asked: Vec<usize> = (0..7)
            .filter(|&other| drawing.groups()[other].reason() == "as asked")
            .collect();
        assert_eq!(asked, [index], "{}", group.selector());
    }
    let refusal = Settings::default().set("mark", "kind=wavy").unwrap_err().to_string();
    assert!(refusal.contains("'wavy' is none of line, thick, dashed"), "{refusal}");
}

#[test]
fn a_lost_part_is_told_from_a_stray_line() {
    let kinds = |groups: &[String]| -> Vec<WarningKind> {
        let drawing = Drawing::from_bytes(entities(groups).as_bytes(), "test", &Settings::default()).unwrap();
        drawing.warnings().iter().map(|warning| warning.kind()).collect()
    };
    let part = square(0.0, 0.0, 30.0);
    let open = lines(&[(50.0, 0.0), (90.0, 0.0), (90.0, 40.0), (50.0, 40.0), (50.0, 1.0)]);
    assert_eq!(
        kinds(&[part.clone(), open.clone()]),
        [WarningKind::Doubt, WarningKind::UnreadPart]
    );
    read(entities(&[part.clone(), open, circle(70.0, 20.0, 5.0)]), &[]).offers(2, 1);
    let strays = [
        lines(&[(-100.0, 200.0), (200.0, -100.0)]),
        lines(&[(-200.0, -9.0), (200.0, -9.0)]) + &lines(&[(-200.0, 40.0), (200.0, 40.0)]),
        lines(&[(300.0, 300.0), (-40.0, 15.0), (300.0, -300.0)]),
        lines(&[(-900.0, 30.0), (900.0, 30.0)]),
    ];
    for stray in strays {
        let file = [part.clone(), stray];
        read(entities(&file), &[]).has(1, 0, 900.0, 1e-6).is_sure();
        assert!(!kinds(&file).contains(&WarningKind::UnreadPart));
    }
}

#[test]
fn units_are_doubted_by_size_and_by_holes() {
    let plate = |side: f64, radius: f64, code: u8| {
        let file = entities(&[square(0.0, 0.0, side), circle(0.5 * side, 0.5 * side, radius)]);
        read(file.replace("$INSUNITS\n70\n4", &format!("$INSUNITS\n70\n{code}")), &[])
    };
    plate(48.0, 0.125, 0).asks("--unit in");
    plate(48.0, 2.5, 0).is_sure();
    plate(48.0, 0.125, 1).is_sure();
    plate(48.0, 2.5, 1).asks("--unit mm");
    plate(48.0, 2.5, 6).asks("--unit mm");
    plate(4.0, 0.2, 4).asks("--unit in");
}

#[test]
fn a_doubt_about_a_skipped_part_is_dropped() {
    let file = page(&format!(r#"{TAG}<rect x="120" width="30" height="30" stroke="red"/>"#));
    read(&file, &[("skip", "test-1")]).is_sure();
    read(&file, &[("skip", "test-2")]).asks("--mark #0000ff");
}

#[test]
fn doubts_end_the_summary_and_strict_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tag.svg"), page(TAG)).unwrap();
    std::fs::write(
        folder.path().join("plain.svg"),
        page(r#"<rect width="20" height="20"/>"#),
    )
    .unwrap();
    std::fs::write(
        folder.path().join("offcut.svg"),
        r#"<svg><rect width="900" height="900"/></svg>"#,
    )
    .unwrap();
    let run = |arguments: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_snugnest"));
        let output = command
            .args(arguments.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    };
    let commands = [
        ("inspect tag.svg --preview out.svg", "--mark #0000ff"),
        ("convert tag.svg -o out.svg", "--mark #0000ff"),
        (
            "nest tag.svg --sheet 200x200 --iterations 1 -o out.svg",
            "--mark #0000ff",
        ),
        (
            "nest plain.svg --sheet offcut.svg --iterations 1 -o out.svg",
            "--dpi 96",
        ),
    ];
    for (command, choice) in commands {
        let (status, _, error) = run(&format!("{command} --strict"));
        assert!(status == 1 && error.contains("settle it with"), "{command}: {error}");
        assert!(!folder.path().join("out.svg").exists());
        let (status, summary, _) = run(command);
        assert!(
            status == 0 && summary.lines().last().unwrap().starts_with("  --"),
            "{command}: {summary}"
        );
        std::fs::remove_file(folder.path().join("out.svg")).unwrap();
        assert_eq!(run(&format!("{command} --strict {choice}")).0, 0, "{command}");
        std::fs::remove_file(folder.path().join("out.svg")).unwrap();
    }
}
#[test]
fn what_is_written_reads_back_with_no_doubt() {
    let file = page(
        r#"<rect width="100" height="100"/><path d="M50 0V100"/><circle cx="20" cy="20" r="5"/><circle cx="20" cy="20" r="6"/>
        <circle cx="75" cy="50" r="15" fill="black" stroke="none"/><path d="M9 60h30" stroke-dasharray="2"/>"#,
    );
    let drawing = Drawing::from_bytes(file.as_bytes(), "test", &Settings::default()).unwrap();
    for format in [Format::Dxf, Format::Svg] {
        let again = read(drawing.export(format).unwrap(), &[]);
        again.counts("holes", 1).counts("slits", 0).counts("marks", 4).is_sure();
    }
}

#[test]
fn equal_loops_in_another_colour_are_sure_holes_only_as_a_grille() {
    let cells = || (0..25).map(|cell| (10 + 20 * (cell % 5), 10 + 20 * (cell / 5)));
    let blue_squares = |side: i32| -> String {
        let square = |(x, y)| format!(r#"<rect x="{x}" y="{y}" width="{side}" height="{side}" stroke="blue"/>"#);
        cells().map(square).collect()
    };
    let plate = r#"<rect x="5" y="5" width="110" height="110" stroke="red"/>"#.to_owned();
    let tile = |(x, y): (i32, i32)| {
        format!(
            r#"<rect x="{}" y="{}" width="18" height="18" stroke="red"/>"#,
            x - 1,
            y - 2
        )
    };
    let tiles: String = cells().map(tile).collect();
    let asks = |shapes: String| !read(page(&shapes), &[]).choices().is_empty();
    assert!(!asks(plate.clone() + &blue_squares(14)));
    assert!(asks(plate + &blue_squares(3)));
    assert!(asks(tiles + &blue_squares(10)));
}
