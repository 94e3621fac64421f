//! Lines that would cut a part in two: folds, or the shared edges of parts that are drawn as a grid.

use std::collections::BTreeSet;

use super::review::{Line, Review};
use super::tree::{Kind, Node, Tree};
use crate::geometry::{Bounds, Contour, Point, SegmentIndex, SpatialIndex};
use crate::import::Context;
use crate::import::join::{self, SNAP};
use crate::import::limits::Work;
use crate::import::notes::choice;
use crate::import::operations::{Operation, Shape, Standing};
use crate::import::raw_drawing::Stroke;
use crate::import::region::{OFF_CENTRE, Region, boxes_meeting, ends_of, length_of, runs_along};
use crate::model::Result;

/// A bent line or a loop that takes less than this share from a part's edge cuts a notch.
const NOTCH_SHARE: f64 = 0.05;
/// A line whose ends are this share of its length apart is straight.
const STRAIGHT: f64 = 0.98;
/// The cells of a grid differ in area by less than this share.
const SAME_CELL: f64 = 0.01;
/// The sine of a degree.
const PARALLEL: f64 = 0.017;

/// A part that its lines would cut to pieces.
struct Division<'a> {
    outline: &'a Node<'a>,
    lines: Vec<Line<'a>>,
    /// The holes whose edges become those of the pieces.
    opened: Vec<Line<'a>>,
    cells: Vec<Contour>,
}

impl Division<'_> {
    /// Equal pieces, in both rows and columns. A single row is as likely a folded leaflet.
    fn is_grid(&self) -> bool {
        let (first, whole) = (&self.cells[0], self.outline.region.bounds);
        let is_as_large = |cell: &Contour| (cell.area() / first.area() - 1.0).abs() < SAME_CELL;
        let share = |of_cell: f64, of_whole: f64| of_cell / of_whole < 0.5 + SAME_CELL;
        self.cells.iter().all(is_as_large)
            && share(first.bounds().width(), whole.width())
            && share(first.bounds().height(), whole.height())
    }
}

pub fn review(tree: &Tree, chains: &[Stroke], review: &mut Review, context: &mut Context) -> Result<()> {
    let mut lines: Vec<Line> = (0..chains.len()).map(|index| Line::of_chain(index, chains)).collect();
    lines.extend(tree.of_kind(Kind::Slit).map(Line::of_node));
    if lines.is_empty() {
        return Ok(());
    }
    let boxes = SpatialIndex::new(lines.iter().map(|line| line.contour().bounds()));
    let mut divisions = Vec::new();
    for outline in tree.of_kind(Kind::Outline) {
        let near = boxes_meeting(&boxes, outline.region.bounds, &mut context.work)?;
        let near: Vec<Line> = near.into_iter().rev().map(|index| lines[index]).collect();
        if let Some(division) = divide(outline, near, tree, context)? {
            divisions.push(division);
        }
    }

    let settings = context.settings;
    let is_unsettled =
        |line: &Line| line.standing() == Standing::Sure && line.given(Shape::Dividing, settings).is_none();
    let is_named_cut = |line: &Line| line.stroke.origin.as_ref().is_some_and(|origin| origin.is_named_cut);
    let all_lines = || divisions.iter().flat_map(|division| &division.lines);
    let guess = if all_lines().all(is_named_cut) {
        Operation::Cut
    } else {
        Operation::Mark
    };
    let are_grids = !divisions.is_empty() && divisions.iter().all(Division::is_grid) && all_lines().all(is_unsettled);
    if settings.split_shared.is_none() && are_grids {
        let selector = [Shape::Dividing.selector()];
        let mut choices = vec![choice(&["--split-shared"])];
        choices.extend([Operation::Mark, Operation::Cut, Operation::Ignore].map(|other| other.arguments(&selector)));
        let count: usize = divisions.iter().map(|division| division.cells.len()).sum();
        let message = format!("lines run from edge to edge in a grid; it is split along them into {count} parts");
        context.notes.doubt(
            message,
            choices,
            all_lines().map(|line| line.contour().clone()).collect(),
        );
    }
    for division in divisions {
        let is_cut = |line: &Line| {
            line.given(Shape::Dividing, settings)
                .is_none_or(|given| given == Operation::Cut)
        };
        if settings.split_shared.unwrap_or(are_grids) && division.lines.iter().all(is_cut) {
            split(division, review, context);
            continue;
        }
        for line in division.lines {
            review.settle(line, Shape::Dividing, guess, settings);
        }
    }
    Ok(())
}

fn split(division: Division, review: &mut Review, context: &Context) {
    let edges = SegmentIndex::new(division.cells.iter().flat_map(Contour::segments));
    for line in division.lines.into_iter().chain(division.opened) {
        // Of a line that runs on, what is left over stays a slit.
        let mut sides = line.contour().segments();
        if line.contour().closed || sides.all(|side| runs_along(side, &edges, context.same_line())) {
            review.remove(line);
        }
    }
    review.replace(division.outline, division.cells);
}

