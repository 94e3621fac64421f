//! Reads SVG through usvg, which resolves styles, `use` and transforms.

mod page;
mod paths;
mod prepare;

use std::borrow::Cow;
use std::sync::Arc;

use page::Page;
use prepare::{Prepared, TEXT_TAG};
use usvg::roxmltree::{self, Document};

use crate::geometry::{Bounds, Point, Transform};
use crate::import::ImportSettings;
use crate::import::notes::{Notes, excerpt};
use crate::import::raw_drawing::{Appearance, Item, RawDrawing, micrometres, placed_text};
use crate::model::{Colour, Curve, Detail, Error, Result, Style, text_width};

/// The height of a capital over the font size, in common fonts.
const CAPITAL_SHARE: f64 = 0.72;

/// Files pasted together by hand lack the declarations of a few prefixes at most.
const MAX_MISSING_PREFIXES: usize = 8;

fn parse(text: &str) -> std::result::Result<Document<'_>, roxmltree::Error> {
    Document::parse_with_options(
        text,
        roxmltree::ParsingOptions {
            allow_dtd: true,
            ..Default::default()
        },
    )
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "the SVG is damaged or cut short ({}); export or copy it again",
        excerpt(&cause.to_string())
    ))
}

pub fn read(text: &str, settings: &ImportSettings) -> Result<RawDrawing> {
    let mut text = Cow::Borrowed(text.trim_end_matches(['\0', '\u{1a}']));
    for _ in 0..MAX_MISSING_PREFIXES {
        let prefix = match parse(&text) {
            Ok(document) => return read_document(&document, settings),
            Err(roxmltree::Error::UnknownNamespace(prefix, _)) => prefix,
            Err(cause) => return Err(damaged(cause)),
        };
        text = text
            .replacen("<svg", &format!(r#"<svg xmlns:{prefix}="{prefix}""#), 1)
            .into();
    }
    Err(damaged("its namespaces are not declared"))
}

fn read_document(document: &Document, settings: &ImportSettings) -> Result<RawDrawing> {
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        let name = excerpt(root.tag_name().name());
        return Err(Error::input(format!(
            "this is a <{name}> document, not DXF or SVG; export the drawing as one of them"
        )));
    }
    let page = Page::new(root, document.input_text(), settings)?;
    let mut notes = Notes::default();
    let mut prepared = prepare::prepare(root, &page, settings, &mut notes)?;
    let options = usvg::Options {
        dpi: page.dpi as f32,
        font_size: 16.0,
        ..usvg::Options::default()
    };
    let image_href = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let tree = usvg::Tree::from_str(
        &std::mem::take(&mut prepared.xml),
        &options,
        &usvg::Resolvers { image_href },
    )
    .map_err(damaged)?;

    let raw = RawDrawing::new(page.unit, settings.tolerance, notes);
    let paper = page
        .size
        .map(|size| Point::new(size.x * page.transform.x_axis.x, -size.y * page.transform.y_axis.y));
    let mut reader = Reader {
        prepared: &prepared,
        raw,
        paper,
        unpainted: Vec::new(),
        shape_count: 0,
    };
    let top = Frame {
        transform: page.transform,
        layer: Style::default().layer,
        name: None,
        is_lettering: false,
    };
    reader.read_group(tree.root(), &top)?;
    let Reader {
        mut raw,
        unpainted,
        shape_count,
        ..
    } = reader;
    raw.notes.leave_out(
        "hidden or empty shape",
        prepared.shape_count.saturating_sub(shape_count) as usize,
    );
    if raw.items.iter().any(|item| matches!(item.detail, Detail::Slit(_))) {
        raw.notes.leave_out(
            "shape with no paint, or white and the size of the page",
            unpainted.len(),
        );
    } else {
        unpainted.into_iter().try_for_each(|item| raw.add(item))?;
    }
    Ok(raw)
}

/// What shapes take from the groups that they are in.
#[derive(Clone)]
struct Frame {
    transform: Transform,
    layer: Arc<str>,
    name: Option<Arc<str>>,
    is_lettering: bool,
}

struct Reader<'a> {
    prepared: &'a Prepared,
    raw: RawDrawing,
    /// The page's size in mm.
    paper: Option<Point>,
    /// Shapes that cannot be seen, which count only if there are no others.
    unpainted: Vec<Item>,
    shape_count: u64,
}

fn colour_of(paint: &usvg::Paint) -> Option<Colour> {
    let usvg::Paint::Color(colour) = paint else { return None };
    Some(Colour([colour.red, colour.green, colour.blue])).filter(|&colour| colour != Colour([0; 3]))
}

