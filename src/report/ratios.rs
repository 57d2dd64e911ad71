//! Plots of worst cases: ratios for one algorithm, times for several.

use super::chart::{self, Curve, Ink, Panel, Scale, Stroke};
use super::stored::Stored;
use crate::check::{Constant, Labelings, Meeting, Row};
use crate::error::{Result, invalid};
use crate::model::number::grouped;
use crate::model::{Class, Family, Model, Topology};
use std::collections::{BTreeMap, BTreeSet};

const BLACK: Ink = Ink(0, 0, 0);
/// The line and the markers of certified rows: for any labeling, then for equal classes.
const CERTIFIED: [[Ink; 2]; 2] =
    [[Ink(140, 10, 30), Ink(240, 140, 130)], [Ink(20, 40, 120), Ink(130, 170, 235)]];

/// A run in which the agents met.
pub struct Point {
    algorithm: String,
    model: Model,
    topology: Topology,
    family: Family,
    labelings: Option<Labelings>,
    distance: u64,
    class: Class,
    time: u64,
    easy: bool,
    c: Option<Constant>,
    bound: Option<u64>,
    upper: Option<u64>,
}

impl Point {
    pub fn of_row(row: &Row) -> Option<Self> {
        Some(Self {
            algorithm: row.algorithm.clone(),
            model: row.model,
            topology: row.instance.topology,
            family: row.instance.labeling.family,
            labelings: row.certified.map(|certified| certified.labelings),
            distance: row.instance.distance,
            class: row.class(),
            time: row.cost()?,
            easy: is_easy(row.outcome.hard, row.outcome.meeting),
            c: row.outcome.c,
            bound: Some(row.outcome.bound),
            upper: row.certified.and_then(|certified| certified.upper),
        })
    }

    pub fn of_stored(row: &Stored) -> Result<Option<Self>> {
        let time = row.time.ok_or_else(|| invalid!("there is no time column to plot"))?;
        let Some(time) = row.mean_time.or(time) else { return Ok(None) };
        Ok(Some(Self {
            algorithm: row.algorithm.clone().unwrap_or_else(|| "paper".to_owned()),
            model: row.model,
            topology: row.instance.topology,
            family: row.instance.labeling.family,
            labelings: row.labelings,
            distance: row.instance.distance,
            class: row.log_star.ok_or_else(|| invalid!("there is no log_star to plot"))?,
            time: time.value,
            easy: is_easy(row.hard.unwrap_or(true), row.meeting),
            c: row.c,
            bound: row.bound.map(|bound| bound.value),
            upper: row.upper.map(|upper| upper.value),
        }))
    }
}

/// At large D every run is hard, since α searches alone first; so the meeting counts too.
fn is_easy(hard: bool, meeting: Option<Meeting>) -> bool {
    !hard || matches!(meeting, Some(Meeting::Asleep | Meeting::Discovery))
}

/// The largest value at each x, in order of x. A log scale has no place for 0.
fn maxima(pairs: impl Iterator<Item = (u64, f64)>) -> Vec<(f64, f64)> {
    let mut most = BTreeMap::new();
    for (x, y) in pairs.filter(|&(_, y)| y > 0.0) {
        most.entry(x).and_modify(|held: &mut f64| *held = held.max(y)).or_insert(y);
    }
    most.into_iter().map(|(x, y)| (x as f64, y)).collect()
}

/// A sampled series is dense and uneven: past this many points, only each octave's worst is drawn.
const MOST_MARKERS: usize = 32;

fn thinned(points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    if points.len() <= MOST_MARKERS {
        return points;
    }
    let octaves = points.chunk_by(|a, b| (a.0 as u64).ilog2() == (b.0 as u64).ilog2());
    octaves.filter_map(|octave| octave.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1))).collect()
}

