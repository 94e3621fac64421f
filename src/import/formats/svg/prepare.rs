//! Writes an SVG again with only what bears on cutting, in a form from which usvg loses nothing in silence.
//!
//! Images, markers, masks and filters go, so that no file is opened and no shape is invented. Layers get ids that
//! lead back to their names. usvg has no fonts here, so each text becomes a tagged square of one em, which takes
//! part in styles, transforms and `use` like any shape.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use usvg::roxmltree::{Node, NodeId};

use super::css::{self, Measures};
use super::elements::{SHAPES, any_attribute, check, decoded_id, is_generated, kind, lines_of, property};
use super::page::Page;
use crate::geometry::Point;
use crate::import::ImportSettings;
use crate::import::limits::{self, DEEPEST_ELEMENTS, MAX_VERTICES};
use crate::import::notes::{Notes, excerpt};
use crate::import::operations::{Operation, names_an_operation};
use crate::model::{Error, Result};

const SVG: &str = "http://www.w3.org/2000/svg";
/// usvg's own limit.
const MAX_ELEMENTS: u64 = 1_000_000;

/// The square of text number n has a miter limit of this plus n; ids would not survive a `use`.
pub const TEXT_TAG: f32 = 4_000_000.0;

/// What the source says of the element with a given id.
#[derive(Default)]
pub struct Label {
    pub layer: Option<Arc<str>>,
    pub name: Option<Arc<str>>,
    pub is_lettering: bool,
    /// For `transform-box: fill-box`, which usvg lacks: the point that stays put, as shares of the shape's box.
    pub origin: Option<Point>,
}

pub struct TextLine {
    pub text: String,
    /// The share of its width that lies before its position.
    pub anchor: f64,
}

#[derive(Default)]
pub struct Prepared {
    pub xml: String,
    pub labels: HashMap<String, Label>,
    pub texts: Vec<TextLine>,
    /// How many shapes and lines of text there are to draw, with each `use` expanded.
    pub shape_count: u64,
    /// Judged by the size of the attributes.
    pub likely_vertices: u64,
}

struct Writer<'a, 'input> {
    prepared: Prepared,
    by_id: HashMap<&'a str, Node<'a, 'input>>,
    weights: HashMap<NodeId, [u64; 3]>,
    has_inkscape_layers: bool,
    measures: Measures,
    settings: &'a ImportSettings,
    notes: &'a mut Notes,
}

pub fn prepare(root: Node, page: &Page, settings: &ImportSettings, notes: &mut Notes) -> Result<Prepared> {
    let mut by_id = HashMap::new();
    for (id, node) in root
        .descendants()
        .filter_map(|node| Some((node.attribute("id")?, node)))
    {
        by_id.entry(id).or_insert(node);
    }
    let has_inkscape_layers = root
        .descendants()
        .any(|node| any_attribute(node, "groupmode") == Some("layer"));
    let size = page.size.unwrap_or(Point::new(100.0, 100.0));
    let measures = Measures {
        dpi: page.dpi,
        view: size,
    };
    let mut writer = Writer {
        measures,
        prepared: Prepared::default(),
        by_id,
        weights: HashMap::new(),
        has_inkscape_layers,
        settings,
        notes,
    };
    let [elements, bytes, _] = writer.weight(root, 0)?;
    limits::check(elements, MAX_ELEMENTS, "elements with each use expanded")?;
    writer.prepared.likely_vertices = bytes / 16;
    limits::check(writer.prepared.likely_vertices, MAX_VERTICES, "vertices")?;
    // The page's own transform is applied afterwards, in f64.

    writer.put(format_args!(
        r#"<svg xmlns="{SVG}" width="{}" height="{}""#,
        size.x, size.y
    ));
    writer.attributes(
        root,
        &[
            "width",
            "height",
            "viewBox",
            "x",
            "y",
            "style",
            "transform",
            "transform-origin",
        ],
    );
    writer.put(format_args!("><style>*{{filter:none !important}}</style><g"));
    // The page itself is turned and scaled about its centre.
    let centre = page.corner + size * 0.5;
    writer.attribute("transform-origin", &format!("{} {}", centre.x, centre.y));
    if let Some(transform) = root.attribute("transform") {
        check(root, &["transform"])?;
        writer.attribute("transform", transform);
    }
    if property(root, "transform").is_some_and(|transform| !["", "none"].contains(&transform)) {
        writer
            .notes
            .warn("the page itself has a transform, which is applied as a browser does; check the size");
    }
    let style = root.attribute("style").unwrap_or_default().split(';');
    let style: Vec<&str> = style.filter(|rule| !rule.contains("background")).collect();
    writer.attribute("style", &css::with_svg_transforms(&style.join(";"), measures)?);
    writer.put(format_args!(">"));
    root.children().try_for_each(|child| writer.element(child, 1))?;
    writer.put(format_args!("</g></svg>"));
    writer.weights.clear();
    writer.prepared.shape_count = writer.weight(root, 0)?[2];
    Ok(writer.prepared)
}

