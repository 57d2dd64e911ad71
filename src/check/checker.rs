//! Keeps count of which claims were put to the test, and how narrowly they held.

use super::Claim;
use crate::algorithm::Fault;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const CLAIMS: usize = Claim::ALL.len();

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Failure {
    pub claim: Claim,
    pub detail: String,
}

/// Totals over any number of runs. Merging is commutative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClaimCounts {
    /// The runs on which each claim's hypothesis held.
    pub held: BTreeMap<Claim, u64>,
    /// The least room seen in each claim that is an inequality, in its rounds or nodes.
    pub slack: BTreeMap<Claim, i64>,
    /// The largest R with which each claim on ruling sets or searching phases was tested.
    #[serde(default)]
    pub largest_r: BTreeMap<Claim, u64>,
    /// The largest value seen of each named quantity.
    pub most: BTreeMap<String, u64>,
}

impl ClaimCounts {
    pub fn measure(&mut self, name: &str, value: u64) {
        match self.most.get_mut(name) {
            Some(most) => *most = value.max(*most),
            None => drop(self.most.insert(name.to_owned(), value)),
        }
    }

    pub fn merge(&mut self, other: &Self) {
        for (&claim, held) in &other.held {
            *self.held.entry(claim).or_default() += held;
        }
        for (&claim, &slack) in &other.slack {
            self.slack.entry(claim).and_modify(|least| *least = slack.min(*least)).or_insert(slack);
        }
        for (&claim, &r) in &other.largest_r {
            self.largest_r.entry(claim).and_modify(|most| *most = r.max(*most)).or_insert(r);
        }
        other.most.iter().for_each(|(name, &value)| self.measure(name, value));
    }
}

/// Collects the checks of one run after another. A check reports here only if its hypothesis held.
pub struct Checker {
    /// The claims tested in the current run, one bit each.
    tested: u32,
    failures: Vec<Failure>,
    held: [u64; CLAIMS],
    slack: [i64; CLAIMS],
    largest_r: [u64; CLAIMS],
    measured: ClaimCounts,
}

impl Default for Checker {
    fn default() -> Self {
        let (held, slack) = ([0; CLAIMS], [i64::MAX; CLAIMS]);
        Self {
            tested: 0,
            failures: Vec::new(),
            held,
            slack,
            largest_r: [0; CLAIMS],
            measured: ClaimCounts::default(),
        }
    }
}

impl Checker {
    #[inline]
    pub fn expect(&mut self, claim: Claim, holds: bool, detail: impl FnOnce() -> String) {
        self.tested |= 1 << claim as u32;
        if !holds && !self.failures.iter().any(|failure| failure.claim == claim) {
            self.failures.push(Failure { claim, detail: detail() });
        }
    }

    /// Expects an inequality, which holds if its `slack` is not negative.
    #[inline]
    pub fn expect_slack(&mut self, claim: Claim, slack: i64, detail: impl FnOnce() -> String) {
        self.slack[claim as usize] = slack.min(self.slack[claim as usize]);
        self.expect(claim, slack >= 0, detail);
    }

    #[inline]
    pub fn reached(&mut self, claim: Claim, r: u64) {
        self.largest_r[claim as usize] = r.max(self.largest_r[claim as usize]);
    }

    /// Files the failure of an algorithm's code.
    pub fn fault(&mut self, fault: &Fault, when: impl FnOnce() -> String) {
        let claim = match fault {
            Fault::View(_) | Fault::FarLabel(_) => Claim::View,
            Fault::Panic(_) => Claim::Panic,
            #[cfg(feature = "python")]
            Fault::Raised(_) => Claim::Panic,
            Fault::Plan(_) => Claim::Plan,
        };
        self.expect(claim, false, || format!("{} {fault}", when()));
    }

    pub fn ruling_set_fault(&mut self, fault: &Fault, r: i64) {
        self.fault(fault, || format!("with R = {r}, the ruling set"));
    }

    pub fn measure(&mut self, name: &str, value: u64) {
        self.measured.measure(name, value);
    }

    /// Ends the current run and returns its failures, in order of precedence.
    #[inline]
    pub fn close(&mut self) -> Vec<Failure> {
        while self.tested != 0 {
            self.held[self.tested.trailing_zeros() as usize] += 1;
            self.tested &= self.tested - 1;
        }
        self.failures.sort();
        std::mem::take(&mut self.failures)
    }

    pub fn ledger(&self) -> ClaimCounts {
        let claims = || Claim::ALL.iter().copied();
        ClaimCounts {
            held: claims().zip(self.held).filter(|&(_, held)| held > 0).collect(),
            slack: claims().zip(self.slack).filter(|&(_, slack)| slack < i64::MAX).collect(),
            largest_r: claims().zip(self.largest_r).filter(|&(_, r)| r > 0).collect(),
            most: self.measured.most.clone(),
        }
    }
}
