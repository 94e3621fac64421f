//! The true size of an SVG's user unit.

use svgtypes::{Length, LengthUnit, ViewBox};
use usvg::roxmltree::Node;

use crate::geometry::{Point, Transform};
use crate::import::ImportSettings;
use crate::import::notes::excerpt;
use crate::import::raw_drawing::{Basis, Unit};
use crate::model::{Error, Result};

/// A4, A3 and Letter, in inches.
const PAPERS: [(f64, f64); 3] = [(8.2677, 11.6929), (11.6929, 16.5354), (8.5, 11.0)];

/// A5, Legal and Tabloid.
const RARER_PAPERS: [(f64, f64); 3] = [(5.8268, 8.2677), (8.5, 14.0), (11.0, 17.0)];

const MAKES_PAPER: &str = "which makes the page a paper size";
/// How far a page's size may be off for being rounded to pixels.
const ROUNDED_PIXEL: f64 = 0.6;
/// The resolutions that Affinity offers for a document.
const AFFINITY_DPI: [f64; 7] = [96.0, 72.0, 300.0, 144.0, 192.0, 400.0, 600.0];
/// Programs leave their traces within this many bytes of the start.
const HEAD_BYTES: usize = 2000;

pub struct Page {
    pub unit: Unit,
    pub dpi: f64,
    /// In user units, if the file states one.
    pub size: Option<Point>,
    /// The upper left corner, in user units.
    pub corner: Point,
    /// From user units to mm, with y up from the page's lower left corner.
    pub transform: Transform,
}

fn physical(unit: LengthUnit) -> Option<(&'static str, f64)> {
    match unit {
        LengthUnit::Mm => Some(("mm", 1.0)),
        LengthUnit::Cm => Some(("cm", 10.0)),
        LengthUnit::In => Some(("in", 25.4)),
        LengthUnit::Pt => Some(("pt", 25.4 / 72.0)),
        LengthUnit::Pc => Some(("pc", 25.4 / 6.0)),
        _ => None,
    }
}

/// The root's width or height, from its style or its attribute. `None` if it is relative.
fn side(root: Node, name: &str) -> Result<Option<Length>> {
    let styled = root
        .attribute("style")
        .into_iter()
        .flat_map(|style| style.split(';'))
        .filter_map(|rule| rule.split_once(':'));
    let styled = styled.filter(|rule| rule.0.trim() == name).map(|rule| rule.1);
    let mut stated = root.attribute(name).into_iter().chain(styled).map(str::trim);
    let Some(text) = stated.find(|text| !text.is_empty() && *text != "auto" && !text.ends_with('%')) else {
        return Ok(None);
    };
    let length = text
        .to_lowercase()
        .replace(' ', "")
        .replace(',', ".")
        .parse::<Length>()
        .ok();
    let length = length.filter(|length| length.number > 0.0).ok_or_else(|| {
        Error::input(format!(
            "the page's {name} '{}' is not a length such as 210mm; mend it",
            excerpt(text)
        ))
    })?;
    Ok(Some(length).filter(|length| !matches!(length.unit, LengthUnit::Em | LengthUnit::Ex)))
}

/// Pixels per inch and the reason for them. Several values, the likeliest first, mean that the file does not tell.
fn detect_dpi(root: Node, text: &str, pixels: Option<Point>) -> (Vec<f64>, &'static str) {
    let head = &text[..text.floor_char_boundary(root.range().start + HEAD_BYTES)];
    let declares = |word: &str| root.namespaces().any(|namespace| namespace.uri().contains(word));
    let is_inkscape = |namespace: &str| namespace.contains("inkscape");
    let mut attributes = root.attributes();
    let inkscape =
        attributes.find(|attribute| attribute.name() == "version" && attribute.namespace().is_some_and(is_inkscape));
    let is_illustrator = head.contains("Illustrator")
        || root.has_attribute("data-name")
        || declares("ns.adobe.com")
        || [".cls-1", ".st0"].iter().any(|class| head.contains(class));
    let making_paper = |candidates: &[f64], slack: f64| {
        let size = pixels?;
        let (short_side, long_side) = (size.x.min(size.y), size.x.max(size.y));
        PAPERS.iter().chain(&RARER_PAPERS).find_map(|&(short, long)| {
            let fits =
                |dpi: &&f64| (short_side - short * **dpi).abs() < slack && (long_side - long * **dpi).abs() < slack;
            candidates.iter().find(fits).copied()
        })
    };

    if let Some(version) = inkscape {
        let minor = version
            .value()
            .strip_prefix("0.")
            .and_then(|rest| rest.get(..2)?.parse::<u32>().ok());
        let (own, source) = match minor {
            Some(..92) => (90.0, "as in Inkscape before 0.92"),
            _ => (96.0, "as in Inkscape"),
        };
        // Inkscape keeps the numbers of a file that it opens, and shows them at its own scale.
        if !is_illustrator && !declares("serif.com") {
            return (vec![own], source);
        } else if is_illustrator {
            return match making_paper(&[72.0, own], ROUNDED_PIXEL) {
                Some(dpi) => (vec![dpi], MAKES_PAPER),
                None => (
                    vec![72.0, own],
                    "as in Illustrator, though Inkscape saved the file last",
                ),
            };
        }
    }
    if declares("serif.com") {
        // Affinity writes the pixels of the document's own resolution, rounded up, and does not say what that is.
        if let Some(dpi) = making_paper(&AFFINITY_DPI, 1.0 + ROUNDED_PIXEL) {
            return (vec![dpi], MAKES_PAPER);
        }
        let is_round = |side: f64, dpi: f64| [10.0 / 25.4, 1.0].iter().any(|step| side % (step * dpi) < 1.0 + 1e-6);
        let mut likely = AFFINITY_DPI.to_vec();
        likely.sort_by_key(|&dpi| !pixels.is_some_and(|size| is_round(size.x, dpi) && is_round(size.y, dpi)));
        (likely, "assumed, as Affinity does not state its resolution")
    } else if is_illustrator {
        (vec![72.0], "as in Illustrator")
    } else if let Some(dpi) = making_paper(&[72.0, 90.0, 96.0], ROUNDED_PIXEL) {
        (vec![dpi], MAKES_PAPER)
    } else {
        (vec![96.0, 72.0, 90.0], "assumed, as the file states no physical size")
    }
}

