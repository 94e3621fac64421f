//! Settings that the user gave, and that change nothing in what is written.

use super::machine::{CornerRelief, Machine, Role, Tool};
use super::plan::Plan;
use super::settings::MachineSettings;
use crate::model::{Warning, WarningKind};

impl MachineSettings {
    /// Those that this machine, with the other settings and these parts, has no use for.
    pub fn idle_on(&self, machine: &Machine, plan: &Plan) -> Vec<Warning> {
        let (name, tool) = (&machine.name, machine.tool());
        let (no_z, no_bit) = (format!("{name} has no Z axis"), format!("{name} has no bit"));
        let has_marks = plan
            .operations
            .iter()
            .any(|operation| operation.role == Role::Mark && operation.passes > 0);
        let has_relief = machine.corner_relief != CornerRelief::None;
        let cases = [
            (
                "tab-width",
                self.tab_width.is_some() && machine.tabs == 0,
                "there are no tabs; give --tabs",
            ),
            (
                "lead-style",
                self.lead_style.is_some() && machine.lead_room() == 0.0,
                "there are no leads; give --lead-in",
            ),
            ("thickness", self.thickness.is_some() && machine.z.is_none(), &no_z),
            ("ramp", self.ramp.is_some() && tool != Tool::Bit, &no_bit),
            (
                "corner-relief",
                has_relief && machine.kerf == 0.0,
                "the kerf is 0; give the bit's diameter as --kerf",
            ),
            (
                "hatch",
                self.hatch > Some(0.0) && !plan.has_fills,
                "no filled mark is made",
            ),
            ("mark-power", self.mark_power.is_some() && !has_marks, "no mark is made"),
            ("scribe", self.scribe && !has_marks, "no mark is made"),
        ];
        let mut warnings = Vec::new();
        for (flag, is_idle, reason) in cases {
            if is_idle {
                warnings.push(Warning::new(
                    WarningKind::Cutting,
                    format!("--{flag} has no effect, since {reason}"),
                ));
            }
        }
        warnings
    }
}
