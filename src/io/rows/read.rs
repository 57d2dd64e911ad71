//! Reads the rows of a result file.

use super::stored::{LEADING, SCHEMA};
use crate::base::error::{Result, invalid, quoted};
use crate::base::files;
use crate::io::table::header::Header;
use crate::io::table::lines::Lines;
use crate::io::table::{Record, Table};
use std::path::Path;
use std::sync::Arc;

/// The first columns of [`LEADING`] define the instance.
const INSTANCE_COLUMNS: usize = 8;

/// The rows of a result file, one at a time.
pub struct Reader {
    /// In bytes, unless it is a stream.
    pub size: Option<u64>,
    file: String,
    table: Table<'static>,
    last_header: Option<Arc<Header>>,
    /// Unknown columns that may be misspellings, since one of an instance's is absent.
    suspects: Vec<String>,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        let ((source, size), file) = (files::open(path)?, path.display().to_string());
        let table = Table::open(Lines::new(source, &file)?, &SCHEMA)?
            .ok_or_else(|| invalid!("{file}, line 1: no header names the column distance"))?;
        Ok(Self { size, file, table, last_header: None, suspects: Vec::new() })
    }

    /// A record to [read](Self::read) into.
    pub fn empty_record(&self) -> Record {
        self.table.empty_record()
    }

    /// Reads the next row's cells, and says if there is one. They are for [`update`](super::Stored::update), which
    /// takes longer and can run on any thread.
    #[inline]
    pub fn read(&mut self, record: &mut Record) -> Result<bool> {
        if !self.table.read(record)? {
            return Ok(false);
        }
        if self.last_header.as_ref().is_none_or(|last| !Arc::ptr_eq(last, &record.header)) {
            self.last_header = Some(Arc::clone(&record.header));
            if !LEADING[..INSTANCE_COLUMNS].iter().all(|column| record.has(column)) {
                let names = record.header.names.iter();
                for name in names.filter(|name| !name.is_empty() && !SCHEMA.knows(name)) {
                    if !self.suspects.contains(&quoted(name)) {
                        self.suspects.push(quoted(name));
                    }
                }
            }
        }
        Ok(true)
    }

    /// About the rows read so far.
    pub fn warnings(&self) -> Vec<String> {
        let ignored = (!self.suspects.is_empty())
            .then(|| format!("{}: ignoring the columns {}", self.file, self.suspects.join(", ")));
        ignored.into_iter().chain(self.table.warning()).collect()
    }
}
