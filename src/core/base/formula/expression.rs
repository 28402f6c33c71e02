//! The tree of a formula, and its value.

pub(super) type Unary = fn(f64) -> f64;
pub(super) type Binary = fn(f64, f64) -> f64;

pub(super) enum Expression {
    Number(f64),
    /// A coordinate, counted from 0.
    Variable(usize),
    Unary(Unary, Box<Self>),
    Binary(Binary, Box<[Self; 2]>),
}

impl Expression {
    pub fn unary(function: Unary, argument: Self) -> Self {
        Self::Unary(function, Box::new(argument))
    }

    pub fn binary(function: Binary, left: Self, right: Self) -> Self {
        Self::Binary(function, Box::new([left, right]))
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(axis) => point[*axis],
            Self::Unary(function, argument) => function(argument.value(point)),
            Self::Binary(function, arguments) => function(arguments[0].value(point), arguments[1].value(point)),
        }
    }

    pub fn is_constant(&self) -> bool {
        match self {
            Self::Number(_) => true,
            Self::Variable(_) => false,
            Self::Unary(_, argument) => argument.is_constant(),
            Self::Binary(_, arguments) => arguments.iter().all(Self::is_constant),
        }
    }
}
