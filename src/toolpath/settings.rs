//! What the user lays over a machine's profile.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::machine::{BUILT_IN, CornerRelief, Machine, Origin, Role};
use crate::geometry::Point;
use crate::model::{Decimal, Direction, Error, Layout, LeadStyle, Problem, Result};

const DEFAULT_LABEL_HEIGHT: f64 = 6.0;

/// How far below the stock a cut ends, in mm, when only the thickness is given. It allows for an uneven bed.
const OVERSHOOT: f64 = 0.3;

/// Roughly what benches/toolpaths.rs takes to plan, simulate and write each vertex of a job.
const SECONDS_PER_VERTEX: f64 = 16e-6;

/// Rounding in mm that does not count when the spacing is compared with the kerf.
const ROUNDING: f64 = 1e-9;

/// How sheets are cut. What is `None` follows the machine's profile.
#[derive(Clone, Debug, Default)]
pub struct MachineSettings {
    pub profile: Option<Arc<Machine>>,
    /// Where the profile was read from.
    pub profile_path: Option<PathBuf>,
    pub kerf: Option<f64>,
    pub lead_in: Option<f64>,
    pub lead_out: Option<f64>,
    pub lead_style: Option<LeadStyle>,
    pub direction: Option<Direction>,
    pub tabs: Option<u8>,
    pub tab_width: Option<f64>,
    pub common_line: Option<bool>,
    pub feed: Option<f64>,
    pub power: Option<f64>,
    pub passes: Option<u8>,
    pub depth: Option<f64>,
    pub pass_depth: Option<f64>,
    pub thickness: Option<f64>,
    pub ramp: Option<f64>,
    pub corner_relief: Option<CornerRelief>,
    pub mark_power: Option<f64>,
    pub hatch: Option<f64>,
    pub material_number: Option<u32>,
    pub scribe: bool,
    pub overcut: Option<f64>,
    pub blade_offset: Option<f64>,
    pub origin: Option<Origin>,
    pub park: Option<Point>,
    pub cut_offcut: Option<bool>,
    pub pens: Vec<(String, u8)>,

    pub labels: bool,
    pub label_height: Option<f64>,
}

impl MachineSettings {
    /// The profile with the user's own settings laid over it.
    pub fn machine(&self) -> Result<Machine> {
        let profile = self
            .profile
            .as_deref()
            .cloned()
            .or_else(|| Machine::built_in(BUILT_IN[0].0));
        let profile = profile.ok_or(Error::internal("the default machine's profile cannot be read"))?;
        let mut machine = Machine {
            kerf: self.kerf.unwrap_or(profile.kerf),
            needs_kerf: profile.needs_kerf && self.kerf.is_none(),
            lead_in: self.lead_in.unwrap_or(profile.lead_in),
            // Asking for no lead-in is asking for no leads.
            lead_out: self
                .lead_out
                .unwrap_or(profile.lead_out.min(self.lead_in.unwrap_or(f64::INFINITY))),
            lead_style: self.lead_style.unwrap_or(profile.lead_style),
            direction: self.direction.unwrap_or(profile.direction),
            tabs: self.tabs.unwrap_or(profile.tabs),
            tab_width: self.tab_width.unwrap_or(profile.tab_width),
            common_line: self.common_line.unwrap_or(profile.common_line),
            corner_relief: self.corner_relief.unwrap_or(profile.corner_relief),
            hatch: self.hatch.or(profile.hatch),
            material_number: self.material_number.or(profile.material_number),
            overcut: self.overcut.unwrap_or(profile.overcut),
            blade_offset: self.blade_offset.unwrap_or(profile.blade_offset),
            origin: self.origin.or(profile.origin),
            park: self.park.or(profile.park),
            cut_offcut: self.cut_offcut.unwrap_or(profile.cut_offcut),
            ..profile
        };
        if self.feed.is_some() {
            machine.cut.feed = self.feed;
            machine.controller_feed = None;
        }
        self.set_powers(&mut machine);
        let checked = self
            .set_depths(&mut machine)
            .and(self.set_scribe(&mut machine))
            .and(machine.check());
        checked.map_err(|cause| Error::setting(cause).about(format!("{} with the settings given", machine.name)))?;
        Ok(machine)
    }

    /// Marks keep their share of a lowered power, or they might burn deeper than the cuts. A spindle keeps one speed.
    fn set_powers(&self, machine: &mut Machine) {
        if let (Some(new), Some(old)) = (self.power, machine.cut.power) {
            let follow = |power: &mut Option<f64>| {
                if new < old || *power == Some(old) {
                    *power = power.map(|power| power * new / old);
                }
            };
            follow(&mut machine.mark.power);
            for layer in machine.mark.layers.values_mut() {
                follow(&mut layer.power);
            }
        }
        machine.cut.power = self.power.or(machine.cut.power);
        machine.mark.power = self.mark_power.or(machine.mark.power);
    }

