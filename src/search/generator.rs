//! Random instances, aimed at the hard ones: agents that face the same way and wake close together.

use super::Graphs;
use crate::algorithm::landmark::RuleForR;
use crate::check::Setup;
use crate::error::{Result, require};
use crate::model::{
    Class, FIRST_WIDE_CLASS, Facing, Family, Instance, Label, Labeling, Pins, Position, Round,
    capacity, limits,
};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::ops::RangeInclusive;

pub type Rng = ChaCha8Rng;

/// The generator of one case of a campaign.
pub fn rng(seed: u64, case: u64) -> Rng {
    let mut rng = Rng::seed_from_u64(seed);
    rng.set_stream(case);
    rng
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    *choices.choose(rng).expect("there is a choice")
}

/// From 1 to `most`, with every octave equally likely.
pub fn spread(rng: &mut Rng, most: i64) -> i64 {
    let octave = 1 << rng.random_range(0..=most.max(1).ilog2());
    rng.random_range(octave..=(2 * octave - 1).min(most.max(1)))
}

/// 1, 4, 16, … up to `limit`.
pub fn powers_of_4(limit: i64) -> impl DoubleEndedIterator<Item = i64> + Clone {
    RuleForR::new(4, 1).powers(limit)
}

/// One of the lower labels of a class.
pub fn low_label(rng: &mut Rng, class: Class) -> Label {
    Label::nth(class, rng.random_range(0..capacity(class).min(1000)))
}

/// Pins that put both landmarks R − 1 away on the outer side. Each of the class's four smallest
/// labels is a member at every level, and the inner two keep other members away.
pub fn pushed_apart(distance: u64, r: i64, class: Class) -> Pins {
    let far = distance as i64;
    let places = [1 - r, far + r - 1, r, far - r];
    let ranks = 0..capacity(class).min(4) as usize;
    ranks.rev().map(|rank| (places[rank], Label::nth(class, rank as u64))).collect()
}

pub struct Generator {
    pub setup: Setup,
    pub graphs: Graphs,
    pub families: Vec<Family>,
    pub classes: RangeInclusive<Class>,
}

impl Generator {
    pub fn new(
        setup: &Setup,
        graphs: Graphs,
        families: &[Family],
        classes: RangeInclusive<Class>,
    ) -> Result<Self> {
        let (least, mut most) = classes.into_inner();
        require!(least <= most, "the range of classes is empty: {least} is above {most}");
        if setup.subject.assumptions.small_start_labels {
            require!(
                least <= FIRST_WIDE_CLASS,
                "{} assumes 64-bit start labels, not class {least}",
                setup.subject.name()
            );
            most = most.min(FIRST_WIDE_CLASS);
        }
        let families: Vec<Family> =
            families.iter().copied().filter(|family| family.least_class() <= most).collect();
        require!(!families.is_empty(), "none of these families has a class as low as {most}");
        Ok(Self { setup: setup.clone(), graphs, families, classes: least..=most })
    }

    /// An instance with no pins, which the algorithm admits.
    pub fn plain(&self, rng: &mut Rng, distance: u64) -> Instance {
        let alpha = pick(rng, &[1, -1]);
        let facing = Facing([alpha, if rng.random_bool(0.93) { alpha } else { -alpha }]);
        let mut instance = Instance {
            delay: self.delay(rng, distance),
            facing,
            labeling: self.labeling(rng, distance),
            ..Instance::new(distance)
        };
        self.resize(rng, &mut instance);
        instance
    }

    /// As [`plain`](Self::plain), with a pattern of pins three times in ten.
    pub fn instance(&self, rng: &mut Rng, distance: u64) -> Instance {
        let mut instance = self.plain(rng, distance);
        if rng.random_bool(0.3) && instance.labeling.family != Family::Lone {
            instance.pins = self.pins(rng, &instance);
            fit_pins(&mut instance);
        }
        instance
    }

    pub fn delay(&self, rng: &mut Rng, distance: u64) -> Round {
        // From this delay on, agents that face the same way meet in their first long ZWalk.
        let edge = self.setup.model().rounds_per_step() * distance;
        match rng.random_range(0..100) {
            _ if self.setup.subject.assumptions.simultaneous => 0,
            0..45 => 0,
            45..78 => rng.random_range(0..edge),
            78..89 => (edge + 1).saturating_sub(rng.random_range(0..10)),
            89..94 => rng.random_range(edge..12 * edge),
            _ => rng.random_range(edge..70 * edge),
        }
    }

    /// Picks a graph: tiny, or about as large as some iteration needs for its ruling set.
    pub fn resize(&self, rng: &mut Rng, instance: &mut Instance) {
        let distance = instance.distance as i64;
        let mut gap = || match rng.random_range(0..10) {
            0 => rng.random_range(0..3),
            1..4 => spread(rng, 4096 * distance),
            4..7 => {
                (1 << spread(rng, 64 * distance).ilog2() << 7) + rng.random_range(-2..=2)
                    - pick(rng, &[0, distance, 2 * distance])
            }
            _ => rng.random_range(1024..=8192) * distance,
        };
        instance.topology = self.graphs.with_gaps(instance.distance, [gap().max(0), gap().max(0)]);
        fit_pins(instance);
    }

