//! The sparse sets of one class, each stored on one span that grows on demand.

use super::RulingSet;
use super::dense::Ladder;
use super::greedy::Greedy;
use super::patch::{Patch, Span, widen};
use crate::local::radius::mis_hops;
use crate::local::{Node, Rules, TunedBug, spacings};
use crate::model::{Class, Nodes, Position};

/// Levels with a spacing under R over this are recomputed, not stored, so memory does not grow with R.
const STORED_RATIO: i64 = 64;
/// Below this spacing, one pass through all levels is cheaper than storing them.
const LEAST_STORED: i64 = 64;
const LEAST_GROWTH: i64 = 16;

/// How a layer follows from the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// The MIS level of this spacing, from the labels.
    Dense(i64),
    Mis(i64),
    /// S_i, the output of Algorithm 2.
    Ruling,
    /// The class's members of S, from S_i and the lower classes.
    Members,
}

/// All layers for this R: Algorithm 2, then the anchors, then the members.
pub fn layers(r: i64, rules: &Rules) -> Vec<Layer> {
    let power = 1 << r.ilog2();
    let dense = (power / STORED_RATIO).max(LEAST_STORED).min(power);
    let levels = spacings(r).filter(|&spacing| spacing > dense).map(Layer::Mis);
    let anchors = rules.anchor_spacings().map(|spacing| Layer::Mis(spacing * r));
    let ladder = [Layer::Dense(dense)].into_iter().chain(levels);
    ladder.chain([Layer::Ruling]).chain(anchors).chain([Layer::Members]).collect()
}

impl RulingSet {
    pub(super) fn members_layer(&self) -> usize {
        self.layers.len() - 1
    }

    pub(super) fn anchors_layer(&self) -> usize {
        self.layers.len() - 2
    }

    fn ruling_layer(&self) -> usize {
        self.anchors_layer() - self.rules.anchor_spacings().len()
    }

    /// The layer, known at least on `span`.
    pub(super) fn layer(&mut self, class: Class, index: usize, span: Span) -> &Patch {
        let (left, right) = self.strip.clip(span.0, span.1);
        let slot = class as usize * self.layers.len() + index;
        if self.patches.len() <= slot {
            self.patches.resize_with((class as usize + 1) * self.layers.len(), || None);
        }
        if self.patches[slot].as_ref().is_none_or(|patch| !patch.covers((left, right))) {
            // A layer never depends on itself, so it can be out of its slot while it grows.
            let empty = || Patch { span: (left, left - 1), ..Patch::default() };
            let mut patch = self.patches[slot].take().unwrap_or_else(empty);
            // Growing by much less than the margins would spend most of the work on them.
            let grain = (2 * self.r).max(LEAST_GROWTH).max(patch.margin);
            if left < patch.span.0 {
                let more = self.strip.clip(left.min(patch.span.0 - grain), patch.span.0 - 1);
                let mut nodes = Nodes::default();
                self.compute(class, index, more, &mut patch.margin, &mut nodes);
                nodes.append_between(&patch.nodes, patch.span.0, patch.span.1);
                (patch.nodes, patch.span.0) = (nodes, more.0);
            }
            if right > patch.span.1 {
                let more = self.strip.clip(patch.span.1 + 1, right.max(patch.span.1 + grain));
                self.compute(class, index, more, &mut patch.margin, &mut patch.nodes);
                patch.span.1 = more.1;
            }
            self.patches[slot] = Some(patch);
        }
        self.stored(class, index)
    }

    fn stored(&self, class: Class, index: usize) -> &Patch {
        let slot = class as usize * self.layers.len() + index;
        self.patches[slot].as_ref().expect("the layer was asked for")
    }

    /// The nodes of a layer in `span`.
    pub(super) fn nodes(
        &mut self,
        class: Class,
        index: usize,
        span: Span,
    ) -> impl Iterator<Item = Node> {
        self.layer(class, index, span);
        let Nodes { positions, keys } = &self.stored(class, index).nodes;
        let first = positions.partition_point(|&at| at < span.0);
        let nodes = positions[first..].iter().zip(&keys[first..]);
        let strip = &self.strip;
        nodes.take_while(move |&(&position, _)| position <= span.1).map(move |(&position, &key)| {
            Node { position, label: strip.decode(class, position, key) }
        })
    }