/// `unmet` rows have no point, because their agents never met.
pub fn draw(points: &[Point], unmet: usize) -> Result<String> {
    let caveat =
        if unmet > 0 { format!("; {} rows NEVER MET", grouped(unmet)) } else { String::new() };
    let subjects: BTreeSet<(&str, u64)> = points
        .iter()
        .map(|point| (point.algorithm.as_str(), point.model.rounds_per_step()))
        .collect();
    if subjects.len() > 1 {
        let panel = comparison(points);
        return chart::figure(&[Panel { title: panel.title + &caveat, ..panel }], 1, 560);
    }
    let graphs: BTreeSet<&str> = points.iter().map(|point| point.topology.kind()).collect();
    let subject = points.first().map_or("no run has met yet".to_owned(), |point| {
        let graphs: Vec<&str> = graphs.into_iter().collect();
        format!("{}, {} model, {}", point.algorithm, point.model, graphs.join(" and "))
    });
    let per_distance = |point: &Point, rounds: u64| rounds as f64 / point.distance as f64;
    let panels = [
        Panel {
            title: format!("Worst ratio: {subject}"),
            x: ("distance D", Scale::Log),
            y: ("time / (D · log* ℓmin)", Scale::Log),
            curves: curves(points, |point, rounds| {
                (point.distance, per_distance(point, rounds) / f64::from(point.class))
            }),
        },
        Panel {
            title: format!("Worst time per unit of distance{caveat}"),
            x: ("log* ℓmin", Scale::Log),
            y: ("time / D", Scale::Log),
            curves: curves(points, |point, rounds| {
                (point.class.into(), per_distance(point, rounds))
            }),
        },
    ];
    chart::figure(&panels, 2, 440)
}

/// The bounds, then one series a family. `place` turns a number of rounds into a point.
fn curves(points: &[Point], place: impl Fn(&Point, u64) -> (u64, f64)) -> Vec<Curve> {
    let curve = |name: String, ink: Ink, stroke: Stroke, rounds: &dyn Fn(&Point) -> Option<u64>| {
        let placed = points.iter().filter_map(|point| Some(place(point, rounds(point)?)));
        Curve { name, ink, stroke, points: maxima(placed) }
    };
    let mut all = Vec::new();
    for c in points.iter().map(|point| point.c).collect::<BTreeSet<_>>().into_iter().rev().take(4) {
        let name = c.map_or("bound".to_owned(), |c| format!("bound, c = {}", c.for_reading()));
        let bound = |point: &Point| {
            c.map(|c| c.bound(point.distance, point.class)).or(point.bound).filter(|_| point.c == c)
        };
        let mut line = curve(
            name,
            if all.is_empty() { BLACK } else { chart::ink(8 - all.len()) },
            Stroke::Dashed,
            &bound,
        );
        // With a c it is straight, and inner points would only add the wobble of whole pixels.
        if c.is_some() && line.points.len() > 2 {
            line.points.drain(1..line.points.len() - 1);
        }
        all.push(line);
    }
    for (index, (labelings, what)) in
        [(Labelings::Any, "any labeling"), (Labelings::Equal, "equal classes")]
            .into_iter()
            .enumerate()
    {
        let ([line, marker], applies) =
            (CERTIFIED[index], |point: &Point| point.labelings == Some(labelings));
        all.push(curve(format!("certified, {what}"), line, Stroke::Solid, &|point| {
            point.upper.filter(|_| applies(point))
        }));
        all.push(curve(format!("witness, {what}"), marker, Stroke::Marked(index), &|point| {
            applies(point).then_some(point.time)
        }));
    }
    // Where a search met only easy instances, its "worst" lies far below the rest and says nothing.
    let ratio = |point: &Point| point.time as f64 / point.distance as f64 / f64::from(point.class);
    let mut hard: Vec<f64> = points.iter().filter(|point| !point.easy).map(ratio).collect();
    hard.sort_by(f64::total_cmp);
    let typical = hard.get(hard.len() / 2).copied().unwrap_or(0.0);
    for (index, family) in Family::ALL.into_iter().enumerate() {
        let series = |least: f64| {
            curve(family.to_string(), chart::ink(index), Stroke::Marked(index), &|point| {
                let sampled = point.family == family && point.labelings.is_none();
                (sampled && (!point.easy || ratio(point) >= least)).then_some(point.time)
            })
        };
        // Such a marker is left out, never replaced by a lower row.
        let (mut worst, telling) = (thinned(series(0.0).points), series(typical));
        worst.retain(|marker| telling.points.contains(marker));
        all.push(Curve { points: worst, ..telling });
    }
    all.retain(|curve| !curve.points.is_empty());
    all
}

