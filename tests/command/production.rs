//! Fillers, sheet patterns and what is left of the last sheet.

use crate::support::{Bench, plate};

fn with_plates() -> Bench {
    let bench = Bench::new();
    bench.write("lid.svg", plate(200, 100)).write("tag.svg", plate(50, 50));
    bench
}

#[test]
fn a_filler_takes_the_room_left_and_opens_no_sheet() {
    let bench = with_plates();
    bench
        .run("nest lid.svg:3 tag.svg:fill --sheet 250x200 --iterations 2000 -o nest.json")
        .ends(0);
    assert_eq!(bench.stock_used("nest.json").len(), 2);
    assert_eq!(bench.placed("nest.json"), "lid 3, tag 16");
    bench
        .run("nest lid.svg tag.svg:fill --roll 150 --rotations none --iterations 2000 -o roll.json")
        .ends(0);
    assert_eq!(bench.placed("roll.json"), "lid 1, tag 4");
    assert_eq!(bench.json("roll.json")["sheets"][0]["used_length"], 200.0);
}

#[test]
fn fillers_alone_fill_one_sheet_or_the_supply() {
    let bench = with_plates();
    for (stock, placed) in [("250x200", "tag 20"), ("250x200:3", "tag 60")] {
        bench
            .run(&format!(
                "nest tag.svg:fill --sheet {stock} --iterations 500 -o nest.json"
            ))
            .ends(0);
        assert_eq!(bench.placed("nest.json"), placed);
    }
    let run = bench.run("nest tag.svg:fill --roll 100 -o roll.json").ends(2);
    assert!(run.errors.contains("a roll has no end"), "{}", run.errors);
    bench
        .run("nest tag.svg:fill --sheet 40x40 --iterations 0 -o small.json")
        .ends(3);
}

#[test]
fn a_filler_with_no_room_is_only_a_warning() {
    let bench = with_plates();
    let run = bench
        .run("nest lid.svg tag.svg:fill --sheet 210x110 --iterations 200 -o nest.json")
        .ends(0);
    assert!(run.errors.contains("no room is left for tag"), "{}", run.errors);
}

#[test]
fn job_files_and_cut_lists_take_fill() {
    let bench = with_plates();
    bench.write("list.csv", "file,quantity\nlid.svg,1\ntag.svg,Fill\n");
    bench.write("inputs.toml", "input = ['lid.svg', 'tag.svg:fill']");
    bench.write(
        "parts.toml",
        "input = ['lid.svg']\n[[part]]\nfile = 'tag.svg'\nquantity = 'fill'",
    );
    for input in ["list.csv", "inputs.toml", "parts.toml"] {
        bench
            .run(&format!("nest {input} --sheet 250x100 --iterations 200 -o nest.json"))
            .ends(0);
        assert_eq!(bench.placed("nest.json"), "lid 1, tag 2", "{input}");
    }
}

#[test]
fn a_filled_nest_goes_on_with_no_fewer() {
    let bench = with_plates();
    let job = "nest lid.svg tag.svg:fill --sheet 260x210";
    bench.run(&format!("{job} --iterations 500 -o first.json")).ends(0);
    for budget in ["--time 0", "--iterations 100"] {
        bench
            .run(&format!("{job} --start first.json {budget} -o second.json"))
            .ends(0);
        assert_eq!(bench.placements("second.json"), bench.placements("first.json"));
    }
}

#[test]
fn sheets_that_are_alike_can_share_a_file() {
    let bench = with_plates();
    let job = "nest lid.svg:11 --sheet 250x200 --iterations 500";
    let run = bench
        .run(&format!("{job} --per-pattern -o nest.dxf -o nest.html"))
        .ends(0);
    assert!(run.output.contains("sheets 1 to 5, alike"), "{}", run.output);
    let report = bench.read("nest.html");
    assert_eq!(report.matches("<section class=\"sheet\">").count(), 2);
    assert!(report.contains("Sheets 1 to 5 <small>cut 5 times"));
    let mut names = bench.names(".");
    names.retain(|name| name.ends_with(".dxf"));
    assert_eq!(names, ["nest-pattern1x5.dxf", "nest-pattern2x1.dxf"]);

    let run = bench.run(&format!("{job} -o nest.dxf")).ends(0);
    assert!(bench.has("nest-6.dxf"));
    assert!(run.errors.contains("nest-pattern2x1.dxf: left over"), "{}", run.errors);
}

#[test]
fn the_last_sheet_is_packed_across_and_its_offcut_told() {
    let bench = with_plates();
    bench.write("rail.svg", plate(400, 20));
    let run = bench
        .run("nest rail.svg tag.svg:6 --sheet 410x300 --iterations 20000 -o nest.json")
        .ends(0);
    let clear = &bench.json("nest.json")["sheets"][0]["clear"];
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| clear[key].as_f64().unwrap().round());
    assert_eq!([x, y, width, height], [0.0, 70.0, 410.0, 230.0]);
    assert!(run.output.contains("the last sheet leaves 410 x 2"), "{}", run.output);
}