impl Reader<'_> {
    fn labelled(&self, id: &str, outer: &Frame) -> Frame {
        let Some(label) = self.prepared.labels.get(id) else {
            return outer.clone();
        };
        Frame {
            transform: outer.transform,
            layer: label.layer.as_ref().unwrap_or(&outer.layer).clone(),
            name: if label.layer.is_some() {
                None
            } else {
                label.name.clone().or(outer.name.clone())
            },
            is_lettering: label.is_lettering || outer.is_lettering,
        }
    }

    /// usvg's own absolute transforms are f32, and wrong under some `use` elements.
    fn read_group(&mut self, group: &usvg::Group, outer: &Frame) -> Result<()> {
        let own = group.transform();
        let widen = |x: f32, y: f32| Point::new(x.into(), y.into());
        let own = Transform {
            x_axis: widen(own.sx, own.ky),
            y_axis: widen(own.kx, own.sy),
            offset: widen(own.tx, own.ty),
        };
        let frame = Frame {
            transform: own.then(outer.transform),
            ..self.labelled(group.id(), outer)
        };
        group.children().iter().try_for_each(|node| match node {
            usvg::Node::Group(inner) => self.read_group(inner, &frame),
            usvg::Node::Path(path) => self.read_path(path, self.labelled(path.id(), &frame)),
            _ => Ok(()),
        })
    }

    fn read_path(&mut self, path: &usvg::Path, frame: Frame) -> Result<()> {
        let (stroke, fill) = (path.stroke(), path.fill().map(usvg::Fill::paint));
        let is_painted = stroke.is_some() || fill.is_some();
        if is_painted && !path.is_visible() {
            return Ok(());
        }
        self.shape_count += 1;
        let item = |detail: Detail, appearance: Appearance| Item {
            detail,
            appearance,
            hidden: false,
            name: frame.name.clone(),
        };
        let style = |paint: Option<&usvg::Paint>| Style {
            layer: frame.layer.clone(),
            colour: paint.and_then(colour_of),
            ..Style::default()
        };
        let tag = stroke
            .map(|stroke| stroke.miterlimit().get() - TEXT_TAG)
            .filter(|&tag| tag >= 0.0);
        if let Some(line) = tag.and_then(|tag| self.prepared.texts.get(tag as usize)) {
            let square = path.data().bounds();
            let height = CAPITAL_SHARE * f64::from(square.height());
            let start = Point::new(
                f64::from(square.left()) - line.anchor * text_width(&line.text, height),
                -f64::from(square.top()),
            );
            let upright = Transform::scale(1.0, -1.0).then(frame.transform);
            return self.raw.add(item(
                placed_text(line.text.clone(), start, height, 0.0, style(fill), upright),
                Appearance::Line,
            ));
        }
        let scale = frame.transform.determinant().abs().sqrt();
        let dashes = stroke.and_then(usvg::Stroke::dasharray).unwrap_or_default();
        let dashes: Vec<f64> = dashes.iter().map(|&length| f64::from(length) * scale).collect();
        let style = Style {
            dashes: micrometres(&dashes),
            is_filled: stroke.is_none() && fill.is_some(),
            ..style(stroke.map(usvg::Stroke::paint).or(fill))
        };
        let contours = paths::contours(path.data(), frame.transform, &mut self.raw)?;
        let bounds = contours
            .iter()
            .map(|contour| contour.bounds())
            .fold(Bounds::EMPTY, Bounds::union);
        if bounds.min == bounds.max && stroke.is_some_and(|stroke| stroke.linecap() == usvg::LineCap::Round) {
            return self.raw.add(item(
                Detail::Point {
                    position: bounds.min,
                    style,
                },
                Appearance::Line,
            ));
        }
        let covers_page = self.paper.is_some_and(|size| {
            bounds.grown(0.01).encloses(Bounds {
                min: Point::default(),
                max: size,
            })
        });
        let is_background =
            stroke.is_none() && style.colour == Some(Colour([255; 3])) && covers_page && contours.len() == 1;
        for mut contour in contours {
            // A fill paints an open path as if it were closed.
            contour.closed |= stroke.is_none() && fill.is_some() && contour.vertices.len() > 2;
            let appearance = match stroke {
                _ if frame.is_lettering => Appearance::Lettering,
                Some(stroke) if stroke.dasharray().is_some() && !contour.closed => Appearance::Annotation,
                None if fill.is_some() => Appearance::Filled,
                _ => Appearance::Line,
            };
            let item = item(
                Detail::Slit(Curve {
                    contour,
                    style: style.clone(),
                }),
                appearance,
            );
            if is_painted && !is_background {
                self.raw.add(item)?
            } else {
                self.unpainted.push(item)
            }
        }
        Ok(())
    }
}
