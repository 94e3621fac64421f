//! HPGL for cutting tables and plotters, in absolute moves and straight lines only.

use std::fmt::{self, Write};

use super::Program;
use crate::geometry::Point;
use crate::toolpath::{Move, Output};

const UNITS_PER_MM: f64 = 40.0;

/// Old plotters have small buffers for one instruction.
const POINTS_PER_INSTRUCTION: usize = 16;

pub fn render(program: &Program, out: &mut String) -> fmt::Result {
    let plotted = |point: Point| {
        let point = point - program.origin;
        (
            (point.x * UNITS_PER_MM).round() as i64,
            (point.y * UNITS_PER_MM).round() as i64,
        )
    };
    write_instructions(out, &program.machine.hpgl.header)?;
    writeln!(out, "PA;")?;
    let mut pen = None;
    for (cut, moves) in program.moves(Output::Hpgl) {
        let Some(cut) = cut else {
            writeln!(out, "PU;")?;
            for step in moves {
                if let Move::Travel(point) = step {
                    write_travel(out, plotted(point))?;
                }
            }
            continue;
        };
        let operation = &program.operations[cut.operation];
        if pen.replace(operation.pen) != Some(operation.pen) {
            writeln!(out, "PU;\nSP{};", operation.pen)?;
        }
        let mut points = Vec::new();
        let mut here = cut.start;
        for step in moves {
            match step {
                Move::Travel(point) => {
                    write_travel(out, plotted(point))?;
                    here = point;
                }
                Move::Cut(stroke) => {
                    // A plotter's own arcs are coarse chords.
                    stroke.segment.flatten_into(program.tolerance, &mut points);
                    here = stroke.segment.end;
                }
                Move::Stop => write_stroke(out, points.drain(..).chain([here]).map(plotted).collect())?,
                Move::Start | Move::Plunge(_) | Move::Turn(_) => {}
            }
        }
    }
    write_instructions(out, &program.machine.hpgl.footer)
}

fn write_instructions(out: &mut String, lines: &[String]) -> fmt::Result {
    lines
        .iter()
        .try_for_each(|line| writeln!(out, "{};", line.trim_end_matches(';')))
}

fn write_travel(out: &mut String, (x, y): (i64, i64)) -> fmt::Result {
    writeln!(out, "PU{x},{y};")
}

/// The pen is already over the first point. A stroke of one point is a dot.
fn write_stroke(out: &mut String, mut points: Vec<(i64, i64)>) -> fmt::Result {
    points.dedup();

    for run in points[usize::from(points.len() > 1)..].chunks(POINTS_PER_INSTRUCTION) {
        let pairs: Vec<String> = run.iter().map(|(x, y)| format!("{x},{y}")).collect();
        writeln!(out, "PD{};", pairs.join(","))?;
    }
    Ok(())
}
