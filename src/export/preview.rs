//! A picture of how a drawing was read: named parts, what is cut and marked, the lines in doubt lit up, and a
//! numbered ring on each fault.

use svg::node::element::{Circle, Group, Path, Rectangle, Text};
use svg::{Document, Node};

use super::markup::printable;
use super::picture::Picture;
use super::svg::{Pair, path_data, text, to_page};
use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::model::{Decimal, Detail, Part, Warning, WarningKind};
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
const DOUBT: &str = "#b515c9";
const REPAIR: &str = "#1d9147";

pub fn preview(stem: &str, parts: &[Part], loose: &[Detail], warnings: &[Warning]) -> String {
    let drawn = Picture::in_place(parts, loose, &vec![None; parts.len()]);
    let bounds = drawn
        .items()
        .map(|item| item.shape.bounds())
        .chain(
            warnings
                .iter()
                .flat_map(|warning| warning.lines.iter().map(Contour::bounds)),
        )
        .reduce(Bounds::union)
        .unwrap_or(drawn.page);
    let scale = SIDE / bounds.width().max(bounds.height()).max(1e-3);
    let view = to_page(bounds)
        .then(Transform::scale(scale, scale))
        .then(Transform::translation(Point::new(BORDER, BORDER)));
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
        let mut lines = wrapped(&format!("{}. {warning}", index + 1));
        if warning.kind == WarningKind::Doubt {
            lines.extend(wrapped(&format!(
                "In doubt; settle it with: {}",
                warning.typed_choices().join(" | ")
            )));
        }
        legend.extend(lines.into_iter().map(|line| (ink_of(warning), line)));
    }
    let legend_top = bounds.height() * scale + 2.0 * BORDER;
    let (width, height) = (
        SIDE + 2.0 * BORDER,
        (legend_top + LINE * legend.len() as f64 + BORDER).ceil(),
    );
    let mut document = Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0, 0, width, height))
        .set("font-family", "sans-serif")
        .set("font-size", 12)
        .add(
            Rectangle::new()
                .set("width", "100%")
                .set("height", "100%")
                .set("fill", "white"),
        );

    for part in parts {
        let contours = part.holes.iter().chain([&part.outline]).map(|curve| &curve.contour);
        let shape = Path::new()
            .set("fill", "#dfe9f2")
            .set("fill-rule", "evenodd")
            .set("stroke", CUT)
            .set("d", path_data(contours, view, 2));
        document.append(shape);
    }
    for detail in parts.iter().flat_map(|part| &part.details) {
        let ink = if matches!(detail, Detail::Slit(_)) { CUT } else { MARK };
        document.append(detail_element(detail, ink, view));
    }
    for detail in loose {
        document.append(detail_element(detail, LOOSE, view));
    }
    for doubt in warnings.iter().filter(|warning| !warning.lines.is_empty()) {
        let glow = Path::new()
            .set("fill", "none")
            .set("stroke", DOUBT)
            .set("stroke-width", 6)
            .set("stroke-opacity", 0.4)
            .set("stroke-linejoin", "round")
            .set("d", path_data(doubt.lines.iter(), view, 2));
        document.append(glow);
    }
    for part in parts {
        let name = Text::new(printable(part.name.strip_prefix(prefix).unwrap_or(&part.name)))
            .set(
                "transform",
                moved_to(view.apply(part.outline.contour.bounds().centre())),
            )
            .set("y", 4)
            .set("text-anchor", "middle");
        // A white halo keeps the name legible over lines.
        document.append(name.clone().set("stroke", "white").set("stroke-width", 3));
        document.append(name);
    }
    for (index, warning) in warnings.iter().enumerate().rev() {
        for &position in warning.positions.iter().take(MAX_RINGS) {
            document.append(ring(view.apply(position), index + 1, ink_of(warning)));
        }
    }
    for (row, (ink, line)) in legend.iter().enumerate() {
        let y = Decimal(legend_top + LINE * (row + 1) as f64, 1);
        document.append(
            Text::new(printable(line))
                .set("x", BORDER)
                .set("y", y)
                .set("fill", *ink),
        );
    }
    format!("{document}\n")
}

fn ink_of(warning: &Warning) -> &'static str {
    match warning.kind {
        WarningKind::Doubt => DOUBT,
        WarningKind::Repair => REPAIR,
        _ => FAULT,
    }
}

fn moved_to(place: Point) -> String {
    format!("translate({})", Pair(place, 1))
}

fn ring(place: Point, number: usize, ink: &str) -> Group {
    Group::new()
        .set("transform", moved_to(place))
        .set("fill", ink)
        .add(Circle::new().set("r", 6).set("fill", "none").set("stroke", ink))
        .add(
            Text::new(number.to_string())
                .set("x", 6)
                .set("y", -5)
                .set("font-size", 10),
        )
}

fn detail_element(detail: &Detail, ink: &str, view: Transform) -> Box<dyn Node> {
    match detail {
        Detail::Slit(curve) | Detail::Mark(curve) => Path::new()
            .set("fill", "none")
            .set("stroke", ink)
            .set("d", path_data([&curve.contour], view, 2))
            .into(),
        Detail::Point { position, .. } => Circle::new()
            .set("transform", moved_to(view.apply(*position)))
            .set("r", 2)
            .set("fill", ink)
            .into(),
        Detail::Text {
            text: words,
            position,
            height,
            angle,
            ..
        } => {
            let lettering = Lettering::from_left(words, *position, height * view.x_axis.x, *angle);
            text(&lettering, view).set("fill", ink).into()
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
