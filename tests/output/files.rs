//! Which files a nest writes, and which it must leave alone.

use std::path::PathBuf;

use snugnest::{Format, Nest, Settings};

use crate::shapes::plate;
use crate::{job, mentions, nest, run, settings};

fn after_writing(nest: &Nest, paths: &[PathBuf]) -> String {
    paths.iter().for_each(|path| drop(nest.write(path).unwrap()));
    nest.warnings_after_writing(paths)
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[test]
fn sheets_of_an_earlier_nest_are_named_and_kept() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["nest.nc", "nest.json"].map(|name| folder.path().join(name));
    for bystander in ["nest-07.nc", "nest-3.dxf", "other-3.nc", "nest-lid.nc"] {
        std::fs::write(folder.path().join(bystander), "").unwrap();
    }
    let named = |sheets: u32| {
        let warnings = after_writing(&nest("", &[(plate(), sheets)], (45.0, 25.0)), &paths);
        warnings
            .split([',', ':'])
            .filter_map(|path| path.rsplit_once(std::path::MAIN_SEPARATOR))
            .map(|(_, name)| name.to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(named(4), [""; 0]);
    assert_eq!(named(2), ["nest-3.nc", "nest-4.nc"]);
    assert_eq!(named(1), ["nest-1.nc", "nest-2.nc", "nest-3.nc", "nest-4.nc"]);
    assert_eq!(named(4), ["nest.nc"]);
}

#[test]
fn the_remnant_goes_beside_a_drawing() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let nest = nest("remnant", &[(plate(), 1)], (100.0, 50.0));
    assert_eq!(
        nest.write(&path("a.svg")).unwrap(),
        [path("a.svg"), path("a-remnant.svg")]
    );
    assert_eq!(
        std::fs::read(path("a-remnant.svg")).ok(),
        nest.remnant(Format::Svg).unwrap()
    );
    assert_eq!(after_writing(&nest, &[path("a.svg"), path("a.nc")]), "");
    mentions(&after_writing(&nest, &[path("a.nc")]), &["no remnant", ".dxf"]);
}

#[test]
fn the_profile_is_never_written_over() {
    let folder = tempfile::tempdir().unwrap();
    let (path, profile) = (
        folder.path().join("laser.nc"),
        Settings::machine_profile("grbl-laser").unwrap(),
    );
    std::fs::write(&path, profile).unwrap();
    let mut settings = settings("");
    settings.set("machine", path.to_str().unwrap()).unwrap();
    let error = run(&job(settings, &[(plate(), 1)], (99.0, 99.0)))
        .write(&path)
        .unwrap_err();
    mentions(&error.to_string(), &["an input"]);
    assert_eq!(std::fs::read_to_string(path).unwrap(), profile);
}

#[test]
fn every_format_repeats_byte_for_byte() {
    let options = "kerf=0.2 lead-in=1 tabs=2 labels common-line iterations=100";
    let [first, second] = [(); 2].map(|()| nest(options, &[(plate(), 12)], (150.0, 90.0)));
    for format in [
        Format::Dxf,
        Format::Svg,
        Format::Gcode,
        Format::Hpgl,
        Format::Json,
        Format::Html,
    ] {
        assert!(
            first.export(format).unwrap() == second.export(format).unwrap(),
            "{format:?}"
        );
    }
}
