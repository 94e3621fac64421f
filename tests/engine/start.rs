//! Nests that begin from a layout: pins, added copies, and never ending worse.

use snugnest::{Control, Format, Job, Layout, LayoutSheet, Nest, Placement, Stock};

use crate::dice::{Dice, random_job};
use crate::support::*;

/// The aims in their order, for jobs with one priority and one kind of stock.
fn rank(nest: &Nest) -> (f64, usize, f64) {
    let missing: f64 = nest
        .unplaced()
        .map(|copies| f64::from(copies.count) * nest.parts()[copies.part].area())
        .sum();
    (
        (missing * 1e3).round(),
        nest.sheets().len(),
        nest.sheets().last().map_or(0.0, |sheet| sheet.used_length),
    )
}

fn go_on(job: &Job, start: Layout) -> Nest {
    let mut job = job.clone();
    job.set_start(start);
    let nest = job.nest(Control::default()).unwrap();
    assert_eq!(nest.warnings(), []);
    nest
}

fn pins(layout: &Layout) -> Vec<Vec<Placement>> {
    let of_sheet = |sheet: &LayoutSheet| {
        sheet
            .placements
            .iter()
            .copied()
            .filter(|placement| placement.pinned)
            .collect()
    };
    layout
        .sheets
        .iter()
        .map(of_sheet)
        .filter(|pins: &Vec<_>| !pins.is_empty())
        .collect()
}

/// Moves copies off the grid, as a hand would, as far as that stays legal.
fn nudge(job: &Job, layout: &mut Layout, dice: &mut Dice) {
    let mut checker = job.checker(layout).unwrap();
    for sheet in 0..layout.sheets.len() {
        for index in 0..layout.sheets[sheet].placements.len() {
            let mut moved = layout.sheets[sheet].placements[index];
            moved.x += dice.between(-3.0, 3.0);
            moved.y += dice.between(-3.0, 3.0);
            if dice.chance(0.3)
                && let Some(legal) = checker.nearest_legal(sheet, Some(index), moved).unwrap()
            {
                layout.sheets[sheet].placements[index] = legal;
                checker.set_layout(layout).unwrap();
            }
        }
    }
}

#[test]
fn pins_never_move_and_a_continued_nest_is_never_worse() {
    let (mut pinned, mut improved) = (0, 0);
    for seed in 0..36 {
        let dice = &mut Dice::new(seed);
        let mut job = random_job(dice);
        job.settings_mut().set_iterations(0).unwrap();
        let mut start = job.nest(Control::default()).unwrap().layout();
        nudge(&job, &mut start, dice);
        let (pinning, dropping) = (dice.pick(&[0.0, 0.15, 0.5]), dice.pick(&[0.0, 0.0, 0.3]));
        for sheet in &mut start.sheets {
            sheet.placements.retain(|_| !dice.chance(dropping));
            for placement in &mut sheet.placements {
                placement.pinned = dice.chance(pinning);
            }
        }
        let before = job.accept(&start).unwrap();

        let is_annealed = seed % 6 == 5;
        job.settings_mut()
            .set("engine", if is_annealed { "anneal" } else { "auto" })
            .unwrap();
        job.settings_mut()
            .set_iterations(if is_annealed { 60 } else { 1500 })
            .unwrap();
        let after = go_on(&job, start.clone());
        assert_eq!(pins(&after.layout()), pins(&start), "seed {seed}");
        assert!(
            rank(&after) <= rank(&before),
            "seed {seed}: {:?} after {:?}",
            rank(&after),
            rank(&before)
        );
        pinned += pins(&start).concat().len();
        improved += usize::from(rank(&after) < rank(&before));
    }
    assert!(pinned > 50 && improved > 20, "{pinned} pins, {improved} improved");
}

#[test]
fn parts_lie_just_the_spacing_from_a_pin_on_sheets_rolls_and_hides() {
    let hide = Stock::from_vertices("hide", &rectangle_at(0.0, 0.0, 154.0, 50.0)).unwrap();
    for stock in [sheets(154.0, 50.0, Some(1)), Stock::roll(50.0).unwrap(), hide] {
        let job = job(
            vec![plate(50.0, 50.0, 3)],
            vec![stock],
            &[("spacing", "2"), ("rotations", "none")],
        );
        let mut pin = Placement::new(0, 52.0, 0.0);
        pin.pinned = true;
        let mut start = Layout::default();
        start.sheets.push(LayoutSheet::new(0, vec![pin]));
        let mut places: Vec<f64> = go_on(&job, start).placements(0).map(|placement| placement.x).collect();
        places.sort_by(f64::total_cmp);
        assert_eq!(places, [0.0, 52.0, 104.0]);
    }
}

#[test]
fn a_pinned_sheet_keeps_its_number_and_a_pinned_hole_is_used() {
    let ring =
        snugnest::Part::from_vertices("ring", &circle_at(0.0, 0.0, 50.0), &[&circle_at(0.0, 0.0, 40.0)]).unwrap();
    let parts = vec![ring, plate(100.0, 100.0, 2), plate(50.0, 50.0, 1)];
    let job = job(parts, vec![sheets(100.0, 100.0, None)], &[]);
    let mut pin = Placement::new(0, 50.0, 50.0);
    pin.pinned = true;
    let mut start = Layout::default();
    start.sheets = vec![
        LayoutSheet::new(0, vec![Placement::new(1, 0.0, 0.0)]),
        LayoutSheet::new(0, vec![pin]),
    ];
    let nest = go_on(&job, start);
    assert_eq!(counts(&nest), [1, 2, 1]);
    assert_eq!(nest.placements(1).next(), Some(pin));
}

