//! Reads a drawing of an irregular sheet, a remnant or a hide.

use std::collections::BTreeMap;

use super::join::{Joined, join};
use super::notes::position;
use super::operations::{Operations, quality_of};
use super::raw_drawing::Stroke;
use super::region::{Region, Relation};
use super::{Context, ImportSettings, doubt_clips, formats, plausible};
use crate::geometry::Contour;
use crate::model::{Detail, Error, Result, StockShape, Warning, Zone};

/// Romans CAD draws quality zones on these layers.
const NUMBERED_ZONES: std::ops::RangeInclusive<u32> = 50..=56;

fn zone_of(layer: &str) -> Option<u32> {
    let numbered = layer.parse().ok().filter(|number| NUMBERED_ZONES.contains(number));
    quality_of(layer).or(numbered.map(|number| number - NUMBERED_ZONES.start()))
}

/// The largest loop is the rim. Loops on quality layers are zones, and all others on the sheet are defects.
pub fn read_stock(bytes: &[u8], settings: &ImportSettings) -> Result<(StockShape, Vec<Warning>)> {
    // The flags that choose among layers are meant for the parts' drawings; here they could only lose a defect.
    let settings = &ImportSettings {
        layers: Vec::new(),
        garment: Some(false),
        ..settings.clone()
    };
    let mut raw = formats::read_drawing(bytes, settings)?;
    let mut context = Context::new(settings, &mut raw);
    let operations = Operations::of_stock(&mut raw.items, &mut context);
    let (mut strokes, marks) = operations.apply(raw.items, &mut context)?;
    doubt_clips(raw.clipped, &operations, &mut context);
    for mark in marks {
        match mark {
            Detail::Mark(curve) | Detail::Slit(curve) => strokes.push(Stroke::plain(curve)),
            Detail::Point { position, .. } => context.notes.fault(NO_AREA, position),
            _ => context.notes.leave_out("text", 1),
        }
    }
    let mut by_zone: BTreeMap<Option<u32>, Vec<Stroke>> = BTreeMap::new();
    for stroke in strokes {
        by_zone
            .entry(zone_of(&stroke.curve.style.layer))
            .or_default()
            .push(stroke);
    }

    let Joined { loops, chains } = join(&by_zone.remove(&None).unwrap_or_default(), &mut context)?;
    let mut loops: Vec<Contour> = loops.into_iter().map(|stroke| stroke.curve.contour).collect();
    loops.sort_by(|first, second| second.area().total_cmp(&first.area()));
    let rim = rim(&loops, &chains)?;
    let mut defects = Vec::new();
    for contour in &loops[1..] {
        match rim.relation_of(&Region::new(contour), context.same_line(), &mut context.work)? {
            Relation::Same => context
                .notes
                .repair(super::notes::Repair::Doubled, contour.vertices[0].point),
            Relation::Outside => context.notes.fault(ELSEWHERE, contour.bounds().centre()),
            _ => defects.push(contour),
        }
    }
    let mut defects = super::sort::outermost(&defects, &mut context)?;
    defects.extend(closed_or_reported(chains, &mut context)?);
    let mut zones = Vec::new();
    for (quality, strokes) in by_zone {
        let Joined { loops, chains } = join(&strokes, &mut context)?;
        let outlines = loops
            .into_iter()
            .map(|stroke| stroke.curve.contour)
            .chain(closed_or_reported(chains, &mut context)?);
        zones.extend(outlines.map(|outline| Zone {
            quality: quality.unwrap_or(0),
            outline,
        }));
    }
    plausible::check_unit(&raw.unit, &plausible::Sizes::of_stock(rim.bounds), &mut context.notes);
    Ok((
        StockShape::Irregular {
            rim: rim.contour.clone(),
            defects,
            zones,
        },
        context.finish()?,
    ))
}

const ELSEWHERE: &str = "outlines lie beside the largest one, and are not used; give each sheet a file of its own";
const NO_AREA: &str = "open lines or points on the sheet are not avoided; draw a closed outline round each flaw";

fn rim<'a>(loops: &'a [Contour], chains: &[Stroke]) -> Result<Region<'a>> {
    let rim = loops.first().map(Region::new);
    let is_larger = |chain: &&Contour| {
        let closed = Contour {
            closed: true,
            ..(*chain).clone()
        };
        rim.as_ref().is_none_or(|rim| closed.area() > rim.area)
    };
    match (chains.iter().map(|chain| &chain.curve.contour).find(is_larger), rim) {
        (Some(open), _) => {
            let [start, end] = [0, open.vertices.len() - 1].map(|index| position(open.vertices[index].point));
            Err(Error::input(format!(
                "the sheet's outline is open between {start} and {end}; close it, or raise --join"
            )))
        }
        (None, rim) => rim.ok_or(Error::input(
            "the drawing has no closed outline to serve as the sheet's edge",
        )),
    }
}

/// A flaw circled by hand rarely closes, and is better avoided than lost. Other open lines are reported.
fn closed_or_reported(chains: Vec<Stroke>, context: &mut Context) -> Result<Vec<Contour>> {
    let mut closed = Vec::new();
    for contour in chains.into_iter().map(|chain| chain.curve.contour) {
        let (start, end) = (
            contour.vertices[0].point,
            contour.vertices[contour.vertices.len() - 1].point,
        );
        let length: f64 = contour.segments().map(|segment| segment.length()).sum();
        if start.distance(end) > 0.5 * length {
            context.notes.fault(NO_AREA, start);
            continue;
        }
        context
            .notes
            .gap("a flaw or zone is open, and is closed by a straight line", start, end);
        closed.extend(super::join::outer_boundaries(
            &[&Contour {
                closed: true,
                ..contour
            }],
            context,
        )?);
    }
    Ok(closed)
}
