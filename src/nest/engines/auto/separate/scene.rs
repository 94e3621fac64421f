//! Bodies on sheets, and which of them overlap. The first bodies are the copies; the rest are fixed obstacles.

use std::f32::consts::TAU;

use super::boxes::{BoxIndex, CoarseBox};
use crate::nest::engines::auto::overlap::{Extent, OverlapMeasure, greater, lesser, typical_size};
use crate::nest::problem::{Arrangement, GridProblem, Pose, Score};

/// A body's size is this power of its area over the typical one.
const SIZE_EXPONENT: f32 = 0.3;

pub struct Sheet {
    pub container: usize,
    /// The walls on the right and on top, which a search may move in.
    pub length: f32,
    pub height: f32,
    index: BoxIndex,
}

#[derive(Clone, Copy, Default)]
pub struct Body {
    pub pose: Pose,
    /// Scales the overlaps of this body: large ones are harder to find room for.
    pub size: f32,
    /// A body bars those that need a higher quality than it has.
    quality: i64,
    needs: i64,
    is_placed: bool,
    place: CoarseBox,
}

#[derive(Clone, Copy)]
pub struct Overlap {
    pub other: usize,
    pub loss: f32,
}

pub struct Scene<'a, M> {
    pub problem: &'a GridProblem<'a>,
    pub measure: M,
    pub sheets: Vec<Sheet>,
    pub bodies: Vec<Body>,
    /// One list per copy.
    pub overlaps: Vec<Vec<Overlap>>,
}

impl<'a, M: OverlapMeasure> Scene<'a, M> {
    pub fn new(problem: &'a GridProblem<'a>, measure: M) -> Self {
        let typical = typical_size(problem);
        let body = |copy: usize| Body {
            size: libm::powf(problem.type_of(copy).area as f32 / (typical * typical), SIZE_EXPONENT),
            quality: -1,
            needs: problem.type_of(copy).least_quality.map_or(i64::MAX, i64::from),
            ..Body::default()
        };
        Self {
            problem,
            measure,
            sheets: Vec::new(),
            bodies: (0..problem.copies.len()).map(body).collect(),
            overlaps: vec![Vec::new(); problem.copies.len()],
        }
    }

    pub fn copy_count(&self) -> usize {
        self.overlaps.len()
    }

    #[inline(always)]
    pub fn pose(&self, body: usize) -> Option<Pose> {
        self.bodies[body].is_placed.then_some(self.bodies[body].pose)
    }

