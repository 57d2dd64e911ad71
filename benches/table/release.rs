//! Rows that set the current code beside version 0.1.0.

use super::{BINARY, Target, campaign, ratio_row, row, seconds, side_by_side};
use std::path::{Path, PathBuf};
use std::process::Command;

const FAMILIES: &str = "random,valley,zigzag,runs,slow-cv,staircase,mixture,lone";
const FUZZ_CASES: u32 = 1000;

fn source() -> PathBuf {
    std::env::var_os("RELEASE_SOURCE").expect("scripts/bench.sh builds the release").into()
}

fn binary() -> PathBuf {
    source().join("target/release/rendezvous")
}

pub fn instance() {
    for family in ["random", "valley"] {
        let run = format!("run --distance 1e6 --labeling {family}");
        let times = side_by_side([(&binary(), &run), (Path::new(BINARY), &run)]);
        ratio_row(
            &format!("Speed of `run` at D = 10⁶ on `{family}`, over the release"),
            Target::AtLeast(2.5),
            times,
        );
    }
}

pub fn fuzz() {
    let fuzz = format!("fuzz --threads 1 --cases {FUZZ_CASES} --family {FAMILIES}");
    let [(old, old_seconds), (new, new_seconds)] =
        [&binary(), Path::new(BINARY)].map(|binary| campaign(binary, &fuzz));
    let what = "Cases a second in `fuzz`, on the release's families, over the release";
    ratio_row(what, Target::AtLeast(2.0), [old_seconds, new_seconds]);

    let count = |value: &serde_json::Value| value.as_f64().unwrap_or(0.0);
    let claims = old["claims"].as_object().expect("the claims reached").iter();
    let (claim, before, now) = claims
        .map(|(claim, before)| (claim, count(before), count(&new["claims"][claim])))
        .min_by(|a, b| (a.2 / a.1).total_cmp(&(b.2 / b.1)))
        .expect("a claim was reached");
    // The two draw different cases, so a count may fall short by chance: by two standard deviations.
    let is_as_often = old["claims"].as_object().into_iter().flatten().all(|(claim, before)| {
        let (before, now) = (count(before), count(&new["claims"][claim]));
        now >= before - 2.0 * (before + now).sqrt()
    });
    let measured = format!("`{claim}`, {now} cases against {before}");
    row(
        "The claim that lost the most cases in those runs",
        "as often, but for chance",
        Some(is_as_often),
        &measured,
    );
}

/// From nothing but the downloaded crates, as a newcomer would.
pub fn build() {
    let [new, old] = [Path::new(env!("CARGO_MANIFEST_DIR")), &source()].map(|source| {
        let target = tempfile::tempdir().expect("a scratch folder");
        let cargo = |arguments: &[&str]| {
            let mut command = Command::new(env!("CARGO"));
            command.args(arguments).arg("--locked").current_dir(source);
            seconds(command.env("CARGO_TARGET_DIR", target.path()))
        };
        cargo(&["fetch"]);
        cargo(&["build", "--release"]) + cargo(&["test", "--no-run"])
    });
    ratio_row(
        "Time to build the binary and the tests, over the release's",
        Target::AtMost(0.666),
        [new, old],
    );
}
