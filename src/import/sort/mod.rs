//! Sorts loops into parts and holes, and gives each part the details that lie on it.

mod crossed;
mod details;
mod dividing;
mod frame;
mod open;
mod review;
mod rings;
mod tree;

pub use open::doubt_open_outlines;
use review::Review;
use tree::{Kind, Node, Tree};

use super::Context;
use super::join::{self, Joined};
use super::operations::quality_of;
use super::raw_drawing::Stroke;
use super::region::{Region, Relation, boxes_meeting};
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
    let mut joined = join::join(strokes, context)?;
    if context.settings.drop_frame == Some(true) {
        frame::drop(&mut joined.loops, &mut context.notes);
    }
    let tree = Tree::new(&joined.loops, context)?;
    let review = Review::new(&tree, &joined.chains, context)?;
    if review.is_empty() {
        return from_tree(&tree, &joined.chains, marks, context);
    }
    let Joined { loops, chains } = review.apply(&joined, &mut marks, context)?;
    from_tree(&Tree::new(&loops, context)?, &chains, marks, context)
}

fn from_tree(tree: &Tree, chains: &[Stroke], mut marks: Vec<Detail>, context: &mut Context) -> Result<Sorted> {
    tree.report(&mut context.notes);
    let frames = frame::doubt(tree, context);
    let mut hosts = details::Hosts::new(tree.of_kind(Kind::Outline).map(|node| &node.region).collect());
    let mut slits = open::not_set_aside(chains, &hosts, &mut marks, context)?;
    let mut parts = Vec::new();
    for node in &tree.nodes {
        let curve = &node.stroke.curve;
        match node.kind {
            Kind::Outline => {
                let name = node.stroke.name.as_deref().unwrap_or_default().to_owned();
                let mut part = Part::new(name, curve.clone(), Vec::new());
                part.least_quality = quality_of(&curve.style.layer);
                let holes: Vec<&Node> = tree.children_of(node).collect();
                for hole in merged(&holes, &mut slits, context)? {
                    if hole.is_doubtful || frames.contains(&node.order) {
                        part.doubtful_holes.push(part.holes.len());
                    }
                    part.holes.push(hole.curve);
                }
                parts.push((node.order, part));
            }
            Kind::Slit => slits.push(curve.clone()),
            Kind::Hole | Kind::Doubled => {}
        }
    }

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
fn merged(holes: &[&Node], slits: &mut Vec<Curve>, context: &mut Context) -> Result<Vec<Stroke>> {
    const OVERLAP: &str = "holes overlap or touch, and are cut as one opening";
    let boxes = SpatialIndex::new(holes.iter().map(|hole| hole.region.bounds));
    let mut is_taken = vec![false; holes.len()];
    let mut result = Vec::with_capacity(holes.len());
    for first in 0..holes.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut group, mut done) = (vec![first], 0);
        while let Some(region) = group.get(done).map(|&hole| &holes[hole].region) {
            for other in boxes_meeting(&boxes, region.bounds.grown(1e-7), &mut context.work)? {
                if !is_taken[other]
                    && let Some(point) = region.first_intersection(holes[other].region.contour, &mut context.work)?
                {
                    context.notes.fault(OVERLAP, point);
                    is_taken[other] = true;
                    group.push(other);
                }
            }
            done += 1;
        }
        let contours: Vec<&Contour> = group.iter().map(|&hole| holes[hole].region.contour).collect();
        let mut union = if group.len() > 1 {
            join::outer_boundaries(&contours, context)?
        } else {
            Vec::new()
        };
        let mut hole = holes[first].stroke.clone();
        hole.is_doubtful = group.iter().any(|&member| holes[member].stroke.is_doubtful);
        match union.pop().filter(|_| union.is_empty()) {
            Some(contour) => hole.curve.contour = contour,
            None => slits.extend(group[1..].iter().map(|&member| holes[member].stroke.curve.clone())),
        }
        result.push(hole);
    }
    Ok(result)
}
