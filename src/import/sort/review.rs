//! Questions lines that are drawn as their part is, and so can be told from cuts by their shape alone.

use std::collections::BTreeMap;

use super::tree::{Node, Tree};
use super::{crossed, dividing, rings};
use crate::geometry::{Contour, SegmentIndex};
use crate::import::join::{BRANCHES, Joined};
use crate::import::notes::choice;
use crate::import::operations::{Operation, Shape, Standing, add_dashes};
use crate::import::raw_drawing::Stroke;
use crate::import::{Context, ImportSettings};
use crate::model::words::counted;
use crate::model::{Detail, Result};

/// A line's place among the joined loops or chains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LineId {
    Loop(usize),
    Chain(usize),
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub id: LineId,
    pub stroke: &'a Stroke,
}

impl<'a> Line<'a> {
    pub fn of_node(node: &Node<'a>) -> Self {
        Self {
            id: LineId::Loop(node.order),
            stroke: node.stroke,
        }
    }

    pub fn of_chain(index: usize, chains: &'a [Stroke]) -> Self {
        Self {
            id: LineId::Chain(index),
            stroke: &chains[index],
        }
    }

    pub fn contour(self) -> &'a Contour {
        &self.stroke.curve.contour
    }

    pub fn standing(self) -> Standing {
        self.stroke
            .origin
            .as_ref()
            .map_or(Standing::Given, |origin| origin.standing)
    }

    /// The user's word on lines of its shape.
    pub fn given(self, shape: Shape, settings: &ImportSettings) -> Option<Operation> {
        self.stroke.origin.as_ref()?.given(shape, settings)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Operation(Operation),
    /// Cut, though it may not be meant so.
    Doubt,
    /// Other loops take its place.
    Replace,
}

/// What is to change among the lines, and what is to be asked.
#[derive(Default)]
pub struct Review {
    changes: BTreeMap<LineId, Change>,
    new_loops: Vec<(usize, Stroke)>,
    guessed: BTreeMap<Shape, (Operation, Vec<Contour>)>,
}

impl Review {
    pub fn new(tree: &Tree, chains: &[Stroke], context: &mut Context) -> Result<Self> {
        let mut review = Self::default();
        if tree.nodes.iter().any(|node| node.stroke.origin.is_some()) {
            dividing::review(tree, chains, &mut review, context)?;
            crossed::review(tree, chains, &mut review, context)?;
            rings::review(tree, &mut review, context);
        }
        for (shape, (operation, lines)) in std::mem::take(&mut review.guessed) {
            let selector = [shape.selector()];
            let mut choices = vec![operation.arguments(&selector)];
            for other in [Operation::Cut, Operation::Mark, Operation::Ignore] {
                if other != operation {
                    choices.push(other.arguments(&selector));
                }
            }
            if shape == Shape::Dividing {
                choices.insert(1, choice(&["--split-shared"]));
            }
            context
                .notes
                .doubt(message(shape, operation, lines.len()), choices, lines);
        }
        Ok(review)
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    pub fn has_changed(&self, line: Line) -> bool {
        self.changes.contains_key(&line.id)
    }

    /// Follows the user's word on the shape. Without one it takes `guess` and asks, unless the line's group is settled
    /// or is asked about already.
    pub fn settle(&mut self, line: Line, shape: Shape, guess: Operation, settings: &ImportSettings) {
        let guess = (line.standing() == Standing::Sure).then_some(guess);
        self.settle_or_guess(line, shape, guess, settings);
    }

    pub fn settle_or_guess(&mut self, line: Line, shape: Shape, guess: Option<Operation>, settings: &ImportSettings) {
        if self.has_changed(line) {
            return;
        }
        if let Some(operation) = line.given(shape, settings) {
            self.changes.insert(line.id, Change::Operation(operation));
        } else if let Some(guess) = guess {
            let change = if guess == Operation::Cut {
                Change::Doubt
            } else {
                Change::Operation(guess)
            };
            self.changes.insert(line.id, change);
            self.guessed
                .entry(shape)
                .or_insert((guess, Vec::new()))
                .1
                .push(line.contour().clone());
        }
    }

    pub fn remove(&mut self, line: Line) {
        self.changes.insert(line.id, Change::Replace);
    }

    pub fn replace(&mut self, outline: &Node, cells: Vec<Contour>) {
        self.remove(Line::of_node(outline));
        for cell in cells {
            self.new_loops.push((outline.order, outline.stroke.with_contour(cell)));
        }
    }

    /// The lines that are still to be cut. The others go to `details`, or are counted as left out.
    pub fn apply(
        self,
        lines: &Joined<Stroke>,
        details: &mut Vec<Detail>,
        context: &mut Context,
    ) -> Result<Joined<Stroke>> {
        let (mut loops, mut chains, mut uncut) = (self.new_loops, Vec::new(), Vec::new());
        let all_loops = lines
            .loops
            .iter()
            .enumerate()
            .map(|(index, stroke)| (LineId::Loop(index), stroke));
        let all_chains = lines
            .chains
            .iter()
            .enumerate()
            .map(|(index, stroke)| (LineId::Chain(index), stroke));
        for (id, stroke) in all_loops.chain(all_chains) {
            let change = self.changes.get(&id).copied();
            if let None | Some(Change::Doubt | Change::Operation(Operation::Cut)) = change {
                let mut kept = stroke.clone();
                kept.is_doubtful |= change == Some(Change::Doubt);
                match id {
                    LineId::Loop(order) => loops.push((order, kept)),
                    LineId::Chain(_) => chains.push(kept),
                }
                continue;
            }
            uncut.extend(stroke.curve.contour.segments());
            if let Some(Change::Operation(operation)) = change {
                set_aside(stroke, operation, details, context)?;
            }
        }
        let (uncut, reach) = (SegmentIndex::new(uncut), context.same_line());
        context
            .notes
            .withdraw(BRANCHES, |position| uncut.is_within(reach, position));
        loops.sort_by_key(|(order, _)| *order);
        Ok(Joined {
            loops: loops.into_iter().map(|(_, stroke)| stroke).collect(),
            chains,
        })
    }
}

/// Gives a line an operation other than a cut.
pub fn set_aside(
    stroke: &Stroke,
    operation: Operation,
    details: &mut Vec<Detail>,
    context: &mut Context,
) -> Result<()> {
    match operation {
        Operation::Perforate => add_dashes(&stroke.curve, details)?,
        Operation::Ignore => context.notes.leave_out("line of a shape (as asked)", 1),
        _ => details.push(Detail::Mark(stroke.curve.clone())),
    }
    Ok(())
}

fn message(shape: Shape, operation: Operation, count: usize) -> String {
    let (noun, fact, reading) = match shape {
        Shape::Dividing if operation == Operation::Mark => ("line", "would cut a part in two", "marked as a fold"),
        Shape::Dividing => ("line", "would cut a part in two", "cut as a slit, with no kerf offset"),
        Shape::Crossed => (
            "line",
            "on a part, where open lines run through a loop",
            "marked as artwork",
        ),
        Shape::Overlapping => ("loop", "crossed by other lines, as artwork would be", "cut through"),
        Shape::Ring => (
            "loop",
            "at a constant distance round a small hole",
            "marked as a chamfer or counterbore",
        ),
        Shape::Inlay => (
            "hole",
            "with a loop in it at a constant distance",
            "cut, which makes that loop a part",
        ),
        Shape::Seam | Shape::Open => ("loop", "along the outline, as a sew line would be", "cut as a hole"),
    };
    let each = if count == 1 { "it" } else { "each" };
    format!("{} {fact}; {each} is {reading}", counted(count, noun))
}
