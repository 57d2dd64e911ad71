use crate::{Desk, rows};

const CAMPAIGNS: [(i32, &str); 5] = [
    (0, "exhaust --max-distance 3 --window 2"),
    (0, "fuzz --cases 300 --max-distance 300"),
    (1, "fuzz --cases 300 --max-distance 300 --c 200kappa"),
    (0, "hunt --distance 9 --cases 5000"),
    (0, "certify --max-distance 4 --max-class 6"),
];

#[test]
fn threads_and_shards_do_not_change_a_byte() {
    for (code, campaign) in CAMPAIGNS {
        let desk = Desk::new();
        desk.run(code, &format!("{campaign} --threads 1 --out one"));
        desk.run(code, &format!("{campaign} --threads 5 --out five"));
        for shard in 0..3 {
            desk.command(&format!("{campaign} --shard {shard}/3 --out s{shard}")).output().unwrap();
        }
        desk.run(code, "merge s2 s0 s1 --out merged");
        desk.assert_same_results("one", "five");
        desk.assert_same_results("one", "merged");
        assert!(
            desk.summary("merged")["complete"] == true && desk.summary("s0")["complete"] == false
        );
        desk.run(code, "replay one/worst.csv");
    }
}

#[test]
fn merge_names_every_shard_that_is_wrong_and_writes_nothing() {
    let desk = Desk::new();
    let fuzz = "fuzz --cases 40 --max-distance 9";
    for line in [
        "--shard 0/3 --out a",
        "--shard 1/3 --out b",
        "--shard 2/3 --seed 1 --out other",
        "--shard 1/2 --out half",
    ] {
        desk.run(0, &format!("{fuzz} {line}"));
    }
    desk.refuses("merge a b --out m", "missing: shard 2/3");
    desk.refuses("merge a b a --out m", "shard 0/3 is doubled");
    desk.refuses(
        "merge a b other --out m",
        "other is of another campaign than a: its seed is 1, not 0",
    );
    desk.refuses("merge a half --out m", "it is shard 1/2");
    desk.refuses("merge a b nowhere --out m", "nowhere holds no checkpoint");
    desk.refuses("merge a b --out a", "would overwrite");
    assert!(!desk.path("m").exists());
}

#[test]
fn counterexamples_are_counted_shrunk_confirmed_and_replayable() {
    let desk = Desk::new();
    let printed = desk.run(1, "fuzz --cases 1000 --max-distance 1000 --c 200kappa --out o");
    let (found, total) = (
        rows(&desk.read("o/counterexamples.csv")),
        desk.summary("o")["counterexamples"].as_u64().unwrap(),
    );
    assert!(!found.is_empty() && found.len() <= 5 && total > 5);
    assert!(found.iter().all(|row| row["violation"] == "bound"
        && row["shrunk"] == "true"
        && row["confirmed"] == "true"));
    assert!(found[0]["distance"].parse::<u64>().unwrap() <= 5);
    let commands: Vec<&str> =
        printed.lines().filter_map(|line| line.strip_prefix("  rendezvous ")).collect();
    assert_eq!(commands.len(), 3);
    for command in commands {
        assert!(desk.run(1, command).contains("FAILED bound"));
    }
}

#[test]
fn exhaust_catches_mutants_by_its_case_analyses() {
    let desk = Desk::new();
    for (mutant, claim) in [
        ("no-careful-walk", "careful-walk"),
        ("no-greedy", "path-ruling-set"),
        ("ties-by-side", "orientation"),
    ] {
        desk.run(1, &format!("exhaust --max-distance 1 --window 1 --algorithm {mutant} --out o"));
        assert!(desk.summary("o")["failed"][claim].is_u64(), "{mutant}");
    }
}

#[test]
fn certify_states_bounds_only_for_a_whole_table_and_calls_an_open_case_no_counterexample() {
    let (desk, certify) = (Desk::new(), "certify --max-distance 2 --max-class 1 --out o");
    assert!(desk.run(0, certify).contains("Certified for"));
    let part = desk.run(0, &format!("{certify} --shard 0/2"));
    assert!(!part.contains("Certified for") && !part.contains("Lemma 4.5: "));
    // Between the witness and the certified bound at D = 2.
    assert!(desk.run(1, &format!("{certify} --c 36000")).contains("NOT PROVED certificate"));
    assert_eq!(desk.summary("o")["counterexamples"], 0);
}

#[test]
fn every_shard_of_fuzz_gets_its_share_of_the_costly_checks() {
    let desk = Desk::new();
    for shard in 0..4 {
        desk.run(
            1,
            &format!("fuzz --cases 400 --max-distance 9 --algorithm no-greedy --shard {shard}/4"),
        );
    }
}

#[test]
fn no_counterexample_is_written_twice() {
    let desk = Desk::new();
    for campaign in [
        "certify --max-distance 3",
        "hunt --distance 3 --cases 50",
        "fuzz --cases 99 --max-distance 9",
    ] {
        desk.run(1, &format!("{campaign} --c 1000 --out o"));
        let text = desk.read("o/counterexamples.csv");
        assert_eq!(
            text.lines().collect::<std::collections::HashSet<_>>().len(),
            text.lines().count(),
            "{campaign}"
        );
    }
}

#[test]
fn runs_that_never_meet_show_in_the_summary_and_in_the_plot() {
    let desk = Desk::new();
    let printed = desk.run(1, "fuzz --algorithm open-balls --cases 30 --max-distance 10 --out o");
    assert!(
        printed.contains("NEVER MET")
            && printed.contains("of the runs that met")
            && desk.read("o/ratios.svg").contains("NEVER MET")
    );
}

#[test]
fn even_a_short_hunt_checks_whole_trajectories() {
    Desk::new().run(1, "hunt --algorithm no-padding --distance 3 --cases 20");
}

#[test]
fn a_campaign_warns_of_what_it_never_reached() {
    let desk = Desk::new();
    assert!(
        desk.run(0, "fuzz --cases 1 --max-distance 5 --out o")
            .contains("Warning: claims never reached")
    );
    assert_eq!(desk.read("o/counterexamples.csv").lines().count(), 1);
    assert_eq!(desk.summary("o")["covered"]["exhaustive"], false);
}

#[test]
fn a_timed_campaign_is_a_prefix_of_a_counted_one() {
    let desk = Desk::new();
    desk.run(0, "fuzz --seconds 1 --max-distance 50 --out timed");
    desk.run(
        0,
        &format!(
            "fuzz --cases {} --max-distance 50 --out counted",
            desk.summary("timed")["instances"]
        ),
    );
    assert!(desk.read("timed/worst.csv") == desk.read("counted/worst.csv"));
}
