//! The one reader of tables, as editors, spreadsheets and `cat` leave them.
//!
//! Each line is a row, a header, a title above the first header, a comment or blank. A title or
//! comment that could be a row is reported.

use super::Record;
use super::cells::{is_comment, is_number};
use super::fields::Fields;
use super::header::{DELIMITERS, Header, Schema, Splitter};
use super::lines::{Line, Lines, Skipped};
use crate::base::error::{Result, invalid, require};
use std::collections::VecDeque;
use std::sync::Arc;

/// The lines searched for the first header, not counting comments.
const TITLE_LINES: usize = 100;
/// The lines that a header with wrapped cells can take.
const HEADER_LINES: usize = 4;

pub struct Table<'a> {
    lines: Lines<'a>,
    /// Lines that were looked at in search of the header.
    ahead: VecDeque<Line>,
    schema: &'static Schema,
    splitter: Splitter,
    header: Arc<Header>,
    skipped: Skipped,
}

fn has_key(cells: &Fields, header: &Header) -> bool {
    cells.get(header.key).is_some_and(is_number)
}

fn filled<'a>(cells: impl Iterator<Item = &'a str>) -> usize {
    cells.filter(|cell| !cell.trim().is_empty()).count()
}

impl<'a> Table<'a> {
    /// `None` if no header names the schema's key.
    pub fn open(mut lines: Lines<'a>, schema: &'static Schema) -> Result<Option<Self>> {
        let (mut ahead, mut splitter, mut titles) = (VecDeque::new(), Splitter::new(), 0);
        // The headers so far, each with the lines that it takes.
        let mut headers: Vec<(Header, std::ops::Range<usize>)> = Vec::new();
        while titles < TITLE_LINES
            && let Some(line) = lines.next_line()?
        {
            if ahead.is_empty() && line.text.trim().is_empty() {
                continue;
            }
            let is_remark = is_comment(&line.text) || line.text.trim().is_empty();
            let is_row = headers.iter().any(|(header, _)| {
                !is_remark && has_key(&splitter.split(&line.text, header.delimiter).0, header)
            });
            titles += usize::from(!is_remark || ahead.len() > 100 * TITLE_LINES);
            ahead.push_back(line);
            if is_row {
                break;
            }
            let (end, text) = (ahead.len(), |index: usize| ahead[index].text.as_str());
            let is_open = |index: &usize| text(*index).matches('"').count() % 2 == 1;
            let opening = (end.saturating_sub(HEADER_LINES)..end - 1).rfind(is_open);
            let start = opening.filter(|_| is_open(&(end - 1))).unwrap_or(end - 1);
            let joined = (start..end).map(text).collect::<Vec<_>>().join(" ");
            if let Some(header) = Header::of(&joined, schema, &mut splitter) {
                headers.retain(|(_, lines)| lines.end <= start);
                headers.push((header, start..end));
            }
        }
        require!(!ahead.is_empty(), "{} is empty", lines.file);
        // A title can pass for a header too. Any that follow the best one are met again below.
        let best = headers.into_iter().rev().max_by_key(|(header, _)| header.rank());
        let Some((header, place)) = best else { return Ok(None) };
        let above: Vec<Line> = ahead.drain(..place.end).collect();
        let (header, skipped) = (Arc::new(header), Skipped::default());
        let mut table = Self { lines, ahead, schema, splitter, header, skipped };
        for line in &above[..place.start] {
            table.skip_title(line).map_err(|error| table.lines.at(line.number, error))?;
        }
        table.check_header().map_err(|error| table.lines.at(above[place.start].number, error))?;
        Ok(Some(table))
    }

    fn skip_title(&mut self, line: &Line) -> Result<()> {
        if is_comment(&line.text) {
            self.skip_comment(line);
            return Ok(());
        }
        let (cells, _) = self.splitter.split(&line.text, self.header.delimiter);
        let (width, numbers) =
            (self.header.names.len(), cells.iter().filter(|cell| is_number(cell)));
        require!(
            !has_key(&cells, &self.header)
                || numbers.count() < width.min(2)
                || 2 * filled(cells.iter()) <= width,
            "this row stands above the header: move the header to the top"
        );
        let mut parts = line.text.split(|c| c != ' ' && DELIMITERS.map(char::from).contains(&c));
        if parts.any(is_number) {
            self.skipped.add(line);
        }
        Ok(())
    }

    fn skip_comment(&mut self, line: &Line) {
        let text = line.text.trim_start_matches(['#', ' ']);
        let (cells, _) = self.splitter.split(text, self.header.delimiter);
        let first = cells.get(0).unwrap_or_default();
        let is_prose =
            !is_number(first) && (first.trim().contains(' ') || self.header.delimiter == b' ');
        // Nor may the header of a joined part go unnoticed, for columns that we do not know.
        let is_word = |cell: &str| !cell.trim().contains(' ');
        let names_key = |cell: &str| cell.trim().eq_ignore_ascii_case(self.schema.key);
        let could_be_header = (self.header.delimiter != b' ' || cells.len() == 1)
            && cells.iter().all(is_word)
            && cells.iter().any(names_key)
            && !cells.iter().map(str::trim).eq(&self.header.names);
        if could_be_header || (has_key(&cells, &self.header) && !is_prose) {
            self.skipped.add(line);
        }
    }

    fn check_header(&self) -> Result<()> {
        let names = &self.header.names;
        let is_doubled = |name: &&String| names.iter().filter(|other| other == name).count() > 1;
        let doubled = names.iter().filter(|name| self.schema.reads(name)).find(is_doubled);
        doubled.map_or(Ok(()), |name| Err(invalid!("the header has two columns named {name}")))
    }

