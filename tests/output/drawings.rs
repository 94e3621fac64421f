//! DXF, SVG, the remnant and the report.

use geo::{Area, MultiPolygon, Polygon};
use snugnest::{Drawing, Format, Job, Nest, Settings, Stock};
use usvg::roxmltree::Document;

use crate::shapes::{Ring, circle, flattened, hook, part, placed, plate, rectangle};
use crate::sweep::{area_outside, grown};
use crate::{job, mentions, nest, run, settings, text};

const AWKWARD_NAME: &str = "<script>alert('&')</script> \"Größe\"\n0";

#[test]
fn drawings_read_back_as_the_parts() {
    for (options, format) in [("", Format::Dxf), ("dxf-version=r12", Format::Dxf), ("", Format::Svg)] {
        let nest = nest(
            &format!("spacing=2 kerf=1 mirror {options}"),
            &[(hook(), 3), (plate(), 2)],
            (200.0, 90.0),
        );
        let drawing = Drawing::from_bytes(text(&nest, format).as_bytes(), "nest", &Settings::default()).unwrap();
        let copies = drawing
            .parts()
            .iter()
            .flat_map(|part| vec![part; part.quantity() as usize]);
        let (area, holes) = copies.fold((0.0, 0), |(area, holes), part| {
            (area + part.area(), holes + part.hole_count())
        });
        assert!(
            (area / (3.0 * hook().area() + 2.0 * plate().area()) - 1.0).abs() < 1e-3 && holes == 7,
            "{format:?}"
        );
    }
}

#[test]
fn the_svg_has_true_size_layers_and_a_group_for_each_part() {
    let named = part(AWKWARD_NAME, rectangle(0.0, 0.0, 80.0, 20.0), &[circle(8.0, 8.0, 3.0)]);
    let svg = text(
        &nest("labels sheet-outline spacing=1", &[(named, 2)], (120.5, 90.0)),
        Format::Svg,
    );
    let document = Document::parse(&svg).unwrap();
    let root = document.root_element();
    assert_eq!(
        [root.attribute("width"), root.attribute("viewBox")],
        [Some("120.5mm"), Some("0 0 120.5 90")]
    );
    let label = ("http://www.inkscape.org/namespaces/inkscape", "label");
    let mut layers = Vec::new();
    for layer in root.children().filter(|node| node.is_element()) {
        let groups = layer
            .children()
            .filter(|node| node.attribute(label) == Some(&AWKWARD_NAME.replace('\n', " ")));
        layers.push((layer.attribute(label).unwrap(), groups.count()));
    }
    assert_eq!(layers, [("LABELS", 2), ("0", 2), ("SHEET", 0)]);
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
}

#[test]
fn a_label_lies_on_its_part_in_every_format() {
    let nest = nest("labels mirror spacing=1 iterations=200", &[(hook(), 8)], (300.0, 90.0));
    let mut strokes = crate::controller::replay(&text(&nest, Format::Gcode), true).strokes;
    strokes.retain(|stroke| stroke.power == 200.0);
    assert_eq!(strokes.len(), 8 * (3 + 1 + 1 + 3));
    assert_eq!(
        area_outside(&crate::sweep::swept(&strokes, 0.1), &MultiPolygon(placed(&nest, 0))),
        0.0
    );
    assert_eq!(text(&nest, Format::Dxf).matches("\n  1\nhook\n").count(), 8);
    assert_eq!(text(&nest, Format::Svg).matches(">hook</text>").count(), 8);
}

fn remnant_of(nest: &Nest, format: Format) -> (Stock, MultiPolygon) {
    let (stock, warnings) =
        Stock::from_bytes(&nest.remnant(format).unwrap().unwrap(), "remnant", &settings("")).unwrap();
    assert_eq!(warnings, []);
    let mut rings: Vec<Ring> = stock.contours().collect();
    let rim = flattened(&rings.remove(0)).into();
    let shape = Polygon::new(rim, rings.iter().map(|ring| flattened(ring).into()).collect());
    (
        stock,
        geo::Orient::orient(&shape, geo::orient::Direction::Default).into(),
    )
}

#[test]
fn the_remnant_is_stock_for_the_next_nest() {
    let first = nest("kerf=0.5 lead-in=2", &[(hook(), 3), (plate(), 4)], (300.0, 100.0));
    let (stock, shape) = remnant_of(&first, Format::Dxf);
    let cut = grown(&MultiPolygon(placed(&first, 0)), 0.5 + 2.0);
    assert!((area_outside(&shape, &cut) - shape.unsigned_area()).abs() < 0.1);
    let beyond = geo::Rect::new(
        (first.sheets().next().unwrap().used_length + 1.0, 0.001),
        (299.999, 99.999),
    );
    assert!(area_outside(&beyond.to_polygon().into(), &shape) < 1e-3);
    assert!((remnant_of(&first, Format::Svg).1.unsigned_area() / shape.unsigned_area() - 1.0).abs() < 1e-3);

    let mut next = Job::new(settings("spacing=1 margin=1"));
    next.add_part(hook());
    next.add_stock(stock);
    assert_eq!(area_outside(&MultiPolygon(placed(&run(&next), 0)), &shape), 0.0);
}

