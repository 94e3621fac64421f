//! Tells slits from outlines that failed to close, whose holes must not pass for parts.

use std::collections::BTreeSet;

use super::details::{Hosts, Shares};
use super::review::set_aside;
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex};
use crate::import::Context;
use crate::import::join::{SNAP, pair_up};
use crate::import::limits::Work;
use crate::import::notes::{choice, rounded_up};
use crate::import::operations::{Operation, Shape};
use crate::import::raw_drawing::Stroke;
use crate::import::region::{Region, boxes_meeting, ends_of, length_of};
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

/// A chain with this share of its length on parts is a slit.
const LEAST_INSIDE: f64 = 0.3;
/// A chain whose ends are this share of its length apart is straight.
const STRAIGHT: f64 = 0.9;
/// No part is smaller, in mm².
const LEAST_AREA: f64 = 0.01;
/// A wider gap, in mm, is a missing line, and closing all gaps of that width would join what does not belong together.
const WIDEST_OFFERED: f64 = 10.0;
/// Fewer sides than this are a stray line or a corner, and wall nothing in.
const LEAST_WALLS: usize = 3;

const OPEN_OUTLINE: &str = "an outline is open, and is not nested; close it, or raise --join above its gap";
const OPEN_HOLE: &str = "a hole is open, and is cut as a slit; close it, or raise --join above its gap";
const HELD_BACK: &str = "loops inside an open outline are taken for its holes, and are not nested";

/// An outline that did not close.
pub struct Broken {
    pub chains: Vec<Curve>,
    /// With its gaps bridged.
    whole: Contour,
}

/// The chains that are to be cut: all but those on no part that the user has given another operation.
pub fn not_set_aside(
    chains: &[Stroke],
    hosts: &Hosts,
    details: &mut Vec<Detail>,
    context: &mut Context,
) -> Result<Vec<Curve>> {
    let mut kept = Vec::new();
    for chain in chains {
        let given = chain
            .origin
            .as_ref()
            .and_then(|origin| origin.given(Shape::Open, context.settings));
        match given.filter(|&operation| operation != Operation::Cut) {
            Some(operation) if !is_slit(&chain.curve.contour, &hosts.share_out(&chain.curve.contour, context)?) => {
                set_aside(chain, operation, details, context)?
            }
            _ => kept.push(chain.curve.clone()),
        }
    }
    Ok(kept)
}

/// Whether enough of a chain lies on parts. A straight one can be no outline.
fn is_slit(chain: &Contour, shares: &Shares) -> bool {
    let ([start, end], whole) = (ends_of(chain), length_of(chain));
    let inside: f64 = shares.inside.iter().map(|share| length_of(&share.1)).sum();
    inside >= LEAST_INSIDE * whole || (inside > 0.0 && start.distance(end) >= STRAIGHT * whole)
}

/// Asks whether the outlines that did not close are to be closed, or are no outlines. A `--join` settles it.
pub fn doubt_open_outlines(context: &mut Context) {
    let lines = std::mem::take(&mut context.unread);
    let has_rule = context
        .settings
        .operations
        .iter()
        .any(|rule| rule.0.shape() == Some(Shape::Open));
    if lines.is_empty() || context.settings.join.is_some() || has_rule {
        return;
    }
    let mut choices = vec![choice(&["--join", &context.settings.join().to_string()])];
    let gaps = context.notes.gaps(OPEN_OUTLINE).filter(|&gap| gap <= WIDEST_OFFERED);
    if let Some(widest) = gaps.reduce(f64::max).filter(|&gap| gap > context.settings.join()) {
        choices.push(choice(&["--join", &rounded_up(widest).to_string()]));
    }
    if !context.is_garment {
        choices.push(Operation::Ignore.arguments(&[Shape::Open.selector()]));
    }
    let message = "open lines look like outlines with gaps; they are not nested, nor is any loop within them";
    context.notes.doubt(message, choices, lines);
}

/// A line that only doubles back on itself does not.
fn encloses_something(chain: &Contour) -> bool {
    Contour {
        closed: true,
        ..chain.clone()
    }
    .area()
        > LEAST_AREA
}

