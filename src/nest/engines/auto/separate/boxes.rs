//! Finds the bodies on a sheet whose boxes meet a given one.
//!
//! Boxes are kept coarse, as 16-bit numbers, so that a few vector instructions test 32 of them. A crowded sheet is cut
//! into bands along x, and a box is listed in each band that it crosses.

use crate::nest::engines::auto::overlap::Extent;
use crate::nest::problem::Pose;

const BLOCK: usize = 32;
const BODIES_PER_BAND: usize = 80;

/// Left, bottom, and the negated right and top, so that all four tests are the same comparison.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct CoarseBox([i16; 4]);

#[derive(Clone)]
#[repr(align(64))]
pub struct Block {
    edges: [[i16; BLOCK]; 4],
    pub bodies: [u32; BLOCK],
}

impl Block {
    const EMPTY: Self = Self {
        edges: [[i16::MAX; BLOCK]; 4],
        bodies: [u32::MAX; BLOCK],
    };

    /// A bit for each box that meets `window` and whose left edge is at least `from`.
    #[inline(always)]
    pub fn meeting(&self, CoarseBox([left, bottom, right, top]): CoarseBox, from: i16) -> u32 {
        let mut mask = 0;
        for lane in 0..BLOCK {
            let across =
                (self.edges[0][lane] <= -right) & (self.edges[2][lane] <= -left) & (self.edges[0][lane] >= from);
            let up = (self.edges[1][lane] <= -top) & (self.edges[3][lane] <= -bottom);
            mask |= u32::from(across & up) << lane;
        }
        mask
    }
}

#[derive(Clone, Default)]
pub struct BoxIndex {
    coarseness: u32,
    band_log: u32,
    bands: Vec<Vec<Block>>,
}

impl BoxIndex {
    /// For about `body_count` bodies on a sheet of this size, in cells.
    pub fn new(length: f32, height: f32, body_count: usize) -> Self {
        let coarseness = (length.max(height) as u32 >> 14)
            .checked_ilog2()
            .map_or(0, |log| log + 1);
        let coarse_length = (length as usize >> coarseness).max(1);
        let band_log = if body_count > 2 * BODIES_PER_BAND {
            (coarse_length * BODIES_PER_BAND / body_count).max(1).ilog2()
        } else {
            15
        };
        Self {
            coarseness,
            band_log,
            bands: vec![Vec::new(); (coarse_length >> band_log) + 1],
        }
    }

    /// Rounding down every edge keeps each pair of boxes that meet.
    #[inline(always)]
    pub fn coarse(&self, pose: &Pose, extent: Extent) -> CoarseBox {
        let coarse = |value: f32| (value as i32 >> self.coarseness).clamp(0, i32::from(i16::MAX) - 1) as i16;
        CoarseBox([
            coarse(pose.x + extent.left),
            coarse(pose.y + extent.bottom),
            -coarse(pose.x + extent.right),
            -coarse(pose.y + extent.top),
        ])
    }

    /// Each block that may hold a box meeting `window`, with the `from` that reports such a box only once.
    #[inline(always)]
    pub fn bands(&self, window: CoarseBox) -> impl Iterator<Item = (&[Block], i16)> {
        let (first, last) = self.band_range(window);
        (first..last + 1).map(move |band| {
            (
                &self.bands[band][..],
                if band == first {
                    0
                } else {
                    (band << self.band_log) as i16
                },
            )
        })
    }

    pub fn insert(&mut self, body: usize, place: CoarseBox) {
        let (first, last) = self.band_range(place);
        for band in &mut self.bands[first..=last] {
            let (block, lane) = find(band, u32::MAX).unwrap_or_else(|| {
                band.push(Block::EMPTY);
                (band.len() - 1, 0)
            });
            write(&mut band[block], lane, body as u32, place.0);
        }
    }

    pub fn remove(&mut self, body: usize, place: CoarseBox) {
        let (first, last) = self.band_range(place);
        for band in &mut self.bands[first..=last] {
            if let Some((block, lane)) = find(band, body as u32) {
                write(&mut band[block], lane, u32::MAX, [i16::MAX; 4]);
            }
        }
    }

    #[inline(always)]
    fn band_range(&self, CoarseBox([left, _, right, _]): CoarseBox) -> (usize, usize) {
        let band = |x: i16| (x as usize >> self.band_log).min(self.bands.len() - 1);
        (band(left), band(-right))
    }
}

fn find(band: &[Block], body: u32) -> Option<(usize, usize)> {
    let holds = |block: &Block| block.bodies.iter().fold(false, |found, &held| found | (held == body));
    let block = band.iter().position(holds)?;
    Some((block, band[block].bodies.iter().position(|&held| held == body)?))
}

fn write(block: &mut Block, lane: usize, body: u32, edges: [i16; 4]) {
    block.bodies[lane] = body;
    for (lanes, edge) in block.edges.iter_mut().zip(edges) {
        lanes[lane] = edge;
    }
}
