//! Expands blocks where they are inserted.

use std::collections::HashMap;

use super::document::{Block, key};
use super::pairs::Record;
use super::{Frame, Reader, garment, shapes};
use crate::geometry::{Point, Transform};
use crate::import::limits::{self, DEEPEST_BLOCKS, MAX_ENTITIES, MAX_GROUPS};
use crate::import::notes::{excerpt, listed};
use crate::model::{Error, Result};

impl<'a> Reader<'a> {
    pub fn report_unread_pieces(&mut self) {
        let mut unread = Vec::new();
        for block in self.document.blocks.values() {
            if garment::is_piece(block) && !self.read_blocks.contains(block.name.as_str()) {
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
    pub fn check_expansion(&self, model: &[Record], unplaced: &[&Block]) -> Result<()> {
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

    pub fn read_insert(&mut self, record: Record, frame: Frame<'a>) -> Result<()> {
        let name = record.text(2).unwrap_or_default();
        // Versions that know no tables get each as a block, whose grid would pass for parts.
        if name
            .strip_prefix("*T")
            .is_some_and(|number| number.parse::<u32>().is_ok())
        {
            self.raw.notes.leave_out("ACAD_TABLE", 1);
            return Ok(());
        }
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

    pub fn read_block(&mut self, block: &'a Block<'a>, frame: &Frame<'a>) -> Result<()> {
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
        if self.raw.is_garment && frame.depth == 0 {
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
