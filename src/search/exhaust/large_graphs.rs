//! Spaces of graphs that are just large enough for an agent to search.
//!
//! Label 1 at a start brings the first searching phase. An endpoint changes a run only if an agent
//! reaches it, so the ends go as far as the agents do on the line, and one node more.

use super::in_step::Space;
use crate::algorithm::landmark::Parts;
use crate::check::{Checker, Depth, Engine, Setup, check_instance};
use crate::error::Result;
use crate::model::{Family, Instance, Label, Labeling, Position, Topology, limits};
use crate::search::Graphs;

/// The distances that are tried for one at which the first searching phase is not enough.
const MOST_DISTANCE: u64 = 64;
/// A path has two ends, so its space is the square of this many places at most.
const MOST_PLACES: i64 = 400;

/// The spaces for distances up to `most`, and a sentence on them.
pub fn spaces(
    parts: &Parts,
    setup: &Setup,
    graphs: Graphs,
    most: u64,
) -> Result<(Vec<Space>, String)> {
    let first = parts.rule.first_l(1, 0, 1) as i64;
    let on_line = |distance: u64, agents: &[usize]| {
        let mut instance = Instance {
            labeling: Labeling::new(Family::Valley, limits::CLASS),
            ..Instance::new(distance)
        };
        instance.pins = agents
            .iter()
            .zip(1..)
            .map(|(&agent, label)| (instance.starts()[agent], Label::small(label)))
            .collect();
        let last = check_instance(
            setup,
            &instance,
            Engine::Fast,
            Depth::Meeting,
            &mut Checker::default(),
        )?
        .run
        .phase;
        // Agents that never meet would have no last iteration.
        Ok((instance, last.unwrap_or(first).clamp(first, 4 * first)))
    };
    let near = (1..=most.min(2))
        .flat_map(|distance| [&[0][..], &[1], &[0, 1]].map(|agents| on_line(distance, agents)));
    let mut cases: Vec<(Instance, i64)> = near.collect::<Result<_>>()?;
    let second = (3..=most.min(MOST_DISTANCE))
        .map(|distance| on_line(distance, &[0]))
        .find(|case| !matches!(case, Ok((_, last)) if *last == first));
    cases.extend(second.transpose()?);

    let mut distances: Vec<String> =
        cases.iter().map(|(instance, _)| instance.distance.to_string()).collect();
    distances.dedup();
    let mut is_cut = false;
    let mut space = |(instance, last): (Instance, i64)| {
        let (distance, far, places) = (instance.distance, instance.distance as Position, last + 2);
        is_cut |= graphs == Graphs::Paths && places - first > MOST_PLACES;
        let (count, topology): (i64, Box<dyn Fn(i64) -> Topology + Send + Sync>) = match graphs {
            Graphs::Paths => {
                let places = (places - first).min(MOST_PLACES);
                (
                    places * places,
                    Box::new(move |number| {
                        Topology::Path(-first - number / places, far + first + number % places)
                    }),
                )
            }
            Graphs::Cycles => {
                (2 * places, Box::new(move |number| Topology::Cycle((2 * far).max(3) + number)))
            }
            _ => (
                2 * places,
                Box::new(move |number| {
                    Topology::HalfLine(if number < places {
                        -number
                    } else {
                        far + number - places
                    })
                }),
            ),
        };
        let graph =
            move |number: u64| Instance { topology: topology(number as i64), ..instance.clone() };
        Space {
            distance,
            graphs: count as u64,
            graph: Box::new(graph),
            depth: Depth::Trajectories,
            seconds: 1e-4,
        }
    };
    let spaces = cases.into_iter().map(&mut space).collect();
    let farthest = if is_cut {
        format!("at most {}", first + MOST_PLACES - 1)
    } else {
        "one more than the agents go on the line".to_owned()
    };
    let sizes = match graphs {
        Graphs::Paths => format!(
            "each end at every distance past its agent from {first}, below which that agent never searches, to {farthest}"
        ),
        Graphs::Cycles => "every size, up to one that the agents do not get round".to_owned(),
        _ => format!("the end at every distance past either agent from 0 to {farthest}"),
    };
    Ok((
        spaces,
        format!(
            "- with label 1 at a start, and for D up to 2 also labels 1 and 2 at both, for D = {}: {sizes};",
            distances.join(", ")
        ),
    ))
}
