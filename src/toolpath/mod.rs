//! From placed parts to the cuts of a machine.
//!
//! A part's *pattern* holds its paths, moved half a kerf into the scrap. Placed on a sheet, each path is a *track*.
//! Tracks are put in order, and each becomes one *cut*, or several where tabs or common lines break it. A cut runs
//! from a pierce to where the tool stops, leads included, and is made in one or more passes of *moves*.

mod common;
mod cutter;
mod cutting;
mod font;
mod kerf;
mod label;
mod lead;
mod lettering;
pub mod machine;
mod motion;
mod order;
mod pattern;
mod region;
mod remnant;
mod route;
mod scrap;
mod settings;
mod sheet;
mod tabs;
mod track;

pub use cutting::{Cutting, bed};
pub use label::{label, label_style};
pub use lettering::{Alignment, Lettering};
use machine::{Machine, Operation, Operations, Role};
pub use motion::{Move, Totals, moves};
use pattern::{Pattern, Patterns};
pub use remnant::remnant;
pub use settings::MachineSettings;

use crate::geometry::{Contour, Point, Segment, Transform};
use crate::model::{Detail, Part, Warning, WarningKind};

/// What is to be cut, and how.
pub struct Request<'a> {
    pub parts: &'a [Part],
    /// Belongs to no part. A bed refers to it by the index after the last part's.
    pub loose: &'a [Detail],
    pub beds: Vec<Bed>,
    pub machine: &'a Machine,
    /// The user's pen for some layers.
    pub pens: &'a [(String, u8)],
    /// `None` writes no labels.
    pub label_height: Option<f64>,
    pub tolerance: f64,
    /// How far two tracks may lie apart and still be one common line.
    pub allowance: f64,
}

/// What lies on the machine at one time.
pub struct Bed {
    /// The index and placement of each copy's part.
    pub copies: Vec<(usize, Transform)>,
    /// The stock's rim and then its defects; none if the stock is not known.
    pub edges: Vec<Contour>,
    /// Where the tool is taken to start.
    pub start: Point,
    /// Whether the copies are known to lie at least a kerf apart.
    pub is_spaced: bool,
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub operations: Vec<Operation>,
    pub sheets: Vec<SheetPlan>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone, Debug, Default)]
pub struct SheetPlan {
    pub start: Point,
    pub cuts: Vec<Cut>,
    /// The length of the common lines, each of which is cut once instead of twice.
    pub saved: f64,
    /// Two copies that lie less than a kerf apart.
    pub collision: Option<(usize, usize)>,
    short_leads: usize,
    missing_leads: usize,
    short_of_tabs: usize,
}

#[derive(Clone, Debug)]
pub struct Cut {
    /// Index into the bed's copies.
    pub copy: usize,
    pub kind: Kind,
    /// Index into the plan's operations.
    pub operation: usize,
    /// Of the operation's feed.
    pub feed_share: f64,
    pub start: Point,
    /// None for a point.
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub segment: Segment,
    /// Whether the tool rises here to leave a tab.
    pub is_tab: bool,
    pub is_lead: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Mark,
    Slit,
    Hole,
    Outline,
}

impl Kind {
    /// Whether there is scrap on one side.
    fn is_edge(self) -> bool {
        matches!(self, Self::Hole | Self::Outline)
    }
}

impl Step {
    fn cut(segment: Segment) -> Self {
        Self {
            segment,
            is_tab: false,
            is_lead: false,
        }
    }

    fn lead(segment: Segment) -> Self {
        Self {
            segment,
            is_tab: false,
            is_lead: true,
        }
    }
}

impl Cut {
    pub fn end(&self) -> Point {
        self.steps.last().map_or(self.start, |step| step.segment.end)
    }
}

fn plan(request: &Request) -> Plan {
    let mut is_used = vec![false; request.parts.len() + 1];
    for &(part, _) in request.beds.iter().flat_map(|bed| &bed.copies) {
        is_used[part] = true;
    }
    let mut maker = Patterns::new(request);
    let used = request.parts.iter().zip(is_used);
    let mut patterns: Vec<Pattern> = used
        .map(|(part, is_used)| {
            if is_used {
                maker.of_part(part)
            } else {
                Pattern::default()
            }
        })
        .collect();
    patterns.push(maker.of_loose(request.loose));
    let (mut operations, mut warnings) = maker.finish();
    operations.choose_pens(request.pens);
    let sheets: Vec<SheetPlan> = request
        .beds
        .iter()
        .map(|bed| sheet::plan(request, bed, &patterns, &operations.list))
        .collect();
    for message in [machine_warnings(request, &operations), room_warnings(&sheets)].concat() {
        warnings.push(Warning::new(WarningKind::Cutting, message));
    }
    Plan {
        operations: operations.list,
        sheets,
        warnings,
    }
}

fn machine_warnings(request: &Request, operations: &Operations) -> Vec<String> {
    let (machine, name) = (request.machine, &request.machine.name);
    let mut warnings = Vec::new();
    if machine.needs_kerf && machine.kerf == 0.0 {
        warnings.push(format!(
            "the kerf is 0, so {name} will cut parts too small by the width of its cut; give --kerf"
        ));
    }
    for Operation { role, layer, .. } in operations.list.iter().filter(|operation| operation.passes == 0) {
        let role = role.name();
        warnings.push(format!(
            "the {role}s on layer '{layer}' are left out of G-code and HPGL, since {name} gives them no passes"
        ));
    }
    for (role, other) in [(Role::Cut, Role::Mark), (Role::Mark, Role::Cut)] {
        let layers = machine.process(role).layers.keys();
        for layer in layers.filter(|layer| operations.has(other, layer) && !operations.has(role, layer)) {
            let (role, other) = (role.name(), other.name());
            warnings.push(format!("layer '{layer}' holds only {other}s, so [{role}.layers.{layer}] of {name} is not used; name it [{other}.layers.{layer}]"));
        }
    }
    let is_absent = |layer: &str| !operations.has(Role::Cut, layer) && !operations.has(Role::Mark, layer);
    let absent = request.pens.iter().filter(|(layer, _)| is_absent(layer));
    warnings.extend(absent.map(|(layer, _)| format!("--pen names layer '{layer}', on which nothing is drawn")));
    warnings
}

fn room_warnings(sheets: &[SheetPlan]) -> Vec<String> {
    let total = |count: fn(&SheetPlan) -> usize| sheets.iter().map(count).sum::<usize>();
    let shortfalls = [
        (
            total(|sheet| sheet.missing_leads),
            "cut",
            "no room for a lead-in, so the pierce is on the path; give more --spacing, or a shorter --lead-in for small holes",
        ),
        (
            total(|sheet| sheet.short_leads),
            "outline cut",
            "a shorter lead-in than asked, for lack of room; give more --spacing",
        ),
        (
            total(|sheet| sheet.short_of_tabs),
            "part",
            "fewer sound tabs than asked; give more --spacing and --margin, or a smaller --tab-width",
        ),
    ];
    let told = |(count, noun, what): (usize, &str, &str)| {
        format!("{count} {noun}{} {what}", if count == 1 { " has" } else { "s have" })
    };
    shortfalls
        .into_iter()
        .filter(|(count, ..)| *count > 0)
        .map(told)
        .collect()
}
