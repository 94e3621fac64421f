//! Colour spaces, as far as it takes to tell inks apart. Profiles are not applied, so pure inks keep their plain values.

use std::sync::Arc;

use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::streams::Budget;
use super::syntax::readable;
use crate::model::{Colour, Result};

/// An indexed space of a spot colour with a profile has three levels.
const DEEPEST_SPACE: usize = 4;
/// Stands in for a spot colour whose look only a program in the file gives. Cut lines are magenta by custom.
const SPOT_STAND_IN: [f64; 3] = [1.0, 0.0, 1.0];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ink {
    /// `None` for black, and for a pattern or a gradient.
    pub colour: Option<Colour>,
    /// The name of a spot colour.
    pub spot: Option<Arc<str>>,
}

#[derive(Clone, Debug, Default)]
pub enum Space {
    /// Grey, RGB or CMYK, by the number of values.
    #[default]
    Process,
    Lab,
    /// With red, green and blue at full strength.
    Spot(Arc<str>, [f64; 3]),
    /// Cyan, magenta, yellow and black, at these places among the values.
    Named([Option<usize>; 4]),
    Indexed(Arc<[Ink]>),
    Pattern,
}

const PROCESS_INKS: [&str; 4] = ["Cyan", "Magenta", "Yellow", "Black"];

impl Space {
    /// The space, and how many values a colour has in it.
    pub fn of(object: Object, depth: usize, budget: &mut Budget) -> Result<(Self, usize)> {
        let mut items: Vec<Object> = match object {
            Object::Array(list) if depth < DEEPEST_SPACE => list.iter().take(4).collect(),
            other => vec![other],
        };
        let Some(Object::Name(family)) = items.first().cloned() else {
            return Ok((Self::Process, 1));
        };
        Ok(match (&*family, &mut items[1..]) {
            (b"Pattern", _) => (Self::Pattern, 0),
            (b"Lab", _) => (Self::Lab, 3),
            (b"DeviceRGB" | b"CalRGB", _) => (Self::Process, 3),
            (b"DeviceCMYK", _) => (Self::Process, 4),
            (b"ICCBased", [Object::Stream(profile)]) => match profile.dict().get::<Name>(b"Alternate") {
                Some(alternate) if &*alternate == b"Lab" => (Self::Lab, 3),
                _ => (Self::Process, profile.dict().get(b"N").unwrap_or(3)),
            },
            (b"Separation", [Object::Name(name), alternate, tint]) => {
                (Self::of_inks(&[readable(name)], alternate, tint, depth, budget)?, 1)
            }
            (b"DeviceN", [Object::Array(names), alternate, tint]) => {
                let names: Vec<String> = names.iter::<Name>().map(|name| readable(&name)).collect();
                (Self::of_inks(&names, alternate, tint, depth, budget)?, names.len())
            }
            (b"Indexed", [base, _, table]) => {
                let (base, count) = Self::of(base.clone(), depth + 1, budget)?;
                let table = match table {
                    Object::Stream(stream) => budget.unpack(stream)?,
                    Object::String(text) => text.to_vec(),
                    _ => Vec::new(),
                };
                let entries = table.chunks(count.max(1)).take(256);
                let shares = |entry: &[u8]| entry.iter().map(|&byte| f64::from(byte) / 255.0).collect::<Vec<_>>();
                (
                    Self::Indexed(entries.map(|entry| base.ink(&shares(entry))).collect()),
                    1,
                )
            }
            _ => (Self::Process, 1),
        })
    }

    fn of_inks(names: &[String], alternate: &Object, tint: &Object, depth: usize, budget: &mut Budget) -> Result<Self> {
        match names {
            [name] if !PROCESS_INKS.contains(&name.as_str()) => {
                let (alternate, count) = Self::of(alternate.clone(), depth + 1, budget)?;
                let full = at_full_strength(tint, count, budget)?;
                Ok(Self::Spot(
                    name.as_str().into(),
                    full.map_or(SPOT_STAND_IN, |values| alternate.rgb(&values)),
                ))
            }
            _ => Ok(Self::Named(
                PROCESS_INKS.map(|ink| names.iter().position(|name| name == ink)),
            )),
        }
    }

