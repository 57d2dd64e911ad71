//! Numbers and truth values as spreadsheets write them.

use super::table::Record;
use crate::error::{Result, invalid, quoted, require};
use crate::model::number;
use std::fmt::Display;
use std::ops::RangeInclusive;

/// The digits that a spreadsheet keeps.
pub const KEPT_DIGITS: usize = 15;

/// A number that may have lost its last digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    pub value: u64,
    tolerance: u64,
}

impl Reading {
    pub fn could_be(self, exact: u64) -> bool {
        self.value.abs_diff(exact) <= self.tolerance
    }
}

/// Drops thousands separators and turns a decimal comma into a point.
fn plain(text: &str, delimiter: u8, whole: bool) -> Result<String> {
    let text: String = text.chars().filter(|&c| c != '_').collect();
    let is_spacer = |c: char| c.is_whitespace() || "'’".contains(c);
    let is_grouped = |text: &str, mark: &dyn Fn(char) -> bool| {
        let mut groups = text.trim_start_matches(['-', '−', '+']).split(mark);
        let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let head = groups.next().is_some_and(|head| {
            (1..=3).contains(&head.len()) && digits(head) && !head.starts_with('0')
        });
        head && text.contains(mark) && groups.all(|group| group.len() == 3 && digits(group))
    };
    // With two kinds of mark, the last one is the decimal mark.
    let decimal = text.rfind([',', '.']).filter(|&at| {
        let mark = &text[at..=at];
        text.matches(mark).count() == 1
            && text[..at].contains(|c: char| c == ',' || c == '.' || is_spacer(c))
    });
    let (head, fraction) = decimal.map_or((text.as_str(), String::new()), |at| {
        (&text[..at], format!(".{}", &text[at + 1..]))
    });
    if is_grouped(head, &is_spacer) {
        return Ok(head.replace(is_spacer, "") + &fraction);
    }
    for mark in [',', '.'] {
        if is_grouped(head, &|c| c == mark) {
            if head.matches(mark).count() > 1
                || decimal.is_some()
                || (mark == ',' && delimiter == b',')
            {
                return Ok(head.replace(mark, "") + &fraction);
            }
            let is_decimal_mark = (mark == '.') == (delimiter == b',');
            require!(
                !whole && is_decimal_mark,
                "{} could have a decimal mark or a thousands separator: write digits only",
                quoted(&text)
            );
        }
    }
    Ok(text.replace(',', "."))
}

/// How far the value that a spreadsheet rounded to this text can lie from it.
fn tolerance(text: &str, value: i128) -> u64 {
    let digits = value.unsigned_abs().checked_ilog10().map_or(1, |log| log as usize + 1);
    let shown = match text.split_once(['e', 'E']) {
        Some((mantissa, _)) if mantissa.contains('.') => {
            mantissa.bytes().filter(u8::is_ascii_digit).count()
        }
        // Statistics packages write an exact 1e+06. Spreadsheets round from 12 digits on.
        Some((_, exponent)) if digits > 11 && exponent.starts_with('+') => 6,
        _ => KEPT_DIGITS,
    };
    if shown >= digits { 0 } else { 10_u64.saturating_pow((digits - shown) as u32) }
}

impl Record<'_> {
    /// The cell's number in plain form, for a parser that takes fractions.
    pub fn decimal(&self, column: &str) -> Result<Option<String>> {
        self.get(column)
            .map(|text| plain(text, self.delimiter, false).map_err(|error| error.at(column)))
            .transpose()
    }

    pub fn digits(&self, column: &str) -> Result<Option<String>> {
        self.get(column)
            .map(|text| plain(text, self.delimiter, true).map_err(|error| error.at(column)))
            .transpose()
    }

    /// A number that must be exact, because it defines an instance.
    pub fn exact<T>(&self, column: &str, range: RangeInclusive<T>) -> Result<Option<T>>
    where
        T: TryFrom<i128> + PartialOrd + Display,
    {
        let Some(text) = self.digits(column)? else { return Ok(None) };
        let value = number::parse(&text, column, range)?;
        let exact = number::scaled(&text, 0).is_some_and(|value| tolerance(&text, value) == 0);
        require!(
            exact,
            "{column} {} looks rounded by a spreadsheet: write all its digits",
            quoted(&text)
        );
        Ok(Some(value))
    }

    /// A result, which is still of use when rounded.
    pub fn reading(&self, column: &str) -> Result<Option<Reading>> {
        let Some(text) = self.digits(column)?.filter(|text| !is_missing(text)) else {
            return Ok(None);
        };
        let value: u64 = number::parse(&text, column, 0..=u64::MAX)?;
        Ok(Some(Reading { value, tolerance: tolerance(&text, value.into()) }))
    }

    /// The cell's text, unless it is a data frame's mark for an empty cell.
    pub fn word(&self, column: &str) -> Option<&str> {
        self.get(column).filter(|text| !is_missing(text))
    }

    pub fn truth(&self, column: &str) -> Result<Option<bool>> {
        let read = |text: &str| match text.to_lowercase().as_str() {
            "true" | "t" | "1" | "yes" | "y" | "wahr" | "vrai" | "verdadero" | "vero" | "waar" => {
                Ok(true)
            }
            "false" | "f" | "0" | "no" | "n" | "falsch" | "faux" | "falso" | "onwaar" => Ok(false),
            _ => Err(invalid!("{column} must be true or false, not {}", quoted(text))),
        };
        self.word(column).map(read).transpose()
    }
}

fn is_missing(text: &str) -> bool {
    ["na", "n/a", "nan", "null", "none"].iter().any(|mark| text.eq_ignore_ascii_case(mark))
}
