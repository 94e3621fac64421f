//! What the page may ask for.
//!
//! A request that the page would never send is refused with an HTTP error. A user's wish that cannot be met is an ordinary
//! answer, `{"error": ...}`, and changes nothing.

use std::collections::HashMap;
use std::sync::Arc;

use anyhow::{Context, Result};
use hyper::StatusCode;
use hyper::body::Bytes;
use serde::Deserialize;
use serde_json::{Value, json};

use super::arrange::{self, Move, Pose};
use super::edit::{self, Edit};
use super::folder::UploadName;
use super::session::App;
use super::{assets, download, examples, open, review, search, state};

pub struct Request {
    pub is_post: bool,
    /// After the token.
    pub path: String,
    pub query: HashMap<String, String>,
    pub body: Bytes,
}

pub struct Reply {
    pub status: StatusCode,
    pub content_type: &'static str,
    /// Of a download.
    pub file_name: Option<String>,
    pub body: Bytes,
}

impl Reply {
    fn new(content_type: &'static str, body: impl Into<Bytes>) -> Self {
        Self {
            status: StatusCode::OK,
            content_type,
            file_name: None,
            body: body.into(),
        }
    }

    fn json(value: &Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    pub fn refusal(status: StatusCode, message: &str) -> Self {
        Self {
            status,
            ..Self::new("text/plain; charset=utf-8", message.to_owned())
        }
    }
}

#[derive(Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case")]
enum Action {
    Edit {
        edit: Edit,
    },
    Open {
        names: Vec<UploadName>,
    },
    OpenStock {
        name: UploadName,
        material: Option<String>,
    },
    OpenMachine {
        name: UploadName,
        material: Option<String>,
    },
    Example {
        name: String,
    },
    NewJob,
    Nest,
    Stop,
    ClearLayout,
    /// `seen` is the revision of the layout whose indices the move has.
    Arrange {
        seen: u64,
        r#move: Move,
    },
    Undo,
    Redo,
    Prefer {
        inches: bool,
        theme: Option<String>,
    },
}

pub fn answer(app: &Arc<App>, request: &Request) -> Reply {
    match route(app, request) {
        Ok(reply) => reply,
        Err(error) => Reply::refusal(StatusCode::BAD_REQUEST, &format!("{error:#}")),
    }
}

fn route(app: &Arc<App>, request: &Request) -> Result<Reply> {
    let text = |key: &str| request.query.get(key).with_context(|| format!("'{key}' is missing"));
    let outcome = match (request.is_post, request.path.as_str()) {
        (false, "api/setup") => Ok(state::setup()),
        (false, "api/state") => Ok(state::news(app, text("since")?.parse()?)),
        (false, "api/review") => review::summary(&app.snapshot()),
        (false, "api/toolpath") => {
            review::toolpath(&app.snapshot(), text("material")?.parse()?, text("sheet")?.parse()?)
        }
        (false, "api/download") => match download::make(&app.snapshot(), text("format")?) {
            Ok((name, bytes)) => {
                return Ok(Reply {
                    file_name: Some(name),
                    ..Reply::new("application/octet-stream", bytes)
                });
            }
            Err(error) => Err(error),
        },
        (true, "api/upload") => {
            let name = UploadName::try_from(text("name")?.clone())?;
            app.session().folder.receive(&name, &request.body).map(|()| json!({}))
        }
        (true, "api/check") => {
            let pose: Pose = serde_json::from_slice(&request.body)?;
            arrange::check(&app.snapshot(), &pose)
        }
        (true, "api/act") => act(app, serde_json::from_slice(&request.body)?),
        (false, path) if let Some((content_type, body)) = assets::find(path) => {
            return Ok(Reply::new(content_type, body));
        }
        _ => return Ok(Reply::refusal(StatusCode::NOT_FOUND, "There is no such page.")),
    };
    Ok(Reply::json(&outcome.unwrap_or_else(
        |error| json!({"error": app.session().folder.worded(&error)}),
    )))
}

/// Answers with the revision in which the page will see the outcome.
fn act(app: &Arc<App>, action: Action) -> Result<Value> {
    // All else changes what a search works on, so it ends one, and keeps its best layout.
    let mut session = if matches!(action, Action::Prefer { .. }) {
        app.session()
    } else {
        app.idle()
    };
    let mut answer = json!({});
    match action {
        Action::Edit { edit } => edit::apply(&mut session, edit)?,
        Action::Open { names } => answer = json!(open::uploads(&mut session, &names)),
        Action::OpenStock { name, material } => open::stock(&mut session, &name, material)?,
        Action::OpenMachine { name, material } => open::machine(&mut session, &name, material)?,
        Action::Example { name } => examples::open(&mut session, &name)?,
        Action::NewJob => session.begin_anew()?,
        Action::Nest => search::start(app, &mut session)?,
        Action::Stop => {}
        Action::ClearLayout => session.clear_layout(),
        Action::Arrange { seen, r#move } => answer = arrange::apply(&mut session, seen, &r#move)?,
        Action::Undo => session.undo(),
        Action::Redo => session.redo(),
        Action::Prefer { inches, theme } => session.preferences.remember_display(inches, theme),
    }
    answer["revision"] = app.announce(&mut session).into();
    Ok(answer)
}
