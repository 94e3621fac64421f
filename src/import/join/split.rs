//! Splits edges where others meet them, so that edges meet at nodes only.

use super::SNAP;
use super::network::{Network, Piece};
use crate::geometry::{Bounds, Point, Segment, SegmentIndex};
use crate::import::Context;
use crate::import::limits::{self, MAX_CROSSINGS};
use crate::import::notes::Repair;
use crate::model::Result;

fn index_of(network: &Network) -> SegmentIndex {
    SegmentIndex::new((0..network.edges.len()).map(|edge| network.segment(2 * edge)))
}

fn cut(network: &Network, cuts: Vec<Vec<Point>>) -> Vec<Piece> {
    let pieces = cuts.into_iter().enumerate().flat_map(|(edge, cuts)| {
        let piece = network.piece(edge);
        piece
            .segment
            .cut_at(cuts, SNAP)
            .into_iter()
            .map(move |segment| Piece { segment, ..piece })
    });
    pieces.collect()
}

/// Splits where edges cross, and where one ends on another. Overlapping edges become doubled ones.
pub fn at_meetings(network: &Network, context: &mut Context) -> Result<Vec<Piece>> {
    let index = index_of(network);
    let reach = context.same_line();
    let mut cuts = vec![Vec::new(); network.edges.len()];
    let mut count = 0;
    for edge in 0..network.edges.len() {
        let segment = network.segment(2 * edge);
        let is_beside = |point: &Point, segment: Segment| segment.distance_to(*point) <= reach;
        for (other_edge, other) in index.near(segment.bounds().grown(reach)).filter(|found| found.0 > edge) {
            context.work.spend(4)?;
            let ends = [segment.start, segment.end, other.start, other.end];
            // An end beside an edge is drawn onto it only if the two edges run together; a corner that merely comes
            // close stays as it is.
            let run_together = [segment.middle(), other.middle()]
                .iter()
                .chain(&ends)
                .filter(|point| is_beside(point, segment) && is_beside(point, other))
                .fold(Bounds::EMPTY, |bounds, &point| bounds.including(point));
            let reach = if run_together.width().max(run_together.height()) > 4.0 * reach {
                reach
            } else {
                SNAP
            };
            let touching = ends
                .into_iter()
                .filter(|&end| segment.distance_to(end).max(other.distance_to(end)) <= reach);
            let crossing = segment
                .intersections(other)
                .filter(|&point| ends.iter().all(|end| end.distance(point) > SNAP));
            let points: Vec<Point> = touching.chain(crossing).collect();
            for (edge, segment) in [(edge, segment), (other_edge, other)] {
                let inner = points
                    .iter()
                    .filter(|&&point| point != segment.start && point != segment.end);
                count += inner.clone().count() as u64;
                cuts[edge].extend(inner);
            }
            limits::check(count / 2, MAX_CROSSINGS, "crossings among the lines to cut")?;
        }
    }
    Ok(cut(network, cuts))
}

/// Bridges each loose end that stops just short of an edge.
pub fn at_near_misses(network: &Network, context: &mut Context) -> Result<Vec<Piece>> {
    let index = index_of(network);
    let reach = context.settings.join();
    let mut cuts = vec![Vec::new(); network.edges.len()];
    let mut bridges = Vec::new();
    for node in network.loose_ends() {
        let Some(own) = tail_edges(network, node, 2.0 * reach) else {
            continue;
        };
        let end = network.nodes[node];
        let near: Vec<_> = index.near(Bounds::around([end]).grown(reach)).collect();
        context.work.spend(near.len() + own.len())?;
        let feet = near.into_iter().filter(|(edge, _)| own.binary_search(edge).is_err());
        let feet = feet.map(|(edge, segment)| (edge, segment.point_at(segment.share_nearest(end).clamp(0.0, 1.0))));
        let nearest = feet.min_by(|first, second| first.1.distance(end).total_cmp(&second.1.distance(end)));
        if let Some((edge, foot)) = nearest.filter(|(_, foot)| foot.distance(end) <= reach) {
            cuts[edge].push(foot);
            bridges.push(Piece {
                segment: Segment::line(end, foot),
                ..network.edges[network.leaving[node][0] / 2]
            });
            context.notes.repair(Repair::Gap, end);
        }
    }
    bridges.extend(cut(network, cuts));
    Ok(bridges)
}

/// The sorted edges of the last `length` before a loose end, or `None` if it is only a stub on something else.
fn tail_edges(network: &Network, node: usize, mut length: f64) -> Option<Vec<usize>> {
    let (mut half, mut edges) = (network.leaving[node][0], Vec::new());
    loop {
        edges.push(half / 2);
        length -= network.segment(half).length();
        if length <= 0.0 {
            edges.sort_unstable();
            return Some(edges);
        }
        let [first, second] = network.leaving[network.head(half)][..] else {
            return None;
        };
        half = if first == half ^ 1 { second } else { first };
    }
}
