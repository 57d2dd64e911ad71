//! `replay`, `plot` and `mutants`.

use super::{Context, Exit, arguments, complain, say};
use crate::check::{Audit, Depth, Setup, examine};
use crate::error::{Result, invalid, require};
use crate::model::number::grouped;
use crate::report::ratios::{self, Point};
use crate::report::stored::{self, Stored};
use crate::search::{mutation, runner};
use rayon::prelude::*;
use std::path::Path;

fn read(path: &Path) -> Result<Vec<Stored>> {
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

pub fn replay(arguments: &arguments::Replay, context: &Context) -> Result<Exit> {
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
            examine(
                &setup,
                &row.instance,
                arguments.engine,
                Depth::Everything,
                &mut Audit::default(),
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

pub fn plot(arguments: &arguments::Plot) -> Result<Exit> {
    let (mut points, mut unmet) = (Vec::new(), 0);
    for path in &arguments.files {
        for row in read(path)? {
            let point = Point::of_stored(&row)
                .map_err(|error| error.at(format!("{}, line {}", path.display(), row.line)))?;
            unmet += usize::from(point.is_none());
            points.extend(point);
        }
    }
    if points.is_empty() {
        let names: Vec<String> =
            arguments.files.iter().map(|path| path.display().to_string()).collect();
        return Err(invalid!("nothing to plot: no row of {} has a meeting time", names.join(", ")));
    }
    arguments.output.save(&ratios::draw(&points, unmet)?)?;
    if unmet > 0 {
        complain(format_args!(
            "warning: rows left out because the agents never met: {}",
            grouped(unmet)
        ));
    }
    say(format_args!(
        "Wrote {} from {} rows.",
        arguments.output.path.display(),
        grouped(points.len())
    ))?;
    Ok(Exit::Held)
}

pub fn mutants(arguments: &arguments::Mutants) -> Result<Exit> {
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
