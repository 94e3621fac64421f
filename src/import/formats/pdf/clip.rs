//! Clips, less what only keeps a drawing on its page.

use std::rc::Rc;

use crate::geometry::{Bounds, Contour, Point};
use crate::import::paint::{Area, FillRule, ON_CLIP};
use crate::import::raw_drawing::check_contour;
use crate::model::Result;

/// The share of its box that a rectangle fills, less rounding.
const WHOLE_BOX: f64 = 1.0 - 1e-6;
/// Farther from the page than anything that belongs to it, in mm.
const FAR: f64 = 1e6;

pub struct Clip {
    /// As drawn.
    pub contours: Vec<Contour>,
    pub rule: FillRule,
    pub area: Rc<Area>,
}

impl Clip {
    /// `None` if it leaves all of the page.
    pub fn new(mut contours: Vec<Contour>, rule: FillRule, paper: Bounds) -> Result<Option<Self>> {
        for contour in &mut contours {
            contour.closed = true;
        }
        let area = match upright_rectangle(&contours) {
            Some(bounds) if bounds.grown(ON_CLIP).encloses(paper) => return Ok(None),
            Some(bounds) => vec![Contour::polyline(beyond_the_page(bounds, paper).corners(), true)],
            None => contours.clone(),
        };
        area.iter().try_for_each(check_contour)?;
        let area = Rc::new(Area::new(&area, rule));
        Ok(Some(Self { contours, rule, area }))
    }
}

fn upright_rectangle(contours: &[Contour]) -> Option<Bounds> {
    let [only] = contours else { return None };
    let bounds = only.bounds();
    (only.area() >= WHOLE_BOX * bounds.width() * bounds.height()).then_some(bounds)
}

/// Moves each side that lies on or beyond the page's edge far out, so that a part which overhangs the page stays whole.
fn beyond_the_page(clip: Bounds, paper: Bounds) -> Bounds {
    let low = |side: f64, edge: f64| if side <= edge + ON_CLIP { edge - FAR } else { side };
    let high = |side: f64, edge: f64| if side >= edge - ON_CLIP { edge + FAR } else { side };
    Bounds {
        min: Point::new(low(clip.min.x, paper.min.x), low(clip.min.y, paper.min.y)),
        max: Point::new(high(clip.max.x, paper.max.x), high(clip.max.y, paper.max.y)),
    }
}
