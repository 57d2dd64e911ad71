//! Everything that the adversary chooses.

use super::{Line, Position, Round, Topology};
use crate::base::as_text::serde_as_text;
use crate::base::error::{Error, Result, invalid, quoted, require};
use crate::base::limits;
use crate::model::label::Label;
use crate::model::labeling::{Labeling, Pins};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// Where port 0 leads at α's and at β's start: 1 is right, −1 is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Facing(pub [i64; 2]);

impl Facing {
    pub const ALL: [Self; 4] = [Self([1, 1]), Self([1, -1]), Self([-1, 1]), Self([-1, -1])];

    pub fn name(self) -> &'static str {
        ["rr", "rl", "lr", "ll"][2 * usize::from(self.0[0] < 0) + usize::from(self.0[1] < 0)]
    }
}

impl Default for Facing {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl fmt::Display for Facing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

serde_as_text!(Facing);

impl FromStr for Facing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim();
        Self::ALL
            .into_iter()
            .find(|facing| facing.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| invalid!("unknown facing {}: choose from rr, rl, lr, ll", quoted(text)))
    }
}

/// What counts as a meeting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// The paper's model: agents meet only on a node, and go on if they swap on an edge.
    #[default]
    Careful,
    /// Agents that cross an edge in opposite directions meet too.
    Crossing,
}

impl Model {
    pub fn name(self) -> &'static str {
        if self == Self::Careful { "careful" } else { "crossing" }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

serde_as_text!(Model);

impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim() {
            name if name.eq_ignore_ascii_case("careful") => Ok(Self::Careful),
            name if name.eq_ignore_ascii_case("crossing") => Ok(Self::Crossing),
            _ => Err(invalid!("unknown model {}: choose careful or crossing", quoted(text))),
        }
    }
}

/// α starts at 0 in round 0, and β at `distance` in round `delay`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Instance {
    pub distance: u64,
    pub delay: Round,
    pub facing: Facing,
    pub labeling: Labeling,
    pub pins: Pins,
    pub topology: Topology,
}

impl Instance {
    pub fn new(distance: u64) -> Self {
        Self { distance, ..Self::default() }
    }

    /// Refuses a distance or a delay that is out of range.
    pub fn admit(&self) -> Result<()> {
        require!(self.distance > 0, "the distance must be at least 1: a ratio needs D > 0");
        require!(self.distance <= limits::DISTANCE, "the distance is over {}", limits::DISTANCE);
        require!(self.delay <= limits::DELAY, "the delay is over {}", limits::DELAY);
        Ok(())
    }

    /// Builds the labeled graph, or says why the instance makes no sense.
    pub fn line(&self) -> Result<Arc<Line>> {
        self.admit()?;
        self.labeling.validate()?;
        self.topology.admit(self.distance)?;
        Ok(Arc::new(Line::new(self.topology, &self.labeling, &self.pins)?))
    }

    /// α's and β's start.
    pub fn starts(&self) -> [Position; 2] {
        [0, self.distance as Position]
    }

    /// The smallest label within D of either start, as in Lemma 4.4.
    pub fn lmin(&self, line: &Line) -> Label {
        let distance = self.distance as Position;
        line.least(-distance, 2 * distance)
    }
}
