//! What people would call a colour.

use crate::model::Colour;

pub const BLACK: Colour = Colour([0; 3]);

/// Channels this near look alike. Print's black, #231f20, is 35 from a screen's; LightBurn's closest pair is 38 apart.
const SAME_CHANNEL: u8 = 36;

/// Where each hue ends, in degrees round the colour wheel. Red takes the rest.
const HUES: [(f64, &str); 8] = [
    (15.0, "red"),
    (45.0, "orange"),
    (70.0, "yellow"),
    (165.0, "green"),
    (195.0, "cyan"),
    (260.0, "blue"),
    (290.0, "purple"),
    (345.0, "magenta"),
];

/// Channels that differ by less than this share of the brightest, or by less than the least spread, show no hue.
const LEAST_SATURATION: f64 = 0.2;
const LEAST_SPREAD: f64 = 32.0;
/// The brightest channel of a black is below the first, and that of a white above the second.
const BLACK_TO_WHITE: (f64, f64) = (64.0, 240.0);
/// With no channel brighter than this, orange is brown and magenta is purple.
const DARK: f64 = 170.0;

/// The everyday name of a colour.
pub fn name_of(Colour(channels): Colour) -> &'static str {
    let [red, green, blue] = channels.map(f64::from);
    let brightest = red.max(green).max(blue);
    let spread = brightest - red.min(green).min(blue);
    if spread < LEAST_SPREAD.max(LEAST_SATURATION * brightest) {
        return if brightest < BLACK_TO_WHITE.0 {
            "black"
        } else if brightest > BLACK_TO_WHITE.1 {
            "white"
        } else {
            "grey"
        };
    }
    let sixths = if brightest == red {
        (green - blue) / spread
    } else if brightest == green {
        2.0 + (blue - red) / spread
    } else {
        4.0 + (red - green) / spread
    };
    let hue = (60.0 * sixths).rem_euclid(360.0);
    match HUES.iter().find(|(end, _)| hue < *end).map_or("red", |hue| hue.1) {
        "orange" if brightest < DARK => "brown",
        "magenta" if brightest < DARK => "purple",
        name => name,
    }
}

/// Whether `word` is the everyday name of `colour`.
pub fn is_called(colour: Colour, word: &str) -> bool {
    let name = name_of(colour);
    name.eq_ignore_ascii_case(word) || (name == "grey" && word.eq_ignore_ascii_case("gray"))
}

pub fn look_alike(Colour(first): Colour, Colour(second): Colour) -> bool {
    first
        .into_iter()
        .zip(second)
        .all(|(first, second)| first.abs_diff(second) <= SAME_CHANNEL)
}

pub fn is_white(colour: Colour) -> bool {
    name_of(colour) == "white"
}

/// As `#rrggbb`.
pub fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shades_have_their_everyday_names() {
        let shades = [
            (0x0000d3, "blue"),
            (0x149ed9, "blue"),
            (0x2e3192, "blue"),
            (0xed1c24, "red"),
            (0x00a651, "green"),
            (0x00ff00, "green"),
            (0x231f20, "black"),
            (0xfefefe, "white"),
            (0x808080, "grey"),
            (0xff8000, "orange"),
            (0x5b3a1e, "brown"),
            (0xec008c, "magenta"),
            (0x800080, "purple"),
            (0x00ffff, "cyan"),
        ];
        for (value, name) in shades {
            let [_, red, green, blue] = u32::to_be_bytes(value);
            assert_eq!(name_of(Colour([red, green, blue])), name, "{value:06x}");
        }
    }
}
