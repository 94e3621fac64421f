//! The free room on one sheet, as gaps in columns of equal width, and the leftmost place for a profile in it.

use crate::nest::shape::{Cell, Profile, Span};

/// A profile whose box starts at cell (0, 0), with its spans in the order that finds a clash soonest.
pub struct Stamp {
    pub size: Cell,
    /// Each span with its column.
    spans: Vec<(usize, Span)>,
    longest: (usize, i32),
}

impl Stamp {
    pub fn new(profile: &Profile, size: Cell) -> Self {
        let columns = profile.columns.iter().enumerate();
        let mut spans: Vec<(usize, Span)> = columns
            .flat_map(|(column, spans)| spans.iter().map(move |&span| (column, span)))
            .collect();
        let longest = spans
            .iter()
            .map(|&(column, span)| (column, span.high - span.low))
            .max_by_key(|&(_, length)| length)
            .unwrap_or((0, 0));
        // Reversed bits spread the first few tests over the whole width.
        spans.sort_by_key(|&(column, _)| (column ^ longest.0).reverse_bits());
        Self { size, spans, longest }
    }
}

#[derive(Clone)]
pub struct Columns {
    size: Cell,
    width: i32,
    /// Columns past the end are wholly free, so a roll costs only what is used.
    gaps: Vec<Vec<Span>>,
    longest_gap: Vec<i32>,
}

impl Columns {
    pub fn new(size: Cell, width: i32) -> Self {
        Self {
            size,
            width,
            gaps: Vec::new(),
            longest_gap: Vec::new(),
        }
    }

    /// Takes a span out of a column's gaps. What lies off the sheet is ignored.
    pub fn occupy(&mut self, column: i32, taken: Span) {
        if column < 0 || column * self.width >= self.size.x {
            return;
        }
        let column = column as usize;
        if column >= self.gaps.len() {
            self.gaps.resize(
                column + 1,
                vec![Span {
                    low: 0,
                    high: self.size.y,
                }],
            );
            self.longest_gap.resize(column + 1, self.size.y);
        }
        let gaps = &mut self.gaps[column];
        let (first, end) = (
            gaps.partition_point(|gap| gap.high <= taken.low),
            gaps.partition_point(|gap| gap.low < taken.high),
        );
        if first < end {
            let rest = [
                Span {
                    high: taken.low,
                    ..gaps[first]
                },
                Span {
                    low: taken.high,
                    ..gaps[end - 1]
                },
            ];
            gaps.splice(first..end, rest.into_iter().filter(|gap| gap.low < gap.high));
            self.longest_gap[column] = gaps.iter().map(|gap| gap.high - gap.low).max().unwrap_or(0);
        }
        debug_assert!(
            gaps.windows(2).all(|pair| pair[0].high <= pair[1].low),
            "gaps overlap or are out of order"
        );
        debug_assert!(
            gaps.iter().all(|gap| gap.high <= taken.low || taken.high <= gap.low),
            "a taken span is still free"
        );
    }

    pub fn cover(&mut self, profile: &Profile) {
        for (spans, column) in profile.columns.iter().zip(profile.first_column..) {
            for &span in spans {
                self.occupy(column, span);
            }
        }
    }

    pub fn stamp(&mut self, stamp: &Stamp, column: usize, y: i32) {
        for &(offset, span) in &stamp.spans {
            self.occupy(
                (column + offset) as i32,
                Span {
                    low: span.low + y,
                    high: span.high + y,
                },
            );
        }
    }

    /// The first column from `start` on in which the stamp fits, and the lowest y there.
    pub fn leftmost_place(&self, stamp: &Stamp, start: usize) -> Option<(usize, i32)> {
        if stamp.size.x > self.size.x || stamp.size.y > self.size.y {
            return None;
        }
        let has_room = |column: &usize| {
            self.longest_gap
                .get(column + stamp.longest.0)
                .is_none_or(|&gap| gap >= stamp.longest.1)
        };
        (start..=((self.size.x - stamp.size.x) / self.width) as usize)
            .filter(has_room)
            .find_map(|column| Some((column, self.lowest(stamp, column)?)))
    }

    /// Lifts the stamp over one clash after another.
    fn lowest(&self, stamp: &Stamp, column: usize) -> Option<i32> {
        let mut y = 0;
        'lifted: while y + stamp.size.y <= self.size.y {
            for &(offset, span) in &stamp.spans {
                let Some(gaps) = self.gaps.get(column + offset) else {
                    continue;
                };
                let gap = gaps
                    .iter()
                    .find(|gap| gap.high >= span.high + y && gap.high - gap.low >= span.high - span.low)?;
                if gap.low > span.low + y {
                    y = gap.low - span.low;
                    continue 'lifted;
                }
            }
            return Some(y);
        }
        None
    }
}
