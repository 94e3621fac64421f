//! A short tour of cuts, in which some must come before others.
//!
//! A stop is one cut, and an entry point one of the ways in and out of it. The tour starts as a walk to the nearest stop
//! that is free to be cut. It is then shortened by moves that keep the precedence: choosing other entry points, moving one
//! stop, reversing a run, and swapping two runs that follow each other.

use crate::geometry::{Bounds, Point, SpatialIndex};

const NEIGHBOURS: usize = 8;
const MAX_ROUNDS: usize = 8;

/// A round that gains less than this share of the tour is the last.
const MIN_ROUND_GAIN: f64 = 0.01;

/// No move reaches farther along the tour, which keeps the work linear in its length.
const LONGEST_MOVE: usize = 1000;

const MIN_GAIN: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct EntryPoint {
    pub entry: Point,
    pub exit: Point,
}

/// Entry points whose entry and exit differ come as a pair, each the reverse of the other.
pub struct Stop {
    pub entry_points: Vec<EntryPoint>,
    /// The stops that must come earlier. They may not wait for this one in turn.
    pub earlier: Vec<usize>,
}

struct Tour {
    /// The last stands for where the tool starts.
    stops: Vec<Stop>,
    later: Vec<Vec<usize>>,
    /// Begins with the start, which never moves.
    order: Vec<usize>,
    positions: Vec<usize>,
    entry_points: Vec<usize>,
}

/// Each stop with its entry point, in order of cutting.
pub fn tour(start: Point, mut stops: Vec<Stop>) -> Vec<(usize, usize)> {
    stops.push(Stop {
        entry_points: vec![EntryPoint {
            entry: start,
            exit: start,
        }],
        earlier: Vec::new(),
    });
    let count = stops.len();
    let mut later = vec![Vec::new(); count];
    for (index, stop) in stops.iter().enumerate() {
        for &earlier in &stop.earlier {
            later[earlier].push(index);
        }
    }
    let mut tour = Tour {
        stops,
        later,
        order: vec![count - 1],
        positions: vec![0; count],
        entry_points: vec![0; count],
    };
    tour.walk();
    for _ in 0..MAX_ROUNDS {
        let before = tour.length();
        tour.improve();
        if tour.length() >= (1.0 - MIN_ROUND_GAIN) * before {
            break;
        }
    }
    tour.order[1..]
        .iter()
        .map(|&stop| (stop, tour.entry_points[stop]))
        .collect()
}

impl Tour {
    fn walk(&mut self) {
        let count = self.stops.len() - 1;
        let bounds_of = |stop: usize| Bounds::around(self.stops[stop].entry_points.iter().map(|point| point.entry));
        let mut waits: Vec<usize> = self.stops.iter().map(|stop| stop.earlier.len()).collect();
        let unblocked = (0..count).filter(|&stop| waits[stop] == 0);
        let mut free = SpatialIndex::numbered(unblocked.map(|stop| (stop, bounds_of(stop))));
        let mut here = self.stops[count].entry_points[0].exit;
        while self.order.len() <= count {
            if free.is_empty() {
                debug_assert!(false, "stops wait for each other");
                // A cut out of turn is seen by the simulation, and is better than one left out.
                let Some(stuck) = waits.iter().position(|&wait| wait > 0) else {
                    break;
                };
                waits[stuck] = 0;
                free.insert(stuck, bounds_of(stuck));
            }
            let mut best = (f64::INFINITY, 0, 0);
            for (found, squared) in free.nearest(here) {
                if squared >= best.0 * best.0 {
                    break;
                }
                let (entry_point, distance) = self.best_entry_point(found, here, None);
                if distance < best.0 {
                    best = (distance, found, entry_point);
                }
            }
            let (_, stop, entry_point) = best;
            free.remove(stop, bounds_of(stop));
            (self.positions[stop], self.entry_points[stop], here) = (
                self.order.len(),
                entry_point,
                self.stops[stop].entry_points[entry_point].exit,
            );
            self.order.push(stop);
            for &next in &self.later[stop] {
                if waits[next] == 1 {
                    free.insert(next, bounds_of(next));
                }
                waits[next] = waits[next].saturating_sub(1);
            }
        }
    }

    fn improve(&mut self) {
        let point = |position: usize| self.entry_point_at(position).entry;
        let placed = self
            .order
            .iter()
            .enumerate()
            .map(|(position, &stop)| (stop, Bounds::around([point(position)])));
        let index = SpatialIndex::numbered(placed);
        let nearest = |&position: &usize| {
            index
                .nearest(point(position))
                .take(NEIGHBOURS + 1)
                .map(|(stop, _)| stop)
                .collect()
        };
        let neighbours: Vec<Vec<usize>> = self.positions.iter().map(nearest).collect();
        for stop in self.order.clone() {
            self.relocate(stop, &neighbours[stop]);
            self.reverse_after(stop, &neighbours[stop]);
            self.swap_after(stop, &neighbours);
        }
        for position in (1..self.order.len()).rev() {
            let stop = self.order[position];
            self.entry_points[stop] = self
                .best_entry_point(
                    stop,
                    self.entry_point_at(position - 1).exit,
                    self.entry_at(position + 1),
                )
                .0;
        }
    }

    fn entry_point_at(&self, position: usize) -> EntryPoint {
        let stop = self.order[position];
        self.stops[stop].entry_points[self.entry_points[stop]]
    }

    fn entry_at(&self, position: usize) -> Option<Point> {
        (position < self.order.len()).then(|| self.entry_point_at(position).entry)
    }

