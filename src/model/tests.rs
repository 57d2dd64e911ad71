use super::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::collections::HashSet;
use std::sync::Arc;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2505),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

pub fn labelings() -> impl Strategy<Value = Labeling> {
    let family = prop::sample::select(Family::ALL.to_vec());
    (family, 1..10_u32, any::<u64>(), -40..40_i64, 0..5_u32, 0..7_u32).prop_map(
        |(family, class, seed, center, span, width)| {
            let class = class.max(family.least_class());
            let to = if family == Family::Mixture { class + span } else { 6 + span };
            let width =
                if family == Family::Mixture { 1 << width } else { 1 + i64::from(width * width) };
            Labeling { seed, center, to, width, ..Labeling::new(family, class) }
                .canonical()
                .unwrap()
        },
    )
}

/// Pins with small labels of low classes, which labelings often use too.
pub fn pins(reach: i64) -> impl Strategy<Value = Pins> {
    let pin = (-reach..=reach, 1..9_u32, 0..12_u64);
    let label = |(position, class, rank)| (position, Label::nth(class, rank % capacity(class)));
    prop::collection::vec(pin.prop_map(label), 0..8).prop_map(Pins::from_iter)
}

pub fn line(labeling: &str, pins: &str) -> Arc<Line> {
    Arc::new(Line::new(Topology::Line, &labeling.parse().unwrap(), &pins.parse().unwrap()).unwrap())
}

#[test]
fn classes_change_at_the_towers() {
    let expected = [
        ("1", 1),
        ("2", 2),
        ("3", 3),
        ("4", 3),
        ("5", 4),
        ("16", 4),
        ("17", 5),
        ("65536", 5),
        ("2^^4", 5),
    ];
    let wide = [("2^^4+1", 6), ("18446744073709551615", 6), ("2^^5+1", 7), ("2^^998+7", 1000)];
    for (text, class) in expected.into_iter().chain(wide) {
        assert_eq!(text.parse::<Label>().unwrap().log_star(), class, "{text}");
    }
    assert_eq!([1, 2, 3, 4, 5].map(capacity), [1, 1, 2, 12, 65520]);
}

#[test]
fn inexact_labels_are_refused() {
    for text in [
        "0",
        "-3",
        "1.5",
        "1.84467E+19",
        "1E+19",
        "18446744073709551616",
        "2^^5",
        "2^^9999+1",
        "2^5",
        "",
    ] {
        assert!(text.parse::<Label>().is_err(), "{text}");
    }
}

#[test]
fn numbers_are_read_as_people_type_them() {
    for text in ["1000000", "1_000_000", "1e6", "1E6", "0.1e7", "+1000000.0"] {
        assert_eq!(number::parse(text, "x", 0..=u64::MAX).unwrap(), 1_000_000, "{text}");
    }
    assert_eq!(number::grouped(-1_234_567), "-1,234,567");
}

#[test]
fn a_small_class_fills_outward_and_continues_in_the_next() {
    let classes: Vec<Class> =
        (-8..=8).map(|at| line("random:class=2", "").label(at).log_star()).collect();
    assert_eq!(classes, [5, 4, 4, 4, 4, 4, 4, 3, 2, 3, 4, 4, 4, 4, 4, 4, 5]);
}

#[test]
fn families_have_their_shapes() {
    let rises = |labeling: &str| -> String {
        let line = line(labeling, "");
        (-6..6).map(|at| if line.label(at + 1) > line.label(at) { '/' } else { '\\' }).collect()
    };
    assert_eq!(rises("valley"), r"\\\\\\//////");
    assert_eq!(rises("slow-cv:center=2"), r"\\\\\\\\////");
    assert_eq!(rises("zigzag"), r"/\/\/\/\/\/\");
    assert_eq!(rises("runs:length=3"), r"///\\\///\\\");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_label_repeats_even_when_pins_take_the_labelings_own(
        labeling in labelings(), mut pins in pins(30), stolen in prop::collection::vec((-30..30_i64, -60..60_i64), 0..6),
    ) {
        let plain = Line::new(Topology::Line, &labeling, &Pins::default()).unwrap();
        stolen.into_iter().for_each(|(to, from)| pins.set(to, plain.label(from)));
        let line = Line::new(Topology::Line, &labeling, &pins).unwrap();
        let far = [limits::REACH, -limits::REACH, limits::REACH - 1, 1 << 40];
        let mut seen = HashSet::new();
        for position in (-300..=300).chain(far) {
            prop_assert!(seen.insert(line.label(position)), "repeat at {position}");
            prop_assert_eq!(line.position_of(line.label(position)), position);
        }
        prop_assert!(pins.iter().all(|(position, label)| line.label(position) == label));
    }

    #[test]
    fn bulk_reads_agree_with_single_reads(
        labeling in labelings(), pins in pins(30), cycle in any::<bool>(), origin in -50..50_i64, flip in any::<bool>(), class in 1..12_u32,
    ) {
        let topology = if cycle { Topology::Cycle(171) } else { Topology::Line };
        let line = Arc::new(Line::new(topology, &labeling, &pins).unwrap());
        let strip = Strip { line: line.clone(), origin, step: if flip { -1 } else { 1 }, left: -80, right: 85 };
        let (mut expected, mut gathered) = (Nodes::default(), Nodes::default());
        (-80..=85).filter(|&at| strip.label(at).log_star() == class).for_each(|at| expected.push(at, strip.label(at).key()));
        strip.gather(class, -99, 99, &mut gathered);
        prop_assert_eq!(&gathered, &expected);
        prop_assert_eq!(strip.find(class..=class, (-99, 99), -1).map(|(at, _)| at), expected.positions.last().copied());
        prop_assert_eq!(Some(line.least(origin, origin + 99)), (origin..=origin + 99).map(|at| line.label(at)).min());

        let ray = Ray { start: origin, step: strip.step, count: 70 };
        let run: Vec<Label> = (0..line.monotone(ray)).map(|index| line.label(ray.at(index))).collect();
        prop_assert!(run.is_sorted() || run.iter().rev().is_sorted());
    }

    #[test]
    fn text_forms_round_trip(labeling in labelings(), pins in pins(1000)) {
        prop_assert_eq!(labeling.to_string().parse::<Labeling>().unwrap(), labeling);
        prop_assert_eq!(pins.to_string().parse::<Pins>().unwrap(), pins);
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn parsers_accept_only_what_round_trips_and_never_panic(
        text in r"(random:|runs:|mixture:|lone:|path:|cycle:|2\^\^)?((class|seed|at|to|length)=)?(-|\+|e|E|\.|\.\.|_|@|,| |é|0|7|9{1,41}){0,7}",
    ) {
        fn check<T: std::str::FromStr<Err = crate::Error> + ToString + PartialEq>(text: &str) -> bool {
            match text.parse::<T>() {
                Ok(value) => value.to_string().parse::<T>().is_ok_and(|again| again == value),
                Err(error) => !error.to_string().contains('\n'),
            }
        }
        prop_assert!(check::<Label>(&text) && check::<Pins>(&text) && check::<Topology>(&text) && check::<Labeling>(&text));
    }
}
