//! Making stock.

use std::path::Path;

use super::Settings;
use super::outline::{contour_from, vertices_of};
use super::table::{self, Row, parsed};
use crate::geometry::Contour;
use crate::import;
use crate::model::units::{LONGEST, parse_count, parse_number};
use crate::model::{Error, Result, Stock, StockShape, Warning, Zone};

const MAX_COST: f64 = 1e8;

const TABLE: &[Row<Stock>] = &[
    Row::value("name", "TEXT", "The name in results", |stock, text| {
        stock.set_name(text.ok_or(Error::setting("stock always has a name; give another"))?);
        Ok(())
    }),
    Row::value("count", "N", "Sheets in supply, or unlimited", |stock, text| {
        stock.set_count(parsed(text, parse_supply)?.flatten())
    }),
    Row::value("cost", "NUMBER", "The price of one sheet", |stock, text| {
        stock.set_cost(parsed(text, parse_number)?)
    }),
];

fn parse_supply(text: &str) -> std::result::Result<Option<u32>, String> {
    if text.trim().eq_ignore_ascii_case("unlimited") {
        return Ok(None);
    }
    let count = parse_count(text, 0, u32::MAX.into()).map_err(|cause| format!("{cause}, or unlimited"))?;
    Ok(Some(count as u32))
}

impl Stock {
    /// An unlimited supply of rectangular sheets, `width` along x and `height` along y.
    pub fn sheet(width: f64, height: f64) -> Result<Self> {
        let shape = StockShape::Rectangle {
            width: checked(width)?,
            height: checked(height)?,
        };
        Ok(Self {
            name: format!("{}x{}", short(width), short(height)),
            shape,
            count: None,
            cost: None,
        })
    }

    /// A roll, `width` along y and as short as can be along x.
    pub fn roll(width: f64) -> Result<Self> {
        Ok(Self {
            name: format!("roll {}", short(width)),
            shape: StockShape::roll(checked(width)?),
            count: Some(1),
            cost: None,
        })
    }

    /// One irregular sheet, remnant or hide from a drawing in memory, with the warnings of reading it.
    pub fn from_bytes(bytes: &[u8], file_name: &str, settings: &Settings) -> Result<(Self, Vec<Warning>)> {
        let (shape, warnings) = import::read_stock(bytes, &settings.import).map_err(|error| error.about(file_name))?;
        let name = Path::new(file_name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok((
            Self {
                name,
                shape,
                count: Some(1),
                cost: None,
            },
            warnings,
        ))
    }

    /// One irregular sheet, remnant or hide, whose rim is given as [`Part::from_vertices`] takes an outline.
    /// Placements on it are in the rim's coordinates.
    ///
    /// [`Part::from_vertices`]: crate::Part::from_vertices
    pub fn from_vertices(name: &str, rim: &[[f64; 3]]) -> Result<Self> {
        let rim = contour_from(rim).map_err(|error| error.about("rim").about(name))?;
        let shape = StockShape::Irregular {
            rim,
            defects: Vec::new(),
            zones: Vec::new(),
        };
        Ok(Self {
            name: name.to_owned(),
            shape,
            count: Some(1),
            cost: None,
        })
    }

    /// Marks a hole or flaw that every part avoids, on each sheet of this stock or along a roll. It may reach over the
    /// rim or another defect.
    pub fn add_defect(&mut self, outline: &[[f64; 3]]) -> Result<()> {
        self.add_flaw(outline, None)
            .map_err(|error| error.about("defect").about(&self.name))
    }

    /// Marks a patch that only parts whose `quality` is at most this may cover, on each sheet of this stock.
    pub fn add_zone(&mut self, quality: u32, outline: &[[f64; 3]]) -> Result<()> {
        self.add_flaw(outline, Some(quality))
            .map_err(|error| error.about("zone").about(&self.name))
    }

    /// The rim and then each defect, as `[x, y, bulge]`. A roll has no rim, and gives none; see
    /// [`defect_contours`](Self::defect_contours).
    pub fn contours(&self) -> impl Iterator<Item = Vec<[f64; 3]>> + '_ {
        let edges = if self.is_roll() {
            Vec::new()
        } else {
            self.edges(self.bounds(0.0))
        };
        edges.into_iter().map(|edge| vertices_of(&edge))
    }

