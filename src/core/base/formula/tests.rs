use std::f64::consts::{E, PI};

use fastrand::Rng;

use super::Formula;
use super::expression::LONGEST;

const X: f64 = 3.0;
const Y: f64 = 2.0;

fn value(text: &str) -> Result<f64, String> {
    Formula::parse(text, 2).and_then(|formula| formula.value(&[X, Y])).map_err(|error| error.to_string())
}

#[test]
fn formulas_mean_what_they_do_on_paper() {
    for (text, expected) in [
        ("-x^2", -9.0),
        ("exp(-y²)*exp(4)", 1.0),
        ("2*−x**2", -18.0),
        ("y^-1", 0.5),
        ("cos(PI) + X2", 1.0),
        ("x-y-1", 0.0),
        ("12/x/y", 2.0),
        ("cos(x*2*pi)", 1.0),
        ("e^-y^2", E.powi(-4)),
        ("2^3^2", 512.0),
        ("8/-(x+1)^2", -0.5),
        ("1e-3x + .5 + 5.", 5.503),
        ("2e", 2.0 * E),
        ("2e^x", 2.0 * E.powi(3)),
        ("2e-x", 2.0 * E - X),
        ("2(x+1) + (x)(y) + xy + x y + x1x2", 32.0),
        ("2pi x - τx + Π", PI),
        ("3x^2y + x²y³", 126.0),
        ("e^x cos(y)", X.exp() * Y.cos()),
        ("sin x cos y + sin -x / x", X.sin() * Y.cos() - X.sin() / X),
        ("sin(x)^2 + cos(x)²", 1.0),
        ("log(e) + log2(8) + log10(100)", 6.0),
        ("x max(y, 1) + (x min (y)) + {x}", 11.0),
        ("atan2(0, -x)", PI),
        ("atan2(-(x-3), -1)", PI),
        ("signum(0)", 0.0),
        ("signum(-(x-3))", 0.0),
        ("signum(x) - 2signum(-y)", 3.0),
        ("exp(-1/(x-3)^2)", 0.0),
        ("round(-2.5) + fract(-1.25)", -3.25),
    ] {
        assert!((value(text).unwrap() - expected).abs() < 1e-12, "{text}");
    }
}

