//! Lemmas 2.1, 3.4 and 3.5, on the sets that the plain code computes for a stretch of labels.

use super::{Checker, Claim};
use crate::algorithm::paper::Recipe;
use crate::local::mis::mis;
use crate::local::plain::{classes, es_col_path_ruling_set, path_ruling_set};
use crate::local::radius;
use crate::local::tuned::RulingSet;
use crate::local::{Member, Node, spacings};
use crate::model::mixing::hash;
use crate::model::{Class, Label, Line, Position, Strip, Topology};
use std::sync::Arc;

/// A path this short is checked whole, for every R up to its length.
const SHORT_PATH: i64 = 16;
/// The widest window on which the radius is checked.
const RADIUS_WINDOW: i64 = 6000;

pub const PATH_ITERATIONS: &str = "greedy_iterations_algorithm_2";
pub const MERGE_ITERATIONS: &str = "greedy_iterations_algorithm_3";

/// Checks the labels around α's start: for a few small R, and for R = D up to 100.
pub fn check_around(recipe: &Recipe, line: &Arc<Line>, distance: u64, checker: &mut Checker) {
    let around = |reach: i64| {
        let (left, right) = line.topology.clip(-reach, reach);
        Strip::of(line, left, right)
    };
    let whole = around(SHORT_PATH);
    if line.topology.nodes().is_some_and(|nodes| nodes <= SHORT_PATH as u64) {
        return (1..=whole.right - whole.left + 1)
            .for_each(|r| check_strip(recipe, &whole, r, checker));
    }
    for r in [1, 2, 3, 4, 7, 16, distance.min(100) as i64] {
        check_strip(recipe, &around((16 * r).max(200)), r, checker);
    }
    check_sparse_subsets(recipe, &around(1000), checker);
    if line.topology == Topology::Line {
        let least = line.position_of(line.least(-200, 200));
        for (node, r) in [(0, 1), (0, 3), (least, 4)] {
            check_radius(recipe, line, node, r, checker);
        }
    }
}

/// Takes the strip as a path of its own.
pub fn check_strip(recipe: &Recipe, strip: &Strip, r: i64, checker: &mut Checker) {
    let (labels, rules, shift) = (strip.labels(), &recipe.rules, strip.left);
    for (class, nodes) in classes(&labels) {
        let mut level = nodes.clone();
        for spacing in spacings(r) {
            let next = mis(&level, spacing, rules.rounds(class));
            // An MIS of the (s − 1)-th power of the line is an (s, s − 1)-ruling set.
            is_ruling_set(Claim::Mis, &next, &level, spacing, shift, checker);
            level = next;
        }
        check_path_ruling_set(recipe, &nodes, class, r, shift, checker);
    }

    let output = es_col_path_ruling_set(&labels, r, rules);
    checker.measure(MERGE_ITERATIONS, output.iterations.into());
    is_colored_ruling_set(&output.set, &labels, r, shift, checker);

    let last = labels.len() as Position - 1;
    let reversed: Vec<Label> = labels.iter().rev().copied().collect();
    let mirrored = es_col_path_ruling_set(&reversed, r, rules).set.into_iter().rev();
    let same = mirrored
        .map(|member| Member { position: last - member.position, ..member })
        .eq(output.set.iter().copied());
    checker.expect(Claim::Orientation, same, || {
        format!(
            "with R = {r}, nodes {}..{} give another set when read from the right",
            strip.left, strip.right
        )
    });

    let tuned = RulingSet::new(strip.clone(), r, rules).colored((strip.left, strip.right));
    let same = tuned
        .into_iter()
        .map(|member| Member { position: member.position - shift, ..member })
        .eq(output.set);
    checker.expect(Claim::Reference, same, || {
        format!(
            "with R = {r}, the tuned and the plain set differ on nodes {}..{}",
            strip.left, strip.right
        )
    });
}

fn check_path_ruling_set(
    recipe: &Recipe,
    u: &[Node],
    class: Class,
    r: i64,
    shift: Position,
    checker: &mut Checker,
) {
    let output = path_ruling_set(u, class, r, &recipe.rules);
    checker.measure(PATH_ITERATIONS, output.iterations.into());
    is_ruling_set(Claim::PathRulingSet, &output.set, u, r, shift, checker);
}

