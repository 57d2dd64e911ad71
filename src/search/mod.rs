//! The four campaigns, and the one runner under them.
//!
//! A campaign is a numbered list of independent units. Their tallies merge in any order to the same
//! result, which is why threads, shards and resumed runs all write the same bytes.

pub(crate) mod certify;
pub(crate) mod exhaust;
mod extension;
mod far_labels;
pub(crate) mod fuzz;
mod generator;
mod graphs;
pub(crate) mod hunt;
mod moduli;
pub(crate) mod mutation;
mod patterns;
pub(crate) mod runner;
mod same_plans;
mod sparse;
mod state;
mod tally;
#[cfg(test)]
mod tests;
mod worker;

pub(crate) use graphs::Graphs;
pub(crate) use state::{Shard, State};
pub(crate) use tally::{KEPT_PER_CLAIM, Tally};
pub(crate) use worker::Worker;

use crate::algorithm::Catalog;
use crate::algorithm::landmark::Parts;
use crate::check::{Claim, Constant, Meeting, Setup};
use crate::error::Result;
use crate::model::Model;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The revision of a new campaign. A change to what any unit does needs a new one, and the earlier
/// ones stay, so that their checkpoints go on as they began.
pub(crate) const REVISION: u32 = 2;

pub(crate) trait Campaign: Send + Sync {
    /// The number of units; `u64::MAX` if only the clock ends the campaign.
    fn units(&self) -> u64;

    /// Runs one unit. It may return early once the worker says that it is stopped.
    fn run(&self, unit: u64, worker: &mut Worker) -> Result<()>;

    fn coverage(&self) -> Coverage;

    /// The cases in a whole unit, of a campaign that takes `--cases`.
    fn cases_per_unit(&self) -> Option<u64> {
        None
    }
}

/// What a campaign sets out to cover.
#[derive(Clone, Debug, Default)]
pub(crate) struct Coverage {
    /// Sentences for the reader.
    pub lines: Vec<String>,
    /// The exact number of instances in a space that is enumerated completely.
    pub space: Option<u128>,
    /// A rough cost on one core.
    pub seconds: Option<f64>,
}

/// How much a sampling campaign does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Effort {
    Cases(u64),
    Seconds(u64),
}

impl Effort {
    fn units(self, size: u64) -> u64 {
        match self {
            Self::Cases(cases) => cases.div_ceil(size),
            Self::Seconds(_) => u64::MAX,
        }
    }

    /// The cases of one unit.
    fn cases(self, size: u64, unit: u64) -> std::ops::Range<u64> {
        let all = if let Self::Cases(cases) = self { cases } else { u64::MAX };
        unit * size..all.min((unit + 1) * size)
    }

