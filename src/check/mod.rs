//! The bound, the paper's claims, and shrinking.
//!
//! Each check is written from the paper's statement. It reads trajectories and sets, and calls none
//! of the code that produced them to learn what to expect.

mod audit;
pub(crate) mod bounds;
pub(crate) mod careful_cases;
mod claim;
mod constant;
mod examine;
mod judge;
mod lemmas;
mod outcome;
pub(crate) mod ruling;
mod scene;
pub(crate) mod shrink;
#[cfg(test)]
mod tests;
mod trajectories;

pub(crate) use audit::{Audit, Failure, Ledger};
pub(crate) use claim::{Claim, Depth};
pub(crate) use constant::Constant;
pub(crate) use examine::{Engine, Examination, ends_within, examine};
pub(crate) use outcome::{Certified, Labelings, Meeting, Outcome, Row};
pub(crate) use scene::{Pair, Run, Scene, Setup};
