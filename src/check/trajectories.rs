//! Propositions 3.2, 4.1 and 4.2, on trajectories of the `crossing` model.

use super::lemmas::start_of;
use super::timing::Timing;
use super::{Checker, Claim, Pair, Placement};
use crate::algorithm::Stage;
use crate::engine::Trajectory;
use crate::model::{Position, Round, Topology};

/// The leftmost and rightmost position between two steps of the agent's clock.
fn visited(trajectory: &Trajectory, from: Round, to: Round) -> (Position, Position) {
    let first = trajectory.segments.partition_point(|segment| segment.end <= from);
    let turns = trajectory.segments[first..]
        .iter()
        .take_while(|segment| segment.end < to)
        .map(|segment| segment.to());
    let ends = [trajectory.position(from), trajectory.position(to)];
    turns
        .chain(ends)
        .fold((Position::MAX, Position::MIN), |(left, right), at| (left.min(at), right.max(at)))
}

/// Proposition 3.2, over each straight leg that an agent began before the meeting.
pub(super) fn no_exchange(
    placement: &Placement,
    pair: &Pair,
    delay: Round,
    timing: Timing,
    checker: &mut Checker,
) {
    if matches!(placement.line.topology, Topology::Cycle(_)) {
        return;
    }
    let (wakes, end) = ([0, delay], timing.time.unwrap_or(timing.cutoff));
    let known = (pair.trajectories[0].horizon()).min(pair.trajectories[1].horizon() + delay);
    let range = |agent: usize, from: Round, to: Round| {
        visited(
            pair.trajectories[agent],
            from.saturating_sub(wakes[agent]),
            to.saturating_sub(wakes[agent]),
        )
    };
    for (walker, other) in [(0, 1), (1, 0)] {
        let legs = pair.trajectories[walker]
            .segments
            .iter()
            .map(|leg| (leg.start + wakes[walker], leg.end + wakes[walker]));
        for (from, to) in legs.take_while(|&(from, _)| from < end) {
            let to = to.min(known);
            let swapped = range(0, to, to) > range(1, to, to);
            let ((a, d), (b, c)) = (range(walker, from, to), range(other, from, to));
            if swapped || (a <= b && c <= d) {
                timing.expect_by(checker, Claim::NoExchange, to);
            }
        }
    }
}

/// Propositions 4.1 and 4.2, on the agent's own clock, for every iteration planned so far.
pub(super) fn schedule_and_confinement(trajectory: &mut Trajectory, checker: &mut Checker) {
    // The start of the next iteration shows how long the last searching phase takes.
    if let Some((_, Stage::Search { .. })) = trajectory.log.last() {
        trajectory.extend_to(trajectory.horizon() + 1);
    }
    let home = trajectory.frame.origin;
    let iterations =
        trajectory.log.iter().filter(|(_, stage)| matches!(stage, Stage::Discovery { .. }));
    for (exponent, &(start, _)) in iterations.enumerate() {
        let l = 1 << exponent;
        checker.expect(Claim::Schedule, start == start_of(l), || {
            format!("iteration L = {l} starts at step {start}, not {}", start_of(l))
        });
        let (left, right) = visited(trajectory, 0, start + l as Round / 2);
        checker.expect_slack(Claim::Confinement, l / 2 - (home - left).max(right - home), || {
            format!(
                "the agent at {home} visits {left}..{right} before L/2 steps of iteration L = {l}"
            )
        });
        let (left, right) = visited(trajectory, start, start + 3 * l as Round);
        checker.expect(Claim::Confinement, left <= home - l && home + l <= right, || {
            format!("the agent at {home} sweeps only {left}..{right} in iteration L = {l}")
        });
    }
}
