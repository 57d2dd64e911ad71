use super::certify::adversary::Adversary;
use super::exhaust::{Exhaust, arrangements, sweep};
use super::*;
use crate::algorithm::mutants;
use crate::check::{Checker, Depth, Engine, Labelings, Row, check_instance};
use crate::model::{Facing, Family, Instance};
use std::collections::{BTreeSet, HashMap};
use std::sync::atomic::AtomicBool;

fn job(search: Search, algorithm: &str, topology: &str) -> Job {
    let spec = Spec {
        search,
        algorithm: algorithm.into(),
        model: Model::Careful,
        c: None,
        topology: topology.parse().unwrap(),
        revision: REVISION,
    };
    spec.prepare(&Catalog::built_in()).unwrap()
}

fn finish(job: &Job) -> Tally {
    let mut state = State::new(job, Shard::WHOLE);
    runner::run(job, &mut state, 2, |_| Ok(true)).unwrap();
    assert!(state.is_complete());
    state.tally
}

fn space(max_distance: u64, window: usize, max_nodes: u64) -> exhaust::Options {
    exhaust::Options { max_distance: Some(max_distance), window, max_nodes, large_graphs: false }
}

fn fuzzing(cases: u64, max_distance: u64, max_class: u32) -> Search {
    Search::Fuzz(fuzz::Options {
        effort: Effort::Cases(cases),
        max_distance,
        max_class,
        ..Default::default()
    })
}

fn hunting(distance: u64, equal_class: Option<u32>, cases: u64) -> Search {
    Search::Hunt(hunt::Options { distance, equal_class, seed: 0, effort: Effort::Cases(cases) })
}

#[test]
fn the_enumerator_gives_each_arrangement_once() {
    for (pool, places, expected) in [(1, 1, 1), (5, 2, 20), (6, 6, 720), (7, 6, 5040)] {
        let items: Vec<usize> = (0..pool).collect();
        let all: BTreeSet<_> = (0..arrangements::count(pool, places))
            .map(|index| arrangements::nth(&items, places, index))
            .collect();
        assert_eq!(all.len(), expected);
        assert!(all.iter().all(|row| row.iter().collect::<BTreeSet<_>>().len() == places));
    }
}

#[test]
fn exhaust_covers_the_closed_form_count() {
    // α reaches D in iteration L, going out or, facing left, coming back; a CarefulWalk arrives 2 rounds early.
    let delays = |d: u128, back: u128| {
        4 * (28 * (d.next_power_of_two() - 1) + back * 2 * d.next_power_of_two() + d) - 2 + 1
    };
    let expected =
        6 * 3 * (4 * 3 * 2) * (1..=9).map(|d| 2 * delays(d, 0) + 2 * delays(d, 1)).sum::<u128>();
    // Per distance: one label of 8 classes, two pairs on ordered places, four labels, and 35 labelings.
    let in_step = |d: u128| {
        let reach = [1, 7, 7, 7, 31][d.min(5) as usize - 1];
        let (places, side) = (2 * reach + d + 1, reach * (reach - 1));
        2 * 4
            * d
            * (8 * places
                + 2 * places * (places - 1)
                + if d <= 4 { side * side } else { 0 }
                + if d <= 8 { 35 } else { 0 })
    };
    let expected = expected + (1..=9).map(in_step).sum::<u128>();
    let job = job(Search::Exhaust(space(9, 3, 8)), "paper", "line");
    let tally = finish(&job);
    assert_eq!(job.campaign.coverage().space, Some(expected));
    assert_eq!(
        (u128::from(tally.instances) + tally.equivalent, tally.counterexamples),
        (expected, 0)
    );
}

#[test]
fn every_graph_is_covered_as_stated_with_no_counterexample() {
    for topology in ["path", "cycle", "half-line", "cycle:300", "path:-130..200", "path:0..2"] {
        let job = job(Search::Exhaust(space(3, 2, 6)), "paper", topology);
        let tally = finish(&job);
        assert_eq!(
            Some(u128::from(tally.instances) + tally.equivalent),
            job.campaign.coverage().space,
            "{topology}"
        );
        assert_eq!(tally.counterexamples, 0, "{topology}");
    }
}

