//! Labels fixed by hand at given nodes.

use super::Position;
use crate::base::as_text::serde_as_text;
use crate::base::error::{Error, Result, invalid, quoted, require};
use crate::base::{limits, number};
use crate::model::label::Label;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

type Pin = (Position, Label);

/// A one-to-one map from positions to labels. It takes 28 bytes a pin, which its copies share.
/// A change takes time in proportion to its size, so build a large one at once.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Pins(Arc<Sorted>);

#[derive(Clone, Default, PartialEq, Eq)]
struct Sorted {
    /// From left to right.
    pins: Vec<Pin>,
    /// Their indices, from the least label up.
    by_label: Vec<u32>,
}

/// The indices of the pins in the order of a key, and the first two pins to have the same key.
fn order<K: Ord>(pins: &[Pin], key: impl Fn(Pin) -> K) -> (Vec<u32>, Option<[u32; 2]>) {
    let key = |index: u32| key(pins[index as usize]);
    let mut order: Vec<u32> = (0..pins.len() as u32).collect();
    order.sort_unstable_by_key(|&index| (key(index), index));
    let repeats = order.windows(2).filter(|pair| key(pair[0]) == key(pair[1]));
    let first = repeats.map(|pair| [pair[0], pair[1]]).min_by_key(|[_, later]| *later);
    (order, first)
}

fn repeated((first, other): Pin, (position, label): Pin) -> Error {
    if first == position {
        invalid!("position {position} is repeated, with labels {other} and {label}")
    } else {
        invalid!("label {label} is repeated, at positions {first} and {position}")
    }
}

impl Pins {
    /// Fails with the index of the first pin whose position or label is taken.
    pub fn distinct(mut pins: Vec<Pin>) -> Result<Self, (usize, Error)> {
        pins.shrink_to_fit();
        let is_in_order = pins.is_sorted_by(|left, right| left.0 < right.0);
        let (by_position, same_position) =
            if is_in_order { Default::default() } else { order(&pins, |(position, _)| position) };
        let (mut by_label, same_label) = order(&pins, |(_, label)| label);
        let repeat = same_position.into_iter().chain(same_label).min_by_key(|[_, later]| *later);
        if let Some([earlier, later]) = repeat.map(|pair| pair.map(|index| index as usize)) {
            return Err((later, repeated(pins[earlier], pins[later])));
        }
        if !is_in_order {
            let mut moved_to = vec![0; pins.len()];
            (0..).zip(by_position).for_each(|(new, old)| moved_to[old as usize] = new);
            by_label.iter_mut().for_each(|index| *index = moved_to[*index as usize]);
            pins.sort_unstable_by_key(|&(position, _)| position);
        }
        Ok(Self(Arc::new(Sorted { pins, by_label })))
    }

