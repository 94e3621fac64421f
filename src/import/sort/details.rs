//! Gives slits, marks, points and text to the part that they lie on, and keeps them within its outline.

use crate::geometry::{Bounds, Contour, Point, Segment, SegmentIndex, SpatialIndex};
use crate::import::Context;
use crate::import::join::{SNAP, chained, tidied};
use crate::import::notes::{Notes, Repair};
use crate::import::paint::{Area, FillRule};
use crate::import::raw_drawing::bounds_of;
use crate::import::region::{Region, Side, boxes_meeting, runs_along};
use crate::model::{Curve, Detail, Part, Result, text_width};

/// A detail this close to the outline, in mm, is on it.
const ON_OUTLINE: f64 = 1e-6;

/// Text that overhangs its part is shrunk to the first of these shares that fits.
const TEXT_SCALES: [f64; 6] = [1.0, 0.85, 0.7, 0.55, 0.4, 0.25];

/// A contour shared out among the parts.
pub struct Shares {
    /// With the index of each one's part.
    pub inside: Vec<(usize, Contour)>,
    pub outside: Vec<Contour>,
}

/// The parts' outlines, the largest first, and what has been given to each.
pub struct Hosts<'a> {
    pub outlines: Vec<&'a Region<'a>>,
    pub boxes: SpatialIndex,
    details: Vec<Vec<Detail>>,
    strays: Vec<Detail>,
    trimmings: Vec<Detail>,
}

impl<'a> Hosts<'a> {
    pub fn new(outlines: Vec<&'a Region<'a>>) -> Self {
        let boxes = SpatialIndex::new(outlines.iter().map(|outline| outline.bounds.grown(ON_OUTLINE)));
        Self {
            details: vec![Vec::new(); outlines.len()],
            outlines,
            boxes,
            strays: Vec::new(),
            trimmings: Vec::new(),
        }
    }

    pub fn add(&mut self, detail: Detail, context: &mut Context) -> Result<()> {
        match detail {
            Detail::Slit(ref curve) | Detail::Mark(ref curve) => match tidied(&curve.contour) {
                Some(contour) => {
                    let mut shares = self.share_out(&contour, context)?;
                    if curve.style.is_filled
                        && contour.closed
                        && !shares.outside.is_empty()
                        && let Some(painted) = self.painted_shares(&contour, context)?
                    {
                        shares.inside = painted;
                    }
                    let like_it = if matches!(detail, Detail::Slit(_)) {
                        Detail::Slit
                    } else {
                        Detail::Mark
                    };
                    self.add_shares(
                        shares,
                        |contour| {
                            like_it(Curve {
                                contour,
                                style: curve.style.clone(),
                            })
                        },
                        context,
                    );
                }
                None => context
                    .notes
                    .repair(Repair::ZeroLength, curve.contour.bounds().centre()),
            },
            Detail::Point { position, .. } => match self.host_of(position, context)? {
                Some(host) => self.details[host].push(detail),
                None => self.strays.push(detail),
            },
            Detail::Text { .. } => match self.fitted_text(&detail, context)? {
                Some((host, fitted)) => self.details[host].push(fitted),
                None => self.strays.push(detail),
            },
        }
        Ok(())
    }

    /// The smallest part takes its share first, since it may lie in a hole of a larger one.
    pub fn share_out(&self, contour: &Contour, context: &mut Context) -> Result<Shares> {
        let mut shares = Shares {
            inside: Vec::new(),
            outside: vec![contour.clone()],
        };
        for host in boxes_meeting(&self.boxes, contour.bounds(), &mut context.work)? {
            let outline = self.outlines[host];
            for rest in std::mem::take(&mut shares.outside) {
                if outline.first_intersection(&rest, &mut context.work)?.is_none() {
                    match outline.holds(rest.vertices[0].point, &mut context.work) {
                        true => shares.inside.push((host, rest)),
                        false => shares.outside.push(rest),
                    }
                    continue;
                }
                let pieces = outline.divide(&rest, ON_OUTLINE, &mut context.work)?;
                for run in pieces.chunk_by(|first, second| (first.1 == Side::Outside) == (second.1 == Side::Outside)) {
                    let piece = tidied(&chained(run.iter().map(|piece| piece.0)));
                    match run[0].1 {
                        Side::Outside => shares.outside.extend(piece),
                        _ => shares.inside.extend(piece.map(|piece| (host, piece))),
                    }
                }
            }
        }
        Ok(shares)
    }

    /// What a filled loop paints of each part, closed along the part's edge so that it can still be filled.
    fn painted_shares(&self, contour: &Contour, context: &mut Context) -> Result<Option<Vec<(usize, Contour)>>> {
        let area_of = |contour: &Contour| Area::new(std::slice::from_ref(contour), FillRule::NonZero);
        let (painted, mut shares) = (area_of(contour), Vec::new());
        for host in boxes_meeting(&self.boxes, contour.bounds(), &mut context.work)? {
            let Some(loops) = painted.within(&area_of(self.outlines[host].contour), &mut context.work)? else {
                return Ok(None);
            };
            shares.extend(loops.into_iter().map(|contour| (host, contour)));
        }
        Ok(Some(shares))
    }

