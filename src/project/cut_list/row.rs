//! From a row of a cut list to a line of an order.

use std::path::Path;

use super::cells;
use super::columns::Column;
use super::table::{Row, Table, UNCLOSED_QUOTE, names_drawing};
use crate::model::units::{is_fill, millimetres_per};
use crate::model::words::folded;
use crate::project::kind::is_workbook;
use crate::project::layer::Entry;
use crate::project::material::Thickness;
use crate::project::order::{PartLine, PartShape};
use crate::project::origin::Origin;
use crate::project::{FileKind, Order, PathResolver};
use crate::{Error, Part};

const EMPTY: &str = "the cell is empty; fill it in or remove the row";

const NO_VALUE: [&str; 3] = ["-", "–", "n/a"];

/// In a bill of materials, `unit` is what the quantity counts.
const COUNTED_UNITS: [&str; 10] = [
    "pc", "pcs", "piece", "pieces", "ea", "each", "no", "nos", "stk", "stück",
];

const OPTIONS: [Column; 6] = [
    Column::Name,
    Column::Priority,
    Column::Rotations,
    Column::Grain,
    Column::Mirror,
    Column::Quality,
];

pub struct RowReader<'a> {
    order: &'a mut Order,
    table: &'a Table,
    path: &'a Path,
    resolver: &'a PathResolver,
    /// Of the row in hand.
    origin: Origin,
    /// The rows that have both a drawing and a size.
    sized_drawings: Vec<String>,
    has_bare_length: bool,
}

impl<'a> RowReader<'a> {
    pub fn new(order: &'a mut Order, table: &'a Table, path: &'a Path, resolver: &'a PathResolver) -> Self {
        Self {
            order,
            table,
            path,
            resolver,
            origin: Origin::default(),
            sized_drawings: Vec::new(),
            has_bare_length: false,
        }
    }

    /// Adds the row's part to the order, or else each of its faults.
    pub fn read(&mut self, row: &Row) {
        self.origin = Origin::row(self.path, row.number);
        let earlier_faults = self.order.faults.len();
        if !self.has_usable_cells(row) {
            return;
        }
        let file = self.file_of(row);
        let quantity = self.checked(Column::Quantity, quantity(self.table.cell(row, Column::Quantity)));
        if quantity == Some(0) {
            // Not wanted this time, so it need not be there.
            if let Some(Ok(found)) = file.map(|name| self.resolver.find(name, self.folder())) {
                self.order.files.push(found.path);
            }
            return;
        }
        let unit = self.unit(row, file.is_some());
        let shape = match file {
            Some(name) => self.drawing(row, name),
            None => self.rectangle(row, unit),
        };
        let options = self.options(row, file);
        let (Some(shape), Some(quantity), true) = (shape, quantity, self.order.faults.len() == earlier_faults) else {
            return;
        };
        let mut line = PartLine::new(shape, &self.origin);
        line.quantity = quantity;
        line.options = options;
        if is_fill(self.table.cell(row, Column::Quantity)) {
            line.fill();
        }
        line.material = self.filled(row, Column::Material).map(str::to_owned);
        line.thickness = self.thickness(row, unit);
        if file.is_some() && unit.is_some() {
            line.reading
                .push(Entry::new("unit", self.table.cell(row, Column::Unit), &self.origin));
            line.shares_unit = self.table.columns.has_sizes() || line.thickness.is_some();
        }
        self.order.parts.push(line);
    }

    /// Adds what there is to say of the rows as a whole.
    pub fn finish(self) {
        if !self.sized_drawings.is_empty() {
            let (path, rows) = (self.path.display(), self.sized_drawings.join(", "));
            self.order.warnings.push(format!(
                "{path}: a drawing is cut as drawn, so the length and width are not used in row {rows}"
            ));
        }
        if self.has_bare_length {
            self.order.lists_without_unit.push(self.path.to_owned());
        }
    }

    fn has_usable_cells(&mut self, row: &Row) -> bool {
        let earlier_faults = self.order.faults.len();
        for &(position, fault) in &row.faults {
            if self.table.columns.is_used(position) || fault == UNCLOSED_QUOTE {
                let heading = self.table.header.cells.get(position).map_or("", String::as_str);
                self.refuse(self.origin.error(format_args!("{heading}: {fault}")));
            }
        }
        let mut strays = row.cells.iter().skip(self.table.headed_width());
        if let Some(stray) = strays.find(|cell| !cell.is_empty()) {
            // In text, this is a cell that was split, and the others have moved.
            if is_workbook(self.path) {
                self.order.warnings.push(
                    self.origin
                        .remark(format_args!("'{stray}' is under no heading, and is not used")),
                );
            } else {
                self.refuse(self.origin.error(format_args!(
                    "'{stray}' is under no heading; quote a cell that holds the separator, as in \"0,180\""
                )));
            }
        }
        self.order.faults.len() == earlier_faults
    }

