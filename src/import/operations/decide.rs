//! Gives each group its operation from where its lines lie, and parts a group whose lines differ in that.

use super::colours;
use super::evidence::{self, Strays};
use super::figures::{Figure, add_shared_loops, trace};
use super::groups::{Group, Operation, Place, Standing, Verdict};
use super::selector::given;
use super::survey::{Survey, Tally, is_stroked};
use crate::geometry::{Bounds, Contour, SegmentIndex};
use crate::import::Context;
use crate::import::frames;
use crate::import::raw_drawing::{Appearance, Item};
use crate::import::region::{Region, point_on};
use crate::model::{Detail, ErrorKind, Result};

/// A line round this share of a filled shape is the cut, and the fill a picture that bleeds over it.
const BLEED_SHARE: f64 = 0.6;
/// A drawing of several sheets has no more of them than this.
const MAX_FRAMES: usize = 50;

/// The verdict on a group's lines in one place, and those lines.
struct Portion {
    place: Place,
    verdict: Verdict,
    lines: Vec<Contour>,
    hosts: Vec<usize>,
    may_be_framed: bool,
    divides: bool,
}

impl Portion {
    fn new(place: Place, verdict: Verdict, lines: Vec<Contour>) -> Self {
        Self {
            place,
            verdict,
            lines,
            hosts: Vec::new(),
            may_be_framed: false,
            divides: false,
        }
    }

    fn reads_as(&self, other: &Self) -> bool {
        (self.verdict.operation, self.verdict.standing) == (other.verdict.operation, other.verdict.standing)
    }
}

/// The notes of `context` are not kept, as sorting finds every fault again.
pub fn by_geometry(items: &[Item], groups: &mut Vec<Group>, context: &mut Context) -> Result<()> {
    let may_be_cut = |group: &Group| group.has_curves() && group.is_cut();
    let may_hide_a_part = |group: &Group| group.is_open && !group.is_cut();
    let candidates = groups.iter().filter(|group| may_be_cut(group)).count();
    let has_question = groups.iter().any(|group| group.is_open && may_be_cut(group));
    if !groups.iter().any(may_hide_a_part) && (candidates < 2 || !has_question) {
        return Ok(());
    }

    let mut figures = Vec::new();
    for (index, group) in groups.iter().enumerate().filter(|(_, group)| may_be_cut(group)) {
        figures.extend(trace(items, &group.items, index, context)?);
    }
    add_shared_loops(&mut figures, context)?;
    set_backdrops_aside(&mut figures, groups, context)?;

    let mut portions: Vec<Vec<Portion>> = groups.iter().map(|_| Vec::new()).collect();
    let mut waiting: Vec<usize> = (0..groups.len())
        .filter(|&index| may_hide_a_part(&groups[index]))
        .collect();
    // The widest goes first: if it turns out to be a part, the others may lie on it.
    waiting.sort_by_cached_key(|&index| {
        let bounds = contours(items, &groups[index])
            .map(Contour::bounds)
            .fold(Bounds::EMPTY, Bounds::union);
        std::cmp::Reverse((bounds.width() * bounds.height()) as u64)
    });
    let mut waiting = waiting.into_iter();
    while waiting.len() > 0 {
        let survey = Survey::new(&figures);

        let mut found = Vec::new();
        for index in waiting.by_ref() {
            portions[index] = look_for_parts(items, groups, index, &survey, context)?;
            for portion in portions[index]
                .iter()
                .filter(|portion| portion.verdict.operation == Operation::Cut)
            {
                let figure = |contour: &Contour| Figure::new(contour.clone(), index);
                found.extend(portion.lines.iter().map(figure));
            }
            if !found.is_empty() {
                break;
            }
        }
        context.work.spend(figures.len())?;
        figures.append(&mut found);
    }

    if figures.iter().any(|figure| figure.group != figures[0].group) {
        let survey = Survey::new(&figures);
        let marked = marked_fills(items, groups);
        let tallies = survey.tallies(groups, &Survey::new(&marked), context)?;
        let outlined = tallies
            .iter()
            .zip(groups.iter())
            .filter(|(_, group)| is_stroked(group.key.appearance));
        let largest_part = outlined
            .map(|(tally, _)| tally[Place::Outside as usize].largest)
            .fold(0.0, f64::max);
        for (index, tallies) in tallies.iter().enumerate() {
            if groups[index].is_open && may_be_cut(&groups[index]) {
                portions[index] = weigh(&groups[index], tallies, largest_part, groups, &figures);
            }
        }
    }
    for (index, portions) in portions.into_iter().enumerate() {
        apply(portions, index, items, groups, context);
    }
    Ok(())
}

fn contour_of(item: &Item) -> Option<&Contour> {
    match &item.detail {
        Detail::Slit(curve) => Some(&curve.contour),
        _ => None,
    }
}

fn contours<'a>(items: &'a [Item], group: &'a Group) -> impl Iterator<Item = &'a Contour> {
    group.items.iter().filter_map(|&index| contour_of(&items[index]))
}

