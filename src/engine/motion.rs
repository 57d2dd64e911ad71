//! Where an agent is in each round of a step.

use super::{Segment, Trajectory};
use crate::algorithm::careful::{EdgeCrossing, EdgeMoves};
use crate::model::{Line, Model, Pace, Position, Round, Steps};

/// In a CarefulWalk an agent is within 3/4 of an edge of where steady motion would put it.
/// So two agents more than this many quarter edges apart in steady motion are on different nodes.
pub(super) const REACH: i64 = 6;

/// What counts as a meeting, and how steps become rounds.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub model: Model,
    pub pace: Pace,
    careful_walk: EdgeMoves,
    /// Whether an agent that follows another by this many rounds can catch it, on some labels.
    can_catch: [bool; REACH as usize + 1],
}

impl Motion {
    pub fn new(model: Model, pace: Pace, edge_crossing: EdgeCrossing) -> Self {
        let careful_walk = EdgeMoves::of(edge_crossing);
        let can_catch = std::array::from_fn(|lag| {
            // Both walk the same four edges, whose orientations are the bits of `edges`.
            let at = |edges: usize, round: usize| {
                let is_rising = || edges >> (round / 4) & 1 == 1;
                (round / 4) as i64 + careful_walk.progress(round as u64 % 4, is_rising)
            };
            (0..16).any(|edges| (0..8).any(|round| at(edges, round) == at(edges, round + lag)))
        });
        Self { model, pace, careful_walk, can_catch }
    }

    pub(super) fn can_catch(&self, lag: i64) -> bool {
        self.can_catch[lag as usize]
    }

    /// The position in a `round` of the agent's own clock that lies within the segment.
    #[inline(always)]
    pub(super) fn position_on(&self, line: &Line, segment: &Segment, round: Round) -> Position {
        let (from, moves, phase) = match self.pace {
            Pace::CarefulWalk => (segment.at(Steps(round / 4)), self.careful_walk, round % 4),
            Pace::AsWritten if segment.moves.is_direct() => return segment.at(Steps(round)),
            Pace::AsWritten => {
                let phase = (round - segment.start.0) % segment.moves.rounds();
                (segment.at(Steps(round)), segment.moves, phase)
            }
        };
        let is_rising = || segment.step != 0 && line.label(from + segment.step) > line.label(from);
        from + segment.step * moves.progress(phase, is_rising)
    }

    /// The position, not wrapped on a cycle, in a `round` of the agent's own clock.
    pub fn position(&self, line: &Line, trajectory: &Trajectory, round: Round) -> Position {
        let segment = trajectory.segment_at(self.pace.steps_done(round));
        segment.map_or(trajectory.frame.origin, |segment| {
            self.position_on(line, segment, round.min(self.pace.rounds(segment.end)))
        })
    }
}
