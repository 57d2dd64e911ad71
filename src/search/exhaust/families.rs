//! Spaces on the families that defeat shortcuts, and checks of the ruling set alone on them.

use super::in_step::Space;
use crate::algorithm::landmark::Parts;
use crate::check::{Depth, Setup, ruling};
use crate::error::Result;
use crate::model::{Class, Family, Instance, Labeling};
use crate::search::generator::rng;
use crate::search::{Worker, far_labels};

const CLASSES: [Class; 5] = [6, 7, 12, 32, 64];
const SEEDS: u64 = 2;
const MOST_DISTANCE: u64 = 8;
/// The set alone is checked up to this R, which no agent reaches at such a distance without help.
const LARGEST_R: i64 = 1 << 12;
pub const FAR_SEARCHES: u64 = 2;

/// The spaces for every distance up to `most`, and a sentence on them.
pub fn spaces(setup: &Setup, most: u64) -> (Vec<Space>, String) {
    let (most, small) = (most.min(MOST_DISTANCE), setup.subject.assumptions.small_start_labels);
    let families = if small {
        &[Family::Arithmetic][..]
    } else {
        &[Family::Deep, Family::Towers, Family::Congruent, Family::Arithmetic]
    };
    let classes = if small { &CLASSES[..1] } else { &CLASSES };
    let space = |distance: u64| {
        let mut labelings: Vec<Labeling> = Vec::new();
        for (&family, &class) in
            families.iter().flat_map(|family| classes.iter().map(move |class| (family, class)))
        {
            let mut usual =
                Labeling { center: -3 * distance as i64, ..Labeling::new(family, class) };
            match (family, &setup.subject.landmarks) {
                (Family::Towers, _) => usual.width = distance as i64,
                (Family::Arithmetic, Some(parts)) => usual.width = parts.contract.colors.into(),
                _ => {}
            }
            labelings.extend(
                (0..if usual.takes("seed") { SEEDS } else { 1 })
                    .map(|seed| Labeling { seed, ..usual }),
            );
        }
        // What is checked of the ruling sets does not depend on D.
        let depth = if distance == most { Depth::Everything } else { Depth::Trajectories };
        let graphs = labelings.len() as u64;
        let graph = move |number: u64| Instance {
            labeling: labelings[number as usize],
            ..Instance::new(distance)
        };
        Space { distance, graphs, graph: Box::new(graph), depth, seconds: 0.05 }
    };
    let list = |words: Vec<String>| words.join(", ");
    let (names, numbers) = (
        list(families.iter().map(Family::to_string).collect()),
        list(classes.iter().map(Class::to_string).collect()),
    );
    (
        (1..=most).map(space).collect(),
        format!(
            "- up to {SEEDS} labelings of each family {names} in each class {numbers}, for D up to {most};"
        ),
    )
}

/// Work beside the space: the tuned set at large R, and then the searches for far labels.
pub fn check_ruling_set(parts: &Parts, index: u64, worker: &mut Worker) -> Result<()> {
    if let Some(search) = index.checked_sub(1) {
        let instance = far_labels::instance(
            parts,
            &mut rng(0, search),
            1,
            5,
            Labeling::new(Family::Random, 9),
        );
        worker.tally.count("far_label_searches", 1);
        let line = instance.line()?;
        return worker
            .check_sets(&instance, |checker| ruling::check_around(parts, &line, 1, checker));
    }
    for family in Family::RELEASED {
        let instance = Instance { labeling: Labeling::new(family, 6), ..Instance::new(1) };
        let line = instance.line()?;
        worker.tally.count("large_r_labelings", 1);
        worker.check_sets(&instance, |checker| {
            parts.rule.powers(LARGEST_R).for_each(|r| ruling::check_tuned(parts, &line, r, checker))
        })?;
    }
    Ok(())
}
