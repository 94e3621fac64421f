//! The loops and open chains that the lines of each group make.

use crate::geometry::{Bounds, Contour, SegmentIndex};
use crate::import::Context;
use crate::import::join::{self, tidied};
use crate::import::raw_drawing::{Item, Stroke};
use crate::import::region::{length_of, point_on, runs_along};
use crate::model::{Curve, Detail, Result};

pub struct Figure {
    pub contour: Contour,
    pub group: usize,
    /// A loop that several groups make together, or a chain that is a piece of one.
    pub is_shared: bool,
}

impl Figure {
    pub fn new(contour: Contour, group: usize) -> Self {
        Self {
            contour,
            group,
            is_shared: false,
        }
    }
}

/// The loops and chains that some items make.
pub fn trace(items: &[Item], members: &[usize], group: usize, context: &mut Context) -> Result<Vec<Figure>> {
    let figure = |contour: Contour| Figure::new(contour, group);
    let (mut figures, mut strokes) = (Vec::new(), Vec::new());
    for item in members.iter().map(|&index| &items[index]) {
        let Detail::Slit(curve) = &item.detail else { continue };
        if curve.contour.closed && item.appearance.is_fill() {
            figures.extend(tidied(&curve.contour).map(figure));
        } else {
            strokes.push(Stroke::plain(curve.clone()));
        }
    }
    let joined = join::join(&strokes, context)?;
    for stroke in joined.loops.into_iter().chain(joined.chains) {
        figures.push(figure(stroke.curve.contour));
    }
    Ok(figures)
}

/// Adds the loops that the chains of several groups close together, as when arcs and lines differ in colour.
pub fn add_shared_loops(figures: &mut Vec<Figure>, context: &mut Context) -> Result<()> {
    let chains: Vec<usize> = (0..figures.len())
        .filter(|&index| !figures[index].contour.closed)
        .collect();
    if chains
        .iter()
        .all(|&chain| figures[chain].group == figures[chains[0]].group)
    {
        return Ok(());
    }
    let strokes: Vec<Stroke> = chains
        .iter()
        .map(|&chain| Stroke::plain(Curve::plain(figures[chain].contour.clone())))
        .collect();
    let reach = context.same_line();
    let loops = join::join(&strokes, context)?.loops;
    let mut owners = Vec::new();
    for (number, stroke) in loops.iter().enumerate() {
        owners.extend(stroke.curve.contour.segments().map(|_| number));
    }
    let index = SegmentIndex::new(loops.iter().flat_map(|stroke| stroke.curve.contour.segments()));
    // For each loop, the length and the group of its longest chain.
    let mut longest: Vec<Option<(f64, usize)>> = vec![None; loops.len()];
    for chain in chains {
        let figure = &mut figures[chain];
        figure.is_shared = figure
            .contour
            .segments()
            .all(|segment| runs_along(segment, &index, reach));
        let (point, length) = (point_on(&figure.contour), length_of(&figure.contour));
        for (segment, side) in index.near(Bounds::around([point]).grown(reach)) {
            let best = &mut longest[owners[segment]];
            if side.distance_to(point) <= reach && best.is_none_or(|best| length > best.0) {
                *best = Some((length, figure.group));
            }
        }
    }
    for (stroke, longest) in loops.into_iter().zip(longest) {
        if let Some((_, group)) = longest {
            figures.push(Figure {
                contour: stroke.curve.contour,
                group,
                is_shared: true,
            });
        }
    }
    Ok(())
}