    #[inline]
    fn next_line(&mut self, memory: String) -> Result<Option<Line>> {
        self.ahead.pop_front().map_or_else(|| self.lines.next_line_in(memory), |it| Ok(Some(it)))
    }

    /// A record to [read](Self::read) into.
    pub fn empty_record(&self) -> Record {
        let (header, cells) = (Arc::clone(&self.header), Fields::default());
        Record { line: 0, offset: 0, header, cells, first_quoted: None }
    }

    /// Replaces `record` by the next row, and says if there is one.
    pub fn read(&mut self, record: &mut Record) -> Result<bool> {
        loop {
            let line = self.next_line(record.cells.take_text())?;
            let Some(Line { number, text, offset }) = line else { return Ok(false) };
            (record.line, record.offset, record.first_quoted) = (number, offset, None);
            if !self.is_usual_row(&mut record.cells, text) {
                let line = Line { number, text: record.cells.take_text(), offset };
                let before_quote = line.text.split_once('"').map(|(before, _)| before);
                let delimiter = char::from(self.header.delimiter);
                record.first_quoted = before_quote.map(|before| before.matches(delimiter).count());
                let cells = self.cells(line).map_err(|error| self.lines.at(number, error))?;
                let Some(cells) = cells else { continue };
                record.cells = cells;
            }
            if !Arc::ptr_eq(&record.header, &self.header) {
                record.header = Arc::clone(&self.header);
            }
            return Ok(true);
        }
    }

    /// Puts a line into `cells`, and says whether it needs no further look: it has no quote or `#`,
    /// a cell for each column, and digits for the key.
    #[inline]
    fn is_usual_row(&self, cells: &mut Fields, text: String) -> bool {
        let Header { delimiter, key, ref names, .. } = *self.header;
        let is_digits = |cell: &str| !cell.is_empty() && cell.bytes().all(|it| it.is_ascii_digit());
        cells.hold_plain_line(text, delimiter, names.len())
            && delimiter != b' '
            && cells.get(key).is_some_and(is_digits)
    }

    /// The line's cells, if it is a row.
    fn cells(&mut self, mut line: Line) -> Result<Option<Fields>> {
        let (delimiter, width) = (self.header.delimiter, self.header.names.len());
        let (mut cells, mut closed) = self.splitter.split(&line.text, delimiter);
        let is_keyed = has_key(&cells, &self.header);
        // A column of the user's own may hold names such as `#1`.
        let is_named =
            || is_keyed && cells.len() == width && !self.schema.reads(&self.header.names[0]);
        let is_remark = is_comment(&line.text) && !is_named();
        if !is_keyed || is_remark {
            // Each part of a joined file brings a header, with columns of its own.
            let header = Header::of(&line.text, self.schema, &mut self.splitter);
            if let Some(header) = header.filter(|header| self.is_new_header(header, &line)) {
                self.header = Arc::new(header);
                return self.check_header().map(|()| None);
            }
            if is_remark {
                self.skip_comment(&line);
                return Ok(None);
            }
            let is_filler =
                |c: char| c.is_whitespace() || ",;|".contains(c) || (c == '"' && width > 1);
            if line.text.chars().all(is_filler) {
                return Ok(None);
            }
        }
        if let Some(end) = self.trailing_comment(&line.text, &cells) {
            line.text.truncate(end);
            (cells, closed) = self.splitter.split(&line.text, delimiter);
        }
        while !closed {
            let next = self.next_line(String::new())?;
            let is_row = |next: &Line| {
                let parts = next.text.split(char::from(delimiter)).take(width.max(2));
                let parts = Fields::from_iter(parts);
                parts.len() >= width.max(2) || has_key(&parts, &self.header)
            };
            let next = next.filter(|next| !is_row(next));
            let next =
                next.ok_or_else(|| invalid!("a quote is not closed, and swallows the rows below"))?;
            line.text.extend(["\n", &next.text]);
            if next.text.contains('"') {
                (cells, closed) = self.splitter.split(&line.text, delimiter);
            }
        }
        // R's write.table gives the row names no header.
        if delimiter == b' ' && cells.len() == width + 1 && line.text.starts_with('"') {
            cells = cells.from(1).collect();
        }
        require!(
            filled(cells.from(width)) == 0,
            "the row has {} cells and the header {width}: put quotes around a cell that holds a {:?}",
            cells.len(),
            char::from(delimiter)
        );
        Ok(Some(cells))
    }

    /// A comment or a damaged row can name the key too, and must not change the columns.
    fn is_new_header(&self, header: &Header, line: &Line) -> bool {
        let holds_numbers = line.text.split(char::from(header.delimiter)).any(is_number);
        let is_meant = !header.commented || header.known > 1;
        is_meant && (!holds_numbers || header.known > 1 || header.names == self.header.names)
    }

    /// Where ` # a remark` begins, if it follows a value that is read.
    fn trailing_comment(&self, text: &str, cells: &Fields) -> Option<usize> {
        let (start, _) =
            text.match_indices('#').find(|&(at, _)| text[..at].ends_with([' ', '\t']))?;
        let column = cells.iter().position(|cell| cell.contains('#'))?;
        let name = self.header.names.get(column);
        let is_in_value = |name: &String| self.schema.reads(name) && is_comment(&text[start..]);
        (name.is_none_or(is_in_value) && text[..start].matches('"').count().is_multiple_of(2))
            .then_some(start)
    }

    pub fn warning(&self) -> Option<String> {
        self.skipped.warning(&self.lines.file)
    }
}
