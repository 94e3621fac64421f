//! The tool's path as geometry, for hosts that draw it or drive a machine themselves.

use super::Nest;
use crate::geometry::{Point, Segment};
use crate::toolpath::{Move, Output, Purpose};

/// What the tool does during a [`ToolMove`].
///
/// ```
/// # use snugnest::{Control, Job, MoveKind, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let moves = job.nest(Control::default())?.toolpath(0);
/// assert_eq!((moves[0].kind, moves[1].kind), (MoveKind::Travel, MoveKind::Cut));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MoveKind {
    /// Moves with the tool off or clear of the stock, or lifts it out.
    Travel,
    /// Engraves, draws, drills a point or clears a pocket.
    Mark,
    /// Cuts an outline, a hole or a slit, in any of its passes.
    Cut,
}

/// One line or arc of the tool's path, in the sheet's mm. It starts where the move before it ends.
///
/// ```
/// # use snugnest::{Control, Job, MoveKind, Part, Stock};
/// # let mut job = Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # let corners = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
/// # job.add_part(Part::from_vertices("plate", &corners, &[])?);
/// # job.add_stock(Stock::sheet(100.0, 20.0)?);
/// let mut length = 0.0;
/// for step in job.nest(Control::default())?.toolpath(0) {
///     if step.kind == MoveKind::Cut {
///         length += f64::hypot(step.end[0] - step.start[0], step.end[1] - step.start[1]);
///     }
/// }
/// assert_eq!(length.round(), 120.0);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ToolMove {
    /// What the tool does.
    pub kind: MoveKind,
    /// Index into the sheet's [`Nest::placements`]: the copy that is worked on, or travelled to. `None` for a move
    /// that serves no part, such as parking.
    pub placement: Option<usize>,
    /// As `[x, y]`. A plunge, a lift and a dot end where they start.
    pub start: [f64; 2],
    /// As `[x, y]`.
    pub end: [f64; 2],
    /// The tangent of a quarter of the arc's counter-clockwise sweep, as in DXF; 0 for a line.
    pub bulge: f64,
    /// Below the top of the stock, and so negative above it. Always 0 on a machine with no Z axis.
    pub start_depth: f64,
    /// The depth changes evenly along the move.
    pub end_depth: f64,
    /// Whether this leads into a cut from the scrap, or out of it.
    pub is_lead: bool,
    /// Whether the tool passes over a tab here, and leaves it standing.
    pub is_over_tab: bool,
}

impl Nest {
    /// The moves of one sheet's program in order, with every pass; none for a sheet that does not exist.
    /// They are in the sheet's coordinates whatever the origin, and those of a drag knife are its holder's.
    pub fn toolpath(&self, sheet: usize) -> Vec<ToolMove> {
        let cutting = self.source().cutting();
        let Some(plan) = cutting.plan.sheets.get(sheet) else {
            return Vec::new();
        };
        let safe_height = cutting.machine.z.map_or(0.0, |z| z.safe_height);
        let mut recorder = Recorder {
            moves: Vec::new(),
            here: plan.start,
            height: safe_height,
            placement: None,
        };
        for (cut, moves) in cutting.moves(sheet, Output::Gcode) {
            recorder.placement = cut.and_then(|cut| cut.copy);
            let kind = if cut.is_some_and(|cut| cut.kind.is_through()) {
                MoveKind::Cut
            } else {
                MoveKind::Mark
            };
            let is_dot = cut.is_some_and(|cut| cut.steps.is_empty()) && cutting.machine.z.is_none();
            for step in moves {
                match step {
                    Move::Travel(point) => {
                        recorder.add(MoveKind::Travel, Segment::line(recorder.here, point), safe_height);
                    }
                    Move::Start if is_dot => recorder.stay(kind, 0.0),
                    Move::Plunge(height) => recorder.stay(kind, height),
                    Move::Cut(stroke) => {
                        let added = recorder.add(kind, stroke.segment, stroke.height);
                        added.is_lead = stroke.purpose == Purpose::Lead;
                        added.is_over_tab = stroke.purpose == Purpose::Tab;
                    }
                    Move::Stop if recorder.height < safe_height => recorder.stay(MoveKind::Travel, safe_height),
                    Move::Start | Move::Turn(_) | Move::Stop => {}
                }
            }
        }
        recorder.moves
    }

    /// The middle of each tab on one sheet, as `[x, y]`. A beam or a knife only leaves a gap there, so no move tells of it.
    pub fn tabs(&self, sheet: usize) -> Vec<[f64; 2]> {
        let plan = self.source().cutting().plan.sheets.get(sheet);
        plan.iter()
            .flat_map(|plan| &plan.tabs)
            .map(|tab| [tab.x, tab.y])
            .collect()
    }
}

struct Recorder {
    moves: Vec<ToolMove>,
    here: Point,
    height: f64,
    placement: Option<usize>,
}

impl Recorder {
    fn add(&mut self, kind: MoveKind, segment: Segment, height: f64) -> &mut ToolMove {
        self.moves.push(ToolMove {
            kind,
            placement: self.placement,
            start: [self.here.x, self.here.y],
            end: [segment.end.x, segment.end.y],
            bulge: segment.bulge,
            // Subtracting from zero gives no negative zero.
            start_depth: 0.0 - self.height,
            end_depth: 0.0 - height,
            is_lead: false,
            is_over_tab: false,
        });
        (self.here, self.height) = (segment.end, height);
        let last = self.moves.len() - 1;
        &mut self.moves[last]
    }

    /// A move along Z alone.
    fn stay(&mut self, kind: MoveKind, height: f64) {
        self.add(kind, Segment::line(self.here, self.here), height);
    }
}
