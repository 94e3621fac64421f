//! LightBurn projects.

use std::f64::consts::PI;

use snugnest::{Drawing, Format, Settings};

use crate::{read, refusal};

fn project(content: &[String]) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<LightBurnProject FormatVersion=\"1\" MirrorX=\"False\" MirrorY=\"False\">\n{}\n</LightBurnProject>",
        content.join("\n")
    )
}

/// `settings` are names and values, set apart by spaces.
fn layer(index: u8, mode: &str, settings: &str) -> String {
    let words: Vec<&str> = settings.split_whitespace().collect();
    let settings: String = words
        .chunks(2)
        .map(|pair| format!(r#"<{} Value="{}"/>"#, pair[0], pair[1]))
        .collect();
    format!(r#"<CutSetting type="{mode}"><index Value="{index}"/>{settings}</CutSetting>"#)
}

fn shape(attributes: &str, transform: &str, content: &str) -> String {
    format!("<Shape {attributes}><XForm>{transform}</XForm>{content}</Shape>")
}

fn square(layer: u8, x: f64, side: f64) -> String {
    shape(
        &format!(r#"Type="Rect" CutIndex="{layer}" W="{side}" H="{side}" Cr="0""#),
        &format!("1 0 0 1 {x} 50"),
        "",
    )
}

const TRIANGLE: &str = "<VertList>V0 0c0x1c1x1V40 0c0x1c1x1V0 30c0x1c1x1</VertList><PrimList>LineClosed</PrimList>";

/// A plate with a hole, an engraving, a label and a guide.
pub fn example() -> String {
    project(&[
        layer(1, "Cut", "name Through maxPower 80 speed 8"),
        layer(2, "Scan", "maxPower 20 speed 200"),
        layer(30, "Tool", ""),
        square(1, 50.0, 100.0),
        shape(r#"Type="Ellipse" CutIndex="1" Rx="5" Ry="5""#, "1 0 0 1 80 80", ""),
        shape(
            r#"Type="Path" CutIndex="2" VertID="0" PrimID="0""#,
            "1 0 0 1 10 10",
            TRIANGLE,
        ),
        shape(
            r#"Type="Text" CutIndex="2" Str="Lid" H="8" Ah="1" Av="1""#,
            "1 0 0 1 50 60",
            "",
        ),
        square(30, 50.0, 300.0),
    ])
}

#[test]
fn each_kind_of_shape_has_its_true_area() {
    let packed = "<VertList>V0 0c0y50c1x1V1e2 0c0x1c1x100c1y50S</VertList><PrimList>B0 1L1 0</PrimList>";
    let listed = r#"<V c0y="50"/><V vx="100" c1x="100" c1y="50"/><P T="B" p1="1"/><P T="L" p0="1" p1="0"/>"#;
    for (attributes, content, area) in [
        (r#"Type="Rect" W="40" H="30" Cr="5""#, "", 1100.0 + 25.0 * PI),
        (r#"Type="Rect" W="40" H="30" Cr="-5""#, "", 1200.0 - 25.0 * PI),
        (r#"Type="Rect" W="40" H="30" Cr="99""#, "", 300.0 + 225.0 * PI),
        (r#"Type="Ellipse" Rx="20" Ry="10""#, "", 200.0 * PI),
        (r#"Type="Polygon" Rx="20" Ry="20" N="6""#, "", 600.0 * 3_f64.sqrt()),
        (r#"Type="Path""#, TRIANGLE, 600.0),
        (r#"Type="Path""#, packed, 3000.0),
        (r#"Type="Path""#, listed, 3000.0),
    ] {
        for (transform, scale) in [("1 0 0 1 9 9", 1.0), ("0 2 1 0 9 9", 2.0)] {
            read(project(&[shape(attributes, transform, content)]), &[]).has(1, 0, scale * area, 2e-3 * area);
        }
    }
    let hexagon = shape(r#"Type="Polygon" Rx="20" Ry="20" N="6""#, "1 0 0 1 20 0", "");
    read(project(&[hexagon]), &[]).spans([0.0, -17.32, 40.0, 34.64]);
}

#[test]
fn groups_copies_and_the_machines_origin_place_shapes() {
    let copy = shape(r#"Type="Path" VertID="7" PrimID="3""#, "1 0 0 1 100 0", "");
    let original = shape(r#"Type="Path" VertID="7" PrimID="3""#, "1 0 0 1 0 0", TRIANGLE);
    let file = project(&[shape(
        r#"Type="Group""#,
        "2 0 0 2 10 20",
        &format!("<Children>{copy}{original}</Children>"),
    )]);
    read(&file, &[])
        .has(2, 0, 4800.0, 1e-6)
        .spans([210.0, 20.0, 80.0, 60.0]);
    read(file.replace(r#"X="False""#, r#"X="True""#), &[]).spans([-290.0, 20.0, 80.0, 60.0]);
    read(file.replace(r#"Y="False""#, r#"Y="True""#), &[]).spans([210.0, -80.0, 80.0, 60.0]);
}

#[test]
fn a_layers_mode_decides_whatever_its_name() {
    let with = |inner: String| {
        read(
            project(&[
                layer(0, "Cut", ""),
                inner,
                square(0, 50.0, 100.0),
                square(1, 50.0, 20.0),
            ]),
            &[],
        )
    };
    with(layer(1, "Cut", "name Engrave")).has(1, 1, 9600.0, 1e-6).is_sure();
    with(layer(1, "Cut", "hide 1")).has(1, 1, 9600.0, 1e-6).is_sure();
    for mode in ["Scan", "Offset"] {
        with(layer(1, mode, "name Cut"))
            .has(1, 0, 10_000.0, 1e-6)
            .counts("marks", 1)
            .is_sure();
    }
    for unused in [layer(1, "Tool", ""), layer(1, "Cut", "doOutput 0")] {
        with(unused)
            .has(1, 0, 10_000.0, 1e-6)
            .counts("marks", 0)
            .warns("left out: 1 x entity on layer 'C01'");
    }
    let both = layer(1, "Scan", "").replace("</CutSetting>", r#"<SubLayer type="Cut" index="1"/></CutSetting>"#);
    with(both).has(1, 1, 9600.0, 1e-6).offers(1, 0);
    with(layer(1, "Scan+Cut", "")).has(1, 1, 9600.0, 1e-6).offers(1, 0);
    with(layer(1, "Cut", "kerf 0.1")).warns("kerf offset of 'C01'");
}

#[test]
fn a_weak_line_may_be_a_score() {
    let with = |settings: &str| {
        let layers = [layer(0, "Cut", "maxPower 80 speed 8"), layer(1, "Cut", settings)];
        read(
            project(&[layers.concat(), square(0, 50.0, 100.0), square(1, 50.0, 20.0)]),
            &[],
        )
    };
    with("maxPower 20 speed 80").has(1, 1, 9600.0, 1e-6).offers(1, 0);
    with("maxPower 20 speed 80 name Score")
        .has(1, 0, 10_000.0, 1e-6)
        .is_sure();
    with("maxPower 20 speed 8 numPasses 4")
        .has(1, 1, 9600.0, 1e-6)
        .is_sure();
}

#[test]
fn a_perforated_line_is_cut_in_its_dashes() {
    let line = "<VertList>V10 50V90 50</VertList><PrimList>LineOpen</PrimList>";
    let content = [
        layer(1, "Cut", "perforate 1 perfLen 10 perfSkip 4"),
        square(0, 50.0, 100.0),
        shape(r#"Type="Path" CutIndex="1""#, "1 0 0 1 0 0", line),
    ];
    read(project(&content), &[])
        .has(1, 0, 10_000.0, 1e-6)
        .counts("slits", 6);
}

#[test]
fn text_is_read_from_its_outlines_where_it_has_them() {
    // Both with and without the group's shift in the outlines' own transform.
    for own in ["1 0 0 1 10 10", "1 0 0 1 510 10"] {
        let backup = format!(r#"<BackupPath Type="Path"><XForm>{own}</XForm>{TRIANGLE}</BackupPath>"#);
        let text = shape(r#"Type="Text" Str="A" H="30""#, "1 0 0 1 10 10", &backup);
        let group = shape(
            r#"Type="Group""#,
            "1 0 0 1 500 0",
            &format!("<Children>{text}</Children>"),
        );
        read(project(&[group]), &[]).spans([510.0, 10.0, 40.0, 30.0]);
    }
    let bare = shape(r#"Type="Text" Str="A" H="8""#, "1 0 0 1 50 50", "");
    read(
        project(&[
            square(0, 50.0, 100.0),
            bare,
            shape(r#"Type="Bitmap""#, "1 0 0 1 0 0", ""),
        ]),
        &[],
    )
    .counts("texts", 1)
    .warns("has no outlines")
    .warns("1 x picture");
}

#[test]
fn layers_and_colours_survive_into_our_files() {
    let drawing = Drawing::from_bytes(example().as_bytes(), "lid.lbrn2", &Settings::default()).unwrap();
    for format in [Format::Dxf, Format::Svg] {
        let report = read(drawing.export(format).unwrap(), &[("mark", "C02")]);
        report.has(1, 1, 10_000.0 - 25.0 * PI, 0.1);
        let layers = report.0["layers"].as_array().unwrap();
        let colours: Vec<String> = layers
            .iter()
            .map(|layer| format!("{} {}", layer["name"], layer["colours"]))
            .collect();
        assert_eq!(colours, [r##""C02" ["#ff0000"]"##, r##""Through" ["#0000ff"]"##]);
    }
}

#[test]
fn damage_is_named() {
    let nested = r#"<Shape Type="Group"><Children>"#.repeat(200) + &"</Children></Shape>".repeat(200);
    for (content, cause) in [
        ("<Shape".to_owned(), "damaged or cut short"),
        (
            shape(r#"Type="Rect" W="9" H="9""#, "1 0 0 1 0", ""),
            "line 3: an XForm is not six numbers",
        ),
        (
            shape(r#"Type="Rect" W="nan" H="9""#, "1 0 0 1 0 0", ""),
            "W is not a number",
        ),
        (
            shape(r#"Type="Path" VertID="1" PrimID="1""#, "1 0 0 1 0 0", ""),
            "lacks its vertices",
        ),
        (
            shape(r#"Type="Path""#, "1 0 0 1 0 0", &TRIANGLE.replace("LineClosed", "L0 9")),
            "a vertex that it lacks",
        ),
        (
            shape(r#"Type="Polygon" Rx="9" Ry="9" N="1e9""#, "1 0 0 1 0 0", ""),
            "number of sides",
        ),
        (layer(0, "Weld", ""), "unknown mode 'Weld'"),
        (nested, "128 groups"),
    ] {
        let message = refusal(project(&[content]));
        assert!(message.contains(cause), "{message} lacks '{cause}'");
    }
}
