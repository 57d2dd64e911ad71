//! How the labels of a family are numbered within their class.

use super::congruent::{Index, Progression};
use super::deep::Deep;
use super::{Class, FIRST_WIDE_CLASS, Form, Label};

/// A rising map from 64-bit *codes* to labels of a class, so that arrays of codes can stand for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// The least labels of each class; a code is the label's [key](Label::key).
    Plain,
    Deep,
    Congruent(&'static Progression),
}

impl Encoding {
    /// For labels of `class` that are equal modulo `modulus`·2^`bits`.
    pub fn congruent(class: Class, bits: u64, modulus: u64) -> Self {
        Self::Congruent(Progression::new(class, bits, modulus))
    }

    #[inline]
    pub fn label(self, class: Class, code: u64) -> Label {
        match self {
            Self::Plain => Label::from_key(class, code),
            Self::Deep => Deep::new((class - FIRST_WIDE_CLASS) as u16, code).into(),
            Self::Congruent(progression) => Label(Form::Congruent(Index::new(code), progression)),
        }
    }

    pub fn code(self, label: Label) -> Option<u64> {
        match (self, label.0) {
            (Self::Plain, Form::Plain { n, .. }) => Some(n - 1),
            (Self::Deep, Form::Deep { height, rank, .. }) => {
                (label == Deep::new(height, rank).into()).then_some(rank)
            }
            (Self::Congruent(own), Form::Congruent(index, other)) => {
                (own == other).then(|| index.get())
            }
            _ => None,
        }
    }
}
