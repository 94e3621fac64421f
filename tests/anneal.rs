//! `--engine anneal` through the public API. A nest without warnings is one whose best layout passed the check.

use serde_json::{Value, json};
use snugnest::{Canceller, Control, Format, Job, Nest, Settings, Stock};

fn polygon(points: &[[f64; 2]]) -> Value {
    json!({"type": "simple_polygon", "data": points})
}

fn plate(width: f64, height: f64) -> Value {
    polygon(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]])
}

fn wedge() -> Value {
    polygon(&[[0.0, 0.0], [83.3, 21.7], [12.1, 58.9]])
}

fn hook() -> Value {
    polygon(&[
        [0.0, 0.0],
        [70.2, 3.0],
        [68.0, 22.0],
        [24.5, 20.0],
        [21.0, 66.0],
        [2.0, 61.0],
    ])
}

/// `settings` is a list of `name=value`, and `bin` the instance's one sheet, if it is not null.
fn job(items: &[(Value, u32)], bin: Value, settings: &str) -> Job {
    let mut job = Job::default();
    for setting in ["engine=anneal", "threads=1"]
        .into_iter()
        .chain(settings.split_whitespace())
    {
        let (name, value) = setting.split_once('=').unwrap();
        job.settings_mut().set(name, value).unwrap();
    }
    let item = |(id, (shape, demand)): (usize, &(Value, u32))| json!({"id": id, "demand": demand, "shape": shape});
    let bins: Vec<Value> = Some(bin).filter(|bin| !bin.is_null()).into_iter().collect();
    let instance = json!({"items": items.iter().enumerate().map(item).collect::<Vec<_>>(), "bins": bins});
    job.add_instance(instance.to_string().as_bytes(), 1).unwrap();
    job
}

fn bin(shape: Value) -> Value {
    json!({"id": 0, "stock": 1, "shape": shape})
}

fn on_stock(stock: snugnest::Result<Stock>, copies: u32, settings: &str) -> Nest {
    let mut job = job(&[(wedge(), copies), (hook(), copies)], Value::Null, settings);
    job.add_stock(stock.unwrap());
    nest(&job)
}

fn nest(job: &Job) -> Nest {
    let nest = job.nest(Control::default()).unwrap();
    assert!(nest.warnings().is_empty(), "{:?}", nest.warnings());
    nest
}

fn placed(nest: &Nest, part: usize) -> usize {
    (0..nest.sheets().len())
        .flat_map(|sheet| nest.placements(sheet))
        .filter(|copy| copy.part == part)
        .count()
}

#[test]
fn iterations_repeat_byte_for_byte() {
    for threads in [1, 3] {
        let bytes = |seed: u32| {
            let settings = format!("iterations=2500 threads={threads} seed={seed} rotations=0,180~4");
            let nest = on_stock(Stock::roll(130.0), 2, &settings);
            [Format::Json, Format::Dxf].map(|format| nest.export(format).unwrap())
        };
        let first = bytes(1);
        assert!(first == bytes(1) && first != bytes(2), "{threads} threads");
    }
}

#[test]
fn every_schedule_solves_a_puzzle_and_then_stops() {
    let halves = polygon(&[[0.0, 0.0], [76.0, 57.0], [19.0, 133.0]]);
    for cooling in ["geometric", "adaptive", "linear", "logarithmic"] {
        let settings = format!("iterations=100000 anneal-only=on cooling={cooling}");
        let nest = nest(&job(&[(halves.clone(), 2)], bin(plate(103.0, 103.0)), &settings));
        assert_eq!(placed(&nest, 0), 2, "{cooling}");
        assert!(nest.iterations() < 100_000, "{cooling}");
    }
}

#[test]
fn plates_fill_a_sheet_exactly() {
    let plates = [(plate(60.0, 100.0), 1), (plate(50.0, 30.0), 1), (plate(70.0, 50.0), 1)];
    let settings = "iterations=20000 anneal-only=on rotations=90 corners=on";
    // One cell to spare gives the last plate a slot to lie in, rather than a single point.
    let nest = nest(&job(&plates, bin(plate(110.001, 100.0)), settings));
    assert_eq!(nest.unplaced().len(), 0);
}

