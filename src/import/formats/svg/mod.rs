//! Reads SVG through usvg, which resolves styles, `use` and transforms.

mod clips;
mod css;
mod elements;
mod page;
mod paths;
mod prepare;
mod shapes;

use std::borrow::Cow;

use page::Page;
use usvg::roxmltree::{self, Document};

use crate::geometry::{Bounds, Point};
use crate::import::ImportSettings;
use crate::import::notes::{Notes, excerpt};
use crate::import::raw_drawing::RawDrawing;
use crate::model::{Error, Result};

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
            "this is a <{name}> document, not a drawing that is read; export the drawing as SVG or DXF"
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

    let mut raw = RawDrawing::new(page.unit, settings.tolerance, notes);
    let paper = page.size.map(|size| Bounds {
        min: Point::default(),
        max: Point::new(size.x * page.transform.x_axis.x, -size.y * page.transform.y_axis.y),
    });
    raw.pages = paper.into_iter().collect();
    shapes::read(&tree, &prepared, page.transform, raw, settings)
}
