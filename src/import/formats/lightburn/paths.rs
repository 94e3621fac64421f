//! A path's vertices and the lines and curves between them: as packed text in .lbrn2, and as elements in .lbrn.

use usvg::roxmltree::Node;

use super::{damaged, number, parse_number};
use crate::geometry::{Contour, Point, Transform};
use crate::import::formats::curves::{add_cubic, add_line};
use crate::import::limits::{self, MAX_VERTICES};
use crate::import::raw_drawing::RawDrawing;
use crate::model::Result;

/// LightBurn keeps single precision, which on the largest beds comes to this many mm.
const ROUNDING: f64 = 2e-4;

pub struct PathVertex {
    point: Point,
    /// The control points of the curves that leave it and arrive at it.
    handles: [Point; 2],
}

pub struct Link {
    ends: [usize; 2],
    is_curve: bool,
}

pub enum Links {
    /// Straight lines through all the vertices.
    Polyline {
        closed: bool,
    },
    Listed(Vec<Link>),
}

impl PathVertex {
    /// A coordinate of 0 is left out. An x of 1 by itself stands for no handle.
    fn new(point: Point, handles: [[Option<f64>; 2]; 2]) -> Self {
        let handles = handles.map(|handle| match handle {
            [None | Some(1.0), None] => point,
            [x, y] => Point::new(x.unwrap_or(0.0), y.unwrap_or(0.0)),
        });
        Self { point, handles }
    }
}

fn children<'a, 'input>(shape: Node<'a, 'input>, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    shape.children().filter(move |child| child.has_tag_name(name))
}

/// `None` if the shape has none of its own.
pub fn vertices_of(shape: Node) -> Result<Option<Vec<PathVertex>>> {
    let mut vertices = Vec::new();
    if let Some(list) = children(shape, "VertList").next() {
        let mut entries = list.text().unwrap_or_default().split('V');
        if !entries.next().unwrap_or_default().trim().is_empty() {
            return Err(damaged(list, "a vertex is garbled"));
        }
        for entry in entries {
            vertices.push(packed_vertex(entry).ok_or_else(|| damaged(list, "a vertex is garbled"))?);
            limits::check(vertices.len() as u64, MAX_VERTICES, "vertices")?;
        }
        return Ok(Some(vertices));
    }
    for vertex in children(shape, "V") {
        let point = Point::new(
            number(vertex, "vx")?.unwrap_or(0.0),
            number(vertex, "vy")?.unwrap_or(0.0),
        );
        let leaving = [number(vertex, "c0x")?, number(vertex, "c0y")?];
        let arriving = [number(vertex, "c1x")?, number(vertex, "c1y")?];
        vertices.push(PathVertex::new(point, [leaving, arriving]));
    }
    Ok((!vertices.is_empty()).then_some(vertices))
}

/// Such as `3 4c0x5c0y6c1x1S`, where S marks a smooth vertex.
fn packed_vertex(entry: &str) -> Option<PathVertex> {
    let entry = entry.replace('S', "");
    let mut fields = entry.split('c');
    let (x, y) = fields.next()?.trim().split_once(' ')?;
    let mut handles = [[None; 2]; 2];
    for field in fields {
        let (key, value) = field.split_at_checked(2)?;
        let place = ["0x", "0y", "1x", "1y"].iter().position(|&known| known == key)?;
        handles[place / 2][place % 2] = Some(parse_number(value)?);
    }
    Some(PathVertex::new(Point::new(parse_number(x)?, parse_number(y)?), handles))
}

/// `None` if the shape has none of its own.
pub fn links_of(shape: Node) -> Result<Option<Links>> {
    if let Some(list) = children(shape, "PrimList").next() {
        return match list.text().unwrap_or_default().trim() {
            "LineClosed" => Ok(Some(Links::Polyline { closed: true })),
            "LineOpen" => Ok(Some(Links::Polyline { closed: false })),
            text => match packed_links(text) {
                Some(links) => Ok(Some(Links::Listed(links))),
                None => Err(damaged(list, "a path's list of lines is garbled")),
            },
        };
    }
    let mut links = Vec::new();
    for link in children(shape, "P") {
        let index = |name: &str| link.attribute(name).unwrap_or("0").trim().parse().ok();
        match (link.attribute("T"), index("p0"), index("p1")) {
            (Some(kind @ ("L" | "B")), Some(from), Some(to)) => links.push(Link {
                ends: [from, to],
                is_curve: kind == "B",
            }),
            _ => return Err(damaged(link, "a path's line is garbled")),
        }
    }
    Ok((!links.is_empty()).then_some(Links::Listed(links)))
}

/// Such as `L0 1B1 0`: a line, and a Bézier curve back.
fn packed_links(text: &str) -> Option<Vec<Link>> {
    let mut entries = text.split(['L', 'B']);
    if !entries.next()?.is_empty() {
        return None;
    }
    let mut links = Vec::new();
    for (kind, entry) in text.matches(['L', 'B']).zip(entries) {
        let (from, to) = entry.trim().split_once(' ')?;
        links.push(Link {
            ends: [from.parse().ok()?, to.trim().parse().ok()?],
            is_curve: kind == "B",
        });
    }
    Some(links)
}

/// `shape` is named in errors.
pub fn contours(
    shape: Node,
    vertices: &[PathVertex],
    links: &Links,
    transform: Transform,
    raw: &mut RawDrawing,
) -> Result<Vec<Contour>> {
    let links = match links {
        Links::Listed(links) => links,
        Links::Polyline { .. } if vertices.is_empty() => return Ok(Vec::new()),
        &Links::Polyline { closed } => {
            let points = vertices.iter().map(|vertex| transform.apply(vertex.point));
            return Ok(vec![Contour::polyline(points, closed)]);
        }
    };
    let mut contours = Vec::new();
    for run in links.chunk_by(|link, next| link.ends[1] == next.ends[0]) {
        let mut contour = Contour::default();
        let mut first = run[0].ends[0];
        for link in run {
            let [Some(from), Some(to)] = link.ends.map(|index| vertices.get(index)) else {
                return Err(damaged(shape, "a path names a vertex that it lacks"));
            };
            if contour.vertices.is_empty() {
                first = link.ends[0];
                add_line(&mut contour, transform.apply(from.point));
            }
            if link.is_curve {
                let controls = [from.handles[0], to.handles[1], to.point].map(|point| transform.apply(point));
                add_cubic(&mut contour, controls, ROUNDING, raw)?;
            } else {
                add_line(&mut contour, transform.apply(to.point));
            }
            if link.ends[1] == first {
                contour.vertices.pop();
                contour.closed = true;
                contours.push(std::mem::take(&mut contour));
            }
        }
        contours.push(contour);
    }
    contours.retain(|contour| !contour.vertices.is_empty());
    Ok(contours)
}
