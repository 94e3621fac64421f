//! Cut lists as text, with any separator and in any encoding.

use std::path::Path;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
    WINDOWS_1254, WINDOWS_1257,
};

use super::columns::{Column, Columns};
use super::table::{IS_ERROR, MAX_TITLE_ROWS, Row, Table, UNCLOSED_QUOTE, names_drawing, no_header, trimmed};
use crate::Result;
use crate::project::PathResolver;
use crate::project::text::{self, Text};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// What a failed formula is saved as, which would otherwise pass for a material or a name.
const SPREADSHEET_ERRORS: [&str; 7] = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];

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

pub fn read(path: &Path, resolver: &PathResolver, warnings: &mut Vec<String>) -> Result<Table> {
    let bytes = match text::read(path)? {
        Text::Unicode(text) => return find_table(&text, path),
        Text::Legacy(bytes) => bytes,
    };
    let folder = path.parent().unwrap_or(Path::new(""));
    // The file does not name its code page, but only the right one spells the drawings' names.
    let misspelt_names = |encoding: &&'static Encoding| {
        let Ok(table) = find_table(&text::decode(&bytes, encoding), path) else {
            return usize::MAX;
        };
        let mut count = 0;
        for row in &table.rows {
            let (file, name) = (table.cell(row, Column::File), table.cell(row, Column::Name));
            let file = if file.is_empty() && names_drawing(name) {
                name
            } else {
                file
            };
            count += usize::from(!file.is_ascii() && resolver.find(file, folder).is_err());
        }
        count
    };
    let encoding = CODE_PAGES
        .into_iter()
        .min_by_key(misspelt_names)
        .unwrap_or(WINDOWS_1252);
    warnings.push(text::guess_warning(path, encoding.name()));
    find_table(&text::decode(&bytes, encoding), path)
}

/// The header is the first line that, with some separator, has the columns that a list needs.
fn find_table(text: &str, path: &Path) -> Result<Table> {
    let (mut start, mut candidates) = (0, Vec::new());
    for (above, line) in text.split_inclusive('\n').enumerate().take(MAX_TITLE_ROWS) {
        for separator in SEPARATORS {
            // A heading may be wrapped over several lines, so the row is read from the text and not the line.
            let mut rows = rows(&text[start..], separator, above);
            let Some(header) = rows.next() else { continue };
            let columns = Columns::of(&header.cells);
            if columns.suffice() {
                return Ok(Table {
                    header,
                    columns,
                    rows: rows.collect(),
                });
            }
            candidates.push(header);
        }
        start += line.len();
    }
    Err(no_header(path, &candidates))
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
        let mut faults = Vec::new();
        for (position, cell) in record.iter().enumerate() {
            if SPREADSHEET_ERRORS.contains(&cell.trim()) {
                faults.push((position, IS_ERROR));
            }
        }
        // A quote that is never closed takes all the rows below it into its cell.
        let holds_rows = |cell: &str| {
            cell.lines()
                .skip(1)
                .any(|line| line.matches(char::from(separator)).count() + 1 >= record.len().max(2))
        };
        if let Some(last) = record.iter().next_back()
            && holds_rows(last)
            && text[byte as usize..].matches('"').count() % 2 == 1
        {
            faults.push((record.len() - 1, UNCLOSED_QUOTE));
        }
        Row {
            number: lines_above + line as usize + skipped,
            cells: record.iter().map(trimmed).collect(),
            faults,
        }
    })
}
