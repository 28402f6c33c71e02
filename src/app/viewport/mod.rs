//! The 3D and plan views.

mod bridge;
mod drag;
mod drawing;
mod input;
mod marks;
mod pane;
mod region;
mod snapping;
mod soft;
mod toolbar;
mod views;

pub(super) use views::Viewports;
