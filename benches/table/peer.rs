//! Rows that set the tool beside the model checker Spin, on the same instances.
//!
//! They run `agent-labels`, which is short in Promela. The paper's ruling set is not.

use super::{BINARY, execute, in_turns, ratio_row};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::Command;

const LABELS: u64 = 16;

pub fn against_spin() {
    for (distances, is_shuffled) in [(1..=32, false), (1..=32, true), (4000..=4000, false)] {
        let folder = tempfile::tempdir().expect("a scratch folder");
        let folder = folder.path();
        write_batch(folder, &distances, is_shuffled);
        let (worst, _) = replay(folder);
        for (claimed, holds) in [(worst - 1, false), (worst, true)] {
            compile_model(folder, &distances, claimed);
            assert_eq!(search(folder).0, holds, "the worst times differ");
        }
        let seconds = in_turns(|side| if side == 0 { search(folder).1 } else { replay(folder).1 });
        let (least, most) = distances.into_inner();
        let order = if is_shuffled { ", rows shuffled" } else { "" };
        ratio_row(&format!("Spin over `replay`, D from {least} to {most}{order}"), seconds);
    }
}

fn write_batch(folder: &Path, distances: &RangeInclusive<u64>, is_shuffled: bool) {
    let mut rows = Vec::new();
    let pairs = (1..=LABELS).flat_map(|a| (1..=LABELS).map(move |b| (a, b)));
    for (a, b) in pairs.filter(|(a, b)| a != b) {
        for (d, facing) in distances.clone().flat_map(|d| ["rr", "rl", "lr", "ll"].map(|f| (d, f)))
        {
            rows.push(format!("agent-labels,crossing,{d},{facing},{a}@0 {b}@{d}\n"));
        }
    }
    if is_shuffled {
        rows.shuffle(&mut rand_chacha::ChaCha8Rng::seed_from_u64(0));
    }
    let text = format!("algorithm,model,distance,facing,pins\n{}", rows.concat());
    fs::write(folder.join("batch.csv"), text).expect("the batch is written");
}

/// The worst time, and the seconds that one thread took.
fn replay(folder: &Path) -> (u64, f64) {
    let arguments = "replay batch.csv --depth meeting --threads 1 --out -".split(' ');
    let (outcomes, seconds) = execute(Command::new(BINARY).args(arguments).current_dir(folder));
    let mut outcomes = csv::Reader::from_reader(outcomes.as_bytes());
    let time = outcomes.headers().expect("a header").iter().position(|name| name == "time");
    let time = |row: csv::Result<csv::StringRecord>| row.ok()?.get(time?)?.parse::<u64>().ok();
    (outcomes.records().filter_map(time).max().expect("they meet"), seconds)
}

/// Builds Spin's verifier for the claim that all meet by round `worst`.
fn compile_model(folder: &Path, distances: &RangeInclusive<u64>, worst: u64) {
    fs::write(folder.join("model.pml"), include_str!("agent_labels.pml")).expect("it is written");
    let (least, most) = (distances.start(), distances.end());
    let sizes = format!("-DLABELS={LABELS} -DLEAST={least} -DMOST={most} -DWORST={worst}");
    execute(
        Command::new("spin").args(sizes.split(' ')).args(["-a", "model.pml"]).current_dir(folder),
    );
    execute(Command::new("cc").args(["-O2", "-DSAFETY", "-o", "pan", "pan.c"]).current_dir(folder));
}

/// Whether the claim holds, and the seconds that the verifier took.
fn search(folder: &Path) -> (bool, f64) {
    let (report, seconds) =
        execute(Command::new(folder.join("pan")).arg("-w18").current_dir(folder));
    (report.contains("errors: 0"), seconds)
}
