//! Turns usvg's tree into items, as the drawing is seen.

use super::clips;
use super::paths::{self, widened};
use super::prepare::{Prepared, TEXT_TAG, TextLine};
use crate::geometry::{Point, Transform};
use crate::import::ImportSettings;
use crate::import::formats::canvas::{CAPITAL_SHARE, Canvas, Fill, LEAST_OPACITY, Pen, Surroundings, close};
use crate::import::raw_drawing::{Appearance, RawDrawing, placed_text};
use crate::model::{Colour, Detail, Result, text_width};

/// What shapes take from the groups that they are in.
#[derive(Clone)]
struct Frame {
    transform: Transform,
    around: Surroundings,
    is_in_layer: bool,
    opacity: f64,
}

struct Reader<'a> {
    prepared: &'a Prepared,
    canvas: Canvas<'a>,
    applies_clips: bool,
    shape_count: u64,
}

pub fn read(
    tree: &usvg::Tree,
    prepared: &Prepared,
    transform: Transform,
    mut raw: RawDrawing,
    settings: &ImportSettings,
) -> Result<RawDrawing> {
    let page = raw.pages.first().copied();
    let mut reader = Reader {
        prepared,
        canvas: Canvas::new(&mut raw, page, prepared.likely_vertices),
        applies_clips: settings.clip != Some(false),
        shape_count: 0,
    };
    let top = Frame {
        transform,
        around: Surroundings::default(),
        is_in_layer: false,
        opacity: 1.0,
    };
    reader.read_group(tree.root(), &top)?;

    let missing = prepared.shape_count.saturating_sub(reader.shape_count);
    // Shapes that cannot be seen count only if there are no others.
    let unseen = reader.canvas.finish();
    raw.notes.leave_out("hidden or empty shape", missing as usize);
    if raw.items.iter().any(|item| matches!(item.detail, Detail::Slit(_))) {
        raw.notes.leave_out(
            "shape with no paint that can be seen, or white and the size of the page",
            unseen.len(),
        );
    } else {
        for item in unseen {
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
        let around = &mut frame.around;
        around.is_lettering |= label.is_lettering;
        if let Some(layer) = &label.layer {
            if outer.is_in_layer {
                around.parents = around.parents.iter().chain([&around.layer]).cloned().collect();
            }
            (around.layer, around.name, frame.is_in_layer) = (layer.clone(), None, true);
        } else if label.name.is_some() {
            around.name = label.name.clone();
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
        frame.opacity *= f64::from(group.opacity().get());
        if let Some(clip) = group.clip_path().filter(|_| self.applies_clips) {
            clips::add(
                clip,
                frame.transform,
                &mut frame.around.clips,
                self.canvas.raw,
                &mut self.canvas.work,
            )?;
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
        let is_seen = |opacity: usvg::Opacity| f64::from(opacity.get()) * frame.opacity >= LEAST_OPACITY;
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

        let mut contours = paths::contours(path.data(), frame.transform, self.canvas.raw)?;
        if stroke.is_none() && path.fill().is_some() {
            // Even a fill that cannot be seen closes its path.
            close(&mut contours);
        }
        let scale = frame.transform.determinant().abs().sqrt();
        let pen = stroke.map(|stroke| {
            let dashes = stroke.dasharray().unwrap_or_default();
            Pen {
                colour: colour_of(stroke.paint()),
                width: f64::from(stroke.width().get()) * scale,
                dashes: dashes.iter().map(|&length| f64::from(length) * scale).collect(),
                has_round_ends: stroke.linecap() == usvg::LineCap::Round,
            }
        });
        let fill = fill.map(|fill| Fill {
            colour: colour_of(fill.paint()),
            rule: clips::rule_of(fill),
        });
        self.canvas.paint(contours, pen.as_ref(), fill, &frame.around)
    }

    fn add_text(&mut self, line: &TextLine, square: &usvg::Path, frame: &Frame) -> Result<()> {
        let style = frame
            .around
            .style(square.fill().and_then(|fill| colour_of(fill.paint())));
        let square = square.data().bounds();
        let height = CAPITAL_SHARE * f64::from(square.height());
        let start = Point::new(
            f64::from(square.left()) - line.anchor * text_width(&line.text, height),
            -f64::from(square.top()),
        );
        let upright = Transform::scale(1.0, -1.0).then(frame.transform);
        let text = placed_text(line.text.clone(), start, height, 0.0, style, upright);
        self.canvas.raw.add(frame.around.item(text, Appearance::Text))
    }
}
