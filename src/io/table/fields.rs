//! The cells of one line.

use std::ops::Range;

/// They are kept as one text, with one byte between each two, as in a line without quotes.
#[derive(Default)]
pub struct Fields {
    text: String,
    ends: Vec<usize>,
}

impl Fields {
    /// Takes the text out, and leaves no cells.
    #[inline]
    pub fn take_text(&mut self) -> String {
        self.ends.clear();
        std::mem::take(&mut self.text)
    }

    /// Holds a line, and says whether it has just `count` cells and no quote or `#`. If not, only
    /// its text is of use.
    #[inline]
    pub fn hold_plain_line(&mut self, text: String, delimiter: u8, count: usize) -> bool {
        self.text = text;
        self.ends.resize(count, 0);
        let mut ends = self.ends.iter_mut();
        for (at, byte) in self.text.bytes().enumerate() {
            if byte == delimiter {
                let Some(end) = ends.next() else { return false };
                *end = at;
            } else if matches!(byte, b'"' | b'#') {
                return false;
            }
        }
        let [last] = ends.into_slice() else { return false };
        *last = self.text.len();
        true
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// About the length of the line.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    #[inline]
    fn range(&self, index: usize) -> Option<Range<usize>> {
        let end = *self.ends.get(index)?;
        Some(index.checked_sub(1).map_or(0, |before| self.ends[before] + 1)..end)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&str> {
        self.range(index).map(|range| &self.text[range])
    }

    #[inline]
    pub fn is_same_at(&self, index: usize, other: &Self) -> bool {
        self.range(index).map(|range| &self.text.as_bytes()[range])
            == other.range(index).map(|range| &other.text.as_bytes()[range])
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.from(0)
    }

    pub fn from(&self, first: usize) -> impl Iterator<Item = &str> + Clone {
        (first..self.len()).filter_map(|index| self.get(index))
    }
}

impl<'a> FromIterator<&'a str> for Fields {
    fn from_iter<I: IntoIterator<Item = &'a str>>(cells: I) -> Self {
        let mut all = Self { text: String::with_capacity(64), ends: Vec::with_capacity(8) };
        for cell in cells {
            all.text.extend([if all.ends.is_empty() { "" } else { "," }, cell]);
            all.ends.push(all.text.len());
        }
        all
    }
}
