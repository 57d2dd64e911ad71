//! `mutants`: the ordinary fuzzer against each planted bug.

use super::fuzz::{Fuzz, Options};
use super::{Campaign, Effort, Graphs, Worker};
use crate::algorithm::Subject;
use crate::algorithm::mutants::{self, Kind};
use crate::check::{Claim, Setup};
use crate::error::Result;
use crate::model::Model;
use rayon::prelude::*;
use serde::Serialize;
use std::sync::atomic::AtomicBool;

/// A mutant that never meets makes a run cost a hundred times more.
pub const MAX_DISTANCE: u64 = 1000;

#[derive(Debug, Serialize)]
pub struct Verdict {
    pub name: &'static str,
    pub caught_by: Option<Claim>,
    /// Up to and including the one that caught it.
    pub instances: u64,
    pub change: &'static str,
}

pub fn catch_all(seed: u64, cases: u64) -> Result<Vec<Verdict>> {
    let options = Options {
        seed,
        effort: Effort::Cases(cases),
        max_distance: MAX_DISTANCE,
        ..Options::default()
    };
    let bugs = mutants::ALL.par_iter().filter(|mutant| mutant.kind != Kind::Harmless);
    bugs.map(|mutant| {
        let setup = Setup::new(Subject::of(mutant.build()), Model::Careful, None);
        let (fuzz, never) = (Fuzz::new(&options, &setup, Graphs::LINE)?, AtomicBool::new(false));
        let mut verdict =
            Verdict { name: mutant.name, caught_by: None, instances: 0, change: mutant.change };
        for unit in 0..fuzz.units() {
            let mut worker = Worker::new(&setup, unit, &never);
            fuzz.run(unit, &mut worker)?;
            let first = worker
                .tally
                .examples
                .iter()
                .map(|(&claim, found)| (found[0].origin.1, claim))
                .min();
            verdict.instances += first.map_or(worker.tally.instances, |(rank, _)| rank);
            verdict.caught_by = first.map(|(_, claim)| claim);
            if first.is_some() {
                break;
            }
        }
        Ok(verdict)
    })
    .collect()
}
