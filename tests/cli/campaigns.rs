use crate::{Workdir, rows};

const CAMPAIGNS: [(i32, &str); 5] = [
    (0, "exhaust --max-distance 3 --window 2"),
    (0, "fuzz --cases 300 --max-distance 300"),
    (1, "fuzz --cases 300 --max-distance 300 --c 200kappa"),
    (0, "hunt --distance 9 --cases 2200"),
    (0, "certify --max-distance 4 --max-class 6"),
];

#[test]
#[ignore = "a long campaign"]
fn threads_and_shards_do_not_change_a_byte() {
    for (code, campaign) in CAMPAIGNS {
        let dir = Workdir::new();
        dir.run(code, &format!("{campaign} --threads 1 --out one"));
        dir.run(code, &format!("{campaign} --threads 5 --out five"));
        for shard in 0..3 {
            dir.command(&format!("{campaign} --shard {shard}/3 --out s{shard}")).output().unwrap();
        }
        dir.run(code, "merge s2 s0 s1 --out merged");
        dir.assert_same_results("one", "five");
        dir.assert_same_results("one", "merged");
        assert!(
            dir.summary("merged")["complete"] == true && dir.summary("s0")["complete"] == false
        );
        dir.run(code, "replay one/worst.csv");
    }
}

#[test]
fn merge_names_every_shard_that_is_wrong_and_writes_nothing() {
    let dir = Workdir::new();
    let fuzz = "fuzz --cases 40 --max-distance 9";
    for line in [
        "--shard 0/3 --out a",
        "--shard 1/3 --out b",
        "--shard 2/3 --seed 1 --out other",
        "--shard 1/2 --out half",
    ] {
        dir.run(0, &format!("{fuzz} {line}"));
    }
    dir.refuses("merge a b --out m", "missing: shard 2/3");
    dir.refuses("merge a b a --out m", "shard 0/3 is doubled");
    dir.refuses(
        "merge a b other --out m",
        "other is of another campaign than a: its seed is 1, not 0",
    );
    dir.refuses("merge a half --out m", "it is shard 1/2");
    dir.refuses("merge a b nowhere --out m", "nowhere holds no checkpoint");
    dir.refuses("merge a b --out a", "would overwrite");
    assert!(!dir.path("m").exists());
}

#[test]
fn counterexamples_are_counted_shrunk_confirmed_and_replayable() {
    let dir = Workdir::new();
    let printed = dir.run(1, "fuzz --cases 1000 --max-distance 1000 --c 200kappa --out o");
    let (found, total) = (
        rows(&dir.read("o/counterexamples.csv")),
        dir.summary("o")["counterexamples"].as_u64().unwrap(),
    );
    assert!(!found.is_empty() && found.len() <= 5 && total > 5);
    assert!(found.iter().all(|row| row["violation"] == "bound"
        && row["shrunk"] == "true"
        && row["confirmed"] == "true"));
    assert!(found[0]["distance"].parse::<u64>().unwrap() <= 5);
    let commands: Vec<&str> =
        printed.lines().filter_map(|line| line.strip_prefix("  rendezvous ")).collect();
    assert_eq!(commands.len(), 2);
    for command in commands {
        assert!(dir.run(1, command).contains("FAILED bound"));
    }
}

#[test]
#[ignore = "a long campaign"]
fn exhaust_catches_mutants_by_its_case_analyses() {
    let dir = Workdir::new();
    for (mutant, claim) in [
        ("no-careful-walk", "careful-walk"),
        ("no-greedy", "path-ruling-set"),
        ("ties-by-side", "orientation"),
    ] {
        dir.run(1, &format!("exhaust --max-distance 1 --window 1 --algorithm {mutant} --out o"));
        assert!(dir.summary("o")["failed"][claim].is_u64(), "{mutant}");
    }
}

#[test]
fn certify_states_bounds_only_for_a_whole_table_and_calls_an_open_case_no_counterexample() {
    let (dir, certify) = (Workdir::new(), "certify --max-distance 2 --max-class 1 -v --out o");
    assert!(dir.run(0, certify).contains("Certified bound for"));
    let part = dir.run(0, &format!("{certify} --shard 0/2"));
    assert!(!part.contains("at most") && !part.contains("Lemma 4.5: "));
    // Between the witness and the certified bound at D = 2.
    assert!(dir.run(1, &format!("{certify} --c 32720")).contains("NOT PROVED certificate"));
    assert_eq!(dir.summary("o")["counterexamples"], 0);
}

#[test]
fn every_shard_of_fuzz_gets_its_share_of_the_costly_checks() {
    let dir = Workdir::new();
    for shard in 0..4 {
        dir.run(
            1,
            &format!("fuzz --cases 400 --max-distance 9 --algorithm no-greedy --shard {shard}/4"),
        );
    }
}

#[test]
fn no_counterexample_is_written_twice() {
    let dir = Workdir::new();
    for campaign in [
        "certify --max-distance 3",
        "hunt --distance 3 --cases 50",
        "fuzz --cases 99 --max-distance 9",
    ] {
        dir.run(1, &format!("{campaign} --c 1000 --out o"));
        let text = dir.read("o/counterexamples.csv");
        assert_eq!(
            text.lines().collect::<std::collections::HashSet<_>>().len(),
            text.lines().count(),
            "{campaign}"
        );
    }
}

#[test]
fn runs_that_never_meet_show_in_the_summary_and_in_the_plot() {
    let dir = Workdir::new();
    let printed = dir.run(1, "fuzz --algorithm open-balls --cases 30 --max-distance 10 --out o");
    assert!(
        printed.contains("NEVER MET")
            && printed.contains("of the runs that met")
            && dir.read("o/ratios.svg").contains("NEVER MET")
            && dir.read("o/ratios.svg").contains("COUNTEREXAMPLES for open-balls")
    );
    // Without a title, the legend still tells which algorithm failed.
    dir.run(0, "fuzz --cases 9 --max-distance 10 --max-class 6 --out p");
    for view in ["times", "ratios"] {
        dir.run(0, &format!("plot o/worst.csv p/worst.csv --bare --compare {view} -o both.svg"));
        assert_eq!(dir.read("both.svg").matches("NEVER MET").count(), 1);
    }
}

#[test]
fn even_a_short_hunt_checks_whole_trajectories() {
    Workdir::new().run(1, "hunt --algorithm no-padding --distance 3 --cases 20");
}

#[test]
fn a_campaign_warns_of_what_it_never_reached() {
    let dir = Workdir::new();
    assert!(
        dir.run(0, "fuzz --cases 1 --max-distance 5 --out o")
            .contains("Warning: claims never reached")
    );
    assert_eq!(dir.read("o/counterexamples.csv").lines().count(), 1);
    assert_eq!(dir.summary("o")["covered"]["exhaustive"], false);
}

#[test]
fn a_timed_campaign_is_a_prefix_of_a_counted_one() {
    let dir = Workdir::new();
    dir.run(0, "fuzz --seconds 1 --max-distance 50 --out timed");
    dir.run(
        0,
        &format!(
            "fuzz --cases {} --max-distance 50 --out counted",
            dir.summary("timed")["instances"]
        ),
    );
    assert!(dir.read("timed/worst.csv") == dir.read("counted/worst.csv"));
}
