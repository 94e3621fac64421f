//! Whether two placed pieces of material keep a distance.

use std::sync::OnceLock;

use geo::{Buffer, Intersects};

use super::RESOLUTION;
use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, Transform};

/// In mm, for the areas of overlaps: a tenth of the usual tolerance of a drawing.
const AREA_TOLERANCE: f64 = 1e-3;

/// Points tried along a side, to find where it comes nearest to another.
const PLACE_SAMPLES: u32 = 64;

/// Material inside an odd number of contours, in its own coordinates.
pub struct Solid {
    /// Outlines first.
    contours: Vec<(Contour, Bounds)>,
    outline_count: usize,
    sides: SegmentIndex,
    /// The solid less a skin one grid cell thick. Needed only where parts touch.
    core: OnceLock<Box<Solid>>,
    /// Needed only to measure an overlap.
    rings: OnceLock<Vec<Vec<Point>>>,
}

impl Solid {
    pub fn new(outline: &Contour, holes: Vec<&Contour>) -> Self {
        Self::from_contours(vec![outline.clone()], holes.into_iter().cloned().collect())
    }

    fn from_contours(outlines: Vec<Contour>, holes: Vec<Contour>) -> Self {
        let outline_count = outlines.len();
        let contours: Vec<_> = outlines
            .into_iter()
            .chain(holes)
            .map(|contour| {
                let bounds = contour.bounds();
                (contour, bounds)
            })
            .collect();
        let sides = SegmentIndex::new(contours.iter().flat_map(|(contour, _)| contour.segments()));
        Self {
            contours,
            outline_count,
            sides,
            core: OnceLock::new(),
            rings: OnceLock::new(),
        }
    }

    fn outlines(&self) -> impl Iterator<Item = &Contour> {
        self.contours[..self.outline_count].iter().map(|(contour, _)| contour)
    }

    fn contains(&self, point: Point) -> bool {
        let around =
            |(contour, bounds): &&(Contour, Bounds)| bounds.including(point) == *bounds && contour.contains(point);
        self.contours.iter().filter(around).count() % 2 == 1
    }

    fn core(&self, pitch: f64) -> &Self {
        self.core.get_or_init(|| {
            let ring = |(contour, _): &(Contour, Bounds)| -> geo::LineString {
                contour
                    .flatten(0.1 * pitch)
                    .into_iter()
                    .map(|point| (point.x, point.y))
                    .collect()
            };
            let polygon = geo::Polygon::new(ring(&self.contours[0]), self.contours[1..].iter().map(ring).collect());
            let shrunk = geo::Orient::orient(&polygon, geo::orient::Direction::Default).buffer(-0.9 * pitch);
            let contour = |ring: &geo::LineString| {
                Contour::polyline(ring.0[1..].iter().map(|point| Point::new(point.x, point.y)), true)
            };
            Box::new(Self::from_contours(
                shrunk.iter().map(|piece| contour(piece.exterior())).collect(),
                shrunk.iter().flat_map(|piece| piece.interiors()).map(contour).collect(),
            ))
        })
    }
}

/// A solid on a sheet.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    solid: &'a Solid,
    transform: Transform,
    pub bounds: Bounds,
}

impl<'a> Placed<'a> {
    pub fn new(solid: &'a Solid, transform: Transform) -> Self {
        let bounds = solid
            .outlines()
            .map(|outline| outline.transformed(transform).bounds())
            .fold(Bounds::EMPTY, Bounds::union);
        Self {
            solid,
            transform,
            bounds,
        }
    }

    /// As `new`, where the bounds are known.
    pub fn within(solid: &'a Solid, transform: Transform, bounds: Bounds) -> Self {
        Self {
            solid,
            transform,
            bounds,
        }
    }

    /// The solid must have one outline.
    pub fn polygon(&self) -> geo::Polygon {
        let Solid { contours, rings, .. } = self.solid;
        let rings = rings.get_or_init(|| {
            contours
                .iter()
                .map(|(contour, _)| contour.flatten(AREA_TOLERANCE))
                .collect()
        });
        let placed = |ring: &Vec<Point>| -> geo::LineString {
            ring.iter()
                .map(|&point| self.transform.apply(point))
                .map(|point| (point.x, point.y))
                .collect()
        };
        geo::Polygon::new(placed(&rings[0]), rings[1..].iter().map(placed).collect())
    }

