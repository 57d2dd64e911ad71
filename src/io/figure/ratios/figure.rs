//! A plot's content, which a drawing, a table and a page all show.

use super::Point;
use crate::base::number::{rounded_down, rounded_up};
use crate::io::drawing::Ink;
use crate::io::figure::chart::Style;
use std::collections::BTreeMap;
use std::ops::Range;

/// What a panel plots against what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    /// time / (D·log* ℓmin) against D.
    Distance,
    /// The same against the class, log* ℓmin.
    Class,
    /// time against D.
    Time,
    /// time / n against n, the number of nodes of a finite graph.
    Size,
}

impl Panel {
    /// The one that is asked for, or else both panels of ratios.
    pub fn of_ratios(asked: Option<Self>) -> Vec<Self> {
        asked.map_or(vec![Self::Distance, Self::Class], |panel| vec![panel])
    }

    pub fn x(self, point: &Point) -> u64 {
        match self {
            Self::Distance | Self::Time => point.distance,
            Self::Class => point.class.into(),
            Self::Size => point.nodes().expect("only finite graphs are plotted by size"),
        }
    }

    pub fn y(self, point: &Point, rounds: u64) -> f64 {
        let divisor = match self {
            Self::Distance | Self::Class => point.distance * u64::from(point.class),
            Self::Time => 1,
            Self::Size => self.x(point),
        };
        rounds as f64 / divisor as f64
    }

    /// For x.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Distance | Self::Time => "D",
            Self::Class => "log* ℓmin",
            Self::Size => "n",
        }
    }

    pub fn x_name(self) -> String {
        let word = match self {
            Self::Distance | Self::Time => "distance",
            Self::Class => "class",
            Self::Size => "number of nodes",
        };
        format!("{word} {}", self.symbol())
    }

    /// In the lines that it may be broken into.
    pub fn y_name(self) -> &'static [&'static str] {
        match self {
            Self::Distance | Self::Class => &["time /", "(D · log* ℓmin)"],
            Self::Time => &["time in rounds"],
            Self::Size => &["time / n"],
        }
    }

    /// The columns of a table, whose y against the class is time / D.
    pub fn keys(self) -> [&'static str; 2] {
        match self {
            Self::Distance => ["distance", "ratio"],
            Self::Class => ["log_star", "per_distance"],
            Self::Time => ["distance", "time"],
            Self::Size => ["nodes", "per_node"],
        }
    }

    /// The highest mark at each x, in order of x. A log scale has no place for 0.
    pub fn maxima(self, points: &[Point], rounds: impl Fn(&Point) -> Option<u64>) -> Vec<Mark> {
        self.maxima_of(
            points,
            (0..points.len()).filter_map(|row| Some((row, rounds(&points[row])?))),
        )
    }

    /// The same, from the indexes of some points, each with its rounds.
    pub fn maxima_of(
        self,
        points: &[Point],
        rows: impl Iterator<Item = (usize, u64)>,
    ) -> Vec<Mark> {
        let mut most: BTreeMap<u64, Mark> = BTreeMap::new();
        for (row, rounds) in rows.filter(|&(_, rounds)| rounds > 0) {
            let point = &points[row];
            let mark = Mark { row: Some(row), ..Mark::at(self.x(point), self.y(point, rounds)) };
            let held = most.entry(mark.x).or_insert(mark);
            if mark.y > held.y {
                *held = mark;
            }
        }
        most.into_values().collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub x: u64,
    pub y: f64,
    /// The index of the point that it comes from, if any.
    pub row: Option<usize>,
    /// The height of the certified bound, if the mark falls short of it.
    pub short_of: Option<f64>,
    /// Whether it lies so low that the axis need not reach it.
    pub is_weak: bool,
}

impl Mark {
    pub fn at(x: u64, y: f64) -> Self {
        Self { x, y, row: None, short_of: None, is_weak: false }
    }
}

/// The height at `x` of the line through `marks`, as log scales draw it, if it passes there.
pub fn height(marks: &[Mark], x: u64) -> Option<f64> {
    let index = marks.partition_point(|mark| mark.x < x);
    let after = marks.get(index)?;
    if after.x == x {
        return Some(after.y);
    }
    let before = marks[index.checked_sub(1)?];
    let share = (x as f64 / before.x as f64).ln() / (after.x as f64 / before.x as f64).ln();
    Some(before.y * (after.y / before.y).powf(share))
}

/// A witness reaches the certified bound if it has this share of it.
pub const NEAR: f64 = 0.9;

/// A bound's line, or runs' markers.
pub struct Series {
    pub name: String,
    /// Its constant, or how high it goes.
    pub value: Option<String>,
    /// What a bound covers, or what runs leave out.
    pub range: String,
    /// A short name for a table's columns.
    pub key: String,
    pub style: Style,
    /// For each panel.
    pub marks: Vec<Vec<Mark>>,
    /// Whether a picture has it, and a page starts with it.
    pub is_drawn: bool,
    pub is_in_table: bool,
}

