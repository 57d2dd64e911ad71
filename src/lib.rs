//! x
mod algorithm;
mod check;
mod engine;
mod error;
mod local;
mod model;
pub use algorithm::{Agent, Algorithm, Assumptions, Briefing, Facts, OutsideView, Plan, View};
pub use error::Error;
pub use model::Label;
