//! Tells the user of the verdicts: a doubt for each that is weak, and a note for each other that keeps a line uncut.

use std::collections::BTreeMap;

use super::colours::{hex, name_of};
use super::evidence::share_a_layer;
use super::groups::{AS_ASKED, BY_EXPORTER, BY_NAME, Group, HIDDEN, Operation, Place, Standing};
use super::listing::selectors_of;
use crate::import::ImportSettings;
use crate::import::notes::{Notes, excerpt};
use crate::import::raw_drawing::{Appearance, Item};
use crate::model::words::counted;
use crate::model::{Colour, Detail};

pub fn ask(groups: &[Group], items: &[Item], settings: &ImportSettings, notes: &mut Notes) {
    // Blue scores on ten layers, each of which also holds its own part, are one question.
    let mut alike: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, group) in groups.iter().enumerate() {
        if group.verdict.standing == Standing::Doubtful && !group.items.is_empty() {
            let key = &group.key;
            let layer = has_own_layer(group, groups).then(|| key.path());
            let question = (layer, key.colour, key.appearance, group.place, group.verdict.operation);
            alike.entry(question).or_default().push(index);
        }
    }
    for members in alike.into_values() {
        let mut lines = Vec::new();
        for &item in members.iter().flat_map(|&member| &groups[member].items) {
            if let Detail::Slit(curve) = &items[item].detail {
                lines.push(curve.contour.clone());
            }
        }
        let message = message(&groups[members[0]], lines.len(), groups);
        notes.doubt(message, choices(&members, groups, settings), lines);
    }
}

fn has_own_layer(group: &Group, groups: &[Group]) -> bool {
    match group.hosts.first() {
        Some(&host) => !share_a_layer(&groups[host].key, &group.key),
        None => !group.key.layers().all(super::names::is_generated),
    }
}

fn message(group: &Group, count: usize, groups: &[Group]) -> String {
    let key = &group.key;
    let noun = match key.appearance {
        Appearance::Dashed => "dashed line",
        Appearance::Guide => "centre or hidden line",
        Appearance::Thick => "thick line",
        Appearance::Covered => "loop",
        appearance if appearance.is_fill() => "filled shape",
        _ => "line",
    };
    let name = |colour: Colour| {
        let has_namesake = groups
            .iter()
            .any(|other| other.key.colour != colour && name_of(other.key.colour) == name_of(colour));
        if has_namesake {
            format!("{} ({})", name_of(colour), hex(colour))
        } else {
            name_of(colour).to_owned()
        }
    };
    let mut message = counted(count, &format!("{} {noun}", name(key.fill.unwrap_or(key.colour))));
    if has_own_layer(group, groups) {
        message += &format!(" on layer '{}'", excerpt(&key.layer));
    }
    let (lie, they_are) = if count == 1 {
        ("lies", "it is")
    } else {
        ("lie", "they are")
    };
    match group.hosts.first().map(|&host| groups[host].key.colour) {
        Some(colour) if colour != key.colour => message += &format!(" {lie} inside {} outlines", name(colour)),
        Some(_) => message += &format!(" {lie} on a part"),
        None if group.place == Some(Place::Outside) => message += &format!(" {lie} on no part"),
        None => message += " may or may not be meant for cutting",
    }
    format!(
        "{message}; {they_are} {} ({})",
        group.verdict.operation.outcome(),
        group.verdict.reason
    )
}

fn choices(members: &[usize], groups: &[Group], settings: &ImportSettings) -> Vec<Vec<String>> {
    let first = &groups[members[0]];
    let selectors = selectors_of(members, groups, settings);
    let mut choices = vec![first.verdict.operation.arguments(&selectors)];
    for operation in [Operation::Cut, Operation::Mark, Operation::Ignore] {
        if operation != first.verdict.operation {
            choices.push(operation.arguments(&selectors));
        }
    }
    if matches!(first.key.appearance, Appearance::Dashed | Appearance::Guide) {
        choices.push(Operation::Perforate.arguments(&selectors));
    }
    if members.iter().any(|&member| groups[member].divides) {
        let mut split = Operation::Cut.arguments(&selectors);
        split.push("--split-shared".to_owned());
        choices.push(split);
    }
    // What looks like the outline may be a sheet or a border, and these lines the parts.
    if let [only] = members
        && let [host] = groups[*only].hosts[..]
        && first.may_be_framed
        && first.key.appearance == Appearance::Line
        && groups[host].verdict.standing == Standing::Sure
        && !(groups[host].is_named_cut() && has_own_layer(first, groups))
    {
        let mut unframed = Operation::Cut.arguments(&selectors);
        unframed.extend(Operation::Ignore.arguments(&selectors_of(&[host], groups, settings)));
        choices.push(unframed);
    }
    choices
}

/// Counts what is left out, and what is marked for its looks alone.
pub fn report(groups: &[Group], notes: &mut Notes) {
    let mut marked: BTreeMap<String, usize> = BTreeMap::new();
    for group in groups {
        let (verdict, count) = (group.verdict, group.items.len());
        let what = |mend: &str| {
            format!(
                "entity on layer '{}' ({}{mend})",
                excerpt(&group.key.layer),
                verdict.reason
            )
        };
        match (verdict.operation, verdict.reason) {
            (Operation::Ignore, AS_ASKED) => notes.leave_out(what(""), count),
            (Operation::Ignore, HIDDEN) => notes.leave_out(what("; --cut reads it"), count),
            (Operation::Ignore, _) if group.key.appearance.is_set_aside() => notes.leave_out(
                what(&format!("; --cut kind={} keeps it", group.key.appearance.kind())),
                count,
            ),
            (Operation::Ignore, BY_EXPORTER) => notes.leave_out(
                what(&format!(" for {}; --cut or --mark keeps it", hex(group.key.colour))),
                count,
            ),
            (Operation::Ignore, _) => notes.leave_out(what("; --cut or --mark keeps it"), count),
            (Operation::Mark, AS_ASKED | BY_NAME | BY_EXPORTER) => {}
            (Operation::Mark, _) if verdict.standing == Standing::Sure && group.has_curves() && count > 0 => {
                *marked.entry(what("; --cut cuts it")).or_default() += count;
            }
            _ => {}
        }
    }
    for (what, count) in marked {
        notes.warn(format!("marked, not cut: {count} x {what}"));
    }
}
