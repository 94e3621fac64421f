//! Turning convex pieces, and measuring the overlap of two sets of them by separating axes.

use super::pieces::{Decomposition, Piece};
use super::vector::{Kernel, LANES, Lanes, Unit};
use super::{Contact, Extent, TOUCHING_DEPTH, lesser};

/// The boxes of eight pieces: left, bottom, and the negated right and top.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Boxes([Lanes; 4]);

impl Boxes {
    /// A bit for each box that meets `window`, given in the same form.
    #[inline(always)]
    fn meeting(&self, unit: impl Unit, [left, bottom, right, top]: [f32; 4]) -> u32 {
        let across = unit.greater(
            unit.add(unit.load(&self.0[0]), unit.splat(right)),
            unit.add(unit.load(&self.0[2]), unit.splat(left)),
        );
        let up = unit.greater(
            unit.add(unit.load(&self.0[1]), unit.splat(top)),
            unit.add(unit.load(&self.0[3]), unit.splat(bottom)),
        );
        unit.at_most(unit.greater(across, up), unit.splat(0.0))
    }
}

/// An outline's pieces, turned about its origin.
#[derive(Default)]
pub struct Turned {
    pub pieces: Vec<Piece>,
    pub boxes: Vec<Boxes>,
    pub extent: Extent,
}

/// Turns `shape` to the unit vector `direction`, with `padding` added to its extent.
pub struct Turn<'a> {
    pub shape: &'a Decomposition,
    pub direction: [f32; 2],
    pub padding: f32,
    pub into: &'a mut Turned,
}

impl Kernel for Turn<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, unit: impl Unit) {
        let Self {
            shape,
            direction: [cosine, sine],
            padding,
            into,
        } = self;
        into.pieces.resize(shape.pieces.len(), Piece::default());
        for (target, piece) in into.pieces.iter_mut().zip(&shape.pieces) {
            let corners = [unit.load(&piece.x), unit.load(&piece.y)];
            let normals = [unit.load(&piece.normal_x), unit.load(&piece.normal_y)];
            *target = Piece {
                x: unit.store(unit.dot(corners, cosine, -sine)),
                y: unit.store(unit.dot(corners, sine, cosine)),
                normal_x: unit.store(unit.dot(normals, cosine, -sine)),
                normal_y: unit.store(unit.dot(normals, sine, cosine)),
                ..*piece
            };
        }
        let (far, zero) = (unit.splat(f32::MAX), unit.splat(0.0));
        let mut all = [far; 4];
        into.boxes.resize(shape.blocks.len(), Boxes([[0.0; LANES]; 4]));
        for (boxes, block) in into.boxes.iter_mut().zip(&shape.blocks) {
            let mut edges = [far; 4];
            for corner in 0..LANES {
                let corners = [unit.load(&block.x[corner]), unit.load(&block.y[corner])];
                let (x, y) = (unit.dot(corners, cosine, -sine), unit.dot(corners, sine, cosine));
                edges = [
                    unit.lesser(edges[0], x),
                    unit.lesser(edges[1], y),
                    unit.lesser(edges[2], unit.subtract(zero, x)),
                    unit.lesser(edges[3], unit.subtract(zero, y)),
                ];
            }
            for side in 0..4 {
                boxes.0[side] = unit.store(edges[side]);
                all[side] = unit.lesser(all[side], edges[side]);
            }
        }
        into.extent = Extent {
            left: (unit.least(all[0]) - padding).floor(),
            bottom: (unit.least(all[1]) - padding).floor(),
            right: -(unit.least(all[2]) - padding).floor(),
            top: -(unit.least(all[3]) - padding).floor(),
        };
    }
}

/// Estimates the area that `lifted`, moved by `shift`, shares with `resting`.
pub struct OverlapKernel<'a> {
    pub lifted: &'a Turned,
    pub resting: &'a Turned,
    pub shift: [f32; 2],
    /// Added to each depth before it is judged.
    pub allowance: f32,
    /// Added to each depth that counts.
    pub least_depth: f32,
    pub contacts: Option<&'a mut Vec<Contact>>,
}

impl Kernel for OverlapKernel<'_> {
    type Output = f32;

    #[inline(always)]
    fn run(self, unit: impl Unit) -> f32 {
        let Self {
            lifted,
            resting,
            shift,
            allowance,
            least_depth,
            mut contacts,
        } = self;
        let back = [-shift[0], -shift[1]];
        let moved = |[left, bottom, right, top]: [f32; 4], [x, y]: [f32; 2]| {
            [
                left + x - allowance,
                bottom + y - allowance,
                right - x - allowance,
                top - y - allowance,
            ]
        };
        let whole = moved(
            [
                resting.extent.left,
                resting.extent.bottom,
                -resting.extent.right,
                -resting.extent.top,
            ],
            back,
        );
        let mut area = 0.0;
        for (own_block, own_boxes) in lifted.boxes.iter().enumerate() {
            let mut own_mask = own_boxes.meeting(unit, whole);
            while own_mask != 0 {
                let lane = own_mask.trailing_zeros() as usize % LANES;
                own_mask &= own_mask - 1;
                // Spare lanes repeat the last piece's box.
                let Some(own) = lifted.pieces.get(own_block * LANES + lane) else {
                    break;
                };
                let window = moved(
                    [
                        own_boxes.0[0][lane],
                        own_boxes.0[1][lane],
                        own_boxes.0[2][lane],
                        own_boxes.0[3][lane],
                    ],
                    shift,
                );
                for (group, blocks) in resting.boxes.chunks(8).enumerate() {
                    let mut mask = 0u64;
                    for (block, boxes) in blocks.iter().enumerate() {
                        mask |= u64::from(boxes.meeting(unit, window)) << (block * LANES);
                    }
                    while mask != 0 {
                        let index = 64 * group + mask.trailing_zeros() as usize;
                        mask &= mask - 1;
                        let Some(theirs) = resting.pieces.get(index) else { break };
                        let behind = [depths(unit, theirs, own, shift), depths(unit, own, theirs, back)];
                        let least = unit.least(unit.lesser(behind[0], behind[1]));
                        let breadth = lesser(own.girth, theirs.girth);
                        let overlaps = least + allowance > TOUCHING_DEPTH;
                        area +=
                            std::hint::select_unpredictable(overlaps, (least + allowance + least_depth) * breadth, 0.0);
                        if let Some(contacts) = contacts.as_deref_mut()
                            && overlaps
                        {
                            let feature = (((own_block * LANES + lane) << 18) + (index << 4)) as u32;
                            let contact = Contact {
                                feature,
                                depth: allowance,
                                breadth,
                                ..Contact::default()
                            };
                            contacts.push(deepest(unit, [own, theirs], shift, behind, least, contact));
                        }
                    }
                }
            }
        }
        area
    }
}

