//! Cuts a line into its dashes.

use crate::geometry::Segment;
use crate::import::join::{chained, tidied};
use crate::import::limits::{self, MAX_ENTITIES};
use crate::import::region::length_of;
use crate::model::{Curve, Detail, Result, Style};

/// For a solid line, in mm: a cut and a bridge that fold well in card.
const USUAL_PATTERN: [f64; 2] = [3.0, 1.5];
/// A dot becomes a dash of this many mm, and no bridge is shorter, since a beam is about that wide.
const SHORTEST: f64 = 0.2;

/// Adds a slit to `details` for each dash of the curve's own pattern.
pub fn add_dashes(curve: &Curve, details: &mut Vec<Detail>) -> Result<()> {
    let Some(contour) = tidied(&curve.contour) else {
        return Ok(());
    };
    let mut pattern: Vec<f64> = curve
        .style
        .dashes
        .iter()
        .map(|&length| (f64::from(length) / 1e3).max(SHORTEST))
        .collect();
    if pattern.len() < 2 {
        pattern = USUAL_PATTERN.to_vec();
    }
    let count = length_of(&contour) / pattern.iter().sum::<f64>() * (pattern.len() / 2) as f64;
    limits::check(details.len() as u64 + count as u64, MAX_ENTITIES, "dashes to perforate")?;

    let style = Style {
        dashes: Default::default(),
        is_filled: false,
        ..curve.style.clone()
    };
    let mut add = |dash: Vec<Segment>| {
        if let Some(contour) = tidied(&chained(dash)) {
            details.push(Detail::Slit(Curve {
                contour,
                style: style.clone(),
            }));
        }
    };
    // Even elements of the pattern are dashes.
    let (mut element, mut left, mut dash) = (0, pattern[0], Vec::new());
    for segment in contour.segments() {
        let (length, mut done) = (segment.length(), 0.0);
        while done < length {
            let end = (done + left).min(length);
            if element % 2 == 0 {
                dash.push(segment.portion(done / length, end / length));
            }
            if done + left > length {
                left -= length - done;
            } else {
                add(std::mem::take(&mut dash));
                element = (element + 1) % pattern.len();
                left = pattern[element];
            }
            done = end;
        }
    }
    add(dash);
    Ok(())
}
