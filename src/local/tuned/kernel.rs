//! [`mis`](crate::local::mis::mis) without branches, one byte a node, for the dense levels.

use super::compact::compact;
use crate::local::mis::FINAL_COLORS;
use crate::model::{Nodes, Position};

const LINKED: u8 = 1;
const RISING: u8 = 2;
/// Bit 0 of the key on an edge's left.
const ODD: u8 = 4;

/// Work space. Node i is entry i + 1, between edges i and i + 1; both ends are padded.
#[derive(Default)]
pub struct Scratch {
    edges: Vec<u8>,
    /// The first Cole–Vishkin color of each edge's lower node.
    lower: Vec<u8>,
    parent_left: Vec<u8>,
    parent_right: Vec<u8>,
    colors: Vec<u8>,
    next: Vec<u8>,
    joined: Vec<u8>,
}

impl Scratch {
    /// Returns the length with the isolated nodes that fill the last vector, which spare each byte
    /// pass a scalar tail.
    #[inline(always)]
    fn prepare(&mut self, len: usize) -> usize {
        let padded = len.next_multiple_of(64);
        let Self { edges, lower, parent_left, parent_right, colors, next, joined } = self;
        for bytes in [edges, lower, parent_left, parent_right, colors, next, joined] {
            bytes.resize(bytes.len().max(padded + 2), 0);
            (bytes[0], bytes[padded + 1]) = (0, 0);
        }
        padded
    }
}

/// Keeps an MIS of the graph that joins nodes less than `spacing` apart, whose labels are plain.
pub fn thin(nodes: &mut Nodes, spacing: i64, rounds: u32, scratch: &mut Scratch) {
    if nodes.len() > 1 {
        first_round(&nodes.positions, &nodes.keys, spacing, scratch);
        finish(nodes, rounds.saturating_sub(1), scratch);
    }
}

/// Where a node stands among its neighbors.
#[derive(Clone, Copy)]
pub struct Place {
    pub linked_left: bool,
    pub is_minimum: bool,
    /// The way to its parent: −1, 1, or 0 if it has none.
    pub up: i8,
}

/// As [`thin`], from colors below 128 with this many `rounds` to go.
pub fn thin_colored(
    nodes: &mut Nodes,
    colored: impl Iterator<Item = (Place, u8)>,
    rounds: u32,
    scratch: &mut Scratch,
) {
    let padded = scratch.prepare(nodes.len());
    let padding = std::iter::repeat((Place { linked_left: false, is_minimum: true, up: 0 }, 0));
    for (i, (place, color)) in colored.chain(padding).take(padded + 1).enumerate() {
        scratch.edges[i] = mask(place.linked_left) & LINKED;
        scratch.parent_left[i + 1] = mask(place.up < 0);
        scratch.parent_right[i + 1] = mask(place.up > 0);
        (scratch.colors[i + 1], scratch.joined[i + 1]) = (color, mask(place.is_minimum));
    }
    finish(nodes, rounds, scratch);
}

fn finish(nodes: &mut Nodes, rounds: u32, scratch: &mut Scratch) {
    later_rounds(nodes.len().next_multiple_of(64), rounds, scratch);
    let kept = compact(&mut nodes.positions, &mut nodes.keys, &scratch.joined[1..]);
    nodes.truncate(kept);
}

#[inline(always)]
fn mask(condition: bool) -> u8 {
    u8::from(condition).wrapping_neg()
}

/// A Cole–Vishkin round on colors below 128, given the bits in which the parent differs.
#[inline(always)]
fn reduce(color: u8, difference: u8) -> u8 {
    let bit = difference & difference.wrapping_neg();
    let index =
        (mask(bit & 0xaa != 0) & 2) | (mask(bit & 0xcc != 0) & 4) | (mask(bit & 0xf0 != 0) & 8);
    index | u8::from(color & bit != 0)
}

