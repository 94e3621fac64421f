//! Replays G-code by GRBL 1.1's rules, which are stricter than LinuxCNC's, and panics on what GRBL would refuse.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use geo::{Coord, Line, LineString};

use crate::shapes::arc;

const GRBL_G: [f64; 19] = [
    0., 1., 2., 3., 4., 17., 20., 21., 40., 49., 54., 61., 80., 90., 91.1, 92.1, 93., 94., 53.,
];
const GRBL_M: [f64; 7] = [2.0, 3.0, 4.0, 5.0, 8.0, 9.0, 30.0];

/// Stands for the feed that QtPlasmaC takes from its material, in mm per minute.
pub const CONTROLLER_FEED: f64 = 3210.0;

/// Moves with the tool on at one height, in mm.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub line: LineString,
    /// At the end.
    pub z: f64,
    /// Whether it is one move that goes down on its way.
    pub is_ramp: bool,
    /// Of the A axis at both ends, if it is one move of a tangential knife.
    pub angles: Option<(f64, f64)>,
    pub power: f64,
    /// In mm per minute.
    pub feed: f64,
}

#[derive(Default)]
pub struct Replay {
    pub strokes: Vec<Stroke>,
    pub travel: f64,
    /// Each rapid along X and Y, with the number of strokes before it.
    pub rapids: Vec<(Line, usize)>,
    /// The heights between which the tool goes straight down.
    pub plunges: Vec<(f64, f64)>,
    /// The largest turn of the A axis on the spot and in the stock, in degrees.
    pub sharpest_twist: f64,
    pub arcs: usize,
    pub dwells: usize,
    /// Rapids along X or Y with the spindle turning, all of them above the stock.
    pub running_rapids: usize,
}

