//! Theorem 3.1 by complete case analysis.
//!
//! Take the step t in which agents of the `crossing` model first meet, with delay ⌈τ/4⌉. Under the
//! transformation α makes that step in rounds 4t − 4 to 4t, and β makes it r = 4⌈τ/4⌉ − τ rounds
//! earlier and then begins its next. The cases are r, the gap before the step, those three moves,
//! and the orientations of the edges under them.

use super::{Claim, Failure};
use crate::algorithm::careful::{EdgeCrossing, Move, progress};

/// The nodes that a case can touch are 0 to `EDGES`.
const EDGES: i64 = 6;

/// The number of cases, and the first in which the agents miss each other.
pub fn analyze(edge_crossing: EdgeCrossing) -> (u64, Option<Failure>) {
    let failure = |detail: String| Some(Failure { claim: Claim::CarefulWalk, detail });
    let blind: [&[Move]; 2] = [&edge_crossing(false)[..2], &edge_crossing(true)[..2]];
    if blind[0] != blind[1]
        || [false, true].iter().any(|&rising| progress(edge_crossing(rising))[4] != 1)
    {
        return (
            0,
            failure("the edge crossing reads a label too early, or does not cross its edge".into()),
        );
    }
    let (mut cases, mut missed) = (0, None);
    let moves = || (0..27).map(|code| [code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1]);
    for (gap, [alpha, beta, next]) in (1..=2).flat_map(|gap| moves().map(move |moves| (gap, moves)))
    {
        let (x, y) = (2, 2 + gap);
        if x + alpha < y + beta {
            continue;
        }
        for (lead, orientations) in
            (0..4).flat_map(|lead| (0..1 << EDGES).map(move |bits| (lead, bits)))
        {
            let at = |from: i64, step: i64, round: usize| {
                let rises_rightward = orientations >> from.min(from + step) & 1 == 1;
                from + step * progress(edge_crossing(rises_rightward == (step > 0)))[round]
            };
            let of_beta = |round: usize| {
                if round <= 4 { at(y, beta, round) } else { at(y + beta, next, round - 4) }
            };
            cases += 1;
            if missed.is_none() && (0..=4).all(|round| at(x, alpha, round) != of_beta(round + lead))
            {
                missed = failure(format!(
                    "agents {gap} apart that step {alpha} and {beta} miss each other when the delay is {} mod 4",
                    (4 - lead) % 4
                ));
            }
        }
    }
    (cases, missed)
}
