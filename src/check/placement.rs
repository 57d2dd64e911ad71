//! A labeled graph with two starts: what all delays and facings have in common.

use super::outcome::begun;
use super::{Claim, Constant, Evidence, Failure, Meeting, Outcome, Row};
use crate::algorithm::landmark::SharedRulingSets;
use crate::algorithm::{AlgorithmUnderTest, Briefing, Facts, Note, Stage};
use crate::base::limits;
use crate::engine::{End, Frame, Log, Motion, Trajectory, fast};
use crate::model::label::Class;
use crate::model::{Facing, Instance, Line, Model, Pace, Position, Round, Steps, Topology};
use std::sync::Arc;

/// The runs over which a randomized algorithm's mean is taken.
pub const TRIALS: u64 = 64;

/// An algorithm, a model and a bound to check.
#[derive(Clone)]
pub struct Setup {
    pub tested: AlgorithmUnderTest,
    pub motion: Motion,
    pub(super) crossing: Motion,
    /// From `--c`, in place of the algorithm's own bound.
    pub c: Option<Constant>,
}

impl Setup {
    pub fn new(tested: AlgorithmUnderTest, model: Model, c: Option<Constant>) -> Self {
        let [motion, crossing] = [model, Model::Crossing]
            .map(|model| Motion::new(model, tested.pace(model), tested.edge_crossing()));
        Self { tested, motion, crossing, c }
    }

    pub fn model(&self) -> Model {
        self.motion.model
    }

    pub fn pace(&self) -> Pace {
        self.motion.pace
    }

    /// The c in force, if the bound is c·D·log* ℓmin.
    pub fn constant(&self) -> Option<Constant> {
        let proved = || {
            Some(Constant::whole(
                self.pace().rounds(Steps(self.tested.landmarks.as_ref()?.constant)),
            ))
        };
        let of_theorem = || self.tested.theorem(Model::Careful, Topology::Line).map(|it| it.c);
        self.c.or_else(proved).or_else(|| of_theorem().map(Constant::whole))
    }
}

/// Both agents' trajectories, for one facing.
pub struct Pair<'a> {
    pub trajectories: [&'a mut Trajectory; 2],
    /// The last `crossing` run and its delay: four `careful` delays share one.
    pub(super) crossing: Option<(Steps, End)>,
}

impl<'a> Pair<'a> {
    pub fn new(trajectories: [&'a mut Trajectory; 2]) -> Self {
        Self { trajectories, crossing: None }
    }

    /// Whether the `crossing` counterpart of the run checked last went on past this step.
    pub fn counterpart_outlasts(&self, step: Steps) -> bool {
        self.crossing
            .as_ref()
            .is_some_and(|(_, end)| end.time().is_none_or(|time| Steps(time) > step))
    }

    pub(super) fn run(&mut self, line: &Line, motion: &Motion, delay: Round, cutoff: Round) -> End {
        let [alpha, beta] = &mut self.trajectories;
        fast::run(line, motion, [alpha, beta], delay, cutoff)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub delay: Round,
    pub end: End,
    /// The round in which it ended.
    pub last_round: Round,
    pub meeting: Option<Meeting>,
    /// The note of the agent that walked into the other, if both were awake; α's if both moved.
    pub note: Option<Note>,
    pub hard: bool,
    pub phase: Option<i64>,
    pub mean_time: Option<Round>,
}

impl Run {
    /// How bad the run is; not meeting is worst.
    pub fn cost(&self) -> Round {
        self.mean_time.or(self.end.time()).unwrap_or(Round::MAX)
    }
}

pub struct Placement<'a> {
    pub setup: &'a Setup,
    pub line: Arc<Line>,
    pub facts: Facts,
    pub class: Class,
    pub bound: Round,
    pub cutoff: Round,
    /// The explicit bounds that apply to a landmark algorithm here.
    pub(super) deadlines: [(Claim, Option<Round>); 3],
}

impl<'a> Placement<'a> {
    #[inline]
    pub fn new(setup: &'a Setup, line: Arc<Line>, facts: Facts) -> Self {
        let (tested, pace) = (&setup.tested, setup.pace());
        let rounds = |steps: Steps| pace.rounds(steps).min(limits::ROUND);
        let (distance, class) = (facts.distance, facts.lmin.log_star());
        let own = rounds(Steps(tested.algorithm.bound(&facts)));
        let bound = setup.c.map_or(own, |c| c.bound(distance, class));
        let timetable = tested.landmarks.as_ref().map(|design| &design.timetable);
        let deadlines = [
            (Claim::FiniteGraph, timetable.and_then(|times| times.finite_graph(line.topology))),
            (Claim::Endpoint, timetable.and_then(|times| times.endpoint(line.topology, distance))),
            (Claim::ClosedForm, timetable.and_then(|times| times.closed_form(distance, class))),
        ]
        .map(|(claim, deadline)| (claim, deadline.map(rounds)));
        // Going past a bound tells a late meeting from none.
        let cutoff_factor = match &tested.landmarks {
            Some(design) => design.cutoff_factor,
            None if tested.randomized => 4096,
            None => 4,
        };
        let finite = deadlines[0].1.map_or(limits::ROUND, |deadline| 4 * deadline);
        let cutoff = own.saturating_mul(cutoff_factor).max(bound).min(finite).min(limits::ROUND);
        Self { setup, line, facts, class, bound, cutoff, deadlines }
    }

