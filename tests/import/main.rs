//! Reading drawings, through the public API and the command.

mod damage;
mod doubts;
#[cfg(feature = "dwg")]
mod dwg;
mod dxf;
mod formats;
mod garment;
mod hpgl;
mod lightburn;
mod mutation;
mod operations;
#[cfg(feature = "pdf")]
mod pdf;
mod repair;
mod seen;
mod svg;

use serde_json::Value;
use snugnest::{Drawing, Settings};

type Flags<'a> = &'a [(&'a str, &'a str)];

fn settings(flags: Flags) -> Settings {
    let mut settings = Settings::default();
    flags
        .iter()
        .for_each(|(name, value)| settings.set(name, value).unwrap());
    settings
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// What `inspect --json` would print, and the reading that each choice of its doubts leads to.
struct Report(Value, Vec<Report>);

/// Also checks that each choice settles its doubt, and that the first changes nothing.
#[track_caller]
fn read(bytes: impl AsRef<[u8]>, flags: Flags) -> Report {
    let open = |settings: &Settings| Drawing::from_bytes(bytes.as_ref(), "test", settings);
    let report_of = |drawing: &Drawing| Report(serde_json::from_str(&drawing.to_json()).unwrap(), Vec::new());
    let drawing = open(&settings(flags)).unwrap();
    let mut report = report_of(&drawing);
    for doubt in drawing.doubts() {
        for (index, choice) in doubt.choices().iter().enumerate() {
            let mut settings = settings(flags);
            settings.choose(choice).unwrap();
            let chosen = match open(&settings) {
                Err(error) if index > 0 && error.to_string().contains("no closed outline") => continue,
                opened => opened.unwrap(),
            };
            assert!(
                chosen.doubts().all(|other| other.message() != doubt.message()),
                "{choice:?} leaves: {doubt}"
            );
            let chosen = report_of(&chosen);
            assert!(
                index > 0 || chosen.parts() == report.parts(),
                "{choice:?} is not in force: {:#}",
                report.0
            );
            report.1.push(chosen);
        }
    }
    report
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Drawing::from_bytes(bytes.as_ref(), "test", &Settings::default())
        .unwrap_err()
        .to_string()
}

impl Report {
    fn parts(&self) -> &[Value] {
        self.0["parts"].as_array().unwrap()
    }

    /// Of a field, over every copy of every part.
    #[track_caller]
    fn total(&self, field: &str) -> f64 {
        let number = |part: &Value, key: &str| {
            part[key]
                .as_f64()
                .unwrap_or_else(|| panic!("no number '{key}' in {part}"))
        };
        self.parts()
            .iter()
            .map(|part| number(part, "quantity") * number(part, field))
            .sum()
    }

    fn copies(&self) -> f64 {
        self.parts().iter().map(|part| part["quantity"].as_f64().unwrap()).sum()
    }

    /// Parts, holes, slits, marks, and the area in whole mm².
    fn totals(&self) -> [f64; 5] {
        [
            self.copies(),
            self.total("holes"),
            self.total("slits"),
            self.total("marks"),
            self.total("area").round(),
        ]
    }

    /// The arguments of each choice of each doubt.
    fn choices(&self) -> Vec<String> {
        let doubts = self.0["doubts"].as_array().unwrap();
        let choices = doubts.iter().flat_map(|doubt| doubt["choices"].as_array().unwrap());
        choices
            .map(|choice| serde_json::from_value::<Vec<String>>(choice.clone()).unwrap().join(" "))
            .collect()
    }

    /// This one, and those that one choice leads to.
    fn readings(&self) -> Vec<&Self> {
        [self].into_iter().chain(&self.1).collect()
    }

    #[track_caller]
    fn is_sure(&self) -> &Self {
        assert!(self.choices().is_empty(), "{:#}", self.0);
        self
    }

    #[track_caller]
    fn asks(&self, arguments: &str) -> &Self {
        assert!(
            self.choices().iter().any(|choice| choice.contains(arguments)),
            "no '{arguments}' in {:#}",
            self.0
        );
        self
    }

    /// A choice leads to these numbers of parts and holes.
    #[track_caller]
    fn offers(&self, parts: u32, holes: u32) -> &Self {
        let wanted = [parts, holes].map(f64::from);
        assert!(
            self.1.iter().any(|reading| reading.totals()[..2] == wanted),
            "no choice gives {wanted:?}: {:#}",
            self.0
        );
        self
    }

    /// The numbers of parts and holes, and the area within `slack`.
    #[track_caller]
    fn has(&self, parts: u32, holes: u32, area: f64, slack: f64) -> &Self {
        assert_eq!(
            [self.copies(), self.total("holes")],
            [parts, holes].map(f64::from),
            "{:#}",
            self.0
        );
        assert!(
            (self.total("area") - area).abs() <= slack,
            "the area is not {area}: {:#}",
            self.0
        );
        self
    }

    /// The first part's left, bottom, width and height.
    #[track_caller]
    fn spans(&self, expected: [f64; 4]) -> &Self {
        let found = ["x", "y", "width", "height"].map(|field| self.parts()[0][field].as_f64().unwrap());
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(found, expected)| (found - expected).abs() < 0.011),
            "{found:?}"
        );
        self
    }

    #[track_caller]
    fn counts(&self, field: &str, count: u32) -> &Self {
        assert_eq!(self.total(field), f64::from(count), "{field}: {:#}", self.0);
        self
    }

    #[track_caller]
    fn has_copies(&self, count: u32) -> &Self {
        assert_eq!(self.copies(), f64::from(count), "{:#}", self.0);
        self
    }

    #[track_caller]
    fn warns(&self, text: &str) -> &Self {
        assert!(
            self.0["warnings"].to_string().contains(text),
            "no '{text}' in {}",
            self.0["warnings"]
        );
        self
    }
}

/// A DXF in mm from codes and values that are set apart by spaces.
fn drawing(sections: &str, entities: &str) -> String {
    let header = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC";
    let groups = format!("{header} {sections} 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF");
    groups.split_whitespace().flat_map(|word| [word, "\n"]).collect()
}

fn entities(groups: &[String]) -> String {
    drawing("", &groups.concat())
}

fn polyline(points: &[(f64, f64)], closed: bool) -> String {
    let vertices: String = points.iter().map(|(x, y)| format!("10 {x} 20 {y} ")).collect();
    format!("0 LWPOLYLINE 70 {} {vertices}", u8::from(closed))
}

fn square(x: f64, y: f64, side: f64) -> String {
    polyline(&[(x, y), (x + side, y), (x + side, y + side), (x, y + side)], true)
}

fn lines(points: &[(f64, f64)]) -> String {
    points
        .windows(2)
        .map(|ends| {
            format!(
                "0 LINE 10 {} 20 {} 11 {} 21 {} ",
                ends[0].0, ends[0].1, ends[1].0, ends[1].1
            )
        })
        .collect()
}

fn circle(x: f64, y: f64, radius: f64) -> String {
    format!("0 CIRCLE 10 {x} 20 {y} 40 {radius} ")
}

/// An SVG page of 200 mm, whose shapes are stroked unless they say otherwise.
fn page(content: &str) -> String {
    format!(r#"<svg width="200mm" height="200mm" viewBox="0 0 200 200" fill="none" stroke="black">{content}</svg>"#)
}
