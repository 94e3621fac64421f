//! G-code in the words that GRBL and LinuxCNC share. All else comes from the profile.

use std::fmt::{self, Write};

use super::Program;
use crate::geometry::{Point, Segment};
use crate::model::Decimal;
use crate::toolpath::machine::{Machine, Operation, Unit};
use crate::toolpath::{Cut, Move, moves};

/// An arc that bows less than this, in mm, is a line. It might otherwise round to a full circle.
const FLAT: f64 = 1e-3;

/// Controllers refuse smaller radii, in mm, and lose the larger in single precision.
const RADII: std::ops::Range<f64> = 0.01..5000.0;

/// The radius in mm of the ring that marks a point, where the tool cannot plunge and may be dark at rest.
const DOT: f64 = 0.1;

/// GRBL's line holds 79 characters.
const LONGEST_COMMENT: usize = 70;

struct Writer<'a> {
    out: &'a mut String,
    machine: &'a Machine,
    tolerance: f64,
    /// The program's units in one mm.
    scale: f64,
    places: u32,
    /// As the controller has it: rounded, and in the program's unit.
    here: Point,
    feed: Option<f64>,
    /// The lines that started the tool and those that will stop it, while it is on.
    running: Option<(Vec<String>, &'a [String])>,
}

pub fn render<'a>(program: &Program<'a>, out: &'a mut String) -> fmt::Result {
    let machine = program.machine;
    let (scale, places) = if machine.unit == Unit::Inch {
        (1.0 / 25.4, 5)
    } else {
        (1.0, 4)
    };
    let tolerance = program.tolerance;
    let mut writer = Writer {
        out,
        machine,
        tolerance,
        scale,
        places,
        here: Point::default(),
        feed: None,
        running: None,
    };
    writer.begin(&program.title)?;
    let mut previous = None;
    for cut in &program.sheet.cuts {
        if let Some(name) = program.names[cut.copy].filter(|_| previous.replace(cut.copy) != Some(cut.copy)) {
            writer.comment(&format!("part {name}"))?;
        }
        writer.cut(cut, &program.operations[cut.operation])?;
    }
    writer.switch_off()?;
    writer.lines(&machine.footer)
}

impl<'a> Writer<'a> {
    fn begin(&mut self, title: &str) -> fmt::Result {
        let machine = self.machine;
        // A tape mark and a program number are valid only at the very top.
        let opening = machine
            .header
            .iter()
            .take_while(|line| line.starts_with(['%', 'O']))
            .count();
        self.lines(&machine.header[..opening])?;
        self.comment(&format!("snugnest: {title}"))?;
        let depth = machine
            .cut
            .depth
            .map(|depth| format!(", depth {} mm", Decimal(depth, 4)))
            .unwrap_or_default();
        self.comment(&format!(
            "for {}, kerf {} mm{depth}",
            machine.name,
            Decimal(machine.kerf, 4)
        ))?;
        let modes = format!("G{} G17 G90 G94", if machine.unit == Unit::Inch { 20 } else { 21 });
        writeln!(self.out, "{modes}")?;
        self.lines(&machine.tool_off)?;
        if opening < machine.header.len() {
            self.lines(&machine.header[opening..])?;
            // Whatever the header has set, the numbers below must mean what they say.
            writeln!(self.out, "{modes}")?;
        }
        machine
            .z
            .map_or(Ok(()), |z| writeln!(self.out, "G0 Z{}", self.number(z.safe_height)))
    }

    fn cut(&mut self, cut: &Cut, operation: &'a Operation) -> fmt::Result {
        let (z, feed) = (self.machine.z, operation.feed * cut.feed_share);
        let is_dot = cut.steps.is_empty() && z.is_none();
        let rim = |side: f64| cut.start + Point::new(side * DOT, 0.0);
        for step in moves(cut, operation, z) {
            match step {
                Move::Travel(point) => {
                    self.here = self.rounded(if is_dot { rim(1.0) } else { point });
                    writeln!(self.out, "G0 {}", self.words('X', 'Y', self.here))?;
                }
                Move::Start if is_dot => {
                    self.switch_on(operation)?;
                    [1.0, -1.0].into_iter().try_for_each(|side| {
                        self.segment(
                            Segment {
                                start: rim(side),
                                end: rim(-side),
                                bulge: 1.0,
                            },
                            feed,
                        )
                    })?;
                }
                Move::Start => self.switch_on(operation)?,
                Move::Plunge(height) => self.feed_to(height)?,
                Move::Cut(step) => self.segment(step.segment, feed)?,
                Move::Stop => self.withdraw()?,
            }
        }
        Ok(())
    }

