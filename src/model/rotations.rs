use super::Error;
use super::units::parse_number;

/// More listed angles than this would be free rotation in all but name.
const MAX_ANGLES: usize = 360;

/// In degrees: what adding and wrapping angles in f64 can lose.
const ROUNDING: f64 = 1e-7;

/// The directions in which a part's grain may lie: each of `angles`, give or take `play`. All in degrees.
///
/// ```
/// let along_the_grain = snugnest::Rotations::new(&[0.0, 180.0], 3.0)?;
/// assert!(along_the_grain.allows(182.0));
/// assert!(!along_the_grain.allows(90.0));
/// # Ok::<(), snugnest::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Rotations {
    pub(crate) angles: Vec<f64>,
    pub(crate) play: f64,
}

impl Rotations {
    /// Each of up to 360 `angles`, give or take a `play` of up to 180. No angles means no rotation.
    pub fn new(angles: &[f64], play: f64) -> Result<Self, Error> {
        if !(0.0..=180.0).contains(&play) {
            return Err(Error::setting(format!(
                "the play must be from 0 to 180 degrees, not {play}"
            )));
        }
        if angles.len() > MAX_ANGLES || !angles.iter().all(|angle| angle.is_finite()) {
            return Err(Error::setting(format!(
                "give at most {MAX_ANGLES} angles, each a finite number"
            )));
        }
        Ok(Self {
            play,
            ..Self::listed(angles.iter().copied())
        })
    }

    /// Any angle.
    pub fn free() -> Self {
        Self {
            angles: vec![0.0],
            play: 180.0,
        }
    }

    /// An empty list means no rotation.
    pub(crate) fn listed(angles: impl IntoIterator<Item = f64>) -> Self {
        let mut angles: Vec<f64> = angles.into_iter().map(|angle| angle.rem_euclid(360.0)).collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup();
        if angles.is_empty() {
            angles.push(0.0);
        }
        Self { angles, play: 0.0 }
    }

    /// In rising order, from 0 up to 360.
    pub fn angles(&self) -> &[f64] {
        &self.angles
    }

    /// How far the grain may stray from each angle.
    pub fn play(&self) -> f64 {
        self.play
    }

    /// Whether any angle is allowed.
    pub fn is_free(&self) -> bool {
        self.play >= 180.0
    }

    /// Whether the grain may lie at this angle.
    pub fn allows(&self, degrees: f64) -> bool {
        self.excess(degrees) <= ROUNDING
    }

    /// The degrees from an angle to the nearest one allowed; zero or less if it is allowed.
    pub(crate) fn excess(&self, degrees: f64) -> f64 {
        let distance = |angle: &f64| ((degrees - angle + 180.0).rem_euclid(360.0) - 180.0).abs();
        self.angles.iter().map(distance).fold(f64::INFINITY, f64::min) - self.play
    }

    /// What these rotations leave to a part with a grain: those along the x axis, unless there are none.
    pub(crate) fn along_grain(&self) -> Self {
        const ALONG_X: [f64; 2] = [0.0, 180.0];
        if self.is_free() {
            return Self::listed(ALONG_X);
        }
        let angles: Vec<f64> = self
            .angles
            .iter()
            .copied()
            .filter(|angle| ALONG_X.contains(angle))
            .collect();
        if angles.is_empty() {
            return self.clone();
        }
        Self {
            angles,
            play: self.play,
        }
    }

    /// Reads `none`, `free`, a step (`90`) or a list (`0,180`), each but `free` with optional play (`0,180~3`).
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let help =
            |_| format!("'{text}' is not none, free, a step such as 90, a list such as 0,180 or 0,180~3 for play");
        let lower = text.trim().to_lowercase();
        if lower == "free" {
            return Ok(Self::free());
        }
        let (list, play) = lower.split_once(['~', '±']).unwrap_or((&lower, "0"));
        let play = parse_number(play).map_err(help)?;
        if !(0.0..=180.0).contains(&play) {
            return Err(format!("the play in '{text}' must be from 0 to 180 degrees"));
        }
        let angles = match list.trim() {
            "none" => vec![0.0],
            list if list.contains(',') => list
                .trim_end_matches(',')
                .split(',')
                .map(parse_number)
                .collect::<Result<_, _>>()
                .map_err(help)?,
            step => match parse_number(step).map_err(help)? {
                0.0 => vec![0.0],
                step if step >= 1.0 => (0..360)
                    .map(|count| f64::from(count) * step)
                    .take_while(|&angle| angle < 360.0)
                    .collect(),
                _ => {
                    return Err(format!(
                        "the step in '{text}' must be at least 1 degree; use free for any angle"
                    ));
                }
            },
        };
        if angles.len() > MAX_ANGLES {
            return Err(format!(
                "more than {MAX_ANGLES} angles are listed; use free for any angle"
            ));
        }
        Ok(Self {
            play,
            ..Self::listed(angles)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_steps_lists_and_play() {
        assert_eq!(Rotations::parse("90").unwrap().angles, [0.0, 90.0, 180.0, 270.0]);
        assert_eq!(Rotations::parse("90,").unwrap().angles, [90.0]);
        assert_eq!(Rotations::parse(" None ").unwrap(), Rotations::listed([0.0]));
        assert_eq!(Rotations::parse("-90, 90").unwrap().angles, [90.0, 270.0]);
        let grain = Rotations::parse("0,180~3").unwrap();
        assert!(grain.allows(357.5) && grain.allows(182.0) && !grain.allows(4.0));
    }

    #[test]
    fn refuses_nonsense() {
        for text in ["", "sideways", "0.01", "-90", "0,nan", "0~200"] {
            assert!(Rotations::parse(text).is_err(), "{text}");
        }
    }
}