    /// The trajectory of an agent at `start`; `brief` may add to what it is told.
    pub fn trajectory(
        &self,
        start: Position,
        facing: i64,
        brief: impl FnOnce(&mut Briefing),
    ) -> Trajectory {
        let (tested, frame) = (&self.setup.tested, Frame::new(self.line.topology, start, facing));
        let mut briefing = tested.briefing(&self.line, self.facts.distance, start, frame.step);
        brief(&mut briefing);
        Trajectory::new(tested.algorithm.agent(&briefing), &self.line, frame)
    }

    pub fn trajectories(&self, facing: Facing, trial: u64) -> [Trajectory; 2] {
        let starts = [0, self.facts.distance as Position];
        let Facts { distance, lmin, .. } = self.facts;
        let design = self.setup.tested.landmarks.as_ref();
        let shared =
            design.and_then(|design| SharedRulingSets::for_run(design, &self.line, distance, lmin));
        [0, 1].map(|agent| {
            self.trajectory(starts[agent], facing.0[agent], |briefing| {
                (briefing.trial, briefing.shared_sets) = (trial, shared.clone());
            })
        })
    }

    /// Runs the fast engine.
    #[inline]
    pub fn run(&self, pair: &mut Pair, delay: Round) -> Run {
        let end = pair.run(&self.line, &self.setup.motion, delay, self.cutoff);
        let mut run =
            self.describe(end, [&pair.trajectories[0].log, &pair.trajectories[1].log], pair, delay);
        if self.setup.tested.randomized {
            let facing = Facing([0, 1].map(|agent| pair.trajectories[agent].frame.step));
            let time = |trial: u64| {
                let mut trajectories = self.trajectories(facing, trial);
                Pair::new(trajectories.each_mut())
                    .run(&self.line, &self.setup.motion, delay, self.cutoff)
                    .time()
            };
            let total: u128 =
                (0..TRIALS).map(|trial| u128::from(time(trial).unwrap_or(self.cutoff))).sum();
            run.mean_time = Some(total.div_ceil(TRIALS.into()) as Round);
        }
        run
    }

    /// For agents that met in `round`, with β awake.
    fn note(&self, pair: &Pair, delay: Round, round: Round) -> Option<Note> {
        if pair.trajectories.iter().all(|trajectory| trajectory.notes.is_empty()) {
            return None;
        }
        let motion = &self.setup.motion;
        let alpha = |round| motion.position(&self.line, pair.trajectories[0], round);
        let (agent, wake) = if alpha(round) == alpha(round - 1) { (1, delay) } else { (0, 0) };
        pair.trajectories[agent].note_before(motion.pace.steps_begun(round - wake)).cloned()
    }

