//! Truncated and mutated plots, projects, PDFs and DWGs give sound parts or an error.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use snugnest::{Drawing, Format, Settings, Stock};

use crate::sample;

/// What the format can tell of damage.
#[derive(PartialEq, PartialOrd)]
enum Notices {
    Nothing,
    Truncation,
    /// It has checksums.
    Changes,
}

fn areas(bytes: &[u8]) -> Option<Vec<(u32, f64)>> {
    let drawing = Drawing::from_bytes(bytes, "test", &Settings::default()).ok()?;
    Some(
        drawing
            .parts()
            .iter()
            .map(|part| (part.quantity(), part.area()))
            .collect(),
    )
}

fn damage(whole: &[u8], notices: Notices, rounds: usize) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(16);
    let mut below = |limit: usize| random.next_u64() as usize % limit;
    let expected = areas(whole).unwrap();
    for round in 0..rounds {
        if let Some(found) = areas(&whole[..below(whole.len())]) {
            assert!(
                notices < Notices::Truncation || found == expected,
                "truncation {round} was misread"
            );
        }
        let mut bytes = whole.to_vec();
        for _ in 0..=below(4) {
            let place = below(bytes.len());
            // Changed numbers reach the geometry; most other changes stop at the parser.
            bytes[place] = if bytes[place].is_ascii_digit() {
                b'0' + below(10) as u8
            } else {
                below(256) as u8
            };
        }
        if let Some(found) = areas(&bytes) {
            assert!(found.iter().all(|part| part.1 > 0.0 && part.1.is_finite()));
            assert!(
                notices < Notices::Changes || found == expected,
                "mutation {round} was misread"
            );
        }
        drop(Stock::from_bytes(&bytes, "test", &Settings::default()));
    }
}

#[test]
fn of_a_plot() {
    let drawing = Drawing::from_bytes(sample("bracket.dxf").as_bytes(), "test", &Settings::default()).unwrap();
    damage(&drawing.export(Format::Hpgl).unwrap(), Notices::Nothing, 150);
}

#[test]
fn of_a_lightburn_project() {
    damage(crate::lightburn::example().as_bytes(), Notices::Truncation, 500);
}

#[cfg(feature = "pdf")]
#[test]
fn of_a_pdf() {
    damage(&crate::pdf::example(false), Notices::Truncation, 500);
    damage(&crate::pdf::example(true), Notices::Changes, 500);
}

#[cfg(feature = "dwg")]
#[test]
fn of_a_dwg() {
    use acadrust::types::DxfVersion::{AC1015, AC1021, AC1032};
    for version in [AC1015, AC1021, AC1032] {
        damage(
            &crate::dwg::as_dwg(&sample("bracket.dxf"), version),
            Notices::Changes,
            60,
        );
    }
}
