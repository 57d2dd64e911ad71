//! Bounds with explicit constants, in the `crossing` model. `docs/bounds.md` proves them.

use crate::model::{Class, Round, Topology};

/// The first L at which one agent is sure to have R ≥ D.
pub fn last_iteration(kappa: i64, distance: u64, class: Class) -> u64 {
    let r = 1_u64 << distance.next_power_of_two().ilog2().next_multiple_of(2);
    (distance + kappa as u64 * u64::from(class) * r).next_power_of_two()
}

pub fn closed_form(kappa: i64, distance: u64, class: Class) -> Round {
    36 * last_iteration(kappa, distance, class)
}

/// A c with [`closed_form`] ≤ c·D·log* ℓmin.
pub fn closed_form_constant(kappa: i64) -> u64 {
    36 * 2 * (4 * kappa as u64 + 1)
}

/// The O(n) of Corollary 1.2.
pub fn finite_graph(topology: Topology) -> Option<Round> {
    let per_node = if matches!(topology, Topology::Cycle(_)) { 63 } else { 32 };
    topology.nodes().map(|nodes| per_node * nodes)
}

/// The O(d + D) of Remark 5.1.
pub fn endpoint(topology: Topology, distance: u64) -> Option<Round> {
    let (left, right) = topology.ends();
    let gaps = [left.map(i64::unsigned_abs), right.map(|right| right as u64 - distance)];
    gaps.into_iter().flatten().min().map(|d| 68 * (d + distance))
}
