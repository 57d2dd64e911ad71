//! `paper`, against `proofs/Paper/`: its ruling sets and colors, the agents' choices, and their moves.
//!
//! A run of `paper` is long, so every round is compared only for small D. For larger D, the R,
//! landmark and color of each iteration are.

use crate::cases::Case;
use crate::programs::{compare, compare_all, extracted, labels, rendezvous, tally};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use serde_json::Value;
use std::collections::BTreeSet;

/// A labeling, and the R of its ruling set.
type Ruled = (Case, i64);

/// Ruling sets are compared from 0 to this many R.
const SPAN: i64 = 60;

/// Pins labels of the classes 1 to 5 among the others: in some cases none, in some half of all nodes.
fn ruled(seed: u64) -> Ruled {
    let rng = &mut ChaCha8Rng::seed_from_u64(!seed);
    let r = *[1, 2, 3, 4, 4, 4, 5, 6, 7, 8, 11, 16].choose(rng).unwrap();
    let mut positions: Vec<i64> = (0..=rng.random_range(4..=SPAN) * r).collect();
    positions.shuffle(rng);
    positions.truncate(positions.len() / [2, 3, 6, 20, usize::MAX].choose(rng).unwrap());
    let mut pinned: Vec<u64> = (1..=16).filter(|_| rng.random_bool(0.6)).collect();
    pinned.extend(
        rand::seq::index::sample(rng, 65_520, positions.len()).iter().map(|i| 17 + i as u64),
    );
    (Case { pins: pinned.into_iter().zip(positions).collect(), ..Case::draw(seed, 1) }, r)
}

/// The class and the color of each member, if the Rust's `algorithm` has those that Coq has.
fn compare_ruling_sets((case, r): &Ruled, algorithm: &str) -> Result<Vec<[String; 2]>, String> {
    let last = SPAN * r;
    let command = format!("labels --algorithm={algorithm} --ruling-set={r} --from=0 --to={last}");
    let command: Vec<String> =
        command.split(' ').map(String::from).chain(case.label_flags()).collect();
    let table = rendezvous(&command).0;
    let rows = table.lines().map(|row| row.split(',').collect::<Vec<_>>());
    let members: Vec<_> = rows.filter(|row| row[3] == "true").collect();
    let rust: String = members.iter().map(|row| format!("{},{}\n", row[0], row[4])).collect();

    // The radius of class 7, by `proofs/Paper/Radius.v`. Coq fails if it reads a label beyond it.
    let radius = 605 * r;
    let arguments = ["ruling-set", &r.to_string(), "0", &last.to_string()].map(String::from);
    let coq = extracted(&arguments, &labels(case, -radius, last + radius));
    same(&command, "position,color", &rust, &coq)?;
    Ok(members.iter().map(|row| [row[2], row[4]].map(String::from)).collect())
}

/// The Rust's command for a case, and its outcome.
fn run(case: &Case) -> (Vec<String>, Value) {
    let command = [&["run".into(), "--json".into()][..], &case.flags()].concat();
    let outcome = serde_json::from_str(&rendezvous(&command).0).unwrap();
    (command, outcome)
}

/// The Rust's outcome, if its agents choose as Coq's do in every iteration that both have begun.
fn compare_choices(case: &Case) -> Result<Value, String> {
    let (command, outcome) = run(case);
    let mut iterations = outcome["iterations"].as_array().unwrap().as_slice();
    if outcome["hard"] != true {
        // They may have met before either chose.
        iterations = &iterations[..iterations.len() - 1];
    }
    let Some(last) = iterations.last().map(|iteration| iteration["l"].as_i64().unwrap()) else {
        return Ok(outcome);
    };
    let choice = |agent: &Value| match agent {
        Value::Null => String::new(),
        _ => format!("{} {} {}", agent["r"], agent["landmark"], agent["color"]),
    };
    let row =
        |it: &Value| format!("{},{},{}\n", it["l"], choice(&it["alpha"]), choice(&it["beta"]));
    let rust: String = iterations.iter().map(row).collect();
    let arguments = ["choices", &case.distance.to_string(), case.facing, &last.to_string()];
    let coq = extracted(&arguments.map(String::from), &labels(case, -last, case.distance + last));
    same(&command, "L,alpha,beta", &rust, &coq).map(|()| outcome)
}

