//! Turns usvg's tree into items, as the drawing is seen.

use std::rc::Rc;
use std::sync::Arc;

use super::clips;
use super::paths::{self, widened};
use super::prepare::{Prepared, TEXT_TAG, TextLine};
use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::import::ImportSettings;
use crate::import::limits::Work;
use crate::import::operations::is_white;
use crate::import::paint::Area;
use crate::import::raw_drawing::{Appearance, Item, RawDrawing, check_contour, micrometres, placed_text};
use crate::import::region::length_of;
use crate::model::{Colour, Curve, Detail, Result, Style, text_width};

/// The height of a capital over the font size, in common fonts.
const CAPITAL_SHARE: f64 = 0.72;
/// Paint that is fainter than this cannot be seen.
const LEAST_OPACITY: f32 = 0.03;
/// Many lasers cut only lines thinner than this, in mm.
const HAIRLINE: f64 = 0.11;
/// Beside hairlines, a line this wide in mm is drawn to be seen.
const THICK_LINE: f64 = 0.3;
/// A background misses the page's edges by less than this, in mm.
const PAGE_SLACK: f64 = 0.01;

/// What shapes take from the groups that they are in.
#[derive(Clone)]
struct Frame {
    transform: Transform,
    layer: Arc<str>,
    parents: Arc<[Arc<str>]>,
    is_in_layer: bool,
    name: Option<Arc<str>>,
    is_lettering: bool,
    opacity: f32,
    clips: Vec<Rc<Area>>,
}

impl Frame {
    fn item(&self, detail: Detail, appearance: Appearance) -> Item {
        Item {
            parents: self.parents.clone(),
            name: self.name.clone(),
            ..Item::new(detail, appearance)
        }
    }

    fn style(&self, paint: Option<&usvg::Paint>) -> Style {
        Style {
            layer: self.layer.clone(),
            colour: paint.and_then(colour_of),
            ..Style::default()
        }
    }
}

struct Reader<'a> {
    prepared: &'a Prepared,
    raw: RawDrawing,
    work: Work,
    applies_clips: bool,
    /// Shapes that cannot be seen, which count only if there are no others.
    unseen: Vec<Item>,
    shape_count: u64,
    has_hairlines: bool,
    /// The indices of the items that are broad plain lines.
    thick: Vec<usize>,
}

pub fn read(
    tree: &usvg::Tree,
    prepared: &Prepared,
    transform: Transform,
    raw: RawDrawing,
    settings: &ImportSettings,
) -> Result<RawDrawing> {
    let mut reader = Reader {
        prepared,
        raw,
        work: Work::for_vertices(prepared.likely_vertices),
        applies_clips: settings.clip != Some(false),
        unseen: Vec::new(),
        shape_count: 0,
        has_hairlines: false,
        thick: Vec::new(),
    };
    let top = Frame {
        transform,
        layer: Style::default().layer,
        parents: Arc::default(),
        is_in_layer: false,
        name: None,
        is_lettering: false,
        opacity: 1.0,
        clips: Vec::new(),
    };
    reader.read_group(tree.root(), &top)?;

    let mut raw = reader.raw;
    if reader.has_hairlines {
        for index in reader.thick {
            raw.items[index].appearance = Appearance::Thick;
        }
    }
    raw.notes.leave_out(
        "hidden or empty shape",
        prepared.shape_count.saturating_sub(reader.shape_count) as usize,
    );
    if raw.items.iter().any(|item| matches!(item.detail, Detail::Slit(_))) {
        raw.notes.leave_out(
            "shape with no paint that can be seen, or white and the size of the page",
            reader.unseen.len(),
        );
    } else {
        for item in reader.unseen {
            raw.add(item)?;
        }
    }
    Ok(raw)
}

/// `None` for black, which is the default ink, and for gradients and patterns.
fn colour_of(paint: &usvg::Paint) -> Option<Colour> {
    match paint {
        usvg::Paint::Color(usvg::Color {
            red: 0,
            green: 0,
            blue: 0,
        }) => None,
        usvg::Paint::Color(colour) => Some(Colour([colour.red, colour.green, colour.blue])),
        _ => None,
    }
}

