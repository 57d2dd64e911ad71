//! `mutants`: the campaigns against each planted bug.

use super::arguments::{cases, seed};
use super::{Exit, say};
use crate::error::Result;
use crate::model::number::grouped;
use crate::search::{mutation, runner};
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
        say(format_args!("{:<20} {:<16} {:>9}  change", "mutant", "caught by", "instances"))?;
        for verdict in &verdicts {
            let claim = verdict.caught_by.map_or("SURVIVED", |claim| claim.name());
            say(format_args!(
                "{:<20} {claim:<16} {:>9}  {}",
                verdict.name,
                grouped(verdict.instances),
                verdict.change
            ))?;
        }
        let fuzz =
            format!("fuzz --seed {} --max-distance {}", arguments.seed, mutation::MAX_DISTANCE);
        say(format_args!(
            "Caught {caught} of {} with `{fuzz} --algorithm MUTANT`.",
            verdicts.len()
        ))?;
    }
    Ok(Exit::of(caught == verdicts.len()))
}
