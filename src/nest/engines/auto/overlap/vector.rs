//! Eight f32 lanes, with AVX2 or without. The compiler does not vectorise the piece kernels well by itself.
//!
//! Both part types do the same arithmetic in the same order, so results do not depend on the processor.

use std::array::from_fn;

use super::{greater, lesser};

pub const LANES: usize = 8;
pub type Lanes = [f32; LANES];

/// A set of instructions. Holding a value of it proves that the processor has them.
pub trait Unit: Copy {
    type Vector: Copy;

    fn load(self, lanes: &Lanes) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Lanes;
    fn splat(self, value: f32) -> Self::Vector;
    fn add(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn subtract(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn multiply(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn lesser(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    fn greater(self, first: Self::Vector, second: Self::Vector) -> Self::Vector;
    /// A bit for each lane in which `first` is at most `second`.
    fn at_most(self, first: Self::Vector, second: Self::Vector) -> u32;
    fn least(self, vector: Self::Vector) -> f32;

    /// `x * along_x + y * along_y` in each lane.
    #[inline(always)]
    fn dot(self, [x, y]: [Self::Vector; 2], along_x: f32, along_y: f32) -> Self::Vector {
        self.add(
            self.multiply(x, self.splat(along_x)),
            self.multiply(y, self.splat(along_y)),
        )
    }
}

#[derive(Clone, Copy)]
pub struct Portable;

macro_rules! portable_operations {
    ($($name:ident: $operation:expr),*) => {$(
        #[inline(always)]
        fn $name(self, first: Lanes, second: Lanes) -> Lanes {
            from_fn(|lane| $operation(first[lane], second[lane]))
        }
    )*};
}

impl Unit for Portable {
    type Vector = Lanes;

    portable_operations!(add: std::ops::Add::add, subtract: std::ops::Sub::sub, multiply: std::ops::Mul::mul);
    portable_operations!(lesser: lesser, greater: greater);

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Lanes {
        *lanes
    }

    #[inline(always)]
    fn store(self, vector: Lanes) -> Lanes {
        vector
    }

    #[inline(always)]
    fn splat(self, value: f32) -> Lanes {
        [value; LANES]
    }

    #[inline(always)]
    fn at_most(self, first: Lanes, second: Lanes) -> u32 {
        (0..LANES).fold(0, |mask, lane| mask | u32::from(first[lane] <= second[lane]) << lane)
    }

    #[inline(always)]
    fn least(self, vector: Lanes) -> f32 {
        let half: [f32; 4] = from_fn(|lane| lesser(vector[lane], vector[lane + 4]));
        lesser(lesser(half[0], half[2]), lesser(half[1], half[3]))
    }
}

/// Work that can run on any unit. `run` must be `#[inline(always)]`, to be compiled for that unit.
pub trait Kernel {
    type Output;

    fn run(self, unit: impl Unit) -> Self::Output;
}

/// Runs a kernel on the best unit that the processor has.
#[inline(always)]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(unit) = avx2::Avx2::detect() {
        return unit.run(kernel);
    }
    kernel.run(Portable)
}

// SAFETY, for each block below: an `Avx2` is made only by `detect`, so the instructions exist; and `Lanes` and
// `__m256` are both just eight f32.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Kernel, Lanes, Unit};

    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        #[inline(always)]
        pub fn detect() -> Option<Self> {
            is_x86_feature_detected!("avx2").then_some(Self(()))
        }

        #[inline(always)]
        pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
            #[target_feature(enable = "avx2")]
            fn enabled<K: Kernel>(unit: Avx2, kernel: K) -> K::Output {
                kernel.run(unit)
            }
            unsafe { enabled(self, kernel) }
        }
    }

    macro_rules! operations {
        ($($name:ident: $instruction:ident),*) => {$(
            #[inline(always)]
            fn $name(self, first: __m256, second: __m256) -> __m256 {
                unsafe { $instruction(first, second) }
            }
        )*};
    }

    impl Unit for Avx2 {
        type Vector = __m256;

        operations!(add: _mm256_add_ps, subtract: _mm256_sub_ps, multiply: _mm256_mul_ps);
        operations!(lesser: _mm256_min_ps, greater: _mm256_max_ps);

        #[inline(always)]
        fn load(self, lanes: &Lanes) -> __m256 {
            unsafe { _mm256_loadu_ps(lanes.as_ptr()) }
        }

        #[inline(always)]
        fn store(self, vector: __m256) -> Lanes {
            unsafe { std::mem::transmute(vector) }
        }

        #[inline(always)]
        fn splat(self, value: f32) -> __m256 {
            unsafe { _mm256_set1_ps(value) }
        }

        #[inline(always)]
        fn at_most(self, first: __m256, second: __m256) -> u32 {
            unsafe { _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LE_OQ>(first, second)) as u32 }
        }

        #[inline(always)]
        fn least(self, vector: __m256) -> f32 {
            unsafe {
                let four = _mm_min_ps(_mm256_castps256_ps128(vector), _mm256_extractf128_ps::<1>(vector));
                let two = _mm_min_ps(four, _mm_movehl_ps(four, four));
                _mm_cvtss_f32(_mm_min_ss(two, _mm_movehdup_ps(two)))
            }
        }
    }
}
