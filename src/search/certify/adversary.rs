//! Enumerates what an adversary may choose under Lemma 3.5's contract, in the `crossing` model.
//!
//! The contract: a landmark is within 2R − 1 of its agent, or R − 1 if all classes are equal; two
//! landmarks of one R are the same node, or at least R apart; their colors differ within 9R − 1.
//! Choices in different iterations are taken as independent, which can only raise the bound.

use super::COLORS;
use super::iteration_path::{IterationPath, Pick};
use crate::algorithm::paper::{Recipe, powers_of_4};
use crate::check::Labelings;
use crate::local::Color;
use crate::model::{Class, Facing, Round};
use std::collections::{BTreeSet, HashMap};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, OnceLock};

/// What running the schedule on every landmark and color of one (L, R) shows.
#[derive(Clone, Copy)]
struct Shape {
    /// Every choice takes as long as waiting does, and ends at the start.
    regular: bool,
    /// A landmark further right never puts the agent further left, so the worst landmarks are
    /// the outermost ones.
    monotone: bool,
    /// Up to this round the color has no effect.
    color_blind: Round,
}

/// Computed by the first thread that needs it.
type SharedShape = Arc<OnceLock<Shape>>;

/// A delay, and how its runs have ended under the choices tried so far.
#[derive(Clone, Copy, Debug)]
pub struct DelayOutcome {
    pub delay: Round,
    /// The latest meeting, from the iteration's start; `None` once a choice avoids any.
    pub latest: Option<Round>,
}

pub struct Adversary {
    pub recipe: Recipe,
    /// If false, every choice is run.
    pub prune: bool,
    /// By L and R.
    shapes: Mutex<HashMap<(i64, i64), SharedShape>>,
}

/// One iteration for one facing.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub l: i64,
    pub distance: i64,
    pub facing: Facing,
    pub labelings: Labelings,
}

impl Adversary {
    pub fn new(recipe: Recipe, prune: bool) -> Self {
        Self { recipe, prune, shapes: Mutex::default() }
    }

    /// An upper bound on the meeting time, or why there is none. `played` counts the cases run.
    pub fn certify(
        &self,
        distance: u64,
        class: Class,
        labelings: Labelings,
        played: &mut u64,
    ) -> Result<Round, String> {
        let (recipe, far) = (&self.recipe, distance as i64);
        let mut upper = 0;
        for facing in Facing::ALL {
            // With this delay or more, α finds β asleep.
            let asleep = self.iterations().find_map(|(l, start)| {
                Some(start + IterationPath::new(recipe, l, None, facing.0[0]).reaches(far)?)
            });
            let asleep = asleep.ok_or("α never reaches β's start")?;
            upper = asleep.max(upper);
            let mut delays: Vec<Round> = (0..asleep).collect();
            for (l, start) in self.iterations() {
                if start > recipe.proved_constant() * distance * u64::from(class) {
                    let delay = delays[0];
                    return Err(format!(
                        "with delay {delay} and facing {facing}, some choices outlast every iteration below L = {l}"
                    ));
                }
                let iteration = Iteration { l, distance: far, facing, labelings };
                let outcomes =
                    self.play(iteration, &self.radii(iteration, class), &delays, played)?;
                upper = outcomes
                    .iter()
                    .filter_map(|outcome| outcome.latest)
                    .fold(upper, |upper, round| upper.max(start + round));
                delays = outcomes
                    .iter()
                    .filter(|outcome| outcome.latest.is_none())
                    .map(|outcome| outcome.delay)
                    .collect();
                if delays.is_empty() {
                    break;
                }
            }
        }
        Ok(upper)
    }

    /// Each L with the round in which its iteration starts.
    fn iterations(&self) -> impl Iterator<Item = (i64, Round)> {
        let next = |&(l, start): &(i64, Round)| {
            Some((2 * l, start + IterationPath::new(&self.recipe, l, None, 1).end.0))
        };
        std::iter::successors(Some((1, 0)), next).take(48)
    }

    /// The pairs of R that some labeling can give the agents, by the real rule for R*.
    fn radii(
        &self,
        Iteration { l, distance, labelings, .. }: Iteration,
        class: Class,
    ) -> BTreeSet<[Option<i64>; 2]> {
        let r_star = |nodes: &[(i64, Class)]| self.recipe.r_star(l, nodes);
        if labelings == Labelings::Equal {
            return BTreeSet::from([[r_star(&[(0, class)]); 2]]);
        }
        // R is least if ℓmin is the only useful label, and greatest with ℓmin's class at the start
        // and label 1 just outside the window.
        let floors: BTreeSet<_> = (-distance..=2 * distance)
            .map(|at| [at, at - distance].map(|gap| r_star(&[(gap.abs(), class)])))
            .collect();
        let ceiling = r_star(&[(0, class), (distance + 1, 1)]);
        let all = || [None].into_iter().chain(powers_of_4(ceiling.unwrap_or(0)).map(Some));
        let pairs = all().flat_map(|alpha| all().map(move |beta| [alpha, beta]));
        pairs
            .filter(|pair| floors.iter().any(|floor| floor[0] <= pair[0] && floor[1] <= pair[1]))
            .collect()
    }

