//! Plots of worst cases: one algorithm's beside all of its bounds, or several side by side.

mod certified;
mod comparison;
pub mod dat;
mod figure;
mod group;
mod layout;
mod lines;
pub mod page;
mod point;
mod proof;
mod single;
#[cfg(test)]
mod tests;
mod thinning;
mod under_bounds;
mod versions;
mod witnesses;

pub use figure::{Figure, Panel};
pub use point::Point;
pub use proof::Proof;
pub use versions::Versions;

use crate::algorithm::AlgorithmUnderTest;
use crate::base::number::grouped;
use crate::io::drawing::{Layout, svg};
use figure::shortened;
use std::collections::BTreeSet;

/// Everything that goes into one plot.
#[derive(Clone, Copy, Default)]
pub struct Results<'a> {
    pub points: &'a [Point],
    /// The algorithm of each row that has no point, because its agents never met.
    pub unmet: &'a [String],
    pub proofs: &'a [Proof],
    /// The algorithms that are at hand, by their names in the points.
    pub known: &'a [(String, AlgorithmUnderTest)],
    /// Whether to leave out certified bounds, which take a moment to compute.
    pub is_draft: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Whether each labeling family of a single algorithm gets a series too.
    pub families: bool,
    /// The only panel.
    pub panel: Option<Panel>,
    /// Whether several algorithms are compared by their ratios, and not by their times.
    pub compares_ratios: bool,
}

impl<'a> Results<'a> {
    fn tested(&self, name: &str) -> Option<&'a AlgorithmUnderTest> {
        self.known.iter().find(|(own, _)| own == name).map(|(_, tested)| tested)
    }

    /// Whether the rows are of several algorithms or models.
    pub fn are_mixed(&self) -> bool {
        self.points.windows(2).any(|two| two[0].subject() != two[1].subject())
    }

    pub fn figure(self, options: Options) -> Figure {
        let mut figure = match options.panel {
            Some(Panel::Size) => under_bounds::sizes(self),
            _ if !self.are_mixed() => single::figure(self, options),
            _ if options.compares_ratios => under_bounds::ratios(self, options.panel),
            _ => comparison::figure(self),
        };
        let means = self.points.iter().filter(|point| point.is_mean);
        for name in means.map(|point| &point.algorithm).collect::<BTreeSet<_>>() {
            figure
                .notes
                .push(format!("The time of {} is its mean over coin flips.", shortened(name)));
        }
        let instant = self.points.iter().filter(|point| point.time == 0).count();
        if instant > 0 {
            figure
                .notes
                .push(format!("Rows with time 0, which have no point: {}.", grouped(instant)));
        }
        if !self.unmet.is_empty() {
            self.tell_of_unmet(&mut figure);
        }
        figure
    }

    /// The rows with no point are the worst, so the points alone would pass for a success.
    fn tell_of_unmet(self, figure: &mut Figure) {
        let names: BTreeSet<&str> = self.unmet.iter().map(String::as_str).collect();
        figure.alert = Some(format!(
            "COUNTEREXAMPLES for {}: the agents NEVER MET in {} of the rows, which have no point.",
            shortened(&Vec::from_iter(names.iter().copied()).join(", ")),
            grouped(self.unmet.len())
        ));
        for series in figure.series.iter_mut().filter(|it| it.is_drawn && !it.is_bound()) {
            let row = series.marks.iter().flatten().find_map(|mark| mark.row);
            if row.is_some_and(|row| names.contains(&*self.points[row].algorithm)) {
                series.range = "some NEVER MET".to_owned();
            }
        }
    }
}

/// The default plot of one algorithm's points, as SVG.
pub fn draw(points: &[Point], unmet: usize, tested: &AlgorithmUnderTest, is_draft: bool) -> String {
    let name = tested.name().to_owned();
    let (unmet, known) = (&vec![name.clone(); unmet], &[(name, tested.clone())]);
    let figure = Results { points, unmet, proofs: &[], known, is_draft }.figure(Options::default());
    svg::write(&figure.draw(Layout::default()))
}