/// The runs over each of several bounds are counted with and without shortcuts, so a repeat that
/// ends in another round than its precedent would show.
#[test]
fn the_shortcuts_of_exhaust_agree_with_plain_enumeration() {
    let never = AtomicBool::new(false);
    for (topology, window) in
        [("line", 3), ("path", 1), ("cycle", 1), ("half-line:-200", 2), ("cycle:250", 2)]
    {
        for c in [2, 5, 13, 40, 100, 4000, 1_000_000] {
            let setup = Setup::new(
                Catalog::built_in().get("paper").unwrap(),
                Model::Careful,
                Some(Constant::whole(c)),
            );
            let exhaust =
                Exhaust::new(&space(3, window, 5), &setup, topology.parse().unwrap(), 1).unwrap();
            let [quick, plain] = [true, false].map(|shortcuts| {
                let mut worker = Worker::new(&setup, 0, &never);
                for unit in (0..).map_while(|unit| exhaust.sweep_of(unit)) {
                    sweep::Sweep { shortcuts, deep: false, ..unit }.run(&mut worker).unwrap();
                }
                worker.finish()
            });
            assert!(plain.equivalent == 0 && (quick.equivalent > 0 || c < 100), "{topology}");
            assert_eq!(
                u128::from(quick.instances) + quick.equivalent,
                plain.instances.into(),
                "{topology}"
            );
            assert_eq!(
                (quick.hard, &quick.failed, &quick.ledger.slack),
                (plain.hard, &plain.failed, &plain.ledger.slack),
                "{topology}"
            );
            for claim in [Claim::Landmarks, Claim::Mismatch, Claim::SameLandmark, Claim::Colors] {
                assert_eq!(
                    quick.ledger.held.get(&claim),
                    plain.ledger.held.get(&claim),
                    "{topology}: {claim}"
                );
            }
            assert!(quick.worst.rows().eq(plain.worst.rows()), "{topology}");
        }
    }
}

#[test]
fn every_delay_past_the_arrival_gives_the_same_run() {
    let setup = Setup::new(Catalog::built_in().get("paper").unwrap(), Model::Careful, None);
    for (distance, facing) in
        (1..=5).flat_map(|distance| Facing::ALL.map(|facing| (distance, facing)))
    {
        let end = |delay| {
            let instance = Instance { delay, facing, ..Instance::new(distance) };
            check_instance(
                &setup,
                &instance,
                Engine::Stepwise,
                Depth::Meeting,
                &mut Checker::default(),
            )
            .unwrap()
            .run
            .end
        };
        let asleep = end(1 << 40);
        let arrival = asleep.time().unwrap();
        assert!((arrival..arrival + 50).all(|delay| end(delay) == asleep));
    }
}

#[test]
fn fuzz_is_mostly_hard_and_reaches_every_claim_meeting_and_family() {
    let job = job(fuzzing(1000, 1000, 1000), "paper", "line");
    let tally = finish(&job);
    assert!(tally.hard >= 600 && tally.all_held(), "{} hard", tally.hard);
    assert!(
        job.claims().iter().eq(tally.ledger.held.keys())
            && job.meetings().iter().eq(tally.meetings.keys())
    );
    assert_eq!(
        tally.worst.rows().map(|row| row.instance.labeling.family).collect::<BTreeSet<_>>().len(),
        Family::ALL.len()
    );
}

#[test]
fn fuzz_reaches_searching_phases_and_the_rules_of_section_5_on_other_graphs() {
    for topology in ["path", "cycle", "half-line"] {
        let job = job(fuzzing(1000, 100, 64), "paper", topology);
        let tally = finish(&job);
        assert!(tally.hard >= 200 && tally.all_held(), "{topology}: {} hard", tally.hard);
        assert!(
            job.claims().iter().eq(tally.ledger.held.keys())
                && job.meetings().iter().eq(tally.meetings.keys()),
            "{topology}"
        );
    }
}

#[test]
fn the_comparison_algorithms_keep_their_bounds_in_every_campaign() {
    for name in [
        "doubling",
        "agent-labels",
        "known-position-sync",
        "known-position",
        "known-distance",
        "guess-distance",
        "coin-flip",
    ] {
        for search in
            [fuzzing(400, 300, 64), hunting(17, None, 200), Search::Exhaust(space(2, 1, 8))]
        {
            let tally = finish(&job(search, name, "line"));
            assert!(
                tally.instances > 0 && tally.all_held(),
                "{name}: {:?}",
                tally.examples().next()
            );
        }
    }
}

