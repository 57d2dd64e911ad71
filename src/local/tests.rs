use super::mis::{Bits, cole_vishkin, cole_vishkin_rounds, mis};
use super::plain::es_col_path_ruling_set;
use super::tuned::{RulingSet, kernel};
use super::*;
use crate::model::tests::{labelings, line, pins, seeded};
use crate::model::{Line, Nodes, Strip, Topology, limits};
use num_bigint::BigUint;
use proptest::prelude::*;
use std::sync::Arc;

impl Bits for BigUint {
    fn bit(&self, index: u64) -> bool {
        Self::bit(self, index)
    }

    fn first_difference(&self, other: &Self) -> u64 {
        (self ^ other).trailing_zeros().unwrap()
    }
}

fn most_color<B: Bits>(keys: &[B], rounds: u32) -> u64 {
    cole_vishkin(keys, rounds).into_iter().flatten().max().unwrap_or(0)
}

#[test]
fn kappa_covers_the_radius_of_every_class_and_is_the_least_that_does() {
    let fits = |kappa: i64| {
        (1..=limits::CLASS).all(|class| radius::PAPER.of(class, 4) <= kappa * 4 * i64::from(class))
    };
    assert!(fits(radius::PAPER.kappa()) && !fits(radius::PAPER.kappa() - 1));
    assert_eq!(radius::PAPER.kappa(), 109, "the agents' moves depend on it");
}

#[test]
fn the_round_count_suffices_for_the_widest_label_of_each_class() {
    for (class, bits) in [(3, 2_u64), (4, 4), (5, 16), (6, 65536)] {
        let mut largest = 2 * bits - 1;
        for _ in 1..cole_vishkin_rounds(class) {
            largest = 2 * u64::from(largest.ilog2()) + 1;
        }
        assert!(largest < 6, "class {class}");
    }
}

#[test]
fn slow_cv_needs_every_round_that_64_bits_can() {
    let line = line("slow-cv", "");
    let keys: Vec<u64> = (0..2000).map(|at| line.label(at).key()).collect();
    assert!(most_color(&keys, 3) >= 6 && most_color(&keys, 4) < 6);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn real_65536_bit_labels_get_six_proper_colors(steps in prop::collection::vec((0..16_u32, 0..65_000_u32), 2..40)) {
        // Climbing by powers of two whose exponents differ in one bit keeps the colors large.
        let (mut key, mut exponent) = (BigUint::from(1_u8) << 65_535_u32, steps[0].1);
        let mut keys = Vec::new();
        for (bit, _) in steps {
            exponent = (exponent ^ 1 << bit).min(65_500);
            key += BigUint::from(1_u8) << exponent;
            keys.push(key.clone());
        }
        let colors = cole_vishkin(&keys, cole_vishkin_rounds(6));
        prop_assert!(keys[keys.len() - 1].bits() == 65_536 && colors.iter().flatten().all(|&color| color < 6));
        prop_assert!(colors.windows(2).all(|pair| pair[0] != pair[1]));
    }

    #[test]
    fn keys_color_like_the_towers_they_stand_for(offsets in prop::collection::hash_set(1..u64::MAX, 2..30)) {
        let mut offsets: Vec<u64> = offsets.into_iter().collect();
        offsets.sort_by_key(|offset| offset.swap_bytes());
        let keys: Vec<u64> = offsets.iter().map(|n| format!("2^^5+{n}").parse::<Label>().unwrap().key()).collect();
        let real: Vec<BigUint> = offsets.iter().map(|&n| (BigUint::from(1_u8) << 65_536_u32) + n - 1_u8).collect();
        prop_assert_eq!(cole_vishkin(&keys, 6), cole_vishkin(&real, 6));
    }

    #[test]
    fn the_kernel_agrees_with_the_plain_mis(labeling in labelings(), gaps in prop::collection::vec(1..40_i64, 0..300), rounds in 1..8_u32) {
        let line = Line::new(Topology::Line, &labeling, &Default::default()).unwrap();
        let mut position = 0;
        let mut plain: Vec<Node> = (0..).zip(gaps).map(|(at, gap)| {
            position += if gap > 37 { 4 } else { 2 + gap % 2 };
            Node { position, key: line.label(at + 40_000).key() }
        }).collect();
        plain.dedup_by_key(|node| node.key);
        let mut nodes = Nodes::default();
        plain.iter().for_each(|node| nodes.push(node.position, node.key));
        kernel::thin(&mut nodes, 4, rounds, &mut kernel::Scratch::default());
        prop_assert_eq!(nodes.positions, mis(&plain, 4, rounds).iter().map(|node| node.position).collect::<Vec<_>>());
    }

    #[test]
    fn the_tuned_set_agrees_with_the_plain_one_wherever_it_is_asked(
        labeling in labelings(), pins in pins(200), r in prop_oneof![1..40_i64, Just(64), Just(128), Just(300)],
        asked in prop::collection::vec(-100..100_i64, 1..4),
    ) {
        let line = Arc::new(Line::new(Topology::Line, &labeling, &pins).unwrap());
        let strip = Strip::of(&line, -100 * r, 100 * r);
        let plain = es_col_path_ruling_set(&strip.labels(), r, &Rules::PAPER).set;
        let mut tuned = RulingSet::new(strip, r, &Rules::PAPER);
        for span in asked.into_iter().map(|at| (at * r - r, at * r + 2 * r)) {
            let placed = plain.iter().map(|member| Member { position: member.position - 100 * r, ..*member });
            let expected: Vec<Member> = placed.filter(|member| (span.0..=span.1).contains(&member.position)).collect();
            prop_assert_eq!(tuned.colored(span), expected);
        }
    }
}

#[test]
fn the_tuned_set_agrees_across_chunks_and_tiers() {
    for labeling in
        ["random", "slow-cv:class=9,center=7777", "mixture:block=4096", "runs:length=5000"]
    {
        let (r, strip) = (16_384, Strip::of(&line(labeling, "3@5000"), 0, 1_000_000));
        let plain = es_col_path_ruling_set(&strip.labels(), r, &Rules::PAPER).set;
        assert_eq!(
            RulingSet::new(strip, r, &Rules::PAPER).colored((0, 1_000_000)),
            plain,
            "{labeling}"
        );
    }
}
