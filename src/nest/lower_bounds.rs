//! What no layout can beat, so that the search can end early.

use crate::nest::problem::{AREA_ROUNDING, Arrangement, GridProblem, Score};

pub struct LowerBounds {
    area: f64,
    /// The least length that the longest part needs, in cells.
    longest_part: i32,
    shortest_part: i32,
    /// Cost, capacity and height of each container in supply.
    containers: Vec<(u64, f64, f64)>,
    /// The place and the reach of each sheet with fixed copies, in order.
    fixed: Vec<(usize, i32)>,
    /// So much work without a gain has tried all that a job of this size offers.
    pub futile_iterations: u64,
}

impl LowerBounds {
    pub fn new(problem: &GridProblem) -> Self {
        let least_length = |part_type: usize| {
            let orientations = problem.part_types[part_type].orientations.iter();
            let lengths = orientations.map(|&orientation| {
                let (size, (least, most)) = (problem.size(orientation), problem.shapes[orientation.outline()].tilts);
                // However it is tilted, a part needs its area within a length times its diagonal.
                if least < most {
                    (problem.part_types[part_type].area / libm::hypot(size.x.into(), size.y.into())) as i32
                } else {
                    size.x
                }
            });
            lengths.min()
        };
        let lengths: Vec<i32> = problem
            .copies
            .chunk_by(usize::eq)
            .filter_map(|run| least_length(run[0]))
            .collect();
        let in_supply = problem.containers.iter().filter(|container| container.supply > 0);
        Self {
            area: (0..problem.copies.len()).map(|copy| problem.type_of(copy).area).sum(),
            longest_part: lengths.iter().copied().max().unwrap_or(0),
            shortest_part: lengths.iter().copied().min().unwrap_or(0),
            containers: in_supply
                .map(|container| (container.cost, container.capacity, container.size.y.into()))
                .collect(),
            fixed: problem
                .fixed_sheets()
                .map(|(_, fixed)| (fixed.position, fixed.reach.x))
                .collect(),
            futile_iterations: futile_iterations(problem.copies.len()),
        }
    }

    /// Of the last sheet, for a layout that is otherwise as good as `score`.
    pub fn least_length(&self, score: &Score) -> i32 {
        let Some(earlier_sheets) = score.sheet_count.checked_sub(1) else {
            return 0;
        };
        if let Some(&(position, reach)) = self.fixed.last()
            && position >= earlier_sheets
        {
            return reach;
        }
        if !score.is_complete() {
            return self.shortest_part;
        }
        let (capacity, height) = self
            .containers
            .iter()
            .fold((0.0f64, 1.0f64), |most, &(_, capacity, height)| {
                (most.0.max(capacity), most.1.max(height))
            });
        let by_area = ((self.area - capacity * earlier_sheets as f64) / height) as i32;
        by_area.max(if earlier_sheets == 0 {
            self.longest_part
        } else {
            self.shortest_part
        })
    }

    pub fn is_optimal(&self, score: &Score) -> bool {
        let most_capacity = self.containers.iter().map(|container| container.1).fold(1.0, f64::max);
        let sheet_count = (self.area / most_capacity * (1.0 - AREA_ROUNDING))
            .ceil()
            .max(self.fixed.len() as f64) as u64;
        let cheapest = self.containers.iter().map(|container| container.0).min().unwrap_or(0);
        score.is_complete()
            && score.cost <= cheapest * sheet_count
            && score.sheet_count as u64 <= sheet_count
            && score.length <= self.least_length(score)
    }
}

/// Of the last sheet, with the copies that it has and at its present length.
pub fn least_breadth(problem: &GridProblem, arrangement: &Arrangement, score: &Score) -> i32 {
    let Some(&container) = arrangement.sheets.last() else {
        return 0;
    };
    let mut least = problem.containers[container]
        .fixed
        .as_ref()
        .map_or(0, |fixed| fixed.reach.y);
    let mut area = 0.0;
    let mut counts = vec![0; problem.part_types.len()];
    for (copy, pose) in arrangement.placed() {
        if pose.sheet as usize + 1 == arrangement.sheets.len() {
            counts[problem.copies[copy]] += 1;
        }
    }
    for (part_type, count) in problem.part_types.iter().zip(counts).filter(|&(_, count)| count > 0) {
        area += part_type.area * f64::from(count);
        let sizes = part_type
            .orientations
            .iter()
            .map(|&orientation| problem.size(orientation));
        // One that is too long for every orientation lies tilted, and bounds nothing.
        least = least.max(
            sizes
                .filter(|size| size.x <= score.length)
                .map(|size| size.y)
                .min()
                .unwrap_or(0),
        );
    }
    least.max((area / f64::from(score.length.max(1))) as i32)
}

/// The ways to combine copies grow so fast that only jobs of a handful ever use this up.
fn futile_iterations(copies: usize) -> u64 {
    const FOR_ANY_JOB: u64 = 2000;
    const PER_COMBINATION: u64 = 500;
    // More copies would overflow, and are as good as endless.
    let copies = copies.min(1000) as u64;
    FOR_ANY_JOB + PER_COMBINATION * copies.pow(4)
}