    fn describe(self) -> String {
        match self {
            Self::Cases(cases) => format!("{} instances", crate::model::number::grouped(cases)),
            Self::Seconds(seconds) => format!("instances for {seconds} s"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
pub(crate) enum Search {
    Exhaust(exhaust::Options),
    Fuzz(fuzz::Options),
    Hunt(hunt::Options),
    Certify(certify::Options),
}

/// Everything that decides a campaign's results.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Spec {
    pub search: Search,
    pub algorithm: String,
    pub model: Model,
    pub c: Option<Constant>,
    pub topology: Graphs,
    /// From 1 to [`REVISION`].
    #[serde(default = "first_revision")]
    pub revision: u32,
}

fn first_revision() -> u32 {
    1
}

impl Spec {
    pub fn command(&self) -> &'static str {
        match self.search {
            Search::Exhaust(_) => "exhaust",
            Search::Fuzz(_) => "fuzz",
            Search::Hunt(_) => "hunt",
            Search::Certify(_) => "certify",
        }
    }

    pub fn effort(&self) -> Option<Effort> {
        match &self.search {
            Search::Fuzz(options) => Some(options.effort),
            Search::Hunt(options) => Some(options.effort),
            Search::Exhaust(_) | Search::Certify(_) => None,
        }
    }

    fn with_effort(&self, effort: Effort) -> Self {
        let mut spec = self.clone();
        match &mut spec.search {
            Search::Fuzz(options) => options.effort = effort,
            Search::Hunt(options) => options.effort = effort,
            Search::Exhaust(_) | Search::Certify(_) => {}
        }
        spec
    }

    /// Checks the options and lays out the work.
    pub fn prepare(&self, catalog: &Catalog) -> Result<Job> {
        let setup = Setup::new(catalog.get(&self.algorithm)?, self.model, self.c);
        let graphs = self.topology;
        let campaign: Arc<dyn Campaign> = match &self.search {
            Search::Exhaust(options) => {
                Arc::new(exhaust::Exhaust::new(options, &setup, graphs, self.revision)?)
            }
            Search::Fuzz(options) => {
                Arc::new(fuzz::Fuzz::new(options, &setup, graphs, self.revision)?)
            }
            Search::Hunt(options) => {
                Arc::new(hunt::Hunt::new(options, &setup, graphs, self.revision)?)
            }
            Search::Certify(options) => {
                Arc::new(certify::Certify::new(options, &setup, graphs, self.revision)?)
            }
        };
        Ok(Job { spec: self.clone(), setup, campaign })
    }
}

#[derive(Clone)]
pub(crate) struct Job {
    pub spec: Spec,
    pub setup: Setup,
    pub campaign: Arc<dyn Campaign>,
}

impl Job {
    /// The last unit, if `--cases` ends it early.
    fn short_unit(&self) -> Option<u64> {
        let Effort::Cases(cases) = self.spec.effort()? else { return None };
        let size = self.campaign.cases_per_unit()?;
        (!cases.is_multiple_of(size)).then_some(cases / size)
    }

    /// The claims that this algorithm and graph can put to the test.
    pub fn claims(&self) -> Vec<Claim> {
        let (subject, graphs) = (&self.setup.subject, self.spec.topology);
        let has = |property: fn(&Parts) -> bool| subject.landmarks.as_deref().is_some_and(property);
        let applies = |claim: &Claim| match claim {
            Claim::View | Claim::Panic | Claim::Plan => true,
            Claim::Bound => !subject.randomized,
            Claim::MeanTime => subject.randomized,
            Claim::CarefulWalk => self.spec.model == Model::Careful,
            Claim::NoExchange => !graphs.is_cycle(),
            Claim::Certificate => matches!(self.spec.search, Search::Certify(_)),
            _ if subject.landmarks.is_none() => false,
            Claim::Mis if has(|parts| parts.construction.rules().is_none()) => false,
            Claim::PathRulingSet
                if has(|parts| {
                    parts.construction.rules().is_none() || parts.contract.consecutive
                }) =>
            {
                false
            }
            Claim::FiniteGraph
            | Claim::Endpoint
            | Claim::ClosedForm
            | Claim::Confinement
            | Claim::LargeDelay
                if has(|parts| !parts.timetable.confined) =>
            {
                false
            }
            Claim::FiniteGraph => graphs.example(1).nodes().is_some(),
            Claim::Endpoint => !graphs.is_line() && !graphs.is_cycle(),
            Claim::Mis
            | Claim::PathRulingSet
            | Claim::Packing
            | Claim::Covering
            | Claim::Coloring => true,
            Claim::Radius
            | Claim::Landmarks
            | Claim::Orientation
            | Claim::Reference
            | Claim::ClosedForm => true,
            _ => graphs.is_line(),
        };
        Claim::ALL.iter().copied().filter(applies).collect()
    }

    /// The ways in which this algorithm's agents can meet on this graph.
    pub fn meetings(&self) -> Vec<Meeting> {
        let (subject, graphs) = (&self.setup.subject, self.spec.topology);
        let applies = |meeting: &Meeting| match meeting {
            Meeting::Asleep => !subject.assumptions.simultaneous,
            Meeting::Discovery => true,
            _ if subject.landmarks.is_none() => false,
            Meeting::Endpoint => !graphs.is_line() && !graphs.is_cycle(),
            Meeting::Cycle => graphs.is_cycle(),
            _ => true,
        };
        Meeting::ALL.into_iter().filter(applies).collect()
    }
}
