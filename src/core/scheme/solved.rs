//! What the solver found for a fair spline with a shape, as a document keeps it.
//!
//! Many splines are within the solver's tolerance of the best, and a rounding can decide which one it ends at. So the
//! answer is saved, with fingerprints of what it answers. It is checked again before every use.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// An answer, and what it was asked for.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Solved {
    /// The fingerprint of the sites, the domain and the options.
    pub input: String,
    pub solution: Arc<Solution>,
}

/// It follows from the rest of a document, so it makes no two documents differ: it is no edit, and no step to undo.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Remembered(pub Option<Solved>);

impl PartialEq for Remembered {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Remembered {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The solution, if it is for the input with this fingerprint.
    pub fn answering(&self, input: &str) -> Option<&Solution> {
        self.0.as_ref().filter(|solved| solved.input == input).map(|solved| solved.solution.as_ref())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Solution {
    /// The fingerprint of the spline's mesh and of what is pinned on it.
    pub mesh: String,
    pub outcome: Outcome,
    /// How much of the inner spline is mixed in.
    pub share: f64,
    /// The distance from the data if they are smoothed, in the solver's scale.
    pub distance: Option<f64>,
    /// In the solver's scale and order, in rows of three.
    pub unknowns: Vec<Vec<f64>>,
}

/// How the search for the best spline with a shape ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Outcome {
    Best,
    /// The spline has the shape, but the solver stopped well short of the best.
    Stalled,
    /// A plane stands in, since the solver ended further from the data.
    Plane,
}

/// The FNV-1a hash, which unlike those of the standard library is the same in every release.
pub(crate) struct Fingerprint(u64);

impl Default for Fingerprint {
    fn default() -> Self {
        Self(Self::OFFSET_BASIS)
    }
}

impl Fingerprint {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;

    fn add_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(Self::PRIME);
        }
    }

    pub fn add_numbers(&mut self, numbers: impl IntoIterator<Item = f64>) {
        for number in numbers {
            // Adding zero turns -0 into 0.
            self.add_bytes(&(number + 0.0).to_le_bytes());
        }
    }

    /// Fields that are unset do not count, so a later release can add some.
    pub fn add_settings(&mut self, settings: &Value) {
        match settings {
            Value::Null => {}
            Value::Bool(is_set) => self.add_bytes(&[u8::from(*is_set)]),
            Value::Number(number) => self.add_numbers(number.as_f64()),
            Value::String(text) => self.add_bytes(text.as_bytes()),
            Value::Array(entries) => {
                self.add_numbers([entries.len() as f64]);
                for entry in entries {
                    self.add_settings(entry);
                }
            }
            Value::Object(fields) => {
                let mut set: Vec<(&String, &Value)> = fields.iter().filter(|(_, value)| !is_unset(value)).collect();
                set.sort_by_key(|&(name, _)| name);
                for (name, value) in set {
                    self.add_bytes(name.as_bytes());
                    self.add_settings(value);
                }
            }
        }
    }

    pub fn text(&self) -> String {
        format!("{:016x}", self.0)
    }
}

fn is_unset(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => true,
        Value::Array(entries) => entries.is_empty(),
        Value::Object(fields) => fields.values().all(is_unset),
        _ => false,
    }
}
