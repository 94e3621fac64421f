//! G-code in the words that controllers share. All else comes from the profile.

mod words;

use std::fmt;

use words::{Feed, Words};

use super::Program;
use crate::geometry::{Bounds, Point, Segment};
use crate::model::Decimal;
use crate::toolpath::machine::{Machine, Operation};
use crate::toolpath::{Cut, Move, Output, Purpose, Stroke};

/// The radius in mm of the ring that marks a point, where the tool cannot plunge and may be dark at rest.
const DOT: f64 = 0.1;

/// A smaller hole's path, by its radius in mm, is no circle once it has been rounded.
const LEAST_WHOLE_CIRCLE: f64 = 0.1;

struct Writer<'a> {
    words: Words<'a>,
    machine: &'a Machine,
    tolerance: f64,
    /// The lines that started the tool and those that will stop it, while it is on.
    running: Option<(Vec<String>, &'a [String])>,
    /// The lines that chose the tool in use. `None` in a program with only the one that cuts.
    tool: Option<&'a [String]>,
    is_in_stock: bool,
}

pub fn render<'a>(program: &Program<'a>, out: &'a mut String) -> fmt::Result {
    let machine = program.machine;
    let usual_tool = machine.cut.tool_change.as_deref().unwrap_or_default();
    let changes_tools = program
        .cuts
        .iter()
        .any(|cut| program.operations[cut.operation].tool_change != usual_tool);
    let mut writer = Writer {
        words: Words::new(out, program),
        machine,
        tolerance: program.tolerance,
        running: None,
        tool: changes_tools.then_some(&[]),
        is_in_stock: false,
    };
    writer.begin(&program.title)?;
    let mut previous = None;
    for (cut, moves) in program.moves(Output::Gcode) {
        let Some(cut) = cut else {
            writer.park(&moves)?;
            continue;
        };
        if previous.replace(cut.copy) != Some(cut.copy) {
            match cut.copy.map(|copy| program.names[copy]) {
                Some(Some(name)) => writer.words.comment(&format!("part {name}"))?,
                Some(None) => {}
                None => writer.words.comment("for the offcut")?,
            }
        }
        writer.cut(cut, &program.operations[cut.operation], &moves)?;
    }
    writer.words.lines(&machine.footer)
}

impl<'a> Writer<'a> {
    fn begin(&mut self, title: &str) -> fmt::Result {
        let (machine, words) = (self.machine, &mut self.words);
        // A tape mark and a program number are valid only at the very top.
        let opening = machine
            .header
            .iter()
            .take_while(|line| line.starts_with(['%', 'O']))
            .count();
        words.lines(&machine.header[..opening])?;
        words.comment(&format!("snugnest: {title}"))?;
        let depth = machine
            .cut
            .depth
            .map(|depth| format!(", depth {} mm", Decimal(depth, 4)))
            .unwrap_or_default();
        words.comment(&format!(
            "for {}, kerf {} mm{depth}",
            machine.name,
            Decimal(machine.kerf, 4)
        ))?;
        words.modes()?;
        words.lines(&machine.tool_off)?;
        if opening < machine.header.len() {
            words.lines(&machine.header[opening..])?;
            // Whatever the header has set, the numbers below must mean what they say.
            words.modes()?;
        }
        if let Some(number) = machine.material_number {
            words.lines(&filled(&machine.material_change, "{material}", number))?;
        }
        machine.z.map_or(Ok(()), |z| words.rapid_z(z.safe_height))
    }

    fn park(&mut self, moves: &[Move]) -> fmt::Result {
        self.switch_off()?;
        for step in moves {
            if let Move::Travel(point) = step {
                self.words.rapid(*point)?;
            }
        }
        Ok(())
    }

