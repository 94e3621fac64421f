//! What is laid over the machine's profile.

use super::{Settings, check};
use crate::api::table::{Row, parse_choice, parsed};
use crate::model::units::{parse_count, parse_length, parse_number, parse_positive_length, parse_switch};
use crate::model::{Direction, Error, LeadStyle, Result};

impl Settings {
    /// The width of the cut, in mm. `None` follows the machine.
    pub fn kerf(&self) -> Option<f64> {
        self.output.cutting.kerf
    }

    /// Sets [`kerf`](Self::kerf).
    pub fn set_kerf(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.kerf = check::length(value.into())?;
        Ok(())
    }

    /// The length of the approach from the pierce, in mm. `None` follows the machine.
    pub fn lead_in(&self) -> Option<f64> {
        self.output.cutting.lead_in
    }

    /// Sets [`lead_in`](Self::lead_in).
    pub fn set_lead_in(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.lead_in = check::length(value.into())?;
        Ok(())
    }

    /// The length of the exit into the scrap, in mm. `None` follows the machine.
    pub fn lead_out(&self) -> Option<f64> {
        self.output.cutting.lead_out
    }

    /// Sets [`lead_out`](Self::lead_out).
    pub fn set_lead_out(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.lead_out = check::length(value.into())?;
        Ok(())
    }

    /// The shape of leads. `None` follows the machine.
    pub fn lead_style(&self) -> Option<LeadStyle> {
        self.output.cutting.lead_style
    }

    /// Sets [`lead_style`](Self::lead_style).
    pub fn set_lead_style(&mut self, value: impl Into<Option<LeadStyle>>) {
        self.output.cutting.lead_style = value.into();
    }

    /// The way round outlines. `None` follows the machine.
    pub fn direction(&self) -> Option<Direction> {
        self.output.cutting.direction
    }

    /// Sets [`direction`](Self::direction).
    pub fn set_direction(&mut self, value: impl Into<Option<Direction>>) {
        self.output.cutting.direction = value.into();
    }

    /// The bridges left on each outline. `None` follows the machine.
    pub fn tabs(&self) -> Option<u8> {
        self.output.cutting.tabs
    }

    /// Sets [`tabs`](Self::tabs).
    pub fn set_tabs(&mut self, value: impl Into<Option<u8>>) {
        self.output.cutting.tabs = value.into();
    }

    /// The width of each bridge, in mm. `None` follows the machine.
    pub fn tab_width(&self) -> Option<f64> {
        self.output.cutting.tab_width
    }

    /// Sets [`tab_width`](Self::tab_width).
    pub fn set_tab_width(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.tab_width = check::positive_length(value.into())?;
        Ok(())
    }

    /// Whether parts lie one kerf apart, and shared edges are cut once. `None` follows the machine.
    pub fn common_line(&self) -> Option<bool> {
        self.output.cutting.common_line
    }

    /// Sets [`common_line`](Self::common_line).
    pub fn set_common_line(&mut self, value: impl Into<Option<bool>>) {
        self.output.cutting.common_line = value.into();
    }

    /// The cutting speed, in mm per minute. `None` follows the machine.
    pub fn feed(&self) -> Option<f64> {
        self.output.cutting.feed
    }

    /// Sets [`feed`](Self::feed).
    pub fn set_feed(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.feed = check::positive_length(value.into())?;
        Ok(())
    }

    /// The laser power or spindle speed of cuts. `None` follows the machine.
    pub fn power(&self) -> Option<f64> {
        self.output.cutting.power
    }

    /// Sets [`power`](Self::power).
    pub fn set_power(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.power = check::above_zero(value.into(), 1e6)?;
        Ok(())
    }

    /// The times that each cut is made. `None` follows the machine.
    pub fn passes(&self) -> Option<u8> {
        self.output.cutting.passes
    }

    /// Sets [`passes`](Self::passes).
    pub fn set_passes(&mut self, value: impl Into<Option<u8>>) -> Result<()> {
        self.output.cutting.passes = check::within(value.into(), 1..=u8::MAX, "")?;
        Ok(())
    }

    /// The depth of cuts on a machine with a Z axis, in mm. `None` follows the machine.
    pub fn depth(&self) -> Option<f64> {
        self.output.cutting.depth
    }

    /// Sets [`depth`](Self::depth).
    pub fn set_depth(&mut self, value: impl Into<Option<f64>>) -> Result<()> {
        self.output.cutting.depth = check::positive_length(value.into())?;
        Ok(())
    }

    /// The HPGL pens of some layers. Each other layer gets one of its own.
    pub fn pens(&self) -> impl Iterator<Item = (&str, u8)> {
        self.output
            .cutting
            .pens
            .iter()
            .map(|(layer, pen)| (layer.as_str(), *pen))
    }

