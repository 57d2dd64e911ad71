//! Runs every delay and facing on a range of one subspace's assignments.
//!
//! Three facts save work, and tests compare each with plain enumeration:
//! - every delay from the round in which α reaches the sleeping β gives the same run;
//! - plans do not depend on the delay, and a ruling set does not depend on who computes it;
//! - until a SearchingWalk begins, a landmark algorithm's agents see labels only as edge orientations.

use super::space::Subspace;
use crate::algorithm::landmark::SharedRulingSets;
use crate::algorithm::{Facts, Stage};
use crate::check::{Depth, Failure, Pair, Placement, Run};
use crate::engine::Trajectory;
use crate::error::Result;
use crate::model::{Class, Facing, Instance, Line, Position, Round, Steps, Topology};
use crate::search::Worker;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// Past this size, finding a cycle's least label costs more than the equivalence saves.
const LARGEST_CYCLE: i64 = 4096;

/// All that a run depends on until a SearchingWalk begins.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Opening {
    /// Each node that departs from the background, and whether its two edges rise.
    orientations: Orientations,
    /// Where agents gather on a cycle.
    least: Option<Position>,
    distance: u64,
    /// The bound's class.
    class: Class,
    /// The step at which each agent first searches.
    searches: [Steps; 2],
}

/// What the first labeling with some opening showed, for each facing.
#[derive(Default)]
struct Precedent {
    /// The delays whose runs got past the opening, or failed a claim.
    open: [Vec<Round>; 4],
    settled: u64,
}

/// The round in which α reaches β, if β never wakes.
pub fn arrival(placement: &Placement, pair: &mut Pair) -> Option<Round> {
    if placement.setup.subject.assumptions.simultaneous {
        Some(0)
    } else {
        placement.run(pair, placement.cutoff).end.time()
    }
}

pub struct Sweep<'a> {
    pub subspace: &'a Subspace,
    pub assignments: Vec<u64>,
    pub distances: RangeInclusive<u64>,
    /// If false, every instance is simulated, by agents that share nothing.
    pub shortcuts: bool,
    /// Whether the first labeling is checked against the costly claims too.
    pub deep: bool,
}

impl Sweep<'_> {
    pub fn run(&self, worker: &mut Worker) -> Result<()> {
        let Self { subspace, ref assignments, ref distances, shortcuts, deep } = *self;
        let setup = worker.setup;
        let parts = setup.subject.landmarks.as_deref().filter(|_| shortcuts);
        let comparable = parts.is_some()
            && !matches!(subspace.topology, Topology::Cycle(n) if n > LARGEST_CYCLE);
        let can_search = subspace
            .topology
            .nodes()
            .is_none_or(|nodes| nodes as i64 > parts.map_or(0, |parts| parts.rule.kappa));
        let mut precedents: HashMap<Opening, Precedent> = HashMap::new();
        for &assignment in assignments {
            let mut instance = subspace.instance(assignment);
            let line = instance.line()?;
            let shared_sets = parts
                .filter(|_| subspace.topology == Topology::Line)
                .and_then(|parts| SharedRulingSets::new(parts, &line));
            let (orientations, least) =
                if comparable { orientations(&line) } else { Default::default() };
            let mut alphas = None;
            for distance in distances.clone() {
                if worker.stopped() {
                    return Ok(());
                }
                instance.distance = distance;
                let placement =
                    Placement::new(setup, Arc::clone(&line), Facts::of(&instance, &line));
                let trajectories = |start: Position| {
                    [1, -1].map(|facing| {
                        placement.trajectory(start, facing, |told| {
                            told.shared_sets = shared_sets.clone()
                        })
                    })
                };
                // Other algorithms may be told the distance.
                let alphas = if parts.is_some() {
                    alphas.get_or_insert_with(|| trajectories(0))
                } else {
                    alphas.insert(trajectories(0))
                };
                let mut betas = trajectories(distance as Position);
                let searches = [&mut alphas[0], &mut betas[0]].map(|trajectory| {
                    if comparable && can_search {
                        first_search(trajectory, placement.cutoff)
                    } else {
                        Steps::NEVER
                    }
                });
                let opening = Opening {
                    orientations: Arc::clone(&orientations),
                    least,
                    distance,
                    class: placement.class,
                    searches,
                };
                let is_sample = deep
                    && assignment == assignments[0]
                    && [distances.start(), distances.end()].contains(&&distance);
                let opening_ends = searches[0].min(searches[1]);
                let mut table = Table {
                    placement: &placement,
                    instance: &instance,
                    worker,
                    is_sample,
                    opening_ends,
                };
                if let Some(precedent) = precedents.get(&opening) {
                    table.repeat(precedent, [alphas, &mut betas]);
                } else {
                    let precedent = table.explore([alphas, &mut betas]);
                    precedents.extend(comparable.then_some((opening, precedent)));
                }
            }
        }
        Ok(())
    }
}

type Orientations = Arc<[(Position, bool, bool)]>;

