//! The paper's model to the letter: one round at a time, through numbered ports, with agents that
//! know only the nodes they stood on. It is the reference for the fast engine.

use super::{End, Frame, Log, OFF_THE_END, TOO_MANY_LEGS, Trajectory};
use crate::algorithm::careful::EdgeMoves;
use crate::algorithm::{
    Agent, AlgorithmUnderTest, Fault, Leg, Memory, Plan, SeenLabels, UsedSet, View,
};
use crate::base::limits;
use crate::base::number::mixing::hash;
use crate::model::label::Label;
use crate::model::{Instance, Line, Model, Pace, Position, Round, Steps};
use std::collections::VecDeque;
use std::sync::Arc;

/// What an agent perceives on entering a node.
struct Arrival {
    label: Label,
    degree: u8,
    port: u8,
}

/// The graph and its port numbers, which are arbitrary except at the starts.
struct World<'a> {
    line: &'a Line,
    starts: [Frame; 2],
}

impl World<'_> {
    /// The side that port 0 leads to.
    fn port_0(&self, node: Position) -> i64 {
        let at_start =
            self.starts.iter().find(|frame| frame.origin == node).map(|frame| frame.step);
        let arbitrary = || 1 - 2 * (hash(node as u64) >> 63) as i64;
        self.line.topology.inward(node).or(at_start).unwrap_or_else(arbitrary)
    }

    fn arrival(&self, node: Position, port: u8) -> Arrival {
        let degree = if self.line.topology.inward(node).is_some() { 1 } else { 2 };
        Arrival { label: self.line.label(node), degree, port }
    }

    /// Moves `node` through one of its ports.
    fn take(&self, node: &mut Position, port: u8) -> Arrival {
        let side = if port == 0 { self.port_0(*node) } else { -self.port_0(*node) };
        *node = self.line.topology.node(*node + side);
        self.arrival(*node, u8::from(self.port_0(*node) == side))
    }
}

/// An awake agent. It never sees a position on the line: only arrivals.
struct Body {
    agent: Box<dyn Agent>,
    /// What Theorem 3.1 turns each of its steps into, if it applies.
    careful_walk: Option<EdgeMoves>,
    memory: Arc<Memory>,
    offset: Position,
    /// The port of this node that leads forward. On an endpoint it may not exist.
    forward_port: u8,
    degree: u8,
    cycle: Option<u64>,
    /// Set by an endpoint or a closed cycle; an edge that is begun is finished first.
    must_replan: bool,
    legs: VecDeque<Leg>,
    legs_begun: usize,
    /// The current step: where it began, its direction and moves, and the rounds that are over.
    from: Position,
    step: i64,
    moves: EdgeMoves,
    phase: u64,
    steps: Steps,
    log: Log,
}

impl Body {
    fn wake(agent: Box<dyn Agent>, careful_walk: Option<EdgeMoves>, start: &Arrival) -> Self {
        Self {
            agent,
            careful_walk,
            memory: Arc::new(Memory { first: 0, labels: VecDeque::from([start.label]) }),
            offset: 0,
            forward_port: 0,
            degree: start.degree,
            cycle: None,
            must_replan: false,
            legs: VecDeque::new(),
            legs_begun: 0,
            from: 0,
            step: 0,
            moves: EdgeMoves::DIRECT,
            phase: 0,
            steps: Steps(0),
            log: Log::new(),
        }
    }

    fn inward(&self) -> Option<i64> {
        (self.degree == 1).then_some(if self.forward_port == 0 { 1 } else { -1 })
    }

    #[cold]
    fn replan(&mut self) -> Result<(), Fault> {
        if self.legs_begun > limits::LEGS {
            return Err(TOO_MANY_LEGS);
        }
        let labels = SeenLabels::Remembered(Arc::clone(&self.memory));
        let view = View::new(labels, self.offset, self.inward(), self.cycle);
        let mut plan = Plan::default();
        plan.renew(&mut *self.agent, &view)?;
        self.log.extend(plan.stage.map(|stage| (self.steps, stage)));
        self.legs_begun += plan.legs.len();
        (self.legs, self.must_replan) = (plan.legs.into(), false);
        Ok(())
    }

    #[inline(always)]
    fn begin_step(&mut self) -> Result<(), Fault> {
        if self.legs.is_empty() || self.must_replan {
            self.replan()?;
        }
        let Leg { step, moves, .. } = self.legs[0];
        (self.from, self.step, self.moves) =
            (self.offset, step, self.careful_walk.unwrap_or(moves));
        self.legs[0].length.0 -= 1;
        if self.legs[0].length.0 == 0 {
            self.legs.pop_front();
        }
        self.steps.0 += moves.rounds();
        if self.inward() == Some(-step) {
            return Err(OFF_THE_END);
        }
        if moves.needs_far_label() && self.memory.get(self.from + step).is_none() {
            return Err(Fault::FarLabel(self.from + step));
        }
        Ok(())
    }

