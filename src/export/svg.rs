//! SVG at true size, with an Inkscape layer for each layer and in it a group for each part.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use super::markup::Escaped;
use super::picture::{Item, Picture, Shape};
use crate::geometry::{Bounds, Contour, Point, Segment, Transform};
use crate::model::{Colour, Decimal};
use crate::toolpath::{Alignment, Lettering};

const PLACES: u32 = 6;

/// The height of a capital over the font size, in common sans-serif fonts.
const CAPITAL_SHARE: f64 = 0.72;

pub fn render(picture: &Picture, out: &mut String) -> fmt::Result {
    let (width, height) = (
        Decimal(picture.page.width(), PLACES),
        Decimal(picture.page.height(), PLACES),
    );
    let stroke = Decimal((width.0.max(height.0) / 2000.0).clamp(0.025, 1.0), 3);
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#
    )?;
    writeln!(
        out,
        r#" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">"#
    )?;
    let mut by_layer: BTreeMap<&str, Vec<(usize, &Item)>> = BTreeMap::new();
    for (index, group) in picture.groups.iter().enumerate() {
        for item in &group.items {
            by_layer.entry(&item.style.layer).or_default().push((index, item));
        }
    }
    for ((layer, _), number) in picture.layers().into_iter().zip(1..) {
        write!(
            out,
            r#"<g id="layer{number}" inkscape:groupmode="layer" inkscape:label="{}""#,
            Escaped(layer)
        )?;
        writeln!(out, r#" stroke-width="{stroke}">"#)?;
        for run in by_layer[layer].chunk_by(|first, second| first.0 == second.0) {
            let name = picture.groups[run[0].0].name;
            if let Some(name) = name {
                writeln!(
                    out,
                    r#"<g id="layer{number}-part{}" inkscape:label="{}">"#,
                    run[0].0 + 1,
                    Escaped(name)
                )?;
            }
            run.iter()
                .try_for_each(|(_, item)| write_item(out, item, to_page(picture.page)))?;
            if name.is_some() {
                writeln!(out, "</g>")?;
            }
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

/// From mm with y up to mm down from the page's upper left corner.
pub fn to_page(page: Bounds) -> Transform {
    Transform::translation(-Point::new(page.min.x, page.max.y)).then(Transform::scale(1.0, -1.0))
}

fn write_item(out: &mut String, item: &Item, to_page: Transform) -> fmt::Result {
    let Colour([red, green, blue]) = item.style.colour.unwrap_or(Colour([0; 3]));
    let ink = format!("#{red:02x}{green:02x}{blue:02x}");
    match &item.shape {
        Shape::Contour(contour) => {
            let contour = contour.transformed(to_page);
            writeln!(
                out,
                r#"<path fill="none" stroke="{ink}" d="{}"/>"#,
                PathData(&contour, PLACES)
            )
        }
        // A small circle would be cut as a hole; a stroke of no length is a dot.
        Shape::Point(point) => {
            let dot = Pair(to_page.apply(*point), PLACES);
            writeln!(
                out,
                r#"<path fill="none" stroke="{ink}" stroke-width="0.5" stroke-linecap="round" d="M{dot}h0"/>"#
            )
        }
        Shape::Text(lettering) => write_text(
            out,
            lettering,
            to_page,
            &format!(r#" font-family="sans-serif" fill="{ink}""#),
        ),
    }
}

/// `attributes` is empty or starts with a space.
pub fn write_text(out: &mut String, lettering: &Lettering, to_page: Transform, attributes: &str) -> fmt::Result {
    let Point { x, y } = to_page.apply(lettering.anchor);
    let (x, y, turn) = (Decimal(x, 4), Decimal(y, 4), Decimal(-lettering.degrees(), 4));
    write!(
        out,
        r#"<text x="{x}" y="{y}" font-size="{}"{attributes}"#,
        Decimal(lettering.height / CAPITAL_SHARE, 4)
    )?;
    if turn.rounded() != 0.0 {
        write!(out, r#" transform="rotate({turn} {x} {y})""#)?;
    }
    let anchor = match lettering.alignment {
        Alignment::Left => "",
        Alignment::Centre => r#" text-anchor="middle""#,
        Alignment::Right => r#" text-anchor="end""#,
    };
    writeln!(out, "{anchor}>{}</text>", Escaped(&lettering.text))
}

/// A point, and its decimal places.
pub struct Pair(pub Point, pub u32);

impl fmt::Display for Pair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", Decimal(self.0.x, self.1), Decimal(self.0.y, self.1))
    }
}

/// A contour as a path's `d` attribute, and its decimal places.
pub struct PathData<'a>(pub &'a Contour, pub u32);

impl fmt::Display for PathData<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(contour, places) = *self;
        let Some(first) = contour.vertices.first() else {
            return Ok(());
        };
        write!(formatter, "M{}", Pair(first.point, places))?;
        for (index, segment) in contour.segments().enumerate() {
            // Z draws the last line.
            if index + 1 < contour.vertices.len() || segment.is_arc() {
                write_segment(formatter, segment, places)?;
            }
        }
        formatter.write_str(if contour.closed { "Z" } else { "" })
    }
}

fn write_segment(formatter: &mut fmt::Formatter<'_>, segment: Segment, places: u32) -> fmt::Result {
    let end = Pair(segment.end, places);
    if Decimal(segment.sagitta(), places).rounded() == 0.0 {
        write!(formatter, "L{end}")
    } else if segment.bulge.abs() > 0.6 {
        // A reader finds a half circle's centre poorly from rounded ends.
        segment
            .halves()
            .into_iter()
            .try_for_each(|half| write_segment(formatter, half, places))
    } else {
        write!(
            formatter,
            "A{0} {0} 0 0 {1} {end}",
            Decimal(segment.radius(), places),
            u8::from(segment.bulge > 0.0)
        )
    }
}
