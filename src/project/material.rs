//! Materials as people name them, and their thickness.

use crate::model::Decimal;
use crate::model::units::parse_length_in;
use crate::model::words::folded;

/// Thicknesses this close, in mm, are one that was rounded in two ways: 1/8 in and 3.18.
const SAME_THICKNESS: f64 = 0.006;

/// A length, or else a name such as `16 ga`.
#[derive(Clone, Debug)]
pub struct Thickness {
    label: String,
    millimetres: Option<f64>,
    /// Of bare numbers where it was written, in mm.
    unit: Option<f64>,
}

impl Thickness {
    pub fn read(text: &str, unit: Option<f64>) -> Self {
        let millimetres = parse_length_in(&text.replace(',', "."), unit).ok();
        let label = match millimetres {
            Some(length) => format!("{}mm", Decimal(length, 2)),
            None => text.trim().to_owned(),
        };
        Self {
            label,
            millimetres,
            unit,
        }
    }

    /// The name of a material of this thickness: `steel 3mm` for `steel`, and `ply 3` as it is.
    pub fn name_of(&self, material: Option<&str>) -> String {
        let Some(material) = material else {
            return self.label.clone();
        };
        if plain_name(material).split(' ').any(|word| self.is_written_as(word)) || self.ends(material) {
            material.to_owned()
        } else {
            format!("{material} {}", self.label)
        }
    }

    /// Whether `table` is `material` with this thickness before or after it: `steel 3`, `3 mm steel`, `steel 1/8in`.
    pub fn is_described_by(&self, table: &str, material: Option<&str>) -> bool {
        let (table, material) = (plain_name(table), plain_name(material.unwrap_or_default()));
        let rests = [table.strip_prefix(&material), table.strip_suffix(&material)];
        rests
            .into_iter()
            .flatten()
            .any(|rest| self.is_written_as(rest.trim_start_matches(". ").trim_matches([' ', '-', '_'])))
    }

    /// Whether a name ends in this thickness, with the unit as a word of its own.
    fn ends(&self, material: &str) -> bool {
        let name = plain_name(material);
        name.match_indices(' ').any(|(gap, _)| self.is_written_as(&name[gap..]))
    }

    fn is_written_as(&self, text: &str) -> bool {
        let Some(millimetres) = self.millimetres else {
            return plain_name(text).replace(' ', "") == plain_name(&self.label).replace(' ', "");
        };
        [None, self.unit]
            .into_iter()
            .any(|unit| parse_length_in(text, unit).is_ok_and(|length| (length - millimetres).abs() <= SAME_THICKNESS))
    }
}

/// Materials are typed by people: `Ply 2,5` and `ply  2.5` are one.
pub fn same_material(first: &str, second: &str) -> bool {
    plain_name(first) == plain_name(second)
}

pub fn plain_name(name: &str) -> String {
    let name = folded(name).replace(',', ".");
    let words: Vec<&str> = name.trim_end_matches('.').split_whitespace().collect();
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thickness_joins_a_name_once() {
        let three = Thickness::read("3,0", None);
        for (material, name) in [
            ("steel", "steel 3mm"),
            ("steel 304", "steel 304 3mm"),
            ("3mm ply", "3mm ply"),
        ] {
            assert_eq!(three.name_of(Some(material)), name);
        }
        assert_eq!(Thickness::read("16 ga", None).name_of(Some("steel")), "steel 16 ga");
    }

    #[test]
    fn a_table_gives_the_thickness_in_any_way() {
        let eighth = Thickness::read("1/8", Some(25.4));
        for table in ["Steel 1/8in", "steel 3.175", "3,18 mm steel", "steel-0.125"] {
            assert!(eighth.is_described_by(table, Some("steel")), "{table}");
        }
        for table in ["steel", "steel 3", "brass 1/8in", "stainless steel 1/8in"] {
            assert!(!eighth.is_described_by(table, Some("steel")), "{table}");
        }
    }
}
