use snugnest::{Control, Job, Nest, Part, Settings, Stock};

pub type Outline = Vec<[f64; 3]>;

pub fn rectangle_at(x: f64, y: f64, width: f64, height: f64) -> Outline {
    vec![
        [x, y, 0.0],
        [x + width, y, 0.0],
        [x + width, y + height, 0.0],
        [x, y + height, 0.0],
    ]
}

pub fn circle_at(x: f64, y: f64, radius: f64) -> Outline {
    vec![[x + radius, y, 1.0], [x - radius, y, 1.0]]
}

pub fn turned(outline: &[[f64; 3]], degrees: f64) -> Outline {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    outline
        .iter()
        .map(|&[x, y, bulge]| [cosine * x - sine * y, sine * x + cosine * y, bulge])
        .collect()
}

pub fn with(mut part: Part, options: &[(&str, &str)]) -> Part {
    options.iter().for_each(|(name, value)| part.set(name, value).unwrap());
    part
}

pub fn shaped(outline: &[[f64; 3]], quantity: u32) -> Part {
    with(
        Part::from_vertices("part", outline, &[]).unwrap(),
        &[("quantity", &quantity.to_string())],
    )
}

pub fn plate(width: f64, height: f64, quantity: u32) -> Part {
    shaped(&rectangle_at(0.0, 0.0, width, height), quantity)
}

pub fn sheets(width: f64, height: f64, count: Option<u32>) -> Stock {
    Stock::sheet(width, height).unwrap().with_count(count)
}

pub fn job(parts: Vec<Part>, stock: Vec<Stock>, options: &[(&str, &str)]) -> Job {
    let mut settings = Settings::default();
    for (name, value) in [("iterations", "3000"), ("threads", "1")].iter().chain(options) {
        settings.set(name, value).unwrap();
    }
    let mut job = Job::new(settings);
    parts.into_iter().for_each(|part| job.add_part(part));
    stock.into_iter().for_each(|stock| job.add_stock(stock));
    job
}

/// Fails if the independent check turned down the search's best layout.
pub fn nest(parts: Vec<Part>, stock: Vec<Stock>, options: &[(&str, &str)]) -> Nest {
    let nest = job(parts, stock, options).nest(Control::default()).unwrap();
    assert_eq!(nest.warnings(), []);
    nest
}

/// Copies on each sheet.
pub fn counts(nest: &Nest) -> Vec<usize> {
    (0..nest.sheets().len())
        .map(|sheet| nest.placements(sheet).len())
        .collect()
}

pub fn used_length(nest: &Nest) -> f64 {
    nest.sheets().last().unwrap().used_length
}
