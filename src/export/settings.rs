use crate::model::DxfVersion;
use crate::toolpath::MachineSettings;

/// How sheets are cut and written.
#[derive(Clone, Debug, Default)]
pub struct OutputSettings {
    pub cutting: MachineSettings,
    pub dxf_version: DxfVersion,
    pub sheet_outline: bool,
    pub remnant: bool,
    pub per_pattern: bool,
    /// For quotes.
    pub hourly_rate: Option<f64>,
    /// To the operator.
    pub instructions: Vec<String>,
}
