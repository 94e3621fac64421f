//! The approach from a pierce in the scrap to the path, and the way out again.

use std::f64::consts::{FRAC_2_PI, SQRT_2};

use super::machine::Machine;
use super::scrap::Scrap;
use crate::geometry::{Point, Segment};
use crate::model::LeadStyle;

/// The shares of its length at which a lead is tried, until one has room.
const SHARES: [f64; 6] = [1.0, 0.75, 0.55, 0.4, 0.25, 0.12];

/// A pierce spatters, so its kerf keeps this share of the lead's reach from every part.
const PIERCE_SPARE: f64 = 0.45;

/// A point of a path, and the direction of cutting there.
#[derive(Clone, Copy)]
pub struct Joint {
    pub point: Point,
    pub heading: Point,
}

pub struct Leads<'a> {
    pub scrap: &'a Scrap<'a>,
    pub machine: &'a Machine,
}

impl Leads<'_> {
    /// The longest lead-in up to `length` at any of the joints, the earlier preferred: its joint and its segment.
    pub fn lead_in(&self, joints: &[Joint], length: f64) -> Option<(usize, Segment)> {
        let (index, lead) = self.longest(joints, length, -1.0)?;
        Some((index, lead.reversed()))
    }

    pub fn lead_out(&self, joint: Joint, length: f64) -> Option<Segment> {
        self.longest(&[joint], length, 1.0).map(|(_, lead)| lead)
    }

    /// Leads are built from the path outward: `way` is 1 to leave it forward, and -1 to leave it backward.
    fn longest(&self, joints: &[Joint], length: f64, way: f64) -> Option<(usize, Segment)> {
        if length <= 0.0 {
            return None;
        }
        let attempt = |Joint { point, heading }: Joint, style: LeadStyle, length: f64| {
            let outward = self.machine.toward_scrap(heading);
            let (lead, reach) = match style {
                LeadStyle::Line => (Segment::line(point, point + outward * length), length),
                LeadStyle::Arc => {
                    let radius = FRAC_2_PI * length;
                    let end = point + (outward + heading * way) * radius;
                    (
                        Segment {
                            start: point,
                            end,
                            bulge: heading.cross(outward) * way * (SQRT_2 - 1.0),
                        },
                        radius,
                    )
                }
            };
            (self.scrap.has_room_at(lead.end, PIERCE_SPARE * reach) && self.scrap.admits(lead)).then_some(lead)
        };
        let styles = match self.machine.lead_style {
            LeadStyle::Arc => &[LeadStyle::Arc, LeadStyle::Line][..],
            LeadStyle::Line => &[LeadStyle::Line],
        };
        let mut trials = SHARES
            .into_iter()
            .flat_map(|share| styles.iter().map(move |&style| (style, share * length)));
        trials.find_map(|(style, length)| {
            joints
                .iter()
                .enumerate()
                .find_map(|(index, &joint)| Some((index, attempt(joint, style, length)?)))
        })
    }
}