    /// Adds to [`pens`](Self::pens).
    pub fn add_pen(&mut self, layer: &str, pen: u8) -> Result<()> {
        check::within(Some(pen), 1..=u8::MAX, "")?;
        self.output.cutting.pens.push((layer.trim().to_owned(), pen));
        Ok(())
    }

    /// Empties [`pens`](Self::pens).
    pub fn clear_pens(&mut self) {
        self.output.cutting.pens.clear();
    }
}

pub const TABLE: &[Row<Settings>] = &[
    Row::value(
        "machine",
        "PROFILE",
        "grbl-laser, grbl-router, linuxcnc, mach3, marlin, plasma, drag-knife, tangential-knife, or a profile file [default: grbl-laser]",
        |settings, text| settings.set_machine(text),
    ),
    Row::value(
        "kerf",
        "LENGTH",
        "Width of the cut, which G-code and HPGL allow for [default: 0]",
        |settings, text| settings.set_kerf(parsed(text, parse_length)?),
    ),
    Row::value(
        "lead-in",
        "LENGTH",
        "Length of the approach from the pierce [default: the machine's]",
        |settings, text| settings.set_lead_in(parsed(text, parse_length)?),
    ),
    Row::value(
        "lead-out",
        "LENGTH",
        "Length of the exit into the scrap [default: the machine's]",
        |settings, text| settings.set_lead_out(parsed(text, parse_length)?),
    ),
    Row::value(
        "lead-style",
        "STYLE",
        "arc or line [default: the machine's]",
        |settings, text| {
            settings.set_lead_style(parsed(text, parse_lead_style)?);
            Ok(())
        },
    ),
    Row::value(
        "direction",
        "WAY",
        "clockwise or counter-clockwise round outlines [default: the machine's]",
        |settings, text| {
            settings.set_direction(parsed(text, parse_direction)?);
            Ok(())
        },
    ),
    Row::value(
        "tabs",
        "N",
        "Bridges left on each outline to hold the part [default: 0]",
        |settings, text| {
            settings.set_tabs(parsed(text, |text| parse_count(text, 0, 255).map(|count| count as u8))?);
            Ok(())
        },
    ),
    Row::value(
        "tab-width",
        "LENGTH",
        "Width of each bridge [default: the machine's]",
        |settings, text| settings.set_tab_width(parsed(text, parse_positive_length)?),
    ),
    Row::switch(
        "common-line",
        "Nest one kerf apart, and cut edges that neighbours share once",
        |settings, text| {
            settings.set_common_line(parsed(text, parse_switch)?);
            Ok(())
        },
    ),
    Row::value(
        "feed",
        "LENGTH",
        "Cutting speed per minute [default: the machine's]",
        |settings, text| settings.set_feed(parsed(text, parse_positive_length)?),
    ),
    Row::value(
        "power",
        "NUMBER",
        "Laser power or spindle speed of cuts [default: the machine's]",
        |settings, text| settings.set_power(parsed(text, parse_number)?),
    ),
    Row::value(
        "passes",
        "N",
        "Times that each cut is made; with a Z axis, the passes that share its depth [default: the machine's]",
        |settings, text| settings.set_passes(parsed(text, |text| parse_count(text, 1, 255).map(|count| count as u8))?),
    ),
    Row::value(
        "depth",
        "LENGTH",
        "Depth of cuts, on a machine with a Z axis [default: the machine's]",
        |settings, text| settings.set_depth(parsed(text, parse_positive_length)?),
    ),
    Row::value(
        "pen",
        "LAYER=N",
        "The HPGL pen of a layer; repeats [default: one each]",
        |settings: &mut Settings, text| {
            let Some(text) = text else {
                settings.clear_pens();
                return Ok(());
            };
            let (layer, pen) = parse_pen(text).map_err(Error::setting)?;
            settings.add_pen(layer, pen)
        },
    )
    .repeating(),
];

fn parse_lead_style(text: &str) -> std::result::Result<LeadStyle, String> {
    parse_choice(text, [("arc", LeadStyle::Arc), ("line", LeadStyle::Line)])
}

fn parse_direction(text: &str) -> std::result::Result<Direction, String> {
    parse_choice(
        text,
        [
            ("clockwise", Direction::Clockwise),
            ("counter-clockwise", Direction::CounterClockwise),
        ],
    )
}

fn parse_pen(text: &str) -> std::result::Result<(&str, u8), String> {
    let (layer, pen) = text
        .rsplit_once('=')
        .ok_or(format!("'{text}' is not a layer and its pen, such as cut=1"))?;
    Ok((layer, parse_count(pen, 1, 255)? as u8))
}
