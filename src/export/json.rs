//! The result file.

use serde_json::json;

use super::Source;
use crate::model::{Decimal, PlacedCopy, SheetLayout, UnplacedCopies};

pub fn render(
    source @ Source {
        problem,
        layout,
        warnings,
        settings,
        ..
    }: Source,
) -> String {
    let of_cutting = if settings.cutting.concern_cutting() {
        &source.cutting().plan.warnings[..]
    } else {
        &[]
    };
    let name = |part: usize| &problem.parts[part].name;
    let placement = |copy: &PlacedCopy| {
        let PlacedCopy {
            part,
            mirrored,
            rotation,
            offset,
            pinned,
        } = *copy;
        let mut entry =
            json!({"part": name(part), "mirrored": mirrored, "rotation": rotation, "x": offset.x, "y": offset.y});
        if pinned {
            entry["pinned"] = json!(true);
        }
        entry
    };
    let patterns = layout.patterns();
    let sheet = |(index, sheet): (usize, &SheetLayout)| {
        let mut entry = json!({
            "stock": problem.stock[sheet.stock].name,
            "pattern": patterns[index],
            "used_length": sheet.used_length(problem),
            "used_width": sheet.used_width(problem),
            "utilisation": sheet.utilisation(problem),
            "placements": sheet.copies.iter().map(placement).collect::<Vec<_>>(),
        });
        if let Some(clear) = sheet.clear_rectangle(problem) {
            entry["clear"] =
                json!({"x": clear.min.x, "y": clear.min.y, "width": clear.width(), "height": clear.height()});
        }
        if settings.cutting.concern_cutting() {
            let totals = source.cutting().totals(index);
            let rounded = |value: f64| Decimal(value, 3).rounded();
            entry["cutting"] = json!({
                "cut_length": rounded(totals.cut),
                "marked_length": rounded(totals.marked),
                "travel_length": rounded(totals.travel),
                "saved_length": rounded(totals.saved),
                "pierces": totals.pierces,
                "seconds": rounded(totals.seconds),
            });
        }
        entry
    };
    let unplaced =
        |copies: &UnplacedCopies| json!({"part": name(copies.part), "count": copies.count, "reason": copies.reason});
    let mut result = json!({
        "version": 1,
        "sheets": layout.sheets.iter().enumerate().map(sheet).collect::<Vec<_>>(),
        "unplaced": layout.unplaced.iter().map(unplaced).collect::<Vec<_>>(),
        "warnings": warnings.iter().chain(of_cutting).map(ToString::to_string).collect::<Vec<_>>(),
    });
    if let Some(quote) = source.quote() {
        result["quote"] = quote.to_json(problem);
    }
    if !settings.instructions.is_empty() {
        result["instructions"] = json!(settings.instructions);
    }
    format!("{result:#}\n")
}
