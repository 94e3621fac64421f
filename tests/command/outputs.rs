//! Which files a run may replace, and what it refuses before it searches.

use crate::support::{Bench, angle, fixture, mentions, plate};

/// A search that would never end, so a refusal that arrives came before it.
const ENDLESS: &str = "--time 100000 --threads 1";

const PER_SHEET: [&str; 4] = ["dxf", "svg", "nc", "plt"];

fn bench() -> Bench {
    let bench = Bench::new();
    bench.write("r.svg", plate(100, 50)).write("angle.svg", angle());
    bench
}

#[test]
fn the_users_own_files_are_neither_replaced_nor_called_left_over() {
    for format in PER_SHEET {
        let bench = bench();
        let own = match format {
            "dxf" => String::from_utf8(crate::support::sample("bracket.dxf")).unwrap(),
            "svg" => plate(30, 30).replace("<rect", "<!-- for snugnest --><rect"),
            "nc" => "(lid, from my CAM)\nG21\nG0 X0 Y0\nM2\n".into(),
            _ => "IN;\nSP1;\nPU0,0;\nPD10,10;\nSP0;\n".into(),
        };
        let names = [1, 2].map(|number| format!("lid-{number}.{format}"));
        bench.write(&names[0], &own).write(&names[1], &own);
        let run = bench.run(&format!(
            "nest r.svg:2 angle.svg:3 --sheet 110x60 {ENDLESS} -o lid.json -o lid.{format}"
        ));
        run.refuses(1, &[&names[0], "snugnest did not write"]);
        assert!(!bench.has("lid.json"));

        let run = bench.run(&format!("nest r.svg --sheet 110x60 --iterations 0 -o lid.{format}"));
        assert!(!run.ends(0).errors.contains("left over"));
        assert_eq!(names.map(|name| bench.read(&name)), [own.clone(), own]);
    }
}

#[test]
fn the_files_of_any_release_are_replaced_or_called_left_over() {
    for name in ["r2000.dxf", "r12.dxf", "sheet.svg", "sheet.nc", "sheet.plt"] {
        let (bench, old) = (bench(), fixture(&format!("0.1.0/{name}")));
        let format = name.rsplit('.').next().unwrap();
        for number in 1..=4 {
            bench.write(&format!("out-{number}.{format}"), &old);
        }
        let nest = |copies: u32| {
            bench.run(&format!(
                "nest r.svg:{copies} --sheet 110x60 --iterations 0 -o out.{format}"
            ))
        };
        mentions(&nest(3).ends(0).errors, &[&format!("out-4.{format}: left over")]);
        assert_ne!(bench.read(&format!("out-1.{format}")).as_bytes(), old);
        // And so are those just written.
        mentions(
            &nest(2).ends(0).errors,
            &[&format!("out-3.{format}, out-4.{format}: left over")],
        );
    }
}

#[test]
fn a_name_made_from_a_material_or_a_job_replaces_only_a_result() {
    let bench = bench();
    bench.write("list.csv", "file,qty,material\nr.svg,1,ply\nr.svg,1,felt");
    for format in ["json", "html", "svg"] {
        let nest = format!("nest list.csv --sheet 110x60 --iterations 0 -o out.{format}");
        let name = format!("out-felt.{format}");
        bench
            .write(&name, "{\"sheets\": 3}")
            .run(&nest)
            .refuses(1, &[&name, "did not write"]);
        assert!(!bench.has(&format!("out-ply.{format}")));
        if format != "svg" {
            bench
                .write(&name, fixture(&format!("0.1.0/result.{format}")))
                .run(&nest)
                .ends(0);
            bench.run(&nest).ends(0);
        }
    }
    bench.write(
        "angle.toml",
        "input = 'r.svg'\nroll = 100\niterations = 0\noutput = 'svg'",
    );
    bench.run("nest angle.toml").refuses(1, &["angle.svg", "did not write"]);
    bench.run("nest angle.toml -o angle.svg").ends(0);
}

#[test]
fn a_sheet_that_was_edited_in_inkscape_is_the_users() {
    let bench = bench();
    let nest = "nest r.svg:2 --sheet 110x60 --iterations 0 -o out.svg";
    bench.run(nest).ends(0);
    let edited = bench
        .read("out-2.svg")
        .replace("<svg ", "<svg xmlns:sodipodi='urn:sodipodi' ");
    bench.write("out-2.svg", edited).run(nest).refuses(1, &["out-2.svg"]);
}

