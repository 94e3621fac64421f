//! What the user lays over a machine's profile.

use std::path::PathBuf;
use std::sync::Arc;

use super::machine::{BUILT_IN, Machine};
use crate::model::{Decimal, Direction, Error, LeadStyle, Result};

const DEFAULT_LABEL_HEIGHT: f64 = 6.0;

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
            ..profile
        };
        let cut = &mut machine.cut;
        cut.feed = self.feed.or(cut.feed);
        cut.power = self.power.or(cut.power);
        cut.passes = self.passes.or(cut.passes);
        cut.depth = self.depth.or(cut.depth);
        let refused = |cause| Error::setting(cause).about(format!("{} with the settings given", machine.name));
        machine.check().map_err(refused)?;
        Ok(machine)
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

    /// The spacing and margin to nest with, given those that the user set. Refuses what cannot be cut.
    pub fn clearances(&self, spacing: Option<f64>, margin: Option<f64>) -> Result<(f64, f64)> {
        let machine = self.machine()?;
        let (kerf, room) = (machine.kerf, machine.lead_room() + machine.web());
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

    /// The tallest that a label may be, whether or not labels are wanted.
    pub fn tallest_label(&self) -> f64 {
        self.label_height.unwrap_or(DEFAULT_LABEL_HEIGHT)
    }

    /// The tallest that a label may be, if labels are wanted.
    pub fn label_height(&self) -> Option<f64> {
        self.labels.then_some(self.tallest_label())
    }
}
