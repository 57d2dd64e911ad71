//! Runs and checks one instance.

use super::outcome::begun;
use super::{Checker, Claim, Depth, Failure, Pair, Placement, Row, Run, Setup, unused_class};
use crate::algorithm::landmark::LandmarkDesign;
use crate::algorithm::{Facts, Note, Stage};
use crate::base::error::{Result, require};
use crate::base::limits;
use crate::base::number::grouped;
use crate::engine::{End, Log, Motion, Swap, Trajectory, stepwise, swaps};
use crate::model::{Instance, Line, Pace, Round, Steps, Strip};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Fast,
    Stepwise,
}

pub struct CheckedRun {
    pub row: Row,
    pub run: Run,
    pub failures: Vec<Failure>,
    pub line: Arc<Line>,
    pub motion: Motion,
    pub landmarks: Option<Arc<LandmarkDesign>>,
    pub trajectories: [Trajectory; 2],
}

impl CheckedRun {
    pub fn pace(&self) -> Pace {
        self.motion.pace
    }

    pub fn fails(&self, claim: Claim) -> bool {
        self.failures.iter().any(|failure| failure.claim == claim)
    }

    /// The stages that an agent (0 is α) began before the run ended.
    pub fn stages(&self, agent: usize) -> &[(Steps, Stage)] {
        own_stages(&self.trajectories[agent].log, agent, self.pace(), &self.run)
    }

    /// The notes that an agent began before the run ended, each with the round of the run after which
    /// it applies. `None` ends the last one.
    pub fn notes(&self, agent: usize) -> impl Iterator<Item = (Round, Option<&Note>)> {
        let round = move |step| self.pace().rounds(step).saturating_add([0, self.run.delay][agent]);
        let all = self.trajectories[agent].notes.iter();
        all.map(move |(step, note)| (round(*step), note.as_ref()))
            .take_while(|&(round, _)| round < self.run.last_round)
    }

    /// Where the agents swapped on an edge without meeting, and whether those are all the places.
    pub fn swaps(&self) -> (Vec<Swap>, bool) {
        let last = self.run.last_round - u64::from(self.run.end.time().is_some());
        swaps(&self.line, &self.motion, &self.trajectories, self.run.delay, last)
    }
}

fn own_stages<'a>(log: &'a Log, agent: usize, pace: Pace, run: &Run) -> &'a [(Steps, Stage)] {
    begun(log, pace, run.last_round.saturating_sub([0, run.delay][agent]))
}

/// Refuses an instance that cannot be run.
pub fn place<'a>(setup: &'a Setup, instance: &Instance) -> Result<Placement<'a>> {
    let line = instance.line()?;
    setup.tested.admit(instance, &line)?;
    let is_among_unused = instance.labeling.class == limits::UNUSED_CLASS;
    if is_among_unused {
        let far = instance.distance as i64;
        let (left, right) = instance.topology.clip(-far, 2 * far);
        require!(
            Strip::of(&line, left, right).find(1..=limits::CLASS, (left, right), 1).is_some(),
            "labels of class {} only surround others: pin ℓmin within D of a start",
            limits::UNUSED_CLASS
        );
    }
    let facts = Facts::of(instance, &line);
    let placement = Placement::new(setup, line, facts);
    if is_among_unused {
        unused_class::admit(&placement)?;
    }
    Ok(placement)
}

/// Whether the run is over by this round, found without following it any further.
pub fn ends_within(setup: &Setup, instance: &Instance, round: Round) -> Result<bool> {
    let mut placement = place(setup, instance)?;
    if placement.cutoff <= round {
        return Ok(true);
    }
    placement.cutoff = round;
    Ok(placement
        .run(&mut Pair::new(placement.trajectories(instance.facing, 0).each_mut()), instance.delay)
        .end
        != End::Cutoff)
}

/// With the stepwise engine, the outcome is that engine's, and the fast one must agree with it.
pub fn check_instance(
    setup: &Setup,
    instance: &Instance,
    engine: Engine,
    depth: Depth,
    checker: &mut Checker,
) -> Result<CheckedRun> {
    if engine == Engine::Stepwise {
        let most = setup.pace().rounds(Steps(limits::STEPWISE_STEPS));
        require!(
            ends_within(setup, instance, most)?,
            "the stepwise engine stops at round {}, before this run ends: use --engine fast",
            grouped(most)
        );
    }
    let placement = place(setup, instance)?;
    let mut trajectories = placement.trajectories(instance.facing, 0);
    let mut pair = Pair::new(trajectories.each_mut());
    let (run, failures) = check_placed(&placement, &mut pair, instance, engine, depth, checker)?;
    let row = placement.row(instance.clone(), &pair, &run, failures.first());
    let (motion, landmarks) = (setup.motion, setup.tested.landmarks.clone());
    Ok(CheckedRun { row, run, failures, line: placement.line, motion, landmarks, trajectories })
}

#[inline(always)]
pub(super) fn check_placed(
    placement: &Placement,
    pair: &mut Pair,
    instance: &Instance,
    engine: Engine,
    depth: Depth,
    checker: &mut Checker,
) -> Result<(Run, Vec<Failure>)> {
    let Placement { setup, line, .. } = placement;
    let mut run = placement.run(pair, instance.delay);
    if engine == Engine::Stepwise && !setup.tested.has_stalled() {
        run = run_stepwise(placement, pair, instance, run, checker)?;
    }
    placement.check_claims(pair, &run, depth, checker);
    // Not in `check_claims`, where `exhaust` would repeat it for each labeling and distance of its spaces.
    if let Some(design) = setup.tested.landmarks.as_ref().filter(|_| depth >= Depth::Trajectories) {
        super::sparse::check(design, line, instance.distance, depth, checker);
    }
    Ok((run, checker.close()))
}

/// Runs the stepwise engine, and expects it to agree with the fast one's `run`.
fn run_stepwise(
    placement: &Placement,
    pair: &Pair,
    instance: &Instance,
    run: Run,
    checker: &mut Checker,
) -> Result<Run> {
    let Placement { setup, line, .. } = placement;
    let (model, pace) = (setup.model(), setup.pace());
    let steps = [0, run.delay].map(|wake| pace.steps_begun(run.last_round.saturating_sub(wake)));
    let bytes = stepwise::bytes(
        &setup.tested,
        [0, 1].map(|agent| (&*pair.trajectories[agent], steps[agent])),
    );
    require!(
        bytes <= limits::STEPWISE_BYTES,
        "the stepwise engine may need {} MB for this run, over its limit of {} MB: use --engine fast",
        grouped(bytes / 1_000_000),
        grouped(limits::STEPWISE_BYTES / 1_000_000)
    );
    // One round past the fast engine's end is enough to tell whether they agree.
    let cutoff = placement.cutoff.min(run.last_round + 1);
    let (end, logs) = stepwise::run(&setup.tested, model, instance, line, cutoff, |_, _| {});
    let slow = Run {
        mean_time: run.mean_time,
        ..placement.describe(end, logs.each_ref(), pair, instance.delay)
    };
    let same_stages = |agent: usize| {
        own_stages(&logs[agent], agent, pace, &run)
            == own_stages(&pair.trajectories[agent].log, agent, pace, &run)
    };
    checker.expect(Claim::Reference, slow == run && (0..2).all(same_stages), || {
        format!("the engines disagree: stepwise {:?}, fast {:?}", slow.end, run.end)
    });
    // A stepwise run that was cut off early says nothing about any other claim.
    Ok(if slow.end == End::Cutoff { run } else { slow })
}
