//! An SVG is read as it is seen: its paint, fill rules, clips, CSS transforms and scale.

use std::f64::consts::PI;

use crate::{page, read};

const PLATE: &str = r#"<rect width="100" height="100"/>"#;

fn filled(data: &str, rule: &str) -> String {
    page(&format!(
        r#"<path d="{data}" fill="black" stroke="none" fill-rule="{rule}"/>"#
    ))
}

#[test]
fn what_is_transparent_is_left_out() {
    let unseen = [
        r#"opacity="0""#,
        r#"stroke-opacity="0""#,
        r#"stroke="transparent""#,
        r#"stroke="rgba(255,0,0,0)""#,
        r##"stroke="#ff000000""##,
        r#"stroke="none" fill="red" style="fill-opacity:0""#,
    ];
    for paint in unseen {
        let file = page(&format!(
            r#"{PLATE}<g {paint}><circle cx="50" cy="50" r="9"/><rect width="150" height="150"/></g>"#
        ));
        read(file, &[])
            .has(1, 0, 1e4, 1e-6)
            .counts("marks", 0)
            .warns("2 x shape with no paint")
            .is_sure();
    }
    let faint = page(&format!(
        r#"{PLATE}<circle cx="50" cy="50" r="9" opacity="0.3" fill="red" fill-opacity="0"/>"#
    ));
    read(faint, &[]).counts("holes", 1).is_sure();
}

#[test]
fn the_fill_rule_decides_what_is_a_hole() {
    let (same_way, other_way) = ("M0 0H100V100H0Z M20 20H60V60H20Z", "M0 0H100V100H0Z M20 20V60H60V20Z");
    read(filled(same_way, "nonzero"), &[]).has(1, 0, 1e4, 1e-6).offers(1, 1);
    for (data, rule) in [(same_way, "evenodd"), (other_way, "nonzero")] {
        read(filled(data, rule), &[]).has(1, 1, 8400.0, 1e-6).is_sure();
    }
}

#[test]
fn the_strokes_of_one_filled_shape_are_one_outline() {
    let shapes = [
        // Crossing, flush at the top, edge to edge, and four round a counter.
        ("M0 40H100V60H0Z M40 0H60V100H40Z", 0, 3600.0),
        ("M0 0H100V20H0Z M40 0H60V100H40Z", 0, 3600.0),
        ("M0 0H50V50H0Z M50 10H90V40H50Z", 0, 3700.0),
        ("M0 0H60V10H0Z M0 50H60V60H0Z M0 0H10V60H0Z M50 0H60V60H50Z", 1, 2000.0),
        // A bar through a disc, whose arcs stay arcs.
        (
            "M30 50a20 20 0 0 1 40 0a20 20 0 0 1-40 0Z M50 50H90V70H50Z",
            0,
            800.0 + 300.0 * PI,
        ),
    ];
    for (data, holes, area) in shapes {
        read(filled(data, "nonzero"), &[])
            .has(1, holes, area, 0.01)
            .counts("slits", 0)
            .is_sure();
    }
    // A disc that grazes one bar right beside the corner of another.
    let grazing = "M90 40V50H40V40Z M110.4904 58.1699L105.4904 66.8301L79.5096 51.8301L84.5096 43.1699Z \
        M60 70a20 20 0 0 1 40 0a20 20 0 0 1-40 0Z";
    read(filled(grazing, "nonzero"), &[]).has_copies(1).is_sure();
    let star = "M50 0L79 90L2 35L98 35L21 90Z";
    read(filled(star, "nonzero"), &[])
        .has_copies(1)
        .counts("holes", 0)
        .counts("slits", 0)
        .is_sure();
}

