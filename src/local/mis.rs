//! A maximal independent set of a path, by Cole–Vishkin (the paper's Lemma 2.1).
//!
//! Only labels orient the edges, so the result is the same from either end.

use super::Node;
use crate::model::Class;

/// The colors that Cole–Vishkin ends with.
pub const FINAL_COLORS: u64 = 6;

/// Enough rounds to take every label − 1 of the class to a color below 6.
pub fn cole_vishkin_rounds(class: Class) -> u32 {
    (class - 1).max(1)
}

/// A label − 1 or a color, as a string of bits.
pub trait Bits: Ord {
    fn bit(&self, index: u64) -> bool;
    fn first_difference(&self, other: &Self) -> u64;
}

impl Bits for u64 {
    fn bit(&self, index: u64) -> bool {
        self >> index & 1 == 1
    }

    fn first_difference(&self, other: &Self) -> u64 {
        (self ^ other).trailing_zeros().into()
    }
}

/// One round: the index of the first bit that differs from the parent's, and that bit.
fn reduce<B: Bits>(colors: &[B], parents: &[Option<usize>]) -> Vec<u64> {
    let recolor = |(own, parent): (&B, &Option<usize>)| {
        let index = parent.map_or(0, |parent| own.first_difference(&colors[parent]));
        2 * index + u64::from(own.bit(index))
    };
    colors.iter().zip(parents).map(recolor).collect()
}

/// Colors a path properly; local minima get `None`. Any other node has at most one higher
/// neighbor, which is its parent.
pub fn cole_vishkin<B: Bits>(keys: &[B], rounds: u32) -> Vec<Option<u64>> {
    let is_minimum = |v: usize| neighbors(v, keys.len()).all(|u| keys[u] > keys[v]);
    let parent = |v: usize| neighbors(v, keys.len()).find(|&u| keys[u] > keys[v] && !is_minimum(v));
    let parents: Vec<Option<usize>> = (0..keys.len()).map(parent).collect();
    let mut colors = reduce(keys, &parents);
    for _ in 1..rounds {
        let next = reduce(&colors, &parents);
        if next == colors {
            break;
        }
        colors = next;
    }
    colors.into_iter().enumerate().map(|(v, color)| (!is_minimum(v)).then_some(color)).collect()
}

pub fn neighbors(v: usize, len: usize) -> impl Iterator<Item = usize> {
    [v.wrapping_sub(1), v + 1].into_iter().filter(move |&u| u < len)
}

/// An MIS of the graph that joins nodes less than `spacing` apart, which must be a union of paths.
pub fn mis(nodes: &[Node], spacing: i64, rounds: u32) -> Vec<Node> {
    let mut set = Vec::new();
    for path in nodes.chunk_by(|u, v| v.position - u.position < spacing) {
        let keys: Vec<u64> = path.iter().map(|node| node.key).collect();
        let colors = cole_vishkin(&keys, rounds);
        let mut joined: Vec<bool> = colors.iter().map(Option::is_none).collect();
        for color in 0..FINAL_COLORS {
            for v in (0..path.len()).filter(|&v| colors[v] == Some(color)) {
                joined[v] = neighbors(v, path.len()).all(|u| !joined[u]);
            }
        }
        set.extend(path.iter().zip(joined).filter_map(|(&node, joined)| joined.then_some(node)));
    }
    set
}
