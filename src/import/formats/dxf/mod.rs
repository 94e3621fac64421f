//! Reads DXF from R10 on, as text or binary, and expands its blocks.

mod binary;
mod blocks;
mod document;
mod garment;
mod hatch;
mod line_types;
mod pairs;
mod shapes;
mod spline;
mod text;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use binary::binary_as_text;
use document::{Document, Layer, colour_of, key};
use pairs::Record;

use crate::geometry::{Point, Transform};
use crate::import::ImportSettings;

use crate::import::notes::{Notes, excerpt};
use crate::import::raw_drawing::{Appearance, Item, NotchSize, RawDrawing, Unit, micrometres};
use crate::model::{Colour, Curve, Detail, Result, Style};

const CURVES: [&str; 7] = ["LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE"];
const ANNOTATIONS: [&str; 10] = [
    "DIMENSION",
    "ARC_DIMENSION",
    "LEADER",
    "MLEADER",
    "MULTILEADER",
    "TOLERANCE",
    "XLINE",
    "RAY",
    "ACAD_TABLE",
    "IMAGE",
];

pub fn read(text: &str, is_binary: bool, settings: &ImportSettings) -> Result<RawDrawing> {
    let pairs = pairs::parse(text, is_binary)?;
    let document = Document::new(&pairs)?;
    let mut notes = Notes::default();
    let is_garment = garment::is_garment(&document, settings, &mut notes);
    let unit = settings.unit.map_or_else(|| document.unit(is_garment), Unit::given);
    let top = Frame {
        transform: Transform::scale(unit.millimetres, unit.millimetres),
        layer: None,
        colour: None,
        line_type: "",
        is_hidden: false,
        name: None,
        depth: 0,
    };
    let mut raw = RawDrawing::new(unit, settings.tolerance, notes);
    raw.is_garment = is_garment;
    let mut reader = Reader {
        document: &document,
        raw,
        unlisted_layers: HashMap::new(),
        read_blocks: HashSet::new(),
    };
    reader.read_spaces(&top)?;
    Ok(reader.raw)
}

/// What the entities of a block take from the INSERT that places it.
#[derive(Clone)]
struct Frame<'a> {
    transform: Transform,
    /// Stands in for layer 0.
    layer: Option<Layer<'a>>,
    colour: Option<Colour>,
    line_type: &'a str,
    is_hidden: bool,
    name: Option<Arc<str>>,
    depth: usize,
}

struct Reader<'a> {
    document: &'a Document<'a>,
    raw: RawDrawing,

    unlisted_layers: HashMap<String, Layer<'a>>,
    read_blocks: HashSet<&'a str>,
}

fn drawn_count(records: &[Record]) -> usize {
    records
        .iter()
        .filter(|record| {
            CURVES
                .iter()
                .chain(&["INSERT", "HATCH", "SOLID"])
                .any(|kind| record.is(kind))
        })
        .count()
}

