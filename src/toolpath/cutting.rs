//! The cuts of a layout, or of a drawing as it lies.

use super::machine::Machine;
use super::{Bed, MachineSettings, Plan, Request, Totals, plan};
use crate::geometry::{Point, Transform};
use crate::model::{Decimal, Detail, Error, Layout, Part, Problem, Result, SheetLayout, Warning, WarningKind};

/// The search keeps parts up to the tolerance and this many grid cells farther apart than it is asked to.
const SPARE_CELLS: f64 = 6.0;

/// The cuts of every sheet, and the machine that makes them.
#[derive(Clone, Debug)]
pub struct Cutting {
    pub machine: Machine,
    pub plan: Plan,
}

impl Cutting {
    pub fn of_layout(problem: &Problem, layout: &Layout, settings: &MachineSettings, machine: Machine) -> Self {
        let beds = layout.sheets.iter().map(|sheet| bed(problem, sheet)).collect();
        let allowance = problem.tolerance + SPARE_CELLS * layout.pitch;
        let request = Request {
            beds,
            allowance,
            ..request(&problem.parts, problem.tolerance, settings, &machine)
        };
        let mut plan = plan(&request);
        if problem.margin < machine.half_kerf() {
            let least = Decimal(machine.half_kerf(), 6);
            let mend = format!("give --margin {least} or more if the machine cannot go there");
            plan.warnings.push(Warning::new(
                WarningKind::Cutting,
                format!("the margin is under half the kerf, so the tool may run just off the stock; {mend}"),
            ));
        }
        Self { machine, plan }
    }

    /// Refuses parts that are drawn too near each other for the kerf.
    pub fn in_place(parts: &[Part], loose: &[Detail], tolerance: f64, settings: &MachineSettings) -> Result<Self> {
        let machine = settings.machine()?;
        let copies = (0..=parts.len()).map(|part| (part, Transform::IDENTITY)).collect();
        let beds = vec![Bed {
            copies,
            edges: Vec::new(),
            start: Point::default(),
            is_spaced: false,
        }];
        let plan = plan(&Request {
            beds,
            loose,
            ..request(parts, tolerance, settings, &machine)
        });
        match plan.sheets[0].collision {
            Some((first, second)) => Err(Error::input(format!(
                "{} and {} are drawn less than the kerf apart, so cutting one would cut into the other; nest them instead",
                parts[first].name, parts[second].name
            ))),
            None => Ok(Self { machine, plan }),
        }
    }

    pub fn totals(&self, sheet: usize) -> Totals {
        Totals::of(&self.plan.sheets[sheet], &self.plan.operations, &self.machine)
    }
}

fn request<'a>(parts: &'a [Part], tolerance: f64, settings: &'a MachineSettings, machine: &'a Machine) -> Request<'a> {
    let (pens, label_height) = (&settings.pens, settings.label_height());
    Request {
        parts,
        loose: &[],
        beds: Vec::new(),
        machine,
        pens,
        label_height,
        tolerance,
        allowance: tolerance,
    }
}

pub fn bed(problem: &Problem, sheet: &SheetLayout) -> Bed {
    let stock = &problem.stock[sheet.stock];
    let page = stock.bounds(sheet.used_length(problem));
    let copies = sheet.copies.iter().map(|copy| (copy.part, copy.transform())).collect();
    Bed {
        copies,
        edges: stock.edges(page),
        start: page.min,
        is_spaced: true,
    }
}
