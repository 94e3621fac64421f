//! The record of what was repaired, doubted and left out, which becomes the drawing's warnings.

use std::collections::{BTreeMap, BTreeSet};

use super::region::point_on;
use crate::geometry::{Contour, Point};
use crate::model::words::counted;
use crate::model::{Warning, WarningKind};

/// More items than this are not spelled out in one message.
const MAX_LISTED: usize = 6;
/// A doubt holds all its lines, and points at no more of them than this.
const MAX_DOUBT_POSITIONS: usize = 12;

/// A kind of small fault that is mended without asking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Repair {
    Gap,
    Doubled,
    ZeroLength,
    TinyLoop,
    Trimmed,
}

impl Repair {
    /// The name in `inspect --json`, the thing mended, and what was done to it.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Gap => ["gaps", "gap", "closed"],
            Self::Doubled => ["doubled", "doubled line", "removed"],
            Self::ZeroLength => ["zero_length", "zero-length piece", "removed"],
            Self::TinyLoop => ["tiny_loops", "tiny loop", "removed"],
            Self::Trimmed => ["trimmed", "detail", "trimmed to the outline"],
        }
    }
}

#[derive(Default)]
pub struct Notes {
    repairs: BTreeMap<Repair, Vec<Point>>,
    faults: BTreeMap<&'static str, Vec<(Point, Option<f64>)>>,
    /// The faults that cost a part.
    losses: BTreeSet<&'static str>,
    left_out: BTreeMap<String, usize>,
    remarks: Vec<Warning>,
    doubts: Vec<Warning>,
}

impl Notes {
    pub fn repair(&mut self, repair: Repair, position: Point) {
        self.repairs.entry(repair).or_default().push(position);
    }

    /// One more place for a message that lists all its places.
    pub fn fault(&mut self, message: &'static str, position: Point) {
        self.faults.entry(message).or_default().push((position, None));
    }

    pub fn gap(&mut self, message: &'static str, from: Point, to: Point) {
        self.faults
            .entry(message)
            .or_default()
            .push((from.midpoint(to), Some(from.distance(to))));
    }

    /// Makes the fault with this message one that cost a part.
    pub fn count_as_loss(&mut self, message: &'static str) {
        self.losses.insert(message);
    }

    /// Tells that something which was probably meant as a part is not nested.
    pub fn warn_of_loss(&mut self, message: impl Into<String>, positions: Vec<Point>) {
        self.remarks
            .push(Warning::new(WarningKind::UnreadPart, message).at(positions));
    }

    /// `what` reads well after "3 x".
    pub fn leave_out(&mut self, what: impl Into<String>, count: usize) {
        if count > 0 {
            *self.left_out.entry(what.into()).or_default() += count;
        }
    }

    pub fn warn(&mut self, message: impl Into<String>) {
        self.remarks.push(Warning::new(WarningKind::Drawing, message));
    }

    /// `choices` are lists of arguments that each settle the question, the reading in force first.
    pub fn doubt(&mut self, message: impl Into<String>, choices: Vec<Vec<String>>, lines: Vec<Contour>) {
        let step = lines.len().div_ceil(MAX_DOUBT_POSITIONS).max(1);
        let positions = lines.iter().step_by(step).map(point_on).collect();
        self.doubts.push(Warning {
            choices,
            lines: lines.into(),
            ..Warning::new(WarningKind::Doubt, message).at(positions)
        });
    }

    /// Drops the doubts of which every line is of no more concern.
    pub fn drop_doubts(&mut self, is_moot: impl Fn(&Contour) -> bool) {
        self.doubts
            .retain(|doubt| doubt.lines.is_empty() || !doubt.lines.iter().all(&is_moot));
    }

    /// Takes back the places of a fault that has been dealt with otherwise.
    pub fn withdraw(&mut self, message: &'static str, is_dealt_with: impl Fn(Point) -> bool) {
        if let Some(places) = self.faults.get_mut(message) {
            places.retain(|place| !is_dealt_with(place.0));
            if places.is_empty() {
                self.faults.remove(message);
            }
        }
    }

