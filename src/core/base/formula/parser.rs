//! Recursive descent, with one function for each level of precedence.
//!
//! ```text
//! whole    = sum { max product }                    or min or atan2, between its arguments
//! sum      = product { (+ | -) product }
//! product  = signed { (* | /) signed | power }      a power with no sign before it is multiplied
//! signed   = { + | - } power
//! power    = atom [ ² | ^ signed ]
//! atom     = number | name | ( whole ) | function ( whole [, whole] ) | function { + | - } atom
//! ```
//!
//! Every round of recursion takes a token, so the length of the formula bounds its depth.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::expression::{Binary, Expression, Meaning, Unary};
use super::tokens::{Kind, Reading, Token, fault};

const UNCLEAR_DIVISOR: &str = "it is unclear where the divisor ends; use brackets, as in (1/2)x or 1/(2x)";
const UNCLEAR_EXPONENT: &str = "it is unclear where the exponent ends; use brackets or *, as in e^(2x) or e^2*x";
const UNCLEAR_ARGUMENT: &str = "it is unclear where the function's argument ends; use brackets, as in sin(2x)";
const TWO_ARGUMENTS: &str = "this function takes two arguments in brackets, as in max(x, 0)";

/// `tokens` must end with [`Kind::End`].
pub(super) fn parse(tokens: &[Token]) -> Reading<Expression> {
    let mut parser = Parser { tokens, next: 0 };
    let expression = parser.whole()?;
    match parser.peek() {
        Kind::End => Ok(expression),
        _ => parser.unexpected(),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    /// Never passes the last token.
    next: usize,
}

/// The grammar.
impl Parser<'_> {
    fn whole(&mut self) -> Reading<Expression> {
        let mut left = self.sum()?;
        while let Kind::Name(Meaning::OfTwo(function)) = self.peek() {
            self.next += 1;
            left = Expression::binary(function, left, self.product()?);
            if matches!(self.peek(), Kind::Symbol('+' | '-')) {
                return self.refuse(UNCLEAR_ARGUMENT);
            }
        }
        Ok(left)
    }

    fn sum(&mut self) -> Reading<Expression> {
        let mut left = self.product()?;
        loop {
            if self.take('+') {
                left = Expression::binary(f64::add, left, self.product()?);
            } else if self.take('-') {
                left = Expression::binary(f64::sub, left, self.product()?);
            } else {
                return Ok(left);
            }
        }
    }

    fn product(&mut self) -> Reading<Expression> {
        let mut left = self.signed(Self::power)?;
        loop {
            if self.take('/') {
                left = Expression::binary(f64::div, left, self.signed(Self::power)?);
                if self.factor_follows() {
                    return self.refuse(UNCLEAR_DIVISOR);
                }
            } else if self.take('*') || self.factor_follows() {
                left = Expression::binary(f64::mul, left, self.signed(Self::power)?);
            } else {
                return Ok(left);
            }
        }
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Reading<Expression>) -> Reading<Expression> {
        let mut is_negative = false;
        while let Kind::Symbol(sign @ ('+' | '-')) = self.peek() {
            is_negative ^= sign == '-';
            self.next += 1;
        }
        let operand = operand(self)?;
        Ok(if is_negative { Expression::unary(f64::neg, operand) } else { operand })
    }

    fn power(&mut self) -> Reading<Expression> {
        let base = self.atom()?;
        if let Kind::Raised(exponent) = self.peek() {
            self.next += 1;
            return Ok(Expression::binary(f64::powf, base, Expression::Number(exponent)));
        }
        if !self.take('^') {
            return Ok(base);
        }
        let exponent = self.signed(Self::power)?;
        // Everyone reads x^2y as x²y, but many mean e^(2x) by e^2x.
        let is_monomial = !base.is_constant() && exponent.is_constant();
        let ends_in_bracket = matches!(self.tokens[self.next - 1].kind, Kind::Close(_));
        if self.plain_factor_follows() && !is_monomial && !ends_in_bracket {
            return self.refuse(UNCLEAR_EXPONENT);
        }
        Ok(Expression::binary(f64::powf, base, exponent))
    }

    fn atom(&mut self) -> Reading<Expression> {
        let simple = match self.peek() {
            Kind::Number(number) | Kind::Name(Meaning::Constant(number)) => Expression::Number(number),
            Kind::Variable(axis) => Expression::Variable(axis),
            Kind::Name(Meaning::OfOne(function)) => return self.call_of_one(function),
            Kind::Name(Meaning::OfTwo(function)) => return self.call_of_two(function),
            Kind::Open(_) => return self.bracketed(),
            _ => return self.refuse("a number, a variable or a bracket is missing"),
        };
        self.next += 1;
        Ok(simple)
    }

    fn bracketed(&mut self) -> Reading<Expression> {
        let opening = self.tokens[self.next];
        self.next += 1;
        let inside = self.whole()?;
        self.close(opening)?;
        Ok(inside)
    }

    fn call_of_one(&mut self, function: Unary) -> Reading<Expression> {
        self.next += 1;
        match self.peek() {
            Kind::Open(_) => return Ok(Expression::unary(function, self.bracketed()?)),
            Kind::Symbol('^') | Kind::Raised(_) => {
                return self.refuse("a power goes after the argument, as in sin(x)^2");
            }
            _ => {}
        }
        let argument = self.signed(Self::atom)?;
        let may_go_on = match self.peek() {
            Kind::Symbol('^') | Kind::Raised(_) => true,
            // As in sin pi*x, where few mean to multiply by the sine of π.
            Kind::Symbol('*' | '/') => argument.is_constant(),
            _ => self.plain_factor_follows(),
        };
        if may_go_on {
            return self.refuse(UNCLEAR_ARGUMENT);
        }
        Ok(Expression::unary(function, argument))
    }

    fn call_of_two(&mut self, function: Binary) -> Reading<Expression> {
        self.next += 1;
        let opening = self.tokens[self.next];
        if !matches!(opening.kind, Kind::Open(_)) {
            return self.refuse(TWO_ARGUMENTS);
        }
        self.next += 1;
        let first = self.whole()?;
        if !self.take(',') {
            return self.refuse(TWO_ARGUMENTS);
        }
        let second = self.whole()?;
        if matches!(self.peek(), Kind::Symbol(',')) {
            return self.refuse(TWO_ARGUMENTS);
        }
        self.close(opening)?;
        Ok(Expression::binary(function, first, second))
    }
}

