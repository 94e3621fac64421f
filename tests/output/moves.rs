//! The toolpath that hosts get as geometry.

use snugnest::{Format, MoveKind, ToolMove};

use crate::controller::replay;
use crate::shapes::{hook, plate};
use crate::sweep::total_length;
use crate::{nest, text};

pub fn length(step: &ToolMove) -> f64 {
    let chord = f64::hypot(step.end[0] - step.start[0], step.end[1] - step.start[1]);
    let half_sweep = 2.0 * step.bulge.atan();
    if half_sweep == 0.0 {
        chord
    } else {
        chord * half_sweep / half_sweep.sin()
    }
}

#[test]
fn the_moves_are_those_of_the_program() {
    for options in ["labels", "machine=plasma", "machine=grbl-router labels park=0,0"] {
        let options = format!("kerf=1 lead-in=2 tabs=2 {options}");
        let nest = nest(&options, &[(plate(), 2), (hook(), 2)], (200.0, 120.0));
        let (moves, program) = (nest.toolpath(0), replay(&text(&nest, Format::Gcode), false));
        for pair in moves.windows(2) {
            assert_eq!((pair[0].end, pair[0].end_depth), (pair[1].start, pair[1].start_depth));
        }
        let sum =
            |wanted: &dyn Fn(&ToolMove) -> bool| moves.iter().filter(|step| wanted(step)).map(length).sum::<f64>();
        let worked = sum(&|step| step.kind != MoveKind::Travel);
        assert!(
            (worked / total_length(&program.strokes) - 1.0).abs() < 1e-3,
            "{options}"
        );
        assert!((sum(&|step| step.kind == MoveKind::Travel) - program.travel).abs() < 0.01);
        assert_eq!(
            sum(&|step| step.kind == MoveKind::Mark) > 0.0,
            options.contains("labels")
        );
        assert!(sum(&|step| step.is_lead) > 8.0);
        let deepest = moves.iter().map(|step| step.end_depth).fold(0.0, f64::max);
        assert_eq!(deepest, if options.contains("router") { 3.0 } else { 0.0 });
        let shallow = |step: &ToolMove| step.is_over_tab && step.end_depth <= 2.0;
        assert_eq!(sum(&shallow) > 0.0, options.contains("router"));
        assert!((0..4).all(|copy| moves.iter().any(|step| step.placement == Some(copy))));
        assert_eq!(nest.toolpath(1), []);

        let tabs = nest.tabs(0);
        assert!(tabs.len() >= 8, "{options}");
        for [x, y] in tabs {
            // The cut stops or rises at each end of a tab, which is a few mm wide.
            let is_near = |end: [f64; 2]| f64::hypot(end[0] - x, end[1] - y) < 6.0;
            assert!(
                moves.iter().any(|step| step.kind == MoveKind::Cut && is_near(step.end)),
                "{options}"
            );
        }
    }
}
