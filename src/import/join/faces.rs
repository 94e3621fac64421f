//! Finds the outer boundaries of a network whose edges meet at nodes only.

use std::collections::HashMap;

use super::network::{Half, Network};
use super::{Joined, Traced, chained};
use crate::geometry::{Bounds, Contour};
use crate::import::notes::{Notes, Repair};

/// A loop or stub no larger than this, in mm, is a slip of the pen or of kerf compensation.
const TINY: f64 = 0.5;
/// The loops that boxes.py draws in corners are as wide as the kerf allowance, which is under this many mm.
const TINY_LOOP: f64 = 1.0;

pub const BRANCHES: &str = "lines cross or branch, so the outermost are taken as the outline and those within are cut as \
    slits; redraw them, or give them to --mark or --ignore";
const TOUCHES: &str = "an outline crosses or touches itself, and is taken as separate outlines";

/// The walks round each face, which keep the face on their left.
struct Faces {
    walks: Vec<Vec<Half>>,
    of_half: Vec<usize>,
}

impl Faces {
    fn new(network: &Network, is_chosen: &[bool]) -> Self {
        let mut next = vec![0; network.tails.len()];
        for leaving in &network.leaving {
            let halves = leaving.iter().copied().filter(|half| is_chosen[half / 2]);
            // Looking a little way along each edge tells apart those that leave in the same direction.
            let reach = halves
                .clone()
                .map(|half| 0.5 * network.segment(half).length())
                .fold(TINY, f64::min);
            let heading = |half: Half| {
                let segment = network.segment(half);
                (
                    (segment.point_at(reach / segment.length()) - segment.start).angle(),
                    half,
                )
            };
            let mut around: Vec<(f64, Half)> = halves.map(heading).collect();
            around.sort_by(|first, second| first.0.total_cmp(&second.0));
            for (index, &(_, half)) in around.iter().enumerate() {
                next[half ^ 1] = around[(index + around.len() - 1) % around.len()].1;
            }
        }
        let mut faces = Self {
            walks: Vec::new(),
            of_half: vec![usize::MAX; next.len()],
        };
        for mut half in (0..next.len()).filter(|half| is_chosen[half / 2]) {
            let mut walk = Vec::new();
            while faces.of_half[half] == usize::MAX {
                faces.of_half[half] = faces.walks.len();
                walk.push(half);
                half = next[half];
            }
            if !walk.is_empty() {
                faces.walks.push(walk);
            }
        }
        faces
    }

    /// `first` and all faces that can be reached from it across edges.
    fn connected(&self, first: usize, is_seen: &mut [bool]) -> Vec<usize> {
        let (mut found, mut done) = (vec![first], 0);
        is_seen[first] = true;
        while let Some(&face) = found.get(done) {
            let beyond = self.walks[face].iter().map(|half| self.of_half[half ^ 1]);
            found.extend(beyond.filter(|&other| !std::mem::replace(&mut is_seen[other], true)));
            done += 1;
        }
        found
    }
}

/// For each edge. One with the same face on both sides bounds nothing.
fn face_bounding_edges(network: &Network) -> Vec<bool> {
    let all = Faces::new(network, &vec![true; network.edges.len()]);
    all.of_half.chunks(2).map(|sides| sides[0] != sides[1]).collect()
}

/// The outline of each face that is enclosed, counter-clockwise.
pub fn cells(network: &Network) -> Vec<Contour> {
    let faces = Faces::new(network, &face_bounding_edges(network));
    let mut cells = Vec::new();
    for run in faces.walks.iter().flat_map(|walk| simple_loops(network, walk)) {
        let contour = network.traced(&run).contour;
        if contour.signed_area() > 0.0 {
            cells.push(contour);
        }
    }
    cells
}

