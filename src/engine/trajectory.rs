//! One agent's trajectory as straight segments, planned only as far as it is needed.
//!
//! An agent never notices the other before they meet, so its trajectory is the same for every delay.

use super::{Frame, Log, OFF_THE_END, TOO_MANY_LEGS};
use crate::algorithm::careful::EdgeMoves;
use crate::algorithm::{Agent, Fault, Leg, Note, Plan, SeenLabels, UsedSet, View};
use crate::base::limits;
use crate::model::{Line, Position, Steps, Strip, Topology};
use std::sync::Arc;

/// From step `start` to step `end` of its own clock, the agent goes from `from` by `step` each time,
/// or in a slow walk each time that its `moves` are over.
/// On a cycle, positions are not wrapped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment {
    pub start: Steps,
    pub end: Steps,
    pub from: Position,
    pub step: i64,
    pub moves: EdgeMoves,
}

impl Segment {
    /// In a slow walk, this is where the current edge began. [`Motion`](super::Motion) is exact.
    #[inline]
    pub fn at(&self, time: Steps) -> Position {
        let steps = (time - self.start).0;
        let edges = if self.moves.is_direct() { steps } else { steps / self.moves.rounds() };
        self.from + self.step * edges as i64
    }

    pub fn to(&self) -> Position {
        self.at(self.end)
    }
}

pub struct Trajectory {
    pub frame: Frame,
    pub segments: Vec<Segment>,
    pub log: Log,
    /// The agent's notes, each with the step from which it applies. `None` ends the last one.
    pub notes: Vec<(Steps, Option<Note>)>,
    /// The step at which each plan ends.
    pub plan_ends: Vec<Steps>,
    /// The ruling sets that the agent took its landmarks from, each with the L in which it computed it.
    pub used_sets: Vec<(i64, UsedSet)>,
    /// How many of them have been checked: a trajectory serves many delays.
    pub sets_checked: usize,
    /// Why nothing follows the last segment.
    pub fault: Option<Fault>,
    /// Each segment that ends farther from the start than all before: when it begins, and how far.
    pub(super) farthest: Vec<(Steps, u64)>,
    agent: Box<dyn Agent>,
    /// The nodes visited, in the agent's frame.
    seen: Strip,
    here: Position,
    cycle: Option<u64>,
    plan: Plan,
    legs_begun: usize,
    has_read_past_start: bool,
}

impl Trajectory {
    pub fn new(agent: Box<dyn Agent>, line: &Arc<Line>, frame: Frame) -> Self {
        let Frame { origin, step } = frame;
        Self {
            frame,
            segments: Vec::with_capacity(128),
            log: Log::with_capacity(32),
            notes: Vec::new(),
            plan_ends: Vec::with_capacity(32),
            used_sets: Vec::new(),
            sets_checked: 0,
            fault: None,
            farthest: Vec::with_capacity(16),
            agent,
            seen: Strip { line: Arc::clone(line), origin, step, left: 0, right: 0 },
            here: 0,
            cycle: None,
            plan: Plan::default(),
            legs_begun: 0,
            has_read_past_start: false,
        }
    }

    /// Shifts the trajectory to another start on an infinite line, if the agent has read nothing
    /// that differs there, and says if it did. The caller vouches that the start has the same label,
    /// and that the agent's plans follow from what it reads by the methods of its view.
    #[inline]
    pub fn move_to(&mut self, line: &Arc<Line>, start: Position) -> bool {
        let shift = start - self.frame.origin;
        if shift == 0 && Arc::ptr_eq(line, &self.seen.line) {
            return true;
        }
        if self.fault.is_some() || self.has_read_past_start {
            return false;
        }
        if shift != 0 {
            // The limits rule out overflow, and checks would double the cost.
            self.segments.iter_mut().for_each(|it| it.from = it.from.wrapping_add(shift));
        }
        (self.frame.origin, self.seen.origin, self.seen.line) = (start, start, Arc::clone(line));
        true
    }

    /// Whether the agent has read another label than its start's.
    pub fn has_read_past_start(&self) -> bool {
        self.has_read_past_start
    }

    /// The step up to which the trajectory is known.
    pub fn horizon(&self) -> Steps {
        self.segments.last().map_or(Steps(0), |segment| segment.end)
    }

    /// The segment of this index, unless the agent fails before it.
    #[inline]
    pub fn segment(&mut self, index: usize) -> Option<Segment> {
        if index >= self.segments.len() {
            self.extend();
        }
        self.segments.get(index).copied()
    }

    /// Plans at least up to `step`, unless the agent fails first.
    pub fn extend_to(&mut self, step: Steps) {
        while self.horizon() < step && self.fault.is_none() {
            self.extend();
        }
    }

