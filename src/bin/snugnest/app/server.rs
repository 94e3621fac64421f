//! HTTP: takes each request that passes the guard to the routes, on a thread where it may wait or work.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, StatusCode};
use hyper_util::rt::TokioIo;
use snugnest::Canceller;

use super::folder::MAX_UPLOAD_BYTES;
use super::guard::Guard;
use super::routes::{self, Reply, Request};
use super::session::App;

/// Ctrl-C is noticed within this time.
const INTERRUPT_PERIOD: Duration = Duration::from_millis(200);

const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
                              base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const HEADERS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    // The address holds the token.
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

pub fn serve(listener: std::net::TcpListener, guard: Guard, app: Arc<App>, interrupt: &Canceller) -> Result<()> {
    listener.set_nonblocking(true)?;
    let guard = Arc::new(guard);
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let served = runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        while !interrupt.is_cancelled() {
            let stream = match tokio::time::timeout(INTERRUPT_PERIOD, listener.accept()).await {
                Ok(Ok((stream, _))) => stream,
                Ok(Err(_)) => {
                    // Mostly for want of file handles, which come back as connections end.
                    tokio::time::sleep(INTERRUPT_PERIOD).await;
                    continue;
                }
                Err(_) => continue,
            };
            // Without this, answers to a dragged part would be held back. They still arrive if it fails.
            let _ = stream.set_nodelay(true);
            let (guard, app) = (guard.clone(), app.clone());
            let service = service_fn(move |request| {
                let (guard, app) = (guard.clone(), app.clone());
                async move { Ok::<_, Infallible>(response(answer(request, &guard, app).await)) }
            });
            tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service));
        }
        Ok(())
    });
    // Pages that wait for news are not waited for.
    runtime.shutdown_background();
    served
}

async fn answer(request: hyper::Request<Incoming>, guard: &Guard, app: Arc<App>) -> Reply {
    let (head, body) = request.into_parts();
    let Some(path) = guard.admit(head.uri.path(), &head.headers) else {
        return Reply::refusal(
            StatusCode::FORBIDDEN,
            "Open the address that `snugnest app` printed when it last started.",
        );
    };
    if head.method != Method::GET && head.method != Method::POST {
        return Reply::refusal(StatusCode::METHOD_NOT_ALLOWED, "Only GET and POST are served.");
    }
    let too_large = || {
        let message = format!(
            "An upload must arrive whole, and be at most {} MB.",
            MAX_UPLOAD_BYTES >> 20
        );
        Reply::refusal(StatusCode::PAYLOAD_TOO_LARGE, &message)
    };
    if body.size_hint().lower() > MAX_UPLOAD_BYTES as u64 {
        return too_large();
    }
    let Ok(body) = Limited::new(body, MAX_UPLOAD_BYTES).collect().await else {
        return too_large();
    };
    let query = form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes());
    let request = Request {
        is_post: head.method == Method::POST,
        path: path.to_owned(),
        query: query.into_owned().collect(),
        body: body.to_bytes(),
    };
    let reply = tokio::task::spawn_blocking(move || routes::answer(&app, &request)).await;
    reply.unwrap_or_else(|_| {
        Reply::refusal(
            StatusCode::INTERNAL_SERVER_ERROR,
            "That failed through a fault in snugnest itself.",
        )
    })
}

fn response(reply: Reply) -> hyper::Response<Full<Bytes>> {
    let mut response = hyper::Response::new(Full::new(reply.body));
    *response.status_mut() = reply.status;
    let headers = response.headers_mut();
    for (name, value) in HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
    headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(reply.content_type));
    if let Some(name) = reply.file_name {
        // A form writes a space as a plus, which this header does not.
        let name = form_urlencoded::byte_serialize(name.as_bytes())
            .collect::<String>()
            .replace('+', "%20");
        if let Ok(value) = HeaderValue::try_from(format!("attachment; filename*=UTF-8''{name}")) {
            headers.insert(header::CONTENT_DISPOSITION, value);
        }
    }
    response
}
