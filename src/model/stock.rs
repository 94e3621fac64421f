use crate::geometry::{Bounds, Contour, Point, area_without};

/// One kind of material to cut from: a sheet size, a roll, a remnant or a hide.
///
/// ```
/// let plywood = snugnest::Stock::sheet(2440.0, 1220.0)?.with_count(Some(3)).with_cost(42.0)?;
/// assert_eq!((plywood.name(), plywood.count()), ("2440x1220", Some(3)));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Stock {
    pub(crate) name: String,
    pub(crate) shape: StockShape,
    /// `None` is unlimited.
    pub(crate) count: Option<u32>,
    /// Of one sheet. `None` is its area in m².
    pub(crate) cost: Option<f64>,
}

#[derive(Clone, Debug)]
pub enum StockShape {
    /// With its lower left corner at the origin.
    Rectangle { width: f64, height: f64 },
    /// `width` along y from 0, and endless along x from 0.
    Roll {
        width: f64,
        defects: Vec<Contour>,
        zones: Vec<Zone>,
    },
    Irregular {
        rim: Contour,
        defects: Vec<Contour>,
        zones: Vec<Zone>,
    },
}

impl StockShape {
    pub fn roll(width: f64) -> Self {
        Self::Roll {
            width,
            defects: Vec::new(),
            zones: Vec::new(),
        }
    }
}

/// A patch of lesser material, which only parts that accept its quality may cover.
#[derive(Clone, Debug)]
pub struct Zone {
    pub quality: u32,
    pub outline: Contour,
}

impl Zone {
    pub fn bars(&self, least_quality: Option<u32>) -> bool {
        least_quality.is_none_or(|least| self.quality < least)
    }
}

impl Stock {
    /// The name that results and reports use.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_roll(&self) -> bool {
        matches!(self.shape, StockShape::Roll { .. })
    }

    /// A roll ends at `used_length`.
    pub(crate) fn bounds(&self, used_length: f64) -> Bounds {
        let from_origin = |x, y| Bounds {
            min: Point::default(),
            max: Point::new(x, y),
        };
        match &self.shape {
            StockShape::Rectangle { width, height } => from_origin(*width, *height),
            StockShape::Roll { width, .. } => from_origin(used_length, *width),
            StockShape::Irregular { rim, .. } => rim.bounds(),
        }
    }

    /// They may overlap each other, and reach past the rim.
    pub(crate) fn defects(&self) -> &[Contour] {
        match &self.shape {
            StockShape::Rectangle { .. } => &[],
            StockShape::Roll { defects, .. } | StockShape::Irregular { defects, .. } => defects,
        }
    }

    pub(crate) fn quality_zones(&self) -> &[Zone] {
        match &self.shape {
            StockShape::Rectangle { .. } => &[],
            StockShape::Roll { zones, .. } | StockShape::Irregular { zones, .. } => zones,
        }
    }

    /// The rim, then the defects. `page` is the stock's bounds, and a roll's defects beyond it are left out.
    pub(crate) fn edges(&self, page: Bounds) -> Vec<Contour> {
        let rim = match &self.shape {
            StockShape::Irregular { rim, .. } => rim.clone(),
            _ => Contour::polyline(page.corners(), true),
        };
        let defects = self
            .defects()
            .iter()
            .filter(|defect| !self.is_roll() || defect.bounds().min.x < page.max.x);
        [rim].into_iter().chain(defects.cloned()).collect()
    }

    /// Area less defects, in mm². A roll ends at `used_length`.
    pub(crate) fn area(&self, used_length: f64) -> f64 {
        let page = self.bounds(used_length);
        if self.defects().is_empty() && !matches!(self.shape, StockShape::Irregular { .. }) {
            return page.width() * page.height();
        }
        let edges = self.edges(page);
        area_without(&edges[0], &edges[1..])
    }

    pub(crate) fn sheet_cost(&self) -> f64 {
        self.cost.unwrap_or_else(|| self.area(0.0) / 1e6)
    }
}
