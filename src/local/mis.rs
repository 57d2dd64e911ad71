//! A maximal independent set of a path, by Cole–Vishkin (the paper's Lemma 2.1).
//!
//! Only labels orient the edges, so the result is the same from either end.

use super::Node;
use crate::model::{Class, Label};

/// The colors that Cole–Vishkin ends with.
pub const FINAL_COLORS: u64 = 6;

/// Enough rounds to take every label − 1 of the class to a color below 6.
pub fn cole_vishkin_rounds(class: Class) -> u32 {
    (class - 1).max(1)
}

/// Each node's parent, and whether it is a local minimum. Any other node has at most one higher
/// neighbor, which is its parent.
fn orient(labels: &[Label]) -> (Vec<Option<usize>>, Vec<bool>) {
    let place = |v: usize| {
        let is_higher = |&u: &usize| labels[u] > labels[v];
        let is_minimum = neighbors(v, labels.len()).all(|u| is_higher(&u));
        (neighbors(v, labels.len()).find(is_higher).filter(|_| !is_minimum), is_minimum)
    };
    (0..labels.len()).map(place).unzip()
}

/// One round on colors, given what it makes of a color and its parent's.
fn reduce<C: Copy>(
    colors: &[C],
    parents: &[Option<usize>],
    rule: impl Fn(C, Option<C>) -> C,
) -> Vec<C> {
    colors.iter().zip(parents).map(|(&own, parent)| rule(own, parent.map(|u| colors[u]))).collect()
}

/// [`Label::reduce`] on a word: the first bit that differs from the parent's, and its value.
fn reduce_word(own: u64, parent: Option<u64>) -> u64 {
    let index = parent.map_or(0, |parent| (own ^ parent).trailing_zeros() % 64);
    u64::from(2 * index) | own >> index & 1
}

/// Colors a path; local minima get `None`. With too few rounds, a color past 64 bits is `u64::MAX`.
pub fn cole_vishkin(labels: &[Label], mut rounds: u32) -> Vec<Option<u64>> {
    let (parents, minima) = orient(labels);
    // Until they fit a word, colors are held as labels are, one higher.
    let mut large = reduce(labels, &parents, Label::reduce);
    while rounds > 1 && large.iter().any(|color| color.to_u64().is_none()) {
        (large, rounds) = (reduce(&large, &parents, Label::reduce), rounds - 1);
    }
    let word = |color: &Label| color.to_u64().map_or(u64::MAX, |color| color - 1);
    let mut colors: Vec<u64> = large.iter().map(word).collect();
    for _ in 1..rounds {
        let next = reduce(&colors, &parents, reduce_word);
        if next == colors {
            break;
        }
        colors = next;
    }
    colors.into_iter().zip(minima).map(|(color, minimum)| (!minimum).then_some(color)).collect()
}

/// The fewest rounds, at least one, that leave only final colors on a path with these labels.
pub fn rounds_needed(labels: &[Label]) -> u32 {
    let (parents, _) = orient(labels);
    let (mut colors, mut rounds) = (reduce(labels, &parents, Label::reduce), 1);
    while colors.iter().any(|&color| color > Label::small(FINAL_COLORS)) {
        (colors, rounds) = (reduce(&colors, &parents, Label::reduce), rounds + 1);
    }
    rounds
}

pub fn neighbors(v: usize, len: usize) -> impl Iterator<Item = usize> {
    [v.wrapping_sub(1), v + 1].into_iter().filter(move |&u| u < len)
}

/// An MIS of the graph that joins nodes less than `spacing` apart, which must be a union of paths.
pub fn mis(nodes: &[Node], spacing: i64, rounds: u32) -> Vec<Node> {
    let mut set = Vec::new();
    for path in nodes.chunk_by(|u, v| v.position - u.position < spacing) {
        if let [alone] = path {
            set.push(*alone);
            continue;
        }
        let labels: Vec<Label> = path.iter().map(|node| node.label).collect();
        let colors = cole_vishkin(&labels, rounds);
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
