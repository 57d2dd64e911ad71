//! `exhaust`: a finite space, completely.

pub(super) mod arrangements;
pub(crate) mod space;
pub(crate) mod sweep;

use super::{Campaign, Coverage, Graphs, Probe};
use crate::algorithm::Facts;
use crate::check::{Depth, Pair, Scene, Setup, careful_cases, ruling};
use crate::error::{Result, require};
use crate::model::number::grouped;
use crate::model::{Facing, Instance, Model};
use serde::{Deserialize, Serialize};
use space::Sheet;
use std::ops::{Range, RangeInclusive};
use sweep::Sweep;

pub const MOST_DISTANCE: u64 = 2000;
pub const MOST_WINDOW: usize = 11;
pub const MOST_NODES: u64 = 18;
/// The distances of one unit, which share its ruling sets.
const BAND: u64 = 8;
const MOST_STRANDS: u64 = 16;
/// Long enough for openings to repeat, and short enough to lose little when stopped.
const UNIT_SECONDS: f64 = 0.5;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Options {
    /// By default 8, or all that fit a small graph.
    pub max_distance: Option<u64>,
    pub window: usize,
    pub max_nodes: u64,
}

impl Options {
    pub const DEFAULT_DISTANCE: u64 = 8;
    pub const DEFAULT_NODES: u64 = 8;

    /// Some half a minute's worth. Only the paper's algorithm on the line has all the shortcuts.
    pub fn default_window(setup: &Setup, graphs: Graphs) -> usize {
        match setup.subject.recipe {
            Some(_) if graphs.is_line() => 6,
            Some(_) => 3,
            None if setup.subject.randomized => 1,
            None => 3,
        }
    }
}

/// Some distances of a sheet. Its assignments are cut into blocks, and each block into strands by
/// the orientations of its last edges, so that labelings with one opening land in one unit.
struct Part {
    sheet: usize,
    distances: RangeInclusive<u64>,
    block: u64,
    strands: u64,
    units: Range<u64>,
}

pub struct Exhaust {
    sheets: Vec<Sheet>,
    parts: Vec<Part>,
    /// One unit each, after the parts and the case analysis.
    short_paths: Vec<Sheet>,
    coverage: Coverage,
}

impl Exhaust {
    pub fn new(options: &Options, setup: &Setup, graphs: Graphs) -> Result<Self> {
        let most = options.max_distance.unwrap_or(1);
        setup.subject.admit_graph(graphs.example(most), most)?;
        let (sheets, mut lines) = space::sheets(options, setup, graphs)?;
        if setup.subject.assumptions.simultaneous {
            lines[0] = lines[0].replace("every delay", "no delay");
        }
        let (mut parts, mut size, mut seconds, mut end) = (Vec::new(), 0_u128, 0.0, 0_u64);
        for (index, sheet) in sheets.iter().enumerate() {
            let instance = sheet.instance(0);
            for first in sheet.distances.clone().step_by(BAND as usize) {
                let distances = first..=(first + BAND - 1).min(*sheet.distances.end());
                let runs = distances
                    .clone()
                    .map(|distance| runs(setup, &Instance { distance, ..instance.clone() }))
                    .sum::<Result<u64>>()?;
                let cost = cost(setup, sheet, runs);
                let strands = if setup.subject.recipe.is_some() {
                    MOST_STRANDS.min(1 << (sheet.width - 1))
                } else {
                    1
                };
                let block = strands * ((UNIT_SECONDS / cost) as u64).max(1);
                size += u128::from(runs) * u128::from(sheet.assignments());
                seconds += cost * sheet.assignments() as f64;
                let units = end..end.saturating_add(sheet.assignments().div_ceil(block) * strands);
                end = units.end;
                parts.push(Part { sheet: index, distances, block, strands, units });
            }
        }
        setup.subject.forget_stall();
        require!(
            end < u64::MAX / 2,
            "this space of {} instances would take countless years",
            grouped(size)
        );
        let short_paths = if setup.subject.recipe.is_some() && graphs.is_line() {
            space::short_paths()
        } else {
            Vec::new()
        };
        lines.push(format!(
            "That is {} instances; a longer delay repeats the run in which β is found asleep.",
            grouped(size)
        ));
        let coverage = Coverage { lines, space: Some(size), seconds: Some(seconds) };
        Ok(Self { sheets, parts, short_paths, coverage })
    }

