//! Prints the table of `docs/performance.md`. Each figure is a ratio of times taken in this run.
//! Arguments name the rows to measure; the default is all.

use line_rendezvous::bench::{Space, baseline, fast, floor, vector_floor};
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

const SEEDS: u64 = 3;
const BINARY: &str = env!("CARGO_BIN_EXE_rendezvous");

/// The result and the seconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(work()), start.elapsed().as_secs_f64())
}

/// The mean labels read and seconds of the fast engine.
fn fast_mean(distance: u64) -> (f64, f64) {
    let repeats = (1_000_000 / distance).max(1);
    let (labels, seconds) =
        timed(|| (0..SEEDS * repeats).map(|run| fast(distance, run % SEEDS)).sum::<u64>());
    let runs = (SEEDS * repeats) as f64;
    (labels as f64 / runs, seconds / runs)
}

fn row(what: &str, target: &str, met: bool, measured: &str) {
    println!("| {what} | {target} | {measured} | {} |", if met { "met" } else { "**missed**" });
}

fn against_baseline() {
    let slow =
        timed(|| (0..SEEDS).map(|seed| baseline(10_000, seed)).sum::<u64>()).1 / SEEDS as f64;
    let quick = fast_mean(10_000).1;
    let measured = format!("{:.0}× ({:.1} ms against {slow:.2} s)", slow / quick, 1e3 * quick);
    row("One instance at D = 10⁴, over the baseline", "≥ 100×", slow >= 100.0 * quick, &measured);
}

fn exhaust() {
    let space = Space::default();
    let sample = space.sample(1000);
    let rate = |(instances, seconds): (u64, f64)| instances as f64 / seconds;
    let (slow, quick) = (rate(timed(|| sample.baseline())), rate(timed(|| space.sweep(1))));
    let measured = format!("{:.0}× ({quick:.0} against {slow:.0})", quick / slow);
    row(
        "Hard instances a second in the default `exhaust`",
        "≥ 1,000×",
        quick >= 1000.0 * slow,
        &measured,
    );
}

fn against_floor() {
    let (labels, seconds) = fast_mean(1_000_000);
    for (name, floor) in
        [("the floor", floor as fn(u64) -> u64), ("that floor, vectorized", vector_floor)]
    {
        let least = timed(|| floor(black_box(labels as u64))).1;
        let measured = format!("{:.1}× ({seconds:.2} s against {least:.2} s)", seconds / least);
        row(
            &format!("One instance at D = 10⁶, over {name}"),
            "≤ 8×",
            seconds <= 8.0 * least,
            &measured,
        );
    }
    println!("| Labels read per unit of D, at D = 10⁶ | | {:.0} | |", labels / 1e6);
}

/// The work depends on D/R, so the distances differ by powers of 4.
fn linearity() {
    let per_unit = |distance: u64| 1e9 * fast_mean(distance).1 / distance as f64;
    let costs = [10_000, 160_000, 2_560_000, 10_240_000].map(per_unit);
    let measured = format!("{} ns", costs.map(|cost| format!("{cost:.0}")).join(", "));
    let flat = costs.iter().all(|&cost| cost <= 1.25 * costs[0]);
    row("Time per unit of D at 10⁴ times 1, 16, 256 and 1,024", "no growth", flat, &measured);
}

/// Peak memory is per process, so each distance gets one of its own.
fn memory() {
    let peak = |distance: &str| {
        let child =
            Command::new(std::env::current_exe().ok()?).args(["peak", distance]).output().ok()?;
        String::from_utf8(child.stdout).ok()?.trim().parse::<u64>().ok()
    };
    if let [Some(first), Some(second)] = ["1000000", "10000000"].map(peak) {
        row(
            "Peak memory at D = 10⁶ and 10⁷",
            "≤ 256 MB",
            first.max(second) <= 256,
            &format!("{first} and {second} MB"),
        );
    }
}

fn print_peak(distance: u64) {
    fast(distance, 0);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok()
    });
    kilobytes.inspect(|kilobytes| println!("{}", kilobytes.div_ceil(1000)));
}

/// A campaign's summary and seconds.
fn campaign(arguments: &str) -> (serde_json::Value, f64) {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let (output, seconds) = timed(|| {
        Command::new(BINARY).args(arguments.split(' ')).arg("--out").arg(folder.path()).output()
    });
    assert!(output.expect("the binary runs").status.success());
    let summary = std::fs::read(folder.path().join("summary.json")).expect("a summary");
    (serde_json::from_slice(&summary).expect("valid JSON"), seconds)
}

fn threads() {
    for command in ["exhaust", "fuzz"] {
        let [one, two] =
            [1, 2].map(|threads| campaign(&format!("{command} --threads {threads}")).1);
        let measured = format!("{:.2}× ({two:.1} s against {one:.1} s)", one / two);
        row(
            &format!("Two threads over one, default `{command}`"),
            "≥ 1.8×",
            one >= 1.8 * two,
            &measured,
        );
    }
}

/// What the machine itself gains from its second core: two processes that share nothing.
fn processes() {
    let half = |shard: u32| campaign(&format!("exhaust --threads 1 --shard {shard}/2"));
    let one = half(0).1 + half(1).1;
    let two =
        timed(|| std::thread::scope(|scope| (scope.spawn(|| half(0)).thread().id(), half(1)))).1;
    println!(
        "| Two processes over one, default `exhaust` | | {:.2}× ({two:.1} s against {one:.1} s) | |",
        one / two
    );
}

fn hunt() {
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

fn main() {
    let asked: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let [peak, distance] = &asked[..]
        && peak == "peak"
    {
        return print_peak(distance.parse().expect("a distance"));
    }
    let rows: [(&str, fn()); 8] = [
        ("baseline", against_baseline),
        ("exhaust", exhaust),
        ("floor", against_floor),
        ("linearity", linearity),
        ("memory", memory),
        ("threads", threads),
        ("processes", processes),
        ("hunt", hunt),
    ];
    println!("| measure | target | measured | |\n|---|---|---|---|");
    for (_, measure) in
        rows.iter().filter(|(name, _)| asked.is_empty() || asked.iter().any(|word| word == name))
    {
        measure();
    }
}
