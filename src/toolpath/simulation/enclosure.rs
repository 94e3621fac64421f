//! When the kerfs first close round each of some points.
//!
//! Kerfs that touch are joined, in the order in which they are cut. A joint between two that are already connected
//! closes a ring. Each point has a random key, and each joint the exclusive-or of the keys of the points that lie
//! straight below it. Round a ring these leave the keys of just the points inside, so a ring round nothing, as nearly
//! all are, is known at once.

use std::collections::HashSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::geometry::{Point, Segment, SpatialIndex};

/// A piece of a cut through the stock, so nearly straight that its chord can stand for it.
#[derive(Clone, Copy)]
pub struct Kerf {
    pub segment: Segment,
    /// Time is the length cut so far.
    pub start_time: f64,
    pub end_time: f64,
}

/// Two kerfs that touch, with a way from the start of the later to the start of the earlier that stays within them.
struct Joint {
    kerfs: [usize; 2],
    time: f64,
    way: [Point; 4],
}

/// The points, by x.
struct Points(Vec<(Point, usize, u64)>);

/// For each point, the time from which it is cut off, if ever. Kerfs touch where their middles come within `reach`.
pub fn times(kerfs: &[Kerf], boxes: &SpatialIndex, reach: f64, points: &[Point]) -> Vec<Option<f64>> {
    let mut times = vec![None; points.len()];
    let points = Points::new(points);
    let mut sets = Sets::new(kerfs.len());
    // The joints that connect, and those that close a ring round some points that no earlier ring had just so.
    let (mut branches, mut closings, mut seen) = (Vec::new(), Vec::new(), HashSet::from([0]));
    for later in 0..kerfs.len() {
        for joint in joints(kerfs, boxes, reach, later) {
            let mut key = 0;
            points.below(&joint.way, |_, own| key ^= own);
            match sets.join(joint.kerfs, key) {
                None => branches.push((joint, key)),
                Some(inside) if seen.insert(inside) => closings.push(joint),
                Some(_) => {}
            }
        }
    }
    let parents = parents(kerfs.len(), &branches);
    let mut is_inside = vec![false; times.len()];
    for closing in closings {
        let mut crossed = Vec::new();
        points.below(&closing.way, |point, _| crossed.push(point));
        let [mut first, mut second] = closing.kerfs;
        while first != second {
            let deeper = if parents[first].depth >= parents[second].depth {
                &mut first
            } else {
                &mut second
            };
            let (branch, key) = &branches[parents[*deeper].branch];
            if *key != 0 {
                points.below(&branch.way, |point, _| crossed.push(point));
            }
            *deeper = parents[*deeper].kerf;
        }
        for &point in &crossed {
            is_inside[point] ^= true;
        }
        for point in crossed {
            if std::mem::take(&mut is_inside[point]) {
                times[point].get_or_insert(closing.time);
            }
        }
    }
    times
}

/// The joints of one kerf to earlier ones, in the order that the tool makes them.
fn joints(kerfs: &[Kerf], boxes: &SpatialIndex, reach: f64, later: usize) -> Vec<Joint> {
    let Kerf {
        segment,
        start_time,
        end_time,
    } = kerfs[later];
    let chord = Segment::line(segment.start, segment.end);
    let mut joints = Vec::new();
    for earlier in boxes
        .meeting(segment.bounds().grown(reach))
        .filter(|&earlier| earlier < later)
    {
        let other = kerfs[earlier].segment;
        let (share, distance, there) = approach(chord, Segment::line(other.start, other.end), reach);
        let doubt = segment.sagitta() + other.sagitta();
        if distance <= reach - doubt
            || (distance <= reach + doubt && segment.gap_to(other) <= reach)
            || segment.start == other.end
        {
            joints.push(Joint {
                kerfs: [later, earlier],
                time: start_time + share * (end_time - start_time),
                way: [chord.start, chord.point_at(share), there, other.start],
            });
        }
    }
    joints.sort_by(|first, second| first.time.total_cmp(&second.time));
    joints
}

/// Where a line first comes within `reach` of another, or else nearest: the share of its length, the least distance
/// between the two, and the point on the other.
fn approach(line: Segment, other: Segment, reach: f64) -> (f64, f64, Point) {
    let nearest = |on: Segment, point: Point| on.share_nearest(point).clamp(0.0, 1.0);
    let (along, across, apart) = (line.end - line.start, other.end - other.start, other.start - line.start);
    // For parallel lines this is no number, and the start stands in.
    let crossing = apart.cross(across) / along.cross(across);
    let crossing = if crossing.is_finite() {
        crossing.clamp(0.0, 1.0)
    } else {
        0.0
    };
    let (mut best, mut least) = (((true, f64::INFINITY), 0.0, other.start), f64::INFINITY);
    for share in [0.0, nearest(line, other.start), nearest(line, other.end), crossing, 1.0] {
        let here = line.point_at(share);
        let there = other.point_at(nearest(other, here));
        let distance = here.distance(there);
        let rating = if distance <= reach {
            (false, share)
        } else {
            (true, distance)
        };
        if rating < best.0 {
            best = (rating, share, there);
        }
        least = least.min(distance);
    }
    (best.1, least, best.2)
}