    pub fn add_shares(&mut self, shares: Shares, detail: impl Fn(Contour) -> Detail, context: &mut Context) {
        if shares.inside.is_empty() {
            return self.strays.extend(shares.outside.into_iter().map(detail));
        }
        if let Some(trimming) = shares.outside.first() {
            context.notes.repair(Repair::Trimmed, trimming.vertices[0].point);
        }
        for (host, contour) in shares.inside {
            self.details[host].push(detail(contour));
        }
        self.trimmings.extend(shares.outside.into_iter().map(detail));
    }

    fn host_of(&self, point: Point, context: &mut Context) -> Result<Option<usize>> {
        let near = boxes_meeting(&self.boxes, Bounds::around([point]), &mut context.work)?;
        let holds = |&host: &usize| {
            self.outlines[host].holds(point, &mut context.work) || self.outlines[host].touches(point, ON_OUTLINE)
        };
        Ok(near.into_iter().find(holds))
    }

    /// Text cannot be trimmed, so it shrinks towards a point of it that is on the part.
    fn fitted_text(&self, detail: &Detail, context: &mut Context) -> Result<Option<(usize, Detail)>> {
        let Detail::Text {
            text,
            position,
            height,
            angle,
            style,
        } = detail
        else {
            return Ok(None);
        };
        let direction = Point::from_degrees(*angle);
        let (along, up) = (direction * text_width(text, *height), direction.left() * *height);
        let corners = [*position, *position + along, *position + along + up, *position + up];
        for pivot in [
            *position + (along + up) * 0.5,
            *position + (direction * *height + up) * 0.5,
        ] {
            let Some(host) = self.host_of(pivot, context)? else {
                continue;
            };
            for scale in TEXT_SCALES {
                let patch = Contour::polyline(corners.map(|corner| corner + (pivot - corner) * (1.0 - scale)), true);
                let (outline, position) = (self.outlines[host], patch.vertices[0].point);
                if outline.first_intersection(&patch, &mut context.work)?.is_none()
                    && outline.holds(position, &mut context.work)
                {
                    if scale < 1.0 {
                        context
                            .notes
                            .fault("text overhangs its part, and is made smaller", pivot);
                    }
                    let (text, style) = (text.clone(), style.clone());
                    return Ok(Some((
                        host,
                        Detail::Text {
                            text,
                            position,
                            height: height * scale,
                            angle: *angle,
                            style,
                        },
                    )));
                }
            }
        }
        Ok(None)
    }

    pub fn stray_slits(&self) -> impl Iterator<Item = &Contour> {
        self.strays.iter().filter_map(|stray| {
            if let Detail::Slit(curve) = stray {
                Some(&curve.contour)
            } else {
                None
            }
        })
    }

    /// The details of each part, and those of none.
    pub fn finish(mut self, notes: &mut Notes) -> (Vec<Vec<Detail>>, Vec<Detail>) {
        for stray in &self.strays {
            let (message, position) = match stray {
                Detail::Slit(curve) => (
                    "open lines lie on no part, and are not nested",
                    curve.contour.vertices[0].point,
                ),
                _ => (
                    "marks, text or points lie on no part, and are not nested",
                    bounds_of(stray).centre(),
                ),
            };
            notes.fault(message, position);
        }
        self.strays.append(&mut self.trimmings);
        (self.details, self.strays)
    }
}

/// Removes the stretches of slits that an outline or hole cuts already.
pub fn without_doubles<'a>(
    slits: Vec<Curve>,
    parts: impl Iterator<Item = &'a Part>,
    context: &mut Context,
) -> Vec<Curve> {
    if slits.is_empty() {
        return slits;
    }
    let curves = parts.flat_map(|part| part.holes.iter().chain([&part.outline]));
    let index = SegmentIndex::new(curves.flat_map(|curve| curve.contour.segments()));
    let reach = context.same_line();
    let mut kept = Vec::new();
    for slit in slits {
        let cut = |segment: Segment| {
            let intersections = index.near(segment.bounds()).take_while(|_| context.work.step());
            segment.cut_at(intersections.flat_map(|(_, other)| segment.intersections(other)), SNAP)
        };
        let pieces: Vec<(Segment, bool)> = slit
            .contour
            .segments()
            .flat_map(cut)
            .map(|piece| (piece, runs_along(piece, &index, reach)))
            .collect();
        // The last hair of a slit that ends on an outline is near it too, but is no double.
        let runs = pieces.chunk_by(|first, second| first.1 == second.1);
        let is_double = |run: &[(Segment, bool)]| {
            run[0].1
                && (run.len() == pieces.len() || run.iter().map(|piece| piece.0.length()).sum::<f64>() > 4.0 * reach)
        };
        if !runs.clone().any(is_double) {
            kept.push(slit);
            continue;
        }
        for run in runs {
            match run[0].1 {
                true => context.notes.repair(Repair::Doubled, run[0].0.middle()),
                false => kept.push(Curve {
                    contour: chained(run.iter().map(|piece| piece.0)),
                    style: slit.style.clone(),
                }),
            }
        }
    }
    kept
}
