//! Garment files, and hides.

use serde_json::json;
use snugnest::{Control, Job, Settings, Stock, WarningKind};

use crate::{drawing, page, polyline, read, sample, settings};

#[test]
fn the_shirt_has_sizes_pairs_grain_and_notches() {
    let shirt = sample("shirt.dxf");
    read(&shirt, &[]).has_copies(48).warns("S, M, L with --size");
    let report = read(&shirt, &[("size", "m:2")]);
    let [front, twin, ..] = report.has_copies(32).parts() else {
        panic!()
    };
    assert_eq!([&front["name"], &twin["name"]], ["Front M", "Front M mirrored"]);
    for part in [front, twin] {
        let found = ["quantity", "grain", "rotations", "slits", "points", "marks"].map(|field| &part[field]);
        assert_eq!(json!(found), json!([2, 0.0, [0.0, 180.0], 2, 6, 1]));
    }
}

#[test]
fn a_half_piece_in_inches_is_unfolded() {
    let half = polyline(&[(0.0, 0.0), (5.0, 0.0), (3.0, 10.0), (0.0, 10.0)], true);
    let others = "0 LINE 8 6 21 10 0 LINE 8 7 10 1 20 1 11 1 21 9 0 POINT 8 4 10 4 20 5 30 0.2 39 0.1";
    let file = drawing(
        &format!("0 SECTION 2 BLOCKS 0 BLOCK 2 skirt {half} 8 1 {others} 0 ENDBLK 0 ENDSEC"),
        "0 INSERT 2 skirt 0 TEXT 1 Units:ENGLISH",
    );
    let report = read(file, &[]);
    report
        .has(1, 0, 80.0 * 645.16, 0.01)
        .spans([-127.0, 0.0, 254.0, 254.0])
        .counts("slits", 2)
        .counts("grain", 90);
}

const HALF: &str = "0 LWPOLYLINE 8 1 70 1 10 0 20 0 10 200 20 0 10 150 20 400 10 0 20 400 ";
const SEW_LINE: &str = "0 LWPOLYLINE 8 14 70 1 10 10 20 10 10 188.7 20 10 10 141.2 20 390 10 10 20 390 ";
const GRAIN: &str = "0 LINE 8 7 10 50 20 50 11 50 21 300 ";

