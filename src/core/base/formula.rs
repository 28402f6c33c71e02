//! A formula typed by the user.

use exmex::{Express, FlatEx};

use super::error::{Error, ErrorKind, Result, ensure};
use super::number::Exact;

/// Also bounds how deeply the parser recurses.
const LONGEST: usize = 400;

pub(crate) struct Formula {
    expression: FlatEx<f64>,
    /// For each of the expression's variables, which coordinate it is.
    slots: Vec<usize>,
}

impl Formula {
    /// The coordinates are x, y and z, or x1, x2 and so on, up to `dimension`.
    pub fn parse(text: &str, dimension: usize) -> Result<Self> {
        ensure!(text.len() <= LONGEST, TooLarge, "a formula may be {LONGEST} characters long at most");
        let expression = exmex::parse::<f64>(&respelt(text)).map_err(|cause| {
            Error::new(ErrorKind::Malformed, format!("the formula \"{text}\" cannot be read: {}", cause.msg()))
        })?;
        let slot = |name: &String| {
            let numbered = || name.strip_prefix('x')?.parse::<usize>().ok()?.checked_sub(1);
            let found = ["x", "y", "z"]
                .iter()
                .position(|letter| letter == name)
                .or_else(numbered)
                .filter(|&slot| slot < dimension);
            let known =
                if dimension <= 3 { ["x", "y", "z"][..dimension].join(", ") } else { format!("x1 to x{dimension}") };
            found.ok_or_else(|| {
                Error::new(ErrorKind::Malformed, format!("the formula uses \"{name}\", but its variables are {known}"))
            })
        };
        Ok(Self { slots: expression.var_names().iter().map(slot).collect::<Result<_>>()?, expression })
    }

    pub fn value(&self, point: &[f64]) -> Result<f64> {
        let arguments: Vec<f64> = self.slots.iter().map(|&slot| point[slot]).collect();
        self.expression.eval(&arguments).ok().filter(|value| value.is_finite()).ok_or_else(|| {
            Error::new(
                ErrorKind::Unsupported,
                format!(
                    "the formula has no value at ({})",
                    point.iter().map(|&x| Exact(x).to_string()).collect::<Vec<_>>().join(", ")
                ),
            )
        })
    }
}

/// The parser binds a sign tighter than a power, which would make −x² positive.
fn respelt(text: &str) -> String {
    let mut out = String::new();
    for c in text
        .to_lowercase()
        .replace("**", "^")
        .replace('−', "-")
        .replace('²', "^2")
        .replace('³', "^3")
        .replace("pi", "PI")
        .chars()
    {
        match out.trim_end().chars().last() {
            None | Some('(' | ',') if c == '-' => out.push_str("0-"),
            Some('*' | '+' | '-') if c == '-' => out.push_str("(0-1)*"),
            _ => out.push(c),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_mean_what_they_do_on_paper() {
        for (text, expected) in [
            ("-x^2", -9.0),
            ("exp(-y²)*exp(4)", 1.0),
            ("2*-x**2", -18.0),
            ("y^-1", 0.5),
            ("cos(pi) + X2", 1.0),
            ("x-y-1", 0.0),
            ("12/x/y", 2.0),
            ("0", 0.0),
        ] {
            assert!((Formula::parse(text, 2).unwrap().value(&[3.0, 2.0]).unwrap() - expected).abs() < 1e-12, "{text}");
        }
    }

    #[test]
    fn faults_are_explained() {
        let refusal = |text: &str| {
            Formula::parse(text, 2).and_then(|formula| formula.value(&[-1.0, 0.0])).unwrap_err().to_string()
        };
        assert!(refusal("x + z").contains("its variables are x, y"));
        assert!(refusal("sqrt(x)").contains("no value at (-1, 0)"));
        assert!(["", "x +", "((x)", "2 x", "é"].into_iter().all(|text| refusal(text).contains("formula")));
    }
}