    /// A few values only, so that `worst.csv` stays small.
    pub fn class(&self, rng: &mut Rng, most: Class) -> Class {
        let class = match rng.random_range(0..100) {
            0..45 => 6,
            45..57 => 5,
            57..70 => rng.random_range(1..=4),
            70..98 => pick(rng, &[7, 8, 12, 16, 24, 32, 48, 64]),
            _ => pick(rng, &[256, 1000, *self.classes.end()]),
        };
        class.min(most).clamp(*self.classes.start(), *self.classes.end())
    }

    pub fn labeling(&self, rng: &mut Rng, distance: u64) -> Labeling {
        let far = distance as Position;
        let mut family = pick(rng, &self.families);
        // At D = 1, CarefulWalk makes the agents meet at the first local maximum.
        if distance == 1 && rng.random_bool(0.8) && self.families.contains(&Family::Valley) {
            family = Family::Valley;
        }
        // With no local minima to stop it, the ruling set reads its whole radius.
        let monotone = matches!(family, Family::Valley | Family::SlowCv | Family::Runs);
        let affordable = match distance {
            ..=16 => limits::CLASS,
            17..=500 => 64,
            _ if monotone => 8,
            _ => 64,
        };
        let class = self.class(rng, affordable).max(family.least_class());
        let top = (*self.classes.end()).max(FIRST_WIDE_CLASS);
        let mut labeling =
            Labeling { seed: rng.random_range(0..1_000_000_000), ..Labeling::new(family, class) };
        if labeling.takes("center") {
            let anywhere = rng.random_range(-2 * far - 20..=3 * far + 20);
            labeling.center = pick(rng, &[far / 2, anywhere]);
        }
        match family {
            Family::Runs => labeling.width = spread(rng, 64 * far),
            Family::Staircase => {
                labeling.to = (class + rng.random_range(0..12))
                    .saturating_sub(4)
                    .clamp(FIRST_WIDE_CLASS.max(*self.classes.start()), top);
                labeling.width = spread(rng, 4 * far);
            }
            Family::Mixture => {
                labeling.to = (class + rng.random_range(1..6)).min(top);
                labeling.width = 1 << spread(rng, 4 * far).ilog2();
            }
            Family::Lone => {
                let small = pick(rng, &[1, 3, 5, class]).clamp(*self.classes.start(), class);
                let anywhere = rng.random_range(-2 * far..=3 * far);
                labeling.label = low_label(rng, small);
                labeling.class = (small * pick(rng, &[2, 6, 40, 40])).min(top);
                labeling.center =
                    pick(rng, &[2 * far, -far, 2 * far, -far, 2 * far + 1, -far - 1, anywhere]);
            }
            _ => {}
        }
        labeling.canonical().expect("the labeling is valid")
    }

    fn pins(&self, rng: &mut Rng, instance: &Instance) -> Pins {
        let (far, own) = (instance.distance as Position, instance.labeling.class);
        let lower = pick(rng, &[4, 4, 5, 5, 6]).clamp(*self.classes.start(), own);
        let r = powers_of_4(4 * far - 1).next_back().unwrap_or(1);
        match rng.random_range(0..7) {
            0 | 1 => {
                pushed_apart(instance.distance, powers_of_4(far / 6).next_back().unwrap_or(1), own)
            }
            // Outposts: on each side a low node within R, whose own landmark is farther out.
            2 | 3 => {
                let mut near_r = |most: i64| (most + 1 - spread(rng, most)).max(0);
                let (a, b, c, d) = (near_r(r), near_r(r), near_r(r - 1), near_r(r - 1));
                [-a, -a - c, far + b, far + b + d]
                    .into_iter()
                    .map(|at| (at, low_label(rng, lower)))
                    .collect()
            }
            // Class 5 is where Cole–Vishkin has no round to spare; this is `slow-cv` within it.
            4 if self.classes.contains(&5) => {
                let mut rank = 0;
                let climb = |at: Position| {
                    rank += pick(rng, &[1, 2, 256, 512]);
                    (at, Label::nth(5, rank))
                };
                (-32..32).map(climb).collect()
            }
            // Islands of low classes.
            _ => (0..rng.random_range(2..=8))
                .map(|_| {
                    let class = (lower + 1)
                        .saturating_sub(spread(rng, 4) as Class)
                        .max(*self.classes.start());
                    (rng.random_range(-2 * r..=far + 2 * r), low_label(rng, class))
                })
                .collect(),
        }
    }
}

/// Drops the pins that lie outside the graph.
pub fn fit_pins(instance: &mut Instance) {
    let topology = instance.topology;
    let inside = instance
        .pins
        .iter()
        .filter(|&(at, _)| topology.contains(at) && at.abs() <= limits::POSITION);
    instance.pins = inside.map(|(at, label)| (topology.node(at), label)).collect();
}
