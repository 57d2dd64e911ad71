//! Reads result files back.

use super::FORMAT;
use super::cells::Reading;
use super::table::{self, Record};
use crate::check::{Claim, Constant, Examination, Labelings, Meeting};
use crate::error::{Error, Result, invalid, quoted, require};
use crate::model::{Class, Instance, Model, limits};
use std::path::Path;
use std::str::FromStr;

/// A row must reach these; editors may drop the empty cells that follow them.
const LEADING: [&str; 12] = [
    "distance",
    "delay",
    "facing",
    "labeling",
    "pins",
    "topology",
    "model",
    "algorithm",
    "time",
    "log_star",
    "c",
    "hard",
];
const TRAILING: [&str; 8] =
    ["bound", "phase", "meeting", "violation", "mean_time", "format", "labelings", "upper"];

/// An instance and what a file says came of it. An outer `None` is a column that the file lacks.
#[derive(Debug, PartialEq)]
pub struct Stored {
    pub line: u64,
    pub instance: Instance,
    pub model: Model,
    pub algorithm: Option<String>,
    pub c: Option<Constant>,
    pub time: Option<Option<Reading>>,
    pub mean_time: Option<Reading>,
    pub log_star: Option<Class>,
    pub bound: Option<Reading>,
    pub labelings: Option<Labelings>,
    pub upper: Option<Reading>,
    phase: Option<Reading>,
    pub hard: Option<bool>,
    meeting: Option<Meeting>,
    violation: Option<Claim>,
}

pub fn read(path: &Path) -> Result<Vec<Stored>> {
    let mut rows = Vec::new();
    table::read(path, &["distance"], &[&LEADING[..], &TRAILING].concat(), |record| {
        rows.push(Stored::new(record)?);
        Ok(())
    })?;
    Ok(rows)
}

fn parsed<T: FromStr<Err = Error>>(record: &Record, column: &str) -> Result<Option<T>> {
    record.word(column).map(str::parse).transpose()
}

fn one_of<T: Copy>(
    record: &Record,
    column: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>> {
    let find = |text: &str| {
        let found = all.iter().find(|&&value| name(value).eq_ignore_ascii_case(text));
        found.copied().ok_or_else(|| invalid!("unknown {column} {}", quoted(text)))
    };
    record.word(column).map(find).transpose()
}

impl Stored {
    fn new(record: &Record) -> Result<Self> {
        record.reach(&LEADING)?;
        let format = record.exact("format", 1..=u64::MAX)?.unwrap_or(1);
        require!(
            format <= FORMAT,
            "format {format} is from a later release; this one reads format {FORMAT}"
        );
        let instance = Instance {
            distance: record
                .exact("distance", 1..=limits::DISTANCE)?
                .ok_or_else(|| invalid!("the distance is empty"))?,
            delay: record.exact("delay", 0..=limits::DELAY)?.unwrap_or(0),
            facing: parsed(record, "facing")?.unwrap_or_default(),
            labeling: parsed(record, "labeling")?.unwrap_or_default(),
            pins: parsed(record, "pins")?.unwrap_or_default(),
            topology: parsed(record, "topology")?.unwrap_or_default(),
        };
        let c = record.word("c").and(record.decimal("c")?);
        Ok(Self {
            line: record.line,
            instance,
            model: parsed(record, "model")?.unwrap_or_default(),
            algorithm: record.word("algorithm").map(str::to_lowercase),
            c: c.map(|text| text.parse()).transpose()?,
            time: record.has("time").then(|| record.reading("time")).transpose()?,
            mean_time: record.reading("mean_time")?,
            log_star: record.exact("log_star", 1..=limits::CLASS)?,
            bound: record.reading("bound")?,
            labelings: one_of(
                record,
                "labelings",
                &[Labelings::Any, Labelings::Equal],
                Labelings::name,
            )?,
            upper: record.reading("upper")?,
            phase: record.reading("phase")?,
            hard: record.truth("hard")?,
            meeting: one_of(record, "meeting", &Meeting::ALL, Meeting::name)?,
            violation: parsed(record, "violation")?,
        })
    }

    /// How a fresh run departs from this row. `lmin` is left out: spreadsheets round it.
    pub fn differences(&self, found: &Examination) -> Vec<String> {
        let (outcome, mut all) = (&found.row.outcome, Vec::new());
        let mut compare = |name: &str, stored: String, now: String, same: bool| {
            if !same {
                all.push(format!("{name} is {now}, but {stored} is stored"));
            }
        };
        let shown = |value: Option<u64>| value.map_or("none".to_owned(), |value| value.to_string());
        let numbers = [
            ("time", self.time, outcome.time),
            ("mean_time", self.mean_time.map(Some), outcome.mean_time),
            ("bound", self.bound.map(Some), Some(outcome.bound)),
            ("phase", self.phase.map(Some), outcome.phase.map(|l| l as u64)),
        ];
        for (name, stored, now) in numbers {
            let Some(stored) = stored else { continue };
            let same = stored
                .zip(now)
                .map_or(stored.is_some() == now.is_some(), |(stored, now)| stored.could_be(now));
            compare(name, shown(stored.map(|reading| reading.value)), shown(now), same);
        }
        let words = [
            (
                "log_star",
                self.log_star.map(|class| class.to_string()),
                found.row.class().to_string(),
            ),
            ("hard", self.hard.map(|hard| hard.to_string()), outcome.hard.to_string()),
            (
                "meeting",
                self.meeting.map(|meeting| meeting.name().into()),
                outcome.meeting.map_or("none", Meeting::name).into(),
            ),
        ];
        for (name, stored, now) in words {
            stored.inspect(|stored| compare(name, stored.clone(), now.clone(), *stored == now));
        }
        if let Some(claim) =
            self.violation.filter(|&claim| !found.fails(claim) && claim != Claim::Certificate)
        {
            all.push(format!("{claim} holds, but is stored as violated"));
        }
        if let Some(upper) = self.upper
            && outcome.time.is_none_or(|time| time > upper.value && !upper.could_be(time))
        {
            all.push(format!(
                "time is {}, past the certified {}",
                shown(outcome.time),
                upper.value
            ));
        }
        all
    }
}
