//! Lines 7 and 8 of Algorithm 5: the nearest ruling-set node that an agent knows.
//!
//! A node u knows the members within R − 1 whose class is at most its own; those of a higher class
//! may decide later than u does. The agent knows what some u in S_R knows.

use super::paper::Recipe;
use super::{Choice, OutsideView, SeenLabels, View};
use crate::local::Member;
use crate::local::plain::es_col_path_ruling_set;
use crate::local::radius;
use crate::local::tuned::RulingSet;
use crate::model::{Class, Label, Line, Position, Strip, limits};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

/// Ruling sets of a whole line, by R, for the many agents of an exhaustive search to share. An
/// agent still must have seen every node that its answer can depend on.
pub struct SharedRulingSets {
    strip: Strip,
    sets: Mutex<BTreeMap<i64, RulingSet>>,
}

impl SharedRulingSets {
    pub fn new(line: &Arc<Line>) -> Self {
        Self { strip: Strip::of(line, -limits::REACH, limits::REACH), sets: Mutex::default() }
    }
}

pub struct Locator {
    shared_sets: Option<Arc<SharedRulingSets>>,
    /// The last R and S_R, and their result: most serve two iterations.
    last: Option<(SR, Choice)>,
}

/// S_R: for each class in it, the distance up to which the class's nodes belong.
#[derive(PartialEq, Eq)]
struct SR {
    r: i64,
    reaches: Vec<(Class, i64)>,
}

impl SR {
    fn new(recipe: &Recipe, view: &View, l: i64, r: i64) -> Self {
        let reach = |class: Class| Some((class, recipe.reach(l, r, class)?));
        let reaches = match &view.labels {
            SeenLabels::Visited(strip) => {
                let top = (l / (recipe.kappa * r)).min(limits::CLASS.into()) as Class;
                let occurs = |&(class, reach): &(Class, i64)| {
                    strip.find(class..=class, (-reach, reach), 1).is_some()
                };
                strip.classes(top, (-r, r)).into_iter().filter_map(reach).filter(occurs).collect()
            }
            SeenLabels::Remembered(memory) => {
                let in_s_r = |u: Position| {
                    reach(memory.get(u)?.log_star()).filter(|&(_, reach)| u.abs() <= reach)
                };
                (-r..=r).filter_map(in_s_r).collect::<BTreeSet<_>>().into_iter().collect()
            }
        };
        Self { r, reaches }
    }

    /// How far from the start the labels that fix the outputs of S_R lie.
    fn window(&self) -> i64 {
        self.reaches
            .iter()
            .fold(0, |most, &(class, reach)| most.max(reach + radius::PAPER.of(class, self.r)))
    }

    fn top(&self) -> Class {
        self.reaches.last().expect("S_R is not empty").0
    }

    /// The classes whose nodes could know a member, each with the offsets at which they would.
    fn observers(
        &self,
        member: Position,
        class: Class,
    ) -> impl Iterator<Item = (Class, (i64, i64))> {
        let high_enough = self.reaches.iter().filter(move |&&(other, _)| other >= class);
        high_enough.map(move |&(other, reach)| {
            (other, ((member - self.r + 1).max(-reach), (member + self.r - 1).min(reach)))
        })
    }
}

impl Locator {
    pub fn new(shared_sets: Option<Arc<SharedRulingSets>>) -> Self {
        Self { shared_sets, last: None }
    }

    pub fn choose(
        &mut self,
        recipe: &Recipe,
        view: &View,
        l: i64,
        r: i64,
    ) -> Result<Choice, OutsideView> {
        let s_r = SR::new(recipe, view, l, r);
        if let Some((_, choice)) = self.last.as_ref().filter(|(last, _)| *last == s_r) {
            return Ok(*choice);
        }
        // This is what fails if κ is too small.
        let window = s_r.window();
        view.require(window)?;
        let member = match (&view.labels, &self.shared_sets) {
            (SeenLabels::Remembered(_), _) => {
                let labels: Result<Vec<Label>, _> =
                    (-window..=window).map(|at| view.label(at)).collect();
                plain_landmark(recipe, &s_r, &labels?)
            }
            (SeenLabels::Visited(strip), None) => {
                let strip = Strip { left: -window, right: window, ..strip.clone() };
                tuned_landmark(&mut RulingSet::new(strip, r, &recipe.rules), &s_r, 0)
            }
            (SeenLabels::Visited(Strip { origin, step, .. }), Some(shared_sets)) => {
                let mut sets = shared_sets.sets.lock().expect("no panic holds the lock");
                let set = sets
                    .entry(r)
                    .or_insert_with(|| RulingSet::new(shared_sets.strip.clone(), r, &recipe.rules));
                let member = tuned_landmark(set, &s_r, *origin);
                member.map(|member| Member { position: member.position * step, ..member })
            }
        };
        // Only a broken ruling set leaves no landmark; color 0 then fails the claim `landmarks`.
        let Member { position, label, color } =
            member.unwrap_or(Member { position: 0, label: view.label(0)?, color: 0 });
        let choice = Choice { r, landmark: position, label, color };
        self.last = Some((s_r, choice));
        Ok(choice)
    }
}

/// From the labels of a window centered on the start.
fn plain_landmark(recipe: &Recipe, s_r: &SR, labels: &[Label]) -> Option<Member> {
    let center = labels.len() as i64 / 2;
    let is_known = |member: &Member| {
        s_r.observers(member.position, member.label.log_star()).any(|(class, (left, right))| {
            (left..=right).any(|u| labels[(center + u) as usize].log_star() == class)
        })
    };
    let members = es_col_path_ruling_set(labels, s_r.r, &recipe.rules).set.into_iter();
    let members = members.map(|member| Member { position: member.position - center, ..member });
    members.filter(is_known).min_by_key(|member| (member.position.abs(), member.label))
}

/// For the start at `center` of the set's strip. The position returned counts from there.
fn tuned_landmark(set: &mut RulingSet, s_r: &SR, center: Position) -> Option<Member> {
    let reach = 2 * s_r.r - 1;
    let mut members = set.members(s_r.top(), (center - reach, center + reach));
    members.sort_by_key(|&(class, node)| ((node.position - center).abs(), class, node.key));
    let (class, node) = members.into_iter().find(|&(class, node)| {
        s_r.observers(node.position - center, class).any(|(class, (left, right))| {
            set.strip.find(class..=class, (center + left, center + right), 1).is_some()
        })
    })?;
    let label = Label::from_key(class, node.key);
    Some(Member { position: node.position - center, label, color: set.color(class, node) })
}