    fn cut(&mut self, cut: &Cut, operation: &'a Operation, moves: &[Move]) -> fmt::Result {
        let machine = self.machine;
        self.change_tool(operation)?;
        // A controller that slows down by itself keeps the feed that it expects.
        let slows_itself = cut.is_small_hole && !machine.small_hole_on.is_empty();
        let share = if slows_itself { 1.0 } else { cut.feed_share(machine) };
        let feed = if operation.follows_controller {
            Feed::Controller(share)
        } else {
            Feed::Number(share * operation.feed)
        };
        if cut.steps.is_empty() && machine.z.is_none() {
            return self.dot(cut, operation, moves, feed);
        }
        let circle = self.whole_circle(cut);
        let mut last_purpose = None;
        for &step in moves {
            match step {
                Move::Travel(point) => self.words.rapid(point)?,
                Move::Start => {
                    self.words.controller_feed(feed)?;
                    self.switch_on(operation)?;
                    self.is_in_stock = true;
                    if slows_itself {
                        let percent = Decimal(machine.small_hole_feed, 1);
                        self.words
                            .lines(&filled(&machine.small_hole_on, "{percent}", percent))?;
                    }
                }
                Move::Plunge(height) => self.words.feed_z(height, machine.z.map_or(0.0, |z| z.plunge_feed))?,
                Move::Turn(angle) => self.words.turn(angle, self.is_in_stock)?,
                Move::Cut(stroke) => {
                    let is_first_of_its_kind = last_purpose.replace(stroke.purpose) != Some(stroke.purpose);
                    if stroke.purpose == Purpose::Overcut && is_first_of_its_kind {
                        self.words.lines(&machine.overcut_on)?;
                    }
                    match circle.filter(|_| stroke.purpose == Purpose::Edge) {
                        // Every pass comes back to the circle's start.
                        Some((start, centre, is_clockwise)) if stroke.segment.start == start => {
                            self.words.circle(centre, is_clockwise, feed)?;
                        }
                        Some(_) => {}
                        None => self.words.stroke(stroke, feed)?,
                    }
                }
                Move::Stop => {
                    if slows_itself {
                        self.words.lines(&machine.small_hole_off)?;
                    }
                    self.withdraw()?;
                    if last_purpose.take() == Some(Purpose::Overcut) {
                        self.words.lines(&machine.overcut_off)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The start and centre of a small hole that the profile wants as one arc, and whether it runs clockwise.
    fn whole_circle(&self, cut: &Cut) -> Option<(Point, Point, bool)> {
        if !self.machine.whole_circles || !cut.is_small_hole || self.machine.z.is_some() {
            return None;
        }
        let edges = cut.steps.iter().filter(|step| step.purpose == Purpose::Edge);
        let sides: Vec<Segment> = edges.map(|step| step.segment).collect();
        let (first, last) = (sides.first()?, sides.last()?);
        let centre = sides.iter().map(|side| side.bounds()).reduce(Bounds::union)?.centre();
        let radius = centre.distance(first.start);
        let is_on_circle = |point: Point| (point.distance(centre) - radius).abs() <= self.tolerance;
        let is_round = sides
            .iter()
            .all(|side| is_on_circle(side.end) && is_on_circle(side.middle()));
        let is_clockwise = (first.start - centre).cross(first.heading(0.0)) < 0.0;
        let is_whole = first.start.distance(last.end) < 1e-4 && radius >= LEAST_WHOLE_CIRCLE;
        (is_round && is_whole).then_some((first.start, centre, is_clockwise))
    }

    fn dot(&mut self, cut: &Cut, operation: &'a Operation, moves: &[Move], feed: Feed) -> fmt::Result {
        let rim = |side: f64| cut.start + Point::new(side * DOT, 0.0);
        for &corner in &cut.detour {
            self.words.rapid(corner)?;
        }
        for _ in moves.iter().filter(|step| matches!(step, Move::Start)) {
            self.words.rapid(rim(1.0))?;
            self.words.controller_feed(feed)?;
            self.switch_on(operation)?;
            for side in [1.0, -1.0] {
                let segment = Segment {
                    start: rim(side),
                    end: rim(-side),
                    bulge: 1.0,
                };
                let half = Stroke {
                    segment,
                    purpose: Purpose::Edge,
                    height: 0.0,
                    angle: None,
                    is_last_pass: true,
                };
                self.words.stroke(half, feed)?;
            }
            self.switch_off()?;
        }
        Ok(())
    }

    fn change_tool(&mut self, operation: &'a Operation) -> fmt::Result {
        if self.tool.is_none_or(|tool| tool == operation.tool_change) {
            return Ok(());
        }
        self.switch_off()?;
        self.tool = Some(&operation.tool_change);
        self.words.lines(&operation.tool_change)?;
        // A change may leave the head at any height.
        self.machine.z.map_or(Ok(()), |z| self.words.rapid_z(z.safe_height))
    }

    fn switch_on(&mut self, operation: &'a Operation) -> fmt::Result {
        let lines = filled(
            &operation.tool_on,
            "{power}",
            Decimal(operation.power.unwrap_or(0.0), 3),
        );
        if self.running.as_ref().is_some_and(|(started, _)| *started == lines) {
            return Ok(());
        }
        self.switch_off()?;
        self.words.lines(&lines)?;
        self.running = Some((lines, &operation.tool_off));
        self.words.dwell(operation.pierce_delay)
    }

    fn switch_off(&mut self) -> fmt::Result {
        self.running.take().map_or(Ok(()), |(_, lines)| self.words.lines(lines))
    }

    /// A bit leaves the stock while it still turns.
    fn withdraw(&mut self) -> fmt::Result {
        self.is_in_stock = false;
        match self.machine.z {
            Some(z) if z.keep_running => self.words.rapid_z(z.safe_height),
            Some(z) => {
                self.words
                    .feed_z(z.safe_height, z.plunge_feed.max(self.machine.cut.feed.unwrap_or(0.0)))?;
                self.switch_off()
            }
            None => self.switch_off(),
        }
    }
}

fn filled(lines: &[String], placeholder: &str, value: impl fmt::Display) -> Vec<String> {
    let value = value.to_string();
    lines.iter().map(|line| line.replace(placeholder, &value)).collect()
}
