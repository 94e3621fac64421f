//! The graphics state: how and where the next thing is drawn.

use std::rc::Rc;

use super::clip::Clip;
use super::colours::{Ink, Space};
use super::text::TextState;
use crate::geometry::Transform;
use crate::import::formats::canvas::{LEAST_OPACITY, Pen};

/// Real patterns have a few dashes and gaps.
const MAX_DASHES: usize = 32;

#[derive(Clone)]
pub struct Paint {
    pub space: Rc<Space>,
    pub ink: Ink,
    pub opacity: f64,
}

#[derive(Clone)]
pub struct State {
    /// To mm on the page.
    pub transform: Transform,
    pub stroke: Paint,
    pub fill: Paint,
    /// Of the groups that this is in.
    pub opacity: f64,
    pub width: f64,
    pub has_round_ends: bool,
    pub dashes: Rc<[f64]>,
    pub clips: Rc<[Rc<Clip>]>,
    pub text: TextState,
}

impl State {
    pub fn new(transform: Transform) -> Self {
        let black = Paint {
            space: Rc::default(),
            ink: Ink::default(),
            opacity: 1.0,
        };
        Self {
            transform,
            stroke: black.clone(),
            fill: black,
            opacity: 1.0,
            width: 1.0,
            has_round_ends: false,
            dashes: Rc::default(),
            clips: Rc::default(),
            text: TextState::default(),
        }
    }

    /// `None` if it cannot be seen. The spot colour None never prints.
    pub fn ink(&self, paint: &Paint) -> Option<Ink> {
        let is_seen = paint.opacity * self.opacity >= LEAST_OPACITY && paint.ink.spot.as_deref() != Some("None");
        is_seen.then(|| paint.ink.clone())
    }

    pub fn line(&self) -> Option<(Ink, Pen)> {
        let ink = self.ink(&self.stroke)?;
        let scale = self.transform.determinant().abs().sqrt();
        let mut dashes: Vec<f64> = self
            .dashes
            .iter()
            .take(MAX_DASHES)
            .map(|length| length * scale)
            .collect();
        // An odd number of lengths serves for dashes and gaps by turns.
        if dashes.len() % 2 == 1 {
            dashes.extend_from_within(..);
        }
        let pen = Pen {
            colour: ink.colour,
            width: self.width * scale,
            dashes,
            has_round_ends: self.has_round_ends,
        };
        Some((ink, pen))
    }
}
