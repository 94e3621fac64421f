//! The parts list, and the machine's settings for each layer.

use std::fmt::{self, Write};

use super::inline_svg;
use super::sheet::part_use;
use crate::export::Source;
use crate::export::markup::Escaped;
use crate::export::svg::{Pair, to_page};
use crate::geometry::Point;
use crate::model::Decimal;
use crate::toolpath::Cutting;
use crate::toolpath::machine::Work;

pub fn write_parts(out: &mut String, Source { problem, layout, .. }: Source) -> fmt::Result {
    let mut sheets_of: Vec<Vec<usize>> = vec![Vec::new(); problem.parts.len()];
    for (sheet, number) in layout.sheets.iter().zip(1..) {
        for copy in &sheet.copies {
            sheets_of[copy.part].push(number);
        }
    }
    write_head(
        out,
        "Parts",
        ["", "Name"],
        &["Size, mm", "Area, mm²", "Holes", "Wanted", "Placed", "On sheets"],
    )?;
    for (index, (part, mut sheets)) in problem.parts.iter().zip(sheets_of).enumerate() {
        let (bounds, (width, height), placed) = (part.outline.contour.bounds(), part.size(), sheets.len());
        let frame = bounds.grown(0.04 * width.max(height));
        let view = format!("0 0 {}", Pair(Point::new(frame.width(), frame.height()), 3));
        let picture = inline_svg(view).add(part_use(index, to_page(frame), &part.name));
        write!(
            out,
            r#"<tr><td class="text">{picture}</td><td class="text">{}</td>"#,
            Escaped(&part.name)
        )?;
        sheets.dedup();
        let sheets: Vec<String> = sheets.chunk_by(|one, next| one + 1 == *next).map(range).collect();
        let size = format!("{} × {}", Decimal(width, 1), Decimal(height, 1));
        write_cells(
            out,
            &[
                &size,
                &Decimal(part.area(), 0),
                &part.holes.len(),
                &part.quantity,
                &placed,
                &sheets.join(", "),
            ],
        )?;
    }
    writeln!(out, "</tbody></table>")
}

fn range(numbers: &[usize]) -> String {
    match numbers {
        [first, .., last] => format!("{first}–{last}"),
        _ => numbers.iter().map(usize::to_string).collect(),
    }
}

pub fn write_operations(out: &mut String, Cutting { machine, plan }: &Cutting) -> fmt::Result {
    if plan.operations.is_empty() {
        return Ok(());
    }
    write_head(
        out,
        "Machine",
        ["Layer", "Work"],
        &["Feed, mm/min", "Power", "Depth, mm", "Passes", "HPGL pen"],
    )?;
    for operation in &plan.operations {
        write!(
            out,
            r#"<tr><td class="text">{}</td><td class="text">{}"#,
            Escaped(&operation.layer),
            match operation.work {
                Work::Line => operation.role.name(),
                Work::Pocket => "pocket",
                Work::Drill => "drill",
            }
        )?;
        write!(out, "{}</td>", if operation.passes == 0 { ", left out" } else { "" })?;
        let optional = |value: Option<f64>| value.map_or("–".into(), |value| Decimal(value, 3).to_string());
        let feed = if operation.follows_controller {
            "the controller's".into()
        } else {
            optional(Some(operation.feed))
        };
        let (power, depth) = (optional(operation.power), optional(machine.z.map(|_| operation.depth)));
        write_cells(out, &[&feed, &power, &depth, &operation.depth_passes, &operation.pen])?;
    }
    writeln!(out, "</tbody></table>")
}

fn write_head(out: &mut String, title: &str, texts: [&str; 2], numbers: &[&str]) -> fmt::Result {
    write!(out, "<h2>{title}</h2>\n<table><thead><tr>")?;
    texts
        .iter()
        .try_for_each(|name| write!(out, r#"<th class="text">{name}</th>"#))?;
    numbers.iter().try_for_each(|name| write!(out, "<th>{name}</th>"))?;
    writeln!(out, "</tr></thead><tbody>")
}

/// Ends a row with cells that hold no text of the user's.
fn write_cells(out: &mut String, cells: &[&dyn fmt::Display]) -> fmt::Result {
    cells.iter().try_for_each(|cell| write!(out, "<td>{cell}</td>"))?;
    writeln!(out, "</tr>")
}