impl Reader<'_> {
    fn labelled(&self, id: &str, outer: &Frame) -> Frame {
        let mut frame = outer.clone();
        let Some(label) = self.prepared.labels.get(id) else {
            return frame;
        };
        frame.is_lettering |= label.is_lettering;
        if let Some(layer) = &label.layer {
            if outer.is_in_layer {
                frame.parents = outer.parents.iter().chain([&outer.layer]).cloned().collect();
            }
            (frame.layer, frame.is_in_layer, frame.name) = (layer.clone(), true, None);
        } else if label.name.is_some() {
            frame.name = label.name.clone();
        }
        frame
    }

    /// The group's transform, about the point of its box that the source names, if it names one.
    fn own_transform(&self, group: &usvg::Group) -> Transform {
        let transform = widened(group.transform());
        // usvg wraps a shape that has a transform in a group with no id.
        let id = match group.children() {
            [usvg::Node::Path(path)] if group.id().is_empty() => path.id(),
            _ => group.id(),
        };
        let origin = self.prepared.labels.get(id).and_then(|label| label.origin);
        let (Some(shares), Some(bounds)) = (origin, group.bounding_box()) else {
            return transform;
        };
        let origin = Point::new(
            f64::from(bounds.x()) + shares.x * f64::from(bounds.width()),
            f64::from(bounds.y()) + shares.y * f64::from(bounds.height()),
        );
        Transform::translation(-origin)
            .then(transform)
            .then(Transform::translation(origin))
    }

    fn read_group(&mut self, group: &usvg::Group, outer: &Frame) -> Result<()> {
        let mut frame = self.labelled(group.id(), outer);
        frame.transform = self.own_transform(group).then(outer.transform);
        frame.opacity *= group.opacity().get();
        if let Some(clip) = group.clip_path().filter(|_| self.applies_clips) {
            clips::add(clip, frame.transform, &mut frame.clips, &mut self.raw, &mut self.work)?;
        }
        for node in group.children() {
            match node {
                usvg::Node::Group(inner) => self.read_group(inner, &frame)?,
                usvg::Node::Path(path) => self.read_path(path, &self.labelled(path.id(), &frame))?,
                _ => {}
            }
        }
        Ok(())
    }

    fn read_path(&mut self, path: &usvg::Path, frame: &Frame) -> Result<()> {
        if (path.stroke().is_some() || path.fill().is_some()) && !path.is_visible() {
            return Ok(());
        }
        let is_seen = |opacity: usvg::Opacity| opacity.get() * frame.opacity >= LEAST_OPACITY;
        let stroke = path.stroke().filter(|stroke| is_seen(stroke.opacity()));
        let fill = path.fill().filter(|fill| is_seen(fill.opacity()));
        let tag = path
            .stroke()
            .map(|stroke| stroke.miterlimit().get() - TEXT_TAG)
            .filter(|&tag| tag >= 0.0);
        if let Some(line) = tag.and_then(|tag| self.prepared.texts.get(tag as usize)) {
            // The stroke is ours, so only the fill tells whether the text is transparent.
            if frame.opacity < LEAST_OPACITY || (path.fill().is_some() && fill.is_none()) {
                return Ok(());
            }
            self.shape_count += 1;
            return self.add_text(line, path, frame);
        }
        self.shape_count += 1;

        let mut contours = paths::contours(path.data(), frame.transform, &mut self.raw)?;
        contours.iter().try_for_each(check_contour)?;
        let bounds = contours.iter().map(Contour::bounds).fold(Bounds::EMPTY, Bounds::union);
        let scale = frame.transform.determinant().abs().sqrt();
        let mut style = frame.style(stroke.map(usvg::Stroke::paint).or(fill.map(usvg::Fill::paint)));
        if bounds.min == bounds.max && stroke.is_some_and(|stroke| stroke.linecap() == usvg::LineCap::Round) {
            return self.raw.add(frame.item(
                Detail::Point {
                    position: bounds.min,
                    style,
                },
                Appearance::Point,
            ));
        }
        if stroke.is_none() && path.fill().is_some() {
            // A fill paints an open path as if it were closed.
            for contour in &mut contours {
                contour.closed |= contour.vertices.len() > 2;
            }
        }
        let covers_page = self
            .raw
            .page
            .is_some_and(|page| bounds.grown(PAGE_SLACK).encloses(page));
        let is_background =
            stroke.is_none() && style.colour.is_some_and(is_white) && covers_page && contours.len() == 1;
        if is_background || (stroke.is_none() && fill.is_none()) {
            for contour in contours {
                let curve = Curve {
                    contour,
                    style: style.clone(),
                };
                self.unseen.push(frame.item(Detail::Slit(curve), Appearance::Line));
            }
            return Ok(());
        }

        let dashes = stroke.and_then(usvg::Stroke::dasharray).unwrap_or_default();
        let dashes: Vec<f64> = dashes.iter().map(|&length| f64::from(length) * scale).collect();
        // Animations draw a solid line as one dash that is longer than it is.
        if dashes
            .first()
            .is_some_and(|&dash| dash < contours.iter().map(length_of).fold(0.0, f64::max))
        {
            style.dashes = micrometres(&dashes);
        }

        let rule = fill
            .filter(|_| contours.iter().all(|contour| contour.closed))
            .map(clips::rule_of);
        if let Some(seen) = clips::seen(&contours, rule, &frame.clips, &mut self.work)? {
            self.raw
                .notes
                .leave_out("shape that a clip hides", usize::from(seen.is_empty()));
            let drawn = std::mem::replace(&mut contours, seen);
            self.raw.clipped.extend(drawn.into_iter().map(|contour| Curve {
                contour,
                style: style.clone(),
            }));
        }
        match (stroke, fill) {
            (None, Some(fill)) => self.add_filled(contours, fill, style, frame),
            _ => {
                let width = stroke.map_or(0.0, |stroke| f64::from(stroke.width().get()) * scale);
                self.add_stroked(contours, width, fill, style, frame)
            }
        }
    }

    fn add_filled(&mut self, contours: Vec<Contour>, fill: &usvg::Fill, style: Style, frame: &Frame) -> Result<()> {
        let style = Style {
            is_filled: true,
            ..style
        };
        let edges = Area::new(&contours, clips::rule_of(fill)).edges(&mut self.work)?;
        let appearance = if frame.is_lettering {
            Appearance::Lettering
        } else {
            Appearance::Filled
        };
        let item = |contour: Contour, appearance| {
            frame.item(
                Detail::Slit(Curve {
                    contour,
                    style: style.clone(),
                }),
                appearance,
            )
        };
        if edges.loops.is_empty() {
            self.unseen
                .extend(contours.into_iter().map(|contour| item(contour, Appearance::Line)));
            return Ok(());
        }
        for contour in edges.loops {
            self.raw.add(item(contour, appearance))?;
        }
        for contour in edges.covered {
            self.raw.add(item(contour, Appearance::Covered))?;
        }
        Ok(())
    }

    fn add_stroked(
        &mut self,
        contours: Vec<Contour>,
        width: f64,
        fill: Option<&usvg::Fill>,
        style: Style,
        frame: &Frame,
    ) -> Result<()> {
        // White within a line is the paper.
        let fill = fill
            .map(|fill| colour_of(fill.paint()).unwrap_or(Colour([0; 3])))
            .filter(|&colour| !is_white(colour));
        self.has_hairlines |= width <= HAIRLINE;
        for contour in contours {
            let appearance = match fill {
                _ if !style.dashes.is_empty() => Appearance::Dashed,
                Some(_) if frame.is_lettering => Appearance::Lettering,
                None if frame.is_lettering => Appearance::Stencil,
                Some(_) if contour.closed => Appearance::Shaded,
                _ => Appearance::Line,
            };
            if appearance == Appearance::Line && width >= THICK_LINE {
                self.thick.push(self.raw.items.len());
            }
            let is_shaded = appearance == Appearance::Shaded;
            let curve = Curve {
                contour,
                style: Style {
                    is_filled: is_shaded,
                    ..style.clone()
                },
            };
            self.raw.add(Item {
                fill: fill.filter(|_| is_shaded),
                ..frame.item(Detail::Slit(curve), appearance)
            })?;
        }
        Ok(())
    }

    fn add_text(&mut self, line: &TextLine, square: &usvg::Path, frame: &Frame) -> Result<()> {
        let style = frame.style(square.fill().map(usvg::Fill::paint));
        let square = square.data().bounds();
        let height = CAPITAL_SHARE * f64::from(square.height());
        let start = Point::new(
            f64::from(square.left()) - line.anchor * text_width(&line.text, height),
            -f64::from(square.top()),
        );
        let upright = Transform::scale(1.0, -1.0).then(frame.transform);
        let text = placed_text(line.text.clone(), start, height, 0.0, style, upright);
        self.raw.add(frame.item(text, Appearance::Text))
    }
}
