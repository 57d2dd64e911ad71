//! `certify`: upper bounds over all labelings, each beside a witness.
//!
//! Labels reach a trajectory only through each iteration's choice of R, landmark and color, and
//! through edge orientations. [`adversary`] enumerates the former, and Theorem 3.1's case analysis
//! the latter.

pub(super) mod adversary;
mod iteration_path;
pub(crate) mod tightness;

use super::generator::pushed_apart;
use super::{Campaign, Coverage, Graphs, Worker};
use crate::algorithm::mutants::{self, Kind};
use crate::algorithm::paper::powers_of_4;
use crate::check::{
    Certified, Claim, Depth, Failure, Labelings, Row, Setup, bounds, careful_cases,
};
use crate::error::{Result, invalid, require};
const COLORS: u8 = 17;
use crate::model::{
    Class, FIRST_WIDE_CLASS, Family, Instance, Label, Labeling, Model, Round, capacity, limits,
};
use adversary::Adversary;
use serde::{Deserialize, Serialize};

pub const MOST_DISTANCE: u64 = 1024;
pub const MOST_CLASS: Class = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    pub min_distance: u64,
    pub max_distance: u64,
    pub max_class: Class,
}

pub struct Certify {
    options: Options,
    adversary: Adversary,
    /// One unit each; Lemma 4.5's units follow.
    cells: Vec<(u64, Class, Labelings)>,
    /// Why Theorem 3.1 does not carry bounds over to this model, if it does not.
    broken_crossing: Option<Failure>,
}

impl Certify {
    pub fn new(options: &Options, setup: &Setup, graphs: Graphs) -> Result<Self> {
        let (name, Options { min_distance, max_distance, max_class }) =
            (setup.subject.name(), *options);
        require!(
            min_distance <= max_distance,
            "the range of distances is empty: {min_distance} is above {max_distance}"
        );
        require!(graphs.is_line(), "certify covers the infinite line only, not {graphs}");
        let recipe = setup
            .subject
            .recipe
            .ok_or_else(|| invalid!("certify covers the paper's schedule only, not {name}"))?;
        require!(
            !mutants::all()
                .iter()
                .any(|mutant| mutant.recipe.name == name && mutant.kind == Kind::RulingSet),
            "certify assumes Lemma 3.5, which {name} breaks: use fuzz or exhaust"
        );
        let mut cells = Vec::new();
        for (distance, class) in (min_distance..=max_distance)
            .flat_map(|distance| (1..=max_class).map(move |class| (distance, class)))
        {
            cells.push((distance, class, Labelings::Any));
            // A class must have labels enough for all that the agents can see.
            if capacity(class)
                > 2 * bounds::last_iteration(recipe.kappa, distance, class) + distance
            {
                cells.push((distance, class, Labelings::Equal));
            }
        }
        let broken_crossing = careful_cases::analyze(recipe.edge_crossing)
            .1
            .filter(|_| setup.model() == Model::Careful);
        Ok(Self {
            options: *options,
            adversary: Adversary::new(recipe, true),
            cells,
            broken_crossing,
        })
    }

    fn upper(
        &self,
        (distance, class, labelings): (u64, Class, Labelings),
        worker: &mut Worker,
    ) -> Result<Round, Failure> {
        self.broken_crossing.clone().map_or(Ok(()), Err)?;
        let mut played = 0;
        let upper = self.adversary.certify(distance, class, labelings, &mut played);
        worker.tally.count("adversary_cases", played);
        let failure = |reason: String| Failure {
            claim: Claim::Certificate,
            detail: format!("D = {distance}, class {class}: {reason}"),
        };
        Ok(upper.map_err(failure)? * worker.setup.model().slot())
    }

