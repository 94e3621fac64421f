//! The violations of disturbed layouts against geo, and the nearest legal place.

use std::collections::BTreeMap;

use geo::{Area, BooleanOps, Distance, Euclidean, LineString, Polygon};
use snugnest::{Control, Job, Layout, LayoutSheet, Placement, ViolationKind};

use crate::dice::{Dice, random_job};
use crate::support::*;

/// In mm and in mm²: how far geo's flattened figures may differ, and so how near a limit they settle nothing.
const DISTANCE_SLACK: f64 = 0.01;
const AREA_SLACK: f64 = 0.5;

fn ring(vertices: &[[f64; 3]], placement: Placement) -> LineString {
    let mut points = Vec::new();
    for (&[x, y, bulge], &[next_x, next_y, _]) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        points.push((x, y));
        if bulge != 0.0 {
            let lever = (1.0 - bulge * bulge) / (4.0 * bulge);
            let centre = (
                x.midpoint(next_x) - (next_y - y) * lever,
                y.midpoint(next_y) + (next_x - x) * lever,
            );
            for step in 1..150 {
                let (sine, cosine) = (4.0 * bulge.atan() * f64::from(step) / 150.0).sin_cos();
                let (across, up) = (x - centre.0, y - centre.1);
                points.push((
                    centre.0 + cosine * across - sine * up,
                    centre.1 + sine * across + cosine * up,
                ));
            }
        }
    }
    let (sine, cosine) = placement.rotation.to_radians().sin_cos();
    let placed = |(x, y): (f64, f64)| {
        let x = if placement.mirrored { -x } else { x };
        (placement.x + cosine * x - sine * y, placement.y + sine * x + cosine * y)
    };
    points.into_iter().map(placed).collect()
}

fn unmoved(vertices: &[[f64; 3]]) -> Polygon {
    Polygon::new(ring(vertices, Placement::new(0, 0.0, 0.0)), Vec::new())
}

fn material(job: &Job, placement: Placement) -> Polygon {
    let mut rings = job.parts()[placement.part]
        .contours()
        .map(|contour| ring(&contour, placement));
    Polygon::new(rings.next().unwrap(), rings.collect())
}

/// By geo: the kind and size of a violation, `Ok(None)` for none, or `Err` where it is too near to tell.
fn verdict(
    area: f64,
    distance: f64,
    wanted: f64,
    kinds: [ViolationKind; 2],
) -> Result<Option<(ViolationKind, f64)>, ()> {
    match (area, distance) {
        (AREA_SLACK.., _) => Ok(Some((kinds[0], area))),
        _ if distance > wanted + DISTANCE_SLACK => Ok(None),
        _ if distance > DISTANCE_SLACK && distance < wanted - DISTANCE_SLACK => Ok(Some((kinds[1], wanted - distance))),
        _ => Err(()),
    }
}

type Verdicts = Result<Vec<(ViolationKind, f64)>, ()>;

/// For each placement and each pair of them, what geo finds.
fn expected(job: &Job, sheet: &LayoutSheet) -> BTreeMap<Vec<usize>, Verdicts> {
    use ViolationKind::*;
    let (spacing, margin) = (job.settings().spacing().unwrap(), job.settings().margin().unwrap());
    let stock = &job.stock()[0];
    let rim = unmoved(
        &stock
            .contours()
            .next()
            .unwrap_or(rectangle_at(0.0, 0.0, 1e4, stock.size().1)),
    );
    let parts: Vec<Polygon> = sheet
        .placements
        .iter()
        .map(|&placement| material(job, placement))
        .collect();
    let between = |one: &Polygon, other: &Polygon, wanted, kinds| {
        verdict(
            one.intersection(other).unsigned_area(),
            Euclidean.distance(one, other),
            wanted,
            kinds,
        )
    };
    let mut found = BTreeMap::new();
    for (index, part) in parts.iter().enumerate() {
        let from_rim = Euclidean.distance(part.exterior(), rim.exterior());
        let mut own = vec![verdict(
            part.difference(&rim).unsigned_area(),
            from_rim,
            margin,
            [OffStock, Margin],
        )];
        own.extend(
            stock
                .defect_contours()
                .map(|defect| between(part, &unmoved(&defect), margin, [Defect, Margin])),
        );
        if job.parts()[sheet.placements[index].part].quality().is_none() {
            own.extend(
                stock
                    .zones()
                    .map(|(_, zone)| between(part, &unmoved(&zone), margin, [Zone, Margin])),
            );
        }
        found.insert(vec![index], own.into_iter().filter_map(Result::transpose).collect());
        for (other, neighbour) in parts[..index].iter().enumerate() {
            found.insert(
                vec![other, index],
                between(part, neighbour, spacing, [Overlap, Spacing]).map(Vec::from_iter),
            );
        }
    }
    found
}

fn disturbed(dice: &mut Dice) -> (Job, Layout) {
    let mut job = random_job(dice);
    job.settings_mut().set_iterations(0).unwrap();
    let mut layout = job.nest(Control::default()).unwrap().layout();
    job.settings_mut().set("rotations", "free").unwrap();
    for placement in layout.sheets.iter_mut().flat_map(|sheet| &mut sheet.placements) {
        let reach = dice.pick(&[0.0, 1.0, 1.0, 30.0]);
        placement.x += dice.between(-reach, reach);
        placement.y += dice.between(-reach, reach);
        placement.rotation += dice.between(-reach, reach);
    }
    // One copy lands about where the flaws are, if there are any.
    if let Some(last) = layout.sheets[0].placements.last_mut() {
        (last.x, last.y) = (dice.between(20.0, 50.0), dice.between(35.0, 70.0));
    }
    (job, layout)
}

