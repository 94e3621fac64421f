//! Joining, mending and sorting.

use std::f64::consts::PI;

use crate::{circle, entities, lines, polyline, read, refusal, square};

const BOX: [(f64, f64); 5] = [(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0), (0.0, 0.0)];

fn with_gap(gap: f64) -> String {
    lines(&[BOX[0], BOX[1], BOX[2], BOX[3], (0.0, gap)])
}

#[test]
fn small_gaps_close_and_wide_ones_hold_back_their_holes() {
    read(entities(&[with_gap(0.08)]), &[])
        .has(1, 0, 1e4, 1e-6)
        .warns("1 gap closed");
    let open = entities(&[with_gap(0.5), circle(50.0, 50.0, 10.0), square(200.0, 0.0, 10.0)]);
    read(&open, &[])
        .has(1, 0, 100.0, 1e-6)
        .warns("(0, 0.25) with a gap of 0.5 mm")
        .warns("taken for its holes");
    read(&open, &[("join", "0.6")]).has(2, 1, 10100.0 - 100.0 * PI, 1e-3);
    let halves = [
        lines(&[(1.0, 0.0), BOX[1], BOX[2]]),
        lines(&[(99.0, 100.0), BOX[3], BOX[0]]),
    ];
    assert!(refusal(entities(&[halves.concat(), circle(50.0, 50.0, 10.0)])).contains("with a gap of 1 mm"));
}

#[test]
fn doubled_overlapping_and_empty_lines_go() {
    let extra = [
        lines(&BOX[..2]),
        lines(&[(20.0, 100.0), (60.0, 100.0)]),
        lines(&[(5.0, 5.0); 2]),
    ];
    let report = read(entities(&[lines(&BOX), extra.concat()]), &[]);
    report
        .has(1, 0, 1e4, 1e-6)
        .counts("slits", 0)
        .warns("2 doubled lines")
        .warns("1 zero-length");
    let overlap = [
        lines(&[BOX[0], (70.0, 0.0)]),
        lines(&[(30.0, 0.0), BOX[1], BOX[2], BOX[3], BOX[0]]),
    ];
    read(entities(&overlap), &[]).has(1, 0, 1e4, 1e-6).counts("slits", 0);
    read(
        entities(&[square(0.0, 0.0, 100.0), lines(&BOX), circle(50.0, 50.0, 9.0).repeat(2)]),
        &[],
    )
    .has(1, 1, 1e4 - 81.0 * PI, 1e-3);
}

#[test]
fn a_tiny_corner_loop_goes_from_any_start_and_direction() {
    let mut corners = vec![BOX[0], (100.2, 0.0), (100.0, -0.2), BOX[2], BOX[3]];
    for turn in 0..10 {
        corners.rotate_left(1);
        if turn == 5 {
            corners.reverse();
        }
        read(entities(&[polyline(&corners, true)]), &[])
            .has(1, 0, 1e4, 1e-6)
            .warns("1 tiny loop");
    }
}

#[test]
fn branching_lines_keep_the_whole_outline() {
    let diagonal = entities(&[lines(&BOX), lines(&[BOX[0], BOX[2]])]);
    read(&diagonal, &[])
        .has(1, 0, 1e4, 1e-6)
        .counts("marks", 1)
        .warns("marked as a fold");
    read(&diagonal, &[("cut", "0")])
        .has(1, 0, 1e4, 1e-6)
        .counts("slits", 1)
        .warns("branch");
    let beside = BOX.map(|(x, y)| (x + 100.0, y));
    read(entities(&[lines(&BOX), lines(&beside)]), &[]).has(2, 0, 2e4, 1e-6);
    let ear = lines(&[(100.0, 20.0), (110.0, 20.0), (110.0, 40.0), (100.0, 40.0)]);
    read(entities(&[square(0.0, 0.0, 100.0), ear]), &[]).has(1, 0, 10200.0, 1e-6);
    read(entities(&[polyline(&[BOX[0], BOX[2], BOX[1], BOX[3]], true)]), &[])
        .has(2, 0, 5000.0, 1e-6)
        .warns("crosses or touches itself");
}

#[test]
fn holes_stay_inside_and_apart() {
    let plate = square(0.0, 0.0, 100.0);
    read(
        entities(&[plate.clone(), square(10.0, 10.0, 20.0), square(20.0, 20.0, 20.0)]),
        &[],
    )
    .has(1, 1, 9300.0, 1e-6);
    read(entities(&[plate.clone(), circle(100.0, 50.0, 5.0)]), &[])
        .has(1, 0, 1e4, 1e-6)
        .warns("trimmed")
        .warns("as a slit");
    read(
        entities(&[plate.clone(), circle(50.0, 50.0, 40.0), square(40.0, 40.0, 20.0)]),
        &[],
    )
    .has(2, 1, 10400.0 - 1600.0 * PI, 1e-3);
    let bored = entities(&[plate, circle(50.0, 50.0, 8.0), circle(50.0, 50.0, 4.0)]);
    read(&bored, &[])
        .has(1, 1, 1e4 - 16.0 * PI, 1e-3)
        .counts("marks", 1)
        .warns("counterbore");
    read(&bored, &[("cut", "0")]).has(2, 1, 1e4 - 48.0 * PI, 1e-3);
}

#[test]
fn details_travel_with_their_part() {
    let details = "0 POINT 10 5 20 5 0 TEXT 10 10 20 80 40 5 1 Lid 0 CIRCLE 8 Engrave 10 30 20 30 40 9 ".to_owned();
    let file = entities(&[square(0.0, 0.0, 100.0), lines(&[(50.0, -9.0), (50.0, 50.0)]), details]);
    let report = read(&file, &[]);
    report
        .has(1, 0, 1e4, 1e-6)
        .counts("slits", 1)
        .counts("points", 1)
        .counts("texts", 1)
        .counts("marks", 1)
        .warns("1 detail trimmed");
    read(&file, &[("cut", "engr*")]).counts("holes", 1);
    read(&file, &[("ignore", "engrave")])
        .counts("marks", 0)
        .warns("as asked");
    read(entities(&["0 CIRCLE 8 Text 40 9 ".to_owned()]), &[]).has(1, 0, 81.0 * PI, 1e-3);
}

#[test]
fn frames_and_odd_sizes_are_questioned() {
    let framed = entities(&[
        square(-10.0, -10.0, 300.0),
        square(0.0, 0.0, 100.0),
        circle(50.0, 50.0, 10.0),
    ]);
    read(&framed, &[]).warns("--drop-frame");
    read(&framed, &[("drop-frame", "true")]).has(1, 1, 1e4 - 100.0 * PI, 1e-3);
    read(entities(&[square(0.0, 0.0, 4.0)]), &[]).warns("--unit in makes it 101.6 x 101.6 mm");
    read(entities(&[square(0.0, 0.0, 200.0)]).replace("70\n4\n", "70\n1\n"), &[])
        .warns("--unit mm makes it 200 x 200 mm");
    read(entities(&[square(4e9, 5e9, 100.0)]), &[])
        .spans([0.0, 0.0, 100.0, 100.0])
        .warns("far from the origin");
}

#[test]
fn copies_merge_and_parts_can_be_chosen() {
    let file = entities(&[square(0.0, 0.0, 10.0), square(20.0, 0.0, 30.0), square(60.0, 5.0, 10.0)]);
    assert_eq!(read(&file, &[]).has(3, 0, 1100.0, 1e-6).parts().len(), 2);
    read(&file, &[("only", "test-2")]).has(1, 0, 900.0, 1e-6);
    read(&file, &[("skip", "test-2")]).has(2, 0, 200.0, 1e-6);
}
