//! Clip paths as areas.

use std::rc::Rc;

use super::paths::{self, widened};
use crate::geometry::{Contour, Transform};
use crate::import::limits::Work;
use crate::import::paint::{Area, FillRule};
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
