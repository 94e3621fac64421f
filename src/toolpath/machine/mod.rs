//! Machine profiles: how one kind of machine cuts, and the words that its controller wants.

mod check;
mod choices;
mod layer_name;
mod operation;
mod quantity;

use std::f64::consts::FRAC_2_PI;

pub use choices::{CornerRelief, Dialect, Origin, Tool, Unit};
pub use layer_name::Work;
pub use operation::{Operation, Operations, Process, Role};
pub use quantity::parse_point;
use serde::Deserialize;

use crate::geometry::Point;
use crate::model::words::suggestion;
use crate::model::{Direction, LeadStyle};

/// The profile format that this release writes and reads.
const VERSION: u32 = 1;

/// Each built-in profile's name and text. The first is the default.
pub const BUILT_IN: [(&str, &str); 8] = [
    ("grbl-laser", include_str!("grbl-laser.toml")),
    ("grbl-router", include_str!("grbl-router.toml")),
    ("linuxcnc", include_str!("linuxcnc.toml")),
    ("plasma", include_str!("plasma.toml")),
    ("marlin", include_str!("marlin.toml")),
    ("mach3", include_str!("mach3.toml")),
    ("drag-knife", include_str!("drag-knife.toml")),
    ("tangential-knife", include_str!("tangential-knife.toml")),
];

/// In mm. The default web is as wide as the kerf, within these bounds: a laser's must survive the heat, and a wide
/// bit's should not waste the sheet.
const WEBS: (f64, f64) = (0.5, 2.0);

/// In mm. Scrap holds nothing where it is thinner than a quarter of the kerf, within these bounds.
const THINNEST_WEBS: (f64, f64) = (0.3, 1.0);

/// In mm. Tabs pull at the web, so it is at least this wide.
const LEAST_TAB_WEB: f64 = 2.0;

/// In mm. About the width of a diode laser's line.
const DEFAULT_HATCH: f64 = 0.2;

/// A profile. Lengths are mm, and feeds mm per minute.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", default)]
pub struct Machine {
    #[serde(skip)]
    pub name: String,
    pub version: u32,
    pub unit: Unit,
    pub dialect: Dialect,
    /// `None` is told from the other keys.
    pub tool: Option<Tool>,
    #[serde(deserialize_with = "quantity::length")]
    pub kerf: f64,
    pub needs_kerf: bool,
    #[serde(deserialize_with = "quantity::length")]
    pub lead_in: f64,
    #[serde(deserialize_with = "quantity::length")]
    pub lead_out: f64,
    pub lead_style: LeadStyle,
    pub direction: Direction,
    pub tabs: u8,
    #[serde(deserialize_with = "quantity::positive")]
    pub tab_width: f64,
    pub common_line: bool,
    #[serde(deserialize_with = "quantity::optional_length")]
    pub web: Option<f64>,
    /// Of the stock.
    #[serde(deserialize_with = "quantity::optional_positive")]
    pub thickness: Option<f64>,
    pub corner_relief: CornerRelief,
    #[serde(deserialize_with = "quantity::optional_length")]
    pub hatch: Option<f64>,
    #[serde(deserialize_with = "quantity::length")]
    pub overcut: f64,
    #[serde(deserialize_with = "quantity::lines")]
    pub overcut_on: Vec<String>,
    #[serde(deserialize_with = "quantity::lines")]
    pub overcut_off: Vec<String>,
    #[serde(deserialize_with = "quantity::length")]
    pub blade_offset: f64,
    /// Degrees. A tangential knife is lifted for a sharper turn.
    #[serde(deserialize_with = "quantity::number")]
    pub lift_angle: f64,
    /// `None` keeps the sheet's own coordinates.
    pub origin: Option<Origin>,
    /// From the origin.
    #[serde(deserialize_with = "quantity::optional_point")]
    pub park: Option<Point>,
    pub cut_offcut: bool,
    /// What follows `F` where the controller supplies the feed.
    pub controller_feed: Option<String>,
    pub material_number: Option<u32>,
    #[serde(deserialize_with = "quantity::lines")]
    pub material_change: Vec<String>,
    /// Seconds.
    #[serde(deserialize_with = "quantity::number")]
    pub pierce_delay: f64,
    #[serde(deserialize_with = "quantity::length")]
    pub small_hole: f64,
    /// Per cent.
    #[serde(deserialize_with = "quantity::number")]
    pub small_hole_feed: f64,
    #[serde(deserialize_with = "quantity::lines")]
    pub small_hole_on: Vec<String>,
    #[serde(deserialize_with = "quantity::lines")]
    pub small_hole_off: Vec<String>,
    pub whole_circles: bool,
    #[serde(deserialize_with = "quantity::lines")]
    pub header: Vec<String>,
    #[serde(deserialize_with = "quantity::lines")]
    pub footer: Vec<String>,
    #[serde(deserialize_with = "quantity::lines")]
    pub tool_on: Vec<String>,
    #[serde(deserialize_with = "quantity::lines")]
    pub tool_off: Vec<String>,
    #[serde(deserialize_with = "quantity::positive")]
    pub rapid_feed: f64,
    /// In mm per second squared.
    #[serde(deserialize_with = "quantity::positive")]
    pub acceleration: f64,
    pub z: Option<ZAxis>,
    pub cut: Process,
    pub mark: Process,
    pub hpgl: Hpgl,
}

