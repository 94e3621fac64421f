//! Each sheet drawn to scale, with its parts named and numbered in the order of cutting.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use svg::Node;
use svg::node::element::{Definitions, Group, Text, Title, Use};

use super::{inline_svg, path, ticks};
use crate::export::Source;
use crate::export::markup::{Escaped, printable};
use crate::export::svg::{Pair, path_data, text, to_page};
use crate::geometry::{Bounds, Point, Transform};
use crate::model::{Decimal, Detail, Problem, SheetLayout, StockShape};
use crate::toolpath::{Lettering, SheetPlan, label};

const PLACES: u32 = 2;

/// The tallest and the least legible capital, in `em`s of the rulers.
const TALLEST: f64 = 0.85;
const LEGIBLE: f64 = 0.5;

/// Every part once, in its own coordinates, for the sheets and the parts list to refer to.
pub fn write_shapes(out: &mut String, problem: &Problem) -> fmt::Result {
    let mut shapes = Definitions::new();
    for (index, part) in problem.parts.iter().enumerate() {
        // The golden angle keeps neighbours in the list far apart in hue.
        let hue = (200 + 137 * index) % 360;
        let edges = [&part.outline]
            .into_iter()
            .chain(&part.holes)
            .map(|curve| &curve.contour);
        let body = path("part", path_data(edges, Transform::IDENTITY, 3)).set("fill", format!("hsl({hue} 55% 80%)"));
        let mut shape = Group::new().set("id", format!("part{index}")).add(body);
        for detail in &part.details {
            match detail {
                Detail::Slit(curve) => shape.append(path("slit", path_data([&curve.contour], Transform::IDENTITY, 3))),
                Detail::Mark(curve) => shape.append(path("mark", path_data([&curve.contour], Transform::IDENTITY, 3))),
                Detail::Point { position, .. } => {
                    shape.append(path("mark", format!("M{}h0", Pair(*position, 3))).set("style", "stroke-width:3"));
                }
                // It would hide the label, and read backward on a mirrored copy.
                Detail::Text { .. } => {}
            }
        }
        shapes.append(shape);
    }
    let hidden = inline_svg("0 0 1 1".into())
        .set("width", 0)
        .set("height", 0)
        .set("style", "position:absolute")
        .set("aria-hidden", true);
    writeln!(out, "{}", hidden.add(shapes))
}

/// Shows a part through a transform.
pub fn part_use(part: usize, transform: Transform, title: &str) -> Use {
    let Transform { x_axis, y_axis, offset } = transform;
    let matrix = format!("matrix({} {} {})", Pair(x_axis, 8), Pair(y_axis, 8), Pair(offset, 3));
    Use::new()
        .set("href", format!("#part{part}"))
        .set("transform", matrix)
        .add(Title::new(printable(title)))
}

pub struct Painter<'a> {
    source: Source<'a>,
    /// Room on a part for text of so many characters, in the part's own coordinates.
    rooms: BTreeMap<(usize, usize), Option<Lettering>>,
}

