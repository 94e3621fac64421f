//! One sheet of rectangles, with its free room as all the maximal rectangles that it holds.

use crate::nest::problem::Orientation;
use crate::nest::shape::{Cell, CellBox};

#[derive(Clone, Copy)]
pub struct Item {
    pub copy: usize,
    pub orientation: Orientation,
    pub place: CellBox,
}

#[derive(Clone)]
pub struct Bin {
    pub size: Cell,
    pub items: Vec<Item>,
    pub free: Vec<CellBox>,
    /// The area of the items.
    pub load: f64,
    /// Free rectangles that are narrower hold no part, and are not kept.
    narrowest: i32,
}

pub fn area(place: CellBox) -> f64 {
    f64::from(place.width()) * f64::from(place.height())
}

impl Bin {
    pub fn new(size: Cell, narrowest: i32) -> Self {
        Self {
            size,
            items: Vec::new(),
            free: vec![CellBox {
                min: Cell::new(0, 0),
                max: size,
            }],
            load: 0.0,
            narrowest,
        }
    }

    /// The place must be free.
    pub fn add(&mut self, item: Item) {
        let taken = item.place;
        let count = self.free.len();
        let mut kept = 0;
        for index in 0..count {
            let room = self.free[index];
            let is_hit = room.min.x < taken.max.x
                && taken.min.x < room.max.x
                && room.min.y < taken.max.y
                && taken.min.y < room.max.y;
            if !is_hit {
                self.free[kept] = room;
                kept += 1;
                continue;
            }
            let sides = [
                CellBox {
                    max: Cell::new(taken.min.x, room.max.y),
                    ..room
                },
                CellBox {
                    min: Cell::new(taken.max.x, room.min.y),
                    ..room
                },
                CellBox {
                    max: Cell::new(room.max.x, taken.min.y),
                    ..room
                },
                CellBox {
                    min: Cell::new(room.min.x, taken.max.y),
                    ..room
                },
            ];
            for side in sides {
                if side.width().min(side.height()) >= self.narrowest {
                    self.free.push(side);
                }
            }
        }
        self.free.drain(kept..count);
        // Only a new rectangle can lie within another.
        let mut index = kept;
        while index < self.free.len() {
            let own = self.free[index];
            let holds_it =
                |(other, room): (usize, &CellBox)| other != index && room.holds(own.min) && room.holds(own.max);
            if self.free.iter().enumerate().any(holds_it) {
                self.free.swap_remove(index);
            } else {
                index += 1;
            }
        }
        self.items.push(item);
        self.load += area(taken);
    }

    /// Takes off the items for which `goes` says so, and adds their copies to `absent`.
    pub fn remove(&mut self, mut goes: impl FnMut(&Item) -> bool, absent: &mut Vec<usize>) {
        let items = std::mem::replace(self, Self::new(self.size, self.narrowest)).items;
        for item in items {
            if goes(&item) {
                absent.push(item.copy);
            } else {
                self.add(item);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nest::random::Random;

    #[test]
    fn a_box_is_free_just_if_a_free_rectangle_holds_it() {
        let mut added = 0;
        for seed in 0..50 {
            let random = &mut Random::new(seed, 0);
            let mut bin = Bin::new(Cell::new(30, 20), 1);
            for copy in 0..100 {
                let min = Cell::new(random.below(28) as i32, random.below(18) as i32);
                let max = Cell::new(
                    30.min(min.x + 1 + random.below(9) as i32),
                    20.min(min.y + 1 + random.below(9) as i32),
                );
                let is_apart = |item: &Item| {
                    item.place.max.x <= min.x
                        || max.x <= item.place.min.x
                        || item.place.max.y <= min.y
                        || max.y <= item.place.min.y
                };
                let is_free = bin.items.iter().all(is_apart);
                assert_eq!(
                    bin.free.iter().any(|room| room.holds(min) && room.holds(max)),
                    is_free,
                    "seed {seed}"
                );
                if is_free {
                    bin.add(Item {
                        copy,
                        orientation: Orientation::default(),
                        place: CellBox { min, max },
                    });
                    added += 1;
                }
                if copy % 30 == 29 {
                    bin.remove(|item| item.copy % 2 == 0, &mut Vec::new());
                }
            }
        }
        assert!(added > 500, "{added}");
    }
}
