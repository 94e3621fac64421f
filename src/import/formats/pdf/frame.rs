//! A line round the page, which would make holes of the parts on it.
//!
//! A program that crops a page to its drawing leaves room for the line's width. So a rectangle on the very edge was
//! mostly drawn for the page.

use crate::geometry::{Bounds, Contour};
use crate::import::frames;
use crate::import::notes::{Notes, choice};
use crate::import::raw_drawing::{Appearance, Item};
use crate::import::region::Region;
use crate::model::Detail;

/// A frame misses the edge of paper of a standard size by up to this many mm, and that of any other by this many.
const PAPER_SLACK: f64 = 1.0;
const EDGE_SLACK: f64 = 0.01;
/// A loop of this many mm², the size of a coin, could be a part.
const LEAST_PART_AREA: f64 = 400.0;

fn contour_of(item: &Item) -> Option<&Contour> {
    match &item.detail {
        Detail::Slit(curve) if !item.hidden && item.stated.is_none() => Some(&curve.contour),
        _ => None,
    }
}

fn is_on_the_edge(item: &Item, paper: Bounds) -> bool {
    let is_line = matches!(
        item.appearance,
        Appearance::Line | Appearance::Thick | Appearance::Shaded
    );
    let is_large = |contour: &&Contour| contour.closed && contour.bounds().grown(PAPER_SLACK).encloses(paper);
    let Some(region) = contour_of(item).filter(is_large).map(Region::new) else {
        return false;
    };
    let is_on_edge = frames::has_size_of_a_sheet(&region, &[]) || region.bounds.grown(EDGE_SLACK).encloses(paper);
    is_line && is_on_edge && region.is_rectangle() && paper.grown(PAPER_SLACK).encloses(region.bounds)
}

/// Whether the other lines are what a page holds, rather than the holes of a plate that fills it.
fn holds_parts(frame: &Contour, others: &[&Contour]) -> bool {
    if frames::has_size_of_a_sheet(&Region::new(frame), &[]) {
        return !others.is_empty();
    }
    let loops = || others.iter().filter(|contour| contour.closed);
    let large: Vec<Bounds> = loops()
        .filter(|contour| contour.area() >= LEAST_PART_AREA)
        .map(|contour| contour.bounds())
        .collect();
    let mut screw_holes = loops()
        .filter(|contour| frames::is_screw_hole(contour))
        .map(|hole| hole.bounds());
    !large.is_empty() && screw_holes.all(|hole| large.iter().any(|part| part.encloses(hole)))
}

/// Takes the frame out of one page's items, and returns whether there was one.
pub fn remove(page: &mut Vec<Item>, paper: Bounds) -> bool {
    let (edges, others): (Vec<&Item>, Vec<&Item>) = page.iter().partition(|item| is_on_the_edge(item, paper));
    let others: Vec<&Contour> = others.into_iter().filter_map(contour_of).collect();
    let is_framed = edges
        .first()
        .and_then(|edge| contour_of(edge))
        .is_some_and(|frame| holds_parts(frame, &others));
    if is_framed {
        page.retain(|item| !is_on_the_edge(item, paper));
    }
    is_framed
}

pub fn doubt(count: usize, notes: &mut Notes) {
    if count > 0 {
        notes.leave_out("frame round the page", count);
        notes.doubt(
            "a rectangle on the edge of the page is taken for its frame, and is not cut",
            vec![choice(&["--drop-frame"]), choice(&["--drop-frame=false"])],
            Vec::new(),
        );
    }
}
