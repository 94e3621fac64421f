use std::sync::Arc;

use crate::geometry::{Contour, Transform};

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Colour(pub [u8; 3]);

/// The layer and colour that something was drawn with, kept for export.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Style {
    pub layer: Arc<str>,
    /// As shown, whether it came from the entity, its block or its layer. `None` is the default ink.
    pub colour: Option<Colour>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            layer: "0".into(),
            colour: None,
        }
    }
}

/// A contour with its style.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub contour: Contour,
    pub style: Style,
}

impl Curve {
    pub fn plain(contour: Contour) -> Self {
        Self {
            contour,
            style: Style::default(),
        }
    }

    pub fn transformed(&self, transform: Transform) -> Self {
        Self {
            contour: self.contour.transformed(transform),
            style: self.style.clone(),
        }
    }
}
