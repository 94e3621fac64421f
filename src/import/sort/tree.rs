//! Which loop lies in which. Outlines and holes alternate from the outside in, with a few exceptions.

use crate::geometry::SpatialIndex;
use crate::import::Context;
use crate::import::notes::Repair;
use crate::import::raw_drawing::{Appearance, Stroke};
use crate::import::region::{Region, Relation, boxes_meeting};
use crate::model::{Colour, Result};

/// Rings round a bore are no wider than this, in mm; a larger hole with a disc in it holds a part.
const WIDEST_COUNTERBORE: f64 = 40.0;
/// A disc that nearly fills its hole is a part drawn in place.
const BORE_SHARE: f64 = 0.75;

const ON_EDGE: &str = "a hole touches or crosses its part's outline, and is cut as a slit with no kerf offset";
const OVERLAP: &str = "outlines overlap and are taken as separate parts; check which part each hole went to";
const ENGRAVED: &str =
    "filled shapes or lettering on a part are marked, not cut; --cut with their layer or colour cuts them";
const COUNTERBORE: &str = "two circles share a centre, so the inner is cut and the outer marked as a counterbore; \
    --cut with their layer makes the inner a part";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Outline,
    Hole,
    Slit,
    Mark,
    Doubled,
}

pub struct Node<'a> {
    pub stroke: &'a Stroke,
    pub region: Region<'a>,
    pub kind: Kind,
    /// An outline's holes, or the outlines in a hole.
    pub children: Vec<usize>,
    /// Its place in the order drawn.
    pub order: usize,
}

/// The largest loop first.
pub struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
}

impl<'a> Tree<'a> {
    pub fn new(loops: &'a [Stroke], context: &mut Context) -> Result<Self> {
        let node = |(order, stroke): (usize, &'a Stroke)| Node {
            stroke,
            region: Region::new(&stroke.curve.contour),
            kind: Kind::Outline,
            children: Vec::new(),
            order,
        };
        let mut tree = Self {
            nodes: loops.iter().enumerate().map(node).collect(),
        };
        tree.nodes
            .sort_by(|first, second| second.region.area.total_cmp(&first.region.area));
        let boxes = SpatialIndex::new(tree.nodes.iter().map(|node| node.region.bounds));
        for index in 0..tree.nodes.len() {
            let around = boxes_meeting(&boxes, tree.nodes[index].region.bounds, &mut context.work)?;
            let (kind, parent) = tree.place(index, &around, context)?;
            tree.nodes[index].kind = kind;
            if let Some(parent) = parent {
                tree.nodes[parent].children.push(index);
            }
        }
        tree.find_counterbores(context);
        Ok(tree)
    }

    /// What a loop is, and its parent, judged by the larger loops `around` it, the smallest first.
    fn place(&self, index: usize, around: &[usize], context: &mut Context) -> Result<(Kind, Option<usize>)> {
        let node = &self.nodes[index];
        let position = node.region.contour.vertices[0].point;
        for (other_index, other) in around
            .iter()
            .filter(|&&other| other < index)
            .map(|&other| (other, &self.nodes[other]))
        {
            if other.kind == Kind::Doubled {
                continue;
            }
            let relation = other
                .region
                .relation_of(&node.region, context.same_line(), &mut context.work)?;
            let is_notch = |share: f64| share > 0.3 && node.region.area < 0.1 * other.region.area;
            match (other.kind, relation) {
                (_, Relation::Same) => {
                    context.notes.repair(Repair::Doubled, position);
                    return Ok((Kind::Doubled, None));
                }
                (Kind::Hole, Relation::Inside | Relation::Touching(_)) => {
                    return Ok((Kind::Outline, Some(other_index)));
                }
                (Kind::Outline, Relation::Inside | Relation::Touching(_)) if is_engraved(node.stroke, other.stroke) => {
                    context.notes.fault(ENGRAVED, position);
                    return Ok((Kind::Mark, None));
                }
                (Kind::Outline, Relation::Inside) => return Ok((Kind::Hole, Some(other_index))),
                (Kind::Outline, Relation::Crossing(point, share)) if !is_notch(share) => {
                    context.notes.fault(OVERLAP, point)
                }
                (Kind::Outline, Relation::Touching(point) | Relation::Crossing(point, _)) => {
                    context.notes.fault(ON_EDGE, point);
                    return Ok((Kind::Slit, None));
                }
                _ => {}
            }
        }
        Ok((Kind::Outline, None))
    }

    fn find_counterbores(&mut self, context: &mut Context) {
        for outline in 0..self.nodes.len() {
            for slot in 0..self.nodes[outline].children.len() {
                let hole = self.nodes[outline].children[slot];
                let (Kind::Hole, &[bore]) = (self.nodes[hole].kind, &self.nodes[hole].children[..]) else {
                    continue;
                };
                let circle = |index: usize| self.nodes[index].region.contour.as_circle();
                let (Some((centre, outer)), Some((inner_centre, inner))) = (circle(hole), circle(bore)) else {
                    continue;
                };
                if self.nodes[bore].children.is_empty()
                    && self.nodes[bore].stroke.appearance != Appearance::Chosen
                    && centre.distance(inner_centre) <= context.same_line()
                    && 2.0 * outer <= WIDEST_COUNTERBORE
                    && inner <= BORE_SHARE * outer
                {
                    (self.nodes[hole].kind, self.nodes[bore].kind) = (Kind::Mark, Kind::Hole);
                    self.nodes[outline].children[slot] = bore;
                    context.notes.fault(COUNTERBORE, centre);
                }
            }
        }
    }
}

/// Whether a shape on a part is a picture. One painted white, or as the part itself, stands for a hole.
fn is_engraved(shape: &Stroke, outline: &Stroke) -> bool {
    let colour = shape.curve.style.colour;
    match shape.appearance {
        Appearance::Lettering => outline.appearance != Appearance::Lettering,
        Appearance::Hatch => outline.appearance != Appearance::Hatch,
        Appearance::Filled if colour == Some(Colour([255; 3])) => false,
        Appearance::Filled => outline.appearance != Appearance::Filled || colour != outline.curve.style.colour,
        _ => false,
    }
}
