//! Each controller's conventions, and where a program begins and ends.

use geo::{Area, BoundingRect, MultiLineString, Rect};
use snugnest::{Format, Job, Nest, Settings};

use crate::controller::{CONTROLLER_FEED, replay};
use crate::shapes::{flattened, plate};
use crate::{job, layer, mentions, nest, nest_drawn, run, settings, text, warnings};

fn engraved(options: &str) -> Nest {
    let outline = layer("cut", r#"<path d="M0 0H60V40H0Z"/><circle cx="45" cy="20" r="6"/>"#);
    nest_drawn(
        options,
        &(outline + &layer("engrave", r#"<path d="M10 10H30V30"/>"#)),
        (200.0, 100.0),
    )
}

fn extent(nest: &Nest) -> Rect {
    let strokes = replay(&text(nest, Format::Gcode), false).strokes;
    MultiLineString(strokes.into_iter().map(|stroke| stroke.line).collect())
        .bounding_rect()
        .unwrap()
}

#[track_caller]
fn has_in_order(program: &str, starts: &[&str]) {
    let mut lines = program.lines();
    for start in starts {
        assert!(
            lines.any(|line| line.starts_with(start)),
            "no '{start}' in its place: {program}"
        );
    }
}

#[test]
fn marks_stay_weaker_than_cuts() {
    let powers = |nest: &Nest| -> Vec<f64> {
        replay(&text(nest, Format::Gcode), true)
            .strokes
            .iter()
            .map(|stroke| stroke.power)
            .collect()
    };
    assert_eq!(powers(&engraved("power=100")), [20.0, 100.0, 100.0]);
    let strong = engraved("kerf=0.1 power=100 mark-power=150");
    assert_eq!(powers(&strong), [150.0, 100.0, 100.0]);
    mentions(&warnings(&strong), &["as strong as the cuts", "--mark-power"]);
}

#[test]
fn plasma_follows_qtplasmac() {
    let program = text(
        &engraved("machine=plasma kerf=1.5 material-number=7 scribe"),
        Format::Gcode,
    );
    let setup = ["M52 P1", "M190 P7", "M66 P3 L3 Q1"];
    let scribe = ["T1 M6", "G43", "F#<_hal", "M3 $1 S1", "M5 $1", "T0 M6", "G43"];
    let hole = [
        "F#<_hal",
        "M3 $0 S1",
        "M67 E3 Q60",
        "G3",
        "G3",
        "M62 P3",
        "G3",
        "M67 E3 Q0",
        "M5 $0",
        "M65 P3",
    ];
    has_in_order(
        &program,
        &[&setup[..], &scribe, &hole, &["M3 $0 S1", "G2", "M5 $0", "M2"]].concat(),
    );
    assert!(
        replay(&program, false)
            .strokes
            .iter()
            .all(|stroke| stroke.feed == CONTROLLER_FEED)
    );
    let lines: Vec<&str> = program.lines().collect();
    let end = |back: usize| {
        let line = lines[lines.iter().position(|line| *line == "M62 P3").unwrap() - back];
        line.split(" I").next().unwrap()
    };
    assert_eq!(end(1), end(2), "the hole is one whole circle");

    let plain = engraved("machine=plasma kerf=1.5 feed=1800");
    let program = text(&plain, Format::Gcode);
    assert!(
        ["M190", " M6\n", "$1", "#<", "G4 "]
            .iter()
            .all(|word| !program.contains(word))
    );
    assert!(
        replay(&program, false)
            .strokes
            .iter()
            .all(|stroke| stroke.feed == 1800.0)
    );
    mentions(&warnings(&plain), &["--scribe"]);
}

#[test]
fn marlin_gets_one_command_a_line_and_a_feed_on_every_rapid() {
    let mut settings = settings("");
    let profile = Settings::machine_profile("marlin")
        .unwrap()
        .replace("pierce-delay = 0", "pierce-delay = 0.25");
    settings.set_machine_profile("marlin", &profile).unwrap();
    let program = text(&run(&job(settings, &[(plate(), 2)], (99.0, 99.0))), Format::Gcode);
    let mut feed = "";
    for line in program.lines().filter(|line| !line.starts_with("; ")) {
        let (command, rest) = line.split_once(' ').unwrap_or((line, ""));
        assert!(
            "G0 G1 G2 G3 G4 G21 G90 M3 M5 M400"
                .split(' ')
                .any(|known| known == command),
            "{line}"
        );
        assert!(!rest.contains(['G', 'M', '(']), "{line}");
        feed = rest.split_once('F').map_or(feed, |(_, feed)| feed);
        match command {
            "G0" => assert_eq!(feed, "6000"),
            "G1" | "G2" | "G3" => assert_eq!(feed, "600"),
            "G4" => assert_eq!(rest, "P250"),
            _ => {}
        }
    }
    has_in_order(
        &program,
        &["; snugnest: ", "G21", "G90", "M3 S255", "G4", "G3", "M5", "M400"],
    );
}

#[test]
fn any_corner_can_be_the_origin_and_the_tool_parks() {
    let corners = [
        ("lower-left", 0.0, 0.0),
        ("lower-right", -200.0, 0.0),
        ("upper-left", 0.0, -100.0),
        ("upper-right", -200.0, -100.0),
        ("centre", -100.0, -50.0),
    ];
    for (origin, x, y) in corners {
        let nest = engraved(&format!("origin={origin} park=-5,1in"));
        assert_eq!(extent(&nest), Rect::new((x, y), (x + 60.0, y + 40.0)), "{origin}");
        assert!(text(&nest, Format::Gcode).ends_with("G0 X-5 Y25.4\nM2\n"));
        assert!(text(&nest, Format::Hpgl).ends_with("PU-200,1016;\nSP0;\n"));
        assert_eq!(
            nest.toolpath(0).last().map(|step| (step.end, step.placement)),
            Some(([-5.0 - x, 25.4 - y], None))
        );
    }
    let mut job = Job::new(settings("origin=lower-left"));
    job.add_part(plate());
    let offcut = [
        [-150.0, -100.0, 0.0],
        [150.0, -100.0, 0.0],
        [0.0, 100.0, 0.0],
        [-150.0, 100.0, 0.0],
    ];
    job.add_stock(snugnest::Stock::from_vertices("offcut", &offcut).unwrap());
    let least = extent(&run(&job)).min();
    assert!((-0.001..1.0).contains(&least.x) && least.y > -0.001, "{least:?}");
    for name in ["a.ngc", "a.TAP"] {
        assert_eq!(Format::of_path(name.as_ref()).unwrap(), Format::Gcode);
    }
}

#[test]
fn a_straight_cut_frees_the_offcut() {
    for (machine, kerf) in [("grbl-router", 3.0), ("plasma", 1.5)] {
        let options = format!("machine={machine} kerf={kerf} cut-offcut rotations=none");
        let nest = nest(&options, &[(plate(), 2)], (300.0, 100.0));
        let last = replay(&text(&nest, Format::Gcode), false).strokes.pop().unwrap().line;
        let (line, used) = (last.bounding_rect().unwrap(), nest.sheets().next().unwrap().used_length);
        assert_eq!((line.width(), line.min().y, line.max().y), (0.0, 0.0, 100.0));
        assert!((line.min().x - used - 0.5 * kerf).abs() < 1e-3 && !warnings(&nest).contains("sheet 1"));
        assert!(machine != "plasma" || (1.0..99.0).contains(&last[0].y));
        mentions(&text(&nest, Format::Dxf), &["\nOFFCUT\n"]);
        let remnant = nest.remnant(Format::Dxf).unwrap().unwrap();
        let (stock, _) = snugnest::Stock::from_bytes(&remnant, "remnant", &settings("")).unwrap();
        let area = geo::Polygon::new(flattened(&stock.contours().next().unwrap()).into(), Vec::new()).unsigned_area();
        assert!((area - (300.0 - used - kerf) * 100.0).abs() < 1.0);
    }
    mentions(
        &warnings(&nest("kerf=0.1 cut-offcut", &[(plate(), 1)], (45.0, 25.0))),
        &["--cut-offcut has no effect"],
    );
}

#[test]
fn a_setting_with_no_effect_is_pointed_out() {
    let said = |options: &str, files: &[&str]| {
        let nest = nest(options, &[(plate(), 1)], (99.0, 99.0));
        let paths: Vec<_> = files.iter().map(Into::into).collect();
        let late: String = nest
            .warnings_after_writing(&paths)
            .iter()
            .map(ToString::to_string)
            .collect();
        warnings(&nest) + &late
    };
    let cases = [
        (
            "kerf=0.2 tabs=2",
            "a.dxf",
            "--kerf, --tabs have no effect on the lines in DXF and SVG",
        ),
        ("power=300", "a.plt", "--power has no effect"),
        ("pen=0=3", "a.nc", "--pen has no effect"),
        ("tab-width=2", "a.nc", "--tab-width has no effect"),
        ("thickness=3", "a.nc", "--thickness has no effect"),
        ("lead-style=line", "a.nc", "--lead-style has no effect"),
        ("hatch=1", "a.nc", "--hatch has no effect"),
        ("dxf-version=r12", "a.svg", "--dxf-version has no effect"),
        ("sheet-outline", "a.nc", "--sheet-outline has no effect"),
        ("label-height=3", "a.svg", "--label-height has no effect"),
    ];
    for (options, file, words) in cases {
        mentions(&said(options, &[file]), &[words]);
    }
    assert_eq!(
        said(
            "kerf=0.2 tabs=2 tab-width=1 power=300 dxf-version=r12 pen=0=3",
            &["a.dxf", "a.nc", "a.plt"]
        ),
        ""
    );
}
