//! The values of those options that are a choice among a few.

use serde::Deserialize;

use super::units::parse_number;

/// The search that finds the layout.
///
/// ```
/// use snugnest::{Engine, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_engine(Engine::Anneal);
/// assert_eq!(settings.engine(), Engine::Anneal);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The densest that this release has.
    #[default]
    Auto,
    /// Martins's simulated annealing over no-fit polygons.
    Anneal,
}

/// How the annealing engine's temperature falls from one level to the next.
///
/// ```
/// use snugnest::{Cooling, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_cooling(Cooling::Geometric(0.9))?;
/// assert_eq!(settings.cooling(), Cooling::Geometric(0.9));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cooling {
    /// By this factor α, from 0.5 to 0.999.
    Geometric(f64),
    /// By the factor exp(-λT/σ), so slowest where the cost varies most. The rate λ is from 0.001 to 1.
    Adaptive(f64),
    /// By equal steps.
    Linear,
    /// With the inverse of the level's logarithm.
    Logarithmic,
}

impl Default for Cooling {
    /// The thesis's own choice; 0.90 froze its tangram early.
    fn default() -> Self {
        Self::Geometric(0.95)
    }
}

impl Cooling {
    /// Reads a schedule's name, with an optional `:α` or `:λ`.
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let (name, rate) = match lower.split_once(':') {
            Some((name, rate)) => (name, Some(parse_number(rate)?)),
            None => (&*lower, None),
        };
        let cooling = match (name, rate) {
            ("geometric", None) => Self::default(),
            ("geometric", Some(factor)) => Self::Geometric(factor),
            ("adaptive", rate) => Self::Adaptive(rate.unwrap_or(0.1)),
            ("linear", None) => Self::Linear,
            ("logarithmic", None) => Self::Logarithmic,
            _ => {
                return Err(format!(
                    "'{text}' is not geometric[:FACTOR], adaptive[:RATE], linear or logarithmic"
                ));
            }
        };
        cooling.checked(text)
    }

    /// Refuses a factor or rate out of range, and calls the schedule `shown` in the message.
    pub(crate) fn checked(self, shown: &str) -> Result<Self, String> {
        match self {
            Self::Geometric(factor) if !(0.5..=0.999).contains(&factor) => {
                Err(format!("the factor in '{shown}' must be from 0.5 to 0.999"))
            }
            Self::Adaptive(rate) if !(0.001..=1.0).contains(&rate) => {
                Err(format!("the rate in '{shown}' must be from 0.001 to 1"))
            }
            _ => Ok(self),
        }
    }
}

/// The unit of a drawing's numbers.
///
/// ```
/// use snugnest::{Unit, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_unit(Unit::Inch);
/// assert_eq!(settings.unit(), Some(Unit::Inch));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// 1 mm.
    Millimetre,
    /// 10 mm.
    Centimetre,
    /// 1000 mm.
    Metre,
    /// 25.4 mm.
    Inch,
    /// 304.8 mm.
    Foot,
}

impl Unit {
    /// Millimetres in one of this unit.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Millimetre => 1.0,
            Self::Centimetre => 10.0,
            Self::Metre => 1000.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
        }
    }

    /// The unit that is this many millimetres.
    pub(crate) fn of(millimetres: f64) -> Option<Self> {
        let all = [Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];
        all.into_iter().find(|unit| unit.millimetres() == millimetres)
    }
}

/// The shape of the approach from a pierce to the path.
///
/// ```
/// use snugnest::{LeadStyle, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_lead_style(LeadStyle::Line);
/// assert_eq!(settings.lead_style(), Some(LeadStyle::Line));
/// ```
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LeadStyle {
    /// A quarter circle, tangent to the path.
    Arc,
    /// Square to the path.
    Line,
}

/// The way round outlines, seen from above. Holes run the other way.
///
/// ```
/// use snugnest::{Direction, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_direction(Direction::Clockwise);
/// assert_eq!(settings.direction(), Some(Direction::Clockwise));
/// ```
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    /// With the part on the right of the tool.
    Clockwise,
    /// With the part on the left of the tool.
    #[serde(alias = "anticlockwise", alias = "counterclockwise")]
    CounterClockwise,
}

/// A release of the DXF format.
///
/// ```
/// use snugnest::{DxfVersion, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_dxf_version(DxfVersion::R12);
/// assert_eq!(settings.dxf_version(), DxfVersion::R12);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DxfVersion {
    /// For old controllers. It has no true colours and only short layer names.
    R12,
    /// AutoCAD 2000, which nearly everything reads.
    #[default]
    R2000,
}
