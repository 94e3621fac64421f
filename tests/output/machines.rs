//! Profiles, and the programs written from them.

use snugnest::{Control, ErrorKind, Format, Nest, Settings};

use crate::controller::replay;
use crate::shapes::{circle, part, plate, rectangle};
use crate::sweep::total_length;
use crate::{job, mentions, nest, run, settings, text, warnings};

fn edited(machine: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(
        Settings::machine_profile(machine).unwrap().to_owned(),
        |profile, (old, new)| {
            assert!(profile.contains(old), "{old}");
            profile.replacen(old, new, 1)
        },
    )
}

/// A coaster with a hole on one layer and its outline on another, and marks on two more.
fn coaster(mut settings: Settings, profile: &str) -> Nest {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"
        width="100mm" height="100mm" viewBox="0 0 100 100" fill="none" stroke="black">
        <g inkscape:groupmode="layer" inkscape:label="outer"><path d="M0 0H60V60H0Z"/></g>
        <g inkscape:groupmode="layer" inkscape:label="inner"><path d="M5 5H15V15H5Z"/></g>
        <g inkscape:groupmode="layer" inkscape:label="engrave"><path d="M20 30H50"/></g>
        <g inkscape:groupmode="layer" inkscape:label="score"><path d="M20 40H45"/></g></svg>"#;
    settings.set_machine_profile("mine", profile).unwrap();
    let mut job = job(settings.clone(), &[], (100.0, 100.0));
    job.add_drawing(
        &snugnest::Drawing::from_bytes(svg.as_bytes(), "coaster.svg", &settings).unwrap(),
        1,
    );
    run(&job)
}

#[test]
fn a_copy_of_a_profile_writes_what_the_original_does() {
    let folder = tempfile::tempdir().unwrap();
    for name in Settings::machines() {
        let path = folder.path().join(format!("{name}.toml"));
        std::fs::write(&path, format!("\u{feff}{}", edited(name, &[]).replace('\n', "\r\n"))).unwrap();
        let mut copied = settings("kerf=1");
        copied.set("machine", path.to_str().unwrap()).unwrap();
        let program = text(&run(&job(copied, &[(plate(), 2)], (99.0, 99.0))), Format::Gcode);
        assert_eq!(
            program,
            text(
                &nest(&format!("kerf=1 machine={name}"), &[(plate(), 2)], (99.0, 99.0)),
                Format::Gcode
            )
        );
        if name == "marlin" {
            continue;
        }
        let replayed = replay(&program, name.starts_with("grbl"));
        assert!(
            replayed.arcs >= 10 && (replayed.running_rapids > 0) == edited(name, &[]).contains("[z]"),
            "{name}"
        );
    }
}

#[test]
fn layers_have_their_own_feed_power_and_passes() {
    let layers = "[cut.layers.INNER]\nfeed = '10in'\npasses = 3\n[mark.layers.score]\npower = 450\n[hpgl]";
    let profile = edited(
        "grbl-laser",
        &[
            ("[hpgl]", layers),
            ("header = []", "header = 'M8'"),
            ("pierce-delay = 0", "pierce-delay = 0.2"),
        ],
    );
    let program = text(&coaster(settings("feed=900"), &profile), Format::Gcode);
    let replayed = replay(&program, true);
    let strokes = replayed
        .strokes
        .chunks(1)
        .map(|one| (total_length(one).round(), one[0].feed, one[0].power));
    let mut strokes: Vec<_> = strokes.collect();
    strokes[..2].sort_by(|first, second| first.0.total_cmp(&second.0));
    assert_eq!(
        strokes,
        [
            (25.0, 3000.0, 450.0),
            (30.0, 3000.0, 200.0),
            (120.0, 254.0, 1000.0),
            (240.0, 900.0, 1000.0)
        ]
    );
    assert!(replayed.dwells == 4 && program.contains("\nM8\n"));
}

