//! Weighs the clues about a group's lines, and gives the likelier operation.
//!
//! Each clue has a weight: above zero for cutting, below for marking. The conventions for colours
//! conflict, so a colour can tip the balance but never makes a verdict sure. Nor does geometry make a mark sure.

use super::colours;
use super::conventions::is_etched_in_boxes_py;
use super::groups::{BY_NAME, Group, GroupKey, OUTLINES, Operation, Verdict};
use super::names::{Force, Meaning, is_generated};
use super::survey::{Tally, is_stroked};
use crate::import::raw_drawing::Appearance;

/// The sum from which lines are cut with no question, if no clue speaks against it.
const SURE_CUT: i32 = 3;
/// The sum from which they are marked with no question, if the way of drawing has a share in it.
const SURE_MARK: i32 = -6;

/// So many parallel slits are a living hinge.
const LEAST_HINGE_SLITS: usize = 10;
/// A loop with this share of the area of the largest part is large enough to be a part itself.
const PART_SHARE: f64 = 0.05;
/// So is one of this many mm², the size of a key tag.
const PART_AREA: f64 = 900.0;

#[derive(Clone, Copy, PartialEq)]
enum Source {
    /// A name or a colour that does not decide by itself.
    Hint,
    /// The way of drawing.
    Drawing,
    Geometry,
}

struct Clue {
    weight: i32,
    source: Source,
    reason: &'static str,
}

#[derive(Default)]
struct Clues(Vec<Clue>);

impl Clues {
    fn add(&mut self, holds: bool, weight: i32, source: Source, reason: &'static str) {
        if holds {
            self.0.push(Clue { weight, source, reason });
        }
    }

    fn verdict(&self) -> Verdict {
        let sum: i32 = self.0.iter().map(|clue| clue.weight).sum();
        if sum >= 0 {
            let strongest = self.0.iter().max_by_key(|clue| clue.weight);
            let reason = strongest.map_or("nothing speaks against it", |clue| clue.reason);
            let is_contested = self.0.iter().any(|clue| clue.weight < 0);
            return if sum >= SURE_CUT && !is_contested {
                Verdict::sure(Operation::Cut, reason)
            } else {
                Verdict::doubtful(Operation::Cut, reason)
            };
        }
        let strongest = self.0.iter().min_by_key(|clue| clue.weight);
        let reason = strongest.map_or("", |clue| clue.reason);
        let is_drawn_as_mark = self
            .0
            .iter()
            .any(|clue| clue.weight < 0 && clue.source == Source::Drawing);
        if sum <= SURE_MARK && is_drawn_as_mark {
            Verdict::sure(Operation::Mark, reason)
        } else {
            Verdict::doubtful(Operation::Mark, reason)
        }
    }
}

pub fn could_be_a_part(area: f64, largest_part: f64) -> bool {
    area > 0.0 && (area >= PART_SHARE * largest_part || area >= PART_AREA)
}

/// Whether the author would see one layer in the two.
pub fn share_a_layer(first: &GroupKey, second: &GroupKey) -> bool {
    first.has_layer_of(second) || first.layers().chain(second.layers()).all(is_generated)
}

