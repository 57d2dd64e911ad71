//! Prints the table of `docs/performance.md`. Each figure is a ratio of times taken in this run.
//! Arguments name the rows to measure; the default is all.

mod commands;
mod engines;
mod peer;

use std::hint::black_box;
use std::process::{Command, ExitCode};
use std::time::Instant;

const BINARY: &str = env!("CARGO_BIN_EXE_rendezvous");

const ROWS: [(&str, fn()); 10] = [
    ("baseline", engines::against_baseline),
    ("exhaust", engines::exhaust),
    ("floor", engines::against_floor),
    ("peer", peer::against_spin),
    ("linearity", engines::linearity),
    ("memory", engines::memory),
    ("class", commands::class),
    ("nimble", commands::nimble),
    ("threads", commands::threads),
    ("certify", commands::certify),
];

/// The result and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

/// The output and seconds of a command, which must succeed.
fn execute(command: &mut Command) -> (String, f64) {
    let (output, seconds) = timed(|| command.output().expect("the command starts"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    (String::from_utf8_lossy(&output.stdout).into_owned(), seconds)
}

/// The least seconds of each of two sides. They take turns, up to five times, for some seconds.
fn in_turns(mut seconds: impl FnMut(usize) -> f64) -> [f64; 2] {
    let (start, mut least) = (Instant::now(), [f64::INFINITY; 2]);
    for _ in (0..5).take_while(|_| start.elapsed().as_secs() < 4) {
        least = [0, 1].map(|side| least[side].min(seconds(side)));
    }
    least
}

fn row(what: &str, measured: &str) {
    println!("| {what} | {measured} |");
}

/// A row for the first of two times over the second.
fn ratio_row(what: &str, [over, under]: [f64; 2]) {
    row(what, &format!("{:.1}× ({over:.3} s, {under:.3} s)", over / under));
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
    for (name, measure) in ROWS {
        if asked.is_empty() || asked.iter().any(|word| word == name) {
            measure();
        }
    }
    ExitCode::SUCCESS
}
