//! Writes group codes and values, leaving out what R12 does not have.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use super::DxfVersion;
use crate::geometry::Point;
use crate::model::{Colour, Decimal};

pub type Handle = u64;

pub struct Pairs {
    pub version: DxfVersion,
    text: String,
    next_handle: Handle,
    colour_indices: BTreeMap<Colour, u8>,
}

impl Pairs {
    pub fn new(version: DxfVersion, next_handle: Handle) -> Self {
        Self {
            version,
            text: String::new(),
            next_handle,
            colour_indices: BTreeMap::new(),
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    pub fn next_handle(&self) -> Handle {
        self.next_handle
    }

    pub fn take_handle(&mut self) -> Handle {
        self.next_handle += 1;
        self.next_handle - 1
    }

    pub fn text(&mut self, code: u16, value: impl Display) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{code:>3}\n{value}");
        self
    }

    /// A pair that only R2000 has.
    pub fn modern(&mut self, code: u16, value: impl Display) -> &mut Self {
        if self.version == DxfVersion::R12 {
            self
        } else {
            self.text(code, value)
        }
    }

    pub fn handle(&mut self, code: u16, handle: Handle) -> &mut Self {
        self.modern(code, format_args!("{handle:X}"))
    }

    pub fn class(&mut self, name: &str) -> &mut Self {
        self.modern(100, name)
    }

    pub fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.text(code, Decimal(value, 8))
    }

    pub fn ratio(&mut self, code: u16, value: f64) -> &mut Self {
        self.text(code, Decimal(value, 13))
    }

    pub fn point(&mut self, code: u16, point: Point) -> &mut Self {
        self.real(code, point.x).real(code + 10, point.y)
    }

    /// A point with its z.
    pub fn location(&mut self, code: u16, point: Point) -> &mut Self {
        self.point(code, point).text(code + 20, 0)
    }

    /// The nearest index, and beside it the true colour if that differs.
    pub fn colour(&mut self, colour: Option<Colour>) -> &mut Self {
        let Some(colour @ Colour([red, green, blue])) = colour else {
            return self.text(62, 7);
        };
        let index = *self
            .colour_indices
            .entry(colour)
            .or_insert_with(|| colour.nearest_index());
        self.text(62, index);
        if Colour::of_index(index).unwrap_or(Colour([0; 3])) != colour {
            self.modern(420, u32::from_be_bytes([0, red, green, blue]));
        }
        self
    }

    /// Begins an entity or a record with the next free handle.
    pub fn object(&mut self, kind: &str, owner: Handle) -> &mut Self {
        let handle = self.take_handle();
        self.object_at(kind, handle, owner)
    }

    pub fn object_at(&mut self, kind: &str, handle: Handle, owner: Handle) -> &mut Self {
        self.text(0, kind)
            .handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle)
            .handle(330, owner)
    }

    pub fn section(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.text(0, "SECTION").text(2, name);
        content(self);
        self.text(0, "ENDSEC");
    }
}
