//! Single lines of G-code, in the profile's unit and dialect.

use std::fmt::{self, Write};

use crate::export::Program;
use crate::geometry::{Point, Segment};
use crate::model::Decimal;
use crate::toolpath::Stroke;
use crate::toolpath::machine::{Dialect, Machine, Unit};

/// An arc that bows less than this, in mm, is a line. It might otherwise round to a full circle.
const FLAT: f64 = 1e-3;

/// Controllers refuse smaller radii, in mm, and lose the larger in single precision.
const RADII: std::ops::Range<f64> = 0.01..5000.0;

/// GRBL's line holds 79 characters.
const LONGEST_COMMENT: usize = 70;

/// In degrees per minute, which is what `F` means when only the A axis moves: a quarter turn in half a second.
const TURNING_FEED: f64 = 10_800.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Feed {
    /// In mm per minute.
    Number(f64),
    /// This share of the controller's own.
    Controller(f64),
}

pub struct Words<'a> {
    out: &'a mut String,
    machine: &'a Machine,
    tolerance: f64,
    origin: Point,
    /// The program's units in one mm.
    scale: f64,
    places: u32,
    /// As the controller has it: rounded, from the origin, and in the program's unit.
    here: Point,
    height: f64,
    angle: f64,
    feed: Option<Feed>,
}

impl<'a> Words<'a> {
    pub fn new(out: &'a mut String, program: &Program<'a>) -> Self {
        let (scale, places) = if program.machine.unit == Unit::Inch {
            (1.0 / 25.4, 5)
        } else {
            (1.0, 4)
        };
        Self {
            out,
            machine: program.machine,
            tolerance: program.tolerance,
            origin: program.origin,
            scale,
            places,
            here: Point::default(),
            height: 0.0,
            angle: 0.0,
            feed: None,
        }
    }

    pub fn modes(&mut self) -> fmt::Result {
        let unit = if self.machine.unit == Unit::Inch { 20 } else { 21 };
        match self.machine.dialect {
            Dialect::Standard => writeln!(self.out, "G{unit} G17 G90 G94"),
            Dialect::Marlin => writeln!(self.out, "G{unit}\nG90"),
        }
    }

    /// The profile's own lines.
    pub fn lines(&mut self, lines: &[String]) -> fmt::Result {
        let tolerance = self.number(self.tolerance.max(1e-3)).to_string();
        for line in lines {
            // A line may set a feed, by a word or by a macro.
            if !matches!(self.feed, Some(Feed::Controller(_))) || line.contains(['F', 'f', 'T', 't']) {
                self.feed = None;
            }
            writeln!(self.out, "{}", line.replace("{tolerance}", &tolerance))?;
        }
        Ok(())
    }

    /// GRBL acts on `!`, `?`, `~` and bytes above 127 even in a comment, and LinuxCNC on a comment's first word, so
    /// `text` must begin with a word of ours.
    pub fn comment(&mut self, text: &str) -> fmt::Result {
        let is_inert = |character: char| character.is_ascii_alphanumeric() || " -_.,:+".contains(character);
        let inert = text
            .chars()
            .take(LONGEST_COMMENT)
            .map(|character| if is_inert(character) { character } else { '_' });
        let inert: String = inert.collect();
        match self.machine.dialect {
            Dialect::Standard => writeln!(self.out, "({inert})"),
            Dialect::Marlin => writeln!(self.out, "; {inert}"),
        }
    }

    pub fn dwell(&mut self, seconds: f64) -> fmt::Result {
        let time = match self.machine.dialect {
            Dialect::Standard => Decimal(seconds, 3),
            Dialect::Marlin => Decimal(1000.0 * seconds, 0),
        };
        if time.rounded() > 0.0 {
            writeln!(self.out, "G4 P{time}")
        } else {
            Ok(())
        }
    }

    pub fn rapid(&mut self, to: Point) -> fmt::Result {
        self.here = self.rounded(to);
        write!(self.out, "G0 {}", self.pair('X', 'Y', self.here))?;
        self.end_rapid(self.machine.rapid_feed)
    }

    pub fn rapid_z(&mut self, height: f64) -> fmt::Result {
        self.height = height;
        write!(self.out, "G0 Z{}", self.number(height))?;
        self.end_rapid(self.machine.rapid_feed)
    }

    fn end_rapid(&mut self, feed: f64) -> fmt::Result {
        match self.machine.dialect {
            Dialect::Standard => writeln!(self.out),
            Dialect::Marlin => {
                // Some builds keep a feed of their own for rapids, and the others share that of cuts.
                self.feed = None;
                self.end_move(Feed::Number(feed))?;
                self.feed = None;
                Ok(())
            }
        }
    }

