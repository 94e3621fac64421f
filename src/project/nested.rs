//! The nests of all an order's materials.

use std::path::PathBuf;

use super::{Destination, MaterialJob};
use crate::api::files;
use crate::{Cost, Nest, Result, Warning, WarningKind};

/// An order's jobs, each with its nest.
///
/// ```
/// use snugnest::project::{Destination, NestedOrder, Order, PathResolver};
///
/// let mut order = Order::default();
/// order.add_file("samples/cut-list.csv".as_ref(), None, &PathResolver::default())?;
/// order.add_flags(&[("iterations", "0".into())], &["600x400".into()], None);
/// let mut nested = NestedOrder::default();
/// for material_job in order.build()? {
///     let nest = material_job.nest(Default::default())?;
///     nested.push(material_job, nest);
/// }
/// let folder = tempfile::tempdir().unwrap();
/// let written = nested.write(&[Destination::named(&folder.path().join("nest.json"))])?;
/// assert!(written[0][0].ends_with("nest-plywood.json") && nested.is_complete());
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct NestedOrder {
    nests: Vec<(MaterialJob, Nest)>,
}

impl NestedOrder {
    /// Adds one material's job and its nest.
    pub fn push(&mut self, material_job: MaterialJob, nest: Nest) {
        self.nests.push((material_job, nest));
    }

    /// Each job with its nest, in the order added.
    pub fn nests(&self) -> impl ExactSizeIterator<Item = (&MaterialJob, &Nest)> {
        self.nests.iter().map(|(material_job, nest)| (material_job, nest))
    }

    /// The warnings of one kind, over all materials.
    pub fn warnings_of(&self, kind: WarningKind) -> Vec<&Warning> {
        let mut warnings: Vec<&Warning> = Vec::new();
        for warning in self.nests.iter().flat_map(|(_, nest)| nest.warnings()) {
            // A drawing may be in several rows of a list.
            if warning.kind() == kind && !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
        warnings
    }

    /// Whether every part was read, and every copy placed.
    pub fn is_complete(&self) -> bool {
        self.nests.iter().all(|(_, nest)| nest.unplaced().len() == 0)
            && self.warnings_of(WarningKind::UnreadPart).is_empty()
    }

    /// The cost of all materials together. An amount is known only if it is for each. `None` if no nest has a quote.
    pub fn cost(&self) -> Option<Cost> {
        let costs: Vec<Option<Cost>> = self.nests.iter().map(|(_, nest)| Some(nest.quote()?.cost)).collect();
        if costs.iter().all(Option::is_none) {
            return None;
        }
        Some(Cost {
            material: costs.iter().map(|cost| cost.and_then(|cost| cost.material)).sum(),
            machine: costs.iter().map(|cost| cost.and_then(|cost| cost.machine)).sum(),
        })
    }

    /// Writes every format, sheet and material, together or not at all, and otherwise as [`Nest::write`] does. Returns
    /// the paths that were written, in a list for each material and destination.
    pub fn write(&self, destinations: &[Destination]) -> Result<Vec<Vec<PathBuf>>> {
        let (mut contents, mut inputs, mut written) = (Vec::new(), Vec::new(), Vec::new());
        for (material_job, nest) in &self.nests {
            inputs.extend_from_slice(nest.inputs());
            for destination in destinations {
                let own = nest.files_for(&material_job.destination(destination))?;
                written.push(own.iter().map(|(file, _)| file.path().to_owned()).collect());
                contents.extend(own);
            }
        }
        files::write_set(&contents, &inputs)?;
        Ok(written)
    }

    /// As [`Nest::warnings_after_writing`], each with the job that it concerns.
    pub fn warnings_after_writing(&self, destinations: &[Destination]) -> Vec<(&MaterialJob, Warning)> {
        let mut warnings = Vec::new();
        for (material_job, nest) in &self.nests {
            let own_path = |destination| material_job.destination(destination).path().to_owned();
            let paths: Vec<PathBuf> = destinations.iter().map(own_path).collect();
            for warning in nest.warnings_after_writing(&paths) {
                warnings.push((material_job, warning));
            }
        }
        warnings
    }
}
