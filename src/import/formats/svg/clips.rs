//! Clip paths, and what they leave of a shape.

use std::rc::Rc;

use super::paths::{self, widened};
use crate::geometry::{Bounds, Contour, Transform};
use crate::import::limits::Work;
use crate::import::paint::{Area, FillRule, ON_CLIP};
use crate::import::raw_drawing::{RawDrawing, check_contour};
use crate::model::Result;

pub fn rule_of(fill: &usvg::Fill) -> FillRule {
    match fill.rule() {
        usvg::FillRule::NonZero => FillRule::NonZero,
        usvg::FillRule::EvenOdd => FillRule::EvenOdd,
    }
}

/// Adds to `clips` the area of a clip path, and of those that clip it in turn.
pub fn add(
    clip: &usvg::ClipPath,
    transform: Transform,
    clips: &mut Vec<Rc<Area>>,
    raw: &mut RawDrawing,
    work: &mut Work,
) -> Result<()> {
    let mut loops = Vec::new();
    add_loops(
        clip.root(),
        widened(clip.transform()).then(transform),
        &mut loops,
        raw,
        work,
    )?;
    // Each shape's loops have it on their left, so together they paint the union.
    clips.push(Rc::new(Area::new(&loops, FillRule::NonZero)));
    match clip.clip_path() {
        Some(outer) => add(outer, transform, clips, raw, work),
        None => Ok(()),
    }
}

fn add_loops(
    group: &usvg::Group,
    outer: Transform,
    loops: &mut Vec<Contour>,
    raw: &mut RawDrawing,
    work: &mut Work,
) -> Result<()> {
    let transform = widened(group.transform()).then(outer);
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => add_loops(inner, transform, loops, raw, work)?,
            usvg::Node::Path(path) => {
                let mut contours = paths::contours(path.data(), transform, raw)?;
                for contour in &mut contours {
                    contour.closed = true;
                    check_contour(contour)?;
                    raw.count_samples(contour.vertices.len())?;
                }
                let rule = path.fill().map_or(FillRule::NonZero, rule_of);
                loops.extend(Area::new(&contours, rule).edges(work)?.loops);
            }
            _ => {}
        }
    }
    Ok(())
}

/// What is seen of some lines through the clips, or `None` if all is. With a `fill` they bound an area.
pub fn seen(
    contours: &[Contour],
    fill: Option<FillRule>,
    clips: &[Rc<Area>],
    work: &mut Work,
) -> Result<Option<Vec<Contour>>> {
    let mut seen: Option<Vec<Contour>> = None;
    for clip in clips {
        let before = seen.as_deref().unwrap_or(contours);
        let bounds = before.iter().map(Contour::bounds).fold(Bounds::EMPTY, Bounds::union);
        if bounds == Bounds::EMPTY {
            break;
        }
        if !clip.has_edge_in(bounds) && clip.holds(bounds.centre(), work) {
            continue;
        }
        let (mut trimmed, mut is_changed) = (Vec::new(), false);
        for contour in before {
            match clip.trim(contour, work)? {
                Some(stretches) => {
                    trimmed.extend(stretches);
                    is_changed = true;
                }
                None => trimmed.push(contour.clone()),
            }
        }
        match fill {
            // A clip may have a hole where the shape has none.
            Some(rule) if is_changed || clip.has_edge_in(bounds.grown(-ON_CLIP)) => {
                let area = Area::new(before, rule);
                // Failing that, the trimmed lines stay open, and are reported.
                let within = area.within(clip, work)?.unwrap_or(trimmed);
                if is_changed || within.len() != area.edges(work)?.loops.len() {
                    seen = Some(within);
                }
            }
            None if is_changed => seen = Some(trimmed),
            _ => {}
        }
    }
    Ok(seen)
}
