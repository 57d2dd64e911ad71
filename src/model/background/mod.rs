//! A labeling, evaluated: a layout gives each node a class, and an order gives it a key in that
//! class. Both are formulas, so no memory is spent per node.

mod layout;
mod order;

use super::{Class, FIRST_WIDE_CLASS, Label, Labeling, Nodes, Position, Ray};
use layout::{Layout, Zone};
use order::Order;
use std::ops::RangeInclusive;

#[derive(Debug)]
pub struct Background {
    center: Position,
    layout: Layout,
    order: Order,
}

impl Background {
    pub fn new(labeling: &Labeling) -> Self {
        let center = if labeling.takes("center") { labeling.center } else { 0 };
        Self { center, layout: Layout::new(labeling), order: Order::new(labeling) }
    }

    fn centered(&self, ray: Ray) -> Ray {
        Ray { start: ray.start - self.center, ..ray }
    }

    pub fn label(&self, position: Position) -> Label {
        let q = position - self.center;
        let zone = self.layout.zone(q);
        Label::from_key(zone.class, self.order.key(&zone, q))
    }

    /// The node that carries `label`, if any does.
    pub fn position_of(&self, label: Label) -> Option<Position> {
        let zone = self.layout.zone_of_class(label.log_star())?;
        self.order
            .place(&zone, label.key())
            .filter(|q| q.unsigned_abs() <= 2 * super::limits::REACH as u64)
            .map(|q| q + self.center)
            .filter(|&position| self.label(position) == label)
    }

    /// The index along `ray` and the class of the first node of one of these classes.
    pub fn find(&self, classes: &RangeInclusive<Class>, ray: Ray) -> Option<(i64, Class)> {
        self.layout.find(classes, self.centered(ray))
    }

    /// Appends the nodes of `class` along `ray`, numbered from `first`.
    pub fn gather(&self, class: Class, ray: Ray, first: Position, nodes: &mut Nodes) {
        let Some(zone) = self.layout.zone_of_class(class) else { return };
        let ray = self.centered(ray);
        let known = nodes.len();
        self.layout.select(class, ray, first, &mut nodes.positions);
        let origin = ray.start - ray.step * first;
        self.order.extend(&zone, origin, ray.step, &nodes.positions[known..], &mut nodes.keys);
    }

    /// How many nodes along `ray` are sure to form a monotone run; at least 1.
    pub fn monotone(&self, ray: Ray) -> i64 {
        let ray = self.centered(ray);
        self.layout.zone(ray.start).remaining(ray).min(self.order.monotone(ray))
    }

    /// Whether a class that was asked for everywhere has run out at `position`.
    pub fn has_run_out(&self, position: Position) -> bool {
        let Zone { class, .. } = self.layout.zone(0);
        class < FIRST_WIDE_CLASS && self.label(position).log_star() != class
    }
}

/// Numbers the nodes outward from the center: 0, 1, −1, 2, −2, …
#[inline(always)]
fn spiral(q: Position) -> u64 {
    q.unsigned_abs().wrapping_mul(2).wrapping_sub(u64::from(q > 0))
}

fn unspiral(index: u64) -> Position {
    if index % 2 == 1 { ((index / 2) as i64).saturating_add(1) } else { -((index / 2) as i64) }
}
