//! The operator's report: one page with no scripts and nothing to fetch.

mod order;
mod plot;
mod sheet;
mod tables;

use std::fmt::{self, Write};

use svg::Document;
use svg::node::element::Path;

use super::Source;
use super::markup::Escaped;
use crate::model::words::counted;
use crate::model::{Decimal, Warning, WarningKind};
use crate::toolpath::Totals;

pub fn render(source: Source, out: &mut String) -> fmt::Result {
    let Source { problem, layout, .. } = source;
    let totals: Vec<Totals> = (0..layout.sheets.len())
        .map(|sheet| source.cutting().totals(sheet))
        .collect();
    writeln!(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">"
    )?;
    writeln!(
        out,
        r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#
    )?;
    writeln!(
        out,
        r#"<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"#
    )?;
    writeln!(
        out,
        "<title>Nest report</title>\n<style>\n{}</style>\n</head>\n<body>",
        include_str!("style.css")
    )?;
    writeln!(out, "<h1>Nest report</h1>")?;
    write_doubts(out, source.warnings)?;
    write_summary(out, source, totals.iter().copied().sum())?;
    write_notices(out, source)?;
    order::write_instructions(out, source)?;

    sheet::write_shapes(out, problem)?;
    let mut painter = sheet::Painter::new(source);
    for alike in layout.sheets_by_pattern() {
        let (index, sheet) = (alike[0], &layout.sheets[alike[0]]);
        let (stock, parts) = (
            Escaped(&problem.stock[sheet.stock].name),
            counted(sheet.copies.len(), "part"),
        );
        let heading = match alike.len() {
            1 => format!("Sheet {} <small>{stock}, {parts}</small>", index + 1),
            count => format!(
                "Sheets {} <small>cut {count} times: {stock}, {parts} each</small>",
                numbers(&alike)
            ),
        };
        writeln!(out, r#"<section class="sheet"><h2>{heading}</h2>"#)?;
        if layout.sheets.len() > 1 {
            write_figures(
                out,
                usage(sheet.utilisation(problem), sheet.used_length(problem), totals[index]),
            )?;
        }
        painter.write(out, index)?;
        if let Some(clear) = sheet
            .clear_rectangle(problem)
            .filter(|_| index + 1 == layout.sheets.len())
        {
            let (width, height) = (clear.width().floor(), clear.height().floor());
            writeln!(out, "<p>{width} × {height} mm are left clear.</p>")?;
        }
        writeln!(out, "</section>")?;
    }
    tables::write_parts(out, source)?;
    order::write_quote(out, source)?;
    tables::write_operations(out, source.cutting())?;
    plot::write(out, source.record)?;
    writeln!(
        out,
        "<footer>Made by snugnest {}. Times are estimates from the machine's profile.</footer>",
        env!("CARGO_PKG_VERSION")
    )?;
    writeln!(out, "</body>\n</html>")
}

/// As `1 to 5, 8`, for the sheets with these indices.
fn numbers(sheets: &[usize]) -> String {
    let mut runs = Vec::new();
    for run in sheets.chunk_by(|one, next| one + 1 == *next) {
        runs.push(match run {
            [first, .., last] => format!("{} to {}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        });
    }
    runs.join(", ")
}

fn write_summary(
    out: &mut String,
    Source {
        problem,
        layout,
        machine,
        ..
    }: Source,
    totals: Totals,
) -> fmt::Result {
    let lengths = [
        ("spacing", problem.spacing),
        ("margin", problem.margin),
        ("kerf", machine.kerf),
        ("lead-in", machine.lead_in),
    ];
    let lengths = lengths
        .map(|(name, length)| format!("{name} {} mm", Decimal(length, 3)))
        .join(" · ");
    let tabs = if machine.tabs > 0 {
        format!(" · {} on each part", counted(machine.tabs.into(), "tab"))
    } else {
        String::new()
    };
    writeln!(out, "<p>{} · {lengths}{tabs}</p>", Escaped(&machine.name))?;

    let placed: usize = layout.sheets.iter().map(|sheet| sheet.copies.len()).sum();
    let wanted: u64 = problem.parts.iter().map(|part| u64::from(part.quantity)).sum();
    let (mut used, mut covered, mut area) = (0.0, 0.0, 0.0);
    for sheet in &layout.sheets {
        let length = sheet.used_length(problem);
        let whole = problem.stock[sheet.stock].area(length);
        (used, covered, area) = (
            used + length,
            covered + whole * sheet.utilisation(problem),
            area + whole,
        );
    }
    let counts = [
        ("Parts placed", format!("{placed} of {wanted}")),
        ("Sheets", layout.sheets.len().to_string()),
    ];
    write_figures(
        out,
        counts
            .into_iter()
            .chain(usage(covered / area.max(f64::MIN_POSITIVE), used, totals)),
    )
}

fn usage(utilisation: f64, used_length: f64, totals: Totals) -> impl Iterator<Item = (&'static str, String)> {
    let figures = [
        Some(("Utilisation", format!("{:.1}%", 100.0 * utilisation))),
        Some(("Length used", format!("{used_length:.1} mm"))),
        Some(("Cut length", distance(totals.cut))),
        (totals.saved > 0.0).then(|| ("Saved by common lines", distance(totals.saved))),
        (totals.marked > 0.0).then(|| ("Marked", distance(totals.marked))),
        Some(("Travel", distance(totals.travel))),
        Some(("Pierces", totals.pierces.to_string())),
        Some(("Estimated time", duration(totals.seconds))),
    ];
    figures.into_iter().flatten()
}

fn write_figures(out: &mut String, mut figures: impl Iterator<Item = (&'static str, String)>) -> fmt::Result {
    writeln!(out, "<dl>")?;
    figures.try_for_each(|(name, value)| writeln!(out, "<div><dt>{name}</dt><dd>{value}</dd></div>"))?;
    writeln!(out, "</dl>")
}

/// The questions that a drawing left open come before all else, since a wrong guess ruins the sheet.
fn write_doubts(out: &mut String, warnings: &[Warning]) -> fmt::Result {
    let doubts: Vec<&Warning> = warnings
        .iter()
        .filter(|warning| warning.kind() == WarningKind::Doubt)
        .collect();
    if doubts.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        r#"<section class="notice doubts"><h2>Check before cutting</h2><ul>"#
    )?;
    for doubt in doubts {
        write!(out, "<li>{}<ul>", Escaped(doubt.message()))?;
        for (index, choice) in doubt.typed_choices().iter().enumerate() {
            let state = if index == 0 { " (in force)" } else { "" };
            write!(out, "<li><code>{}</code>{state}</li>", Escaped(choice))?;
        }
        writeln!(out, "</ul></li>")?;
    }
    writeln!(out, "</ul></section>")
}

fn write_notices(out: &mut String, source: Source) -> fmt::Result {
    let unplaced = source.layout.unplaced.iter();
    let unplaced = unplaced.map(|copies| {
        format!(
            "{} × {}: {}",
            copies.count, source.problem.parts[copies.part].name, copies.reason
        )
    });
    let of_cutting = &source.cutting().plan.warnings;
    let warnings = source
        .warnings
        .iter()
        .filter(|warning| warning.kind() != WarningKind::Doubt);
    let warnings = warnings.chain(of_cutting).map(ToString::to_string);
    let notices: [(&str, &str, Vec<String>); 2] = [
        (" unplaced", "Not placed", unplaced.collect()),
        ("", "Warnings", warnings.collect()),
    ];
    for (class, title, lines) in notices.iter().filter(|(.., lines)| !lines.is_empty()) {
        writeln!(out, r#"<section class="notice{class}"><h2>{title}</h2><ul>"#)?;
        lines
            .iter()
            .try_for_each(|line| writeln!(out, "<li>{}</li>", Escaped(line)))?;
        writeln!(out, "</ul></section>")?;
    }
    Ok(())
}

/// A picture inside the page, where HTML supplies the namespace.
fn inline_svg(view_box: String) -> Document {
    let mut picture = Document::new().set("viewBox", view_box);
    picture.get_attributes_mut().remove("xmlns");
    picture
}

fn path(class: &str, data: String) -> Path {
    Path::new().set("class", class).set("d", data)
}

fn distance(millimetres: f64) -> String {
    if millimetres < 1000.0 {
        format!("{millimetres:.0} mm")
    } else {
        format!("{:.2} m", millimetres / 1000.0)
    }
}

fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}

/// Round values from `low` to `high`, no more than about `most` of them.
fn ticks(low: f64, high: f64, most: f64) -> impl Iterator<Item = f64> {
    let rough = ((high - low) / most).max(1e-9);
    let decade = libm::pow(10.0, libm::log10(rough).floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * decade);
    ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64).map(move |count| count as f64 * step)
}