    fn switch_on(&mut self, operation: &'a Operation) -> fmt::Result {
        let power = Decimal(operation.power.unwrap_or(0.0), 3).to_string();
        let lines: Vec<String> = operation
            .tool_on
            .iter()
            .map(|line| line.replace("{power}", &power))
            .collect();
        if self.running.as_ref().is_some_and(|(started, _)| *started == lines) {
            return Ok(());
        }
        self.switch_off()?;
        self.lines(&lines)?;
        self.running = Some((lines, &operation.tool_off));
        let delay = Decimal(operation.pierce_delay, 3);
        if delay.rounded() > 0.0 {
            writeln!(self.out, "G4 P{delay}")
        } else {
            Ok(())
        }
    }

    fn switch_off(&mut self) -> fmt::Result {
        self.running.take().map_or(Ok(()), |(_, lines)| self.lines(lines))
    }

    /// A bit leaves the stock while it still turns.
    fn withdraw(&mut self) -> fmt::Result {
        match self.machine.z {
            Some(z) if z.keep_running => writeln!(self.out, "G0 Z{}", self.number(z.safe_height)),
            Some(z) => {
                write!(self.out, "G1 Z{}", self.number(z.safe_height))?;
                self.end_move(z.plunge_feed.max(self.machine.cut.feed.unwrap_or(0.0)))?;
                self.switch_off()
            }
            None => self.switch_off(),
        }
    }

    fn feed_to(&mut self, height: f64) -> fmt::Result {
        write!(self.out, "G1 Z{}", self.number(height))?;
        self.end_move(self.machine.z.map_or(0.0, |z| z.plunge_feed))
    }

    fn segment(&mut self, segment: Segment, feed: f64) -> fmt::Result {
        let is_curved = segment.sagitta() > FLAT;
        if is_curved && (segment.bulge.abs() > 1.0 + 1e-6 || !RADII.contains(&segment.radius())) {
            return segment
                .halves()
                .into_iter()
                .try_for_each(|half| self.segment(half, feed));
        }
        let end = self.rounded(segment.end);
        if end == self.here {
            return Ok(());
        }
        if is_curved {
            // The centre is that of the arc between the rounded ends, so both radii agree for the controller.
            let arm = Segment {
                start: self.here,
                end,
                bulge: segment.bulge,
            }
            .centre()
                - self.here;
            let code = if segment.bulge > 0.0 { 3 } else { 2 };
            write!(
                self.out,
                "G{code} {} {}",
                self.words('X', 'Y', end),
                self.words('I', 'J', arm)
            )?;
        } else {
            write!(self.out, "G1 {}", self.words('X', 'Y', end))?;
        }
        self.here = end;
        self.end_move(feed)
    }

    fn end_move(&mut self, feed: f64) -> fmt::Result {
        if self.feed.replace(feed) != Some(feed) {
            write!(self.out, " F{}", Decimal(feed * self.scale, self.places - 1))?;
        }
        writeln!(self.out)
    }

    /// The profile's own lines, which may set a feed.
    fn lines(&mut self, lines: &[String]) -> fmt::Result {
        self.feed = None;
        let tolerance = self.number(self.tolerance.max(1e-3)).to_string();
        lines
            .iter()
            .try_for_each(|line| writeln!(self.out, "{}", line.replace("{tolerance}", &tolerance)))
    }

    /// GRBL acts on `!`, `?`, `~` and bytes above 127 even in a comment, and LinuxCNC on a comment's first word, so
    /// `text` must begin with a word of ours.
    fn comment(&mut self, text: &str) -> fmt::Result {
        let is_inert = |character: char| character.is_ascii_alphanumeric() || " -_.,:+".contains(character);
        let inert = text
            .chars()
            .take(LONGEST_COMMENT)
            .map(|character| if is_inert(character) { character } else { '_' });
        writeln!(self.out, "({})", inert.collect::<String>())
    }

    fn number(&self, millimetres: f64) -> Decimal {
        Decimal(millimetres * self.scale, self.places)
    }

    fn rounded(&self, point: Point) -> Point {
        Point::new(self.number(point.x).rounded(), self.number(point.y).rounded())
    }

    fn words(&self, first: char, second: char, point: Point) -> impl fmt::Display + use<> {
        let (x, y) = (Decimal(point.x, self.places), Decimal(point.y, self.places));
        fmt::from_fn(move |formatter| write!(formatter, "{first}{x} {second}{y}"))
    }
}
