//! Propositions 3.2, 4.1 and 4.2, on trajectories of the `crossing` model.

use super::timing::Timing;
use super::{Checker, Claim, Pair, Placement};
use crate::algorithm::Stage;
use crate::algorithm::landmark::Timetable;
use crate::engine::Trajectory;
use crate::model::{Position, Steps, Topology};

/// The leftmost and rightmost position between two steps of the agent's clock.
fn visited(trajectory: &Trajectory, from: Steps, to: Steps) -> (Position, Position) {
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
    delay: Steps,
    timing: Timing,
    checker: &mut Checker,
) {
    if matches!(placement.line.topology, Topology::Cycle(_)) {
        return;
    }
    let (wakes, end) = ([Steps(0), delay], timing.end());
    let known = (pair.trajectories[0].horizon()).min(pair.trajectories[1].horizon() + delay);
    let range = |agent: usize, from: Steps, to: Steps| {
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
                timing.expect_by_step(checker, Claim::NoExchange, to);
            }
        }
    }
}

/// Propositions 4.1 and 4.2, on the agent's own clock, for every iteration planned so far.
pub(super) fn schedule_and_confinement(
    trajectory: &mut Trajectory,
    timetable: &Timetable,
    checker: &mut Checker,
) {
    // The start of the next iteration shows how long the last searching phase takes.
    if let Some((_, Stage::Search { .. })) = trajectory.log.last() {
        trajectory.plan_next();
    }
    let home = trajectory.frame.origin;
    let iterations =
        trajectory.log.iter().filter(|(_, stage)| matches!(stage, Stage::Discovery { .. }));
    for (exponent, &(start, _)) in iterations.enumerate() {
        let l: i64 = 1 << exponent;
        checker.expect(Claim::Schedule, start == timetable.start(l as u64), || {
            format!("iteration L = {l} starts at step {start}, not {}", timetable.start(l as u64))
        });
        if !timetable.confined {
            continue;
        }
        let (left, right) = visited(trajectory, Steps(0), start + Steps(l as u64 / 2));
        checker.expect_slack(Claim::Confinement, l / 2 - (home - left).max(right - home), || {
            format!(
                "the agent at {home} visits {left}..{right} before L/2 steps of iteration L = {l}"
            )
        });
        let (left, right) = visited(trajectory, start, start + Steps(3 * l as u64));
        checker.expect(Claim::Confinement, left <= home - l && home + l <= right, || {
            format!("the agent at {home} sweeps only {left}..{right} in iteration L = {l}")
        });
    }
}
