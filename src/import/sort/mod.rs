//! Sorts loops into parts and holes, and gives each part the details that lie on it.

mod details;
mod frame;
mod open;

mod tree;

use tree::{Kind, Tree};

use super::Context;
use super::join::{self, Joined};
use super::raw_drawing::Stroke;
use super::region::{Region, Relation, boxes_meeting};
use super::roles::quality_of;
use crate::geometry::{Contour, SpatialIndex};
use crate::model::{Curve, Detail, Part, Result};

/// Parts in the order drawn, each with the name of its block or element if it has one.
#[derive(Default)]
pub struct Sorted {
    pub parts: Vec<Part>,
    /// What belongs to no part.
    pub loose: Vec<Detail>,
}

/// Joins the strokes, and sorts them and `marks` into parts.
pub fn into_parts(strokes: &[Stroke], mut marks: Vec<Detail>, context: &mut Context) -> Result<Sorted> {
    let Joined { mut loops, chains } = join::join(strokes, context)?;
    if context.settings.drop_frame {
        frame::drop(&mut loops, &mut context.notes);
    }
    let tree = Tree::new(&loops, context)?;
    frame::warn(&tree, &mut context.notes);

    let mut slits: Vec<Curve> = chains.into_iter().map(|chain| chain.curve).collect();
    let (mut parts, mut outlines) = (Vec::new(), Vec::new());
    for node in &tree.nodes {
        let curve = node.stroke.curve.clone();
        match node.kind {
            Kind::Outline => {
                let holes = node.children.iter().map(|&child| &tree.nodes[child]);
                let holes = merged(
                    holes.map(|hole| (&hole.stroke.curve, &hole.region)).collect(),
                    &mut slits,
                    context,
                )?;
                let name = node.stroke.name.as_deref().unwrap_or_default().to_owned();
                let least_quality = quality_of(&curve.style.layer);
                parts.push((
                    node.order,
                    Part {
                        least_quality,
                        ..Part::new(name, curve, holes)
                    },
                ));
                outlines.push(&node.region);
            }
            Kind::Slit => slits.push(curve),
            Kind::Mark => marks.push(Detail::Mark(curve)),
            Kind::Hole | Kind::Doubled => {}
        }
    }

    let mut hosts = details::Hosts::new(outlines);
    let slits = details::without_doubles(slits, parts.iter().map(|part| &part.1), context);
    let broken = open::outlines(slits, &mut hosts, context)?;
    marks.into_iter().try_for_each(|mark| hosts.add(mark, context))?;
    let is_held_back = open::held_back(&broken, &hosts, context)?;

    let (details, mut loose) = hosts.finish(&mut context.notes);
    loose.extend(broken.into_iter().flat_map(|outline| outline.chains).map(Detail::Slit));
    let mut kept = Vec::new();
    for (((order, part), details), is_held_back) in parts.into_iter().zip(details).zip(is_held_back) {
        if is_held_back {
            loose.extend(
                details
                    .into_iter()
                    .chain(part.holes.into_iter().chain([part.outline]).map(Detail::Slit)),
            );
        } else {
            kept.push((order, Part { details, ..part }));
        }
    }
    kept.sort_by_key(|part| part.0);
    Ok(Sorted {
        parts: kept.into_iter().map(|part| part.1).collect(),
        loose,
    })
}

/// The loops, given largest first, that lie in no other.
pub fn outermost(loops: &[&Contour], context: &mut Context) -> Result<Vec<Contour>> {
    let regions: Vec<Region> = loops.iter().map(|contour| Region::new(contour)).collect();
    let boxes = SpatialIndex::new(regions.iter().map(|region| region.bounds));
    let mut kept = Vec::new();
    'next: for (index, region) in regions.iter().enumerate() {
        for other in boxes_meeting(&boxes, region.bounds, &mut context.work)?
            .into_iter()
            .filter(|&other| other < index)
        {
            let relation = regions[other].relation_of(region, context.same_line(), &mut context.work)?;
            if matches!(relation, Relation::Same | Relation::Inside) {
                context.notes.leave_out("outline within a hole or flaw", 1);
                continue 'next;
            }
        }
        kept.push(region.contour.clone());
    }
    Ok(kept)
}

/// Makes one hole of those that overlap. One that only touches a larger hole is cut as a slit.
fn merged(holes: Vec<(&Curve, &Region)>, slits: &mut Vec<Curve>, context: &mut Context) -> Result<Vec<Curve>> {
    const OVERLAP: &str = "holes overlap or touch, and are cut as one opening";
    let boxes = SpatialIndex::new(holes.iter().map(|hole| hole.1.bounds));
    let mut is_taken = vec![false; holes.len()];
    let mut result = Vec::with_capacity(holes.len());
    for first in 0..holes.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut group, mut done) = (vec![first], 0);
        while let Some(region) = group.get(done).map(|&hole| holes[hole].1) {
            for other in boxes_meeting(&boxes, region.bounds.grown(1e-7), &mut context.work)? {
                if !is_taken[other]
                    && let Some(point) = region.first_intersection(holes[other].1.contour, &mut context.work)?
                {
                    context.notes.fault(OVERLAP, point);
                    is_taken[other] = true;
                    group.push(other);
                }
            }
            done += 1;
        }
        let contours: Vec<&Contour> = group.iter().map(|&hole| holes[hole].1.contour).collect();
        let mut union = if group.len() > 1 {
            join::outer_boundaries(&contours, context)?
        } else {
            Vec::new()
        };
        match union.pop().filter(|_| union.is_empty()) {
            Some(contour) => result.push(Curve {
                contour,
                style: holes[first].0.style.clone(),
            }),
            None => {
                result.push(holes[first].0.clone());
                slits.extend(group[1..].iter().map(|&hole| holes[hole].0.clone()));
            }
        }
    }
    Ok(result)
}
