//! The parts of one piece: its lines sorted, a half unfolded, and its notches and grain.

use std::ops::Range;

use super::notch::Notch;
use super::{ROUNDING, is_field};
use crate::geometry::{Bounds, Point, Segment, Transform};
use crate::import::Context;
use crate::import::join::chained;
use crate::import::operations::{Operation, Operations, add_dashes};
use crate::import::raw_drawing::{Item, Stroke, moved, style_of};
use crate::import::sort::{self, Sorted};
use crate::model::{Curve, Detail, Result};

/// An `NM` lies on a point of its line. One placed by hand may miss by this many mm.
const FARTHEST_TAG: f64 = 5.0;

/// What is kept of some of a piece's entities.
#[derive(Default)]
struct Contents {
    strokes: Vec<Stroke>,
    marks: Vec<Detail>,
    notches: Vec<Notch>,
}

pub fn read(all: &[Item], range: Range<usize>, operations: &Operations, context: &mut Context) -> Result<Sorted> {
    let items = &all[range.clone()];
    let is_single = not_mirrored(items, context)?;
    let (mut mirrored, mut single) = (Contents::default(), Contents::default());
    for ((item, index), is_single) in items.iter().zip(range).zip(is_single) {
        let contents = if is_single { &mut single } else { &mut mirrored };
        let is_instruction = is_field(item) || ["6", "7"].contains(&&*style_of(&item.detail).layer);
        match (operations.of_item(index), item.detail.clone()) {
            _ if tag_position(item).is_some() => {}
            (Operation::Ignore, _) if is_instruction => {}
            (Operation::Ignore, _) => context
                .notes
                .leave_out("grading or reference entity, or one not asked for", 1),
            (Operation::Cut, Detail::Slit(mut curve)) => {
                curve.style.dashes = Default::default();
                contents.strokes.push(Stroke::plain(curve));
            }
            (Operation::Cut, Detail::Point { position, style }) => {
                let size = item.notch.as_deref().copied().unwrap_or_default();
                contents.notches.push(Notch {
                    position,
                    depth: size.depth,
                    width: size.width,
                    angle: size.angle,
                    style,
                });
            }
            (Operation::Perforate, Detail::Slit(curve)) => add_dashes(&curve, &mut contents.marks)?,
            (_, Detail::Slit(curve)) => contents.marks.push(Detail::Mark(curve)),
            (_, detail) => contents.marks.push(detail),
        }
    }
    let Contents {
        mut strokes,
        mut marks,
        mut notches,
    } = mirrored;
    if let Some(fold) = line_on("6", items).filter(|&fold| is_half(&strokes, fold)) {
        context.notes.fault(
            "half a piece is drawn up to a mirror line, and is unfolded",
            fold.middle(),
        );
        unfold(fold, &mut strokes, &mut marks, &mut notches);
    }
    strokes.extend(single.strokes);
    marks.extend(single.marks);
    notches.extend(single.notches);

    let mut sorted = sort::into_parts(&strokes, marks, context)?;
    if let Some(grain) = line_on("7", items) {
        for part in &mut sorted.parts {
            part.grain = Some((grain.end - grain.start).angle().to_degrees());
            part.rotations = context.settings.grain_rotations.clone();
        }
    }
    let vertices = sorted
        .parts
        .iter()
        .map(|part| part.outline.contour.vertices.len())
        .sum();
    for notch in notches {
        context.work.spend(vertices)?;
        match sorted
            .parts
            .iter_mut()
            .find_map(|part| Some((notch.slit(&part.outline.contour)?, part)))
        {
            Some((slit, part)) => part.details.push(slit),
            None => context.notes.fault(
                "a notch is not on its piece's boundary, and is left out",
                notch.position,
            ),
        }
    }
    Ok(sorted)
}

/// From the start to the end of the first line on a layer.
fn line_on(layer: &str, items: &[Item]) -> Option<Segment> {
    for item in items {
        if let Detail::Slit(Curve { contour, style }) = &item.detail
            && &*style.layer == layer
        {
            let line = Segment::line(contour.vertices.first()?.point, contour.vertices.last()?.point);
            if line.length() > ROUNDING {
                return Some(line);
            }
        }
    }
    None
}