    /// The widths of the gaps noted with this message.
    pub fn gaps(&self, message: &'static str) -> impl Iterator<Item = f64> {
        self.faults
            .get(message)
            .into_iter()
            .flatten()
            .filter_map(|place| place.1)
    }

    pub fn warn_of_unit(&mut self, message: String) {
        self.remarks.push(Warning::new(WarningKind::Unit, message));
    }

    pub fn repair_counts(&self) -> Vec<(&'static str, usize)> {
        self.repairs
            .iter()
            .map(|(repair, positions)| (repair.words()[0], positions.len()))
            .collect()
    }

    /// Doubts first, then faults, and repairs last.
    pub fn into_warnings(mut self) -> Vec<Warning> {
        // The widest gap tells what --join would have to be.
        let width = |place: &(Point, Option<f64>)| place.1.unwrap_or(0.0);
        for places in self.faults.values_mut() {
            places.sort_by(|first, second| width(second).total_cmp(&width(first)));
        }
        let place = |&(point, gap): &(Point, Option<f64>)| match gap {
            Some(gap) => format!("{} with a gap of {} mm", position(point), rounded_up(gap)),
            None => position(point),
        };
        let fault = |(message, places): (&&str, &Vec<_>)| Warning {
            choices: Vec::new(),
            lines: Default::default(),
            kind: if self.losses.contains(message) {
                WarningKind::UnreadPart
            } else {
                WarningKind::Drawing
            },
            message: format!("{message}; at {}", listed(places.iter().map(place))),
            positions: places.iter().map(|place| place.0).collect(),
        };
        let mut warnings = self.doubts;
        warnings.extend(self.faults.iter().map(fault));
        warnings.extend(self.remarks);
        if !self.left_out.is_empty() {
            let kinds: Vec<String> = self
                .left_out
                .iter()
                .map(|(what, count)| format!("{count} x {what}"))
                .collect();
            warnings.push(Warning::new(
                WarningKind::LeftOut,
                format!("left out: {}", listed_up_to(kinds.into_iter(), 20)),
            ));
        }
        warnings.extend(self.repairs.into_iter().map(|(repair, positions)| {
            let [_, thing, done] = repair.words();
            Warning {
                choices: Vec::new(),
                lines: Default::default(),
                kind: WarningKind::Repair,
                message: format!("repaired: {} {done}", counted(positions.len(), thing)),
                positions,
            }
        }));
        warnings
    }
}

/// The first few items, and how many more there are.
pub fn listed(items: impl ExactSizeIterator<Item = impl ToString>) -> String {
    listed_up_to(items, MAX_LISTED)
}

pub fn listed_up_to(items: impl ExactSizeIterator<Item = impl ToString>, most: usize) -> String {
    let more = items.len().saturating_sub(most);
    let shown = items
        .take(most)
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ");
    if more > 0 {
        format!("{shown} and {more} more")
    } else {
        shown
    }
}

pub fn position(point: Point) -> String {
    format!("({}, {})", rounded(point.x), rounded(point.y))
}

/// To a hundredth, with no negative zero.
pub fn rounded(length: f64) -> f64 {
    (length * 100.0).round() / 100.0 + 0.0
}

/// To the next micrometre, so that `--join` with this value closes a gap of this width.
pub fn rounded_up(length: f64) -> f64 {
    (length * 1e3 - 1e-6).ceil() / 1e3
}

/// The arguments of one choice.
pub fn choice(arguments: &[&str]) -> Vec<String> {
    arguments.iter().map(|&argument| argument.to_owned()).collect()
}

/// Text from a file, short enough for a message.
pub fn excerpt(text: &str) -> String {
    text.chars()
        .take(60)
        .map(|character| if character.is_control() { '?' } else { character })
        .collect()
}
