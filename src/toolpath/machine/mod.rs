//! Machine profiles: how one kind of machine cuts, and the words that its controller wants.

mod check;
mod operation;
mod quantity;

pub use operation::{Operation, Operations, Process, Role};
use serde::Deserialize;

use crate::geometry::Point;
use crate::model::words::suggestion;
use crate::model::{Direction, LeadStyle};

/// The profile format that this release writes and reads.
const VERSION: u32 = 1;

/// Each built-in profile's name and text. The first is the default.
pub const BUILT_IN: [(&str, &str); 4] = [
    ("grbl-laser", include_str!("grbl-laser.toml")),
    ("grbl-router", include_str!("grbl-router.toml")),
    ("linuxcnc", include_str!("linuxcnc.toml")),
    ("plasma", include_str!("plasma.toml")),
];

/// A profile. Lengths are mm, and feeds mm per minute.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", default)]
pub struct Machine {
    #[serde(skip)]
    pub name: String,
    pub version: u32,
    pub unit: Unit,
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
    /// Seconds.
    #[serde(deserialize_with = "quantity::number")]
    pub pierce_delay: f64,
    #[serde(deserialize_with = "quantity::length")]
    pub small_hole: f64,
    /// Per cent.
    #[serde(deserialize_with = "quantity::number")]
    pub small_hole_feed: f64,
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

/// Of the numbers in a program.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Mm,
    #[serde(alias = "in")]
    Inch,
}

/// Heights are from the top of the stock.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ZAxis {
    #[serde(deserialize_with = "quantity::positive")]
    pub safe_height: f64,
    #[serde(deserialize_with = "quantity::positive")]
    pub plunge_feed: f64,
    /// From the bottom of the cut. `None` leaves tabs the whole thickness.
    #[serde(default, deserialize_with = "quantity::optional_positive")]
    pub tab_height: Option<f64>,
    #[serde(default)]
    pub keep_running: bool,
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
            kerf: 0.0,
            needs_kerf: false,
            lead_in: 0.0,
            lead_out: 0.0,
            lead_style: LeadStyle::Arc,
            direction: Direction::Clockwise,
            tabs: 0,
            tab_width: 0.5,
            common_line: false,
            pierce_delay: 0.0,
            small_hole: 0.0,
            small_hole_feed: 100.0,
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

    /// The width of scrap that must stay between two kerfs for tabs to hold on to.
    pub fn web(&self) -> f64 {
        if self.tabs > 0 { self.tab_width.max(2.0) } else { 0.0 }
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
