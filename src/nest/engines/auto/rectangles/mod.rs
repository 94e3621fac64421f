//! Jobs of plain rectangles, by ruin and recreate: take some off a few sheets, and put all that are absent back where
//! they fit best. No state has overlap, and a step is far quicker than separating.
//!
//! Once none is absent, the last sheet is cut shorter, which makes some absent again.

mod bin;

use bin::{Bin, Item, area};

use crate::nest::lower_bounds::LowerBounds;
use crate::nest::problem::{Arrangement, GridProblem, Orientation, Pose};
use crate::nest::random::Random;
use crate::nest::shape::{Cell, CellBox};
use crate::nest::shared_search::{Incumbent, Worker};

/// A step looks at every sheet, so more copies than this go to patterns first.
pub const MAX_COPIES: usize = 600;

/// An outline that fills this much of its box is a rectangle, with its corners rounded by the spacing.
const BOX_SHARE: f64 = 0.985;

/// The rest of the budget is for the general search, which also weighs other stock.
const BUDGET_SHARE: f64 = 0.8;

/// Of the last sheet's length, what is cut off at once.
const SHORTENING: f64 = 0.003;

/// The sheets that a step ruins, at most, and about how many copies it takes off each.
const MAX_RUINED: usize = 3;
const REMOVED_PER_SHEET: f32 = 6.0;

/// The chance that a place is overlooked, which varies the result.
const BLINK: f32 = 0.05;

/// In the cost, beside an absent area: the squares of the loads, which favour full sheets and so gather the waste.
const GATHERING: f64 = 0.2;

/// As a share of a typical copy's area.
const TEMPERATURE: f64 = 0.02;

/// What each step adds to the weight of an absent copy, so that the awkward ones get their turn.
const WEIGHT_GROWTH: f64 = 0.001;

/// One iteration takes as long as looking at this many free rectangles.
const LOOKS_PER_ITERATION: usize = 1000;

pub fn suits(problem: &GridProblem) -> bool {
    let is_box = |orientation: &Orientation| {
        problem.outlines[orientation.outline()].area() >= BOX_SHARE * area(problem.bounds(*orientation))
    };
    let is_rectangle = |run: &[usize]| problem.part_types[run[0]].orientations.iter().all(is_box);
    let is_plain = problem
        .containers
        .iter()
        .all(|container| container.supply == 0 || container.obstacles.is_empty());
    is_plain && problem.copies.chunk_by(usize::eq).all(is_rectangle)
}

/// Goes on from the worker's best layout, if the problem suits.
pub fn search(problem: &GridProblem, worker: &mut Worker, random: &mut Random) {
    if !suits(problem) {
        return;
    }
    let bounds = LowerBounds::new(problem);
    let mut last_gain = worker.iterations();
    let is_over = |worker: &Worker, last_gain: u64| {
        worker.progress() >= BUDGET_SHARE || worker.iterations() - last_gain > bounds.futile_iterations
    };
    let mut weights = vec![1.0; problem.copies.len()];
    while let Some(best) = worker.best().cloned()
        && !bounds.is_optimal(&best.score)
        && !best.arrangement.sheets.is_empty()
        && !is_over(worker, last_gain)
    {
        let mut packing = Packing::short_of(problem, &best, bounds.least_length(&best.score), &mut weights);
        let mut least_absent = if best.score.is_complete() {
            0.0
        } else {
            packing.absent_worth()
        };
        // Another thread's gain is taken up only if it reaches what is tried for here.
        let is_overtaken = |worker: &Worker, packing: &Packing, least_absent: f64| {
            worker
                .best()
                .is_some_and(|now| now.score < best.score && packing.is_reached_by(now, least_absent))
        };
        loop {
            let looks = packing.step(random);
            worker.spend(problem, (1 + looks / LOOKS_PER_ITERATION) as u64);
            if packing.absent.is_empty() || packing.absent_worth() < least_absent {
                least_absent = packing.absent_worth();
                if worker.offer(problem, packing.arrangement()) {
                    last_gain = worker.iterations();
                }
            }
            if packing.absent.is_empty() || is_over(worker, last_gain) || is_overtaken(worker, &packing, least_absent) {
                break;
            }
        }
    }
}

struct Packing<'a> {
    problem: &'a GridProblem<'a>,
    containers: Vec<usize>,
    bins: Vec<Bin>,
    absent: Vec<usize>,
    /// For each part type, its orientations with different boxes.
    boxes: Vec<Vec<(Orientation, CellBox)>>,
    /// For each copy.
    weights: &'a mut [f64],
    /// Whether every copy can be placed, so that weights may grow.
    holds_all: bool,
    temperature: f64,
}

