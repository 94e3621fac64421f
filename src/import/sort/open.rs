//! Tells slits from outlines that failed to close, whose holes must not pass for parts.

use std::collections::BTreeSet;

use super::details::Hosts;
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex};
use crate::import::Context;
use crate::import::join::{SNAP, pair_up};
use crate::import::limits::Work;
use crate::import::region::{Region, boxes_meeting};
use crate::model::units::LONGEST;
use crate::model::{Curve, Detail, Result};

/// A chain whose ends are nearer than this share of its length was meant to close.
const NEARLY_CLOSED: f64 = 0.1;
/// Chains are pieces of one outline if its gaps come to less than this share of them, as when one side is missing.
const MAX_MISSING: f64 = 0.5;

/// Lines with a wider opening between them, in mm, do not wall anything in together.
const WIDEST_DOOR: f64 = 3.0;
/// A ray looks at no more walls than this.
const MAX_HITS: usize = 64;
/// How many times longer than a scrap the lines are that it hangs on.
const SCRAP_FACTOR: f64 = 4.0;

const OPEN_OUTLINE: &str = "an outline is open, and is not nested; close it, or raise --join above its gap";
const OPEN_HOLE: &str = "a hole is open, and is cut as a slit; close it, or raise --join above its gap";
const HELD_BACK: &str = "loops inside an open outline are taken for its holes, and are not nested";

/// An outline that did not close.
pub struct Broken {
    pub chains: Vec<Curve>,
    /// With its gaps bridged.
    whole: Contour,
}

fn length(contour: &Contour) -> f64 {
    contour.segments().map(Segment::length).sum()
}

fn ends(contour: &Contour) -> [Point; 2] {
    let last = if contour.closed { 0 } else { contour.vertices.len() - 1 };
    [contour.vertices[0].point, contour.vertices[last].point]
}

/// Gives the slits among `chains` to their parts, and returns the broken outlines.
pub fn outlines(chains: Vec<Curve>, hosts: &mut Hosts, context: &mut Context) -> Result<Vec<Broken>> {
    context.notes.count_as_loss(OPEN_OUTLINE);
    context.notes.count_as_loss(HELD_BACK);
    let (mut broken, mut doubtful) = (Vec::new(), Vec::new());
    for chain in chains {
        let shares = hosts.share_out(&chain.contour, context)?;
        let ([start, end], whole) = (ends(&chain.contour), length(&chain.contour));
        let inside: f64 = shares.inside.iter().map(|share| length(&share.1)).sum();
        let is_nearly_closed = start.distance(end) <= NEARLY_CLOSED * whole;
        let is_straight = start.distance(end) >= 0.9 * whole;
        if inside >= 0.3 * whole || (inside > 0.0 && is_straight) {
            if is_nearly_closed && start != end {
                context.notes.gap(OPEN_HOLE, start, end);
            }
            hosts.add_shares(
                shares,
                |contour| {
                    Detail::Slit(Curve {
                        contour,
                        style: chain.style.clone(),
                    })
                },
                context,
            );
        } else if is_nearly_closed {
            context.notes.gap(OPEN_OUTLINE, start, end);
            broken.push(Broken {
                whole: Contour {
                    closed: true,
                    ..chain.contour.clone()
                },
                chains: vec![chain],
            });
        } else {
            doubtful.push((chain, shares));
        }
    }

    // End 2n starts chain n, and end 2n + 1 ends it.
    let points: Vec<Point> = doubtful.iter().flat_map(|(chain, _)| ends(&chain.contour)).collect();
    let lengths: Vec<f64> = doubtful.iter().map(|(chain, _)| length(&chain.contour)).collect();
    let may_pair = |first: usize, second: usize| {
        first / 2 != second / 2 || points[first].distance(points[second]) <= MAX_MISSING * lengths[first / 2]
    };
    let mut partners = vec![None; points.len()];
    for (first, second) in pair_up(&points, f64::INFINITY, may_pair) {
        (partners[first], partners[second]) = (Some(second), Some(first));
    }
    let (mut is_seen, mut is_broken) = (vec![false; doubtful.len()], vec![false; doubtful.len()]);
    for first in 0..doubtful.len() {
        let (mut entries, mut next) = (Vec::new(), Some(2 * first));
        while let Some(entry) = next.filter(|entry| !std::mem::replace(&mut is_seen[entry / 2], true)) {
            entries.push(entry);
            next = partners[entry ^ 1];
        }
        let gaps = entries
            .iter()
            .filter_map(|&entry| Some((points[entry], points[partners[entry]?])));
        let missing: f64 = gaps.clone().map(|(from, to)| from.distance(to)).sum();
        let drawn: f64 = entries.iter().map(|entry| lengths[entry / 2]).sum();
        if entries.is_empty() || next != Some(2 * first) || missing > MAX_MISSING * drawn {
            continue;
        }
        for (from, to) in gaps.filter(|(from, to)| from != to) {
            context.notes.gap(OPEN_OUTLINE, from, to);
        }
        let mut outline = Broken {
            chains: Vec::new(),
            whole: Contour {
                vertices: Vec::new(),
                closed: true,
            },
        };
        for entry in entries {
            let chain = doubtful[entry / 2].0.clone();
            outline.whole.vertices.extend(
                if entry % 2 == 0 {
                    chain.contour.clone()
                } else {
                    chain.contour.reversed()
                }
                .vertices,
            );
            outline.chains.push(chain);
            is_broken[entry / 2] = true;
        }
        if missing == 0.0 {
            context.notes.fault(OPEN_OUTLINE, points[2 * first]);
        }
        broken.push(outline);
    }
    for ((chain, shares), _) in doubtful.into_iter().zip(is_broken).filter(|(_, is_broken)| !is_broken) {
        hosts.add_shares(
            shares,
            |contour| {
                Detail::Slit(Curve {
                    contour,
                    style: chain.style.clone(),
                })
            },
            context,
        );
    }
    Ok(broken)
}

