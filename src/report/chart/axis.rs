//! Axes whose ticks read well over any range, even a single value or part of a decade.

use crate::model::number::grouped;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Linear,
    Log,
}

#[derive(Clone)]
pub struct Axis {
    scale: Scale,
    range: Range<f64>,
    ticks: Vec<f64>,
}

impl Axis {
    /// An axis that holds all `values`, which are positive on a log scale.
    pub fn around(scale: Scale, values: impl Iterator<Item = f64>) -> Self {
        let (least, most) =
            values
                .fold(None, |ends: Option<(f64, f64)>, value| {
                    Some(ends.map_or((value, value), |(least, most)| {
                        (least.min(value), most.max(value))
                    }))
                })
                .unwrap_or((1.0, 10.0));
        let range = match scale {
            Scale::Log => {
                let margin =
                    (most / least).powf(0.04).max(if most < 1.5 * least { 1.5 } else { 1.08 });
                least / margin..most * margin
            }
            Scale::Linear => {
                let margin = ((most - least) * 0.04).max(0.5);
                least - margin..most + margin
            }
        };
        let ticks = match scale {
            Scale::Log if least == most && least.fract() == 0.0 && least < 1e5 => vec![least],
            Scale::Log => log_ticks(&range),
            Scale::Linear => linear_ticks(&range),
        };
        Self { scale, range, ticks }
    }
}

/// Whole numbers, 1, 2 or 5 times a power of ten apart.
fn linear_ticks(range: &Range<f64>) -> Vec<f64> {
    let mut steps =
        (0..20).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10_f64.powi(power)));
    let step = steps.find(|step| (range.end - range.start) / step <= 7.0).unwrap_or(1e20);
    ((range.start / step).ceil() as i64..=(range.end / step).floor() as i64)
        .map(|index| index as f64 * step)
        .collect()
}

fn log_ticks(range: &Range<f64>) -> Vec<f64> {
    let decades = range.start.log10().floor() as i32..=range.end.log10().ceil() as i32;
    let ticks = |digits: &[f64], every: i32| -> Vec<f64> {
        let powers =
            decades.clone().filter(|power| power % every == 0).map(|power| 10_f64.powi(power));
        powers
            .flat_map(|power| digits.iter().map(move |digit| digit * power))
            .filter(|tick| range.contains(tick))
            .collect()
    };
    let finest_first = [
        ticks(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0], 1),
        ticks(&[1.0, 2.0, 5.0], 1),
        ticks(&[1.0], 1),
        ticks(&[1.0], 2),
    ];
    finest_first.into_iter().find(|ticks| ticks.len() <= 9).unwrap_or_else(|| ticks(&[1.0], 4))
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let place = |value: f64| if self.scale == Scale::Log { value.ln() } else { value };
        let along = (place(*value) - place(self.range.start))
            / (place(self.range.end) - place(self.range.start));
        from + (along * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        let is_wide = self.ticks.last().is_some_and(|&last| last >= 1e5);
        if self.scale == Scale::Log && is_wide && value >= 100.0 {
            let text = format!("{value:.0e}");
            let (digit, power) = text.split_once('e').unwrap_or(("1", "0"));
            let raised: String = power
                .bytes()
                .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth((digit - b'0').into()))
                .collect();
            return if digit == "1" {
                format!("10{raised}")
            } else {
                format!("{digit}·10{raised}")
            };
        }
        if value.abs() < 1.0 && value != 0.0 {
            (value as f32).to_string()
        } else {
            grouped(value.round() as i64).replace('-', "−")
        }
    }
}
