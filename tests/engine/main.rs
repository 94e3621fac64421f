//! The default engine, through the public API.

mod aims;
mod dice;
mod flaws;
mod grain;
mod production;
mod running;
mod start;
mod stress;
mod support;
mod violations;
