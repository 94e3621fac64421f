//! How drawings are read.

mod table;

pub use table::TABLE;

use std::ops::RangeInclusive;

use super::{Settings, check};
use crate::import::{ImportSettings, Operation, Selector};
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

    /// The length of one step of an HPGL plot, in mm. `None` is the standard's 0.025.
    pub fn plotter_step(&self) -> Option<f64> {
        self.import.plotter_step
    }

    /// Sets [`plotter_step`](Self::plotter_step).
    pub fn set_plotter_step(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.import.plotter_step = check::within(value.into(), 1e-6..=1e3, " mm")?;
        Ok(())
    }

    /// The blade offset that an HPGL plot allows for, in mm, which is taken out again. `None` detects Inkscape's.
    pub fn plotter_offset(&self) -> Option<f64> {
        self.import.plotter_offset
    }

    /// Sets [`plotter_offset`](Self::plotter_offset).
    pub fn set_plotter_offset(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.import.plotter_offset = check::within(value.into(), 0.0..=20.0, " mm")?;
        Ok(())
    }

    /// The pages of a PDF or an HPGL plot that are read, counted from 1. A range that ends at `u32::MAX` runs to the
    /// last page. With none, all are read, and several raise a doubt.
    pub fn pages(&self) -> impl Iterator<Item = RangeInclusive<u32>> {
        self.import.pages.iter().cloned()
    }

    /// Adds to [`pages`](Self::pages).
    pub fn add_pages(&mut self, pages: RangeInclusive<u32>) -> Result<()> {
        if pages.is_empty() || *pages.start() == 0 {
            return Err(Error::setting("pages count from 1, and a range of them runs upward"));
        }
        self.import.pages.push(pages);
        Ok(())
    }

    /// Empties [`pages`](Self::pages).
    pub fn clear_pages(&mut self) {
        self.import.pages.clear();
    }

    /// The widest gap in an outline that is closed, in mm. 0.1 by default.
    pub fn join(&self) -> f64 {
        self.import.join()
    }

    /// Sets [`join`](Self::join). Any value settles the doubt about outlines that stay open.
    pub fn set_join(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.import.join = check::within(value.into(), 0.0..=100.0, " mm")?;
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
        self.selectors(Operation::Cut)
    }

    /// Adds to [`cuts`](Self::cuts).
    pub fn add_cut(&mut self, name: &str) -> Result<()> {
        self.add_operation(name, Operation::Cut)
    }

    /// Empties [`cuts`](Self::cuts).
    pub fn clear_cuts(&mut self) {
        self.import
            .operations
            .retain(|(_, operation)| *operation != Operation::Cut);
    }

    /// The layers and colours that are engraved or drawn.
    pub fn marks(&self) -> impl Iterator<Item = &str> {
        self.selectors(Operation::Mark)
    }

    /// Adds to [`marks`](Self::marks).
    pub fn add_mark(&mut self, name: &str) -> Result<()> {
        self.add_operation(name, Operation::Mark)
    }

    /// Empties [`marks`](Self::marks).
    pub fn clear_marks(&mut self) {
        self.import
            .operations
            .retain(|(_, operation)| *operation != Operation::Mark);
    }

    /// The layers and colours that are left out.
    pub fn ignores(&self) -> impl Iterator<Item = &str> {
        self.selectors(Operation::Ignore)
    }

    /// Adds to [`ignores`](Self::ignores).
    pub fn add_ignore(&mut self, name: &str) -> Result<()> {
        self.add_operation(name, Operation::Ignore)
    }

    /// Empties [`ignores`](Self::ignores).
    pub fn clear_ignores(&mut self) {
        self.import
            .operations
            .retain(|(_, operation)| *operation != Operation::Ignore);
    }

    /// The layers and colours that are cut in dashes.
    pub fn perforations(&self) -> impl Iterator<Item = &str> {
        self.selectors(Operation::Perforate)
    }

    /// Adds to [`perforations`](Self::perforations).
    pub fn add_perforation(&mut self, name: &str) -> Result<()> {
        self.add_operation(name, Operation::Perforate)
    }

    /// Empties [`perforations`](Self::perforations).
    pub fn clear_perforations(&mut self) {
        self.import
            .operations
            .retain(|(_, operation)| *operation != Operation::Perforate);
    }

    /// Gives an operation to a layer, a colour, or what a group's [selector](crate::LineGroup::selector) picks out.
    pub fn add_operation(&mut self, selector: &str, operation: Operation) -> Result<()> {
        self.import
            .operations
            .push((Selector::new(check::name(selector)?)?, operation));
        Ok(())
    }

    /// Applies one of a doubt's [choices](crate::Warning::choices). Nothing changes if it is refused.
    ///
    /// ```
    /// use snugnest::{Drawing, Settings};
    ///
    /// let svg = br#"<svg width="60mm" height="60mm" viewBox="0 0 60 60" fill="none">
    ///     <circle cx="30" cy="30" r="25" stroke="red"/><rect x="20" y="25" width="20" height="9" stroke="blue"/></svg>"#;
    /// let mut settings = Settings::default();
    /// let drawing = Drawing::from_bytes(svg, "tag.svg", &settings)?;
    /// let doubt = drawing.doubts().next().unwrap();
    /// assert_eq!(doubt.choices()[1], ["--mark", "#0000ff"]);
    ///
    /// settings.choose(&doubt.choices()[1])?;
    /// let drawing = Drawing::from_bytes(svg, "tag.svg", &settings)?;
    /// assert_eq!((drawing.doubts().count(), drawing.parts()[0].hole_count()), (0, 0));
    /// # Ok::<(), snugnest::Error>(())
    /// ```
    pub fn choose(&mut self, choice: &[impl AsRef<str>]) -> Result<()> {
        let mut chosen = self.clone();
        let mut arguments = choice.iter().map(AsRef::as_ref);
        while let Some(argument) = arguments.next() {
            let flag = argument.strip_prefix("--");
            let flag = flag.ok_or_else(|| Error::setting(format!("'{argument}' is not a flag such as --mark")))?;
            let is_switch = TABLE
                .iter()
                .any(|row| row.description.name == flag && row.description.value_name.is_none());
            let (name, value) = match flag.split_once('=') {
                Some(both) => both,
                None if is_switch => (flag, "true"),
                None => (
                    flag,
                    arguments
                        .next()
                        .ok_or_else(|| Error::setting(format!("{argument} needs a value")))?,
                ),
            };
            chosen.set(name, value)?;
        }
        *self = chosen;
        Ok(())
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
        self.import.drop_frame == Some(true)
    }

    /// Sets [`drop_frame`](Self::drop_frame). With `None`, what may be a frame raises a doubt.
    pub fn set_drop_frame(&mut self, value: impl Into<Option<bool>>) {
        self.import.drop_frame = value.into();
    }

    /// Whether lines from edge to edge split an outline into parts. `None` splits a grid, with a doubt.
    pub fn split_shared(&self) -> Option<bool> {
        self.import.split_shared
    }

    /// Sets [`split_shared`](Self::split_shared).
    pub fn set_split_shared(&mut self, value: impl Into<Option<bool>>) {
        self.import.split_shared = value.into();
    }

    /// Whether shapes are trimmed to their clip paths. `None` trims them, with a doubt if that changes a cut.
    pub fn clip(&self) -> Option<bool> {
        self.import.clip
    }

    /// Sets [`clip`](Self::clip).
    pub fn set_clip(&mut self, value: impl Into<Option<bool>>) {
        self.import.clip = value.into();
    }

    /// Whether a DXF with lines on layer 1 is read as a garment pattern. `None` detects it.
    pub fn garment(&self) -> Option<bool> {
        self.import.garment
    }

    /// Sets [`garment`](Self::garment).
    pub fn set_garment(&mut self, value: impl Into<Option<bool>>) {
        self.import.garment = value.into();
    }

    /// Whether a drawing with an open doubt is an error.
    pub fn strict(&self) -> bool {
        self.import.strict
    }

    /// Sets [`strict`](Self::strict).
    pub fn set_strict(&mut self, value: impl Into<Option<bool>>) {
        self.import.strict = value.into().unwrap_or_default();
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

    fn selectors(&self, wanted: Operation) -> impl Iterator<Item = &str> {
        let rules = self
            .import
            .operations
            .iter()
            .filter(move |(_, operation)| *operation == wanted);
        rules.map(|(selector, _)| selector.text())
    }
}