fn pattern(blocks: &[(&str, &str)], inserted: &[&str]) -> String {
    let blocks: String = blocks
        .iter()
        .map(|(name, content)| format!("0 BLOCK 2 {name} {content} 0 ENDBLK "))
        .collect();
    let inserts: String = inserted.iter().map(|name| format!("0 INSERT 8 1 2 {name} ")).collect();
    drawing(&format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC"), &inserts)
}

#[test]
fn a_pattern_with_no_texts_is_known_by_its_layers() {
    let read_piece = |content: &[&str], flags| read(pattern(&[("back", &content.concat())], &["back"]), flags);
    read_piece(&[HALF, SEW_LINE, GRAIN], &[])
        .has(1, 0, 7e4, 1e-6)
        .counts("grain", 90)
        .is_sure();
    read_piece(&[HALF, SEW_LINE], &[])
        .has(1, 0, 7e4, 1e-6)
        .asks("--garment=false");
    // Circles and arcs belong to drawings of machine parts.
    let machined = [HALF, SEW_LINE, "0 CIRCLE 8 1 10 5 20 5 40 1"];
    read_piece(&machined, &[]).counts("holes", 1).asks("--cut 14");
    read_piece(&machined, &[("garment", "true")])
        .counts("holes", 1)
        .counts("marks", 1)
        .is_sure();

    let other = "0 LWPOLYLINE 8 1 70 1 10 300 20 0 10 400 20 0 10 400 20 90 0 LINE 8 7 10 350 20 9 11 390 21 9 ";
    let exploded = read(drawing("", &[HALF, other, SEW_LINE, GRAIN].concat()), &[]);
    exploded.has(2, 0, 74500.0, 1e-6).counts("marks", 1).asks("--garment");
    assert_eq!(
        [&exploded.parts()[0]["grain"], &exploded.parts()[1]["grain"]],
        [90.0, 0.0]
    );
}

#[test]
fn what_is_tagged_nm_is_not_mirrored() {
    let details = "0 LINE 8 6 21 400 0 LINE 8 8 10 20 20 90 11 60 21 90 0 POINT 8 13 10 30 20 200 \
        0 LWPOLYLINE 8 11 70 1 10 40 20 40 10 60 20 40 10 60 20 60 0 POINT 8 4 10 100 20 0 30 5 ";
    let counts = |tags: &str| {
        let report = read(
            pattern(&[("front", &[HALF, GRAIN, details, tags].concat())], &["front"]),
            &[],
        );
        ["holes", "marks", "points", "slits", "texts"].map(|field| report.total(field) as u32)
    };
    assert_eq!(counts(""), [2, 2, 2, 2, 0]);
    assert_eq!(counts("0 TEXT 8 11 10 60 20 40 40 3 1 NM"), [1, 2, 2, 2, 0]);
    assert_eq!(
        counts("0 TEXT 8 8 10 20 20 90 40 3 1 NM 0 TEXT 8 15 10 30 20 200 40 3 1 nm"),
        [2, 1, 1, 2, 0]
    );
    assert_eq!(counts("0 TEXT 8 4 10 100 20 0 40 3 1 NM"), [2, 2, 2, 1, 0]);
}

#[test]
fn a_piece_that_is_not_nested_is_an_unread_part() {
    let piece = [HALF, GRAIN].concat();
    let files = [
        (
            pattern(&[("a", &piece), ("b", &piece)], &["a"]),
            "never inserted, and are not nested: 'b'",
        ),
        (
            pattern(&[("a", &piece), ("b", GRAIN)], &["a", "b"]),
            "piece 'b' has no closed boundary",
        ),
    ];
    for (file, words) in files {
        let drawing = snugnest::Drawing::from_bytes(file.as_bytes(), "coat", &Settings::default()).unwrap();
        let warning = &drawing.warnings()[0];
        assert!(
            warning.kind() == WarningKind::UnreadPart && warning.message().contains(words),
            "{warning}"
        );
    }
}

#[test]
fn parts_avoid_flaws_and_zones_that_are_too_poor() {
    let placed = |inside: &str, part_layer: &str| {
        let mut job = Job::new(settings(&[("iterations", "0"), ("threads", "1")]));
        let hide = page(&format!(
            r#"<g id="sheet"><rect width="100" height="100"/></g>{inside}"#
        ));
        job.add_stock(Stock::from_bytes(hide.as_bytes(), "hide", job.settings()).unwrap().0);
        let part = page(&format!(r#"<g id="{part_layer}"><rect width="80" height="80"/></g>"#));
        job.add_drawing(
            &snugnest::Drawing::from_bytes(part.as_bytes(), "part", job.settings()).unwrap(),
            1,
        );
        job.nest(Control::default()).unwrap().unplaced().len() == 0
    };
    let spot = |layer: &str| format!(r#"<g inkscape:label="{layer}"><circle cx="50" cy="50" r="5"/></g>"#);
    assert!(placed("", "cut") && !placed(&spot("flaws"), "quality-1"));
    for zone in ["quality-2", "52"] {
        assert!(placed(&spot(zone), "quality-2") && !placed(&spot(zone), "quality-3") && !placed(&spot(zone), "cut"));
    }
}

#[test]
fn nothing_vanishes_from_a_stock_drawing() {
    let stock = |content: &str| Stock::from_bytes(page(content).as_bytes(), "hide", &Settings::default());
    let warnings = stock(r#"<rect width="100" height="100"/><circle cx="150" cy="50" r="9"/><path d="M9 9h50"/>"#)
        .unwrap()
        .1;
    assert!(
        warnings.len() == 2
            && warnings
                .iter()
                .any(|warning| warning.to_string().contains("beside the largest"))
    );
    let open = stock(r#"<path d="M0 0H100V100H0V1"/><circle cx="50" cy="50" r="9"/>"#).unwrap_err();
    assert!(open.to_string().contains("outline is open"));
    assert_eq!(
        Stock::from_bytes(sample("hide.svg").as_bytes(), "hide", &Settings::default())
            .unwrap()
            .1,
        []
    );
}

#[test]
fn a_drawing_gives_all_its_sizes_and_each_copy_that_is_taken() {
    let shirt = snugnest::Drawing::open("samples/shirt.dxf".as_ref(), &settings(&[("size", "M")])).unwrap();
    assert_eq!(shirt.sizes(), ["S", "M", "L"]);
    assert!(
        shirt
            .parts_as_drawn()
            .iter()
            .all(|part| part.name().contains(" M") && part.quantity() == 1)
    );
    assert_eq!(shirt.loose_lines().count(), 0);
}
