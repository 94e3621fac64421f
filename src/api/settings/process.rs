//! What only some machines do, and where a program begins and ends.

use serde::de::value::{Error as WordError, StrDeserializer};
use serde::de::{DeserializeOwned, IntoDeserializer};

use super::{Settings, check};
use crate::api::table::{Row, parsed};
use crate::geometry::Point;
use crate::model::Result;
use crate::model::units::{LONGEST, parse_count, parse_length, parse_number, parse_positive_length, parse_switch};
use crate::toolpath::machine::{CornerRelief, Origin, parse_point};

/// QtPlasmaC keeps higher numbers for its temporary materials.
const MAX_MATERIAL_NUMBER: u32 = 999_999;

impl Settings {
    /// The thickness of the stock in mm, which sets the depth of cuts and the height of tabs. `None` follows the machine.
    pub fn thickness(&self) -> Option<f64> {
        self.output.cutting.thickness
    }

    /// Sets [`thickness`](Self::thickness).
    pub fn set_thickness(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.thickness = check::positive_length(value.into())?;
        Ok(())
    }

    /// The most that one pass takes, in mm. `None` follows the machine.
    pub fn pass_depth(&self) -> Option<f64> {
        self.output.cutting.pass_depth
    }

    /// Sets [`pass_depth`](Self::pass_depth).
    pub fn set_pass_depth(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.pass_depth = check::positive_length(value.into())?;
        Ok(())
    }

    /// The angle at which a bit enters the stock, in degrees; 0 plunges. `None` follows the machine.
    pub fn ramp(&self) -> Option<f64> {
        self.output.cutting.ramp
    }

    /// Sets [`ramp`](Self::ramp).
    pub fn set_ramp(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.ramp = check::within(value.into(), 0.0..=89.0, " degrees")?;
        Ok(())
    }

    /// How a bit clears inside corners. `None` follows the machine.
    pub fn corner_relief(&self) -> Option<CornerRelief> {
        self.output.cutting.corner_relief
    }

    /// Sets [`corner_relief`](Self::corner_relief).
    pub fn set_corner_relief(&mut self, value: impl Into<Option<CornerRelief>>) {
        self.output.cutting.corner_relief = value.into();
    }

    /// The laser power or spindle speed of marks. `None` follows the machine.
    pub fn mark_power(&self) -> Option<f64> {
        self.output.cutting.mark_power
    }

    /// Sets [`mark_power`](Self::mark_power).
    pub fn set_mark_power(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.mark_power = check::above_zero(value.into(), 1e6)?;
        Ok(())
    }

    /// The distance between the lines that fill a mark, in mm; 0 traces only its edge. `None` follows the machine.
    pub fn hatch(&self) -> Option<f64> {
        self.output.cutting.hatch
    }

    /// Sets [`hatch`](Self::hatch).
    pub fn set_hatch(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.hatch = check::length(value.into())?;
        Ok(())
    }

    /// The material's number in a plasma controller's own table. `None` follows the machine.
    pub fn material_number(&self) -> Option<u32> {
        self.output.cutting.material_number
    }

    /// Sets [`material_number`](Self::material_number).
    pub fn set_material_number(&mut self, value: impl Into<Option<u32>>) -> Result<()> {
        self.output.cutting.material_number = check::within(value.into(), 0..=MAX_MATERIAL_NUMBER, "")?;
        Ok(())
    }

    /// Whether a plasma table makes marks with its scribe.
    pub fn scribe(&self) -> bool {
        self.output.cutting.scribe
    }

    /// Sets [`scribe`](Self::scribe).
    pub fn set_scribe(&mut self, value: impl Into<Option<bool>>) {
        self.output.cutting.scribe = value.into().unwrap_or_default();
    }

    /// How far a closed cut goes on past its start, in mm. `None` follows the machine.
    pub fn overcut(&self) -> Option<f64> {
        self.output.cutting.overcut
    }

    /// Sets [`overcut`](Self::overcut).
    pub fn set_overcut(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.overcut = check::length(value.into())?;
        Ok(())
    }

    /// From a drag knife's axis to its tip, in mm. `None` follows the machine.
    pub fn blade_offset(&self) -> Option<f64> {
        self.output.cutting.blade_offset
    }

    /// Sets [`blade_offset`](Self::blade_offset).
    pub fn set_blade_offset(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.blade_offset = check::length(value.into())?;
        Ok(())
    }

    /// Where on the stock a program's X and Y are zero. `None` follows the machine.
    pub fn origin(&self) -> Option<Origin> {
        self.output.cutting.origin
    }

    /// Sets [`origin`](Self::origin).
    pub fn set_origin(&mut self, value: impl Into<Option<Origin>>) {
        self.output.cutting.origin = value.into();
    }

