//! Cut lists: a row per drawing or rectangle, as a spreadsheet saves them.
//!
//! `delimited` and `workbook` each find a `Table` in their kind of file, `columns` knows what its headings mean, and
//! `row` makes a part of each row, with `cells` for the numbers.

mod cells;
mod columns;
mod delimited;
mod row;
mod table;
#[cfg(feature = "workbooks")]
mod workbook;

use std::path::Path;

use row::RowReader;

use super::kind::is_workbook;
use super::{Order, PathResolver};
use crate::{Error, Result};

/// Only a fault of the whole list is an error here. Those of its rows are kept in the order.
pub fn read(order: &mut Order, path: &Path, resolver: &PathResolver) -> Result<()> {
    let table = if is_workbook(path) {
        read_workbook(path, &mut order.warnings)?
    } else {
        delimited::read(path, resolver, &mut order.warnings)?
    };
    let before = (order.parts.len(), order.faults.len());
    for fault in table.check_header(path, &mut order.warnings) {
        order.faults.push((order.parts.len(), fault));
    }
    // Under a wrong heading, every row would be wrong for the same reason.
    if order.faults.len() == before.1 {
        let mut reader = RowReader::new(order, &table, path, resolver);
        for row in table.rows.iter().filter(|row| !table.is_decoration(row)) {
            reader.read(row);
        }
        reader.finish();
    }
    if (order.parts.len(), order.faults.len()) == before {
        return Err(
            Error::input("no row below the header has a part and a quantity of 1 or more").about(path.display()),
        );
    }
    Ok(())
}

#[cfg(feature = "workbooks")]
pub use workbook::is_meant_as_list;
#[cfg(feature = "workbooks")]
use workbook::read as read_workbook;

#[cfg(not(feature = "workbooks"))]
fn read_workbook(path: &Path, _: &mut Vec<String>) -> Result<table::Table> {
    Err(
        Error::input("this snugnest was built without the feature 'workbooks'; save the list as CSV")
            .about(path.display()),
    )
}

#[cfg(not(feature = "workbooks"))]
pub fn is_meant_as_list(_: &Path) -> bool {
    true
}
