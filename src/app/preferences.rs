//! The theme and the sizes of the window and its panels, which are kept from one run to the next.

use std::fs;
use std::path::{Path, PathBuf};

use egui::{Context, Theme, ThemePreference, Vec2, ViewportCommand, vec2};
use serde::{Deserialize, Serialize};

use crate::io::disk;

/// In points. In a smaller window the side panel would leave no room for the surface.
pub(super) const LEAST_SIZE: Vec2 = vec2(820.0, 520.0);

/// In points: what a screen needs for the window's title bar and for a task bar.
const DESKTOP_MARGIN: Vec2 = vec2(0.0, 64.0);

/// In points. It is wider than any screen, and no wider than every graphics device can draw.
const LARGEST_SIDE: f32 = 8192.0;

/// Sizes are in points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Preferences {
    /// `None` follows the system.
    pub dark: Option<bool>,
    pub window: [f32; 2],
    pub side_width: f32,
    pub drawer_height: f32,
}

impl Default for Preferences {
    /// These fit a laptop's screen.
    fn default() -> Self {
        Self { dark: None, window: [1360.0, 860.0], side_width: 304.0, drawer_height: 220.0 }
    }
}

fn file_in(folder: &Path) -> PathBuf {
    folder.join("preferences.json")
}

impl Preferences {
    /// A file that is missing, damaged or out of range gives the defaults.
    pub fn read(folder: &Path) -> Self {
        let Ok(bytes) = fs::read(file_in(folder)) else { return Self::default() };
        match serde_json::from_slice::<Self>(&bytes) {
            Ok(preferences) if preferences.is_in_range() => preferences,
            _ => Self::default(),
        }
    }

    fn is_in_range(&self) -> bool {
        let [width, height] = self.window;
        let sizes = [width, height, self.side_width, self.drawer_height];
        sizes.iter().all(|size| (1.0..=LARGEST_SIDE).contains(size))
    }

    /// They are only a convenience, so a failure to write them is not reported.
    pub fn write(&self, folder: &Path) {
        let _ = fs::create_dir_all(folder);
        let _ = disk::write(&file_in(folder), |out| Ok(serde_json::to_writer_pretty(out, self)?));
    }

    pub fn apply_theme(&self, context: &Context) {
        if let Some(dark) = self.dark {
            context.set_theme(Theme::from_dark_mode(dark));
        }
    }

    /// Takes note of the theme, and of the window's size unless it fills the screen.
    pub fn follow(&mut self, context: &Context) {
        self.dark = match context.options(|options| options.theme_preference) {
            ThemePreference::Dark => Some(true),
            ThemePreference::Light => Some(false),
            ThemePreference::System => None,
        };
        let viewport = context.input(|input| input.viewport().clone());
        if viewport.maximized != Some(true) && viewport.fullscreen != Some(true) {
            self.window = (context.viewport_rect().size() * context.zoom_factor()).round().into();
        }
    }
}

/// Shrinks a window whose status bar would fall off the screen.
pub(super) fn fit_window_to_screen(context: &Context) {
    let Some(screen) = context.input(|input| input.viewport().monitor_size) else { return };
    let size = context.viewport_rect().size();
    let fitted = size.min(screen - DESKTOP_MARGIN).max(LEAST_SIZE);
    if fitted != size {
        context.send_viewport_cmd(ViewportCommand::InnerSize(fitted));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_file_gives_the_defaults() {
        let folder = tempfile::tempdir().unwrap();
        for text in ["", "{\"window\": [0, 700]}", "{\"side_width\": 1e30}", "{\"dark\": 3}"] {
            fs::write(file_in(folder.path()), text).unwrap();
            assert_eq!(Preferences::read(folder.path()), Preferences::default(), "{text}");
        }
    }
}