impl<'a> Packing<'a> {
    /// The sheets of a layout, with the last cut shorter if it is complete. What no longer fits is absent.
    fn short_of(problem: &'a GridProblem<'a>, best: &Incumbent, least_length: i32, weights: &'a mut [f64]) -> Self {
        let mut boxes = Vec::new();
        for part_type in problem.part_types.iter() {
            let mut own: Vec<_> = part_type
                .orientations
                .iter()
                .map(|&orientation| (orientation, problem.bounds(orientation)))
                .collect();
            own.sort_by_key(|(_, bounds)| (bounds.width(), bounds.height()));
            own.dedup_by_key(|(_, bounds)| (bounds.width(), bounds.height()));
            boxes.push(own);
        }
        let sides = problem
            .copies
            .iter()
            .flat_map(|&part_type| &boxes[part_type])
            .map(|(_, bounds)| bounds.width().min(bounds.height()));
        let narrowest = sides.min().unwrap_or(1);
        let containers = best.arrangement.sheets.clone();
        let mut sizes: Vec<Cell> = containers
            .iter()
            .map(|&container| problem.containers[container].size)
            .collect();
        if let Some(last) = sizes.last_mut()
            && best.score.is_complete()
        {
            // At the least length, only doing without the sheet is better.
            let shorter = ((f64::from(best.score.length) * (1.0 - SHORTENING)) as i32).max(least_length);
            last.x = if shorter < best.score.length { shorter } else { 0 };
        }
        let mut bins: Vec<Bin> = sizes.into_iter().map(|size| Bin::new(size, narrowest)).collect();
        let mut absent: Vec<usize> = best.arrangement.unplaced().collect();
        for (copy, pose) in best.arrangement.placed() {
            let (bin, place) = (&mut bins[pose.sheet as usize], problem.posed_bounds(pose));
            if pose.tilt == 0.0
                && bin
                    .free
                    .iter()
                    .any(|room| room.holds(place.min) && room.holds(place.max))
            {
                bin.add(Item {
                    copy,
                    orientation: pose.orientation,
                    place,
                });
            } else {
                absent.push(copy);
            }
        }
        let typical_area = problem.area_of(&problem.counts()) / problem.copies.len() as f64;
        weights.fill(1.0);
        Self {
            problem,
            containers,
            bins,
            absent,
            boxes,
            weights,
            holds_all: best.score.is_complete(),
            temperature: TEMPERATURE * typical_area,
        }
    }

    fn absent_worth(&self) -> f64 {
        self.absent.iter().map(|&copy| self.problem.value_of(copy)).sum()
    }

    fn is_reached_by(&self, other: &Incumbent, least_absent: f64) -> bool {
        if !self.holds_all {
            return other
                .arrangement
                .unplaced()
                .map(|copy| self.problem.value_of(copy))
                .sum::<f64>()
                < least_absent;
        }
        other.score.sheet_count < self.bins.len()
            || self.bins.last().is_some_and(|last| other.score.length <= last.size.x)
    }

    fn arrangement(&self) -> Arrangement {
        let mut poses = vec![None; self.problem.copies.len()];
        for (bin, sheet) in self.bins.iter().zip(0..) {
            for &Item {
                copy,
                orientation,
                place,
            } in &bin.items
            {
                let corner = self.problem.bounds(orientation).min;
                poses[copy] = Some(Pose {
                    sheet,
                    orientation,
                    x: (place.min.x - corner.x) as f32,
                    y: (place.min.y - corner.y) as f32,
                    tilt: 0.0,
                });
            }
        }
        Arrangement {
            sheets: self.containers.clone(),
            poses,
        }
    }

    fn cost(&self) -> f64 {
        let worth = |copy: usize| {
            if self.holds_all {
                self.problem.type_of(copy).area
            } else {
                self.problem.value_of(copy)
            }
        };
        let absent: f64 = self.absent.iter().map(|&copy| self.weights[copy] * worth(copy)).sum();
        if !self.holds_all {
            return absent;
        }
        let capacity = self.problem.containers[self.containers[0]].capacity;
        // Counted by the waste, so that a sheet that is cut short is no different from the others.
        let waste = |bin: &Bin| f64::from(bin.size.x) * f64::from(bin.size.y) - bin.load;
        absent - GATHERING * self.bins.iter().map(|bin| waste(bin) * waste(bin)).sum::<f64>() / capacity
    }

    /// Returns the free rectangles looked at.
    fn step(&mut self, random: &mut Random) -> usize {
        let most_cost = self.cost() + self.temperature * f64::from(random.exponential());
        let absent_before = self.absent.clone();
        let mut saved: Vec<(usize, Bin)> = Vec::new();
        let mut looks = 0;
        for _ in 0..1 + random.below(MAX_RUINED.min(self.bins.len())) {
            // Of two sheets, the one with more waste has more to give.
            let drawn = [(); 2].map(|()| random.below(self.bins.len()));
            let waste = |index: usize| {
                f64::from(self.bins[index].size.x) * f64::from(self.bins[index].size.y) - self.bins[index].load
            };
            let index = if random.chance(0.5) && waste(drawn[1]) > waste(drawn[0]) {
                drawn[1]
            } else {
                drawn[0]
            };
            self.save(index, &mut saved);
            looks += 10 * self.bins[index].items.len() * self.bins[index].free.len().max(4);
            self.ruin(index, random);
        }
        looks += self.recreate(random, &mut saved);
        if self.cost() > most_cost {
            for (index, bin) in saved {
                self.bins[index] = bin;
            }
            self.absent = absent_before;
        }
        if self.holds_all {
            for &copy in &self.absent {
                self.weights[copy] += WEIGHT_GROWTH;
            }
        }
        looks
    }

