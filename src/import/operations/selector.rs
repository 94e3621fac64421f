//! The text after `--cut`, `--mark`, `--ignore` and `--perforate`, and the lines that it picks out.

use super::colours;
use super::groups::{GroupKey, Operation, Place};
use crate::import::raw_drawing::Appearance;
use crate::model::{Colour, Error, Result};

/// What sorting can tell of a line from its shape alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// Open lines that cut a part in two.
    Dividing,
    /// Loops on a part that other lines run through, with those lines.
    Crossed,
    /// Loops that overlap each other or a part's edge.
    Overlapping,
    /// A loop close round a small hole: a chamfer or counterbore.
    Ring,
    /// A large hole that a loop within it nearly fills.
    Inlay,
    /// A loop that follows its part's outline.
    Seam,
    /// Open lines on no part.
    Open,
}

const SHAPES: [(&str, Shape); 7] = [
    ("dividing", Shape::Dividing),
    ("crossed", Shape::Crossed),
    ("overlapping", Shape::Overlapping),
    ("ring", Shape::Ring),
    ("inlay", Shape::Inlay),
    ("seam", Shape::Seam),
    ("open", Shape::Open),
];

impl Shape {
    pub fn selector(self) -> String {
        let name = SHAPES.iter().find(|known| known.1 == self).map_or("", |known| known.0);
        format!("shape={name}")
    }
}

/// A layer's name, a colour, or terms such as `colour=blue,kind=dashed,layer=Lid` that must all hold.
#[derive(Clone, Debug, Default)]
pub struct Selector {
    text: String,
    /// The colour that the whole text stands for.
    colour: Option<Colour>,
    terms: Vec<Term>,
}