impl<'a> Painter<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            rooms: BTreeMap::new(),
        }
    }

    pub fn write(&mut self, out: &mut String, index: usize) -> fmt::Result {
        let problem = self.source.problem;
        let (sheet, plan) = (
            &self.source.layout.sheets[index],
            &self.source.cutting().plan.sheets[index],
        );
        let page = problem.stock[sheet.stock].bounds(sheet.used_length(problem));
        let (to_page, em) = (to_page(page), page.width().max(1.4 * page.height()) / 90.0);
        let order = plan.order_of_copies();
        let name = |copy: usize| problem.parts[sheet.copies[copy].part].name();

        let (corner, size) = (
            Point::new(-4.0 * em, -em),
            Point::new(page.width() + 6.0 * em, page.height() + 3.2 * em),
        );
        let mut picture = inline_svg(format!("{} {}", Pair(corner, 3), Pair(size, 3)))
            .set("role", "img")
            .set("aria-label", format!("Sheet {}", index + 1))
            .add(stock(problem, sheet, page))
            .add(rulers(page, em));
        for (&copy, number) in order.iter().zip(1..) {
            let placed = &sheet.copies[copy];
            let title = format!("{number}. {}", name(copy));
            picture.append(part_use(placed.part, placed.transform().then(to_page), &title));
        }
        picture.append(travel(plan, to_page));
        let mut names = Group::new().set("class", "names");
        for (&copy, number) in order.iter().zip(1..) {
            let placed = &sheet.copies[copy];
            let named = self.lettering(placed.part, format!("{number}. {}", name(copy)), em);
            let named = named.filter(|lettering| lettering.height >= LEGIBLE * em);
            if let Some(lettering) = named.or_else(|| self.lettering(placed.part, format!("{number}."), em)) {
                names.append(text(&lettering.transformed(placed.transform()).upright(), to_page));
            }
        }
        write!(
            out,
            "<figure>{}\n<figcaption>To scale, in mm. Parts are numbered in the order that they come free. ",
            picture.add(names)
        )?;
        writeln!(
            out,
            "Red dots are pierces and red dashes the travel between them; marks are blue, and are made first."
        )?;
        if index == 0 {
            writeln!(
                out,
                r#"<label><input type="checkbox" id="travel" checked> Show travel</label>"#
            )?;
        }
        writeln!(
            out,
            "</figcaption></figure>\n<details open><summary>Cut order</summary><ol>"
        )?;
        order
            .iter()
            .try_for_each(|&copy| writeln!(out, "<li>{}</li>", Escaped(name(copy))))?;
        writeln!(out, "</ol></details>")
    }

    fn lettering(&mut self, part: usize, text: String, em: f64) -> Option<Lettering> {
        let room = self.rooms.entry((part, text.chars().count()));
        let room = room
            .or_insert_with(|| label(&self.source.problem.parts[part], &text, f64::INFINITY))
            .as_ref()?;
        let height = (1.15 * room.height).min(TALLEST * em);
        let anchor = room.anchor + room.direction.left() * (0.5 * (room.height - height));
        Some(Lettering {
            text,
            anchor,
            height,
            ..*room
        })
    }
}

fn stock(problem: &Problem, sheet: &SheetLayout, page: Bounds) -> Group {
    let (stock, to_page) = (&problem.stock[sheet.stock], to_page(page));
    let mut group = Group::new().add(path("stock", path_data(&stock.edges(page), to_page, PLACES)));
    if let StockShape::Irregular { zones, .. } = &stock.shape {
        for zone in zones {
            let title = Title::new(format!("Quality {}", zone.quality));
            group.append(path("zone", path_data([&zone.outline], to_page, PLACES)).add(title));
        }
    }
    let end = Decimal(sheet.used_length(problem), PLACES);
    group.add(path("end", format!("M{end} 0V{}", Decimal(page.height(), PLACES))))
}

fn rulers(page: Bounds, em: f64) -> Group {
    let number = |value: f64, x: f64, y: f64, anchor: &str| {
        Text::new(Decimal(value, 3).to_string())
            .set("x", Decimal(x, 3))
            .set("y", Decimal(y, 3))
            .set("text-anchor", anchor)
    };
    let (tick, mut marks) = (Decimal(0.5 * em, 3), String::new());
    let mut group = Group::new().set("class", "ticks").set("font-size", Decimal(em, 3));
    for x in ticks(page.min.x, page.max.x, page.width() / em / 6.0) {
        marks += &format!("M{}v{tick}", Pair(Point::new(x - page.min.x, page.height()), 3));
        group.append(number(x, x - page.min.x, page.height() + 1.7 * em, "middle"));
    }
    for y in ticks(page.min.y, page.max.y, page.height() / em / 6.0) {
        marks += &format!("M0 {}h-{tick}", Decimal(page.max.y - y, 3));
        group.append(number(y, -0.8 * em, page.max.y - y + 0.35 * em, "end"));
    }
    group.add(path("rule", marks))
}

fn travel(plan: &SheetPlan, to_page: Transform) -> Group {
    let (mut travel, mut pierces, mut offcut, mut here) = (String::new(), String::new(), String::new(), None);
    for cut in plan.cuts.iter().filter(|cut| cut.kind.is_through()) {
        let start = Pair(to_page.apply(cut.start), PLACES);
        if let Some(here) = here.replace(cut.end()) {
            travel += &format!("M{}", Pair(to_page.apply(here), PLACES));
            for &corner in cut.detour.iter().chain([&cut.start]) {
                travel += &format!("L{}", Pair(to_page.apply(corner), PLACES));
            }
        }
        pierces += &format!("M{start}h0");
        if cut.copy.is_none() {
            offcut += &format!("M{start}L{}", Pair(to_page.apply(cut.end()), PLACES));
        }
    }
    Group::new()
        .add(path("slit", offcut))
        .add(path("travel", travel))
        .add(path("pierce", pierces))
}
