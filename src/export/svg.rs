//! SVG at true size, with an Inkscape layer for each layer and in it a group for each part.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::DerefMut;

use svg::node::element::{Element, Group, Path, Text};
use svg::node::{Comment, Value};
use svg::{Document, Node};

use super::markup::printable;
use super::picture::{Item, Picture, Shape};
use crate::geometry::{Bounds, Contour, Point, Segment, Transform};
use crate::model::{Colour, Decimal};
use crate::toolpath::{Alignment, Lettering};

const PLACES: u32 = 6;

/// The height of a capital over the font size, in common sans-serif fonts.
const CAPITAL_SHARE: f64 = 0.72;

/// In mm. Lasers that are driven as printers cut only hairlines, and engrave any wider stroke.
const HAIRLINE: f64 = 0.025;

/// A reader finds a half circle's centre poorly from rounded ends, so arcs of more than about 120 degrees are halved.
const MAX_BULGE: f64 = 0.6;

pub fn render(picture: &Picture) -> String {
    let width = Decimal(picture.page.width(), PLACES);
    let height = Decimal(picture.page.height(), PLACES);
    let mut document = Document::new()
        .set("xmlns:inkscape", "http://www.inkscape.org/namespaces/inkscape")
        .set("width", format!("{width}mm"))
        .set("height", format!("{height}mm"))
        .set("viewBox", format!("0 0 {width} {height}"));
    for (items, number) in layers(picture).iter().zip(1..) {
        document.append(layer(picture, number, items));
    }
    let maker = Comment::new("Made by snugnest");
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{maker}\n{document}\n")
}

/// The items of each layer, each with the index of its group. The layers are in the order that they are finished.
fn layers<'a>(picture: &'a Picture) -> Vec<Vec<(usize, &'a Item<'a>)>> {
    let cuts = picture
        .groups
        .iter()
        .filter(|group| group.name.is_some())
        .flat_map(|group| &group.items);
    let cut_layers: BTreeSet<&str> = cuts
        .filter(|item| !item.is_mark)
        .map(|item| &*item.style.layer)
        .collect();
    let mut layers: BTreeMap<(bool, usize, &str), (usize, Vec<_>)> = BTreeMap::new();
    let mut count = 0;
    for (index, group) in picture.groups.iter().enumerate() {
        for item in &group.items {
            // A part must be cut before the hole that it lies in, so it cannot wait for the layer of all outlines.
            let depth = if item.is_mark || cut_layers.len() == 1 {
                0
            } else {
                group.depth
            };
            let (last, items) = layers.entry((!item.is_mark, depth, &item.style.layer)).or_default();
            count += 1;
            *last = count;
            items.push((index, item));
        }
    }
    let mut layers: Vec<_> = layers.into_iter().collect();
    layers.sort_by_key(|&((is_cut, depth, _), (last, _))| (is_cut, Reverse(depth), last));
    layers.into_iter().map(|(_, (_, items))| items).collect()
}

fn layer(picture: &Picture, number: usize, items: &[(usize, &Item)]) -> Group {
    let to_page = to_page(picture.page);
    let mut layer = Group::new()
        .set("id", format!("layer{number}"))
        .set("inkscape:groupmode", "layer")
        .set("inkscape:label", printable(&items[0].1.style.layer))
        .set("stroke-width", HAIRLINE);
    for run in items.chunk_by(|first, second| first.0 == second.0) {
        let index = run[0].0;
        let mut elements = run.iter().map(|(_, item)| element(item, to_page)).collect();
        match picture.groups[index].name {
            Some(part) => {
                let mut group = Group::new()
                    .set("id", format!("layer{number}-part{}", picture.groups[index].number))
                    .set("inkscape:label", printable(part));
                *group.deref_mut().get_children_mut() = elements;
                layer.append(group);
            }
            None => layer.deref_mut().get_children_mut().append(&mut elements),
        }
    }
    layer
}

/// From mm with y up to mm down from the page's upper left corner.
pub fn to_page(page: Bounds) -> Transform {
    Transform::translation(-Point::new(page.min.x, page.max.y)).then(Transform::scale(1.0, -1.0))
}

fn element(item: &Item, to_page: Transform) -> Box<dyn Node> {
    let Colour([red, green, blue]) = item.style.colour.unwrap_or(Colour([0; 3]));
    let ink = format!("#{red:02x}{green:02x}{blue:02x}");
    match &item.shape {
        Shape::Contour(contour) => {
            let data = PathData(&contour.transformed(to_page), PLACES).to_string();
            let mut path = Path::new().set("fill", "none").set("stroke", ink).set("d", data);
            if !item.dashes().is_empty() {
                let lengths = item
                    .dashes()
                    .iter()
                    .map(|&length| Decimal(f64::from(length) / 1000.0, 3));
                path.assign("stroke-dasharray", lengths.collect::<Vec<_>>());
            }
            path.into()
        }
        Shape::Fill(contours) => Path::new()
            .set("fill", ink)
            .set("fill-rule", "evenodd")
            .set("d", path_data(contours, to_page, PLACES))
            .into(),
        // A small circle would be cut as a hole; a stroke of no length is a dot.
        Shape::Point(point) => Path::new()
            .set("fill", "none")
            .set("stroke", ink)
            .set("stroke-width", 0.5)
            .set("stroke-linecap", "round")
            .set("d", format!("M{}h0", Pair(to_page.apply(*point), PLACES)))
            .into(),
        // As a plain element it is written with no line breaks round its words, which some readers would keep.
        Shape::Text(lettering) => Element::from(
            text(lettering, to_page)
                .set("font-family", "sans-serif")
                .set("fill", ink),
        )
        .into(),
    }
}

pub fn text(lettering: &Lettering, to_page: Transform) -> Text {
    let Point { x, y } = to_page.apply(lettering.anchor);
    let (x, y, turn) = (Decimal(x, 4), Decimal(y, 4), Decimal(-lettering.degrees(), 4));
    let mut text = Text::new(printable(&lettering.text))
        .set("x", x)
        .set("y", y)
        .set("font-size", Decimal(lettering.height / CAPITAL_SHARE, 4));
    if turn.rounded() != 0.0 {
        text.assign("transform", format!("rotate({turn} {x} {y})"));
    }
    match lettering.alignment {
        Alignment::Left => text,
        Alignment::Centre => text.set("text-anchor", "middle"),
        Alignment::Right => text.set("text-anchor", "end"),
    }
}

/// Path data is handed to the `svg` crate as text, since its own numbers are single precision.
pub fn path_data<'a>(contours: impl IntoIterator<Item = &'a Contour>, transform: Transform, places: u32) -> String {
    let data = |contour: &Contour| PathData(&contour.transformed(transform), places).to_string();
    contours.into_iter().map(data).collect()
}

impl From<Decimal> for Value {
    fn from(number: Decimal) -> Self {
        number.to_string().into()
    }
}

/// A point, and its decimal places.
pub struct Pair(pub Point, pub u32);

impl fmt::Display for Pair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} {}", Decimal(self.0.x, self.1), Decimal(self.0.y, self.1))
    }
}

/// A contour as a path's `d` attribute, and its decimal places.
struct PathData<'a>(&'a Contour, u32);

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
    } else if segment.bulge.abs() > MAX_BULGE {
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