#[test]
fn violations_agree_with_geo() {
    let mut seen: BTreeMap<String, usize> = BTreeMap::new();
    for seed in 0..40 {
        let (job, layout) = disturbed(&mut Dice::new(seed));
        let checker = job.checker(&layout).unwrap();
        let violations = checker.violations();
        for (number, sheet) in layout.sheets.iter().enumerate() {
            let on_sheet = || violations.iter().filter(|violation| violation.sheet() == Some(number));
            for (placements, verdicts) in expected(&job, sheet) {
                let Ok(mut verdicts) = verdicts else { continue };
                let mut ours: Vec<_> = on_sheet()
                    .filter(|violation| violation.placements() == placements)
                    .collect();
                assert_eq!(
                    ours.len(),
                    verdicts.len(),
                    "seed {seed}, {placements:?}: {ours:?} for {verdicts:?}"
                );
                ours.sort_by(|one, other| one.size().total_cmp(&other.size()));
                verdicts.sort_by(|one, other| one.1.total_cmp(&other.1));
                for (violation, (kind, size)) in ours.into_iter().zip(verdicts) {
                    let is_gap = matches!(kind, ViolationKind::Spacing | ViolationKind::Margin);
                    let slack = if is_gap { DISTANCE_SLACK } else { AREA_SLACK };
                    assert!(
                        violation.kind() == kind && (violation.size() - size).abs() < slack,
                        "seed {seed}: {violation}, for {kind:?} of {size}"
                    );
                    let place = geo::Point::from(violation.place().unwrap());
                    for &placement in &placements {
                        let distance = Euclidean.distance(&place, &material(&job, sheet.placements[placement]));
                        assert!(
                            distance < if is_gap { 3.5 } else { DISTANCE_SLACK },
                            "seed {seed}: {violation}"
                        );
                    }
                    *seen.entry(format!("{kind:?}")).or_default() += 1;
                }
            }
            // Asking about one copy gives just its share of the whole.
            for (index, &placement) in sheet.placements.iter().enumerate() {
                let own = checker.violations_of(number, Some(index), placement).unwrap();
                assert_eq!(
                    own.len(),
                    on_sheet()
                        .filter(|violation| violation.placements().contains(&index))
                        .count(),
                    "seed {seed}"
                );
            }
        }
    }
    assert!(seen.len() == 6 && seen.values().all(|&count| count >= 3), "{seen:?}");
}

#[test]
fn no_legal_place_is_much_nearer_than_the_one_given() {
    let mut moved = 0;
    for seed in 0..25 {
        let dice = &mut Dice::new(seed);
        let (job, layout) = disturbed(dice);
        let checker = job.checker(&layout).unwrap();
        let is_legal = |placement| checker.violations_of(0, Some(0), placement).unwrap().is_empty();
        let wanted = layout.sheets[0].placements[0];
        let found = checker.nearest_legal(0, Some(0), wanted).unwrap();
        assert!(found.is_none_or(is_legal), "seed {seed}");
        let distance = found.map_or(200.0, |found| (found.x - wanted.x).hypot(found.y - wanted.y));
        moved += usize::from(found.is_some() && distance > 0.0);
        for _ in (0..60).filter(|_| distance > 0.3) {
            let (radius, (sine, cosine)) = (
                (distance - 0.3) * dice.between(0.5, 1.0),
                dice.between(0.0, 7.0).sin_cos(),
            );
            let mut nearer = wanted;
            (nearer.x, nearer.y) = (wanted.x + radius * cosine, wanted.y + radius * sine);
            assert!(!is_legal(nearer), "seed {seed}: {radius} is nearer than {distance}");
        }
    }
    assert!(moved > 12, "{moved}");
}

#[test]
fn a_dropped_plate_finds_a_gap_that_fits_it_exactly() {
    let job = job(
        vec![plate(50.0, 50.0, 3)],
        vec![sheets(154.0, 50.0, None)],
        &[("spacing", "2"), ("rotations", "none")],
    );
    let mut layout = Layout::default();
    layout.sheets.push(LayoutSheet::new(
        0,
        vec![Placement::new(0, 0.0, 0.0), Placement::new(0, 104.0, 0.0)],
    ));
    let checker = job.checker(&layout).unwrap();
    let mut dropped = Placement::new(0, 60.0, -4.0);
    assert_eq!(
        checker.nearest_legal(0, None, dropped).unwrap(),
        Some(Placement::new(0, 52.0, 0.0))
    );

    (dropped.rotation, dropped.mirrored) = (10.0, true);
    assert_eq!(checker.nearest_legal(0, None, dropped).unwrap(), None);
    let violations = checker.violations_of(0, None, dropped).unwrap();
    let first_two: Vec<_> = violations[..2]
        .iter()
        .map(|violation| (violation.kind(), violation.size()))
        .collect();
    assert_eq!(
        first_two,
        [(ViolationKind::Mirror, 1.0), (ViolationKind::Rotation, 10.0)]
    );
    assert!(checker.violations_of(1, None, dropped).is_err() && checker.violations_of(0, Some(2), dropped).is_err());
}
