//! Small jobs whose best layout is known.

use snugnest::{Part, Stock};

use crate::support::*;

#[test]
fn plates_fill_a_sheet_exactly() {
    for (width, height, quantity) in [(500.0, 250.0, 4), (1000.0 / 3.0, 500.0, 3), (100.0, 62.5, 80)] {
        let nest = nest(
            vec![plate(width, height, quantity)],
            vec![sheets(1000.0, 500.0, None)],
            &[],
        );
        assert_eq!(counts(&nest), [quantity as usize], "{width} x {height}");
    }
}

#[test]
fn plates_fill_a_sheet_exactly_with_spacing_and_margin() {
    let nest = nest(
        vec![plate(494.0, 244.0, 4)],
        vec![sheets(1000.0, 500.0, None)],
        &[("spacing", "2"), ("margin", "5")],
    );
    assert_eq!(counts(&nest), [4]);
}

#[test]
fn two_triangles_fill_their_rectangle() {
    let triangle = [[0.0, 0.0, 0.0], [300.0, 0.0, 0.0], [0.0, 200.0, 0.0]];
    assert_eq!(
        counts(&nest(vec![shaped(&triangle, 2)], vec![sheets(300.0, 200.0, None)], &[])),
        [2]
    );
}

#[test]
fn a_pinwheel_of_unequal_plates_fills_a_square() {
    let parts = vec![plate(70.0, 30.0, 4), plate(40.0, 40.0, 1)];
    assert_eq!(
        counts(&nest(parts, vec![sheets(100.0, 100.0, None)], &[("rotations", "90")])),
        [5]
    );
}

#[test]
fn a_plate_drawn_askew_fits_as_one_drawn_straight() {
    let askew = turned(&rectangle_at(700.0, 300.0, 500.0, 250.0), 17.3);
    assert_eq!(
        counts(&nest(vec![shaped(&askew, 4)], vec![sheets(1000.0, 500.0, None)], &[])),
        [4]
    );
}

#[test]
fn a_long_bar_lies_along_the_diagonal() {
    assert_eq!(
        counts(&nest(
            vec![plate(125.0, 10.0, 1)],
            vec![sheets(100.0, 100.0, None)],
            &[]
        )),
        [1]
    );
    let upright = nest(
        vec![plate(125.0, 10.0, 1)],
        vec![sheets(100.0, 100.0, None)],
        &[("rotations", "90")],
    );
    assert!(upright.unplaced().next().unwrap().reason.contains("125.0 x 10.0 mm"));
}

#[test]
fn rings_nest_in_rings() {
    let ring = |radius: f64| {
        Part::from_vertices(
            "ring",
            &circle_at(0.0, 0.0, radius),
            &[&circle_at(0.0, 0.0, radius - 7.5)],
        )
        .unwrap()
    };
    let rings = [50.0, 40.0, 30.0, 20.0, 10.0].map(ring).to_vec();
    assert_eq!(
        counts(&nest(
            rings.clone(),
            vec![sheets(100.0, 100.0, None)],
            &[("spacing", "2")]
        )),
        [5]
    );
    // Neighbouring sizes are 2.5 mm apart, so at a wider spacing only every other ring fits in one.
    assert_eq!(
        counts(&nest(rings, vec![sheets(100.0, 100.0, None)], &[("spacing", "3")])).len(),
        2
    );
}

#[test]
fn short_stock_goes_to_priority_and_then_to_area() {
    let placed = |priority: &str| {
        let parts = vec![
            plate(70.0, 100.0, 1),
            plate(45.0, 100.0, 2),
            with(plate(60.0, 100.0, 1), &[("priority", priority)]),
        ];
        let nest = nest(parts, vec![sheets(100.0, 100.0, Some(1))], &[]);
        nest.placements(0).map(|placement| placement.part).collect::<Vec<_>>()
    };
    assert_eq!(placed("0"), [1, 1]);
    assert_eq!(placed("1"), [2]);
}

