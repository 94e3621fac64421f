//! Feed, power, passes and pen for each layer.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::Deserialize;

use super::{Machine, quantity};

/// Pens beyond this are given only by a profile or a flag.
const MAX_AUTOMATIC_PENS: u8 = 8;

/// What the tool does to a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Cut,
    Mark,
}

/// A profile's `[cut]` or `[mark]` table, or the table of one of their layers, which takes what it lacks from them.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case", default)]
pub struct Process {
    #[serde(deserialize_with = "quantity::optional_positive")]
    pub feed: Option<f64>,
    #[serde(deserialize_with = "quantity::optional_number")]
    pub power: Option<f64>,
    pub passes: Option<u8>,
    #[serde(deserialize_with = "quantity::optional_positive")]
    pub depth: Option<f64>,
    #[serde(deserialize_with = "quantity::optional_positive")]
    pub pass_depth: Option<f64>,
    #[serde(deserialize_with = "quantity::optional_number")]
    pub pierce_delay: Option<f64>,
    pub pen: Option<u8>,
    #[serde(deserialize_with = "quantity::optional_lines")]
    pub tool_on: Option<Vec<String>>,
    #[serde(deserialize_with = "quantity::optional_lines")]
    pub tool_off: Option<Vec<String>>,
    pub layers: BTreeMap<String, Process>,
}

/// How the cuts or the marks of one layer are made.
#[derive(Clone, Debug)]
pub struct Operation {
    pub role: Role,
    pub layer: Arc<str>,
    pub feed: f64,
    pub power: Option<f64>,
    /// As the profile asks; 0 leaves the layer out.
    pub passes: u32,
    /// As many as the depth needs, and no fewer than `passes`.
    pub depth_passes: u32,
    pub depth: f64,
    pub pierce_delay: f64,
    /// 0 until it is chosen.
    pub pen: u8,
    pub tool_on: Vec<String>,
    pub tool_off: Vec<String>,
}

impl Role {
    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::Mark => "mark",
        }
    }
}

impl Process {
    pub fn layer(&self, name: &str) -> Option<&Self> {
        let alike = || {
            self.layers
                .iter()
                .find(|(layer, _)| layer.to_lowercase() == name.to_lowercase())
        };
        self.layers.get(name).or_else(|| alike().map(|(_, process)| process))
    }
}

impl Machine {
    pub fn process(&self, role: Role) -> &Process {
        match role {
            Role::Cut => &self.cut,
            Role::Mark => &self.mark,
        }
    }

    /// `own` is the layer's table, if it has one. With no feed for marks, they are left out.
    pub(super) fn operation(&self, role: Role, layer: Arc<str>, own: Option<&Process>) -> Operation {
        let tables = || own.into_iter().chain([self.process(role)]);
        let feed = tables().find_map(|table| table.feed);
        let passes = u32::from(tables().find_map(|table| table.passes).unwrap_or(feed.is_some().into()));
        let depth = tables().find_map(|table| table.depth).unwrap_or(0.0);
        let needed = tables()
            .find_map(|table| table.pass_depth)
            .map_or(1.0, |most| (depth / most - 1e-9).ceil());
        Operation {
            role,
            layer,
            feed: feed.unwrap_or(0.0),
            power: tables().find_map(|table| table.power),
            passes,
            depth_passes: passes.max(needed as u32),
            depth,
            pierce_delay: tables()
                .find_map(|table| table.pierce_delay)
                .unwrap_or(self.pierce_delay),
            pen: tables().find_map(|table| table.pen).unwrap_or(0),
            tool_on: tables()
                .find_map(|table| table.tool_on.as_ref())
                .unwrap_or(&self.tool_on)
                .clone(),
            tool_off: tables()
                .find_map(|table| table.tool_off.as_ref())
                .unwrap_or(&self.tool_off)
                .clone(),
        }
    }
}

/// The operations of a job, numbered in order of first use.
#[derive(Debug, Default)]
pub struct Operations {
    pub list: Vec<Operation>,
    numbers: BTreeMap<(Role, Arc<str>), usize>,
}

impl Operations {
    pub fn number(&mut self, machine: &Machine, role: Role, layer: &Arc<str>) -> usize {
        *self.numbers.entry((role, layer.clone())).or_insert_with(|| {
            self.list
                .push(machine.operation(role, layer.clone(), machine.process(role).layer(layer)));
            self.list.len() - 1
        })
    }

    pub fn has(&self, role: Role, layer: &str) -> bool {
        self.list
            .iter()
            .any(|operation| operation.role == role && operation.layer.to_lowercase() == layer.to_lowercase())
    }

    /// Applies the user's pens, and gives each other layer one of its own: 1 to the first that is cut, 2 to the first
    /// that is marked, and 3 onward to the rest. When they run out, layers share the first pen of their role.
    pub fn choose_pens(&mut self, chosen: &[(String, u8)]) {
        for operation in &mut self.list {
            let named = chosen
                .iter()
                .rev()
                .find(|(layer, _)| layer.to_lowercase() == operation.layer.to_lowercase());
            operation.pen = named.map_or(operation.pen, |&(_, pen)| pen);
        }
        let mut taken: BTreeSet<u8> = self.list.iter().map(|operation| operation.pen).collect();
        for (role, usual) in [(Role::Cut, 1), (Role::Mark, 2)] {
            let mut first = None;
            for operation in self.list.iter_mut().filter(|operation| operation.role == role) {
                if operation.pen == 0 {
                    let free = [usual]
                        .into_iter()
                        .chain(3..=MAX_AUTOMATIC_PENS)
                        .find(|&pen| taken.insert(pen));
                    operation.pen = free.or(first).unwrap_or(usual);
                }
                first.get_or_insert(operation.pen);
            }
        }
    }
}