fn orientations(line: &Line) -> (Orientations, Option<Position>) {
    let rises = |from: Position| line.label(from + 1) > line.label(from);
    let least = if let Topology::Cycle(n) = line.topology {
        Some(line.position_of(line.least(0, n - 1)))
    } else {
        None
    };
    // An edge to a node that the graph lacks is never walked.
    let edge = |from: Position| {
        line.topology.contains(from) && line.topology.contains(from + 1) && rises(from)
    };
    let nodes =
        line.overridden().filter(|&at| line.topology.contains(at) && line.topology.node(at) == at);
    (nodes.map(|at| (at, edge(at - 1), edge(at))).collect(), least)
}

/// The step at which the agent first searches or fails, or else one that does not depend on labels.
fn first_search(trajectory: &mut Trajectory, cutoff: Round) -> Steps {
    let is_routine = |stage: &Stage| {
        matches!(stage, Stage::Discovery { .. } | Stage::Search { choice: None, .. })
    };
    let mut checked = 0;
    loop {
        match trajectory.log[checked..].iter().find(|(_, stage)| !is_routine(stage)) {
            Some(&(step, Stage::Search { .. })) => return step,
            // It meets an endpoint in the same iteration whichever way it faces, and never searches.
            Some(_) => return Steps::NEVER,
            None if trajectory.fault.is_some() || trajectory.horizon().0 > cutoff => {
                return trajectory.horizon();
            }
            None => checked = trajectory.log.len(),
        }
        trajectory.plan_next();
    }
}

struct Table<'a, 'b> {
    placement: &'a Placement<'a>,
    instance: &'a Instance,
    worker: &'a mut Worker<'b>,
    is_sample: bool,
    /// The first step at which either agent could be searching.
    opening_ends: Steps,
}

impl Table<'_, '_> {
    /// Runs every delay and facing. Each agent has a trajectory for facing right and for facing left.
    fn explore(&mut self, [alphas, betas]: [&mut [Trajectory; 2]; 2]) -> Precedent {
        let mut precedent = Precedent::default();
        for (index, facing) in Facing::ALL.into_iter().enumerate() {
            let mut pair = Pair::new([&mut alphas[index / 2], &mut betas[index % 2]]);
            // If α never finds the sleeping β, that run is the counterexample.
            let never = (0, Some(self.placement.cutoff));
            let (last, late) =
                arrival(self.placement, &mut pair).map_or(never, |last| (last, None));
            let open = self.play(&mut pair, facing, (0..=last).chain(late));
            precedent.settled += (last + 1).saturating_sub(open.len() as u64);
            precedent.open[index] = open;
        }
        precedent
    }

    /// Runs only what the precedent leaves open.
    fn repeat(&mut self, precedent: &Precedent, [alphas, betas]: [&mut [Trajectory; 2]; 2]) {
        for (index, facing) in Facing::ALL.into_iter().enumerate() {
            let mut pair = Pair::new([&mut alphas[index / 2], &mut betas[index % 2]]);
            self.play(&mut pair, facing, precedent.open[index].iter().copied());
        }
        self.worker.tally.equivalent += u128::from(precedent.settled);
    }

    /// Runs and checks these delays, and returns those that the opening did not settle.
    fn play(
        &mut self,
        pair: &mut Pair,
        facing: Facing,
        delays: impl Iterator<Item = Round>,
    ) -> Vec<Round> {
        let Self { placement, instance, worker, is_sample, opening_ends } = self;
        let row = |pair: &Pair, run: &Run, failures: &[Failure]| {
            placement.row(
                Instance { delay: run.delay, facing, ..(*instance).clone() },
                pair,
                run,
                failures.first(),
            )
        };
        let (mut open, mut worst) = (Vec::new(), None);
        for delay in delays {
            let run = placement.run(pair, delay);
            let depth = match delay {
                0 if *is_sample && facing == Facing::ALL[0] => Depth::Everything,
                _ if *is_sample => Depth::Trajectories,
                _ => Depth::Meeting,
            };
            placement.check_claims(pair, &run, depth, &mut worker.checker);
            let failures = worker.checker.close();
            worker.count(&run);
            // CarefulWalk can end a run early, while the lemmas are checked on its longer counterpart.
            if run.hard || !failures.is_empty() || pair.counterpart_outlasts(*opening_ends) {
                open.push(delay);
                worker.report(&failures, run.end.time().is_some(), || row(pair, &run, &failures));
                if worker.stopped() {
                    break;
                }
            }
            if worst.as_ref().is_none_or(|(held, _): &(Run, _)| held.cost() < run.cost()) {
                worst = Some((run, failures));
            }
        }
        let cell = (None, instance.distance, placement.class, instance.labeling.family);
        if let Some((run, failures)) =
            worst.as_ref().filter(|(run, _)| worker.tally.worst.would_keep(&cell, run.cost()))
        {
            worker.keep(row(pair, run, failures));
        }
        open
    }
}
