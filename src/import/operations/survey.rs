//! Finds where each group's lines lie among those of the others.
//!
//! A *figure* is a loop or an open chain that the lines of one group make. A figure's *host* is the outermost loop round
//! it, and the figure is a *guest* if that loop is another group's.

use std::collections::{BTreeMap, BTreeSet};

use super::figures::Figure;
use super::groups::{Group, Place, Standing};
use crate::geometry::{Bounds, Contour, Point, SegmentIndex, SpatialIndex};

use crate::import::raw_drawing::Appearance;
use crate::import::region::{Region, Relation, Side, boxes_meeting, ends_of, length_of, point_on};
use crate::import::{Context, frames};
use crate::model::Result;

/// A line with this share of its length on a part belongs to it, though it runs over the edge.
const LEAST_SHARE_INSIDE: f64 = 0.25;
/// A sew line leaves more than this share of its part within it.
const SEAM_SHARE: f64 = 0.5;
/// So many loops of one size, which take this share of one part, are a pattern of holes. Dots and ticks take less.
const LEAST_PATTERN: usize = 20;
const PATTERN_SHARE: f64 = 0.25;

/// What the figures of one group in one place are like.
#[derive(Default)]
pub struct Tally {
    pub figures: Vec<usize>,
    pub hosts: BTreeSet<usize>,
    pub loops: usize,
    pub chains: usize,
    /// Of the loops together, and of the largest.
    pub area: f64,
    pub largest: f64,
    pub largest_host: f64,
    pub hosts_are_rectangles: bool,
    pub screw_holes: usize,
    /// Whether some part has a grille or the holes of a keyboard.
    pub has_pattern: bool,
    /// How many loops there are on each host of each area, in tenths of a mm².
    sizes: BTreeMap<(usize, u64), usize>,
    /// Loops that other lines touch or cross.
    pub crossed: usize,
    /// Loops with other loops in them, which would fall out as parts.
    pub enclosing: usize,
    /// Loops at a constant distance from their host.
    pub seams: usize,
    /// Chains that run from an edge to an edge or to another line.
    pub dividing: usize,
    /// Chains that are straight, and parallel to the first such.
    pub parallel: usize,
    direction: Option<Point>,
}

/// The loops round a figure.
#[derive(Default)]
pub struct Surroundings {
    /// The outermost first, and each once however often it is drawn.
    pub loops: Vec<usize>,
    /// The groups that draw the outermost.
    pub host_groups: Vec<usize>,
    /// The other groups that draw the figure itself.
    pub twins: Vec<usize>,
}

impl Surroundings {
    /// Whether lines of the `other` group are evidence about those of a guest's `own`. A third group's are not: they
    /// may be marks, and the answer to one doubt must not change the reading in another.
    fn tells_of(&self, own: usize, other: usize) -> bool {
        other == own || self.host_groups.contains(&other)
    }
}

/// The figures of the groups that may be cut, ready to be looked up by place.
pub struct Survey<'a> {
    pub figures: &'a [Figure],
    /// For each figure. Those of chains serve only for their bounds.
    pub regions: Vec<Region<'a>>,
    loops: SpatialIndex,
    /// The chains that bend far enough to be outlines with a gap.
    open_outlines: SpatialIndex,
}

impl<'a> Survey<'a> {
    pub fn new(figures: &'a [Figure]) -> Self {
        let regions: Vec<Region> = figures.iter().map(|figure| Region::new(&figure.contour)).collect();
        let closed = regions.iter().enumerate().filter(|(_, region)| region.contour.closed);
        let loops = SpatialIndex::numbered(closed.map(|(index, region)| (index, region.bounds)));
        let is_bent = |chain: &Contour| {
            let [start, end] = ends_of(chain);
            !chain.closed && start.distance(end) < 0.5 * length_of(chain)
        };
        let bent = regions.iter().enumerate().filter(|(_, region)| is_bent(region.contour));
        let open_outlines = SpatialIndex::numbered(bent.map(|(index, region)| (index, region.bounds)));
        Self {
            figures,
            regions,
            loops,
            open_outlines,
        }
    }

    pub fn largest_area(&self) -> f64 {
        let loops = self.regions.iter().filter(|region| region.contour.closed);
        loops.map(|region| region.area).fold(0.0, f64::max)
    }

    /// The loops whose boxes lie within `bounds`.
    pub fn loops_within(&self, bounds: Bounds, context: &mut Context) -> Result<Vec<usize>> {
        let mut found = boxes_meeting(&self.loops, bounds, &mut context.work)?;
        found.retain(|&index| bounds.encloses(self.regions[index].bounds));
        Ok(found)
    }

    /// Whether `bounds` lie within the box of what may be an outline with a gap.
    pub fn has_chain_round(&self, bounds: Bounds, context: &mut Context) -> Result<bool> {
        let near = boxes_meeting(&self.open_outlines, bounds, &mut context.work)?;
        Ok(near
            .into_iter()
            .any(|index| self.regions[index].bounds.encloses(bounds)))
    }