/// Or else the command, and the first row that differs.
fn same(command: &[String], columns: &str, rust: &str, coq: &str) -> Result<(), String> {
    let rows =
        |table: &'_ str| table.lines().chain(["no row"]).map(String::from).collect::<Vec<_>>();
    match rows(rust).into_iter().zip(rows(coq)).find(|(rust, coq)| rust != coq) {
        None => Ok(()),
        Some((rust, coq)) => Err(format!(
            "rendezvous {}\n{columns} is {rust} in Rust, and {coq} in Coq",
            command.join(" ")
        )),
    }
}

fn all_alike<T: Send>(results: impl ParallelIterator<Item = Result<T, String>>) -> Vec<T> {
    results.collect::<Result<_, _>>().unwrap_or_else(|difference| panic!("{difference}"))
}

const RULING_SETS: u64 = 200;

#[test]
#[ignore = "needs Coq and OCaml"]
fn paper_has_the_ruling_sets_and_colors_of_coq() {
    // Labels of class 7 have 65,537 bits, so they are slow in Coq.
    let with_class_7 = |(seed, r)| {
        let labeling = format!("mixture:class=6,to=7,block=4,seed={seed}");
        (Case { labeling, ..ruled(seed).0 }, r)
    };
    let large = [(Case { labeling: "random".into(), ..ruled(0).0 }, 64)];
    let cases: Vec<Ruled> = (0..RULING_SETS)
        .map(ruled)
        .chain([(0, 1), (1, 1)].into_iter().map(with_class_7))
        .chain(large)
        .collect();
    let members =
        all_alike(cases.par_iter().map(|case| compare_ruling_sets(case, "paper"))).concat();
    println!("paper: {} ruling sets, with {} members", cases.len(), members.len());
    let values =
        |column: usize| members.iter().map(|row| &row[column]).collect::<BTreeSet<_>>().len();
    assert_eq!((values(0), values(1)), (7, 17), "every class and every color occurs");
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn paper_chooses_as_in_coq() {
    let outcomes = all_alike(of_each_meeting(20, 24).par_iter().map(compare_choices));
    tally(&outcomes, "meeting", &["mismatch", "same-landmark", "colors"]);
    tally(&outcomes, "log_star", &["1", "2", "3", "4", "5", "6"]);
}

/// So many cases of each way to meet, as one landmark is rare among seeds taken in order.
fn of_each_meeting(count: usize, max_distance: i64) -> Vec<Case> {
    let cases = (0..600).into_par_iter().map(|seed| Case::draw(seed, max_distance));
    let cases: Vec<_> = cases.map(|case| (run(&case).1["meeting"].take(), case)).collect();
    let of_kind = |kind| cases.iter().filter(move |(meeting, _)| meeting == kind).take(count);
    let all = ["discovery", "mismatch", "same-landmark", "colors"].into_iter().flat_map(of_kind);
    all.map(|(_, case)| case.clone()).collect()
}

fn short_runs() -> impl Iterator<Item = Case> {
    of_each_meeting(10, 5).into_iter()
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn paper_moves_as_in_coq() {
    let outcomes = compare_all(short_runs(), "paper");
    tally(&outcomes, "meeting", &["same-landmark", "colors"]);
    tally(&outcomes, "deciding_bit", &[]);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn bugs_planted_in_paper_are_found() {
    for mutant in [
        "colors-within-2r",
        "no-merge-greedy",
        "ties-by-side",
        "short-cole-vishkin",
        "no-anchors",
        "tuned-class-colors",
        "tuned-near-merge",
    ] {
        let is_found = |seed| compare_ruling_sets(&ruled(seed), mutant).is_err();
        assert!((0..RULING_SETS).any(is_found), "{mutant}");
    }
    let cases: Vec<Case> = short_runs().collect();
    for (in_rust, in_coq) in [("paper:sweep=7", "paper"), ("paper", "paper-with-a-bug")] {
        let is_found = |case| compare(case, in_rust, in_coq).is_err();
        assert!(cases.iter().any(is_found), "{in_rust} in Rust, {in_coq} in Coq");
    }
}
