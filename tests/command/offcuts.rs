//! A workshop's stock of offcuts.

use crate::support::{Bench, QUICK, mentions, plate};

pub fn workshop() -> Bench {
    Bench::workshop(&format!("{QUICK}offcuts = true\nspacing = 2\nrotations = 90\n"))
}

/// Runs a job of one rectangle, and returns the stock that it is on.
fn nest(bench: &Bench, job: &str, row: &str) -> String {
    bench.write(
        &format!("shop/inbox/{job}.csv"),
        format!("length,width,qty,material,thickness\n{row}"),
    );
    assert_eq!(bench.run("batch shop").ends(0).errors, "");
    assert!(!bench.has(&format!("shop/done/{job}/warnings.txt")));
    bench.stock_used(&format!("shop/done/{job}/{job}.json")).join(", ")
}

#[test]
fn a_remnant_is_filed_under_its_material_and_used_once() {
    let bench = workshop();
    assert_eq!(nest(&bench, "first", "80,200,1,Ply,4"), "300x200");
    assert_eq!(bench.names("shop/offcuts/ply 4mm"), ["1-first.dxf"]);
    mentions(&bench.read("shop/done/first/first.html"), &["label it 1-first"]);

    assert_eq!(nest(&bench, "thicker", "190,190,1,ply,6"), "300x200");
    assert_eq!(nest(&bench, "large", "290,190,1,ply,4"), "300x200");
    assert_eq!(bench.names("shop/offcuts/ply 4mm"), ["1-first.dxf"]);

    assert_eq!(nest(&bench, "second", "190,80,1,ply,4"), "1-first");
    for file in ["second.html", "second.json", "OFFCUTS.txt"] {
        mentions(
            &bench.read(&format!("shop/done/second/{file}")),
            &["fetch the offcut 1-first (220 x 200 mm"],
        );
    }
    assert_eq!(bench.names("shop/offcuts/ply 4mm"), ["3-second.dxf"]);
    // Nothing of use is left of this one.
    assert_eq!(nest(&bench, "third", "190,110,1,ply,4"), "3-second");
    assert!(bench.names("shop/offcuts/ply 4mm").is_empty());
    assert_eq!(nest(&bench, "fourth", "190,110,1,ply,4"), "300x200");

    // An offcut keeps the coordinates of its sheet, on which the three parts stand side by side.
    let mut reached = 0.0;
    for (job, length, width) in [("first", 80.0, 200.0), ("second", 190.0, 80.0), ("third", 190.0, 110.0)] {
        let placement = &bench.placements(&format!("shop/done/{job}/{job}.json"))[0];
        let (sine, cosine) = placement["rotation"].as_f64().unwrap().to_radians().sin_cos();
        let reaches = [length * cosine, -width * sine];
        let left = placement["x"].as_f64().unwrap() + reaches[0].min(0.0) + reaches[1].min(0.0);
        assert!(left > reached - 1e-6, "{job} starts at {left}, before {reached}");
        reached = left + reaches[0].abs() + reaches[1].abs();
    }
    assert!(reached <= 300.0);
}

#[test]
fn the_smallest_piece_that_will_do_is_taken_and_several_save_a_sheet() {
    let bench = workshop();
    for (name, side) in [("small", 60), ("medium", 120), ("large", 180), ("larger", 190)] {
        bench.write(&format!("shop/offcuts/no material/{name}.svg"), plate(side, side));
    }
    assert_eq!(nest(&bench, "one", "100,100,1"), "medium");
    let used = nest(&bench, "two", "170,170,2");
    assert!(used.contains("large, ") || used.contains(", large"), "{used}");
    assert_eq!(bench.names("shop/offcuts/no material"), ["small.svg"]);
}

#[test]
fn some_jobs_leave_the_offcuts_alone() {
    let bench = workshop();
    bench.write("shop/offcuts/no material/spare.svg", plate(200, 200));
    let jobs = [
        ("barred", "offcuts = false"),
        ("own", "sheet = '400x400'"),
        ("roll", "roll = 400"),
        ("named", "sheet = '../../offcuts/no material/spare.svg'"),
        // This one fails after it has taken the piece.
        ("failing", "input = ['a.svg', 'list.csv']"),
    ];
    for (name, line) in jobs {
        bench
            .write(&format!("shop/inbox/{name}/job.toml"), line)
            .write(&format!("shop/inbox/{name}/a.svg"), plate(50, 50));
    }
    bench.write(
        "shop/inbox/failing/list.csv",
        "length,width,qty,material\n9,9,60000,tiles",
    );
    bench.run("batch shop --jobs 1").ends(1);
    assert_eq!(bench.names("shop/done"), ["barred", "own", "roll"]);
    mentions(&bench.read("shop/failed/named/error.txt"), &["used twice"]);
    assert_eq!(bench.names("shop/failed/failing"), ["error.txt", "input"]);
    assert_eq!(bench.names("shop/offcuts/no material"), ["spare.svg"]);

    bench.write("shop/workshop.toml", QUICK);
    assert_eq!(nest(&bench, "off", "50,50,1"), "300x200");
    assert_eq!(bench.names("shop/offcuts/no material"), ["spare.svg"]);
}

#[test]
fn a_job_that_is_never_cut_gives_its_offcuts_back() {
    let bench = workshop();
    let stock = || bench.names("shop/offcuts/no material");
    bench.write("shop/offcuts/no material/spare.svg", plate(400, 200));
    assert_eq!(nest(&bench, "first", "80,190,1"), "spare");
    assert_eq!(nest(&bench, "second", "80,190,1"), "1-first");

    // The second job is planned on a piece of the spare, so that cannot go back alone.
    mentions(
        &bench.run("batch shop --give-back first").ends(1).errors,
        &["1-first.dxf", "later job"],
    );
    assert!(bench.has("shop/not-cut/first/WAITING.txt"));
    assert_eq!(stock(), ["2-second.dxf"]);

    std::fs::rename(bench.path("shop/done/second"), bench.path("shop/not-cut/second")).unwrap();
    mentions(
        &bench.run("batch shop").ends(0).output,
        &["not cut second", "not cut first"],
    );
    assert_eq!(stock(), ["spare.svg"]);
    assert!(bench.has("shop/not-cut/first/GIVEN-BACK.txt") && !bench.has("shop/not-cut/first/WAITING.txt"));

    assert_eq!(nest(&bench, "third", "80,190,1"), "spare");
    assert_eq!(stock(), ["3-third.dxf"]);
    bench.run("batch shop --give-back done/third").ends(0);
    assert_eq!(
        (stock(), bench.read("shop/offcuts/no material/spare.svg")),
        (vec!["spare.svg".into()], plate(400, 200))
    );
    bench
        .run("batch shop --give-back third")
        .refuses(1, &["no job 'third'"]);
}