    fn sweeps(&self) -> u64 {
        self.parts.last().map_or(0, |part| part.units.end)
    }

    /// The work of a unit, unless it is one of the last few.
    pub fn sweep_of(&self, unit: u64) -> Option<Sweep<'_>> {
        let part = self.parts.get(self.parts.partition_point(|part| part.units.end <= unit))?;
        let (sheet, index) = (&self.sheets[part.sheet], unit - part.units.start);
        let (first, strand) = (index / part.strands * part.block, index % part.strands);
        let block = first..sheet.assignments().min(first + part.block);
        let assignments =
            block.filter(|&assignment| sheet.rises(assignment) % part.strands == strand).collect();
        Some(Sweep {
            sheet,
            assignments,
            distances: part.distances.clone(),
            shortcuts: true,
            deep: strand % 8 == 0,
        })
    }
}

/// The delays and facings that are enumerated for one labeling at one distance.
fn runs(setup: &Setup, instance: &Instance) -> Result<u64> {
    let line = instance.line()?;
    let scene = Scene::new(setup, line.clone(), Facts::of(instance, &line));
    let delays = |facing: Facing| {
        // One stalled call is enough; the campaign reports it when it gets there.
        let reached = (!setup.subject.has_stalled())
            .then(|| sweep::arrival(&scene, &mut Pair::new(scene.courses(facing, 0).each_mut())));
        reached.flatten().map_or(2, |last| last + 1)
    };
    Ok(2 * (delays(Facing::ALL[0]) + delays(Facing::ALL[3])))
}

/// A rough cost in seconds of one assignment with so many runs.
fn cost(setup: &Setup, sheet: &Sheet, runs: u64) -> f64 {
    let runs = runs as f64;
    match (setup.subject.recipe, sheet.topology.nodes()) {
        (Some(_), Some(nodes)) if nodes <= MOST_NODES => 1e-5,
        (Some(_), _) if setup.model() == Model::Careful => 2e-5 + 3e-8 * runs,
        (Some(_), _) => 2e-5 + 6e-8 * runs,
        (None, _) if setup.subject.randomized => 3e-4 * runs,
        (None, _) => 2e-5 + 3e-7 * runs,
    }
}

impl Campaign for Exhaust {
    fn units(&self) -> u64 {
        self.sweeps() + 1 + self.short_paths.len() as u64
    }

    fn run(&self, unit: u64, probe: &mut Probe) -> Result<()> {
        if let Some(sweep) = self.sweep_of(unit) {
            return sweep.run(probe);
        }
        match (unit - self.sweeps()).checked_sub(1) {
            Some(index) => check_short_paths(&self.short_paths[index as usize], probe)?,
            None if probe.setup.model() == Model::Careful => {
                let (cases, missed) = careful_cases::analyze(probe.setup.subject.gait());
                probe.tally.count("theorem_3_1_cases", cases);
                missed.into_iter().for_each(|failure| probe.report_finding(failure));
            }
            None => {}
        }
        Ok(())
    }

    fn coverage(&self) -> Coverage {
        self.coverage.clone()
    }
}

/// Lemmas 3.4 and 3.5 on every labeling of a short path, for every R up to its length.
fn check_short_paths(sheet: &Sheet, probe: &mut Probe) -> Result<()> {
    let Some(recipe) = probe.setup.subject.recipe else { return Ok(()) };
    for assignment in 0..sheet.assignments() {
        let instance = sheet.instance(assignment);
        ruling::check_around(&recipe, &instance.line()?, 1, &mut probe.audit);
        let failures = probe.audit.close();
        if !failures.is_empty() {
            let found = crate::check::examine(
                probe.setup,
                &instance,
                Default::default(),
                Depth::Meeting,
                &mut Default::default(),
            )?;
            probe.report(&failures, || found.row.clone());
        }
    }
    probe.tally.count("short_path_labelings", sheet.assignments());
    Ok(())
}
