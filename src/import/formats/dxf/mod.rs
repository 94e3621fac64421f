//! Reads DXF from R10 on, as text or binary, and expands its blocks.

mod binary;
mod document;
mod hatch;
mod line_types;
mod pairs;
mod shapes;
mod spline;
mod text;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use binary::binary_as_text;
use document::{Block, Document, Layer, colour_of, key};
use pairs::Record;

use crate::geometry::{Point, Transform};
use crate::import::ImportSettings;
use crate::import::limits::{self, DEEPEST_BLOCKS, MAX_ENTITIES, MAX_GROUPS};
use crate::import::notes::{Notes, excerpt, listed};
use crate::import::raw_drawing::{Appearance, Item, RawDrawing, Unit, micrometres};
use crate::model::{Colour, Curve, Detail, Error, Result, Style};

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
    let is_garment = document.is_garment();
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
    let raw = RawDrawing::new(unit, settings.tolerance, Notes::default());
    let mut reader = Reader {
        document: &document,
        raw,
        is_garment,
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
    is_garment: bool,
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
        if self.is_garment {
            unplaced.into_iter().try_for_each(|block| self.read_block(block, top))?;
            self.report_unread_pieces();
            Ok(())
        } else {
            self.raw.notes.leave_out("block that is never inserted", unplaced.len());
            Ok(())
        }
    }

    fn report_unread_pieces(&mut self) {
        let mut unread = Vec::new();
        for block in self.document.blocks.values() {
            if block.has_boundary() && !self.read_blocks.contains(block.name.as_str()) {
                unread.push(format!("'{}'", excerpt(&block.name)));
            }
        }
        if !unread.is_empty() {
            let message = format!(
                "pieces are defined but never inserted, and are not nested: {}; export the pattern again with all its pieces",
                listed(unread.into_iter())
            );
            self.raw.notes.warn_of_loss(message, Vec::new());
        }
    }

    /// Counts what the blocks expand to before expanding any, so that a refusal is quick.
    fn check_expansion(&self, model: &[Record], unplaced: &[&Block]) -> Result<()> {
        let mut known = HashMap::new();
        let mut total = [0_u64; 2];
        for records in unplaced.iter().map(|block| &block.records[..]).chain([model]) {
            let weight = self.weight(records, 0, &mut known)?;
            total = [0, 1].map(|index| total[index].saturating_add(weight[index]));
        }
        limits::check(total[0], MAX_ENTITIES, "entities with its blocks expanded")?;
        limits::check(total[1], MAX_GROUPS as u64, "groups with its blocks expanded")
    }

    /// The numbers of entities and of groups.
    fn weight(&self, records: &[Record], depth: usize, known: &mut HashMap<String, [u64; 2]>) -> Result<[u64; 2]> {
        let mut total = [0_u64; 2];
        for &record in records {
            // Long values cost as much to read as many short ones.
            let groups = record.0.iter().map(|pair| 1 + pair.value.len() as u64 / 64).sum();
            let mut weight = [u64::from(!record.is("VERTEX")), groups];
            let name = if record.is("INSERT") {
                record.text(2).map(key)
            } else {
                None
            };
            if let Some((name, block)) = name.and_then(|name| self.document.blocks.get_key_value(&name)) {
                check_depth(depth, block)?;
                let inner = match known.get(name) {
                    Some(&inner) => inner,
                    None => self.weight(&block.records, depth + 1, known)?,
                };
                known.insert(name.clone(), inner);
                let [columns, rows] = array_size(record)?;
                weight = [0, 1].map(|index| {
                    inner[index]
                        .saturating_add(weight[index])
                        .saturating_mul(columns * rows)
                });
            }
            total = [0, 1].map(|index| total[index].saturating_add(weight[index]));
        }
        Ok(total)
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
        let appearance = appearance.unwrap_or(look);
        let hidden = is_frozen || layer.is_off;
        details.into_iter().try_for_each(|detail| {
            self.raw.add(Item {
                detail,
                appearance,
                hidden,
                name: frame.name.clone(),
            })
        })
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
                return Ok((Some(Appearance::Line), text::lines(record, transform, &style)?));
            }
            "POINT" => {
                let scale = transform.determinant().abs().sqrt();
                let turned = |degrees: f64| {
                    transform
                        .apply_to_vector(Point::from_degrees(degrees))
                        .angle()
                        .to_degrees()
                };
                let (depth, width) = (record.number(30, 0.0)? * scale, record.number(39, 0.0)? * scale);
                let appearance = Appearance::Notch {
                    depth,
                    width,
                    angle: record.optional(50)?.map(turned),
                };
                return Ok((
                    Some(appearance),
                    vec![Detail::Point {
                        position: transform.apply(record.point(10)?),
                        style,
                    }],
                ));
            }
            "HATCH" => (Some(Appearance::Hatch), hatch::boundaries(record, transform, raw)?),
            "SOLID" | "TRACE" => (Some(Appearance::Annotation), vec![shapes::solid(record, transform)?]),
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

    fn read_insert(&mut self, record: Record, frame: Frame<'a>) -> Result<()> {
        let name = record.text(2).unwrap_or_default();
        let Some(block) = self.document.blocks.get(&key(name)).filter(|block| !block.is_external) else {
            self.raw.notes.leave_out(
                format!("insert of block '{}', which is not in this file", excerpt(name)),
                1,
            );
            return Ok(());
        };
        let factor = |code: i32| {
            record
                .number(code, 1.0)
                .map(|factor| if factor == 0.0 { 1.0 } else { factor })
        };
        let scaled = Transform::translation(-block.base).then(Transform::scale(factor(41)?, factor(42)?));
        let placed = Transform::placement(false, record.number(50, 0.0)?, record.point(10)?)
            .then(shapes::plane_of(record, record.number(30, 0.0)?)?)
            .then(frame.transform);
        if shapes::is_tilted(record)? {
            self.raw.notes.fault(shapes::TILTED, placed.offset);
        }
        let ([columns, rows], pitch) = (
            array_size(record)?,
            Point::new(record.number(44, 0.0)?, record.number(45, 0.0)?),
        );
        for cell in 0..columns * rows {
            let shift = Point::new(pitch.x * (cell % columns) as f64, pitch.y * (cell / columns) as f64);
            let transform = scaled.then(Transform::translation(shift)).then(placed);
            self.read_block(
                block,
                &Frame {
                    transform,
                    ..frame.clone()
                },
            )?;
        }
        Ok(())
    }

    fn read_block(&mut self, block: &'a Block<'a>, frame: &Frame<'a>) -> Result<()> {
        self.read_blocks.insert(&block.name);
        check_depth(frame.depth, block)?;
        let name = if block.name.starts_with('*') {
            frame.name.clone()
        } else {
            Some(block.name.as_str().into())
        };
        let start = self.raw.items.len();
        self.read_records(
            &block.records,
            &Frame {
                name,
                depth: frame.depth + 1,
                ..frame.clone()
            },
        )?;
        if self.is_garment && frame.depth == 0 {
            self.raw.pieces.push((block.name.clone(), start..self.raw.items.len()));
        }
        Ok(())
    }
}

fn check_depth(depth: usize, block: &Block) -> Result<()> {
    if depth < DEEPEST_BLOCKS {
        return Ok(());
    }
    let name = excerpt(&block.name);
    Err(Error::limit(format!(
        "block '{name}' holds itself, or lies beyond the limit of {DEEPEST_BLOCKS} blocks deep; explode it"
    )))
}

/// Columns and rows.
fn array_size(insert: Record) -> Result<[u64; 2]> {
    Ok([insert.integer(70, 1)?, insert.integer(71, 1)?].map(|count| count.clamp(1, 1 << 30) as u64))
}
