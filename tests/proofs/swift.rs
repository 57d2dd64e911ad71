//! `swift`, against `proofs/Swift/Algorithm.v`.

use crate::cases::Case;
use crate::programs::{compare, compare_all, tally};

const CASES: u64 = 3000;
const MAX_DISTANCE: i64 = 24;

fn cases() -> impl Iterator<Item = Case> {
    (0..CASES).map(|seed| Case::draw(seed, MAX_DISTANCE))
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn swift_moves_as_in_coq() {
    let outcomes = compare_all(cases(), "swift");
    let hard: Vec<_> = outcomes.iter().filter(|outcome| outcome["hard"] == true).cloned().collect();
    println!("swift: {} cases, of which {} are hard", outcomes.len(), hard.len());
    assert!(hard.len() * 2 > outcomes.len());
    tally(&outcomes, "meeting", &["asleep", "discovery"]);
    tally(&hard, "meeting", &["mismatch", "same-landmark", "colors"]);
    tally(&hard, "log_star", &["1", "2", "3", "4", "5", "6"]);
    tally(&hard, "deciding_bit", &["0", "1", "2", "3", "4"]);
}

/// These labels have 65,537 bits, so they are slow in Coq. Those of class 8 cannot be written out.
#[test]
#[ignore = "needs Coq and OCaml"]
fn swift_moves_as_in_coq_in_class_7() {
    let case = |seed| Case {
        labeling: format!("random:class=7,seed={seed}"),
        pins: Vec::new(),
        ..Case::draw(seed, 3)
    };
    tally(&compare_all((0..24).map(case), "swift"), "log_star", &["7"]);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_bug_planted_in_coq_is_found() {
    assert!(cases().any(|case| compare(&case, "swift", "swift-with-a-bug").is_err()));
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn bugs_planted_in_rust_are_found() {
    for mutant in ["swift-no-side-bit", "swift-no-class-bits"] {
        assert!(cases().any(|case| compare(&case, mutant, "swift").is_err()), "{mutant}");
    }
}
