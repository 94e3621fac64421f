//! Keeps other sites and other users away from the app.
//!
//! Any page in the browser can send requests to 127.0.0.1, and can even have its own name resolve there. It cannot know the
//! token, nor choose the `Host` and `Origin` that the browser sends.

use anyhow::{Result, anyhow};
use hyper::HeaderMap;
use hyper::header::{HOST, ORIGIN};

const TOKEN_BYTES: usize = 16;

pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut bytes = [0; TOKEN_BYTES];
        getrandom::fill(&mut bytes).map_err(|cause| anyhow!("the system gives no random numbers: {cause}"))?;
        let token = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { port, token })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// What follows the token in the path of a request that may pass.
    pub fn admit<'a>(&self, path: &'a str, headers: &HeaderMap) -> Option<&'a str> {
        let host = headers.get(HOST)?.to_str().ok()?;
        if !self.is_own_host(host) {
            return None;
        }
        if let Some(origin) = headers.get(ORIGIN)
            && origin.to_str().ok()?.strip_prefix("http://") != Some(host)
        {
            return None;
        }
        let (token, rest) = path.strip_prefix('/')?.split_once('/')?;
        self.is_token(token).then_some(rest)
    }

    fn is_own_host(&self, host: &str) -> bool {
        // Browsers leave out the usual port.
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    /// Takes as long wherever the first difference lies.
    fn is_token(&self, text: &str) -> bool {
        let pairs = text.bytes().zip(self.token.bytes());
        text.len() == self.token.len() && pairs.fold(0, |difference, (one, other)| difference | (one ^ other)) == 0
    }
}
