//! The 3D and plan views.

mod bridge;
mod drag;
mod input;
mod marks;
mod pane;
mod toolbar;
mod views;

pub(super) use views::Viewports;
