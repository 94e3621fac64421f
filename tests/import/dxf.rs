//! DXF entities, blocks and layers.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::{circle, drawing, entities, read, square};

fn block(name: &str, content: &str) -> String {
    format!("0 BLOCK 2 {name} 10 0 20 0 {content} 0 ENDBLK ")
}

fn with_blocks(blocks: &str, entities: &str) -> String {
    drawing(&format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC"), entities)
}

#[test]
fn blocks_nest_repeat_mirror_and_stretch() {
    let blocks = block("disc", &circle(20.0, 0.0, 10.0)) + &block("row", "0 INSERT 2 DISC 70 3 44 50");
    read(with_blocks(&blocks, "0 INSERT 2 row 71 2 45 50"), &[]).has(6, 0, 600.0 * PI, 1e-3);
    read(with_blocks(&blocks, "0 INSERT 2 disc 41 -1 50 90 10 5"), &[]).spans([-5.0, -30.0, 20.0, 20.0]);
    read(with_blocks(&blocks, "0 INSERT 2 disc 41 3"), &[])
        .spans([30.0, -10.0, 60.0, 20.0])
        .has(1, 0, 300.0 * PI, 1.0);
    read(with_blocks(&blocks, "0 INSERT 2 disc 10 5 230 -1 0 INSERT 2 gone"), &[])
        .spans([-35.0, -10.0, 20.0, 20.0])
        .warns("'gone'");
}

#[test]
fn a_tilted_block_is_reported() {
    let blocks = block("plate", &square(0.0, 0.0, 100.0));
    read(with_blocks(&blocks, "0 INSERT 2 plate 220 0.6 230 0.8"), &[])
        .has(1, 0, 8000.0, 1e-6)
        .warns("do not lie flat");
}

#[test]
fn flipped_extrusion_mirrors_arcs_but_not_lines() {
    let half = "0 ARC 10 -50 20 0 40 10 50 -90 51 90 230 -1 0 LINE 10 50 20 -10 11 50 21 10 230 -1";
    read(drawing("", half), &[])
        .spans([40.0, -10.0, 10.0, 20.0])
        .has(1, 0, 50.0 * PI, 1e-3);
}

#[test]
fn splines_of_every_kind() {
    let corners = [
        (1, 0),
        (1, 1),
        (0, 1),
        (-1, 1),
        (-1, 0),
        (-1, -1),
        (0, -1),
        (1, -1),
        (1, 0),
    ];
    let control = |(x, y): (i32, i32)| {
        format!(
            "10 {} 20 {} 41 {} ",
            50 * x,
            50 * y,
            if x * y == 0 { 1.0 } else { FRAC_1_SQRT_2 }
        )
    };
    let knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]
        .map(|knot| format!("40 {knot} "))
        .concat();
    let rational = format!("0 SPLINE 71 2 {knots} {}", corners.map(control).concat());
    read(entities(&[square(-60.0, -60.0, 120.0), rational]), &[])
        .has(1, 1, 14400.0 - 2500.0 * PI, 0.01)
        .counts("round_holes", 1);
    // A periodic quadratic rounds each corner of its square with a parabola, which leaves five sixths.
    let periodic = "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 10 0 20 0 10 60 20 0 10 60 20 60 10 0 20 60";
    read(drawing("", periodic), &[])
        .has(1, 0, 3000.0, 1.5)
        .spans([0.0, 0.0, 60.0, 60.0]);
    let fit = |step: i32| {
        format!(
            "11 {} 21 {} ",
            50.0 * (f64::from(step) * PI / 18.0).cos(),
            50.0 * (f64::from(step) * PI / 18.0).sin()
        )
    };
    let through = format!("0 SPLINE 70 1 71 3 {}", (0..36).map(fit).collect::<String>());
    read(drawing("", &through), &[]).has(1, 0, 2500.0 * PI, 0.5);
}

