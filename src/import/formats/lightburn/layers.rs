//! LightBurn's layers, and what their modes say is to be done.

use std::collections::BTreeMap;
use std::sync::Arc;

use usvg::roxmltree::Node;

use super::{damaged, parse_number};
use crate::import::notes::excerpt;
use crate::import::operations::{Operation, names_a_mark};
use crate::model::{Colour, Result};

/// The fixed colours of layers C00 to C29, T1 and T2.
const PALETTE: [u32; 32] = [
    0x000000, 0x0000ff, 0xff0000, 0x00e000, 0xd0d000, 0xff8000, 0x00e0e0, 0xff00ff, 0xb4b4b4, 0x0000a0, 0xa00000,
    0x00a000, 0xa0a000, 0xc08000, 0x00a0ff, 0xa000a0, 0x808080, 0x7d87b9, 0xbb7784, 0x4a6fe3, 0xd33f6a, 0x8cd78c,
    0xf0b98d, 0xf6c4e1, 0xfa9ed4, 0x500a78, 0xb45a00, 0x004754, 0x86fa88, 0xffdb66, 0xf36926, 0x0c96d9,
];
const FIRST_TOOL_LAYER: usize = 30;

/// Line mode both cuts and scores. With under this share of the strongest layer's energy, a line may not go through.
const WEAK_SHARE: f64 = 0.5;

/// Which shapes of a layer are filled as one, so that where two overlap nothing is engraved.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum FillScope {
    #[default]
    Layer,
    Group,
    Shape,
}

#[derive(Clone, Default)]
pub struct Layer {
    pub name: Arc<str>,
    pub colour: Option<Colour>,
    is_tool: bool,
    pub is_off: bool,
    has_fill: bool,
    has_line: bool,
    pub fill_scope: FillScope,
    /// Of its line passes: power over speed, summed. `None` if the file does not tell.
    energy: Option<f64>,
    is_weak: bool,
    /// In mm, if its line is perforated.
    pub dashes: Option<[f64; 2]>,
    pub has_kerf: bool,
}

/// A setting is an element with a `Value`. Generators also write it as an attribute.
fn setting<'a>(pass: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let element = pass.children().find(|child| child.has_tag_name(name));
    element
        .and_then(|element| element.attribute("Value"))
        .or(pass.attribute(name))
}

fn number(pass: Node, name: &str) -> Result<Option<f64>> {
    match setting(pass, name) {
        None => Ok(None),
        Some("True" | "true") => Ok(Some(1.0)),
        Some("False" | "false") => Ok(Some(0.0)),
        Some(text) => match parse_number(text) {
            None => Err(damaged(pass, &format!("a layer's {name} is not a number"))),
            number => Ok(number),
        },
    }
}

impl Layer {
    /// As LightBurn sets up a layer that the file does not describe.
    pub fn plain(index: usize) -> Self {
        let [_, colour @ ..] = PALETTE.get(index).unwrap_or(&0).to_be_bytes();
        let is_tool = (FIRST_TOOL_LAYER..PALETTE.len()).contains(&index);
        let name = if is_tool {
            format!("T{}", index - FIRST_TOOL_LAYER + 1)
        } else {
            format!("C{index:02}")
        };
        Self {
            name: name.into(),
            colour: (colour != [0; 3]).then_some(Colour(colour)),
            is_tool,
            has_line: true,
            ..Self::default()
        }
    }

    fn described(index: usize, element: Node) -> Result<Self> {
        let mut layer = Self {
            has_line: false,
            is_off: number(element, "doOutput")? == Some(0.0),
            ..Self::plain(index)
        };
        if let Some(name) = setting(element, "name").map(str::trim).filter(|name| !name.is_empty()) {
            layer.name = name.into();
        }
        layer.add_pass(element)?;
        for sublayer in element.children().filter(|child| child.has_tag_name("SubLayer")) {
            if number(sublayer, "doOutput")? != Some(0.0) {
                layer.add_pass(sublayer)?;
            }
        }
        Ok(layer)
    }

    fn add_pass(&mut self, pass: Node) -> Result<()> {
        let (has_fill, has_line) = match pass.attribute("type").unwrap_or("Cut") {
            "Cut" => (false, true),
            "Scan" | "Offset" | "Image" => (true, false),
            "Scan+Cut" => (true, true),
            "Tool" => {
                self.is_tool = true;
                return Ok(());
            }
            mode => {
                return Err(damaged(
                    pass,
                    &format!("a layer has the unknown mode '{}'", excerpt(mode)),
                ));
            }
        };
        if has_fill && !self.has_fill {
            self.fill_scope = match setting(pass, "scanOpt") {
                Some("byGroup") => FillScope::Group,
                Some("individual") => FillScope::Shape,
                _ => FillScope::Layer,
            };
        }
        self.has_fill |= has_fill;
        self.has_line |= has_line;
        if has_line && !has_fill {
            self.add_line_settings(pass)?;
        }
        Ok(())
    }

    fn add_line_settings(&mut self, pass: Node) -> Result<()> {
        if let (Some(power), Some(speed)) = (number(pass, "maxPower")?, number(pass, "speed")?)
            && speed > 0.0
        {
            *self.energy.get_or_insert(0.0) += number(pass, "numPasses")?.unwrap_or(1.0) * power / speed;
        }
        self.has_kerf |= number(pass, "kerf")?.is_some_and(|kerf| kerf != 0.0);
        if number(pass, "perforate")? == Some(1.0) {
            /// What LightBurn leaves unsaid, in mm.
            const USUAL_LENGTH: f64 = 0.1;
            let length = |name: &str| Ok(number(pass, name)?.unwrap_or(USUAL_LENGTH).abs());
            self.dashes = Some([length("perfLen")?, length("perfSkip")?]);
        }
        Ok(())
    }

    pub fn operation(&self) -> Operation {
        if self.is_tool {
            Operation::Ignore
        } else if !self.has_line || (self.is_weak && (self.has_fill || names_a_mark(&self.name))) {
            Operation::Mark
        } else {
            Operation::Cut
        }
    }

    pub fn is_filled(&self) -> bool {
        self.has_fill && self.operation() == Operation::Mark
    }

    /// Why a layer that is cut may only be meant to be scored.
    pub fn doubt(&self) -> Option<&'static str> {
        match self.operation() {
            Operation::Cut if self.is_weak => Some("Line mode, but with under half the energy of another layer"),
            Operation::Cut if self.has_fill => Some("both filled and drawn round in LightBurn"),
            _ => None,
        }
    }
}

/// By index.
pub fn of_project(project: Node) -> Result<BTreeMap<usize, Layer>> {
    let mut layers = BTreeMap::new();
    for element in project.children().filter(|child| child.has_tag_name("CutSetting")) {
        let index = number(element, "index")?.unwrap_or(0.0) as usize;
        layers.insert(index, Layer::described(index, element)?);
    }
    let strongest = layers.values().filter_map(|layer| layer.energy).fold(0.0, f64::max);
    for layer in layers.values_mut() {
        layer.is_weak = layer.energy.is_some_and(|energy| energy < WEAK_SHARE * strongest);
    }
    Ok(layers)
}
