//! An agent's next moves.

use super::OutsideView;
use super::careful::EdgeMoves;
use crate::algorithm::local::{Color, Member};
use crate::base::limits;
use crate::model::label::{Class, Label};
use crate::model::{Position, Steps, Strip};
use std::fmt;
use std::sync::Arc;

/// Walking straight (`step` = ±1) or waiting (0), in the agent's own frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leg {
    pub step: i64,
    /// The edges to cross, or the steps to wait.
    pub length: Steps,
    pub moves: EdgeMoves,
}

/// What an agent calls its moves, in its own words. It has no control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Note(Arc<str>);

impl Note {
    /// The part before any colon, by which meetings are counted.
    pub fn name(&self) -> &str {
        self.0.split(':').next().unwrap_or_default().trim_end()
    }

    pub fn text(&self) -> &str {
        &self.0
    }
}

/// What lines 6 to 8 of Algorithm 5 settle on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub r: i64,
    /// The highest class that the landmark could have had.
    pub top: Class,
    pub landmark: Position,
    pub label: Label,
    pub color: Color,
}

/// The part of a landmark algorithm that a plan carries out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Discovery {
        l: i64,
    },
    /// A SearchingWalk, or with no choice the wait that replaces it.
    Search {
        l: i64,
        choice: Option<Choice>,
    },
    Endpoint,
    Cycle,
}

/// The members of class up to `top` in a span of a strip, from which an agent took its landmark.
#[derive(Clone, Debug)]
pub(crate) struct UsedSet {
    pub strip: Strip,
    pub r: i64,
    pub top: Class,
    pub span: (Position, Position),
    /// A color is 0 if the agent had no need to compute it.
    pub members: Vec<Member>,
}

/// Why an agent could not go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    View(Position),
    /// A slow walk depends on the label at this offset, which the agent has not seen.
    FarLabel(Position),
    Panic(String),
    /// An exception of Python, with its traceback.
    #[cfg(feature = "python")]
    Raised(String),
    Plan(&'static str),
}

impl Fault {
    pub const ENDLESS: Self = Self::Plan("never ended its plan");
}

impl From<OutsideView> for Fault {
    fn from(outside: OutsideView) -> Self {
        Self::View(outside.offset)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::View(offset) => write!(f, "read offset {offset}, which it has not walked over"),
            Self::FarLabel(offset) => write!(
                f,
                "needs the label at offset {offset} before it has been there, as the two lists of its slow_walk first cross in different rounds"
            ),
            Self::Panic(message) => write!(f, "panicked: {}", message.escape_debug()),
            #[cfg(feature = "python")]
            Self::Raised(traceback) => {
                let is_hidden = |c: char| c.is_control() && c != '\n';
                write!(f, "raised an exception:\n{}", traceback.replace(is_hidden, " "))
            }
            Self::Plan(reason) => f.write_str(reason),
        }
    }
}

/// Unwinds out of an agent that adds legs without end.
pub(super) struct Endless;

/// The moves that an agent makes next.
///
/// *Forward* is the side that port 0 of the agent's start leads to.
#[derive(Debug, Default)]
pub struct Plan {
    pub(crate) legs: Vec<Leg>,
    /// Each with the index of the first leg that it names. `None` ends the last note.
    pub(crate) notes: Vec<(usize, Option<Note>)>,
    pub(crate) stage: Option<Stage>,
    pub(crate) used_set: Option<(i64, UsedSet)>,
    pub(crate) fault: Option<Fault>,
}

impl Plan {
    /// Walks `steps` edges forward, or back if negative.
    pub fn walk(&mut self, steps: i64) {
        self.push(steps.signum(), steps.unsigned_abs());
    }

    /// Stays in place.
    pub fn wait(&mut self, rounds: u64) {
        self.push(0, rounds);
    }

    /// Algorithm 4, ZWalk: visits all nodes within `radius` and returns, in 4·`radius` rounds.
    pub fn z_walk(&mut self, radius: u64) {
        self.push(1, radius);
        self.push(-1, radius.saturating_mul(2));
        self.push(1, radius);
    }

    /// Walks `steps` edges as [`walk`](Self::walk) does, but takes several rounds over each.
    ///
    /// `rising` has the moves on an edge toward a higher label, and `falling` those toward a lower
    /// one: 1 crosses the edge, −1 goes back, and 0 stays. Both have one length, of at most 15, and
    /// end at the far node. So the paper's CarefulWalk is `[0, 1, 0, 0]` and `[0, 1, -1, 1]`.
    ///
    /// It is for algorithms [in rounds](super::Assumptions::in_rounds), and costs the same at any
    /// length. If the lists first cross in different rounds, the agent must already have seen the
    /// nodes. An edge that is begun is finished before the plan is cut short.
    pub fn slow_walk(&mut self, steps: i64, rising: &[i64], falling: &[i64]) {
        match EdgeMoves::new([falling, rising]) {
            Ok(moves) => self.push_with(steps.signum(), steps.unsigned_abs(), moves),
            Err(reason) => self.fault = self.fault.take().or(Some(Fault::Plan(reason))),
        }
    }

    /// Names the moves that follow, in this plan and later ones, until the next note.
    ///
    /// `run` and its page show the text. A campaign counts meetings by the part before any colon, so
    /// put what varies after one: `"sweep: radius 8"`. Text past 200 characters is cut off.
    pub fn note(&mut self, text: impl AsRef<str>) {
        let shown = text.as_ref().trim().chars().take(limits::NOTE_CHARACTERS);
        let text: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        self.notes.pop_if(|(leg, _)| *leg == self.legs.len());
        self.notes.push((self.legs.len(), (!text.is_empty()).then(|| Note(text.into()))));
    }

    fn push(&mut self, step: i64, rounds: u64) {
        self.push_with(step, rounds, EdgeMoves::DIRECT);
    }

    fn push_with(&mut self, step: i64, count: u64, moves: EdgeMoves) {
        if self.legs.len() >= limits::LEGS {
            std::panic::resume_unwind(Box::new(Endless));
        }
        if count > 0 {
            self.legs.push(Leg { step, length: Steps(count.min(limits::ROUND)), moves });
        }
    }

    /// Replaces this plan by the agent's next one.
    pub(crate) fn renew(
        &mut self,
        agent: &mut dyn super::Agent,
        view: &super::View,
    ) -> Result<(), Fault> {
        self.legs.clear();
        self.notes.clear();
        self.stage = None;
        let returned = agent.plan(view, self).err();
        // An agent that swallows the error has still read outside its view.
        if let Some(outside) = view.outside_read().or(returned) {
            return Err(outside.into());
        }
        match self.fault.take() {
            None if self.legs.is_empty() => Err(Fault::Plan("made a plan that takes no time")),
            None => Ok(()),
            Some(fault) => Err(fault),
        }
    }
}
