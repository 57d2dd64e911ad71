//! Runs and checks one instance from scratch.

use super::outcome::begun;
use super::{Audit, Claim, Depth, Failure, Pair, Row, Run, Scene, Setup};
use crate::algorithm::{Facts, Stage};
use crate::engine::{Course, End, Log, stepwise};
use crate::error::{Result, require};
use crate::model::{Instance, Line, Round, limits, number::grouped};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Fast,
    Stepwise,
}

pub struct Examination {
    pub row: Row,
    pub run: Run,
    pub failures: Vec<Failure>,
    pub line: Arc<Line>,
    pub courses: [Course; 2],
}

impl Examination {
    pub fn fails(&self, claim: Claim) -> bool {
        self.failures.iter().any(|failure| failure.claim == claim)
    }

    /// The stages that an agent (0 is α) began before the run ended.
    pub fn stages(&self, agent: usize) -> &[(u64, Stage)] {
        own_stages(&self.courses[agent].log, agent, self.row.model.slot(), &self.run)
    }
}

fn own_stages<'a>(log: &'a Log, agent: usize, slot: Round, run: &Run) -> &'a [(u64, Stage)] {
    begun(log, slot, run.last_round.saturating_sub([0, run.delay][agent]))
}

fn stage<'a>(setup: &'a Setup, instance: &Instance) -> Result<Scene<'a>> {
    let line = instance.line()?;
    setup.subject.admit(instance, &line)?;
    let facts = Facts::of(instance, &line);
    Ok(Scene::new(setup, line, facts))
}

/// Whether the run is over by this round, found without following it any further.
pub fn ends_within(setup: &Setup, instance: &Instance, round: Round) -> Result<bool> {
    let mut scene = stage(setup, instance)?;
    if scene.cutoff <= round {
        return Ok(true);
    }
    scene.cutoff = round;
    Ok(scene.run(&mut Pair::new(scene.courses(instance.facing, 0).each_mut()), instance.delay).end
        != End::Cutoff)
}

/// With the stepwise engine, the outcome is that engine's, and the fast one must agree with it.
pub fn examine(
    setup: &Setup,
    instance: &Instance,
    engine: Engine,
    depth: Depth,
    audit: &mut Audit,
) -> Result<Examination> {
    if engine == Engine::Stepwise {
        let most = limits::STEPWISE_STEPS * setup.model().slot();
        require!(
            ends_within(setup, instance, most)?,
            "the stepwise engine stops at round {}, before this run ends: use --engine fast",
            grouped(most)
        );
    }
    let scene = stage(setup, instance)?;
    let line = Arc::clone(&scene.line);
    let mut courses = scene.courses(instance.facing, 0);
    let mut pair = Pair::new(courses.each_mut());
    let mut run = scene.run(&mut pair, instance.delay);
    if engine == Engine::Stepwise && !setup.subject.has_stalled() {
        let (model, slot) = (setup.model(), setup.model().slot());
        // One round past the fast engine's end is enough to tell whether they agree.
        let cutoff = scene.cutoff.min(run.last_round + 1);
        let (end, logs) = stepwise::run(&setup.subject, model, instance, &line, cutoff, |_, _| {});
        let slow = Run {
            mean_time: run.mean_time,
            ..scene.describe(end, logs.each_ref(), instance.delay)
        };
        let same_stages = |agent: usize| {
            own_stages(&logs[agent], agent, slot, &run)
                == own_stages(&pair.courses[agent].log, agent, slot, &run)
        };
        audit.expect(Claim::Reference, slow == run && (0..2).all(same_stages), || {
            format!("the engines disagree: stepwise {:?}, fast {:?}", slow.end, run.end)
        });
        // A stepwise run that was cut off early says nothing about any other claim.
        if slow.end != End::Cutoff {
            run = slow;
        }
    }
    scene.judge(&mut pair, &run, depth, audit);
    let failures = audit.close();
    let row = scene.row(instance.clone(), &pair, &run, failures.first());
    Ok(Examination { row, run, failures, line, courses })
}
