//! Rows that time the current binary's commands against each other.

use super::{BINARY, Target, ratio_row, seconds, side_by_side, timed};
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

fn campaign(arguments: &str) -> (serde_json::Value, f64) {
    super::campaign(Path::new(BINARY), arguments)
}

/// `labeling` has K for the class.
fn growth(distance: u64, labeling: &str, target: Target) {
    let run = |class: &str| {
        format!("run --distance {distance} --labeling {}", labeling.replace('K', class))
    };
    let times = side_by_side([(Path::new(BINARY), &run("2000")), (Path::new(BINARY), &run("200"))]);
    ratio_row(
        &format!("Time at K = 2,000 over K = 200: `{labeling}` at D = {distance}"),
        target,
        times,
    );
}

pub fn class() {
    let labelings = [
        (1000, "random:class=K"),
        (1000, "valley:class=K"),
        (1000, "zigzag:class=K"),
        (1000, "runs:class=K"),
        (1000, "slow-cv:class=K"),
        (1000, "lone:class=K"),
        (1000, "congruent:class=K"),
        (1000, "arithmetic:class=K"),
        (100, "mixture:to=K"),
        (100, "staircase:to=K"),
        (100, "staircase:class=K,to=6,step=1"),
    ];
    for (distance, labeling) in labelings {
        growth(distance, labeling, Target::AtMost(15.0));
    }
}

pub fn deep() {
    growth(1000, "deep:class=K", Target::None);
    growth(100, "towers:to=K", Target::None);
}

pub fn threads() {
    for (command, least) in [("fuzz", 1.85), ("exhaust", 1.8)] {
        let times = [1, 2].map(|threads| campaign(&format!("{command} --threads {threads}")).1);
        ratio_row(
            &format!("Speed of two threads over one, default `{command}`"),
            Target::AtLeast(least),
            times,
        );
    }
}

/// What the machine itself gains from its second core: two processes that share nothing.
pub fn processes() {
    let half = |shard: u32| campaign(&format!("exhaust --threads 1 --shard {shard}/2"));
    let one = half(0).1 + half(1).1;
    let two =
        timed(|| std::thread::scope(|scope| (scope.spawn(|| half(0)).thread().id(), half(1)))).1;
    ratio_row("Speed of two processes over one, default `exhaust`", Target::None, [one, two]);
}

/// Hard instances with random labels of class 6, at one distance, on all cores.
pub fn replay() {
    let (distance, cases) = (100, 5000);
    let folder = tempfile::tempdir().expect("a scratch folder");
    let (batch, out) = (folder.path().join("batch.csv"), folder.path().join("outcomes.csv"));
    let mut rows = String::from("distance,labeling\n");
    for seed in 0..cases {
        writeln!(rows, "{distance},random:seed={seed}").expect("a string takes any text");
    }
    std::fs::write(&batch, rows).expect("the batch is written");
    let replay = seconds(
        Command::new(BINARY)
            .arg("replay")
            .arg(batch)
            .args(["--depth", "meeting", "--out"])
            .arg(out),
    );
    let sizes =
        format!("--min-distance {distance} --max-distance {distance} --min-class 6 --max-class 6");
    let fuzz = campaign(&format!("fuzz --cases {cases} --family random {sizes}")).1;
    ratio_row(
        "Speed of `replay --depth meeting` over `fuzz`, at D = 100",
        Target::AtLeast(1.0),
        [fuzz, replay],
    );
}

pub fn hunt() {
    println!("\n| D | `fuzz --no-pins` | `fuzz` | `hunt` |\n|---|---|---|---|");
    for distance in [27, 99, 387] {
        let fuzz = format!(
            "fuzz --min-distance {distance} --max-distance {distance} --min-class 6 --max-class 6"
        );
        let searches = [
            format!("{fuzz} --no-pins"),
            fuzz,
            format!("hunt --distance {distance} --equal-class 6"),
        ];
        let worst = |search: String| {
            campaign(&format!("{search} --cases 10000")).0["worst_ratio"].as_f64().expect("a ratio")
        };
        println!(
            "| {distance} | {} |",
            searches.map(|search| format!("{:.0}", worst(search))).join(" | ")
        );
    }
}
