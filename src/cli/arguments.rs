//! The command line.

use crate::check::{Constant, Engine};
use crate::error::{Error, Result};
use crate::model::{Class, Facing, Family, Labeling, Model, Topology, limits, number};
use crate::report::image::Image;
use crate::search::{Graphs, Shard, certify, exhaust};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// A parser of whole numbers that takes `1e6` and `1_000_000`.
fn whole<T>(
    what: &'static str,
    range: RangeInclusive<T>,
) -> impl Fn(&str) -> Result<T, Error> + Clone + Send + Sync + 'static
where
    T: TryFrom<i128> + PartialOrd + Display + Clone + Send + Sync + 'static,
{
    move |text| number::parse(text, what, range.clone())
}

fn distance(text: &str) -> Result<u64> {
    number::parse(text, "the distance", 1..=limits::DISTANCE)
}

fn class(text: &str) -> Result<Class> {
    number::parse(text, "the class", 1..=limits::CLASS)
}

fn seed(text: &str) -> Result<u64> {
    number::parse(text, "the seed", 0..=u64::MAX)
}

fn cases(text: &str) -> Result<u64> {
    number::parse(text, "the number of cases", 1..=1_000_000_000_000_000)
}

fn position(text: &str) -> Result<i64> {
    number::parse(text, "the position", -limits::POSITION..=limits::POSITION)
}

fn engine() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(["fast", "stepwise"])
        .map(|name| if name == "fast" { Engine::Fast } else { Engine::Stepwise })
}

/// Runs the rendezvous algorithm of Bourreau, Narayanan and Nolin (arXiv 2505.04564) and tries to
/// break its O(D·log* ℓmin) bound.
#[derive(Parser)]
#[command(name = crate::PROGRAM, version, after_help = "\
Examples:
  rendezvous run --distance 10
  rendezvous fuzz --cases 200 --max-distance 100

Exit codes: 0 all held, 1 a counterexample, 2 bad input or an I/O error, 3 stopped early.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run one instance and explain it
    #[command(after_help = "\
Examples:
  rendezvous run --distance 99 --diagram run.svg
  rendezvous run --distance 65 --labeling random:class=40 --pin 1@130 --json
  rendezvous run --distance 3 --topology cycle:7 --engine stepwise --trace trace.csv")]
    Run(Run),
    /// Print labels, and their ruling set, as CSV
    #[command(after_help = "\
Examples:
  rendezvous labels --labeling valley --from -5 --to 5
  rendezvous labels --pin 1@3 --from 0 --to 40 --ruling-set 4")]
    Labels(Labels),
    /// Check every instance of a finite space
    #[command(after_help = "\
Examples:
  rendezvous exhaust --max-distance 3 --window 3
  rendezvous exhaust --topology cycle --max-nodes 6")]
    Exhaust(Exhaust),
    /// Check random and adversarial instances
    #[command(after_help = "\
Examples:
  rendezvous fuzz --seed 7 --cases 200 --max-distance 1e4
  rendezvous fuzz --algorithm known-distance --cases 200 --max-distance 100 --out out/known")]
    Fuzz(Fuzz),
    /// Search for the worst ratio at one distance
    #[command(after_help = "\
Examples:
  rendezvous hunt --distance 27 --equal-class 6 --cases 2000")]
    Hunt(Hunt),
    /// Bound the meeting time over all labelings, with witnesses
    #[command(after_help = "\
Examples:
  rendezvous certify --max-distance 8 --max-class 6")]
    Certify(Certify),
    /// Show that the fuzzer catches every planted bug
    #[command(after_help = "\
Examples:
  rendezvous mutants --json")]
    Mutants(Mutants),
    /// Run the rows of a result file again
    #[command(after_help = "\
Examples:
  rendezvous replay out/fuzz/worst.csv
  rendezvous replay out/fuzz/worst.csv --row 1 --engine stepwise")]
    Replay(Replay),
    /// Plot the worst cases in result files
    #[command(after_help = "\
Examples:
  rendezvous plot out/fuzz/worst.csv out/certify/worst.csv -o ratios.png
  rendezvous plot out/fuzz/worst.csv out/known/worst.csv -o algorithms.svg")]
    Plot(Plot),
    /// Join the shards of a campaign
    #[command(after_help = "\