#[test]
fn the_cheapest_sheets_in_supply_are_used() {
    let used = |small_supply: u32| {
        let stock = vec![
            sheets(200.0, 100.0, None).with_cost(10.0).unwrap(),
            sheets(100.0, 100.0, Some(small_supply)).with_cost(4.0).unwrap(),
        ];
        let mut used: Vec<usize> = nest(vec![plate(95.0, 95.0, 3)], stock, &[])
            .sheets()
            .map(|sheet| sheet.stock)
            .collect();
        used.sort_unstable();
        used
    };
    assert_eq!(used(3), [1, 1, 1]);
    assert_eq!(used(2), [0, 1]);
}

#[test]
fn a_small_sheet_takes_what_is_left() {
    let nest = nest(
        vec![plate(95.0, 95.0, 5)],
        vec![sheets(200.0, 200.0, None), sheets(110.0, 100.0, None)],
        &[],
    );
    assert_eq!(nest.sheets().map(|sheet| sheet.stock).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn only_parts_that_accept_a_zone_lie_on_it() {
    let placed = |quality: &str| {
        let mut hide = Stock::from_vertices("hide", &rectangle_at(0.0, 0.0, 200.0, 100.0)).unwrap();
        hide.add_zone(2, &circle_at(50.0, 50.0, 20.0)).unwrap();
        counts(&nest(
            vec![with(plate(90.0, 90.0, 2), &[("quality", quality)])],
            vec![hide],
            &[],
        ))
    };
    assert_eq!(placed("2"), [2]);
    assert_eq!(placed("3"), [1]);
}

#[test]
fn a_hole_may_lie_over_a_defect() {
    let mut hide = Stock::from_vertices("hide", &circle_at(500.0, 500.0, 55.0)).unwrap();
    hide.add_defect(&circle_at(500.0, 500.0, 10.0)).unwrap();
    let washer = Part::from_vertices("washer", &circle_at(0.0, 0.0, 50.0), &[&circle_at(0.0, 0.0, 15.0)]).unwrap();
    assert_eq!(counts(&nest(vec![washer], vec![hide], &[("margin", "3")])), [1]);
}

#[test]
fn play_about_the_grain_is_used_and_kept() {
    let askew = turned(&rectangle_at(0.0, 0.0, 200.0, 20.0), 2.0);
    let on_sheet = |rotations: &str| {
        nest(
            vec![shaped(&askew, 4)],
            vec![sheets(203.0, 82.0, None)],
            &[("rotations", rotations)],
        )
    };
    assert!(counts(&on_sheet("0,180")).len() > 1);
    let loose = on_sheet("0,180~3");
    assert_eq!(counts(&loose), [4]);
    assert!(
        loose
            .placements(0)
            .all(|placement| (placement.rotation + 3.0).rem_euclid(180.0) <= 6.0)
    );
}

#[test]
fn mirroring_is_used_only_when_allowed() {
    let wedge = [[0.0, 0.0, 0.0], [100.0, 0.0, 0.0], [0.0, 100.0, 0.0]];
    let peak = Stock::from_vertices("peak", &[[0.0, 0.0, 0.0], [210.0, 0.0, 0.0], [105.0, 105.0, 0.0]]).unwrap();
    let placed = |mirror: &str| {
        counts(&nest(
            vec![shaped(&wedge, 2)],
            vec![peak.clone()],
            &[("rotations", "none"), ("mirror", mirror)],
        ))
    };
    assert_eq!(placed("false"), [1]);
    assert_eq!(placed("true"), [2]);
}

#[test]
fn discs_on_a_roll_settle_into_a_zigzag() {
    let nest = nest(
        vec![shaped(&circle_at(0.0, 0.0, 50.0), 6)],
        vec![Stock::roll(160.0).unwrap()],
        &[],
    );
    // Neighbours are 60 apart across the roll, and so 80 along it.
    assert!((499.9..501.0).contains(&used_length(&nest)), "{}", used_length(&nest));
}

#[test]
fn a_zone_far_larger_than_its_hide_still_bars_its_share() {
    let mut hide = Stock::from_vertices("hide", &rectangle_at(0.0, 0.0, 100.0, 50.0)).unwrap();
    hide.add_zone(1, &rectangle_at(50.0, -10.0, 400_000.0, 70.0)).unwrap();
    assert_eq!(counts(&nest(vec![plate(40.0, 40.0, 2)], vec![hide], &[])), [1]);
}
