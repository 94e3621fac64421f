//! Programs written by hand, each with one fault that the simulation must find.

use super::*;
use crate::model::Curve;
use crate::toolpath::motion::passes;

const KERF: f64 = 2.0;

/// The faults of straight cuts through these points, round a part from (0, 0) to (40, 20).
fn faults(profile: &str, tabs: u8, cuts: &[&[(f64, f64)]]) -> Vec<Fault> {
    let mut machine = Machine::built_in(profile).unwrap();
    (machine.kerf, machine.tabs) = (KERF, tabs);
    let line = |points: &[(f64, f64)], closed| Contour::polyline(points.iter().map(|&(x, y)| Point::new(x, y)), closed);
    let outline = line(&[(0.0, 0.0), (40.0, 0.0), (40.0, 20.0), (0.0, 20.0)], true);
    let parts = [Part::new("plate".into(), Curve::plain(outline), Vec::new())];
    let cut = |points: &&[(f64, f64)]| Cut {
        copy: Some(0),
        kind: Kind::Outline,
        operation: 0,
        is_small_hole: false,
        detour: Vec::new(),
        start: Point::new(points[0].0, points[0].1),
        steps: Purpose::Edge.along_all(line(points, false).segments()),
    };
    let cuts: Vec<Cut> = cuts.iter().map(cut).collect();
    let operation = machine.operation(Role::Cut, "0".into(), None);
    let program: Vec<_> = cuts
        .iter()
        .map(|cut| (cut, &operation, passes(cut, &operation, machine.z, KERF)))
        .collect();
    let findings = Simulation::new(&parts, &machine, 0.01).run(&[(0, Transform::IDENTITY)], &[], &program);
    findings.iter().map(|finding| finding.fault).collect()
}

#[test]
fn each_fault_is_found() {
    let lap: &[_] = &[(-1.0, -1.0), (41.0, -1.0), (41.0, 21.0), (-1.0, 21.0), (-1.0, -1.0)];
    let moat: &[_] = &[(-9.0, -9.0), (49.0, -9.0), (49.0, 29.0), (-9.0, 29.0), (-9.0, -9.0)];
    let with_gap = |gap: f64| [&lap[..4], &[(-1.0, gap - 1.0)]].concat();
    let nicking: &[_] = &[(-1.0, -1.0), (40.9, -1.0), (40.9, 21.0), (-1.0, 21.0), (-1.0, -1.0)];
    for profile in ["grbl-laser", "plasma", "grbl-router"] {
        assert_eq!(faults(profile, 0, &[lap]), []);
        assert_eq!(faults(profile, 0, &[moat, lap]), [Fault::CutWhileLoose]);
        assert_eq!(faults(profile, 0, &[nicking]), [Fault::Gouged]);
        assert_eq!(faults(profile, 0, &[&with_gap(KERF + 0.5)]), [Fault::NotFreed]);
        assert_eq!(faults(profile, 1, &[&with_gap(KERF + 0.5)]), []);
        assert_eq!(faults(profile, 1, &[&with_gap(KERF)]), [Fault::NotHeld]);
        assert_eq!(faults(profile, 1, &[&with_gap(KERF + 0.5), moat]), [Fault::NotHeld]);
    }
    assert_eq!(faults("plasma", 0, &[&lap[..3], &lap[2..]]), [Fault::NoMetal]);
    assert_eq!(faults("grbl-laser", 0, &[&lap[..3], &lap[2..]]), []);
}
