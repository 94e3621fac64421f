//! Lattices for parts in many copies: a block for each, with the gaps filled by construction.
//!
//! Designs of `motif`s are drawn and varied for the `bands` that they give on this very sheet, not for their density on an
//! endless one. Every copy laid is then measured like any other, and dropped if it overlaps.

mod bands;
mod envelope;
mod motif;

use bands::{Band, Bands};
use motif::{Axis, Motifs};

use super::goal::Goal;
use super::overlap::OverlapMeasure;
use super::separate::Separator;
use super::tools::{Detail, Measuring, Tools};
use crate::nest::construct::{Constructor, Recipe};
use crate::nest::problem::{Arrangement, GridProblem, Pose, Score};
use crate::nest::random::Random;
use crate::nest::shared_search::Worker;

/// A part gets a lattice from this many copies on one sheet, if they are this share of all the area.
const MIN_COPIES: usize = 24;
const MIN_AREA_SHARE: f64 = 0.12;

/// Designs between two choices of the bands that are varied.
const DESIGNS_PER_ROUND: usize = 200;

/// Of a part's budget, that in which all designs are new. After it, `NEW_SHARE` of them still are.
const DRAWING_SHARE: f64 = 0.25;
const NEW_SHARE: f32 = 0.15;

/// One iteration takes as long as this many vertices of a design, or lines of a band.
const VERTICES_PER_ITERATION: usize = 60;
const LINES_PER_ITERATION: usize = 600;

/// A search of one part's lattices has seen all that it will after this many designs.
const MAX_DESIGNS: usize = 400_000;

/// Where all copies fit, rows along the sheet try for a length that is this share shorter than the best.
const SHORTENING: f64 = 0.003;

/// On stock with a rim or flaws, the share of the budget for trying where the lattice lies, and the most tries.
const SCATTERING_SHARE: f64 = 0.6;
const MAX_SCATTERINGS: usize = 2000;

/// Of the length. Where fixed copies reach further, the lattice is laid among them.
const MAX_FIXED_SHARE: f64 = 0.8;

pub fn suits(problem: &GridProblem) -> bool {
    !numerous(problem).is_empty()
}

/// From 0 to 1, how likely lattices are to beat a free search: the more, the more one part outweighs the others.
pub fn promise(problem: &GridProblem) -> f64 {
    let total = problem.area_of(&problem.counts());
    let shares = numerous(problem)
        .into_iter()
        .map(|(part_type, count)| count as f64 * problem.part_types[part_type].area / total);
    shares.map(|share| share * share).sum()
}

/// The part types that get a lattice, each with its copies: by priority, and then the larger parts first.
fn numerous(problem: &GridProblem) -> Vec<(usize, usize)> {
    let counts = problem.counts();
    let in_supply = problem.containers.iter().filter(|container| container.supply > 0);
    let capacity = in_supply.map(|container| container.capacity).fold(0.0, f64::max);
    let total = problem.area_of(&counts);
    let mut numerous: Vec<(usize, usize)> = counts.into_iter().enumerate().collect();
    numerous.retain(|&(part_type, count)| {
        let area = problem.part_types[part_type].area;
        count.min((capacity / area) as usize) >= MIN_COPIES && count as f64 * area >= MIN_AREA_SHARE * total
    });
    numerous.sort_by_key(|&(part_type, _)| {
        (
            problem.part_types[part_type].priority_level,
            std::cmp::Reverse(problem.part_types[part_type].worth),
        )
    });
    numerous
}

/// Offers layouts with lattices on the first sheet.
pub fn search(problem: &GridProblem, tools: &Tools, worker: &mut Worker, random: &mut Random) {
    let measuring = Measuring {
        detail: Detail::Fine,
        tilts: true,
    };
    tools.pursue(problem, measuring, Lay { tools }, worker, random);
}

struct Lay<'t, 'a> {
    tools: &'t Tools<'a>,
}

/// The part of a sheet that is left for one part's lattice.
#[derive(Clone, Copy)]
struct Room {
    left: f64,
    length: f64,
    height: f64,
    wanted: usize,
}

impl Goal for Lay<'_, '_> {
    fn until(&self) -> f64 {
        1.0
    }

