//! Follows the pen over one page of a plot.

use std::rc::Rc;

use super::blade::Blade;
use super::encoded::{self, Step};
use super::figures::Figures;
use super::instructions::Instruction;
use super::labels::Lettering;
use super::pens::Pens;
use super::scaling::Scaling;
use crate::geometry::{Bounds, Contour, Point, Transform};
use crate::import::encoding;
use crate::import::formats::canvas::{Canvas, Fill, Surroundings};
use crate::import::formats::curves::{add_cubic, add_line, placed};
use crate::import::limits::{self, MAX_VERTICES};
use crate::import::paint::{Area, FillRule};
use crate::import::raw_drawing::{Appearance, check_contour};
use crate::model::Result;

/// Speed, force, paper, fonts, questions to the plotter and the like, which change no line.
pub const HARMLESS: &str = "AC AD AP AS BF BP CA CC CF CM CO CR CS CV DC DL DP DS DV EC ES FI FN FS FT GC GM GP IM IV \
    KY LA LM MC MG MS MT NP NR OA OC OD OE OF OG OH OI OK OL OO OP OS OT OW PP PT PW QL RF RP SA SB SD SG SL SS ST SV \
    TD TL TR VA VN VS VU VW WD WU CP SM";

/// The edges that `PM` gathers, for `EP` to draw and `FP` to fill.
#[derive(Default)]
struct Polygon {
    is_gathering: bool,
    /// Where the ring under way began, once it has.
    ring_start: Option<Point>,
    contours: Vec<Contour>,
    is_edged: bool,
    fill: Option<Fill>,
    /// Of the pen that was held when it was filled.
    fill_layer: Surroundings,
}

/// Positions are in mm.
#[derive(Default)]
pub struct Plotter {
    /// The length of a step, in mm.
    step: f64,
    scaling: Scaling,
    blade: Blade,
    pens: Pens,
    lettering: Lettering,
    window: Option<Rc<Area>>,
    position: Point,
    is_relative: bool,
    has_chord_heights: bool,
    pub is_down: bool,
    /// What has been drawn since the pen came down.
    stroke: Contour,
    polygon: Polygon,
    /// Something was drawn at a scale that the plot leaves open.
    pub has_open_scale: bool,
    applies_window: bool,
}

impl Plotter {
    pub fn new(step: f64, blade: Blade, applies_window: bool) -> Self {
        Self {
            step,
            blade,
            applies_window,
            ..Self::default()
        }
    }

    fn to_millimetres(&self) -> Transform {
        self.scaling.to_steps().then(Transform::scale(self.step, self.step))
    }

    fn surroundings(&self) -> Surroundings {
        Surroundings {
            clips: self.window.iter().cloned().collect(),
            ..self.pens.layer()
        }
    }

    pub fn obey(&mut self, instruction: &Instruction, canvas: &mut Canvas) -> Result<()> {
        let figures = Figures {
            instruction,
            pen: self.to_millimetres().inverse().apply(self.position),
            has_chord_heights: self.has_chord_heights,
        };
        match &instruction.name {
            b"PU" | b"PD" | b"PA" | b"PR" => self.plot(instruction, canvas),
            b"PE" => self.plot_encoded(instruction, canvas),
            b"AA" | b"AR" => self.follow(&figures.arc_about_centre()?, canvas),
            b"AT" | b"RT" => self.follow(&figures.arc_through_point()?, canvas),
            b"BZ" | b"BR" => self.follow_curves(instruction, canvas),
            b"CI" => self.add_figure(&figures.circle()?, None, canvas),
            b"EA" | b"ER" => self.add_figure(&figures.rectangle()?, None, canvas),
            b"RA" | b"RR" => self.add_figure(&figures.rectangle()?, Some(FillRule::EvenOdd), canvas),
            b"EW" => self.add_figure(&figures.wedge()?, None, canvas),
            b"WG" => self.add_figure(&figures.wedge()?, Some(FillRule::EvenOdd), canvas),
            b"PM" => self.gather_polygon(instruction.number_or(0, 0.0), canvas),
            b"EP" => self.edge_polygon(canvas),
            b"FP" => {
                let is_non_zero = instruction.number_or(0, 0.0) == 1.0;
                self.fill_polygon(if is_non_zero {
                    FillRule::NonZero
                } else {
                    FillRule::EvenOdd
                });
                Ok(())
            }
            b"LB" => self.add_label(instruction, canvas),
            _ if HARMLESS.contains(instruction.name()) => Ok(()),
            _ => self.change_state(instruction, canvas),
        }
    }

