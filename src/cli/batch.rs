//! Runs the rows of a file on many threads, and gives their outcomes back in order.
//!
//! Each thread takes the next few rows from the file itself, so memory does not grow with the file.

use crate::algorithm::Catalog;
use crate::base::error::{Error, Result};
use crate::campaign::job::runner;
use crate::check::{Checker, Depth, Engine, Series, Setup};
use crate::io::rows::{CsvLines, Reader, Stored};
use crate::io::table::Record;
use std::fmt::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};

/// A chunk takes a few milliseconds: a row costs about its distance, and [`ROW_COST`] more.
const CHUNK_COST: u64 = 16_384;
const ROW_COST: u64 = 16;
/// How far the other threads may get ahead of a slow row.
const CHUNKS_AHEAD: usize = 256;
/// The outcomes of a chunk of more bytes wait with their thread, so that few of them pile up.
const LONG_BYTES: usize = 1 << 18;
/// A chunk of more bytes runs before any more rows are read, since its pins need the memory.
const HUGE_BYTES: usize = 1 << 23;
/// About the length of an outcome in CSV.
const ROW_BYTES: usize = 128;
const KEPT_SETUPS: usize = 256;

pub struct Options {
    pub file: String,
    pub catalog: Catalog,
    pub engine: Engine,
    pub depth: Depth,
    /// The one row to run, counting from 1.
    pub only: Option<u64>,
    /// Whether outcomes are wanted as CSV, in which case only bad rows get a line of text.
    pub as_csv: bool,
}

/// What came of some consecutive rows.
#[derive(Default)]
pub struct Chunk {
    pub text: String,
    pub csv: Vec<u8>,
    pub rows: u64,
    pub bad: u64,
    /// The bytes of the file up to here.
    pub offset: u64,
    /// What is wrong with the row after these.
    pub error: Option<Error>,
    /// Warnings that are due now.
    pub warnings: Vec<String>,
    /// In the last chunk: the rows that the file has.
    pub total: Option<u64>,
}

type NumberedRows = Vec<(u64, Record)>;

fn bytes(records: &NumberedRows) -> usize {
    records.iter().map(|(_, record)| record.cells.bytes()).sum()
}

fn cost(record: &Record, options: &Options) -> u64 {
    let is_slow = options.depth == Depth::Everything || options.engine == Engine::Stepwise;
    let number = |text: &str| text.parse().ok().or_else(|| Some(text.parse::<f64>().ok()? as u64));
    let distance = record.cell(record.header.key).text.filter(|_| !is_slow).and_then(number);
    ROW_COST + distance.unwrap_or(CHUNK_COST).min(CHUNK_COST) + record.cells.bytes() as u64 / 64
}

struct Source {
    reader: Reader,
    rows_read: u64,
    warned: Vec<String>,
    /// Each chunk's place in the output. `None` once the file has ended.
    places: Option<SyncSender<Receiver<Chunk>>>,
}

impl Source {
    /// Replaces `records` by the next rows, and gives their chunk so far, and where to send it.
    fn take(
        &mut self,
        options: &Options,
        records: &mut NumberedRows,
    ) -> Option<(Chunk, SyncSender<Chunk>)> {
        let places = self.places.clone()?;
        let (mut chunk, mut taken, mut spent) = (Chunk::default(), 0, 0);
        let is_first = self.rows_read == 0;
        while spent < CHUNK_COST && self.places.is_some() {
            if taken == records.len() {
                records.push((0, self.reader.empty_record()));
            }
            let (number, record) = &mut records[taken];
            match self.reader.read(record) {
                Ok(true) => {
                    self.rows_read += 1;
                    (*number, chunk.offset) = (self.rows_read, record.offset);
                    let is_wanted = options.only.is_none_or(|wanted| wanted == self.rows_read);
                    taken += usize::from(is_wanted);
                    spent += if is_wanted { cost(record, options) } else { 1 };
                }
                Ok(false) => (chunk.total, self.places) = (Some(self.rows_read), None),
                Err(error) => (chunk.error, self.places) = (Some(error), None),
            }
        }
        records.truncate(taken);
        // A misspelled column should be known before a long batch, not after it.
        if is_first || self.places.is_none() {
            chunk.warnings = self.reader.warnings();
            chunk.warnings.retain(|warning| !self.warned.contains(warning));
            self.warned.extend(chunk.warnings.clone());
        }
        let (sender, place) = sync_channel(usize::from(bytes(records) <= LONG_BYTES));
        places.send(place).ok()?;
        Some((chunk, sender))
    }
}