    /// The least distance between the edges of the two and a point on one of them there, if it is within `reach`.
    pub fn narrowest_gap(&self, other: &Self, reach: f64) -> Option<(Point, f64)> {
        let into_other = self.transform.then(other.transform.inverse());
        let mut narrowest: Option<(f64, Segment, Segment)> = None;
        for (_, own) in self.solid.sides.near(self.window_on(other, reach)) {
            let own = own.transformed(into_other);
            for (_, theirs) in other.solid.sides.near(own.bounds().grown(reach)) {
                let gap = own.gap_to(theirs);
                if narrowest.is_none_or(|(least, ..)| gap < least) {
                    narrowest = Some((gap, own, theirs));
                }
            }
        }
        let (gap, own, theirs) = narrowest?;
        let (shorter, longer) = if own.length() < theirs.length() {
            (own, theirs)
        } else {
            (theirs, own)
        };
        let samples = (0..=PLACE_SAMPLES).map(|step| shorter.point_at(f64::from(step) / f64::from(PLACE_SAMPLES)));
        let mut places: Vec<(f64, Point)> = samples.map(|point| (longer.distance_to(point), point)).collect();
        places.extend([longer.start, longer.end].map(|point| (shorter.distance_to(point), point)));
        let (_, place) = places.into_iter().min_by(|one, next| one.0.total_cmp(&next.0))?;
        Some((other.transform.apply(place), gap))
    }

    /// A box in this solid's own coordinates round all that is within `reach` of the other's box.
    fn window_on(&self, other: &Self, reach: f64) -> Bounds {
        let into_self = self.transform.inverse();
        Bounds::around(
            other
                .bounds
                .grown(reach)
                .corners()
                .map(|corner| into_self.apply(corner)),
        )
    }

    /// With a `gap` of zero the two may touch, and intrude by up to two cells of `pitch`.
    pub fn keeps_clear_of(&self, other: &Self, gap: f64, pitch: f64) -> bool {
        if gap > 3.0 * RESOLUTION {
            return self.is_apart_from(other, gap - RESOLUTION, RESOLUTION);
        }
        let core = |placed: &Self| Placed {
            solid: placed.solid.core(pitch),
            ..*placed
        };
        self.is_apart_from(other, 0.2 * pitch, 0.1 * pitch)
            || core(self).is_apart_from(&core(other), 1e-3 * pitch, pitch)
    }

    /// True if `gap` is kept; false if it is missed by more than `resolution`.
    fn is_apart_from(&self, other: &Self, gap: f64, resolution: f64) -> bool {
        let into_other = self.transform.then(other.transform.inverse());
        let sides_meet = self.solid.sides.near(self.window_on(other, gap)).any(|(_, own)| {
            let own = own.transformed(into_other);
            let mut near = other.solid.sides.near(own.bounds().grown(gap));
            near.any(|(_, theirs)| come_within(own, theirs, gap, resolution))
        });
        !sides_meet && !self.starts_inside(other) && !other.starts_inside(self)
    }

    fn starts_inside(&self, other: &Self) -> bool {
        let into_other = self.transform.then(other.transform.inverse());
        self.solid
            .outlines()
            .any(|outline| other.solid.contains(into_other.apply(outline.vertices[0].point)))
    }
}

/// An arc lies within its sagitta of its chord, so halving arcs closes in on their distance from both sides.
fn come_within(first: Segment, second: Segment, gap: f64, resolution: f64) -> bool {
    let (between_chords, doubt) = (chord_distance(first, second), first.sagitta() + second.sagitta());
    if between_chords - doubt >= gap {
        return false;
    }
    if doubt <= 0.5 * resolution {
        return between_chords < gap;
    }
    let (rounder, other) = if first.sagitta() > second.sagitta() {
        (first, second)
    } else {
        (second, first)
    };
    rounder
        .halves()
        .into_iter()
        .any(|half| come_within(half, other, gap, resolution))
}

fn chord_distance(first: Segment, second: Segment) -> f64 {
    let line = |side: Segment| geo::Line::new((side.start.x, side.start.y), (side.end.x, side.end.y));
    if line(first).intersects(&line(second)) {
        return 0.0;
    }
    let from_ends = |ends: Segment, side: Segment| {
        let chord = Segment::line(side.start, side.end);
        chord.distance_to(ends.start).min(chord.distance_to(ends.end))
    };
    from_ends(first, second).min(from_ends(second, first))
}