/// Heights are from the top of the stock.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ZAxis {
    #[serde(deserialize_with = "quantity::positive")]
    pub safe_height: f64,
    #[serde(deserialize_with = "quantity::positive")]
    pub plunge_feed: f64,
    /// From the underside of the stock. `None` leaves tabs the whole thickness.
    #[serde(default, deserialize_with = "quantity::optional_positive")]
    pub tab_height: Option<f64>,
    #[serde(default)]
    pub keep_running: bool,
    /// Degrees from the level at which the bit enters the stock; 0 plunges.
    #[serde(default, deserialize_with = "quantity::number")]
    pub ramp: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Hpgl {
    #[serde(deserialize_with = "quantity::lines")]
    pub header: Vec<String>,
    #[serde(deserialize_with = "quantity::lines")]
    pub footer: Vec<String>,
}

impl Default for Hpgl {
    fn default() -> Self {
        Self {
            header: vec!["IN;".into()],
            footer: vec!["SP0;".into()],
        }
    }
}

impl Default for Machine {
    /// What a profile means by leaving a key out.
    fn default() -> Self {
        Self {
            name: String::new(),
            version: VERSION,
            unit: Unit::Mm,
            dialect: Dialect::Standard,
            tool: None,
            kerf: 0.0,
            needs_kerf: false,
            lead_in: 0.0,
            lead_out: 0.0,
            lead_style: LeadStyle::Arc,
            direction: Direction::Clockwise,
            tabs: 0,
            tab_width: 0.5,
            common_line: false,
            web: None,
            thickness: None,
            corner_relief: CornerRelief::None,
            hatch: None,
            overcut: 0.0,
            overcut_on: Vec::new(),
            overcut_off: Vec::new(),
            blade_offset: 0.0,
            lift_angle: 15.0,
            origin: None,
            park: None,
            cut_offcut: false,
            controller_feed: None,
            material_number: None,
            material_change: Vec::new(),
            pierce_delay: 0.0,
            small_hole: 0.0,
            small_hole_feed: 100.0,
            small_hole_on: Vec::new(),
            small_hole_off: Vec::new(),
            whole_circles: false,
            header: Vec::new(),
            footer: vec!["M2".into()],
            tool_on: Vec::new(),
            tool_off: Vec::new(),
            rapid_feed: 6000.0,
            acceleration: 500.0,
            z: None,
            cut: Process::default(),
            mark: Process::default(),
            hpgl: Hpgl::default(),
        }
    }
}

impl Machine {
    pub fn built_in(name: &str) -> Option<Self> {
        let (name, text) = BUILT_IN.into_iter().find(|(known, _)| *known == name)?;
        Self::parse(name, text).ok()
    }

