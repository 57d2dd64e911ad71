//! The text form of a labeling: `FAMILY:key=value,…`.

use super::{Class, FIRST_WIDE_CLASS, Label, Position, limits, number};
use crate::error::{Error, Result, invalid, quoted, require};
use serde_with::{DeserializeFromStr, SerializeDisplay};
use std::fmt;
use std::str::FromStr;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, SerializeDisplay, DeserializeFromStr,
)]
pub enum Family {
    Random,
    Valley,
    Zigzag,
    Runs,
    SlowCv,
    Staircase,
    Mixture,
    Lone,
}

impl Family {
    pub const ALL: [Self; 8] = [
        Self::Random,
        Self::Valley,
        Self::Zigzag,
        Self::Runs,
        Self::SlowCv,
        Self::Staircase,
        Self::Mixture,
        Self::Lone,
    ];

    /// The family's name and the keys it takes.
    fn syntax(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Random => ("random", &["class", "seed", "center"]),
            Self::Valley => ("valley", &["class", "center"]),
            Self::Zigzag => ("zigzag", &["class", "seed"]),
            Self::Runs => ("runs", &["class", "length", "center"]),
            Self::SlowCv => ("slow-cv", &["class", "seed", "center"]),
            Self::Staircase => ("staircase", &["class", "to", "step", "seed", "center"]),
            Self::Mixture => ("mixture", &["class", "to", "block", "seed"]),
            Self::Lone => ("lone", &["class", "seed", "label", "at"]),
        }
    }

    /// The least `class` that the family accepts.
    pub fn least_class(self) -> Class {
        match self {
            Self::Random | Self::Valley | Self::Staircase | Self::Lone => 1,
            Self::Zigzag | Self::Runs | Self::SlowCv | Self::Mixture => FIRST_WIDE_CLASS,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.syntax().0)
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let names = Self::ALL.map(|family| family.syntax().0);
        let index = names.iter().position(|name| name.eq_ignore_ascii_case(text.trim()));
        index.map(|index| Self::ALL[index]).ok_or_else(|| {
            invalid!("unknown family {}: choose from {}", quoted(text), names.join(", "))
        })
    }
}

/// A rule that labels the whole line. Fields that the family has no key for are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, SerializeDisplay, DeserializeFromStr)]
pub struct Labeling {
    pub family: Family,
    pub class: Class,
    pub seed: u64,
    /// Where the pattern is centered; for `lone`, where the small label stands (`at`).
    pub center: Position,
    /// The last class of a staircase or mixture.
    pub to: Class,
    /// The `length` of a run, the `step` of a staircase or the `block` of a mixture.
    pub width: i64,
    pub label: Label,
}

impl Labeling {
    pub fn new(family: Family, class: Class) -> Self {
        let width = if family == Family::Mixture { 1 } else { 64 };
        let to = (class + 3).clamp(FIRST_WIDE_CLASS, limits::CLASS);
        Self { family, class, seed: 0, center: 0, to, width, label: Label::small(1) }
    }

    /// With the fields that the family ignores reset, so that equal text means equal values.
    pub fn canonical(self) -> Result<Self> {
        self.to_string().parse()
    }

    pub fn validate(&self) -> Result<()> {
        let (family, least) = (self.family, self.family.least_class());
        require!(self.class >= least, "{family} needs class {least} or more: lower ones run out");
        if family == Family::Mixture {
            require!(self.to >= self.class, "mixture has an empty range: 'to' is below 'class'");
            require!(self.width.count_ones() == 1, "a mixture's block must be a power of two");
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            "class" => self.class = number::parse(value, key, 1..=limits::CLASS)?,
            "to" => self.to = number::parse(value, key, FIRST_WIDE_CLASS..=limits::CLASS)?,
            "seed" => self.seed = number::parse(value, key, 0..=u64::MAX)?,
            "label" => self.label = value.parse()?,
            "center" | "at" => {
                self.center = number::parse(value, key, -limits::POSITION..=limits::POSITION)?;
            }
            _ => self.width = number::parse(value, key, 1..=1 << 40)?,
        }
        Ok(())
    }

    fn get(&self, key: &str) -> String {
        match key {
            "class" => self.class.to_string(),
            "to" => self.to.to_string(),
            "seed" => self.seed.to_string(),
            "label" => self.label.to_string(),
            "center" | "at" => self.center.to_string(),
            _ => self.width.to_string(),
        }
    }

    /// Whether the family has this key.
    pub fn takes(&self, key: &str) -> bool {
        self.family.syntax().1.contains(&key)
    }
}

impl Default for Labeling {
    fn default() -> Self {
        Self::new(Family::Random, FIRST_WIDE_CLASS)
    }
}

impl fmt::Display for Labeling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, keys) = self.family.syntax();
        let shown = keys.iter().filter(|&&key| key != "center" || self.center != 0);
        let pairs: Vec<String> = shown.map(|key| format!("{key}={}", self.get(key))).collect();
        write!(f, "{name}:{}", pairs.join(","))
    }
}

impl FromStr for Labeling {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, pairs) = text.split_once(':').unwrap_or((text, ""));
        let family: Family = name.parse()?;
        let mut labeling = Self::new(family, FIRST_WIDE_CLASS);
        let mut given: Vec<String> = Vec::new();
        for pair in pairs.split(',').filter(|pair| !pair.trim().is_empty()) {
            let (key, value) = pair.split_once('=').ok_or_else(|| {
                invalid!("expected key=value in a labeling, not {}", quoted(pair))
            })?;
            let key = key.trim().to_ascii_lowercase();
            let keys = family.syntax().1.join(", ");
            require!(labeling.takes(&key), "{family} has no key {}: it takes {keys}", quoted(&key));
            require!(!given.contains(&key), "the labeling gives {key} twice");
            labeling.set(&key, value)?;
            given.push(key);
        }
        if labeling.takes("to") && !given.iter().any(|key| key == "to") {
            labeling.to = Self::new(family, labeling.class).to;
        }
        labeling.validate()?;
        Ok(labeling)
    }
}
