//! workshop.toml, which is a job file with no parts and a few keys of its own.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::job_file::{WORKSHOP_KEYS, read_layer};
use super::layer::SettingsLayer;
use super::source::Field;
use super::{Order, PathResolver};
use crate::Result;
use crate::model::units::parse_size;

const DEFAULT_SETTLE: Duration = Duration::from_secs(3);

/// In mm: about what is still worth labelling and walking to the rack for.
const DEFAULT_SMALLEST_OFFCUT: (f64, f64) = (100.0, 100.0);

/// What workshop.toml says.
///
/// ```
/// let folder = tempfile::tempdir().unwrap();
/// let path = folder.path().join("workshop.toml");
/// std::fs::write(&path, "sheet = '600x400'\njobs = 2").unwrap();
/// assert_eq!(snugnest::project::WorkshopSettings::read(&path)?.jobs, Some(2));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorkshopSettings {
    /// What every job starts from.
    pub order: Order,
    /// Folders of standard parts that jobs may name.
    pub libraries: Vec<PathBuf>,
    /// How long a file or folder must stay unchanged before it is taken.
    pub settle: Duration,
    /// How many jobs run at once.
    pub jobs: Option<usize>,
    /// Whether the workshop keeps a stock of offcuts.
    pub keeps_offcuts: bool,
    /// The rectangle, in mm, that a remnant must hold to be kept.
    pub smallest_offcut: (f64, f64),
}

impl WorkshopSettings {
    /// The most that `settle` may be, in seconds.
    pub const LONGEST_SETTLE: f64 = 86_400.0;

    /// Reads the file, and refuses any fault in it.
    pub fn read(path: &Path) -> Result<Self> {
        let mut settings = Self {
            order: Order::default(),
            libraries: Vec::new(),
            settle: DEFAULT_SETTLE,
            jobs: None,
            keeps_offcuts: false,
            smallest_offcut: DEFAULT_SMALLEST_OFFCUT,
        };
        let resolver = PathResolver::default();
        let layer = read_layer(&mut settings.order, path, &resolver, &WORKSHOP_KEYS, |reader, field| {
            match field.key {
                "settle" => settings.settle = Duration::from_secs_f64(field.number(Self::LONGEST_SETTLE)?),
                "jobs" => settings.jobs = Some(field.count(1)? as usize),
                "offcuts" => settings.keeps_offcuts = field.switch()?,
                "smallest-offcut" => settings.smallest_offcut = size(field)?,
                _ => {
                    for name in field.texts()? {
                        settings.libraries.push(reader.library(field, &name)?);
                    }
                }
            }
            Ok(())
        })?;
        for output in &layer.outputs {
            output.file_name("job")?;
        }
        settings.order.counts_in_names = true;
        settings.order.layers.push(SettingsLayer {
            is_of_workshop: true,
            ..layer
        });
        Ok(settings)
    }
}

fn size(field: &Field) -> Result<(f64, f64)> {
    let text = field.text()?;
    let size = parse_size(&text).unwrap_or_else(|| Err(format!("'{text}' is not a size such as \"100x100\"")));
    size.map_err(|cause| field.error(&cause))
}
