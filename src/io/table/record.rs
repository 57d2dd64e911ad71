//! A row of a table, and the values in its cells.

use super::cells::{Reading, bare, exact, is_missing, plain, short};
use super::fields::Fields;
use super::header::Header;
use crate::base::error::{Error, Result, invalid, quoted};
use crate::base::number::{self, decimal::Decimal};
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::sync::Arc;

/// A row, with the last header above it.
pub struct Record {
    pub line: u64,
    /// About how many bytes of the file lie before its end.
    pub offset: u64,
    pub header: Arc<Header>,
    pub cells: Fields,
    /// The first column whose cell is in quotes.
    pub first_quoted: Option<usize>,
}

impl Record {
    pub fn has(&self, column: &str) -> bool {
        self.header.position(column).is_some()
    }

    /// The cell's text; `None` if it is empty or the file has no such column.
    pub fn get(&self, column: &str) -> Option<&str> {
        self.cell(self.header.position(column)?).text
    }

    #[inline]
    pub fn cell(&self, index: usize) -> Cell<'_> {
        let text = self.cells.get(index).map(bare).filter(|text| !text.is_empty());
        Cell { column: &self.header.names[index], text, delimiter: self.header.delimiter }
    }

    /// Fails if the row ends before one of these columns.
    pub fn reach(&self, columns: &[&str]) -> Result<()> {
        let mut rest = self.header.names.iter().skip(self.cells.len());
        let cut = rest.find(|name| columns.contains(&name.as_str()));
        cut.map_or(Ok(()), |name| Err(invalid!("the row ends before its {name} cell")))
    }
}

/// What a row has in one column.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub column: &'a str,
    /// `None` if it is empty.
    pub text: Option<&'a str>,
    delimiter: u8,
}

impl<'a> Cell<'a> {
    /// The text, unless it is a data frame's mark for an empty cell.
    #[inline]
    pub fn word(self) -> Option<&'a str> {
        self.text.filter(|text| !is_missing(text))
    }

    pub fn parsed<T: FromStr<Err = Error>>(self) -> Result<Option<T>> {
        self.word().map(str::parse).transpose()
    }

    pub fn one_of<T: Copy>(self, all: &[T], name: fn(T) -> &'static str) -> Result<Option<T>> {
        let find = |text: &str| {
            let found = all.iter().find(|&&value| name(value).eq_ignore_ascii_case(text));
            found.copied().ok_or_else(|| invalid!("unknown {} {}", self.column, quoted(text)))
        };
        self.word().map(find).transpose()
    }

    /// A number that may have a fraction.
    pub fn decimal<T: FromStr<Err = Error>>(self) -> Result<Option<T>> {
        let plain = |text| plain(text, self.delimiter, false).map_err(|it| it.at(self.column));
        self.word().map(|text| plain(text)?.parse()).transpose()
    }

    /// A number that must be exact, because it defines an instance.
    pub fn exact<T>(self, range: RangeInclusive<T>) -> Result<Option<T>>
    where
        T: TryFrom<i128> + PartialOrd + Display,
    {
        self.text.map(|text| exact(text, self.delimiter, self.column, range)).transpose()
    }

    /// A result, which is still of use when rounded.
    pub fn reading(self) -> Result<Option<Reading>> {
        let Some(text) = self.word() else { return Ok(None) };
        if let Some(value) = short(text) {
            return Ok(Some(Reading { value, tolerance: 0 }));
        }
        let text = plain(text, self.delimiter, true).map_err(|error| error.at(self.column))?;
        let value: u64 = number::parse(&text, self.column, 0..=u64::MAX)?;
        let tolerance = Decimal::parse(&text).map_or(0, |number| number.tolerance());
        Ok(Some(Reading { value, tolerance }))
    }

    pub fn truth(self) -> Result<Option<bool>> {
        let read = |text: &str| match text.to_lowercase().as_str() {
            "true" | "t" | "1" | "yes" | "y" | "wahr" | "vrai" | "verdadero" | "vero" | "waar" => {
                Ok(true)
            }
            "false" | "f" | "0" | "no" | "n" | "falsch" | "faux" | "falso" | "onwaar" => Ok(false),
            _ => Err(invalid!("{} must be true or false, not {}", self.column, quoted(text))),
        };
        self.word().map(read).transpose()
    }
}
