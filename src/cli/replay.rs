//! `replay`: runs the rows of a file.

use super::arguments::{engine, whole};
use super::{Context, Exit, complain, say};
use crate::check::{Checker, Depth, Engine, Setup, check_instance};
use crate::error::{Result, require};
use crate::model::number::grouped;
use crate::report::stored::{self, Stored};
use crate::search::runner;
use clap::Args;
use rayon::prelude::*;
use std::path::{Path, PathBuf};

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

pub fn read(path: &Path) -> Result<Vec<Stored>> {
    let (rows, unknown) = stored::read(path)?;
    if !unknown.is_empty() {
        complain(format_args!(
            "warning: {}: ignoring the columns {}",
            path.display(),
            unknown.join(", ")
        ));
    }
    Ok(rows)
}

pub fn replay(arguments: &Replay, context: &Context) -> Result<Exit> {
    /// The rows run between two reports.
    const BATCH: usize = 64;
    let file = arguments.file.display();
    let mut rows: Vec<(usize, Stored)> = (1..).zip(read(&arguments.file)?).collect();
    if let Some(wanted) = arguments.row {
        require!(wanted <= rows.len(), "{file} has no row {wanted}: it has {}", rows.len());
        rows.retain(|&(number, _)| number == wanted);
    }
    let replay = |(number, row): &(usize, Stored)| {
        let name = row.algorithm.as_deref().unwrap_or(context.catalog.default_name());
        let found = context.catalog.get(name).and_then(|subject| {
            let setup = Setup::new(subject, row.model, row.c);
            check_instance(
                &setup,
                &row.instance,
                arguments.engine,
                Depth::Everything,
                &mut Checker::default(),
            )
        });
        let found = found.map_err(|error| error.at(format!("{file}, line {}", row.line)))?;
        let time =
            found.row.outcome.time.map_or("no meeting".to_owned(), |time| format!("time {time}"));
        let differences =
            row.differences(&found).into_iter().map(|difference| format!("DIFFERS: {difference}"));
        let failures = found
            .failures
            .iter()
            .map(|failure| format!("FAILED {}: {}", failure.claim, failure.detail));
        let faults: Vec<String> = differences.chain(failures).collect();
        let verdict = if faults.is_empty() { "ok".to_owned() } else { faults.join("; ") };
        Ok((format!("row {number}: {time}, {verdict}"), faults.is_empty()))
    };
    // A stepwise run can take gigabytes.
    let pool = runner::pool(if arguments.engine == Default::default() {
        super::campaign::default_threads()
    } else {
        1
    })?;
    let mut bad = 0;
    for batch in rows.chunks(BATCH) {
        for outcome in pool.install(|| batch.par_iter().map(replay).collect::<Vec<Result<_>>>()) {
            let (line, ok) = outcome?;
            bad += usize::from(!ok);
            say(line)?;
        }
    }
    say(format_args!(
        "Rows replayed: {}. Rows that violate a claim or differ from the file: {}.",
        grouped(rows.len()),
        grouped(bad)
    ))?;
    Ok(Exit::of(bad == 0))
}