    fn save(&self, index: usize, saved: &mut Vec<(usize, Bin)>) {
        if saved.iter().all(|(other, _)| *other != index) {
            saved.push((index, self.bins[index].clone()));
        }
    }

    /// Takes off the items nearest to some point, so that the room that they leave is in one piece.
    fn ruin(&mut self, index: usize, random: &mut Random) {
        let bin = &mut self.bins[index];
        if bin.items.is_empty() {
            return;
        }
        let count = (1 + (REMOVED_PER_SHEET * random.exponential()) as usize).min(bin.items.len());
        let around = if bin.free.is_empty() || random.chance(0.5) {
            random.pick(&bin.items).place
        } else {
            random.pick(&bin.free)
        };
        let centre = Cell::new(around.min.x.midpoint(around.max.x), around.min.y.midpoint(around.max.y));
        let stretch = f64::from(libm::exp2f(random.between(-3.0, 3.0)));
        let distance = |item: &Item| {
            let across = (item.place.min.x - centre.x).max(centre.x - item.place.max.x).max(0);
            let up = (item.place.min.y - centre.y).max(centre.y - item.place.max.y).max(0);
            f64::from(across).max(stretch * f64::from(up))
        };
        let mut distances: Vec<f64> = bin.items.iter().map(distance).collect();
        let farthest = *distances.select_nth_unstable_by(count - 1, f64::total_cmp).1;
        bin.remove(|item| distance(item) <= farthest, &mut self.absent);
    }

    fn recreate(&mut self, random: &mut Random, saved: &mut Vec<(usize, Bin)>) -> usize {
        let (rule, noise) = (random.below(3), random.between(0.0, 0.5));
        let mut order: Vec<(usize, f64, usize)> = Vec::new();
        for copy in std::mem::take(&mut self.absent) {
            let bounds = self.boxes[self.problem.copies[copy]][0].1;
            let size = match rule {
                0 => f64::from(bounds.width().max(bounds.height())).powi(2),
                _ => area(bounds),
            };
            let level = if self.holds_all {
                0
            } else {
                self.problem.type_of(copy).priority_level
            };
            order.push((
                level,
                size * self.weights[copy] * f64::from(1.0 + random.between(-noise, noise)),
                copy,
            ));
        }
        order.sort_by(|one, other| one.0.cmp(&other.0).then(other.1.total_cmp(&one.1)));
        let by_area = random.chance(0.5);
        let mut looks = 0;
        let mut has_no_room = vec![false; self.boxes.len()];
        for (_, _, copy) in order {
            let part_type = self.problem.copies[copy];
            let place = if has_no_room[part_type] {
                None
            } else {
                self.best_place(copy, by_area, random, &mut looks)
            };
            match place {
                Some((index, item)) => {
                    self.save(index, saved);
                    looks += 10 * self.bins[index].free.len();
                    self.bins[index].add(item);
                }
                None => {
                    has_no_room[part_type] = true;
                    self.absent.push(copy);
                }
            }
        }
        looks
    }

    /// In the corner of the free rectangle that it leaves least of: by area, or along its tighter side.
    fn best_place(&self, copy: usize, by_area: bool, random: &mut Random, looks: &mut usize) -> Option<(usize, Item)> {
        let mut best: Option<(f64, usize, Item)> = None;
        for (index, bin) in self.bins.iter().enumerate() {
            *looks += 1 + 2 * bin.free.len();
            for &room in &bin.free {
                for &(orientation, bounds) in &self.boxes[self.problem.copies[copy]] {
                    let (across, up) = (room.width() - bounds.width(), room.height() - bounds.height());
                    if across < 0 || up < 0 {
                        continue;
                    }
                    let (tighter, looser) = (f64::from(across.min(up)), f64::from(across.max(up)));
                    let mut misfit = if by_area {
                        area(room) + tighter
                    } else {
                        tighter + 1e-3 * looser
                    };
                    if random.chance(BLINK) {
                        misfit += 1e18;
                    }
                    if best.is_none_or(|(least, ..)| misfit < least) {
                        let place = CellBox {
                            min: room.min,
                            max: room.min + Cell::new(bounds.width(), bounds.height()),
                        };
                        best = Some((
                            misfit,
                            index,
                            Item {
                                copy,
                                orientation,
                                place,
                            },
                        ));
                    }
                }
            }
        }
        best.map(|(_, index, item)| (index, item))
    }
}
