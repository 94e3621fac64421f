//! The tool's path as geometry.

use snugnest::{MoveKind, ToolMove};

use crate::checker::SNUGNEST_NONE;
use crate::handle::call;
use crate::nest::SnugnestNest;
use crate::pointers::{copy_out, pick};
use crate::status::SnugnestStatus;
use crate::worker::on_worker;

/// A flag of a move that leads into a cut from the scrap, or out of it.
pub const SNUGNEST_MOVE_LEAD: u32 = 1;

/// A flag of a move that passes over a tab, and leaves it standing.
pub const SNUGNEST_MOVE_OVER_TAB: u32 = 2;

/// What the tool does during a move. Later versions may add kinds.
#[repr(i32)]
#[derive(Clone, Copy)]
pub enum SnugnestMoveKind {
    /// A kind that this version of the ABI has no name for.
    Other = 0,
    /// Moves with the tool off or clear of the stock, or lifts it out.
    Travel = 1,
    /// Engraves, draws, drills a point or clears a pocket.
    Mark = 2,
    /// Cuts an outline, a hole or a slit, in any of its passes.
    Cut = 3,
}

impl From<MoveKind> for SnugnestMoveKind {
    fn from(kind: MoveKind) -> Self {
        match kind {
            MoveKind::Travel => Self::Travel,
            MoveKind::Mark => Self::Mark,
            MoveKind::Cut => Self::Cut,
            _ => Self::Other,
        }
    }
}

/// One line or arc of the tool's path, on the sheet. It is passed in arrays and will never grow, so it carries no size.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SnugnestMove {
    pub kind: SnugnestMoveKind,
    /// The copy that is worked on or travelled to, or SNUGNEST_NONE.
    pub placement: u32,
    /// SNUGNEST_MOVE_LEAD and SNUGNEST_MOVE_OVER_TAB. Later versions may add flags.
    pub flags: u32,
    /// 0.
    pub reserved: u32,
    /// As x and y. A plunge, a lift and a dot end where they start.
    pub start: [f64; 2],
    pub end: [f64; 2],
    /// As a vertex's.
    pub bulge: f64,
    /// Below the top of the stock. Always 0 on a machine with no Z axis.
    pub start_depth: f64,
    pub end_depth: f64,
}

impl From<ToolMove> for SnugnestMove {
    fn from(step: ToolMove) -> Self {
        let lead = if step.is_lead { SNUGNEST_MOVE_LEAD } else { 0 };
        let over_tab = if step.is_over_tab { SNUGNEST_MOVE_OVER_TAB } else { 0 };
        Self {
            kind: step.kind.into(),
            placement: step.placement.map_or(SNUGNEST_NONE, |index| index as u32),
            flags: lead | over_tab,
            reserved: 0,
            start: step.start,
            end: step.end,
            bulge: step.bulge,
            start_depth: step.start_depth,
            end_depth: step.end_depth,
        }
    }
}

/// Copies the moves of one sheet's program in order, with every pass. `count` receives their number; to learn only that,
/// pass NULL and 0 for `moves` and `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugnest_nest_toolpath(
    nest: *mut SnugnestNest,
    sheet: u32,
    moves: *mut SnugnestMove,
    capacity: u32,
    count: *mut u32,
) -> SnugnestStatus {
    unsafe {
        call(nest, |SnugnestNest(nest), _| {
            let sheet = pick(0..nest.sheets().len(), sheet, "sheet")?;
            let found: Vec<SnugnestMove> = on_worker(|| Ok(nest.toolpath(sheet)))?
                .into_iter()
                .map(Into::into)
                .collect();
            copy_out(&found, "moves", moves, capacity, count)
        })
    }
}
