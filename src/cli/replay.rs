//! `replay`: runs the rows of a file.

use super::arguments::{engine, whole};
use super::batch::{Batch, Options};
use super::campaign::default_threads;
use super::output::{self, complain, say_beside, warn};
use super::progress::Progress;
use super::task::{self, Task};
use super::{Context, Exit};
use crate::base::error::{Error, Result, invalid, require};
use crate::base::files::{self, Output};
use crate::base::limits;
use crate::base::number::grouped;
use crate::check::{Depth, Engine};
use crate::io::rows::{self, Reader, Stored};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

const TICK: Duration = Duration::from_millis(50);
/// The time after a signal to save the outcomes so far.
const SAVING: Duration = Duration::from_secs(3);
/// The outcomes of a batch that ends early are saved if there are this many.
const WORTH_KEEPING: u64 = 100;

#[derive(Args)]
pub struct Replay {
    /// A result file, or any CSV file with a distance column; - is standard input
    #[arg(value_name = "FILE.csv")]
    pub file: PathBuf,
    /// Only this row, counting from 1 below the header
    #[arg(long, value_name = "N", value_parser = whole("the row", 1..=u64::MAX))]
    pub row: Option<u64>,
    /// stepwise goes round by round, and checks that fast agrees
    #[arg(long, default_value = "fast", value_parser = engine())]
    pub engine: Engine,
    /// Write every row's outcome, in order, and print only the bad rows; - is standard output
    #[arg(long, short, value_name = "FILE.csv")]
    pub out: Option<PathBuf>,
    /// Check the claims on the meeting, also those on whole trajectories, or also the ruling sets
    #[arg(long, default_value = "everything", value_parser = depth())]
    pub depth: Depth,
    /// Worker threads [default: as for a campaign, and 1 for the stepwise engine]
    #[arg(long, value_name = "N", value_parser = whole("the number of threads", 1..=limits::THREADS as usize))]
    pub threads: Option<usize>,
}

fn depth() -> impl TypedValueParser<Value = Depth> {
    PossibleValuesParser::new(["meeting", "trajectories", "everything"]).map(|name| match &*name {
        "meeting" => Depth::Meeting,
        "trajectories" => Depth::Trajectories,
        _ => Depth::Everything,
    })
}

/// Visits the rows of a result file, one at a time. Errors name the file and the line.
pub fn for_each_row(path: &Path, mut visit: impl FnMut(Stored) -> Result<()>) -> Result<()> {
    let mut reader = Reader::open(path)?;
    let mut record = reader.empty_record();
    while reader.read(&mut record)? {
        let mut stored = Stored::default();
        stored
            .update(None, &record)
            .and_then(|()| visit(stored))
            .map_err(|error| error.at(format!("{}, line {}", path.display(), record.line)))?;
    }
    warn(reader.warnings());
    Ok(())
}

#[derive(Default)]
struct Counts {
    rows: u64,
    bad: u64,
}

pub fn replay(arguments: &Replay, context: &Context) -> Result<Exit> {
    let Replay { ref file, row, engine, depth, .. } = *arguments;
    let out = arguments.out.as_deref();
    let reader = Reader::open(file)?;
    let mut output = out.map(|out| output::open(out).map_err(Error::io(out))).transpose()?;
    let task = task::stop_within(SAVING)?;
    let (size, catalog, as_csv) = (reader.size, context.catalog.clone(), out.is_some());
    let options =
        Options { file: file.display().to_string(), catalog, engine, depth, only: row, as_csv };
    // A stepwise run can take gigabytes.
    let usual = if engine == Engine::Stepwise { 1 } else { default_threads() };
    let batch = Batch::start(reader, options, arguments.threads.unwrap_or(usual))?;

    let mut counts = Counts::default();
    let ended = gather(arguments, batch, size, output.as_mut(), &mut counts, &task);
    let Counts { rows, bad } = counts;
    let mut kept = String::new();
    if let Some((output, out)) = output.zip(out) {
        if matches!(ended, Ok(true)) {
            files::unless_closed(output.finish(), out)?;
        } else if rows >= WORTH_KEEPING
            && !matches!(ended, Err(Error::Io { .. }))
            && let Ok(Some(name)) = output.finish_as_partial()
        {
            kept = format!(
                "; the outcomes of the first {} rows are in {}",
                grouped(rows),
                name.display()
            );
        }
    }
    let is_whole = ended.map_err(|error| match error {
        _ if kept.is_empty() => error,
        Error::ToolFault(cause) => Error::ToolFault(cause + &kept),
        _ => invalid!("{error}{kept}"),
    })?;
    say_beside(
        out,
        format_args!(
            "Rows replayed: {}. Rows that violate a claim or differ from the file: {}.",
            grouped(rows),
            grouped(bad)
        ),
    )?;
    if !is_whole {
        complain(format_args!("Stopped by a signal{kept}."));
        return Ok(Exit::Stopped);
    }
    Ok(Exit::of(bad == 0))
}

/// Writes the chunks as they come, and returns whether they all came before a signal.
fn gather(
    arguments: &Replay,
    batch: Batch,
    size: Option<u64>,
    mut output: Option<&mut Output>,
    counts: &mut Counts,
    task: &Task,
) -> Result<bool> {
    let (out, progress) = (arguments.out.as_deref(), Progress::new(0.0, 0));
    let mut save =
        |write: &dyn Fn(&mut dyn Write) -> std::io::Result<()>| match output.as_mut().zip(out) {
            Some((output, out)) => files::unless_closed(write(output.writer()), out),
            None => Ok(()),
        };
    save(&rows::write_header)?;
    loop {
        let Some(place) = wait(&batch.places, task)? else { return Ok(false) };
        let Some(chunk) = wait(&place, task)? else { return Ok(false) };
        warn(chunk.warnings);
        save(&|out| out.write_all(&chunk.csv))?;
        if let Some(text) = chunk.text.strip_suffix('\n') {
            say_beside(out, text)?;
        }
        counts.rows += chunk.rows;
        counts.bad += chunk.bad;
        if let Some(error) = chunk.error {
            return Err(error);
        }
        if let Some(total) = chunk.total {
            let (file, wanted) = (arguments.file.display(), arguments.row.unwrap_or(0));
            require!(wanted <= total, "{file} has no row {wanted}: it has {total}");
            return Ok(true);
        }
        let fraction = size.map(|size| (chunk.offset as f64 / size as f64).min(1.0));
        progress.show(fraction, counts.rows, &format!("{} rows", grouped(counts.rows)), counts.bad);
    }
}

/// `None` if a signal comes first.
fn wait<T>(receiver: &Receiver<T>, task: &Task) -> Result<Option<T>> {
    while !task.is_interrupted() {
        match receiver.recv_timeout(TICK) {
            Ok(value) => return Ok(Some(value)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Err(Error::panicked("a row")),
        }
    }
    Ok(None)
}