    pub fn feed_z(&mut self, height: f64, feed: f64) -> fmt::Result {
        self.height = height;
        write!(self.out, "G1 Z{}", self.number(height))?;
        self.end_move(Feed::Number(feed))
    }

    pub fn turn(&mut self, angle: f64, is_in_stock: bool) -> fmt::Result {
        self.angle = angle;
        if is_in_stock {
            self.feed = None;
            writeln!(self.out, "G1 A{} F{TURNING_FEED}", Decimal(angle, 3))
        } else {
            writeln!(self.out, "G0 A{}", Decimal(angle, 3))
        }
    }

    /// Takes up the controller's feed, if that is the one. It has a line to itself, as QtPlasmaC's filter needs.
    pub fn controller_feed(&mut self, feed: Feed) -> fmt::Result {
        let (Feed::Controller(share), Some(word)) = (feed, &self.machine.controller_feed) else {
            return Ok(());
        };
        match self.feed.replace(feed) {
            Some(same) if same == feed => Ok(()),
            _ if share == 1.0 => writeln!(self.out, "F{word}"),
            _ => writeln!(self.out, "F[{word} * {}]", Decimal(share, 3)),
        }
    }

    /// From where the tool is, and back to there.
    pub fn circle(&mut self, centre: Point, is_clockwise: bool, feed: Feed) -> fmt::Result {
        self.controller_feed(feed)?;
        let (end, arm) = (
            self.pair('X', 'Y', self.here),
            self.pair('I', 'J', self.rounded(centre) - self.here),
        );
        write!(self.out, "G{} {end} {arm}", if is_clockwise { 2 } else { 3 })?;
        self.end_move(feed)
    }

    pub fn stroke(&mut self, stroke: Stroke, feed: Feed) -> fmt::Result {
        let segment = stroke.segment;
        let is_curved = segment.sagitta() > FLAT;
        if is_curved && (segment.bulge.abs() > 1.0 + 1e-6 || !RADII.contains(&segment.radius())) {
            let [first, second] = segment.halves();
            let (height, angle) = (
                self.height.midpoint(stroke.height),
                stroke.angle.map(|end| self.angle.midpoint(end)),
            );
            self.stroke(
                Stroke {
                    segment: first,
                    height,
                    angle,
                    ..stroke
                },
                feed,
            )?;
            return self.stroke(
                Stroke {
                    segment: second,
                    ..stroke
                },
                feed,
            );
        }
        let (end, drop) = (self.rounded(segment.end), self.height - stroke.height);
        if end == self.here && drop == 0.0 {
            return Ok(());
        }
        self.controller_feed(feed)?;
        let is_arc = is_curved && end != self.here;
        let code = match is_arc {
            false => 1,
            true if segment.bulge < 0.0 => 2,
            true => 3,
        };
        write!(self.out, "G{code} {}", self.pair('X', 'Y', end))?;
        if drop != 0.0 {
            write!(self.out, " Z{}", self.number(stroke.height))?;
        }
        if let Some(angle) = stroke.angle {
            write!(self.out, " A{}", Decimal(angle, 3))?;
            self.angle = angle;
        }
        if is_arc {
            // The centre is that of the arc between the rounded ends, so both radii agree for the controller.
            let centre = Segment {
                start: self.here,
                end,
                bulge: segment.bulge,
            }
            .centre();
            write!(self.out, " {}", self.pair('I', 'J', centre - self.here))?;
        }
        (self.here, self.height) = (end, stroke.height);
        match (feed, self.machine.z) {
            // On a ramp the bit sinks no faster than it may plunge.
            (Feed::Number(feed), Some(z)) if drop > 0.0 => {
                let fastest = z.plunge_feed * libm::hypot(segment.length(), drop) / drop;
                self.end_move(Feed::Number(feed.min(fastest.floor())))
            }
            _ => self.end_move(feed),
        }
    }

    fn end_move(&mut self, feed: Feed) -> fmt::Result {
        if let Feed::Number(number) = feed
            && self.feed.replace(feed) != Some(feed)
        {
            write!(self.out, " F{}", Decimal(number * self.scale, self.places - 1))?;
        }
        writeln!(self.out)
    }

    fn number(&self, millimetres: f64) -> Decimal {
        Decimal(millimetres * self.scale, self.places)
    }

    fn rounded(&self, point: Point) -> Point {
        let Point { x, y } = point - self.origin;
        Point::new(self.number(x).rounded(), self.number(y).rounded())
    }

    fn pair(&self, first: char, second: char, point: Point) -> impl fmt::Display + use<> {
        let (x, y) = (Decimal(point.x, self.places), Decimal(point.y, self.places));
        fmt::from_fn(move |formatter| write!(formatter, "{first}{x} {second}{y}"))
    }
}
