//! What the writers of G-code and HPGL are given.

use crate::geometry::Point;
use crate::toolpath::machine::{Machine, Operation};
use crate::toolpath::{Cut, Cutting, Move, Output};

/// One sheet's cuts, ready to be written for a controller.
pub struct Program<'a> {
    pub title: String,
    /// Of each copy.
    pub names: Vec<Option<&'a str>>,
    /// The point of the sheet that the program calls zero.
    pub origin: Point,
    pub cuts: &'a [Cut],
    pub operations: &'a [Operation],
    pub machine: &'a Machine,
    pub tolerance: f64,
    cutting: &'a Cutting,
    sheet: usize,
}

impl<'a> Program<'a> {
    pub fn new(cutting: &'a Cutting, sheet: usize, names: Vec<Option<&'a str>>, tolerance: f64) -> Self {
        let Cutting { machine, plan } = cutting;
        Self {
            title: format!("sheet {} of {}", sheet + 1, plan.sheets.len()),
            names,
            origin: plan.sheets[sheet].origin,
            cuts: &plan.sheets[sheet].cuts,
            operations: &plan.operations,
            machine,
            tolerance,
            cutting,
            sheet,
        }
    }

    /// The moves of each cut, and last those that park the tool.
    pub fn moves(&self, output: Output) -> impl Iterator<Item = (Option<&'a Cut>, Vec<Move>)> + use<'a> {
        self.cutting.moves(self.sheet, output)
    }
}