    /// This round's move: the port to take, and the direction it leads in.
    #[inline(always)]
    fn act(&mut self) -> Result<Option<(u8, i64)>, Fault> {
        let phase = self.phase;
        if phase == 0 {
            self.begin_step()?;
        }
        self.phase = if phase + 1 == self.moves.rounds() { 0 } else { phase + 1 };
        if self.step == 0 {
            return Ok(None);
        }
        let rising = || self.memory.get(self.from + self.step) > self.memory.get(self.from);
        let direction =
            self.from + self.step * self.moves.progress(phase + 1, rising) - self.offset;
        Ok((direction != 0).then_some((self.forward_port ^ u8::from(direction < 0), direction)))
    }

    fn arrive(&mut self, direction: i64, arrival: &Arrival) {
        self.offset += direction;
        self.forward_port = arrival.port ^ u8::from(direction > 0);
        self.degree = arrival.degree;
        self.must_replan |= arrival.degree == 1 && self.offset != self.from;
        if self.memory.get(self.offset).is_none() {
            let memory = Arc::make_mut(&mut self.memory);
            let far_end = if direction > 0 { memory.labels.front() } else { memory.labels.back() };
            if self.cycle.is_none() && far_end == Some(&arrival.label) {
                (self.cycle, self.must_replan) = (Some(memory.labels.len() as u64), true);
            }
            if memory.labels.len() == memory.labels.capacity() {
                // Doubling would waste nearly half, as agents see just over a power of two.
                memory.labels.reserve_exact(memory.labels.len() / 8 + 16);
            }
            if direction > 0 {
                memory.labels.push_back(arrival.label);
            } else {
                memory.labels.push_front(arrival.label);
                memory.first -= 1;
            }
        }
    }
}

/// At most the memory that [`run`] takes to follow these trajectories for so many steps each.
pub fn bytes(tested: &AlgorithmUnderTest, trajectories: [(&Trajectory, Steps); 2]) -> u64 {
    /// Measured: for each label that an agent keeps, and each that a ruling set is computed from.
    const PER_LABEL: [u64; 2] = [20, 250];
    let kept = trajectories.map(|(trajectory, steps)| {
        let (left, right) = trajectory.extent(steps);
        left.abs_diff(right).saturating_mul(PER_LABEL[0])
    });
    let sets = trajectories.iter().flat_map(|(trajectory, _)| &trajectory.used_sets);
    let window = |(l, set): &(i64, UsedSet)| {
        Some((set.r + tested.landmarks.as_ref()?.radius(set.top, set.r)).min(*l))
    };
    let widest = sets.filter_map(window).max().unwrap_or(0) as u64;
    kept[0].saturating_add(kept[1]).saturating_add(2 * widest * PER_LABEL[1])
}

/// Runs an instance up to round `cutoff`, showing both agents' nodes in each round to `observe`.
pub fn run(
    tested: &AlgorithmUnderTest,
    model: Model,
    instance: &Instance,
    line: &Line,
    cutoff: Round,
    mut observe: impl FnMut(Round, [Position; 2]),
) -> (End, [Log; 2]) {
    let mut nodes = instance.starts();
    let starts =
        [0, 1].map(|agent| Frame::new(line.topology, nodes[agent], instance.facing.0[agent]));
    let world = World { line, starts };
    let careful_walk =
        (tested.pace(model) == Pace::CarefulWalk).then(|| EdgeMoves::of(tested.edge_crossing()));
    let mut bodies = starts.map(|Frame { origin, step }| {
        let briefing = tested.briefing(line, instance.distance, origin, step);
        Body::wake(tested.algorithm.agent(&briefing), careful_walk, &world.arrival(origin, 0))
    });
    let (mut round, mut before) = (0, nodes);
    let end = 'rounds: loop {
        if round % (1 << 16) == 0 {
            crate::base::stop::check();
        }
        observe(round, nodes);
        let crossed = model == Model::Crossing && nodes == [before[1], before[0]];
        if nodes[0] == nodes[1] || crossed {
            break End::Met { round, node: nodes[0] };
        }
        if round == cutoff {
            break End::Cutoff;
        }
        before = nodes;
        for agent in 0..if round < instance.delay { 1 } else { 2 } {
            match bodies[agent].act() {
                Ok(Some((port, direction))) => {
                    bodies[agent].arrive(direction, &world.take(&mut nodes[agent], port))
                }
                Ok(None) => {}
                Err(fault) => break 'rounds End::Fault { round, agent, fault },
            }
        }
        round += 1;
    };
    let placed = |agent: usize| {
        bodies[agent].log.iter().map(|&(step, stage)| (step, starts[agent].place(stage))).collect()
    };
    (end, [placed(0), placed(1)])
}