fn divide<'a>(
    outline: &'a Node<'a>,
    mut lines: Vec<Line<'a>>,
    tree: &'a Tree<'a>,
    context: &mut Context,
) -> Result<Option<Division<'a>>> {
    let reach = context.settings.join().max(context.same_line());
    let is_on_a_hole = |point: Point| {
        let mut near = tree
            .boxes
            .meeting(Bounds::around([point]).grown(reach))
            .map(|index| &tree.nodes[index]);
        near.any(|node| node.kind == Kind::Hole && node.region.touches(point, reach))
    };
    lines.retain(|line| {
        let mut corners = line.contour().vertices.iter().map(|vertex| vertex.point);
        !is_notch(line.contour(), &outline.region, reach, &mut context.work) || corners.any(is_on_a_hole)
    });
    if !meets_any(&outline.region, &lines, context)? {
        return Ok(None);
    }
    let boxes = SpatialIndex::new(lines.iter().map(|line| line.contour().bounds()));
    let (mut holes, mut lattices) = (Vec::new(), Vec::new());
    for hole in tree.children_of(outline) {
        let near = boxes_meeting(&boxes, hole.region.bounds.grown(reach), &mut context.work)?;
        let near: Vec<Line> = near.into_iter().map(|index| lines[index]).collect();
        if is_lattice(hole.region.contour, &near, reach) {
            lattices.push(Line::of_node(hole));
        } else if meets_any(&hole.region, &near, context)? {
            holes.push(hole);
        }
    }
    lines.append(&mut lattices);

    let edges = || {
        [outline]
            .into_iter()
            .chain(holes.iter().copied())
            .map(|node| node.region.contour)
    };
    let contours: Vec<&Contour> = edges().chain(lines.iter().map(|line| line.contour())).collect();
    let mut cells = join::cells(&contours, context)?;
    context.work.spend(cells.len() * holes.len())?;
    cells.retain(|cell| {
        let (within, work) = (point_within(cell), &mut context.work);
        // A sliver is a line drawn twice.
        cell.area() > reach * length_of(cell)
            && outline.region.holds(within, work)
            && !holes.iter().any(|hole| hole.region.holds(within, work))
    });
    if cells.len() < 2 {
        return Ok(None);
    }

    // Whatever the cells' sides run along, but for the part's own edges, divides it.
    let own_edges = SegmentIndex::new(edges().flat_map(Contour::segments));
    let sides = SegmentIndex::new(lines.iter().flat_map(|line| line.contour().segments()));
    let mut owners = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        owners.extend(line.contour().segments().map(|_| index));
    }
    let (mut dividing, same_line) = (BTreeSet::new(), context.same_line());
    for point in cells
        .iter()
        .flat_map(Contour::segments)
        .map(|side| side.point_at(OFF_CENTRE))
    {
        if !own_edges.is_within(same_line, point) {
            let near = sides.near(Bounds::around([point]).grown(same_line));
            dividing.extend(
                near.filter(|(_, side)| side.distance_to(point) <= same_line)
                    .map(|(side, _)| owners[side]),
            );
        }
    }
    let cell_edges = SegmentIndex::new(cells.iter().flat_map(Contour::segments));
    holes.retain(|hole| {
        hole.region
            .contour
            .segments()
            .any(|side| cell_edges.is_within(same_line, side.point_at(OFF_CENTRE)))
    });
    Ok(Some(Division {
        outline,
        lines: dividing.into_iter().map(|index| lines[index]).collect(),
        opened: holes.into_iter().map(Line::of_node).collect(),
        cells,
    }))
}

fn meets_any(region: &Region, lines: &[Line], context: &mut Context) -> Result<bool> {
    let reach = context.settings.join().max(SNAP);
    for line in lines {
        if ends_of(line.contour())
            .into_iter()
            .any(|end| region.touches(end, reach))
            || region.first_intersection(line.contour(), &mut context.work)?.is_some()
        {
            return Ok(true);
        }
    }
    Ok(false)
}

fn is_notch(line: &Contour, outline: &Region, reach: f64, work: &mut Work) -> bool {
    let [start, end] = ends_of(line);
    let mut is_at_edge = |point: Point| outline.touches(point, reach) || !outline.holds(point, work);
    let area = Contour {
        closed: true,
        ..line.clone()
    }
    .area();
    start.distance(end) < STRAIGHT * length_of(line)
        && area < NOTCH_SHARE * outline.area
        && (line.closed || (is_at_edge(start) && is_at_edge(end)))
}

/// Whether a loop is only what crossing lines enclose, as in the middle of a #: at each corner a side runs on.
fn is_lattice(contour: &Contour, lines: &[Line], reach: f64) -> bool {
    let runs_on = |corner: Point, along: Point| {
        lines.iter().flat_map(|line| line.contour().segments()).any(|side| {
            side.distance_to(corner) <= reach && !side.is_arc() && side.heading(0.0).cross(along).abs() < PARALLEL
        })
    };
    let following = contour.segments().cycle().skip(1);
    !lines.is_empty()
        && contour.segments().zip(following).all(|(before, after)| {
            let (arriving, leaving) = (before.heading(1.0), after.heading(0.0));
            let is_corner = arriving.cross(leaving).abs() >= PARALLEL;
            !before.is_arc() && (!is_corner || runs_on(before.end, arriving) || runs_on(before.end, leaving))
        })
}

/// A point just inside a counter-clockwise loop.
fn point_within(cell: &Contour) -> Point {
    let longest = cell
        .segments()
        .max_by(|first, second| first.length().total_cmp(&second.length()));
    longest.map_or(cell.vertices[0].point, |side| {
        side.point_at(OFF_CENTRE) + side.heading(OFF_CENTRE).left() * (10.0 * SNAP)
    })
}