/// For lines that lie on the parts of other `groups`. `elsewhere` is the tally of the group's other lines.
pub fn on_a_part(group: &Group, tally: &Tally, elsewhere: &Tally, groups: &[Group]) -> Verdict {
    use Source::{Drawing, Geometry, Hint};
    let key = &group.key;
    if tally.loops + tally.chains == 0 {
        return Verdict::sure(Operation::Cut, "repeats other lines");
    }
    let hosts: Vec<&Group> = tally.hosts.iter().map(|&host| &groups[host]).collect();
    let has_same_colour = hosts
        .iter()
        .all(|host| colours::look_alike(host.key.colour, key.colour));
    let has_same_layer = hosts.iter().all(|host| share_a_layer(&host.key, key));
    let has_host_drawn = |is_so: fn(Appearance) -> bool| hosts.iter().any(|host| is_so(host.key.appearance));
    let is_line = match key.appearance {
        Appearance::Line => true,
        Appearance::Thick => has_host_drawn(|host| host == Appearance::Thick),
        Appearance::Shaded => hosts.iter().any(|host| host.key.fill == key.fill),
        Appearance::Filled => has_same_colour && !has_host_drawn(is_stroked),
        _ => false,
    };
    if is_line && has_same_colour && has_same_layer {
        return Verdict::sure(Operation::Cut, OUTLINES);
    }

    let mut clues = Clues::default();
    // A name that the outlines bear too does not tell why these lines look different.
    let has_own_name = !hosts.iter().any(|host| host.key.has_layer_of(key));
    if let Some(Meaning { operation, force }) = group.meaning
        && has_own_name
    {
        if is_line && group.is_named_cut() {
            return Verdict::sure(Operation::Cut, BY_NAME);
        }
        clues.add(operation == Operation::Cut && force > Force::Hint, 8, Hint, BY_NAME);
        clues.add(operation == Operation::Cut && force == Force::Hint, 2, Hint, BY_NAME);
        clues.add(operation == Operation::Mark, -4, Hint, BY_NAME);
    }
    clues.add(
        group.is_listed && has_own_name && is_line,
        2,
        Drawing,
        "its layer was asked for",
    );

    let is_on_painted_part = has_host_drawn(|host| host.is_fill());
    match key.appearance {
        Appearance::Filled if key.is_white_fill() => {
            let weight = if is_on_painted_part { 3 } else { 1 };
            clues.add(true, weight, Drawing, "white stands for a hole");
        }
        Appearance::Filled if is_line => {}
        // Where parts are shown by their paint alone, another paint may well show a hole.
        Appearance::Filled if !has_host_drawn(is_stroked) => clues.add(true, -3, Drawing, "filled shape on a part"),
        Appearance::Filled => clues.add(true, -6, Drawing, "filled shape on a part"),
        Appearance::Lettering => clues.add(true, -8, Drawing, "lettering on a part"),
        // Letters drawn as the outline is may be meant to be cut out.
        Appearance::Stencil if has_same_colour => clues.add(true, -3, Drawing, "lettering on a part"),
        Appearance::Stencil => clues.add(true, -8, Drawing, "lettering on a part"),
        Appearance::Hatch => clues.add(true, -8, Drawing, "hatch on a part"),
        Appearance::Shaded if !is_line => clues.add(true, -2, Drawing, "filled shape on a part"),
        Appearance::Thick if !is_line => clues.add(true, -2, Drawing, "thick line among hairlines"),
        _ => {}
    }

    let are_screw_holes = tally.chains == 0 && tally.screw_holes == tally.loops;
    clues.add(are_screw_holes, 1, Geometry, "small round holes");
    if !is_stroked(key.appearance) {
        return clues.verdict();
    }
    let is_hinge = tally.dividing == 0 && tally.parallel >= LEAST_HINGE_SLITS.max(tally.chains / 2);
    let is_clean = tally.chains + tally.crossed + tally.enclosing + tally.seams == 0;
    let outlines_parts =
        is_line && could_be_a_part(elsewhere.largest, tally.largest_host) && elsewhere.area > tally.area;
    clues.add(is_clean, 1, Geometry, "closed and clear of other lines");
    clues.add(has_same_colour && is_line, 1, Drawing, "in the colour of the outline");
    clues.add(outlines_parts, 2, Geometry, "drawn like the outlines of other parts");
    clues.add(is_clean && tally.has_pattern, 2, Geometry, "a pattern of equal holes");
    clues.add(
        colours::is_white(key.colour) && !is_on_painted_part,
        -2,
        Hint,
        "white, and so not seen",
    );
    clues.add(
        is_etched_in_boxes_py(key.colour, &hosts, groups),
        -2,
        Hint,
        "boxes.py etches this colour",
    );
    clues.add(is_hinge, 2, Geometry, "slits of a living hinge");
    clues.add(tally.dividing > 0, -4, Geometry, "would cut a part in two");
    clues.add(tally.seams > 0, -3, Geometry, "follows the outline like a sew line");
    clues.add(tally.crossed > 0, -2, Geometry, "crosses other lines");
    clues.add(tally.enclosing > 0, -2, Geometry, "what lies within would fall out");
    clues.add(tally.chains > 0 && !is_hinge, -2, Geometry, "open lines");
    clues.verdict()
}

/// For filled shapes that lie on no part, in a drawing whose largest part with a drawn outline has `largest_part` mm².
pub fn paint_beside_parts(group: &Group, tally: &Tally, largest_part: f64) -> Option<Verdict> {
    if is_stroked(group.key.appearance) || tally.loops == 0 || largest_part == 0.0 || group.is_named_cut() {
        return None;
    }
    Some(if could_be_a_part(tally.largest, largest_part) {
        Verdict::doubtful(Operation::Cut, "filled, where other parts are outlined")
    } else {
        Verdict::doubtful(Operation::Mark, "small and filled, like a caption")
    })
}

/// The loops that a group which is not to be cut has beside the parts.
pub struct Strays {
    pub largest: f64,
    pub largest_part: f64,
    /// Each is a rectangle round what look like parts.
    pub are_frames: bool,
    /// One lies round small loops that are cut, as an outline does round its holes.
    pub holds_holes: bool,
    pub has_colour_of_cuts: bool,
}

/// Whether a name or a line type has cost a part. `None` leaves the group as it is.
pub fn beside_parts(group: &Group, strays: &Strays) -> Option<Verdict> {
    if strays.are_frames || !could_be_a_part(strays.largest, strays.largest_part) {
        return None;
    }
    if group.is_named_cut() || group.is_listed && strays.largest_part == 0.0 {
        return Some(Verdict::sure(Operation::Cut, BY_NAME));
    }
    if strays.largest_part == 0.0 {
        return Some(Verdict::doubtful(Operation::Cut, "nothing else could be cut"));
    }
    let may_name_a_part = group.meaning.is_some_and(|meaning| meaning.force == Force::Likely);
    let is_marked = group.verdict.operation == Operation::Mark;
    let looks_like_a_cut = strays.has_colour_of_cuts && may_name_a_part && is_marked;
    Some(if strays.holds_holes || looks_like_a_cut {
        Verdict::doubtful(Operation::Cut, "closed and as large as a part")
    } else {
        Verdict::doubtful(group.verdict.operation, group.verdict.reason)
    })
}