    fn change_state(&mut self, instruction: &Instruction, canvas: &mut Canvas) -> Result<()> {
        self.end_stroke(canvas)?;
        let span = self.scaling.span() * self.step;
        match &instruction.name {
            b"SP" => self.pens.select(instruction.number_or(0, 0.0)),
            b"PC" | b"UL" | b"LT" => self.pens.set(instruction, span.length())?,
            b"IP" | b"IR" | b"PS" | b"SC" | b"RO" => self.scaling.set(instruction)?,
            b"SI" | b"SR" | b"DI" | b"DR" | b"LO" => self.lettering.set(instruction, span),
            b"IW" => self.set_window(instruction)?,
            b"CT" => self.has_chord_heights = instruction.number_or(0, 0.0) == 1.0,
            b"DT" => {}
            b"IN" | b"DF" => {
                self.end_polygon(canvas)?;
                self.scaling.drop_user_units();
                self.pens.draw_solid();
                (self.lettering, self.window) = (Lettering::default(), None);
                (self.is_relative, self.has_chord_heights) = (false, false);
                if &instruction.name == b"IN" {
                    self.scaling.reset();
                    self.pens = Pens::default();
                    (self.position, self.is_down) = (Point::default(), false);
                }
            }
            _ => canvas
                .raw
                .notes
                .leave_out(format!("instruction {}, which is not read", instruction.name()), 1),
        }
        Ok(())
    }

    fn set_window(&mut self, instruction: &Instruction) -> Result<()> {
        self.window = None;
        if instruction.numbers.is_empty() || !self.applies_window {
            return Ok(());
        }
        let [left, bottom, right, top] = instruction.needs()?;
        let corners = Bounds::around([Point::new(left, bottom), Point::new(right, top)]).corners();
        let window = Contour::polyline(corners, true).transformed(self.to_millimetres());
        check_contour(&window)?;
        self.window = Some(Rc::new(Area::new(&[window], FillRule::NonZero)));
        Ok(())
    }

    fn target(&self, point: Point, is_relative: bool) -> Point {
        if is_relative {
            self.position + self.to_millimetres().apply_to_vector(point)
        } else {
            self.to_millimetres().apply(point)
        }
    }

    fn plot(&mut self, instruction: &Instruction, canvas: &mut Canvas) -> Result<()> {
        match &instruction.name {
            b"PU" => self.set_pen_down(false, canvas)?,
            b"PD" => self.set_pen_down(true, canvas)?,
            name => self.is_relative = name == b"PR",
        }
        for &[x, y] in instruction.groups()? {
            self.move_to(self.target(Point::new(x, y), self.is_relative))?;
        }
        Ok(())
    }

    fn plot_encoded(&mut self, instruction: &Instruction, canvas: &mut Canvas) -> Result<()> {
        for step in encoded::steps(instruction)? {
            match step {
                Step::Pen(number) => {
                    self.end_stroke(canvas)?;
                    self.pens.select(number);
                }
                Step::Move {
                    to,
                    is_absolute,
                    is_drawn,
                } => {
                    self.set_pen_down(is_drawn, canvas)?;
                    self.move_to(self.target(to, !is_absolute))?;
                }
            }
        }
        Ok(())
    }

    fn set_pen_down(&mut self, is_down: bool, canvas: &mut Canvas) -> Result<()> {
        self.is_down = is_down;
        if is_down {
            self.continue_stroke()
        } else {
            self.end_stroke(canvas)
        }
    }

    /// Makes sure that the stroke ends at the pen.
    fn continue_stroke(&mut self) -> Result<()> {
        if self.stroke.vertices.is_empty() {
            add_line(&mut self.stroke, self.position);
        }
        if self.polygon.is_gathering {
            self.polygon.ring_start.get_or_insert(self.position);
        }
        self.has_open_scale |= self.scaling.is_open();
        limits::check(self.stroke.vertices.len() as u64, MAX_VERTICES, "vertices")
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        if self.is_down {
            self.continue_stroke()?;
            if target != self.position {
                add_line(&mut self.stroke, target);
            }
        }
        self.position = target;
        Ok(())
    }

    /// Moves along a contour in the plot's units that starts at the pen.
    fn follow(&mut self, path: &Contour, canvas: &mut Canvas) -> Result<()> {
        let path = placed(path, self.to_millimetres(), canvas.raw)?;
        let Some(end) = path.vertices.last().map(|vertex| vertex.point) else {
            return Ok(());
        };
        if self.is_down {
            self.continue_stroke()?;
            self.stroke.vertices.pop();
            self.stroke.vertices.extend(path.vertices);
        }
        self.position = end;
        Ok(())
    }