#[test]
fn the_remnant_of_a_hide_keeps_its_flaws_and_zones() {
    let mut hide = Stock::from_vertices("hide", &circle(150.0, 150.0, 150.0)).unwrap();
    hide.add_defect(&circle(200.0, 150.0, 10.0)).unwrap();
    hide.add_zone(2, &rectangle(180.0, 200.0, 30.0, 30.0)).unwrap();
    let mut job = Job::new(settings(""));
    job.add_part(plate());
    job.add_stock(hide);
    for format in [Format::Dxf, Format::Svg] {
        let (stock, _) = remnant_of(&run(&job), format);
        assert_eq!(
            (
                stock.contours().count(),
                stock.zones().map(|(quality, _)| quality).collect()
            ),
            (2, vec![2])
        );
    }
}

#[test]
fn a_full_sheet_leaves_no_remnant() {
    assert_eq!(
        nest("rotations=none", &[(plate(), 4)], (95.0, 40.0))
            .remnant(Format::Dxf)
            .unwrap(),
        None
    );
}

#[test]
fn the_report_shows_everything_and_keeps_names_as_text() {
    let named = part(AWKWARD_NAME, rectangle(0.0, 0.0, 80.0, 50.0), &[circle(8.0, 8.0, 0.05)]);
    let large = part("<b>large", rectangle(0.0, 0.0, 500.0, 500.0), &[]);
    let job = job(
        settings("kerf=0.2 iterations=50"),
        &[(named, 3), (large, 2)],
        (100.0, 60.0),
    );
    let report = text(&job.nest(Default::default()).unwrap(), Format::Html);
    let facts = [
        "3 of 5",
        "Sheets 1 to 3",
        "Utilisation",
        "66.7%",
        "Length used",
        "782 mm",
        "Travel",
        "Estimated time",
        "Cut order",
    ];
    mentions(&report, &facts);
    mentions(
        &report,
        &[
            "Not placed",
            "2 × &lt;b&gt;large",
            "will not be cut: 1 in &lt;script&gt;",
            "<h2>Search",
            "1–3",
        ],
    );
    for outside in ["<script", "<b>", "http:", "https:", "src=", "url(", "NaN", "inf "] {
        assert!(!report.contains(outside), "{outside}");
    }
}

#[test]
fn doubts_head_the_report_and_each_warning_is_there_once() {
    let lines = r#"<path stroke="red" d="M0 0H60V40H0Z"/><path stroke="blue" d="M10 10H30V30H10Z"/><circle stroke="red" cx="50" cy="20" r="0.3"/>"#;
    let nest = crate::nest_drawn("kerf=1 tab-width=2", lines, (100.0, 60.0));
    let doubt = nest
        .warnings()
        .iter()
        .find(|warning| !warning.choices().is_empty())
        .unwrap();
    let report = text(&nest, Format::Html);
    let (head, rest) = report.split_once("Parts placed").unwrap();
    mentions(head, &["Check before cutting", "</code> (in force)"]);
    assert_eq!(head.matches("<code>").count(), doubt.choices().len());
    for file in [rest, &text(&nest, Format::Json)] {
        assert_eq!(file.matches("--tab-width has no effect").count(), 1);
    }
}

#[test]
fn the_report_of_an_annealing_has_its_spectrum() {
    let nest = nest(
        "engine=anneal iterations=300",
        &[(plate(), 2), (hook(), 2)],
        (200.0, 90.0),
    );
    mentions(&text(&nest, Format::Html), &["cost spectrum", "opacity=\"1\""]);
}

#[test]
fn a_drawing_is_cut_where_it_lies_unless_the_kerf_would_harm_a_part() {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="50mm" viewBox="0 0 100 50" fill="none"
        stroke="black"><path d="M10 10H30V30H10Z"/><circle cx="20" cy="20" r="0.3"/><path d="M31 10H61V30H31Z"/></svg>"#;
    let drawing = |options| Drawing::from_bytes(svg.as_bytes(), "pair.svg", &settings(options)).unwrap();
    let program = String::from_utf8(drawing("kerf=0.8").export(Format::Gcode).unwrap()).unwrap();
    assert_eq!(crate::controller::replay(&program, true).strokes.len(), 2);
    mentions(&program, &["X9.6 ", "X61.4 "]);
    mentions(
        &drawing("kerf=0.8").cutting_warnings(&["pair.nc"]).unwrap()[0].to_string(),
        &["will not be cut"],
    );
    mentions(
        &drawing("kerf=1.2").export(Format::Hpgl).unwrap_err().to_string(),
        &["less than the kerf apart"],
    );
}
