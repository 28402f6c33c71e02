//! Typed indices, so that a site cannot be taken for a vertex, and tables that only one kind of index opens.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Of n scattered points about 4√n lie near the hull, and each can add two vertices and two triangles.
const ROOM_PER_ROOT: usize = 8;

macro_rules! typed_index {
    ($(#[$documentation:meta])* $name:ident) => {
        $(#[$documentation])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub(crate) struct $name(u32);

        impl $name {
            /// The size limits keep every count far under 2³². A larger index saturates, and so stays out of range.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(if index > u32::MAX as usize { u32::MAX } else { index as u32 })
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` of them, in order.
            #[inline]
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count as u32).map(Self)
            }

            /// The same, in parallel.
            #[allow(dead_code, reason = "not every kind of index is visited in parallel")]
            pub fn par_all(count: usize) -> impl IndexedParallelIterator<Item = Self> {
                (0..count as u32).into_par_iter().map(Self)
            }
        }

        impl From<$name> for usize {
            #[inline]
            fn from(id: $name) -> Self {
                id.index()
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

typed_index! {
    /// A data point, in the user's order.
    SiteId
}
typed_index! {
    /// A vertex of one mesh. It need not be a site.
    VertexId
}
typed_index! {
    /// A triangle of one mesh.
    TriangleId
}

/// One value for each index of a kind. It is a `Vec` in every way but that only that kind of index opens it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

pub(crate) type PerSite<T> = Table<SiteId, T>;
pub(crate) type PerVertex<T> = Table<VertexId, T>;
pub(crate) type PerTriangle<T> = Table<TriangleId, T>;

impl<I: Into<usize>, T> Table<I, T> {
    pub fn filled(value: T, count: usize) -> Self
    where
        T: Clone,
    {
        vec![value; count].into()
    }

    /// With room for what hull vertices add, since growing would copy a large table and leave a hole in memory.
    pub fn with_room_to_grow(values: impl IndexedParallelIterator<Item = T>) -> Self
    where
        T: Send,
    {
        let mut table: Vec<T> = Vec::with_capacity(values.len() + ROOM_PER_ROOT * values.len().isqrt());
        table.par_extend(values);
        table.into()
    }

    pub fn get(&self, id: I) -> Option<&T> {
        self.0.get(id.into())
    }

    #[cfg(test)]
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<I: Into<usize>, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.into()]
    }
}

impl<I: Into<usize>, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.into()]
    }
}

impl<I, T> Deref for Table<I, T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<I, T> DerefMut for Table<I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for Table<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self(values, PhantomData)
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I, T: Send> FromParallelIterator<T> for Table<I, T> {
    fn from_par_iter<Values: IntoParallelIterator<Item = T>>(values: Values) -> Self {
        Vec::from_par_iter(values).into()
    }
}

impl<'a, I, T> IntoIterator for &'a Table<I, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}
