//! Cut lists: a row per drawing, as a spreadsheet saves them.

use std::path::Path;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1257,
};

use super::order::{Entry, Order, PartLine};
use super::origin::Origin;
use super::text::{self, Text};
use super::{FileKind, PathResolver, cells};
use crate::model::words::nearest;
use crate::{Error, Result};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// The header is looked for among this many lines, below any title.
const MAX_TITLE_LINES: usize = 100;

const CODE_PAGES: [&Encoding; 11] = [
    WINDOWS_1252,
    WINDOWS_1250,
    WINDOWS_1251,
    WINDOWS_1253,
    WINDOWS_1254,
    WINDOWS_1257,
    MACINTOSH,
    SHIFT_JIS,
    GBK,
    BIG5,
    EUC_KR,
];

/// Each column's headings, its own name first. Of two that a list has, the earlier one counts.
const COLUMNS: [&[&str]; 8] = [
    &["file", "filename", "files", "filepath", "path", "drawing", "part"],
    &["quantity", "qty", "count", "copies", "pcs"],
    &["material"],
    &["priority"],
    &["rotations", "rotation"],
    &["grain"],
    &["mirror"],
    &["quality"],
];

struct Row {
    line: usize,
    cells: Vec<String>,
}

struct Table {
    header: Row,
    /// The position of each known column that is there.
    columns: Vec<(&'static str, usize)>,
    rows: Vec<Row>,
}

pub fn read(order: &mut Order, path: &Path, resolver: &PathResolver) -> Result<()> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let table = match text::read(path)? {
        Text::Unicode(text) => Table::find(&text, path)?,
        Text::Legacy(bytes) => {
            // The file does not name its code page, but only the right one spells the drawings' names.
            let spells_names = |encoding: &&'static Encoding| {
                Table::find(&text::decode(&bytes, encoding), path).is_ok_and(|table| {
                    let mut names = table.rows.iter().map(|row| table.cell(row, "file"));
                    names.all(|name| name.is_ascii() || resolver.find(name, folder).is_ok())
                })
            };
            let encoding = CODE_PAGES.into_iter().find(spells_names).unwrap_or(WINDOWS_1252);
            order.warnings.push(format!(
                "{}: not in UTF-8, so it is read as {}",
                path.display(),
                encoding.name()
            ));
            Table::find(&text::decode(&bytes, encoding), path)?
        }
    };
    order.warnings.extend(table.check_header(path)?);
    let first = order.parts.len();
    for row in table.rows.iter().filter(|row| !table.is_decoration(row)) {
        let origin = Origin::line(path, row.line);
        let (mut line, quantity) = table.part(row, &origin).map_err(|cause| origin.error(cause))?;
        let name = table.cell(row, "file");
        if quantity == 0 {
            // Not wanted this time, so it need not be there.
            order.files.extend(resolver.find(name, folder).map(|found| found.path));
            continue;
        }
        line.path = order.find(name, folder, resolver, &origin)?;
        if matches!(FileKind::of(&line.path), FileKind::JobFile | FileKind::CutList) {
            return Err(origin.error(format_args!(
                "'{name}' is not a drawing; a cut list names DXF and SVG files"
            )));
        }
        order.add_part(line, Some(quantity))?;
    }
    if order.parts.len() == first {
        return Err(Error::input(format!(
            "{}: no row below the header has a file and a quantity of 1 or more",
            path.display()
        )));
    }
    Ok(())
}

impl Table {
    /// The header is the first line that, with some separator, has both a file and a quantity column.
    fn find(text: &str, path: &Path) -> Result<Self> {
        let mut start = 0;
        for (above, line) in text.split_inclusive('\n').enumerate().take(MAX_TITLE_LINES) {
            for separator in SEPARATORS {
                // A heading may be wrapped over several lines, so the row is read from the text and not the line.
                let mut rows = rows(&text[start..], separator, above);
                let Some(header) = rows.next() else { continue };
                let columns = columns(&header.cells);
                if let [("file", _), ("quantity", _), ..] = columns[..] {
                    return Ok(Self {
                        header,
                        columns,
                        rows: rows.collect(),
                    });
                }
            }
            start += line.len();
        }
        Err(Error::input(format!(
            "{}: no header row has the columns 'file' and 'quantity'; add one above the parts",
            path.display()
        )))
    }

    /// A misspelt or doubled column would change the job unseen, and is refused. Other columns earn a warning.
    fn check_header(&self, path: &Path) -> Result<Option<String>> {
        let origin = Origin::line(path, self.header.line);
        let mut ignored = Vec::new();
        for (position, heading) in self.header.cells.iter().enumerate() {
            if heading.is_empty() || self.columns.iter().any(|&(_, used)| used == position) {
                continue;
            }
            if self
                .columns
                .iter()
                .any(|&(_, used)| plain(&self.header.cells[used]) == plain(heading))
            {
                return Err(origin.error(format_args!("there are two columns '{heading}'; remove or rename one")));
            }
            let absent = COLUMNS
                .iter()
                .map(|names| names[0])
                .filter(|name| self.position(name).is_none());
            match nearest(&plain(heading), absent) {
                Some((edits, name)) if edits <= name.len() / 4 => {
                    return Err(origin.error(format_args!("unknown column '{heading}'; did you mean '{name}'?")));
                }
                _ => ignored.push(format!("'{heading}'")),
            }
        }
        Ok((!ignored.is_empty()).then(|| origin.remark(format_args!("columns not used: {}", ignored.join(", ")))))
    }

