//! Stroked, filled and clipped shapes as items, for the formats that describe a picture.

use std::rc::Rc;
use std::sync::Arc;

use crate::geometry::{Bounds, Contour};
use crate::import::limits::Work;
use crate::import::operations::{Operation, is_white};
use crate::import::paint::{Area, FillRule, ON_CLIP};
use crate::import::raw_drawing::{Appearance, Item, RawDrawing, check_contour, micrometres};
use crate::import::region::length_of;
use crate::model::{Colour, Curve, Detail, Result, Style};

/// The height of a capital over the font size, in common fonts.
pub const CAPITAL_SHARE: f64 = 0.72;
/// Paint that is fainter than this cannot be seen.
pub const LEAST_OPACITY: f64 = 0.03;
/// Many lasers cut only lines thinner than this, in mm.
const HAIRLINE: f64 = 0.11;
/// Beside hairlines, a line this wide in mm is drawn to be seen.
const THICK_LINE: f64 = 0.3;
/// A background misses the page's edges by less than this, in mm.
const PAGE_SLACK: f64 = 0.01;

/// What a shape takes from the layers and groups that it is in.
#[derive(Clone)]
pub struct Surroundings {
    pub layer: Arc<str>,
    pub parents: Arc<[Arc<str>]>,
    pub name: Option<Arc<str>>,
    pub is_hidden: bool,
    pub is_lettering: bool,
    pub stated: Option<Operation>,
    pub doubt: Option<&'static str>,
    pub clips: Vec<Rc<Area>>,
}

impl Default for Surroundings {
    fn default() -> Self {
        Self {
            layer: Style::default().layer,
            parents: Arc::default(),
            name: None,
            is_hidden: false,
            is_lettering: false,
            stated: None,
            doubt: None,
            clips: Vec::new(),
        }
    }
}

impl Surroundings {
    pub fn item(&self, detail: Detail, appearance: Appearance) -> Item {
        Item {
            parents: self.parents.clone(),
            name: self.name.clone(),
            hidden: self.is_hidden,
            stated: self.stated,
            doubt: self.doubt,
            ..Item::new(detail, appearance)
        }
    }

    pub fn curve(&self, contour: Contour, style: &Style, appearance: Appearance) -> Item {
        let style = style.clone();
        self.item(Detail::Slit(Curve { contour, style }), appearance)
    }

    pub fn style(&self, colour: Option<Colour>) -> Style {
        Style {
            layer: self.layer.clone(),
            colour,
            ..Style::default()
        }
    }
}

/// Lengths are in mm.
#[derive(Clone, Default)]
pub struct Pen {
    pub colour: Option<Colour>,
    pub width: f64,
    pub dashes: Vec<f64>,
    /// A line of no length then shows as a dot.
    pub has_round_ends: bool,
}

#[derive(Clone, Copy)]
pub struct Fill {
    pub colour: Option<Colour>,
    pub rule: FillRule,
}

pub struct Canvas<'a> {
    pub raw: &'a mut RawDrawing,
    pub work: Work,
    /// In mm, if there is one.
    page: Option<Bounds>,
    unseen: Vec<Item>,
    has_hairlines: bool,
    /// The indices of the items that are broad plain lines.
    thick: Vec<usize>,
}

impl<'a> Canvas<'a> {
    pub fn new(raw: &'a mut RawDrawing, page: Option<Bounds>, likely_vertices: u64) -> Self {
        Self {
            raw,
            work: Work::for_vertices(likely_vertices),
            page,
            unseen: Vec::new(),
            has_hairlines: false,
            thick: Vec::new(),
        }
    }

    /// Hands back the shapes that cannot be seen: those with no paint, and a white background.
    pub fn finish(self) -> Vec<Item> {
        if self.has_hairlines {
            for index in self.thick {
                self.raw.items[index].appearance = Appearance::Thick;
            }
        }
        self.unseen
    }

