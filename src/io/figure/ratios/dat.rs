//! The plotted points as a table for pgfplots and gnuplot: a column for each axis and series, cells
//! that spaces separate, and `nan` where there is no point.

use super::Figure;
use super::figure::{Panel, Series};
use crate::base::error::quoted;
use std::collections::BTreeMap;

/// Letters and digits, with `_` for all else, so that it is one cell and is safe in TeX.
fn word(name: &str) -> String {
    let parts = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    Some(parts.collect::<Vec<_>>().join("_"))
        .filter(|word| !word.is_empty())
        .unwrap_or("series".into())
}

/// The table's series, and their names in it.
fn columns(figure: &Figure) -> (Vec<&Series>, Vec<String>) {
    let all: Vec<&Series> = figure.series.iter().filter(|series| series.is_in_table).collect();
    let mut keys: Vec<String> = Vec::new();
    for series in &all {
        let base = word(&series.key);
        let mut numbered = [base.clone()].into_iter().chain((2..).map(|n| format!("{base}_{n}")));
        keys.extend(numbered.find(|key| !keys.contains(key)));
    }
    (all, keys)
}

/// One for each series whose name loses letters in the table.
pub fn warnings(figure: &Figure) -> Vec<String> {
    let (all, keys) = columns(figure);
    let renamed = all.iter().zip(keys).filter(|(series, _)| !series.key.is_ascii());
    renamed
        .map(|(series, key)| {
            format!("a column's name must be ASCII, so {} is {key}", quoted(&series.key))
        })
        .collect()
}

/// What a table cannot hold: the title, what each bound covers, and the notes.
pub fn caption(figure: &Figure) -> Vec<String> {
    let bounds = figure.series.iter().filter(|series| series.is_in_table && series.is_bound());
    let bounds = bounds.map(|series| series.entry(figure.as_bars));
    let head = [figure.title.clone()].into_iter().chain(figure.alert.clone());
    head.chain(bounds).chain(figure.notes.clone()).collect()
}

pub fn write(figure: &Figure) -> String {
    let (all, keys) = columns(figure);
    let block = 1 + keys.len();
    let (mut header, mut rows) = (Vec::new(), BTreeMap::new());
    for (index, panel) in figure.panels.iter().enumerate() {
        let [x, y] = panel.keys();
        header.push(x.to_owned());
        header.extend(keys.iter().map(|key| format!("{key}_{y}")));
        for (column, series) in (index * block + 1..).zip(&all) {
            for mark in &series.marks[index] {
                let blank = || vec!["nan".to_owned(); figure.panels.len() * block];
                let row = rows.entry((index, mark.x)).or_insert_with(blank);
                let y = if *panel == Panel::Class { mark.y * mark.x as f64 } else { mark.y };
                // Twelve digits hide the rounding of that product.
                let y: f64 = format!("{y:.11e}").parse().expect("it is a number");
                (row[index * block], row[column]) = (mark.x.to_string(), y.to_string());
            }
        }
    }
    [header].into_iter().chain(rows.into_values()).map(|cells| cells.join(" ") + "\n").collect()
}
