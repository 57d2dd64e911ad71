//! Labels, labelings, topologies and instances.

mod as_text;
mod background;
pub(crate) mod decimal;
mod family;
mod instance;
mod label;
mod labeling;
pub(crate) mod limits;
mod line;
pub(crate) mod mixing;
mod natural;
pub(crate) mod number;
mod pins;
mod steps;
mod strip;
#[cfg(test)]
pub(crate) mod tests;
mod topology;

pub use label::Label;

pub(crate) use as_text::serde_as_text;
pub(crate) use family::Family;
pub(crate) use instance::{Facing, Instance, Model};
pub(crate) use label::{Class, Encoding, FIRST_WIDE_CLASS, capacity};
pub(crate) use labeling::Labeling;
pub(crate) use line::Line;
pub(crate) use pins::Pins;
pub(crate) use steps::Steps;
pub(crate) use strip::{Nodes, Strip};
pub(crate) use topology::Topology;

/// A round, or a number of rounds.
pub(crate) type Round = u64;
/// A node, counted from α's start; in an agent's own frame, from that agent's start.
pub(crate) type Position = i64;

/// `count` consecutive nodes from `start`, going right (`step` = 1) or left (`step` = −1).
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub start: Position,
    pub step: i64,
    pub count: i64,
}

impl Ray {
    pub fn at(self, index: i64) -> Position {
        self.start + self.step * index
    }

    pub fn skip(self, count: i64) -> Self {
        Self { start: self.at(count), count: self.count - count, ..self }
    }

    pub fn take(self, count: i64) -> Self {
        Self { count: self.count.min(count), ..self }
    }
}