    /// Reads a profile's text, or says what is wrong with it and where.
    pub fn parse(name: &str, text: &str) -> Result<Self, String> {
        let text = text.trim_start_matches('\u{feff}');
        // A newer profile should be refused for its version, and not for the first key that is new.
        let version = text
            .parse::<toml::Table>()
            .ok()
            .and_then(|table| table.get("version")?.as_integer());
        if let Some(version) = version.filter(|&version| version != i64::from(VERSION)) {
            return Err(format!(
                "the profile is of version {version}, and this snugnest reads version {VERSION}"
            ));
        }
        let machine: Self = toml::from_str(text).map_err(|error| explained(&error, text))?;
        machine.check()?;
        Ok(Self {
            name: name.to_owned(),
            ..machine
        })
    }

    /// How far the kerf's middle keeps from a part.
    pub fn half_kerf(&self) -> f64 {
        0.5 * self.kerf
    }

    /// From a path to its scrap. Round an outline cut clockwise, and round its holes, that is on the left.
    pub fn toward_scrap(&self, heading: Point) -> Point {
        if self.direction == Direction::Clockwise {
            heading.left()
        } else {
            -heading.left()
        }
    }

    /// A profile that names no tool has a bit if it has a Z axis, and else a torch if it is only switched on and off.
    pub fn tool(&self) -> Tool {
        match self.tool {
            Some(tool) => tool,
            None if self.z.is_some() => Tool::Bit,
            None if self.cut.power.is_none() => Tool::Torch,
            None => Tool::Laser,
        }
    }

    /// The distance between the lines that fill a mark; 0 leaves it empty.
    pub fn hatch(&self) -> f64 {
        self.hatch
            .unwrap_or(if self.tool() == Tool::Laser { DEFAULT_HATCH } else { 0.0 })
    }

    /// The width of scrap that tabs want to hold on to.
    pub fn tab_web(&self) -> f64 {
        if self.tabs > 0 {
            self.tab_width.max(LEAST_TAB_WEB)
        } else {
            0.0
        }
    }

    /// The width of scrap that a nest leaves between two kerfs by default, for the leads, the tabs and the web.
    pub fn room(&self) -> f64 {
        let longest = self.lead_in.max(self.lead_out);
        let reach = if self.lead_style == LeadStyle::Arc {
            FRAC_2_PI * longest
        } else {
            longest
        };
        let needs_web = !self.tool().is_knife() && self.kerf + longest > 0.0;
        let usual = if needs_web {
            self.kerf.clamp(WEBS.0, WEBS.1)
        } else {
            0.0
        };
        (reach + self.web.unwrap_or(usual)).max(self.lead_room() + self.tab_web())
    }

    /// Two paths that come nearer than this leave no scrap between their kerfs that could hold anything.
    pub fn parting_distance(&self) -> f64 {
        self.kerf + (0.25 * self.kerf).clamp(THINNEST_WEBS.0, THINNEST_WEBS.1)
    }

    /// The width of scrap that the leads want beside the kerf.
    pub fn lead_room(&self) -> f64 {
        let longest = self.lead_in.max(self.lead_out);
        if self.lead_style == LeadStyle::Arc {
            longest
        } else {
            1.5 * longest
        }
    }
}

fn explained(error: &toml::de::Error, text: &str) -> String {
    let message = match error.message().strip_prefix("unknown field ") {
        Some(rest) => {
            let mut names = rest.split('`').skip(1).step_by(2);
            let unknown = names.next().unwrap_or_default();
            format!("unknown key '{unknown}'{}", suggestion(unknown, names))
        }
        None => error
            .message()
            .replace("missing field", "missing key")
            .replace('`', "'"),
    };
    let Some(before) = error.span().and_then(|span| text.get(..span.start)) else {
        return message;
    };
    let key = before.rsplit('\n').next().and_then(|line| line.split_once('='));
    let key = key.map(|(key, _)| format!("{}: ", key.trim())).unwrap_or_default();
    format!("line {}: {key}{message}", before.matches('\n').count() + 1)
}