#[test]
fn what_cannot_be_written_is_refused_before_the_search() {
    let bench = bench();
    bench.write("m-remnant.svg", plate(400, 400));
    let nest = |rest: &str| bench.run(&format!("nest angle.svg:14 {ENDLESS} {rest}"));
    nest("--sheet m-remnant.svg --remnant -o m.svg").refuses(1, &["m-remnant.svg", "an input"]);
    nest("--sheet 400x400 --remnant -o m.svg").refuses(1, &["m-remnant.svg", "did not write"]);
    nest(&format!("--roll 150 -o {}.svg", "n".repeat(300))).refuses(1, &["cannot write"]);
    // Not even root can make a file in there.
    if cfg!(target_os = "linux") {
        nest("--roll 150 -o /proc/out.svg").refuses(1, &["/proc/out.svg", "takes no new file"]);
    }
    assert_eq!(bench.names(""), ["angle.svg", "m-remnant.svg", "r.svg"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_modes_kept_and_read_only_refused() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let bench = bench();
    bench.write("machine/job.svg", "old");
    set_permissions(bench.path("machine/job.svg"), Permissions::from_mode(0o660)).unwrap();
    for (target, link) in [
        ("machine/job.svg", "out.svg"),
        ("machine/new.nc", "out.nc"),
        ("r.svg", "in.svg"),
        ("o.svg", "o.svg"),
    ] {
        symlink(target, bench.path(link)).unwrap();
    }
    bench
        .run("nest r.svg --sheet 110x60 --iterations 0 -o out.svg -o out.nc")
        .ends(0);
    assert!(bench.path("out.svg").is_symlink() && bench.path("out.nc").is_symlink());
    assert_eq!(bench.names("machine"), ["job.svg", "new.nc"]);
    mentions(&bench.read("machine/job.svg"), &["<svg"]);
    assert_eq!(
        bench.path("out.svg").metadata().unwrap().permissions().mode() & 0o777,
        0o660
    );

    set_permissions(bench.path("machine/job.svg"), Permissions::from_mode(0o444)).unwrap();
    for (name, cause) in [("out.svg", "read-only"), ("in.svg", "an input"), ("o.svg", "circle")] {
        let run = bench.run(&format!("nest r.svg angle.svg:14 --roll 150 {ENDLESS} -o {name}"));
        run.refuses(1, &[name, cause]);
    }
    mentions(&bench.run("convert r.svg -o out.svg").ends(1).errors, &["read-only"]);
}

#[cfg(unix)]
#[test]
fn a_failure_in_the_last_file_leaves_every_format_and_material_as_it_was() {
    let bench = bench();
    let nest = "nest list.csv --sheet 110x60 --iterations 0 -o out.json -o out.svg";
    bench
        .write("list.csv", "file,qty,material\nr.svg,2,ply\nr.svg,1,felt")
        .run(nest)
        .ends(0);
    bench.write("tile.svg", plate(5, 5));
    bench.write("list.csv", "file,qty,material\nr.svg,3,ply\ntile.svg,200,felt");
    let contents = || {
        bench
            .names("")
            .into_iter()
            .map(|name| (bench.read(&name), name))
            .collect::<Vec<_>>()
    };
    let before = contents();
    // With files capped at a few blocks, those of the ply can be written, and those of the felt cannot.
    let script = format!("trap '' XFSZ; ulimit -f 8; exec \"$0\" {nest}");
    let run = bench.spawn(std::process::Command::new("sh").args(["-c", &script, crate::support::BINARY]));
    mentions(&run.finish().ends(1).errors, &["cannot write out-felt.json"]);
    assert!(contents() == before);
}

#[test]
fn a_conversion_warns_of_settings_that_its_files_ignore() {
    let bench = bench();
    let to_drawing = bench.run("convert r.svg --kerf 0.2 --feed 900 -o out.dxf").ends(0);
    mentions(&to_drawing.errors, &["--kerf has no effect", "--feed has no effect"]);
    let to_program = bench.run("convert r.svg --kerf 0.2 --feed 900 -o out.nc").ends(0);
    assert!(!to_program.errors.contains("no effect"), "{}", to_program.errors);
}
