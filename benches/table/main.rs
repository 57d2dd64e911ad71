//! Prints the tables of `docs/performance.md`. Each figure is a ratio of times taken in this run.
//! Arguments name the rows to measure; the default is all. `scripts/bench.sh` supplies the release.

mod commands;
mod engines;
mod release;

use std::hint::black_box;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

const BINARY: &str = env!("CARGO_BIN_EXE_rendezvous");

const ROWS: [(&str, fn()); 14] = [
    ("class", commands::class),
    ("deep", commands::deep),
    ("instance", release::instance),
    ("floor", engines::against_floor),
    ("fuzz", release::fuzz),
    ("threads", commands::threads),
    ("processes", commands::processes),
    ("replay", commands::replay),
    ("build", release::build),
    ("baseline", engines::against_baseline),
    ("exhaust", engines::exhaust),
    ("linearity", engines::linearity),
    ("memory", engines::memory),
    ("hunt", commands::hunt),
];

/// The result and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

/// The seconds of a command, which must succeed.
fn seconds(command: &mut Command) -> f64 {
    let (output, seconds) = timed(|| command.output().expect("the command starts"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    seconds
}

/// The least seconds of each of two commands. They take turns, up to five times, for some seconds.
fn side_by_side(commands: [(&Path, &str); 2]) -> [f64; 2] {
    let (start, mut least) = (Instant::now(), [f64::INFINITY; 2]);
    for _ in (0..5).take_while(|_| start.elapsed().as_secs() < 4) {
        for (least, (binary, arguments)) in least.iter_mut().zip(commands) {
            *least = least.min(seconds(Command::new(binary).args(arguments.split(' '))));
        }
    }
    least
}

/// A campaign's summary and seconds.
fn campaign(binary: &Path, arguments: &str) -> (serde_json::Value, f64) {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let seconds =
        seconds(Command::new(binary).args(arguments.split(' ')).arg("--out").arg(folder.path()));
    let summary = std::fs::read(folder.path().join("summary.json")).expect("a summary");
    (serde_json::from_slice(&summary).expect("valid JSON"), seconds)
}

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

fn row(what: &str, target: &str, met: Option<bool>, measured: &str) {
    let verdict = met.map_or("", |met| if met { "met" } else { "**missed**" });
    println!("| {what} | {target} | {measured} | {verdict} |");
}

/// A row for the first of two times over the second.
fn ratio_row(what: &str, target: Target, [over, under]: [f64; 2]) {
    let ratio = over / under;
    let (target, met) = match target {
        Target::AtLeast(least) => (format!("≥ {least}×"), Some(ratio >= least)),
        Target::AtMost(most) => (format!("≤ {most}×"), Some(ratio <= most)),
        Target::None => (String::new(), None),
    };
    row(what, &target, met, &format!("{ratio:.2}× ({over:.3} s against {under:.3} s)"));
}

fn main() -> ExitCode {
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let [peak, distance] = &asked[..]
        && peak == "peak"
    {
        engines::print_peak(distance.parse().expect("a distance"));
        return ExitCode::SUCCESS;
    }
    let names = ROWS.map(|(name, _)| name);
    if let Some(unknown) = asked.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!("unknown row '{unknown}': choose from {}", names.join(", "));
        return ExitCode::from(2);
    }
    println!("| measure | target | measured | |\n|---|---|---|---|");
    for (name, measure) in ROWS {
        if asked.is_empty() || asked.iter().any(|word| word == name) {
            measure();
        }
    }
    ExitCode::SUCCESS
}
