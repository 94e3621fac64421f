//! Bands of lattice that span a box one way, and the best stack of them the other way.
//!
//! A *line* is one member of one row. For each count of copies, only the thinnest band found is kept.

use std::rc::Rc;

use super::motif::{Axis, Design, Lattice};
use crate::geometry::Point;
use crate::nest::problem::Pose;
use crate::nest::random::Random;

/// Shifts along the rows that are tried, each of which lays one line against the wall.
const MAX_SHIFTS: usize = 16;

/// In cells: what f64 loses, and rounding a pose then takes back.
const ROUNDING: f64 = 1e-3;

/// A stack is made of at most this many of the most efficient bands.
const MAX_STACKED: usize = 400;

#[derive(Clone)]
pub struct Band {
    pub count: usize,
    pub thickness: f64,
    /// `None` for a plain grid.
    pub design: Option<Design>,
    lattice: Rc<Lattice>,
    /// Where the lattice's origin lies from the band's corner.
    origin: Point,
}

/// Where its copies lie along x before the shift, and how high they lie.
#[derive(Clone, Copy)]
struct Line {
    member: usize,
    row: f64,
    left: f64,
    width: f64,
    top: f64,
}

pub struct Bands {
    pub axis: Axis,
    /// The length of a row, and the most that a stack may be thick, in cells.
    span: f64,
    limit: f64,
    /// By count, up to the copies wanted; the last entry may have more.
    thinnest: Vec<Option<Band>>,
}

impl Band {
    pub fn efficiency(&self) -> f64 {
        self.count as f64 / self.thickness
    }
}

impl Bands {
    pub fn new(axis: Axis, span: f64, limit: f64, wanted: usize) -> Self {
        Self {
            axis,
            span,
            limit,
            thinnest: vec![None; wanted + 1],
        }
    }

    /// Keeps each band of this lattice that is the thinnest yet for its count. Returns the lines looked at.
    pub fn consider(&mut self, lattice: Lattice, design: Option<Design>, random: &mut Random) -> usize {
        let wanted = self.thinnest.len() - 1;
        let bottom = lattice.members[random.below(lattice.members.len())].bounds.min.y;
        let per_line = (self.span / lattice.pitch - 1.0).max(0.1);
        let needed = (wanted as f64 / per_line + 2.0) * lattice.step.y + lattice.members[0].bounds.height();
        let lines = lines(&lattice, -bottom, self.limit.min(needed));
        let lattice = Rc::new(lattice);
        for index in 0..lines.len().min(MAX_SHIFTS) {
            let against_wall = if lines.len() <= MAX_SHIFTS {
                index
            } else {
                random.below(lines.len().min(MAX_SHIFTS << (index / 4)))
            };
            let origin = Point::new(-lines[against_wall].left, -bottom);
            let mut count = 0;
            for line in &lines {
                count += places(line, origin.x, lattice.pitch, self.span).1;
                let thickness = (line.top - ROUNDING).ceil();
                let kept = &mut self.thinnest[count.min(wanted)];
                if count > 0 && kept.as_ref().is_none_or(|kept| thickness < kept.thickness) {
                    *kept = Some(Band {
                        count: count.min(wanted),
                        thickness,
                        design,
                        lattice: lattice.clone(),
                        origin,
                    });
                }
            }
        }
        lines.len() * lines.len().min(MAX_SHIFTS)
    }

    /// Those that no other beats in both count and thickness, by falling count.
    pub fn front(&self) -> Vec<Band> {
        let mut front: Vec<Band> = Vec::new();
        for band in self.thinnest.iter().rev().flatten() {
            if front.last().is_none_or(|larger| band.thickness < larger.thickness) {
                front.push(band.clone());
            }
        }
        front
    }

