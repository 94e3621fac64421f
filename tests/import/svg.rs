//! SVG sizes, styles and structure.

use std::f64::consts::PI;

use crate::{page, read};

const PLATE: &str = r#"<rect width="100" height="100"/>"#;

#[test]
fn the_exporter_decides_what_a_pixel_is() {
    let inkscape = |version| format!(r#"<svg inkscape:version="{version}">"#);
    let starts = [
        (inkscape("0.48.5"), 90),
        (inkscape("1.3"), 96),
        ("<!-- Adobe Illustrator --><svg>".into(), 72),
        ("<svg>".into(), 96),
    ];
    for (start, dpi) in starts {
        let file = format!(r#"{start}<rect width="{dpi}" height="{dpi}"/></svg>"#);
        read(&file, &[]).has(1, 0, 645.16, 1e-3);
        read(&file, &[("dpi", &(dpi / 2).to_string())]).has(1, 0, 4.0 * 645.16, 1e-3);
    }
}

#[test]
fn large_circles_and_ellipses_keep_their_shape() {
    let inches = |shape| format!(r#"<svg width="80in" height="80in" viewBox="-40 -40 80 80">{shape}</svg>"#);
    read(inches(r#"<circle r="30"/>"#), &[])
        .has(1, 0, PI * 762.0 * 762.0, 5.0)
        .spans([254.0, 254.0, 1524.0, 1524.0]);
    // Taken as they stand, usvg's cubics would add 250 mm².
    read(inches(r#"<ellipse rx="30" ry="15"/>"#), &[]).has(1, 0, PI * 762.0 * 381.0, 25.0);
}

#[test]
fn styles_uses_layers_and_text() {
    let file = page(&format!(
        r##"<style>.red {{ stroke: red }} .gone {{ display: none }}</style>
        <defs><symbol id="pin" overflow="visible"><circle r="5"/><text font-size="4" y="12">A</text></symbol></defs>
        <g inkscape:groupmode="layer" inkscape:label="Außen">{PLATE}
        <use xlink:href="#pin" transform="translate(20 20)"/><use href="#pin" x="60" y="20"/>
        <circle class="red" cx="50" cy="70" r="10"/><circle class="gone" cx="80" cy="80" r="3"/></g>
        <g inkscape:groupmode="layer" inkscape:label="spare" style="display:none"><circle cx="15" cy="80" r="4"/></g>
        <image href="photo.png" width="9" height="9"/>"##
    ));
    let report = read(&file, &[]);
    report
        .has(1, 3, 1e4 - 150.0 * PI, 0.01)
        .counts("round_holes", 3)
        .counts("texts", 2)
        .spans([0.0, 100.0, 100.0, 100.0]);
    report
        .warns("1 x image")
        .warns("2 x hidden or empty shape")
        .warns("hidden layer 'spare'");
    assert_eq!(report.parts()[0]["layer"], "Außen");
    read(&file, &[("mark", "#f00")]).counts("holes", 2).counts("marks", 1);
    read(&file, &[("cut", "spare")]).counts("holes", 4);
}

#[test]
fn effects_neither_add_nor_hide_shapes() {
    let effects = r##"<rect width="200" height="200" fill="white" stroke="none"/>
        <marker id="m"><circle r="2"/></marker><linearGradient id="g"/><filter id="f"/>
        <path d="M0 0H100V100H0Z" marker-mid="url(#m)" filter="url(#f)" stroke="url(#g)"/>"##;
    read(page(effects), &[]).has(1, 0, 1e4, 1e-3);
}

#[test]
fn a_filled_shape_on_a_part_is_engraved_unless_white() {
    let dot = |fill| {
        page(&format!(
            r#"{PLATE}<circle cx="50" cy="50" r="9" stroke="none" fill="{fill}"/>"#
        ))
    };
    read(dot("black"), &[])
        .counts("holes", 0)
        .counts("marks", 1)
        .warns("--cut");
    read(dot("white"), &[]).counts("holes", 1);
}
