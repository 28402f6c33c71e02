//! The places in the window that a command can lead to: its workspaces, and the drawer under the view.

use crate::document::{Content, Scattered};

/// Each has the controls for one kind of work. Every document can be looked at in all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Workspace {
    #[default]
    Data,
    Design,
    Study,
    Lesson,
}

impl Workspace {
    pub const ALL: [Self; 4] = [Self::Data, Self::Design, Self::Study, Self::Lesson];

    /// The one that a document opens in.
    pub fn for_document(content: &Content, is_lesson: bool) -> Self {
        if is_lesson {
            return Self::Lesson;
        }
        match content.scattered().map(Scattered::is_design) {
            Some(true) => Self::Design,
            Some(false) => Self::Data,
            None => Self::Study,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Data => "Data",
            Self::Design => "Design",
            Self::Study => "Study",
            Self::Lesson => "Lesson",
        }
    }

    pub fn purpose(self) -> &'static str {
        match self {
            Self::Data => "Fit measurements, keep their shape, and smooth them.",
            Self::Design => "Draw outlines and creases, and judge the surface by its reflections.",
            Self::Study => "Subdivide, look at nets, and plot how they converge.",
            Self::Lesson => "Follow a lesson, with only the controls that it needs.",
        }
    }

    /// Whether a small plot stands under its controls.
    pub fn has_plot(self) -> bool {
        matches!(self, Self::Study | Self::Lesson)
    }
}

/// What lies open under the view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Drawer {
    Table,
    Plots,
}
