//! Finds the pieces of a garment drawing whose blocks were exploded.

use std::ops::Range;

use crate::geometry::{Bounds, SpatialIndex};
use crate::import::raw_drawing::{Item, Stroke, bounds_of};
use crate::import::region::{Region, boxes_meeting, point_on};
use crate::import::{Context, join};
use crate::model::{Detail, Result};

/// Notches and mirror lines lie on a boundary, or within this many mm of it.
const ON_BOUNDARY: f64 = 1.0;

/// Puts the items in the order of the boundaries that they lie in, and gives each piece a name and its range.
pub fn find_pieces(items: &mut Vec<Item>, stem: &str, context: &mut Context) -> Result<Vec<(String, Range<usize>)>> {
    let mut strokes = Vec::new();
    for item in items.iter() {
        if let Detail::Slit(curve) = &item.detail
            && &*curve.style.layer == "1"
        {
            strokes.push(Stroke::plain(curve.clone()));
        }
    }
    let joined = join::join(&strokes, context)?;
    let boundaries: Vec<Region> = joined
        .loops
        .iter()
        .map(|stroke| Region::new(&stroke.curve.contour))
        .collect();
    let boxes = SpatialIndex::new(boundaries.iter().map(|boundary| boundary.bounds.grown(ON_BOUNDARY)));

    // The last is for what lies in no boundary, where an open one is then reported.
    let mut members: Vec<Vec<Item>> = vec![Vec::new(); boundaries.len() + 1];
    for item in std::mem::take(items) {
        let bounds = bounds_of(&item.detail);
        let point = match &item.detail {
            Detail::Slit(curve) => point_on(&curve.contour),
            _ => bounds.min,
        };
        let mut near = boxes_meeting(&boxes, Bounds::around([point]), &mut context.work)?;
        near.retain(|&index| {
            boundaries[index].holds(point, &mut context.work) || boundaries[index].touches(point, ON_BOUNDARY)
        });
        // Of pieces that touch, it belongs to one that holds all of it. A loop in a piece belongs to that piece.
        let fit = |index: usize| {
            (
                boundaries[index].bounds.grown(ON_BOUNDARY).encloses(bounds),
                boundaries[index].area as u64,
            )
        };
        let piece = near.into_iter().max_by_key(|&index| fit(index));
        members[piece.unwrap_or(boundaries.len())].push(item);
    }

    let mut pieces = Vec::new();
    for mut members in members {
        let is_boundary = |item: &Item| matches!(&item.detail, Detail::Slit(curve) if &*curve.style.layer == "1");
        if members.iter().any(is_boundary) {
            pieces.push((
                format!("{stem}-{}", pieces.len() + 1),
                items.len()..items.len() + members.len(),
            ));
        }
        items.append(&mut members);
    }
    Ok(pieces)
}