    fn follow_curves(&mut self, instruction: &Instruction, canvas: &mut Canvas) -> Result<()> {
        let is_relative = &instruction.name == b"BR";
        for numbers in instruction.groups::<6>()? {
            let controls =
                [0, 2, 4].map(|index| self.target(Point::new(numbers[index], numbers[index + 1]), is_relative));
            if self.is_down {
                self.continue_stroke()?;
                add_cubic(&mut self.stroke, controls, 0.0, canvas.raw)?;
            }
            self.position = controls[2];
        }
        Ok(())
    }

    fn end_stroke(&mut self, canvas: &mut Canvas) -> Result<()> {
        let stroke = std::mem::take(&mut self.stroke);
        if stroke.vertices.is_empty() {
            return Ok(());
        }
        match self.blade.drawn(stroke) {
            Some(stroke) => self.add_line_work(stroke, canvas),
            None => {
                canvas.raw.notes.leave_out("precut that aligns the blade", 1);
                Ok(())
            }
        }
    }

    fn add_line_work(&mut self, contour: Contour, canvas: &mut Canvas) -> Result<()> {
        if !self.polygon.is_gathering {
            return canvas.paint(vec![contour], Some(&self.pens.pen()), None, &self.surroundings());
        }
        if contour.vertices.len() > 1 {
            canvas.raw.count_samples(contour.vertices.len())?;
            self.polygon.contours.push(contour);
        }
        Ok(())
    }

    /// It is drawn whether the pen is up or down, and leaves the pen where it was.
    fn add_figure(&mut self, figure: &Contour, fill: Option<FillRule>, canvas: &mut Canvas) -> Result<()> {
        // A pen that comes down for a circle leaves no dot worth keeping.
        if self.stroke.vertices.len() == 1 {
            self.stroke.vertices.clear();
        }
        self.has_open_scale |= self.scaling.is_open();
        let figure = placed(figure, self.to_millimetres(), canvas.raw)?;
        let Some(rule) = fill else {
            return self.add_line_work(figure, canvas);
        };
        self.end_polygon(canvas)?;
        self.polygon.contours = vec![figure];
        self.fill_polygon(rule);
        Ok(())
    }

    /// Mode 0 starts a polygon, 1 closes one of its rings, and 2 closes the last.
    fn gather_polygon(&mut self, mode: f64, canvas: &mut Canvas) -> Result<()> {
        if mode == 0.0 {
            self.finish(canvas)?;
            self.polygon.is_gathering = true;
            return Ok(());
        }
        if !self.polygon.is_gathering {
            return Ok(());
        }
        if let Some(start) = self.polygon.ring_start.take()
            && let Some(first) = self.stroke.vertices.first()
        {
            if first.point == start {
                self.stroke.closed = true;
            } else {
                add_line(&mut self.stroke, start);
            }
        }
        self.end_stroke(canvas)?;
        self.polygon.is_gathering = mode == 1.0;
        Ok(())
    }

    /// The fill waits, since it is one shape with an edge that may follow.
    fn fill_polygon(&mut self, rule: FillRule) {
        let colour = self.pens.pen().colour;
        self.polygon.fill = Some(Fill { colour, rule });
        self.polygon.fill_layer = self.surroundings();
    }

    fn edge_polygon(&mut self, canvas: &mut Canvas) -> Result<()> {
        let around = self.surroundings();
        let fill = self
            .polygon
            .fill
            .take_if(|_| self.polygon.fill_layer.layer == around.layer);
        self.polygon.is_edged = true;
        canvas.paint(self.polygon.contours.clone(), Some(&self.pens.pen()), fill, &around)
    }

    fn end_polygon(&mut self, canvas: &mut Canvas) -> Result<()> {
        let polygon = std::mem::take(&mut self.polygon);
        if polygon.fill.is_none() && !polygon.is_edged {
            canvas
                .raw
                .notes
                .leave_out("polygon that is neither edged nor filled", polygon.contours.len());
        }
        if polygon.fill.is_none() || polygon.contours.is_empty() {
            return Ok(());
        }
        canvas.paint(polygon.contours, None, polygon.fill, &polygon.fill_layer)
    }

    fn add_label(&mut self, instruction: &Instruction, canvas: &mut Canvas) -> Result<()> {
        self.end_stroke(canvas)?;
        let around = self.surroundings();
        let style = around.style(self.pens.pen().colour);
        let text = encoding::decoded(instruction.text);
        let (lines, end) = self
            .lettering
            .write(&text, self.position, self.scaling.rotation(), &style);
        self.position = end;
        for line in lines {
            canvas.raw.add(around.item(line, Appearance::Text))?;
        }
        Ok(())
    }

    /// Hands over all that is still under way.
    pub fn finish(&mut self, canvas: &mut Canvas) -> Result<()> {
        self.end_stroke(canvas)?;
        self.end_polygon(canvas)
    }
}
