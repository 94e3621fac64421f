//! Overlap measured between convex pieces by their separating axes, at any angle.

use std::f32::consts::{FRAC_PI_2, PI};
use std::sync::{Arc, OnceLock};

use super::kernels::{OverlapKernel, Turn, Turned};
use super::pieces::{Decomposition, Side};
use super::vector::run;
use super::{Contact, Extent, MIN_DEPTH, OverlapMeasure, TOUCHING_DEPTH, quarter_turned, turned, typical_size};
use crate::nest::outlines::Outlines;
use crate::nest::problem::{Orientation, Pose};
use crate::nest::random::Random;

/// The cells that a tilted outline keeps from everything, against the error of turning it in f32.
const TILT_GAP: f32 = 0.3;

/// Added once to the overlap of two outlines, as a share of the typical area.
const MIN_AREA: f32 = 0.003;

pub struct PieceStore<'a> {
    outlines: Arc<Outlines<'a>>,
    decompositions: Vec<OnceLock<Decomposition>>,
    least_depth: f32,
    least_area: f32,
}

impl<'a> PieceStore<'a> {
    pub fn new(outlines: Arc<Outlines<'a>>) -> Self {
        let size = typical_size(outlines.problem);
        Self {
            decompositions: outlines.problem.outlines.iter().map(|_| OnceLock::new()).collect(),
            outlines,
            least_depth: 0.5 * MIN_DEPTH * size,
            least_area: MIN_AREA * size * size,
        }
    }

    fn decomposition(&self, orientation: Orientation) -> &Decomposition {
        self.decompositions[orientation.outline()]
            .get_or_init(|| Decomposition::new(self.outlines.get(orientation.outline())))
    }
}

pub struct PieceMeasure<'a> {
    store: &'a PieceStore<'a>,
    rotation: Option<(Orientation, f32)>,
    direction: [f32; 2],
    lifted: Turned,
    bodies: Vec<Turned>,
}

impl<'a> PieceMeasure<'a> {
    pub fn new(store: &'a PieceStore<'a>) -> Self {
        Self {
            store,
            rotation: None,
            direction: [1.0, 0.0],
            lifted: Turned::default(),
            bodies: Vec::new(),
        }
    }

    #[inline(always)]
    fn measure(&self, lifted: &Pose, body: usize, resting: &Pose, contacts: Option<&mut Vec<Contact>>) -> f32 {
        let allowance = if lifted.tilt == 0.0 && resting.tilt == 0.0 {
            0.0
        } else {
            TOUCHING_DEPTH + TILT_GAP
        };
        let shift = [lifted.x - resting.x, lifted.y - resting.y];
        let (resting, least_depth) = (&self.bodies[body], self.store.least_depth);
        let area = run(OverlapKernel {
            lifted: &self.lifted,
            resting,
            shift,
            allowance,
            least_depth,
            contacts,
        });
        if area > 0.0 {
            (area + self.store.least_area).sqrt()
        } else {
            0.0
        }
    }

    /// The longer of two random sides, since long ones matter more.
    fn some_side(&self, orientation: Orientation, random: &mut Random) -> Side {
        let sides = &self.store.decomposition(orientation).sides;
        let (first, second) = (random.pick(sides), random.pick(sides));
        if first.length > second.length { first } else { second }
    }
}

impl OverlapMeasure for PieceMeasure<'_> {
    const TILTS: bool = true;

    fn lift(&mut self, pose: &Pose) -> Extent {
        if self.rotation != Some((pose.orientation, pose.tilt)) {
            self.rotation = Some((pose.orientation, pose.tilt));
            self.direction = direction(pose);
            let (shape, padding) = (
                self.store.decomposition(pose.orientation),
                if pose.tilt == 0.0 { 0.0 } else { TILT_GAP },
            );
            run(Turn {
                shape,
                direction: self.direction,
                padding,
                into: &mut self.lifted,
            });
        }
        self.lifted.extent
    }

    fn rest(&mut self, body: usize) {
        if body >= self.bodies.len() {
            self.bodies.resize_with(body + 1, Turned::default);
        }
        let resting = &mut self.bodies[body];
        resting.pieces.clone_from(&self.lifted.pieces);
        resting.boxes.clone_from(&self.lifted.boxes);
        resting.extent = self.lifted.extent;
    }

    #[inline(always)]
    fn overlap(&mut self, lifted: &Pose, body: usize, resting: &Pose) -> f32 {
        self.measure(lifted, body, resting, None)
    }

    #[inline(always)]
    fn contacts(&mut self, lifted: &Pose, body: usize, resting: &Pose, contacts: &mut Vec<Contact>) -> f32 {
        self.measure(lifted, body, resting, Some(contacts))
    }

    fn hull(&self) -> impl Iterator<Item = [f32; 2]> {
        let corners = self
            .rotation
            .iter()
            .flat_map(|&(orientation, _)| &self.store.decomposition(orientation).hull);
        corners.map(|&corner| turned(corner, self.direction))
    }

    /// Lays a side along one of the body's, with ends meeting. The caller limits the tilt to what is allowed.
    fn touching(&mut self, pose: &Pose, resting: &Pose, random: &mut Random) -> Pose {
        let (own, theirs) = (
            self.some_side(pose.orientation, random),
            self.some_side(resting.orientation, random),
        );
        let quarters = resting.orientation.turns() as f32 - pose.orientation.turns() as f32;
        let laid = Pose {
            tilt: theirs.angle + resting.tilt + quarters * FRAC_PI_2 + PI - own.angle,
            ..*pose
        };
        let laid = if pose.tilt == 0.0 { *pose } else { laid };
        let (own, theirs) = if random.chance(0.5) {
            (own.start, theirs.end)
        } else {
            (own.end, theirs.start)
        };
        let (own, theirs) = (turned(own, direction(&laid)), turned(theirs, direction(resting)));
        Pose {
            sheet: resting.sheet,
            x: resting.x + theirs[0] - own[0],
            y: resting.y + theirs[1] - own[1],
            ..laid
        }
    }
}

fn direction(pose: &Pose) -> [f32; 2] {
    let (sine, cosine) = libm::sincosf(pose.tilt);
    quarter_turned([cosine, sine], pose.orientation.turns())
}
