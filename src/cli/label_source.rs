//! The flags that give an instance its labels.

use crate::error::Result;
use crate::model::{Labeling, Pins};
use crate::report::label_file;
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct LabelSource {
    /// FAMILY:key=value,… with FAMILY one of random, valley, zigzag, runs, slow-cv, staircase, mixture, lone
    #[arg(long, value_name = "SPEC", default_value_t)]
    pub labeling: Labeling,
    /// Fix one label, as in 1@10 or 2^^5+3@-4; repeatable
    #[arg(long = "pin", value_name = "LABEL@POSITION", allow_hyphen_values = true)]
    pub pins: Vec<String>,
    /// Fix the labels in a CSV file with the columns position and label
    #[arg(long, value_name = "FILE")]
    pub labels: Option<PathBuf>,
}

impl LabelSource {
    pub fn pins(&self) -> Result<Pins> {
        let mut pins = Pins::default();
        self.pins.iter().try_for_each(|pin| pins.read(pin)).map_err(|error| error.at("--pin"))?;
        self.labels.iter().try_for_each(|path| label_file::read(path, &mut pins))?;
        Ok(pins)
    }
}
