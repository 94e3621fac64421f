//! Overlap read from penetration maps, which are built on first use and shared by all threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::penetration_map::{Penetration, PenetrationMap};
use super::{Contact, Extent, MIN_DEPTH, OverlapMeasure, quarter_turned, typical_size};
use crate::nest::outlines::Outlines;
use crate::nest::problem::{Orientation, Pose};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, Polygon, Profile, no_fit};
use crate::nest::shared_search::SharedSearch;

/// No-fit polygons are made this much finer than the grid, so that snapping does not matter.
const SUBDIVISION: i32 = 64;

/// Past this, new penetration maps go to each thread's small spare table, and may be built again. Results stay the same.
const MAX_SHARED_BYTES: usize = 300 << 20;
const SPARE_SLOTS: usize = 251;

/// Of the profiles from which overlap areas are read.
const COLUMNS_PER_PART: f32 = 24.0;

/// Added to each breadth, as a share of the typical size, so that a sharp tip cannot dig in cheaply.
const MIN_BREADTH: f32 = 0.25;

/// A map has a field if its tiles are no wider than this share of the thinner outline.
const WIDEST_FIELD_TILE: f32 = 0.5;

/// What cannot be measured counts as overlap, so that no such layout is offered.
const UNMEASURED: Penetration = Penetration {
    depth: 1.0,
    way_out: [1.0, 0.0],
    breadth: 1.0,
};

pub struct MapStore<'a> {
    outlines: Arc<Outlines<'a>>,
    shape_count: usize,
    extents: Vec<Extent>,
    maps: Vec<OnceLock<PenetrationMap>>,
    bytes: AtomicUsize,
    side: usize,
    profiles: Vec<OnceLock<Profile>>,
    column_width: i32,
    /// For each outline.
    thicknesses: Vec<OnceLock<f32>>,

    least_depth: f32,
    least_breadth: f32,
}

impl<'a> MapStore<'a> {
    /// Each penetration map has `side` tiles each way.
    pub fn new(outlines: Arc<Outlines<'a>>, side: usize) -> Self {
        let problem = outlines.problem;
        let extent = |index: usize| {
            let bounds = problem.bounds(Orientation::new(index / 4, index as u32));
            Extent {
                left: bounds.min.x as f32,
                right: bounds.max.x as f32,
                bottom: bounds.min.y as f32,
                top: bounds.max.y as f32,
            }
        };
        let size = typical_size(problem);
        Self {
            shape_count: problem.shapes.len(),
            extents: (0..4 * problem.outlines.len()).map(extent).collect(),
            maps: (0..4 * problem.outlines.len() * problem.shapes.len())
                .map(|_| OnceLock::new())
                .collect(),
            bytes: AtomicUsize::new(0),
            side,
            profiles: (0..4 * problem.outlines.len()).map(|_| OnceLock::new()).collect(),
            column_width: ((size / COLUMNS_PER_PART) as i32).max(1),
            thicknesses: (0..problem.outlines.len()).map(|_| OnceLock::new()).collect(),
            least_depth: MIN_DEPTH * size,
            least_breadth: MIN_BREADTH * size,
            outlines,
        }
    }

    #[inline(always)]
    fn penetration(&self, map: &PenetrationMap, pair: Pair, point: [f32; 2]) -> Option<Penetration> {
        let found = map.penetration(point, 2.0 * self.column_width as f32, move |point| {
            self.area_at(pair, point)
        })?;
        Some(Penetration {
            breadth: found.breadth + self.least_breadth,
            ..found
        })
    }

    #[inline(always)]
    fn cost(&self, penetration: Option<&Penetration>) -> f32 {
        penetration.map_or(0.0, |found| ((found.depth + self.least_depth) * found.breadth).sqrt())
    }

    fn thickness(&self, outline: usize) -> f32 {
        *self.thicknesses[outline].get_or_init(|| thickness(self.outlines.get(outline)))
    }

    fn area_at(&self, pair: Pair, [x, y]: [f32; 2]) -> f32 {
        let profile = |orientation: Orientation| {
            let sample = || {
                Profile::sampled(
                    &self
                        .outlines
                        .get(orientation.outline())
                        .quarter_turned(orientation.turns()),
                    self.column_width,
                )
            };
            self.profiles[orientation.index()].get_or_init(sample)
        };
        let columns = (x / self.column_width as f32).round() as i32;
        profile(Orientation::new(pair.fixed, 0)).shared_length(profile(pair.moving), columns, y as i32) as f32
            * self.column_width as f32
    }
}

/// One penetration map serves two outlines in both orders and in all their joint quarter turns.
#[derive(Clone, Copy)]
struct Pair {
    fixed: usize,
    moving: Orientation,
    /// Quarter turns from the penetration map's frame to the offset of the lifted outline from the resting one.
    frame: u32,
}

impl Pair {
    #[inline(always)]
    fn new(lifted: Orientation, resting: Orientation) -> Self {
        let swapped = lifted.outline() > resting.outline();
        let (fixed, moving) = (
            std::hint::select_unpredictable(swapped, lifted, resting),
            std::hint::select_unpredictable(swapped, resting, lifted),
        );
        Self {
            fixed: fixed.outline(),
            moving: Orientation::new(moving.outline(), 4 + moving.turns() - fixed.turns()),
            frame: fixed.turns() + 2 * u32::from(swapped),
        }
    }