    /// The pins in some texts, each `LABEL@POSITION`, separated by white space.
    pub fn read<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let mut pins = Vec::with_capacity(2);
        for text in texts {
            let mut rest = text.trim();
            while !rest.is_empty() {
                // A label may have spaces in it, but a position has none.
                let at = rest.bytes().position(|byte| byte == b'@').unwrap_or(rest.len());
                let end = rest[at..].find(char::is_whitespace).map_or(rest.len(), |end| at + end);
                let pin = &rest[..end];
                rest = rest[end..].trim_start();
                let (label, position) = (at < end)
                    .then(|| (&pin[..at], &pin[at + 1..]))
                    .ok_or_else(|| invalid!("a pin is LABEL@POSITION, not {}", quoted(pin)))?;
                let range = -limits::POSITION..=limits::POSITION;
                Self::admit(pins.len() + 1)?;
                pins.push((number::parse(position, "a pin's position", range)?, label.parse()?));
            }
        }
        Self::distinct(pins).map_err(|(_, error)| error)
    }

    /// Refuses more pins than the limit.
    pub fn admit(count: usize) -> Result<()> {
        let most = limits::PINS;
        require!(count <= most, "the labels are over the limit of {}", number::grouped(most));
        Ok(())
    }

    fn find_position(&self, position: Position) -> Result<usize, usize> {
        self.0.pins.binary_search_by_key(&position, |&(position, _)| position)
    }

    fn find_label(&self, label: Label) -> Result<usize, usize> {
        self.0.by_label.binary_search_by_key(&label, |&index| self.0.pins[index as usize].1)
    }

    /// Adds a pin, unless its position or its label is taken.
    pub fn insert(&mut self, position: Position, label: Label) -> Result<()> {
        let taken = self.at(position).map(|other| (position, other));
        if let Some(taken) = taken.or_else(|| Some((self.position_of(label)?, label))) {
            return Err(repeated(taken, (position, label)));
        }
        self.set(position, label);
        Ok(())
    }

    /// Adds a pin, dropping any that has its position or its label.
    pub fn set(&mut self, position: Position, label: Label) {
        self.remove(position);
        if let Some(other) = self.position_of(label) {
            self.remove(other);
        }
        let [index, rank] = [self.find_position(position), self.find_label(label)]
            .map(|found| found.expect_err("both are free"));
        let Sorted { pins, by_label } = Arc::make_mut(&mut self.0);
        if index < pins.len() {
            by_label.iter_mut().for_each(|other| *other += u32::from(*other as usize >= index));
        }
        pins.insert(index, (position, label));
        by_label.insert(rank, index as u32);
    }

    pub fn remove(&mut self, position: Position) {
        let Ok(index) = self.find_position(position) else { return };
        let Sorted { pins, by_label } = Arc::make_mut(&mut self.0);
        pins.remove(index);
        by_label.retain(|&other| other as usize != index);
        by_label.iter_mut().for_each(|other| *other -= u32::from(*other as usize > index));
    }

    pub fn at(&self, position: Position) -> Option<Label> {
        self.find_position(position).ok().map(|index| self.0.pins[index].1)
    }

    pub fn position_of(&self, label: Label) -> Option<Position> {
        self.find_label(label).ok().map(|rank| self.0.pins[self.0.by_label[rank] as usize].0)
    }

    /// The pins from left to right.
    pub fn as_slice(&self) -> &[Pin] {
        &self.0.pins
    }

    /// The pins from left to right.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Pin> + Clone {
        self.0.pins.iter().copied()
    }

    pub fn len(&self) -> usize {
        self.0.pins.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.pins.is_empty()
    }
}

/// Later pins displace earlier ones.
impl FromIterator<Pin> for Pins {
    fn from_iter<I: IntoIterator<Item = Pin>>(pins: I) -> Self {
        /// Up to this many are added faster one by one.
        const MOST_ONE_BY_ONE: usize = 64;
        let given = Vec::from_iter(pins);
        let at_once = (given.len() > MOST_ONE_BY_ONE).then(|| Self::distinct(given.clone()).ok());
        at_once.flatten().unwrap_or_else(|| {
            let mut pins = Self::default();
            given.into_iter().for_each(|(position, label)| pins.set(position, label));
            pins
        })
    }
}

impl fmt::Debug for Pins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl fmt::Display for Pins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (position, label)) in self.iter().enumerate() {
            write!(f, "{}{label}@{position}", if index == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

serde_as_text!(Pins);

impl FromStr for Pins {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read([text])
    }
}

#[test]
fn pins_built_at_once_or_one_by_one_are_those_of_a_plain_list() {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    for _ in 0..300 {
        let mut draw = || (rng.random_range(-20..20), Label::small(rng.random_range(1..40)));
        let given: Vec<Pin> = (0..12).map(|_| draw()).collect();
        let (mut pins, mut list, mut refused) = (Pins::default(), Vec::<Pin>::new(), None);
        for (index, &(position, label)) in given.iter().enumerate() {
            if let Err(error) = pins.insert(position, label) {
                refused.get_or_insert((index, error.to_string()));
                pins.set(position, label);
            }
            list.retain(|&(at, other)| at != position && other != label);
            list.push((position, label));
        }
        let at_once = Pins::distinct(given).map_err(|(index, error)| (index, error.to_string()));
        assert_eq!(at_once.err(), refused);
        assert_eq!(Pins::distinct(list.clone()).unwrap(), pins);
        list.sort_unstable();
        assert_eq!(pins.as_slice(), list);
        assert!(list.iter().all(|&(position, label)| pins.position_of(label) == Some(position)));
    }
}
