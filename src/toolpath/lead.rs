//! The approach from a pierce in the scrap to the path, and the way out again.

use std::f64::consts::{FRAC_2_PI, SQRT_2};

use super::machine::{Machine, Tool};
use super::pierce::Kerfs;
use super::scrap::Scrap;
use super::track::TrackIndex;
use crate::geometry::{Point, Segment, SegmentIndex};
use crate::model::LeadStyle;

/// The shares of its length at which a lead is tried, until one has room.
const SHARES: [f64; 6] = [1.0, 0.75, 0.55, 0.4, 0.25, 0.12];

/// A pierce spatters, so its kerf keeps this share of the lead's reach from every part.
const PIERCE_SPARE: f64 = 0.45;

/// A lead leaves at least about this share of a tab's width standing.
const TAB_SHARE: f64 = 0.9;

/// A point of a path, and the direction of cutting there.
#[derive(Clone, Copy)]
pub struct Joint {
    pub point: Point,
    pub heading: Point,
}

pub struct Lead {
    /// Index of the joint that it meets the path at.
    pub joint: usize,
    pub segment: Segment,
    pub is_shortened: bool,
}

pub struct Leads<'a> {
    pub scrap: &'a Scrap<'a>,
    pub tracks: &'a TrackIndex,
    pub machine: &'a Machine,
    pub tab_spines: SegmentIndex,
    /// The leads so far.
    pub made: Kerfs,
    /// All that a torch has cut so far. Empty for any other tool.
    pub open: Kerfs,
}

impl Leads<'_> {
    /// The longest lead-in up to `length` at any of a track's joints, the earlier preferred.
    pub fn lead_in(&self, track: usize, joints: &[Joint], length: f64) -> Option<Lead> {
        let lead = self.longest(track, joints, length, -1.0)?;
        Some(Lead {
            segment: lead.segment.reversed(),
            ..lead
        })
    }

    pub fn lead_out(&self, track: usize, joint: Joint, length: f64) -> Option<Segment> {
        self.longest(track, &[joint], length, 1.0).map(|lead| lead.segment)
    }

    /// Leads are built from the path outward: `way` is 1 to leave it forward, and -1 to leave it backward.
    fn longest(&self, track: usize, joints: &[Joint], length: f64, way: f64) -> Option<Lead> {
        if length <= 0.0 {
            return None;
        }
        // A line that stands in for an arc reaches as far into the scrap as the arc would.
        let (styles, full_reach) = match self.machine.lead_style {
            LeadStyle::Arc => (&[LeadStyle::Arc, LeadStyle::Line][..], FRAC_2_PI * length),
            LeadStyle::Line => (&[LeadStyle::Line][..], length),
        };
        for share in SHARES {
            let reach = share * full_reach;
            for &style in styles {
                for (index, &joint) in joints.iter().enumerate() {
                    let segment = self.shape(joint, style, reach, way);
                    let is_pierce = way < 0.0 && self.machine.tool() == Tool::Torch;
                    if self.scrap.has_room_at(segment.end, PIERCE_SPARE * reach)
                        && self.scrap.admits(segment)
                        && self.spares_webs_and_tabs(track, segment)
                        && (!is_pierce || self.open.leave_solid(segment.end, self.machine.kerf))
                    {
                        return Some(Lead {
                            joint: index,
                            segment,
                            is_shortened: share < 1.0,
                        });
                    }
                }
            }
        }
        None
    }

    fn shape(&self, Joint { point, heading }: Joint, style: LeadStyle, reach: f64, way: f64) -> Segment {
        let outward = self.machine.toward_scrap(heading);
        match style {
            LeadStyle::Line => Segment::line(point, point + outward * reach),
            LeadStyle::Arc => Segment {
                start: point,
                end: point + (outward + heading * way) * reach,
                bulge: heading.cross(outward) * way * (SQRT_2 - 1.0),
            },
        }
    }

    /// Whether a lead, which starts on its track, parts nothing that the tracks alone leave joined.
    fn spares_webs_and_tabs(&self, own: usize, lead: Segment) -> bool {
        let parting = self.machine.parting_distance();
        let beside_tab = 0.5 * (self.machine.kerf + TAB_SHARE * self.machine.tab_width);
        let around = lead.bounds().grown(parting);
        // There is no web to a track that the own one already meets here.
        let met = self.tracks.within(parting, lead.start, |other| other != own);
        let has_web = |other: usize| other != own && met.iter().all(|&(track, _)| track != other);
        self.tab_spines
            .near(lead.bounds().grown(beside_tab))
            .all(|(_, spine)| lead.gap_to(spine) >= beside_tab)
            && self.made.near(around).all(|other| lead.gap_to(other) >= parting)
            && self
                .tracks
                .near(around)
                .all(|(other, _, segment)| !has_web(other) || lead.gap_to(segment) >= parting)
    }
}