    /// Whether any stretch of a line lies in some loop, or all of it on one.
    pub fn covers(&self, line: &Contour, context: &mut Context) -> Result<bool> {
        for index in boxes_meeting(&self.loops, line.bounds(), &mut context.work)? {
            let region = &self.regions[index];
            if region.holds(point_on(line), &mut context.work)
                || chain_relation(region, line, context)? != Relation::Outside
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn surroundings(&self, region: &Region, group: usize, context: &mut Context) -> Result<Surroundings> {
        let reach = context.same_line();
        let mut near = boxes_meeting(&self.loops, region.bounds, &mut context.work)?;
        near.sort_by(|&first, &second| self.regions[second].area.total_cmp(&self.regions[first].area));
        let mut found = Surroundings::default();
        for index in near {
            let (other, other_group) = (&self.regions[index], self.figures[index].group);
            let has_same_box = |first: &Region, second: &Region| {
                first.bounds.grown(reach).encloses(second.bounds) && second.bounds.grown(reach).encloses(first.bounds)
            };
            let is_smaller = region.contour.closed && other.area < region.area && !has_same_box(other, region);
            if std::ptr::eq(other.contour, region.contour) || is_smaller {
                continue;
            }
            let relation = if region.contour.closed {
                other.relation_of(region, reach, &mut context.work)?
            } else {
                chain_relation(other, region.contour, context)?
            };
            match relation {
                Relation::Same if other_group != group => found.twins.push(other_group),
                Relation::Same | Relation::Outside => {}
                Relation::Crossing(_, share) if share < LEAST_SHARE_INSIDE => {}
                _ if region.contour.closed && other.area < region.area => {}
                _ => {
                    let last = found.loops.last().map(|&last| &self.regions[last]);
                    if !last.is_some_and(|last| has_same_box(last, other)) {
                        found.loops.push(index);
                    }
                    if found.loops.len() == 1 {
                        found.host_groups.push(other_group);
                    }
                }
            }
        }
        Ok(found)
    }

    /// For each group, a tally for each place. `marked` holds the filled shapes that are known to be marks.
    pub fn tallies(&self, groups: &[Group], marked: &Survey, context: &mut Context) -> Result<Vec<[Tally; 3]>> {
        let mut tallies: Vec<[Tally; 3]> = groups.iter().map(|_| Default::default()).collect();
        let mut is_enclosing = vec![false; self.figures.len()];
        let mut placed = Vec::with_capacity(self.figures.len());
        for (figure, region) in self.figures.iter().zip(&self.regions) {
            let around = self.surroundings(region, figure.group, context)?;
            if figure.contour.closed {
                for &outer in around.loops.iter().skip(1) {
                    is_enclosing[outer] |= around.tells_of(self.figures[outer].group, figure.group);
                }
            }
            let is_white_guest = groups[figure.group].key.is_white_fill() && !around.loops.is_empty();
            let place = if is_white_guest && marked.covers(&figure.contour, context)? {
                Place::OnArtwork
            } else {
                self.place_of(figure, &around, groups)
            };
            placed.push((place, around));
        }

        let lines = Lines::new(self.figures);
        for (index, (place, around)) in placed.into_iter().enumerate() {
            let figure = &self.figures[index];
            let tally = &mut tallies[figure.group][place as usize];
            tally.figures.push(index);
            let is_repeated = around
                .twins
                .iter()
                .any(|twin| around.loops.is_empty() || around.host_groups.contains(twin));
            if is_repeated {
                continue;
            }
            if figure.contour.closed {
                tally.area += self.regions[index].area;
                tally.largest = tally.largest.max(self.regions[index].area);
            }
            if figure.contour.closed || figure.is_shared {
                tally.loops += 1;
            } else {
                tally.chains += 1;
            }
            if place != Place::Outside {
                tally.enclosing += usize::from(is_enclosing[index]);
                self.add_guest(index, &around, &lines, tally, context)?;
            }
        }
        Ok(tallies)
    }

    fn place_of(&self, figure: &Figure, around: &Surroundings, groups: &[Group]) -> Place {
        let key_of = |index: usize| &groups[self.figures[index].group].key;
        if let [_, .., innermost] = around.loops[..]
            && groups[figure.group].key.is_white_fill()
            && key_of(innermost).appearance.is_fill()
            && !key_of(innermost).is_white_fill()
            && !around.host_groups.contains(&self.figures[innermost].group)
        {
            return Place::OnArtwork;
        }
        if around.loops.is_empty() || around.host_groups.contains(&figure.group) {
            return Place::Outside;
        }
        // A loop in a true hole is a part of its own.
        let is_edge = |&&index: &&usize| {
            let group = self.figures[index].group;
            let is_known_cut = groups[group].is_named_cut() || groups[group].verdict.standing == Standing::Given;
            group != figure.group && (around.host_groups.contains(&group) || is_known_cut)
        };
        let edges = around.loops.iter().filter(is_edge).count();
        if figure.contour.closed && edges.is_multiple_of(2) {
            Place::Outside
        } else {
            Place::Inside
        }
    }

    fn add_guest(
        &self,
        index: usize,
        around: &Surroundings,
        lines: &Lines,
        tally: &mut Tally,
        context: &mut Context,
    ) -> Result<()> {
        let (figure, host) = (&self.figures[index], &self.regions[around.loops[0]]);
        tally.hosts_are_rectangles = host.is_rectangle() && (tally.hosts.is_empty() || tally.hosts_are_rectangles);
        tally.hosts.extend(&around.host_groups);
        tally.largest_host = tally.largest_host.max(host.area);
        let contour = &figure.contour;
        let is_evidence = |other: usize| other != index && around.tells_of(figure.group, self.figures[other].group);
        if figure.is_shared {
            return Ok(());
        }
        if contour.closed {
            tally.screw_holes += usize::from(frames::is_screw_hole(contour));
            let area = self.regions[index].area;
            let alike = tally
                .sizes
                .entry((around.loops[0], (10.0 * area).round() as u64))
                .or_default();
            *alike += 1;
            tally.has_pattern |= *alike >= LEAST_PATTERN && *alike as f64 * area >= PATTERN_SHARE * host.area;
            tally.crossed += usize::from(lines.is_crossed(&self.regions[index], is_evidence, context)?);
            let is_large = area > SEAM_SHARE * host.area;
            tally.seams += usize::from(is_large && host.offset_of(&self.regions[index]).is_some());
            return Ok(());
        }

        let reach = context.settings.join().max(context.same_line());
        let ends = ends_of(contour);
        let at_edge = ends.map(|end| host.touches(end, reach) || !host.holds(end, &mut context.work));
        let is_anchored = |end: usize| at_edge[end] || lines.has_any_near(ends[end], reach, is_evidence);
        tally.dividing += usize::from(at_edge.contains(&true) && is_anchored(0) && is_anchored(1));
        /// The sine of a degree.
        const PARALLEL: f64 = 0.017;
        let along = (ends[1] - ends[0]) * (1.0 / length_of(contour));
        if along.length() > 1.0 - PARALLEL && tally.direction.get_or_insert(along).cross(along).abs() < PARALLEL {
            tally.parallel += 1;
        }
        Ok(())
    }
}

/// How an open chain lies to a region. One that runs along the boundary is the same line.
fn chain_relation(region: &Region, chain: &Contour, context: &mut Context) -> Result<Relation> {
    let pieces = region.divide(chain, context.same_line(), &mut context.work)?;
    let length = |side: Side| -> f64 {
        let on_side = pieces.iter().filter(|piece| piece.1 == side);
        on_side.map(|piece| piece.0.length()).sum()
    };
    let (inside, outside) = (length(Side::Inside), length(Side::Outside));
    Ok(if inside > 0.0 {
        // However little of it is on the part, that much would be cut.
        Relation::Inside
    } else if outside > 0.0 {
        Relation::Outside
    } else {
        Relation::Same
    })
}

/// The segments of all figures.
struct Lines {
    index: SegmentIndex,
    /// The figure of each segment.
    owners: Vec<usize>,
}

impl Lines {
    fn new(figures: &[Figure]) -> Self {
        let mut owners = Vec::new();
        for (number, figure) in figures.iter().enumerate() {
            owners.extend(figure.contour.segments().map(|_| number));
        }
        let index = SegmentIndex::new(figures.iter().flat_map(|figure| figure.contour.segments()));
        Self { index, owners }
    }

    fn has_any_near(&self, point: Point, reach: f64, counts: impl Fn(usize) -> bool) -> bool {
        let mut near = self.index.near(Bounds::around([point]).grown(reach));
        near.any(|(segment, side)| counts(self.owners[segment]) && side.distance_to(point) <= reach)
    }

    /// A loop that is merely drawn twice is not crossed.
    fn is_crossed(&self, own: &Region, counts: impl Fn(usize) -> bool, context: &mut Context) -> Result<bool> {
        let reach = context.same_line();
        for segment in own.contour.segments() {
            for (number, other) in self.index.near(segment.bounds()) {
                context.work.spend(1)?;
                let is_same_line = || {
                    [other.start, other.middle(), other.end]
                        .iter()
                        .all(|&point| own.touches(point, reach))
                };
                if counts(self.owners[number]) && segment.intersections(other).next().is_some() && !is_same_line() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

/// Whether a kind of line is drawn with a pen, and so may be an edge.
pub fn is_stroked(appearance: Appearance) -> bool {
    matches!(appearance, Appearance::Line | Appearance::Thick | Appearance::Shaded)
}
