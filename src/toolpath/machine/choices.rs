//! The keys of a profile that are a choice among a few words.

use serde::Deserialize;

use crate::geometry::{Bounds, Point};

/// What does the cutting.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Tool {
    Laser,
    /// A plasma torch, a flame or a jet: it must start on material.
    Torch,
    /// A router's or a mill's.
    Bit,
    /// A blade that swivels freely, and trails behind the holder's axis.
    DragKnife,
    /// A blade that the A axis turns.
    TangentialKnife,
}

impl Tool {
    /// A knife's stock lies on a mat or a vacuum, so nothing that it frees can move.
    pub fn is_knife(self) -> bool {
        matches!(self, Self::DragKnife | Self::TangentialKnife)
    }

    /// Whether the head travels so low that a freed part, which may have tipped up, could catch it.
    pub fn travels_low(self) -> bool {
        matches!(self, Self::Laser | Self::Torch)
    }
}

/// The words that a program is made of.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Dialect {
    /// What GRBL, LinuxCNC and Mach3 share.
    Standard,
    /// One command a line, comments after a semicolon, dwells in milliseconds, and a feed on rapids.
    Marlin,
}

/// Of the numbers in a program.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
pub enum Unit {
    Mm,
    #[serde(alias = "in")]
    Inch,
}

/// How a bit clears inside corners, so that a square part fits into them.
///
/// ```
/// use snugnest::{CornerRelief, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_corner_relief(CornerRelief::Dogbone);
/// assert_eq!(settings.corner_relief(), Some(CornerRelief::Dogbone));
/// ```
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CornerRelief {
    /// Corners keep the bit's radius.
    None,
    /// The bit goes diagonally into the corner, which takes the least material.
    Dogbone,
    /// The bit goes into the corner's longer wall, and leaves the shorter one whole.
    #[serde(alias = "tbone")]
    TBone,
}

/// The point of the stock's bounding box at which a program's X and Y are zero. The axes keep their directions.
///
/// ```
/// use snugnest::{Origin, Settings};
///
/// let mut settings = Settings::default();
/// settings.set_origin(Origin::UpperLeft);
/// assert_eq!(settings.origin(), Some(Origin::UpperLeft));
/// ```
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Origin {
    /// X and Y are positive.
    #[serde(alias = "bottom-left")]
    LowerLeft,
    /// X is negative.
    #[serde(alias = "bottom-right")]
    LowerRight,
    /// Y is negative.
    #[serde(alias = "top-left")]
    UpperLeft,
    /// X and Y are negative.
    #[serde(alias = "top-right")]
    UpperRight,
    /// The middle of the stock.
    #[serde(alias = "center")]
    Centre,
}

impl Origin {
    pub(crate) fn of(self, stock: Bounds) -> Point {
        let [lower_left, lower_right, upper_right, upper_left] = stock.corners();
        match self {
            Self::LowerLeft => lower_left,
            Self::LowerRight => lower_right,
            Self::UpperLeft => upper_left,
            Self::UpperRight => upper_right,
            Self::Centre => stock.centre(),
        }
    }
}
