//! A job file's `[[part]]` and `[[stock]]`.

use super::{FILE_KEYS, JOB_KEYS, Reader, SECTION_KEYS, WORKSHOP_KEYS, roll, settings};
use crate::model::units::{is_fill, parse_positive_length};
use crate::model::words::nearest;
use crate::project::FileKind;
use crate::project::layer::{Entry, Shape, StockLine};
use crate::project::material::Thickness;
use crate::project::order::{PartLine, PartShape, SinglePart};
use crate::project::origin::Origin;
use crate::project::source::Field;
use crate::{Error, Part, Result, Settings};

const STOCK_KEYS: [&str; 6] = ["size", "file", "roll", "count", "cost", "name"];
const PART_KEYS: [&str; 7] = ["file", "length", "width", "quantity", "material", "thickness", "each"];

/// As much as stock may cost.
const MAX_COST: f64 = 1e8;

impl Reader<'_> {
    pub(super) fn stock(&mut self, origin: Origin, fields: &[Field]) -> Result<StockLine> {
        let (mut shapes, mut name, mut count, mut cost) = (Vec::new(), None, None, None);
        for field in fields {
            match field.key {
                "size" | "file" => shapes.push(self.sheet(field, &field.text()?)?),
                "roll" => shapes.push(roll(field)?),
                "name" => name = Some(field.text()?),
                "count" => count = Some(field.count(0)?),
                "cost" => cost = Some(field.number(MAX_COST)?),
                "sheet" | "drawing" => return Err(field.error("in [[stock]], write 'size' or, for a drawing, 'file'")),
                _ => return Err(misplaced(field, "stock", &STOCK_KEYS)),
            }
        }
        match <[Shape; 1]>::try_from(shapes) {
            Ok([Shape::Roll(_)]) if count.is_some() => Err(origin.error("a roll is always one; remove its count")),
            Ok([shape]) => Ok(StockLine {
                shape,
                name,
                count,
                cost,
                origin,
            }),
            Err(_) => Err(origin.error("this stock needs one of size = \"WxH\", file = \"DRAWING\" or roll = WIDTH")),
        }
    }

    pub(super) fn part(&mut self, origin: Origin, fields: &[Field]) -> Result<()> {
        let mut line = PartLine::new(self.part_shape(&origin, fields)?, &origin);
        let mut quantity = None;
        // The tolerance also governs the check and the export, so it is the whole job's.
        let reading = || Settings::for_reading().filter(|setting| setting.name != "tolerance");
        for field in fields {
            match field.key {
                "file" | "length" | "width" => {}
                "quantity" if field.text().is_ok_and(|text| is_fill(&text)) => {
                    line.fill();
                    quantity = Some(1);
                }
                "quantity" => quantity = Some(field.count(0)?),
                "material" => line.material = Some(field.text()?),
                "each" => line.each = self.single_parts(field)?,
                "thickness" => line.thickness = Some(Thickness::read(&field.text()?, None)),
                key if part_options().any(|name| name == key) => {
                    line.options.push(Entry::new(key, field.setting()?, &field.origin));
                }
                key => {
                    let Some(setting) = reading().find(|setting| setting.name == key) else {
                        let known = reading()
                            .map(|setting| setting.name)
                            .chain(PART_KEYS)
                            .chain(part_options());
                        return Err(misplaced(field, "part", &known.collect::<Vec<_>>()));
                    };
                    if let PartShape::Rectangle { .. } = line.shape {
                        return Err(
                            field.error("this is for reading a drawing; give a rectangle's unit as in \"12in\"")
                        );
                    }
                    line.reading.push(self.setting(field, setting)?);
                }
            }
        }
        line.quantity = match (quantity, &line.shape) {
            (Some(quantity), _) => quantity,
            (None, PartShape::File(path)) if self.order.counts_in_names => self.order.named_quantity(path)?,
            (None, _) => 1,
        };
        self.order.parts.push(line);
        Ok(())
    }

    /// `[part.each.NAME]`.
    fn single_parts(&self, field: &Field) -> Result<Vec<SinglePart>> {
        let misread = |field: &Field| field.error("give one part's options in a table such as [part.each.lid]");
        let mut parts = Vec::new();
        for part in self
            .source
            .fields(field.value.as_table().ok_or_else(|| misread(field))?)
        {
            let mut options = Vec::new();
            for option in self.source.fields(part.value.as_table().ok_or_else(|| misread(&part))?) {
                if part_options().all(|name| name != option.key) {
                    return Err(option.unknown(part_options()));
                }
                options.push(Entry::new(option.key, option.setting()?, &option.origin));
            }
            parts.push(SinglePart {
                name: part.key.to_owned(),
                options,
                origin: part.origin,
            });
        }
        Ok(parts)
    }

    fn part_shape(&mut self, origin: &Origin, fields: &[Field]) -> Result<PartShape> {
        let field = |key: &str| fields.iter().find(|field| field.key == key);
        let side = |field: &Field| parse_positive_length(&field.text()?).map_err(|cause| field.error(&cause));
        let needs = || {
            origin.error("this part needs a drawing, file = \"NAME.dxf\", or else a length and a width; a cut list goes in 'input'")
        };
        match (field("file"), field("length"), field("width")) {
            (Some(file), None, None) => {
                let path = self.find(file, &file.text()?)?;
                if FileKind::of(&path).names_other_files() {
                    return Err(needs());
                }
                Ok(PartShape::File(path))
            }
            (None, Some(length), Some(width)) => Ok(PartShape::Rectangle {
                length: side(length)?,
                width: side(width)?,
            }),
            _ => {
                // A misspelt key is the likelier cause.
                let is_near = |field: &&Field| {
                    matches!(
                        nearest(field.key, PART_KEYS),
                        Some((1..=2, "file" | "length" | "width"))
                    )
                };
                let slip = fields
                    .iter()
                    .filter(|field| part_options().all(|name| name != field.key))
                    .find(is_near);
                Err(slip.map_or_else(needs, |field| field.unknown(PART_KEYS)))
            }
        }
    }
}

fn part_options() -> impl Iterator<Item = &'static str> {
    Part::options().map(|option| option.name)
}

fn setting_names() -> impl Iterator<Item = &'static str> {
    settings().map(|setting| setting.name)
}

/// In TOML every key after `[[part]]` belongs to that part, which surprises people.
fn misplaced(field: &Field, table: &str, known: &[&str]) -> Error {
    let mut general = setting_names()
        .chain(SECTION_KEYS)
        .chain(FILE_KEYS)
        .chain(JOB_KEYS)
        .chain(WORKSHOP_KEYS);
    match field.key {
        "material" => field.error("write a material's stock under [[material.NAME.stock]]"),
        key if general.any(|name| name == key) => field.error(&format!(
            "this is not a key of [[{table}]]; move it above the first [table]"
        )),
        _ => field.unknown(known.iter().copied()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_setting_hides_behind_a_key_of_the_file() {
        let general = [&SECTION_KEYS[..], &FILE_KEYS, &JOB_KEYS, &WORKSHOP_KEYS].concat();
        assert_eq!(setting_names().find(|name| general.contains(name)), None);
        let of_parts: Vec<&str> = part_options().chain(PART_KEYS).collect();
        assert_eq!(
            Settings::for_reading()
                .map(|setting| setting.name)
                .find(|name| of_parts.contains(name)),
            None
        );
    }
}
