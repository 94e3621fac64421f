//! Parts and stock for the page to draw, as lines of `[x, y, bulge]`.

use serde_json::{Value, json};
use snugnest::{Part, Stock};

pub fn part(part: &Part) -> Value {
    json!({
        "name": part.name(),
        "quantity": part.quantity(),
        "size": part.size(),
        "grain": part.grain(),
        "contours": lines(part.contours()),
        "slits": lines(part.slits()),
        "marks": lines(part.marks()),
        "points": part.drill_points().collect::<Vec<_>>(),
    })
}

pub fn stock(stock: &Stock) -> Value {
    let (length, width) = stock.size();
    let zone = |(quality, outline)| json!({"quality": quality, "outline": line(outline)});
    json!({
        "name": stock.name(),
        // A roll has none.
        "length": length.is_finite().then_some(length),
        "width": width,
        "rim": stock.contours().next().map(line),
        "defects": lines(stock.defect_contours()),
        "zones": stock.zones().map(zone).collect::<Vec<_>>(),
    })
}

pub fn lines(lines: impl Iterator<Item = Vec<[f64; 3]>>) -> Value {
    lines.map(line).collect()
}

fn line(vertices: Vec<[f64; 3]>) -> Value {
    vertices.into_iter().map(|vertex| json!(vertex.map(short))).collect()
}

/// Five decimals are more than any zoom shows, and halve what is sent.
pub fn short(value: f64) -> f64 {
    (value * 1e5).round() / 1e5
}
