//! How drawings are read.

use super::{Settings, check};
use crate::api::table::{Row, parsed};
use crate::import::{ImportSettings, Role, Selector};
use crate::model::units::{millimetres_per, parse_count, parse_length, parse_number, parse_switch};
use crate::model::{Error, Result, Rotations, Unit};

const MAX_GARMENTS: u32 = 100_000;

impl Settings {
    /// How far an exported curve may lie from the drawn one, in mm. 0.01 by default.
    pub fn tolerance(&self) -> f64 {
        self.import.tolerance
    }

    /// Sets [`tolerance`](Self::tolerance).
    pub fn set_tolerance(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.import.tolerance =
            check::within(value.into(), 1e-4..=10.0, " mm")?.unwrap_or(ImportSettings::default().tolerance);
        Ok(())
    }

    /// The unit of drawings. `None` detects it.
    pub fn unit(&self) -> Option<Unit> {
        self.import.unit.and_then(Unit::of)
    }

    /// Sets [`unit`](Self::unit).
    pub fn set_unit(&mut self, value: impl Into<Option<Unit>>) {
        self.import.unit = value.into().map(Unit::millimetres);
    }

    /// The pixels per inch of an SVG. `None` detects them.
    pub fn dpi(&self) -> Option<f64> {
        self.import.dpi
    }

    /// Sets [`dpi`](Self::dpi).
    pub fn set_dpi(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.import.dpi = check::within(value.into(), 1.0..=1e6, "")?;
        Ok(())
    }

    /// The widest gap in an outline that is closed, in mm. 0.1 by default.
    pub fn join(&self) -> f64 {
        self.import.join
    }

    /// Sets [`join`](Self::join).
    pub fn set_join(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.import.join = check::within(value.into(), 0.0..=100.0, " mm")?.unwrap_or(ImportSettings::default().join);
        Ok(())
    }

    /// The only layers that are read, with `*` for any text. None means all.
    pub fn layers(&self) -> impl Iterator<Item = &str> {
        self.import.layers.iter().map(Selector::text)
    }

    /// Adds to [`layers`](Self::layers).
    pub fn add_layer(&mut self, name: &str) -> Result<()> {
        self.import.layers.push(Selector::layer(check::name(name)?));
        Ok(())
    }

    /// Empties [`layers`](Self::layers).
    pub fn clear_layers(&mut self) {
        self.import.layers.clear();
    }

    /// The layers and colours that are cut, whatever they look like.
    pub fn cuts(&self) -> impl Iterator<Item = &str> {
        self.selectors(Role::Cut)
    }

    /// Adds to [`cuts`](Self::cuts).
    pub fn add_cut(&mut self, name: &str) -> Result<()> {
        self.import.roles.push((Selector::new(check::name(name)?), Role::Cut));
        Ok(())
    }

    /// Empties [`cuts`](Self::cuts).
    pub fn clear_cuts(&mut self) {
        self.import.roles.retain(|(_, role)| *role != Role::Cut);
    }

    /// The layers and colours that are engraved or drawn.
    pub fn marks(&self) -> impl Iterator<Item = &str> {
        self.selectors(Role::Mark)
    }

    /// Adds to [`marks`](Self::marks).
    pub fn add_mark(&mut self, name: &str) -> Result<()> {
        self.import.roles.push((Selector::new(check::name(name)?), Role::Mark));
        Ok(())
    }

    /// Empties [`marks`](Self::marks).
    pub fn clear_marks(&mut self) {
        self.import.roles.retain(|(_, role)| *role != Role::Mark);
    }

    /// The layers and colours that are left out.
    pub fn ignores(&self) -> impl Iterator<Item = &str> {
        self.selectors(Role::Ignore)
    }

    /// Adds to [`ignores`](Self::ignores).
    pub fn add_ignore(&mut self, name: &str) -> Result<()> {
        self.import
            .roles
            .push((Selector::new(check::name(name)?), Role::Ignore));
        Ok(())
    }

    /// Empties [`ignores`](Self::ignores).
    pub fn clear_ignores(&mut self) {
        self.import.roles.retain(|(_, role)| *role != Role::Ignore);
    }

    /// The only parts that are taken from a drawing. None means all.
    pub fn only_parts(&self) -> impl Iterator<Item = &str> {
        self.import.only_parts.iter().map(String::as_str)
    }

    /// Adds to [`only_parts`](Self::only_parts).
    pub fn add_only(&mut self, name: &str) -> Result<()> {
        self.import.only_parts.push(check::name(name)?);
        Ok(())
    }

    /// Empties [`only_parts`](Self::only_parts).
    pub fn clear_only_parts(&mut self) {
        self.import.only_parts.clear();
    }

    /// The parts of a drawing that are left out.
    pub fn skipped_parts(&self) -> impl Iterator<Item = &str> {
        self.import.skipped_parts.iter().map(String::as_str)
    }

    /// Adds to [`skipped_parts`](Self::skipped_parts).
    pub fn add_skip(&mut self, name: &str) -> Result<()> {
        self.import.skipped_parts.push(check::name(name)?);
        Ok(())
    }

    /// Empties [`skipped_parts`](Self::skipped_parts).
    pub fn clear_skipped_parts(&mut self) {
        self.import.skipped_parts.clear();
    }