/// With `is_grbl` off, LinuxCNC's own words pass too.
pub fn replay(program: &str, is_grbl: bool) -> Replay {
    let mut replay = Replay::default();
    let (mut here, mut z, mut unit) = (Coord::zero(), 0.0, f64::NAN);
    let (mut power, mut feed, mut is_on, mut is_joined, mut has_ended) = (0.0, 0.0, false, false, false);
    let (mut angle, has_knife) = (0.0, program.contains("-knife, kerf"));
    for line in program.lines() {
        if !is_grbl && line == "F#<_hal[plasmac.cut-feed-rate]>" {
            feed = CONTROLLER_FEED;
            continue;
        }
        assert!(!has_ended, "a line follows the end: {line}");
        let mut values = BTreeMap::new();
        let mut motion = None;
        for (letter, value) in words(line) {
            let is_known = match letter {
                'G' => GRBL_G.contains(&value),
                'M' => GRBL_M.contains(&value),
                other => "FIJPSXYZ".contains(other),
            };
            assert!(is_known || !is_grbl, "GRBL's error 20: {line}");
            match (letter, value) {
                ('G', 0.0 | 1.0 | 2.0 | 3.0) => assert!(motion.replace(value).is_none()),
                ('G', 4.0) => replay.dwells += 1,
                ('G', 20.0) => unit = 25.4,
                ('G', 21.0) => unit = 1.0,
                ('M', 3.0..=5.0) => (is_on, is_joined) = (value < 5.0, false),
                ('M', 2.0 | 30.0) => has_ended = true,
                ('G' | 'M', _) => {}
                _ => assert!(values.insert(letter, value).is_none(), "GRBL's error 25: {line}"),
            }
        }
        // GRBL works in single precision.
        let length = |letter: char| values.get(&letter).map(|&value| f64::from(value as f32) * unit);
        (power, feed) = (values.get(&'S').copied().unwrap_or(power), length('F').unwrap_or(feed));
        let Some(motion) = motion else { continue };
        let end = Coord {
            x: length('X').unwrap_or(here.x),
            y: length('Y').unwrap_or(here.y),
        };
        let distance = |first: Coord, second: Coord| (first.x - second.x).hypot(first.y - second.y);
        // A knife has nothing to switch on.
        let is_on = is_on || has_knife;
        let turned = values.get(&'A').map(|&to| (std::mem::replace(&mut angle, to), to));
        if let (Some((from, to)), None) = (turned, length('X')) {
            assert!(motion == 1.0 || z > 0.0, "a rapid turn in the stock: {line}");
            if z < 0.0 {
                replay.sharpest_twist = replay.sharpest_twist.max((to - from).abs());
            }
        } else if let (Some(height), None) = (length('Z'), length('X')) {
            if height < z {
                replay.plunges.push((z, height));
            }
            assert!(
                end == here && (motion == 1.0 || height > 0.0),
                "an unsafe move in Z: {line}"
            );
            assert!(
                is_on || (z >= 0.0 && height > 0.0),
                "the bit moves in the stock without turning: {line}"
            );
            (z, is_joined) = (height, false);
        } else if motion == 0.0 {
            assert!(length('Z').is_none(), "a slanting rapid: {line}");
            replay.rapids.push((Line::new(here, end), replay.strokes.len()));
            assert!(!is_on || z > 0.0, "a rapid with the tool on: {line}");
            replay.running_rapids += usize::from(is_on);
            (replay.travel, is_joined) = (replay.travel + distance(here, end), false);
        } else {
            assert!(is_on && feed > 0.0 && z <= 0.0, "a cut with no tool or feed: {line}");
            let is_ramp = length('Z').is_some();
            z = length('Z').unwrap_or(z);
            let is_single = is_ramp || turned.is_some();
            if !std::mem::replace(&mut is_joined, !is_single) || is_single {
                replay.strokes.push(Stroke {
                    line: vec![here].into(),
                    z,
                    is_ramp,
                    angles: turned,
                    power,
                    feed,
                });
            }
            let points = &mut replay.strokes.last_mut().unwrap().line.0;
            if motion > 1.0 {
                let centre = here
                    + Coord {
                        x: length('I').unwrap(),
                        y: length('J').unwrap(),
                    };
                assert!(
                    (distance(here, centre) - distance(end, centre)).abs() < 0.005,
                    "GRBL's error 33: {line}"
                );
                assert!(end != here || program.contains("M67"), "a full circle: {line}");
                let angle = |point: Coord| (point.y - centre.y).atan2(point.x - centre.x);
                let mut turn = (angle(end) - angle(here)).rem_euclid(TAU);
                if end == here && motion == 3.0 {
                    turn = TAU;
                }
                points.extend(arc(here, centre, if motion == 3.0 { turn } else { turn - TAU }).skip(1));
                replay.arcs += 1;
            }
            points.push(end);
        }
        here = end;
    }
    assert!(has_ended && !is_on, "the program must end, with the tool off");
    replay
}

fn words(line: &str) -> Vec<(char, f64)> {
    assert!(line.len() <= 79, "GRBL's error 11: {line}");
    let is_plain = |byte: u8| (b' '..b'~').contains(&byte) && !b"?!%".contains(&byte);
    assert!(line.bytes().all(is_plain), "a real-time command: {line}");
    if let Some(comment) = line.strip_prefix('(') {
        assert_eq!(
            comment.find(['(', ')', ';']),
            Some(comment.len() - 1),
            "a comment that ends early: {line}"
        );
        assert!(
            ["part ", "for ", "snugnest"]
                .iter()
                .any(|start| comment.starts_with(start)),
            "an active comment: {line}"
        );
        return Vec::new();
    }
    let word = |word: &str| {
        assert!(
            word.bytes().filter(u8::is_ascii_digit).count() <= 8 && !word.contains('e'),
            "a lost digit: {line}"
        );
        (char::from(word.as_bytes()[0]), word[1..].parse().unwrap())
    };
    line.split(' ').map(word).collect()
}