#[test]
fn pruning_gives_the_same_certificates_as_trying_every_choice() {
    let (any, equal) = (Labelings::Any, Labelings::Equal);
    // Plain enumeration cannot afford the large R that a failing search goes on to.
    type Cell = (u64, u32, Labelings);
    let cases: [(&str, &[Cell]); 7] = [
        (
            "paper",
            &[(1, 1, any), (2, 1, any), (5, 1, any), (1, 3, any), (3, 6, equal), (9, 6, equal)],
        ),
        ("one-color", &[(1, 2, any)]),
        ("short-zwalk", &[(1, 1, any)]),
        ("four-color-bits", &[(1, 1, any)]),
        ("padded-single-zwalk", &[(1, 1, any), (2, 1, any)]),
        ("paper:sweep=5,base=2,waits=short,reach=5", &[(2, 2, any), (3, 6, equal)]),
        ("brisk", &[(1, 1, any), (3, 2, any), (2, 4, any), (5, 6, equal)]),
    ];
    for (name, cells) in cases {
        for &(distance, class, labelings) in cells {
            let [pruned, plain] = [true, false].map(|prune| {
                let mut adversary =
                    Adversary::new(Catalog::built_in().get(name).unwrap().landmarks.unwrap());
                adversary.prune = prune;
                adversary
                    .certify(distance, class, labelings, &mut 0)
                    .map_err(|escape| (escape.facing, escape.delay))
            });
            assert_eq!(pruned, plain, "{name}, D = {distance}");
        }
    }
}

fn certified(name: &str, distance: u64, max_class: u32) -> Tally {
    let options = certify::Options { min_distance: distance, max_distance: distance, max_class };
    finish(&job(Search::Certify(options), name, "line"))
}

#[test]
fn every_mutant_of_the_schedule_breaks_the_certificate() {
    for name in ["paper", "padded-single-zwalk", "paper:sweep=5", "paper:base=2", "brisk"] {
        assert!(certified(name, 3, 5).all_held(), "{name}");
    }
    for mutant in mutants::ALL.iter().filter(|mutant| mutant.kind == mutants::Kind::Schedule) {
        let tally = certified(mutant.name, 3, 5);
        assert!(
            tally.worst.rows().any(|row| row.certified.unwrap().upper.is_none()),
            "{}",
            mutant.name
        );
    }
}

#[test]
fn an_escape_is_carried_out_on_real_labels_until_the_bound_breaks() {
    for name in
        ["paper:sweep=4", "paper:sweep=3,base=2", "paper:reach=3", "short-zwalk", "four-color-bits"]
    {
        let tally = certified(name, 3, 5);
        assert!(tally.findings.iter().any(|failure| failure.detail.contains("landmark")), "{name}");
        assert!(tally.failed.contains_key(&Claim::Bound), "{name}");
    }
}

#[test]
fn witnesses_reach_85_percent_and_no_search_exceeds_a_certified_bound() {
    let table = finish(&job(
        Search::Certify(certify::Options { min_distance: 1, max_distance: 28, max_class: 7 }),
        "paper",
        "line",
    ));
    let mut uppers = HashMap::new();
    for row in table.worst.rows() {
        let (certified, time) = (row.certified.unwrap(), row.outcome.time.unwrap());
        assert!(
            100 * time >= 85 * certified.upper.unwrap() && time <= certified.upper.unwrap(),
            "{row:?}"
        );
        uppers.insert(
            (row.instance.distance, row.class(), certified.labelings == Labelings::Equal),
            certified.upper.unwrap(),
        );
    }
    // Class 5 has labels enough for equal classes up to D = 16.
    assert_eq!((table.all_held(), uppers.len()), (true, 28 * (7 + 2) + 16));

    let mut compared = 0;
    let searches = [
        Search::Exhaust(space(8, 3, 8)),
        fuzzing(3000, 28, 64),
        hunting(5, None, 4000),
        hunting(26, Some(6), 4000),
    ];
    for tally in searches.map(|search| finish(&job(search, "paper", "line"))) {
        for row in tally.worst.rows().filter(|row| row.class() <= 7) {
            let Instance { distance, labeling, pins, .. } = &row.instance;
            let one_class =
                !labeling.takes("to") && !labeling.takes("label") && labeling.class >= 6;
            let equal =
                one_class && pins.iter().all(|(_, label)| label.log_star() == labeling.class);
            assert!(
                row.outcome.time.unwrap() <= uppers[&(*distance, row.class(), equal)],
                "{row:?}"
            );
            compared += 1;
        }
    }
    assert!(compared > 500);
}