#[test]
fn a_program_in_inches_makes_the_same_moves() {
    let [metric, imperial] = ["unit = \"mm\"", "unit = \"inch\""].map(|unit| {
        text(
            &coaster(
                settings("kerf=3 ramp=0 lead-in=1 depth=0.25in"),
                &edited("grbl-router", &[("unit = \"mm\"", unit)]),
            ),
            Format::Gcode,
        )
    });
    assert!(imperial.contains("G20") && !imperial.contains("G21") && imperial.contains("Z-0.25"));
    let (metric, imperial) = (replay(&metric, true).strokes, replay(&imperial, true).strokes);
    assert_eq!((metric.len(), imperial.len()), (2 + 2 * 7, 16));
    for (first, second) in metric.chunks(1).zip(imperial.chunks(1)) {
        assert!((total_length(first) - total_length(second)).abs() < 0.01 && (first[0].z - second[0].z).abs() < 1e-3);
        assert!((first[0].feed - second[0].feed).abs() < 0.01);
    }
}

#[test]
fn the_first_releases_plasma_slows_for_small_holes_and_says_what_it_leaves_out() {
    let nest = coaster(settings(""), include_str!("fixtures/plasma-0.1.0.toml"));
    mentions(
        &warnings(&nest),
        &["give --kerf", "marks on layer 'engrave' are left out"],
    );
    let feeds: Vec<f64> = replay(&text(&nest, Format::Gcode), false)
        .strokes
        .iter()
        .map(|stroke| stroke.feed)
        .collect();
    assert_eq!(feeds, [1500.0, 2500.0]);
}

#[test]
fn a_layer_under_the_wrong_table_is_pointed_out() {
    let profile = edited(
        "grbl-laser",
        &[(
            "[hpgl]",
            "[cut.layers.engrave]\npower = 100\n[mark.layers.scroe]\nfeed = 9\n[hpgl]",
        )],
    );
    mentions(
        &warnings(&coaster(settings("pen=nowhere=3"), &profile)),
        &[
            "[mark.layers.engrave]",
            "'nowhere'",
            "[mark.layers.scroe] of mine is not used",
        ],
    );
}

#[test]
fn hpgl_has_a_pen_for_each_layer() {
    let profile = edited("grbl-laser", &[("footer = [\"SP0;\"]", "footer = ['SP0', 'PG;']")]);
    let plot = text(&coaster(settings("pen=score=7 rotations=none"), &profile), Format::Hpgl);
    assert!(plot.starts_with("IN;\nPA;\n") && plot.ends_with("PU;\nSP0;\nPG;\n"));
    let (mut drawn, mut pen, mut here) = (std::collections::BTreeMap::new(), 0, [0.0; 2]);
    for instruction in plot.lines().map(|line| line.strip_suffix(';').unwrap()) {
        let numbers: Vec<f64> = instruction[2..]
            .split_terminator(',')
            .map(|number| number.parse::<i32>().unwrap().into())
            .collect();
        pen = if instruction.starts_with("SP") {
            numbers[0] as u8
        } else {
            pen
        };
        for to in numbers.chunks_exact(2) {
            if instruction.starts_with("PD") {
                *drawn.entry(pen).or_insert(0.0) += (to[0] - here[0]).hypot(to[1] - here[1]) / 40.0;
            }
            here = [to[0], to[1]];
        }
    }
    let drawn: Vec<(u8, f64)> = drawn
        .into_iter()
        .map(|(pen, length): (u8, f64)| (pen, (length * 10.0).round() / 10.0))
        .collect();
    assert_eq!(drawn, [(1, 240.0), (2, 30.0), (3, 40.0), (7, 25.0)]);
}

#[test]
fn a_name_is_never_a_command() {
    for name in [
        "a) M3 S1000 (",
        "MSG, stop!",
        "x\nG0 X999\r",
        "?~\u{18}%$H;#<_x>",
        "Größe 寸",
        &"long".repeat(99),
    ] {
        let nest = nest("", &[(part(name, rectangle(0.0, 0.0, 9.0, 9.0), &[]), 1)], (20.0, 20.0));
        let replayed = replay(&text(&nest, Format::Gcode), true);
        assert!(replayed.strokes.len() == 1 && replayed.travel < 30.0);
    }
}