#[test]
fn a_part_goes_into_the_hole_of_another() {
    let (outer, inner) = (
        [[0, 0], [100, 0], [100, 100], [0, 100]],
        [[10, 10], [90, 10], [90, 90], [10, 90]],
    );
    let frame = json!({"type": "polygon", "data": {"outer": outer, "inner": [inner]}});
    let nest = nest(&job(
        &[(frame, 1), (hook(), 1)],
        bin(plate(104.0, 104.0)),
        "iterations=5000 anneal-only=on spacing=1",
    ));
    assert_eq!(nest.unplaced().len(), 0);
}

#[test]
fn priority_outweighs_area() {
    let mut job = job(
        &[(plate(90.0, 90.0), 1), (hook(), 1)],
        bin(plate(100.0, 100.0)),
        "iterations=500 anneal-only=on",
    );
    assert_eq!(placed(&nest(&job), 0), 1);
    job.parts_mut()[1].set("priority", "1").unwrap();
    assert_eq!([0, 1].map(|part| placed(&nest(&job), part)), [0, 1]);
}

#[test]
fn rim_defects_and_zones_are_kept_clear() {
    let (outer, flaw) = (
        [[0, 0], [300, 10], [290, 200], [150, 120], [5, 190]],
        [[60, 60], [80, 65], [70, 85]],
    );
    let mut hide = bin(json!({"type": "polygon", "data": {"outer": outer, "inner": [flaw]}}));
    hide["zones"] =
        json!([{"quality": 1, "shape": polygon(&[[90.0, -9.0], [310.0, -9.0], [310.0, 210.0], [90.0, 210.0]])}]);
    let mut job = job(
        &[(wedge(), 6)],
        hide,
        "iterations=400 anneal-only=on spacing=1 margin=2 mirror=on",
    );
    let avoiding = placed(&nest(&job), 0);
    job.parts_mut()[0].set("quality", "1").unwrap();
    assert!(avoiding > 0 && placed(&nest(&job), 0) > avoiding + 1, "{avoiding}");
}

#[test]
fn a_roll_gets_shorter_than_its_first_layout() {
    let length = |iterations: u32| {
        let nest = on_stock(
            Stock::roll(150.0),
            3,
            &format!("iterations={iterations} spacing=1 rotations=90 corners=on"),
        );
        assert_eq!(nest.unplaced().len(), 0);
        nest.sheets().next().unwrap().used_length
    };
    assert!(length(8000) < 0.97 * length(0));
}

#[test]
fn jobs_of_many_sheets_or_many_parts_stay_whole() {
    for (stock, copies) in [
        (Stock::sheet(160.0, 120.0), 12),
        (Stock::roll(400.0), 100),
        (Stock::sheet(600.0, 500.0), 100),
    ] {
        let nest = on_stock(stock, copies, "iterations=150 spacing=0.5 rotations=90");
        assert_eq!([placed(&nest, 0), placed(&nest, 1)], [copies as usize; 2]);
    }
}

#[test]
fn a_layout_that_cannot_be_beaten_ends_the_search() {
    let nest = nest(&job(
        &[(plate(50.0, 50.0), 4)],
        bin(plate(300.0, 100.0)),
        "iterations=1000000000",
    ));
    assert_eq!((placed(&nest, 0), nest.iterations()), (4, 0));
}

#[test]
fn a_cancelled_search_gives_its_best_layout() {
    let job = job(
        &[(wedge(), 5), (hook(), 5)],
        bin(plate(400.0, 200.0)),
        "iterations=1000000000000 threads=2",
    );
    let canceller = Canceller::default();
    let nest = job
        .nest(
            Control::default()
                .cancelled_by(&canceller)
                .on_progress(|_| canceller.cancel()),
        )
        .unwrap();
    assert_eq!(nest.unplaced().len(), 0);
}

#[test]
fn bad_settings_name_their_flag_and_value() {
    let wrong = [
        ("engine", "genetic"),
        ("cooling", "fast"),
        ("cooling", "geometric:1"),
        ("cooling", "adaptive:0"),
        ("cooling", "linear:2"),
        ("crystallisation", "maybe"),
        ("tie-break", "17"),
    ];
    for (name, value) in wrong {
        let message = Settings::default().set(name, value).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(value), "{message}");
    }
}
