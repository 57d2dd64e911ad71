//! Label files: CSV with the columns `position` and `label`.

use super::cells::KEPT_DIGITS;
use super::table::{self, Record};
use crate::error::{Result, invalid, require};
use crate::model::{Label, Pins, limits};
use std::path::Path;

pub(super) const COLUMNS: [&str; 2] = ["position", "label"];

/// Adds a file's labels to `pins`.
pub fn read(path: &Path, pins: &mut Pins) -> Result<()> {
    parse(&super::files::read(path)?, &path.display().to_string(), pins)
}

pub(super) fn parse(bytes: &[u8], file: &str, pins: &mut Pins) -> Result<()> {
    let (before, mut long) = (pins.len(), LongLabels::default());
    table::parse(bytes, file, &COLUMNS, &COLUMNS, |record| {
        let position = record.exact("position", -limits::POSITION..=limits::POSITION)?;
        let position = position.ok_or_else(|| invalid!("the position is empty"))?;
        let label: Label =
            record.digits("label")?.ok_or_else(|| invalid!("the label is empty"))?.parse()?;
        long.note(record);
        pins.insert(position, label)
    })?;
    require!(pins.len() > before, "{file} has a header but no labels");
    if let (Some((line, text)), false) = (long.first, long.any_intact || long.zeros < 2) {
        return Err(invalid!(
            "{file}, line {line}: label {text} looks rounded by a spreadsheet, as every long label here has only zeros \
             after {KEPT_DIGITS} digits: keep the column as text, or write it with underscores if it is exact"
        ));
    }
    Ok(())
}

/// A spreadsheet that shows all digits of a long number fills those past the fifteenth with zeros.
/// One such label proves little; a file in which no long label has other digits there does.
#[derive(Default)]
struct LongLabels {
    first: Option<(u64, String)>,
    zeros: usize,
    any_intact: bool,
}

impl LongLabels {
    fn note(&mut self, record: &Record) {
        let text = record.get("label").unwrap_or_default();
        let digits: String = record.digits("label").ok().flatten().unwrap_or_default();
        let whole = digits.split('.').next().unwrap_or_default().trim_start_matches(['0', '+']);
        if whole.len() > KEPT_DIGITS && !text.contains(['_', '^', 'e', 'E']) {
            self.first.get_or_insert_with(|| (record.line, whole.to_owned()));
            self.zeros += whole.len() - KEPT_DIGITS;
            self.any_intact |= whole.bytes().skip(KEPT_DIGITS).any(|digit| digit != b'0');
        }
    }
}
