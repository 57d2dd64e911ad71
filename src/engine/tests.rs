use super::*;
use crate::algorithm::{Agent, Algorithm, AlgorithmUnderTest, Assumptions, Briefing, Catalog};
use crate::algorithm::{Facts, OutsideView, Plan, View};
use crate::base::tuning::drawn::{assert_all_taken, with_thresholds};
use crate::check::confirm::{LandmarkBudget, Scans, confirm};
use crate::check::{Checker, Claim, Depth, Engine, Setup, check_instance, place};
use crate::model::labeling::{Labeling, Pins};
use crate::model::tests::{labelings, pins, seeded};
use crate::model::{Facing, Instance, Model};
use proptest::prelude::*;
use std::sync::Arc;

fn models() -> impl Strategy<Value = Model> {
    prop_oneof![2 => Just(Model::Careful), 1 => Just(Model::Crossing)]
}

/// Mostly of the same facing, with no delay, a short one, or one around 4D.
fn instances(most: u64) -> impl Strategy<Value = Instance> {
    let distance = prop_oneof![1..=2_u64, 1..=most];
    (distance, 0..4_usize, 0..16_u64, 0..10_usize, labelings(), pins(2 * most as i64)).prop_map(
        |(distance, kind, jitter, facing, labeling, pins)| Instance {
            distance,
            delay: [
                0,
                jitter % (4 * distance),
                (4 * distance + jitter).saturating_sub(10),
                jitter * jitter * distance,
            ][kind],
            facing: Facing::ALL[[0, 0, 0, 0, 3, 3, 3, 3, 1, 2][facing]],
            labeling,
            pins: if jitter % 2 == 0 { pins } else { Pins::default() },
            topology: Topology::Line,
        },
    )
}

/// Whether the run was hard; fails if the engines differ in the end or in any stage.
fn agree(algorithm: &str, model: Model, instance: &Instance) -> bool {
    let setup = Setup::new(Catalog::built_in().get(algorithm).unwrap(), model, None);
    let found =
        check_instance(&setup, instance, Engine::Stepwise, Depth::Meeting, &mut Checker::default())
            .unwrap();
    assert!(!found.fails(Claim::Reference), "{:?}", found.failures);
    assert!(
        !["paper", "brisk"].contains(&algorithm) || found.failures.is_empty(),
        "{:?}",
        found.failures
    );
    found.run.hard
}

