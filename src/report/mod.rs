//! Everything that is read from or written to a file or shown to a reader.

mod cells;
mod chart;
pub(crate) mod construction;
pub(crate) mod diagram;
mod doubles;
pub(crate) mod drawing;
pub(crate) mod explain;
pub(crate) mod files;
pub(crate) mod folder;
mod header;
pub(crate) mod image;
pub(crate) mod label_file;
mod label_list;
mod lines;
mod mounts;
mod page;
pub(crate) mod proof;
pub(crate) mod ratios;
pub(crate) mod rows;
pub(crate) mod stored;
pub(crate) mod summary;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod wrap;

/// The version of result rows and summaries.
pub(crate) const FORMAT: u64 = 1;