    /// The outcome of each delay over all choices with one of these pairs of R.
    pub fn play(
        &self,
        iteration: Iteration,
        radii: &BTreeSet<[Option<i64>; 2]>,
        delays: &[Round],
        played: &mut u64,
    ) -> Result<Vec<DelayOutcome>, String> {
        let mut outcomes: Vec<DelayOutcome> =
            delays.iter().map(|&delay| DelayOutcome { delay, latest: Some(0) }).collect();
        let mut open: Vec<usize> = (0..outcomes.len()).collect();
        // Returns the latest meeting, or stops the enumeration once no delay is left to decide.
        let mut attempt = |picks: [Pick; 2]| {
            let [alpha, beta] = [0, 1].map(|agent| {
                IterationPath::new(
                    &self.recipe,
                    iteration.l,
                    picks[agent],
                    iteration.facing.0[agent],
                )
            });
            let mut latest = 0;
            *played += open.len() as u64;
            open.retain(|&index| {
                let outcome = &mut outcomes[index];
                let met = alpha.overtakes(&beta, outcome.delay, iteration.distance);
                outcome.latest = met.map(|round| round.max(outcome.latest.unwrap_or(0)));
                latest = latest.max(met.unwrap_or(0));
                // A meeting in the discovery phase comes before any choice matters.
                met.is_some_and(|round| round > alpha.discovered || !self.prune)
            });
            if open.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(latest) }
        };
        // Every R must keep the schedule, even one that the enumeration below never gets to.
        if let Some(r) =
            radii.iter().flatten().flatten().find(|&&r| !self.shape(iteration.l, r).regular)
        {
            return Err(format!(
                "with L = {} and R = {r}, a SearchingWalk does not end on time at its start",
                iteration.l
            ));
        }
        let _ = radii.iter().try_for_each(|&pair| self.enumerate(iteration, pair, &mut attempt));
        Ok(outcomes)
    }

    fn enumerate(
        &self,
        iteration: Iteration,
        radii: [Option<i64>; 2],
        attempt: &mut impl FnMut([Pick; 2]) -> ControlFlow<(), Round>,
    ) -> ControlFlow<()> {
        let shapes = || radii.iter().flatten().map(|&r| self.shape(iteration.l, r));
        let outermost_only = self.prune && shapes().all(|shape| shape.monotone);
        let color_blind =
            shapes().map(|shape| shape.color_blind).min().filter(|_| self.prune).unwrap_or(0);
        let [left, right] = radii.map(|r| {
            r.map_or(0, |r| if iteration.labelings == Labelings::Equal { r - 1 } else { 2 * r - 1 })
        });
        let shared = radii[0].filter(|_| radii[0] == radii[1]);
        let mut color = |x: i64, y: i64| {
            let apart = (iteration.distance + y - x).abs();
            let allowed = |&(a, b): &(Color, Color)| match shared {
                Some(_) if apart == 0 => a == b,
                Some(r) => apart >= r && (a != b || apart >= 9 * r),
                None => true,
            };
            let palette = |r: Option<i64>| 1..=r.map_or(1, |_| COLORS);
            for (a, b) in palette(radii[0])
                .flat_map(|a| palette(radii[1]).map(move |b| (a, b)))
                .filter(allowed)
            {
                if attempt([radii[0].map(|r| (r, x, a)), radii[1].map(|r| (r, y, b))])?
                    <= color_blind
                {
                    break;
                }
            }
            ControlFlow::Continue(())
        };
        if !outermost_only {
            return (-left..=left).try_for_each(|x| (-right..=right).try_for_each(|y| color(x, y)));
        }
        // The outermost pair allows all colors that any other pair of distinct landmarks does.
        color(-left, right)?;
        (iteration.distance - right..=left)
            .filter(|_| shared.is_some())
            .try_for_each(|x| color(x, x - iteration.distance))
    }

    fn shape(&self, l: i64, r: i64) -> Shape {
        let cell = Arc::clone(
            self.shapes.lock().expect("no panic holds the lock").entry((l, r)).or_default(),
        );
        *cell.get_or_init(|| {
            let waiting = IterationPath::new(&self.recipe, l, None, 1).end;
            let mut shape = Shape { regular: true, monotone: true, color_blind: Round::MAX };
            for facing in [1, -1] {
                let mut before: Vec<IterationPath> = Vec::new();
                for offset in 1 - 2 * r..2 * r {
                    let scripts: Vec<IterationPath> = (1..=COLORS)
                        .map(|color| {
                            IterationPath::new(&self.recipe, l, Some((r, offset, color)), facing)
                        })
                        .collect();
                    shape.regular &= scripts.iter().all(|script| script.end == waiting);
                    shape.monotone &= before
                        .iter()
                        .zip(&scripts)
                        .all(|(left, right)| left.overtakes(right, 0, 1).is_none());
                    let parted = scripts[1..].iter().flat_map(|other| {
                        [scripts[0].overtakes(other, 0, 1), other.overtakes(&scripts[0], 0, 1)]
                    });
                    shape.color_blind = parted
                        .flatten()
                        .fold(shape.color_blind, |blind, round| blind.min(round - 1));
                    before = scripts;
                }
            }
            shape
        })
    }
}
