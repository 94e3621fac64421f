//! Defects and zones: on rolls, and where they overlap.

use snugnest::Stock;

use crate::support::*;

#[test]
fn parts_keep_off_the_defects_and_zones_of_a_roll() {
    let mut roll = Stock::roll(50.0).unwrap();
    roll.add_defect(&rectangle_at(70.0, 20.0, 10.0, 10.0)).unwrap();
    roll.add_zone(1, &rectangle_at(140.0, -10.0, 10.0, 30.0)).unwrap();
    roll.add_defect(&circle_at(9e6, 25.0, 5.0)).unwrap();
    assert!(roll.add_defect(&circle_at(100.0, 80.0, 5.0)).is_err());
    assert_eq!(roll.defect_contours().count(), 2);

    let nest = nest(vec![plate(50.0, 50.0, 3)], vec![roll], &[("rotations", "none")]);
    assert_eq!(counts(&nest), [3]);
    assert_eq!(used_length(&nest), 200.0);
    let utilisation = nest.sheets().next().unwrap().utilisation;
    assert!((utilisation - 7500.0 / 9900.0).abs() < 1e-9, "{utilisation}");
}

#[test]
fn only_the_stock_that_a_defect_covers_is_taken_off_its_area() {
    let mut hide = Stock::sheet(100.0, 100.0).unwrap();
    hide.add_defect(&rectangle_at(90.0, 90.0, 90.0, 90.0)).unwrap();
    hide.add_defect(&rectangle_at(85.0, 85.0, 10.0, 10.0)).unwrap();
    let nest = nest(vec![plate(80.0, 80.0, 1)], vec![hide], &[]);
    let utilisation = nest.sheets().next().unwrap().utilisation;
    assert!(
        (utilisation - 6400.0 / (10_000.0 - 175.0)).abs() < 1e-6,
        "{utilisation}"
    );
}