impl Points {
    fn new(points: &[Point]) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut keyed: Vec<_> = points
            .iter()
            .enumerate()
            .map(|(index, &point)| (point, index, random.next_u64()))
            .collect();
        keyed.sort_by(|first, second| first.0.x.total_cmp(&second.0.x));
        Self(keyed)
    }

    /// Calls `visit` with the index and key of a point each time that the way passes over it.
    fn below(&self, way: &[Point], mut visit: impl FnMut(usize, u64)) {
        for leg in way.windows(2).filter(|leg| leg[0].x != leg[1].x) {
            let (left, right) = if leg[0].x < leg[1].x {
                (leg[0], leg[1])
            } else {
                (leg[1], leg[0])
            };
            let first = self.0.partition_point(|(point, ..)| point.x < left.x);
            for &(point, index, key) in self.0[first..].iter().take_while(|(point, ..)| point.x < right.x) {
                if (right - left).cross(point - left) < 0.0 {
                    visit(index, key);
                }
            }
        }
    }
}

/// The connected sets of kerfs. Each kerf has another of its set, and the keys along the way there.
struct Sets(Vec<(usize, u64)>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).map(|kerf| (kerf, 0)).collect())
    }

    /// The kerf that stands for the set, and the keys along the way there.
    fn root(&mut self, mut kerf: usize) -> (usize, u64) {
        let mut keys = 0;
        while self.0[kerf].0 != kerf {
            // Skipping a generation keeps the ways short.
            let (parent, own) = self.0[kerf];
            self.0[kerf] = (self.0[parent].0, own ^ self.0[parent].1);
            keys ^= self.0[kerf].1;
            kerf = self.0[kerf].0;
        }
        (kerf, keys)
    }

    /// Joins two kerfs. If they were connected already, gives the keys of the points inside the ring.
    fn join(&mut self, kerfs: [usize; 2], key: u64) -> Option<u64> {
        let [(first, first_keys), (second, second_keys)] = kerfs.map(|kerf| self.root(kerf));
        let keys = first_keys ^ key ^ second_keys;
        if first == second {
            return Some(keys);
        }
        self.0[first.max(second)] = (first.min(second), keys);
        None
    }
}

#[derive(Clone, Copy, Default)]
struct Parent {
    kerf: usize,
    branch: usize,
    /// Of the child, from 1 at a root.
    depth: usize,
}

/// Hangs the trees that the branches form from their first kerfs.
fn parents(count: usize, branches: &[(Joint, u64)]) -> Vec<Parent> {
    let mut ends: Vec<(usize, usize, usize)> = Vec::with_capacity(2 * branches.len());
    for (
        branch,
        (
            Joint {
                kerfs: [first, second], ..
            },
            _,
        ),
    ) in branches.iter().enumerate()
    {
        ends.extend([(*first, *second, branch), (*second, *first, branch)]);
    }
    ends.sort_unstable();
    let mut parents = vec![Parent::default(); count];
    let mut pending = Vec::new();
    for root in 0..count {
        if parents[root].depth == 0 {
            parents[root].depth = 1;
            pending.push(root);
        }
        while let Some(kerf) = pending.pop() {
            let first = ends.partition_point(|end| end.0 < kerf);
            for &(_, child, branch) in ends[first..].iter().take_while(|end| end.0 == kerf) {
                if parents[child].depth == 0 {
                    parents[child] = Parent {
                        kerf,
                        branch,
                        depth: parents[kerf].depth + 1,
                    };
                    pending.push(child);
                }
            }
        }
    }
    parents
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times_of(lines: &[[f64; 4]], reach: f64, points: &[Point]) -> Vec<Option<f64>> {
        let (mut kerfs, mut time) = (Vec::new(), 0.0);
        for &[x, y, end_x, end_y] in lines {
            let segment = Segment::line(Point::new(x, y), Point::new(end_x, end_y));
            kerfs.push(Kerf {
                segment,
                start_time: time,
                end_time: time + segment.length(),
            });
            time += segment.length();
        }
        times(
            &kerfs,
            &SpatialIndex::new(kerfs.iter().map(|kerf| kerf.segment.bounds())),
            reach,
            points,
        )
    }

    #[test]
    fn a_point_is_cut_off_when_the_last_gap_round_it_closes() {
        // Two rails and three rungs, of which the last stops 1 short.
        let lines = [
            [0., 0., 20., 0.],
            [0., 10., 20., 10.],
            [0., -5., 0., 15.],
            [10., -5., 10., 15.],
            [20., 0., 20., 9.],
        ];
        let points = [Point::new(5.0, 5.0), Point::new(15.0, 5.0), Point::new(5.0, 12.0)];
        assert_eq!(times_of(&lines, 0.9, &points), [Some(75.0), None, None]);
        assert_eq!(times_of(&lines, 1.1, &points), [Some(75.0), Some(89.0), None]);
    }
}
