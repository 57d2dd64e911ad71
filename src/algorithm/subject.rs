//! Algorithms by name, with what the checker knows about each.

use super::careful::{EdgeCrossing, careful_walk};
use super::paper::Recipe;
use super::watchdog::Watched;
use super::{Algorithm, Assumptions, Briefing, Facts, baselines, mutants};
use crate::error::{Result, invalid, quoted, require};
use crate::model::{Instance, Line, Position, Topology, limits};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// An algorithm under test.
#[derive(Clone)]
pub struct Subject {
    pub algorithm: Arc<dyn Algorithm>,
    /// For the paper's algorithm and its mutants, to which the paper's lemmas apply.
    pub recipe: Option<Recipe>,
    pub assumptions: Assumptions,
    /// Whether the bound is on the mean over coin flips.
    pub randomized: bool,
    stalled: Arc<AtomicBool>,
}

impl Subject {
    fn new(algorithm: Arc<dyn Algorithm>) -> Self {
        let assumptions = algorithm.assumptions();
        Self { algorithm, recipe: None, assumptions, randomized: false, stalled: Arc::default() }
    }

    pub fn of(recipe: Recipe) -> Self {
        Self { recipe: Some(recipe), ..Self::new(Arc::new(recipe)) }
    }

    pub fn name(&self) -> &str {
        self.algorithm.name()
    }

    pub fn edge_crossing(&self) -> EdgeCrossing {
        self.recipe.as_ref().map_or(careful_walk, |recipe| recipe.edge_crossing)
    }

    /// Whether a call into the algorithm has failed to return.
    pub fn has_stalled(&self) -> bool {
        self.stalled.load(Ordering::Relaxed)
    }

    /// Forgets a stall that no run has reported, so that a run can meet it again.
    pub fn forget_stall(&self) {
        self.stalled.store(false, Ordering::Relaxed);
    }

    pub fn max_distance(&self) -> u64 {
        self.assumptions.max_distance.unwrap_or(limits::DISTANCE)
    }

    /// Refuses a topology or distance outside the algorithm's assumptions.
    pub fn admit_graph(&self, topology: Topology, distance: u64) -> Result<()> {
        let (name, most) = (self.name(), self.max_distance());
        require!(
            self.assumptions.other_topologies || topology == Topology::Line,
            "{name} assumes the infinite line, not {topology}"
        );
        require!(distance <= most, "{name} runs only up to distance {most}, not {distance}");
        Ok(())
    }

    /// Refuses an instance outside the algorithm's assumptions.
    pub fn admit(&self, instance: &Instance, line: &Line) -> Result<()> {
        let (name, delay) = (self.name(), instance.delay);
        self.admit_graph(instance.topology, instance.distance)?;
        require!(
            !self.assumptions.simultaneous || delay == 0,
            "{name} assumes that the agents wake together, so the delay must be 0, not {delay}"
        );
        if self.assumptions.small_start_labels {
            for label in instance.starts().map(|start| line.label(start)) {
                require!(
                    label.to_u64().is_some(),
                    "{name} assumes 64-bit start labels, not {label}"
                );
            }
        }
        Ok(())
    }

    /// What the agent at `start` is told.
    pub fn briefing(&self, line: &Line, distance: u64, start: Position, facing: i64) -> Briefing {
        let Assumptions { knows_role, knows_distance, knows_position, .. } = self.assumptions;
        // Tying the axis to α's label lets a search over labels move the starts along it.
        let origin = || (line.label(0).key() % (1 << 32)) as i64;
        Briefing {
            is_alpha: knows_role.then_some(start == 0),
            distance: knows_distance.then_some(distance),
            coordinate: knows_position.then(|| (origin() + start, facing)),
            ..Briefing::default()
        }
    }
}

impl Facts {
    pub(crate) fn of(instance: &Instance, line: &Line) -> Self {
        let start_labels = instance.starts().map(|start| line.label(start));
        Self { distance: instance.distance, lmin: instance.lmin(line), start_labels }
    }
}

/// Every algorithm that `--algorithm` can name. The first is the default.
#[derive(Clone)]
pub struct Catalog(Vec<Subject>);

impl Catalog {
    pub fn built_in() -> Self {
        let mut subjects = vec![Subject::of(Recipe::paper())];
        subjects.extend(baselines::deterministic().into_iter().map(Subject::new));
        subjects.push(Subject { randomized: true, ..Subject::new(baselines::coin_flip()) });
        subjects.extend(mutants::all().into_iter().map(|mutant| Subject::of(mutant.recipe)));
        Self(subjects)
    }

    /// The built-in algorithms and a user's own, which becomes the default. It keeps its name even
    /// if a later release gives that name to another.
    pub fn with(algorithm: Arc<dyn Algorithm>) -> Result<Self> {
        let name = algorithm.name();
        require!(
            name.starts_with(|first: char| first.is_ascii_lowercase())
                && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-'),
            "the algorithm's name {} must be a lower-case letter, then letters, digits or '-'",
            quoted(name)
        );
        let stalled = Arc::<AtomicBool>::default();
        let watched = Watched { algorithm, stalled: Arc::clone(&stalled) };
        let mut catalog = Self::built_in();
        catalog.0.insert(0, Subject { stalled, ..Subject::new(Arc::new(watched)) });
        Ok(catalog)
    }

    pub fn default_name(&self) -> &str {
        self.0[0].name()
    }

    pub fn get(&self, name: &str) -> Result<Subject> {
        let found = self.0.iter().find(|subject| subject.name().eq_ignore_ascii_case(name.trim()));
        found.cloned().ok_or_else(|| {
            let names: Vec<&str> = self.0.iter().map(Subject::name).collect();
            invalid!("unknown algorithm {}: choose from {}", quoted(name), names.join(", "))
        })
    }
}