/// Where a text says `NM`, for "not mirrored".
fn tag_position(item: &Item) -> Option<Point> {
    match &item.detail {
        Detail::Text { text, position, .. } if text.trim().eq_ignore_ascii_case("NM") => Some(*position),
        _ => None,
    }
}

/// For each item, whether an `NM` lies on it. Of several, the tag means one on its own layer, and then the nearest.
fn not_mirrored(items: &[Item], context: &mut Context) -> Result<Vec<bool>> {
    let mut is_single = vec![false; items.len()];
    for tag in items {
        let Some(position) = tag_position(tag) else { continue };
        let mut best = None;
        for (index, item) in items.iter().enumerate() {
            let layer = &style_of(&item.detail).layer;
            let distance = match &item.detail {
                // The boundary is always mirrored, and the points and lines that describe it are not cut or marked.
                _ if ["1", "2", "3", "5", "6", "7", "84", "85", "86", "87"].contains(&&**layer) => continue,
                Detail::Slit(curve) => {
                    context.work.spend(curve.contour.vertices.len())?;
                    let sides = curve.contour.segments().map(|side| side.distance_to(position));
                    let centre = curve.contour.as_circle().map(|(centre, _)| centre.distance(position));
                    sides.chain(centre).fold(f64::INFINITY, f64::min)
                }
                Detail::Point { position: point, .. } => point.distance(position),
                _ => continue,
            };
            let rank = (*layer != style_of(&tag.detail).layer, distance);
            if distance <= FARTHEST_TAG && best.is_none_or(|(best_rank, _)| rank < best_rank) {
                best = Some((rank, index));
            }
        }
        context.work.spend(items.len())?;
        match best {
            Some((_, index)) => is_single[index] = true,
            None => context.notes.fault(
                "an NM text lies on no internal line or point, and has no effect",
                position,
            ),
        }
    }
    Ok(is_single)
}

fn offset_from(fold: Segment, point: Point) -> f64 {
    (fold.end - fold.start).cross(point - fold.start) / fold.length()
}

/// Whether the boundary reaches the fold and stays on one side of it.
fn is_half(strokes: &[Stroke], fold: Segment) -> bool {
    let boundary = strokes.iter().filter(|stroke| &*stroke.curve.style.layer == "1");
    let offsets = boundary
        .flat_map(|stroke| &stroke.curve.contour.vertices)
        .map(|vertex| offset_from(fold, vertex.point));
    let range = Bounds::around(offsets.map(|offset| Point::new(offset, 0.0)));
    range.min.x.abs().min(range.max.x.abs()) <= ROUNDING
}

fn unfold(fold: Segment, strokes: &mut Vec<Stroke>, marks: &mut Vec<Detail>, notches: &mut Vec<Notch>) {
    let degrees = (fold.end - fold.start).angle().to_degrees();
    let mirror =
        Transform::translation(-fold.start).then(Transform::placement(true, 2.0 * degrees + 180.0, fold.start));
    let is_on_fold = |point: Point| offset_from(fold, point).abs() <= ROUNDING;
    let settled = |point: Point| {
        if is_on_fold(point) {
            point.midpoint(mirror.apply(point))
        } else {
            point
        }
    };
    for stroke in std::mem::take(strokes) {
        let sides = stroke
            .curve
            .contour
            .segments()
            .filter(|side| ![side.start, side.middle(), side.end].into_iter().all(is_on_fold));
        for side in sides.map(|side| Segment {
            start: settled(side.start),
            end: settled(side.end),
            ..side
        }) {
            let curve = Curve {
                contour: chained([side]),
                style: stroke.curve.style.clone(),
            };
            strokes.extend([curve.transformed(mirror), curve].map(Stroke::plain));
        }
    }
    let is_mirrored =
        |mark: &&Detail| !matches!(mark, Detail::Text { .. }) && !mark.points(1.0).into_iter().all(is_on_fold);
    marks.extend(
        marks
            .iter()
            .filter(is_mirrored)
            .map(|mark| moved(mark, mirror))
            .collect::<Vec<_>>(),
    );
    let twin = |notch: &Notch| Notch {
        position: mirror.apply(notch.position),
        angle: notch.angle.map(|angle| 2.0 * degrees - angle),
        ..notch.clone()
    };
    notches.extend(
        notches
            .iter()
            .filter(|notch| !is_on_fold(notch.position))
            .map(twin)
            .collect::<Vec<_>>(),
    );
}
