//! Splits a line into cells, and tells whether it is a header.

use super::fields::Fields;
use csv_core::ReadRecordResult;

/// A space stands for any run of white space.
pub const DELIMITERS: [u8; 5] = *b",;\t| ";

/// The cells that one line is split into, which bounds their memory. One more holds any rest.
const MOST_CELLS: usize = 1 << 20;
/// No longer line is a header.
const HEADER_BYTES: usize = 1 << 20;

/// The columns of a kind of file.
pub struct Schema {
    /// The one that every file has. It holds numbers.
    pub key: &'static str,
    pub read: &'static [&'static [&'static str]],
    /// Those that we write and do not read.
    pub unread: &'static [&'static str],
}

impl Schema {
    pub fn reads(&self, name: &str) -> bool {
        self.read.iter().any(|columns| columns.contains(&name))
    }

    pub fn knows(&self, name: &str) -> bool {
        self.reads(name) || self.unread.contains(&name)
    }
}

pub struct Splitter {
    readers: [csv_core::Reader; DELIMITERS.len()],
    output: Vec<u8>,
    ends: Vec<usize>,
}

impl Splitter {
    pub fn new() -> Self {
        let readers =
            DELIMITERS.map(|delimiter| csv_core::ReaderBuilder::new().delimiter(delimiter).build());
        Self { readers, output: Vec::new(), ends: Vec::new() }
    }

    /// The cells, of which there is at least one, and whether all quotes were closed.
    pub fn split(&mut self, text: &str, delimiter: u8) -> (Fields, bool) {
        let spaced;
        let text = if delimiter == b' ' {
            spaced = String::from_iter(text.split_whitespace().flat_map(|word| [" ", word]));
            spaced.trim_start()
        } else {
            text
        };
        let index = DELIMITERS.iter().position(|&known| known == delimiter);
        let reader = &mut self.readers[index.expect("a known delimiter")];
        reader.reset();
        self.output.resize(self.output.len().max(text.len() + 2), 0);
        let most = 2 + text.bytes().filter(|&byte| byte == delimiter).count();
        let most = most.min(MOST_CELLS);
        self.ends.resize(self.ends.len().max(most + 1), 0);
        let (mut written, mut fields, mut closed) = (0, 0, text.is_empty());
        for input in [text.as_bytes(), b"\n"].into_iter().filter(|input| !input.is_empty()) {
            let (result, read, bytes, ends) = reader.read_record(
                input,
                &mut self.output[written..],
                &mut self.ends[fields..most],
            );
            (written, fields) = (written + bytes, fields + ends);
            if result == ReadRecordResult::OutputEndsFull {
                let rest = &input[read..];
                self.output[written..written + rest.len()].copy_from_slice(rest);
                written += rest.len();
                (self.ends[fields], fields) = (written, fields + 1);
            }
            if matches!(result, ReadRecordResult::Record | ReadRecordResult::OutputEndsFull) {
                closed = true;
                break;
            }
        }
        if !closed || fields == 0 {
            self.ends[fields] = written;
            fields += 1;
        }
        let all = std::str::from_utf8(&self.output[..written]).expect("only ASCII was removed");
        let mut start = 0;
        let cell = |&end: &usize| &all[std::mem::replace(&mut start, end)..end];
        let cells = self.ends[..fields].iter().map(cell).collect();
        (cells, closed)
    }
}

#[derive(Debug, PartialEq)]
pub struct Header {
    pub names: Vec<String>,
    pub delimiter: u8,
    /// Where the schema's key is.
    pub key: usize,
    /// Whether it stands behind a `#`, as numpy and gnuplot have it.
    pub commented: bool,
    /// How many of its columns the schema reads.
    pub known: usize,
}

fn name(cell: &str) -> String {
    let words = cell
        .split(|c: char| c.is_whitespace() || "-_\"\u{feff}".contains(c))
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

impl Header {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.names.iter().position(|name| name == column)
    }

    /// The line as a header, with the delimiter that gives the most known columns.
    pub fn of(text: &str, schema: &Schema, splitter: &mut Splitter) -> Option<Self> {
        if text.len() > HEADER_BYTES || !text.to_lowercase().contains(schema.key) {
            return None;
        }
        // A lone `#` before a delimiter names a column of row numbers.
        let rest = text.trim_start_matches(' ').strip_prefix('#');
        let rest =
            rest.filter(|rest| !rest.trim_start_matches(' ').starts_with([',', ';', '\t', '|']));
        let (commented, text) =
            (rest.is_some(), rest.map_or(text, |rest| rest.trim_start_matches('#')));
        let candidates = DELIMITERS.into_iter().rev().filter_map(|delimiter| {
            let names: Vec<String> = splitter.split(text, delimiter).0.iter().map(name).collect();
            let key = names.iter().position(|name| name == schema.key)?;
            let known = names.iter().filter(|name| schema.reads(name)).count();
            let ours = names.iter().filter(|name| schema.knows(name) || name.is_empty()).count();
            // A sentence can mention a column too.
            let is_plausible = match (commented, delimiter) {
                (true, b' ') => ours == names.len(),
                (true, _) | (_, b' ') => 2 * ours > names.len(),
                _ => true,
            };
            is_plausible.then_some(Self { names, delimiter, key, commented, known })
        });
        candidates.max_by_key(|header| header.known)
    }

    /// Of two lines with no row between them, the one that ranks higher is the header.
    pub fn rank(&self) -> (bool, usize) {
        (!self.commented, self.known)
    }
}
