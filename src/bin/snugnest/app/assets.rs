//! The page's files, which are part of the binary.

macro_rules! embedded {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embedded![
    "base.css",
    "commands.js",
    "controls.css",
    "controls.js",
    "dom.js",
    "files.js",
    "icon.svg",
    "icons.js",
    "index.html",
    "job.js",
    "main.js",
    "panels/option-row.js",
    "panels/panels.css",
    "panels/parts.js",
    "panels/reading.js",
    "panels/settings.js",
    "panels/stock.js",
    "panels/thumbnail.js",
    "panels/top-bar.js",
    "server.js",
    "shapes.js",
    "stage/camera.js",
    "stage/canvas.js",
    "stage/cut-view.js",
    "stage/drag.js",
    "stage/drawing-view.js",
    "stage/editing.js",
    "stage/gestures.js",
    "stage/layout-bars.js",
    "stage/layout-view.js",
    "stage/paint.js",
    "stage/scene.js",
    "stage/stage.css",
    "stage/stage.js",
    "stage/welcome.js",
    "store.js",
    "units.js",
    "words.js",
];

/// The type and content of a file. The path is only ever compared, never opened.
pub fn find(path: &str) -> Option<(&'static str, &'static str)> {
    let path = if path.is_empty() { "index.html" } else { path };
    let (_, content) = FILES.iter().find(|(name, _)| *name == path)?;
    let content_type = match path.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        _ => "image/svg+xml",
    };
    Some((content_type, content))
}