#[test]
fn faults_are_placed_and_explained() {
    for (text, place, cause) in [
        ("x + z", "character 5", "its variables are x, y"),
        ("x0", "character 1", "its variables are x, y"),
        ("x +", "its end", "is missing"),
        ("π*((x)", "character 3", "never closed"),
        ("(x]", "character 3", "closes none"),
        ("1/2x", "character 4", "divisor"),
        ("sin 2x", "character 6", "argument"),
        ("sin x^2", "character 6", "argument"),
        ("sin pi*x", "character 7", "argument"),
        ("e^2x", "character 4", "exponent"),
        ("y2", "character 2", "operator"),
        ("1,5", "character 2", "decimal mark"),
        ("1.2.3", "character 1", "not a number"),
        ("log100", "character 1", "\"log100\" is unknown"),
        ("2erf(x)", "character 2", "\"erf\" is unknown"),
        ("max(x,1,2)", "character 8", "two arguments"),
        ("1+2+3+4+5+6$7+8+9+10+11", "character 12", "\"…+3+4+5+6$7+8+9+10…\""),
        ("sqrt(-x)", "(3, 2)", "no value"),
        (" ", "formula", "empty"),
    ] {
        let message = value(text).unwrap_err();
        assert!(message.contains(place) && message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn no_function_hides_a_part_that_has_no_value() {
    let of_one = "abs signum sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh floor round ceil trunc fract \
                  exp sqrt cbrt ln log2 log10 log";
    let mut texts: Vec<String> = of_one.split(' ').map(|name| format!("{name}(0/0)")).collect();
    for name in ["min", "max", "atan2"] {
        texts.extend([format!("{name}(0/0, 1)"), format!("{name}(1, sqrt(-x))")]);
    }
    texts.extend(["(0/0)^0", "1^(0/0)", "ln(-x)⁰", "0*(0/0)"].map(str::to_owned));
    for text in texts {
        assert!(value(&text).unwrap_err().contains("no value"), "{text}");
    }
}

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// A random tree, written with the fewest brackets, and its value as worked out from the tree itself.
struct Sample {
    text: String,
    binding: Binding,
    value: f64,
}

impl Sample {
    fn at_least(&self, binding: Binding) -> String {
        if self.binding >= binding { self.text.clone() } else { format!("({})", self.text) }
    }

    fn random(rng: &mut Rng, depth: usize) -> Self {
        use Binding::{Atom, Power, Product, Sign, Sum};
        if depth == 0 {
            let leaves = [("x", X), ("y", Y), ("pi", PI), ("e", E), ("2", 2.0), ("0.75", 0.75), ("15e-1", 1.5)];
            let (text, value) = leaves[rng.usize(..leaves.len())];
            return Self { text: text.to_owned(), binding: Atom, value };
        }
        let a = Self::random(rng, depth - 1);
        let other_depth = rng.usize(..depth);
        let b = Self::random(rng, other_depth);
        let operation = rng.usize(..10);
        let uses_b = !matches!(operation, 5 | 7 | 8);
        let (text, binding, value) = match operation {
            0 => (format!("{}+{}", a.text, b.at_least(Product)), Sum, a.value + b.value),
            1 => (format!("{} - {}", a.text, b.at_least(Product)), Sum, a.value - b.value),
            2 => (format!("{}*{}", a.at_least(Product), b.at_least(Sign)), Product, a.value * b.value),
            3 => (format!("{}/{}", a.at_least(Product), b.at_least(Sign)), Product, a.value / b.value),
            4 => (format!("{}^{}", a.at_least(Atom), b.at_least(Sign)), Power, a.value.powf(b.value)),
            5 => (format!("-{}", a.at_least(Sign)), Sign, -a.value),
            6 => (format!("{}({})", a.at_least(Atom), b.text), Product, a.value * b.value),
            7 => (format!("cos({})", a.text), Atom, a.value.cos()),
            8 => (format!("sqrt({})", a.text), Atom, a.value.sqrt()),
            _ => (format!("atan2({},{})", a.text, b.text), Atom, a.value.atan2(b.value)),
        };
        let has_value = !a.value.is_nan() && (!b.value.is_nan() || !uses_b);
        Self { text, binding, value: if has_value { value + 0.0 } else { f64::NAN } }
    }
}

#[test]
fn random_trees_keep_their_values_when_written_and_read() {
    let mut rng = Rng::with_seed(1);
    let mut finite = 0;
    for _ in 0..20_000 {
        let sample = Sample::random(&mut rng, 5);
        if sample.value.is_finite() {
            assert_eq!(value(&sample.text), Ok(sample.value), "{}", sample.text);
            finite += 1;
        } else {
            assert!(value(&sample.text).unwrap_err().contains("no value"), "{}", sample.text);
        }
    }
    assert!(finite > 10_000);
}

#[test]
fn any_text_gives_a_value_or_a_message() {
    let pieces: Vec<&str> =
        "x|y|z|x9|e|pi|sin|max|log|2|0|.|1e|+|-|*|/|^|²|(|)|(|)|]|,| |İ|é|\0|−".split('|').collect();
    let mut rng = Rng::with_seed(2);
    for _ in 0..100_000 {
        let text: String = (0..rng.usize(..10)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match value(&text) {
            Ok(value) => assert!(value.is_finite()),
            Err(message) => assert!(message.contains("formula"), "{text}: {message}"),
        }
    }
}

#[test]
fn the_deepest_formulas_fit_on_the_stack() {
    let half = LONGEST / 2 - 1;
    assert_eq!(value(&format!("{}x{}", "(".repeat(half), ")".repeat(half))), Ok(X));
    assert_eq!(value(&format!("x{}", "^1".repeat(half))), Ok(X));
    assert!(value(&"(".repeat(LONGEST)).unwrap_err().contains("missing"));
    assert!(value(&"(".repeat(LONGEST + 1)).unwrap_err().contains("at most"));
}