    fn certify(&self, cell: (u64, Class, Labelings), worker: &mut Worker) -> Result<()> {
        let (distance, class, labelings) = cell;
        let upper = self.upper(cell, worker).map_err(|failure| worker.report_finding(failure)).ok();
        let mut rows = Vec::new();
        for (index, instance) in candidates(cell).iter().enumerate() {
            let depth = if index == 0 && class == FIRST_WIDE_CLASS {
                Depth::Everything
            } else {
                Depth::Trajectories
            };
            rows.push(worker.check(instance, depth)?.row);
        }
        let witness = rows
            .into_iter()
            .rev()
            .max_by_key(|row| row.cost().unwrap_or(Round::MAX))
            .expect("there are candidates");
        let witness = Row { certified: Some(Certified { labelings, upper }), ..witness };
        if let Some(upper) = upper {
            let time = witness.outcome.time.unwrap_or(limits::ROUND);
            worker.checker.expect_slack(Claim::Certificate, upper as i64 - time as i64, || {
                format!("the witness outlasts the certified round {upper}")
            });
            let failures = worker.checker.close();
            worker.report(&failures, || witness.clone());
            // The table must also agree with the closed form, and with the bound being checked.
            let closed = bounds::closed_form(self.adversary.recipe.kappa, distance, class)
                * worker.setup.model().slot();
            for limit in [closed, witness.outcome.bound] {
                if (time..upper).contains(&limit) {
                    let detail = format!(
                        "D = {distance}, class {class}: only round {upper} is certified, not {limit}"
                    );
                    worker.report_finding(Failure { claim: Claim::Certificate, detail });
                }
            }
        }
        worker.keep(witness);
        if class == 1 {
            tightness::discovery_delay(&self.adversary, distance, worker);
        }
        Ok(())
    }
}

/// Instances that should come near the bound; valleys are for D = 1.
fn candidates((distance, class, labelings): (u64, Class, Labelings)) -> Vec<Instance> {
    let far = distance as i64;
    let on = |labeling: Labeling| Instance { labeling, ..Instance::new(distance) };
    if labelings == Labelings::Any {
        // ℓmin at the window's edge, among labels too high to be of any use.
        let (high, label) = ((64 * class).min(limits::CLASS), Label::nth(class, 0));
        let lone = on(Labeling { label, center: 2 * far, ..Labeling::new(Family::Lone, high) });
        let valley = on(Labeling { center: 2 * far, ..Labeling::new(Family::Valley, high) });
        let valley = Instance { pins: [(2 * far, label)].into_iter().collect(), ..valley };
        // A second such label, R from the first, makes them search by colors that differ late.
        let r = powers_of_4(4 * far - 1).next_back().unwrap_or(1);
        let with_color = |color: u64| {
            let ranks = 0..capacity(class).min(COLORS.into());
            ranks
                .map(|rank| Label::nth(class, rank))
                .find(|label| label.key() % u64::from(COLORS) + 1 == color)
        };
        let pair = with_color(1).zip(with_color(17)).map(|(first, last)| {
            let pins =
                [(2 * far - r, first.min(last)), (2 * far, first.max(last))].into_iter().collect();
            Instance { pins, ..on(Labeling::new(Family::Random, high)) }
        });
        return [lone].into_iter().chain(pair).chain((distance == 1).then_some(valley)).collect();
    }
    let random = (0..8).map(|seed| on(Labeling { seed, ..Labeling::new(Family::Random, class) }));
    let r = powers_of_4(far / 6).next_back().unwrap_or(1);
    let pushed = random
        .clone()
        .map(|instance| Instance { pins: pushed_apart(distance, r, class), ..instance });
    random.chain(pushed).chain([on(Labeling::new(Family::Valley, class))]).collect()
}

impl Campaign for Certify {
    fn units(&self) -> u64 {
        (self.cells.len() + tightness::MISMATCH_L.len()) as u64
    }

    fn run(&self, unit: u64, worker: &mut Worker) -> Result<()> {
        match (unit as usize).checked_sub(self.cells.len()) {
            None => self.certify(self.cells[unit as usize], worker)?,
            Some(index) => {
                tightness::mismatch(&self.adversary, tightness::MISMATCH_L[index], worker)
            }
        }
        Ok(())
    }

    fn coverage(&self) -> Coverage {
        let Options { min_distance, max_distance, max_class } = self.options;
        let cost = |&(distance, class, _): &(u64, Class, Labelings)| {
            1e-6 * (distance * distance * u64::from(class)) as f64
        };
        let lines = vec![
            format!("Upper bounds over every labeling, delay and facing, for D from {min_distance} to {max_distance} and ℓmin of class 1 to {max_class}."),
            "They assume Lemma 3.5: landmarks within 2R − 1, the same or R apart, and of different colors within 9R − 1.".to_owned(),
        ];
        Coverage { lines, space: None, seconds: Some(self.cells.iter().map(cost).sum()) }
    }
}