    fn pursue<M: OverlapMeasure>(self, separator: &mut Separator<M>, worker: &mut Worker) {
        let problem = separator.scene.problem;
        let recipe = Recipe::plain(problem);
        let mut arrangement = Arrangement::empty(problem);
        if arrangement.sheets.is_empty() {
            arrangement.sheets.extend(
                recipe
                    .containers()
                    .into_iter()
                    .find(|&container| problem.containers[container].supply > 0),
            );
        }
        let Some(container) = arrangement
            .sheets
            .first()
            .map(|&container| &problem.containers[container])
        else {
            return;
        };
        let constructor = Constructor::new(problem, &self.tools.stamps);
        let numerous = numerous(problem);
        // A roll is endless, but the lattices need no more than their boxes in single file.
        let in_file = |&(part_type, count): &(usize, usize)| {
            let size = problem.size(problem.part_types[part_type].orientations[0]);
            f64::from(size.x) * count.div_ceil((container.size.y / size.y).max(1) as usize) as f64
        };
        let length = f64::from(container.size.x).min(2.0 * numerous.iter().map(in_file).sum::<f64>());
        let walls = Score {
            length: if container.is_roll {
                length as i32
            } else {
                container.size.x
            },
            ..arrangement.clone().settle(problem).by_length()
        };
        separator.scene.set_sheets(&arrangement.sheets, Some(&walls));

        // Fixed copies that keep to the left end leave a plain room beyond them.
        let beyond_fixed = container
            .fixed
            .as_ref()
            .map(|fixed| f64::from(fixed.reach.x))
            .filter(|&reach| {
                reach < MAX_FIXED_SHARE * length && problem.containers[container.stock].obstacles.is_empty()
            });
        let is_plain = container.obstacles.is_empty() || beyond_fixed.is_some();
        let mut left = beyond_fixed.unwrap_or(0.0);
        for (index, &(part_type, wanted)) in numerous.iter().enumerate() {
            let begun = worker.progress();
            let until = begun + (0.95 - begun) / (numerous.len() - index) as f64;

            let designing_until = if is_plain {
                until
            } else {
                until - SCATTERING_SHARE * (until - begun)
            };
            let motifs = Motifs::new(
                problem,
                self.tools.fine_outlines(),
                &problem.part_types[part_type],
                || worker.shared().must_stop(),
            );
            let room = Room {
                left,
                length: f64::from(walls.length) - left,
                height: container.size.y.into(),
                wanted,
            };
            let all_bands = design(problem, &motifs, room, designing_until, worker, separator.random);

            let mut best = Vec::new();
            for bands in &all_bands {
                keep_better(
                    &mut best,
                    lay(separator, part_type, room, bands.poses(&bands.best_stack())),
                    problem,
                );
            }
            let fronts = all_bands.each_ref().map(Bands::front);
            for _ in (0..MAX_SCATTERINGS).take_while(|_| !is_plain) {
                let which = separator.random.below(2);
                let Some(band) = efficient(&fronts[which], separator.random).filter(|_| worker.progress() < until)
                else {
                    break;
                };
                let poses = all_bands[which].scattered(band, separator.random);
                worker.spend(problem, 1 + poses.len() as u64 / 4);
                keep_better(&mut best, lay(separator, part_type, room, poses), problem);
            }
            for (copy, pose) in best {
                separator.scene.place(copy, pose);
                if is_plain {
                    left = left.max(problem.reach(pose).into());
                }
            }
            let completed = constructor.complete(separator.scene.arrangement(), &recipe, &|| worker.is_cancelled());
            worker.offer(problem, completed);
            worker.spend(problem, problem.copies.len() as u64);
            if worker.is_over() {
                return;
            }
        }
    }
}