#[test]
fn a_hatch_counts_only_without_an_outline() {
    let edges = "92 1 93 2 72 1 10 -20 20 0 11 20 21 0 72 2 10 0 20 0 40 20 50 0 51 180 73 0";
    let hatch = format!("0 HATCH 10 0 20 0 91 1 {edges} 97 0 75 0 98 1 10 7 20 7 ");
    read(drawing("", &hatch), &[])
        .has(1, 0, 200.0 * PI, 1e-3)
        .spans([-20.0, -20.0, 40.0, 20.0]);
    read(entities(&[hatch, circle(0.0, 0.0, 20.0)]), &[])
        .has(1, 0, 400.0 * PI, 1e-3)
        .warns("hatch boundary");
}

#[test]
fn a_hatched_loop_on_a_part_is_artwork_but_a_hatched_part_keeps_its_holes() {
    let boundary =
        |corner: f64, side: f64| square(corner, corner, side).replace("0 LWPOLYLINE 70 1", "92 2 72 0 73 1 93 4");
    let (plate, window) = (square(0.0, 0.0, 100.0), square(20.0, 20.0, 30.0));
    let hatched = |loops: String| {
        read(
            entities(&[plate.clone(), window.clone(), format!("0 HATCH {loops} 75 0 ")]),
            &[],
        )
    };
    hatched(boundary(20.0, 30.0))
        .has(1, 0, 1e4, 1e-6)
        .counts("marks", 1)
        .offers(1, 1);
    hatched(boundary(0.0, 100.0) + &boundary(20.0, 30.0))
        .has(1, 1, 9100.0, 1e-6)
        .is_sure();
    hatched(boundary(0.0, 100.0)).has(1, 1, 9100.0, 1e-6).is_sure();
}

#[test]
fn hidden_layers_and_centre_lines_are_left_out_unless_asked_for() {
    let layers = "0 SECTION 2 TABLES 0 LAYER 2 cold 70 1 0 LAYER 2 off 62 -3 0 LAYER 2 c 6 CENTER2 0 ENDSEC";
    let circles = ["cold 10 20", "off 10 50", "c 10 80"]
        .map(|place| format!("0 CIRCLE 8 {place} 20 50 40 5 "))
        .concat();
    let file = drawing(layers, &(square(0.0, 0.0, 100.0) + &circles + "0 REGION"));
    read(&file, &[])
        .counts("holes", 0)
        .warns("'cold' (hidden")
        .warns("centre or hidden line")
        .warns("1 x REGION");
    read(&file, &[("cut", "COLD"), ("mark", "off")])
        .counts("holes", 1)
        .counts("marks", 1);
}

#[test]
fn paper_space_counts_only_when_model_space_is_empty() {
    let on_paper = circle(0.0, 0.0, 20.0) + "67 1 ";
    read(drawing("", &on_paper), &[])
        .has(1, 0, 400.0 * PI, 1e-3)
        .warns("paper space");
    read(entities(&[on_paper, square(50.0, 0.0, 20.0)]), &[])
        .has(1, 0, 400.0, 1e-6)
        .warns("1 x entity in paper space");
}

#[test]
fn binary_files_with_narrow_and_wide_codes() {
    for width in [1, 2] {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        let radius = 20_f64.to_le_bytes();
        let groups: [(u8, &[u8]); 7] = [
            (0, b"SECTION\0"),
            (2, b"ENTITIES\0"),
            (0, b"CIRCLE\0"),
            (62, &[1, 0]),
            (40, &radius),
            (0, b"ENDSEC\0"),
            (0, b"EOF\0"),
        ];
        groups
            .iter()
            .for_each(|(code, value)| bytes.extend([&[*code, 0][..width], value].concat()));
        assert_eq!(
            read(bytes, &[]).has(1, 0, 400.0 * PI, 1e-3).0["layers"][0]["colours"][0],
            "#ff0000"
        );
    }
}

#[test]
fn names_are_decoded_by_the_code_page() {
    for (page, encoding, name) in [
        ("ANSI_1251", encoding_rs::WINDOWS_1251, "Резка"),
        ("ANSI_932", encoding_rs::SHIFT_JIS, "表"),
    ] {
        let file = drawing(
            &format!("0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 {page} 0 ENDSEC"),
            &format!("0 CIRCLE 8 {name} 40 20"),
        );
        assert_eq!(read(encoding.encode(&file).0, &[]).parts()[0]["layer"], name);
    }
}
