//! Grain and nap: which way a part with a grain may lie, mirrored or not.

use snugnest::{Nest, Part, Stock};

use crate::support::*;

/// The direction on the sheet of each copy's grain, in whole degrees.
fn grain_directions(nest: &Nest, drawn: f64) -> Vec<i64> {
    let (y, x) = drawn.to_radians().sin_cos();
    let direction = |placement: snugnest::Placement| {
        let x = if placement.mirrored { -x } else { x };
        ((y.atan2(x).to_degrees() + placement.rotation).round() as i64).rem_euclid(360)
    };
    nest.placements(0).map(direction).collect()
}

fn wedge(quantity: u32, options: &[(&str, &str)]) -> Part {
    with(
        shaped(&[[0.0, 0.0, 0.0], [100.0, 0.0, 0.0], [0.0, 100.0, 0.0]], quantity),
        options,
    )
}

#[test]
fn a_mirrored_piece_keeps_its_nap() {
    // Only a wedge and its mirror image fill the peak, and both must point right.
    let peak = Stock::from_vertices("peak", &[[0.0, 0.0, 0.0], [210.0, 0.0, 0.0], [105.0, 105.0, 0.0]]).unwrap();
    let across = nest(
        vec![wedge(2, &[("grain", "0"), ("rotations", "0")])],
        vec![peak],
        &[("mirror", "true")],
    );
    assert_eq!(grain_directions(&across, 0.0), [0]);

    for drawn in [0.0, 30.0, 90.0, -135.0] {
        let part = wedge(12, &[("grain", &drawn.to_string()), ("rotations", "0")]);
        let nest = nest(vec![part], vec![Stock::roll(330.0).unwrap()], &[("mirror", "true")]);
        assert_eq!(grain_directions(&nest, drawn), [0; 12], "{drawn}");
    }
}

#[test]
fn a_part_with_no_grain_is_mirrored_without_turning() {
    let peak = Stock::from_vertices("peak", &[[0.0, 0.0, 0.0], [210.0, 0.0, 0.0], [105.0, 105.0, 0.0]]).unwrap();
    let nest = nest(
        vec![wedge(2, &[])],
        vec![peak],
        &[("mirror", "true"), ("rotations", "none")],
    );
    assert_eq!(
        nest.placements(0)
            .map(|placement| placement.rotation)
            .collect::<Vec<_>>(),
        [0.0, 0.0]
    );
}

#[test]
fn the_jobs_rotations_narrow_a_grain_and_never_free_it() {
    for (rotations, expected) in [
        ("free", &[0, 180][..]),
        ("90", &[0, 180]),
        ("none", &[0]),
        ("90,", &[90]),
    ] {
        let stock = vec![Stock::roll(150.0).unwrap()];
        let nest = nest(vec![wedge(6, &[("grain", "90")])], stock, &[("rotations", rotations)]);
        let mut directions = grain_directions(&nest, 90.0);
        directions.sort_unstable();
        directions.dedup();
        assert_eq!(directions, expected, "{rotations}");
    }
}