/// Lemma 3.4 is for any U. Sparse ones, with R just past a power of two, leave the widest gaps to
/// the greedy iterations.
fn check_sparse_subsets(recipe: &Recipe, strip: &Strip, checker: &mut Checker) {
    for (class, mut u) in classes(&strip.labels()) {
        for (bit, r) in [5, 9, 9, 18].into_iter().enumerate() {
            u.retain(|node| hash(node.key) >> (2 * bit) & 3 != 0);
            check_path_ruling_set(recipe, &u, class, r, strip.left, checker);
        }
    }
}

/// Definition 3.3: `set` is a `u`-limited (R, R − 1)-ruling set.
fn is_ruling_set(
    claim: Claim,
    set: &[Node],
    u: &[Node],
    r: i64,
    shift: Position,
    checker: &mut Checker,
) {
    checker.expect(claim, set.iter().all(|member| u.binary_search(member).is_ok()), || {
        "a member is not in U".into()
    });
    for pair in set.windows(2) {
        let (left, right) = (pair[0].position + shift, pair[1].position + shift);
        checker.expect_slack(claim, right - left - r, || {
            format!("at spacing {r}, both {left} and {right} are members")
        });
    }
    for node in u {
        let next = set.partition_point(|member| member.position <= node.position - r);
        checker.expect(
            claim,
            set.get(next).is_some_and(|member| member.position < node.position + r),
            || {
                format!(
                    "at spacing {r}, no member is within {} of node {}",
                    r - 1,
                    node.position + shift
                )
            },
        );
    }
}

/// Lemma 3.5 (3) for every U_T at once: a node is covered by a member of its own class or a lower one.
pub(super) fn is_colored_ruling_set(
    set: &[Member],
    labels: &[Label],
    r: i64,
    shift: Position,
    checker: &mut Checker,
) {
    for (index, v) in set.iter().enumerate() {
        let at = v.position + shift;
        checker.expect(Claim::Coloring, (1..=17).contains(&v.color), || {
            format!("member {at} has color {}", v.color)
        });
        for u in set[index + 1..].iter().take_while(|u| u.position - v.position < 9 * r) {
            let pair = || format!("with R = {r}, members {at} and {}", u.position + shift);
            checker.expect_slack(Claim::Packing, u.position - v.position - r, || {
                pair() + " are too close"
            });
            checker.expect(Claim::Coloring, u.color != v.color, || pair() + " have the same color");
        }
    }
    for (position, label) in (0..).zip(labels) {
        let first = set.partition_point(|member| member.position <= position - r);
        let near = set[first..].iter().take_while(|member| member.position < position + r);
        let visible = near.filter(|member| member.label.log_star() <= label.log_star());
        let nearest = visible.map(|member| (member.position - position).abs()).min().unwrap_or(r);
        checker.expect_slack(Claim::Covering, r - 1 - nearest, || {
            format!(
                "with R = {r}, node {} has no member of its class or lower within R - 1",
                position + shift
            )
        });
    }
}

/// Lemma 3.5 (1) and (2): labels past a node's radius, itself within κ·R·log* ℓ, do not change
/// what the node knows.
fn check_radius(recipe: &Recipe, line: &Arc<Line>, node: Position, r: i64, checker: &mut Checker) {
    let class = line.label(node).log_star();
    let reach = radius::PAPER.of(class, r);
    if reach > RADIUS_WINDOW {
        return;
    }
    let known = |window: i64| -> Vec<Member> {
        let labels = Strip::of(line, node - window, node + window).labels();
        let members = es_col_path_ruling_set(&labels, r, &recipe.rules).set.into_iter();
        let centered =
            members.map(|member| Member { position: member.position - window, ..member });
        centered
            .filter(|member| member.position.abs() < r && member.label.log_star() <= class)
            .collect()
    };
    checker.expect(Claim::Radius, known(reach) == known(reach + 64 * r), || {
        format!("with R = {r}, the output of node {node} depends on labels over {reach} away")
    });
    if r.count_ones() == 1 {
        checker.expect_slack(Claim::Radius, recipe.kappa * r * i64::from(class) - reach, || {
            format!(
                "with R = {r}, a node of class {class} looks {reach} far, more than kappa allows"
            )
        });
    }
}
