//! Plain data that the stages hand to each other.

mod decimal;
mod error;
mod layout;
mod options;
mod palette;
mod part;
mod problem;
mod record;
mod rotations;
mod violation;
mod warning;
pub mod words;

mod stock;
mod style;
pub mod units;

pub use decimal::Decimal;
pub use error::{Error, ErrorKind, Result};
pub use layout::{Layout, PlacedCopy, SheetLayout, UnplacedCopies};
pub use options::{Cooling, Direction, DxfVersion, Engine, LeadStyle, Unit};
pub use part::{Detail, Part, TEXT_ADVANCE, text_width};
pub use problem::{MAX_COPIES, Problem};
pub use record::{Improvement, SearchRecord, TemperatureLevel};
pub use rotations::Rotations;
pub use stock::{Stock, StockShape, Zone};
pub use style::{Colour, Curve, Style};
pub use violation::{Violation, ViolationKind};
pub use warning::{Warning, WarningKind};
