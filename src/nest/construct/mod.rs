//! First layouts: larger parts first, each at the leftmost and lowest place on the first sheet with room.
//!
//! Places are found among columns rather than no-fit polygons, whose number grows with the square of the part types.

mod columns;
mod recipe;

use std::sync::{Arc, OnceLock};

use columns::{Columns, Stamp};
pub use recipe::Recipe;

use super::outlines::Outlines;
use crate::geometry::Point;
use crate::nest::problem::{Arrangement, GridProblem, Orientation, Pose};
use crate::nest::shape::{Cell, Polygon, Profile, boolean, grow};

/// One cell for leaving the axes, and one for rounding the turned corners.
const TILT_CLEARANCE: f64 = 2.0;

const COLUMNS_PER_PART: f64 = 48.0;
const MAX_COLUMNS_PER_SHEET: i32 = 3000;
const MAX_COLUMNS_PER_PART: i32 = 2000;

/// A sheet with less free area than this share of a part's is not searched. Areas differ a little by orientation.
const MIN_FREE_SHARE: f64 = 0.99;

/// The profiles of outlines, which every problem on those outlines shares.
pub struct Stamps<'a> {
    outlines: Arc<Outlines<'a>>,
    column_width: i32,
    stamps: Vec<OnceLock<Stamp>>,
}

/// What constructions of one problem share: its empty sheets.
pub struct Constructor<'a> {
    problem: &'a GridProblem<'a>,
    stamps: &'a Stamps<'a>,
    /// The least qualities that parts ask for; each sees other zones as obstacles.
    qualities: Vec<Option<u32>>,
    blanks: Vec<OnceLock<Sheet>>,
}

#[derive(Clone)]
struct Sheet {
    /// One per quality.
    columns: Vec<Columns>,
    free_area: f64,
}

/// How far the search for one orientation has come. Room only ever shrinks, so it never needs to look back.
#[derive(Clone, Copy, Default)]
struct Cursor {
    sheet: usize,
    column: usize,
}

impl<'a> Stamps<'a> {
    pub fn new(outlines: Arc<Outlines<'a>>) -> Self {
        let problem = outlines.problem;
        Self {
            column_width: column_width(problem),
            stamps: (0..4 * problem.shapes.len()).map(|_| OnceLock::new()).collect(),
            outlines,
        }
    }

    fn get(&self, orientation: Orientation) -> &Stamp {
        self.stamps[orientation.index()].get_or_init(|| {
            let turned = self
                .outlines
                .get(orientation.outline())
                .quarter_turned(orientation.turns());
            let corner = turned.bounds().min;
            let from_corner = turned.mapped(|cell| Cell::new(cell.x - corner.x, cell.y - corner.y));
            Stamp::new(
                &Profile::covering(&from_corner, self.column_width),
                self.outlines.problem.size(orientation),
            )
        })
    }

    /// The columns that an outline covers where it lies.
    fn profile_at(&self, pose: Pose) -> Profile {
        let turned = self
            .outlines
            .get(pose.orientation.outline())
            .quarter_turned(pose.orientation.turns());
        if pose.tilt == 0.0 {
            return Profile::covering(&turned.mapped(|cell| cell + pose.position()), self.column_width);
        }
        let turn = Point::from_angle(pose.tilt.into());
        let tilted = turned.mapped(|cell| {
            let point = Point::new(cell.x.into(), cell.y.into()).turned(turn);
            Cell::new(point.x.round() as i32, point.y.round() as i32) + pose.position()
        });
        let grown = Polygon {
            rings: boolean::rings_of(grow(&tilted, TILT_CLEARANCE, TILT_CLEARANCE)),
        };
        Profile::covering(&grown, self.column_width)
    }
}

