//! `--start`.

use serde_json::json;

use crate::support::{Bench, plate};

const JOB: &str = "nest lid.svg:3 --sheet 300x200 --spacing 2";

fn nested() -> Bench {
    let bench = Bench::new();
    bench.write("lid.svg", plate(80, 60));
    bench.run(&format!("{JOB} --iterations 0 -o first.json")).ends(0);
    bench
}

#[test]
fn a_start_is_written_for_another_machine_with_no_search() {
    let bench = nested();
    bench
        .run(&format!(
            "{JOB} --start first.json --time 0 --kerf 0.2 -o again.json -o again.nc"
        ))
        .ends(0);
    assert_eq!(bench.placements("again.json"), bench.placements("first.json"));
    assert!(bench.read("again.nc").contains("G1"));
}

#[test]
fn copies_are_added_round_a_pin_and_the_start_may_be_replaced() {
    let bench = nested();
    let pin = json!({"part": "lid", "mirrored": false, "rotation": 0.0, "x": 100.25, "y": -800.5, "pinned": true});
    let mut start = bench.json("first.json");
    start["sheets"][0]["placements"] = json!([pin]);
    bench.write("first.json", start.to_string());
    bench
        .run(&format!("{JOB} --start first.json --iterations 200 -o first.json"))
        .ends(0);
    assert_eq!(bench.placed("first.json"), "lid 3");
    assert!(bench.placements("first.json").contains(&pin));
}

#[test]
fn a_faulty_start_is_refused_with_its_cause() {
    let bench = nested();
    let (text, result) = (bench.read("first.json"), bench.json("first.json"));
    let mut stacked = result.clone();
    stacked["sheets"][0]["placements"][1] = result["sheets"][0]["placements"][0].clone();
    let mut doubled = result.clone();
    doubled["sheets"] = json!([result["sheets"][0], result["sheets"][0]]);
    for (start, cause) in [
        (text[..text.len() / 2].to_owned(), "start.json"),
        (text.replace("\"lid\"", "\"door\""), "door"),
        (
            doubled.to_string(),
            "too many copies of lid: 6 are placed, and the job has 3",
        ),
        (stacked.to_string(), "overlap by 4800"),
    ] {
        bench.write("start.json", start);
        let run = bench
            .run(&format!("{JOB} --start start.json --time 0 -o out.dxf"))
            .ends(1);
        assert!(run.errors.contains(cause), "{}", run.errors);
        assert!(!bench.has("out.dxf"));
    }
}