impl Series {
    pub fn new(name: String, key: &str, style: Style, marks: Vec<Vec<Mark>>) -> Self {
        let (range, key) = (String::new(), key.to_owned());
        Self { name, value: None, range, key, style, marks, is_drawn: true, is_in_table: true }
    }

    pub fn is_bound(&self) -> bool {
        self.style.marker.is_none()
    }

    pub fn highest(&self) -> f64 {
        self.marks.iter().flatten().map(|mark| mark.y).fold(0.0, f64::max)
    }

    /// One of its heights: up for a bound, and down for a run.
    pub fn rounded(&self, y: f64) -> String {
        if self.is_bound() || y.fract() == 0.0 { rounded_up(y) } else { rounded_down(y) }
    }

    /// States how high it goes, unless it is a bar, which has only one height.
    pub fn with_highest(self, as_bars: bool) -> Self {
        let value = (!as_bars).then(|| format!("up to {}", self.rounded(self.highest())));
        Self { value, ..self }
    }

    /// Its name, its value and its range. A bar always has a value.
    pub fn entry(&self, as_bars: bool) -> String {
        let value = match &self.value {
            Some(value) => format!(", {value}"),
            None if as_bars => format!(": {}", self.rounded(self.highest())),
            None => String::new(),
        };
        match &*self.range {
            "" => format!("{}{value}", self.name),
            range if self.is_bound() => format!("{}{value} {range}", self.name),
            range => format!("{}{value} ({range})", self.name),
        }
    }
}

/// A line of the table by which a page sets the groups side by side.
pub struct Standing {
    pub name: String,
    pub assumes: String,
    /// For each panel, the marks that are higher than all before them, and then the last x.
    pub records: Vec<(Vec<Mark>, u64)>,
}

#[derive(Default)]
pub struct Figure {
    pub title: String,
    /// What the reader must know before looking at the points.
    pub alert: Option<String>,
    pub panels: Vec<Panel>,
    /// Whether all points have one x, so that a bar for each series replaces the panel.
    pub as_bars: bool,
    pub series: Vec<Series>,
    /// Of the algorithms, if it compares some.
    pub standings: Vec<Standing>,
    /// A distance to mark with a dotted line, which a note explains.
    pub threshold: Option<u64>,
    /// What the reader must know, above all about what is left out.
    pub notes: Vec<String>,
}

impl Figure {
    /// With those of the `asked` panels along which the points vary, and no series yet.
    pub fn new<'a>(
        title: String,
        asked: &[Panel],
        points: impl Iterator<Item = &'a Point> + Clone,
    ) -> Self {
        let varies = |panel: &Panel| {
            let mut xs = points.clone().map(|point| panel.x(point));
            xs.next().is_some_and(|first| xs.any(|x| x != first))
        };
        let mut panels: Vec<Panel> = asked.iter().copied().filter(varies).collect();
        let as_bars = panels.is_empty();
        panels.extend(as_bars.then_some(asked[0]));
        Self { title, panels, as_bars, ..Self::default() }
    }

    pub fn drawn(&self) -> Vec<&Series> {
        self.series.iter().filter(|series| series.is_drawn).collect()
    }

    /// The drawn marks of these panels.
    pub fn marks(&self, panels: Range<usize>) -> impl Iterator<Item = &Mark> {
        self.drawn()
            .into_iter()
            .flat_map(move |series| series.marks[panels.clone()].iter().flatten())
    }

    /// The height at which these panels draw the marks that lie below it, if any do.
    pub fn floor(&self, panels: Range<usize>) -> Option<f64> {
        let strong = self.marks(panels.clone()).filter(|mark| !mark.is_weak).map(|mark| mark.y);
        let (least, most) = strong.map(|y| (y, y)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        let floor = least / (most / least).powf(0.06).max(1.15);
        self.marks(panels).any(|mark| mark.y < floor).then_some(floor)
    }

    /// The legend's entries for marks that are not drawn as their series is.
    pub fn special_entries(&self) -> Vec<(String, Style)> {
        let is_short = |series: &&Series| {
            series.marks.iter().enumerate().any(|(panel, marks)| {
                let floor = self.floor(panel..panel + 1).unwrap_or(0.0);
                marks.iter().any(|mark| mark.short_of.is_some() && mark.y >= floor)
            })
        };
        let short = self.series.iter().find(is_short).map(|series| {
            let name = format!("witness under {}% of the certified bound", 100.0 * NEAR);
            (name, series.style.faded())
        });
        let is_cut = (0..self.panels.len()).any(|panel| self.floor(panel..panel + 1).is_some());
        let below =
            ("weak run, below the axis".to_owned(), Style::below_the_axis(Ink::BLACK.tint(0.55)));
        short.into_iter().chain(is_cut.then_some(below)).collect()
    }
}

/// A name from a file, cut to a length that a legend can hold.
pub fn shortened(name: &str) -> String {
    const LONGEST: usize = 100;
    let head: String = name.chars().take(LONGEST).collect();
    if head.len() < name.len() { head + "…" } else { head }
}
