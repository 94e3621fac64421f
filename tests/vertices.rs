//! Parts and stock from arrays. Each refusal's message is tested from C, in plugins/c-abi/tests.

use std::f64::consts::TAU;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use snugnest::{Control, Job, Part, Stock};

fn below(random: &mut Xoshiro256PlusPlus, count: usize) -> usize {
    random.next_u64() as usize % count
}

/// Few places and round bulges, so that contours often touch, overlap and double back.
fn scribble(random: &mut Xoshiro256PlusPlus) -> Vec<[f64; 3]> {
    const BULGES: [f64; 12] = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-10, 0.2, -0.2, 1.0, -1.0, 3.0];
    let count = 2 + below(random, 5);
    let vertex = |_| {
        [
            10.0 * below(random, 6) as f64,
            10.0 * below(random, 6) as f64,
            BULGES[below(random, 12)],
        ]
    };
    (0..count).map(vertex).collect()
}

#[test]
fn every_accepted_outline_can_be_nested() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let parts: Vec<Part> = (0..600)
        .filter_map(|_| Part::from_vertices("scribble", &scribble(&mut random), &[]).ok())
        .collect();
    assert!((100..500).contains(&parts.len()), "{} are accepted", parts.len());
    for (batch, spacing) in parts.chunks(8).zip(["0", "1"].into_iter().cycle()) {
        let mut job = Job::default();
        for (name, value) in [
            ("iterations", "0"),
            ("threads", "1"),
            ("rotations", "180"),
            ("spacing", spacing),
        ] {
            job.settings_mut().set(name, value).unwrap();
        }
        batch.iter().for_each(|part| job.add_part(part.clone()));
        job.add_stock(Stock::roll(400.0).unwrap());
        let nest = job.nest(Control::default()).unwrap();
        assert_eq!((nest.placements(0).len(), nest.warnings()), (batch.len(), &[][..]));
    }
}

#[test]
fn a_ring_is_the_same_from_any_vertex_in_either_direction() {
    let circle = |radius: f64, start: usize, direction: f64| -> Vec<[f64; 3]> {
        let vertex = |step: usize| {
            let angle = direction * TAU * ((start + step) % 5) as f64 / 5.0;
            [
                1e6 + radius * angle.cos(),
                radius * angle.sin(),
                direction * (TAU / 20.0).tan(),
            ]
        };
        (0..=5).map(vertex).collect()
    };
    for start in 0..5 {
        for (outer, inner) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let (outline, hole) = (circle(20.0, start, outer), circle(10.0, start, inner));
            let ring = Part::from_vertices("ring", &outline, &[&hole]).unwrap();
            assert!((ring.area() - 150.0 * TAU).abs() < 1e-6);
            assert_eq!(ring.contours().collect::<Vec<_>>(), [&outline[..5], &hole[..5]]);
            assert!(Part::from_vertices("inside out", &hole, &[&outline]).is_err());
        }
    }
}
