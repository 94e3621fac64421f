//! Runs of one part, orders of many sheets, panels and fillers.

use snugnest::{Control, Nest, Part, Stock};

use crate::dice::{Dice, random_job};
use crate::support::*;

fn polygon(corners: &[(f64, f64)], quantity: u32) -> Part {
    let outline: Vec<[f64; 3]> = corners.iter().map(|&(x, y)| [x, y, 0.0]).collect();
    shaped(&outline, quantity)
}

fn placed(nest: &Nest) -> usize {
    (0..nest.sheets().len()).map(|sheet| nest.placements(sheet).len()).sum()
}

#[test]
fn discs_lie_as_in_a_honeycomb() {
    // Eleven rows of 20 and 19 by turns, where a square grid holds 200.
    let nest = nest(
        vec![shaped(&circle_at(0.0, 0.0, 5.0), 300)],
        vec![sheets(201.0, 100.0, Some(1))],
        &[("iterations", "8000")],
    );
    assert!(placed(&nest) >= 215, "{}", placed(&nest));
    assert_eq!(nest.warnings(), []);
}

#[test]
fn any_quadrilateral_tiles_with_its_half_turn() {
    for seed in 0..3 {
        let dice = &mut Dice::new(seed);
        let corners = [(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (0.0, 20.0)]
            .map(|(x, y)| (x + dice.between(-5.0, 5.0), y + dice.between(-5.0, 5.0)));
        let nest = nest(
            vec![polygon(&corners, 900)],
            vec![sheets(500.0, 400.0, Some(1))],
            &[("iterations", "8000")],
        );
        let utilisation = nest.sheets().next().unwrap().utilisation;
        assert!(utilisation > 0.92, "seed {seed}: {utilisation}");
        assert_eq!(nest.warnings(), []);
    }
}

#[test]
fn a_large_order_repeats_a_few_patterns() {
    let parts = vec![
        polygon(
            &[
                (0.0, 0.0),
                (60.0, 0.0),
                (60.0, 15.0),
                (20.0, 20.0),
                (15.0, 45.0),
                (0.0, 45.0),
            ],
            150,
        ),
        polygon(&[(0.0, 0.0), (50.0, 0.0), (10.0, 35.0)], 150),
        plate(30.0, 12.0, 150),
    ];
    let run = || {
        nest(
            parts.clone(),
            vec![sheets(200.0, 120.0, None)],
            &[("iterations", "6000"), ("threads", "2")],
        )
    };
    let nest = run();
    let patterns = nest.sheets().map(|sheet| sheet.pattern).max().unwrap();
    assert_eq!(placed(&nest), 450);
    assert!(2 * patterns <= nest.sheets().len(), "{patterns} patterns");
    assert_eq!(nest.layout(), run().layout());
}

#[test]
fn panels_cut_from_whole_sheets_go_back_on_as_many() {
    let sizes = [
        (60.0, 40.0),
        (40.0, 70.0),
        (60.0, 30.0),
        (100.0, 30.0),
        (50.0, 55.0),
        (50.0, 45.0),
        (50.0, 80.0),
        (50.0, 20.0),
    ];
    let parts = sizes.iter().map(|&(width, height)| plate(width, height, 2)).collect();
    let nest = nest(
        parts,
        vec![sheets(100.0, 100.0, None)],
        &[("iterations", "20000"), ("rotations", "90")],
    );
    assert_eq!((nest.sheets().len(), placed(&nest)), (4, 16));
}

#[test]
fn a_part_that_gains_nothing_by_a_tilt_ends_straight() {
    let wedge = polygon(&[(0.0, 0.0), (40.0, 0.0), (40.0, 20.0), (10.0, 20.0)], 3);
    let nest = nest(
        vec![with(plate(300.0, 20.0, 1), &[("rotations", "none")]), wedge],
        vec![sheets(305.0, 200.0, None)],
        &[("iterations", "20000")],
    );
    assert!(
        nest.placements(0).all(|placement| placement.rotation % 90.0 == 0.0),
        "{:?}",
        nest.layout()
    );
}

/// Lattices and patterns meet rolls, hides, spacing, grain and short stock. A layout that failed its check would warn.
#[test]
fn random_jobs_in_many_copies_pass_their_check() {
    for seed in 0..12 {
        let dice = &mut Dice::new(seed);
        let mut job = random_job(dice);
        job.parts_mut()[0].set_quantity(dice.pick(&[40, 250]));
        job.settings_mut().set_iterations(600).unwrap();
        let nest = job.nest(Control::default()).unwrap();
        assert_eq!(nest.warnings(), [], "seed {seed}");
    }
}

#[test]
fn a_filler_costs_the_other_parts_nothing() {
    let mut added = 0;
    for seed in 0..12 {
        let dice = &mut Dice::new(seed);
        let mut job = random_job(dice);
        job.settings_mut().set_iterations(0).unwrap();
        let plain = job.nest(Control::default()).unwrap();
        job.add_part(with(shaped(&dice.star(5, 8.0, 14.0), 1), &[("quantity", "fill")]));
        job.settings_mut().set_iterations(200).unwrap();
        job.set_start(plain.layout());
        let filled = job.nest(Control::default()).unwrap();
        let missing = |nest: &Nest| -> f64 {
            nest.unplaced()
                .map(|copies| f64::from(copies.count) * nest.parts()[copies.part].area())
                .sum()
        };
        if plain.unplaced().len() == 0 {
            assert_eq!(missing(&filled), 0.0, "seed {seed}");
            assert!(filled.sheets().len() <= plain.sheets().len(), "seed {seed}");
        }
        assert!(
            filled
                .warnings()
                .iter()
                .all(|warning| warning.message().contains("no room")),
            "seed {seed}: {:?}",
            filled.warnings()
        );
        added += filled.parts().last().unwrap().quantity();
    }
    assert!(added > 50, "{added}");
}

#[test]
fn a_roll_is_filled_no_further_than_it_is_used() {
    let filler = with(shaped(&circle_at(0.0, 0.0, 6.0), 1), &[("quantity", "fill")]);
    let nest = nest(
        vec![polygon(&[(0.0, 0.0), (100.0, 0.0), (0.0, 80.0)], 1), filler],
        vec![Stock::roll(90.0).unwrap()],
        &[("rotations", "none"), ("margin", "2")],
    );
    assert!((used_length(&nest) - 104.0).abs() < 0.01, "{}", used_length(&nest));
    assert!(placed(&nest) > 15, "{}", placed(&nest));
}
