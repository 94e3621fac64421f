use std::path::Path;

/// In the order that they are preferred in, where one drawing comes in several formats.
const DRAWING_EXTENSIONS: &[&str] = &[
    "dxf", "svg", "svgz", "lbrn2", "lbrn", "dwg", "ai", "pdf", "plt", "hpgl", "hpg", "hgl",
];
/// So many of them are made for exchange, and none of these gives way to another.
const EXCHANGE_FORMATS: usize = 3;
const TEXT_LIST_EXTENSIONS: &[&str] = &["csv", "tsv"];
const WORKBOOK_EXTENSIONS: &[&str] = &["xlsx", "xlsm", "xls", "ods"];

/// What a file is, going by its extension.
///
/// ```
/// use snugnest::project::FileKind;
///
/// assert_eq!(FileKind::of("order.CSV".as_ref()), FileKind::CutList);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A drawing of parts or stock.
    Drawing,
    /// A jagua-rs instance.
    Instance,
    /// A job file.
    JobFile,
    /// A cut list, as text or as a workbook.
    CutList,
    /// A ZIP of a job's files.
    Archive,
    /// None that snugnest reads.
    Other,
}

impl FileKind {
    /// Looks at the name alone, not at the file.
    pub fn of(path: &Path) -> Self {
        match extension_of(path).as_str() {
            "json" => Self::Instance,
            "toml" => Self::JobFile,
            "zip" => Self::Archive,
            extension if DRAWING_EXTENSIONS.contains(&extension) => Self::Drawing,
            extension if TEXT_LIST_EXTENSIONS.contains(&extension) || is_workbook(path) => Self::CutList,
            _ => Self::Other,
        }
    }

    /// The extensions of drawings, in lower case and without the dot.
    pub fn drawing_extensions() -> impl Iterator<Item = &'static str> {
        DRAWING_EXTENSIONS.iter().copied()
    }

    /// Whether such a file brings other files with it, and so cannot be a part.
    pub(super) fn names_other_files(self) -> bool {
        matches!(self, Self::JobFile | Self::CutList | Self::Archive)
    }
}

/// Of two drawings with one name, the lower is read. `None` for what is no drawing.
pub fn drawing_rank(path: &Path) -> Option<usize> {
    let extension = extension_of(path);
    let place = DRAWING_EXTENSIONS.iter().position(|known| *known == extension)?;
    Some(place.max(EXCHANGE_FORMATS - 1))
}

pub fn is_workbook(path: &Path) -> bool {
    WORKBOOK_EXTENSIONS.contains(&extension_of(path).as_str())
}

pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
