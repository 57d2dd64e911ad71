//! A node set known on part of a strip, and how much of it an MIS step leaves certain.

use super::kernel::{self, Scratch};
use crate::model::{Nodes, Position, Strip};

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
    pub fn thin(
        &mut self,
        strip: &Strip,
        spacing: i64,
        rounds: u32,
        hops: i64,
        scratch: &mut Scratch,
    ) {
        let Nodes { positions, keys } = &self.nodes;
        let (left, right) = self.span;
        let first = positions.partition_point(|&at| at < left);
        let end = positions.partition_point(|&at| at <= right).max(first);
        let hops = hops as usize;
        if left > strip.left {
            let inward = |index: usize| (positions[first + index] - left, keys[first + index]);
            self.span.0 += uncertain(inward, end - first, spacing, hops);
        }
        if right < strip.right {
            let inward = |index: usize| (right - positions[end - 1 - index], keys[end - 1 - index]);
            self.span.1 -= uncertain(inward, end - first, spacing, hops);
        }
        kernel::thin(&mut self.nodes, spacing, rounds, scratch);
    }
}

/// How deep the influence of unseen nodes goes, given the `count` known ones by depth and key.
/// It stops at a missing edge, at a local minimum, which joins whatever happens, or after `hops`.
fn uncertain(node: impl Fn(usize) -> (i64, u64), count: usize, spacing: i64, hops: usize) -> i64 {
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
