//! A polygon as vertical spans in columns of equal width.

use super::{Cell, Polygon};

/// A stretch of y, in cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub low: i32,
    pub high: i32,
}

/// Sorted, separate spans for each of a run of columns. Column `k` lies between x = `k * width` and the next.
#[derive(Clone, Debug)]
pub struct Profile {
    pub first_column: i32,
    pub columns: Vec<Vec<Span>>,
}

impl Profile {
    /// Spans that cover all of the polygon in each column.
    pub fn covering(polygon: &Polygon, width: i32) -> Self {
        let mut profile = Self::sampled(polygon, width);
        for (left, right) in polygon.sides().map(left_to_right) {
            // A vertical side on a border between columns belongs to neither.
            for column in left.x.div_euclid(width)..(right.x + width - 1).div_euclid(width) {
                let ends = if left.x == right.x {
                    [left.y, right.y].map(f64::from)
                } else {
                    [left.x.max(column * width), right.x.min((column + 1) * width)]
                        .map(|x| height_at(left, right, x.into()))
                };
                let span = Span {
                    low: ends[0].min(ends[1]).floor() as i32,
                    high: ends[0].max(ends[1]).ceil() as i32,
                };
                profile.columns[(column - profile.first_column) as usize].push(span);
            }
        }
        for spans in &mut profile.columns {
            spans.sort_unstable();
            spans.dedup_by(|later, kept| {
                let joins = later.low <= kept.high;
                if joins {
                    kept.high = kept.high.max(later.high);
                }
                joins
            });
        }
        profile
    }

    /// The spans along the middle of each column, which estimate areas without bias.
    pub fn sampled(polygon: &Polygon, width: i32) -> Self {
        let bounds = polygon.bounds();
        let first_column = bounds.min.x.div_euclid(width);
        let mut crossings = vec![Vec::new(); ((bounds.max.x + width - 1).div_euclid(width) - first_column) as usize];
        // Off the whole cells, so that no vertex lies on the line.
        let middle = f64::from(width / 2) + 0.5;
        let first_after = |x: i32| ((f64::from(x) - middle) / f64::from(width)).ceil() as i32;
        for (left, right) in polygon.sides().map(left_to_right) {
            for column in first_after(left.x)..first_after(right.x) {
                let y = height_at(left, right, f64::from(column * width) + middle);
                crossings[(column - first_column) as usize].push(y.round() as i32);
            }
        }
        let pair_up = |mut heights: Vec<i32>| {
            heights.sort_unstable();
            heights
                .chunks_exact(2)
                .map(|pair| Span {
                    low: pair[0],
                    high: pair[1],
                })
                .collect()
        };
        Self {
            first_column,
            columns: crossings.into_iter().map(pair_up).collect(),
        }
    }

    /// The summed length of spans shared with `other`, moved right by `columns` and up by `rise`.
    pub fn shared_length(&self, other: &Self, columns: i32, rise: i32) -> i64 {
        let shift = other.first_column + columns - self.first_column;
        let own = self.columns.iter().skip(shift.max(0) as usize);
        let mut length = 0;
        for (own, theirs) in own.zip(other.columns.iter().skip((-shift).max(0) as usize)) {
            for (own, theirs) in own
                .iter()
                .flat_map(|own| theirs.iter().map(move |theirs| (own, theirs)))
            {
                length += i64::from((own.high.min(theirs.high + rise) - own.low.max(theirs.low + rise)).max(0));
            }
        }
        length
    }
}

fn left_to_right((from, to): (Cell, Cell)) -> (Cell, Cell) {
    if from.x <= to.x { (from, to) } else { (to, from) }
}

fn height_at(left: Cell, right: Cell, x: f64) -> f64 {
    f64::from(left.y) + f64::from(right.y - left.y) * (x - f64::from(left.x)) / f64::from(right.x - left.x)
}
