//! The LOCAL subroutines of Section 3, and how far they look.
//!
//! [`plain`] follows the pseudocode over a whole path. [`tuned`] computes the same result only
//! where it is asked for, and is tested against it.

pub(crate) mod mis;
pub(crate) mod plain;
pub(crate) mod radius;
#[cfg(test)]
mod tests;
pub(crate) mod tuned;

use crate::model::{Class, Label, Position};

/// A color from 1 to 17.
pub(crate) type Color = u8;
pub(crate) const COLORS: Color = 17;

/// The spacings, in units of R, through which a class's ruling set is thinned to its anchors.
/// None is over twice the one before, so each MIS runs on a path.
const ANCHOR_SPACINGS: [i64; 5] = [2, 3, 5, 9, 18];

/// A node of a known class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node {
    pub position: Position,
    pub key: u64,
}

/// A member of the colored ruling set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub position: Position,
    pub label: Label,
    pub color: Color,
}

/// The constants of Algorithms 2 and 3.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub cole_vishkin_rounds: fn(Class) -> u32,
    /// The greedy iterations of Algorithm 2, and of Algorithm 3.
    pub greedy_iterations: [u32; 2],
    /// Whether the first of two equally far nodes joins in a greedy iteration.
    pub wins_tie: fn(Node, Node) -> bool,
    /// Members closer than this many R get different colors.
    pub color_reach: i64,
}

impl Rules {
    pub const PAPER: Self = Self {
        cole_vishkin_rounds: mis::cole_vishkin_rounds,
        greedy_iterations: [6, 4],
        wins_tie: |v, u| v.key > u.key,
        color_reach: 9,
    };
}

/// The spacings R_i + 1 of Algorithm 2: 2, 4, 8, …, and last R.
pub(crate) fn spacings(r: i64) -> impl Iterator<Item = i64> {
    (1..=(r as u64).next_power_of_two().ilog2()).map(move |i| r.min(1 << i))
}

/// The color that a node takes from its list. The paper allows any. Starting the search at the
/// label, not at 1, brings all 17 colors and so all five color bits into ordinary runs.
fn pick_color(key: u64, taken: impl Iterator<Item = Color>) -> Color {
    let taken = taken.fold(0_u32, |set, color| set | 1 << color);
    let first = (key % u64::from(COLORS)) as Color;
    (0..COLORS)
        .map(|index| (first + index) % COLORS + 1)
        .find(|color| taken & 1 << color == 0)
        .expect("a member has at most 16 neighbors")
}

/// One greedy iteration: of the `candidates` (each with its distance b to the set, from left to
/// right), those that beat every other within R − 1.
fn greedy_winners(candidates: &[(Node, i64)], r: i64, rules: &Rules) -> Vec<Node> {
    let wins = |index: usize| {
        let (v, b_v) = candidates[index];
        let near = |&&(u, _): &&(Node, i64)| (u.position - v.position).abs() < r;
        let beaten = |&(u, b_u): &(Node, i64)| b_u < b_v || (b_u == b_v && (rules.wins_tie)(v, u));
        let left = candidates[..index].iter().rev().take_while(near);
        let right = candidates[index + 1..].iter().take_while(near);
        // Nearly every loser loses to a direct neighbor, so ask those first.
        right.clone().take(1).chain(left).chain(right).all(beaten)
    };
    (0..candidates.len()).filter(|&index| wins(index)).map(|index| candidates[index].0).collect()
}
