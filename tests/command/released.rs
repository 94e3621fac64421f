//! What users stored with an earlier release still opens whole.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::Bench;

fn copy_folder(bench: &Bench, from: &Path, to: &str) {
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let name = format!("{to}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            copy_folder(bench, &entry.path(), &name);
        } else {
            bench.write(&name, fs::read(entry.path()).unwrap());
        }
    }
}

fn with_released(release: &str, folders: &[(&str, &str)]) -> Bench {
    let bench = Bench::new();
    let released = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/released")
        .join(release);
    for (from, to) in folders {
        copy_folder(&bench, &released.join(from), to);
    }
    bench
}

/// Later releases may add fields to a sheet, and say more in their warnings.
fn assert_same_layout(old: &Value, new: &Value) {
    assert_eq!((&old["version"], &old["unplaced"]), (&new["version"], &new["unplaced"]));
    let [old, new] = [old, new].map(|result| result["sheets"].as_array().unwrap());
    assert_eq!(old.len(), new.len());
    for (old, new) in old.iter().zip(new) {
        assert!(!old["placements"].as_array().unwrap().is_empty());
        for key in ["stock", "placements", "used_length"] {
            assert_eq!(old[key], new[key], "{key}");
        }
        assert!((old["utilisation"].as_f64().unwrap() - new["utilisation"].as_f64().unwrap()).abs() < 1e-3);
    }
}

#[test]
fn a_released_job_file_places_the_same_parts() {
    let bench = with_released("b7b11b1", &[("job", "."), ("results", "old")]);
    bench.run("nest job.toml").ends(0);
    for material in ["plywood_4", "leather", "felt"] {
        let name = format!("job-{material}.json");
        assert_eq!(bench.placed(&name), bench.placed(&format!("old/{name}")));
    }
}

#[test]
fn released_results_are_written_again_unchanged() {
    let bench = with_released("b7b11b1", &[("job", "."), ("results", "old")]);
    for (name, arguments) in [
        ("job", "job.toml"),
        ("touching", "parts/bracket.dxf:9 parts/shelf.svg:2 --sheet 500x300"),
        (
            "router",
            "parts/bracket.dxf:6 --sheet 500x300 --machine grbl-router --kerf 3",
        ),
    ] {
        bench
            .run(&format!(
                "nest {arguments} --start old/{name}.json --time 0 -o {name}.json"
            ))
            .ends(0);
    }
    let names = bench.names("old");
    assert_eq!(names.len(), 5);
    for name in names {
        assert_same_layout(&bench.json(&format!("old/{name}")), &bench.json(&name));
    }
}

#[test]
fn a_released_workshop_carries_on() {
    let bench = with_released("b7b11b1", &[("workshop", "shop")]);
    let before = bench.summary();
    bench.run("batch shop --settle 0").ends(0);
    let after = bench.summary();
    assert_eq!(after.len(), before.len() + 1);
    for (old, new) in before.iter().zip(&after) {
        assert!(
            old.iter().all(|(column, cell)| new[column] == *cell),
            "{old:?} became {new:?}"
        );
    }
    assert!(bench.has("shop/done/order-18") && bench.has("shop/done/plate_x3/plate_x3.nc"));
}

#[test]
fn a_released_job_with_rectangles_fillers_and_costs_opens_whole() {
    let bench = with_released("0.2.0", &[("job", "."), ("results", "old")]);
    bench.run("nest job.toml").ends(0);
    assert_eq!(bench.placed("job-birch_6.json"), "Rail 2, Side 4, cleat 2");
    assert!(bench.placed("job-acrylic.json").starts_with("gusset 3, shelf 1, tag "));
    bench.run("nest job.toml --start old/job.json --time 0").ends(0);
    for name in ["job-birch_6.json", "job-acrylic.json"] {
        assert_same_layout(&bench.json(&format!("old/{name}")), &bench.json(name));
    }
}

#[test]
fn a_released_pin_still_holds() {
    let bench = with_released("0.2.0", &[("job", "."), ("results", "old")]);
    bench
        .run("nest tag.svg:5 --sheet 200x100 --spacing 2 --start old/pinned.json --iterations 2000 -o new.json")
        .ends(0);
    let [old, new] = ["old/pinned.json", "new.json"].map(|name| {
        let mut placements = bench.placements(name);
        placements.retain(|placement| placement["pinned"] == true);
        placements
    });
    assert_eq!(old.len(), 1);
    assert_eq!(old, new);
}

#[test]
fn every_released_profile_writes_a_program() {
    let bench = with_released("0.2.0", &[("job", "."), ("profiles", "profiles")]);
    let names = bench.names("profiles");
    assert_eq!(names.len(), 8);
    for name in names {
        bench
            .run(&format!(
                "nest tag.svg --sheet 200x100 --machine profiles/{name} --time 0 -o {name}.nc"
            ))
            .ends(0);
        assert!(bench.read(&format!("{name}.nc")).contains("G1"), "{name}");
    }
}

#[test]
fn a_released_workshop_uses_its_offcuts_and_gives_them_back() {
    let bench = with_released("0.2.0", &[("workshop", "shop")]);
    bench.run("batch shop --settle 0").ends(0);
    assert!(bench.has("shop/done/tag_x2/offcuts/used/no material/2-tag_x3.dxf"));
    for job in ["tag_x2", "tag_x3"] {
        bench.run(&format!("batch shop --give-back {job}")).ends(0);
    }
    assert_eq!(bench.names("shop/offcuts/no material"), ["1-tag_x6.dxf"]);
}
