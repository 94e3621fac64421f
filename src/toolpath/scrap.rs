//! Where on a sheet the tool may go without touching a part.

use super::Bed;
use super::kerf::SLACK;
use super::pattern::Pattern;
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, SpatialIndex, Transform};

/// With no kerf a lead ends on its part, and rounding smears that meeting over about this many mm.
const JOINT: f64 = 0.01;

pub struct Scrap<'a> {
    /// Each copy's pattern, and the map from the sheet to its own coordinates.
    copies: Vec<(&'a Pattern<'a>, Transform)>,
    boxes: SpatialIndex,
    stock: Option<SegmentIndex>,
    half_kerf: f64,
}

impl<'a> Scrap<'a> {
    pub fn new(bed: &Bed, patterns: &'a [Pattern<'a>], half_kerf: f64) -> Self {
        let bounds = bed.copies.iter().enumerate().filter_map(|(index, &(part, transform))| {
            Some((
                index,
                patterns[part].part?.outline.contour.transformed(transform).bounds(),
            ))
        });
        let edges: Vec<Contour> = bed
            .edges
            .iter()
            .enumerate()
            .map(|(index, edge)| edge.oriented(index == 0))
            .collect();
        Self {
            copies: bed
                .copies
                .iter()
                .map(|&(part, transform)| (&patterns[part], transform.inverse()))
                .collect(),
            boxes: SpatialIndex::numbered(bounds),
            stock: (!edges.is_empty()).then(|| SegmentIndex::new(edges.iter().flat_map(Contour::segments))),
            half_kerf,
        }
    }

    fn copies_near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, &SegmentIndex, Transform)> {
        self.boxes
            .meeting(bounds)
            .map(|copy| (copy, self.copies[copy].0.edges(), self.copies[copy].1))
    }

    /// Whether a point is on the stock, and the kerf there at least `spare` from every part.
    pub fn has_room_at(&self, point: Point, spare: f64) -> bool {
        let reach = self.half_kerf + spare;
        let is_clear = self
            .copies_near(Bounds::around([point]).grown(reach))
            .all(|(_, edges, inverse)| {
                let point = inverse.apply(point);
                !edges.is_within(reach, point) && !edges.surrounds(point)
            });
        is_clear
            && self
                .stock
                .as_ref()
                .is_none_or(|edges| !edges.is_within(self.half_kerf, point) && edges.surrounds(point))
    }

    /// Whether a lead, which starts on a path and ends in the scrap, keeps its kerf off every part and stays on the stock.
    pub fn admits(&self, lead: Segment) -> bool {
        let only_joins = |edges: &SegmentIndex, lead: Segment| {
            edges
                .intersections(lead)
                .all(|point| point.distance(lead.start) < JOINT)
        };
        let is_clear = self
            .copies_near(lead.bounds().grown(self.half_kerf))
            .all(|(_, edges, inverse)| {
                let lead = lead.transformed(inverse);
                if self.half_kerf > 2.0 * SLACK {
                    self.keeps_away(edges, lead)
                } else {
                    only_joins(edges, lead)
                }
            });
        is_clear && self.stock.as_ref().is_none_or(|edges| only_joins(edges, lead))
    }

    /// A copy, other than `own`, that the kerf along a segment would cut into.
    pub fn harmed_by(&self, segment: Segment, own: usize) -> Option<usize> {
        let near = self.copies_near(segment.bounds().grown(self.half_kerf));
        let harmed =
            near.filter(|&(copy, edges, inverse)| copy != own && !self.keeps_away(edges, segment.transformed(inverse)));
        harmed.map(|(copy, ..)| copy).min()
    }

    /// The wanted copies that a rapid passes over, or within a quarter of a kerf of.
    pub fn under(&self, rapid: Segment, is_wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = usize> {
        let clearance = 0.5 * self.half_kerf;
        let is_under = move |&(copy, edges, inverse): &(usize, &SegmentIndex, Transform)| {
            if !is_wanted(copy) || rapid.start == rapid.end {
                return false;
            }
            let rapid = rapid.transformed(inverse);
            if clearance > JOINT {
                return edges
                    .near(rapid.bounds().grown(clearance))
                    .any(|(_, edge)| rapid.gap_to(edge) < clearance);
            }
            // With no kerf, a rapid starts on the part's edge and may run along it.
            let pieces = rapid.cut_at(edges.intersections(rapid), JOINT);
            pieces
                .iter()
                .any(|piece| !edges.is_within(JOINT, piece.middle()) && edges.surrounds(piece.middle()))
        };
        self.copies_near(rapid.bounds().grown(clearance))
            .filter(is_under)
            .map(|(copy, ..)| copy)
    }

    fn keeps_away(&self, edges: &SegmentIndex, segment: Segment) -> bool {
        let least = self.half_kerf - 2.0 * SLACK;
        edges
            .near(segment.bounds().grown(self.half_kerf))
            .all(|(_, edge)| segment.gap_to(edge) >= least)
    }
}
