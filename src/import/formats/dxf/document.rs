//! The sections of a DXF: its unit, layers, blocks and entities.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::pairs::{Pair, Record, cut_short, unknown_format};
use super::text::unescaped;
use crate::geometry::Point;
use crate::import::garment::field;
use crate::import::raw_drawing::{Basis, Unit};
use crate::model::{Colour, Result};

/// The names and millimetres of the values of `$INSUNITS`, from 1.
const UNITS: [(i64, &str, f64); 12] = [
    (1, "in", 25.4),
    (2, "ft", 304.8),
    (4, "mm", 1.0),
    (5, "cm", 10.0),
    (6, "m", 1000.0),
    (8, "microinch", 25.4e-6),
    (9, "mil", 0.0254),
    (10, "yd", 914.4),
    (13, "µm", 0.001),
    (14, "dm", 100.0),
    (21, "ft", 304.8006096),
    (22, "in", 25.4000508),
];

#[derive(Clone)]
pub struct Layer<'a> {
    pub name: Arc<str>,
    pub colour: Option<Colour>,
    pub line_type: &'a str,
    pub is_off: bool,
    /// Unlike one that is off, a frozen layer also hides all of each block inserted on it.
    pub is_frozen: bool,
}

impl Layer<'_> {
    pub fn plain(name: &str) -> Self {
        Self {
            name: unescaped(name).into(),
            colour: None,
            line_type: "",
            is_off: false,
            is_frozen: false,
        }
    }
}

pub struct Block<'a> {
    pub name: String,
    pub base: Point,
    /// It stands for another file, which is never opened.
    pub is_external: bool,
    pub records: Vec<Record<'a>>,
}

/// Layers and blocks are keyed by `key`.
#[derive(Default)]
pub struct Document<'a> {
    declared_unit: Option<i64>,
    pub layers: HashMap<String, Layer<'a>>,
    /// The pattern of each line type.
    pub line_types: HashMap<String, Vec<f64>>,
    /// `$LTSCALE`, by which all patterns are stretched.
    pub line_type_scale: Option<f64>,
    pub blocks: BTreeMap<String, Block<'a>>,
    pub model: Vec<Record<'a>>,
    pub paper: Vec<Record<'a>>,
}

/// Names are the same in any letter case.
pub fn key(name: &str) -> String {
    name.to_lowercase()
}

/// The true colour if there is one, else the indexed one. A layer that is off has a negative index.
pub fn colour_of(record: Record) -> Result<Option<Colour>> {
    let [_, red, green, blue] = match record.optional(420)? {
        Some(colour) => (colour as i64 as u32).to_be_bytes(),
        None => {
            return Ok(u8::try_from(record.integer(62, 7)?.unsigned_abs())
                .ok()
                .and_then(Colour::of_index));
        }
    };
    Ok(Some(Colour([red, green, blue])))
}

impl<'a> Document<'a> {
    pub fn new(pairs: &'a [Pair<'a>]) -> Result<Self> {
        let mut document = Self::default();
        let mut records = pairs
            .chunk_by(|_, next| next.code != 0)
            .filter(|record| record[0].code == 0)
            .map(Record)
            .peekable();
        if records.peek().is_none() {
            return Err(unknown_format());
        }
        let (mut section, mut block, mut is_whole, mut is_on_paper) = (String::new(), None, false, false);
        for record in records {
            if record.is("SECTION") {
                section = record.text(2).unwrap_or_default().to_uppercase();
                is_whole = false;
                document.read_header(record)?;
            } else if record.is("ENDSEC") || record.is("EOF") {
                is_whole |= section == "ENTITIES" || record.is("EOF") || !document.model.is_empty();
                section.clear();
            } else if section == "TABLES" && record.is("LAYER") {
                document.read_layer(record)?;
            } else if section == "TABLES" && record.is("LTYPE") {
                let name = record.text(2).unwrap_or_default();
                document
                    .line_types
                    .insert(key(name), super::line_types::pattern_of(record)?);
            } else if section == "BLOCKS" && record.is("BLOCK") {
                let name = record.text(2).or(record.text(3)).unwrap_or_default().trim();
                let (base, is_external) = (record.point(10)?, record.has_flag(70, 4)?);
                document.blocks.insert(
                    key(name),
                    Block {
                        name: unescaped(name),
                        base,
                        is_external,
                        records: Vec::new(),
                    },
                );
                block = Some(key(name));
            } else if record.is("ENDBLK") {
                block = None;
            } else if section == "BLOCKS" {
                if let Some(name) = &block {
                    document
                        .blocks
                        .get_mut(name)
                        .into_iter()
                        .for_each(|block| block.records.push(record))
                }
            } else if section == "ENTITIES" || section.is_empty() {
                if !["VERTEX", "SEQEND", "ATTRIB"].iter().any(|kind| record.is(kind)) {
                    is_on_paper = record.integer(67, 0)? == 1;
                }
                if is_on_paper {
                    &mut document.paper
                } else {
                    &mut document.model
                }
                .push(record);
            }
        }
        if is_whole { Ok(document) } else { Err(cut_short()) }
    }

    fn read_header(&mut self, header: Record) -> Result<()> {
        for two in header.0.windows(2).filter(|two| two[0].code == 9) {
            if two[0].value.eq_ignore_ascii_case("$INSUNITS") {
                self.declared_unit = Some(two[1].number()? as i64);
            } else if two[0].value.eq_ignore_ascii_case("$LTSCALE") {
                self.line_type_scale = Some(two[1].number()?);
            }
        }
        Ok(())
    }

    fn read_layer(&mut self, record: Record<'a>) -> Result<()> {
        let name = record.text(2).unwrap_or("0");
        let layer = Layer {
            colour: colour_of(record)?,
            line_type: record.text(6).unwrap_or_default(),
            is_off: record.integer(62, 7)? < 0,
            is_frozen: record.has_flag(70, 1)?,
            ..Layer::plain(name)
        };
        self.layers.insert(key(name), layer);
        Ok(())
    }

    /// The values of the `Key: Value` texts of a garment file that have the given key.
    pub fn fields(&self, wanted: &'static str) -> impl Iterator<Item = &'a str> {
        let records = self
            .model
            .iter()
            .chain(self.blocks.values().flat_map(|block| &block.records));
        let fields = records
            .filter(|record| record.is("TEXT"))
            .filter_map(|record| field(record.text(1)?));
        fields.filter(move |(key, _)| key == wanted).map(|(_, value)| value)
    }

    pub fn unit(&self, is_garment: bool) -> Unit {
        let stated = self
            .fields("units")
            .next()
            .filter(|_| is_garment)
            .map(str::to_uppercase);
        let declared = UNITS.iter().find(|unit| Some(unit.0) == self.declared_unit);
        match (stated.as_deref(), declared) {
            (Some("METRIC"), _) => Unit::new("mm", 1.0, Basis::Declared, "the file's text says Units: METRIC"),
            (Some("ENGLISH"), _) => Unit::new("in", 25.4, Basis::Declared, "the file's text says Units: ENGLISH"),
            (_, Some(&(_, name, millimetres))) => {
                Unit::new(name, millimetres, Basis::Declared, "declared by $INSUNITS")
            }
            _ => Unit::new(
                "mm",
                1.0,
                Basis::Assumed,
                "assumed, as the file declares no usable unit",
            ),
        }
    }
}
