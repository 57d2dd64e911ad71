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

/// Keeps an MIS of the graph that joins nodes less than `spacing` apart.
pub fn thin(nodes: &mut Nodes, spacing: i64, rounds: u32, scratch: &mut Scratch) {
    if nodes.len() > 1 {
        decide(&nodes.positions, &nodes.keys, spacing, rounds, scratch);
        let kept = compact(&mut nodes.positions, &mut nodes.keys, &scratch.joined[1..]);
        nodes.truncate(kept);
    }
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
fn decide(positions: &[Position], keys: &[u64], spacing: i64, rounds: u32, scratch: &mut Scratch) {
    // Isolated nodes fill the last vector, which spares each byte pass a scalar tail.
    let (n, padded) = (keys.len(), keys.len().next_multiple_of(64));
    let Scratch { edges, lower, parent_left, parent_right, colors, next, joined } = scratch;
    for bytes in [&mut *edges, lower, parent_left, parent_right, colors, next, joined] {
        bytes.resize(bytes.len().max(padded + 2), 0);
        (bytes[0], bytes[padded + 1]) = (0, 0);
    }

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

    for _ in 1..rounds {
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
