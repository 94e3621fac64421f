//! What the files show.

use super::{Settings, check};
use crate::api::table::{Row, parse_choice, parsed};
use crate::model::units::{parse_number, parse_positive_length, parse_switch};
use crate::model::{DxfVersion, Result};

/// As much as a sheet may cost.
const MAX_HOURLY_RATE: f64 = 1e8;

impl Settings {
    /// The release of DXF that is written.
    pub fn dxf_version(&self) -> DxfVersion {
        self.output.dxf_version
    }

    /// Sets [`dxf_version`](Self::dxf_version).
    pub fn set_dxf_version(&mut self, value: impl Into<Option<DxfVersion>>) {
        self.output.dxf_version = value.into().unwrap_or_default();
    }

    /// Whether each part's name is written on it.
    pub fn labels(&self) -> bool {
        self.output.cutting.labels
    }

    /// Sets [`labels`](Self::labels).
    pub fn set_labels(&mut self, value: impl Into<Option<bool>>) {
        self.output.cutting.labels = value.into().unwrap_or_default();
    }

    /// The tallest that a label may be, in mm. 6 by default.
    pub fn label_height(&self) -> f64 {
        self.output.cutting.tallest_label()
    }

    /// Sets [`label_height`](Self::label_height).
    pub fn set_label_height(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.label_height = check::positive_length(value.into())?;
        Ok(())
    }

    /// Whether DXF and SVG files show the stock.
    pub fn sheet_outline(&self) -> bool {
        self.output.sheet_outline
    }

    /// Sets [`sheet_outline`](Self::sheet_outline).
    pub fn set_sheet_outline(&mut self, value: impl Into<Option<bool>>) {
        self.output.sheet_outline = value.into().unwrap_or_default();
    }

    /// Whether what is left of the last sheet is drawn in a file of its own.
    pub fn remnant(&self) -> bool {
        self.output.remnant
    }

    /// Sets [`remnant`](Self::remnant).
    pub fn set_remnant(&mut self, value: impl Into<Option<bool>>) {
        self.output.remnant = value.into().unwrap_or_default();
    }

    /// Whether sheets that are alike share one cut file, `NAME-pattern1x12.dxf` for 12 sheets of pattern 1.
    pub fn per_pattern(&self) -> bool {
        self.output.per_pattern
    }

    /// Sets [`per_pattern`](Self::per_pattern).
    pub fn set_per_pattern(&mut self, value: impl Into<Option<bool>>) {
        self.output.per_pattern = value.into().unwrap_or_default();
    }

    /// The price of an hour on the machine, for [quotes](crate::Nest::quote), in the currency of the stock's costs.
    pub fn hourly_rate(&self) -> Option<f64> {
        self.output.hourly_rate
    }

    /// Sets [`hourly_rate`](Self::hourly_rate).
    pub fn set_hourly_rate(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.hourly_rate = check::within(value.into(), 0.0..=MAX_HOURLY_RATE, "")?;
        Ok(())
    }
}

pub const TABLE: &[Row<Settings>] = &[
    Row::value(
        "dxf-version",
        "VERSION",
        "r2000 or r12 [default: r2000]",
        |settings, text| {
            settings.set_dxf_version(parsed(text, parse_dxf_version)?);
            Ok(())
        },
    ),
    Row::switch(
        "labels",
        "Write each part's name on it, on the layer LABELS",
        |settings, text| {
            settings.set_labels(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::value(
        "label-height",
        "LENGTH",
        "The tallest that a label may be [default: 6]",
        |settings, text| settings.set_label_height(parsed(text, parse_positive_length)?),
    ),
    Row::switch(
        "sheet-outline",
        "Draw the stock in DXF and SVG, on the layer SHEET",
        |settings, text| {
            settings.set_sheet_outline(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::switch(
        "remnant",
        "Draw what is left of the last sheet in NAME-remnant.dxf or .svg",
        |settings, text| {
            settings.set_remnant(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::switch(
        "per-pattern",
        "Write one cut file for sheets that are alike: NAME-pattern1x12 is cut 12 times",
        |settings, text| {
            settings.set_per_pattern(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::value(
        "hourly-rate",
        "PRICE",
        "The price of an hour on the machine, for a quote",
        |settings, text| settings.set_hourly_rate(parsed(text, parse_number)?),
    ),
];

fn parse_dxf_version(text: &str) -> std::result::Result<DxfVersion, String> {
    parse_choice(text, [("r2000", DxfVersion::R2000), ("r12", DxfVersion::R12)])
}