    fn set_depths(&self, machine: &mut Machine) -> std::result::Result<(), String> {
        let cut = &mut machine.cut;
        // Either flag replaces both of the profile's keys, which would otherwise overrule it.
        if self.passes.is_some() || self.pass_depth.is_some() {
            (cut.passes, cut.pass_depth) = (self.passes, self.pass_depth);
        }
        cut.depth = self.depth.or(cut.depth);
        let Some(z) = &mut machine.z else {
            return Ok(());
        };
        z.ramp = self.ramp.unwrap_or(z.ramp);
        // Another depth means other stock than the profile's.
        if self.depth.is_some() || self.thickness.is_some() {
            machine.thickness = self.thickness;
        }
        if let (Some(thickness), None) = (self.thickness, self.depth) {
            cut.depth = Some(thickness + OVERSHOOT);
        }
        let needed = machine.operation(Role::Cut, "".into(), None).depth_passes;
        match self.passes {
            Some(passes) if needed > passes.into() => Err(format!(
                "--pass-depth takes {needed} passes to cut through, and --passes is {passes}; give only one of them"
            )),
            _ => Ok(()),
        }
    }

    fn set_scribe(&self, machine: &mut Machine) -> std::result::Result<(), String> {
        if !self.scribe {
            return Ok(());
        }
        if machine.mark.tool_on.is_none() {
            return Err("--scribe needs a tool-on under [mark] that starts the scribe; use the machine plasma".into());
        }
        machine.mark.passes = machine.mark.passes.max(Some(1));
        Ok(())
    }

    /// Whether the user has said anything about the machine, and so will want to hear how the cuts come out.
    pub fn concern_cutting(&self) -> bool {
        let lengths = [self.kerf, self.lead_in, self.lead_out]
            .into_iter()
            .flatten()
            .any(|length| length > 0.0);
        lengths
            || self.profile.is_some()
            || self.tabs > Some(0)
            || self.common_line == Some(true)
            || !self.pens.is_empty()
    }

    /// About how long the cuts of a layout will take to plan, simulate and write, if they are wanted. Trying it would
    /// hold up a cancel.
    pub fn planning_time(&self, problem: &Problem, layout: &Layout) -> Duration {
        if !self.concern_cutting() {
            return Duration::ZERO;
        }
        let mut vertices = 0;
        for copy in layout.sheets.iter().flat_map(|sheet| &sheet.copies) {
            let part = &problem.parts[copy.part];
            let curves = part.holes.iter().chain([&part.outline]);
            vertices += curves.map(|curve| curve.contour.vertices.len()).sum::<usize>();
        }
        Duration::from_secs_f64(SECONDS_PER_VERTEX * vertices as f64)
    }

    /// The spacing and margin to nest with, given those that the user set. Refuses what cannot be cut.
    pub fn clearances(&self, spacing: Option<f64>, margin: Option<f64>) -> Result<(f64, f64)> {
        let machine = self.machine()?;
        let (kerf, room) = (machine.kerf, machine.room());
        let spacing = spacing.unwrap_or(if machine.common_line { kerf } else { 2.0 * kerf + room });
        let shown = |length: f64| Decimal(length, 6);
        let fault = if spacing < kerf - ROUNDING {
            "less than the kerf of {kerf} mm, so cutting one part would cut into the next; give --spacing {kerf} or more"
        } else if machine.common_line && spacing > kerf + ROUNDING {
            "more than the kerf of {kerf} mm, so no edges could share a cut; leave out --spacing or --common-line"
        } else {
            return Ok((spacing, margin.unwrap_or(kerf + room)));
        };
        let fault = fault.replace("{kerf}", &shown(kerf).to_string());
        Err(Error::setting(format!("the spacing of {} mm is {fault}", shown(spacing))).about("--spacing"))
    }

    /// The default spacing and margin without the web, as release 0.1.0 nested.
    pub fn clearances_without_web(&self) -> Result<(f64, f64)> {
        let machine = self.machine()?;
        let margin = machine.kerf + machine.lead_room() + machine.tab_web();
        Ok((
            if machine.common_line {
                machine.kerf
            } else {
                machine.kerf + margin
            },
            margin,
        ))
    }

    /// The tallest that a label may be, whether or not labels are wanted.
    pub fn tallest_label(&self) -> f64 {
        self.label_height.unwrap_or(DEFAULT_LABEL_HEIGHT)
    }

    /// The tallest that a label may be, if labels are wanted.
    pub fn label_height(&self) -> Option<f64> {
        self.labels.then_some(self.tallest_label())
    }
}