    /// Where the lifted outline lies on the penetration map.
    #[inline(always)]
    fn offset(self, lifted: &Pose, resting: &Pose) -> [f32; 2] {
        quarter_turned([lifted.x - resting.x, lifted.y - resting.y], 8 - self.frame)
    }
}

pub struct MapMeasure<'a> {
    store: &'a MapStore<'a>,
    shared: &'a SharedSearch,
    spare: Vec<Option<(usize, PenetrationMap)>>,
}

impl<'a> MapMeasure<'a> {
    pub fn new(store: &'a MapStore<'a>, shared: &'a SharedSearch) -> Self {
        Self {
            store,
            shared,
            spare: (0..SPARE_SLOTS).map(|_| None).collect(),
        }
    }

    /// `None` if it is not built and the search must stop: one step can call for thousands of penetration maps.
    #[inline(always)]
    fn map(&mut self, pair: Pair) -> Option<&PenetrationMap> {
        let index = pair.fixed * 4 * self.store.shape_count + pair.moving.index();
        match self.store.maps[index].get() {
            None if !self.shared.must_stop() => Some(self.build(pair, index)),
            built => built,
        }
    }

    #[cold]
    fn build(&mut self, pair: Pair, index: usize) -> &PenetrationMap {
        let store = self.store;
        let build = || {
            let moving = store
                .outlines
                .get(pair.moving.outline())
                .quarter_turned(pair.moving.turns());
            let fixed = store.outlines.get(pair.fixed);
            let thinner = store.thickness(pair.fixed).min(store.thickness(pair.moving.outline()));
            let map = PenetrationMap::new(&no_fit(fixed, &moving, SUBDIVISION), SUBDIVISION, store.side)
                .with_field(WIDEST_FIELD_TILE * thinner);
            store.bytes.fetch_add(map.bytes(), Ordering::Relaxed);
            map
        };
        if store.bytes.load(Ordering::Relaxed) < MAX_SHARED_BYTES {
            return store.maps[index].get_or_init(build);
        }
        let slot = &mut self.spare[index % SPARE_SLOTS];
        slot.take_if(|(held, _)| *held != index);
        &slot.get_or_insert_with(|| (index, build())).1
    }

    #[inline(always)]
    fn penetration(&mut self, pair: Pair, lifted: &Pose, resting: &Pose) -> Option<Penetration> {
        let store = self.store;
        let Some(map) = self.map(pair) else {
            return Some(UNMEASURED);
        };
        store.penetration(map, pair, pair.offset(lifted, resting))
    }
}

/// The side of a square, the diameter of a disc, and twice the width of a long strip.
fn thickness(outline: &Polygon) -> f32 {
    let length = |(from, to): (Cell, Cell)| libm::hypot(f64::from(to.x - from.x), f64::from(to.y - from.y));
    (4.0 * outline.area() / outline.sides().map(length).sum::<f64>()) as f32
}

impl OverlapMeasure for MapMeasure<'_> {
    const TILTS: bool = false;

    #[inline(always)]
    fn lift(&mut self, pose: &Pose) -> Extent {
        self.store.extents[pose.orientation.index()]
    }

    fn rest(&mut self, _: usize) {}

    #[inline(always)]
    fn overlap(&mut self, lifted: &Pose, _: usize, resting: &Pose) -> f32 {
        let pair = Pair::new(lifted.orientation, resting.orientation);
        self.store.cost(self.penetration(pair, lifted, resting).as_ref())
    }

    #[inline(always)]
    fn estimate(&mut self, lifted: &Pose, _: usize, resting: &Pose) -> f32 {
        let (store, pair) = (self.store, Pair::new(lifted.orientation, resting.orientation));
        let Some(map) = self.map(pair) else {
            return store.cost(Some(&UNMEASURED));
        };
        let offset = pair.offset(lifted, resting);
        if map.has_field() {
            map.field_at(offset, |middle| {
                store.cost(store.penetration(map, pair, middle).as_ref())
            })
        } else {
            store.cost(store.penetration(map, pair, offset).as_ref())
        }
    }

    #[inline(always)]
    fn contacts(&mut self, lifted: &Pose, _: usize, resting: &Pose, contacts: &mut Vec<Contact>) -> f32 {
        let pair = Pair::new(lifted.orientation, resting.orientation);
        let Some(found) = self.penetration(pair, lifted, resting) else {
            return 0.0;
        };
        let normal = quarter_turned(found.way_out, pair.frame).map(|part| part / found.depth);
        contacts.push(Contact {
            depth: found.depth,
            normal,
            breadth: found.breadth,
            ..Contact::default()
        });
        self.store.cost(Some(&found))
    }

    fn hull(&self) -> impl Iterator<Item = [f32; 2]> {
        std::iter::empty()
    }

    #[inline(always)]
    fn touching(&mut self, pose: &Pose, resting: &Pose, random: &mut Random) -> Pose {
        let pair = Pair::new(pose.orientation, resting.orientation);
        let [x, y] = quarter_turned(
            self.map(pair).map_or([0.0; 2], |map| map.vertex(random.unit())),
            pair.frame,
        );
        Pose {
            sheet: resting.sheet,
            x: resting.x + x,
            y: resting.y + y,
            ..*pose
        }
    }
}
