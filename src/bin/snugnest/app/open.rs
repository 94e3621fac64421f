//! Bringing files into the job: drawings, cut lists, job files, folders, saved jobs, results, stock and machines.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;
use snugnest::WarningKind;
use snugnest::project::{Destination, FileKind, Order, PathResolver};

use super::document::{Document, MACHINE, PartLine, Source, StockLine, StockShape};
use super::download::{JOB_SUFFIX, RESULT_FILE};
use super::draft::Draft;
use super::edit::{self, Edit};
use super::folder::{MAX_UPLOAD_BYTES, UploadName};
use super::job_file;
use super::plan::MaterialPlan;
use super::reading::Reading;
use super::session::{Session, Snapshot};

/// Whether a remark on an order tells what the page does not show in its own way.
pub fn is_news(remark: &str) -> bool {
    !remark.contains("are given the same stock") && !remark.contains("is the layout that the nest starts from")
}

#[derive(Default, Serialize)]
pub struct Opened {
    /// Of each file that was refused. The others are opened all the same.
    faults: Vec<String>,
    remarks: Vec<String>,
}

pub fn uploads(session: &mut Session, names: &[UploadName]) -> Opened {
    let paths: Vec<PathBuf> = names.iter().map(|name| session.folder.upload(name)).collect();
    let resolver = PathResolver::within(&session.folder.uploads());
    open_all(session, &paths, &resolver)
}

/// For the files on the command line. Returns the warnings.
pub fn from_disk(session: &mut Session, paths: &[PathBuf]) -> Result<Vec<String>> {
    let opened = open_all(session, paths, &PathResolver::default());
    ensure!(opened.faults.is_empty(), opened.faults.join("\n"));
    Ok(opened.remarks)
}

pub fn stock(session: &mut Session, name: &UploadName, material: Option<String>) -> Result<()> {
    let path = session.folder.upload(name);
    ensure!(
        FileKind::of(&path) == FileKind::Drawing,
        "{}: a hide or an offcut is given as a drawing",
        name.as_str()
    );
    let mut document = session.document();
    document.add_stock(StockLine::new(
        StockShape::Drawn {
            file: session.folder.adopt(&path)?,
        },
        material,
    ));
    session.commit(document)
}

pub fn machine(session: &mut Session, name: &UploadName, material: Option<String>) -> Result<()> {
    let values = vec![session.preferences.add_machine(&session.folder.upload(name))?];
    edit::apply(
        session,
        Edit::Setting {
            material,
            name: MACHINE.to_owned(),
            values,
        },
    )
}

/// What a file is opened as, in the order of opening: lists need the job file's materials, and claim their drawings.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Job,
    List,
    Drawing,
    Result,
}

fn role_of(path: &Path) -> Role {
    match FileKind::of(path) {
        FileKind::JobFile | FileKind::Archive => Role::Job,
        _ if path.is_dir() => Role::Job,
        FileKind::CutList => Role::List,
        FileKind::Instance if is_result(path) => Role::Result,
        _ => Role::Drawing,
    }
}

fn is_result(path: &Path) -> bool {
    let content: Option<serde_json::Value> = std::fs::read(path)
        .ok()
        .and_then(|bytes| serde_json::from_slice(&bytes).ok());
    content.is_some_and(|content| content.get("sheets").is_some())
}

/// All that opens is one step to undo.
fn open_all(session: &mut Session, paths: &[PathBuf], resolver: &PathResolver) -> Opened {
    let mut inputs: Vec<(Role, &PathBuf)> = paths.iter().map(|path| (role_of(path), path)).collect();
    inputs.sort_by_key(|(role, _)| *role);
    let mut opener = Opener {
        document: session.document(),
        session,
        resolver,
        named: Vec::new(),
        remarks: Vec::new(),
        read: Vec::new(),
    };
    let mut faults = Vec::new();
    for &(role, path) in &inputs {
        let opened = match role {
            Role::Job | Role::List => opener.order(path),
            Role::Drawing => opener.drawing(path),
            Role::Result => Ok(()),
        };
        if let Err(error) = opened {
            faults.push(error);
        }
    }
    let Opener {
        document,
        read,
        mut remarks,
        ..
    } = opener;
    match session.prepare(document) {
        Ok(mut snapshot) => {
            let mut has_changed = !read.is_empty();
            for (role, path) in inputs
                .iter()
                .filter(|(role, path)| *role == Role::Result || read.contains(path))
            {
                match restore_layouts(&mut snapshot, *role, path) {
                    Ok(()) => has_changed = true,
                    Err(error) => faults.push(error),
                }
            }
            if has_changed {
                session.advance(snapshot);
            }
        }
        Err(error) => {
            faults.push(error);
            remarks.clear();
        }
    }
    Opened {
        faults: faults.iter().map(|error| session.folder.worded(error)).collect(),
        remarks: remarks
            .iter()
            .map(|remark| session.folder.without_paths(remark))
            .collect(),
    }
}

struct Opener<'a> {
    session: &'a Session,
    resolver: &'a PathResolver,
    document: Document,
    /// The files that a job file or list has named, which are not added a second time.
    named: Vec<PathBuf>,
    /// The inputs that were opened.
    read: Vec<PathBuf>,
    remarks: Vec<String>,
}