#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512cd+avx512dq+avx512vl+avx512vpopcntdq+bmi1",
    "x86_64+avx2+bmi1"
))]
#[allow(clippy::needless_range_loop, reason = "equal-length slices under one index vectorize")]
fn first_round(positions: &[Position], keys: &[u64], spacing: i64, scratch: &mut Scratch) {
    let (n, padded) = (keys.len(), scratch.prepare(keys.len()));
    let Scratch { edges, lower, parent_left, parent_right, colors, joined, .. } = scratch;

    let (at, at_next) = (&positions[..n - 1], &positions[1..][..n - 1]);
    let (key, key_next) = (&keys[..n - 1], &keys[1..][..n - 1]);
    let (edge, color) = (&mut edges[1..][..n - 1], &mut lower[1..][..n - 1]);
    for i in 0..n - 1 {
        let (a, b) = (key[i], key_next[i]);
        let difference = a ^ b;
        let bit = difference & difference.wrapping_neg();
        let linked = at_next[i].wrapping_sub(at[i]) < spacing;
        edge[i] = (mask(linked) & LINKED) | (mask(a < b) & RISING) | (mask(a & 1 == 1) & ODD);
        color[i] = (bit.wrapping_sub(1).count_ones() as u8) << 1 | u8::from(a.min(b) & bit != 0);
    }
    edges[n..=padded].fill(0);
    edges[n] = mask(keys[n - 1] & 1 == 1) & ODD;
    let n = padded;

    let (before, after) = (&edges[..n], &edges[1..][..n]);
    let (color_before, color_after) = (&lower[..n], &lower[1..][..n]);
    let (left, right) = (&mut parent_left[1..][..n], &mut parent_right[1..][..n]);
    let (color, member) = (&mut colors[1..][..n], &mut joined[1..][..n]);
    for i in 0..n {
        let (into, out_of) = (before[i] & (LINKED | RISING), after[i] & (LINKED | RISING));
        let minimum = !(mask(into == LINKED | RISING) | mask(out_of == LINKED));
        let (to_left, to_right) =
            (mask(into == LINKED) & !minimum, mask(out_of == LINKED | RISING) & !minimum);
        let as_root = u8::from(after[i] & ODD != 0) & !(to_left | to_right);
        color[i] = (color_before[i] & to_left) | (color_after[i] & to_right) | as_root;
        (left[i], right[i], member[i]) = (to_left, to_right, minimum);
    }
}

/// The remaining rounds, and the turns of the final colors.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512cd+avx512dq+avx512vl+avx512vpopcntdq+bmi1",
    "x86_64+avx2+bmi1"
))]
#[allow(clippy::needless_range_loop, reason = "equal-length slices under one index vectorize")]
fn later_rounds(n: usize, rounds: u32, scratch: &mut Scratch) {
    let Scratch { edges, parent_left, parent_right, colors, next, joined, .. } = scratch;
    let (before, after) = (&edges[..n], &edges[1..][..n]);
    let (left, right) = (&parent_left[1..][..n], &parent_right[1..][..n]);
    for _ in 0..rounds {
        let (before, own, after) = (&colors[..n], &colors[1..][..n], &colors[2..][..n]);
        let new = &mut next[1..][..n];
        let mut changed = 0;
        for i in 0..n {
            let as_root = (own[i] ^ 1) & !(left[i] | right[i]);
            let parent = (before[i] & left[i]) | (after[i] & right[i]) | as_root;
            new[i] = reduce(own[i], own[i] ^ parent);
            changed |= new[i] ^ own[i];
        }
        std::mem::swap(colors, next);
        if changed == 0 {
            break;
        }
    }

    let color = &colors[1..][..n];
    for turn in 0..FINAL_COLORS as u8 {
        let (left, own, right) = (&joined[..n], &joined[1..][..n], &joined[2..][..n]);
        let new = &mut next[1..][..n];
        for i in 0..n {
            let blocked = ((left[i] & before[i]) | (right[i] & after[i])) & LINKED;
            new[i] = own[i] | (mask(color[i] == turn) & mask(blocked == 0));
        }
        std::mem::swap(joined, next);
    }
}
