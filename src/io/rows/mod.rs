//! Result rows: their columns, written and read back.

mod columns;
mod read;
mod stored;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use columns::{CsvLines, constant};
pub(crate) use read::Reader;
pub(crate) use stored::Stored;
pub(crate) use write::*;

/// The version of result rows and summaries.
pub(crate) const FORMAT: u64 = 1;
/// The program that a row's command calls, unless a user's own wrote it.
pub(crate) const PROGRAM: &str = "rendezvous";
/// The algorithm that it runs without `--algorithm`.
pub(crate) const DEFAULT: &str = crate::algorithm::variant::NAME;
pub(crate) const COUNTEREXAMPLES: &str = "counterexamples.csv";
/// The last column of a campaign's rows, and a key of its summary, if the algorithm is the user's.
pub(crate) const FINGERPRINT: &str = "fingerprint";
