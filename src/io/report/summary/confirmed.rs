//! What was confirmed of a campaign's rows, and what is said if the tool disagrees with itself.

use super::Summary;
use crate::base::number::grouped;
use crate::campaign::Term;
use crate::check::confirm::{FAULT, Part, answers_for_reference};
use crate::io::rows::{self, PROGRAM};
use serde_json::{Map, Value, json};

pub const TOOL_FAULT: &str = "TOOL FAULT: two parts of this program disagree. That says nothing about the algorithm: cite no number of this run, and please report it.";

/// The counts over all rows, and those of the worst case alone.
pub const ROWS: &str = "confirmed_rows.";
pub const WORST: &str = "confirmed_worst.";

/// The name of such a count in the tally that is summarized. No checkpoint has them.
pub fn count_name(group: &str, key: &str) -> String {
    format!("{group}{key}")
}

/// What is confirmed of one row, and what is not.
pub fn in_words(parts: &[Part], have_met: bool) -> String {
    let has = |part: Part| parts.contains(&part);
    let meeting = if have_met { "the meeting" } else { "the lack of a meeting" };
    let mut all = vec![("ℓmin", has(Part::Lmin)), (meeting, has(Part::Meeting))];
    if has(Part::Searched) {
        all.push(("every R", has(Part::R)));
        if has(Part::LastLandmarks) {
            all.push(("each agent's last landmark and color", true));
            all.push(("the earlier ones", false));
        } else if has(Part::FromLevels) {
            all.push(("the landmarks and colors from sampled MIS levels", true));
        } else {
            all.push(("the landmarks and colors", has(Part::Landmarks)));
        }
    }
    let list = |wanted: bool| {
        let names = all.iter().filter(|(_, has)| *has == wanted).map(|(name, _)| *name);
        names.collect::<Vec<_>>().join(", ")
    };
    match (list(true), list(false)) {
        (yes, _) if yes.is_empty() => "nothing".to_owned(),
        (yes, no) if no.is_empty() => yes,
        (yes, no) => format!("{yes}; not {no}"),
    }
}

