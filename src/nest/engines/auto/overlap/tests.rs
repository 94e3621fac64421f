//! Both overlap measures against geo's areas and distances.

use std::sync::Arc;

use geo::{Area, BooleanOps, Distance, Euclidean};

use super::*;
use crate::nest::outlines::Outlines;
use crate::nest::shape::tests::{any_polygon, problem};
use crate::nest::shape::{Cell, Polygon};
use crate::nest::shared_search::{Limit, SharedSearch};

/// An overlap that the measures must not miss, in cells of area. Along a whole side it is over three cells deep.
const PLAIN_OVERLAP: f64 = 1e6;

fn posed(problem: &GridProblem, pose: &Pose) -> geo::Polygon {
    let outline = problem.outlines[pose.orientation.outline()].quarter_turned(pose.orientation.turns());
    let (sine, cosine) = f64::from(pose.tilt).sin_cos();
    let corner = |cell: &Cell| {
        let (x, y) = (f64::from(cell.x), f64::from(cell.y));
        (
            f64::from(pose.x) + cosine * x - sine * y,
            f64::from(pose.y) + sine * x + cosine * y,
        )
    };
    let mut rings = outline.rings.iter().map(|ring| ring.iter().map(corner).collect());
    geo::Polygon::new(rings.next().unwrap(), rings.collect())
}

/// Counts of pairs that were apart and that overlapped, and each estimate of an area over the true one.
#[derive(Default)]
struct Findings {
    apart: usize,
    ratios: Vec<f64>,
    /// Each quick estimate of an overlap over the measured one.
    estimates: Vec<f32>,
}

fn compare<M: OverlapMeasure>(problem: &GridProblem, mut measure: M, random: &mut Random, findings: &mut Findings) {
    for _ in 0..60 {
        let [lifted, resting] = [0, 1].map(|part| Pose {
            sheet: 0,
            orientation: random.pick(&problem.part_types[part].orientations),
            x: random.between(0.0, 250_000.0).round(),
            y: random.between(0.0, 250_000.0).round(),
            tilt: if M::TILTS { random.between(-1.0, 1.0) } else { 0.0 },
        });
        measure.lift(&resting);
        measure.rest(0);
        measure.lift(&lifted);
        let mut contacts = Vec::new();
        let overlap = measure.overlap(&lifted, 0, &resting);
        assert_eq!(measure.contacts(&lifted, 0, &resting, &mut contacts), overlap);
        assert_eq!(contacts.is_empty(), overlap == 0.0);

        let (own, theirs) = (posed(problem, &lifted), posed(problem, &resting));
        let area = own.intersection(&theirs).unsigned_area();
        if Euclidean.distance(&own, &theirs) > 3.0 {
            assert_eq!(overlap, 0.0, "{lifted:?} and {resting:?} are apart");
            findings.apart += 1;
        } else if area > PLAIN_OVERLAP {
            assert!(overlap > 0.0, "{lifted:?} and {resting:?} share {area}");
            findings.ratios.push(f64::from(overlap).powi(2) / area);
            findings
                .estimates
                .push(measure.estimate(&lifted, 0, &resting) / overlap);
        }
    }
}

/// Gives the count of estimates that differ from the measured overlap.
fn assert_agrees_with_geo(compare_on: impl Fn(&GridProblem, &mut Random, &mut Findings)) -> usize {
    let mut findings = Findings::default();
    for seed in 0..30 {
        let random = &mut Random::new(seed, 0);
        let polygons: Vec<Polygon> = [120_000, 96_000].map(|size| any_polygon(random, size)).into();
        let problem = problem(&polygons, (1000.0, 1000.0), "90");
        compare_on(&GridProblem::new(&problem, &|| false).unwrap(), random, &mut findings);
    }
    let Findings {
        apart,
        mut ratios,
        estimates,
    } = findings;
    assert!(
        apart > 200 && ratios.len() > 200,
        "{apart} apart, {} overlapping",
        ratios.len()
    );
    // The estimates are meant to be high for slight overlaps, so only their middle is held to the truth.
    ratios.sort_by(f64::total_cmp);
    let (low, median) = (ratios[ratios.len() / 20], ratios[ratios.len() / 2]);
    assert!(low > 0.5 && median < 5.0, "{low} {median}");
    let close = estimates.iter().filter(|ratio| (0.8..1.25).contains(*ratio)).count();
    assert!(close * 10 > estimates.len() * 8, "{close} of {}", estimates.len());
    estimates.iter().filter(|&&ratio| ratio != 1.0).count()
}

#[test]
fn penetration_maps_agree_with_geo() {
    let from_fields = assert_agrees_with_geo(|problem, random, findings| {
        let store = MapStore::new(Arc::new(Outlines::new(problem, 0.0)), 32);
        let shared = SharedSearch::new(Limit::Iterations(1, None), 1, Arc::default());
        compare(problem, MapMeasure::new(&store, &shared), random, findings);
    });
    assert!(from_fields > 100, "{from_fields}");
}

#[test]
fn convex_pieces_agree_with_geo() {
    assert_agrees_with_geo(|problem, random, findings| {
        let store = PieceStore::new(Arc::new(Outlines::new(problem, 0.0)));
        compare(problem, PieceMeasure::new(&store), random, findings);
    });
}
