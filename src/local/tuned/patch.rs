//! A node set known on part of a strip, and how much of it an MIS step leaves certain.

use super::dense::Ladder;
use super::exact;
use super::kernel::{self, Scratch};
use crate::model::{Encoding, Label, Nodes, Position};

/// An inclusive range of positions, empty if reversed.
pub type Span = (Position, Position);

pub fn widen((left, right): Span, margin: i64) -> Span {
    (left - margin, right + margin)
}

/// The nodes of a set that lie in `span`.
#[derive(Default)]
pub struct Patch {
    pub nodes: Nodes,
    pub span: Span,
    /// For a stored layer, the margin that its last growth needed.
    pub margin: i64,
}

impl Patch {
    pub fn covers(&self, (left, right): Span) -> bool {
        self.span.0 <= left && right <= self.span.1
    }

    /// The most by which the span has narrowed on one side.
    pub fn lost_since(&self, (left, right): Span) -> i64 {
        (self.span.0 - left).max(right - self.span.1)
    }

    /// Takes one MIS step and narrows the span to where unseen nodes cannot matter. Nodes outside
    /// the span may remain and may be wrong.
    pub fn thin(&mut self, ladder: &Ladder, spacing: i64, scratch: &mut Scratch) {
        let Ladder { strip, class, rounds, .. } = *ladder;
        let Nodes { positions, keys } = &self.nodes;
        let ends = positions.first().zip(positions.last());
        if ends.is_none_or(|(&left, &right)| {
            strip.encoding(class, left, right) == Some(Encoding::Plain)
        }) {
            self.span = self.certain(keys, ladder, spacing);
            kernel::thin(&mut self.nodes, spacing, rounds, scratch);
        } else {
            let nodes = positions.iter().zip(keys);
            let labels: Vec<Label> =
                nodes.map(|(&at, &key)| strip.decode(class, at, key)).collect();
            self.span = self.certain(&labels, ladder, spacing);
            exact::thin(&mut self.nodes, labels, spacing, rounds, scratch);
        }
    }

    /// What is left of the span after an MIS step, given the nodes' labels or their like.
    fn certain<T: Ord + Copy>(&self, labels: &[T], ladder: &Ladder, spacing: i64) -> Span {
        let (positions, (left, right)) = (&self.nodes.positions, self.span);
        let first = positions.partition_point(|&at| at < left);
        let end = positions.partition_point(|&at| at <= right).max(first);
        let (mut span, hops) = (self.span, ladder.hops as usize);
        if left > ladder.strip.left {
            let inward = |index: usize| (positions[first + index] - left, labels[first + index]);
            span.0 += uncertain(inward, end - first, spacing, hops);
        }
        if right < ladder.strip.right {
            let inward =
                |index: usize| (right - positions[end - 1 - index], labels[end - 1 - index]);
            span.1 -= uncertain(inward, end - first, spacing, hops);
        }
        span
    }
}

/// How deep the influence of unseen nodes goes, given the `count` known ones by depth and key.
/// It stops at a missing edge, at a local minimum, which joins whatever happens, or after `hops`.
fn uncertain<T: Ord>(
    node: impl Fn(usize) -> (i64, T),
    count: usize,
    spacing: i64,
    hops: usize,
) -> i64 {
    let mut before = -1;
    for index in 0..count {
        let (depth, key) = node(index);
        let is_minimum = || key < node(index - 1).1 && key < node(index + 1).1;
        if depth - before >= spacing {
            break;
        }
        if index >= hops || (index > 0 && index + 1 < count && is_minimum()) {
            return depth;
        }
        before = depth;
    }
    before + 1
}
