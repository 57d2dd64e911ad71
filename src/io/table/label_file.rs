//! Label files: a table with the columns `position` and `label`, or a bare list.

use super::cells::{self, bare};
use super::doubles::{LongLabels, Rounding};
use super::header::Schema;
use super::label_list::{self, Entry};
use super::lines::Lines;
use super::{Record, Table};
use crate::base::error::{Result, invalid, quoted, require};
use crate::base::limits;
use crate::base::number::decimal::Decimal;
use crate::model::Position;
use crate::model::label::Label;
use crate::model::labeling::Pins;
use std::path::Path;

const SCHEMA: Schema = Schema {
    key: "label",
    read: &[&["position", "label"]],
    unread: &["log_star", "member", "color"],
};
/// How the output of `labels` begins.
pub const HEADER: &str = "position,label,log_star";
const WAY_OUT: &str = "keep the column as text (colClasses=\"character\" in R, dtype=str in pandas), \
    or write an underscore in a label that is exact";

/// Adds a file's labels to `pins`, and returns warnings.
pub fn read(path: &Path, pins: &mut Pins) -> Result<Vec<String>> {
    parse(&crate::base::files::read(path)?, &path.display().to_string(), pins)
}

pub(super) fn parse(bytes: &[u8], file: &str, pins: &mut Pins) -> Result<Vec<String>> {
    let at = |line: u64| format!("{file}, line {line}");
    let (mut labels, mut lines) = (Vec::from_iter(pins.iter()), Vec::<u32>::new());
    let (mut long, mut warnings) = (LongLabels::default(), Vec::new());
    let mut add = |entry: Entry, is_exact: bool| {
        Pins::admit(lines.len() + 1)?;
        labels.push((
            position(&entry, lines.len())?,
            label(&entry, (!is_exact).then_some(&mut long))?,
        ));
        lines.push(entry.line as u32);
        Ok(())
    };
    if let Some(mut table) = Table::open(Lines::new(bytes, file)?, &SCHEMA)? {
        let (mut record, mut count) = (table.empty_record(), 0);
        while table.read(&mut record)? {
            let entry =
                entry(&record, count, |warning| warnings.push(format!("{file}: {warning}")));
            // As `with_texts` writes it. A program that rounds drops the quotes, or adds others.
            let is_exact = record.first_quoted == Some(1) && bytes.starts_with(HEADER.as_bytes());
            entry
                .and_then(|entry| add(entry, is_exact))
                .map_err(|error| error.at(at(record.line)))?;
            count += 1;
        }
        require!(count > 0, "{file} has a header but no labels");
        warnings.extend(table.warning());
    } else {
        let doubts = label_list::read(|| Lines::new(bytes, file), |entry| add(entry, false))?;
        let skipped: String = doubts.iter().map(|doubt| format!("; {doubt}")).collect();
        require!(
            !lines.is_empty(),
            "{file} has no labels, and no header names the column label{skipped}"
        );
        warnings.extend(doubts);
    }
    // Rounding makes labels collide, so it is the cause to name first.
    let mut doubt = None;
    if let Some((rounding, line, digits)) = long.rounding() {
        let label = format!("{}: label {}", at(line), quoted(digits));
        let cause = match rounding {
            Rounding::Spreadsheet => {
                "by a spreadsheet, as the long labels here have only zeros after 15 digits"
            }
            Rounding::Double => "to a double, as R, jq and floats in pandas do past 2^53",
            Rounding::Possible => "",
        };
        require!(cause.is_empty(), "{label} looks rounded {cause}: {WAY_OUT}");
        doubt = Some(format!("{label} may have been rounded to a double: {WAY_OUT}"));
    }
    *pins = Pins::distinct(labels).map_err(|(index, error)| {
        let place = at(lines[index - pins.len()].into());
        match &doubt {
            Some(doubt) => invalid!("{place}: {error}; {doubt}"),
            None => error.at(place),
        }
    })?;
    warnings.extend(doubt);
    Ok(warnings)
}

