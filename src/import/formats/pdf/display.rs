//! What a page shows, in the order drawn.

use std::rc::Rc;

use super::clip::Clip;
use super::colours::Ink;
use super::layers::Layer;
use super::text::Run;
use crate::geometry::{Bounds, Contour, Point};
use crate::import::formats::canvas::Pen;
use crate::import::limits::{self, MAX_ENTITIES, MAX_VERTICES};
use crate::import::paint::FillRule;
use crate::model::Result;

/// A shape's fill and its line are the same path if their corners lie within this many mm.
const SAME_PATH: f64 = 0.01;

pub enum Figure {
    Shape {
        contours: Vec<Contour>,
        stroke: Option<(Ink, Pen)>,
        fill: Option<(Ink, FillRule)>,
    },
    Text(Run, Ink),
}

pub struct Shown {
    pub figure: Figure,
    pub layer: Layer,
    pub clips: Rc<[Rc<Clip>]>,
}

impl Shown {
    pub fn bounds(&self) -> Bounds {
        match &self.figure {
            Figure::Shape { contours, .. } => contours.iter().map(Contour::bounds).fold(Bounds::EMPTY, Bounds::union),
            Figure::Text(run, _) => Bounds::around([run.start()]),
        }
    }

    /// That of its line, if it has one.
    pub fn ink(&self) -> Option<&Ink> {
        match &self.figure {
            Figure::Shape {
                stroke: Some((ink, _)), ..
            }
            | Figure::Shape {
                fill: Some((ink, _)), ..
            } => Some(ink),
            Figure::Text(_, ink) => Some(ink),
            Figure::Shape { .. } => None,
        }
    }
}

#[derive(Default)]
pub struct Display {
    pub shown: Vec<Shown>,
    pub picture_count: usize,
    pub vertex_count: u64,
}

fn are_one_path(first: &[Contour], second: &[Contour]) -> bool {
    let is_near = |one: Point, other: Point| one.distance(other) <= SAME_PATH;
    let is_same = |(one, other): (&Contour, &Contour)| {
        let (bounds, others) = (one.bounds(), other.bounds());
        let area_slack = SAME_PATH * (bounds.width() + bounds.height());
        is_near(bounds.min, others.min)
            && is_near(bounds.max, others.max)
            && (one.area() - other.area()).abs() <= area_slack
    };
    first.len() == second.len() && first.iter().zip(second).all(is_same)
}

impl Display {
    fn count(&mut self, vertices: usize) -> Result<()> {
        self.vertex_count += vertices as u64;
        limits::check(self.vertex_count, MAX_VERTICES, "vertices")
    }

    pub fn count_vertices(&mut self, contours: &[Contour]) -> Result<()> {
        self.count(contours.iter().map(|contour| contour.vertices.len()).sum())
    }

    /// Many writers fill a shape and then stroke it, and show a line of text in pieces. Those become one again.
    pub fn add(&mut self, mut next: Shown) -> Result<()> {
        match &next.figure {
            Figure::Shape { contours, .. } => self.count_vertices(contours)?,
            Figure::Text(run, _) => self.count(run.text.len())?,
        }
        limits::check(self.shown.len() as u64, MAX_ENTITIES, "shapes")?;
        if let Some(last) = self.shown.last_mut().filter(|last| last.layer == next.layer) {
            match (&mut last.figure, &mut next.figure) {
                (Figure::Text(run, ink), Figure::Text(more, same_ink)) => {
                    let is_absorbed = ink == same_ink && run.absorb(more);
                    if is_absorbed {
                        return Ok(());
                    }
                }
                (
                    Figure::Shape {
                        contours: filled,
                        stroke: None,
                        fill: earlier_fill,
                    },
                    Figure::Shape {
                        contours,
                        stroke: Some((ink, _)),
                        fill: fill @ None,
                    },
                ) if ink.spot.is_none() && are_one_path(filled, contours) => {
                    *fill = earlier_fill.take();
                    self.shown.pop();
                }
                _ => {}
            }
        }
        self.shown.push(next);
        Ok(())
    }
}