#[test]
fn a_saved_result_is_written_again_unchanged() {
    for seed in 0..12 {
        let mut job = random_job(&mut Dice::new(seed));
        let saved = job.nest(Control::default()).unwrap().export(Format::Json).unwrap();
        job.set_start(job.read_layout(&saved[0]).unwrap());
        job.settings_mut().set_time(0.0).unwrap();
        assert_eq!(
            job.nest(Control::default()).unwrap().export(Format::Json).unwrap(),
            saved,
            "seed {seed}"
        );
    }
}

#[test]
fn a_layout_is_written_for_a_machine_whose_kerf_it_allows() {
    let mut job = job(
        vec![plate(50.0, 50.0, 2)],
        vec![sheets(200.0, 56.0, None)],
        &[("spacing", "2"), ("margin", "3")],
    );
    let layout = job.nest(Control::default()).unwrap().layout();
    job.settings_mut().clear("spacing").unwrap();
    job.settings_mut().clear("margin").unwrap();
    job.settings_mut().set_machine("plasma").unwrap();
    job.settings_mut().set_kerf(1.5).unwrap();
    let nest = job.accept(&layout).unwrap();
    assert_eq!(nest.layout(), layout);
    assert!(
        nest.warnings()[0].message().contains("keeps a spacing of 2 mm"),
        "{:?}",
        nest.warnings()
    );
    assert!(
        nest.warnings()[1].message().contains("keeps a margin of 3 mm"),
        "{:?}",
        nest.warnings()
    );

    job.settings_mut().set_kerf(2.5).unwrap();
    let refusal = job.accept(&layout).unwrap_err().to_string();
    assert!(
        refusal.contains("are 2 mm apart, under the spacing of 2.5 mm"),
        "{refusal}"
    );
}

#[test]
fn a_bad_start_is_refused_with_its_cause() {
    let job = job(vec![plate(10.0, 10.0, 1)], vec![sheets(100.0, 100.0, Some(1))], &[]);
    let sheet = |placements: &str| format!(r#"{{"stock": "100x100", "placements": [{placements}]}}"#);
    let file = |sheets: &str| format!(r#"{{"version": 1, "sheets": [{sheets}]}}"#);
    let copy = r#"{"part": "part", "mirrored": false, "rotation": 0, "x": 0, "y": 0}"#;
    let whole = file(&sheet(copy));
    let refusal = |text: &str| {
        job.read_layout(text.as_bytes())
            .and_then(|layout| job.accept(&layout))
            .map(drop)
            .unwrap_err()
            .to_string()
    };
    assert!(job.read_layout(format!("\u{feff}{whole}").as_bytes()).is_ok());
    for length in 0..whole.len() {
        assert!(refusal(&whole[..length]).contains("cut short"), "{}", &whole[..length]);
    }
    for (text, expected) in [
        (
            whole.replace(r#": "part""#, r#": "prat""#),
            "sheet 1, placement 1: the job has no part 'prat'",
        ),
        (whole.replace("100x100", "hide"), "sheet 1: the job has no stock 'hide'"),
        (whole.replace(r#""version": 1"#, r#""version": 2"#), "of version 2"),
        (whole.replace(r#""x": 0"#, r#""x": "0""#), "not a result file"),
        (whole.replace(r#""x": 0"#, r#""x": 1e300"#), "give finite numbers"),
        (
            whole.replace(r#""x": 0"#, r#""pin": true, "x": 0"#),
            "did you mean 'pinned'",
        ),
        (
            whole.replace(r#""x": 0"#, r#""x": 95"#),
            "reaches over the stock's edge by 50 mm², at (102.5, 5)",
        ),
        (
            file(&sheet(&[copy; 2].join(","))),
            "too many copies of part: 2 are placed, and the job has 1",
        ),
        (file(&sheet(&[copy; 2].join(","))), "overlap by 100 mm², at (5, 5)"),
        (file(&vec![sheet(copy); 2].join(",")), "too many sheets of 100x100"),
        (r#"{"items": []}"#.to_owned(), "not a result file"),
    ] {
        assert!(refusal(&text).contains(expected), "{}", refusal(&text));
    }
}

#[test]
fn a_checker_and_a_running_search_give_the_figures_of_the_nest() {
    let mut job = Job::default();
    job.add_file("samples/bracket.dxf".as_ref(), 7).unwrap();
    job.add_stock(snugnest::Stock::sheet(200.0, 150.0).unwrap());
    job.settings_mut().set_iterations(0).unwrap();
    let mut last = Vec::new();
    let nest = job
        .nest(Control::default().on_progress(|progress| last = progress.sheets()))
        .unwrap();
    let sheets: Vec<_> = nest.sheets().collect();
    assert!(!sheets.is_empty());
    assert_eq!(last, sheets);
    assert_eq!(job.checker(&nest.layout()).unwrap().sheets(), sheets);
}