#[test]
fn fills_on_a_part_make_one_picture() {
    let on_plate = |shapes: &str| {
        read(
            page(&format!(r#"{PLATE}<g stroke="none" fill="navy">{shapes}</g>"#)),
            &[],
        )
    };
    let patch = r#"<rect x="10" y="10" width="60" height="60"/>"#;
    on_plate(&format!(r#"{patch}<circle cx="40" cy="40" r="9"/>"#))
        .counts("marks", 1)
        .is_sure();
    let white = r#"<circle cx="40" cy="40" r="9" fill="white"/>"#;
    on_plate(&format!("{patch}{white}"))
        .counts("holes", 0)
        .counts("marks", 2)
        .is_sure();
    for engraved in [
        format!(r#"<g id="engrave">{patch}</g>{white}"#),
        format!(r#"<g id="engrave">{patch}{white}</g>"#),
    ] {
        on_plate(&engraved).counts("holes", 0).counts("marks", 2).is_sure();
    }
    let beside = r#"<circle cx="85" cy="85" r="9" fill="white"/>"#;
    on_plate(&format!("{patch}{white}{beside}"))
        .counts("holes", 1)
        .counts("marks", 2)
        .offers(1, 0);
    // The same shape once as a fill and once as a line, and a picture that bleeds over its cut.
    on_plate(PLATE).has(1, 0, 1e4, 1e-6).is_sure();
    on_plate(r#"<rect x="-3" y="-3" width="106" height="106"/>"#)
        .has(1, 0, 1e4, 1e-6)
        .counts("marks", 1)
        .asks("--cut #000080");
    on_plate(r#"<path d="M120 9h3v8h-3z M125 9h4v8h-4z"/>"#)
        .has_copies(1)
        .offers(3, 0);
}

#[test]
fn painted_parts_keep_their_holes() {
    let painted = |inner: &str| {
        read(
            page(&format!(
                r#"<g fill="tan">{PLATE}<circle cx="50" cy="50" r="20" {inner}/></g>"#
            )),
            &[],
        )
    };
    for hole in ["", r#"fill="white""#, r#"fill="none""#] {
        painted(hole).counts("holes", 1).is_sure();
    }
    painted(r#"fill="black""#).counts("holes", 0).offers(1, 1);
    let widths = format!(r#"<g stroke-width="0.025">{PLATE}</g><circle cx="50" cy="50" r="20" stroke-width="1"/>"#);
    read(page(&widths), &[]).counts("holes", 0).offers(1, 1);
}

#[test]
fn clips_trim_what_they_hide() {
    let clipped = |clip: &str, content: &str| {
        page(&format!(
            r##"<clipPath id="c" {clip}</clipPath><g clip-path="url(#c)">{content}</g>"##
        ))
    };
    let solid = r#"<rect width="100" height="100" fill="black" stroke="none"/>"#;
    let half = clipped(r#"><circle cy="50" r="30"/>"#, solid);
    read(&half, &[]).has(1, 0, 450.0 * PI, 0.01).asks("--clip=false");
    read(&half, &[("clip", "false")]).has(1, 0, 1e4, 1e-6).is_sure();
    let relative = r#"clipPathUnits="objectBoundingBox"><rect width="0.5" height="0.2" transform="scale(1 2)"/>"#;
    read(clipped(relative, solid), &[]).has(1, 0, 2000.0, 0.01);
    let ring = r#"><path clip-rule="evenodd" d="M-9-9H109V109H-9Z M20 20h10v10h-10z"/>"#;
    read(clipped(ring, solid), &[]).has(1, 1, 9900.0, 1e-6);
    read(clipped(r#"><rect width="100" height="99.98"/>"#, PLATE), &[])
        .has(1, 0, 1e4, 1e-6)
        .is_sure();

    let hatching = r#"<path d="M0 45H100M0 55H100M0 5H100" stroke="blue"/>"#;
    let file =
        clipped(r#"><circle cx="50" cy="50" r="20"/>"#, hatching).replace("<clipPath", &format!("{PLATE}<clipPath"));
    read(file, &[("mark", "blue")]).counts("marks", 2).is_sure();
}

#[test]
fn css_transforms_have_units_and_origins() {
    let transforms = [
        ("transform: translate(10px, 20px) scale(2)", [10.0, 140.0, 80.0, 40.0]),
        ("transform:translateX(5%) scaleY(200%)", [10.0, 160.0, 40.0, 40.0]),
        (
            "transform: translate(1in,0) rotate(0.25turn)",
            [76.0, 160.0, 20.0, 40.0],
        ),
        ("scale: 2 1; translate: 10px 10px", [10.0, 170.0, 80.0, 20.0]),
        (
            "transform:scale(2); transform-origin:10px 10px",
            [-10.0, 170.0, 80.0, 40.0],
        ),
        (
            "transform-box:fill-box; transform-origin:center; transform:rotate(90deg)",
            [10.0, 170.0, 20.0, 40.0],
        ),
    ];
    for (style, span) in transforms {
        read(page(&format!(r#"<rect width="40" height="20" style="{style}"/>"#)), &[]).spans(span);
    }
    let sheet =
        r#"<style>/* big */ .a { stroke: red; transform: translate3d(10px,0,0) scale(2) } .b { fill: none }</style>"#;
    read(
        page(&format!(r#"{sheet}<rect class="a b" width="40" height="20"/>"#)),
        &[],
    )
    .spans([10.0, 160.0, 80.0, 40.0]);
    let refusal = crate::refusal(page(
        r#"<rect width="40" height="20" style="transform:scale(var(--size))"/>"#,
    ));
    assert!(refusal.contains("CSS transform 'scale(var(--size))'"), "{refusal}");
    let whole = page(PLATE).replace("<svg ", r#"<svg style="transform:scale(0.5)" "#);
    read(whole, &[])
        .spans([50.0, 100.0, 50.0, 50.0])
        .warns("the page itself");
}

#[test]
fn affinity_and_illustrator_have_their_own_scales() {
    let inch = |start: &str, dpi: u32| read(format!(r#"{start}<rect width="{dpi}" height="{dpi}"/></svg>"#), &[]);
    let affinity = |size: &str| {
        format!(r#"<svg xmlns:serif="http://www.serif.com/" width="100%" height="100%" viewBox="0 0 {size}">"#)
    };
    for (size, dpi) in [
        ("3508 2481", 300),
        ("2550 3300", 300),
        ("596 842", 72),
        ("1191 1684", 144),
        ("3508 4961", 300),
    ] {
        inch(&affinity(size), dpi).has(1, 0, 645.16, 0.01).is_sure();
    }
    inch(&affinity("7087 4725"), 300)
        .has(1, 0, 645.16, 0.01)
        .asks("--dpi 72");
    inch(&affinity("1234 987"), 96).asks("--dpi 300");
    inch(
        r#"<svg id="a" viewBox="0 0 500 400"><style>.cls-1{fill:none}</style>"#,
        72,
    )
    .has(1, 0, 645.16, 0.01)
    .is_sure();
    let resaved =
        |size: &str| format!(r#"<!-- Adobe Illustrator --><svg inkscape:version="1.3" viewBox="0 0 {size}">"#);
    inch(&resaved("612 792"), 72).has(1, 0, 645.16, 0.01).is_sure();
    inch(&resaved("500 400"), 72).has(1, 0, 645.16, 0.01).asks("--dpi 96");
}
