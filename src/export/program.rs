//! What the writers of G-code and HPGL are given.

use crate::toolpath::machine::{Machine, Operation};
use crate::toolpath::{Cutting, SheetPlan};

/// One sheet's cuts, ready to be written for a controller.
pub struct Program<'a> {
    pub title: String,
    /// Of each copy.
    pub names: Vec<Option<&'a str>>,
    pub sheet: &'a SheetPlan,
    pub operations: &'a [Operation],
    pub machine: &'a Machine,
    pub tolerance: f64,
}

impl<'a> Program<'a> {
    pub fn new(cutting: &'a Cutting, sheet: usize, names: Vec<Option<&'a str>>, tolerance: f64) -> Self {
        let Cutting { machine, plan } = cutting;
        let title = format!("sheet {} of {}", sheet + 1, plan.sheets.len());
        Self {
            title,
            names,
            sheet: &plan.sheets[sheet],
            operations: &plan.operations,
            machine,
            tolerance,
        }
    }
}
