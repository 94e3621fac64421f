//! The public face of the library, which the command, the workshop folder and the plugins all call.

mod checker;
mod control;
mod details;
mod drawing;
pub(crate) mod files;
mod job;
mod layout;

mod nest;
mod outline;
mod part;
mod settings;
mod shop;
mod stock;
mod table;
mod toolpath;
mod writing;

pub use checker::Checker;
pub use control::{Canceller, Control, Progress};
pub use drawing::Drawing;
pub use job::Job;
pub use layout::{Layout, LayoutSheet, Placement};
pub use nest::{Cuts, Nest, Sheet, Unplaced};
pub use settings::Settings;
pub use table::SettingDescription;
pub use toolpath::{MoveKind, ToolMove};
