//! A campaign's output folder: its lock, its checkpoint and its result files.

use super::files::{self, DRAFT_PREFIX};
use super::summary::Summary;
use super::{ratios, rows};
use crate::error::{Error, Result, invalid, require};
use crate::search::{REVISION, Search, State};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

const CHECKPOINT: &str = "checkpoint.json";
const SUMMARY: &str = "summary.json";
pub const COUNTEREXAMPLES: &str = "counterexamples.csv";

#[derive(Serialize, Deserialize)]
struct Envelope<'a> {
    /// The campaign's revision, so that a release that lacks it refuses the checkpoint.
    format: u32,
    crc32: u32,
    #[serde(borrow)]
    state: &'a RawValue,
}

/// The checkpoint in a folder, if there is one.
pub fn load(folder: &Path) -> Result<Option<State>> {
    let path = folder.join(CHECKPOINT);
    let bytes = match files::read(&path) {
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    let damaged =
        |cause: &dyn std::fmt::Display| invalid!("{} is damaged: {cause}", path.display());
    let Envelope { format, crc32, state } =
        serde_json::from_slice(&bytes).map_err(|error| damaged(&error))?;
    require!(
        (1..=REVISION).contains(&format),
        "{} has format {format}; this release reads formats 1 to {REVISION}",
        path.display()
    );
    if crc32 != crc32fast::hash(state.get().as_bytes()) {
        return Err(damaged(&"its checksum does not match"));
    }
    serde_json::from_str(state.get()).map(Some).map_err(|error| damaged(&error))
}

/// A folder that no other process is writing to. The system drops the lock when this one ends.
pub struct Folder {
    pub path: PathBuf,
    _lock: File,
}

impl Folder {
    pub fn lock(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(Error::io(path))?;
        let name = path.join(".lock");
        let lock =
            File::options().append(true).create(true).open(&name).map_err(Error::io(&name))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => {
                return Err(invalid!(
                    "{} is in use by another process: choose another --out",
                    path.display()
                ));
            }
            // Some cluster file systems have no locks. Refusing to run there would help nobody.
            Err(TryLockError::Error(error)) => {
                eprintln!("warning: cannot lock {}: {error}", path.display())
            }
            Ok(()) => {}
        }
        for entry in fs::read_dir(path).map_err(Error::io(path))?.flatten() {
            if entry.file_name().to_string_lossy().starts_with(DRAFT_PREFIX) {
                fs::remove_file(entry.path()).ok();
            }
        }
        Ok(Self { path: path.to_owned(), _lock: lock })
    }

    /// Makes way for another campaign. An unfinished one's checkpoint moves to a folder of its
    /// own, which is returned, so that a forgotten `--resume` loses nothing.
    pub fn clear(&self) -> Result<Option<PathBuf>> {
        let unfinished = load(&self.path)
            .is_ok_and(|state| state.is_some_and(|state| !state.finished && state.done.len() > 0));
        let aside = (1..)
            .map(|number| self.path.join(format!("unfinished-{number}")))
            .find(|path| !path.exists())
            .filter(|_| unfinished);
        if let Some(aside) = &aside {
            fs::create_dir(aside)
                .and_then(|()| fs::rename(self.path.join(CHECKPOINT), aside.join(CHECKPOINT)))
                .map_err(Error::io(aside))?;
        }
        // The old summary must not vouch for the new files.
        let summary = self.path.join(SUMMARY);
        match fs::remove_file(&summary) {
            Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::io(&summary)(error)),
            _ => Ok(aside),
        }
    }

    pub fn save_checkpoint(&self, state: &State) -> Result<()> {
        files::replace(&self.path.join(CHECKPOINT), |out| {
            let (format, state) = (state.spec.revision, serde_json::value::to_raw_value(state)?);
            let envelope =
                Envelope { format, crc32: crc32fast::hash(state.get().as_bytes()), state: &state };
            Ok(serde_json::to_writer(out, &envelope)?)
        })
    }

    /// The summary goes last: once it says `complete`, the other files are final.
    pub fn save_results(&self, summary: &Summary) -> Result<()> {
        let worst = summary.state.tally.worst.rows();
        let certified = matches!(summary.state.spec.search, Search::Certify(_));
        files::replace(&self.path.join("worst.csv"), |out| {
            rows::write_worst(out, worst.clone(), certified)
        })?;
        files::replace(&self.path.join(COUNTEREXAMPLES), |out| {
            rows::write_counterexamples(out, summary.counterexamples)
        })?;
        let points: Vec<_> = worst.clone().filter_map(ratios::Point::of_row).collect();
        let plot = ratios::draw(&points, worst.count() - points.len())?;
        files::replace(&self.path.join("ratios.svg"), |out| out.write_all(plot.as_bytes()))?;
        files::replace(&self.path.join(SUMMARY), |out| writeln!(out, "{:#}", summary.to_json()))
    }
}
