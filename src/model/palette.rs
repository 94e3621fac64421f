//! AutoCAD's 255 indexed colours.

use super::Colour;

impl Colour {
    /// The colour of a DXF index. `None` for 7, which is the default ink, and for 0, which is no colour.
    pub fn of_index(index: u8) -> Option<Self> {
        const NAMED: [[u8; 3]; 6] = [
            [255, 0, 0],
            [255, 255, 0],
            [0, 255, 0],
            [0, 255, 255],
            [0, 0, 255],
            [255, 0, 255],
        ];
        Some(Self(match index {
            0 | 7 => return None,
            1..=6 => NAMED[usize::from(index) - 1],
            8 => [128; 3],
            9 => [192; 3],
            250.. => [[51, 91, 132, 173, 214, 255][usize::from(index) - 250]; 3],
            // 24 hues, each in five shades that alternate between full and half saturation.
            _ => {
                let sixths = f64::from(index / 10 - 1) / 4.0;
                let value = [255.0, 165.0, 127.0, 76.0, 38.0][usize::from(index % 10 / 2)];
                let saturation = if index.is_multiple_of(2) { 1.0 } else { 0.5 };
                [5.0, 3.0, 1.0].map(|phase: f64| {
                    let sector = (phase + sixths) % 6.0;
                    (value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
                })
            }
        }))
    }

    /// The DXF index that looks most alike. Black is the default ink.
    pub fn nearest_index(self) -> u8 {
        let difference = |&index: &u8| -> u32 {
            let Self(indexed) = Self::of_index(index).unwrap_or(Self([0; 3]));
            indexed
                .into_iter()
                .zip(self.0)
                .map(|(first, second)| u32::from(first.abs_diff(second)).pow(2))
                .sum()
        };
        (1..=255).min_by_key(difference).unwrap_or(7)
    }
}
