//! Feed, power, passes and pen for each layer.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::Deserialize;

use super::{Machine, Tool, Work, layer_name, quantity};

/// Pens beyond this are given only by a profile or a flag.
const MAX_AUTOMATIC_PENS: u8 = 8;

/// Where the stock's thickness is not given, a cut deeper than this many mm is taken to end below the stock,
const SHALLOW_CUT: f64 = 4.0;

/// by this share of its depth, but by no more than so many mm.
const GUESSED_OVERSHOOT: (f64, f64) = (0.15, 1.5);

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
    #[serde(deserialize_with = "quantity::optional_lines")]
    pub tool_change: Option<Vec<String>>,
    pub layers: BTreeMap<String, Process>,
}

/// How the cuts or the marks of one layer are made.
#[derive(Clone, Debug)]
pub struct Operation {
    pub role: Role,
    pub layer: Arc<str>,
    pub work: Work,
    /// Whether the profile or the layer's name gives this layer a depth of its own.
    pub has_own_depth: bool,
    pub feed: f64,
    /// Whether the controller's own feed is used, and `feed` only for the estimate of time.
    pub follows_controller: bool,
    pub power: Option<f64>,
    /// As the profile asks; 0 leaves the layer out.
    pub passes: u32,
    /// As many as the depth needs, and no fewer than `passes`.
    pub depth_passes: u32,
    pub depth: f64,
    /// The depth of the stock's underside, as given or guessed.
    pub thickness: f64,
    pub pierce_delay: f64,
    /// 0 until it is chosen.
    pub pen: u8,
    pub tool_on: Vec<String>,
    pub tool_off: Vec<String>,
    pub tool_change: Vec<String>,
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
    pub fn operation(&self, role: Role, layer: Arc<str>, own: Option<&Process>) -> Operation {
        let work = match layer_name::work(&layer) {
            _ if self.tool() != Tool::Bit => Work::Line,
            Work::Pocket if role == Role::Cut => Work::Line,
            work => work,
        };
        // Pockets and drilled holes load the bit as cuts do.
        let base = if work != Work::Line && own.is_none() {
            &self.cut
        } else {
            self.process(role)
        };
        let tables = || own.into_iter().chain([base]);
        let feed = tables().find_map(|table| table.feed);
        let mut passes = u32::from(tables().find_map(|table| table.passes).unwrap_or(feed.is_some().into()));
        let mut depth = tables().find_map(|table| table.depth).unwrap_or(0.0);
        let mut pass_depth = tables().find_map(|table| table.pass_depth);
        let mut has_own_depth = own.is_some_and(|own| own.depth.is_some());
        if work != Work::Line && !has_own_depth {
            let through = self.operation(Role::Cut, "".into(), None);
            let named = layer_name::depth(&layer);
            has_own_depth = named.is_some();
            depth = match named {
                Some(named) if self.thickness.is_some() => named.min(through.depth),
                Some(named) => named,
                None if work == Work::Drill => through.depth,
                None => self.mark.depth.unwrap_or(through.pass_depth()),
            };
            passes = u32::from(own.and_then(|own| own.passes).unwrap_or(1));
            pass_depth = own.and_then(|own| own.pass_depth).or(Some(through.pass_depth()));
        }
        let needed = pass_depth.map_or(1.0, |most| (depth / most - 1e-9).ceil());
        let is_plain_cut = role == Role::Cut && work == Work::Line;
        let cut_depth = if is_plain_cut {
            depth
        } else {
            self.cut.depth.unwrap_or(0.0)
        };
        let lines = |of: fn(&Process) -> &Option<Vec<String>>, usual: &[String]| {
            tables().find_map(|table| of(table).clone()).unwrap_or(usual.to_vec())
        };
        Operation {
            role,
            layer,
            work,
            has_own_depth,
            feed: feed.unwrap_or(0.0),
            follows_controller: self.controller_feed.is_some() && own.is_none_or(|own| own.feed.is_none()),
            power: tables().find_map(|table| table.power),
            passes,
            depth_passes: passes.max(needed as u32),
            depth,
            thickness: self.thickness.unwrap_or(guessed_thickness(cut_depth)),
            pierce_delay: tables()
                .find_map(|table| table.pierce_delay)
                .unwrap_or(self.pierce_delay),
            pen: tables().find_map(|table| table.pen).unwrap_or(0),
            tool_on: lines(|table| &table.tool_on, &self.tool_on),
            tool_off: lines(|table| &table.tool_off, &self.tool_off),
            tool_change: lines(|table| &table.tool_change, &[]),
        }
    }
}

/// Errs on the thin side, since a tab that lies below the stock holds nothing.
fn guessed_thickness(depth: f64) -> f64 {
    if depth <= SHALLOW_CUT {
        depth
    } else {
        depth - (GUESSED_OVERSHOOT.0 * depth).min(GUESSED_OVERSHOOT.1)
    }
}

impl Operation {
    pub fn pass_depth(&self) -> f64 {
        self.depth / f64::from(self.depth_passes.max(1))
    }

    /// Whether the tool stops short of the stock's underside.
    pub fn is_blind(&self) -> bool {
        self.depth < self.thickness - 1e-6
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