    /// Reads off the agents' logs and notes what they were doing when the run ended.
    #[inline]
    pub fn describe(&self, end: End, logs: [&Log; 2], pair: &Pair, delay: Round) -> Run {
        let last_round = match end {
            End::Met { round, .. } | End::Fault { round, .. } => round,
            End::Cutoff => self.cutoff,
        };
        let pace = self.setup.pace();
        let stages = [
            begun(logs[0], pace, last_round),
            begun(logs[1], pace, last_round.saturating_sub(delay)),
        ];
        let searched = |stages: &&[(Steps, Stage)]| {
            stages
                .iter()
                .rev()
                .any(|(_, stage)| matches!(stage, Stage::Search { choice: Some(_), .. }))
        };
        let current = stages.map(|stages| stages.last().map(|(_, stage)| stage));
        let design = self.setup.tested.landmarks.as_ref();
        let note =
            end.time().filter(|&time| time > delay).and_then(|it| self.note(pair, delay, it));
        let meeting = end.time().map(|time| match time {
            _ if time <= delay => Meeting::Asleep,
            _ if note.is_some() || self.setup.tested.assumptions.in_rounds => Meeting::Awake,
            _ => {
                design.map_or(Meeting::Discovery, |it| Meeting::of(current, it.contract.selection))
            }
        });
        let phase = stages[0].iter().rev().find_map(|(_, stage)| match *stage {
            Stage::Discovery { l } | Stage::Search { l, .. } => Some(l),
            Stage::Endpoint | Stage::Cycle => None,
        });
        Run {
            delay,
            end,
            last_round,
            meeting,
            note,
            hard: stages.iter().any(searched),
            phase,
            mean_time: None,
        }
    }

    #[inline]
    pub(super) fn outcome(
        &self,
        instance: &Instance,
        pair: &Pair,
        run: &Run,
        failure: Option<&Failure>,
    ) -> Outcome {
        let (tested, pace) = (&self.setup.tested, self.setup.pace());
        let ran_out = |(trajectory, wake): (&&mut Trajectory, Round)| {
            let (left, right) =
                trajectory.extent(pace.steps_done(run.last_round.saturating_sub(wake)));
            self.line.has_run_out(left) || self.line.has_run_out(right)
        };
        Outcome {
            time: run.end.time(),
            node: if let End::Met { node, .. } = run.end { Some(node) } else { None },
            lmin: self.facts.lmin,
            kappa: tested.kappa(),
            c: self.setup.constant(),
            bound: self.bound,
            phase: run.phase,
            hard: run.hard,
            meeting: run.meeting,
            violation: failure.map(|failure| failure.claim),
            detail: failure.map(|failure| failure.detail.clone()),
            mean_time: run.mean_time,
            class_ran_out: self.line.can_run_out()
                && !instance.labeling.takes("to")
                && pair.trajectories.iter().zip([0, run.delay]).any(ran_out),
        }
    }

    pub fn row(
        &self,
        instance: Instance,
        pair: &Pair,
        run: &Run,
        failure: Option<&Failure>,
    ) -> Row {
        let (tested, model, pace) = (&self.setup.tested, self.setup.model(), self.setup.pace());
        let outcome = self.outcome(&instance, pair, run, failure);
        let stages = |agent: usize| {
            let rounds = run.last_round.saturating_sub([0, run.delay][agent]);
            begun(&pair.trajectories[agent].log, pace, rounds)
        };
        let evidence =
            tested.landmarks.as_ref().map(|_| Evidence::new(run.last_round, [0, 1].map(stages)));
        let algorithm = tested.name().to_owned();
        Row { instance, model, algorithm, outcome, certified: None, evidence }
    }
}