    /// One shape, whose contours are in mm.
    pub fn paint(
        &mut self,
        mut contours: Vec<Contour>,
        pen: Option<&Pen>,
        fill: Option<Fill>,
        around: &Surroundings,
    ) -> Result<()> {
        contours.iter().try_for_each(check_contour)?;
        let bounds = contours.iter().map(Contour::bounds).fold(Bounds::EMPTY, Bounds::union);
        let mut style = around.style(pen.map_or(fill.and_then(|fill| fill.colour), |pen| pen.colour));
        if bounds.min == bounds.max && pen.is_some_and(|pen| pen.has_round_ends) {
            let position = bounds.min;
            return self
                .raw
                .add(around.item(Detail::Point { position, style }, Appearance::Point));
        }
        if pen.is_none() && fill.is_some() {
            close(&mut contours);
        }
        let covers_page = self.page.is_some_and(|page| bounds.grown(PAGE_SLACK).encloses(page));
        let is_background = style.colour.is_some_and(is_white) && covers_page && contours.len() == 1;
        if pen.is_none() && (is_background || fill.is_none()) {
            self.keep_unseen(contours, &style, around);
            return Ok(());
        }

        // Animations draw a solid line as one dash that is longer than it is.
        if let Some(pen) = pen
            && let Some(&dash) = pen.dashes.first()
            && dash < contours.iter().map(length_of).fold(0.0, f64::max)
        {
            style.dashes = micrometres(&pen.dashes);
        }

        let is_area = contours.iter().all(|contour| contour.closed);
        let rule = fill.filter(|_| is_area).map(|fill| fill.rule);
        if let Some(seen) = seen(&contours, rule, &around.clips, &mut self.work)? {
            self.raw
                .notes
                .leave_out("shape that a clip hides", usize::from(seen.is_empty()));
            for contour in std::mem::replace(&mut contours, seen) {
                let style = style.clone();
                self.raw.clipped.push(Curve { contour, style });
            }
        }
        match (pen, fill) {
            (None, Some(fill)) => self.add_filled(contours, fill.rule, style, around),
            _ => self.add_stroked(contours, pen.map_or(0.0, |pen| pen.width), fill, style, around),
        }
    }

    fn keep_unseen(&mut self, contours: Vec<Contour>, style: &Style, around: &Surroundings) {
        for contour in contours {
            self.unseen.push(around.curve(contour, style, Appearance::Line));
        }
    }

    fn add_filled(
        &mut self,
        contours: Vec<Contour>,
        rule: FillRule,
        style: Style,
        around: &Surroundings,
    ) -> Result<()> {
        let style = Style {
            is_filled: true,
            ..style
        };
        let edges = Area::new(&contours, rule).edges(&mut self.work)?;
        if edges.loops.is_empty() {
            self.keep_unseen(contours, &style, around);
            return Ok(());
        }
        let appearance = if around.is_lettering {
            Appearance::Lettering
        } else {
            Appearance::Filled
        };
        for contour in edges.loops {
            self.raw.add(around.curve(contour, &style, appearance))?;
        }
        for contour in edges.covered {
            self.raw.add(around.curve(contour, &style, Appearance::Covered))?;
        }
        Ok(())
    }

    fn add_stroked(
        &mut self,
        contours: Vec<Contour>,
        width: f64,
        fill: Option<Fill>,
        mut style: Style,
        around: &Surroundings,
    ) -> Result<()> {
        // White within a line is the paper.
        let fill = fill
            .map(|fill| fill.colour.unwrap_or(Colour([0; 3])))
            .filter(|&colour| !is_white(colour));
        self.has_hairlines |= width <= HAIRLINE;
        for contour in contours {
            let appearance = match fill {
                _ if !style.dashes.is_empty() => Appearance::Dashed,
                Some(_) if around.is_lettering => Appearance::Lettering,
                None if around.is_lettering => Appearance::Stencil,
                Some(_) if contour.closed => Appearance::Shaded,
                _ => Appearance::Line,
            };
            if appearance == Appearance::Line && width >= THICK_LINE {
                self.thick.push(self.raw.items.len());
            }
            style.is_filled = appearance == Appearance::Shaded;
            self.raw.add(Item {
                fill: fill.filter(|_| style.is_filled),
                ..around.curve(contour, &style, appearance)
            })?;
        }
        Ok(())
    }
}

/// A fill paints an open path as if it were closed.
pub fn close(contours: &mut [Contour]) {
    for contour in contours {
        contour.closed |= contour.vertices.len() > 2;
    }
}

/// What is seen of some lines through the clips, or `None` if all is. With a `fill` they bound an area.
fn seen(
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
