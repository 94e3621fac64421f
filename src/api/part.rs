//! Making a part from vertices, and setting its options.

use super::outline::{contour_from, hole_error, vertices_of};
use super::table::{self, Row, SettingDescription, parse_whole, parsed};
use crate::geometry::misplaced_hole;
use crate::model::units::{is_fill, parse_count, parse_number, parse_switch};
use crate::model::{Curve, Error, Part, Result, Rotations};

const TABLE: &[Row<Part>] = &[
    Row::value("name", "TEXT", "The name in results", |part, text| {
        part.set_name(text.ok_or(Error::setting("a part always has a name; give another"))?);
        Ok(())
    }),
    Row::value(
        "quantity",
        "N",
        "Copies wanted, or fill for as many as fit",
        |part, text| {
            if text.is_some_and(is_fill) {
                part.set_fills(true);
            } else {
                part.set_quantity(parsed(text, parse_u32)?);
            }
            Ok(())
        },
    ),
    Row::value(
        "priority",
        "N",
        "Higher is placed first when stock is short",
        |part, text| {
            part.set_priority(parsed(text, parse_whole::<i32>)?);
            Ok(())
        },
    ),
    Row::value("rotations", "ANGLES", "As the flag", |part, text| {
        part.set_rotations(parsed(text, Rotations::parse)?);
        Ok(())
    }),
    Row::value("grain", "DEGREES", "Direction of the grain as drawn", |part, text| {
        part.set_grain(parsed(text, parse_number)?)
    }),
    Row::switch("mirror", "May be flipped", |part, text| {
        part.set_mirror(parsed(text, parse_switch)?);
        Ok(())
    }),
    Row::value(
        "quality",
        "N",
        "The least quality of zone it may lie on",
        |part, text| {
            part.set_quality(parsed(text, parse_u32)?);
            Ok(())
        },
    ),
];

fn parse_u32(text: &str) -> std::result::Result<u32, String> {
    parse_count(text, 0, u32::MAX.into()).map(|count| count as u32)
}

impl Part {
    /// One copy of a part whose outline and holes are closed contours of `[x, y, bulge]`, in mm with y up.
    ///
    /// The bulge belongs to the side that leaves the vertex: 0 for a line, or else the tangent of a quarter of the
    /// arc's counter-clockwise sweep, as in DXF. A contour may run either way and may repeat its first vertex. None
    /// may cross or touch itself or another, and the holes lie inside the outline and outside each other.
    ///
    /// ```
    /// let plate = [[0.0, 0.0, 0.0], [40.0, 0.0, 0.0], [40.0, 20.0, 0.0], [0.0, 20.0, 0.0]];
    /// let bore = [[15.0, 10.0, 1.0], [25.0, 10.0, 1.0]];
    /// let part = snugnest::Part::from_vertices("plate", &plate, &[&bore])?;
    /// assert_eq!(part.area().round(), 721.0);
    /// # Ok::<(), snugnest::Error>(())
    /// ```
    pub fn from_vertices(name: &str, outline: &[[f64; 3]], holes: &[&[[f64; 3]]]) -> Result<Self> {
        let outline = contour_from(outline).map_err(|error| error.about("outline").about(name))?;
        let hole = |(index, vertices): (usize, &&[[f64; 3]])| {
            contour_from(vertices).map_err(|error| error.about(format!("hole {index}")).about(name))
        };
        let holes = holes.iter().enumerate().map(hole).collect::<Result<Vec<_>>>()?;
        if let Some((index, fault)) = misplaced_hole(&outline, &holes, || true) {
            return Err(hole_error(index, fault).about(name));
        }
        Ok(Self::new(
            name.to_owned(),
            Curve::plain(outline),
            holes.into_iter().map(Curve::plain).collect(),
        ))
    }

