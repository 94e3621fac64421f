use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

/// Random numbers that are the same on every platform. Ranges are derived here because `rand`'s own sampling
/// changes between its releases.
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// `stream` tells apart the threads of one run.
    pub fn new(seed: u64, stream: usize) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(
            seed ^ (stream as u64).wrapping_mul(0xd1b5_4a32_d192_ed03),
        ))
    }

    /// For seeding the threads of a search within this one.
    pub fn seed(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// In [0, 1).
    pub fn unit(&mut self) -> f32 {
        (self.0.next_u64() >> 40) as f32 / (1 << 24) as f32
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    pub fn chance(&mut self, probability: f32) -> bool {
        self.unit() < probability
    }

    pub fn below(&mut self, count: usize) -> usize {
        (((self.0.next_u64() >> 32) * count as u64) >> 32) as usize
    }

    /// `items` must not be empty.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// With mean 1. The Metropolis rule accepts a rise in cost of up to this times the temperature.
    pub fn exponential(&mut self) -> f32 {
        -libm::logf(1.0 - self.unit())
    }
}
