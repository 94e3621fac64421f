use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::json;

use super::details::line_of;
use super::{Settings, files};
use crate::export::{self, Format};
use crate::import::{self, Imported, Layer, LineGroup};
use crate::model::{Detail, Error, Part, Result, Rotations, Warning, WarningKind};
use crate::toolpath::Cutting;

/// The parts found in one DXF, SVG, PDF, Illustrator, DWG, LightBurn or HPGL file.
///
/// ```
/// let drawing = snugnest::Drawing::open("samples/bracket.dxf".as_ref(), &Default::default())?;
/// assert_eq!(drawing.parts()[0].name(), "bracket");
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(super) name: String,
    pub(super) path: Option<PathBuf>,
    imported: Imported,
    settings: Settings,
}

impl Drawing {
    /// Reads a drawing from a file. One with no part is an error.
    pub fn open(path: &Path, settings: &Settings) -> Result<Self> {
        Self::examine(path, settings)?.require_parts()
    }

    /// Reads a drawing from a file even if it has no part, for finding out why or for converting it.
    pub fn examine(path: &Path, settings: &Settings) -> Result<Self> {
        let drawing = Self::read(&files::read(path)?, &path.to_string_lossy(), settings)?;
        Ok(Self {
            path: Some(path.to_owned()),
            ..drawing
        })
    }

    /// Reads a drawing from memory. Parts and messages are named after `file_name`; the content decides the format.
    pub fn from_bytes(bytes: &[u8], file_name: &str, settings: &Settings) -> Result<Self> {
        Self::read(bytes, file_name, settings)?.require_parts()
    }

    fn read(bytes: &[u8], file_name: &str, settings: &Settings) -> Result<Self> {
        let stem = Path::new(file_name).file_stem().unwrap_or_default().to_string_lossy();
        let imported = import::read_parts(bytes, &stem, &settings.import).map_err(|error| error.about(file_name))?;
        let name = Path::new(file_name)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok(Self {
            name,
            path: None,
            imported,
            settings: settings.clone(),
        })
    }

    fn require_parts(self) -> Result<Self> {
        self.imported
            .require_parts()
            .map_err(|error| error.about(self.shown_name()))?;
        Ok(self)
    }

    fn shown_name(&self) -> String {
        self.path
            .as_ref()
            .map_or(self.name.clone(), |path| path.display().to_string())
    }

    /// The parts, in their drawn coordinates. Copies that differ only in place are one part with a quantity.
    pub fn parts(&self) -> &[Part] {
        &self.imported.parts
    }

    /// The parts, for setting each one's options before the drawing is added to a job.
    pub fn parts_mut(&mut self) -> &mut [Part] {
        &mut self.imported.parts
    }

    /// Every copy of every part, each where it is drawn, for showing the drawing.
    pub fn parts_as_drawn(&self) -> Vec<Part> {
        self.imported.parts_as_drawn()
    }

