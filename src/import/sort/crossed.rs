//! Loops on a part that other lines cross, as those of a picture do and those of holes seldom.

use super::review::{Line, Review};
use super::tree::{Kind, Node, Tree};
use crate::geometry::SpatialIndex;
use crate::import::Context;
use crate::import::operations::{Operation, Shape};
use crate::import::raw_drawing::Stroke;
use crate::import::region::{Relation, Side, boxes_meeting};
use crate::model::Result;

/// A slit that opens into a hole may overshoot. One that goes this share of the hole's width into it runs through.
const LEAST_DEPTH: f64 = 0.25;

pub fn review(tree: &Tree, chains: &[Stroke], review: &mut Review, context: &mut Context) -> Result<()> {
    let boxes = SpatialIndex::new(chains.iter().map(|chain| chain.curve.contour.bounds()));
    let settings = context.settings;
    for hole in tree.of_kind(Kind::Hole).filter(|_| !chains.is_empty()) {
        let mut through = Vec::new();
        for index in boxes_meeting(&boxes, hole.region.bounds, &mut context.work)? {
            let line = Line::of_chain(index, chains);
            if runs_through(line, hole, context)? {
                through.push(line);
            }
        }
        if through.is_empty() {
            continue;
        }
        // A cross on a circle's centre marks a true hole.
        let is_centre_line = |line: &Line| {
            let centre = hole.region.contour.as_circle().map(|circle| circle.0);
            centre.is_some_and(|centre| {
                line.contour()
                    .segments()
                    .any(|side| side.distance_to(centre) <= context.same_line())
            })
        };
        if through.iter().all(is_centre_line) {
            review.settle(Line::of_node(hole), Shape::Overlapping, Operation::Cut, settings);
        } else {
            review.settle(Line::of_node(hole), Shape::Crossed, Operation::Mark, settings);
        }
        for line in through {
            review.settle(line, Shape::Crossed, Operation::Mark, settings);
        }
    }

    for node in tree.nodes.iter().filter(|node| node.is_on_an_edge) {
        review.settle(Line::of_node(node), Shape::Overlapping, Operation::Cut, settings);
    }
    for (index, hole) in tree
        .nodes
        .iter()
        .enumerate()
        .filter(|(_, node)| node.kind == Kind::Hole)
    {
        for larger in boxes_meeting(&tree.boxes, hole.region.bounds, &mut context.work)? {
            let other = &tree.nodes[larger];
            if larger < index
                && other.kind == Kind::Hole
                && let Relation::Crossing(..) =
                    other
                        .region
                        .relation_of(&hole.region, context.same_line(), &mut context.work)?
            {
                review.settle(Line::of_node(hole), Shape::Overlapping, Operation::Cut, settings);
                review.settle(Line::of_node(other), Shape::Overlapping, Operation::Cut, settings);
            }
        }
    }
    Ok(())
}

fn runs_through(line: Line, hole: &Node, context: &mut Context) -> Result<bool> {
    if hole
        .region
        .first_intersection(line.contour(), &mut context.work)?
        .is_none()
    {
        return Ok(false);
    }
    let pieces = hole
        .region
        .divide(line.contour(), context.same_line(), &mut context.work)?;
    let inside = pieces.iter().filter(|piece| piece.1 == Side::Inside);
    let bounds = hole.region.bounds;
    Ok(inside.map(|piece| piece.0.length()).sum::<f64>() > LEAST_DEPTH * bounds.width().min(bounds.height()))
}