/// Looking ahead, and refusing.
impl Parser<'_> {
    fn peek(&self) -> Kind {
        self.tokens[self.next].kind
    }

    /// Passes over a symbol if it comes next.
    fn take(&mut self, wanted: char) -> bool {
        let comes_next = matches!(self.peek(), Kind::Symbol(symbol) if symbol == wanted);
        if comes_next {
            self.next += 1;
        }
        comes_next
    }

    /// Whether something follows that is multiplied without a sign. A number never is, since `x 2` is likely a slip.
    fn factor_follows(&self) -> bool {
        match self.peek() {
            Kind::Name(Meaning::OfOne(_)) => true,
            Kind::Name(Meaning::OfTwo(_)) => self.has_argument_list(),
            _ => self.plain_factor_follows(),
        }
    }

    /// The same, but for functions, whose names plainly end an exponent or an argument.
    fn plain_factor_follows(&self) -> bool {
        matches!(self.peek(), Kind::Variable(_) | Kind::Name(Meaning::Constant(_)) | Kind::Open(_))
    }

    /// Whether the next token is followed by brackets with a comma of their own. This tells `x max(y, 1)` from `x max (y)`.
    fn has_argument_list(&self) -> bool {
        let mut depth = 0;
        for token in &self.tokens[self.next + 1..] {
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::Symbol(',') if depth == 1 => return true,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        false
    }

    fn close(&mut self, opening: Token) -> Reading<()> {
        match (opening.kind, self.peek()) {
            (Kind::Open(wanted), Kind::Close(found)) if wanted == found => {
                self.next += 1;
                Ok(())
            }
            (_, Kind::End) => fault(opening.at, "this bracket is never closed"),
            _ => self.unexpected(),
        }
    }

    /// Refuses a token that follows a complete expression.
    fn unexpected<T>(&self) -> Reading<T> {
        self.refuse(match self.peek() {
            Kind::Close(_) => "this bracket closes none of its kind",
            Kind::Symbol(',') => "a comma belongs only in min, max and atan2; the decimal mark is a point",
            Kind::Symbol('^') | Kind::Raised(_) => "a power of a power needs brackets here",
            _ => "an operator such as * or ^ is missing before this",
        })
    }

    fn refuse<T>(&self, cause: &str) -> Reading<T> {
        fault(self.tokens[self.next].at, cause)
    }
}
