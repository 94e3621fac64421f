//! Segments joined at nodes.

use std::collections::HashMap;

use super::{SNAP, Traced, chained};
use crate::geometry::{Bounds, Point, Segment, SpatialIndex};
use crate::import::Context;
use crate::import::notes::Repair;
use crate::model::Result;

/// Wide against `SNAP`, so that most look-ups need one cell.
const CELL: f64 = 16.0 * SNAP;

/// A gap up to this wide, in mm, is closed by moving an end; a wider one by a line, so that no edge is tilted.
const MOVABLE: f64 = 0.005;

/// Each end is offered this many of the nearest others.
const PARTNERS: usize = 6;

/// Shifts the borders between cells away from the round numbers on which drawn points lie.
const OFF_ROUND: f64 = 0.53;

#[derive(Clone, Copy)]
pub struct Piece {
    pub segment: Segment,
    pub source: usize,
    /// How often it was drawn.
    pub copies: u32,
}

/// An edge in one direction: twice its index, plus one if it runs backward. `half ^ 1` is the other direction.
pub type Half = usize;

#[derive(Default)]
pub struct Network {
    pub nodes: Vec<Point>,
    /// For each node.
    pub leaving: Vec<Vec<Half>>,
    pub edges: Vec<Piece>,
    /// For each half, the node that it leaves.
    pub tails: Vec<usize>,
}

impl Network {
    /// Joins ends that meet, and merges edges that are drawn twice.
    pub fn new(pieces: Vec<Piece>, context: &mut Context) -> Result<Self> {
        let mut network = Self::default();
        let mut cells = HashMap::new();
        for piece in pieces {
            let [tail, head] = [piece.segment.start, piece.segment.end].map(|point| network.node_at(point, &mut cells));
            if tail == head {
                continue;
            }
            let middle = piece.segment.middle();
            let is_same = |&&half: &&Half| {
                network.head(half) == head && network.segment(half).middle().distance(middle) <= context.same_line()
            };
            match network.leaving[tail].iter().find(is_same).copied() {
                Some(half) => {
                    network.edges[half / 2].copies += piece.copies;
                    context.notes.repair(Repair::Doubled, middle);
                }
                None => network.add_edge(tail, head, piece),
            }
            context.work.spend(network.leaving[tail].len())?;
        }
        Ok(network)
    }

    fn node_at(&mut self, point: Point, cells: &mut HashMap<(i64, i64), Vec<usize>>) -> usize {
        let cell = |value: f64| (value / CELL + OFF_ROUND).floor() as i64;
        let around = |value: f64| cell(value - SNAP)..=cell(value + SNAP);
        let keys = around(point.x).flat_map(|x| around(point.y).map(move |y| (x, y)));
        let found = keys
            .filter_map(|key| cells.get(&key))
            .flatten()
            .find(|&&node| self.nodes[node].distance(point) <= SNAP);
        found.copied().unwrap_or_else(|| {
            cells
                .entry((cell(point.x), cell(point.y)))
                .or_default()
                .push(self.nodes.len());
            self.nodes.push(point);
            self.leaving.push(Vec::new());
            self.nodes.len() - 1
        })
    }

    fn add_edge(&mut self, tail: usize, head: usize, piece: Piece) {
        for node in [tail, head] {
            self.leaving[node].push(self.tails.len());
            self.tails.push(node);
        }
        self.edges.push(piece);
    }

    pub fn head(&self, half: Half) -> usize {
        self.tails[half ^ 1]
    }

    /// From node to node.
    pub fn segment(&self, half: Half) -> Segment {
        let bulge = self.edges[half / 2].segment.bulge * if half.is_multiple_of(2) { 1.0 } else { -1.0 };
        Segment {
            start: self.nodes[self.tails[half]],
            end: self.nodes[self.head(half)],
            bulge,
        }
    }

    pub fn piece(&self, edge: usize) -> Piece {
        Piece {
            segment: self.segment(2 * edge),
            ..self.edges[edge]
        }
    }

    pub fn loose_ends(&self) -> Vec<usize> {
        (0..self.nodes.len())
            .filter(|&node| self.leaving[node].len() == 1)
            .collect()
    }