/// The outer boundaries as loops, and all other edges as chains.
pub fn peel(network: &Network, notes: &mut Notes) -> Joined<Traced> {
    let bounds_a_face = face_bounding_edges(network);
    let faces = Faces::new(network, &bounds_a_face);
    let area = |&face: &usize| chained(faces.walks[face].iter().map(|&half| network.segment(half))).signed_area();

    let mut is_left = vec![true; network.edges.len()];
    let mut is_seen = vec![false; faces.walks.len()];
    let mut loops = Vec::new();
    for first in 0..faces.walks.len() {
        if is_seen[first] {
            continue;
        }
        let mut inner = faces.connected(first, &mut is_seen);
        inner.sort_by_cached_key(|face| (area(face) * 1e6) as i64);
        let outer = inner.remove(0);
        // Parts that are each drawn whole and laid edge to edge have exactly their shared edges doubled.
        let is_as_tiled =
            |&half: &Half| network.edges[half / 2].copies == 1 + u32::from(faces.of_half[half ^ 1] != outer);
        let mut sides = inner.iter().flat_map(|&face| &faces.walks[face]);
        let is_tiled = sides.clone().any(|half| faces.of_half[half ^ 1] != outer) && sides.all(is_as_tiled);
        for face in if is_tiled { inner } else { vec![outer] } {
            for half in &faces.walks[face] {
                is_left[half / 2] = false;
            }
            let mut kept = simple_loops(network, &faces.walks[face]);
            kept.retain(|run| !is_slip(network, run, notes));
            for run in kept.iter().rev().skip(1) {
                notes.fault(TOUCHES, network.segment(run[0]).start);
            }
            loops.extend(kept.iter().map(|run| network.traced(run)));
        }
    }
    drop_corner_loops(network, &bounds_a_face, &mut is_left, notes);
    for run in network.runs(&is_left) {
        // A short link between two junctions of longer lines belongs to those lines.
        let degree = |node: usize| network.leaving[node].iter().filter(|&&half| is_left[half / 2]).count();
        let (tail, head) = (network.tails[run[0]], network.head(run[run.len() - 1]));
        if (tail == head || degree(tail).min(degree(head)) < 3) && is_slip(network, &run, notes) {
            for half in &run {
                is_left[half / 2] = false;
            }
        }
    }
    let runs = network.runs(&is_left);
    for &half in runs
        .iter()
        .filter_map(|run| run.iter().find(|&&half| bounds_a_face[half / 2]))
    {
        notes.fault(BRANCHES, network.segment(half).start);
    }
    Joined {
        loops,
        chains: runs.iter().map(|run| network.traced(run)).collect(),
    }
}

/// Removes each tiny knot of left-over edges that hangs on an outline. A loop in a corner makes such a knot where it
/// grazes the lines that it joins.
fn drop_corner_loops(network: &Network, bounds_a_face: &[bool], is_left: &mut [bool], notes: &mut Notes) {
    let mut is_seen = vec![false; network.edges.len()];
    for first in 0..network.edges.len() {
        if !is_left[first] || std::mem::replace(&mut is_seen[first], true) {
            continue;
        }
        let (mut knot, mut done, mut hangs_on_outline) = (vec![first], 0, false);
        while let Some(&edge) = knot.get(done) {
            for node in [network.tails[2 * edge], network.head(2 * edge)] {
                for other in network.leaving[node].iter().map(|half| half / 2) {
                    hangs_on_outline |= !is_left[other];
                    if is_left[other] && !std::mem::replace(&mut is_seen[other], true) {
                        knot.push(other);
                    }
                }
            }
            done += 1;
        }
        let bounds = knot
            .iter()
            .map(|edge| network.segment(2 * edge).bounds())
            .fold(Bounds::EMPTY, Bounds::union);
        let is_loop = knot.iter().any(|&edge| bounds_a_face[edge]);
        if hangs_on_outline && is_loop && bounds.width().max(bounds.height()) <= TINY_LOOP {
            notes.repair(Repair::TinyLoop, bounds.centre());
            for edge in knot {
                is_left[edge] = false;
            }
        }
    }
}

/// Whether a run is tiny and hangs on something else, in which case it is counted as repaired.
fn is_slip(network: &Network, run: &[Half], notes: &mut Notes) -> bool {
    let contour = network.traced(run).contour;
    let (bounds, widest) = (contour.bounds(), if contour.closed { TINY_LOOP } else { TINY });
    let is_slip = bounds.width().max(bounds.height()) <= widest && network.branches(run);
    if is_slip {
        notes.repair(Repair::TinyLoop, bounds.centre());
    }
    is_slip
}

/// Splits a closed walk wherever it passes a node again.
fn simple_loops(network: &Network, walk: &[Half]) -> Vec<Vec<Half>> {
    let (mut loops, mut path, mut places) = (Vec::new(), Vec::new(), HashMap::new());
    for &half in walk {
        places.insert(network.tails[half], path.len());
        path.push(half);
        if let Some(&start) = places.get(&network.head(half)) {
            let run = path.split_off(start);
            for &half in &run {
                places.remove(&network.tails[half]);
            }
            loops.push(run);
        }
    }
    loops
}