Examples:
  rendezvous fuzz --cases 100 --max-distance 50 --shard 0/2 --out out/part0
  rendezvous fuzz --cases 100 --max-distance 50 --shard 1/2 --out out/part1
  rendezvous merge out/part0 out/part1 --out out/whole")]
    Merge(Merge),
    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  rendezvous completions bash")]
    Completions {
        /// The shell that will load it
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct LabelSource {
    /// FAMILY:key=value,… with FAMILY one of random, valley, zigzag, runs, slow-cv, staircase, mixture, lone
    #[arg(long, value_name = "SPEC", default_value_t)]
    pub labeling: Labeling,
    /// Fix one label, as in 1@10 or 2^^5+3@-4; repeatable
    #[arg(long = "pin", value_name = "LABEL@POSITION", allow_hyphen_values = true)]
    pub pins: Vec<String>,
    /// Fix the labels in a CSV file with the columns position and label
    #[arg(long, value_name = "FILE")]
    pub labels: Option<PathBuf>,
}

#[derive(Args)]
pub struct Subject {
    /// The paper's algorithm (the default), a comparison algorithm or a mutant
    #[arg(long, value_name = "NAME")]
    pub algorithm: Option<String>,
    /// careful (agents meet at nodes only) or crossing (on edges too)
    #[arg(long, default_value_t)]
    pub model: Model,
    /// Check the bound C·D·log* ℓmin, as in 25000 or 200kappa [default: the proved bound]
    #[arg(long, allow_hyphen_values = true)]
    pub c: Option<Constant>,
}

#[derive(Args)]
pub struct Run {
    /// The distance between the starts: α is at 0, β at D
    #[arg(long, value_name = "D", value_parser = distance, allow_hyphen_values = true)]
    pub distance: u64,
    /// The round in which β wakes
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = whole("the delay", 0..=limits::DELAY), allow_hyphen_values = true)]
    pub delay: u64,
    /// Where port 0 leads at α's and at β's start: rr, rl, lr or ll
    #[arg(long, value_name = "XY", default_value_t)]
    pub facing: Facing,
    #[command(flatten)]
    pub source: LabelSource,
    /// line, half-line:END, path:LEFT..RIGHT or cycle:N
    #[arg(long, value_name = "T", default_value_t)]
    pub topology: Topology,
    #[command(flatten)]
    pub subject: Subject,
    /// stepwise goes round by round, and checks that fast agrees
    #[arg(long, default_value = "fast", value_parser = engine())]
    pub engine: Engine,
    /// Print the outcome as JSON
    #[arg(long)]
    pub json: bool,
    /// Write both positions in every round
    #[arg(long, value_name = "FILE.csv")]
    pub trace: Option<PathBuf>,
    /// Draw the run in space and time
    #[arg(long, value_name = "FILE.svg|png")]
    pub diagram: Option<Image>,
}

#[derive(Args)]
pub struct Labels {
    #[command(flatten)]
    pub source: LabelSource,
    /// The first position
    #[arg(long, value_name = "A", value_parser = position, allow_hyphen_values = true)]
    pub from: i64,
    /// The last position
    #[arg(long, value_name = "B", value_parser = position, allow_hyphen_values = true)]
    pub to: i64,
    /// Add the members and colors of Algorithm 3 for this R
    #[arg(long, value_name = "R", value_parser = whole("R", 1..=limits::RULING_SET as i64))]
    pub ruling_set: Option<i64>,
}

#[derive(Args)]
#[command(next_help_heading = "Campaign options")]
pub struct Campaign {
    #[command(flatten)]
    pub subject: Subject,
    /// One graph, as for run, or all of a kind: half-line, path or cycle
    #[arg(long, value_name = "T", default_value = "line")]
    pub topology: Graphs,
    /// The folder for the results [default: out/COMMAND]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Worker threads [default: Slurm's CPUs per task, or else all cores]
    #[arg(long, value_name = "N", value_parser = whole("the number of threads", 1..=limits::THREADS as usize))]
    pub threads: Option<usize>,
    /// Go on from the folder's checkpoint, if it has one
    #[arg(long)]
    pub resume: bool,
    /// Do only part I of N, counting from 0
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// Print each claim's count and least slack
    #[arg(long, short)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct Exhaust {
    /// The largest distance [default: 8, or all on small graphs]
    #[arg(long, value_name = "D", value_parser = whole("the distance", 1..=exhaust::MOST_DISTANCE))]
    pub max_distance: Option<u64>,
    /// The nodes that take every assignment of W + 1 labels [default: 6 for the paper's algorithm on the line, else less]
    #[arg(long, value_name = "W", value_parser = whole("the window", 1..=exhaust::MOST_WINDOW))]
    pub window: Option<usize>,
    /// With --topology path or cycle: the largest graph, whose labels 1 to N are permuted
    #[arg(long, value_name = "N", default_value_t = exhaust::Options::DEFAULT_NODES, value_parser = whole("the number of nodes", 2..=exhaust::MOST_NODES))]
    pub max_nodes: u64,
    #[command(flatten)]
    pub campaign: Campaign,
}

