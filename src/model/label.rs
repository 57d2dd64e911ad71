//! Exact labels of any class.

use super::{limits, number};
use crate::error::{Error, Result, invalid, quoted, require};
use serde_with::{DeserializeFromStr, SerializeDisplay};
use std::fmt;
use std::str::FromStr;

/// A value of log*.
pub(crate) type Class = u32;

/// The first class with more labels than any run can see.
pub(crate) const FIRST_WIDE_CLASS: Class = 6;

/// The towers 2^^0 to 2^^4, which are the largest labels of classes 1 to 5.
const TOWERS: [u64; 5] = [1, 2, 4, 16, 65536];

/// How many labels a class has; `u64::MAX` for the wide ones.
pub(crate) fn capacity(class: Class) -> u64 {
    TOWERS.get(class as usize - 1).map_or(u64::MAX, |last| last - Label::first_key(class))
}

/// A node's label: a 64-bit integer `n`, or `2^^k+n`, where `2^^k` is a tower of `k` twos.
///
/// ```
/// use line_rendezvous::Label;
///
/// let small: Label = "65536".parse()?;
/// let huge: Label = "2^^38+1".parse()?;
/// assert!(small < huge);
/// assert_eq!((small.log_star(), huge.log_star()), (5, 40));
/// assert_eq!((small.to_u64(), huge.to_u64()), (Some(65536), None));
/// # Ok::<(), line_rendezvous::Error>(())
/// ```
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, SerializeDisplay, DeserializeFromStr,
)]
pub struct Label {
    /// The height `k` of the tower, at least 5; 0 if there is none.
    tower: u32,
    /// At least 1.
    n: u64,
}

impl Label {
    /// The paper's log*, with log*(1) = 1: the label's class.
    pub fn log_star(self) -> u32 {
        match self.tower {
            0 => 1 + TOWERS.iter().filter(|&&tower| tower < self.n).count() as Class,
            tower => tower + 2,
        }
    }

    /// The label's value, if it fits in 64 bits.
    pub fn to_u64(self) -> Option<u64> {
        (self.tower == 0).then_some(self.n)
    }

    /// The low 64 bits of label − 1. Labels of one class agree on all higher bits, so keys order
    /// them, and differ at the same bits as they do.
    pub(crate) fn key(self) -> u64 {
        self.n - 1
    }

    pub(crate) fn from_key(class: Class, key: u64) -> Self {
        Self { tower: if class > FIRST_WIDE_CLASS { class - 2 } else { 0 }, n: key + 1 }
    }

    pub(crate) fn first_key(class: Class) -> u64 {
        (class as usize).checked_sub(2).and_then(|below| TOWERS.get(below)).map_or(0, |&last| last)
    }

    /// The label with `rank` smaller ones in its class.
    pub(crate) fn nth(class: Class, rank: u64) -> Self {
        assert!(rank < capacity(class), "class {class} has no label of rank {rank}");
        Self::from_key(class, Self::first_key(class) + rank)
    }

    /// The 64-bit label `n`.
    pub(crate) fn small(n: u64) -> Self {
        assert!(n > 0, "labels are positive");
        Self { tower: 0, n }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tower {
            0 => write!(f, "{}", self.n),
            tower => write!(f, "2^^{tower}+{}", self.n),
        }
    }
}

impl FromStr for Label {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let refused = || {
            invalid!(
                "{} is not a label: write a whole number from 1 to {}, or 2^^k+n with k up to {} \
                 and n such a number",
                quoted(text),
                u64::MAX,
                limits::CLASS - 2
            )
        };
        let whole = |part: &str| -> Result<u64> {
            let value = number::scaled(part, 0).ok_or_else(refused)?;
            // Spreadsheets write 1.84467E+19 or 1E+19 after dropping digits, never a bare 1e19.
            require!(
                !(part.contains(['e', 'E']) && part.contains(['.', '+'])),
                "label {} looks rounded by a spreadsheet: write all its digits, and keep the \
                 column as text",
                quoted(text)
            );
            u64::try_from(value).map_err(|_| refused())
        };
        let (tower, n) = match text.strip_prefix("2^^") {
            None => (0, whole(text)?),
            Some(rest) => {
                let (height, n) = rest.split_once('+').unwrap_or((rest, "0"));
                let height =
                    number::parse(height, "k", 0..=limits::CLASS - 2).map_err(|_| refused())?;
                match TOWERS.get(height as usize) {
                    Some(tower) => (0, tower.checked_add(whole(n)?).ok_or_else(refused)?),
                    None => (height, whole(n)?),
                }
            }
        };
        if n == 0 { Err(refused()) } else { Ok(Self { tower, n }) }
    }
}
