//! What a shop needs of a nest besides its cuts: its price, a word to the operator, and what is left of each sheet.

use super::{Job, Nest};
use crate::export::{self, Format, Quote, Source};
use crate::model::{Layout, Result, Warning, WarningKind};

impl Nest {
    /// The cost of material and machine time. `None` unless some stock has a [cost](crate::Stock::cost), or there is an
    /// [hourly rate](crate::Settings::hourly_rate).
    pub fn quote(&self) -> Option<Quote> {
        self.source().quote()
    }

    /// What the operator is told at the top of the report, and in the result file.
    pub fn instructions(&self) -> &[String] {
        &self.settings.instructions
    }

    /// Adds to the [instructions](Self::instructions), such as which sheet to fetch.
    pub fn add_instruction(&mut self, text: &str) {
        self.settings.instructions.push(text.to_owned());
    }

    /// As [`Nest::remnant`], for any sheet, counted from 0.
    pub fn remnant_of(&self, sheet: usize, format: Format) -> Result<Option<Vec<u8>>> {
        let Some(sheet) = self.layout.sheets.get(sheet) else {
            return Ok(None);
        };
        let alone = Layout {
            sheets: vec![sheet.clone()],
            unplaced: Vec::new(),
            pitch: self.layout.pitch,
        };
        let source = Source {
            layout: &alone,
            cutting: &Default::default(),
            ..self.source()
        };
        match source.remnant() {
            Some(edges) => Ok(Some(export::render_remnant(source, &edges, format)?.into_bytes())),
            None => Ok(None),
        }
    }

    pub(crate) fn add_order_warning(&mut self, message: String) {
        self.warnings.push(Warning::new(WarningKind::Order, message));
    }
}

impl Job {
    /// Stock with no cost is weighed by its area, which is no match for money. Nothing is nothing in either.
    pub(super) fn mixed_costs(&self) -> Option<Warning> {
        let offered = || self.stock().iter().filter(|stock| stock.count != Some(0));
        let priced = offered().find(|stock| stock.cost.is_some_and(|cost| cost > 0.0))?;
        let unpriced: Vec<&str> = offered()
            .filter(|stock| stock.cost.is_none())
            .map(|stock| stock.name())
            .collect();
        if unpriced.is_empty() {
            return None;
        }
        let message = format!(
            "the stock '{}' has a cost and '{}' has none, so its area in m² is compared with money, \
             and the sheets chosen may not be the cheapest; give all the stock a cost, or none of it",
            priced.name,
            unpriced.join("', '")
        );
        Some(Warning::new(WarningKind::Order, message))
    }
}
