//! Gathers the pieces that text is shown in into lines.

use std::rc::Rc;

use super::fonts::Font;
use super::resources::transform_of;
use super::syntax::{Operand, numbers};
use crate::geometry::{Point, Transform};
use crate::import::formats::canvas::CAPITAL_SHARE;
use crate::import::raw_drawing::placed_text;
use crate::model::{Detail, Result, Style, text_width};

/// Gaps over the font's size: from the first on they part words, and from the second on lines.
const WORD_GAP: f64 = 0.15;
const COLUMN_GAP: f64 = 1.0;
/// Kerning and accents step back, or off the line, by less than this share of the font's size.
const LINE_SLACK: f64 = 0.3;

/// The part of the graphics state that concerns text.
#[derive(Clone)]
pub struct TextState {
    pub font: Rc<Font>,
    pub size: f64,
    letter_spacing: f64,
    word_spacing: f64,
    stretch: f64,
    leading: f64,
    rise: f64,
    /// Whether glyphs are filled, stroked, both or neither.
    mode: u8,
}

impl Default for TextState {
    fn default() -> Self {
        Self {
            font: Rc::default(),
            size: 0.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            mode: 0,
        }
    }
}

impl TextState {
    /// Obeys `Tc`, `Tw`, `Tz`, `TL`, `Ts` or `Tr`.
    pub fn set(&mut self, operator: &[u8], value: f64) {
        match operator {
            b"Tc" => self.letter_spacing = value,
            b"Tw" => self.word_spacing = value,
            b"Tz" => self.stretch = 0.01 * value,
            b"TL" => self.leading = value,
            b"Ts" => self.rise = value,
            _ => self.mode = value as u8,
        }
    }

    /// Modes 4 to 7 repeat 0 to 3, and clip as well.
    pub fn is_stroked(&self) -> bool {
        matches!(self.mode % 4, 1 | 2)
    }

    /// As is the text that is recognised in a scan.
    pub fn is_invisible(&self) -> bool {
        self.mode % 4 == 3
    }
}

/// Some letters in a row.
pub struct Run {
    pub text: String,
    /// From its start, in units of the font's size, to mm on the page.
    frame: Transform,
    /// In those units.
    width: f64,
}

impl Run {
    pub fn start(&self) -> Point {
        self.frame.offset
    }

    pub fn middle(&self) -> Point {
        self.frame.apply(Point::new(self.width, CAPITAL_SHARE) * 0.5)
    }

    /// Takes in the next run, if that goes on along the same line.
    pub fn absorb(&mut self, next: &Self) -> bool {
        let start = self.frame.inverse().apply(next.start());
        let gap = start.x - self.width;
        let is_alike = self.frame.x_axis.distance(next.frame.x_axis) <= 1e-3 * self.frame.x_axis.length();
        if !(is_alike && start.y.abs() < LINE_SLACK && (-LINE_SLACK..COLUMN_GAP).contains(&gap)) {
            return false;
        }
        if gap > WORD_GAP && !self.text.ends_with(' ') && !next.text.starts_with(' ') {
            self.text.push(' ');
        }
        self.text += &next.text;
        self.width = start.x + next.width;
        true
    }

    /// Our lettering is wider than most fonts, so it is made as small as it takes to stay within the drawn text.
    pub fn into_detail(self, style: Style) -> Detail {
        let fitting = self.width / text_width(&self.text, 1.0);
        let height = if fitting > 0.0 {
            fitting.min(CAPITAL_SHARE)
        } else {
            CAPITAL_SHARE
        };
        placed_text(
            self.text.trim_end().to_owned(),
            Point::default(),
            height,
            0.0,
            style,
            self.frame,
        )
    }
}

/// Where the next glyph goes, and where its line began.
#[derive(Clone, Copy)]
pub struct Cursor {
    here: Transform,
    line: Transform,
}

impl Default for Cursor {
    fn default() -> Self {
        Self {
            here: Transform::IDENTITY,
            line: Transform::IDENTITY,
        }
    }
}

impl Cursor {
    /// Obeys `Tm`, `Td`, `TD` or `T*`.
    pub fn go(&mut self, operator: &[u8], operands: &[Operand], state: &mut TextState) -> Result<()> {
        self.line = match operator {
            b"Tm" => transform_of(numbers(operands)?),
            b"Td" | b"TD" => {
                let [x, y] = numbers(operands)?;
                if operator == b"TD" {
                    state.leading = -y;
                }
                Transform::translation(Point::new(x, y)).then(self.line)
            }
            _ => Transform::translation(Point::new(0.0, -state.leading)).then(self.line),
        };
        self.here = self.line;
        Ok(())
    }

    fn advance(&mut self, length: f64, state: &TextState) {
        self.here = Transform::translation(Point::new(length * state.stretch, 0.0)).then(self.here);
    }

    /// Moves past a text, or back by a number of thousandths of the font's size.
    pub fn show(&mut self, piece: &Operand, state: &TextState, to_page: Transform) -> Option<Run> {
        let codes = match piece {
            Operand::Text(codes) => codes,
            Operand::Number(back) => {
                self.advance(-0.001 * back * state.size, state);
                return None;
            }
            _ => return None,
        };
        let frame = Transform::scale(state.size * state.stretch, state.size)
            .then(Transform::translation(Point::new(0.0, state.rise)))
            .then(self.here)
            .then(to_page);
        let (mut text, mut length) = (String::new(), 0.0);
        for glyph in state.font.glyphs(codes) {
            text += &glyph.letters;
            length += glyph.width * state.size + state.letter_spacing;
            if glyph.is_space {
                length += state.word_spacing;
            }
        }
        self.advance(length, state);
        let width = length / state.size;
        frame.determinant().is_normal().then_some(Run { text, frame, width })
    }
}
