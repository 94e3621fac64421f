//! What the headings of a cut list mean.

use crate::model::units::millimetres_per;
use crate::model::words::folded;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    File,
    Name,
    Quantity,
    Length,
    Width,
    Unit,
    Material,
    Thickness,
    Priority,
    Rotations,
    Grain,
    Mirror,
    Quality,
}

/// Each column's headings, its own name first. Of two that a list has, the earlier one counts.
const HEADINGS: [(Column, &[&str]); 13] = [
    (
        Column::File,
        &["file", "filename", "files", "filepath", "path", "drawing", "datei"],
    ),
    (Column::Name, &["name", "partname", "label", "bezeichnung"]),
    (
        Column::Quantity,
        &["quantity", "qty", "count", "copies", "pcs", "anzahl", "menge"],
    ),
    (Column::Length, &["length", "len", "l", "länge", "height", "h"]),
    (Column::Width, &["width", "w", "breite"]),
    (Column::Unit, &["unit", "units", "einheit"]),
    (Column::Material, &["material"]),
    (
        Column::Thickness,
        &[
            "thickness",
            "thick",
            "thk",
            "t",
            "gauge",
            "materialthickness",
            "dicke",
            "stärke",
        ],
    ),
    (Column::Priority, &["priority"]),
    (Column::Rotations, &["rotations", "rotation"]),
    (Column::Grain, &["grain", "graindirection"]),
    (Column::Mirror, &["mirror"]),
    (Column::Quality, &["quality"]),
];

/// Shops head both files and names so.
const PART: &str = "part";

/// These name a part only where no file does.
const WEAK_NAMES: [&str; 3] = ["description", "designation", "item"];

impl Column {
    pub fn all() -> impl Iterator<Item = Self> {
        HEADINGS.iter().map(|&(column, _)| column)
    }

    pub fn name(self) -> &'static str {
        HEADINGS[self as usize].1[0]
    }
}

/// Where a list has its columns.
pub struct Columns {
    positions: [Option<usize>; HEADINGS.len()],
    /// Whether the column of names is headed `part`, and may name drawings too.
    pub names_may_be_files: bool,
}

impl Columns {
    pub fn of(header: &[String]) -> Self {
        let headings: Vec<String> = header.iter().map(|heading| split_heading(heading).0).collect();
        let first_of = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| headings.iter().position(|heading| heading == name))
        };
        let mut columns = Self {
            positions: HEADINGS.map(|(_, names)| first_of(names)),
            names_may_be_files: false,
        };
        let (file, name, part) = (Column::File as usize, Column::Name as usize, first_of(&[PART]));
        if columns.has(Column::File) {
            // In a list of drawings alone, the parts keep the names that the drawings give them.
            if columns.has_sizes() {
                columns.positions[name] = columns.positions[name].or(part);
            }
        } else if part.is_some() && !columns.has_sizes() {
            columns.positions[file] = part;
        } else {
            columns.names_may_be_files = part.is_some();
            columns.positions[name] = part.or(columns.positions[name]).or(first_of(&WEAK_NAMES));
        }
        columns
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.positions[column as usize]
    }

    pub fn has(&self, column: Column) -> bool {
        self.position(column).is_some()
    }

    pub fn is_used(&self, position: usize) -> bool {
        self.positions.contains(&Some(position))
    }

    pub fn count(&self) -> usize {
        self.positions.iter().flatten().count()
    }

    pub fn has_sizes(&self) -> bool {
        self.has(Column::Length) && self.has(Column::Width)
    }

    /// Whether these are enough for a cut list.
    pub fn suffice(&self) -> bool {
        self.has(Column::Quantity) && (self.has(Column::File) || self.has_sizes())
    }
}

/// For messages: `file, name, quantity, ...`.
pub fn accepted_names() -> String {
    Column::all().map(Column::name).collect::<Vec<_>>().join(", ")
}

/// A heading's plain word, and the mm in the unit that it names. `File name` is `filename`, `Qty. (pcs)` is `qty`, and
/// `Length [in]` and `length_in` are `length` in inches.
pub fn split_heading(heading: &str) -> (String, Option<f64>) {
    let heading = folded(heading);
    let is_gap = |mark: char| mark.is_whitespace() || "_-/,:()[]".contains(mark);
    let (mut words, note) = heading.split_once(['(', '[']).unwrap_or((&heading, ""));
    // In `(in mm)`, the last word is the unit.
    let mut unit = note.rsplit(is_gap).find_map(millimetres_per);
    if let Some((before, last)) = words.trim_end().rsplit_once(is_gap)
        && let Some(millimetres) = millimetres_per(last)
    {
        words = before.trim_end_matches(is_gap).trim_end_matches(" in");
        unit = unit.or(Some(millimetres));
    }
    // Separators stay, so that a line split at the wrong one matches nothing.
    let word = words.replace(|mark: char| !mark.is_alphanumeric() && !",;|".contains(mark), "");
    (word, unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_column_has_its_own_headings() {
        assert!(
            Column::all()
                .enumerate()
                .all(|(index, column)| column as usize == index)
        );
    }

    #[test]
    fn a_heading_may_name_its_unit() {
        for heading in [
            "Length (in)",
            "LENGTH [inches]",
            "length_in",
            "Length, in.",
            "Length (\")",
            "Length in inches",
        ] {
            assert_eq!(split_heading(heading), ("length".into(), Some(25.4)), "{heading}");
        }
        assert_eq!(split_heading("Length (in mm)"), ("length".into(), Some(1.0)));
        assert_eq!(split_heading("Length (finished)"), ("length".into(), None));
    }
}
