//! Reading a file within a size limit, and replacing one atomically.

use crate::error::{Error, Result, require};
use crate::model::limits;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

/// The start of the name of a file that is not finished.
pub const DRAFT_PREFIX: &str = ".rendezvous-draft-";

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = File::open(path).map_err(Error::io(path))?;
    // A pipe or a device has no size until it is read.
    let declared = file.metadata().map_or(0, |metadata| metadata.len());
    if declared <= limits::FILE_BYTES {
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(Error::io(path))?;
    }
    let fits = declared.max(bytes.len() as u64) <= limits::FILE_BYTES;
    require!(
        fits,
        "{} is larger than the limit of {} MiB",
        path.display(),
        limits::FILE_BYTES >> 20
    );
    Ok(bytes)
}

/// Leaves either the old file or the whole new one, whatever happens to the process or the disk.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let fill = |file: &File| {
        let mut buffered = BufWriter::new(file);
        write(&mut buffered)?;
        buffered.flush()
    };
    let attempt = || {
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return fill(&File::options().write(true).open(path)?);
        }
        let target: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // Made with `create_new`, the file gets the user's usual permissions.
        let draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .make_in(folder, |name| File::create_new(name))?;
        fill(draft.as_file())?;
        draft.as_file().sync_all()?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(Error::io(path))
}
