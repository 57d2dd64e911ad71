//! Lemmas 4.3 to 4.7, on a run of the `crossing` model on the infinite line.

use super::timing::Timing;
use super::{Checker, Claim, Depth, Pair, Placement, trajectories};
use crate::algorithm::{Choice, Stage};
use crate::model::{Position, Round, Topology};

/// The largest D·log* ℓmin for Lemma 4.4, which needs plans far past the meeting.
const LARGE_R_SIZE: u64 = 2048;

/// T_{α,L}, as Proposition 4.1 gives it.
pub(super) fn start_of(l: i64) -> Round {
    28 * (l as Round - 1)
}

pub(super) fn check(
    placement: &Placement,
    pair: &mut Pair,
    delay: Round,
    timing: Timing,
    depth: Depth,
    checker: &mut Checker,
) {
    if placement.line.topology != Topology::Line {
        return;
    }
    let distance = placement.facts.distance as i64;
    let l = 2 * placement.facts.distance.next_power_of_two();
    if 2 * delay >= 5 * l {
        timing.expect_by(checker, Claim::LargeDelay, start_of(l as i64) + 3 * l);
    }

    // Once the agents have met, Lemmas 4.5 to 4.7 hold trivially, so later iterations do not count.
    let [alpha, beta] = &mut pair.trajectories;
    let end = timing.time.unwrap_or(timing.cutoff);
    let live = &alpha.log[..alpha.log.partition_point(|&(step, _)| step < end)];
    beta.extend_to(live.last().map_or(0, |(step, _)| step + 1));
    for ((_, of_alpha), (_, of_beta)) in live.iter().zip(&beta.log) {
        if let (Stage::Search { l, choice: a }, Stage::Search { choice: b, .. }) =
            (of_alpha, of_beta)
            && (a.is_some() || b.is_some())
        {
            landmarks([(0, a), (distance, b)], checker);
            searching_phase(*l, distance, [a, b], timing, checker);
        }
    }

    if depth == Depth::Everything
        && placement.facts.distance * u64::from(placement.class) <= LARGE_R_SIZE
    {
        large_r(placement, pair, checker);
    }
    if depth >= Depth::Trajectories {
        for trajectory in &mut pair.trajectories {
            trajectory.extend_to(end.max(1));
            trajectories::schedule_and_confinement(trajectory, checker);
        }
    }
}

/// Lemmas 4.5, 4.6 and 4.7.
fn searching_phase(
    l: i64,
    distance: i64,
    choices: [&Option<Choice>; 2],
    timing: Timing,
    checker: &mut Checker,
) {
    if choices.iter().all(|choice| choice.is_none_or(|choice| choice.r < distance)) {
        return;
    }
    let (claim, length) = match choices {
        [Some(a), Some(b)] if a.r == b.r && a.landmark == b.landmark => (Claim::SameLandmark, 5),
        [Some(a), Some(b)] if a.r == b.r => (Claim::Colors, 28),
        _ => (Claim::Mismatch, 7),
    };
    timing.expect_by(checker, claim, start_of(l) + length * l as Round);
}

/// What Section 4.4 takes from Lemma 3.5, checked at whatever R the agents use.
fn landmarks(agents: [(Position, &Option<Choice>); 2], checker: &mut Checker) {
    for (start, choice) in agents {
        if let Some(Choice { r, landmark, color, .. }) = *choice {
            checker.expect_slack(Claim::Landmarks, 2 * r - 1 - (landmark - start).abs(), || {
                format!("with R = {r}, the agent at {start} walks to {landmark}")
            });
            checker.expect(Claim::Landmarks, (1..=17).contains(&color), || {
                format!("with R = {r}, the agent at {start} knows no colored member")
            });
        }
    }
    if let [(_, Some(a)), (_, Some(b))] = agents
        && a.r == b.r
    {
        let apart = (a.landmark - b.landmark).abs();
        let consistent = if apart == 0 {
            a == b
        } else {
            apart >= a.r && (apart >= 9 * a.r || a.color != b.color)
        };
        checker.expect(Claim::Landmarks, consistent, || {
            let (r, x, y) = (a.r, a.landmark, b.landmark);
            format!("with R = {r}, landmarks {x} and {y} have colors {} and {}", a.color, b.color)
        });
    }
}

/// Lemma 4.4, at the first L that meets its hypothesis.
fn large_r(placement: &Placement, pair: &mut Pair, checker: &mut Checker) {
    let Some(recipe) = &placement.setup.subject.recipe else { return };
    let distance = placement.facts.distance as i64;
    let least = 8 * recipe.kappa * distance * i64::from(placement.class) + 128 * distance;
    let wanted = (least as u64).next_power_of_two() as i64;
    for trajectory in &mut pair.trajectories {
        trajectory.extend_to(start_of(2 * wanted));
        let chosen = trajectory.log.iter().find_map(|(_, stage)| match stage {
            Stage::Search { l, choice } if *l == wanted => {
                Some(choice.map_or(0, |choice| choice.r))
            }
            _ => None,
        });
        match (chosen, &trajectory.fault) {
            (None, Some(fault)) => checker
                .expect(Claim::LargeR, false, || format!("before L = {wanted}, an agent {fault}")),
            (r, _) => checker.expect_slack(Claim::LargeR, r.unwrap_or(0) - 2 * distance, || {
                format!(
                    "at L = {wanted}, R is {}, below 2D",
                    r.filter(|&r| r > 0).map_or("undefined".into(), |r| r.to_string())
                )
            }),
        }
    }
}
