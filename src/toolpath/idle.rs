//! Settings that the user gave, and that change nothing in what is written.

use super::machine::{CornerRelief, Machine, Role, Tool};
use super::plan::Plan;
use super::settings::MachineSettings;
use crate::model::{Warning, WarningKind};

/// The names of some flags, each with whether it was given.
type Flags<'a> = &'a [(&'a str, bool)];

/// The kinds of file that are written.
#[derive(Clone, Copy, Debug)]
pub struct Outputs {
    pub has_gcode: bool,
    pub has_hpgl: bool,
    pub has_drawing: bool,
}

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

    /// Those that none of the cut files follows.
    pub fn idle_in(&self, outputs: Outputs) -> Vec<Warning> {
        let is_above_zero = |length: Option<f64>| length.is_some_and(|length| length > 0.0);
        let making_room = [
            ("kerf", is_above_zero(self.kerf)),
            ("lead-in", is_above_zero(self.lead_in)),
            ("lead-out", is_above_zero(self.lead_out)),
            ("tabs", self.tabs > Some(0)),
            ("common-line", self.common_line == Some(true)),
        ];
        let of_programs = [
            ("direction", self.direction.is_some()),
            ("passes", self.passes.is_some()),
            (
                "corner-relief",
                self.corner_relief.is_some_and(|relief| relief != CornerRelief::None),
            ),
            ("hatch", self.hatch.is_some()),
            ("overcut", self.overcut.is_some()),
            ("blade-offset", self.blade_offset.is_some()),
            ("scribe", self.scribe),
            ("origin", self.origin.is_some()),
            ("park", self.park.is_some()),
        ];
        let of_gcode = [
            ("feed", self.feed.is_some()),
            ("power", self.power.is_some()),
            ("mark-power", self.mark_power.is_some()),
            ("depth", self.depth.is_some()),
            ("thickness", self.thickness.is_some()),
            ("pass-depth", self.pass_depth.is_some()),
            ("ramp", self.ramp.is_some()),
            ("material-number", self.material_number.is_some()),
        ];
        let has_program = outputs.has_gcode || outputs.has_hpgl;
        // With no cut file at all, the figures of the result and the report are what is wanted.
        let has_cut_file = has_program || outputs.has_drawing;
        let only_drawings = outputs.has_drawing && !has_program;
        let as_drawn = "no effect on the lines in DXF and SVG, which hold the parts as drawn; write .nc or .plt";
        let beyond_room = format!("{as_drawn}, or use the cutter's own setting; a nest still leaves room for it");
        let groups: [(Flags, bool, &str); 5] = [
            (&making_room, only_drawings, &beyond_room),
            (&of_programs, only_drawings, as_drawn),
            (
                &of_gcode,
                has_cut_file && !outputs.has_gcode,
                "no effect, since no G-code is written; add a .nc output",
            ),
            (
                &[("pen", !self.pens.is_empty())],
                !outputs.has_hpgl,
                "no effect, since no HPGL is written; add a .plt output",
            ),
            (
                &[("label-height", self.label_height.is_some())],
                !self.labels,
                "no effect, since there are no labels; give --labels",
            ),
        ];
        let mut warnings = Vec::new();
        for (flags, are_idle, reason) in groups {
            let given = flags.iter().filter(|(_, is_given)| *is_given);
            let given: Vec<String> = given.map(|(flag, _)| format!("--{flag}")).collect();
            if are_idle && !given.is_empty() {
                let verb = if given.len() == 1 { "has" } else { "have" };
                let message = format!("{} {verb} {reason}", given.join(", "));
                warnings.push(Warning::new(WarningKind::Cutting, message));
            }
        }
        warnings
    }
}
