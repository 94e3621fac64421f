//! The default engine, through the public API.

mod aims;
mod flaws;
mod grain;
mod running;
mod stress;
mod support;
