//! A row as a file has it, and how a fresh run departs from that.

use super::{FINGERPRINT, FORMAT};
use crate::base::error::{Result, invalid, require};
use crate::base::limits;
use crate::check::fingerprint::Tag;
use crate::check::{Claim, Constant, Depth, Failure, Labelings, Meeting, Row};
use crate::io::table::cells::Reading;
use crate::io::table::header::Schema;
use crate::io::table::{Cell, Record};
use crate::model::label::Class;
use crate::model::{Instance, Model};
use std::sync::Arc;

/// A row must reach these; editors may drop the empty cells that follow them.
pub(super) const LEADING: [&str; 12] = [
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
pub(super) const TRAILING: [&str; 12] = [
    "bound",
    "phase",
    "meeting",
    "violation",
    "mean_time",
    "format",
    "labelings",
    "upper",
    "node",
    "kappa",
    "class_ran_out",
    FINGERPRINT,
];
pub(super) const SCHEMA: Schema = Schema {
    key: "distance",
    read: &[&LEADING, &TRAILING],
    unread: &["lmin", "ratio", "detail", "shrunk", "confirmed", "verdict", "family"],
};

/// An instance and what a file says came of it. An outer `None` is a column that the file lacks.
#[derive(Debug, Default, PartialEq)]
pub struct Stored {
    pub line: u64,
    pub instance: Instance,
    pub model: Model,
    pub algorithm: Option<String>,
    pub fingerprint: Option<Tag>,
    pub c: Option<Constant>,
    pub time: Option<Option<Reading>>,
    pub mean_time: Option<Reading>,
    pub log_star: Option<Class>,
    pub bound: Option<Reading>,
    pub labelings: Option<Labelings>,
    pub upper: Option<Reading>,
    phase: Option<Reading>,
    pub hard: Option<bool>,
    pub meeting: Option<Meeting>,
    node: Option<i64>,
    kappa: Option<i64>,
    class_ran_out: Option<bool>,
    violation: Option<Claim>,
}

fn admit_format(cell: Cell) -> Result<()> {
    let format = cell.exact(1..=u64::MAX)?.unwrap_or(1);
    require!(
        format <= FORMAT,
        "format {format} is from a later release; this one reads format {FORMAT}"
    );
    Ok(())
}

impl Stored {
    /// Turns this, which was read from the record `before`, into the row of `record`. It reads only
    /// the cells that differ, which in a sweep are few.
    pub fn update(&mut self, before: Option<&Record>, record: &Record) -> Result<()> {
        record.reach(&LEADING)?;
        let before = before.filter(|before| Arc::ptr_eq(&before.header, &record.header));
        if before.is_none() {
            *self = Self::default();
        }
        self.line = record.line;
        for index in 0..record.header.names.len() {
            if before.is_none_or(|before| !before.cells.is_same_at(index, &record.cells))
                && let Err(error) = self.read(record.cell(index))
            {
                // A later format may be why the cell cannot be read.
                let format = record.header.position("format").map(|index| record.cell(index));
                return format.map_or(Ok(()), admit_format).and(Err(error));
            }
        }
        Ok(())
    }

    fn read(&mut self, cell: Cell) -> Result<()> {
        let instance = &mut self.instance;
        match cell.column {
            "distance" => {
                let distance = cell.exact(1..=limits::DISTANCE)?;
                instance.distance = distance.ok_or_else(|| invalid!("the distance is empty"))?;
            }
            "delay" => instance.delay = cell.exact(0..=limits::DELAY)?.unwrap_or(0),
            "facing" => instance.facing = cell.parsed()?.unwrap_or_default(),
            "labeling" => instance.labeling = cell.parsed()?.unwrap_or_default(),
            "pins" => instance.pins = cell.parsed()?.unwrap_or_default(),
            "topology" => instance.topology = cell.parsed()?.unwrap_or_default(),
            "model" => self.model = cell.parsed()?.unwrap_or_default(),
            "algorithm" => self.algorithm = cell.word().map(str::to_lowercase),
            "time" => self.time = Some(cell.reading()?),
            "log_star" => self.log_star = cell.exact(1..=limits::CLASS)?,
            "c" => self.c = cell.decimal()?,
            "hard" => self.hard = cell.truth()?,
            "bound" => self.bound = cell.reading()?,
            "phase" => self.phase = cell.reading()?,
            "meeting" => self.meeting = cell.one_of(&Meeting::ALL, Meeting::name)?,
            "violation" => self.violation = cell.parsed()?,
            "mean_time" => self.mean_time = cell.reading()?,
            "format" => admit_format(cell)?,
            "labelings" => {
                self.labelings =
                    cell.one_of(&[Labelings::Any, Labelings::Equal], Labelings::name)?
            }
            "upper" => self.upper = cell.reading()?,
            // A node far enough out to be rounded is left unread, like `lmin`.
            "node" => self.node = cell.exact(i64::MIN..=i64::MAX).ok().flatten(),
            "kappa" => self.kappa = cell.reading()?.map(|kappa| kappa.value as i64),
            "class_ran_out" => self.class_ran_out = cell.truth()?,
            FINGERPRINT => self.fingerprint = cell.word().map(|text| Tag(text.to_lowercase())),
            _ => {}
        }
        Ok(())
    }

    /// How a fresh run departs from this row. `lmin` is left out: spreadsheets round it.
    #[inline]
    pub fn differences(&self, row: &Row, failures: &[Failure], depth: Depth) -> Vec<String> {
        let readings = [self.mean_time, self.bound, self.phase, self.upper];
        let is_bare = self.time.is_none()
            && readings.iter().all(Option::is_none)
            && (self.log_star, self.hard, self.meeting, self.node) == (None, None, None, None)
            && (self.kappa, self.class_ran_out, self.violation) == (None, None, None);
        if is_bare { Vec::new() } else { self.compare(row, failures, depth) }
    }

    fn compare(&self, row: &Row, failures: &[Failure], depth: Depth) -> Vec<String> {
        let (outcome, mut all) = (&row.outcome, Vec::new());
        let mut differs = |name: &str, stored: Option<String>, now: Option<String>| {
            let [stored, now] = [stored, now].map(|text| text.unwrap_or("none".to_owned()));
            all.push(format!("{name} is {now}, but {stored} is stored"));
        };
        fn text(value: Option<impl ToString>) -> Option<String> {
            value.map(|value| value.to_string())
        }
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
            if !same {
                differs(name, text(stored.map(|reading| reading.value)), text(now));
            }
        }
        fn changed<T: PartialEq + ToString>(
            stored: Option<T>,
            now: Option<T>,
        ) -> Option<[Option<String>; 2]> {
            (stored.is_some() && stored != now).then(|| [text(stored), text(now)])
        }
        let words = [
            ("log_star", changed(self.log_star, Some(row.class()))),
            ("hard", changed(self.hard, Some(outcome.hard))),
            (
                "meeting",
                changed(self.meeting.map(Meeting::name), outcome.meeting.map(Meeting::name))
                    // An algorithm may have gained notes since, which changes no move.
                    .filter(|_| {
                        [self.meeting, outcome.meeting]
                            != [Meeting::Discovery, Meeting::Awake].map(Some)
                    }),
            ),
            ("node", changed(self.node, outcome.node)),
            ("kappa", changed(self.kappa, outcome.kappa)),
            ("class_ran_out", changed(self.class_ran_out, Some(outcome.class_ran_out))),
        ];
        for (name, change) in words {
            if let Some([stored, now]) = change {
                differs(name, stored, now);
            }
        }
        if let Some(claim) = self.violation.filter(|&claim| {
            let fails = failures.iter().any(|failure| failure.claim == claim);
            claim.depth() <= depth && !fails && claim != Claim::Certificate
        }) {
            all.push(format!("{claim} holds, but is stored as violated"));
        }
        if let Some(upper) = self.upper
            && outcome.time.is_none_or(|time| time > upper.value && !upper.could_be(time))
        {
            all.push(format!(
                "time is {}, past the certified {}",
                text(outcome.time).unwrap_or("none".to_owned()),
                upper.value
            ));
        }
        all
    }
}
