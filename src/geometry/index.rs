//! The one spatial index: numbered boxes that can be looked up by place.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Bounds, Point};

type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// Coordinates must be finite. Look-ups answer in no promised order, but in the same one on every run.
#[derive(Clone, Debug, Default)]
pub struct SpatialIndex(RTree<Entry>);

impl SpatialIndex {
    /// Numbers the boxes from 0.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::numbered(boxes.into_iter().enumerate())
    }

    pub fn numbered(boxes: impl IntoIterator<Item = (usize, Bounds)>) -> Self {
        let entries = boxes.into_iter().map(|(number, bounds)| entry(number, bounds));
        Self(RTree::bulk_load(entries.collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.size() == 0
    }

    pub fn insert(&mut self, number: usize, bounds: Bounds) {
        self.0.insert(entry(number, bounds));
    }

    /// `bounds` must be exactly those that the number was given with.
    pub fn remove(&mut self, number: usize, bounds: Bounds) {
        self.0.remove(&entry(number, bounds));
    }

    /// The numbers of the boxes that meet or touch `bounds`.
    pub fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = usize> + '_ {
        self.0
            .locate_in_envelope_intersecting(envelope(bounds))
            .map(|entry| entry.data)
    }

    /// Every number with the squared distance from `point` to its box, the nearest first.
    pub fn nearest(&self, point: Point) -> impl Iterator<Item = (usize, f64)> + '_ {
        let found = self.0.nearest_neighbor_iter_with_distance_2([point.x, point.y]);
        found.map(|(entry, squared)| (entry.data, squared))
    }
}

fn entry(number: usize, bounds: Bounds) -> Entry {
    Entry::new(Rectangle::from_aabb(envelope(bounds)), number)
}

fn envelope(Bounds { min, max }: Bounds) -> AABB<[f64; 2]> {
    AABB::from_corners([min.x, min.y], [max.x, max.y])
}