/// A distance that got few instances would otherwise show as a dip.
fn running_maxima(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    for index in 1..points.len() {
        points[index].1 = points[index].1.max(points[index - 1].1);
    }
    points
}

/// Worst time against D, one series an algorithm.
fn comparison(points: &[Point]) -> Panel {
    let one_model = points.iter().all(|point| point.model == points[0].model);
    let mut series: BTreeMap<String, Vec<(u64, f64)>> = BTreeMap::new();
    for point in points {
        let name = if one_model {
            point.algorithm.clone()
        } else {
            format!("{}, {}", point.algorithm, point.model)
        };
        series.entry(name).or_default().push((point.distance, point.time as f64));
    }
    let mut series: Vec<_> = series.into_iter().collect();
    series.sort_by_key(|(name, _)| (name != "paper", name != "guess-distance"));
    let curve = |(index, (name, times)): (usize, (String, Vec<(u64, f64)>))| Curve {
        name,
        ink: chart::ink(index),
        stroke: Stroke::Marked(index),
        points: running_maxima(maxima(times.into_iter())),
    };
    let mut curves: Vec<Curve> = series.into_iter().enumerate().map(curve).collect();
    if let [paper, guess, ..] = &curves[..]
        && (paper.name.as_str(), guess.name.as_str()) == ("paper", "guess-distance")
        && let Some(distance) = overtaking(&paper.points, &guess.points)
    {
        let times = || curves.iter().flat_map(|curve| &curve.points).map(|point| point.1);
        let points = vec![
            (distance, times().fold(f64::MAX, f64::min)),
            (distance, times().fold(0.0, f64::max)),
        ];
        let name = format!("paper beats guess-distance from D = {}", grouped(distance));
        curves.push(Curve { name, ink: BLACK, stroke: Stroke::Dashed, points });
    }
    let title = if one_model {
        format!("Worst time seen at distance D or less, {} model", points[0].model)
    } else {
        "Worst time seen at distance D or less".to_owned()
    };
    Panel { title, x: ("distance D", Scale::Log), y: ("rounds", Scale::Log), curves }
}

/// The first of `rival`'s distances from which `paper` stays faster, after being slower. Each is
/// checked by its worst time up to that distance, so that they need not share their distances.
fn overtaking(paper: &[(f64, f64)], rival: &[(f64, f64)]) -> Option<f64> {
    let worst = |points: &[(f64, f64)], distance: f64| {
        points.iter().filter(|point| point.0 <= distance).fold(0.0, |most, point| point.1.max(most))
    };
    let measured = paper.first()?.0..=paper.last()?.0;
    let distances: Vec<f64> =
        rival.iter().map(|point| point.0).filter(|distance| measured.contains(distance)).collect();
    let last_loss =
        distances.iter().rposition(|&distance| worst(paper, distance) >= worst(rival, distance))?;
    distances.get(last_loss + 1).copied()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::tests::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn no_marker_understates_its_distance_and_the_worst_row_is_drawn(
            rows in prop::collection::vec((1..80_u64, 1..10_000_u64, any::<bool>()), 1..200),
        ) {
            let point = |&(distance, time, easy): &(u64, u64, bool)| Point {
                algorithm: "paper".to_owned(), model: Model::Careful, topology: Topology::Line, family: Family::Random,
                labelings: None, distance, class: 6, time, easy, c: None, bound: None, upper: None,
            };
            let points: Vec<Point> = rows.iter().map(point).collect();
            let place = |point: &Point, rounds: u64| (point.distance, rounds as f64 / point.distance as f64);
            let markers = curves(&points, place).remove(0).points;
            for (x, y) in points.iter().map(|point| place(point, point.time)) {
                prop_assert!(markers.iter().all(|marker| marker.0 != x as f64 || marker.1 >= y));
                prop_assert!(markers.iter().any(|marker| marker.1 >= y));
            }
        }
    }
}