/// The best bands found for rows along y, and for rows along x.
fn design(
    problem: &GridProblem,
    motifs: &Motifs,
    room: Room,
    until: f64,
    worker: &mut Worker,
    random: &mut Random,
) -> [Bands; 2] {
    let begun = worker.progress();
    let with_grids = |axis: Axis, span: f64, limit: f64, random: &mut Random| {
        let mut bands = Bands::new(axis, span, limit, room.wanted);
        for grid in motifs.grids(axis) {
            bands.consider(grid, None, random);
        }
        bands
    };
    let mut all = [
        with_grids(Axis::Y, room.height, room.length, random),
        with_grids(Axis::X, room.length, room.height, random),
    ];
    let (mut along_x, mut span) = (None, room.length);
    for _ in 0..MAX_DESIGNS / DESIGNS_PER_ROUND {
        let is_drawing = worker.progress() < begun + DRAWING_SHARE * (until - begun);
        let stacks = all.each_ref().map(Bands::best_stack);
        for (bands, stack) in all.iter_mut().zip(&stacks) {
            let front = bands.front();
            let mut work = 0;
            for _ in 0..DESIGNS_PER_ROUND / 2 {
                let parent = if random.chance(0.3) {
                    efficient(stack, random)
                } else {
                    efficient(&front, random)
                };
                let design = match parent.and_then(|band| band.design) {
                    Some(design) if !is_drawing && !random.chance(NEW_SHARE) => motifs.varied(design, random),
                    _ => motifs.some_design(random),
                };
                let Some(lattice) = motifs.lattice(design, bands.axis) else {
                    continue;
                };
                work += motifs.vertex_count() * (LINES_PER_ITERATION / VERTICES_PER_ITERATION)
                    + bands.consider(lattice, Some(design), random);
            }
            worker.spend(problem, (1 + work / LINES_PER_ITERATION) as u64);
        }
        if worker.progress() >= until {
            break;
        }
        // Once all copies fit, rows along x are only worth having if they are shorter.
        let holds_all = |stack: &[Band]| stack.iter().map(|band| band.count).sum::<usize>() >= room.wanted;
        let mut reached = if holds_all(&stacks[0]) {
            stacks[0].iter().map(|band| band.thickness).sum()
        } else {
            f64::MAX
        };
        if holds_all(&stacks[1]) {
            reached = reached.min(span);
        }
        if reached <= span {
            span = (reached * (1.0 - SHORTENING)).floor();
            let mut shorter = with_grids(Axis::X, span, room.height, random);
            for design in all[1].front().iter().filter_map(|band| band.design) {
                if let Some(lattice) = motifs.lattice(design, Axis::X) {
                    shorter.consider(lattice, Some(design), random);
                }
            }
            let longer = std::mem::replace(&mut all[1], shorter);
            if holds_all(&stacks[1]) {
                along_x = Some(longer);
            }
        }
    }
    let [along_y, last] = all;
    [along_y, along_x.unwrap_or(last)]
}

/// The most efficient of a few drawn.
fn efficient<'b>(bands: &'b [Band], random: &mut Random) -> Option<&'b Band> {
    let drawn = [(); 2].map(|()| bands.get(random.below(bands.len())));
    drawn
        .into_iter()
        .flatten()
        .max_by(|one, other| one.efficiency().total_cmp(&other.efficiency()))
}

/// Copies for the leftmost poses that are clear of all else. The scene is left as it was.
fn lay<M: OverlapMeasure>(
    separator: &mut Separator<M>,
    part_type: usize,
    room: Room,
    mut poses: Vec<Pose>,
) -> Vec<(usize, Pose)> {
    let scene = &mut separator.scene;
    let first_copy = scene.problem.copies.partition_point(|&other| other < part_type);
    poses.sort_by(|one, other| one.x.total_cmp(&other.x));
    let mut laid = Vec::new();
    for pose in poses {
        let copy = first_copy + laid.len();
        if laid.len() == room.wanted {
            break;
        }
        let Some((pose, _)) = scene.confined(Pose {
            x: pose.x + room.left as f32,
            ..pose
        }) else {
            continue;
        };
        scene.place(copy, pose);
        if scene.overlaps[copy].is_empty() {
            laid.push((copy, pose));
        } else {
            scene.remove(copy);
        }
    }
    for &(copy, _) in &laid {
        scene.remove(copy);
    }
    laid
}

/// More copies are better, and then a shorter length.
fn keep_better(best: &mut Vec<(usize, Pose)>, other: Vec<(usize, Pose)>, problem: &GridProblem) {
    let reach = |laid: &[(usize, Pose)]| laid.iter().map(|&(_, pose)| problem.reach(pose)).max();
    if other.len() > best.len() || (other.len() == best.len() && reach(&other) < reach(best)) {
        *best = other;
    }
}
