//! One step of a proof, as SMT-LIB text.

use std::fmt::Write;

/// The first line of every file that `prove` writes.
pub const HEADER: &str = "; Written by rendezvous prove.";

/// The step holds if its hypotheses are satisfiable, and no longer so with the claim's negation.
#[derive(Clone, Debug)]
pub struct Query {
    pub name: String,
    /// The claim, in one sentence.
    pub claim: String,
    pub logic: &'static str,
    /// The unknowns whose values a model is asked for.
    pub unknowns: Vec<String>,
    hypotheses: String,
    negation: String,
}

fn assertion(out: &mut String, comment: &str, formula: &str) {
    if !comment.is_empty() {
        writeln!(out, "; {comment}").ok();
    }
    writeln!(out, "(assert {formula})").ok();
}

impl Query {
    pub fn new(name: &str, logic: &'static str, claim: String) -> Self {
        let (unknowns, hypotheses, negation) = Default::default();
        Self { name: name.to_owned(), claim, logic, unknowns, hypotheses, negation }
    }

    pub fn declare(&mut self, sort: &str, names: impl IntoIterator<Item: Into<String>>) {
        for name in names.into_iter().map(Into::into) {
            writeln!(self.hypotheses, "(declare-const {name} {sort})").ok();
            self.unknowns.push(name);
        }
    }

    /// Adds a declaration or a definition as it is.
    pub fn define(&mut self, command: &str) {
        writeln!(self.hypotheses, "{command}").ok();
    }

    pub fn assume(&mut self, comment: &str, formula: &str) {
        assertion(&mut self.hypotheses, comment, formula);
    }

    /// Adds to what would be true if the claim were false.
    pub fn suppose(&mut self, comment: &str, formula: &str) {
        assertion(&mut self.negation, comment, formula);
    }

    fn text(&self, what: &str, status: Option<&str>, negation: &str) -> String {
        let Self { claim, logic, hypotheses, .. } = self;
        let (before, after) = match status {
            Some(status) => (format!("(set-info :status {status})"), String::new()),
            None => (
                "(set-option :produce-models true)".to_owned(),
                format!("(get-value ({}))\n", self.unknowns.join(" ")),
            ),
        };
        format!(
            "{HEADER}\n; Claim: {claim}\n; {what}\n{before}\n(set-logic {logic})\n{hypotheses}{negation}(check-sat)\n{after}"
        )
    }

    /// The file that must be unsatisfiable.
    pub fn refutation(&self) -> String {
        let negation = format!("\n; Suppose that the claim is false.\n{}", self.negation);
        self.text("The claim holds if this file is unsat.", Some("unsat"), &negation)
    }

    /// The file that must be satisfiable.
    pub fn hypotheses(&self) -> String {
        self.text(
            "These are its hypotheses alone. It is not vacuous if this file is sat.",
            Some("sat"),
            "",
        )
    }

    /// The refutation, with a request for the model if it fails.
    pub fn with_model(&self) -> String {
        self.text("A model of this file is a counterexample.", None, &self.negation)
    }
}
