//! Reads the JSON instances of jagua-rs, for strips and for bins.

use serde::Deserialize;

use crate::geometry::{Bounds, Contour, Point, misplaced_hole};
use crate::import::limits::Work;
use crate::import::notes::position;
use crate::model::units::LONGEST;
use crate::model::{Curve, Error, Part, Result, Rotations, Stock, StockShape, Zone};

/// Vertices nearer than this are one vertex written twice.
const REPEAT: f64 = 1e-6;

#[derive(Deserialize)]
struct Instance {
    items: Vec<Item>,
    strip_height: Option<f64>,
    #[serde(default)]
    bins: Vec<Bin>,
}

#[derive(Deserialize)]
struct Item {
    id: serde_json::Value,
    demand: u32,
    shape: Shape,
    allowed_orientations: Option<Vec<f64>>,
    min_quality: Option<u32>,
}

#[derive(Deserialize)]
struct Bin {
    id: serde_json::Value,
    shape: Shape,
    stock: Option<u64>,
    cost: Option<f64>,
    #[serde(default)]
    zones: Vec<QualityZone>,
}

#[derive(Deserialize)]
struct QualityZone {
    quality: u32,
    shape: Shape,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "data", rename_all = "snake_case")]
enum Shape {
    Rectangle {
        #[serde(default)]
        x_min: f64,
        #[serde(default)]
        y_min: f64,
        width: f64,
        height: f64,
    },
    SimplePolygon(Vec<[f64; 2]>),
    Polygon {
        outer: Vec<[f64; 2]>,
        #[serde(default)]
        inner: Vec<Vec<[f64; 2]>>,
    },
}

/// The instance's items and its strip or bins, each named by its id.
pub fn read(bytes: &[u8]) -> Result<(Vec<Part>, Vec<Stock>)> {
    let instance: Instance = serde_json::from_str(&crate::import::encoding::decoded(bytes))
        .map_err(|cause| Error::input(format!("this is not a whole jagua-rs instance: {cause}")))?;
    let parts = instance.items.into_iter().map(part).collect::<Result<_>>()?;
    let stock = match instance.strip_height {
        Some(width) if width > 0.0 && width <= LONGEST => {
            vec![Stock {
                name: "0".to_owned(),
                shape: StockShape::roll(width),
                count: Some(1),
                cost: None,
            }]
        }
        Some(width) => {
            return Err(Error::input(format!(
                "strip_height is {width}; give more than 0 and at most {LONGEST}"
            )));
        }
        None => instance.bins.into_iter().map(stock).collect::<Result<_>>()?,
    };
    Ok((parts, stock))
}

fn name(id: &serde_json::Value) -> String {
    id.as_str().map_or_else(|| id.to_string(), str::to_owned)
}

fn part(item: Item) -> Result<Part> {
    let name = name(&item.id);
    let about = |error: Error| error.about(format!("item {name}"));
    let (outline, holes) = contours(item.shape).map_err(about)?;
    // A bin's defects may overlap and reach past its rim, but a part's holes may not.
    let mut work = Work::for_vertices(
        holes
            .iter()
            .chain([&outline])
            .map(|ring| ring.vertices.len() as u64)
            .sum(),
    );
    if let Some((hole, _)) = misplaced_hole(&outline, &holes, || work.step()) {
        let place = position(holes[hole].vertices[0].point);
        let message = format!("the hole at {place} is not clear of the outline and the other holes; mend it");
        return Err(about(Error::input(message)));
    }
    work.spend(1).map_err(about)?;
    Ok(Part {
        quantity: item.demand,
        rotations: item.allowed_orientations.map(Rotations::listed),
        least_quality: item.min_quality,
        ..Part::new(
            name,
            Curve::plain(outline),
            holes.into_iter().map(Curve::plain).collect(),
        )
    })
}

fn stock(bin: Bin) -> Result<Stock> {
    let name = name(&bin.id);
    let about = |error: Error| error.about(format!("bin {name}"));
    if bin.cost.is_some_and(|cost| cost < 0.0) {
        return Err(about(Error::input("its cost is negative; give zero or more")));
    }
    let (rim, defects) = contours(bin.shape).map_err(about)?;
    let zone = |zone: QualityZone| {
        Ok(Zone {
            quality: zone.quality,
            outline: contours(zone.shape)?.0,
        })
    };
    let zones = bin.zones.into_iter().map(zone).collect::<Result<_>>().map_err(about)?;
    let count = bin.stock.and_then(|count| u32::try_from(count).ok());
    Ok(Stock {
        name,
        shape: StockShape::Irregular { rim, defects, zones },
        count,
        cost: bin.cost,
    })
}

fn contours(shape: Shape) -> Result<(Contour, Vec<Contour>)> {
    match shape {
        Shape::Rectangle {
            x_min,
            y_min,
            width,
            height,
        } => {
            let min = Point::new(x_min, y_min);
            let corners = Bounds {
                min,
                max: min + Point::new(width, height),
            }
            .corners();
            Ok((ring(corners.map(|corner| [corner.x, corner.y]).to_vec())?, Vec::new()))
        }
        Shape::SimplePolygon(points) => Ok((ring(points)?, Vec::new())),
        Shape::Polygon { outer, inner } => Ok((ring(outer)?, inner.into_iter().map(ring).collect::<Result<_>>()?)),
    }
}

fn ring(mut points: Vec<[f64; 2]>) -> Result<Contour> {
    let is_repeat =
        |first: &[f64; 2], second: &[f64; 2]| (first[0] - second[0]).abs().max((first[1] - second[1]).abs()) < REPEAT;
    points.dedup_by(|next, last| is_repeat(next, last));
    if points.len() > 1 && is_repeat(&points[0], &points[points.len() - 1]) {
        points.pop();
    }
    if points.iter().flatten().any(|coordinate| coordinate.abs() > LONGEST) {
        return Err(Error::limit(format!(
            "a coordinate is beyond the limit of {LONGEST}; scale the instance down"
        )));
    }
    let contour = Contour::polyline(points.into_iter().map(|[x, y]| Point::new(x, y)), true);
    let mut work = Work::for_vertices(contour.vertices.len() as u64);
    if let Some(point) = contour.self_crossing_while(|| work.step()) {
        return Err(Error::input(format!(
            "a polygon crosses or touches itself at {}; mend or remove it",
            position(point)
        )));
    }
    work.spend(1)?;
    if contour.area() > 0.0 {
        Ok(contour)
    } else {
        Err(Error::input("a polygon encloses no area; mend or remove it"))
    }
}