    /// The segment under way between `step` and `step` + 1; the last one if that is not planned.
    pub fn segment_at(&self, step: Steps) -> Option<&Segment> {
        let index = self.segments.partition_point(|segment| segment.end <= step);
        self.segments.get(index).or(self.segments.last())
    }

    pub fn position(&self, step: Steps) -> Position {
        self.segment_at(step).map_or(self.frame.origin, |segment| segment.at(step.min(segment.end)))
    }

    /// The note on the move that ends at `step`.
    pub fn note_before(&self, step: Steps) -> Option<&Note> {
        self.notes[..self.notes.partition_point(|(from, _)| *from < step)].last()?.1.as_ref()
    }

    /// Plans one more plan's worth.
    pub fn plan_next(&mut self) {
        self.extend();
    }

    /// The leftmost and rightmost position up to `step`.
    pub fn extent(&self, step: Steps) -> (Position, Position) {
        let begun = self.segments.iter().take_while(|segment| segment.start < step);
        let origin = self.frame.origin;
        begun
            .map(|segment| segment.at(step.min(segment.end)))
            .fold((origin, origin), |(left, right), at| (left.min(at), right.max(at)))
    }

    #[cold]
    fn extend(&mut self) {
        crate::base::stop::check();
        if self.fault.is_none() {
            self.fault = self.follow_next_plan().err();
            self.plan_ends.push(self.horizon());
        }
    }

    fn node(&self) -> Position {
        self.frame.origin + self.frame.step * self.here
    }

    fn follow_next_plan(&mut self) -> Result<(), Fault> {
        if self.legs_begun > limits::LEGS {
            return Err(TOO_MANY_LEGS);
        }
        let inward = self.seen.line.topology.inward(self.node()).map(|side| side * self.frame.step);
        let view = View::new(SeenLabels::Visited(self.seen.clone()), self.here, inward, self.cycle);
        self.plan.renew(&mut *self.agent, &view)?;
        self.has_read_past_start |= view.has_read_past_start();
        self.legs_begun += self.plan.legs.len();
        if let Some(stage) = self.plan.stage {
            self.log.push((self.horizon(), self.frame.place(stage)));
        }
        self.used_sets.extend(self.plan.used_set.take());
        let mut notes = std::mem::take(&mut self.plan.notes).into_iter().peekable();
        for index in 0..=self.plan.legs.len() {
            if let Some((_, note)) = notes.next_if(|(leg, _)| *leg == index) {
                let step = self.horizon();
                self.notes.pop_if(|(from, _)| *from == step);
                self.notes.push((step, note));
            }
            let Some(&leg) = self.plan.legs.get(index) else { break };
            // Later legs would overflow the clock, and come after every cutoff.
            if self.follow(leg)? || self.horizon().0 > limits::ROUND {
                break;
            }
        }
        Ok(())
    }

    /// Adds a leg, or as much of it as comes before the plan is cut short; says if it was.
    fn follow(&mut self, Leg { step, length: Steps(planned), moves }: Leg) -> Result<bool, Fault> {
        let (from, side) = (self.node(), step * self.frame.step);
        let topology = self.seen.line.topology;
        let to_event = match (topology, step) {
            (_, 0) => None,
            (Topology::Cycle(n), _) if self.cycle.is_none() => Some(
                n - if step > 0 { self.here - self.seen.left } else { self.seen.right - self.here },
            ),
            _ => if side > 0 { topology.ends().1 } else { topology.ends().0 }
                .map(|end| (end - from).abs()),
        };
        if to_event == Some(0) {
            return Err(OFF_THE_END);
        }
        let event = to_event.map(|steps| steps as u64).filter(|&steps| steps <= planned);
        let in_reach = if step == 0 { planned } else { (limits::REACH - from * side) as u64 };
        let unseen = if step > 0 { self.seen.right + 1 } else { self.seen.left - 1 };
        let known = if moves.needs_far_label() { unseen.abs_diff(self.here) - 1 } else { u64::MAX };
        let wanted = event.unwrap_or(planned).min(in_reach);
        let length = wanted.min(known);
        if length > 0 {
            let start = self.horizon();
            let end = start + Steps(length * moves.rounds());
            self.segments.push(Segment { start, end, from, step: side, moves });
            self.here += step * length as i64;
            if self.here.abs() > self.seen.right.max(-self.seen.left) {
                self.farthest.push((start, self.here.unsigned_abs()));
            }
            (self.seen.left, self.seen.right) =
                (self.seen.left.min(self.here), self.seen.right.max(self.here));
        }
        if length < wanted {
            return Err(Fault::FarLabel(unseen));
        }
        if event.is_none() && length < planned {
            return Err(Fault::Plan("walked past the last labeled node"));
        }
        if let (Some(_), Topology::Cycle(n)) = (event, topology) {
            self.cycle = Some(n as u64);
        }
        Ok(event.is_some())
    }
}
