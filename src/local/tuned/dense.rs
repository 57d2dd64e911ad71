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
}

pub struct Ladder<'a> {
    pub strip: &'a Strip,
    pub class: Class,
    pub rounds: u32,
}

impl Ladder<'_> {
    /// Appends the nodes in `span` of the level whose `spacing` is this power of two.
    pub fn level(&self, spacing: i64, span: Span, work: &mut Workspace, out: &mut Nodes) {
        let Self { strip, class, rounds } = *self;
        if spacing == 1 {
            return strip.gather(class, span.0, span.1, out);
        }
        let from = 1 << ((spacing.ilog2() - 1) / LEVELS_PER_TIER * LEVELS_PER_TIER);
        let mut patch = work.spare.pop().unwrap_or_default();
        // Enough for nearly every chunk of random labels; monotone ones double it a few times.
        let mut margin = 6 * spacing;
        let mut next = span.0;
        while let Some((left, _)) = strip.find(class..=class, (next, span.1), 1) {
            let chunk = (left, span.1.min(left + (CHUNK * from).max(8 * margin) - 1));
            let (wide_left, wide_right) = widen(chunk, margin);
            patch.span = strip.clip(wide_left, wide_right);
            patch.nodes.truncate(0);
            self.level(from, patch.span, work, &mut patch.nodes);
            for step in spacings(spacing).filter(|&step| step > from) {
                patch.thin(strip, step, rounds, &mut work.scratch);
            }
            if patch.covers(chunk) {
                out.append_between(&patch.nodes, chunk.0, chunk.1);
                next = chunk.1 + 1;
            } else {
                margin *= 2;
            }
        }
        work.spare.push(patch);
    }
}
