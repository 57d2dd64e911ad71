//! The lines of a text file, in any usual encoding and with any line ending, read as they come.

use crate::base::error::{Error, Result, invalid, require};
use crate::base::limits;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

/// The bytes that tell the encoding.
const SAMPLE: u64 = 400;
/// A line keeps no unused memory past this.
const USUAL_BYTES: usize = 256;

#[derive(Clone)]
pub struct Line {
    /// Counting from 1.
    pub number: u64,
    pub text: String,
    /// About how many bytes of the file lie before its end.
    pub offset: u64,
}

pub struct Lines<'a> {
    pub file: String,
    source: BufReader<Box<dyn Read + Send + 'a>>,
    bytes_per_character: u64,
    number: u64,
    offset: u64,
    after_return: bool,
}

impl<'a> Lines<'a> {
    pub fn new(mut source: impl Read + Send + 'a, file: &str) -> Result<Self> {
        let mut head = Vec::new();
        source.by_ref().take(SAMPLE).read_to_end(&mut head).map_err(Error::io(Path::new(file)))?;
        require!(
            !head.starts_with(b"PK\x03\x04"),
            "{file}: this is a workbook or an archive: save it as CSV"
        );
        require!(!head.starts_with(b"\x1f\x8b"), "{file}: this is compressed: unpack it with gzip");
        let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let wide = match (Encoding::for_bom(&head), zeros(0), zeros(1)) {
            (Some((marked, _)), ..) => Some(marked).filter(|marked| !marked.is_ascii_compatible()),
            (None, even, odd) if odd > 4 * even + 2 => Some(UTF_16LE),
            (None, even, odd) if even > 4 * odd + 2 => Some(UTF_16BE),
            _ => None,
        };
        let whole = Cursor::new(head).chain(source);
        let source: Box<dyn Read + Send> = match wide {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(wide).build(whole)),
            None => Box::new(whole),
        };
        Ok(Self {
            file: file.to_owned(),
            source: BufReader::with_capacity(1 << 16, source),
            bytes_per_character: if wide.is_some() { 2 } else { 1 },
            number: 0,
            offset: 0,
            after_return: false,
        })
    }

    /// Stops early on a line that is over the limit.
    #[inline]
    fn next_bytes(&mut self, mut line: Vec<u8>) -> io::Result<Option<Vec<u8>>> {
        line.clear();
        while line.len() as u64 <= limits::FILE_BYTES {
            let ahead = self.source.fill_buf()?;
            let Some(&first) = ahead.first() else {
                return Ok(Some(line).filter(|line| !line.is_empty()));
            };
            if std::mem::take(&mut self.after_return) && first == b'\n' {
                self.offset += 1;
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', ahead);
            line.extend_from_slice(&ahead[..end.unwrap_or(ahead.len())]);
            self.after_return = end.is_some_and(|end| ahead[end] == b'\r');
            let used = end.map_or(ahead.len(), |end| end + 1);
            self.offset += used as u64;
            self.source.consume(used);
            if end.is_some() {
                break;
            }
        }
        line.shrink_to(USUAL_BYTES);
        Ok(Some(line))
    }

    pub fn next_line(&mut self) -> Result<Option<Line>> {
        self.next_line_in(String::new())
    }

    /// The line takes the place of the text in `memory`.
    #[inline]
    pub fn next_line_in(&mut self, memory: String) -> Result<Option<Line>> {
        let bytes =
            self.next_bytes(memory.into_bytes()).map_err(Error::io(Path::new(&self.file)))?;
        let Some(bytes) = bytes else { return Ok(None) };
        self.number += 1;
        if bytes.len() as u64 > limits::FILE_BYTES {
            let most = limits::FILE_BYTES >> 20;
            return Err(self.at(self.number, invalid!("it is larger than the limit of {most} MiB")));
        }
        require!(
            memchr::memchr(0, &bytes).is_none(),
            "{}: this is not UTF-8, UTF-16 or Windows text",
            self.file
        );
        // Every cell that is read is ASCII, on which all Windows code pages agree.
        let mut text = String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        });
        // Each part of a joined file can bring a byte-order mark, and a DOS end mark.
        if text.starts_with(['\u{feff}', '\x1a']) || text.ends_with('\x1a') {
            text = text.trim_matches(['\u{feff}', '\x1a']).to_owned();
        }
        Ok(Some(Line { number: self.number, text, offset: self.offset * self.bytes_per_character }))
    }

    /// Names the file and the line in an error.
    pub fn at(&self, line: u64, error: Error) -> Error {
        error.at(format!("{}, line {line}", self.file))
    }
}

/// Lines that were not read as data, though they might be.
#[derive(Default)]
pub struct Skipped {
    first: Vec<String>,
    count: usize,
}

impl Skipped {
    pub fn add(&mut self, line: &Line) {
        self.count += 1;
        if self.first.len() < 3 {
            self.first.push(format!(
                "line {} {}",
                line.number,
                crate::base::error::quoted(&line.text)
            ));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn warning(&self, file: &str) -> Option<String> {
        let more = match self.count - self.first.len() {
            0 => String::new(),
            more => format!(", and {more} more"),
        };
        (!self.is_empty()).then(|| {
            format!("{file}: skipped as a title or comment: {}{more}", self.first.join(", "))
        })
    }
}
