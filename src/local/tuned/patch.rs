//! A node set that is known on part of a strip.

use crate::model::{Nodes, Position};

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

/// The same, borrowed.
#[derive(Clone, Copy)]
pub struct Slice<'a> {
    pub positions: &'a [Position],
    pub keys: &'a [u64],
    pub span: Span,
}

impl Patch {
    /// With no nodes, and ready to grow from `left`.
    pub fn restart(&mut self, left: Position) {
        self.nodes.truncate(0);
        self.span = (left, left - 1);
    }

    pub fn covers(&self, (left, right): Span) -> bool {
        self.span.0 <= left && right <= self.span.1
    }

    pub fn whole(&self) -> Slice<'_> {
        Slice { positions: &self.nodes.positions, keys: &self.nodes.keys, span: self.span }
    }

    pub fn slice(&self, span: Span) -> Slice<'_> {
        let Nodes { positions, keys } = &self.nodes;
        let indices = self.whole().indices(span);
        Slice { positions: &positions[indices.clone()], keys: &keys[indices], span }
    }
}

impl Slice<'_> {
    pub fn indices(&self, (left, right): Span) -> std::ops::Range<usize> {
        let first = self.positions.partition_point(|&at| at < left);
        first..self.positions.partition_point(|&at| at <= right).max(first)
    }
}
