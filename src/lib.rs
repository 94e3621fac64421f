//! Nests parts from DXF, SVG, PDF and other drawings on sheets, rolls and hides, and writes cutting-ready files.
//!
//! ```
//! use snugnest::{Control, Drawing, Format, Job, Settings, Stock};
//!
//! let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
//!     <circle cx="50" cy="50" r="20"/></svg>"#;
//! let mut settings = Settings::default();
//! settings.set_spacing(2.0)?;
//! settings.set_iterations(1000)?;
//!
//! let mut job = Job::new(settings.clone());
//! job.add_drawing(&Drawing::from_bytes(svg.as_bytes(), "coaster.svg", &settings)?, 6);
//! job.add_stock(Stock::sheet(300.0, 200.0)?);
//! let nest = job.nest(Control::default())?;
//!
//! assert_eq!(nest.placements(0).count(), 6);
//! assert_eq!(nest.export(Format::Dxf)?.len(), 1);
//! # Ok::<(), snugnest::Error>(())
//! ```
//!
//! Lengths are millimetres and angles degrees. The library never prints, exits, reads the environment or keeps
//! global state.

mod api;
mod export;
mod geometry;
mod import;
mod model;
mod nest;
pub mod project;
mod toolpath;
mod verify;

pub use api::{
    Canceller, Checker, Control, Cuts, Drawing, Job, Layout, LayoutSheet, MoveKind, Nest, Placement, Progress,
    SettingDescription, Settings, Sheet, ToolMove, Unplaced,
};
pub use export::{Cost, Format, PartQuote, Quote};
pub use import::{Layer, LineGroup, Operation};
pub use model::{
    Cooling, Direction, DxfVersion, Engine, Error, ErrorKind, LeadStyle, Part, Result, Rotations, Stock, Unit,
    Violation, ViolationKind, Warning, WarningKind,
};
pub use toolpath::machine::{CornerRelief, Origin};
