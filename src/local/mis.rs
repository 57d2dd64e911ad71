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

/// One round. Colors are held as labels are, one higher, since they can be as large.
fn reduce(colors: &[Label], parents: &[Option<usize>]) -> Vec<Label> {
    let recolor = |(own, parent): (&Label, &Option<usize>)| own.reduce(parent.map(|u| colors[u]));
    colors.iter().zip(parents).map(recolor).collect()
}

/// Colors a path; local minima get `None`. With too few rounds, a color past 64 bits is `u64::MAX`.
pub fn cole_vishkin(labels: &[Label], rounds: u32) -> Vec<Option<u64>> {
    let (parents, minima) = orient(labels);
    let mut colors = reduce(labels, &parents);
    for _ in 1..rounds {
        let next = reduce(&colors, &parents);
        if next == colors {
            break;
        }
        colors = next;
    }
    let number = |color: Label| color.to_u64().map_or(u64::MAX, |color| color - 1);
    colors
        .into_iter()
        .zip(minima)
        .map(|(color, minimum)| (!minimum).then(|| number(color)))
        .collect()
}

/// The fewest rounds, at least one, that leave only final colors on a path with these labels.
pub fn rounds_needed(labels: &[Label]) -> u32 {
    let (parents, _) = orient(labels);
    let (mut colors, mut rounds) = (reduce(labels, &parents), 1);
    while colors.iter().any(|&color| color > Label::small(FINAL_COLORS)) {
        (colors, rounds) = (reduce(&colors, &parents), rounds + 1);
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
