//! A cut list's header and rows, whatever kind of file they came from.

use std::path::Path;

use super::columns::{Column, Columns, accepted_names, split_heading};
use crate::Error;
use crate::model::words::nearest;
use crate::project::FileKind;
use crate::project::origin::Origin;

/// The header is looked for among this many rows, below any title.
pub const MAX_TITLE_ROWS: usize = 100;

pub const IS_ERROR: &str = "the cell's formula has an error";

/// The one fault that matters in any column.
pub const UNCLOSED_QUOTE: &str = "a quote (\") opens the cell and takes in the rows below; close or remove it";

const TOTALS: [&str; 7] = ["total", "totals", "sum", "subtotal", "grandtotal", "summe", "gesamt"];

/// A message shows no more of a row that may be no header at all.
const MAX_HEADINGS_SHOWN: usize = 20;
const LONGEST_HEADING_SHOWN: usize = 40;

#[derive(Clone, Default)]
pub struct Row {
    /// As an editor or a spreadsheet counts them.
    pub number: usize,
    pub cells: Vec<String>,
    /// The position of each cell that holds no usable value, with the end of a sentence about it.
    pub faults: Vec<(usize, &'static str)>,
}

pub struct Table {
    pub header: Row,
    pub columns: Columns,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn cell<'a>(&self, row: &'a Row, column: Column) -> &'a str {
        let cell = self
            .columns
            .position(column)
            .and_then(|position| row.cells.get(position));
        cell.map_or("", String::as_str)
    }

    /// The mm in the unit that a column's heading names.
    pub fn unit_of(&self, column: Column) -> Option<f64> {
        split_heading(self.cell(&self.header, column)).1
    }

    /// A misspelt or doubled column would change the job unseen, and is a fault. Other columns earn a warning.
    pub fn check_header(&self, path: &Path, warnings: &mut Vec<String>) -> Vec<Error> {
        let origin = Origin::row(path, self.header.number);
        let (mut faults, mut ignored) = (Vec::new(), Vec::new());
        for (position, heading) in self.header.cells.iter().enumerate() {
            if self.columns.is_used(position) {
                continue;
            }
            let is_filled = self
                .rows
                .iter()
                .any(|row| row.cells.get(position).is_some_and(|cell| !cell.is_empty()));
            if heading.is_empty() {
                if is_filled && position < self.headed_width() {
                    ignored.push(format!("number {} (no heading)", position + 1));
                }
                continue;
            }
            match self.fault_of_unused(position, heading) {
                Some(fault) => faults.push(origin.error(fault)),
                None => ignored.push(format!("'{heading}'")),
            }
        }
        if !ignored.is_empty() {
            let (ignored, accepted) = (ignored.join(", "), accepted_names());
            warnings.push(origin.remark(format_args!(
                "columns not used: {ignored}; the columns accepted are {accepted}"
            )));
        }
        faults
    }

    fn fault_of_unused(&self, position: usize, heading: &str) -> Option<String> {
        let (word, _) = split_heading(heading);
        let is_doubled = |column: &Column| split_heading(self.cell(&self.header, *column)).0 == word;
        // A list of drawings may give their sizes in two units, to no effect.
        let is_needed = |column: &Column| match column {
            Column::Length | Column::Width => !self.columns.has(Column::File),
            _ => self.columns.has(*column),
        };
        if Column::all().filter(is_needed).any(|column| is_doubled(&column)) {
            return Some(format!("there are two columns '{heading}'; remove or rename one"));
        }
        let absent = Column::all()
            .filter(|&column| self.may_be_misspelt(column))
            .map(Column::name);
        if let Some((edits, name)) = nearest(&word, absent)
            && edits <= name.len() / 4
        {
            return Some(format!("unknown column '{heading}'; did you mean '{name}'?"));
        }
        // Rectangles would be cut in place of the drawings.
        let mut cells = self.rows.iter().filter_map(|row| row.cells.get(position));
        if !self.columns.has(Column::File) && cells.any(|cell| names_drawing(cell)) {
            return Some(format!("the column '{heading}' names drawings; head it 'file'"));
        }
        None
    }

    /// Whether a column is absent, and a heading that is nearly its name is best taken for a slip.
    fn may_be_misspelt(&self, column: Column) -> bool {
        let has_only_drawings = || {
            self.rows
                .iter()
                .all(|row| self.is_decoration(row) || !self.cell(row, Column::File).is_empty())
        };
        match column {
            _ if self.columns.has(column) => false,
            // These are one letter from too many other words.
            Column::Name | Column::Unit => false,
            Column::Length | Column::Width => !has_only_drawings(),
            _ => true,
        }
    }

    /// The columns up to the last that has a heading.
    pub fn headed_width(&self) -> usize {
        let last = self.header.cells.iter().rposition(|heading| !heading.is_empty());
        last.map_or(0, |last| last + 1)
    }

    /// An empty row, a comment, the header again, or a total.
    pub fn is_decoration(&self, row: &Row) -> bool {
        let Some(first) = row.cells.iter().find(|cell| !cell.is_empty()) else {
            return true;
        };
        let (file, quantity) = (self.cell(row, Column::File), self.cell(row, Column::Quantity));
        let is_total = TOTALS.contains(&split_heading(first).0.as_str());
        (is_total && (file.is_empty() || file == first))
            || (first.starts_with('#') && quantity.is_empty())
            || row.cells == self.header.cells
    }
}

pub fn names_drawing(cell: &str) -> bool {
    FileKind::of(Path::new(cell)) == FileKind::Drawing
}

/// The error for a list with no header, which shows the likeliest of `candidates`.
pub fn no_header(path: &Path, candidates: &[Row]) -> Error {
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    // Of equals the first, which is the last from behind.
    let likeliest = candidates
        .iter()
        .rev()
        .max_by_key(|row| (Columns::of(&row.cells).count(), filled(row)));
    let Some(row) = likeliest.filter(|row| filled(row) > 0) else {
        return Error::input("the list is empty").about(path.display());
    };
    let mut found = Vec::new();
    for cell in row
        .cells
        .iter()
        .filter(|cell| !cell.is_empty())
        .take(MAX_HEADINGS_SHOWN)
    {
        let shown = &cell[..cell.floor_char_boundary(LONGEST_HEADING_SHOWN)];
        found.push(format!("'{}'", shown.replace('\n', " ")));
    }
    Origin::row(path, row.number).error(format_args!(
        "no header row has the columns 'file' and 'quantity', or 'length', 'width' and 'quantity'; \
         found here are {}; the columns accepted are {}",
        found.join(", "),
        accepted_names()
    ))
}

/// Also without the quotes that a space after the separator, or Windows' "Copy as path", leaves in a cell.
pub fn trimmed(cell: &str) -> String {
    let cell = cell.trim_matches(|mark: char| mark.is_whitespace() || matches!(mark, '\u{feff}' | '\u{200b}'));
    cell.strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'))
        .unwrap_or(cell)
        .trim()
        .to_owned()
}
