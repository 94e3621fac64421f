//! Garment files, and hides.

use serde_json::json;
use snugnest::{Control, Job, Settings, Stock};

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
