//! Refuses a profile that could not cut.

use super::{CornerRelief, Machine, Process, Role, Tool};

/// Slower than this, in mm per minute, rounds to a feed of zero in a program.
const MIN_FEED: f64 = 1.0;
const MAX_PASSES: u32 = 500;

/// In degrees. A flatter ramp would be nearly sixty times as long as it is deep.
const RAMPS: std::ops::RangeInclusive<f64> = 1.0..=89.0;

/// In mm. Finer than any beam, and a program of a million lines for a fill 20 m tall.
const FINEST_HATCH: f64 = 0.02;

impl Machine {
    /// Checks what no single key shows. The message names the key and the mend.
    pub fn check(&self) -> Result<(), String> {
        if self.cut.feed.is_none() {
            return Err("the profile has no cutting feed; give feed under [cut]".into());
        }
        if self.cut.passes == Some(0) {
            return Err("passes under [cut] is 0, so nothing would be cut; give 1 or more".into());
        }
        if !(1.0..=100.0).contains(&self.small_hole_feed) {
            return Err("small-hole-feed is a percentage; give 1 to 100".into());
        }
        if self.z.is_some_and(|z| z.plunge_feed < MIN_FEED) {
            return Err(format!(
                "plunge-feed under [z] must be at least {MIN_FEED} mm per minute"
            ));
        }
        self.check_tool()?;
        check_lines("material-change", &self.material_change, &["material"])?;
        check_lines("small-hole-on", &self.small_hole_on, &["percent"])?;
        check_lines("small-hole-off", &self.small_hole_off, &[])?;
        check_lines("overcut-on", &self.overcut_on, &[])?;
        check_lines("overcut-off", &self.overcut_off, &[])?;
        check_lines("controller-feed", self.controller_feed.as_slice(), &[])?;
        check_lines("header", &self.header, &["tolerance"])?;
        check_lines("footer", &self.footer, &["tolerance"])?;
        check_lines("header under [hpgl]", &self.hpgl.header, &[])?;
        check_lines("footer under [hpgl]", &self.hpgl.footer, &[])?;
        for role in [Role::Cut, Role::Mark] {
            self.check_process(role, None, &format!("[{}]", role.name()))?;
            for (layer, own) in &self.process(role).layers {
                self.check_process(role, Some(own), &format!("[{}.layers.{layer}]", role.name()))?;
            }
        }
        Ok(())
    }

    fn check_tool(&self) -> Result<(), String> {
        let (tool, ramp) = (self.tool(), self.z.map_or(0.0, |z| z.ramp));
        let faults = [
            (
                tool == Tool::Bit && self.z.is_none(),
                "a bit needs a Z axis; add a [z] table",
            ),
            (
                ramp != 0.0 && !RAMPS.contains(&ramp),
                "ramp is an angle; give 1 to 89 degrees, or 0 to plunge",
            ),
            (
                self.corner_relief != CornerRelief::None && tool != Tool::Bit,
                "corner-relief needs a bit; use grbl-router, linuxcnc or mach3",
            ),
            (
                self.blade_offset > 0.0 && tool != Tool::DragKnife,
                "blade-offset needs a drag knife; use the machine drag-knife",
            ),
            (self.lift_angle > 180.0, "lift-angle is in degrees; give 0 to 180"),
            (
                self.hatch() > 0.0 && self.hatch() < FINEST_HATCH,
                "hatch is too fine; give 0.02 mm or more, or 0 for none",
            ),
            (
                self.material_number.is_some() && self.material_change.is_empty(),
                "material-number needs the lines of material-change; use the machine plasma",
            ),
            (
                self.controller_feed
                    .as_ref()
                    .is_some_and(|word| word.trim().is_empty() || word.contains(char::is_control)),
                "controller-feed is what follows F, on one line; leave it out to write numbers",
            ),
            (
                self.small_hole_on.is_empty() != self.small_hole_off.is_empty(),
                "small-hole-on and small-hole-off undo each other; give both or neither",
            ),
            (
                self.overcut_on.is_empty() != self.overcut_off.is_empty(),
                "overcut-on and overcut-off undo each other; give both or neither",
            ),
        ];
        match faults.into_iter().find(|(holds, _)| *holds) {
            Some((_, fault)) => Err(fault.into()),
            None => Ok(()),
        }
    }

    fn check_process(&self, role: Role, own: Option<&Process>, table: &str) -> Result<(), String> {
        let operation = self.operation(role, "".into(), own);
        let process = own.unwrap_or(self.process(role));
        if operation.passes == 0 {
            return Ok(());
        }
        check_lines("tool-on", &operation.tool_on, &["power"])?;
        check_lines("tool-off", &operation.tool_off, &[])?;
        check_lines("tool-change", &operation.tool_change, &[])?;
        let needs_power = operation.tool_on.iter().any(|line| line.contains("{power}"));
        let faults = [
            (
                own.is_some_and(|own| !own.layers.is_empty()),
                "has layers of its own; list each layer once",
            ),
            (operation.feed < MIN_FEED, "needs a feed of at least 1 mm per minute"),
            (
                needs_power && operation.power.is_none_or(|power| power == 0.0),
                "needs a power above zero for tool-on",
            ),
            (
                !needs_power && process.power.is_some(),
                "has a power, but tool-on has no {power}; leave the power out",
            ),
            (
                self.z.is_some() && operation.depth == 0.0,
                "needs a depth, since the profile has a [z] table",
            ),
            (
                self.z.is_none() && (process.depth.is_some() || process.pass_depth.is_some()),
                "has a depth, but the machine has no Z axis; use grbl-router or linuxcnc, or add a [z] table",
            ),
            (
                operation.depth_passes > MAX_PASSES,
                "would take more than 500 passes; give a larger pass-depth",
            ),
            (process.pen == Some(0), "has pen 0, which is no pen; give 1 or more"),
            (
                self.z.is_none() && operation.tool_on.is_empty(),
                r#"has no way to start the tool; give tool-on, such as ["M3 S{power}"]"#,
            ),
            (
                operation.tool_off.is_empty() && !operation.tool_on.is_empty(),
                r#"has no way to stop the tool; give tool-off, such as ["M5"]"#,
            ),
        ];
        faults
            .into_iter()
            .find(|(holds, _)| *holds)
            .map_or(Ok(()), |(_, fault)| Err(format!("{table} {fault}")))
    }
}

fn check_lines(key: &str, lines: &[String], placeholders: &[&str]) -> Result<(), String> {
    for line in lines {
        // GRBL acts on bytes above 127 wherever they stand, even in a comment.
        if !line.is_ascii() {
            return Err(format!(
                "{key} has '{line}', and controllers take only ASCII; use plain letters"
            ));
        }
        let filled = placeholders
            .iter()
            .fold(line.clone(), |line, name| line.replace(&format!("{{{name}}}"), ""));
        if filled.contains(['{', '}']) {
            let mend = placeholders
                .first()
                .map_or("it takes none".into(), |name| format!("it takes only {{{name}}}"));
            return Err(format!("{key} has an unknown placeholder in '{line}'; {mend}"));
        }
    }
    Ok(())
}