/// The filled loops that are known to be marked, if there is any white that could lie on them.
fn marked_fills(items: &[Item], groups: &[Group]) -> Vec<Figure> {
    let mut figures = Vec::new();
    if groups.iter().any(|group| group.key.is_white_fill()) {
        for (index, group) in groups.iter().enumerate() {
            if group.verdict.operation == Operation::Mark
                && group.key.appearance.is_fill()
                && !group.key.is_white_fill()
            {
                let loops = contours(items, group).filter(|contour| contour.closed);
                figures.extend(loops.map(|contour| Figure::new(contour.clone(), index)));
            }
        }
    }
    figures
}

/// Takes out what lies round the parts without being one: a drawn page or sheet, and a picture with a bleed.
fn set_backdrops_aside(figures: &mut Vec<Figure>, groups: &mut [Group], context: &mut Context) -> Result<()> {
    if context.settings.drop_frame == Some(true) {
        let loops: Vec<&Contour> = figures.iter().map(|figure| &figure.contour).collect();
        let mut is_frame = frames::largest_rectangles(&loops).into_iter();
        figures.retain(|_| is_frame.next() != Some(true));
    }
    let survey = Survey::new(figures);
    let mut members = vec![Vec::new(); groups.len()];
    for (index, figure) in figures.iter().enumerate() {
        members[figure.group].push(index);
    }
    for (index, own) in members.iter().enumerate() {
        let group = &groups[index];
        if !group.is_open || group.verdict.standing == Standing::Given || own.is_empty() || own.len() > MAX_FRAMES {
            continue;
        }
        let (mut are_sheets, mut has_bleed) = (context.settings.drop_frame.is_none() && !group.is_named_cut(), false);
        for region in own.iter().map(|&figure| &survey.regions[figure]) {
            if !region.contour.closed {
                are_sheets = false;
                continue;
            }
            let mut within = survey.loops_within(region.bounds, context)?;
            within.retain(|&other| figures[other].group != index);
            let contents: Vec<&Region> = within.iter().map(|&other| &survey.regions[other]).collect();
            let is_backdrop = group.key.appearance == Appearance::Filled && frames::is_page(region, &context.pages);
            let is_filled_sheet =
                frames::has_size_of_a_sheet(region, &context.pages) && frames::looks_like_parts(region, &contents);
            // A plate may be engraved with the outline of what is screwed to it, but then the holes are drawn as the plate is.
            are_sheets &= is_filled_sheet
                || (is_backdrop && !contents.is_empty())
                || (region.is_rectangle() && frames::has_a_drilled_part(&contents));
            has_bleed |= group.key.appearance == Appearance::Filled
                && within.iter().any(|&other| {
                    let line = &survey.regions[other];
                    groups[figures[other].group].key.appearance == Appearance::Line
                        && line.area > BLEED_SHARE * region.area
                        && !line.bounds.grown(context.same_line()).encloses(region.bounds)
                });
        }
        let verdict = if are_sheets {
            Verdict::doubtful(Operation::Ignore, "the page or a sheet, round the parts")
        } else if has_bleed {
            Verdict::doubtful(Operation::Mark, "a picture that bleeds over the cut")
        } else {
            continue;
        };
        (groups[index].verdict, groups[index].is_open) = (verdict, false);
    }
    figures.retain(|figure| groups[figure.group].is_cut());
    Ok(())
}

/// For a group that is not to be cut, by its name or line type: finds whether that would cost a part.
fn look_for_parts(
    items: &[Item],
    groups: &[Group],
    index: usize,
    survey: &Survey,
    context: &mut Context,
) -> Result<Vec<Portion>> {
    let group = &groups[index];
    let mut beside = Vec::new();
    for &item in &group.items {
        let Some(contour) = contour_of(&items[item]) else {
            continue;
        };
        if !survey.has_chain_round(contour.bounds(), context)? && !survey.covers(contour, context)? {
            beside.push(item);
        }
    }
    let mut portions = Vec::new();
    if beside.len() < group.items.len() {
        let mut verdict = group.verdict;
        if group.is_named_cut() && verdict.standing == Standing::Sure {
            // The name asks for a cut, and the line type for none.
            verdict.standing = Standing::Doubtful;
        }
        portions.push(Portion::new(Place::Inside, verdict, Vec::new()));
    }
    if !beside.is_empty() {
        let figures = match trace(items, &beside, index, &mut context.fresh()) {
            // Shading that is too dense to be traced is no part.
            Err(error) if error.kind() == ErrorKind::Limit => Vec::new(),
            traced => traced?,
        };
        let strays = strays_of(&figures, groups, survey, context)?;
        let verdict = match group.verdict.standing {
            Standing::Given => None,
            _ => evidence::beside_parts(group, &strays),
        };
        let lines = figures.into_iter().map(|figure| figure.contour).collect();
        let verdict = verdict.unwrap_or(portions.first().map_or(group.verdict, |inside| inside.verdict));
        portions.push(Portion::new(Place::Outside, verdict, lines));
    }
    obey_places(&mut portions, group, context);
    Ok(portions)
}