#[test]
fn hunt_finds_the_pushed_apart_landmarks() {
    for (distance, r) in [(27, 4), (28, 4), (99, 16), (101, 16), (387, 64), (390, 64)] {
        let tally = finish(&job(hunting(distance, Some(6), 4000), "paper", "line"));
        // Outlasting the iterations with this R takes the agents to the first L that allows 4R.
        let next = (109 * 6 * 4 * r as u64).next_power_of_two();
        assert_eq!(tally.worst.top().unwrap().outcome.phase, Some(next as i64), "D = {distance}");
    }
}

#[test]
fn exhaust_comes_within_a_tenth_of_the_best_witness_at_every_distance() {
    let certify =
        Search::Certify(certify::Options { min_distance: 1, max_distance: 5, max_class: 8 });
    let [space, table] = [Search::Exhaust(space(5, 1, 8)), certify]
        .map(|search| finish(&job(search, "paper", "line")));
    for distance in 1..=5 {
        let worst = |tally: &Tally| {
            tally
                .worst
                .rows()
                .filter(|row| row.instance.distance == distance)
                .filter_map(Row::ratio)
                .fold(0.0, f64::max)
        };
        assert!(worst(&space) >= 0.9 * worst(&table), "D = {distance}");
    }
}

#[test]
fn graphs_large_enough_to_search_have_hard_runs_and_refute_agents_that_never_search() {
    for topology in ["path", "cycle", "half-line"] {
        let search = || Search::Exhaust(exhaust::Options { large_graphs: true, ..space(2, 1, 3) });
        let (job, broken) =
            (job(search(), "paper", topology), job(search(), "open-balls", topology));
        let tally = finish(&job);
        assert!(tally.hard > 0 && tally.all_held() && !finish(&broken).all_held(), "{topology}");
        assert_eq!(
            Some(u128::from(tally.instances) + tally.equivalent),
            job.campaign.coverage().space
        );
    }
}

#[test]
fn hunt_and_certify_come_near_the_proved_constant() {
    assert!(
        finish(&job(hunting(65, None, 4000), "paper", "line")).worst.top().unwrap().ratio()
            > Some(110_000.0)
    );
    let table = certified("paper", 17, 38);
    let share = |row: &Row| row.ratio().unwrap() / row.upper_ratio().unwrap();
    assert!(
        table.all_held()
            && table.worst.rows().filter(|row| row.class() > 5).all(|row| share(row) > 0.985)
    );
}

#[test]
fn far_labels_pass_200_r_and_refute_a_kappa_of_36_whatever_the_seed() {
    let setup =
        Setup::new(Catalog::built_in().get("paper:kappa=36").unwrap(), Model::Careful, None);
    let mut checker = Checker::default();
    let mut refutes = |seed: u64| {
        let (parts, background) =
            (setup.subject.landmarks.as_ref().unwrap(), "random:class=9".parse().unwrap());
        let instance = far_labels::instance(parts, &mut generator::rng(seed, 7), 1, 5, background);
        check_instance(&setup, &instance, Engine::Fast, Depth::Everything, &mut checker)
            .unwrap()
            .fails(Claim::Radius)
    };
    assert!((0..6).filter(|&seed| refutes(seed)).count() >= 5);
    assert!(checker.ledger().most[&crate::check::radius::measure_name(5)] > 200);
}

#[test]
fn variants_and_brisk_keep_every_claim_on_every_graph() {
    for name in [
        "brisk",
        "paper:base=2",
        "paper:waits=short,repeats=1,reach=5",
        "paper:sweep=40,base=8,reach=20",
        "paper:kappa=300",
    ] {
        for topology in ["line", "path", "cycle", "half-line"] {
            let tally = finish(&job(
                fuzzing(if name == "brisk" { 1000 } else { 100 }, 40, 64),
                name,
                topology,
            ));
            assert!(
                tally.hard > 0 && tally.all_held(),
                "{name} on {topology}: {:?}",
                tally.examples().next()
            );
        }
    }
}

#[test]
fn too_few_rounds_are_refuted() {
    // With nearly enough rounds, the set has holes too rarely for these few runs to fall into one.
    for (rounds, claim) in [(3, Claim::Mis), (11, Claim::Bound), (20, Claim::Bound)] {
        let tally = finish(&job(fuzzing(160, 8, 1000), &format!("paper:rounds={rounds}"), "line"));
        assert!(tally.failed.contains_key(&claim), "{rounds}");
    }
}
