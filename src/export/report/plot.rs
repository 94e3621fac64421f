//! The course of the search.

use std::fmt::{self, Write};

use svg::node::element::{Group, Path, Text};
use svg::{Document, Node};

use super::{inline_svg, path, ticks};
use crate::export::svg::Pair;
use crate::geometry::{Bounds, Point};
use crate::model::{Decimal, SearchRecord, TemperatureLevel};

/// The plotting area, in the picture's own units.
const SIZE: Point = Point::new(920.0, 220.0);

/// Temperatures are merged until the spectrum has no more columns than this.
const MAX_COLUMNS: usize = 180;

/// Iterations along x, and a share up y.
struct Axes(Bounds);

pub fn write(out: &mut String, record: &SearchRecord) -> fmt::Result {
    if record
        .spectrum
        .iter()
        .flat_map(|level| &level.histogram)
        .any(|&count| count > 0)
    {
        write_spectrum(out, &record.spectrum)
    } else {
        write_improvements(out, record)
    }
}

fn write_improvements(out: &mut String, record: &SearchRecord) -> fmt::Result {
    let points: Vec<Point> = record
        .improvements
        .iter()
        .map(|best| Point::new(best.iteration as f64, best.density))
        .collect();
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        return Ok(());
    };
    let reached = Bounds::around(points.iter().copied());
    let spare = (0.1 * reached.height()).max(0.005);
    let end = reached.max.x.max(record.iterations as f64).max(1.0);
    let axes = Axes(Bounds {
        min: Point::new(0.0, (reached.min.y - spare).max(0.0)),
        max: Point::new(end, reached.max.y + spare),
    });
    let mut steps = format!("M{}", Pair(axes.at(*first), 1));
    for point in points[1..].iter().map(|&point| axes.at(point)) {
        write!(steps, "H{}V{}", Decimal(point.x, 1), Decimal(point.y, 1))?;
    }
    write!(steps, "H{}", SIZE.x)?;
    let picture = axes.picture("Density").add(path("curve", steps));
    writeln!(out, "<h2>Search</h2><figure>{picture}")?;
    write!(
        out,
        "<figcaption>The best layout so far: its parts cover {:.1}% of the stock used at first, ",
        100.0 * first.y
    )?;
    writeln!(
        out,
        "and {:.1}% after {} iterations. The last sheet counts as far as its parts reach.</figcaption></figure>",
        100.0 * last.y,
        record.iterations
    )
}

fn write_spectrum(out: &mut String, levels: &[TemperatureLevel]) -> fmt::Result {
    let bins = levels.iter().map(|level| level.histogram.len()).max().unwrap_or(1);
    let highest = levels
        .iter()
        .filter_map(|level| level.histogram.iter().rposition(|&count| count > 0))
        .max()
        .unwrap_or(0);
    let total: u64 = levels.iter().map(|level| level.iterations).sum();
    let top = (highest + 1) as f64 / bins as f64;
    let axes = Axes(Bounds {
        min: Point::default(),
        max: Point::new(total.max(1) as f64, top),
    });
    let mut cells = Group::new().set("class", "spectrum");
    let (mut done, mut heat) = (0.0, String::new());
    for column in levels.chunks(levels.len().div_ceil(MAX_COLUMNS)) {
        let span: f64 = column.iter().map(|level| level.iterations as f64).sum();
        let count = |bin: usize| {
            column
                .iter()
                .filter_map(|level| level.histogram.get(bin))
                .map(|&count| f64::from(count))
                .sum()
        };
        let counts: Vec<f64> = (0..=highest).map(count).collect();
        let most = counts.iter().copied().fold(0.0, f64::max);
        for (bin, count) in counts.into_iter().enumerate().filter(|&(_, count)| count > 0.0) {
            let corner = axes.at(Point::new(done, (bin + 1) as f64 / bins as f64));
            let size = axes.at(Point::new(done + span, bin as f64 / bins as f64)) - corner;
            let (width, height, shade) = (
                Decimal(size.x, 2),
                Decimal(size.y, 2),
                Decimal((count / most).sqrt().max(0.08), 2),
            );
            let cell = format!("M{}h{width}v{height}h-{width}z", Pair(corner, 2));
            cells.append(Path::new().set("d", cell).set("opacity", shade));
        }
        let point = axes.at(Point::new(done + 0.5 * span, column[0].temperature.min(top)));
        write!(heat, "{}{}", if heat.is_empty() { 'M' } else { 'L' }, Pair(point, 1))?;
        done += span;
    }
    let picture = axes.picture("Cost").add(cells).add(path("curve heat", heat));
    writeln!(out, "<h2>Search</h2><figure>{picture}")?;
    write!(
        out,
        "<figcaption>The cost spectrum of the annealing: the darker a cell, the more often the search had that "
    )?;
    writeln!(
        out,
        "cost at that temperature. The red line is the temperature. Both are shares of the container's area.</figcaption></figure>"
    )
}

impl Axes {
    fn at(&self, value: Point) -> Point {
        let Self(range) = self;
        Point::new(
            SIZE.x * (value.x - range.min.x) / range.width(),
            SIZE.y * (range.max.y - value.y) / range.height(),
        )
    }

    /// The empty plot, with its grid and the names of its axes.
    fn picture(&self, quantity: &str) -> Document {
        let Self(range) = self;
        let (frame, below) = (Pair(SIZE + Point::new(110.0, 56.0), 0), SIZE.y + 18.0);
        let mut grid = Group::new()
            .set("class", "ticks")
            .set("font-size", 12)
            .set("text-anchor", "middle");
        for share in ticks(range.min.y, range.max.y, 6.0) {
            let y = Decimal(self.at(Point::new(0.0, share)).y, 1);
            grid.append(path("grid", format!("M0 {y}H{}", SIZE.x)));
            let label = Text::new(format!("{}%", Decimal(100.0 * share, 2)));
            grid.append(label.set("x", -8).set("y", y).set("dy", 4).set("text-anchor", "end"));
        }
        for iteration in ticks(0.0, range.max.x, range.max.x.min(8.0)) {
            let x = Decimal(self.at(Point::new(iteration, 0.0)).x, 1);
            grid.append(Text::new(format!("{iteration:.0}")).set("x", x).set("y", below));
        }
        grid.append(path("rule", format!("M0 0V{}H{}", SIZE.y, SIZE.x)));
        grid.append(Text::new("Iterations").set("x", 0.5 * SIZE.x).set("y", below + 20.0));
        grid.append(Text::new(quantity).set("transform", format!("translate(-58 {}) rotate(-90)", 0.5 * SIZE.y)));
        inline_svg(format!("-72 -12 {frame}"))
            .set("role", "img")
            .set("aria-label", format!("{quantity} by iteration"))
            .add(grid)
    }
}
