//! Turns loose curves into simple closed loops and open chains.
//!
//! Ends that meet become the nodes of a network, in which doubled edges are merged and small gaps bridged. Most of
//! it then falls apart into plain cycles. What remains, and any loop that crosses itself, is a *tangle*: its edges
//! are split wherever they meet, its outer boundaries become loops, and the lines within stay as chains.

mod faces;
mod lobes;
mod network;
mod split;
mod tidy;

pub use faces::BRANCHES;
pub use network::pair_up;
use network::{Network, Piece};
pub use tidy::{chained, tidied};

use super::Context;
use super::notes::Repair;
use super::raw_drawing::Stroke;
use crate::geometry::{Contour, Segment};
use crate::model::Result;

/// Points nearer than this, in mm, are one point.
pub const SNAP: f64 = 1e-3;

/// Moving ends onto nodes can make a new crossing, which another round removes.
const MAX_ROUNDS: u32 = 4;

/// A contour, and the stroke that most of it came from.
pub struct Traced {
    pub contour: Contour,
    pub source: usize,
}

impl Traced {
    fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.contour.segments().map(|segment: Segment| Piece {
            segment,
            source: self.source,
            copies: 1,
        })
    }
}

pub struct Joined<T> {
    /// Closed and simple, in the order drawn.
    pub loops: Vec<T>,
    pub chains: Vec<T>,
}

pub fn join(strokes: &[Stroke], context: &mut Context) -> Result<Joined<Stroke>> {
    let (mut closed, mut loose) = (Vec::new(), Vec::new());
    for (source, stroke) in strokes.iter().enumerate() {
        match tidied(&stroke.curve.contour).map(|contour| Traced { contour, source }) {
            Some(traced) if traced.contour.closed => closed.push(traced),
            Some(traced) => loose.extend(traced.pieces()),
            None => context
                .notes
                .repair(Repair::ZeroLength, stroke.curve.contour.bounds().centre()),
        }
    }
    let mut network = Network::new(loose, context)?;
    network.bridge_ends(context);
    let (cycles, rest) = network.into_cycles();
    let mut joined = Joined {
        loops: Vec::new(),
        chains: Vec::new(),
    };
    for traced in closed.into_iter().chain(cycles) {
        add_loop(traced, MAX_ROUNDS, &mut joined, context)?;
    }
    untangle(rest, MAX_ROUNDS, &mut joined, context)?;
    lobes::absorb(&mut joined, context)?;

    let stroke = |Traced { mut contour, source }| {
        tidy::restore_circle(&mut contour, context.settings.tolerance);
        strokes[source].with_contour(contour)
    };
    joined.loops.sort_by_key(|traced| traced.source);
    let [loops, chains] = [joined.loops, joined.chains].map(|all| all.into_iter().map(stroke).collect());
    Ok(Joined { loops, chains })
}

/// The boundaries of what closed contours cover together.
pub fn outer_boundaries(contours: &[&Contour], context: &mut Context) -> Result<Vec<Contour>> {
    let segments = contours.iter().flat_map(|contour| contour.segments());
    let mut joined = Joined {
        loops: Vec::new(),
        chains: Vec::new(),
    };
    // The lines within vanish on purpose here, so they are no faults to report.
    let notes = std::mem::take(&mut context.notes);
    let pieces = segments
        .map(|segment| Piece {
            segment,
            source: 0,
            copies: 2,
        })
        .collect();
    let outcome = untangle(pieces, MAX_ROUNDS, &mut joined, context);
    context.notes = notes;
    outcome.map(|()| joined.loops.into_iter().map(|traced| traced.contour).collect())
}

fn add_loop(traced: Traced, rounds: u32, joined: &mut Joined<Traced>, context: &mut Context) -> Result<()> {
    let position = traced.contour.vertices[0].point;
    let Some(contour) = tidied(&traced.contour) else {
        context.notes.repair(Repair::ZeroLength, position);
        return Ok(());
    };
    let traced = Traced { contour, ..traced };
    let crossing = traced.contour.self_crossing_while(|| context.work.step());
    context.work.spend(1)?;
    match crossing {
        None if traced.contour.area() > SNAP * SNAP => joined.loops.push(traced),
        None => context.notes.repair(Repair::ZeroLength, position),
        Some(_) if rounds > 0 => untangle(traced.pieces().collect(), rounds - 1, joined, context)?,
        Some(point) => {
            context
                .notes
                .fault("an outline crosses itself and cannot be mended; redraw it there", point);
            joined.chains.push(traced);
        }
    }
    Ok(())
}

/// The smallest loops that the contours enclose together.
pub fn cells(contours: &[&Contour], context: &mut Context) -> Result<Vec<Contour>> {
    let segments = contours.iter().flat_map(|contour| contour.segments());
    let pieces = segments
        .map(|segment| Piece {
            segment,
            source: 0,
            copies: 1,
        })
        .collect();
    // These lines have been joined before, so whatever is mended here has been reported.
    let notes = std::mem::take(&mut context.notes);
    let network = meeting_at_nodes(pieces, context);
    context.notes = notes;
    Ok(faces::cells(&network?).iter().filter_map(tidied).collect())
}

/// A network whose edges meet nowhere else.
fn meeting_at_nodes(pieces: Vec<Piece>, context: &mut Context) -> Result<Network> {
    let network = Network::new(pieces, context)?;
    let mut network = Network::new(split::at_meetings(&network, context)?, context)?;
    network.bridge_ends(context);
    Network::new(split::at_near_misses(&network, context)?, context)
}

fn untangle(pieces: Vec<Piece>, rounds: u32, joined: &mut Joined<Traced>, context: &mut Context) -> Result<()> {
    let network = meeting_at_nodes(pieces, context)?;
    let Joined { loops, chains } = faces::peel(&network, &mut context.notes);
    joined.chains.extend(chains);
    loops
        .into_iter()
        .try_for_each(|traced| add_loop(traced, rounds, joined, context))
}