    /// The outline and then each hole, as [`Part::from_vertices`] takes them, in the coordinates that a
    /// [`Placement`](crate::Placement) maps.
    pub fn contours(&self) -> impl Iterator<Item = Vec<[f64; 3]>> + '_ {
        std::iter::once(&self.outline)
            .chain(&self.holes)
            .map(|curve| vertices_of(&curve.contour))
    }

    /// Sets one option from text:
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `name` | the name in results; a repeated one gets a number added |
    /// | `quantity` | copies wanted, or `fill` |
    /// | `priority` | a whole number; higher is placed first when stock is short |
    /// | `rotations`, `mirror` | as the job's settings, for this part alone |
    /// | `grain` | direction of the grain as drawn, in degrees; `rotations` are then those of the grain from the x axis |
    /// | `quality` | the least quality of zone that the part may lie on; without it, it avoids every zone |
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.apply(name, Some(value))
    }

    /// Returns one option of [`set`](Self::set) to its default.
    pub fn clear(&mut self, name: &str) -> Result<()> {
        self.apply(name, None)
    }

    /// The options that [`set`](Self::set) takes.
    pub fn options() -> impl Iterator<Item = SettingDescription> {
        table::descriptions(TABLE)
    }

    /// Sets [`name`](Self::name). In a nest, a repeated one gets a number added.
    pub fn set_name(&mut self, name: &str) {
        name.clone_into(&mut self.name);
    }

    /// Sets [`quantity`](Self::quantity), in place of filling. `None` is 1.
    pub fn set_quantity(&mut self, quantity: impl Into<Option<u32>>) {
        self.quantity = quantity.into().unwrap_or(1);
        self.fills = false;
    }

    /// Whether the part is wanted in as many copies as fit in the room that the other parts leave. No sheet is opened
    /// for it, unless there are no other parts.
    pub fn fills(&self) -> bool {
        self.fills
    }

    /// Sets [`fills`](Self::fills). A part that stops filling has a quantity of 1.
    pub fn set_fills(&mut self, fills: bool) {
        if fills != self.fills {
            self.quantity = u32::from(!fills);
            self.fills = fills;
        }
    }

    /// When stock is short, a higher priority is placed first.
    pub fn priority(&self) -> i32 {
        self.priority
    }

    /// Sets [`priority`](Self::priority). `None` is 0.
    pub fn set_priority(&mut self, priority: impl Into<Option<i32>>) {
        self.priority = priority.into().unwrap_or(0);
    }

    /// The directions in which the part's grain may lie. `None` follows the job.
    pub fn rotations(&self) -> Option<&Rotations> {
        self.rotations.as_ref()
    }

    /// Sets [`rotations`](Self::rotations).
    pub fn set_rotations(&mut self, rotations: impl Into<Option<Rotations>>) {
        self.rotations = rotations.into();
    }

    /// The direction of the grain as drawn, in degrees from the x axis. A part with a grain and no rotations of its
    /// own keeps the grain along x, either way round, as far as the job's rotations allow.
    pub fn grain(&self) -> Option<f64> {
        self.grain
    }

    /// Sets [`grain`](Self::grain).
    pub fn set_grain(&mut self, degrees: impl Into<Option<f64>>) -> Result<()> {
        let degrees = degrees.into();
        if let Some(degrees) = degrees
            && !degrees.is_finite()
        {
            return Err(Error::setting(format!("'{degrees}' is not a number")));
        }
        self.grain = degrees.map(|degrees| degrees % 360.0);
        Ok(())
    }

    /// Whether the part may be flipped. `None` follows the job.
    pub fn mirror(&self) -> Option<bool> {
        self.mirror
    }

    /// Sets [`mirror`](Self::mirror).
    pub fn set_mirror(&mut self, mirror: impl Into<Option<bool>>) {
        self.mirror = mirror.into();
    }

    /// The least quality of zone that the part may lie on. `None` avoids every zone.
    pub fn quality(&self) -> Option<u32> {
        self.least_quality
    }

    /// Sets [`quality`](Self::quality).
    pub fn set_quality(&mut self, quality: impl Into<Option<u32>>) {
        self.least_quality = quality.into();
    }

    fn apply(&mut self, name: &str, text: Option<&str>) -> Result<()> {
        let row = table::find(&[TABLE], "part setting", name)?;
        (row.apply)(self, text).map_err(|error| error.about(name))
    }
}
