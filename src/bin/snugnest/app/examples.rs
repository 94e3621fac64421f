//! The jobs that the empty page offers.

use anyhow::{Context, Result};

use super::document::{Document, Source, StockShape};
use super::job_file;
use super::session::Session;

const FILES: [(&str, &[u8]); 4] = [
    ("kit.dxf", include_bytes!("../../../../samples/kit.dxf")),
    ("shirt.dxf", include_bytes!("../../../../samples/shirt.dxf")),
    ("wallet.svg", include_bytes!("../../../../samples/wallet.svg")),
    ("hide.svg", include_bytes!("../../../../samples/hide.svg")),
];

const JOBS: [(&str, &str); 3] = [
    (
        "kit",
        "spacing = 2\nmargin = 5\nkerf = 0.2\nstock = [{size = '660x400'}]\npart = [{file = 'kit.dxf'}]",
    ),
    (
        "shirts",
        "spacing = 2\nmachine = 'tangential-knife'\nstock = [{roll = 1500}]\npart = [{file = 'shirt.dxf', size = ['M:1', 'L:1']}]",
    ),
    (
        "wallets",
        "spacing = 3\nmargin = 3\nstock = [{file = 'hide.svg'}]\npart = [{file = 'wallet.svg', quantity = 2}]",
    ),
];

pub fn open(session: &mut Session, name: &str) -> Result<()> {
    let (_, text) = JOBS
        .into_iter()
        .find(|(known, _)| *known == name)
        .context("there is no such example")?;
    let mut document = Document {
        name: name.to_owned(),
        ..job_file::read(text)?
    };
    for line in &mut document.lines {
        if let Source::File { file } = &mut line.source {
            *file = adopt(session, file)?;
        }
    }
    for stock in &mut document.stock {
        if let StockShape::Drawn { file } = &mut stock.shape {
            *file = adopt(session, file)?;
        }
    }
    session.commit(document)
}

fn adopt(session: &Session, file: &str) -> Result<String> {
    let (_, bytes) = FILES
        .into_iter()
        .find(|(known, _)| *known == file)
        .context("an example lacks its drawing")?;
    let path = session.folder.scratch().join(file);
    std::fs::write(&path, bytes)?;
    session.folder.adopt(&path)
}
