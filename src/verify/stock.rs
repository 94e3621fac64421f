//! What a part must keep off on one kind of stock.

use super::RESOLUTION;
use super::solid::{Placed, Solid};
use crate::geometry::{Bounds, Contour, SpatialIndex, Transform};
use crate::model::{Stock, StockShape};

/// A defect or a zone.
pub struct Flaw {
    solid: Solid,
    bounds: Bounds,
    /// `None` for a defect.
    pub quality: Option<u32>,
}

pub struct Flaws {
    /// Endless along x for a roll.
    bounds: Bounds,
    /// A wide frame round an irregular rim.
    beyond_rim: Option<(Solid, Bounds)>,
    pub list: Vec<Flaw>,
    boxes: SpatialIndex,
}

impl Flaw {
    pub fn placed(&self) -> Placed<'_> {
        Placed::within(&self.solid, Transform::IDENTITY, self.bounds)
    }
}

impl Flaws {
    pub fn new(stock: &Stock) -> Self {
        let bounds = stock.bounds(f64::INFINITY);
        let mut beyond_rim = None;
        if let StockShape::Irregular { rim, .. } = &stock.shape {
            let frame = bounds.grown(bounds.width());
            beyond_rim = Some((Solid::new(&Contour::polyline(frame.corners(), true), vec![rim]), frame));
        }
        let flaw = |outline: &Contour, quality| Flaw {
            solid: Solid::new(outline, Vec::new()),
            bounds: outline.bounds(),
            quality,
        };
        let mut list: Vec<Flaw> = stock.defects().iter().map(|defect| flaw(defect, None)).collect();
        list.extend(
            stock
                .quality_zones()
                .iter()
                .map(|zone| flaw(&zone.outline, Some(zone.quality))),
        );
        Self {
            bounds,
            beyond_rim,
            boxes: SpatialIndex::new(list.iter().map(|flaw| flaw.bounds)),
            list,
        }
    }

    /// Whether a part lies on the stock, and keeps the margin from its edge.
    pub fn rim_holds(&self, part: &Placed, margin: f64, pitch: f64) -> bool {
        let allowance = if margin > 0.0 { RESOLUTION - margin } else { 2.0 * pitch };
        if !self.bounds.grown(allowance).encloses(part.bounds) {
            return false;
        }
        match &self.beyond_rim {
            Some((solid, bounds)) => {
                part.keeps_clear_of(&Placed::within(solid, Transform::IDENTITY, *bounds), margin, pitch)
            }
            None => true,
        }
    }

    /// The flaws that bar a part, and from which it does not keep the margin.
    pub fn met_by(
        &self,
        part: &Placed,
        least_quality: Option<u32>,
        margin: f64,
        pitch: f64,
    ) -> impl Iterator<Item = usize> {
        self.boxes.meeting(part.bounds.grown(margin)).filter(move |&index| {
            let flaw = &self.list[index];
            let is_good_enough = flaw
                .quality
                .zip(least_quality)
                .is_some_and(|(quality, least)| quality >= least);
            !is_good_enough && !part.keeps_clear_of(&flaw.placed(), margin, pitch)
        })
    }
}
