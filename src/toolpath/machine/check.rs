//! Refuses a profile that could not cut.

use super::{Machine, Process, Role};

/// Slower than this, in mm per minute, rounds to a feed of zero in a program.
const MIN_FEED: f64 = 1.0;
const MAX_PASSES: u32 = 500;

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

    fn check_process(&self, role: Role, own: Option<&Process>, table: &str) -> Result<(), String> {
        let operation = self.operation(role, "".into(), own);
        let process = own.unwrap_or(self.process(role));
        if operation.passes == 0 {
            return Ok(());
        }
        check_lines("tool-on", &operation.tool_on, &["power"])?;
        check_lines("tool-off", &operation.tool_off, &[])?;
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
