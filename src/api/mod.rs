//! The public face of the library, which the command, the workshop folder and the plugins all call.

mod control;
mod drawing;
pub(crate) mod files;
mod job;

mod nest;
mod outline;
mod part;
mod settings;
mod stock;
mod table;
mod toolpath;
mod writing;

pub use control::{Canceller, Control, Progress};
pub use drawing::Drawing;
pub use job::Job;
pub use nest::{Cuts, Nest, Placement, Sheet, Unplaced};
pub use settings::Settings;
pub use table::SettingDescription;
pub use toolpath::{MoveKind, ToolMove};