    /// An empty row, a comment, the header again, or a total.
    fn is_decoration(&self, row: &Row) -> bool {
        let Some(first) = row.cells.iter().find(|cell| !cell.is_empty()) else {
            return true;
        };
        let (file, quantity) = (self.cell(row, "file"), self.cell(row, "quantity"));
        let is_total = ["total", "totals", "sum", "subtotal", "grandtotal"].contains(&&plain(first)[..]);
        (is_total && (file.is_empty() || file == first))
            || (first.starts_with('#') && quantity.is_empty())
            || row.cells == self.header.cells
    }

    fn part(&self, row: &Row, origin: &Origin) -> std::result::Result<(PartLine, u32), String> {
        let headed = self
            .header
            .cells
            .iter()
            .rposition(|heading| !heading.is_empty())
            .map_or(0, |last| last + 1);
        if let Some(stray) = row.cells.iter().skip(headed).find(|cell| !cell.is_empty()) {
            return Err(format!(
                "'{stray}' is under no heading; quote a cell that holds the separator, as in \"0,180\""
            ));
        }
        let (mut line, mut quantity) = (
            PartLine {
                origin: origin.clone(),
                ..PartLine::default()
            },
            0,
        );
        for &(column, _) in &self.columns {
            let about = |cause: String| format!("{column}: {cause}");
            let value = match (column, self.cell(row, column)) {
                ("file" | "quantity", "") => {
                    return Err(about("the cell is empty; fill it in or remove the row".into()));
                }
                ("file", _) | (_, "") => continue,
                ("quantity", cell) => {
                    let count = cells::whole_number(cell).map_err(about)?;
                    quantity = count
                        .try_into()
                        .map_err(|_| about(format!("'{cell}' is negative or too large")))?;
                    continue;
                }
                ("material", cell) => {
                    line.material = Some(cell.to_owned());
                    continue;
                }
                ("priority" | "quality", cell) => cells::whole_number(cell).map_err(about)?.to_string(),
                ("rotations", cell) => cells::rotations(cell).map_err(about)?,
                (_, cell) => cells::decimal(cell),
            };
            line.options.push(Entry::new(column, value, origin));
        }
        Ok((line, quantity))
    }

    fn position(&self, column: &str) -> Option<usize> {
        self.columns
            .iter()
            .find(|(name, _)| *name == column)
            .map(|&(_, position)| position)
    }

    fn cell<'a>(&self, row: &'a Row, column: &str) -> &'a str {
        self.position(column)
            .and_then(|position| row.cells.get(position))
            .map_or("", String::as_str)
    }
}

fn rows(text: &str, separator: u8, lines_above: usize) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Flexible reading of valid text in memory cannot fail.
    reader.into_records().flatten().map(move |record| {
        // A record's position is that of the empty lines before it.
        let (line, byte) = record
            .position()
            .map_or((1, 0), |position| (position.line(), position.byte()));
        let skipped = text
            .bytes()
            .skip(byte as usize)
            .take_while(|&byte| byte == b'\n')
            .count();
        Row {
            line: lines_above + line as usize + skipped,
            cells: record.iter().map(trimmed).collect(),
        }
    })
}

/// Also without the quotes that a space after the separator, or Windows' "Copy as path", leaves in a cell.
fn trimmed(cell: &str) -> String {
    let cell = cell.trim_matches(|mark: char| mark.is_whitespace() || matches!(mark, '\u{feff}' | '\u{200b}'));
    cell.strip_prefix('"')
        .and_then(|cell| cell.strip_suffix('"'))
        .unwrap_or(cell)
        .trim()
        .to_owned()
}

fn columns(header: &[String]) -> Vec<(&'static str, usize)> {
    let headings: Vec<String> = header.iter().map(|heading| plain(heading)).collect();
    let position = |name: &&str| headings.iter().position(|heading| heading == name);
    COLUMNS
        .iter()
        .filter_map(|names| Some((names[0], names.iter().find_map(position)?)))
        .collect()
}

/// `File name` is `filename`, and `Qty. (pcs)` is `qty`.
fn plain(heading: &str) -> String {
    let words = heading.split(['(', '[']).next().unwrap_or_default();
    // Separators stay, so that a line split at the wrong one matches nothing.
    words
        .to_lowercase()
        .replace(|mark: char| !mark.is_alphanumeric() && !",;|".contains(mark), "")
}
