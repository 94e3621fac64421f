//! What can be told of one element of the source.

use usvg::roxmltree::Node;

use crate::import::notes::excerpt;
use crate::model::{Error, Result};

pub const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];
const LENGTHS: [&str; 13] = [
    "x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry", "width", "height",
];

/// An attribute of any namespace.
pub fn any_attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes()
        .find(|attribute| attribute.name() == name)
        .map(|attribute| attribute.value())
}

/// The element's name if it is one of SVG's, and else nothing.
pub fn kind<'a>(node: Node<'a, '_>) -> &'a str {
    if node
        .tag_name()
        .namespace()
        .is_none_or(|namespace| namespace.contains("w3.org/2000/svg"))
    {
        node.tag_name().name()
    } else {
        ""
    }
}

/// A property given on the element itself, in its style or as an attribute.
pub fn property<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let rules = node
        .attribute("style")
        .unwrap_or_default()
        .split(';')
        .filter_map(|rule| rule.split_once(':'));
    rules
        .filter(|rule| rule.0.trim() == name)
        .map(|rule| rule.1.trim())
        .next_back()
        .or(node.attribute(name))
}

/// The elements that each hold one line of a text.
pub fn lines_of<'a, 'input>(text: Node<'a, 'input>) -> Vec<(Node<'a, 'input>, String)> {
    let mut lines = vec![(text, String::new())];
    for node in text.descendants().skip(1) {
        if kind(node) == "tspan" && node.has_attribute("y") {
            lines.push((node, String::new()));
        } else if let Some(line) = lines.last_mut().filter(|_| node.is_text()) {
            line.1 += node.text().unwrap_or_default();
        }
    }
    for line in &mut lines {
        line.1 = line.1.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    lines.retain(|line| !line.1.is_empty());
    lines
}

/// Illustrator and CorelDRAW write a space in an id as `_x20_` or `_x0020_`.
pub fn decoded_id(id: &str) -> String {
    let mut pieces = id.split("_x");
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |name, piece| {
        let coded = piece
            .split_once('_')
            .filter(|(digits, _)| matches!(digits.len(), 2 | 4));
        match coded.and_then(|(digits, rest)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))) {
            Some((character, rest)) => format!("{name}{character}{rest}"),
            None => format!("{name}_x{piece}"),
        }
    })
}

/// Whether an editor made the id up, as with `path1234`.
pub fn is_generated(id: &str) -> bool {
    let word = id
        .trim_matches(|character: char| !character.is_alphabetic())
        .to_lowercase();
    word.len() < 2
        || SHAPES.contains(&word.as_str())
        || ["svg", "use", "text", "layer", "group", "xmlid", "shape"].contains(&word.as_str())
}

/// usvg would read a damaged attribute in part, or as zero, and so give a wrong shape. An empty `only` is all.
pub fn check(node: Node, only: &[&str]) -> Result<()> {
    for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
        let value = attribute.value().trim();
        let is_sound = match attribute.name() {
            name if !only.is_empty() && !only.contains(&name) => true,
            _ if ["", "none", "auto"].contains(&value) => true,
            "d" => svgtypes::PathParser::from(value).all(|segment| segment.is_ok_and(super::paths::is_in_range)),
            "points" => svgtypes::NumberListParser::from(value).all(|number| number.is_ok()),
            "transform" => value.parse::<svgtypes::Transform>().is_ok(),
            name => {
                !LENGTHS.contains(&name)
                    || value
                        .parse::<svgtypes::Length>()
                        .is_ok_and(|length| length.number.abs() < 1e12)
            }
        };
        if !is_sound {
            let line = node.document().text_pos_at(node.range().start).row;
            let (name, element, value) = (attribute.name(), kind(node), excerpt(value));
            return Err(Error::input(format!(
                "line {line}: the {name} of this {element} is damaged ('{value}'); mend it, or export the drawing again"
            )));
        }
    }
    Ok(())
}
