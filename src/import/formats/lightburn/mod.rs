//! Reads LightBurn projects, .lbrn2 and .lbrn. Each layer's mode is stated as its operation.

mod layers;
mod paths;
mod shapes;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use layers::{FillScope, Layer};
use paths::{Links, PathVertex};
use usvg::roxmltree::{Document, Node};

use super::canvas::{Canvas, Fill, Pen, Surroundings};
use crate::geometry::{Contour, Point, Transform};
use crate::import::ImportSettings;
use crate::import::limits::{self, DEEPEST_ELEMENTS, MAX_ENTITIES, MAX_VERTICES};
use crate::import::notes::{Notes, excerpt, listed};
use crate::import::operations::Operation;
use crate::import::paint::FillRule;
use crate::import::raw_drawing::{Appearance, Basis, RawDrawing, Unit};
use crate::model::{Error, Result};

const ROOT: &str = "<LightBurnProject";

/// Whether it is the first element, after the declaration and any comments.
pub fn is_project(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(end) = [("<?", "?>"), ("<!--", "-->")]
        .iter()
        .find(|pair| rest.starts_with(pair.0))
    {
        rest = rest.split_once(end.1).map_or("", |(_, rest)| rest.trim_start());
    }
    rest.starts_with(ROOT)
}

fn unreadable(cause: &str) -> Error {
    Error::input(format!(
        "the LightBurn file is damaged or cut short ({cause}); save or copy it again"
    ))
}

fn damaged(element: Node, cause: &str) -> Error {
    let line = element.document().text_pos_at(element.range().start).row;
    unreadable(&format!("line {line}: {cause}"))
}

fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// An attribute, if the element has it.
fn number(element: Node, name: &str) -> Result<Option<f64>> {
    let Some(text) = element.attribute(name) else {
        return Ok(None);
    };
    match parse_number(text) {
        None => Err(damaged(element, &format!("{name} is not a number"))),
        number => Ok(number),
    }
}

fn child<'a, 'input>(element: Node<'a, 'input>, name: &str) -> Option<Node<'a, 'input>> {
    element.children().find(|child| child.has_tag_name(name))
}

fn transform_of(shape: Node) -> Result<Transform> {
    let element = child(shape, "XForm").map(|element| element.text().unwrap_or_default());
    let Some(text) = element.or(shape.attribute("XForm")) else {
        return Ok(Transform::IDENTITY);
    };
    let numbers: Option<Vec<f64>> = text.split_whitespace().map(parse_number).collect();
    match numbers.as_deref() {
        Some(&[xx, xy, yx, yy, x, y]) => Ok(Transform {
            x_axis: Point::new(xx, xy),
            y_axis: Point::new(yx, yy),
            offset: Point::new(x, y),
        }),
        _ => Err(damaged(shape, "an XForm is not six numbers")),
    }
}

pub fn read(text: &str, settings: &ImportSettings) -> Result<RawDrawing> {
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    let document = Document::parse(text).map_err(|cause| unreadable(&excerpt(&cause.to_string())))?;
    let project = document.root_element();
    let fixed = || Unit::new("mm", 1.0, Basis::Fixed, "as LightBurn stores every project");
    let unit = settings.unit.map_or_else(fixed, Unit::given);
    // Coordinates run from the machine's origin, which may be at the right or at the back.
    let scale = |name: &str| match project.attribute(name) {
        Some("True" | "true" | "1") => -unit.millimetres,
        _ => unit.millimetres,
    };
    let view = Transform::scale(scale("MirrorX"), scale("MirrorY"));
    let mut reader = Reader {
        raw: RawDrawing::new(unit, settings.tolerance, Notes::default()),
        view,
        layers: layers::of_project(project)?,
        vertex_lists: HashMap::new(),
        link_lists: HashMap::new(),
        drawn: BTreeMap::new(),
        counts: [0, 0],
    };
    reader.keep_shared_lists(project)?;
    for (index, shape) in project
        .children()
        .filter(|child| child.has_tag_name("Shape"))
        .enumerate()
    {
        reader.read_shape(shape, view, index, 0)?;
    }
    reader.finish()
}

/// The contours of one shape.
struct Drawn {
    contours: Vec<Contour>,
    /// The place in the file of the outermost group that it is in.
    group: usize,
}

struct Reader<'a> {
    raw: RawDrawing,
    view: Transform,
    layers: BTreeMap<usize, Layer>,
    /// Copies of a path share these, by `VertID` and by `PrimID`.
    vertex_lists: HashMap<&'a str, Rc<Vec<PathVertex>>>,
    link_lists: HashMap<&'a str, Rc<Links>>,
    /// By layer.
    drawn: BTreeMap<usize, Vec<Drawn>>,
    /// Of shapes and of vertices.
    counts: [u64; 2],
}

