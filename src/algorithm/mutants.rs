//! Planted bugs. Each is the paper's recipe with one part replaced.

use super::careful::careful_walk;
use super::paper::Recipe;
use super::{Choice, Plan};
use crate::local::Rules;
use crate::local::mis::cole_vishkin_rounds;

pub struct Mutant {
    pub recipe: Recipe,
    pub change: &'static str,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A bug in how the agents move, given a ruling set.
    Schedule,
    /// A bug in the ruling set or its radius, which `certify` takes on trust.
    RulingSet,
    /// Not a bug: `certify` bounds its meeting times, and `docs/findings.md` says why.
    Harmless,
}

pub fn all() -> Vec<Mutant> {
    let paper = Recipe::paper();
    let mutant =
        |kind, name, change, recipe| Mutant { recipe: Recipe { name, ..recipe }, change, kind };
    let schedule = |name, change, recipe| mutant(Kind::Schedule, name, change, recipe);
    let walk =
        |name, change, searching_walk| schedule(name, change, Recipe { searching_walk, ..paper });
    let local =
        |name, change, rules| mutant(Kind::RulingSet, name, change, Recipe { rules, ..paper });
    let rules = Rules::PAPER;
    vec![
        // A node u ≠ v has v in its own open ball, and v's open ball leaves v out.
        schedule(
            "open-balls",
            "S_R with open balls, as printed",
            Recipe { s_r_reach: |_, _, _, _| None, ..paper },
        ),
        schedule(
            "no-careful-walk",
            "every edge is crossed once",
            Recipe { edge_crossing: |_| careful_walk(true), ..paper },
        ),
        schedule(
            "blind-careful-walk",
            "CarefulWalk always steps back",
            Recipe { edge_crossing: |_| careful_walk(false), ..paper },
        ),
        walk("one-color", "every agent walks color 1", |plan, l, choice| {
            Walk::PAPER.plan(plan, l, &Choice { color: 1, ..*choice });
        }),
        walk("four-color-bits", "the fifth color bit is lost", |plan, l, choice| {
            Walk::PAPER.plan(plan, l, &Choice { color: choice.color % 16, ..*choice });
        }),
        walk("short-zwalk", "searches within 4R, not 8R", |plan, l, choice| {
            Walk { radius: 4, ..Walk::PAPER }.plan(plan, l, choice);
        }),
        walk("single-zwalk", "one ZWalk for each 1 bit", |plan, l, choice| {
            Walk { second: Second::Dropped, ..Walk::PAPER }.plan(plan, l, choice);
        }),
        walk("no-padding", "no wait on reaching the landmark", |plan, l, choice| {
            Walk { pads_arrival: false, ..Walk::PAPER }.plan(plan, l, choice);
        }),
        local(
            "colors-within-2r",
            "colors are proper only within 2R",
            Rules { color_reach: 2, ..rules },
        ),
        local("no-greedy", "no greedy iterations", Rules { greedy_iterations: [0, 0], ..rules }),
        local(
            "no-merge-greedy",
            "no greedy iterations in Algorithm 3",
            Rules { greedy_iterations: [6, 0], ..rules },
        ),
        local(
            "ties-by-side",
            "greedy ties go to one side",
            Rules { wins_tie: |v, u| v.position > u.position, ..rules },
        ),
        local(
            "short-cole-vishkin",
            "a Cole–Vishkin round too few",
            Rules { cole_vishkin_rounds: |class| (cole_vishkin_rounds(class) - 1).max(1), ..rules },
        ),
        mutant(
            Kind::RulingSet,
            "small-kappa",
            "κ is halved",
            Recipe { kappa: paper.kappa / 2, ..paper },
        ),
        mutant(
            Kind::Harmless,
            "padded-single-zwalk",
            "one ZWalk and a wait for each 1 bit",
            Recipe {
                searching_walk: |plan, l, choice| {
                    Walk { second: Second::Waited, ..Walk::PAPER }.plan(plan, l, choice)
                },
                ..paper
            },
        ),
    ]
}

/// What becomes of the second ZWalk of a 1 bit.
#[derive(Clone, Copy)]
enum Second {
    Walked,
    Waited,
    Dropped,
}

/// Algorithm 6 with room for bugs.
#[derive(Clone, Copy)]
struct Walk {
    radius: u64,
    second: Second,
    pads_arrival: bool,
}

impl Walk {
    const PAPER: Self = Self { radius: 8, second: Second::Walked, pads_arrival: true };

    fn plan(self, plan: &mut Plan, l: i64, choice: &Choice) {
        let (l, r) = (l as u64, choice.r as u64);
        let padding = l - choice.landmark.unsigned_abs();
        let sweep = |plan: &mut Plan| {
            plan.z_walk(self.radius * r);
            plan.wait(4 * (8 - self.radius) * r);
        };
        plan.walk(choice.landmark);
        plan.wait(if self.pads_arrival { padding } else { 0 });
        sweep(plan);
        for bit in 0..5 {
            if choice.color >> bit & 1 == 0 {
                plan.wait(64 * r);
                continue;
            }
            sweep(plan);
            match self.second {
                Second::Walked => sweep(plan),
                Second::Waited => plan.wait(32 * r),
                Second::Dropped => {}
            }
        }
        plan.wait(11 * (2 * l - 32 * r) + padding);
        plan.walk(-choice.landmark);
    }
}
