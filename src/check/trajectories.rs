//! Propositions 3.2, 4.1 and 4.2, on trajectories of the `crossing` model.

use super::judge::Timing;
use super::lemmas::start_of;
use super::{Audit, Claim, Pair, Scene};
use crate::algorithm::Stage;
use crate::engine::Course;
use crate::model::{Position, Round, Topology};

/// The leftmost and rightmost position between two steps of the agent's clock.
fn visited(course: &Course, from: Round, to: Round) -> (Position, Position) {
    let first = course.segments.partition_point(|segment| segment.end <= from);
    let turns = course.segments[first..]
        .iter()
        .take_while(|segment| segment.end < to)
        .map(|segment| segment.to());
    let ends = [course.position(from), course.position(to)];
    turns
        .chain(ends)
        .fold((Position::MAX, Position::MIN), |(left, right), at| (left.min(at), right.max(at)))
}

/// Proposition 3.2, over each straight leg that an agent began before the meeting.
pub(super) fn no_exchange(
    scene: &Scene,
    pair: &Pair,
    delay: Round,
    timing: Timing,
    audit: &mut Audit,
) {
    if matches!(scene.line.topology, Topology::Cycle(_)) {
        return;
    }
    let (wakes, end) = ([0, delay], timing.time.unwrap_or(timing.cutoff));
    let known = (pair.courses[0].horizon()).min(pair.courses[1].horizon() + delay);
    let range = |agent: usize, from: Round, to: Round| {
        visited(
            pair.courses[agent],
            from.saturating_sub(wakes[agent]),
            to.saturating_sub(wakes[agent]),
        )
    };
    for (walker, other) in [(0, 1), (1, 0)] {
        let legs = pair.courses[walker]
            .segments
            .iter()
            .map(|leg| (leg.start + wakes[walker], leg.end + wakes[walker]));
        for (from, to) in legs.take_while(|&(from, _)| from < end) {
            let to = to.min(known);
            let swapped = range(0, to, to) > range(1, to, to);
            let ((a, d), (b, c)) = (range(walker, from, to), range(other, from, to));
            if swapped || (a <= b && c <= d) {
                timing.expect_by(audit, Claim::NoExchange, to);
            }
        }
    }
}

/// Propositions 4.1 and 4.2, on the agent's own clock, for every iteration planned so far.
pub(super) fn schedule_and_confinement(course: &mut Course, audit: &mut Audit) {
    // The start of the next iteration shows how long the last searching phase takes.
    if let Some((_, Stage::Search { .. })) = course.log.last() {
        course.extend_to(course.horizon() + 1);
    }
    let home = course.frame.origin;
    let iterations =
        course.log.iter().filter(|(_, stage)| matches!(stage, Stage::Discovery { .. }));
    for (exponent, &(start, _)) in iterations.enumerate() {
        let l = 1 << exponent;
        audit.expect(Claim::Schedule, start == start_of(l), || {
            format!("iteration L = {l} starts at step {start}, not {}", start_of(l))
        });
        let (left, right) = visited(course, 0, start + l as Round / 2);
        audit.expect_slack(Claim::Confinement, l / 2 - (home - left).max(right - home), || {
            format!(
                "the agent at {home} visits {left}..{right} before L/2 steps of iteration L = {l}"
            )
        });
        let (left, right) = visited(course, start, start + 3 * l as Round);
        audit.expect(Claim::Confinement, left <= home - l && home + l <= right, || {
            format!("the agent at {home} sweeps only {left}..{right} in iteration L = {l}")
        });
    }
}
