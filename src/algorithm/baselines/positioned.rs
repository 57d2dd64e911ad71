//! Algorithms for agents that know their coordinates.

use super::Baseline;
use crate::algorithm::{Assumptions, Briefing, Plan};

/// The offsets of the ends of the start's block of length `r`: the even multiple of `r`, then the odd.
fn block_ends(briefing: &Briefing) -> impl Fn(u64) -> [i64; 2] + use<> {
    let (x, forward) = briefing.coordinate.expect("the assumptions ask for it");
    move |r| {
        let block = x.div_euclid(r as i64);
        let ends = if block % 2 == 0 { [block, block + 1] } else { [block + 1, block] };
        ends.map(|end| (end * r as i64 - x) * forward)
    }
}

fn walk_padded(plan: &mut Plan, steps: i64, rounds: u64) {
    plan.walk(steps);
    plan.wait(rounds - steps.unsigned_abs());
}

/// After Collins, Czyzowicz, Gąsieniec, Kosowski and Martin.
pub fn known_position_sync() -> Baseline {
    Baseline {
        name: "known-position-sync",
        assumptions: Assumptions {
            simultaneous: true,
            knows_position: true,
            ..Assumptions::default()
        },
        bound: |facts| 8 * facts.distance,
        start: |briefing| {
            let ends = block_ends(briefing);
            Box::new(move |r, view, plan| {
                let [even, odd] = ends(r);
                walk_padded(plan, even - view.here(), r);
                plan.walk(odd - even);
                Ok(())
            })
        },
    }
}

/// After Miller and Pelc.
pub fn known_position() -> Baseline {
    Baseline {
        name: "known-position",
        assumptions: Assumptions { knows_position: true, ..Assumptions::default() },
        bound: |facts| 80 * facts.distance,
        start: |briefing| {
            let ends = block_ends(briefing);
            Box::new(move |r, _, plan| {
                let [even, odd] = ends(r);
                plan.z_walk(r);
                walk_padded(plan, even, 6 * r);
                walk_padded(plan, odd - even, 6 * r);
                walk_padded(plan, -odd, r);
                Ok(())
            })
        },
    }
}
