//! Each sheet drawn to scale, with its parts named and numbered in the order of cutting.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use super::ticks;
use crate::export::Source;
use crate::export::markup::Escaped;
use crate::export::svg::{Pair, PathData, to_page, write_text};
use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::model::{Decimal, Detail, Problem, SheetLayout, StockShape};
use crate::toolpath::{Kind, Lettering, SheetPlan, label};

const PLACES: u32 = 2;

/// The tallest and the least legible capital, in `em`s of the rulers.
const TALLEST: f64 = 0.85;
const LEGIBLE: f64 = 0.5;

/// Every part once, in its own coordinates, for the sheets and the parts list to refer to.
pub fn write_shapes(out: &mut String, problem: &Problem) -> fmt::Result {
    writeln!(
        out,
        r#"<svg width="0" height="0" style="position:absolute" aria-hidden="true"><defs>"#
    )?;
    for (index, part) in problem.parts.iter().enumerate() {
        // The golden angle keeps neighbours in the list far apart in hue.
        write!(
            out,
            r#"<g id="part{index}"><path class="part" fill="hsl({} 55% 80%)" d=""#,
            (200 + 137 * index) % 360
        )?;
        [&part.outline]
            .into_iter()
            .chain(&part.holes)
            .try_for_each(|curve| write!(out, "{}", PathData(&curve.contour, 3)))?;
        write!(out, r#""/>"#)?;
        for detail in &part.details {
            match detail {
                Detail::Slit(curve) => write!(out, r#"<path class="slit" d="{}"/>"#, PathData(&curve.contour, 3))?,
                Detail::Mark(curve) => write!(out, r#"<path class="mark" d="{}"/>"#, PathData(&curve.contour, 3))?,
                Detail::Point { position, .. } => write!(
                    out,
                    r#"<path class="mark" style="stroke-width:3" d="M{}h0"/>"#,
                    Pair(*position, 3)
                )?,
                // It would hide the label, and read backward on a mirrored copy.
                Detail::Text { .. } => {}
            }
        }
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</defs></svg>")
}

/// Shows a part through a transform.
pub fn write_use(out: &mut String, part: usize, transform: Transform, title: &str) -> fmt::Result {
    let matrix = format!(
        "{} {} {}",
        Pair(transform.x_axis, 8),
        Pair(transform.y_axis, 8),
        Pair(transform.offset, 3)
    );
    writeln!(
        out,
        r##"<use href="#part{part}" transform="matrix({matrix})"><title>{}</title></use>"##,
        Escaped(title)
    )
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
        let order = cut_order(sheet, plan);
        let name = |copy: usize| problem.parts[sheet.copies[copy].part].name();

        let (corner, size) = (
            Point::new(-4.0 * em, -em),
            Point::new(page.width() + 6.0 * em, page.height() + 3.2 * em),
        );
        writeln!(
            out,
            r#"<figure><svg viewBox="{} {}" role="img" aria-label="Sheet {}">"#,
            Pair(corner, 3),
            Pair(size, 3),
            index + 1
        )?;
        write_stock(out, problem, sheet, page)?;
        write_rulers(out, page, em)?;
        for (&copy, number) in order.iter().zip(1..) {
            let placed = &sheet.copies[copy];
            write_use(
                out,
                placed.part,
                placed.transform().then(to_page),
                &format!("{number}. {}", name(copy)),
            )?;
        }
        write_travel(out, plan, to_page)?;
        writeln!(out, r#"<g class="names">"#)?;
        for (&copy, number) in order.iter().zip(1..) {
            let placed = &sheet.copies[copy];
            let named = self.lettering(placed.part, format!("{number}. {}", name(copy)), em);
            let named = named.filter(|lettering| lettering.height >= LEGIBLE * em);
            if let Some(lettering) = named.or_else(|| self.lettering(placed.part, format!("{number}."), em)) {
                write_text(out, &lettering.transformed(placed.transform()).upright(), to_page, "")?;
            }
        }
        write!(
            out,
            "</g></svg>\n<figcaption>To scale, in mm. Parts are numbered in the order that they come free. "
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

/// The copies in the order of their last cut. One whose neighbours cut all its edges comes after the rest.
fn cut_order(sheet: &SheetLayout, plan: &SheetPlan) -> Vec<usize> {
    let mut last = vec![usize::MAX; sheet.copies.len()];
    for (index, cut) in plan
        .cuts
        .iter()
        .enumerate()
        .filter(|(_, cut)| cut.kind == Kind::Outline)
    {
        last[cut.copy] = index;
    }
    let mut order: Vec<usize> = (0..last.len()).collect();
    order.sort_by_key(|&copy| last[copy]);
    order
}

fn write_stock(out: &mut String, problem: &Problem, sheet: &SheetLayout, page: Bounds) -> fmt::Result {
    let stock = &problem.stock[sheet.stock];
    let path = |contour: &Contour| PathData(&contour.transformed(to_page(page)), PLACES).to_string();
    writeln!(
        out,
        r#"<path class="stock" d="{}"/>"#,
        stock.edges(page).iter().map(path).collect::<String>()
    )?;
    if let StockShape::Irregular { zones, .. } = &stock.shape {
        for zone in zones {
            writeln!(
                out,
                r#"<path class="zone" d="{}"><title>Quality {}</title></path>"#,
                path(&zone.outline),
                zone.quality
            )?;
        }
    }
    writeln!(
        out,
        r#"<path class="end" d="M{} 0V{}"/>"#,
        Decimal(sheet.used_length(problem), PLACES),
        Decimal(page.height(), PLACES)
    )
}

fn write_rulers(out: &mut String, page: Bounds, em: f64) -> fmt::Result {
    let at = |x: f64, y: f64| format!(r#"x="{}" y="{}""#, Decimal(x, 3), Decimal(y, 3));
    let (tick, mut marks) = (Decimal(0.5 * em, 3), String::new());
    writeln!(out, r#"<g class="ticks" font-size="{}">"#, Decimal(em, 3))?;
    for x in ticks(page.min.x, page.max.x, page.width() / em / 6.0) {
        write!(marks, "M{}v{tick}", Pair(Point::new(x - page.min.x, page.height()), 3))?;
        writeln!(
            out,
            r#"<text {} text-anchor="middle">{}</text>"#,
            at(x - page.min.x, page.height() + 1.7 * em),
            Decimal(x, 3)
        )?;
    }
    for y in ticks(page.min.y, page.max.y, page.height() / em / 6.0) {
        write!(marks, "M0 {}h-{tick}", Decimal(page.max.y - y, 3))?;
        writeln!(
            out,
            r#"<text {} text-anchor="end">{}</text>"#,
            at(-0.8 * em, page.max.y - y + 0.35 * em),
            Decimal(y, 3)
        )?;
    }
    writeln!(out, r#"<path class="rule" d="{marks}"/></g>"#)
}

fn write_travel(out: &mut String, plan: &SheetPlan, to_page: Transform) -> fmt::Result {
    let (mut travel, mut pierces, mut here) = (String::new(), String::new(), None);
    for cut in plan.cuts.iter().filter(|cut| cut.kind != Kind::Mark) {
        let start = Pair(to_page.apply(cut.start), PLACES);
        if let Some(here) = here.replace(cut.end()) {
            write!(travel, "M{}L{start}", Pair(to_page.apply(here), PLACES))?;
        }
        write!(pierces, "M{start}h0")?;
    }
    writeln!(
        out,
        r#"<path class="travel" d="{travel}"/><path class="pierce" d="{pierces}"/>"#
    )
}
