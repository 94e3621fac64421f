//! Adding a file or folder of any kind to an order.

use std::path::Path;

use super::names::{is_namesake, quantity_in_name};
use super::order::{JobFile, PartLine, PartShape};
use super::origin::Origin;
use super::{FileKind, Order, PathResolver, cut_list, folder, job_file};

use crate::{Error, Result};

impl Order {
    /// Adds a drawing, instance, cut list, job file, folder or ZIP, `quantity` times over. With no quantity, a name
    /// such as `lid_x3` gives it, for a folder or ZIP and what is in it, and for anything in a workshop.
    ///
    /// The faults of a cut list's rows are kept for [`build`](Self::build), which tells them all at once.
    pub fn add_file(&mut self, path: &Path, quantity: Option<u32>, resolver: &PathResolver) -> Result<()> {
        let added = self.add_input(path, quantity, resolver, &Origin::default());
        added.map_err(|error| self.shown_error(error))
    }

    /// As [`add_file`](Self::add_file), with every part in it wanted in as many copies as [fit](crate::Part::fills).
    pub fn add_filler(&mut self, path: &Path, resolver: &PathResolver) -> Result<()> {
        let first = self.parts.len();
        self.add_file(path, Some(1), resolver)?;
        self.parts[first..].iter_mut().for_each(PartLine::fill);
        Ok(())
    }

    pub(super) fn add_input(
        &mut self,
        path: &Path,
        quantity: Option<u32>,
        resolver: &PathResolver,
        origin: &Origin,
    ) -> Result<()> {
        // A file that is missing is told as such by its reader.
        if path.symlink_metadata().is_ok() {
            resolver.admit(path)?;
        }
        let (first, kind) = (self.parts.len(), FileKind::of(path));
        let is_container = path.is_dir() || kind == FileKind::Archive;
        let is_from_name = quantity.is_none();
        let quantity = match quantity {
            Some(quantity) => quantity,
            None if is_container || self.counts_in_names => self.named_quantity(path)?,
            None => self.unnamed_quantity(path),
        };
        match kind {
            _ if is_container => self.add_container(path, resolver)?,
            FileKind::JobFile => self.add_job_file(path, resolver)?,
            FileKind::CutList => cut_list::read(self, path, resolver)?,
            _ => self.parts.push(PartLine::new(PartShape::File(path.to_owned()), origin)),
        }
        if is_from_name && quantity > 1 && self.parts[first..].iter().any(|line| line.quantity > 1) {
            let remark = format!("every quantity in it is multiplied by the {quantity} in its name");
            self.warnings.push(format!("{}: {remark}", path.display()));
        }
        for part in &mut self.parts[first..] {
            part.quantity = part.quantity.saturating_mul(quantity);
        }
        self.files.push(path.to_owned());
        Ok(())
    }

    /// The quantity in a file's name, or else 1.
    pub(super) fn named_quantity(&mut self, path: &Path) -> Result<u32> {
        let name = name_of(path);
        // A ZIP or folder is often named after the one thing in it, which still means that many once.
        if self.container_names.iter().any(|outer| is_namesake(outer, &name)) {
            return Ok(1);
        }
        let reading = quantity_in_name(&name).map_err(|cause| Error::input(cause).about(path.display()))?;
        if let Some(remark) = reading.remark {
            self.warnings.push(format!("{}: {remark}", path.display()));
        }
        Ok(reading.quantity)
    }

    /// Where a quantity can be given beside the name, the name gives none, which may surprise.
    fn unnamed_quantity(&mut self, path: &Path) -> u32 {
        if let Ok(reading) = quantity_in_name(&name_of(path))
            && reading.quantity > 1
            && reading.remark.is_none()
        {
            let (name, quantity) = (path.file_name().unwrap_or_default().display(), reading.quantity);
            self.warnings.push(format!(
                "{name} is nested once, whatever its name says; write {name}:{quantity} for {quantity}"
            ));
        }
        1
    }

    fn add_job_file(&mut self, path: &Path, resolver: &PathResolver) -> Result<()> {
        if let Some(earlier) = &self.job_file {
            return Err(Error::setting(format!(
                "{} and {} each have their own settings; give one at a time",
                earlier.path.display(),
                path.display()
            )));
        }
        self.job_file = Some(JobFile {
            path: path.to_owned(),
            job_name: self.container_names.first().cloned().unwrap_or_else(|| name_of(path)),
        });
        job_file::read(self, path, resolver)
    }

    fn add_container(&mut self, path: &Path, resolver: &PathResolver) -> Result<()> {
        let counted_in_names = std::mem::replace(&mut self.counts_in_names, true);
        self.container_names = vec![name_of(path)];
        let added = if path.is_dir() {
            folder::read(self, path, resolver)
        } else {
            self.add_archive(path, resolver)
        };
        self.counts_in_names = counted_in_names;
        self.container_names.clear();
        added
    }

    #[cfg(feature = "archives")]
    fn add_archive(&mut self, path: &Path, resolver: &PathResolver) -> Result<()> {
        let beside = crate::api::files::folder_of(path);
        let unpacked = super::archive::unpack(path, self.scratch_folder.as_deref().unwrap_or(beside))?;
        let root = unpacked.path().to_owned();
        self.unpacked.push(super::order::Unpacked {
            archive: path.to_owned(),
            folder: unpacked.into(),
        });
        folder::read(self, &root, &resolver.for_archive(&root))
    }

    #[cfg(not(feature = "archives"))]
    fn add_archive(&mut self, path: &Path, _: &PathResolver) -> Result<()> {
        Err(
            Error::input("this snugnest was built without the feature 'archives'; unpack the ZIP")
                .about(path.display()),
        )
    }
}

/// A folder's whole name, or a file's without the extension.
fn name_of(path: &Path) -> String {
    if !path.is_dir() {
        return path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    // `.` and `..` have their names only once they are resolved.
    let real = path.canonicalize().unwrap_or_default();
    let name = path.file_name().or(real.file_name()).unwrap_or_default();
    name.to_string_lossy().into_owned()
}