impl<'a, 'input> Writer<'a, 'input> {
    fn put(&mut self, text: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = self.prepared.xml.write_fmt(text);
    }

    fn escaped(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '&' | '<' | '>' | '"' => self.put(format_args!("&#{};", u32::from(character))),
                other => self.prepared.xml.push(other),
            }
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.put(format_args!(" {name}=\""));
        self.escaped(value);
        self.put(format_args!("\""));
    }

    fn attributes(&mut self, node: Node, except: &[&str]) {
        let plain = node.attributes().filter(|attribute| attribute.namespace().is_none());
        for attribute in plain.filter(|attribute| !except.contains(&attribute.name())) {
            self.attribute(attribute.name(), attribute.value());
        }
    }

    fn target(&self, node: Node) -> Option<Node<'a, 'input>> {
        self.by_id
            .get(any_attribute(node, "href")?.trim().strip_prefix('#')?)
            .copied()
    }

    /// The elements, bytes of attributes and drawn shapes that an element expands to.
    fn weight(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<[u64; 3]> {
        if let Some(&known) = self.weights.get(&node.id()) {
            return Ok(known);
        }
        if depth > DEEPEST_ELEMENTS {
            let message =
                format!("a group uses itself, or lies beyond the limit of {DEEPEST_ELEMENTS} groups deep; ungroup it");
            return Err(Error::limit(message));
        }
        let shapes = if kind(node) == "text" {
            lines_of(node).len() as u64
        } else {
            SHAPES.contains(&kind(node)).into()
        };
        let bytes = node
            .attributes()
            .filter(|_| kind(node) != "image")
            .map(|attribute| attribute.value().len() as u64)
            .sum();
        let mut total = [1, bytes, shapes];
        let used = self.target(node).filter(|_| kind(node) == "use");
        for child in node.children().filter(Node::is_element).chain(used) {
            let mut weight = self.weight(child, depth + 1)?;
            let is_drawn =
                ["g", "a", "svg", "switch", "use", "text"].contains(&kind(child)) || SHAPES.contains(&kind(child));
            weight[2] *= u64::from(is_drawn || Some(child) == used);
            total = [0, 1, 2].map(|index| total[index].saturating_add(weight[index]));
        }
        if node.has_children() || used.is_some() {
            self.weights.insert(node.id(), total);
        }
        Ok(total)
    }

    fn element(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<()> {
        let name = kind(node);
        match name {
            "style" => {
                self.put(format_args!("<style>"));
                let sheet: String = node.children().filter_map(|child| child.text()).collect();
                if sheet.contains("fill-box") {
                    self.notes
                        .warn("a style sheet has a transform-box, which is not applied; check where the shapes lie");
                }
                self.escaped(&css::with_svg_transforms(&sheet, self.measures)?);
                self.put(format_args!("</style>"));
            }
            "linearGradient" | "radialGradient" | "pattern" => {
                self.put(format_args!("<linearGradient"));
                self.attribute("id", node.attribute("id").unwrap_or_default());
                self.put(format_args!("><stop/></linearGradient>"));
            }
            "image" => self.notes.leave_out("image", 1),
            "flowRoot" => self.notes.leave_out("flowed text (convert it to text or paths)", 1),
            "mask" => self.notes.leave_out("mask (the shapes are read whole)", 1),
            "clipPath" if self.settings.clip == Some(false) => self.notes.leave_out("clip (as asked)", 1),
            "clipPath" if node.descendants().any(|inner| kind(inner) == "text") => {
                self.notes.leave_out("clip by text (the shapes are read whole)", 1)
            }
            "use" if self.target(node).is_none() => {
                self.notes.leave_out("use of something that is not in this file", 1)
            }
            "text" => self.text(node),
            _ if ["g", "a", "svg", "defs", "symbol", "switch", "use", "clipPath"].contains(&name)
                || SHAPES.contains(&name) =>
            {
                check(node, &[])?;
                self.put(format_args!("<{name}"));
                let is_shown = self.label(node, depth);
                self.attributes(node, &["id", "href", "style"]);
                let mut style = css::with_svg_transforms(node.attribute("style").unwrap_or_default(), self.measures)?;
                if origin_in_box(node).is_some() {
                    style += ";transform-origin:0 0";
                }
                if is_shown || !style.is_empty() {
                    self.attribute(
                        "style",
                        &format!("{}{style}", if is_shown { "display:inline !important;" } else { "" }),
                    );
                }
                if let Some(target) = any_attribute(node, "href") {
                    self.attribute("href", target.trim());
                }
                self.put(format_args!(">"));
                // Illustrator wraps its layers in a switch and a group.
                let is_wrapper = name == "switch" || (name == "g" && !node.has_attribute("id"));
                node.children()
                    .try_for_each(|child| self.element(child, depth + usize::from(!is_wrapper)))?;
                self.put(format_args!("</{name}>"));
            }
            _ => {}
        }
        Ok(())
    }

    /// Writes the id and records what it stands for. Tells whether this is a layer that the user asked for by name.
    fn label(&mut self, node: Node, depth: usize) -> bool {
        let id = node.attribute("id");
        let given = any_attribute(node, "label")
            .or(node.attribute("data-name"))
            .map(str::to_owned);
        // A group called "engrave" is meant as a layer, however deep it lies.
        let is_operation = || {
            given
                .as_deref()
                .or(id)
                .is_some_and(|name| names_an_operation(&decoded_id(name)))
        };
        let origin = origin_in_box(node);
        let is_layer = kind(node) == "g"
            && match self.has_inkscape_layers {
                _ if is_operation() => true,
                true => any_attribute(node, "groupmode") == Some("layer"),
                false => {
                    // An id such as g12 is a letter and a serial number.
                    let is_serial = |id: &str| id.chars().skip(1).all(|character| character.is_ascii_digit());
                    depth == 1 && (given.is_some() || id.is_some_and(|id| !is_serial(id)))
                }
            };
        let is_lettering =
            node.has_attribute("aria-label") || id.is_some_and(|id| id.starts_with("text") && is_generated(id));
        let name = given
            .or(id.filter(|id| is_layer || !is_generated(id)).map(decoded_id))
            .map(Arc::<str>::from);
        if name.is_none() && !is_lettering && origin.is_none() {
            if let Some(id) = id {
                self.attribute("id", id);
            }
            return false;
        }
        // An id that is repeated or missing cannot lead back to the element.
        let own = id.filter(|id| self.by_id.get(id).is_some_and(|first| first.id() == node.id()));
        let id = own.map_or_else(|| format!("snugnest-{}", node.id().get()), str::to_owned);
        self.attribute("id", &id);
        let layer = name.clone().filter(|_| is_layer);
        let chosen = self
            .settings
            .operations
            .iter()
            .filter(|rule| rule.1 != Operation::Ignore)
            .map(|rule| &rule.0);
        let is_wanted = layer.as_ref().is_some_and(|layer| {
            chosen
                .chain(&self.settings.layers)
                .any(|selector| selector.names(layer))
        });
        if let Some(layer) = layer
            .as_ref()
            .filter(|_| !is_wanted && property(node, "display") == Some("none"))
        {
            self.notes
                .leave_out(format!("hidden layer '{}' (--cut reads it)", excerpt(layer)), 1);
        }
        self.prepared.labels.insert(
            id,
            Label {
                layer,
                name,
                is_lettering,
                origin,
            },
        );
        is_wanted
    }

    fn text(&mut self, text: Node) {
        self.put(format_args!("<g"));
        self.attributes(text, &[]);
        self.put(format_args!(">"));
        for (line, content) in lines_of(text) {
            let inherited = |name: &str| line.ancestors().find_map(|node| property(node, name));
            let anchor = match inherited("text-anchor") {
                Some("middle") => 0.5,
                Some("end") => 1.0,
                _ => 0.0,
            };
            self.put(format_args!("<g"));
            if line != text {
                self.attributes(line, &["transform"]);
            }
            let tag = TEXT_TAG + self.prepared.texts.len() as f32;
            self.put(format_args!(
                r#"><rect width="1em" height="1em" style="stroke:#000;stroke-width:1;stroke-miterlimit:{tag}""#
            ));
            for name in ["x", "y"] {
                let list = line.attribute(name).or(text.attribute(name)).unwrap_or_default();
                self.attribute(
                    name,
                    list.split([' ', ',']).find(|first| !first.is_empty()).unwrap_or("0"),
                );
            }
            self.put(format_args!("/></g>"));
            self.prepared.texts.push(TextLine { text: content, anchor });
        }
        self.put(format_args!("</g>"));
    }
}

fn origin_in_box(node: Node) -> Option<Point> {
    if property(node, "transform-box") != Some("fill-box") {
        return None;
    }
    css::origin_in_box(property(node, "transform-origin").unwrap_or("0 0"))
}