#[test]
fn tiny_and_huge_arcs_stay_within_the_controllers_rules() {
    let bowed = vec![
        [0.0, 0.0, 1e-5],
        [900.0, 0.0, 0.0],
        [900.0, 9.0, 0.41],
        [899.9997, 9.0003, 0.0],
        [400.0, 9.0, 2.5],
        [390.0, 9.0, 0.002],
        [0.0, 9.0, 0.0],
    ];
    let bar = part("bar", bowed, &[circle(20.0, 4.0, 0.006), circle(30.0, 4.0, 0.03)]);
    for options in ["", "kerf=0.004"] {
        let nest = nest(options, &[(bar.clone(), 1)], (1000.0, 100.0));
        let strokes = replay(&text(&nest, Format::Gcode), true).strokes;
        assert!(strokes.len() == 3 && (total_length(&strokes) - nest.cuts(0).unwrap().cut_length).abs() < 0.03);
    }
}

#[test]
fn a_faulty_profile_is_refused_with_its_line_and_the_mend() {
    let cases: [(&str, &str, &[&str]); 10] = [
        (
            "feed = 600\n",
            "fead = 600\n",
            &["line 21", "unknown key 'fead'", "did you mean 'feed'"],
        ),
        ("feed = 600\n", "feed = 0\n", &["line 21: feed", "more than zero"]),
        ("feed = 600\n", "feed = nan\n", &["line 21: feed"]),
        ("feed = 600\n", "", &["give feed under [cut]"]),
        ("version = 1", "version = 2\nnew = 1", &["version 2"]),
        ("\"mm\" ", "\"feet\" ", &["unit", "'inch'"]),
        ("{power}", "{speed}", &["tool-on", "only {power}"]),
        ("tool-off = [\"M5\"]", "", &["give tool-off"]),
        ("passes = 1\n", "depth = 3\n", &["no Z axis"]),
        ("[cut]", "[cut", &["line 20"]),
    ];
    for (old, new, words) in cases {
        let error = Settings::default()
            .set_machine_profile("mine", &edited("grbl-laser", &[(old, new)]))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Setting);
        mentions(&error.to_string(), words);
    }
}

#[test]
fn impossible_settings_are_refused_before_the_search() {
    let cases: [(&str, &[&str]); 9] = [
        ("corner-relief=dogbone", &["needs a bit"]),
        ("blade-offset=1", &["needs a drag knife"]),
        ("material-number=2", &["plasma"]),
        ("scribe", &["--scribe", "plasma"]),
        ("machine=mach3 depth=9 passes=2 pass-depth=1", &["takes 9 passes"]),
        ("kerf=0.3 spacing=0.2", &["--spacing 0.3 or more"]),
        ("kerf=0.3 spacing=2 common-line", &["leave out --spacing"]),
        ("depth=3", &["no Z axis", "grbl-router"]),
        ("machine=plasma power=40", &["leave the power out"]),
    ];
    for (options, words) in cases {
        let control = Control::default().on_progress(|_| panic!("the search began"));
        let error = job(settings(options), &[(plate(), 1)], (99.0, 99.0))
            .nest(control)
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Setting);
        mentions(&error.to_string(), words);
    }
    let refusal = |name, value| Settings::default().set(name, value).unwrap_err().to_string();
    mentions(&refusal("feed", "0"), &["--feed", "more than zero"]);
    mentions(&refusal("machine", "plazma"), &["did you mean 'plasma'"]);
    mentions(&refusal("pen", "3"), &["cut=1"]);
    mentions(&refusal("park", "3"), &["0,600"]);
    mentions(&refusal("origin", "left"), &["upper-left"]);
}
