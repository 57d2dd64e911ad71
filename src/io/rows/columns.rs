//! The columns of a result file, and a row's cell in each.

use super::FORMAT;
use crate::check::{Claim, Constant, Meeting, Row};
use crate::model::Topology;
use crate::model::label::Label;
use crate::model::labeling::{Labeling, Pins};
use serde_json::Value;
use std::fmt::Display;

const IN_MEMORY: &str = "memory takes every write";

pub enum Cell<'a> {
    Empty,
    Natural(u64),
    Integer(i64),
    Real(f64),
    Truth(bool),
    /// One of the tool's own, which needs no quotes.
    Name(&'static str),
    Word(&'a str),
    Label(Label),
    Text(&'a dyn Display),
    Labeling(&'a Labeling),
    Pins(&'a Pins),
    Json(Value),
}

use Cell::{Empty, Integer, Json, Name, Natural, Real, Text, Truth, Word};

pub type Column = (&'static str, fn(&Row) -> Cell<'_>);

pub const COLUMNS: [Column; 24] = [
    ("distance", |row| Natural(row.instance.distance)),
    ("delay", |row| Natural(row.instance.delay)),
    ("facing", |row| Name(row.instance.facing.name())),
    ("labeling", |row| Cell::Labeling(&row.instance.labeling)),
    ("pins", |row| Cell::Pins(&row.instance.pins)),
    ("topology", |row| match &row.instance.topology {
        Topology::Line => Name("line"),
        other => Text(other),
    }),
    ("model", |row| Name(row.model.name())),
    ("algorithm", |row| Word(&row.algorithm)),
    ("time", |row| row.outcome.time.map_or(Empty, Natural)),
    ("lmin", |row| Cell::Label(row.outcome.lmin)),
    ("log_star", |row| Natural(row.class().into())),
    ("ratio", |row| row.ratio().map_or(Empty, Real)),
    ("kappa", |row| row.outcome.kappa.map_or(Empty, Integer)),
    ("c", |row| row.outcome.c.map_or(Empty, |c| Json(constant(Some(c))))),
    ("bound", |row| Natural(row.outcome.bound)),
    ("phase", |row| row.outcome.phase.map_or(Empty, Integer)),
    ("hard", |row| Truth(row.outcome.hard)),
    ("meeting", |row| row.outcome.meeting.map(Meeting::name).map_or(Empty, Name)),
    ("violation", |row| row.outcome.violation.map(Claim::name).map_or(Empty, Name)),
    ("detail", |row| row.outcome.detail.as_deref().map_or(Empty, Word)),
    ("node", |row| row.outcome.node.map_or(Empty, Integer)),
    ("mean_time", |row| row.outcome.mean_time.map_or(Empty, Natural)),
    ("class_ran_out", |row| Truth(row.outcome.class_ran_out)),
    ("format", |_| Natural(FORMAT)),
];

/// It comes after all others, which so keep the places that they were released in.
pub const LAST: Column = ("family", |row| Name(row.instance.labeling.family.name()));

pub fn constant(c: Option<Constant>) -> Value {
    c.map_or(Value::Null, |c| {
        serde_json::from_str(&c.to_string()).expect("a constant is a JSON number")
    })
}

impl From<Cell<'_>> for Value {
    fn from(cell: Cell) -> Self {
        match cell {
            Empty => Self::Null,
            Natural(number) => number.into(),
            Integer(number) => number.into(),
            Real(number) => number.into(),
            Truth(truth) => truth.into(),
            Name(word) | Word(word) => word.into(),
            Cell::Label(label) => label.to_string().into(),
            Text(text) => text.to_string().into(),
            Cell::Labeling(labeling) => labeling.to_string().into(),
            Cell::Pins(pins) => pins.to_string().into(),
            Json(value) => value,
        }
    }
}

/// Writes lines of CSV. A run can take less time than a general writer takes for its row.
#[derive(Default)]
pub struct CsvLines {
    pub bytes: Vec<u8>,
    /// The last one, with its cell: neighboring rows often share it.
    labeling: Option<(Labeling, Vec<u8>)>,
}

impl CsvLines {
    /// One line to go below [`write_header`](super::write_header).
    pub fn add_row(&mut self, row: &Row) {
        // Unrolled, each column is compiled for its own kind of cell.
        macro_rules! add_columns {
            ($($index:literal)*) => {
                const _: () = assert!([$($index),*].len() == COLUMNS.len());
                $(self.add_cell((const { COLUMNS[$index].1 })(row));)*
            };
        }
        add_columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
        self.add_cell(LAST.1(row));
        self.end_line();
    }

    /// Adds at least one cell, and ends the line.
    pub fn add_line<'a>(&mut self, cells: impl IntoIterator<Item = Cell<'a>>) {
        cells.into_iter().for_each(|cell| self.add_cell(cell));
        self.end_line();
    }

    fn end_line(&mut self) {
        self.bytes.pop();
        self.bytes.push(b'\n');
    }

    #[inline(always)]
    fn add_cell(&mut self, cell: Cell) {
        let out = &mut self.bytes;
        match cell {
            Empty | Json(Value::Null) => {}
            Natural(number) => add_natural(out, number),
            Integer(number) => add_integer(out, number),
            Real(number) => serde_json::to_writer(&mut *out, &number).expect(IN_MEMORY),
            Truth(true) => out.extend_from_slice(b"true"),
            Truth(false) => out.extend_from_slice(b"false"),
            Name(name) => out.extend_from_slice(name.as_bytes()),
            Word(word) => add_text(out, word),
            Cell::Label(label) => add_label(out, label),
            Text(text) => add_text(out, &text.to_string()),
            Cell::Labeling(labeling) => match &self.labeling {
                Some((known, cell)) if known == labeling => out.extend_from_slice(cell),
                _ => {
                    let start = out.len();
                    add_text(out, &labeling.to_string());
                    self.labeling = Some((*labeling, out[start..].to_vec()));
                }
            },
            Cell::Pins(pins) => {
                for (index, (position, label)) in pins.iter().enumerate() {
                    if index > 0 {
                        out.push(b' ');
                    }
                    add_label(out, label);
                    out.push(b'@');
                    add_integer(out, position);
                }
            }
            Json(Value::String(text)) => add_text(out, &text),
            Json(value) => serde_json::to_writer(&mut *out, &value).expect(IN_MEMORY),
        }
        out.push(b',');
    }
}

#[inline(always)]
fn add_natural(out: &mut Vec<u8>, number: u64) {
    let digit = |number: u64| b'0' + (number % 10) as u8;
    match number {
        0..10 => out.push(digit(number)),
        10..100 => out.extend_from_slice(&[digit(number / 10), digit(number)]),
        _ => serde_json::to_writer(out, &number).expect(IN_MEMORY),
    }
}

#[inline(always)]
fn add_integer(out: &mut Vec<u8>, number: i64) {
    if number < 0 {
        out.push(b'-');
    }
    add_natural(out, number.unsigned_abs());
}

/// A label's text needs no quotes.
#[inline(always)]
fn add_label(out: &mut Vec<u8>, label: Label) {
    match label.to_u64() {
        Some(number) => add_natural(out, number),
        None => out.extend_from_slice(label.to_string().as_bytes()),
    }
}

fn add_text(out: &mut Vec<u8>, text: &str) {
    let is_special = |byte: u8| matches!(byte, b',' | b'"' | b'\n' | b'\r');
    if text.bytes().min().is_none_or(|least| least > b',') || !text.bytes().any(is_special) {
        return out.extend_from_slice(text.as_bytes());
    }
    out.push(b'"');
    out.extend_from_slice(text.replace('"', "\"\"").as_bytes());
    out.push(b'"');
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::tests::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_line_is_what_a_general_writer_writes(cells in prop::collection::vec("[a ,\"\r\n#é]{0,4}", 2..5)) {
            let (mut ours, mut general) = (CsvLines::default(), csv::Writer::from_writer(Vec::new()));
            ours.add_line(cells.iter().map(|cell| Word(cell)));
            general.write_record(&cells).unwrap();
            prop_assert_eq!(ours.bytes, general.into_inner().unwrap());
        }

        #[test]
        fn a_number_is_written_in_its_digits(number in prop_oneof![-120..120_i64, any::<i64>()]) {
            let mut ours = CsvLines::default();
            ours.add_line([Integer(number), Natural(number as u64)]);
            prop_assert_eq!(ours.bytes, format!("{number},{}\n", number as u64).into_bytes());
        }
    }

    #[test]
    fn pins_are_written_as_they_print() {
        for text in ["", "7@0", "12@-100 2^^5+1@-3 2^2^70+255@10 100@99"] {
            let (pins, mut ours) = (text.parse().unwrap(), CsvLines::default());
            ours.add_line([Cell::Pins(&pins)]);
            assert_eq!(ours.bytes, format!("{pins}\n").into_bytes());
        }
    }
}