#[derive(Args)]
pub struct Sampling {
    /// The same seed and --cases give the same files on any number of threads
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = seed)]
    pub seed: u64,
    /// The number of instances [default: some seconds' worth]
    #[arg(long, value_name = "N", value_parser = cases, conflicts_with = "seconds")]
    pub cases: Option<u64>,
    /// Run for this long instead
    #[arg(long, value_name = "N", value_parser = whole("the number of seconds", 1..=100_000_000_u64))]
    pub seconds: Option<u64>,
}

#[derive(Args)]
pub struct Fuzz {
    #[command(flatten)]
    pub sampling: Sampling,
    /// The smallest distance
    #[arg(long, value_name = "D", default_value_t = 1, value_parser = distance)]
    pub min_distance: u64,
    /// The largest distance [default: 1e6, or what the graph and the algorithm allow]
    #[arg(long, value_name = "D", value_parser = distance)]
    pub max_distance: Option<u64>,
    /// The lowest class of label
    #[arg(long, value_name = "K", default_value_t = 1, value_parser = class)]
    pub min_class: Class,
    /// The highest class of label [default: 1000]
    #[arg(long, value_name = "K", value_parser = class)]
    pub max_class: Option<Class>,
    /// Use only these labeling families, separated by commas
    #[arg(long = "family", value_name = "NAMES", value_delimiter = ',')]
    pub families: Vec<Family>,
    /// Leave out the adversarial patterns of pins, for a blind search
    #[arg(long)]
    pub no_pins: bool,
    #[command(flatten)]
    pub campaign: Campaign,
}

#[derive(Args)]
pub struct Hunt {
    /// The distance between the starts
    #[arg(long, value_name = "D", value_parser = distance)]
    pub distance: u64,
    /// Use only labels of this class; one below 6 goes on in the next when it runs out
    #[arg(long, value_name = "K", value_parser = class)]
    pub equal_class: Option<Class>,
    #[command(flatten)]
    pub sampling: Sampling,
    #[command(flatten)]
    pub campaign: Campaign,
}

#[derive(Args)]
pub struct Certify {
    /// The smallest distance
    #[arg(long, value_name = "D", default_value_t = 1, value_parser = whole("the distance", 1..=certify::MOST_DISTANCE))]
    pub min_distance: u64,
    /// The largest distance
    #[arg(long, value_name = "D", default_value_t = 64, value_parser = whole("the distance", 1..=certify::MOST_DISTANCE))]
    pub max_distance: u64,
    /// The highest class of ℓmin
    #[arg(long, value_name = "K", default_value_t = 8, value_parser = whole("the class", 1..=certify::MOST_CLASS))]
    pub max_class: Class,
    #[command(flatten)]
    pub campaign: Campaign,
}

#[derive(Args)]
pub struct Mutants {
    /// Print a JSON list
    #[arg(long)]
    pub json: bool,
    /// The fuzzer's seed
    #[arg(long, value_name = "S", default_value_t = 0, value_parser = seed)]
    pub seed: u64,
    /// The instances after which a mutant counts as having survived
    #[arg(long, value_name = "N", default_value_t = 100_000, value_parser = cases)]
    pub cases: u64,
}

#[derive(Args)]
pub struct Replay {
    /// A result file, or any CSV file with a distance column
    #[arg(value_name = "FILE.csv")]
    pub file: PathBuf,
    /// Only this row, counting from 1 below the header
    #[arg(long, value_name = "N", value_parser = whole("the row", 1..=u32::MAX as usize))]
    pub row: Option<usize>,
    /// stepwise goes round by round, and checks that fast agrees
    #[arg(long, default_value = "fast", value_parser = engine())]
    pub engine: Engine,
}

#[derive(Args)]
pub struct Plot {
    /// Result files; rows of several algorithms give a comparison of their times
    #[arg(value_name = "FILE.csv", required = true)]
    pub files: Vec<PathBuf>,
    /// The picture to write
    #[arg(long, short, value_name = "FILE.svg|png")]
    pub output: Image,
}

#[derive(Args)]
pub struct Merge {
    /// The shards' output folders
    #[arg(value_name = "DIR", required = true)]
    pub folders: Vec<PathBuf>,
    /// The folder for the joined results
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Print each claim's count and least slack
    #[arg(long, short)]
    pub verbose: bool,
}