    /// The thinnest stack with the most copies, up to those wanted. The largest band is the first.
    pub fn best_stack(&self) -> Vec<Band> {
        let mut bands = self.front();
        bands.sort_by(|one, other| other.efficiency().total_cmp(&one.efficiency()));
        bands.truncate(MAX_STACKED);
        // For each count, the least thickness that holds at least so many, and a band of that stack.
        let mut stacks = vec![(0.0, 0)];
        while stacks.len() < self.thinnest.len() {
            let count = stacks.len();
            let with =
                |(index, band): (usize, &Band)| (band.thickness + stacks[count.saturating_sub(band.count)].0, index);
            match bands
                .iter()
                .enumerate()
                .map(with)
                .min_by(|one, other| one.0.total_cmp(&other.0))
            {
                Some(best) if best.0 <= self.limit => stacks.push(best),
                _ => break,
            }
        }
        let (mut stack, mut count) = (Vec::new(), stacks.len() - 1);
        while count > 0 {
            let band = &bands[stacks[count].1];
            count = count.saturating_sub(band.count);
            stack.push(band.clone());
        }
        stack.sort_by_key(|band| std::cmp::Reverse(band.count));
        stack
    }

    /// The poses of a stack in a box with its corner at the origin.
    pub fn poses(&self, stack: &[Band]) -> Vec<Pose> {
        let (mut poses, mut floor) = (Vec::new(), 0.0);
        // Rows along y are turned a quarter to the left, so the stack is laid from its far end.
        let whole: f64 = stack.iter().map(|band| band.thickness).sum();
        for band in stack {
            let corner = if self.axis == Axis::X {
                floor
            } else {
                whole - floor - band.thickness
            };
            for (pose, place) in laid(&band.lattice, band.origin, Point::new(self.span, band.thickness)) {
                poses.push(on_sheet(pose, place + Point::new(0.0, corner), self.axis, whole));
            }
            floor += band.thickness;
        }
        poses
    }

    /// The poses of one band's lattice over the whole box, from a random origin.
    pub fn scattered(&self, band: &Band, random: &mut Random) -> Vec<Pose> {
        let lattice = &band.lattice;
        let origin = Point::new(
            f64::from(random.unit()) * lattice.pitch,
            f64::from(random.unit()) * lattice.step.y,
        );
        let placed = laid(lattice, origin, Point::new(self.span, self.limit));
        placed
            .into_iter()
            .map(|(pose, place)| on_sheet(pose, place, self.axis, self.limit))
            .collect()
    }
}

/// Those between heights 0 and `limit` when the lattice's origin is at `height`, by rising top.
fn lines(lattice: &Lattice, height: f64, limit: f64) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, member) in lattice.members.iter().enumerate() {
        let mut row = ((-height - member.bounds.min.y - ROUNDING) / lattice.step.y).ceil();
        loop {
            let top = height + member.bounds.max.y + row * lattice.step.y;
            if top > limit + ROUNDING {
                break;
            }
            lines.push(Line {
                member: index,
                row,
                left: member.bounds.min.x + row * lattice.step.x,
                width: member.bounds.width(),
                top,
            });
            row += 1.0;
        }
    }
    lines.sort_by(|one, other| one.top.total_cmp(&other.top));
    lines
}

/// The first column of a line that lies within the span, and how many do.
fn places(line: &Line, shift: f64, pitch: f64, span: f64) -> (f64, usize) {
    let left = line.left + shift;
    let first = ((-left - ROUNDING) / pitch).ceil();
    let last = ((span - line.width - left + ROUNDING) / pitch).floor();
    (first, (last - first + 1.0) as usize)
}

/// Each member that lies within a box of this size, with its place.
fn laid(lattice: &Lattice, origin: Point, size: Point) -> Vec<(Pose, Point)> {
    let mut placed = Vec::new();
    for line in lines(lattice, origin.y, size.y) {
        let (member, (first, count)) = (
            lattice.members[line.member],
            places(&line, origin.x, lattice.pitch, size.x),
        );
        for column in 0..count {
            let along = Point::new((first + column as f64) * lattice.pitch, 0.0);
            placed.push((member.pose, origin + member.offset + lattice.step * line.row + along));
        }
    }
    placed
}

fn on_sheet(pose: Pose, place: Point, axis: Axis, thickness: f64) -> Pose {
    let place = if axis == Axis::X {
        place
    } else {
        place.left() + Point::new(thickness, 0.0)
    };
    Pose {
        x: place.x.round() as f32,
        y: place.y.round() as f32,
        ..pose
    }
}
