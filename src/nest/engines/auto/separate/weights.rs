//! The weights of guided local search: a pair that keeps overlapping costs more and more, until it parts.

/// Only weights above 1 are kept. They are stored over a shared scale, so that all decay in one multiplication.
pub struct Weights {
    raised: Vec<Vec<(u32, f32)>>,
    scale: f32,
    /// The weights of the copy in focus against every body.
    row: Vec<f32>,
    focus: usize,
}

/// Leaves room in f32 for the products of weights and overlaps.
const HEAVIEST: f32 = 1e12;

/// Debug builds check the whole row at each move, if it is no longer than this.
const FEW_BODIES: usize = 32;

impl Weights {
    pub fn new(copy_count: usize) -> Self {
        Self {
            raised: vec![Vec::new(); copy_count],
            scale: 1.0,
            row: Vec::new(),
            focus: 0,
        }
    }

    pub fn reset(&mut self, body_count: usize) {
        self.raised.iter_mut().for_each(Vec::clear);
        self.scale = 1.0;
        self.row.clear();
        self.row.resize(body_count, 1.0);
    }

    /// Makes `against` answer for this copy.
    #[inline(always)]
    pub fn focus_on(&mut self, copy: usize) {
        for &(other, _) in &self.raised[self.focus] {
            self.row[other as usize] = 1.0;
        }
        debug_assert!(
            self.row.len() > FEW_BODIES || self.row.iter().all(|&weight| weight == 1.0),
            "a weight is stale"
        );
        self.focus = copy;
        self.raised[copy].retain(|&(_, stored)| stored * self.scale > 1.0);
        for &(other, stored) in &self.raised[copy] {
            self.row[other as usize] = stored * self.scale;
        }
    }

    #[inline(always)]
    pub fn against(&self, body: usize) -> f32 {
        self.row[body]
    }

    /// Raises the weight as `copy` sees it; `other` keeps its own.
    pub fn raise(&mut self, copy: usize, other: usize, factor: f32) {
        match self.raised[copy].iter_mut().find(|(held, _)| *held as usize == other) {
            Some((_, stored)) => *stored = ((*stored * self.scale).max(1.0) * factor).min(HEAVIEST) / self.scale,
            None => self.raised[copy].push((other as u32, factor / self.scale)),
        }
    }

    pub fn decay(&mut self, factor: f32) {
        self.scale *= factor;
        if self.scale < 1e-12 {
            for (_, stored) in self.raised.iter_mut().flatten() {
                *stored *= self.scale;
            }
            self.scale = 1.0;
        }
    }
}
