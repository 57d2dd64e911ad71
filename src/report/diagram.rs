//! The space-time picture of one run, at up to three scales.

use super::chart::{self, Curve, Ink, Panel, Scale, Stroke};
use crate::algorithm::Stage;
use crate::check::CheckedRun;
use crate::engine::{End, Motion};
use crate::error::Result;
use crate::model::number::grouped;
use crate::model::{Position, Round, Topology};

/// The rounds of the close-up, which is drawn round by round.
const CLOSE_UP: Round = 40;
/// More corners than this are thinned to each stretch's extremes.
const MOST_CORNERS: usize = 4000;

struct Picture<'a> {
    found: &'a CheckedRun,
    motion: &'a Motion,
    /// On a cycle, the whole turns that bring β's unrolled path to α's where they meet.
    shift: Position,
}

impl Picture<'_> {
    fn wake(&self, agent: usize) -> Round {
        [0, self.found.run.delay][agent]
    }

    fn position(&self, agent: usize, round: Round) -> Position {
        let own = round.saturating_sub(self.wake(agent));
        self.motion.position(&self.found.line, &self.found.trajectories[agent], own)
            + [0, self.shift][agent]
    }

    /// The rounds from `from` on that the agent's curve must pass through.
    fn corners(&self, agent: usize, from: Round) -> Vec<Round> {
        let (last, slot) = (self.found.run.last_round, self.motion.model.rounds_per_step());
        if last - from <= 10 * CLOSE_UP {
            return (from..=last).collect();
        }
        let turns = self.found.trajectories[agent]
            .segments
            .iter()
            .map(|segment| segment.start.0 * slot + self.wake(agent));
        let turns: Vec<Round> = turns.filter(|round| (from..last).contains(round)).collect();
        let extremes =
            turns.chunks(turns.len().div_ceil(MOST_CORNERS).max(1)).flat_map(|stretch| {
                let by_position = |round: &&Round| self.position(agent, **round);
                [
                    stretch.iter().min_by_key(by_position),
                    stretch.iter().max_by_key(by_position),
                    stretch.last(),
                ]
            });
        let mut rounds: Vec<Round> = extremes.flatten().copied().chain([from, last]).collect();
        rounds.sort_unstable();
        rounds
    }

    /// Rounds are counted from `zero`, since large ones make poor tick labels.
    fn panel(&self, title: String, axis: &'static str, from: Round, zero: Round) -> Panel {
        let point = |agent: usize, round: Round| {
            ((round as i64 - zero as i64) as f64, self.position(agent, round) as f64)
        };
        let path = |agent: usize| Curve {
            name: ["α", "β"][agent].to_owned(),
            ink: chart::ink(agent),
            stroke: [Stroke::Solid, Stroke::Dashed][agent],
            points: self
                .corners(agent, from)
                .into_iter()
                .map(|round| point(agent, round))
                .collect(),
        };
        let mut curves = Vec::new();
        if let End::Met { round, node } = self.found.run.end {
            let name = format!("meeting: round {}, node {}", grouped(round), grouped(node));
            curves.push(Curve {
                name,
                ink: Ink(0, 0, 0),
                stroke: Stroke::Marked(0),
                points: vec![point(0, round)],
            });
        }
        curves.extend([path(1), path(0)]);
        let y = if matches!(self.found.line.topology, Topology::Cycle(_)) {
            "position, unrolled"
        } else {
            "position"
        };
        Panel { title, x: (axis, Scale::Linear), y: (y, Scale::Linear), curves }
    }

    /// Where the moves of a SearchingWalk that ended the run begin. They are tiny beside L.
    fn search_start(&self) -> Option<Round> {
        let (last, slot) = (self.found.run.last_round, self.motion.model.rounds_per_step());
        let start = |agent: usize| match *self.found.stages(agent).last()? {
            (step, Stage::Search { l, choice: Some(choice) }) => {
                let (leaves, sweeps) = (
                    step.0 * slot + self.wake(agent),
                    (step.0 + l as u64) * slot + self.wake(agent),
                );
                Some(if sweeps < last { sweeps - 2 * choice.r as u64 * slot } else { leaves })
            }
            _ => None,
        };
        (0..2).filter_map(start).max()
    }
}

pub fn draw(found: &CheckedRun, motion: &Motion) -> Result<String> {
    let (last, instance) = (found.run.last_round, &found.row.instance);
    let mut picture = Picture { found, motion, shift: 0 };
    if let (Topology::Cycle(n), Some(_)) = (instance.topology, found.run.end.time()) {
        picture.shift =
            (picture.position(0, last) - picture.position(1, last) + 1).div_euclid(n) * n;
    }
    let (algorithm, distance, delay) =
        (&found.row.algorithm, grouped(instance.distance), grouped(instance.delay));
    let ending = if found.run.end.time().is_some() { "" } else { "; they NEVER MET" };
    let title = format!(
        "Whole run: {algorithm} on {}, D = {distance}, delay {delay}, {} model{ending}",
        instance.topology, found.row.model
    );
    let axis = if found.run.end.time().is_some() {
        "rounds from the meeting"
    } else {
        "rounds from the end of the run"
    };
    let mut panels = vec![picture.panel(title, "round", 0, 0)];
    if let Some(from) = picture.search_start().filter(|from| last - from > CLOSE_UP) {
        panels.push(picture.panel("The last SearchingWalk".to_owned(), axis, from, last));
    }
    if last > CLOSE_UP {
        panels.push(picture.panel(
            format!("Close-up: the last {CLOSE_UP} rounds"),
            axis,
            last - CLOSE_UP,
            last,
        ));
    }
    chart::figure(&panels, 1, 290)
}
