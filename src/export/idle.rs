//! Settings that change nothing in the files that are written.

use super::{Format, OutputSettings};
use crate::model::{DxfVersion, Warning, WarningKind};
use crate::toolpath::Outputs;

impl OutputSettings {
    /// A warning for the settings that change nothing in files of these formats.
    pub fn idle_in(&self, formats: &[Format]) -> Vec<Warning> {
        if formats.is_empty() {
            return Vec::new();
        }
        let has_drawing = formats.iter().any(|format| format.is_drawing());
        let mut warnings = self.cutting.idle_in(Outputs {
            has_gcode: formats.contains(&Format::Gcode),
            has_hpgl: formats.contains(&Format::Hpgl),
            has_drawing,
        });
        if self.dxf_version != DxfVersion::default() && !formats.contains(&Format::Dxf) {
            let message = "--dxf-version has no effect, since no DXF is written; add a .dxf output";
            warnings.push(Warning::new(WarningKind::Cutting, message));
        }
        if self.sheet_outline && !has_drawing {
            let message = "--sheet-outline has no effect, since no DXF or SVG is written; add a .dxf or .svg output";
            warnings.push(Warning::new(WarningKind::Cutting, message));
        }
        warnings
    }
}
