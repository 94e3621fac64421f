//! What a nest costs in material and machine time, in all and for each part.

use serde_json::json;

use super::Source;
use crate::model::{Decimal, Problem, SheetLayout};

const SECONDS_PER_HOUR: f64 = 3600.0;
const MILLIMETRES_PER_METRE: f64 = 1000.0;
const CENTS: f64 = 100.0;

/// Small parts cost fractions of a cent.
const PLACES_OF_ONE_COPY: u32 = 4;

/// An amount of money, rounded to cents, in the currency of the stock's costs and the hourly rate.
///
/// ```
/// # let mut job = snugnest::Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # job.add_file("samples/bracket.dxf".as_ref(), 4)?;
/// job.add_stock(snugnest::Stock::sheet(600.0, 400.0)?.with_cost(18.5)?);
/// let cost = job.nest(Default::default())?.quote().unwrap().cost;
/// assert_eq!((cost.material, cost.machine, cost.total()), (Some(18.5), None, 18.5));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Of whole sheets, or of the used length of a roll. `None` if some stock that is used has no cost.
    pub material: Option<f64>,
    /// Of the estimated time of cutting. `None` without an hourly rate.
    pub machine: Option<f64>,
}

impl Cost {
    /// The sum of what is known.
    pub fn total(&self) -> f64 {
        in_cents(self.material.unwrap_or(0.0) + self.machine.unwrap_or(0.0))
    }
}

/// What the placed parts of a nest cost.
///
/// ```
/// # let mut job = snugnest::Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # job.add_file("samples/bracket.dxf".as_ref(), 4)?;
/// job.add_stock(snugnest::Stock::sheet(600.0, 400.0)?.with_cost(18.5)?);
/// job.settings_mut().set_hourly_rate(60.0)?;
/// let quote = job.nest(Default::default())?.quote().unwrap();
/// assert!(quote.cost.total() > 18.5 && quote.parts[0].cost == quote.cost);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quote {
    /// Of the whole nest.
    pub cost: Cost,
    /// The share of each part that has a placed copy. These add up to the whole.
    pub parts: Vec<PartQuote>,
}

/// One part's share of a [`Quote`]: of the material by its area, and of the machine by the time of its own cuts.
///
/// ```
/// # let mut job = snugnest::Job::default();
/// # job.settings_mut().set_iterations(0)?;
/// # job.add_file("samples/bracket.dxf".as_ref(), 4)?;
/// job.add_stock(snugnest::Stock::sheet(600.0, 400.0)?.with_cost(18.0)?);
/// let bracket = job.nest(Default::default())?.quote().unwrap().parts[0];
/// assert_eq!((bracket.count, bracket.each()), (4, 4.5));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartQuote {
    /// Index into [`Nest::parts`](crate::Nest::parts).
    pub part: usize,
    /// The copies placed.
    pub count: u32,
    /// Of all those copies.
    pub cost: Cost,
}

impl PartQuote {
    /// The total for one copy.
    pub fn each(&self) -> f64 {
        Decimal(self.cost.total() / f64::from(self.count), PLACES_OF_ONE_COPY).rounded()
    }
}

impl Source<'_> {
    /// `None` if nothing has a price. Free offcuts alone are no price.
    pub fn quote(&self) -> Option<Quote> {
        let Self {
            problem,
            layout,
            settings,
            ..
        } = *self;
        let has_priced_stock = problem
            .stock
            .iter()
            .any(|stock| stock.cost.is_some_and(|cost| cost > 0.0));
        if !has_priced_stock && settings.hourly_rate.is_none() {
            return None;
        }
        let mut counts = vec![0; problem.parts.len()];
        for copy in layout.sheets.iter().flat_map(|sheet| &sheet.copies) {
            counts[copy.part] += 1;
        }
        let material: Option<f64> = layout.sheets.iter().map(|sheet| price(problem, sheet)).sum();
        let areas: Vec<f64> = problem
            .parts
            .iter()
            .zip(&counts)
            .map(|(part, &count)| part.area() * f64::from(count))
            .collect();
        let material_shares = material.map(|amount| shares(amount, &areas));

        let (mut machine, mut machine_shares) = (None, None);
        if let Some(rate) = settings.hourly_rate {
            let seconds: f64 = (0..layout.sheets.len())
                .map(|sheet| self.cutting().totals(sheet).seconds)
                .sum();
            let amount = rate * seconds / SECONDS_PER_HOUR;
            machine = Some(amount);
            machine_shares = Some(shares(amount, &self.working_seconds()));
        }

        let mut parts = Vec::new();
        for (part, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let cost = Cost {
                material: material_shares.as_ref().map(|shares| shares[part]),
                machine: machine_shares.as_ref().map(|shares| shares[part]),
            };
            parts.push(PartQuote { part, count, cost });
        }
        let cost = Cost {
            material: material.map(in_cents),
            machine: machine.map(in_cents),
        };
        Some(Quote { cost, parts })
    }

    /// For each part, the time that the tool works on its copies at full feed. Travel and acceleration follow this.
    fn working_seconds(&self) -> Vec<f64> {
        let plan = &self.cutting().plan;
        let mut seconds = vec![0.0; self.problem.parts.len()];
        for (sheet, cuts) in self.layout.sheets.iter().zip(&plan.sheets) {
            for cut in &cuts.cuts {
                // A cut may serve no part.
                let Some(copy) = cut.copy.and_then(|copy| sheet.copies.get(copy)) else {
                    continue;
                };
                let operation = &plan.operations[cut.operation];
                let length: f64 = cut.steps.iter().map(|step| step.segment.length()).sum();
                let minutes =
                    length * f64::from(operation.depth_passes) / (operation.feed * cut.feed_share(self.machine));
                seconds[copy.part] += 60.0 * minutes + operation.pierce_delay;
            }
        }
        seconds
    }
}

impl Quote {
    /// As the result file has it.
    pub(super) fn to_json(&self, problem: &Problem) -> serde_json::Value {
        let amounts = |cost: &Cost| json!({"material": cost.material, "machine": cost.machine, "total": cost.total()});
        let mut parts = Vec::new();
        for share in &self.parts {
            let mut entry = amounts(&share.cost);
            entry["part"] = json!(problem.parts[share.part].name);
            entry["count"] = json!(share.count);
            entry["each"] = json!(share.each());
            parts.push(entry);
        }
        let mut quote = amounts(&self.cost);
        quote["parts"] = parts.into();
        quote
    }
}

fn price(problem: &Problem, sheet: &SheetLayout) -> Option<f64> {
    let stock = &problem.stock[sheet.stock];
    if stock.is_roll() {
        Some(stock.cost? * sheet.used_length(problem) / MILLIMETRES_PER_METRE)
    } else {
        stock.cost
    }
}

/// Shares an amount out by weight. The running sum is what is rounded, so that the cents add up.
fn shares(amount: f64, weights: &[f64]) -> Vec<f64> {
    let whole = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let (mut weighed, mut given) = (0.0, 0.0);
    let mut shares = Vec::new();
    for weight in weights {
        weighed += weight;
        let due = in_cents(amount * (weighed / whole));
        shares.push(in_cents(due - given));
        given = due;
    }
    shares
}

fn in_cents(amount: f64) -> f64 {
    // Adding zero leaves no negative zero.
    (amount * CENTS).round() / CENTS + 0.0
}