    /// Whether the largest rectangle round other outlines is left out, as a sheet or frame.
    pub fn drop_frame(&self) -> bool {
        self.import.drop_frame
    }

    /// Sets [`drop_frame`](Self::drop_frame).
    pub fn set_drop_frame(&mut self, value: impl Into<Option<bool>>) {
        self.import.drop_frame = value.into().unwrap_or_default();
    }

    /// The sizes that are taken from a garment file, with the garments of each. None means each size once.
    pub fn sizes(&self) -> impl Iterator<Item = (&str, u32)> {
        self.import.sizes.iter().map(|(size, count)| (size.as_str(), *count))
    }

    /// Adds to [`sizes`](Self::sizes).
    pub fn add_size(&mut self, size: &str, count: u32) -> Result<()> {
        check::within(Some(count), 1..=MAX_GARMENTS, "")?;
        self.import.sizes.push((check::name(size)?, count));
        Ok(())
    }

    /// Empties [`sizes`](Self::sizes).
    pub fn clear_sizes(&mut self) {
        self.import.sizes.clear();
    }

    /// How garment pieces with a grain line may turn. `None` is 0 and 180 degrees, as far as the job's
    /// rotations allow.
    pub fn grain_rotations(&self) -> Option<&Rotations> {
        self.import.grain_rotations.as_ref()
    }

    /// Sets [`grain_rotations`](Self::grain_rotations).
    pub fn set_grain_rotations(&mut self, value: impl Into<Option<Rotations>>) {
        self.import.grain_rotations = value.into();
    }

    fn selectors(&self, wanted: Role) -> impl Iterator<Item = &str> {
        let rules = self.import.roles.iter().filter(move |(_, role)| *role == wanted);
        rules.map(|(selector, _)| selector.text())
    }
}

pub const TABLE: &[Row<Settings>] = &[
    Row::value(
        "tolerance",
        "LENGTH",
        "How far an exported curve may lie from the drawn one [default: 0.01]",
        |settings, text| settings.set_tolerance(parsed(text, parse_length)?),
    ),
    Row::value(
        "unit",
        "UNIT",
        "The drawing's unit: mm, cm, m, in or ft [default: detected]",
        |settings, text| {
            settings.set_unit(parsed(text, parse_unit)?);
            Ok(())
        },
    ),
    Row::value(
        "dpi",
        "NUMBER",
        "Pixels per inch of an SVG [default: detected]",
        |settings, text| settings.set_dpi(parsed(text, parse_number)?),
    ),
    Row::value(
        "join",
        "LENGTH",
        "Close gaps in outlines up to this wide [default: 0.1]",
        |settings, text| settings.set_join(parsed(text, parse_length)?),
    ),
    Row::value(
        "layer",
        "NAME",
        "Read only this layer, even if hidden; * stands for any text; repeats [default: all]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_layers();
                return Ok(());
            };
            settings.add_layer(text)
        },
    )
    .repeating(),
    Row::value(
        "cut",
        "LAYER|COLOUR",
        "Cut what has this layer or colour, whatever it looks like; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_cuts();
                return Ok(());
            };
            settings.add_cut(text)
        },
    )
    .repeating(),
    Row::value(
        "mark",
        "LAYER|COLOUR",
        "Engrave or draw what has this layer or colour; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_marks();
                return Ok(());
            };
            settings.add_mark(text)
        },
    )
    .repeating(),
    Row::value(
        "ignore",
        "LAYER|COLOUR",
        "Leave out what has this layer or colour; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_ignores();
                return Ok(());
            };
            settings.add_ignore(text)
        },
    )
    .repeating(),
    Row::value(
        "only",
        "NAME",
        "Take only this part, as inspect names it; repeats [default: all]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_only_parts();
                return Ok(());
            };
            settings.add_only(text)
        },
    )
    .repeating(),
    Row::value(
        "skip",
        "NAME",
        "Leave out this part, as inspect names it; repeats",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_skipped_parts();
                return Ok(());
            };
            settings.add_skip(text)
        },
    )
    .repeating(),
    Row::switch(
        "drop-frame",
        "Leave out the largest rectangle round other outlines, as a sheet or frame",
        |settings, text| {
            settings.set_drop_frame(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::value(
        "size",
        "SIZE[:COUNT]",
        "Take this size from a garment file, COUNT times; repeats [default: each once]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_sizes();
                return Ok(());
            };
            let (size, count) = text.rsplit_once(':').unwrap_or((text, "1"));
            let count = parse_count(count, 1, MAX_GARMENTS.into()).map_err(Error::setting)?;
            settings.add_size(size, count as u32)
        },
    )
    .repeating(),
    Row::value(
        "grain-rotations",
        "ANGLES",
        "As --rotations, for garment pieces with a grain line [default: 0,180]",
        |settings, text| {
            settings.set_grain_rotations(parsed(text, Rotations::parse)?);
            Ok(())
        },
    ),
];

fn parse_unit(text: &str) -> std::result::Result<Unit, String> {
    millimetres_per(text)
        .and_then(Unit::of)
        .ok_or(format!("'{text}' is not mm, cm, m, in or ft"))
}
