//! Reads the tables that users give: label files, and the cells of result files.

pub(crate) mod cells;
mod doubles;
mod fields;
pub(crate) mod header;
pub(crate) mod label_file;
mod label_list;
pub(crate) mod lines;
mod reader;
mod record;
#[cfg(test)]
mod tests;

pub(crate) use reader::Table;
pub(crate) use record::{Cell, Record};