impl<'a> Constructor<'a> {
    pub fn new(problem: &'a GridProblem<'a>, stamps: &'a Stamps<'a>) -> Self {
        let mut qualities: Vec<Option<u32>> = problem
            .part_types
            .iter()
            .map(|part_type| part_type.least_quality)
            .collect();
        qualities.sort_unstable();
        qualities.dedup();
        Self {
            problem,
            stamps,
            qualities,
            blanks: problem.containers.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// Copies that find no room stay unplaced, as do all that are left once `should_stop` says so.
    pub fn build(&self, recipe: &Recipe, should_stop: &dyn Fn() -> bool) -> Arrangement {
        self.complete(Arrangement::empty(self.problem), recipe, should_stop)
    }

    /// As `build`, round the copies that are already placed.
    pub fn complete(
        &self,
        mut arrangement: Arrangement,
        recipe: &Recipe,
        should_stop: &dyn Fn() -> bool,
    ) -> Arrangement {
        let mut order = recipe.order(self.problem);
        order.retain(|&copy| arrangement.poses[copy].is_none());
        if order.is_empty() {
            return arrangement;
        }
        let mut sheets: Vec<Sheet> = arrangement
            .sheets
            .iter()
            .map(|&container| self.blank(container).clone())
            .collect();
        for (copy, pose) in arrangement.placed() {
            if should_stop() {
                return arrangement.clone();
            }
            let (sheet, profile) = (&mut sheets[pose.sheet as usize], self.stamps.profile_at(pose));
            for columns in &mut sheet.columns {
                columns.cover(&profile);
            }
            sheet.free_area -= self.problem.type_of(copy).area;
        }
        let mut supply: Vec<usize> = self
            .problem
            .containers
            .iter()
            .map(|container| container.supply)
            .collect();
        for &container in &arrangement.sheets {
            supply[container] -= 1;
        }
        let containers = recipe.containers();
        for run in order.chunk_by(|&first, &second| self.problem.copies[first] == self.problem.copies[second]) {
            let part_type = self.problem.type_of(run[0]);
            let quality = self
                .qualities
                .partition_point(|&quality| quality < part_type.least_quality);
            let mut cursors = vec![Cursor::default(); part_type.orientations.len()];
            for &copy in run {
                if should_stop() {
                    return arrangement;
                }
                let mut place = self.best_place(copy, quality, &sheets, &mut cursors, recipe);
                if place.is_none() {
                    let takes = |&&container: &&usize| {
                        let fits = |&orientation: &Orientation| {
                            self.blank(container).columns[quality]
                                .leftmost_place(self.stamps.get(orientation), 0)
                                .is_some()
                        };
                        supply[container] > 0 && part_type.orientations.iter().any(fits)
                    };
                    let Some(&container) = containers.iter().find(takes) else {
                        break;
                    };
                    supply[container] -= 1;
                    arrangement.sheets.push(container);
                    sheets.push(self.blank(container).clone());
                    place = self.best_place(copy, quality, &sheets, &mut cursors, recipe);
                }
                let Some((orientation, Cursor { sheet, column }, y)) = place else {
                    break;
                };
                for columns in &mut sheets[sheet].columns {
                    columns.stamp(self.stamps.get(orientation), column, y);
                }
                sheets[sheet].free_area -= part_type.area;
                let corner = self.problem.bounds(orientation).min;
                let (x, y) = (column as i32 * self.stamps.column_width - corner.x, y - corner.y);
                arrangement.poses[copy] = Some(Pose {
                    sheet: sheet as u32,
                    orientation,
                    x: x as f32,
                    y: y as f32,
                    tilt: 0.0,
                });
            }
        }
        arrangement
    }

    fn best_place(
        &self,
        copy: usize,
        quality: usize,
        sheets: &[Sheet],
        cursors: &mut [Cursor],
        recipe: &Recipe,
    ) -> Option<(Orientation, Cursor, i32)> {
        let part_type = self.problem.type_of(copy);
        let mut best = None;
        for (&orientation, cursor) in part_type.orientations.iter().zip(cursors) {
            let stamp = self.stamps.get(orientation);
            while let Some(sheet) = sheets.get(cursor.sheet) {
                let has_area = sheet.free_area >= MIN_FREE_SHARE * part_type.area;
                if let Some((column, y)) = has_area
                    .then(|| sheet.columns[quality].leftmost_place(stamp, cursor.column))
                    .flatten()
                {
                    cursor.column = column;
                    let rank = (
                        cursor.sheet,
                        !recipe.prefers(self.problem.copies[copy], orientation),
                        column as i32 * self.stamps.column_width + (recipe.width_weight * stamp.size.x as f32) as i32,
                        y,
                    );
                    if best.is_none_or(|(best_rank, _)| rank < best_rank) {
                        best = Some((rank, (orientation, *cursor, y)));
                    }
                    break;
                }
                *cursor = Cursor {
                    sheet: cursor.sheet + 1,
                    column: 0,
                };
            }
        }
        best.map(|(_, place)| place)
    }

    fn blank(&self, container: usize) -> &Sheet {
        self.blanks[container].get_or_init(|| {
            let container = &self.problem.containers[container];
            let mut columns = vec![Columns::new(container.size, self.stamps.column_width); self.qualities.len()];
            for obstacle in &container.obstacles {
                let profile = self.stamps.profile_at(obstacle.pose);
                for (columns, _) in columns
                    .iter_mut()
                    .zip(&self.qualities)
                    .filter(|(_, quality)| obstacle.bars(**quality))
                {
                    columns.cover(&profile);
                }
            }
            Sheet {
                columns,
                free_area: container.capacity,
            }
        })
    }
}

/// Narrow beside a typical part. Where the parts' widths share a large divisor, columns follow it, so that plates
/// fill a sheet exactly.
fn column_width(problem: &GridProblem) -> i32 {
    let mean_area = (0..problem.copies.len())
        .map(|copy| problem.type_of(copy).area)
        .sum::<f64>()
        / problem.copies.len().max(1) as f64;
    let widths = |most: usize| {
        problem
            .part_types
            .iter()
            .flat_map(move |part_type| part_type.orientations.iter().take(most))
            .map(|&orientation| problem.size(orientation).x)
    };
    let sheets = problem
        .containers
        .iter()
        .filter(|container| !container.is_roll)
        .map(|container| container.size.x / MAX_COLUMNS_PER_SHEET);
    let least = sheets
        .chain(widths(usize::MAX).map(|width| width / MAX_COLUMNS_PER_PART))
        .fold(1, i32::max);
    let wanted = ((mean_area.sqrt() / COLUMNS_PER_PART) as i32).max(least);
    let divisors = [usize::MAX, 1].map(|most| widths(most).fold(0, greatest_common_divisor));
    let exact = divisors.into_iter().find_map(|shared| {
        (least.max(wanted / 3)..=shared.min(3 * wanted))
            .filter(|width| shared % width == 0)
            .min_by_key(|width| (width - wanted).abs())
    });
    exact.unwrap_or(wanted)
}

fn greatest_common_divisor(first: i32, second: i32) -> i32 {
    if second == 0 {
        first
    } else {
        greatest_common_divisor(second, first % second)
    }
}

/// A layout by construction alone, on the finest outlines.
pub fn first_layout(problem: &GridProblem, should_stop: &dyn Fn() -> bool) -> Arrangement {
    let stamps = Stamps::new(Outlines::new(problem, 0.0).into());
    Constructor::new(problem, &stamps).build(&Recipe::plain(problem), should_stop)
}
