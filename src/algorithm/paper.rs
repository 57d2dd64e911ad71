//! Algorithms 5 and 6, and the rules of Section 5 for finite graphs.

use super::careful::{EdgeCrossing, careful_walk};
use super::landmark::Locator;
use super::{
    Agent, Algorithm, Assumptions, Briefing, Choice, Facts, OutsideView, Plan, Stage, View,
};
use crate::local::{Rules, radius};
use crate::model::{Class, limits};

/// The parts of the algorithm. A mutant is [`Recipe::paper`] with one of them replaced.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub name: &'static str,
    pub kappa: i64,
    pub s_r_reach: fn(&Recipe, i64, i64, Class) -> Option<i64>,
    pub searching_walk: fn(&mut Plan, i64, &Choice),
    pub edge_crossing: EdgeCrossing,
    pub rules: Rules,
}

impl Recipe {
    pub fn paper() -> Self {
        let (kappa, rules) = (radius::PAPER.kappa(), Rules::PAPER);
        Self { name: "paper", kappa, s_r_reach, searching_walk, edge_crossing: careful_walk, rules }
    }

    /// The c that the paper's proof gives in the `crossing` model: iteration L ends by round 56L,
    /// and Lemma 4.4 needs an L below 2·(8κ·D·log* ℓmin + 128D).
    pub fn proved_constant(&self) -> u64 {
        56 * 2 * (8 * self.kappa as u64 + 128)
    }

    /// The distance up to which nodes of this class are in S_R, if any is.
    pub fn reach(&self, l: i64, r: i64, class: Class) -> Option<i64> {
        (self.s_r_reach)(self, l, r, class)
    }

    /// R*: the largest power of 4 up to L/16 whose S_R is not empty. `nodes` are distances from the
    /// start with their classes; a node may be left out if one as near has as low a class.
    pub fn r_star(&self, l: i64, nodes: &[(i64, Class)]) -> Option<i64> {
        let in_s_r =
            |r: i64, &(distance, class): &(i64, Class)| self.reach(l, r, class) >= Some(distance);
        powers_of_4(l / 16).rev().find(|&r| nodes.iter().any(|node| in_s_r(r, node)))
    }

    /// The first half of an iteration of Algorithm 5.
    pub fn discover(&self, plan: &mut Plan, l: i64) {
        plan.stage = Some(Stage::Discovery { l });
        plan.z_walk(l as u64);
    }

    /// The second half, once the choice is made.
    pub fn search(&self, plan: &mut Plan, l: i64, choice: Option<Choice>) {
        plan.stage = Some(Stage::Search { l, choice });
        match choice {
            Some(choice) => (self.searching_walk)(plan, l, &choice),
            None => plan.wait(24 * l as u64),
        }
    }
}

/// 1, 4, 16, … up to `limit`.
pub fn powers_of_4(limit: i64) -> impl DoubleEndedIterator<Item = i64> + Clone {
    (0..limit.checked_ilog(4).map_or(0, |last| last + 1)).map(|exponent| 1 << (2 * exponent))
}

/// Line 4 of Algorithm 5, with closed balls: as printed, with open ones, S_R is always empty.
fn s_r_reach(recipe: &Recipe, l: i64, r: i64, class: Class) -> Option<i64> {
    let spare = l.saturating_sub(r.saturating_mul(recipe.kappa * i64::from(class)));
    (spare >= 0).then_some(spare.min(r))
}

/// Algorithm 6.
fn searching_walk(plan: &mut Plan, l: i64, &Choice { r, landmark, color, .. }: &Choice) {
    let (l, r) = (l as u64, r as u64);
    plan.walk(landmark);
    plan.wait(l - landmark.unsigned_abs());
    plan.z_walk(8 * r);
    for i in 0..5 {
        if color >> i & 1 == 1 {
            plan.z_walk(8 * r);
            plan.z_walk(8 * r);
        } else {
            plan.wait(64 * r);
        }
    }
    plan.wait(11 * (2 * l - 32 * r));
    plan.wait(l - landmark.unsigned_abs());
    plan.walk(-landmark);
}

struct Walker {
    recipe: Recipe,
    l: i64,
    has_discovered: bool,
    locator: Locator,
}

impl Walker {
    /// Algorithm 5, one phase a call.
    fn rendezvous(&mut self, view: &View, plan: &mut Plan) -> Result<(), OutsideView> {
        let (recipe, l) = (&self.recipe, self.l);
        if self.has_discovered {
            let r_star = recipe.r_star(l, &lowest_classes(view, l / recipe.kappa));
            let choice = r_star.map(|r| self.locator.choose(recipe, view, l, r)).transpose()?;
            recipe.search(plan, l, choice);
            self.l *= 2;
        } else {
            recipe.discover(plan, l);
        }
        self.has_discovered = !self.has_discovered;
        Ok(())
    }
}

/// The nodes within `reach` whose class is lower than that of any nearer node. An R with a node in
/// S_R is at most L/κ, so that is as far as any matters, and none does if it is 0.
fn lowest_classes(view: &View, reach: i64) -> Vec<(i64, Class)> {
    let start = if reach > 0 { view.nearest(limits::CLASS, 0) } else { None };
    std::iter::successors(start, |&(_, class)| view.nearest(class - 1, reach)).collect()
}

impl Agent for Walker {
    /// Section 5. Its rules apply at wake-up too.
    fn plan(&mut self, view: &View, plan: &mut Plan) -> Result<(), OutsideView> {
        if let Some(inward) = view.inward() {
            plan.stage = Some(Stage::Endpoint);
            plan.walk(inward * limits::REACH / 2);
        } else if let Some(n) = view.cycle() {
            plan.stage = Some(Stage::Cycle);
            let (n, ahead) = (n as i64, (view.least() - view.here()).rem_euclid(n as i64));
            plan.walk(if 2 * ahead <= n { ahead } else { ahead - n });
            plan.wait(limits::ROUND);
        } else {
            self.rendezvous(view, plan)?;
        }
        Ok(())
    }
}

impl Algorithm for Recipe {
    fn name(&self) -> &str {
        self.name
    }

    fn agent(&self, briefing: &Briefing) -> Box<dyn Agent> {
        let locator = Locator::new(briefing.shared_sets.clone());
        Box::new(Walker { recipe: *self, l: 1, has_discovered: false, locator })
    }

    fn bound(&self, facts: &Facts) -> u64 {
        self.proved_constant() * facts.distance * u64::from(facts.lmin.log_star())
    }

    fn assumptions(&self) -> Assumptions {
        Assumptions { other_topologies: true, ..Assumptions::default() }
    }
}