    /// The lines that belong to no part, and so are not nested, as [`Part::marks`] gives lines.
    pub fn loose_lines(&self) -> impl Iterator<Item = Vec<[f64; 3]>> + '_ {
        self.imported.loose.iter().filter_map(|detail| match detail {
            Detail::Slit(curve) | Detail::Mark(curve) => Some(line_of(&curve.contour)),
            _ => None,
        })
    }

    /// The sizes that a garment file has, whether or not the setting `size` takes them.
    pub fn sizes(&self) -> &[String] {
        &self.imported.sizes
    }

    /// The unit that the drawing was read in, such as `mm`, `in` or `px`.
    pub fn unit(&self) -> &str {
        &self.imported.unit
    }

    /// How the unit was decided.
    pub fn unit_reason(&self) -> &str {
        &self.imported.unit_reason
    }

    /// The layers that have something on them, by name.
    pub fn layers(&self) -> &[Layer] {
        &self.imported.layers
    }

    /// The groups of lines that are drawn alike, each with its operation.
    pub fn groups(&self) -> &[LineGroup] {
        &self.imported.groups
    }

    /// The questions that the drawing leaves open. They are also the first of the [warnings](Self::warnings).
    pub fn doubts(&self) -> impl Iterator<Item = &Warning> {
        self.warnings()
            .iter()
            .filter(|warning| warning.kind() == WarningKind::Doubt)
    }

    /// What was doubted, repaired, assumed or left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.imported.warnings
    }

    /// All that was found, as `inspect --json` prints it.
    pub fn to_json(&self) -> String {
        let spots = self.warnings().iter().enumerate().flat_map(|(index, warning)| {
            warning
                .positions
                .iter()
                .map(move |point| json!({"warning": index, "x": short(point.x), "y": short(point.y)}))
        });
        let report = json!({
            "version": 1,
            "unit": self.unit(),
            "unit_reason": self.unit_reason(),
            "parts": self.parts().iter().map(part_json).collect::<Vec<_>>(),
            "layers": self.layers(),
            "groups": self.groups().iter().map(group_json).collect::<Vec<_>>(),
            "doubts": self.doubts().map(|doubt| json!({"message": doubt.message(), "choices": doubt.choices()})).collect::<Vec<_>>(),
            "repairs": self.imported.repairs.iter().copied().collect::<BTreeMap<_, _>>(),
            "warnings": self.warnings().iter().map(Warning::to_string).collect::<Vec<_>>(),
            "positions": spots.collect::<Vec<_>>(),
        });
        format!("{report:#}")
    }

    /// An SVG picture of the parts with their names, of each doubt's lines and choices, and of the places that
    /// the warnings concern.
    pub fn preview(&self) -> String {
        let Imported { loose, warnings, .. } = &self.imported;
        let stem = Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy();
        export::preview(&stem, &self.imported.parts_as_drawn(), loose, warnings)
    }

    /// Writes the [preview](Self::preview) to an `.svg` file, whole or not at all, and never over the drawing.
    pub fn write_preview(&self, path: &Path) -> Result<()> {
        if Format::of_path(path).ok() != Some(Format::Svg) {
            return Err(Error::setting("a preview is an SVG picture; end its name in .svg").about(path.display()));
        }
        files::write_whole(&[(path.to_owned(), self.preview().into_bytes())], self.path.as_slice())
    }

    /// The drawing in another format, with the settings that it was read with. Every part stays where it was drawn,
    /// and what belongs to no part is kept.
    pub fn export(&self, format: Format) -> Result<Vec<u8>> {
        let (parts, loose) = (self.imported.parts_as_drawn(), &self.imported.loose);
        if loose.is_empty() {
            self.imported
                .require_parts()
                .map_err(|error| error.about(self.shown_name()))?;
        }
        let Settings { import, output, .. } = &self.settings;
        export::render_in_place(&parts, loose, import.tolerance, output, format).map(String::into_bytes)
    }

    /// The settings that change nothing in `paths`, and what G-code or HPGL among them will leave uncut or do otherwise
    /// than asked, such as a hole under the kerf.
    pub fn cutting_warnings(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<Warning>> {
        let formats: Vec<Format> = paths
            .iter()
            .filter_map(|path| Format::of_path(path.as_ref()).ok())
            .collect();
        let Settings { import, output, .. } = &self.settings;
        let mut warnings = output.idle_in(&formats);
        if formats.iter().any(|format| format.is_program()) {
            let parts = self.imported.parts_as_drawn();
            let cutting = Cutting::in_place(&parts, &self.imported.loose, import.tolerance, &output.cutting)?;
            warnings.extend(cutting.plan.warnings);
        }
        Ok(warnings)
    }

    /// Writes the [export](Self::export) in the format of each path's extension: all files or none, and never over
    /// the drawing.
    pub fn write(&self, paths: &[impl AsRef<Path>]) -> Result<()> {
        let file = |path: &Path| Ok((path.to_owned(), self.export(Format::of_path(path)?)?));
        let contents = paths
            .iter()
            .map(|path| file(path.as_ref()))
            .collect::<Result<Vec<_>>>()?;
        let inputs: Vec<PathBuf> = self
            .path
            .iter()
            .chain(&self.settings.output.cutting.profile_path)
            .cloned()
            .collect();
        files::write_whole(&contents, &inputs)
    }
}

fn short(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

fn group_json(group: &LineGroup) -> serde_json::Value {
    json!({
        "layer": group.layer(),
        "parents": group.parent_layers().collect::<Vec<_>>(),
        "colour": group.colour(),
        "kind": group.kind(),
        "count": group.count(),
        "operation": group.operation().name(),
        "reason": group.reason(),
        "in_doubt": group.is_in_doubt(),
        "selector": group.selector(),
    })
}

fn part_json(part: &Part) -> serde_json::Value {
    let count = |is_kind: fn(&Detail) -> bool| part.details.iter().filter(|detail| is_kind(detail)).count();
    let bounds = part.outline.contour.bounds();
    let rotations = part
        .rotations
        .clone()
        .or(part.grain.map(|_| Rotations::free().along_grain()));
    json!({
        "name": part.name,
        "quantity": part.quantity,
        "x": short(bounds.min.x),
        "y": short(bounds.min.y),
        "width": short(bounds.width()),
        "height": short(bounds.height()),
        "area": short(part.area()),
        "holes": part.hole_count(),
        "round_holes": part.holes.iter().filter(|hole| hole.contour.as_circle().is_some()).count(),
        "slits": count(|detail| matches!(detail, Detail::Slit(_))),
        "marks": count(|detail| matches!(detail, Detail::Mark(_))),
        "points": count(|detail| matches!(detail, Detail::Point { .. })),
        "texts": count(|detail| matches!(detail, Detail::Text { .. })),
        "layer": &*part.outline.style.layer,
        "grain": part.grain.map(short),
        "rotations": rotations.as_ref().filter(|allowed| !allowed.is_free()).map(|allowed| &allowed.angles),
        "quality": part.least_quality,
    })
}