#[derive(Clone, Debug)]
enum Term {
    /// With the text that it was given as.
    Colour(Colour, String),
    Fill(Colour),
    Kind(&'static str),
    Place(Place),
    Shape(Shape),
    Layer(String),
}

const KEYS: [&str; 7] = ["colour=", "color=", "fill=", "kind=", "place=", "shape=", "layer="];

fn parse_colour(text: &str) -> Option<Colour> {
    let colour = text.parse::<svgtypes::Color>().ok()?;
    Some(Colour([colour.red, colour.green, colour.blue]))
}

fn one_of<T: Copy>(value: &str, known: impl Iterator<Item = (&'static str, T)> + Clone) -> Result<T> {
    match known.clone().find(|known| known.0.eq_ignore_ascii_case(value)) {
        Some((_, found)) => Ok(found),
        None => {
            let names: Vec<&str> = known.map(|known| known.0).collect();
            Err(Error::setting(format!("'{value}' is none of {}", names.join(", "))))
        }
    }
}

fn parse_term(term: &str) -> Result<Term> {
    let (key, value) = term.split_once('=').unwrap_or((term, ""));
    let value = value.trim();
    let colour = || {
        parse_colour(value).ok_or(Error::setting(format!(
            "'{value}' is not a colour such as blue or #0000ff"
        )))
    };
    match key.trim() {
        "colour" | "color" => Ok(Term::Colour(colour()?, value.to_owned())),
        "fill" => Ok(Term::Fill(colour()?)),
        "kind" => one_of(value, Appearance::KINDS.into_iter().map(|kind| (kind, kind))).map(Term::Kind),
        "place" => one_of(value, Place::ALL.into_iter().map(|place| (place.name(), place))).map(Term::Place),
        "shape" => one_of(value, SHAPES.into_iter()).map(Term::Shape),
        other => Err(Error::setting(format!(
            "'{other}' is none of colour, fill, kind, place, shape, layer"
        ))),
    }
}

impl Selector {
    pub fn layer(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    pub fn new(text: String) -> Result<Self> {
        let mut terms = Vec::new();
        if KEYS.iter().any(|key| text.starts_with(key)) {
            let mut rest = text.as_str();
            while !rest.is_empty() {
                // A layer's name may hold commas, so it comes last and takes all that is left.
                if let Some(path) = rest.trim_start().strip_prefix("layer=") {
                    terms.push(Term::Layer(path.trim().to_lowercase()));
                    break;
                }
                let (term, others) = rest.split_once(',').unwrap_or((rest, ""));
                terms.push(parse_term(term)?);
                rest = others;
            }
        }
        Ok(Self {
            colour: parse_colour(&text),
            text,
            terms,
        })
    }

    /// As the user gave it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether it asks for a layer by this name, as its own or as a parent's.
    pub fn names(&self, layer: &str) -> bool {
        if self.terms.is_empty() {
            return name_matches(&self.text, layer);
        }
        let layer = layer.trim().to_lowercase();
        self.terms.iter().any(|term| match term {
            Term::Layer(path) => *path == layer || path.split('/').any(|name| name.trim() == layer),
            _ => false,
        })
    }

    pub fn names_any_layer_of(&self, key: &GroupKey) -> bool {
        key.layers().any(|layer| self.names(layer))
    }

    pub fn has_place(&self) -> bool {
        self.terms.iter().any(|term| matches!(term, Term::Place(_)))
    }

    pub fn shape(&self) -> Option<Shape> {
        self.terms.iter().find_map(|term| match term {
            Term::Shape(shape) => Some(*shape),
            _ => None,
        })
    }

    /// Whether it picks out some or all of a group, whatever their place and shape.
    pub fn concerns(&self, key: &GroupKey) -> bool {
        self.rank(key, true).is_some()
    }

    /// How closely it picks out a group: the higher, the closer. `takes_shades` lets `blue` stand for every blue.
    fn rank(&self, key: &GroupKey, takes_shades: bool) -> Option<usize> {
        let has_colour = |colour: Option<Colour>, word: &str| {
            colour == Some(key.colour) || (takes_shades && colours::is_called(key.colour, word))
        };
        if self.terms.is_empty() {
            let kind = key.appearance.kind();
            let is_kind = ["dashed", "filled"].contains(&kind) && self.text.eq_ignore_ascii_case(kind);
            if self.names(&key.layer) || has_colour(self.colour, &self.text) || is_kind {
                return Some(1);
            }
            return self.names_any_layer_of(key).then_some(0);
        }
        let holds = |term: &Term| match term {
            Term::Colour(colour, word) => has_colour(Some(*colour), word),
            Term::Fill(colour) => key.fill == Some(*colour),
            Term::Kind(kind) => *kind == key.appearance.kind(),
            Term::Layer(path) => *path == key.path().trim().to_lowercase(),
            Term::Place(_) | Term::Shape(_) => true,
        };
        self.terms.iter().all(holds).then_some(1 + self.terms.len())
    }

    fn allows(&self, place: Option<Place>) -> bool {
        self.terms.iter().all(|term| match term {
            Term::Place(wanted) => Some(*wanted) == place,
            _ => true,
        })
    }
}

/// The user's word on a group's lines of one place and shape. The closest selector holds, and of equals the last.
pub fn given<'a>(
    rules: &'a [(Selector, Operation)],
    key: &GroupKey,
    place: Option<Place>,
    shape: Option<Shape>,
) -> Option<&'a (Selector, Operation)> {
    // `--cut navy --mark blue` keeps navy apart from the other blues.
    let takes_shades = !rules.iter().any(|rule| rule.0.colour == Some(key.colour));
    let mut best = None;
    for rule in rules {
        if rule.0.shape() == shape
            && rule.0.allows(place)
            && let Some(rank) = rule.0.rank(key, takes_shades)
            && best.is_none_or(|(best_rank, _)| rank >= best_rank)
        {
            best = Some((rank, rule));
        }
    }
    best.map(|(_, rule)| rule)
}

/// In any letter case, with `*` for any text.
pub fn name_matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.to_lowercase(), name.to_lowercase());
    let Some((front, last)) = pattern.rsplit_once('*') else {
        return pattern == name;
    };
    let (first, middle) = front.split_once('*').unwrap_or((front, ""));
    let Some(mut rest) = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last)) else {
        return false;
    };
    for word in middle.split('*') {
        match rest.split_once(word) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_stands_for_any_text() {
        assert!(name_matches("*cut*", "4_CUTTHROUGH") && name_matches("a*b*c", "a-b-c") && name_matches("É", "é"));
        assert!(!name_matches("cut", "cuts") && !name_matches("ab*ba", "aba"));
    }
}
