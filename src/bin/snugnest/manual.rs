//! The examples in `--help`, shell completions and man pages.

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::Command;

pub const EXAMPLES: &str = "\
Examples:
  snugnest app
  snugnest nest bracket.dxf:12 lid.svg:4 --sheet 1220x610 --spacing 2 -o nest.dxf
  snugnest nest job.toml
  snugnest batch workshop --watch

Exit status:
  0  all parts placed
  1  error
  2  wrong usage
  3  files written, but some parts are unplaced or could not be read";

pub const NEST_EXAMPLES: &str = "\
Lengths are mm unless suffixed: 0.25in, 1/8in, 1.5m, 48x96in, 4x8ft. Flags override a job file's keys.

Examples:
  # Twelve brackets and four lids, as a drawing and as G-code
  snugnest nest bracket.dxf:12 lid.svg:4 --sheet 1220x610 --spacing 2 -o nest.dxf -o nest.nc

  # A remnant and two whole sheets
  snugnest nest kit.dxf:5 --sheet remnant.dxf --sheet 48x96in:2 -o nest.dxf

  # Cloth, along the grain
  snugnest nest shirt.dxf:6 --roll 1.5m --rotations 0,180 -o marker.plt

  # A cut list from a spreadsheet; a job file, with more time
  snugnest nest cut-list.csv --sheet 600x400 -o nest.svg -o report.html
  snugnest nest job.toml --time 60";

pub const BATCH_EXAMPLES: &str = "\
Each drawing in FOLDER/inbox is a job, and so is each cut list, folder or ZIP. Results go to done/NAME, and bad jobs to \
failed/NAME. Settings come from FOLDER/workshop.toml, then a job's own job.toml, then flags. --time is for each job.

Examples:
  # Make the folders and a commented workshop.toml
  snugnest batch workshop --init

  # Nest what is in the inbox, and end
  cp bracket_x12.dxf workshop/inbox/
  snugnest batch workshop

  # Keep going until Ctrl-C or SIGTERM
  snugnest batch workshop --watch

  # With offcuts = true: a job will not be cut after all
  snugnest batch workshop --give-back bracket_x12";

pub const COMPLETION_EXAMPLES: &str = "\
Examples:
  snugnest completions bash > ~/.local/share/bash-completion/completions/snugnest
  snugnest completions fish > ~/.config/fish/completions/snugnest.fish";

pub const MAN_EXAMPLES: &str = "\
Examples:
  snugnest man | man -l -
  snugnest man ~/.local/share/man/man1";

pub fn completions(mut command: Command, shell: clap_complete::Shell) -> Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "snugnest", &mut script);
    print(&script)
}

pub fn man_pages(command: Command, folder: Option<&Path>) -> Result<ExitCode> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let Some(folder) = folder else {
        return print(&page(&command)?);
    };
    std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    for command in command.get_subcommands().chain([&command]) {
        let path = folder.join(format!(
            "{}.1",
            command.get_display_name().unwrap_or(command.get_name())
        ));
        std::fs::write(&path, page(command)?).with_context(|| format!("cannot write {}", path.display()))?;
        crate::terminal::say(format_args!("wrote {}", path.display()));
    }
    Ok(ExitCode::SUCCESS)
}

/// The text after the flags is laid out here, since roff would run its examples together.
fn page(command: &Command) -> Result<Vec<u8>> {
    let source = concat!("snugnest ", env!("CARGO_PKG_VERSION"));
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone().after_help(None))
        .source(source)
        .render(&mut page)?;
    for line in command
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default()
        .lines()
    {
        let escaped = line.replace('\\', "\\e").replace('-', "\\-");
        match (line.strip_suffix(':'), escaped.strip_prefix("  ")) {
            (_, Some(example)) => writeln!(page, ".nf\n\\&{example}\n.fi")?,
            (Some(heading), _) => writeln!(page, ".SH \"{}\"", heading.to_uppercase())?,
            _ if line.is_empty() => writeln!(page, ".PP")?,
            _ => writeln!(page, ".SH NOTES\n{escaped}")?,
        }
    }
    Ok(page)
}

fn print(bytes: &[u8]) -> Result<ExitCode> {
    match std::io::stdout().write_all(bytes) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error).context("cannot write to standard output"),
        _ => Ok(ExitCode::SUCCESS),
    }
}
