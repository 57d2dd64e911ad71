//! What `prove` found, as text and as JSON.

use super::FORMAT;
use crate::algorithm::landmark::Parts;
use crate::model::Model;
use crate::model::number::grouped;
use crate::prove::solver::Solver;
use crate::prove::{Bound, Proof, assumptions};
use serde_json::{Value, json};
use std::path::Path;

pub struct Report<'a> {
    pub parts: &'a Parts,
    pub model: Model,
    pub solver: &'a Solver,
    pub proof: &'a Proof,
}

impl Report<'_> {
    pub fn to_json(&self) -> Value {
        let (bound, steps) = (self.proof.result.as_ref().ok(), self.proof.steps.iter());
        let step = |(name, claim): &(String, String)| json!({"claim": claim, "unsat": format!("{name}.smt2"), "sat": format!("{name}.hypotheses.smt2")});
        json!({
            "format": FORMAT,
            "command": "prove",
            "complete": bound.is_some(),
            "algorithm": self.parts.name,
            "model": self.model,
            "kappa": self.parts.rule.kappa,
            "c": bound.map(|bound| bound.c),
            "reason": self.proof.result.as_ref().err(),
            "solver": self.solver.version,
            "assumptions": assumptions(self.parts, self.model),
            "queries": steps.map(step).collect::<Vec<_>>(),
        })
    }

    pub fn to_text(&self, folder: &Path) -> String {
        let (name, model) = (&self.parts.name, self.model);
        let mut lines = match &self.proof.result {
            Err(reason) => vec![format!("NOT PROVED for {name}: {reason}.")],
            Ok(Bound { c, r_over_distance, start, deadline }) => {
                let times =
                    if *r_over_distance == 1 { String::new() } else { r_over_distance.to_string() };
                let [start, deadline] = [start, deadline].map(|x| (x * 1e4).ceil() / 1e4);
                let at_least = if self.parts.contract.consecutive { ">" } else { "≥" };
                let mut lines = vec![
                    format!(
                        "Proved: {name} meets by round c·D·log* ℓmin with c = {}, in the {model} model.",
                        grouped(c)
                    ),
                    "That covers every D, class, labeling, delay and facing on the infinite line."
                        .to_owned(),
                    format!(
                        "Iteration L starts by step {start}·L. If an agent has R {at_least} {times}D in it, they meet within {deadline}·L more."
                    ),
                    format!(
                        "{} found {} queries unsatisfiable, and the hypotheses of each satisfiable. The proof assumes:",
                        self.solver.name,
                        self.proof.steps.len()
                    ),
                ];
                lines.extend(
                    assumptions(self.parts, model)
                        .iter()
                        .map(|assumption| format!("- {assumption}")),
                );
                lines
            }
        };
        lines.push(format!("Files are in {}.", folder.display()));
        lines.join("\n")
    }
}
