//! The same parts through every unit, format and way of saving.

use std::f64::consts::PI;
use std::io::Write;
use std::process::Command;

use snugnest::{Drawing, Format, Settings};

use crate::{circle, entities, lines, read, sample, square};

fn converted(bytes: &[u8], format: Format) -> Vec<u8> {
    Drawing::from_bytes(bytes, "test", &Settings::default())
        .unwrap()
        .export(format)
        .unwrap()
}

#[test]
fn a_square_with_a_round_hole_survives_every_unit_and_pair_of_formats() {
    let mut files = Vec::new();
    for (code, unit) in [
        (1, 25.4),
        (2, 304.8),
        (4, 1.0),
        (5, 10.0),
        (6, 1000.0),
        (9, 0.0254),
        (10, 914.4),
        (14, 100.0),
    ] {
        let file = entities(&[
            square(0.0, 0.0, 100.0 / unit),
            circle(40.0 / unit, 50.0 / unit, 20.0 / unit),
        ]);
        files.push(file.replace("$INSUNITS\n70\n4", &format!("$INSUNITS\n70\n{code}")));
    }
    for (name, unit) in [
        ("mm", 1.0),
        ("cm", 10.0),
        ("in", 25.4),
        ("pt", 25.4 / 72.0),
        ("pc", 25.4 / 6.0),
        ("px", 25.4 / 96.0),
    ] {
        let [side, x, y, radius] = [100.0, 40.0, 50.0, 20.0].map(|length| format!("{}{name}", length / unit));
        let start = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{side}" height="{side}""#);
        files.push(format!(
            r#"{start} viewBox="0 0 10 10"><path d="M0 0H10V10H0ZM2 5a2 2 0 0 0 4 0a2 2 0 0 0-4 0"/></svg>"#
        ));
        files.push(format!(
            r#"{start}><rect width="{side}" height="{side}"/><circle cx="{x}" cy="{y}" r="{radius}"/></svg>"#
        ));
    }
    let check = |bytes: &[u8]| {
        _ = read(bytes, &[])
            .has(1, 1, 1e4 - 400.0 * PI, 0.01)
            .spans([0.0, 0.0, 100.0, 100.0])
            .counts("round_holes", 1)
    };
    for file in files {
        check(file.as_bytes());
        for once in [Format::Dxf, Format::Svg].map(|format| converted(file.as_bytes(), format)) {
            [Format::Dxf, Format::Svg]
                .into_iter()
                .for_each(|format| check(&converted(&once, format)));
            let program = String::from_utf8(converted(&once, Format::Gcode)).unwrap();
            assert!(
                program.contains("X100") && (program.contains("I20") || program.contains("I-20")),
                "{program}"
            );
        }
    }
}

#[test]
fn converting_keeps_every_copy_in_place_and_what_is_loose() {
    let file = entities(&[
        square(10.0, 0.0, 20.0),
        square(50.0, 5.0, 20.0),
        lines(&[(0.0, 90.0), (77.0, 90.0)]),
    ]);
    let again = String::from_utf8(converted(file.as_bytes(), Format::Svg)).unwrap();
    assert!(
        again.contains("M10 90") && again.contains("M50 85") && again.contains("L77 0"),
        "{again}"
    );
    let kit = read(sample("kit.dxf"), &[]);
    for format in [Format::Dxf, Format::Svg] {
        let again = read(converted(sample("kit.dxf").as_bytes(), format), &[]);
        again
            .has(30, 78, kit.total("area"), 1.0)
            .counts("marks", kit.total("marks") as u32)
            .counts("texts", 1);
    }
}

#[test]
fn every_ordinary_way_of_saving_gives_the_same_parts() {
    for name in ["kit.dxf", "shirt.dxf", "wallet.svg"] {
        let text = sample(name).replace("cut", "découpe");
        let utf16 =
            |order: fn(u16) -> [u8; 2], mark: &str| format!("{mark}{text}").encode_utf16().flat_map(order).collect();
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(text.as_bytes()).unwrap();
        let mut files: Vec<Vec<u8>> = vec![
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, "\u{feff}"),
            utf16(u16::to_le_bytes, ""),
            encoding_rs::WINDOWS_1252.encode(&text).0.into(),
            packed.finish().unwrap(),
            format!("\u{feff}\n{text}\n\n").into(),
            text.trim_end().into(),
        ];
        files.extend(["\r\n", "\r", "\r\r\n", " \t\n  "].map(|end| text.replace('\n', end).into_bytes()));
        if name.ends_with("dxf") {
            files.push(text.replace('.', ",").into());
            files.push(text.replace("70\n1\n", "70\n1.0\n").into());
            files.push(
                ["SECTION", "ENTITIES", "LINE", "SPLINE", "INSERT"]
                    .iter()
                    .fold(text.clone(), |text, word| text.replace(word, &word.to_lowercase()))
                    .into(),
            );
        }
        let expected = read(&text, &[]);
        files
            .iter()
            .enumerate()
            .for_each(|(index, file)| assert_eq!(read(file, &[]).parts(), expected.parts(), "{name} {index}"));
    }
}

#[test]
fn the_commands_report_draw_and_never_overwrite_their_input() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("wallet.svg"), sample("wallet.svg")).unwrap();
    std::fs::write(
        folder.path().join("open.dxf"),
        entities(&[lines(&[(0.0, 1.0), (0.0, 50.0), (50.0, 0.0), (0.0, 0.0)])]),
    )
    .unwrap();
    let run = |arguments: &str| {
        let output = Command::new(env!("CARGO_BIN_EXE_snugnest"))
            .args(arguments.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    let (status, table) = run("inspect wallet.svg");
    assert!(
        status == 0 && table.starts_with("10 parts, 3 holes") && table.contains("coin-flap"),
        "{table}"
    );
    assert_eq!(run("inspect open.dxf --preview faults.svg").0, 1);
    assert!(
        std::fs::read_to_string(folder.path().join("faults.svg"))
            .unwrap()
            .contains("with a gap of 1 mm")
    );
    assert_eq!(run("convert wallet.svg -o wallet.dxf -o wallet.nc -o wallet.plt").0, 0);
    assert!(run("inspect wallet.dxf").1.starts_with("10 parts, 3 holes"));
    assert_eq!(
        [
            run("convert wallet.svg -o wallet.svg").0,
            run("inspect wallet.svg --preview wallet.svg").0
        ],
        [1, 1]
    );
}