/// For each part, whether it lies in a broken outline.
pub fn held_back(broken: &[Broken], hosts: &Hosts, context: &mut Context) -> Result<Vec<bool>> {
    let mut is_held_back = vec![false; hosts.outlines.len()];
    for region in broken.iter().map(|outline| Region::new(&outline.whole)) {
        for host in boxes_meeting(&hosts.boxes, region.bounds, &mut context.work)? {
            let outline = hosts.outlines[host];
            let mut corners = outline.contour.vertices.iter().map(|vertex| vertex.point);
            if !is_held_back[host]
                && region.bounds.encloses(outline.bounds)
                && corners.all(|corner| region.holds(corner, &mut context.work))
            {
                is_held_back[host] = true;
            }
        }
    }
    let chains = broken
        .iter()
        .flat_map(|outline| &outline.chains)
        .map(|chain| &chain.contour);
    let walls = Walls::new(
        &chains.chain(hosts.stray_slits()).collect::<Vec<_>>(),
        &mut context.work,
    )?;
    for (outline, is_held_back) in hosts.outlines.iter().zip(&mut is_held_back) {
        *is_held_back |= walls.enclose(outline.bounds, &mut context.work) || walls.pinch_off(outline.contour);
        if *is_held_back {
            context.notes.fault(HELD_BACK, outline.bounds.centre());
        }
    }
    Ok(is_held_back)
}

/// Open lines that end on or near each other, in clusters. Where outlines share edges no one of them can be traced,
/// yet a loop that one cluster walls in on every side is a hole all the same.
struct Walls {
    index: SegmentIndex,
    /// For each segment.
    clusters: Vec<usize>,
    /// For each cluster.
    lengths: Vec<f64>,
}

impl Walls {
    fn new(lines: &[&Contour], work: &mut Work) -> Result<Self> {
        let index = SegmentIndex::new(lines.iter().flat_map(|line| line.segments()));
        let owners: Vec<usize> = (0..lines.len())
            .flat_map(|line| lines[line].segments().map(move |_| line))
            .collect();
        let mut leaders: Vec<usize> = (0..lines.len()).collect();
        for (line, end) in (0..lines.len()).flat_map(|line| ends(lines[line]).map(|end| (line, end))) {
            for (other, segment) in index.near(Bounds::around([end]).grown(WIDEST_DOOR)) {
                work.spend(1)?;
                if segment.distance_to(end) <= WIDEST_DOOR {
                    let [first, second] = [line, owners[other]].map(|line| leader(&mut leaders, line));
                    leaders[first] = second;
                }
            }
        }
        let mut lengths = vec![0.0; lines.len()];
        for line in 0..lines.len() {
            lengths[leader(&mut leaders, line)] += length(lines[line]);
        }
        Ok(Self {
            index,
            clusters: owners.into_iter().map(|line| leader(&mut leaders, line)).collect(),
            lengths,
        })
    }

    /// Whether a loop is a scrap between open outlines: far longer lines join it at two corners or more.
    fn pinch_off(&self, contour: &Contour) -> bool {
        let least = SCRAP_FACTOR * length(contour);
        let is_joined = |corner: &Point| {
            let mut near = self.index.near(Bounds::around([*corner]).grown(SNAP)).take(MAX_HITS);
            near.any(|(index, wall)| wall.distance_to(*corner) <= SNAP && self.lengths[self.clusters[index]] > least)
        };
        contour
            .vertices
            .iter()
            .map(|vertex| vertex.point)
            .filter(is_joined)
            .nth(1)
            .is_some()
    }

    fn enclose(&self, bounds: Bounds, work: &mut Work) -> bool {
        // A ray may slip through a gap, so each side gets two.
        let origins = [0.3, 0.8].map(|share| bounds.min + (bounds.max - bounds.min) * share);
        let mut walls_towards = |(x, y): (f64, f64)| -> BTreeSet<usize> {
            let beyond = Point::new(x * bounds.width(), y * bounds.height()) * 0.5;
            let rays =
                origins.map(|origin| Bounds::around([origin + beyond, origin + Point::new(x, y) * (2.0 * LONGEST)]));
            let hits = rays.into_iter().flat_map(|ray| self.index.near(ray).take(MAX_HITS));
            hits.inspect(|_| _ = work.step())
                .map(|(segment, _)| self.clusters[segment])
                .collect()
        };
        let sides = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(&mut walls_towards);
        sides[0]
            .iter()
            .any(|cluster| sides.iter().all(|side| side.contains(cluster)))
    }
}

fn leader(leaders: &mut [usize], mut line: usize) -> usize {
    while leaders[line] != line {
        leaders[line] = leaders[leaders[line]];
        line = leaders[line];
    }
    line
}
