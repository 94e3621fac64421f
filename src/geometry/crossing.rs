//! Where contours cross themselves or each other.

use super::{Bounds, Contour, Point, Segment, SpatialIndex};

/// Nearer than this, in mm, counts as touching.
const TOUCHING: f64 = 1e-7;

/// A point that is computed to lie on an arc's circle belongs to the arc if it is this near, in mm.
const ON_ARC: f64 = 1e-6;

/// Neighbours meet at their shared vertex, and rounding smears a tangent meeting over about this length.
const AT_VERTEX: f64 = 1e-3;

impl Segment {
    /// The share of the length at which the whole line or circle comes nearest to `point`; may lie outside 0 to 1.
    pub fn share_nearest(self, point: Point) -> f64 {
        let chord = self.end - self.start;
        if self.bulge.abs() < 1e-6 {
            return (point - self.start).dot(chord) / chord.dot(chord).max(f64::MIN_POSITIVE);
        }
        let (to_middle, to_point) = (self.middle() - self.centre(), point - self.centre());
        0.5 + libm::atan2(to_middle.cross(to_point), to_middle.dot(to_point)) / self.sweep()
    }

    /// The pieces between `cuts`, which lie on or beside the segment. No piece is shorter than `shortest`.
    pub fn cut_at(self, cuts: impl IntoIterator<Item = Point>, shortest: f64) -> Vec<Self> {
        let mut cuts: Vec<(f64, Point)> = cuts
            .into_iter()
            .map(|point| (self.share_nearest(point), point))
            .collect();
        cuts.retain(|&(share, point)| share > 0.0 && share < 1.0 && point.distance(self.end) > shortest);
        if cuts.is_empty() {
            return vec![self];
        }
        cuts.sort_by(|first, second| first.0.total_cmp(&second.0));
        let (mut pieces, mut from, mut start) = (Vec::new(), 0.0, self.start);
        for (share, end) in cuts.into_iter().chain([(1.0, self.end)]) {
            if share == 1.0 || end.distance(start) > shortest {
                pieces.push(Self {
                    start,
                    end,
                    bulge: libm::tan(0.25 * self.sweep() * (share - from)),
                });
                (from, start) = (share, end);
            }
        }
        pieces
    }

    /// The least distance between two segments.
    pub fn gap_to(self, other: Self) -> f64 {
        if self.intersections(other).next().is_some() {
            return 0.0;
        }
        self.gap_from_own_points(other).min(other.gap_from_own_points(self))
    }

    /// The least distance to `other` from this segment's ends, and from where it runs parallel to `other`.
    fn gap_from_own_points(self, other: Self) -> f64 {
        let from_ends = other.distance_to(self.start).min(other.distance_to(self.end));
        if !self.is_arc() {
            return from_ends;
        }
        // Away from their ends, two segments are nearest along a line that is square to both.
        let (centre, radius) = (self.centre(), self.radius());
        let across = if other.is_arc() {
            other.centre() - centre
        } else {
            (other.end - other.start).left()
        };
        let mut least = from_ends;
        for reach in [radius, -radius] {
            let facing = centre + across * (reach / across.length());
            if facing.x.is_finite() && self.distance_to(facing) < ON_ARC {
                least = least.min(other.distance_to(facing));
            }
        }
        least
    }

    /// The points where two segments cross or touch. A shared stretch yields its ends.
    pub fn intersections(self, other: Self) -> impl Iterator<Item = Point> {
        let on_both =
            move |point: &Point| self.distance_to(*point) <= TOUCHING && other.distance_to(*point) <= TOUCHING;
        let ends = [self.start, self.end, other.start, other.end];
        supporting_curve_intersections(self, other)
            .into_iter()
            .flatten()
            .chain(ends)
            .filter(on_both)
    }
}

/// Where the whole lines or circles of two segments cross.
fn supporting_curve_intersections(first: Segment, second: Segment) -> [Option<Point>; 2] {
    match (first.is_arc(), second.is_arc()) {
        (false, false) => {
            let (along, other) = (first.end - first.start, second.end - second.start);
            let share = (second.start - first.start).cross(other) / along.cross(other);
            [share.is_finite().then(|| first.start + along * share), None]
        }
        (true, false) => on_circle(first, second.start, second.end - second.start),
        (false, true) => on_circle(second, first.start, first.end - first.start),
        (true, true) => {
            let (small, large) = if first.radius() < second.radius() {
                (first, second)
            } else {
                (second, first)
            };
            let between = large.centre() - small.centre();
            let reach = between.length();
            let difference = (reach - large.radius()) * (reach + large.radius()) + small.radius() * small.radius();
            on_circle(
                small,
                small.centre() + between * (difference / (2.0 * reach * reach)),
                between.left(),
            )
        }
    }
}

fn on_circle(arc: Segment, through: Point, direction: Point) -> [Option<Point>; 2] {
    let unit = direction * (1.0 / direction.length());
    let foot = through + unit * (arc.centre() - through).dot(unit);
    let apart = foot.distance(arc.centre());
    let half_chord = ((arc.radius() - apart) * (arc.radius() + apart)).max(0.0).sqrt();
    [half_chord, -half_chord].map(|along| Some(foot + unit * along).filter(|point| point.x.is_finite()))
}