/// What one thread keeps from row to row.
struct Worker<'a> {
    options: &'a Options,
    setups: Vec<(Option<String>, Setup)>,
    series: Series,
    checker: Checker,
}

impl Worker<'_> {
    fn run(
        &mut self,
        number: u64,
        stored: &Stored,
        chunk: &mut Chunk,
        csv: &mut CsvLines,
    ) -> Result<()> {
        let Options { ref catalog, engine, depth, as_csv, .. } = *self.options;
        let setup = setup(&mut self.setups, catalog, stored)?;
        let (row, failures) =
            self.series.check(setup, &stored.instance, engine, depth, &mut self.checker)?;
        let mut faults = stored.differences(row, failures, depth);
        faults.iter_mut().for_each(|difference| difference.insert_str(0, "DIFFERS: "));
        for failure in failures {
            faults.push(format!("FAILED {}: {}", failure.claim, failure.detail));
        }
        if as_csv {
            csv.add_row(row);
        }
        if !as_csv || !faults.is_empty() {
            let verdict = if faults.is_empty() { "ok" } else { &faults.join("; ") };
            match row.outcome.time {
                Some(time) => writeln!(chunk.text, "row {number}: time {time}, {verdict}").ok(),
                None => writeln!(chunk.text, "row {number}: no meeting, {verdict}").ok(),
            };
        }
        chunk.rows += 1;
        chunk.bad += u64::from(!faults.is_empty());
        Ok(())
    }
}

/// A setup takes longer to make than a small run, so those in use are kept.
fn setup<'a>(
    kept: &'a mut Vec<(Option<String>, Setup)>,
    catalog: &Catalog,
    stored: &Stored,
) -> Result<&'a Setup> {
    let Stored { ref algorithm, model, c, .. } = *stored;
    let known = kept.iter().rposition(|(name, setup)| name == algorithm && setup.model() == model);
    if known.is_none() {
        let tested = catalog.get(algorithm.as_deref().unwrap_or(catalog.default_name()))?;
        if kept.len() > KEPT_SETUPS {
            kept.clear();
        }
        kept.push((algorithm.clone(), Setup::new(tested, model, None)));
    }
    let index = known.unwrap_or(kept.len() - 1);
    let setup = &mut kept[index].1;
    setup.c = c;
    Ok(setup)
}

/// The threads stop after their current rows when this is dropped.
pub struct Batch {
    /// One receiver for each chunk, in the file's order.
    pub places: Receiver<Receiver<Chunk>>,
    stop: Arc<AtomicBool>,
}

impl Batch {
    pub fn start(reader: Reader, options: Options, threads: usize) -> Result<Self> {
        let ((sender, places), stop) = (sync_channel(CHUNKS_AHEAD), Arc::<AtomicBool>::default());
        let source =
            Mutex::new(Source { reader, rows_read: 0, warned: Vec::new(), places: Some(sender) });
        let stopped = Arc::clone(&stop);
        runner::pool(threads)?.spawn_broadcast(move |_| {
            let (setups, series, checker) = Default::default();
            let mut worker = Worker { options: &options, setups, series, checker };
            let mut records = Vec::new();
            loop {
                // After a panic rows may be missing, and the channel that closes tells of it.
                let Ok(mut source) = source.lock() else { return };
                let Some((mut chunk, place)) = source.take(&options, &mut records) else {
                    return;
                };
                let _held = (bytes(&records) > HUGE_BYTES).then_some(source);
                let (mut csv, mut stored, mut before) =
                    (CsvLines::default(), Stored::default(), None);
                csv.bytes.reserve(usize::from(options.as_csv) * ROW_BYTES * records.len());
                for (number, record) in &records {
                    if stopped.load(Ordering::Relaxed) {
                        return;
                    }
                    let ran = stored
                        .update(before.replace(record), record)
                        .and_then(|()| worker.run(*number, &stored, &mut chunk, &mut csv));
                    if let Err(error) = ran {
                        chunk.error =
                            Some(error.at(format!("{}, line {}", options.file, record.line)));
                        break;
                    }
                }
                chunk.csv = csv.bytes;
                drop(stored);
                // What is kept for the next rows must be small.
                worker.series.leave_line();
                if bytes(&records) > LONG_BYTES {
                    (records, worker.series) = Default::default();
                }
                place.send(chunk).ok();
            }
        });
        Ok(Self { places, stop })
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}