impl Page {
    pub fn new(root: Node, text: &str, settings: &ImportSettings) -> Result<Self> {
        let sides = [side(root, "width")?, side(root, "height")?];
        let view = root
            .attribute("viewBox")
            .or(root.attribute("viewbox"))
            .filter(|view| !view.trim().is_empty());
        let misread = |view| {
            Error::input(format!(
                "the viewBox '{}' is not four numbers with a size; mend it",
                excerpt(view)
            ))
        };
        let view = view
            .map(|view| view.parse::<ViewBox>().map_err(|_| misread(view)))
            .transpose()?;
        let both = |sides: [Option<f64>; 2]| Some(Point::new(sides[0]?, sides[1]?));
        let pixels = both(sides.map(|side| {
            side.filter(|side| physical(side.unit).is_none())
                .map(|side| side.number)
        }));
        let (likely_dpi, source) = match settings.dpi {
            Some(dpi) => (vec![dpi], "given by --dpi"),
            None => detect_dpi(root, text, pixels.or(view.map(|view| Point::new(view.w, view.h)))),
        };
        let dpi = likely_dpi[0];
        let reason = format!("{dpi} per inch, {source}");
        let pixel = 25.4 / dpi;
        let millimetres =
            sides.map(|side| side.map(|side| side.number * physical(side.unit).map_or(pixel, |unit| unit.1)));
        let stated = sides.into_iter().flatten().find_map(|side| physical(side.unit));
        let mut unit = match stated {
            Some((name, size)) if view.is_some() => {
                Unit::new(name, size, Basis::Declared, "the page's size and viewBox")
            }
            _ if settings.dpi.is_some() => Unit::new("px", pixel, Basis::Given, reason),
            _ if likely_dpi.len() == 1 => Unit::new("px", pixel, Basis::Declared, reason),
            _ => Unit {
                likely_dpi,
                ..Unit::new("px", pixel, Basis::Assumed, reason)
            },
        };
        let (corner, size) = match view {
            Some(view) => (Point::new(view.x, view.y), Some(Point::new(view.w, view.h))),
            None => (Point::default(), both(millimetres).map(|size| size * (1.0 / pixel))),
        };
        let fits = size.map_or([None; 2], |size| {
            [
                millimetres[0].map(|side| side / size.x),
                millimetres[1].map(|side| side / size.y),
            ]
        });
        let keeps_aspect = root
            .attribute("preserveAspectRatio")
            .is_none_or(|value| value.trim() != "none");
        let slices = root
            .attribute("preserveAspectRatio")
            .is_some_and(|value| value.contains("slice"));
        let even = fits
            .into_iter()
            .flatten()
            .reduce(if slices { f64::max } else { f64::min })
            .unwrap_or(pixel);
        let mut scale = both(fits).filter(|_| !keeps_aspect).unwrap_or(Point::new(even, even));
        unit.is_of_coordinates = [scale.x, scale.y]
            .iter()
            .all(|scale| (scale / unit.millimetres - 1.0).abs() < 1e-9);
        if let Some(given) = settings.unit {
            (unit, scale) = (Unit::given(given), Point::new(given, given));
        }
        let origin = corner + Point::new(0.0, size.map_or(0.0, |size| size.y));
        Ok(Self {
            unit,
            dpi,
            size,
            corner,
            transform: Transform::translation(-origin).then(Transform::scale(scale.x, -scale.y)),
        })
    }
}