fn surroundings(layer: &Layer) -> Surroundings {
    Surroundings {
        layer: layer.name.clone(),
        is_hidden: layer.is_off,
        stated: Some(layer.operation()),
        doubt: layer.doubt(),
        ..Surroundings::default()
    }
}

impl<'a> Reader<'a> {
    /// The shape that holds a shared list may come after its copies, or lie within one that is not read.
    fn keep_shared_lists(&mut self, project: Node<'a, '_>) -> Result<()> {
        for shape in project.descendants() {
            if let Some(id) = shape
                .attribute("VertID")
                .filter(|id| !self.vertex_lists.contains_key(id))
                && let Some(vertices) = paths::vertices_of(shape)?
            {
                self.vertex_lists.insert(id, Rc::new(vertices));
            }
            if let Some(id) = shape.attribute("PrimID").filter(|id| !self.link_lists.contains_key(id))
                && let Some(links) = paths::links_of(shape)?
            {
                self.link_lists.insert(id, Rc::new(links));
            }
        }
        Ok(())
    }

    fn read_shape(&mut self, shape: Node<'a, '_>, outer: Transform, group: usize, depth: usize) -> Result<()> {
        limits::check(depth as u64, DEEPEST_ELEMENTS as u64, "groups within each other")?;
        let transform = transform_of(shape)?.then(outer);
        let layer = number(shape, "CutIndex")?.unwrap_or(0.0) as usize;
        let contours = match shape.attribute("Type").unwrap_or_default() {
            "Group" => {
                let members = child(shape, "Children").unwrap_or(shape).children();
                for member in members.filter(|member| member.has_tag_name("Shape")) {
                    self.read_shape(member, transform, group, depth + 1)?;
                }
                return Ok(());
            }
            "Rect" => vec![shapes::rectangle(shape, transform, &mut self.raw)?],
            "Ellipse" => vec![shapes::oval(shape, transform, &mut self.raw)?],
            "Polygon" => vec![shapes::polygon(shape, transform)?],
            "Path" => self.path(shape, transform)?,
            "Bitmap" => {
                self.raw.notes.leave_out("picture", 1);
                return Ok(());
            }
            kind => match child(shape, "BackupPath") {
                Some(outlines) => self.outlines(outlines, transform, outer)?,
                None if kind == "Text" => return self.add_text(shape, transform, layer),
                None => {
                    let what = format!("{} shape (convert it to a path in LightBurn)", excerpt(kind));
                    self.raw.notes.leave_out(what, 1);
                    return Ok(());
                }
            },
        };
        self.raw.notes.leave_out("empty path", usize::from(contours.is_empty()));
        self.counts[0] += 1;
        self.counts[1] += contours
            .iter()
            .map(|contour| contour.vertices.len() as u64)
            .sum::<u64>();
        limits::check(self.counts[0], MAX_ENTITIES, "shapes")?;
        limits::check(self.counts[1], MAX_VERTICES, "vertices")?;
        self.drawn.entry(layer).or_default().push(Drawn { contours, group });
        Ok(())
    }

    fn path(&mut self, shape: Node<'a, '_>, transform: Transform) -> Result<Vec<Contour>> {
        let shared_vertices = shape.attribute("VertID").map(|id| self.vertex_lists.get(id).cloned());
        let shared_links = shape.attribute("PrimID").map(|id| self.link_lists.get(id).cloned());
        let vertices = paths::vertices_of(shape)?
            .map(Rc::new)
            .or(shared_vertices.clone().flatten());
        let links = paths::links_of(shape)?.map(Rc::new).or(shared_links.flatten());
        match (vertices, links) {
            (Some(vertices), Some(links)) => paths::contours(shape, &vertices, &links, transform, &mut self.raw),
            (None, None) if shared_vertices.is_none() => Ok(Vec::new()),
            _ => Err(damaged(shape, "a path lacks its vertices or its lines")),
        }
    }

    /// What LightBurn stores with a text, in case its font is missing.
    fn outlines(&mut self, backup: Node<'a, '_>, text: Transform, outer: Transform) -> Result<Vec<Contour>> {
        let path = child(backup, "Shape").unwrap_or(backup);
        // Within a group, its transform may or may not include the group's. It lies where the text does.
        let own = transform_of(path)?;
        let (within, whole) = (own.then(outer), own.then(self.view));
        let distance = |found: Transform| {
            found.offset.distance(text.offset) + found.x_axis.distance(text.x_axis) + found.y_axis.distance(text.y_axis)
        };
        self.path(
            path,
            if distance(whole) < distance(within) {
                whole
            } else {
                within
            },
        )
    }