/// Gives the slits among `chains` to their parts, and returns the broken outlines.
pub fn outlines(chains: Vec<Curve>, hosts: &mut Hosts, context: &mut Context) -> Result<Vec<Broken>> {
    context.notes.count_as_loss(OPEN_OUTLINE);
    context.notes.count_as_loss(HELD_BACK);
    let (mut broken, mut doubtful) = (Vec::new(), Vec::new());
    for chain in chains {
        let shares = hosts.share_out(&chain.contour, context)?;
        let ([start, end], whole) = (ends_of(&chain.contour), length_of(&chain.contour));
        let is_nearly_closed = start.distance(end) <= NEARLY_CLOSED * whole;
        if is_slit(&chain.contour, &shares) {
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
        } else if is_nearly_closed && encloses_something(&chain.contour) {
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
    let points: Vec<Point> = doubtful.iter().flat_map(|(chain, _)| ends_of(&chain.contour)).collect();
    let lengths: Vec<f64> = doubtful.iter().map(|(chain, _)| length_of(&chain.contour)).collect();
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
        // Two straight lines side by side are strays, and no outline.
        let sides = || {
            entries
                .iter()
                .flat_map(|entry| doubtful[entry / 2].0.contour.segments())
        };
        let is_stray = sides().count() < LEAST_WALLS && !sides().any(Segment::is_arc);
        if is_stray || next != Some(2 * first) || missing > MAX_MISSING * drawn {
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
            context.unread.push(outline.contour.clone());
        }
    }
    context.unread.extend(
        broken
            .iter()
            .flat_map(|outline| &outline.chains)
            .map(|chain| chain.contour.clone()),
    );
    Ok(is_held_back)
}

/// Open lines that end on or near each other, in clusters. Where outlines share edges no one of them can be traced,
/// yet a loop that one cluster walls in on every side is a hole all the same.
struct Walls {
    index: SegmentIndex,
    /// For each segment.
    clusters: Vec<usize>,
    /// For each cluster, and zero for one of too few sides.
    lengths: Vec<f64>,
}

impl Walls {
    fn new(lines: &[&Contour], work: &mut Work) -> Result<Self> {
        let index = SegmentIndex::new(lines.iter().flat_map(|line| line.segments()));
        let owners: Vec<usize> = (0..lines.len())
            .flat_map(|line| lines[line].segments().map(move |_| line))
            .collect();
        let mut leaders: Vec<usize> = (0..lines.len()).collect();
        for (line, end) in (0..lines.len()).flat_map(|line| ends_of(lines[line]).map(|end| (line, end))) {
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
            lengths[leader(&mut leaders, line)] += length_of(lines[line]);
        }
        let clusters: Vec<usize> = owners.into_iter().map(|line| leader(&mut leaders, line)).collect();
        let mut sides = vec![0; lines.len()];
        for (segment, &cluster) in lines.iter().flat_map(|line| line.segments()).zip(&clusters) {
            sides[cluster] += if segment.is_arc() { 2 } else { 1 };
        }
        for cluster in (0..lines.len()).filter(|&cluster| sides[cluster] < LEAST_WALLS) {
            lengths[cluster] = 0.0;
        }
        Ok(Self {
            index,
            clusters,
            lengths,
        })
    }

    /// Whether a loop is a scrap between open outlines: far longer lines join it at two corners or more.
    fn pinch_off(&self, contour: &Contour) -> bool {
        let least = SCRAP_FACTOR * length_of(contour);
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
            let mut found = BTreeSet::new();
            for origin in origins {
                let ray = Segment::line(origin + beyond, origin + Point::new(x, y) * (2.0 * LONGEST));
                for (segment, wall) in self.index.near(ray.bounds()).take(MAX_HITS) {
                    work.step();
                    let cluster = self.clusters[segment];
                    if self.lengths[cluster] > 0.0 && wall.intersections(ray).next().is_some() {
                        found.insert(cluster);
                    }
                }
            }
            found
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
