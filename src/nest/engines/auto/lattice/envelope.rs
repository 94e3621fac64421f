//! The upper envelope of lines: how high one row of a lattice must lie over the last, for each shift between them.

use crate::geometry::Point;

/// In cells: far more than f64 loses on the grid, and far less than any true gap.
const SLIT: f64 = 1e-6;

/// A line over a range of x, from left to right.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub left: Point,
    pub right: Point,
}

impl Piece {
    pub fn at(&self, x: f64) -> f64 {
        self.left.y + (self.right.y - self.left.y) * (x - self.left.x) / (self.right.x - self.left.x)
    }

    fn between(&self, from: f64, to: f64) -> Self {
        Self {
            left: Point::new(from, self.at(from)),
            right: Point::new(to, self.at(to)),
        }
    }
}

/// Covers 0 to its period without a gap, and is nowhere below 0.
pub struct Envelope {
    pieces: Vec<Piece>,
    period: f64,
}

impl Envelope {
    /// Of counter-clockwise rings, each repeated along x with this period.
    pub fn periodic(rings: &[Vec<Point>], period: f64) -> Self {
        let floor = Piece {
            left: Point::default(),
            right: Point::new(period, 0.0),
        };
        let mut envelope = Self {
            pieces: vec![floor],
            period,
        };
        let (mut chain, mut spare): (Vec<Piece>, _) = (Vec::new(), Vec::new());
        for ring in rings {
            // Against the ring's direction, its upper sides run from left to right.
            let mut left = ring[0];
            for &right in ring.iter().rev() {
                let side = Piece { left, right };
                left = right;
                if side.right.x <= side.left.x || side.left.y.max(side.right.y) <= 0.0 {
                    continue;
                }
                let mut lap = (side.left.x / period).floor() * period;
                while lap < side.right.x {
                    let Piece { left, right } = side.between(side.left.x.max(lap), side.right.x.min(lap + period));
                    let piece = Piece {
                        left: Point::new((left.x - lap).max(0.0), left.y),
                        right: Point::new((right.x - lap).min(period), right.y),
                    };
                    lap += period;
                    if piece.right.x <= piece.left.x {
                        continue;
                    }
                    if chain.last().is_some_and(|last| last.right.x > piece.left.x) {
                        envelope.raise(&chain, &mut spare);
                        chain.clear();
                    }
                    chain.push(piece);
                }
            }
        }
        envelope.raise(&chain, &mut spare);
        envelope
    }

    /// At a step, the higher side. A slit that only rounding has left between two pieces is passed over.
    pub fn at(&self, x: f64) -> f64 {
        let height = |x: f64| {
            let x = x.rem_euclid(self.period);
            let index = self.pieces.partition_point(|piece| piece.right.x < x);
            self.pieces[index.min(self.pieces.len() - 1)].at(x)
        };
        height(x - SLIT).max(height(x + SLIT))
    }

    /// The places of the local minima, each `inset` away from a step that it lies at.
    pub fn minima(&self, inset: f64) -> Vec<f64> {
        let count = self.pieces.len();
        let mut minima = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate() {
            let (before, after) = (
                &self.pieces[(index + count - 1) % count],
                &self.pieces[(index + 1) % count],
            );
            let inset = inset.min(0.5 * (piece.right.x - piece.left.x));
            let is_lowest_on_left = before.right.y > piece.left.y + inset || before.left.y >= before.right.y;
            if piece.left.y <= piece.right.y && is_lowest_on_left && before.right.y > piece.left.y - inset {
                minima.push(piece.left.x + inset);
            }
            if piece.right.y <= piece.left.y && after.left.y > piece.right.y + inset {
                minima.push(piece.right.x - inset);
            }
        }
        minima
    }

    /// Takes the higher of itself and `chain`, which is in order but may have gaps.
    fn raise(&mut self, chain: &[Piece], raised: &mut Vec<Piece>) {
        raised.clear();
        let mut next = 0;
        for own in &self.pieces {
            // Where the part of this piece that is still to be written starts, and how far it has been compared.
            let (mut unwritten, mut from) = (own.left.x, own.left.x);
            while let Some(other) = chain.get(next)
                && other.left.x < own.right.x
            {
                let (start, end) = (other.left.x.max(from), other.right.x.min(own.right.x));
                let (first_lead, last_lead) = (other.at(start) - own.at(start), other.at(end) - own.at(end));
                if start < end && first_lead.max(last_lead) > 0.0 {
                    let crossing = start + (end - start) * first_lead / (first_lead - last_lead);
                    let low = if first_lead < 0.0 { crossing } else { start };
                    let high = if last_lead < 0.0 { crossing } else { end };
                    if low < high {
                        if unwritten < low {
                            raised.push(own.between(unwritten, low));
                        }
                        raised.push(other.between(low, high));
                        unwritten = high;
                    }
                }
                from = from.max(end);
                if other.right.x > own.right.x {
                    break;
                }
                next += 1;
            }
            if unwritten < own.right.x {
                raised.push(own.between(unwritten, own.right.x));
            }
        }
        std::mem::swap(&mut self.pieces, raised);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nest::random::Random;
    use crate::nest::shape::tests::star;

    #[test]
    fn it_is_the_highest_side_over_every_period() {
        for seed in 0..100 {
            let random = &mut Random::new(seed, 0);
            let ring = |random: &mut Random| {
                star(random, 14, 300.0, 1000.0)
                    .iter()
                    .map(|cell| Point::new(cell.x.into(), cell.y.into()))
                    .collect()
            };
            let rings: Vec<Vec<Point>> = vec![ring(random), ring(random)];
            let period = f64::from(random.between(200.0, 2500.0));
            let envelope = Envelope::periodic(&rings, period);
            for _ in 0..50 {
                let x = f64::from(random.unit()) * period;
                let mut highest = 0.0f64;
                for (ring, lap) in rings
                    .iter()
                    .flat_map(|ring| (-6..=6).map(move |lap| (ring, f64::from(lap) * period)))
                {
                    for (&right, &left) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                        if (left.x..right.x).contains(&(x + lap)) {
                            highest = highest.max(Piece { left, right }.at(x + lap));
                        }
                    }
                }
                assert!(
                    (envelope.at(x) - highest).abs() < 1e-2,
                    "seed {seed}: {} for {highest}",
                    envelope.at(x)
                );
                let lowest = envelope
                    .minima(1e-4)
                    .into_iter()
                    .map(|place| envelope.at(place))
                    .fold(f64::MAX, f64::min);
                assert!(lowest < highest + 0.1, "seed {seed}: no minimum is as low as {highest}");
            }
        }
    }
}
