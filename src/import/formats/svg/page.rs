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

pub struct Page {
    pub unit: Unit,
    pub dpi: f64,
    /// In user units, if the file states one.
    pub size: Option<Point>,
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

/// Pixels per inch, as the program that wrote the file counts them.
fn detect_dpi(root: Node, text: &str, pixels: Option<Point>) -> (f64, Basis, String) {
    let head = &text[..text.floor_char_boundary(root.range().start + 2000)];
    let inkscape = root.attributes().find(|attribute| {
        attribute.name() == "version"
            && attribute
                .namespace()
                .is_some_and(|namespace| namespace.contains("inkscape"))
    });
    let paper_at = |dpi: &f64| {
        let is_paper = |size: Point, &(short, long): &(f64, f64)| {
            (size.x.min(size.y) - short * dpi).abs() < 0.6 && (size.x.max(size.y) - long * dpi).abs() < 0.6
        };
        pixels.is_some_and(|size| PAPERS.iter().any(|paper| is_paper(size, paper)))
    };
    let (dpi, source) = if let Some(version) = inkscape {
        let minor = version
            .value()
            .strip_prefix("0.")
            .and_then(|rest| rest.get(..2)?.parse::<u32>().ok());
        if minor.is_some_and(|minor| minor < 92) {
            (90.0, "as in Inkscape before 0.92")
        } else {
            (96.0, "as in Inkscape")
        }
    } else if head.contains("Illustrator") || root.has_attribute("data-name") {
        (72.0, "as in Illustrator")
    } else if let Some(dpi) = [72.0, 90.0, 96.0].into_iter().find(paper_at) {
        (dpi, "which makes the page a paper size")
    } else {
        return (
            96.0,
            Basis::Assumed,
            "96 per inch assumed, as the file states no physical size".to_owned(),
        );
    };
    (dpi, Basis::Declared, format!("{dpi} per inch, {source}"))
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
        let (dpi, basis, reason) = match settings.dpi {
            Some(dpi) => (dpi, Basis::Given, format!("{dpi} per inch, given by --dpi")),
            None => detect_dpi(root, text, pixels.or(view.map(|view| Point::new(view.w, view.h)))),
        };
        let pixel = 25.4 / dpi;
        let millimetres =
            sides.map(|side| side.map(|side| side.number * physical(side.unit).map_or(pixel, |unit| unit.1)));
        let stated = sides.into_iter().flatten().find_map(|side| physical(side.unit));
        let mut unit = match stated {
            Some((name, size)) if view.is_some() => {
                Unit::new(name, size, Basis::Declared, "the page's size and viewBox")
            }
            _ => Unit::new("px", pixel, basis, reason),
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
        if let Some(given) = settings.unit {
            (unit, scale) = (Unit::given(given), Point::new(given, given));
        }
        let origin = corner + Point::new(0.0, size.map_or(0.0, |size| size.y));
        Ok(Self {
            unit,
            dpi,
            size,
            transform: Transform::translation(-origin).then(Transform::scale(scale.x, -scale.y)),
        })
    }
}
