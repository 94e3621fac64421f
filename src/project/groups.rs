//! Sorting an order's parts by material, and finding each material's settings and stock.

use super::Order;
use super::layer::{Section, Shape, StockLine};
use super::material::same_material;
use super::order::PartLine;
use crate::model::words::suggestion;
use crate::{Error, Result};

/// The parts that may share a sheet.
pub struct Group {
    pub material: Option<String>,
    /// The `[material.NAME]` tables that describe it, the strongest last.
    tables: Vec<String>,
    /// Indices of the order's part lines.
    pub lines: Vec<usize>,
}

impl Order {
    pub(super) fn groups(&self, faults: &mut Vec<(usize, Error)>) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for (index, line) in self.parts.iter().enumerate().filter(|(_, line)| line.quantity > 0) {
            let own = match self.group_of(line, index) {
                Ok(own) => own,
                Err(error) => {
                    faults.push((index, error));
                    continue;
                }
            };
            let is_same = |other: &&mut Group| match (&other.material, &own.material) {
                (Some(other), Some(own)) => same_material(other, own),
                (other, own) => other == own,
            };
            match groups.iter_mut().find(is_same) {
                Some(group) => group.lines.push(index),
                None => groups.push(own),
            }
        }
        groups
    }

    /// A group of this one line.
    pub(super) fn group_of(&self, line: &PartLine, index: usize) -> Result<Group> {
        let general = self.layers.iter().rev().find_map(|layer| layer.material.as_ref());
        let (name, origin) = match (&line.material, general) {
            (Some(name), _) => (Some(name.as_str()), &line.origin),
            (None, Some((name, origin))) => (Some(name.as_str()), origin),
            (None, None) => (None, &line.origin),
        };
        let materials = self.layers.iter().flat_map(|layer| &layer.materials);
        let known: Vec<&str> = materials.map(|(name, _)| name.as_str()).collect();
        let of_any_thickness = known
            .iter()
            .copied()
            .find(|table| name.is_some_and(|name| same_material(table, name)));
        let mut tables: Vec<String> = Vec::from_iter(of_any_thickness.map(str::to_owned));
        let mut material = of_any_thickness.or(name).map(str::to_owned);
        if let Some(thickness) = &line.thickness {
            material = Some(thickness.name_of(material.as_deref()));
            let mut describing = known
                .iter()
                .filter(|table| thickness.is_described_by(table, name))
                .peekable();
            if let Some(table) = describing.peek() {
                material = Some((**table).to_owned());
            }
            tables.extend(describing.map(|table| (*table).to_owned()));
        }
        // Once any material is described, a name that is not must be a slip, and would waste a sheet.
        if let (Some(_), Some(material)) = (name, &material)
            && tables.is_empty()
            && !known.is_empty()
        {
            let hint = suggestion(material, known);
            return Err(origin.error(format_args!(
                "the material '{material}' has no [material.NAME] table{hint}"
            )));
        }
        Ok(Group {
            material,
            tables,
            lines: vec![index],
        })
    }

    /// All that applies to a material, the strongest last.
    pub(super) fn sections(&self, group: &Group) -> Vec<&Section> {
        let mut sections = Vec::new();
        for layer in &self.layers {
            sections.push(&layer.general);
            for table in &group.tables {
                if let Some((_, own)) = layer.materials.iter().find(|(name, _)| same_material(name, table)) {
                    sections.push(own);
                }
            }
        }
        sections
    }

    /// That of the strongest section that has any.
    pub(super) fn stock_of(&self, group: &Group) -> &[StockLine] {
        let stocked = self
            .sections(group)
            .into_iter()
            .rfind(|section| !section.stock.is_empty());
        stocked.map_or(&[], |section| &section.stock)
    }

    pub(super) fn takes_offcuts(&self, group: &Group) -> bool {
        let stock = self.stock_of(group);
        let of_workshop = self.layers.iter().filter(|layer| layer.is_of_workshop);
        let is_workshops = of_workshop
            .flat_map(|layer| layer.sections())
            .any(|section| std::ptr::eq(&section.stock[..], stock));
        let is_named_sheet = group.material.is_some() && stock.iter().all(|line| line.drawing().is_none());
        let has_sheets = stock.iter().any(|line| matches!(line.shape, Shape::Sheet { .. }));
        has_sheets && (is_workshops || is_named_sheet) && !self.layers.iter().any(|layer| layer.bars_offcuts)
    }

    pub(super) fn warn_of_shared_stock(&self, groups: &[Group], warnings: &mut Vec<String>) {
        for stock in groups
            .iter()
            .map(|group| self.stock_of(group))
            .filter(|stock| !stock.is_empty())
        {
            let sharing = groups.iter().filter(|other| std::ptr::eq(self.stock_of(other), stock));
            let names: Vec<&str> = sharing
                .map(|group| group.material.as_deref().unwrap_or("(none)"))
                .collect();
            if names.len() > 1 {
                let materials = names.join("', '");
                warnings.push(format!(
                    "the materials '{materials}' are given the same stock, so each is nested on its own full supply of it"
                ));
            }
        }
    }
}
