//! The progress bar, which shows only on a terminal.

use crate::check::Row;
use crate::model::number::grouped;
use crate::report::explain::ratio;
use crate::search::State;
use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};
use std::time::{Duration, Instant};

const STEPS: f64 = 1000.0;

pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    /// What a resumed run had already done: its fraction and its instances.
    before: (f64, u64),
}

impl Progress {
    pub fn new(state: &State) -> Self {
        let style = ProgressStyle::with_template("{bar:20} {percent:>3}% {wide_msg}")
            .expect("the template is valid");
        let bar =
            ProgressBar::new(STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, started: Instant::now(), before: (state.fraction(), state.tally.instances) }
    }

    pub fn show(&self, state: &State) {
        if self.bar.is_hidden() {
            return;
        }
        let (seconds, fraction) = (self.started.elapsed().as_secs_f64(), state.fraction());
        let rate = grouped(((state.tally.instances - self.before.1) as f64 / seconds) as u64);
        let left =
            Duration::try_from_secs_f64(seconds * (1.0 - fraction) / (fraction - self.before.0));
        let left = left.map_or("?".to_owned(), |left| format!("{:#}", HumanDuration(left)));
        let worst =
            state.tally.worst.top().and_then(Row::cost_ratio).map_or("none".to_owned(), ratio);
        let failed = if state.tally.counterexamples > 0 {
            format!(", {} FAILED", state.tally.counterexamples)
        } else {
            String::new()
        };
        self.bar.set_position((fraction * STEPS) as u64);
        self.bar.set_message(format!("{rate}/s, {left} left, worst ratio {worst}{failed}"));
    }
}