    pub fn poses(&self) -> impl Iterator<Item = Option<Pose>> + '_ {
        (0..self.copy_count()).map(|copy| self.pose(copy))
    }

    pub fn arrangement(&self) -> Arrangement {
        Arrangement {
            sheets: self.sheets.iter().map(|sheet| sheet.container).collect(),
            poses: self.poses().collect(),
        }
    }

    pub fn overlapping(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.copy_count()).filter(|&copy| !self.overlaps[copy].is_empty())
    }

    pub fn loss_of(&self, copy: usize) -> f32 {
        self.overlaps[copy].iter().map(|overlap| overlap.loss).sum()
    }

    /// Sets out the sheets, with the last one cut to the length and breadth of `aim`. Copies stay only if the sheets are
    /// the same.
    pub fn set_sheets(&mut self, containers: &[usize], aim: Option<&Score>) {
        let walls_of = |sheet: usize| {
            let size = self.problem.containers[containers[sheet]].size;
            match aim {
                Some(aim) if sheet + 1 == containers.len() => {
                    (aim.length.min(size.x) as f32, aim.breadth.min(size.y) as f32)
                }
                _ => (size.x as f32, size.y as f32),
            }
        };
        let walls: Vec<(f32, f32)> = (0..containers.len()).map(walls_of).collect();
        if self.sheets.iter().map(|sheet| &sheet.container).eq(containers) {
            for (sheet, walls) in self.sheets.iter_mut().zip(walls) {
                (sheet.length, sheet.height) = walls;
            }
            return;
        }
        self.bodies.truncate(self.copy_count());
        for body in &mut self.bodies {
            body.is_placed = false;
        }
        self.overlaps.iter_mut().for_each(Vec::clear);
        self.sheets.clear();
        for (&index, (length, height)) in containers.iter().zip(walls) {
            let container = &self.problem.containers[index];
            let sheet = self.sheets.len() as u32;
            let span = if container.is_roll {
                length
            } else {
                container.size.x as f32
            };
            self.sheets.push(Sheet {
                container: index,
                length,
                height,
                index: BoxIndex::new(
                    span,
                    container.size.y as f32,
                    self.copy_count() / containers.len() + container.obstacles.len(),
                ),
            });
            for obstacle in &container.obstacles {
                self.bodies.push(Body {
                    size: 1.0,
                    quality: obstacle.quality.map_or(-1, i64::from),
                    ..Body::default()
                });
                self.rest(self.bodies.len() - 1, Pose { sheet, ..obstacle.pose });
            }
        }
    }

    /// Moves every copy to its pose, pushed within the walls. Returns those that no longer fit there.
    pub fn load(&mut self, poses: &[Option<Pose>]) -> Vec<usize> {
        let mut homeless = Vec::new();
        for (copy, &wanted) in poses.iter().enumerate() {
            let is_walled_in = |pose: Pose| {
                let sheet = &self.sheets[pose.sheet as usize];
                let size = self.problem.containers[sheet.container].size;
                sheet.length < size.x as f32 || sheet.height < size.y as f32
            };
            if wanted == self.pose(copy) && !wanted.is_some_and(is_walled_in) {
                continue;
            }
            match wanted.and_then(|pose| self.confined(pose)) {
                Some((pose, _)) if Some(pose) == self.pose(copy) => {}
                Some((pose, _)) => self.place(copy, pose),
                None => {
                    self.remove(copy);
                    homeless.extend(wanted.map(|_| copy));
                }
            }
        }
        homeless
    }

    /// Lifts the nearest allowed pose on whole cells within the walls, if the sheet is large enough.
    #[inline(always)]
    pub fn confined(&mut self, mut pose: Pose) -> Option<(Pose, Extent)> {
        if !M::TILTS {
            pose.tilt = 0.0;
        } else if pose.tilt != 0.0 {
            let (least, most) = self.problem.shapes[pose.orientation.outline()].tilts;
            pose.tilt = greater(lesser(pose.tilt - TAU * whole(pose.tilt / TAU), most), least);
        }
        let extent = self.measure.lift(&pose);
        let sheet = &self.sheets[pose.sheet as usize];
        let (most_x, most_y) = (sheet.length - extent.right, sheet.height - extent.top);
        pose.x = lesser(greater(whole(pose.x), -extent.left), most_x);
        pose.y = lesser(greater(whole(pose.y), -extent.bottom), most_y);
        (most_x >= -extent.left && most_y >= -extent.bottom).then_some((pose, extent))
    }

    /// Whether `other` is in the way of `copy`, wherever the two lie.
    pub fn bars(&self, other: usize, copy: usize) -> bool {
        other != copy && self.bodies[other].quality < self.bodies[copy].needs
    }

    /// Calls `visit` for each body that bars the lifted copy and whose box meets its own, until it returns false.
    #[inline(always)]
    pub fn visit_near(
        &mut self,
        copy: usize,
        pose: &Pose,
        extent: Extent,
        mut visit: impl FnMut(&mut M, usize, &Body) -> bool,
    ) {
        let index = &self.sheets[pose.sheet as usize].index;
        let (window, needs) = (index.coarse(pose, extent), self.bodies[copy].needs);
        for (blocks, from) in index.bands(window) {
            for block in blocks {
                let mut mask = block.meeting(window, from);
                while mask != 0 {
                    let other = block.bodies[mask.trailing_zeros() as usize] as usize;
                    mask &= mask - 1;
                    let body = &self.bodies[other];
                    if other != copy && body.quality < needs && !visit(&mut self.measure, other, body) {
                        return;
                    }
                }
            }
        }
    }

    /// Puts a copy at a confined pose, and measures its overlaps.
    #[inline(always)]
    pub fn place(&mut self, copy: usize, pose: Pose) {
        self.remove(copy);
        let extent = self.rest(copy, pose);
        let (mut found, size) = (std::mem::take(&mut self.overlaps[copy]), self.bodies[copy].size);
        self.visit_near(
            copy,
            &pose,
            extent,
            #[inline(always)]
            |measure, other, body| {
                let overlap = measure.overlap(&pose, other, &body.pose);
                if overlap > 0.0 {
                    found.push(Overlap {
                        other,
                        loss: overlap * size * body.size,
                    });
                }
                true
            },
        );
        for overlap in &found {
            if let Some(theirs) = self.overlaps.get_mut(overlap.other) {
                theirs.push(Overlap {
                    other: copy,
                    ..*overlap
                });
            }
        }
        self.overlaps[copy] = found;
    }

    pub fn remove(&mut self, copy: usize) {
        while let Some(overlap) = self.overlaps[copy].pop() {
            if let Some(theirs) = self.overlaps.get_mut(overlap.other) {
                theirs.retain(|overlap| overlap.other != copy);
            }
        }
        let body = &mut self.bodies[copy];
        if std::mem::take(&mut body.is_placed) {
            self.sheets[body.pose.sheet as usize].index.remove(copy, body.place);
        }
    }

    fn rest(&mut self, body: usize, pose: Pose) -> Extent {
        let extent = self.measure.lift(&pose);
        self.measure.rest(body);
        let index = &mut self.sheets[pose.sheet as usize].index;
        let place = index.coarse(&pose, extent);
        index.insert(body, place);
        self.bodies[body] = Body {
            pose,
            place,
            is_placed: true,
            ..self.bodies[body]
        };
        extent
    }
}

/// The nearest whole number: adding and taking away 1.5 * 2^52 rounds without a call into the C library.
#[inline(always)]
fn whole(value: f32) -> f32 {
    const SHIFT: f64 = 6_755_399_441_055_744.0;
    (f64::from(value) + SHIFT - SHIFT) as f32
}