impl<'a> Reader<'a> {
    /// Model space; if that is empty, the fullest layout; if those are too, the blocks.
    fn read_spaces(&mut self, top: &Frame<'a>) -> Result<()> {
        let document = self.document;
        let blocks_named = |start: &'static str| {
            document
                .blocks
                .iter()
                .filter(move |(name, _)| name.trim_start_matches(['*', '$']).starts_with(start))
        };
        let mut model = document.model.clone();
        model.extend(blocks_named("model_space").flat_map(|(_, block)| &block.records));
        let mut layouts: Vec<&[Record]> = blocks_named("paper_space")
            .map(|(_, block)| &block.records[..])
            .collect();
        layouts.push(&document.paper);
        layouts.sort_by_key(|records| drawn_count(records));
        let mut unplaced = Vec::new();
        if drawn_count(&model) == 0 {
            if let Some(layout) = layouts.pop_if(|layout| drawn_count(layout) > 0) {
                self.raw
                    .notes
                    .warn("model space is empty, so the drawing is read from paper space; check its scale");
                model.extend(layout);
            } else {
                unplaced.extend(
                    document
                        .blocks
                        .values()
                        .filter(|block| !block.name.starts_with(['*', '$', '_'])),
                );
            }
        }
        self.raw
            .notes
            .leave_out("entity in paper space", layouts.into_iter().map(drawn_count).sum());
        self.check_expansion(&model, &unplaced)?;
        self.read_records(&model, top)?;
        if self.raw.is_garment {
            unplaced.into_iter().try_for_each(|block| self.read_block(block, top))?;
            self.report_unread_pieces();
            Ok(())
        } else {
            self.raw.notes.leave_out("block that is never inserted", unplaced.len());
            Ok(())
        }
    }

    fn read_records(&mut self, records: &[Record<'a>], frame: &Frame<'a>) -> Result<()> {
        records
            .chunk_by(|_, next| next.is("VERTEX"))
            .try_for_each(|entity| self.read_entity(entity[0], &entity[1..], frame))
    }

    fn layer_of(&mut self, record: Record, frame: &Frame<'a>) -> Layer<'a> {
        let name = record.text(8).filter(|name| !name.is_empty()).unwrap_or("0");
        let inherited = frame.layer.as_ref().filter(|_| name == "0");
        match inherited.or_else(|| self.document.layers.get(&key(name))) {
            Some(layer) => layer.clone(),
            None => self
                .unlisted_layers
                .entry(key(name))
                .or_insert_with(|| Layer::plain(name))
                .clone(),
        }
    }

    fn read_entity(&mut self, record: Record<'a>, vertices: &[Record], frame: &Frame<'a>) -> Result<()> {
        let kind = record.kind().to_ascii_uppercase();
        if ["SEQEND", "VIEWPORT", "ATTDEF"].contains(&kind.as_str()) {
            return Ok(());
        }
        if record.integer(60, 0)? == 1 || (kind == "ATTRIB" && record.has_flag(70, 1)?) {
            self.raw.notes.leave_out("invisible entity", 1);
            return Ok(());
        }
        let layer = self.layer_of(record, frame);
        let colour = match (record.text(420), record.integer(62, 256)?) {
            (None, 0) => frame.colour,
            (None, 256) => layer.colour,
            _ => colour_of(record)?,
        };
        let line_type = match record.text(6) {
            Some(name) if name.eq_ignore_ascii_case("BYBLOCK") => frame.line_type,
            Some(name) if !name.eq_ignore_ascii_case("BYLAYER") => name,
            _ => layer.line_type,
        };
        let is_frozen = frame.is_hidden || layer.is_frozen;
        if kind == "INSERT" {
            return self.read_insert(
                record,
                Frame {
                    layer: Some(layer),
                    colour,
                    line_type,
                    is_hidden: is_frozen,
                    ..frame.clone()
                },
            );
        }
        let (look, dashes) = if CURVES.contains(&kind.as_str()) {
            self.look_of(line_type, record)?
        } else {
            (Appearance::Line, Vec::new())
        };
        let style = Style {
            layer: layer.name,
            colour,
            dashes: micrometres(&dashes),
            is_filled: ["HATCH", "SOLID", "TRACE"].contains(&kind.as_str()),
        };
        let (appearance, details) = self.details_of(&kind, record, vertices, frame.transform, style)?;
        let notch = if kind == "POINT" {
            Some(Box::new(notch_size(record, frame.transform)?))
        } else {
            None
        };
        for detail in details {
            self.raw.add(Item {
                hidden: is_frozen || layer.is_off,
                name: frame.name.clone(),
                notch: notch.clone(),
                ..Item::new(detail, appearance.unwrap_or(look))
            })?;
        }
        Ok(())
    }

    /// The appearance that a line type gives an entity, and its dashes in mm.
    fn look_of(&self, line_type: &str, record: Record) -> Result<(Appearance, Vec<f64>)> {
        if line_type.is_empty() || line_type.eq_ignore_ascii_case("CONTINUOUS") {
            return Ok((Appearance::Line, Vec::new()));
        }
        let mut scale = record.number(48, 1.0)? * self.document.line_type_scale.unwrap_or(1.0);
        if scale <= 0.0 {
            scale = 1.0;
        }
        scale *= self.raw.unit.millimetres;
        let pattern = self.document.line_types.get(&key(line_type));
        let pattern = pattern.map(|pattern| pattern.iter().map(|length| length * scale).collect());
        Ok(line_types::look_of(line_type, pattern))
    }

    /// What an entity draws, and its appearance unless the line type decides that.
    fn details_of(
        &mut self,
        kind: &str,
        record: Record,
        vertices: &[Record],
        transform: Transform,
        style: Style,
    ) -> Result<(Option<Appearance>, Vec<Detail>)> {
        let raw = &mut self.raw;
        let (appearance, contours) = match kind {
            "TEXT" | "ATTRIB" | "MTEXT" => {
                return Ok((Some(Appearance::Text), text::lines(record, transform, &style)?));
            }
            "POINT" => {
                let position = transform.apply(record.point(10)?);
                return Ok((Some(Appearance::Point), vec![Detail::Point { position, style }]));
            }
            "HATCH" => (Some(Appearance::Hatch), hatch::boundaries(record, transform, raw)?),
            "SOLID" | "TRACE" => (Some(Appearance::Arrowhead), vec![shapes::solid(record, transform)?]),
            _ if CURVES.contains(&kind) => (
                None,
                shapes::curve(kind, record, vertices, transform, raw)?
                    .into_iter()
                    .collect(),
            ),
            _ => {
                let hint = if ANNOTATIONS.contains(&kind) {
                    ""
                } else {
                    " (explode it to lines and arcs if it is to be cut)"
                };
                raw.notes.leave_out(excerpt(kind) + hint, 1);
                (None, Vec::new())
            }
        };
        let drawn = contours.into_iter().filter(|contour| !contour.vertices.is_empty());
        Ok((
            appearance,
            drawn
                .map(|contour| {
                    Detail::Slit(Curve {
                        contour,
                        style: style.clone(),
                    })
                })
                .collect(),
        ))
    }
}

/// What a POINT's other values would mean in a garment file.
fn notch_size(point: Record, transform: Transform) -> Result<NotchSize> {
    let scale = transform.determinant().abs().sqrt();
    let turned = |degrees: f64| {
        transform
            .apply_to_vector(Point::from_degrees(degrees))
            .angle()
            .to_degrees()
    };
    Ok(NotchSize {
        depth: point.number(30, 0.0)? * scale,
        width: point.number(39, 0.0)? * scale,
        angle: point.optional(50)?.map(turned),
    })
}