fn topologies(distance: u64, [left, right]: [i64; 2]) -> [Topology; 4] {
    let distance = distance as i64;
    let cycle = Topology::Cycle((2 * distance + left).max(3));
    [
        Topology::HalfLine(-left),
        Topology::HalfLine(distance + right),
        Topology::Path(-left, distance + right),
        cycle,
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_engines_agree_on_the_line(instance in instances(30), model in models()) {
        agree("paper", model, &instance);
    }

    #[test]
    fn the_engines_agree_on_other_graphs(
        instance in instances(12), model in models(), shape in 0..4_usize, gaps in [0..12_u32, 0..12_u32], nudge in 0..3_i64,
        algorithm in prop::sample::select(vec!["paper", "paper", "no-careful-walk", "blind-careful-walk"]),
    ) {
        let topology = topologies(instance.distance, gaps.map(|gap| (1 << gap) - 1 + nudge))[shape];
        let pins = instance.pins.iter().filter(|&(at, _)| topology.contains(at) && topology.node(at) == at).collect();
        agree(algorithm, model, &Instance { topology, pins, ..instance });
    }

    #[test]
    fn the_engines_agree_on_brisk_and_on_variants(
        instance in instances(12), model in models(),
        algorithm in prop::sample::select(vec!["brisk", "brisk", "paper:waits=short,base=2,reach=5", "paper:kappa=20,sweep=5,repeats=1"]),
    ) {
        agree(algorithm, model, &instance);
    }

    #[test]
    fn the_engines_agree_on_the_comparison_algorithms(instance in instances(40), model in models(), index in 0..7_usize) {
        let name = ["doubling", "agent-labels", "known-position-sync", "known-position", "known-distance", "guess-distance", "coin-flip"][index];
        let instance = match index {
            1 => Instance { delay: 0, labeling: Labeling { seed: instance.labeling.seed, ..Labeling::default() }, pins: Pins::default(), ..instance },
            0 | 2 => Instance { delay: 0, ..instance },
            _ => instance,
        };
        agree(name, model, &instance);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_engines_agree_on_mutants(instance in instances(3), model in models(), mutant in any::<prop::sample::Index>()) {
        // The stepwise engine does not run the tuned code, so it shows a bug there by disagreeing.
        let name = mutant.get(crate::algorithm::mutants::ALL).name;
        prop_assume!(!name.starts_with("tuned-"));
        agree(name, model, &instance);
    }
}

/// Repeats a list of moves: a walk, a wait, or a slow walk in one of [`WAYS`].
#[derive(Clone, Debug)]
struct Scripted(Vec<(usize, i64)>, usize);

/// On a rising and a falling edge. The last two need the far label.
const WAYS: [[&[i64]; 2]; 4] = [
    [&[0, 1, 0, 0], &[0, 1, -1, 1]],
    [&[1, -1, 0, 0, 1], &[1, 0, 0, 0, 0]],
    [&[0, 1, 0], &[1, -1, 1]],
    [&[1, 0], &[0, 1]],
];

impl Agent for Scripted {
    fn plan(&mut self, view: &View, plan: &mut Plan) -> Result<(), OutsideView> {
        let turn = view.label(view.here())?.remainder(2) as usize;
        self.1 += 1 + turn;
        let (kind, steps) = self.0[self.1 % self.0.len()];
        let steps = view.inward().map_or(steps, |inward| inward * steps.abs());
        plan.note(format!("kind {kind}"));
        match WAYS.get(kind) {
            Some(_)
                if kind > 1
                    && !self.1.is_multiple_of(8)
                    && !view.seen().contains(&(view.here() + steps)) =>
            {
                plan.walk(steps)
            }
            Some([rising, falling]) => plan.slow_walk(steps, rising, falling),
            None if kind == WAYS.len() => plan.wait(steps.unsigned_abs()),
            None => plan.walk(steps),
        }
        Ok(())
    }
}

impl Algorithm for Scripted {
    fn name(&self) -> &str {
        "scripted"
    }
    fn agent(&self, _: &Briefing) -> Box<dyn Agent> {
        Box::new(self.clone())
    }
    fn bound(&self, _: &Facts) -> u64 {
        500
    }
    fn assumptions(&self) -> Assumptions {
        Assumptions { in_rounds: true, other_topologies: true, ..Assumptions::default() }
    }
}

#[test]
fn in_rounds_the_engines_and_the_second_opinion_agree_and_every_swap_is_found() {
    let moves = (0..8_usize, prop_oneof![-6..-1_i64, 1..6_i64, -90..-1_i64, 1..90_i64]);
    let scripts = prop::collection::vec(moves, 1..6);
    let seen = std::cell::Cell::new([0; 3]);
    proptest!(seeded(3000), |(script in scripts, instance in instances(20), model in models(), shape in 0..6_usize, gaps in [0..9_i64, 0..9_i64])| {
        let topology = topologies(instance.distance, gaps).get(shape).copied().unwrap_or(Topology::Line);
        let instance = Instance { topology, pins: Pins::default(), ..instance };
        let setup = Setup::new(AlgorithmUnderTest::own(Arc::new(Scripted(script, 0))), model, None);
        let found = check_instance(&setup, &instance, Engine::Stepwise, Depth::Everything, &mut Checker::default()).unwrap();
        prop_assert!(found.failures.iter().all(|it| [Claim::Bound, Claim::View].contains(&it.claim)), "{:?}", found.failures);
        let parts = confirm(&setup, &found.row, LandmarkBudget::SINGLE, &Scans::default()).unwrap();
        prop_assert_eq!(parts.len(), if found.fails(Claim::View) { 1 } else { 2 });

        let mut rounds = Vec::new();
        stepwise::run(&setup.tested, model, &instance, &found.line, found.run.last_round, |_, nodes| rounds.push(nodes));
        rounds.truncate(rounds.len() - usize::from(found.run.end.time().is_some()));
        let swapped = |round: &usize| rounds[*round] == [rounds[round - 1][1], rounds[round - 1][0]];
        let swaps: Vec<Swap> = (1..rounds.len()).filter(swapped).map(|round| Swap { round: round as u64, nodes: rounds[round] }).collect();
        let kinds = [!swaps.is_empty() && found.run.end.time().is_some(), found.fails(Claim::View), found.run.end == End::Cutoff];
        seen.set([0, 1, 2].map(|kind| seen.get()[kind] + u32::from(kinds[kind])));
        prop_assert_eq!(found.swaps(), (swaps, true));
    });
    assert!(seen.get().iter().all(|&count| count > 20), "{seen:?}");
}

/// With no delay, the fast engine skips ahead on plans that are already made.
#[test]
fn plans_made_ahead_change_no_run() {
    let moves = (0..8_usize, prop_oneof![-6..-1_i64, 1..6_i64]);
    let scripts = prop::collection::vec(moves, 1..6);
    proptest!(seeded(600), |(script in scripts, instance in instances(20), model in models(), ahead in [0..400_u64, 0..400_u64])| {
        let setup = Setup::new(AlgorithmUnderTest::own(Arc::new(Scripted(script, 0))), model, None);
        let placement = place(&setup, &instance).unwrap();
        let [fresh, planned] = [[0; 2], ahead].map(|ahead| {
            let [mut alpha, mut beta] = placement.trajectories(instance.facing, 0);
            alpha.extend_to(Steps(ahead[0]));
            beta.extend_to(Steps(ahead[1]));
            fast::run(&placement.line, &setup.motion, [&mut alpha, &mut beta], 0, 300)
        });
        prop_assert_eq!(fresh, planned);
    });
}

#[test]
fn with_any_thresholds_the_engines_agree_and_every_path_is_taken() {
    let algorithms = prop::sample::select(vec!["paper", "paper:base=2", "brisk"]);
    proptest!(seeded(150), |(seed: u64, instance in instances(20), model in models(), algorithm in algorithms)| {
        with_thresholds(seed, || agree(algorithm, model, &instance));
    });
    assert_all_taken(&[include_str!("fast.rs")]);
}

/// Whether each agent had noticed an endpoint or the cycle when they met.
fn noticed(instance: &Instance) -> [bool; 2] {
    let setup = Setup::new(Catalog::built_in().get("paper").unwrap(), Model::Careful, None);
    let found =
        check_instance(&setup, instance, Engine::Fast, Depth::Meeting, &mut Checker::default())
            .unwrap();
    [0, 1].map(|agent| {
        matches!(found.stages(agent).last(), Some((_, Stage::Cycle | Stage::Endpoint)))
    })
}

#[test]
fn the_engines_agree_around_every_size_at_which_an_agent_first_notices_the_graph() {
    let mut after_searching = 0;
    let sizes = (1..=10).flat_map(|exponent| (-2..=2).map(move |nudge| (1 << exponent) + nudge));
    for (size, delay, shape) in
        sizes.flat_map(|size| (0..64).map(move |code| (size, code as u64 / 8 * 10, code % 8_usize)))
    {
        // Label 1 makes α search from L = 128 on, and too narrowly to find β.
        let pins = "1@0".parse().unwrap();
        let instance = Instance {
            delay,
            pins,
            facing: Facing::ALL[shape / 4 * 3],
            topology: topologies(20, [size; 2])[shape % 4],
            ..Instance::new(20)
        };
        let hard = agree("paper", Model::Careful, &instance);
        after_searching += usize::from(hard && noticed(&instance).contains(&true));
    }
    assert!(after_searching > 0);
}

/// It takes a β that wakes only just before α would find it, so every delay is tried.
#[test]
fn the_engines_agree_on_cycles_that_only_one_agent_has_detected() {
    let mut alone = 0;
    for (nodes, facing) in [6, 7].into_iter().flat_map(|n| Facing::ALL.map(|facing| (n, facing))) {
        for delay in 0..300 {
            let topology = Topology::Cycle(nodes);
            let instance = Instance { delay, facing, topology, ..Instance::new(3) };
            agree("paper", Model::Careful, &instance);
            alone += usize::from(noticed(&instance) == [true, false]);
        }
    }
    assert!(alone > 0);
}

#[test]
fn agents_in_close_file_meet_exactly_where_a_long_monotone_run_ends() {
    let mut hard = 0;
    for (labeling, pins) in [
        ("valley", ""),
        ("valley:center=3", "2^^5+1@700"),
        ("runs:length=300", ""),
        ("slow-cv:center=-90", ""),
    ] {
        for (distance, delay) in
            (1..=3).flat_map(|distance| (0..=4 * distance).map(move |delay| (distance, delay)))
        {
            let instance = Instance {
                delay,
                labeling: labeling.parse().unwrap(),
                pins: pins.parse().unwrap(),
                ..Instance::new(distance)
            };
            hard += usize::from(agree("paper", Model::Careful, &instance));
        }
    }
    assert!(hard >= 30, "only {hard} runs were hard");
}