    /// Appends the nodes of a layer in `span`, which is not empty.
    fn compute(
        &mut self,
        class: Class,
        index: usize,
        span: Span,
        margin: &mut i64,
        out: &mut Nodes,
    ) {
        let rounds = self.rules.rounds(class);
        let hops = if self.rules.has(TunedBug::ShortMargin) { 1 } else { mis_hops(rounds) };
        let layer = self.layers[index];
        match layer {
            Layer::Dense(spacing) => {
                let ladder = Ladder { strip: &self.strip, class, rounds, hops };
                ladder.level(spacing, span, &mut self.work, out);
                *margin = 4 * self.work.margin(spacing);
            }
            Layer::Mis(spacing) => {
                let mut patch = self.work.spare.pop().unwrap_or_default();
                let mut margins = [*margin + 3 * spacing / 2; 2];
                loop {
                    let wide = self.strip.clip(span.0 - margins[0], span.1 + margins[1]);
                    patch.nodes.truncate(0);
                    let source = &self.layer(class, index - 1, wide).nodes;
                    patch.nodes.append_between(source, wide.0, wide.1);
                    patch.span = wide;
                    let ladder = Ladder { strip: &self.strip, class, rounds, hops };
                    patch.thin(&ladder, spacing, &mut self.work.scratch);
                    if patch.covers(span) {
                        // A wide margin means monotone labels, which will need it again.
                        *margin = Some(patch.lost_since(wide))
                            .filter(|&lost| lost > 3 * spacing)
                            .unwrap_or(0);
                        break;
                    }
                    let short = [patch.span.0 > span.0, patch.span.1 < span.1];
                    for (margin, short) in margins.iter_mut().zip(short) {
                        *margin += i64::from(short) * spacing.max(*margin / 3);
                    }
                }
                out.append_between(&patch.nodes, span.0, span.1);
                self.work.spare.push(patch);
            }
            Layer::Ruling => self.extend_greedily(class, span, 0, out, |this, span| {
                (this.nodes(class, index - 1, span).collect(), Vec::new())
            }),
            Layer::Members if self.has_uncovered_node(class, span) => {
                self.extend_greedily(class, span, 1, out, |this, span| this.seeds(class, span));
            }
            Layer::Members => {}
        }
    }

    /// The positions of the members of classes below `class` in `span`.
    fn earlier(&mut self, class: Class, span: Span) -> Vec<Position> {
        self.members(class - 1, span).iter().map(|(_, node)| node.position).collect()
    }

    /// Whether a node of the class in `span` is R away from all lower classes' members. If not,
    /// which is the rule in a mixture, the class's own ruling set is never needed.
    fn has_uncovered_node(&mut self, class: Class, span: Span) -> bool {
        let has_node = |this: &Self, span: Span| this.strip.find(class..=class, span, 1).is_some();
        if !has_node(self, span) {
            return false;
        }
        let mut from = span.0;
        for member in self.earlier(class, widen(span, self.r - 1)) {
            if has_node(self, (from, member - self.r)) {
                return true;
            }
            from = member + self.r;
        }
        has_node(self, (from, span.1))
    }

    /// S′_i and the earlier members, in `span`.
    fn seeds(&mut self, class: Class, span: Span) -> (Vec<Node>, Vec<Position>) {
        let (r, ruling) = (self.r, self.ruling_layer());
        let mut earlier = self.earlier(class, widen(span, r - 1));
        let least = r - i64::from(self.rules.has(TunedBug::MergesTooNear));
        let apart = |v: &Node| crate::local::plain::distance_to(&earlier, v.position) >= least;
        let own = self.nodes(class, ruling, span).filter(apart).collect();
        earlier.retain(|at| (span.0..=span.1).contains(at));
        (own, earlier)
    }

    /// The greedy loop of Algorithm 2 (`stage` 0) or 3 (1), on top of what `seeds` returns: the
    /// class's own nodes in the set, and the other members.
    fn extend_greedily(
        &mut self,
        class: Class,
        span: Span,
        stage: usize,
        out: &mut Nodes,
        seeds: impl Fn(&mut Self, Span) -> (Vec<Node>, Vec<Position>),
    ) {
        let r = self.r;
        let cover = [3, 2][stage] * (r - 1);
        let mut margin = 2 * (r - 1);
        let (mut own, set) = loop {
            let (own, mut set) = seeds(self, widen(span, margin));
            set.extend(own.iter().map(|node| node.position));
            set.sort_unstable();
            let enclosed = set
                .first()
                .zip(set.last())
                .is_some_and(|(&first, &last)| first <= span.0 && span.1 <= last);
            if enclosed || r == 1 || margin >= Greedy::horizon(r, cover) {
                break (own, set);
            }
            margin += 2 * r;
        };
        let greedy = Greedy { strip: &self.strip, rules: &self.rules, class, r, cover };
        if !(self.rules.has(TunedBug::NoGreedyAtLargeR) && r > 256) {
            own.extend(greedy.joiners(&set, span, self.rules.greedy_iterations[stage]));
        }
        own.sort();
        for node in own.into_iter().filter(|node| (span.0..=span.1).contains(&node.position)) {
            out.push(node.position, self.strip.line.key(node.label));
        }
    }
}
