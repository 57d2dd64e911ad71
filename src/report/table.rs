//! The one reader of CSV files, as editors and spreadsheets save them.

use crate::error::{Result, invalid, require};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The lines searched for the header.
const TITLE_LINES: usize = 100;

/// A row of a table whose header has been found.
pub struct Record<'a> {
    pub line: u64,
    pub delimiter: u8,
    pub header: &'a [String],
    cells: &'a csv::StringRecord,
}

impl Record<'_> {
    pub fn has(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// The cell's text; `None` if it is empty or the file has no such column.
    pub fn get(&self, column: &str) -> Option<&str> {
        let cell = self.cells.get(self.header.iter().position(|name| name == column)?)?.trim();
        // Spreadsheet users protect long numbers as '123 or ="123".
        let bare = cell
            .strip_prefix("=\"")
            .and_then(|rest| rest.strip_suffix('"'))
            .or(cell.strip_prefix('\''));
        Some(bare.unwrap_or(cell).trim_matches('"')).filter(|text| !text.is_empty())
    }

    /// Fails if the row ends before one of these columns.
    pub fn reach(&self, columns: &[&str]) -> Result<()> {
        let cut =
            self.header.iter().skip(self.cells.len()).find(|name| columns.contains(&name.as_str()));
        cut.map_or(Ok(()), |name| Err(invalid!("the row ends before its {name} cell")))
    }
}

fn decode(bytes: &[u8]) -> Result<String> {
    require!(!bytes.starts_with(b"PK\x03\x04"), "this is a workbook or an archive: save it as CSV");
    let zeros = |first: usize| {
        bytes.iter().take(400).skip(first).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let encoding = match (Encoding::for_bom(bytes), zeros(0), zeros(1)) {
        (Some((marked, _)), ..) => marked,
        (None, even, odd) if odd > 4 * even + 2 => UTF_16LE,
        (None, even, odd) if even > 4 * odd + 2 => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Every cell that is read is ASCII, on which all Windows code pages agree.
        _ => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    require!(!text.contains('\0'), "this is not UTF-8, UTF-16 or Windows text");
    Ok(text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n"))
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

fn names(cells: &csv::StringRecord) -> Vec<String> {
    let name = |cell: &str| {
        let words = cell
            .split(|c: char| c.is_whitespace() || "-_\"\u{feff}".contains(c))
            .filter(|word| !word.is_empty());
        words.collect::<Vec<_>>().join("_").to_lowercase()
    };
    cells.iter().map(name).collect()
}

/// Calls `visit` on each row of the table that has the `required` columns. `known` are all the
/// columns that `visit` reads. Errors name the file and the line.
pub fn read(
    path: &Path,
    required: &[&str],
    known: &[&str],
    visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    parse(&super::files::read(path)?, &path.display().to_string(), required, known, visit)
}

pub fn parse(
    bytes: &[u8],
    file: &str,
    required: &[&str],
    known: &[&str],
    mut visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let text = decode(bytes).map_err(|error| error.at(file))?;
    require!(!text.trim().is_empty(), "{file} is empty");
    let has_required =
        |header: &[String]| required.iter().all(|column| header.iter().any(|name| name == column));
    let candidates = DELIMITERS.into_iter().rev().flat_map(|delimiter| {
        let headers = reader(&text, delimiter)
            .into_records()
            .take(TITLE_LINES)
            .flatten()
            .map(|cells| names(&cells));
        let found = headers.enumerate().filter(|(_, header)| has_required(header));
        found.map(move |(index, header)| (delimiter, index, header))
    });
    let fit = |(_, index, header): &(u8, usize, Vec<String>)| {
        (
            header.iter().filter(|name| known.contains(&name.as_str())).count(),
            std::cmp::Reverse(*index),
        )
    };
    let (delimiter, index, header) = candidates.max_by_key(fit).ok_or_else(|| {
        invalid!("{file}, line 1: no header names the columns {}", required.join(" and "))
    })?;

    let (mut line, mut counted) = (1, 0);
    for (position, cells) in reader(&text, delimiter).into_records().enumerate().skip(index) {
        let cells = cells.map_err(|error| invalid!("{file}: {error}"))?;
        // The reader's own position is that of any blank lines before the record.
        let start = cells.position().map_or(0, |position| position.byte() as usize);
        let start = text.len() - text[start..].trim_start_matches('\n').len();
        line += text[counted..start].matches('\n').count() as u64;
        counted = start;
        let record = Record { line, delimiter, header: &header, cells: &cells };
        let outcome = if position == index {
            check_header(&header, known)
        } else {
            check_row(&record, &mut visit)
        };
        outcome.map_err(|error| error.at(format!("{file}, line {line}")))?;
    }
    Ok(())
}

fn check_header(header: &[String], known: &[&str]) -> Result<()> {
    let doubled =
        known.iter().find(|column| header.iter().filter(|name| name == column).count() > 1);
    doubled.map_or(Ok(()), |column| Err(invalid!("the header has two columns named {column}")))
}

fn check_row(record: &Record, visit: &mut impl FnMut(&Record) -> Result<()>) -> Result<()> {
    let Record { cells, header, delimiter, .. } = *record;
    let filled = |cell: &&str| !cell.trim().is_empty();
    let is_comment = cells[0].starts_with('#') && !cells.iter().skip(1).any(|cell| filled(&cell));
    // Joined files repeat their header.
    let is_header =
        !cells[0].starts_with(|c: char| c.is_ascii_digit() || c == '-') && names(cells) == header;
    if !cells.iter().any(|cell| filled(&cell)) || is_comment || is_header {
        return Ok(());
    }
    let holds_a_row = |cell: &str| {
        cell.lines()
            .skip(1)
            .any(|rest| rest.split(delimiter as char).count() >= header.len().max(2))
    };
    require!(!cells.iter().any(holds_a_row), "a quote is not closed, and swallows the rows below");
    require!(
        !cells.iter().skip(header.len()).any(|cell| filled(&cell)),
        "the row has {} cells and the header {}: put quotes around a cell that holds a {:?}",
        cells.len(),
        header.len(),
        delimiter as char
    );
    visit(record)
}