/// Segments that can be looked up by place. Their coordinates must be finite.
pub struct SegmentIndex {
    segments: Vec<Segment>,
    boxes: SpatialIndex,
}

impl SegmentIndex {
    pub fn new(segments: impl IntoIterator<Item = Segment>) -> Self {
        let segments: Vec<Segment> = segments.into_iter().collect();
        Self {
            boxes: SpatialIndex::new(segments.iter().map(|segment| segment.bounds())),
            segments,
        }
    }

    /// The segments whose boxes meet `bounds`, with their indices.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = (usize, Segment)> + '_ {
        self.boxes
            .meeting(bounds.grown(TOUCHING))
            .map(|index| (index, self.segments[index]))
    }

    /// The points where `segment` crosses or touches any of these.
    pub fn intersections(&self, segment: Segment) -> impl Iterator<Item = Point> + '_ {
        self.near(segment.bounds())
            .flat_map(move |(_, other)| segment.intersections(other))
    }

    /// Whether any segment comes within `reach` of `point`.
    pub fn is_within(&self, reach: f64, point: Point) -> bool {
        self.near(Bounds::around([point]).grown(reach))
            .any(|(_, segment)| segment.distance_to(point) <= reach)
    }

    /// As [`Contour::contains`], for the segments of closed contours.
    pub fn surrounds(&self, point: Point) -> bool {
        self.surrounds_counting(point, || {})
    }

    /// As `surrounds`, and calls `on_step` for each segment looked at.
    pub fn surrounds_counting(&self, point: Point, on_step: impl FnMut()) -> bool {
        self.winding(point, on_step) != 0
    }

    /// How often the closed contours run counter-clockwise round `point`. Calls `on_step` for each segment looked at.
    pub fn winding(&self, point: Point, mut on_step: impl FnMut()) -> i32 {
        let ray = Bounds::around([point, Point::new(f64::MAX, point.y)]);
        self.near(ray)
            .inspect(|_| on_step())
            .map(|(_, segment)| segment.crossings(point))
            .sum()
    }
}

impl Contour {
    /// A point where the contour crosses, touches or doubles back on itself; `None` if it is simple.
    /// Coordinates must be finite, and no vertex may repeat the one before it.
    pub fn self_crossing(&self) -> Option<Point> {
        self.self_crossing_while(|| true)
    }

    /// As `self_crossing`, but asks before each pair of segments, and gives up with `None` when told to.
    pub fn self_crossing_while(&self, mut go_on: impl FnMut() -> bool) -> Option<Point> {
        let index = &SegmentIndex::new(self.segments());
        let last = index.segments.len().saturating_sub(1);
        let pairs = index.segments.iter().enumerate().flat_map(|(first, &segment)| {
            let later = index.near(segment.bounds()).filter(move |&(second, _)| second > first);
            later.map(move |(second, other)| (first, segment, second, other))
        });
        pairs
            .take_while(|_| go_on())
            .find_map(|(first, segment, second, other)| {
                let is_joint = |point: Point| {
                    (second == first + 1 && point.distance(segment.end) <= AT_VERTEX)
                        || (self.closed && (first, second) == (0, last) && point.distance(segment.start) <= AT_VERTEX)
                };
                // Two segments that share both ends may also share all between.
                let retraced = Some(segment.middle()).filter(|&middle| other.distance_to(middle) <= TOUCHING);
                segment
                    .intersections(other)
                    .chain(retraced)
                    .find(|&point| !is_joint(point))
            })
    }

    /// A point where two contours cross or touch. Coordinates must be finite.
    pub fn crossing(&self, other: &Self) -> Option<Point> {
        let index = SegmentIndex::new(self.segments());
        other.segments().find_map(|segment| index.intersections(segment).next())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(points: &[(f64, f64)]) -> Contour {
        Contour::polyline(points.iter().map(|&(x, y)| Point::new(x, y)), true)
    }

    #[test]
    fn finds_where_a_contour_meets_itself() {
        assert_eq!(
            ring(&[(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0)]).self_crossing(),
            None
        );
        assert_eq!(Contour::circle(Point::new(3.0, 4.0), 5.0).self_crossing(), None);
        let bow_tie = ring(&[(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 2.0)]);
        assert_eq!(bow_tie.self_crossing(), Some(Point::new(1.0, 1.0)));
        assert!(
            ring(&[(0.0, 0.0), (3.0, 0.0), (2.0, 0.0), (0.0, 2.0)])
                .self_crossing()
                .is_some()
        );
        assert!(ring(&[(0.0, 0.0), (3.0, 0.0)]).self_crossing().is_some());
    }

    #[test]
    fn finds_where_circles_and_lines_cross() {
        let circle = Contour::circle(Point::default(), 5.0);
        let point = circle.crossing(&Contour::circle(Point::new(8.0, 0.0), 5.0)).unwrap();
        assert!((point.x - 4.0).abs() < 1e-9 && (point.y.abs() - 3.0).abs() < 1e-9);
        assert_eq!(circle.crossing(&Contour::circle(Point::default(), 4.0)), None);
        assert_eq!(circle.crossing(&ring(&[(-3.0, -3.0), (3.0, -3.0), (0.0, 4.0)])), None);
        assert!(
            circle
                .crossing(&ring(&[(-3.0, -3.0), (3.0, -3.0), (0.0, 6.0)]))
                .is_some()
        );
    }
}
