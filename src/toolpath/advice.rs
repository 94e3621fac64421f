//! Warnings about how the profile suits the job, and about where the plan falls short.

use super::machine::{Machine, Operation, Operations, Role, Tool, Work};
use super::offcut::offcut_lines;
use super::plan::{Request, SheetPlan, Shortfalls};
use crate::geometry::Point;
use crate::model::words::counted;
use crate::model::{Decimal, Warning, WarningKind};

pub fn on_operations(request: &Request, operations: &Operations) -> Vec<Warning> {
    let (machine, name) = (request.machine, &request.machine.name);
    let mut messages = Vec::new();
    if machine.needs_kerf && machine.kerf == 0.0 {
        messages.push(format!(
            "the kerf is 0, so {name} will cut parts too small by the width of its cut; give --kerf"
        ));
    }
    let through = machine.operation(Role::Cut, "".into(), None);
    if machine.tabs > 0 && machine.z.is_some() && machine.thickness.is_none() && through.thickness < through.depth {
        messages.push(format!(
            "the stock's thickness is not given, so tabs are made as if it were {} mm; give --thickness",
            Decimal(through.thickness, 3)
        ));
    }
    for operation in &operations.list {
        if let Some(message) = on_operation(operation, &through, machine) {
            messages.push(message);
        }
    }
    for (role, other) in [(Role::Cut, Role::Mark), (Role::Mark, Role::Cut)] {
        for layer in machine.process(role).layers.keys() {
            if operations.has(role, layer) {
                continue;
            }
            let unused = format!("so [{}.layers.{layer}] of {name} is not used", role.name());
            messages.push(if operations.has(other, layer) {
                let other = other.name();
                format!("layer '{layer}' holds only {other}s, {unused}; name it [{other}.layers.{layer}]")
            } else {
                format!("nothing is drawn on a layer '{layer}', {unused}; check its name")
            });
        }
    }
    for (layer, _) in request.pens {
        if !operations.has(Role::Cut, layer) && !operations.has(Role::Mark, layer) {
            messages.push(format!("--pen names layer '{layer}', on which nothing is drawn"));
        }
    }
    messages
        .into_iter()
        .map(|message| Warning::new(WarningKind::Cutting, message))
        .collect()
}

/// `through` is how the machine cuts a layer that it has no table for.
fn on_operation(operation: &Operation, through: &Operation, machine: &Machine) -> Option<String> {
    let (layer, name) = (&operation.layer, &machine.name);
    let (depth, thickness) = (Decimal(operation.depth, 3), Decimal(operation.thickness, 3));
    let is_mark = operation.role == Role::Mark;
    if operation.passes == 0 {
        let has_scribe = is_mark && machine.mark.tool_on.is_some();
        return Some(format!(
            "the {}s on layer '{layer}' are left out of G-code and HPGL, since {name} gives them no passes{}",
            operation.role.name(),
            if has_scribe {
                "; give --scribe if the table has a scribe"
            } else {
                ""
            }
        ));
    }
    if machine.z.is_none() {
        // The heat that a beam puts into each mm.
        let dose =
            |operation: &Operation| operation.power.unwrap_or(0.0) * f64::from(operation.passes) / operation.feed;
        let is_stronger =
            operation.power > through.power || (through.power.is_some() && dose(operation) >= dose(through));
        return (is_mark && is_stronger).then(|| {
            format!(
                "the marks on layer '{layer}' are as strong as the cuts, and may go through; give a lower --mark-power"
            )
        });
    }
    match operation.work {
        Work::Pocket if !operation.has_own_depth => Some(format!(
            "layer '{layer}' gives its pockets no depth, so they are {depth} mm deep; name it as in POCKET_6MM"
        )),
        Work::Drill if operation.depth <= through.depth => None,
        _ if (is_mark || operation.work == Work::Drill) && !operation.is_blind() => Some(format!(
            "layer '{layer}' is machined {depth} mm deep, which is through stock of {thickness} mm; \
             give --thickness if the stock is thicker"
        )),
        Work::Line if !is_mark && operation.is_blind() => Some(format!(
            "the cuts on layer '{layer}' are {depth} mm deep, which is not through stock of {thickness} mm; \
             give more --depth, or leave it out"
        )),
        _ => None,
    }
}

pub fn on_sheets(request: &Request, sheets: &[SheetPlan]) -> Vec<Warning> {
    type Places = fn(&Shortfalls) -> &Vec<Point>;
    let kinds: [(Places, &str, &str); 4] = [
        (
            |shortfalls| &shortfalls.missing_leads,
            "cut",
            "no room for a lead-in, so the pierce is on the path; give more --spacing, or a shorter --lead-in for small holes",
        ),
        (
            |shortfalls| &shortfalls.short_leads,
            "outline cut",
            "a shorter lead-in than asked, for lack of room; give more --spacing",
        ),
        (
            |shortfalls| &shortfalls.missing_tabs,
            "part",
            "fewer sound tabs than asked; give more --spacing and --margin, or a smaller --tab-width",
        ),
        (
            |shortfalls| &shortfalls.slivers,
            "edge",
            "a sliver left on, too thin for the torch to start on; give more --spacing",
        ),
    ];
    let mut warnings = Vec::new();
    for (places, noun, what) in kinds {
        let positions: Vec<Point> = sheets
            .iter()
            .flat_map(|sheet| places(&sheet.shortfalls))
            .copied()
            .collect();
        if !positions.is_empty() {
            let verb = if positions.len() == 1 { "has" } else { "have" };
            let message = format!("{} {verb} {what}", counted(positions.len(), noun));
            warnings.push(Warning::new(WarningKind::Cutting, message).at(positions));
        }
    }
    let machine = request.machine;
    if machine.cut_offcut && request.beds.iter().all(|bed| offcut_lines(bed, machine).is_empty()) {
        let message = "--cut-offcut has no effect, since no sheet has 20 mm left beyond its last part";
        warnings.push(Warning::new(WarningKind::Cutting, message));
    }
    if machine.common_line
        && machine.tool() == Tool::Bit
        && machine.tabs == 0
        && sheets.iter().any(|sheet| sheet.saved > 0.0)
    {
        let message =
            "on common lines the bit works right beside parts that it has freed; give --tabs, or hold them down";
        warnings.push(Warning::new(WarningKind::Cutting, message));
    }
    warnings
}
