use std::path::Path;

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
    /// A cut list.
    CutList,
    /// None that snugnest reads.
    Other,
}

impl FileKind {
    /// Looks at the name alone, not at the file.
    pub fn of(path: &Path) -> Self {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "dxf" | "svg" | "svgz" => Self::Drawing,
            "json" => Self::Instance,
            "toml" => Self::JobFile,
            "csv" | "tsv" => Self::CutList,
            _ => Self::Other,
        }
    }
}