    /// Closes the gaps between loose ends, the narrowest first.
    pub fn bridge_ends(&mut self, context: &mut Context) {
        let ends = self.loose_ends();
        let points: Vec<Point> = ends.iter().map(|&node| self.nodes[node]).collect();
        let are_apart = |first: usize, second: usize| self.head(self.leaving[ends[first]][0]) != ends[second];
        for (first, second) in pair_up(&points, context.settings.join(), are_apart) {
            let segment = Segment::line(points[first], points[second]);
            let (first, second) = (ends[first], ends[second]);
            context.notes.repair(Repair::Gap, segment.middle());
            let half = self.leaving[second][0];
            if segment.length() <= MOVABLE && self.head(half) != first {
                self.leaving[second].clear();
                self.leaving[first].push(half);
                self.tails[half] = first;
            } else {
                self.add_edge(
                    first,
                    second,
                    Piece {
                        segment,
                        ..self.edges[half / 2]
                    },
                );
            }
        }
    }

    /// The longest runs of chosen edges that pass no node where other than two of them meet.
    pub fn runs(&self, is_chosen: &[bool]) -> Vec<Vec<Half>> {
        let chosen_at = |node: usize| self.leaving[node].iter().copied().filter(|half| is_chosen[half / 2]);
        let degrees: Vec<usize> = (0..self.nodes.len()).map(|node| chosen_at(node).count()).collect();
        let mut is_taken = vec![false; self.edges.len()];
        let from_ends = (0..self.tails.len()).filter(|&half| degrees[self.tails[half]] != 2);
        let mut runs = Vec::new();
        for first in from_ends.chain(0..self.tails.len()).filter(|half| is_chosen[half / 2]) {
            let (mut run, mut next) = (Vec::new(), Some(first));
            while let Some(half) = next.filter(|half| !is_taken[half / 2]) {
                is_taken[half / 2] = true;
                run.push(half);
                let node = self.head(half);
                next = if degrees[node] == 2 {
                    chosen_at(node).find(|&other| other != half ^ 1)
                } else {
                    None
                };
            }
            if !run.is_empty() {
                runs.push(run);
            }
        }
        runs
    }

    /// Whether anything else joins the run.
    pub fn branches(&self, run: &[Half]) -> bool {
        run.iter().any(|&half| {
            [self.tails[half], self.head(half)]
                .iter()
                .any(|&node| self.leaving[node].len() > 2)
        })
    }

    pub fn traced(&self, run: &[Half]) -> Traced {
        let chord = |half: Half| self.nodes[self.tails[half]].distance(self.nodes[self.head(half)]);
        let longest = run
            .iter()
            .copied()
            .max_by(|&first, &second| chord(first).total_cmp(&chord(second)));
        let source = longest.map_or(0, |half| self.edges[half / 2].source);
        Traced {
            contour: chained(run.iter().map(|&half| self.segment(half))),
            source,
        }
    }

    /// The cycles that nothing else joins, and all other edges.
    pub fn into_cycles(self) -> (Vec<Traced>, Vec<Piece>) {
        let (mut cycles, mut rest) = (Vec::new(), Vec::new());
        for run in self.runs(&vec![true; self.edges.len()]) {
            if self.tails[run[0]] == self.head(run[run.len() - 1]) && !self.branches(&run) {
                cycles.push(self.traced(&run));
            } else {
                rest.extend(run.iter().map(|half| self.piece(half / 2)));
            }
        }
        (cycles, rest)
    }
}

/// Pairs points up to `reach` apart, the nearest first, and each at most once.
pub fn pair_up(points: &[Point], reach: f64, may_pair: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let index = SpatialIndex::new(points.iter().map(|&point| Bounds::around([point])));
    let mut offers: Vec<(f64, usize, usize)> = Vec::new();
    for (first, &point) in points.iter().enumerate() {
        for (second, _) in index.nearest(point).take(PARTNERS + 1) {
            let distance = point.distance(points[second]);
            if distance > reach + 1e-9 {
                break;
            }
            if second != first {
                offers.push((distance, first, second));
            }
        }
    }
    offers.sort_by(|first, second| first.0.total_cmp(&second.0));
    let mut is_paired = vec![false; points.len()];
    let mut pairs = Vec::new();
    for (_, first, second) in offers {
        if !is_paired[first] && !is_paired[second] && may_pair(first, second) {
            (is_paired[first], is_paired[second]) = (true, true);
            pairs.push((first, second));
        }
    }
    pairs
}
