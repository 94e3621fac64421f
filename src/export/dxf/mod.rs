//! DXF as R2000 or R12, with closed polylines of lines and arcs, and circles.

mod frame;
mod names;
mod pairs;

use std::collections::{BTreeMap, BTreeSet};

use frame::MODEL_SPACE;
use pairs::Pairs;

use super::picture::{Item, Picture, Shape};
use crate::geometry::Contour;
use crate::model::{Colour, DxfVersion};
use crate::toolpath::{Alignment, Lettering};

/// A layer under the name that the format allows.
struct Layer {
    name: String,
    colour: Option<Colour>,
}

pub fn render(picture: &Picture, version: DxfVersion) -> String {
    let drawn = picture.layers();
    let names = names::layer_names(drawn.iter().map(|(name, _)| *name), version);
    let layers: Vec<Layer> = names
        .into_iter()
        .zip(&drawn)
        .map(|(name, &(_, colour))| Layer { name, colour })
        .collect();
    let by_drawn_name: BTreeMap<&str, &Layer> = drawn.iter().map(|(name, _)| *name).zip(&layers).collect();

    let dashed = picture.items().map(Item::dashes).filter(|dashes| !dashes.is_empty());
    let line_types: Vec<&[u32]> = dashed.collect::<BTreeSet<_>>().into_iter().collect();

    let mut body = Pairs::new(version, frame::FIRST_FREE_HANDLE);
    frame::write_tables(&mut body, &layers, &line_types, picture.page);
    frame::write_blocks(&mut body);
    body.section("ENTITIES", |out| {
        for item in picture.items() {
            let line_type = line_types.binary_search(&item.dashes()).ok();
            write_item(out, item, by_drawn_name[&*item.style.layer], line_type);
        }
    });
    frame::write_objects(&mut body, picture.page);
    body.text(0, "EOF");
    frame::header(version, picture.page, body.next_handle()) + &body.finish()
}

/// `line_type` is the index of the item's dashes among the file's.
fn write_item(out: &mut Pairs, item: &Item, layer: &Layer, line_type: Option<usize>) {
    let begin = |out: &mut Pairs, kind: &str, class: &str| {
        out.object(kind, MODEL_SPACE).class("AcDbEntity").text(8, &layer.name);
        if let Some(index) = line_type {
            out.text(6, frame::dashed_name(index));
        }
        if item.style.colour != layer.colour {
            out.colour(item.style.colour);
        }
        out.class(class);
    };
    match &item.shape {
        Shape::Point(point) => {
            begin(out, "POINT", "AcDbPoint");
            out.location(10, *point);
        }
        Shape::Text(lettering) => {
            begin(out, "TEXT", "AcDbText");
            write_text(out, lettering);
        }
        Shape::Contour(contour) => write_contour(out, contour, layer, begin),
        Shape::Fill(contours) => {
            // Much cutting software passes over hatches, and fills closed lines by their layer instead.
            for contour in contours {
                write_contour(out, contour, layer, begin);
            }
            if out.version != DxfVersion::R12 {
                begin(out, "HATCH", "AcDbHatch");
                write_hatch(out, contours);
            }
        }
    }
}

/// `begin` opens an entity of some kind and class.
fn write_contour(out: &mut Pairs, contour: &Contour, layer: &Layer, begin: impl Fn(&mut Pairs, &str, &str)) {
    if let Some((centre, radius)) = contour.as_circle() {
        begin(out, "CIRCLE", "AcDbCircle");
        out.location(10, centre).real(40, radius);
    } else if out.version == DxfVersion::R12 {
        begin(out, "POLYLINE", "");
        out.text(66, 1)
            .location(10, Default::default())
            .text(70, u8::from(contour.closed));
        write_vertices(out, contour, layer);
        out.text(0, "SEQEND").text(8, &layer.name);
    } else {
        begin(out, "LWPOLYLINE", "AcDbPolyline");
        out.text(90, contour.vertices.len()).text(70, u8::from(contour.closed));
        write_vertices(out, contour, layer);
    }
}

/// A solid fill by the even-odd rule, tied to no other entity.
fn write_hatch(out: &mut Pairs, contours: &[Contour]) {
    const POLYLINE_BOUNDARY: u8 = 2;
    out.location(10, Default::default())
        .text(210, 0)
        .text(220, 0)
        .text(230, 1);
    out.text(2, "SOLID").text(70, 1).text(71, 0).text(91, contours.len());
    for contour in contours {
        // It has bulges, and is closed.
        out.text(92, POLYLINE_BOUNDARY)
            .text(72, 1)
            .text(73, 1)
            .text(93, contour.vertices.len());
        for vertex in &contour.vertices {
            out.point(10, vertex.point).ratio(42, vertex.bulge);
        }
        out.text(97, 0);
    }
    out.text(75, 0).text(76, 1).text(98, 0);
}

fn write_vertices(out: &mut Pairs, contour: &Contour, layer: &Layer) {
    for vertex in &contour.vertices {
        match out.version {
            DxfVersion::R12 => out.text(0, "VERTEX").text(8, &layer.name).location(10, vertex.point),
            DxfVersion::R2000 => out.point(10, vertex.point),
        };
        if vertex.bulge != 0.0 {
            out.ratio(42, vertex.bulge);
        }
    }
}

fn write_text(out: &mut Pairs, lettering: &Lettering) {
    out.location(10, lettering.start()).real(40, lettering.height);
    out.text(1, names::text_value(&lettering.text))
        .real(50, lettering.degrees());
    match lettering.alignment {
        Alignment::Left => out,
        Alignment::Centre => out.text(72, 1).location(11, lettering.anchor),
        Alignment::Right => out.text(72, 2).location(11, lettering.anchor),
    }
    .class("AcDbText");
}