    fn layer(&mut self, index: usize) -> Layer {
        self.layers.entry(index).or_insert_with(|| Layer::plain(index)).clone()
    }

    fn add_text(&mut self, shape: Node, transform: Transform, index: usize) -> Result<()> {
        let layer = self.layer(index);
        let around = surroundings(&layer);
        for line in shapes::lines_of_text(shape, transform, &around.style(layer.colour))? {
            self.raw.add(around.item(line, Appearance::Text))?;
        }
        if layer.operation() == Operation::Cut && !layer.is_off {
            let message = "text on a Line layer has no outlines in the file, so it is marked and not cut; \
                           convert it to a path in LightBurn";
            self.raw.notes.fault(message, transform.offset);
        }
        Ok(())
    }

    fn finish(mut self) -> Result<RawDrawing> {
        let drawn = std::mem::take(&mut self.drawn);
        let used: Vec<Layer> = drawn.keys().map(|&index| self.layer(index)).collect();
        let mut canvas = Canvas::new(&mut self.raw, None, self.counts[1]);
        for (layer, shapes) in used.iter().zip(drawn.into_values()) {
            if layer.is_filled() {
                paint_fills(layer, shapes, &mut canvas)?;
            } else {
                paint_lines(layer, shapes, &mut canvas)?;
            }
        }
        let unseen = canvas.finish();
        self.raw.notes.leave_out("fill with no area", unseen.len());
        let with_kerf = used.iter().filter(|layer| layer.has_kerf && !layer.is_off);
        let with_kerf: Vec<String> = with_kerf.map(|layer| format!("'{}'", excerpt(&layer.name))).collect();
        if !with_kerf.is_empty() {
            let names = listed(with_kerf.into_iter());
            self.raw.notes.warn(format!(
                "the kerf offset of {names} is not carried over; give it with --kerf"
            ));
        }
        Ok(self.raw)
    }
}

fn paint_lines(layer: &Layer, shapes: Vec<Drawn>, canvas: &mut Canvas) -> Result<()> {
    let solid = Pen {
        colour: layer.colour,
        ..Pen::default()
    };
    let around = surroundings(layer);
    for contour in shapes.into_iter().flat_map(|shape| shape.contours) {
        // Round a part, a perforation only holds it in the sheet.
        if let Some(dashes) = layer
            .dashes
            .filter(|_| !contour.closed && layer.operation() == Operation::Cut)
        {
            let dashed = Pen {
                dashes: dashes.into(),
                ..solid.clone()
            };
            let around = Surroundings {
                stated: Some(Operation::Perforate),
                ..around.clone()
            };
            canvas.paint(vec![contour], Some(&dashed), None, &around)?;
            continue;
        }
        if layer.dashes.is_some() && !layer.is_off && layer.operation() == Operation::Cut {
            let message = "closed shapes on a perforated layer are cut whole; give the layer to --perforate to cut them in dashes";
            canvas.raw.notes.fault(message, contour.bounds().centre());
        }
        canvas.paint(vec![contour], Some(&solid), None, &around)?;
    }
    Ok(())
}

fn paint_fills(layer: &Layer, shapes: Vec<Drawn>, canvas: &mut Canvas) -> Result<()> {
    /// LightBurn fills a path whose ends lie within this many mm, unless it is told otherwise.
    const WIDEST_GAP: f64 = 0.05;
    let mut areas: BTreeMap<usize, Vec<Contour>> = BTreeMap::new();
    for (index, shape) in shapes.into_iter().enumerate() {
        let area = match layer.fill_scope {
            FillScope::Layer => 0,
            FillScope::Group => shape.group,
            FillScope::Shape => index,
        };
        for mut contour in shape.contours {
            if let [first, _, .., last] = contour.vertices[..] {
                contour.closed |= first.point.distance(last.point) <= WIDEST_GAP;
            }
            if contour.closed {
                areas.entry(area).or_default().push(contour);
            } else {
                canvas
                    .raw
                    .notes
                    .leave_out("open path on a Fill layer, which LightBurn skips too", 1);
            }
        }
    }
    let fill = Fill {
        colour: layer.colour,
        rule: FillRule::EvenOdd,
    };
    for contours in areas.into_values() {
        canvas.paint(contours, None, Some(fill), &surroundings(layer))?;
    }
    Ok(())
}
