//! Which loop lies in which. Outlines and holes alternate from the outside in.

use crate::geometry::{Point, SpatialIndex};
use crate::import::Context;
use crate::import::notes::{Notes, Repair};
use crate::import::raw_drawing::Stroke;
use crate::import::region::{Region, Relation, boxes_meeting};
use crate::model::Result;

const ON_EDGE: &str = "a hole touches or crosses its part's outline, and is cut as a slit with no kerf offset";
const OVERLAP: &str = "outlines overlap and are taken as separate parts; check which part each hole went to";
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Outline,
    Hole,
    Slit,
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
    /// It touches or crosses the edge of a larger part.
    pub is_on_an_edge: bool,
}

#[derive(Clone, Copy)]
enum Fault {
    Doubled,
    OnEdge,
    Overlap,
}

/// The largest loop first.
pub struct Tree<'a> {
    pub nodes: Vec<Node<'a>>,
    /// Of the nodes.
    pub boxes: SpatialIndex,
    /// Kept back, since a tree may be built again from other loops.
    faults: Vec<(Fault, Point)>,
}

impl<'a> Tree<'a> {
    pub fn new(loops: &'a [Stroke], context: &mut Context) -> Result<Self> {
        let node = |(order, stroke): (usize, &'a Stroke)| Node {
            stroke,
            region: Region::new(&stroke.curve.contour),
            kind: Kind::Outline,
            children: Vec::new(),
            order,
            is_on_an_edge: false,
        };
        let mut nodes: Vec<Node> = loops.iter().enumerate().map(node).collect();
        nodes.sort_by(|first, second| second.region.area.total_cmp(&first.region.area));
        let boxes = SpatialIndex::new(nodes.iter().map(|node| node.region.bounds));
        let mut tree = Self {
            nodes,
            boxes,
            faults: Vec::new(),
        };
        for index in 0..tree.nodes.len() {
            let around = boxes_meeting(&tree.boxes, tree.nodes[index].region.bounds, &mut context.work)?;
            let faults_before = tree.faults.len();
            let (kind, parent) = tree.place(index, &around, context)?;
            tree.nodes[index].kind = kind;
            tree.nodes[index].is_on_an_edge = kind != Kind::Doubled && tree.faults.len() > faults_before;
            if let Some(parent) = parent {
                tree.nodes[parent].children.push(index);
            }
        }
        Ok(tree)
    }

    pub fn report(&self, notes: &mut Notes) {
        for &(fault, position) in &self.faults {
            match fault {
                Fault::Doubled => notes.repair(Repair::Doubled, position),
                Fault::OnEdge => notes.fault(ON_EDGE, position),
                Fault::Overlap => notes.fault(OVERLAP, position),
            }
        }
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Node<'a>> {
        self.nodes.iter().filter(move |node| node.kind == kind)
    }

    pub fn children_of(&self, node: &Node) -> impl Iterator<Item = &Node<'a>> + Clone {
        node.children.iter().map(|&child| &self.nodes[child])
    }

    /// What a loop is, and its parent, judged by the larger loops `around` it, the smallest first.
    fn place(&mut self, index: usize, around: &[usize], context: &mut Context) -> Result<(Kind, Option<usize>)> {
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
                    self.faults.push((Fault::Doubled, position));
                    return Ok((Kind::Doubled, None));
                }
                (Kind::Hole, Relation::Inside | Relation::Touching(_)) => {
                    return Ok((Kind::Outline, Some(other_index)));
                }
                (Kind::Outline, Relation::Inside) => return Ok((Kind::Hole, Some(other_index))),
                (Kind::Outline, Relation::Crossing(point, share)) if !is_notch(share) => {
                    self.faults.push((Fault::Overlap, point));
                }
                (Kind::Outline, Relation::Touching(point) | Relation::Crossing(point, _)) => {
                    self.faults.push((Fault::OnEdge, point));
                    return Ok((Kind::Slit, None));
                }
                _ => {}
            }
        }
        Ok((Kind::Outline, None))
    }
}
