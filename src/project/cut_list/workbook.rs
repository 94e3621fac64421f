//! Cut lists as Excel and LibreOffice keep them.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::Path;

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets, Xlsx};

use super::columns::Columns;
use super::table::{IS_ERROR, MAX_TITLE_ROWS, Row, Table, names_drawing, no_header, trimmed};
use crate::api::files;
use crate::project::archive::check_unpacked_size;
use crate::{Error, Result};

const MAX_BYTES: u64 = 16 << 20;

/// A sheet's XML is some ten times the size of the same list as text.
const MAX_UNPACKED_BYTES: u64 = 160 << 20;

/// In one sheet, with the empty ones to the left of any other: 20 for each of 100,000 rows.
const MAX_CELLS: usize = 2_000_000;

/// As many as a spreadsheet shows. It keeps 0.1 * 30 as 3.0000000000000004.
const DIGITS_SHOWN: usize = 14;

const IS_DATE: &str = "the spreadsheet has made a date of this; format the column as text, and type it again";

const IS_UNCALCULATED: &str = "the cell's formula was never calculated; open the file in a spreadsheet, and save it";

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

struct Worksheet {
    name: String,
    is_hidden: bool,
    rows: Vec<Row>,
}

/// The list on the one visible sheet that has a header. A second might be more parts, or just as well the stock.
pub fn read(path: &Path, warnings: &mut Vec<String>) -> Result<Table> {
    let mut worksheets = worksheets(path)?;
    let holds_list = |sheet: &Worksheet| !sheet.is_hidden && sheet.header_index().is_some();
    let lists: Vec<&str> = worksheets
        .iter()
        .filter(|sheet| holds_list(sheet))
        .map(|sheet| &*sheet.name)
        .collect();
    if lists.len() > 1 {
        let mend = "put all the parts on one, and remove or hide the others";
        let message = format!("the sheets '{}' each look like a cut list; {mend}", lists.join("', '"));
        return Err(Error::input(message).about(path.display()));
    }
    let Some(index) = worksheets.iter().position(holds_list) else {
        let visible = worksheets.iter().filter(|sheet| !sheet.is_hidden);
        let candidates: Vec<Row> = visible
            .flat_map(|sheet| sheet.rows.iter().take(MAX_TITLE_ROWS))
            .cloned()
            .collect();
        return Err(no_header(path, &candidates));
    };
    let mut list = worksheets.remove(index);
    for other in worksheets.iter().filter(|sheet| !sheet.rows.is_empty()) {
        let cause = if other.is_hidden {
            "it is hidden"
        } else {
            "it has no header of a cut list"
        };
        warnings.push(format!(
            "{}: the sheet '{}' is not used: {cause}",
            path.display(),
            other.name
        ));
    }
    let rows = list.rows.split_off(list.header_index().unwrap_or(0) + 1);
    let header = list.rows.pop().unwrap_or_default();
    Ok(Table {
        columns: Columns::of(&header.cells),
        header,
        rows,
    })
}

/// Whether a workbook in a job's folder is a list, sound or not, rather than a quote or a note.
pub fn is_meant_as_list(path: &Path) -> bool {
    let Ok(worksheets) = worksheets(path) else {
        return true;
    };
    worksheets.iter().any(|sheet| {
        let mut cells = sheet.rows.iter().flat_map(|row| &row.cells);
        sheet.header_index().is_some() || cells.any(|cell| names_drawing(cell))
    })
}

impl Worksheet {
    fn header_index(&self) -> Option<usize> {
        self.rows
            .iter()
            .take(MAX_TITLE_ROWS)
            .position(|row| Columns::of(&row.cells).suffice())
    }
}

fn worksheets(path: &Path) -> Result<Vec<Worksheet>> {
    let bytes = files::read_up_to(path, MAX_BYTES, "split it")?;
    let read = || {
        check_unpacked_size(&bytes, MAX_UNPACKED_BYTES)?;
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(&bytes[..])).map_err(damaged)?;
        let mut worksheets = Vec::new();
        for sheet in workbook.sheets_metadata().to_vec() {
            if sheet.typ == SheetType::WorkSheet {
                worksheets.push(Worksheet {
                    rows: rows_of(&mut workbook, &sheet.name)?,
                    is_hidden: sheet.visible != SheetVisible::Visible,
                    name: sheet.name,
                });
            }
        }
        Ok(worksheets)
    };
    // The reader indexes some of what a damaged file claims.
    let outcome = std::panic::catch_unwind(read).unwrap_or_else(|cause| Err(damaged(cause)));
    outcome.map_err(|error: Error| error.about(path.display()))
}

fn damaged<Cause>(_: Cause) -> Error {
    Error::input("this is no workbook, or is damaged or has a password; save it again as .xlsx, .ods or .csv")
}

/// The rows that have anything in them.
fn rows_of(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Row>> {
    let mut grid = Grid::default();
    if let Sheets::Xlsx(workbook) = workbook {
        read_xlsx(workbook, sheet, &mut grid)?;
    } else {
        let range = workbook.worksheet_range(sheet).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            grid.put_value(top as usize + row, left as usize + column, value)?;
        }
    }
    Ok(grid.rows.into_values().collect())
}

/// Cell by cell, since one stray cell far out would make a range of millions.
fn read_xlsx(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, grid: &mut Grid) -> Result<()> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let (row, column) = (cell.pos.0 as usize, cell.pos.1 as usize);
        match Data::from(cell.value) {
            Data::Empty if cell.formula.is_some() => grid.put(row, column, "=", Some(IS_UNCALCULATED))?,
            value => grid.put_value(row, column, &value)?,
        }
    }
    drop(cells);
    // A cell that is merged down over several rows, such as their material, holds for each.
    for area in workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)? {
        let (top, column, bottom) = (area.start.0 as usize, area.start.1 as usize, area.end.0 as usize);
        let Some(text) = grid.rows.get(&top).and_then(|row| row.cells.get(column)).cloned() else {
            continue;
        };
        let rows = grid.rows.range(top..=bottom.max(top)).skip(1);
        for row in rows.map(|(&row, _)| row).collect::<Vec<_>>() {
            grid.put(row, column, &text, None)?;
        }
    }
    Ok(())
}

#[derive(Default)]
struct Grid {
    /// By index from 0.
    rows: BTreeMap<usize, Row>,
    cell_count: usize,
}

impl Grid {
    fn put_value(&mut self, row: usize, column: usize, value: &Data) -> Result<()> {
        match value {
            Data::Float(number) => {
                let shown: f64 = format!("{number:.DIGITS_SHOWN$e}").parse().unwrap_or(*number);
                self.put(row, column, &shown.to_string(), None)
            }
            Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => {
                self.put(row, column, &value.to_string(), Some(IS_DATE))
            }
            Data::Error(_) => self.put(row, column, &value.to_string(), Some(IS_ERROR)),
            _ => self.put(row, column, &trimmed(&value.to_string()), None),
        }
    }

    fn put(&mut self, index: usize, column: usize, text: &str, fault: Option<&'static str>) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        let row = self.rows.entry(index).or_default();
        row.number = index + 1;
        self.cell_count += (column + 1).saturating_sub(row.cells.len());
        if self.cell_count > MAX_CELLS {
            return Err(Error::limit(format!(
                "a sheet has more than the limit of {MAX_CELLS} cells; split it"
            )));
        }
        if row.cells.len() <= column {
            row.cells.resize(column + 1, String::new());
        }
        text.clone_into(&mut row.cells[column]);
        if let Some(fault) = fault {
            row.faults.push((column, fault));
        }
        Ok(())
    }
}
