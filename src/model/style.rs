use std::sync::Arc;

use crate::geometry::{Contour, Transform};

/// Red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Colour(pub [u8; 3]);

/// How something was drawn, kept for export.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Style {
    pub layer: Arc<str>,
    /// As shown, whether it came from the entity, its block or its layer. `None` is the default ink.
    pub colour: Option<Colour>,
    /// The lengths of a dash and then a gap, and so on, in micrometres. Empty for a solid line.
    pub dashes: Arc<[u32]>,
    /// Whether the area within is painted. The closed marks of one part that share a filled style paint what lies inside
    /// an odd number of them.
    pub is_filled: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            layer: "0".into(),
            colour: None,
            dashes: Arc::default(),
            is_filled: false,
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
