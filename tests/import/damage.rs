//! Foreign, damaged and oversized input gets a clear refusal, and never a panic or a hang.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};
use snugnest::{Drawing, Job, Settings, Stock};

use crate::{drawing, page, refusal, sample};

#[test]
fn each_refusal_names_its_cause() {
    let blocks = |content: &str, insert: &str| {
        drawing(
            &format!("0 SECTION 2 BLOCKS 0 BLOCK 2 a {content} 0 ENDBLK 0 ENDSEC"),
            insert,
        )
    };
    let doubling: String = (1..40)
        .map(|level| {
            format!(
                r##"<g id="g{level}"><use href="#g{0}"/><use href="#g{0}"/></g>"##,
                level - 1
            )
        })
        .collect();
    let cases = [
        (" \n".to_owned(), "empty"),
        ("AC1032\0\0".into(), "DWG"),
        ("%PDF-1.7".into(), "PDF"),
        ("name,count\nlid,2".into(), "neither DXF nor SVG"),
        ("<html/>".into(), "<html>"),
        (drawing("", "0 CIRCLE 40 nan"), "line 18: 'nan'"),
        (drawing("", "0 CIRCLE 40 1e300"), "beyond the limit"),
        (drawing("", "0 CIRCLE 40 2e7"), "10 km"),
        (drawing("", "0 SPLINE 71 1 40 0 10 0 20 0 10 1 20 1"), "number of knots"),
        (blocks("0 INSERT 2 a", "0 INSERT 2 a"), "holds itself"),
        (
            blocks("0 CIRCLE 40 1", "0 INSERT 2 a 70 30000 71 30000"),
            "2000000 entities",
        ),
        (
            page(&format!(r#"<circle id="g0" r="1"/>{doubling}"#)),
            "1000000 elements",
        ),
        (page(&("<g>".repeat(500) + &"</g>".repeat(500))), "groups deep"),
        (page(r#"<path d="M0 0H9V9ZL oops"/>"#), "the d of this path is damaged"),
    ];
    for (file, cause) in cases {
        assert!(refusal(&file).contains(cause), "{} lacks '{cause}'", refusal(&file));
    }
}

#[test]
fn an_instance_needs_sound_polygons() {
    let item = |outer: &str, inner: &str| {
        let shape = format!(r#"{{"type": "polygon", "data": {{"outer": {outer}, "inner": [{inner}]}}}}"#);
        let instance = format!(r#"{{"strip_height": 9, "items": [{{"id": 7, "demand": 1, "shape": {shape}}}]}}"#);
        Job::default()
            .add_instance(instance.as_bytes(), 1)
            .map_err(|error| error.to_string())
    };
    let square = "[[0,0],[8,0],[8,0],[8,8],[0,8],[0,0]]";
    assert_eq!(item(square, "[[1,1],[2,1],[1,2]]"), Ok(()));
    assert!(
        item("[[0,0],[6,6],[6,0],[0,3]]", "")
            .unwrap_err()
            .contains("item 7: a polygon crosses or touches itself at (2, 2)")
    );
    assert!(item("[[0,0]]", "").unwrap_err().contains("no area"));
    assert!(
        item(square, "[[1,1],[12,1],[1,2]]")
            .unwrap_err()
            .contains("the hole at (1, 1)")
    );
}

#[test]
fn truncated_and_mutated_samples_give_sound_parts_or_an_error() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(4);
    let mut below = |limit: usize| random.next_u64() as usize % limit;
    let settings = Settings::default();
    for name in ["kit.dxf", "shirt.dxf", "bracket.dxf", "hide.svg", "wallet.svg"] {
        let whole = sample(name).into_bytes();
        let area = |drawing: Drawing| drawing.parts().iter().map(|part| part.area()).sum::<f64>();
        let expected = area(Drawing::from_bytes(&whole, name, &settings).unwrap());
        for _ in 0..100 {
            if let Ok(drawing) = Drawing::from_bytes(&whole[..below(whole.len())], name, &settings) {
                assert_eq!(area(drawing), expected, "a truncated {name} was misread");
            }
            let mut bytes = whole.clone();
            for _ in 0..=below(20) {
                let place = below(bytes.len());
                // Changed numbers reach the geometry; most other changes stop at the parser.
                let alphabet: &[u8] = if below(20) == 0 {
                    b"\n -e.\0\xff<\""
                } else if bytes[place].is_ascii_digit() {
                    b"0123456789"
                } else {
                    continue;
                };
                bytes[place] = alphabet[below(alphabet.len())];
            }
            if let Ok(drawing) = Drawing::from_bytes(&bytes, name, &settings) {
                assert!(
                    drawing
                        .parts()
                        .iter()
                        .all(|part| part.area() > 0.0 && part.area().is_finite())
                );
            }
            drop(Stock::from_bytes(&bytes, name, &settings));
        }
    }
}
