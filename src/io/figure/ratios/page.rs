//! The data of the page for results.

use super::figure::Mark;
use super::lines::default_constant;
use super::versions::Version;
use super::{Figure, Point};
use crate::base::number::grouped;
use crate::io::drawing::Ink;
use crate::io::figure::chart::Style;
use crate::io::figure::page::{self, Page};
use crate::io::report::reasons::meeting;
use crate::io::rows::{self, Stored};
use serde_json::{Value, json};

/// A page with more rows would no longer open at once, and keeps only those of its series.
const MOST_ROWS: usize = 200_000;

/// Of the rows whose agents never met, it lists this many.
const MOST_UNMET: usize = 100;

const COLUMNS: [&str; 16] = [
    "time",
    "meeting",
    "distance",
    "log* ℓmin",
    "delay",
    "facing",
    "labeling",
    "pins",
    "topology",
    "n",
    "algorithm",
    "model",
    "file",
    "line",
    "command",
    "is_mean",
];

/// What the page shows of each row, as JSON in the order of [`COLUMNS`].
#[derive(Default)]
pub struct Details {
    /// For each point.
    rows: Vec<String>,
    unmet: Vec<Value>,
}

impl Details {
    /// Adds a row, with its point if the agents met. `file` is the index of the file that it is from.
    pub fn push(
        &mut self,
        (program, file): (&str, usize),
        row: &Stored,
        point: Option<&Point>,
        Version { label, tested, .. }: &Version,
    ) {
        let (instance, algorithm, model) = (&row.instance, Point::algorithm_of(row), row.model);
        let default = tested.as_ref().and_then(|tested| default_constant(tested, model));
        let c = row.c.filter(|&c| Some(c) != default);
        let has_landmarks = tested.as_ref().map_or(row.c.is_some(), |it| it.landmarks.is_some());
        let cells = json!([
            point.map(|point| point.time.to_string()),
            row.meeting.map(|meeting| meeting::kind(meeting, has_landmarks)),
            instance.distance,
            row.log_star,
            instance.delay,
            instance.facing,
            instance.labeling,
            instance.pins,
            instance.topology,
            instance.topology.nodes(),
            label,
            model,
            file,
            row.line,
            rows::instance_command(program, instance, model, algorithm, c),
            row.mean_time.is_some(),
        ]);
        if point.is_some() {
            self.rows.push(cells.to_string());
        } else if self.unmet.len() < MOST_UNMET {
            self.unmet.push(cells);
        }
    }
}

pub fn write(figure: &Figure, details: &Details, files: &[String]) -> String {
    let has_every_row = details.rows.len() <= MOST_ROWS;
    let mut notes = Vec::from_iter(figure.alert.iter().chain(&figure.notes).cloned());
    let mut kept: Vec<usize> = if has_every_row {
        (0..details.rows.len()).collect()
    } else {
        notes.push(format!(
            "Of the {} rows, the page holds only these.",
            grouped(details.rows.len())
        ));
        let records = figure.standings.iter().flat_map(|standing| &standing.records);
        let marks = figure.series.iter().flat_map(|series| series.marks.iter().flatten());
        marks.chain(records.flat_map(|(marks, _)| marks)).filter_map(|mark| mark.row).collect()
    };
    kept.sort_unstable();
    kept.dedup();
    let to_json = |marks: &[Mark]| -> Value {
        let index = |row: usize| kept.partition_point(|&other| other < row);
        marks
            .iter()
            .map(|it| json!([it.x, it.y, it.row.map(index), it.short_of, it.is_weak]))
            .collect()
    };
    let series = figure.series.iter().map(|series| {
        json!({
            "name": series.name,
            "entry": series.entry(figure.as_bars),
            "range": series.range,
            "style": page::style(series.style),
            "faded": page::style(series.style.faded()),
            "shown": series.is_drawn,
            "marks": series.marks.iter().map(|marks| to_json(marks)).collect::<Value>(),
        })
    });
    let standings = figure.standings.iter().map(|standing| {
        let records = standing.records.iter().map(|(marks, last)| json!([to_json(marks), last]));
        json!({"name": standing.name, "assumes": standing.assumes, "records": records.collect::<Value>()})
    });
    let panels = figure.panels.iter().map(|panel| {
        let names = [panel.x_name(), panel.y_name().join(" ")];
        json!({"names": names, "symbol": panel.symbol(), "keys": panel.keys()})
    });
    let special = figure.special_entries().into_iter();
    let head = json!({
        "panels": panels.collect::<Value>(),
        "as_bars": figure.as_bars,
        "series": series.collect::<Value>(),
        "special": special.map(|(name, style)| json!([name, page::style(style)])).collect::<Value>(),
        "below": page::style(Style::below_the_axis(Ink::BLACK)),
        "standings": standings.collect::<Value>(),
        "unmet": details.unmet,
        "threshold": figure.threshold,
        "notes": notes,
        "files": files,
        "columns": COLUMNS,
        "has_every_row": has_every_row,
    });
    let rows: Vec<&str> = kept.iter().map(|&row| details.rows[row].as_str()).collect();
    let data = format!(r#"{{"rows":[{}],{}"#, rows.join(",\n"), &head.to_string()[1..]);
    Page::RESULTS.write(&figure.title, &data)
}