    /// The travel from one position to another. Nothing follows the end, at no cost.
    fn link(&self, from: usize, to: usize) -> f64 {
        travel(self.entry_point_at(from).exit, self.entry_at(to))
    }

    fn length(&self) -> f64 {
        (1..self.order.len())
            .map(|position| self.link(position - 1, position))
            .sum()
    }

    /// The entry point with the least travel between two points, and that travel.
    fn best_entry_point(&self, stop: usize, from: Point, to: Option<Point>) -> (usize, f64) {
        let costs = self.stops[stop]
            .entry_points
            .iter()
            .map(|entry_point| from.distance(entry_point.entry) + travel(entry_point.exit, to));
        costs
            .enumerate()
            .min_by(|first, second| first.1.total_cmp(&second.1))
            .unwrap_or_default()
    }

    /// Moves one stop next to a neighbour, with the entry point that suits it there.
    fn relocate(&mut self, stop: usize, neighbours: &[usize]) {
        let own = self.positions[stop];
        if own == 0 {
            return;
        }
        let lowest = self.stops[stop]
            .earlier
            .iter()
            .map(|&earlier| self.positions[earlier])
            .max()
            .unwrap_or(0);
        let limit = self.later[stop]
            .iter()
            .map(|&later| self.positions[later])
            .min()
            .unwrap_or(usize::MAX);
        let saved = self.link(own - 1, own) + self.link(own, own + 1) - self.link(own - 1, own + 1);
        let beside = neighbours
            .iter()
            .flat_map(|&other| [self.positions[other], self.positions[other].saturating_sub(1)]);
        let allowed = beside.chain([lowest]).filter(|&after| {
            (lowest..limit).contains(&after) && after != own && after + 1 != own && after.abs_diff(own) <= LONGEST_MOVE
        });
        let trials = allowed.map(|after| {
            let (entry_point, cost) =
                self.best_entry_point(stop, self.entry_point_at(after).exit, self.entry_at(after + 1));
            (cost - self.link(after, after + 1), after, entry_point)
        });
        let best = trials.min_by(|first, second| first.0.total_cmp(&second.0));
        if let Some((_, after, entry_point)) = best.filter(|best| best.0 < saved - MIN_GAIN) {
            self.entry_points[stop] = entry_point;
            if after > own {
                self.swap(own - 1, own, after)
            } else {
                self.swap(after, own - 1, own)
            }
        }
    }

    /// Reverses the run between a stop and a neighbour, so that the two follow each other.
    fn reverse_after(&mut self, stop: usize, neighbours: &[usize]) {
        for &other in neighbours {
            let (own, other) = (self.positions[stop], self.positions[other]);
            let (before, last) = (own.min(other), own.max(other));
            if !(2..=LONGEST_MOVE).contains(&(last - before)) {
                continue;
            }
            let joined = self
                .entry_point_at(before)
                .exit
                .distance(self.entry_point_at(last).exit)
                + travel(self.entry_point_at(before + 1).entry, self.entry_at(last + 1));
            let is_free = |&stop: &usize| self.later[stop].iter().all(|&later| self.positions[later] > last);
            if joined < self.link(before, before + 1) + self.link(last, last + 1) - MIN_GAIN
                && self.order[before + 1..=last].iter().all(is_free)
            {
                self.order[before + 1..=last].reverse();
                for position in before + 1..=last {
                    let (stop, entry_point) = (self.order[position], self.entry_point_at(position));
                    self.entry_points[stop] ^= usize::from(entry_point.entry != entry_point.exit);
                    self.positions[stop] = position;
                }
            }
        }
    }

    /// Swaps two runs, such that a neighbour comes to follow the stop.
    fn swap_after(&mut self, stop: usize, neighbours: &[Vec<usize>]) {
        let own = self.positions[stop];
        for &next in &neighbours[stop] {
            let Some(cut) = self.positions[next].checked_sub(1).filter(|&cut| cut != own) else {
                continue;
            };
            if self.link(own, cut + 1) >= self.link(own, own + 1) {
                continue;
            }
            let thirds = neighbours[self.order[cut]]
                .iter()
                .filter_map(|&third| self.positions[third].checked_sub(1));
            for third in thirds.chain([self.order.len() - 1]) {
                let mut ends = [own, cut, third];
                ends.sort_unstable();
                if self.gains_by_swap(ends) {
                    return self.swap(ends[0], ends[1], ends[2]);
                }
            }
        }
    }

    fn gains_by_swap(&self, [before, middle, last]: [usize; 3]) -> bool {
        if before == middle || middle == last || last - before > LONGEST_MOVE {
            return false;
        }
        let old = self.link(before, before + 1) + self.link(middle, middle + 1) + self.link(last, last + 1);
        let new = self.link(before, middle + 1) + self.link(last, before + 1) + self.link(middle, last + 1);
        let may_wait = |&stop: &usize| {
            self.later[stop]
                .iter()
                .all(|&later| !(middle + 1..=last).contains(&self.positions[later]))
        };
        new < old - MIN_GAIN && self.order[before + 1..=middle].iter().rev().all(may_wait)
    }

    /// Exchanges the run after `before` up to `middle` with the one after that up to `last`.
    fn swap(&mut self, before: usize, middle: usize, last: usize) {
        self.order[before + 1..=last].rotate_left(middle - before);
        for position in before + 1..=last {
            self.positions[self.order[position]] = position;
        }
    }
}

fn travel(from: Point, to: Option<Point>) -> f64 {
    to.map_or(0.0, |to| from.distance(to))
}