    /// With no values, the space's first colour.
    pub fn ink(&self, values: &[f64]) -> Ink {
        if let Self::Indexed(inks) = self {
            let index = values.first().map_or(0, |&index| index as usize);
            return inks.get(index).cloned().unwrap_or_default();
        }
        let colour = Colour(self.rgb(values).map(|share| (share * 255.0).round() as u8));
        Ink {
            colour: (colour != Colour([0; 3])).then_some(colour),
            spot: if let Self::Spot(name, _) = self {
                Some(name.clone())
            } else {
                None
            },
        }
    }

    fn rgb(&self, values: &[f64]) -> [f64; 3] {
        match (self, values) {
            (Self::Process, &[grey]) => [grey; 3],
            (Self::Process, &[red, green, blue]) => [red, green, blue],
            (Self::Process, &[cyan, magenta, yellow, black]) => {
                [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))
            }
            (Self::Lab, &[lightness, a, b]) => from_lab(lightness, a, b),
            (Self::Spot(_, full), _) => full.map(|share| 1.0 - values.first().unwrap_or(&1.0) * (1.0 - share)),
            // Nothing but spot colours, whose mix is not worked out.
            (Self::Named([None, None, None, None]), _) => [0.0; 3],
            (Self::Named(places), _) => {
                Self::Process.rgb(&places.map(|place| place.map_or(0.0, |place| *values.get(place).unwrap_or(&1.0))))
            }
            _ => [0.0; 3],
        }
    }
}

/// The `count` values of a tint function at 1, if it is an exponential or a table of bytes.
fn at_full_strength(tint: &Object, count: usize, budget: &mut Budget) -> Result<Option<Vec<f64>>> {
    let list = |dict: &Dict, key: &[u8]| dict.get::<Array>(key).map(|list| list.iter().collect::<Vec<f64>>());
    let table: &Stream = match tint {
        Object::Dict(function) => return Ok(list(function, b"C1")),
        Object::Stream(table) if table.dict().get::<u8>(b"BitsPerSample") == Some(8) => table,
        _ => return Ok(None),
    };
    let ranges = list(table.dict(), b"Decode")
        .or_else(|| list(table.dict(), b"Range"))
        .unwrap_or_default();
    let samples = budget.unpack(table)?;
    let Some(last) = samples.chunks_exact(count.max(1)).next_back() else {
        return Ok(None);
    };
    let value = |(&sample, &[low, high]): (&u8, &[f64; 2])| low + (high - low) * f64::from(sample) / 255.0;
    Ok(Some(last.iter().zip(ranges.as_chunks().0).map(value).collect()))
}

/// CIE L*a*b* under D50, by way of XYZ, as sRGB.
fn from_lab(lightness: f64, a: f64, b: f64) -> [f64; 3] {
    const WHITE: [f64; 3] = [0.9642, 1.0, 0.8251];
    const XYZ_TO_RGB: [[f64; 3]; 3] = [
        [3.1339, -1.6169, -0.4906],
        [-0.9788, 1.9161, 0.0335],
        [0.0719, -0.2290, 1.4052],
    ];
    /// Near enough to sRGB's curve for telling colours apart.
    const GAMMA: f64 = 2.2;
    let middle = (lightness + 16.0) / 116.0;
    let roots = [middle + a / 500.0, middle, middle - b / 200.0];
    XYZ_TO_RGB.map(|row| {
        let linear: f64 = (0..3).map(|axis| row[axis] * WHITE[axis] * roots[axis].powi(3)).sum();
        libm::pow(linear.clamp(0.0, 1.0), 1.0 / GAMMA)
    })
}
