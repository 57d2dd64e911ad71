//! Rows that time the binary's commands against each other.

use super::{BINARY, execute, in_turns, ratio_row};
use std::process::Command;

/// The least seconds of each of two commands.
fn side_by_side(commands: [String; 2]) -> [f64; 2] {
    in_turns(|side| {
        let folder = tempfile::tempdir().expect("a scratch folder");
        execute(Command::new(BINARY).args(commands[side].split(' ')).current_dir(&folder)).1
    })
}

pub fn class() {
    for family in ["random", "valley", "deep"] {
        let run = |class| format!("run --distance 1000 --labeling {family}:class={class}");
        let what = format!("Class 2,000 over class 200, on `{family}`");
        ratio_row(&what, side_by_side([2000, 200].map(run)));
    }
}

pub fn nimble() {
    let run = |(algorithm, distance, class): (&str, &str, u32)| {
        format!("run --algorithm {algorithm} --distance {distance} --labeling random:class={class}")
    };
    for (what, runs) in [
        ("`nimble` over `swift`, D = 10⁶", [("nimble", "1e6", 6), ("swift", "1e6", 6)]),
        ("`nimble`, D = 10⁷ over 10⁶", [("nimble", "1e7", 6), ("nimble", "1e6", 6)]),
        ("`nimble`, class 2,000 over 200", [("nimble", "1000", 2000), ("nimble", "1000", 200)]),
    ] {
        ratio_row(what, side_by_side(runs.map(run)));
    }
}

pub fn threads() {
    let fuzz = |threads| format!("fuzz --threads {threads}");
    ratio_row("One thread over two, default `fuzz`", side_by_side([1, 2].map(fuzz)));
}

pub fn certify() {
    let commands = ["certify --max-distance 1e6 --max-class 40", "exhaust"];
    let what = "The README's `certify` over the default `exhaust`";
    ratio_row(what, side_by_side(commands.map(str::to_owned)));
}
