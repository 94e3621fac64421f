//! One run of the tool, seen from above.

use super::machine::Machine;
use crate::geometry::{Point, Segment};

#[derive(Clone, Debug)]
pub struct Cut {
    /// Index into the bed's copies. `None` for the cut that frees the offcut.
    pub copy: Option<usize>,
    pub kind: Kind,
    /// Index into the plan's operations.
    pub operation: usize,
    pub is_small_hole: bool,
    /// The corners of the rapid that leads here, if it cannot be straight.
    pub detour: Vec<Point>,
    pub start: Point,
    /// None for a point. The tool jumps between steps that do not join, as those of a hatch.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub segment: Segment,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Along the track.
    Edge,
    /// Along the track, but risen to leave a tab.
    Tab,
    /// From a pierce to the track, or from the track into the scrap.
    Lead,
    /// Into an inside corner and back, for a dogbone or T-bone.
    Relief,
    /// Past the start of a closed track.
    Overcut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Mark,
    Pocket,
    /// Through the stock with no scrap beside it: a slit, a notch, a drilled hole or the offcut's edge.
    Slit,
    Hole,
    Outline,
}

impl Kind {
    /// Whether there is scrap on one side.
    pub fn is_edge(self) -> bool {
        matches!(self, Self::Hole | Self::Outline)
    }

    /// Whether it is meant to go through the stock.
    pub fn is_through(self) -> bool {
        !matches!(self, Self::Mark | Self::Pocket)
    }
}

impl Purpose {
    pub fn along(self, segment: Segment) -> Step {
        Step { segment, purpose: self }
    }

    pub fn along_all(self, segments: impl IntoIterator<Item = Segment>) -> Vec<Step> {
        segments.into_iter().map(|segment| self.along(segment)).collect()
    }
}

impl Cut {
    /// Of its operation's feed.
    pub fn feed_share(&self, machine: &Machine) -> f64 {
        if self.is_small_hole {
            machine.small_hole_feed / 100.0
        } else {
            1.0
        }
    }

    pub fn end(&self) -> Point {
        self.steps.last().map_or(self.start, |step| step.segment.end)
    }
}