/// For each side of `planes`, how far the deepest corner of `corners`, moved by `shift`, lies behind it.
#[inline(always)]
fn depths<U: Unit>(unit: U, planes: &Piece, corners: &Piece, shift: [f32; 2]) -> U::Vector {
    let normals = [unit.load(&planes.normal_x), unit.load(&planes.normal_y)];
    let mut least = unit.dot(normals, corners.x[0], corners.y[0]);
    for corner in 1..LANES {
        least = unit.lesser(least, unit.dot(normals, corners.x[corner], corners.y[corner]));
    }
    unit.subtract(
        unit.subtract(unit.load(&planes.offset), unit.dot(normals, shift[0], shift[1])),
        least,
    )
}

/// Completes `contact` for the side with the `least` depth and the corner that lies deepest behind it.
#[inline(always)]
fn deepest<U: Unit>(
    unit: U,
    [own, theirs]: [&Piece; 2],
    shift: [f32; 2],
    behind: [U::Vector; 2],
    least: f32,
    contact: Contact,
) -> Contact {
    let side = (unit.at_most(behind[0], unit.splat(least)) | unit.at_most(behind[1], unit.splat(least)) << LANES)
        .trailing_zeros() as usize;
    let (planes, corners, sign, origin) =
        std::hint::select_unpredictable(side < LANES, (theirs, own, 1.0, [0.0; 2]), (own, theirs, -1.0, shift));
    let (x, y) = (planes.normal_x[side % LANES], planes.normal_y[side % LANES]);
    let heights = unit.dot([unit.load(&corners.x), unit.load(&corners.y)], x, y);
    let corner = unit.at_most(heights, unit.splat(unit.least(heights))).trailing_zeros() as usize % LANES;
    let unstretch = 1.0 / (x * x + y * y).sqrt();
    Contact {
        feature: contact.feature + (corner + side / LANES * LANES) as u32,
        depth: contact.depth + least * unstretch,
        normal: [x * sign * unstretch, y * sign * unstretch],
        arm: [corners.x[corner] - origin[0], corners.y[corner] - origin[1]],
        ..contact
    }
}

#[cfg(test)]
mod tests {
    use super::super::vector::{Portable, run};
    use super::*;
    use crate::nest::random::Random;
    use crate::nest::shape::{Cell, Polygon};

    /// Of the results below, as AVX2 gives them. A processor without it is held to this, not to itself.
    const AVX2_DIGEST: u64 = 8_324_834_360_227_172_671;

    /// Turns and measures a star 300 times, and folds every bit of the results into one number.
    fn digest(turn: impl Fn(Turn), measure: impl Fn(OverlapKernel) -> f32) -> u64 {
        let corner = |index: i32| {
            let (sine, cosine) = libm::sincos(f64::from(index) * std::f64::consts::TAU / 26.0);
            let radius = f64::from(9000 + index % 2 * 6000);
            Cell::new((radius * cosine) as i32, (radius * sine) as i32)
        };
        let shape = &Decomposition::new(&Polygon {
            rings: vec![(0..26).map(corner).collect()],
        });
        let (mut random, mut overlapping, mut digest) = (Random::new(1, 0), 0, 0u64);
        for _ in 0..300 {
            let direction = <[f32; 2]>::from(libm::sincosf(random.between(0.0, 7.0)));
            let shift = [(); 2].map(|()| random.between(-32_000.0, 32_000.0));
            let (mut star, mut contacts) = (Turned::default(), Vec::new());
            turn(Turn {
                shape,
                direction,
                padding: 0.3,
                into: &mut star,
            });
            let area = measure(OverlapKernel {
                lifted: &star,
                resting: &star,
                shift,
                allowance: 1.0,
                least_depth: 9.0,
                contacts: Some(&mut contacts),
            });
            overlapping += usize::from(area > 0.0);
            for byte in format!("{area:?} {:?} {contacts:?}", star.extent).bytes() {
                digest = digest.wrapping_mul(31).wrapping_add(byte.into());
            }
        }
        assert!((50..250).contains(&overlapping), "{overlapping}");
        digest
    }

    #[test]
    fn every_unit_gives_the_same_bits() {
        assert_eq!(digest(|kernel| run(kernel), |kernel| run(kernel)), AVX2_DIGEST);
        assert_eq!(
            digest(|kernel| kernel.run(Portable), |kernel| kernel.run(Portable)),
            AVX2_DIGEST
        );
    }
}