/// The labels, each with its text to go below [`HEADER`]. Where exact labels would make the file look
/// rounded, they are put in quotes, which changes nothing for a reader of CSV.
pub fn with_texts(
    mut labels: impl Iterator<Item = Label>,
) -> impl Iterator<Item = (Label, String)> {
    /// So many are judged together, so that one that looks rounded by chance stays as it is.
    const GROUP: usize = 256;
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut written = LongLabels::default();
    let groups = std::iter::from_fn(move || {
        let mut group =
            Vec::from_iter(labels.by_ref().take(GROUP).map(|label| (label, label.to_string())));
        let mut with_group = written.clone();
        for (_, text) in group.iter().filter(|(_, text)| is_digits(text)) {
            with_group.add(0, text);
        }
        if with_group.rounding().is_none() {
            written = with_group;
        } else {
            for (_, text) in group.iter_mut().filter(|(_, text)| is_digits(text)) {
                if LongLabels::could_be_rounded(text) {
                    *text = format!("\"{text}\"");
                } else {
                    written.add(0, text);
                }
            }
        }
        (!group.is_empty()).then_some(group)
    });
    groups.flatten()
}

/// With no `position` column, no other column may be one that was meant as such.
fn entry(record: &Record, index: usize, mut warn: impl FnMut(&str)) -> Result<Entry> {
    let position = record.has("position").then(|| record.get("position").unwrap_or_default());
    let others = record.header.names.iter().zip(record.cells.iter()).filter(|_| position.is_none());
    for (name, cell) in others.filter(|(name, cell)| !SCHEMA.knows(name) && cells::is_number(cell))
    {
        // pandas numbers its rows from 0 and R from 1, in a column with no name.
        let first = bare(cell).parse::<usize>().ok().and_then(|number| number.checked_sub(index));
        require!(
            name.is_empty() && first.is_some_and(|first| first <= 1),
            "no header names the column position: rename the column {} if it holds them, or else remove it",
            quoted(name)
        );
        if (index, first) == (0, Some(1)) {
            warn(
                "the column with no name is taken for row numbers, and the labels go to positions 0, 1, 2, …",
            );
        }
    }
    let label = record.get("label").unwrap_or_default();
    let is_spaced = label.contains(' ') && label.chars().all(|c| c == ' ' || c.is_ascii_digit());
    require!(
        !is_spaced || record.header.names.len() > 1,
        "{} could be several numbers or one: give one label a line, in digits only",
        quoted(label)
    );
    Ok(Entry {
        line: record.line,
        position: position.map(str::to_owned),
        label: label.to_owned(),
        delimiter: record.header.delimiter,
    })
}

fn position(entry: &Entry, index: usize) -> Result<Position> {
    let Some(text) = entry.position.as_deref().map(bare) else { return Ok(index as Position) };
    require!(!text.is_empty(), "the position is empty");
    cells::exact(text, entry.delimiter, "position", -limits::POSITION..=limits::POSITION)
}

fn label(entry: &Entry, long: Option<&mut LongLabels>) -> Result<Label> {
    let written = bare(&entry.label);
    require!(!written.is_empty(), "the label is empty");
    if let Some(value @ 1..) = cells::short(written) {
        return Ok(Label::small(value));
    }
    let text = cells::plain(written, entry.delimiter, true).map_err(|error| error.at("label"))?;
    let is_positive = |number: &Decimal| !number.digits.is_empty() && !text.starts_with(['-', '−']);
    let Some(number) = Decimal::parse(&text).filter(is_positive) else { return text.parse() };
    // No program that rounds writes an underscore, or an exponent as in 1e18.
    if !written.contains('_') {
        require!(
            !number.looks_rounded(),
            "label {} looks rounded by a spreadsheet or a double: write all its digits, and {WAY_OUT}",
            quoted(written)
        );
        if let Some(long) = long
            && !(number.is_integer_form() && text.contains(['e', 'E']))
        {
            long.add(entry.line, &number.digits);
        }
    }
    number.digits.parse()
}
