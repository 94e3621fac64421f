//! Layouts to bytes, one module per format.

mod dxf;
mod gcode;
mod hpgl;
mod idle;
mod json;
mod marks;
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

use marks::MarkStyles;
use picture::Picture;
pub use preview::preview;
use program::Program;
pub use quote::{Cost, PartQuote, Quote};
pub use settings::OutputSettings;

use crate::geometry::Contour;
use crate::model::{Detail, Error, Layout, Part, Problem, Result, SearchRecord, SheetLayout, Style, Warning};
use crate::toolpath::machine::Machine;
use crate::toolpath::{self, Bed, Cutting, Lettering};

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
            "nc" | "gcode" | "ngc" | "tap" => Ok(Self::Gcode),
            "plt" | "hpgl" => Ok(Self::Hpgl),
            "json" => Ok(Self::Json),
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Error::setting(
                "the extension picks the format; use .dxf, .svg, .nc, .gcode, .ngc, .tap, .plt, .json or .html",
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

        toolpath::remnant(&self.problem.parts, &toolpath::bed(self.problem, sheet), self.machine)
    }
}

/// The content of each file: one per sheet, or one in all.
pub fn render(source: Source, format: Format) -> Result<Vec<String>> {
    let problem = source.problem;
    match format {
        Format::Dxf | Format::Svg => drawings(source, format),
        Format::Gcode | Format::Hpgl => {
            let program = |(index, sheet): (usize, &SheetLayout)| {
                let names = sheet
                    .copies
                    .iter()
                    .map(|copy| Some(problem.parts[copy.part].name()))
                    .collect();
                drive(&Program::new(source.cutting(), index, names, problem.tolerance), format)
            };
            source.layout.sheets.iter().enumerate().map(program).collect()
        }
        Format::Json => Ok(vec![json::render(source)]),
        Format::Html => Ok(vec![written(|out| report::render(source, out))?]),
    }
}

fn drawings(source: Source, format: Format) -> Result<Vec<String>> {
    let Source {
        problem,
        layout,
        settings,
        machine,
        ..
    } = source;
    let beds: Vec<Bed> = layout
        .sheets
        .iter()
        .map(|sheet| toolpath::bed(problem, sheet))
        .collect();
    // With a machine the order is that of its programs and of the report.
    let plans = if settings.cutting.concern_cutting() {
        &source.cutting().plan.sheets
    } else {
        &toolpath::drawing_order(&problem.parts, &beds, problem.tolerance)
    };
    let offcut_style = Style {
        layer: "OFFCUT".into(),
        colour: problem.parts.first().and_then(|part| part.outline.style.colour),
        ..Style::default()
    };
    let labels = labels(&problem.parts, settings);
    let styles = MarkStyles::new(&problem.parts, &[], settings.cutting.labels);
    let mut files = Vec::new();
    for ((sheet, bed), plan) in layout.sheets.iter().zip(&beds).zip(plans) {
        let mut picture = Picture::of_sheet(problem, sheet, &labels);
        picture.arrange(plan, bed.is_roll, &styles);
        picture.add_offcut(&toolpath::offcut_lines(bed, machine), &offcut_style);
        if settings.sheet_outline {
            picture.add_stock(&problem.stock[sheet.stock]);
        }
        files.push(draw(&picture, settings, format)?);
    }
    Ok(files)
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
        let mut picture = Picture::in_place(parts, loose, &labels(parts, settings));
        let plans = toolpath::drawing_order(parts, &[toolpath::bed_in_place(parts, loose, tolerance)], tolerance);
        picture.arrange(
            &plans[0],
            false,
            &MarkStyles::new(parts, loose, settings.cutting.labels),
        );
        draw(&picture, settings, format)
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