impl Summary<'_> {
    /// Each disagreement of the tool with itself that is on record.
    fn tool_faults(&self) -> Vec<String> {
        let tally = &self.state.tally;
        let findings = tally.findings.iter().filter(|failure| failure.claim == FAULT);
        let failed = tally.examples.get(&FAULT).filter(|_| answers_for_reference(&self.job.setup));
        let failed = failed.and_then(|found| found.first()?.row.outcome.detail.as_deref());
        let stored = findings.map(|failure| &*failure.detail).chain(failed);
        stored.map(str::to_owned).chain(self.beyond_theorem()).collect()
    }

    /// A run that is slower than Coq allows, so that the two cannot be of one algorithm.
    fn beyond_theorem(&self) -> Option<String> {
        self.state.tally.worst.rows().find_map(|row| {
            let theorem = self.job.setup.tested.theorem(row.model, row.instance.topology)?;
            let time = row.outcome.time?;
            let limits = [
                (Some(theorem.c), Some(row.instance.distance * u64::from(row.class()))),
                (theorem.per_node, Term::Nodes.size(&row.instance)),
                (theorem.near_endpoint, Term::Endpoint.size(&row.instance)),
            ];
            let rounds = limits.into_iter().filter_map(|(c, size)| Some(c?.saturating_mul(size?)));
            let proved = rounds.min().filter(|&proved| time > proved)?;
            let (name, command) = (theorem.name, rows::command(PROGRAM, row, None));
            Some(format!("{name} proves a meeting by round {proved}, not {time}, in\n  {command}"))
        })
    }

    pub fn is_tool_fault(&self) -> bool {
        !self.tool_faults().is_empty()
    }

    fn confirmed(&self, group: &str, key: &str) -> u64 {
        self.state.tally.counts.get(&count_name(group, key)).copied().unwrap_or(0)
    }

    fn confirmed_of_worst(&self) -> Vec<Part> {
        Part::ALL.into_iter().filter(|part| self.confirmed(WORST, part.key()) > 0).collect()
    }

    /// The counts that the search itself made.
    pub(super) fn other_counts(&self) -> Map<String, Value> {
        let counts = self.state.tally.counts.iter();
        let own = counts.filter(|(name, _)| !name.starts_with(ROWS) && !name.starts_with(WORST));
        own.map(|(name, count)| (name.clone(), json!(count))).collect()
    }

    /// Null until the rows are final.
    pub(super) fn confirmed_json(&self) -> Value {
        if !self.finished {
            return Value::Null;
        }
        let keys = ["rows"].into_iter().chain(Part::ALL.map(Part::key)).chain(["disagreements"]);
        let mut all: Map<_, _> =
            keys.map(|key| (key.to_owned(), json!(self.confirmed(ROWS, key)))).collect();
        all.insert(
            "worst".into(),
            self.confirmed_of_worst().iter().map(|part| part.key()).collect(),
        );
        all.into()
    }

    pub(super) fn tool_faults_json(&self) -> Value {
        json!(self.tool_faults())
    }

    pub(super) fn confirmed_in_words(&self) -> String {
        if !self.finished {
            return "No row is confirmed until the run is finished.".to_owned();
        }
        let count = |part: Part| self.confirmed(ROWS, part.key());
        let (rows, searched) = (self.confirmed(ROWS, "rows"), count(Part::Searched));
        let of = |count: u64, all: u64| match all - count {
            0 => "all".to_owned(),
            rest => format!("{} (it skipped {})", grouped(count), grouped(rest)),
        };
        let mut text = format!(
            "Rows kept: {}. Separate code confirmed ℓmin in {}, and the meeting in {}.",
            grouped(rows),
            of(count(Part::Lmin), rows),
            of(count(Part::Meeting), rows)
        );
        if searched > 0 {
            let ways = [
                (Part::Landmarks, "from the labels in"),
                (Part::FromLevels, "from sampled MIS levels in"),
                (Part::LastLandmarks, "only each agent's last in"),
            ];
            let rest = searched - ways.iter().map(|&(part, _)| count(part)).sum::<u64>();
            let ways = ways.map(|(part, way)| (count(part), way)).into_iter();
            let ways = ways.chain([(rest, "not confirmed in")]).filter(|&(count, _)| count > 0);
            let ways: Vec<String> =
                ways.map(|(count, way)| format!("{way} {}", grouped(count))).collect();
            text += &format!(
                " Of the {} with a search, it confirmed every R in {}; the landmarks and colors: {}.",
                grouped(searched),
                of(count(Part::R), searched),
                ways.join(", ")
            );
        }
        text
    }

    pub(super) fn worst_confirmed_in_words(&self) -> Option<String> {
        self.finished.then(|| {
            format!("Confirmed of that run: {}.", in_words(&self.confirmed_of_worst(), true))
        })
    }

    pub(super) fn worst_confirmed_briefly(&self) -> &'static str {
        let parts = self.confirmed_of_worst();
        let has = |part: Part| parts.contains(&part);
        if !self.finished || !has(Part::Meeting) {
            "NOT CONFIRMED"
        } else if !has(Part::Searched) {
            "confirmed by separate code"
        } else if !has(Part::R) {
            "its R and landmarks are NOT CONFIRMED"
        } else if has(Part::Landmarks) {
            "confirmed by separate code"
        } else if has(Part::FromLevels) {
            "confirmed by separate code, landmarks by sampling"
        } else if has(Part::LastLandmarks) {
            "confirmed, but not its earlier landmarks"
        } else {
            "its landmarks are NOT CONFIRMED"
        }
    }

    /// Stands in for the whole text.
    pub(super) fn tool_fault_in_words(&self, folder: Option<&std::path::Path>) -> String {
        let mut lines = vec![TOOL_FAULT.to_owned()];
        lines.extend(self.tool_faults().iter().map(|fault| format!("DISAGREES: {fault}")));
        lines.extend(folder.map(|folder| format!("The rows are kept in {}.", folder.display())));
        lines.join("\n")
    }
}
