//! What the user should know, though it did not stop the work.

use std::fmt;
use std::sync::Arc;

use crate::geometry::{Contour, Point};

/// What a [`Warning`] is about.
///
/// ```
/// use snugnest::{Job, WarningKind};
///
/// let mut job = Job::default();
/// job.add_warning("the blade is due for a change");
/// assert_eq!(job.warnings()[0].kind(), WarningKind::Host);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The drawing leaves a question open, which one of the warning's [choices](Warning::choices) settles.
    Doubt,
    /// Something that was probably meant as a part could not be read, so the nest may be incomplete.
    UnreadPart,
    /// Something in a drawing is broken, or was read on an assumption.
    Drawing,
    /// A drawing's unit or scale may be wrong.
    Unit,
    /// Something drawn is neither cut nor marked.
    LeftOut,
    /// A small fault in a drawing was mended.
    Repair,
    /// A job file or cut list was read on an assumption, or not all of it was used.
    Order,
    /// The layout is not the one that was sought.
    Layout,
    /// The machine will not cut quite as drawn or asked.
    Cutting,
    /// A file was not written, or another could be taken for a result.
    Files,
    /// Added by the program that calls this library.
    Host,
}

/// Something the user should know, which did not stop the work. It displays as its message.
///
/// ```
/// use snugnest::{Drawing, Settings, WarningKind};
///
/// let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">
///     <path d="M10 10 H40 V40 H10 V10.05" fill="none" stroke="black"/></svg>"#;
/// let drawing = Drawing::from_bytes(svg.as_bytes(), "tile.svg", &Settings::default())?;
/// let gap = &drawing.warnings()[0];
/// assert_eq!(gap.kind(), WarningKind::Repair);
/// assert_eq!(gap.positions().next().map(|[x, y]| [x.round(), y.round()]), Some([10.0, 40.0]));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Warning {
    pub(crate) kind: WarningKind,
    pub(crate) message: String,
    pub(crate) positions: Vec<Point>,
    pub(crate) choices: Vec<Vec<String>>,
    /// Shared, as every job and result holds a copy of each warning.
    pub(crate) lines: Arc<[Contour]>,
}

impl Warning {
    pub(crate) fn new(kind: WarningKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            positions: Vec::new(),
            choices: Vec::new(),
            lines: Arc::default(),
        }
    }

    pub(crate) fn at(self, positions: Vec<Point>) -> Self {
        Self { positions, ..self }
    }

    /// Puts the name of a file before the message.
    pub(crate) fn about(self, subject: impl fmt::Display) -> Self {
        Self {
            message: format!("{subject}: {}", self.message),
            ..self
        }
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// What is the matter and, where there is one, the mend.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// For a doubt, the lists of command-line arguments that each settle it. The first is the reading in force.
    pub fn choices(&self) -> &[Vec<String>] {
        &self.choices
    }

    /// The [choices](Self::choices) as they are typed in a shell, with quotes where one needs them.
    pub fn typed_choices(&self) -> Vec<String> {
        let typed = |argument: &String| {
            if argument
                .chars()
                .all(|character| character.is_alphanumeric() || "-_=.".contains(character))
            {
                argument.clone()
            } else if argument.contains(['"', '$', '`', '\\', '!']) {
                format!("'{}'", argument.replace('\'', r"'\''"))
            } else {
                // Every shell knows double quotes, those of Windows too.
                format!("\"{argument}\"")
            }
        };
        self.choices
            .iter()
            .map(|choice| choice.iter().map(typed).collect::<Vec<_>>().join(" "))
            .collect()
    }

    /// For a doubt, the lines that it concerns, in the coordinates of its [positions](Self::positions).
    ///
    /// Each is a list of `[x, y, bulge]` as [`Part::from_vertices`](crate::Part::from_vertices) takes them. A closed line
    /// repeats its first point at its end.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = Vec<[f64; 3]>> + '_ {
        self.lines.iter().map(|line| {
            let mut vertices: Vec<[f64; 3]> = line
                .vertices
                .iter()
                .map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge])
                .collect();
            if line.closed
                && let Some(&[x, y, _]) = vertices.first()
            {
                vertices.push([x, y, 0.0]);
            }
            vertices
        })
    }

    /// The spots that it concerns, as `[x, y]` in mm, in the coordinates of the drawing or part that it names.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = [f64; 2]> + '_ {
        self.positions.iter().map(|point| [point.x, point.y])
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}
