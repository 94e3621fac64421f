//! Rewrites CSS transforms, which have units and more functions, as the SVG ones that usvg reads.

use crate::geometry::Point;
use crate::import::notes::excerpt;
use crate::model::{Error, Result};

/// What lengths are measured against.
#[derive(Clone, Copy)]
pub struct Measures {
    pub dpi: f64,
    /// The size of the view in user units.
    pub view: Point,
}

/// The declarations of a `style` attribute or a whole style sheet, with every transform in SVG's form.
pub fn with_svg_transforms(css: &str, measures: Measures) -> Result<String> {
    if !["transform", "translate", "rotate", "scale"]
        .iter()
        .any(|property| css.contains(property))
    {
        return Ok(css.to_owned());
    }
    let mut rewritten = String::with_capacity(css.len());
    for block in css.split_inclusive(['{', '}']) {
        if block.ends_with('{') {
            rewritten += block;
            continue;
        }
        // CSS applies these in this order, however they are written.
        let mut transforms = [
            ("translate", None),
            ("rotate", None),
            ("scale", None),
            ("transform", None),
        ];
        for declaration in block.trim_end_matches('}').split(';') {
            let (name, value) = declaration.split_once(':').unwrap_or((declaration, ""));
            // A comment may stand before the name.
            let name = name.rsplit("*/").next().unwrap_or(name).trim();
            match transforms.iter_mut().find(|transform| transform.0 == name) {
                Some(transform) => transform.1 = Some(value.trim().trim_end_matches("!important").trim()),
                None => rewritten.extend([declaration, ";"]),
            }
        }
        let mut functions = String::new();
        for (name, value) in transforms {
            let list = match value {
                None => continue,
                Some("none" | "" | "initial" | "unset") => "scale(1)".to_owned(),
                Some(value) if name == "transform" => value.to_owned(),
                Some(value) => format!("{name}({value})"),
            };
            functions += &converted(&list, measures).ok_or_else(|| {
                Error::input(format!(
                    "the CSS transform '{}' cannot be read; save the drawing as plain SVG",
                    excerpt(&list)
                ))
            })?;
        }
        if !functions.is_empty() {
            rewritten += &format!("transform:{functions}");
        }
        if block.ends_with('}') {
            rewritten.push('}');
        }
    }
    Ok(rewritten)
}

fn converted(list: &str, measures: Measures) -> Option<String> {
    let mut functions = String::new();
    for function in list
        .split_terminator(')')
        .filter(|function| !function.trim().is_empty())
    {
        let (name, arguments) = function.split_once('(')?;
        let arguments: Vec<&str> = arguments
            .split([',', ' ', '\n', '\t'])
            .filter(|word| !word.is_empty())
            .collect();
        let x = |text: &str| length(text, measures.view.x, measures.dpi);
        let y = |text: &str| length(text, measures.view.y, measures.dpi);
        let name = name.trim_matches([',', ' ', '\n', '\t']).to_lowercase();
        functions += &match (name.as_str(), &arguments[..]) {
            ("translate" | "translatex", [along]) => format!("translate({} 0)", x(along)?),
            ("translatey", [down]) => format!("translate(0 {})", y(down)?),
            ("translate" | "translate3d", [along, down, ..]) => format!("translate({} {})", x(along)?, y(down)?),
            ("translatez", [_]) => String::new(),
            ("scale", [both]) => format!("scale({})", factor(both)?),
            ("scalex", [along]) => format!("scale({} 1)", factor(along)?),
            ("scaley", [down]) => format!("scale(1 {})", factor(down)?),
            ("scale" | "scale3d", [along, down, ..]) => format!("scale({} {})", factor(along)?, factor(down)?),
            ("rotate" | "rotatez", [angle]) => format!("rotate({})", degrees(angle)?),
            ("rotate", [angle, along, down]) => format!("rotate({} {} {})", degrees(angle)?, x(along)?, y(down)?),
            ("skew" | "skewx", [angle]) => format!("skewX({})", degrees(angle)?),
            ("skewy", [angle]) => format!("skewY({})", degrees(angle)?),
            ("skew", [along, down]) => {
                let slope = |angle: &str| Some(libm::tan(degrees(angle)?.to_radians()));
                format!("matrix(1 {} {} 1 0 0)", slope(down)?, slope(along)?)
            }
            ("matrix", [_, _, _, _, _, _]) => format!("matrix({})", arguments.join(" ")),
            _ => return None,
        };
    }
    functions.parse::<svgtypes::Transform>().is_ok().then_some(functions)
}

/// A number times the size of its unit. The last of `units` is the empty one.
fn measured(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let text = text.to_lowercase();
    let (number, size) = units
        .iter()
        .find_map(|&(unit, size)| Some((text.strip_suffix(unit)?, size)))?;
    Some(number.parse::<f64>().ok()? * size).filter(|value| value.is_finite())
}

fn length(text: &str, whole: f64, dpi: f64) -> Option<f64> {
    let millimetre = dpi / 25.4;
    let units = [
        ("px", 1.0),
        ("mm", millimetre),
        ("cm", 10.0 * millimetre),
        ("in", dpi),
        ("pt", dpi / 72.0),
        ("pc", dpi / 6.0),
        ("%", whole / 100.0),
        ("", 1.0),
    ];
    measured(text, &units)
}

fn factor(text: &str) -> Option<f64> {
    measured(text, &[("%", 0.01), ("", 1.0)])
}

fn degrees(text: &str) -> Option<f64> {
    measured(
        text,
        &[
            ("deg", 1.0),
            ("grad", 0.9),
            ("rad", 1_f64.to_degrees()),
            ("turn", 360.0),
            ("", 1.0),
        ],
    )
}

/// A `transform-origin` as shares of a box's width and height. `None` if it has a length other than zero.
pub fn origin_in_box(origin: &str) -> Option<Point> {
    let mut words: Vec<&str> = origin.split_whitespace().collect();
    words.resize(2, "center");
    if ["top", "bottom"].contains(&words[0]) || ["left", "right"].contains(&words[1]) {
        words.swap(0, 1);
    }
    let share = |word: &str| match word {
        "left" | "top" | "0" | "0px" => Some(0.0),
        "center" => Some(0.5),
        "right" | "bottom" => Some(1.0),
        _ => measured(word, &[("%", 0.01)]),
    };
    Some(Point::new(share(words[0])?, share(words[1])?))
}