    /// Each defect of a sheet or a roll.
    pub fn defect_contours(&self) -> impl Iterator<Item = Vec<[f64; 3]>> + '_ {
        self.defects().iter().map(vertices_of)
    }

    /// The quality and outline of each zone.
    pub fn zones(&self) -> impl Iterator<Item = (u32, Vec<[f64; 3]>)> + '_ {
        self.quality_zones()
            .iter()
            .map(|zone| (zone.quality, vertices_of(&zone.outline)))
    }

    /// Width and height in mm. A roll's width, which is along x, is infinite.
    pub fn size(&self) -> (f64, f64) {
        let bounds = self.bounds(f64::INFINITY);
        (bounds.width(), bounds.height())
    }

    /// Sets one option from text: `name`, `count` (a number of sheets, or `unlimited`) or `cost` (of one sheet).
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.apply(name, Some(value))
    }

    /// Clears the `count`, which makes it unlimited, or the `cost`.
    pub fn clear(&mut self, name: &str) -> Result<()> {
        self.apply(name, None)
    }

    /// Sets [`name`](Self::name). In a nest, a repeated one gets a number added.
    pub fn set_name(&mut self, name: &str) {
        name.clone_into(&mut self.name);
    }

    /// The sheets in supply. `None` is unlimited.
    pub fn count(&self) -> Option<u32> {
        self.count
    }

    /// Sets [`count`](Self::count). A roll is always one, and refuses.
    pub fn set_count(&mut self, count: impl Into<Option<u32>>) -> Result<()> {
        if self.is_roll() {
            return Err(Error::setting("a roll is always one; add sheets instead"));
        }
        self.count = count.into();
        Ok(())
    }

    /// The price of one sheet, or of a metre of a roll. Without one, a sheet costs its area in m².
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// Sets [`cost`](Self::cost).
    pub fn set_cost(&mut self, cost: impl Into<Option<f64>>) -> Result<()> {
        let cost = cost.into();
        if let Some(cost) = cost
            && !(0.0..=MAX_COST).contains(&cost)
        {
            return Err(Error::setting(format!(
                "a sheet's cost must be from 0 to {MAX_COST}, not {cost}"
            )));
        }
        self.cost = cost;
        Ok(())
    }

    /// The same stock under another name.
    pub fn with_name(self, name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..self
        }
    }

    /// The same stock with a supply of `count` sheets, or an unlimited one. A roll is always one.
    pub fn with_count(self, count: Option<u32>) -> Self {
        if self.is_roll() { self } else { Self { count, ..self } }
    }

    /// The same stock at a price per sheet. Without one, a sheet costs its area in m².
    pub fn with_cost(mut self, cost: f64) -> Result<Self> {
        self.set_cost(cost)?;
        Ok(self)
    }

    fn apply(&mut self, name: &str, text: Option<&str>) -> Result<()> {
        let row = table::find(&[TABLE], "stock setting", name)?;
        (row.apply)(self, text).map_err(|error| error.about(name))
    }

    /// A roll is taken to be as long as any length may be.
    fn rim(&self) -> Contour {
        match &self.shape {
            StockShape::Irregular { rim, .. } => rim.clone(),
            _ => Contour::polyline(self.bounds(LONGEST).corners(), true),
        }
    }

    /// A defect, or a zone if it has a quality.
    fn add_flaw(&mut self, outline: &[[f64; 3]], quality: Option<u32>) -> Result<()> {
        let rim = self.rim();
        let outline = contour_from(outline)?;
        let starts_in = |inner: &Contour, outer: &Contour| outer.contains(inner.vertices[0].point);
        if !starts_in(&outline, &rim) && !starts_in(&rim, &outline) && rim.crossing(&outline).is_none() {
            return Err(Error::input(
                "it lies off the stock; give it in the stock's coordinates",
            ));
        }
        if quality.is_none() && outline.area() >= rim.area() {
            return Err(Error::input("it is larger than the stock; give the rim first"));
        }
        if let StockShape::Rectangle { .. } = self.shape {
            self.shape = StockShape::Irregular {
                rim,
                defects: Vec::new(),
                zones: Vec::new(),
            };
        }
        if let StockShape::Irregular { defects, zones, .. } | StockShape::Roll { defects, zones, .. } = &mut self.shape
        {
            match quality {
                Some(quality) => zones.push(Zone { quality, outline }),
                None => defects.push(outline),
            }
        }
        Ok(())
    }
}

fn checked(length: f64) -> Result<f64> {
    if length > 0.0 && length <= LONGEST {
        Ok(length)
    } else {
        Err(Error::setting(format!(
            "the stock's size must be more than 0 and at most {LONGEST} mm, not {length}"
        )))
    }
}

fn short(length: f64) -> f64 {
    (length * 1e3).round() / 1e3
}
