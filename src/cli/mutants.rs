//! `mutants`: the campaigns against each planted bug.

use super::arguments::{cases, seed};
use super::output::say_wrapped;
use super::{Exit, say};
use crate::check::Claim;
use crate::error::Result;
use crate::model::number::grouped;
use crate::search::mutation::{
    self, CERTIFY_DISTANCE, EXHAUST_DISTANCE, EXHAUST_WINDOW, FUZZ_DISTANCE, Verdict,
};
use crate::search::runner;
use clap::Args;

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

pub fn mutants(arguments: &Mutants) -> Result<Exit> {
    let verdicts = runner::pool(super::campaign::default_threads())?
        .install(|| mutation::catch_all(arguments.seed, arguments.cases))?;
    let caught = verdicts.iter().filter(|verdict| verdict.caught_by.is_some()).count();
    if arguments.json {
        say(format_args!("{:#}", serde_json::json!(verdicts)))?;
    } else {
        let row = |[name, fuzz, instances, exhaust, certify, change]: [&str; 6]| {
            say(format_args!(
                "{name:<20} {fuzz:<16} {instances:>9}  {exhaust:<16} {certify:<13} {change}"
            ))
        };
        row(["mutant", "fuzz", "instances", "exhaust", "certify", "change"])?;
        for verdict in &verdicts {
            let name = |claim: Option<Claim>| claim.map_or("SURVIVED", Claim::name);
            let certify = if verdict.certify_applies { name(verdict.certify) } else { "-" };
            row([
                verdict.name,
                name(verdict.caught_by),
                &grouped(verdict.instances),
                name(verdict.exhaust),
                certify,
                verdict.change,
            ])?;
        }
        let count = |is_wanted: fn(&Verdict) -> bool| {
            verdicts.iter().filter(|verdict| is_wanted(verdict)).count()
        };
        let (all, seed) = (verdicts.len(), arguments.seed);
        say_wrapped(&format!(
            "Caught {caught} of {all} with `fuzz --seed {seed} --max-distance {FUZZ_DISTANCE} --algorithm MUTANT`.\n\
             Caught {} of {all} with `exhaust --max-distance {EXHAUST_DISTANCE} --window {EXHAUST_WINDOW}`, and {} of {} with `certify --max-distance {CERTIFY_DISTANCE}`, which assumes the ruling set and the line.\n\
             A cell names the claim that failed. Mutants of Section 5 run on paths or cycles.",
            count(|verdict| verdict.exhaust.is_some()),
            count(|verdict| verdict.certify.is_some()),
            count(|verdict| verdict.certify_applies),
        ))?;
    }
    Ok(Exit::of(caught == verdicts.len()))
}