impl Opener<'_> {
    fn drawing(&mut self, path: &Path) -> Result<()> {
        if self.named.iter().any(|named| named == path) {
            return Ok(());
        }
        let line = PartLine::new(Source::File {
            file: self.session.folder.adopt(path)?,
        });
        // Alone first, so that a broken drawing does not cost those that came with it.
        Reading::new(
            &line.source,
            self.document.reading_options(None, &line.options),
            &self.session.folder.job(),
        )?;
        if FileKind::of(path) == FileKind::Instance && self.document.lines.is_empty() {
            // An instance brings its own stock, unless the job has some.
            self.document.stock.clear();
        }
        self.document.lines.push(line);
        self.read.push(path.to_owned());
        Ok(())
    }

    fn order(&mut self, path: &Path) -> Result<()> {
        let mut order = Order::default();
        order.set_scratch_folder(&self.session.folder.scratch());
        let added = order.add_file(path, None, self.resolver);
        // Even of a list that is refused: its drawings alone, each once, are not what was ordered.
        self.named.extend_from_slice(order.files());
        added?;
        let mut remarks = Vec::new();
        if order.has_parts() || FileKind::of(path) == FileKind::CutList {
            for material_job in order.build()? {
                let of_order = material_job
                    .job()
                    .warnings()
                    .iter()
                    .filter(|warning| warning.kind() == WarningKind::Order);
                remarks.extend(of_order.map(ToString::to_string));
            }
        }
        let text = order.to_job_file(|file| self.session.folder.adopt(file))?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.strip_suffix(JOB_SUFFIX).unwrap_or(&stem).to_owned();
        let incoming = Document {
            name,
            ..job_file::read(&text)?
        };
        remarks.retain(|remark| is_news(remark));
        self.remarks.extend(remarks);
        self.merge(incoming);
        self.read.push(path.to_owned());
        Ok(())
    }

    fn merge(&mut self, incoming: Document) {
        let document = &mut self.document;
        let has_settings = !incoming.stock.is_empty() || !incoming.settings.is_empty();
        if has_settings && !incoming.lines.is_empty() {
            if !document.lines.is_empty() {
                self.remarks.push(format!(
                    "{} has taken the place of the earlier job; Undo brings that back",
                    incoming.name
                ));
            }
            *document = incoming;
            return;
        }
        if document.name.is_empty() && !incoming.lines.is_empty() {
            document.name = incoming.name;
        }
        document.settings.extend(incoming.settings);
        for (name, settings) in incoming.materials {
            document.materials.entry(name).or_default().extend(settings);
        }
        document
            .stock
            .retain(|stock| incoming.stock.iter().all(|new| new.material != stock.material));
        document.stock.extend(incoming.stock);
        // A drawing that was dropped ahead of its list, and left as it came, gives way to the list's row.
        let is_listed = |line: &PartLine| incoming.lines.iter().any(|new| new.source == line.source);
        document
            .lines
            .retain(|line| !(line.options.is_empty() && line.parts.is_empty() && is_listed(line)));
        document.lines.extend(incoming.lines);
    }
}

/// Takes up a result file, or the results that lie in a saved job.
fn restore_layouts(snapshot: &mut Snapshot, role: Role, path: &Path) -> Result<()> {
    let plan = snapshot.plan.clone();
    if role == Role::Result {
        let mut fault = None;
        // Its name tells its material, and failing that its parts do.
        let mut materials: Vec<(usize, &MaterialPlan)> = plan.materials.iter().enumerate().collect();
        materials.sort_by_key(|(_, material)| Some(result_name(material).as_os_str()) != path.file_name());
        for (index, material) in materials {
            match material.job().open_layout(path) {
                Ok(layout) => {
                    snapshot.drafts[index] = Some(Arc::new(Draft::checked(material, layout)?));
                    return Ok(());
                }
                Err(error) => fault = fault.or(Some(error)),
            }
        }
        match fault {
            Some(error) => return Err(error.into()),
            None => bail!(
                "{}: this is a layout; add the drawings that it was nested from first",
                path.display()
            ),
        }
    }
    for (index, material) in plan.materials.iter().enumerate() {
        if let Some(bytes) = read_within(path, &result_name(material))? {
            let layout = material.job().read_layout(&bytes);
            let layout = layout.with_context(|| format!("{}: the job is open, but not its layout", path.display()))?;
            snapshot.drafts[index] = Some(Arc::new(Draft::checked(material, layout)?));
        }
    }
    Ok(())
}

fn result_name(material: &MaterialPlan) -> PathBuf {
    material
        .material_job
        .destination(&Destination::named(RESULT_FILE.as_ref()))
        .path()
        .to_owned()
}

/// A file at the top of a folder or ZIP, if it is there.
fn read_within(container: &Path, name: &Path) -> Result<Option<Vec<u8>>> {
    if container.is_dir() {
        return Ok(std::fs::read(container.join(name)).ok());
    }
    if FileKind::of(container) != FileKind::Archive {
        return Ok(None);
    }
    let mut archive = zip::ZipArchive::new(File::open(container)?)?;
    let Ok(entry) = archive.by_name(&name.to_string_lossy()) else {
        return Ok(None);
    };
    let mut bytes = Vec::new();
    entry.take(MAX_UPLOAD_BYTES as u64).read_to_end(&mut bytes)?;
    Ok(Some(bytes))
}