    /// Where the tool goes at the end, as `[x, y]` in mm from the origin. `None` follows the machine.
    pub fn park(&self) -> Option<[f64; 2]> {
        self.output.cutting.park.map(|point| [point.x, point.y])
    }

    /// Sets [`park`](Self::park).
    pub fn set_park(&mut self, value: impl Into<Option<[f64; 2]>>) -> Result<()> {
        let value = value.into();
        for &length in value.iter().flatten() {
            check::within(Some(length), -LONGEST..=LONGEST, " mm")?;
        }
        self.output.cutting.park = value.map(|[x, y]| Point::new(x, y));
        Ok(())
    }

    /// Whether a straight cut across the stock frees what lies beyond the last part. `None` follows the machine.
    pub fn cut_offcut(&self) -> Option<bool> {
        self.output.cutting.cut_offcut
    }

    /// Sets [`cut_offcut`](Self::cut_offcut).
    pub fn set_cut_offcut(&mut self, value: impl Into<Option<bool>>) {
        self.output.cutting.cut_offcut = value.into();
    }
}

pub const TABLE: &[Row<Settings>] = &[
    Row::value(
        "thickness",
        "LENGTH",
        "Of the stock, on a machine with a Z axis; cuts end 0.3 mm below it, and tabs stand on its underside",
        |settings, text| settings.set_thickness(parsed(text, parse_positive_length)?),
    ),
    Row::value(
        "pass-depth",
        "LENGTH",
        "The most that one pass takes [default: the machine's]",
        |settings, text| settings.set_pass_depth(parsed(text, parse_positive_length)?),
    ),
    Row::value(
        "ramp",
        "DEGREES",
        "Slope at which a bit enters the stock; 0 plunges [default: the machine's]",
        |settings, text| settings.set_ramp(parsed(text, parse_number)?),
    ),
    Row::value(
        "corner-relief",
        "STYLE",
        "dogbone, t-bone or none, in the inside corners that a bit cuts [default: none]",
        |settings, text| {
            settings.set_corner_relief(parsed(text, |text| parse_word(text, "dogbone, t-bone or none"))?);
            Ok(())
        },
    ),
    Row::value(
        "mark-power",
        "NUMBER",
        "Laser power or spindle speed of marks [default: the machine's, lowered with --power]",
        |settings, text| settings.set_mark_power(parsed(text, parse_number)?),
    ),
    Row::value(
        "hatch",
        "LENGTH",
        "Distance between the lines that fill a mark; 0 traces only its edge [default: 0.2 on a laser]",
        |settings, text| settings.set_hatch(parsed(text, parse_length)?),
    ),
    Row::value(
        "material-number",
        "N",
        "The material in a plasma controller's table [default: the one chosen there]",
        |settings, text| {
            let number = parsed(text, |text| parse_count(text, 0, MAX_MATERIAL_NUMBER.into()))?;
            settings.set_material_number(number.map(|number| number as u32))
        },
    ),
    Row::switch("scribe", "Make marks with a plasma table's scribe", |settings, text| {
        settings.set_scribe(parsed(text, parse_switch)?);
        Ok(())
    }),
    Row::value(
        "overcut",
        "LENGTH",
        "How far a closed cut goes on past its start; on a plasma table, in small holes [default: the machine's]",
        |settings, text| settings.set_overcut(parsed(text, parse_length)?),
    ),
    Row::value(
        "blade-offset",
        "LENGTH",
        "From a drag knife's axis to its tip [default: the machine's]",
        |settings, text| settings.set_blade_offset(parsed(text, parse_length)?),
    ),
    Row::value(
        "origin",
        "CORNER",
        "Zero of G-code and HPGL: lower-left, lower-right, upper-left, upper-right or centre [default: the stock's own]",
        |settings, text| {
            let corners = "lower-left, lower-right, upper-left, upper-right or centre";
            settings.set_origin(parsed(text, |text| parse_word(text, corners))?);
            Ok(())
        },
    ),
    Row::value(
        "park",
        "X,Y",
        "Where the tool goes at the end, from the origin [default: it stays]",
        |settings, text| settings.set_park(parsed(text, parse_point)?.map(|point| [point.x, point.y])),
    ),
    Row::switch(
        "cut-offcut",
        "End with a straight cut across the stock, beyond the last part",
        |settings, text| {
            settings.set_cut_offcut(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
];

/// A flag takes the same words as its key in a profile.
fn parse_word<T: DeserializeOwned>(text: &str, words: &str) -> std::result::Result<T, String> {
    let lower = text.trim().to_lowercase();
    let word: StrDeserializer<WordError> = lower.as_str().into_deserializer();
    T::deserialize(word).map_err(|_| format!("'{text}' is not {words}"))
}