    /// The cell that names a drawing; `None` for a rectangle.
    fn file_of<'r>(&self, row: &'r Row) -> Option<&'r str> {
        let columns = &self.table.columns;
        if columns.has(Column::File) {
            let file = self.table.cell(row, Column::File);
            return (!file.is_empty() || !self.has_size(row)).then_some(file);
        }
        let name = self.filled(row, Column::Name)?;
        let is_file =
            names_drawing(name) || columns.names_may_be_files && self.resolver.find(name, self.folder()).is_ok();
        is_file.then_some(name)
    }

    fn has_size(&self, row: &Row) -> bool {
        let has_side = self
            .filled(row, Column::Length)
            .or(self.filled(row, Column::Width))
            .is_some();
        self.table.columns.has_sizes() && has_side
    }

    fn drawing(&mut self, row: &Row, name: &str) -> Option<PartShape> {
        if name.is_empty() {
            return self.checked(Column::File, Err(EMPTY.into()));
        }
        let is_side_filled = self
            .filled(row, Column::Length)
            .or(self.filled(row, Column::Width))
            .is_some();
        if is_side_filled {
            self.sized_drawings.push(row.number.to_string());
        }
        match self.order.find(name, self.folder(), self.resolver, &self.origin) {
            Ok(path) if !FileKind::of(&path).names_other_files() => return Some(PartShape::File(path)),
            Ok(_) => self.refuse(
                self.origin
                    .error(format_args!("'{name}' is not a drawing, which a cut list names")),
            ),
            Err(error) => self.refuse(error),
        }
        None
    }

    fn rectangle(&mut self, row: &Row, unit: Option<f64>) -> Option<PartShape> {
        let length = self.side(row, Column::Length, unit);
        let width = self.side(row, Column::Width, unit);
        Some(PartShape::Rectangle {
            length: length?,
            width: width?,
        })
    }

    fn side(&mut self, row: &Row, column: Column, unit_of_row: Option<f64>) -> Option<f64> {
        let (cell, unit_of_heading) = (self.table.cell(row, column), self.table.unit_of(column));
        let unit = unit_of_heading.or(unit_of_row).or(self.unit_of_sides());
        self.has_bare_length |= unit.is_none() && cell.ends_with(|mark: char| mark.is_ascii_digit());
        let length = if cell.is_empty() {
            Err(EMPTY.into())
        } else if unit_of_row.is_some() && unit != unit_of_row {
            Err("the heading and the column 'unit' name different units; keep one".into())
        } else {
            cells::length(cell, unit)
        };
        self.checked(column, length)
    }

    /// One heading's unit holds for the others that name none.
    fn unit_of_sides(&self) -> Option<f64> {
        self.table.unit_of(Column::Length).or(self.table.unit_of(Column::Width))
    }

    fn thickness(&self, row: &Row, unit_of_row: Option<f64>) -> Option<Thickness> {
        let cell = self.filled(row, Column::Thickness)?;
        if NO_VALUE.contains(&folded(cell).as_str()) {
            return None;
        }
        let is_gauge = folded(self.table.cell(&self.table.header, Column::Thickness)).starts_with("gauge");
        if is_gauge && cell.parse::<u32>().is_ok() {
            return Some(Thickness::read(&format!("{cell} ga"), None));
        }
        let unit = self
            .table
            .unit_of(Column::Thickness)
            .or(unit_of_row)
            .or(self.unit_of_sides());
        Some(Thickness::read(cell, unit))
    }

    /// The mm in the row's unit.
    fn unit(&mut self, row: &Row, is_drawing: bool) -> Option<f64> {
        let cell = self.filled(row, Column::Unit)?;
        let unit = millimetres_per(cell);
        if unit.is_some() || COUNTED_UNITS.contains(&folded(cell).trim_end_matches('.')) {
            return unit;
        }
        let cause = format!("'{cell}' is not mm, cm, m, in or ft");
        if !is_drawing {
            return self.checked(Column::Unit, Err(cause));
        }
        // The column may mean something else, such as the cabinet that the part is for.
        let remark = "so that drawing keeps its own unit";
        self.order
            .warnings
            .push(format!("{}: unit: {cause}, {remark}", self.path.display()));
        None
    }

    fn options(&mut self, row: &Row, file: Option<&str>) -> Vec<Entry> {
        let mut options = Vec::new();
        for column in OPTIONS {
            let Some(cell) = self.filled(row, column) else { continue };
            let value = match column {
                Column::Name if Some(cell) == file => continue,
                Column::Name => Ok(Some(cell.split_whitespace().collect::<Vec<_>>().join(" "))),
                Column::Priority | Column::Quality => cells::whole_number(cell).map(|number| Some(number.to_string())),
                Column::Rotations => cells::rotations(cell).map(Some),
                Column::Grain => cells::grain(cell, file.is_none()),
                _ => Ok(Some(cell.to_owned())),
            };
            let Some(Some(value)) = self.checked(column, value) else {
                continue;
            };
            match try_option(column.name(), &value) {
                Ok(()) => options.push(Entry::new(column.name(), value, &self.origin)),
                Err(error) => self.refuse(self.origin.blame(error)),
            }
        }
        options
    }

    fn filled<'r>(&self, row: &'r Row, column: Column) -> Option<&'r str> {
        let cell = self.table.cell(row, column);
        (!cell.is_empty()).then_some(cell)
    }

    fn folder(&self) -> &'a Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Keeps the fault of a cell, if it has one.
    fn checked<T>(&mut self, column: Column, value: Result<T, String>) -> Option<T> {
        match value {
            Ok(value) => Some(value),
            Err(cause) => {
                self.refuse(self.origin.error(format_args!("{}: {cause}", column.name())));
                None
            }
        }
    }

    fn refuse(&mut self, error: Error) {
        self.order.faults.push((self.order.parts.len(), error));
    }
}

fn quantity(cell: &str) -> Result<u32, String> {
    if cell.is_empty() {
        return Err(EMPTY.into());
    }
    if is_fill(cell) {
        return Ok(1);
    }
    let count = cells::whole_number(cell)?;
    count
        .try_into()
        .map_err(|_| format!("'{cell}' is negative or too large"))
}

/// Tries an option at once, so that its fault is told even if the row's drawing is missing.
fn try_option(name: &str, value: &str) -> crate::Result<()> {
    let disc = [[-1.0, 0.0, 1.0], [1.0, 0.0, 1.0]];
    Part::from_vertices(name, &disc, &[])?.set(name, value)
}
