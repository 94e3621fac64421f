//! Layouts to bytes, one module per format.

mod dxf;
mod gcode;
mod hpgl;
mod json;
mod markup;

mod picture;
mod preview;
mod program;
mod quote;
mod report;
mod settings;
mod svg;

use std::fmt;
use std::path::Path;
use std::sync::OnceLock;

use picture::Picture;
pub use preview::preview;
use program::Program;
pub use quote::{Cost, PartQuote, Quote};
pub use settings::OutputSettings;

use crate::geometry::Contour;
use crate::model::{Detail, Error, Layout, Part, Problem, Result, SearchRecord, SheetLayout, Warning};
use crate::toolpath::machine::Machine;
use crate::toolpath::{self, Cutting, Lettering};

/// A kind of output file.
///
/// ```
/// assert_eq!(snugnest::Format::of_path("nest.nc".as_ref())?, snugnest::Format::Gcode);
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A DXF drawing per sheet.
    Dxf,
    /// An SVG drawing per sheet.
    Svg,
    /// A G-code program per sheet.
    Gcode,
    /// The result file.
    Json,
    /// An HPGL plot per sheet.
    Hpgl,
    /// The operator's report.
    Html,
}

impl Format {
    /// The format that a file name's extension stands for.
    pub fn of_path(path: &Path) -> Result<Self> {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "dxf" => Ok(Self::Dxf),
            "svg" => Ok(Self::Svg),
            "nc" | "gcode" => Ok(Self::Gcode),
            "plt" | "hpgl" => Ok(Self::Hpgl),
            "json" => Ok(Self::Json),
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Error::setting(
                "the extension picks the format; use .dxf, .svg, .nc, .gcode, .plt, .json or .html",
            )
            .about(path.display())),
        }
    }

    /// Whether the format draws the parts, rather than the tool's path or a summary.
    pub(crate) fn is_drawing(self) -> bool {
        matches!(self, Self::Dxf | Self::Svg)
    }

    /// Whether the format drives a machine.
    pub(crate) fn is_program(self) -> bool {
        matches!(self, Self::Gcode | Self::Hpgl)
    }
}

/// Everything that a file may show.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub problem: &'a Problem,
    pub layout: &'a Layout,
    pub record: &'a SearchRecord,
    pub warnings: &'a [Warning],
    pub settings: &'a OutputSettings,
    pub machine: &'a Machine,
    /// Filled when first needed, since drawings do without it.
    pub cutting: &'a OnceLock<Cutting>,
}

impl<'a> Source<'a> {
    pub fn cutting(&self) -> &'a Cutting {
        self.cutting
            .get_or_init(|| Cutting::of_layout(self.problem, self.layout, &self.settings.cutting, self.machine.clone()))
    }

    /// The rim and then the holes of what is left of the last sheet. A roll leaves none.
    pub fn remnant(&self) -> Option<Vec<Contour>> {
        let sheet = self
            .layout
            .sheets
            .last()
            .filter(|sheet| !self.problem.stock[sheet.stock].is_roll())?;
        let clearance = self.machine.kerf + self.machine.lead_room();
        toolpath::remnant(&self.problem.parts, &toolpath::bed(self.problem, sheet), clearance)
    }
}

/// The content of each file: one per sheet, or one in all.
pub fn render(source: Source, format: Format) -> Result<Vec<String>> {
    let Source { problem, settings, .. } = source;
    let sheets = source.layout.sheets.iter();
    match format {
        Format::Dxf | Format::Svg => {
            let labels = labels(&problem.parts, settings);
            let drawing = |sheet| {
                let mut picture = Picture::of_sheet(problem, sheet, &labels);
                if settings.sheet_outline {
                    picture.add_stock(&problem.stock[sheet.stock]);
                }
                draw(&picture, settings, format)
            };
            sheets.map(drawing).collect()
        }
        Format::Gcode | Format::Hpgl => {
            let program = |(index, sheet): (usize, &SheetLayout)| {
                let names = sheet
                    .copies
                    .iter()
                    .map(|copy| Some(problem.parts[copy.part].name()))
                    .collect();
                drive(&Program::new(source.cutting(), index, names, problem.tolerance), format)
            };
            sheets.enumerate().map(program).collect()
        }
        Format::Json => Ok(vec![json::render(source)]),
        Format::Html => Ok(vec![written(|out| report::render(source, out))?]),
    }
}

/// A drawing of what [`Source::remnant`] found, with the zones of the stock that it came from.
pub fn render_remnant(source: Source, edges: &[Contour], format: Format) -> Result<String> {
    let sheet = source
        .layout
        .sheets
        .last()
        .ok_or(Error::internal("there is no sheet to leave a remnant"))?;
    draw(
        &Picture::of_remnant(&source.problem.stock[sheet.stock], edges),
        source.settings,
        format,
    )
}

/// One file with each part once, where it was drawn. `loose` belongs to no part.
pub fn render_in_place(
    parts: &[Part],
    loose: &[Detail],
    tolerance: f64,
    settings: &OutputSettings,
    format: Format,
) -> Result<String> {
    if format.is_program() {
        let names = parts.iter().map(|part| Some(part.name())).chain([None]).collect();
        let cutting = Cutting::in_place(parts, loose, tolerance, &settings.cutting)?;
        drive(&Program::new(&cutting, 0, names, tolerance), format)
    } else if format.is_drawing() {
        draw(
            &Picture::in_place(parts, loose, &labels(parts, settings)),
            settings,
            format,
        )
    } else {
        Err(Error::setting(
            "only a nest has a result file or a report; write .dxf, .svg, .nc, .gcode or .plt",
        ))
    }
}

fn labels(parts: &[Part], settings: &OutputSettings) -> Vec<Option<Lettering>> {
    parts
        .iter()
        .map(|part| toolpath::label(part, &part.name, settings.cutting.label_height()?))
        .collect()
}

fn draw(picture: &Picture, settings: &OutputSettings, format: Format) -> Result<String> {
    match format {
        Format::Dxf => Ok(dxf::render(picture, settings.dxf_version)),
        Format::Svg => Ok(svg::render(picture)),
        _ => Err(Error::setting("a drawing is written as .dxf or .svg")),
    }
}

fn drive(program: &Program, format: Format) -> Result<String> {
    written(|out| {
        if format == Format::Hpgl {
            hpgl::render(program, out)
        } else {
            gcode::render(program, out)
        }
    })
}

fn written(write: impl FnOnce(&mut String) -> fmt::Result) -> Result<String> {
    let mut text = String::new();
    write(&mut text).map_err(|cause| Error::internal(cause.to_string()))?;
    Ok(text)
}
