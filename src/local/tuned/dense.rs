//! The dense MIS levels of Algorithm 2, computed in cache-sized chunks and never stored.

use super::kernel::Scratch;
use super::patch::{Patch, Span, widen};
use crate::local::spacings;
use crate::model::{Class, Nodes, Strip};

/// The levels that one pass over a chunk climbs.
const LEVELS_PER_TIER: u32 = 6;
/// A chunk's length, in units of the spacing it starts from.
const CHUNK: i64 = 1 << 14;

#[derive(Default)]
pub struct Workspace {
    pub scratch: Scratch,
    /// Buffers to reuse.
    pub spare: Vec<Patch>,
    /// The margin that the last chunk turned out to need, by log₂ of its spacing.
    needed: [i64; 32],
}

impl Workspace {
    /// Six spacings do for nearly every chunk of random labels; monotone ones need many more.
    pub fn margin(&self, spacing: i64) -> i64 {
        (self.needed[spacing.ilog2() as usize] + 2 * spacing).max(6 * spacing)
    }
}

pub struct Ladder<'a> {
    pub strip: &'a Strip,
    pub class: Class,
    pub rounds: u32,
    /// How far one MIS looks.
    pub hops: i64,
}

impl Ladder<'_> {
    /// Appends the nodes in `span` of the level whose `spacing` is this power of two.
    pub fn level(&self, spacing: i64, span: Span, work: &mut Workspace, out: &mut Nodes) {
        let Self { strip, class, .. } = *self;
        if spacing == 1 {
            return strip.gather(class, span.0, span.1, out);
        }
        let from = 1 << ((spacing.ilog2() - 1) / LEVELS_PER_TIER * LEVELS_PER_TIER);
        let mut patch = work.spare.pop().unwrap_or_default();
        let mut next = span.0;
        while let Some((left, _)) = strip.find(class..=class, (next, span.1), 1) {
            let margin = work.margin(spacing);
            let chunk = (left, span.1.min(left + (CHUNK * from).max(8 * margin) - 1));
            let wide = widen(chunk, margin);
            patch.span = strip.clip(wide.0, wide.1);
            patch.nodes.truncate(0);
            self.level(from, patch.span, work, &mut patch.nodes);
            let before = patch.span;
            for step in spacings(spacing).filter(|&step| step > from) {
                patch.thin(self, step, &mut work.scratch);
            }
            let mut needed = 2 * margin;
            if patch.covers(chunk) {
                out.append_between(&patch.nodes, chunk.0, chunk.1);
                (next, needed) = (chunk.1 + 1, patch.lost_since(before));
            }
            work.needed[spacing.ilog2() as usize] = needed;
        }
        work.spare.push(patch);
    }
}
