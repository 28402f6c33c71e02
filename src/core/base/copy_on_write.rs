//! Large values that snapshots of a document share until one of them changes.

use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Large data that snapshots share. Comparing a value with its own clone costs nothing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct CopyOnWrite<T>(pub Arc<T>);

impl<T: PartialEq> PartialEq for CopyOnWrite<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl<T> From<T> for CopyOnWrite<T> {
    fn from(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Deref for CopyOnWrite<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Clone> CopyOnWrite<T> {
    /// Copies the value first if a snapshot shares it.
    pub fn make_mut(&mut self) -> &mut T {
        Arc::make_mut(&mut self.0)
    }
}
