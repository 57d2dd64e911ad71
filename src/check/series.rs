//! Runs instances one after another, and keeps what they have in common.
//!
//! Each is still run and put to every claim; only a line is not built again for the next instance,
//! nor the same plans made again.

use super::instance::{check_placed, place};
use super::{Checker, Depth, Engine, Failure, Pair, Placement, Row, Setup, check_instance};
use crate::algorithm::{Assumptions, Facts};
use crate::base::error::Result;
use crate::engine::Trajectory;
use crate::model::label::Label;
use crate::model::{Instance, Line, Topology};
use std::sync::Arc;

/// For each agent and facing, the trajectories from up to this many start labels are kept.
const LABELS: usize = 32;

#[derive(Default)]
pub struct Series {
    last: Option<(Row, Vec<Failure>)>,
    /// Those of the last run, if it may be built on.
    placed: Option<(Arc<Line>, Facts)>,
    kept: [Trajectories; 2],
    /// Whether one of them has read more than its start label, and so serves no other line.
    has_read_past_start: bool,
}

/// Whether an agent's plans follow from the labels that it reads from its view, and its role. A
/// user's agent may have a state of its own, and the checks of a landmark agent need new sets.
fn can_share_plans(setup: &Setup) -> bool {
    let Assumptions { knows_distance, knows_position, .. } = setup.tested.assumptions;
    let is_told_more = knows_distance || knows_position;
    setup.tested.own.is_none() && setup.tested.landmarks.is_none() && !is_told_more
}

/// Whether two instances on the infinite line differ at most in delay and facing.
fn is_placed_alike(old: &Instance, new: &Instance) -> bool {
    (old.distance, &old.pins, &old.labeling) == (new.distance, &new.pins, &new.labeling)
}

impl Series {
    /// Gives the row and the failures that [`check_instance`] does.
    pub fn check(
        &mut self,
        setup: &Setup,
        instance: &Instance,
        engine: Engine,
        depth: Depth,
        checker: &mut Checker,
    ) -> Result<&(Row, Vec<Failure>)> {
        if !can_share_plans(setup) || instance.topology != Topology::Line || engine != Engine::Fast
        {
            *self = Self::default();
            let found = check_instance(setup, instance, engine, depth, checker)?;
            return Ok(self.last.insert((found.row, found.failures)));
        }
        if self.last.as_ref().is_none_or(|(row, _)| row.algorithm != setup.tested.name()) {
            *self = Self::default();
        }
        let placement = match (self.placed.take(), &mut self.last) {
            (Some((line, facts)), Some((last, _))) if is_placed_alike(&last.instance, instance) => {
                if last.instance.delay != instance.delay {
                    instance.admit()?;
                    setup.tested.admit(instance, &line)?;
                }
                (last.instance.delay, last.instance.facing) = (instance.delay, instance.facing);
                Placement::new(setup, line, facts)
            }
            (_, last) => {
                last.iter_mut().for_each(|(last, _)| last.instance = instance.clone());
                self.leave_line();
                place(setup, instance)?
            }
        };
        let [alpha, beta] = &mut self.kept;
        let mut pair =
            Pair::new([alpha.of(0, &placement, instance), beta.of(1, &placement, instance)]);
        let (run, failures) =
            check_placed(&placement, &mut pair, instance, engine, depth, checker)?;
        self.has_read_past_start |= pair.trajectories.iter().any(|it| it.has_read_past_start());
        match &mut self.last {
            Some((row, old)) => {
                row.outcome = placement.outcome(instance, &pair, &run, failures.first());
                (row.model, *old) = (setup.model(), failures);
            }
            None => {
                let row = placement.row(instance.clone(), &pair, &run, failures.first());
                self.last = Some((row, failures));
            }
        }
        self.placed = Some((placement.line, placement.facts));
        Ok(self.last.as_ref().expect("it was just set"))
    }

    /// Drops the plans that serve only the last line. They can be large.
    pub fn leave_line(&mut self) {
        if std::mem::take(&mut self.has_read_past_start) {
            self.kept = Default::default();
        }
    }
}

/// One agent's trajectories with their start labels, by facing and by the label's last bits.
#[derive(Default)]
struct Trajectories(Vec<Option<Box<(Label, Trajectory)>>>);

impl Trajectories {
    #[inline]
    fn of(&mut self, agent: usize, placement: &Placement, instance: &Instance) -> &mut Trajectory {
        let (start, facing) = (instance.starts()[agent], instance.facing.0[agent]);
        let label = placement.facts.start_labels[agent];
        if self.0.is_empty() {
            self.0.resize_with(2 * LABELS, || None);
        }
        let slot = &mut self.0[label.low_bits() as usize % LABELS * 2 + usize::from(facing < 0)];
        slot.take_if(|kept| kept.0 != label || !kept.1.move_to(&placement.line, start));
        let new = || Box::new((label, placement.trajectory(start, facing, |_| {})));
        &mut slot.get_or_insert_with(new).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithm::Catalog;
    use crate::model::tests::seeded;
    use crate::model::{Facing, Model};
    use proptest::prelude::*;

    const NAMES: [&str; 6] =
        ["agent-labels", "doubling", "guess-distance", "known-distance", "coin-flip", "nimble"];

    proptest! {
        #![proptest_config(seeded(120))]

        /// Each instance differs from the last in one way. Some start labels share a slot.
        #[test]
        fn a_series_gives_what_runs_from_scratch_give(
            mut algorithm in 0..NAMES.len(),
            changes in prop::collection::vec((0..12_u8, 1..12_u64), 1..24),
        ) {
            let (catalog, mut series, mut model) = (Catalog::built_in(), Series::default(), Model::Crossing);
            let (mut instance, mut labels, mut third) = (Instance::new(3), [1, 20], 1);
            for (what, value) in changes {
                match what {
                    0 => algorithm = value as usize % NAMES.len(),
                    1 => model = [Model::Careful, Model::Crossing][value as usize % 2],
                    2 => labels[0] = value % 3 + 1 + value % 2 * LABELS as u64,
                    3 => labels[1] = 20 + value % 3 + value % 2 * LABELS as u64,
                    4 => instance.labeling.seed = value,
                    5 => instance.delay = value,
                    6 => third = value as i64,
                    7 | 8 => instance.distance = value,
                    _ => instance.facing = Facing::ALL[value as usize % 4],
                }
                let setup = Setup::new(catalog.get(NAMES[algorithm]).unwrap(), model, None);
                instance.delay *= u64::from(!setup.tested.assumptions.simultaneous);
                let [alpha, beta] = instance.starts();
                let pins = [(alpha, labels[0]), (beta, labels[1]), (-third, 13)];
                instance.pins = pins.into_iter().map(|(at, n)| (at, Label::small(n))).collect();
                let (depth, checker) = (Depth::Trajectories, &mut Checker::default());
                let fresh = check_instance(&setup, &instance, Engine::Fast, depth, checker).unwrap();
                let found = series.check(&setup, &instance, Engine::Fast, depth, checker).unwrap();
                prop_assert_eq!(found, &(fresh.row, fresh.failures));
            }
        }
    }
}
