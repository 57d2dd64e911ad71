use crate::{Workdir, rows};
use serde_json::{Value, json};

#[test]
fn run_reports_the_outcome_under_the_interfaces_names() {
    // Label 1 is 2D away: β searches at L = 512, and its ZWalk reaches α after 28·511 + 5L + 16R + D steps.
    let outcome = Workdir::new()
        .json(0, "run --distance 4 --labeling random:class=40 --pin 1@8 --model crossing");
    let expected = json!({
        "time": 28 * 511 + 5 * 512 + 16 * 4 + 8, "lmin": "1", "log_star": 1, "kappa": 109, "c": 112_000, "bound": 448_000,
        "phase": 512, "hard": true, "meeting": "mismatch", "violation": null, "ratio": 16_940.0 / 4.0,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&outcome[key], value, "{key}");
    }
}

#[test]
fn both_engines_write_the_same_trace_from_round_0_to_the_meeting() {
    let dir = Workdir::new();
    for instance in [
        "--distance 2 --delay 3 --pin 1@1",
        "--distance 3 --topology cycle:9 --facing ll",
        "--distance 5 --facing rl --model crossing",
    ] {
        let time =
            dir.json(0, &format!("run {instance} --trace fast.csv"))["time"].as_u64().unwrap();
        dir.run(0, &format!("run {instance} --trace slow.csv --engine stepwise"));
        assert!(
            dir.read("fast.csv") == dir.read("slow.csv")
                && dir.read("fast.csv").starts_with("round,alpha,beta\n0,0,")
        );
        assert_eq!(rows(&dir.read("fast.csv")).len() as u64, time + 1);
    }
}

#[test]
fn a_run_that_never_meets_stops_and_is_a_violation() {
    let outcome = Workdir::new().json(1, "run --distance 3 --algorithm open-balls");
    assert_eq!((&outcome["time"], &outcome["violation"]), (&Value::Null, &json!("bound")));
}

#[test]
fn the_outcome_says_when_a_class_runs_out() {
    let ran_out = |class| {
        Workdir::new().json(0, &format!("run --distance 2 --labeling random:class={class}"))["class_ran_out"].clone()
    };
    assert_eq!([4, 5, 1000].map(ran_out), [true, false, false].map(Value::from));
}

#[test]
fn the_largest_inputs_do_not_overflow() {
    let dir = Workdir::new();
    for instance in [
        "--distance 1e8 --delay 1e14 --labeling random:class=2048 --c 1e9 --facing ll",
        "--distance 1e8 --facing rl --topology cycle:1e14 --pin 2^^2046+18446744073709551615@-1e14",
        "--distance 1 --labeling staircase:class=2048,to=6,step=1",
        "--distance 3 --labeling staircase:class=6,to=2048,step=1,center=-2000",
        "--distance 2 --labeling runs:length=1099511627776,center=1e14 --topology path:-1e14..1e14",
        "--distance 1e8 --labeling lone:class=2048,at=2e8",
    ] {
        assert!(dir.json(0, &format!("run {instance}"))["time"].is_u64());
    }
}

#[test]
fn labels_prints_a_ruling_set_whatever_range_is_asked_for() {
    let dir = Workdir::new();
    let print = |range: &str| {
        rows(&dir.run(0, &format!("labels --labeling mixture --pin 1@3 {range} --ruling-set 5")))
    };
    let (wide, narrow) = (print("--from -50 --to 50"), print("--from 0 --to 9"));
    assert_eq!(wide[50..60], narrow);
    assert_eq!((narrow[3]["label"].as_str(), narrow[3]["member"].as_str()), ("1", "true"));
    let members: Vec<usize> = (0..wide.len()).filter(|&at| wide[at]["member"] == "true").collect();
    assert!(members.windows(2).all(|pair| (5..10).contains(&(pair[1] - pair[0]))));
}

