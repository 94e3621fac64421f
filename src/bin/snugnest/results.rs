//! What a nest came to, in numbers and in a few lines.

use std::ops::Add;
use std::path::PathBuf;

use snugnest::{Cost, Nest, Sheet, Warning};

use crate::terminal::{counted, say};

/// A longer list shows its first lines and its last.
const MAX_LINES: usize = 10;

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub placed: usize,
    pub unplaced: usize,
    pub sheets: usize,
    part_area: f64,
    stock_area: f64,
}

impl Tally {
    pub fn of(nest: &Nest) -> Self {
        let unplaced = nest.unplaced().map(|copies| copies.count as usize).sum();
        let sheets = nest.sheets().enumerate().map(|(index, sheet)| {
            let part_area: f64 = nest
                .placements(index)
                .map(|placement| nest.parts()[placement.part].area())
                .sum();
            let stock_area = if sheet.utilisation > 0.0 {
                part_area / sheet.utilisation
            } else {
                0.0
            };
            Self {
                placed: nest.placements(index).len(),
                unplaced: 0,
                sheets: 1,
                part_area,
                stock_area,
            }
        });
        sheets.fold(
            Self {
                unplaced,
                ..Self::default()
            },
            Self::add,
        )
    }

    /// Over all the sheets; `None` if there are none.
    pub fn utilisation(&self) -> Option<f64> {
        (self.stock_area > 0.0).then(|| self.part_area / self.stock_area)
    }

    pub fn headline(&self) -> String {
        let (wanted, sheets) = (
            counted(self.placed + self.unplaced, "part"),
            counted(self.sheets, "sheet"),
        );
        format!("placed {} of {wanted} on {sheets}", self.placed)
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            placed: self.placed + other.placed,
            unplaced: self.unplaced + other.unplaced,
            sheets: self.sheets + other.sheets,
            part_area: self.part_area + other.part_area,
            stock_area: self.stock_area + other.stock_area,
        }
    }
}

/// A line for each run of sheets that have one pattern, and one for what is left of the last.
pub fn sheet_lines(nest: &Nest) -> Vec<String> {
    let sheets: Vec<(usize, Sheet)> = nest.sheets().enumerate().collect();
    let mut lines = Vec::new();
    for run in sheets.chunk_by(|(_, one), (_, other)| one.pattern == other.pattern) {
        let (index, sheet) = run[0];
        let numbers = match run.len() {
            1 => format!("sheet {}", index + 1),
            count => format!("sheets {} to {}, alike", index + 1, index + count),
        };
        let (stock, parts) = (
            nest.stock()[sheet.stock].name(),
            counted(nest.placements(index).len(), "part"),
        );
        let (length, percent) = (sheet.used_length, 100.0 * sheet.utilisation);
        lines.push(format!(
            "{numbers} ({stock}): {parts}, {length:.1} mm used, utilisation {percent:.1}%"
        ));
    }
    let mut lines = shortened(lines, "lines");
    if let Some([_, _, width, height]) = sheets.last().and_then(|(_, sheet)| sheet.clear) {
        lines.push(format!(
            "the last sheet leaves {:.0} x {:.0} mm clear",
            width.floor(),
            height.floor()
        ));
    }
    lines
}

/// The cost of the nest, and then of each part.
pub fn quote_lines(nest: &Nest) -> Vec<String> {
    let Some(quote) = nest.quote().filter(|quote| !quote.parts.is_empty()) else {
        return Vec::new();
    };
    let mut lines = Vec::new();
    for share in quote.parts.iter().filter(|share| share.cost != Cost::default()) {
        let (name, each, total) = (nest.parts()[share.part].name(), share.each(), share.cost.total());
        lines.push(format!("  {} x {name} at {each:.3}: {total:.2}", share.count));
    }
    [vec![cost_line(quote.cost)], shortened(lines, "parts")].concat()
}

pub fn cost_line(cost: Cost) -> String {
    let total = cost.total();
    match (cost.material, cost.machine) {
        (Some(material), Some(machine)) => format!("cost {total:.2}: material {material:.2}, machine {machine:.2}"),
        (Some(_), None) => format!("cost {total:.2} of material; --hourly-rate adds the machine"),
        (None, Some(_)) => format!("cost {total:.2} of the machine; a cost for all the stock adds the material"),
        (None, None) => "cost unknown: stock with no cost is used, and there is no --hourly-rate".to_owned(),
    }
}

fn shortened(mut lines: Vec<String>, things: &str) -> Vec<String> {
    if lines.len() > MAX_LINES {
        let left_out = MAX_LINES / 2..lines.len() - 1;
        lines.splice(left_out.clone(), [format!("... {} more {things}", left_out.len())]);
    }
    lines
}

pub fn written_lines(paths: &[PathBuf]) -> Vec<String> {
    match paths {
        [first, .., last] if paths.len() > MAX_LINES => {
            vec![format!(
                "wrote {} ... {} ({} files)",
                first.display(),
                last.display(),
                paths.len()
            )]
        }
        _ => paths.iter().map(|path| format!("wrote {}", path.display())).collect(),
    }
}

pub fn unplaced_lines(nest: &Nest) -> impl Iterator<Item = String> {
    nest.unplaced().map(|copies| {
        format!(
            "{} x {}: {}",
            copies.count,
            nest.parts()[copies.part].name(),
            copies.reason
        )
    })
}

/// A doubt with its choices, on standard output.
pub fn say_doubt(doubt: &Warning) {
    say(format_args!("check: {doubt}"));
    for line in choice_lines(doubt.typed_choices()) {
        say(line);
    }
}

/// A line for each way to settle a doubt, of which the first is in force.
pub fn choice_lines(choices: Vec<String>) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, choice) in choices.iter().enumerate() {
        // A comment in a shell and in a job file alike.
        let remark = if index == 0 { "  # as it is now" } else { "" };
        lines.push(format!("  {choice}{remark}"));
    }
    lines
}