fn strays_of(figures: &[Figure], groups: &[Group], survey: &Survey, context: &mut Context) -> Result<Strays> {
    let mut strays = Strays {
        largest: 0.0,
        largest_part: survey.largest_area(),
        are_frames: false,
        holds_holes: false,
        has_colour_of_cuts: false,
    };
    let mut loops: Vec<Region> = figures
        .iter()
        .filter(|figure| figure.contour.closed)
        .map(|figure| Region::new(&figure.contour))
        .collect();
    loops.sort_by(|first, second| second.area.total_cmp(&first.area));
    let Some(largest) = loops.first() else {
        return Ok(strays);
    };
    let key = &groups[figures[0].group].key;
    let within = survey.loops_within(largest.bounds, context)?;
    let contents: Vec<&Region> = within.iter().map(|&index| &survey.regions[index]).collect();
    strays.largest = largest.area;
    strays.are_frames = !contents.is_empty()
        && largest.is_rectangle()
        && (frames::looks_like_parts(largest, &contents) || frames::has_size_of_a_sheet(largest, &context.pages));
    let is_sparse = contents.iter().map(|region| region.area).sum::<f64>() < frames::LEAST_FILL * largest.area;
    let are_screw_holes = contents.iter().all(|region| frames::is_screw_hole(region.contour));
    strays.holds_holes = !contents.is_empty() && (are_screw_holes || (is_sparse && !largest.is_rectangle()));
    strays.has_colour_of_cuts = groups
        .iter()
        .any(|other| other.is_cut() && colours::look_alike(other.key.colour, key.colour));
    Ok(strays)
}

fn weigh(group: &Group, tallies: &[Tally; 3], largest_part: f64, groups: &[Group], figures: &[Figure]) -> Vec<Portion> {
    let [inside, outside, on_artwork] = tallies;
    let lines = |tally: &Tally| {
        tally
            .figures
            .iter()
            .map(|&figure| figures[figure].contour.clone())
            .collect()
    };
    let is_given = group.verdict.standing == Standing::Given;
    let mut portions = Vec::new();
    if !inside.figures.is_empty() {
        let verdict = if is_given {
            group.verdict
        } else {
            evidence::on_a_part(group, inside, outside, groups)
        };
        portions.push(Portion {
            hosts: inside.hosts.iter().copied().collect(),
            may_be_framed: inside.loops > inside.screw_holes
                && (inside.hosts_are_rectangles || inside.area >= frames::LEAST_FILL * inside.largest_host),
            divides: inside.dividing > 0,
            ..Portion::new(Place::Inside, verdict, Vec::new())
        });
    }
    if !outside.figures.is_empty() {
        // Captions and colour keys beside the parts go with the lines of their kind on the parts.
        let is_minor = !evidence::could_be_a_part(outside.largest, largest_part)
            && !outside.figures.iter().any(|&figure| figures[figure].is_shared);
        let verdict = match portions.first() {
            _ if is_given => group.verdict,
            Some(inside) if is_minor && inside.verdict.operation != Operation::Cut => inside.verdict,
            Some(inside) if is_minor && outside.loops == 0 => inside.verdict,
            _ => evidence::paint_beside_parts(group, outside, largest_part).unwrap_or(group.verdict),
        };
        portions.push(Portion::new(Place::Outside, verdict, lines(outside)));
    }
    if !on_artwork.figures.is_empty() {
        let verdict = if is_given {
            group.verdict
        } else {
            Verdict::sure(Operation::Mark, "white on a filled shape")
        };
        portions.push(Portion::new(Place::OnArtwork, verdict, lines(on_artwork)));
    }
    portions
}

fn obey_places(portions: &mut [Portion], group: &Group, context: &Context) {
    for portion in portions {
        if let Some((_, operation)) = given(&context.settings.operations, &group.key, Some(portion.place), None) {
            portion.verdict = Verdict::given(*operation);
        }
    }
}

/// Gives a group the verdict of its first portion, and makes a new group of each portion that reads otherwise.
fn apply(mut portions: Vec<Portion>, index: usize, items: &[Item], groups: &mut Vec<Group>, context: &Context) {
    obey_places(&mut portions, &groups[index], context);
    let mut portions = portions.into_iter();
    let Some(first) = portions.next() else { return };
    let others: Vec<Portion> = portions.collect();
    let is_parted = others.iter().any(|other| !other.reads_as(&first));
    if is_parted {
        groups[index].place = Some(first.place);
    }
    for portion in others.into_iter().filter(|_| is_parted) {
        let lines = SegmentIndex::new(portion.lines.iter().flat_map(Contour::segments));
        let is_among = |&item: &usize| {
            contour_of(&items[item]).is_some_and(|contour| lines.is_within(context.same_line(), point_on(contour)))
        };
        let group = &mut groups[index];
        let (taken, left) = std::mem::take(&mut group.items).into_iter().partition(is_among);
        group.items = left;
        let parted = Group {
            key: group.key.clone(),
            place: Some(portion.place),
            items: taken,
            verdict: portion.verdict,
            hosts: Vec::new(),
            ..*group
        };
        groups.push(parted);
    }
    let group = &mut groups[index];
    group.verdict = first.verdict;
    group.hosts = first.hosts;
    group.may_be_framed = first.may_be_framed;
    group.divides = first.divides;
}
