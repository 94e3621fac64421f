//! A picture of how a drawing was read: named parts, what is cut and marked, and a numbered ring on each fault.

use std::fmt::{self, Write};

use super::markup::Escaped;
use super::picture::Picture;
use super::svg::{Pair, PathData, to_page, write_text};
use crate::geometry::{Bounds, Point, Transform};
use crate::model::{Decimal, Detail, Part, Warning};
use crate::toolpath::Lettering;

/// In pixels.
const SIDE: f64 = 1100.0;
const BORDER: f64 = 24.0;
const LINE: f64 = 18.0;

const CHARACTERS_PER_LINE: usize = 150;
const MAX_RINGS: usize = 500;

const CUT: &str = "#1c2833";
const MARK: &str = "#1f6fd0";
const LOOSE: &str = "#d98200";
const FAULT: &str = "#d81b1b";
const REPAIR: &str = "#1d9147";

/// The last `repair_count` warnings tell of repairs.
pub fn preview(stem: &str, parts: &[Part], loose: &[Detail], warnings: &[Warning], repair_count: usize) -> String {
    let mut out = String::new();
    // Writing to a string cannot fail.
    let _ = render(stem, parts, loose, warnings, repair_count, &mut out);
    out
}

fn render(
    stem: &str,
    parts: &[Part],
    loose: &[Detail],
    warnings: &[Warning],
    repair_count: usize,
    out: &mut String,
) -> fmt::Result {
    let drawn = Picture::in_place(parts, loose, &vec![None; parts.len()]);
    let bounds = drawn
        .items()
        .map(|item| item.shape.bounds())
        .reduce(Bounds::union)
        .unwrap_or(drawn.page);
    let scale = SIDE / bounds.width().max(bounds.height()).max(1e-3);
    let view = to_page(bounds)
        .then(Transform::scale(scale, scale))
        .then(Transform::translation(Point::new(BORDER, BORDER)));
    let ink = |index: usize| {
        if index + repair_count < warnings.len() {
            FAULT
        } else {
            REPAIR
        }
    };

    // Whole names would hide small parts.
    let prefix = &format!("{stem}-");
    let mut legend = vec![
        (CUT, "cut".to_owned()),
        (MARK, "marked".to_owned()),
        (LOOSE, "on no part".to_owned()),
    ];
    if parts.iter().any(|part| part.name.starts_with(prefix)) {
        legend.push((CUT, format!("a part numbered N is named {prefix}N")));
    }
    for (index, warning) in warnings.iter().enumerate() {
        legend.extend(
            wrapped(&format!("{}. {warning}", index + 1))
                .into_iter()
                .map(|line| (ink(index), line)),
        );
    }
    let legend_top = bounds.height() * scale + 2.0 * BORDER;
    let (width, height) = (
        SIDE + 2.0 * BORDER,
        (legend_top + LINE * legend.len() as f64 + BORDER).ceil(),
    );
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
    )?;
    writeln!(
        out,
        r#" font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>"#
    )?;

    for part in parts {
        write!(out, r##"<path fill="#dfe9f2" fill-rule="evenodd" stroke="{CUT}" d=""##)?;
        let mut curves = part.holes.iter().chain([&part.outline]);
        curves.try_for_each(|curve| write!(out, "{}", PathData(&curve.contour.transformed(view), 2)))?;
        writeln!(out, r#""/>"#)?;
    }
    for detail in parts.iter().flat_map(|part| &part.details) {
        write_detail(
            out,
            detail,
            if matches!(detail, Detail::Slit(_)) { CUT } else { MARK },
            view,
        )?;
    }
    loose
        .iter()
        .try_for_each(|detail| write_detail(out, detail, LOOSE, view))?;
    for part in parts {
        let place = Pair(view.apply(part.outline.contour.bounds().centre()), 1);
        for paint in [r#"stroke="white" stroke-width="3""#, ""] {
            writeln!(
                out,
                r#"<text transform="translate({place})" y="4" text-anchor="middle" {paint}>{}</text>"#,
                Escaped(part.name.strip_prefix(prefix).unwrap_or(&part.name))
            )?;
        }
    }
    for (index, warning) in warnings.iter().enumerate().rev() {
        for &position in warning.positions.iter().take(MAX_RINGS) {
            write!(
                out,
                r#"<g transform="translate({})" fill="{}">"#,
                Pair(view.apply(position), 1),
                ink(index)
            )?;
            writeln!(
                out,
                r#"<circle r="6" fill="none" stroke="{}"/><text x="6" y="-5" font-size="10">{}</text></g>"#,
                ink(index),
                index + 1
            )?;
        }
    }
    for (row, (ink, line)) in legend.iter().enumerate() {
        let y = Decimal(legend_top + LINE * (row + 1) as f64, 1);
        writeln!(
            out,
            r#"<text x="{BORDER}" y="{y}" fill="{ink}">{}</text>"#,
            Escaped(line)
        )?;
    }
    writeln!(out, "</svg>")
}

fn write_detail(out: &mut String, detail: &Detail, ink: &str, view: Transform) -> fmt::Result {
    match detail {
        Detail::Slit(curve) | Detail::Mark(curve) => {
            writeln!(
                out,
                r#"<path fill="none" stroke="{ink}" d="{}"/>"#,
                PathData(&curve.contour.transformed(view), 2)
            )
        }
        Detail::Point { position, .. } => {
            writeln!(
                out,
                r#"<circle transform="translate({})" r="2" fill="{ink}"/>"#,
                Pair(view.apply(*position), 1)
            )
        }
        Detail::Text {
            text,
            position,
            height,
            angle,
            ..
        } => {
            let lettering = Lettering::from_left(text, *position, height * view.x_axis.x, *angle);
            write_text(out, &lettering, view, &format!(r#" fill="{ink}""#))
        }
    }
}

fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines
            .last_mut()
            .filter(|line| line.len() + word.len() < CHARACTERS_PER_LINE)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
