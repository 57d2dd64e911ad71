//! How far each step of Algorithm 3 looks, in units of R, and κ. `docs/algorithm.md` proves each
//! line.

use super::mis::{FINAL_COLORS, cole_vishkin_rounds};
use super::{ANCHOR_SPACINGS, Rules};
use crate::model::{Class, capacity, limits};
use std::sync::LazyLock;

/// Classes up to this one have at most two nodes each.
const LAST_TINY_CLASS: Class = 3;

/// The hops that one MIS looks: the Cole–Vishkin rounds, or the two that reveal a neighboring
/// minimum, and one more for each color after the first.
pub fn mis_hops(rounds: u32) -> i64 {
    i64::from(rounds.max(2)) + FINAL_COLORS as i64 - 1
}

/// The radius of classes 1, 2, …, when the spacings of Algorithm 2 sum to at most `ladder`·R.
fn radii(ladder: i64) -> Vec<i64> {
    let [path_iterations, merge_iterations] = Rules::PAPER.greedy_iterations.map(i64::from);
    let reach = Rules::PAPER.color_reach;
    let thinning: i64 = ANCHOR_SPACINGS.iter().sum();
    let to_anchor = 1 + thinning;
    let chain = reach + to_anchor + (reach + 1) / 2;
    let (mut labels, mut member, mut color) = (0, 0, 0);
    let radius = |class: Class| {
        if class <= LAST_TINY_CLASS {
            labels += capacity(class) as i64;
            color = (labels - 1) * ANCHOR_SPACINGS[ANCHOR_SPACINGS.len() - 1];
            member = color;
            return color;
        }
        let hops = mis_hops(cole_vishkin_rounds(class));
        let s_i = ladder * hops + 4 * path_iterations;
        let rank = s_i + thinning * hops + to_anchor;
        member = s_i.max(member) + 1 + 3 * merge_iterations;
        color = rank.max(member).max(color) + chain + reach;
        // The node then learns the members within R − 1.
        color + 1
    };
    (1..=limits::CLASS).map(radius).collect()
}

/// For R a power of two, and for any other R.
static RADII: LazyLock<[Vec<i64>; 2]> = LazyLock::new(|| [radii(2), radii(3)]);

/// The distance within which labels fix the output of a node of this class.
pub fn radius(class: Class, r: i64) -> i64 {
    RADII[usize::from(r.count_ones() != 1)][class as usize - 1] * r
}

/// The least κ with radius ≤ κ·R·log* ℓ for every class and every R that an agent uses.
pub fn kappa() -> i64 {
    static KAPPA: LazyLock<u64> = LazyLock::new(|| {
        (1..)
            .zip(&RADII[0])
            .fold(0, |most, (class, &units)| (units as u64).div_ceil(class).max(most))
    });
    *KAPPA as i64
}