#[test]
fn pictures_are_well_formed_for_long_short_and_endless_runs() {
    let dir = Workdir::new();
    for (code, instance) in [
        (0, "--distance 99"),
        (0, "--distance 1 --topology path:0..1"),
        (1, "--distance 2 --algorithm open-balls"),
    ] {
        dir.run(code, &format!("run {instance} --diagram d.svg"));
        let svg = dir.read("d.svg");
        assert!(
            roxmltree::Document::parse(&svg).is_ok()
                && svg.contains("Whole run")
                && svg.len() < 200_000
        );
    }
    dir.run(0, "run --distance 5 --diagram d.PNG");
    assert!(std::fs::read(dir.path("d.PNG")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
#[ignore = "a long campaign"]
fn the_ordinary_campaigns_catch_every_mutant() {
    let verdicts = Workdir::new().json(0, "mutants");
    let verdicts = verdicts.as_array().unwrap();
    assert!(
        verdicts.len() >= 25
            && verdicts.iter().all(|verdict| verdict["caught_by"].is_string()
                && verdict["exhaust"].is_string()
                && verdict["certify"].is_string() == verdict["certify_applies"])
    );
}

#[test]
fn a_variant_has_one_name_and_a_bound_that_follows_from_its_keys() {
    let run = |name: &str| {
        let outcome = Workdir::new().json(0, &format!("run --distance 9 --algorithm '{name}'"));
        ["algorithm", "kappa", "c", "time"].map(|key| outcome[key].clone())
    };
    assert_eq!(
        run("Paper: sweep=8, repeats=2,base=4,waits=paper,reach=9,kappa=109,rounds=derived"),
        run("paper")
    );
    assert_eq!(
        run("paper:base=2,sweep=5")[..3],
        [json!("paper:sweep=5,base=2"), json!(109), json!(224_000)]
    );
    assert_eq!(run("paper:reach=5")[1], 64);
}

#[test]
fn verdicts_tell_no_meeting_from_a_late_one_and_from_a_failed_lemma() {
    for (rest, verdict) in [
        ("--algorithm open-balls", "never-met"),
        ("--c 1", "too-late"),
        ("--algorithm single-zwalk", "lemma-only"),
    ] {
        let dir = Workdir::new();
        assert_eq!(dir.json(1, &format!("run --distance 30 {rest}"))["verdict"], verdict);
        dir.run(
            1,
            &format!(
                "fuzz --cases 16 --min-distance 30 --max-distance 30 --family random {rest} --out o"
            ),
        );
        assert!(dir.summary("o")["verdicts"][verdict].is_u64());
        assert!(
            rows(&dir.read("o/counterexamples.csv")).iter().any(|row| row["verdict"] == verdict)
        );
    }
}

#[test]
fn the_deciding_bit_is_one_in_which_the_colors_differ() {
    for (algorithm, seed) in ["paper", "brisk", "paper:repeats=1,reach=5"]
        .into_iter()
        .flat_map(|name| (0..6).map(move |seed| (name, seed)))
    {
        let line = format!(
            "run --distance 40 --delay 9 --labeling random:seed={seed} --algorithm {algorithm}"
        );
        let outcome = Workdir::new().json(0, &line);
        let last = outcome["iterations"].as_array().unwrap().last().unwrap();
        assert_eq!(outcome["deciding_bit"].is_u64(), outcome["meeting"] == "colors", "{line}");
        if let Some(bit) = outcome["deciding_bit"].as_u64() {
            assert_eq!(
                (last["alpha"]["color"].as_u64().unwrap()
                    ^ last["beta"]["color"].as_u64().unwrap())
                    >> bit
                    & 1,
                1
            );
            assert!(Workdir::new().run(0, &line).contains(&format!("^\nBit {bit} decided")));
        }
    }
}

#[test]
fn the_verdict_comes_first_and_the_tables_fit_the_terminal() {
    let dir = Workdir::new();
    for (instance, width) in ["1e6", "99", "2 --algorithm open-balls"].into_iter().zip([80, 40, 40])
    {
        let mut command = dir.command(&format!("run --distance {instance}"));
        let text =
            String::from_utf8(command.env("COLUMNS", width.to_string()).output().unwrap().stdout)
                .unwrap();
        assert!(text.starts_with("They ") && text.contains("landmark"), "{text}");
        assert!(text.lines().all(|line| line.chars().count() <= width), "{text}");
    }
}

#[test]
fn a_lemma_that_fails_in_the_crossing_counterpart_says_how_to_see_that_run() {
    let dir = Workdir::new();
    let run = "run --algorithm paper:sweep=4 --distance 3 --labeling random:class=1203 \
        --pin 2^^599+1@-7 --pin 2^^599+1000@-4 --pin 2^^599+999@7 --pin 2^^599+2@10";
    let counterpart = "--model crossing --delay 0";
    assert!(dir.run(1, run).contains(counterpart));
    let text = dir.run(1, &format!("{run} {counterpart}"));
    assert!(text.contains("FAILED colors") && !text.contains(counterpart), "{text}");
}
