//! Opens the window, or says what the machine lacks.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::base::platform;
use super::gpu::{self, DeviceLoss};
use super::preferences::{LEAST_SIZE, Preferences};
use super::session::store::Store;
use super::window::App;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::io::Source;
use crate::render::headless::no_driver;

const WITHOUT_WINDOW: &str =
    "`drape render FILE -o picture.png` and the other commands work without one; see `drape --help`";
const WORK_IS_KEPT: &str = "Start Drape again to recover any unsaved work";
const X11_PACKAGES: &str = "libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0";

pub(crate) fn launch(source: Option<Source>) -> Result<()> {
    if let Some(source) = &source {
        let exists = source.example_name().is_some() || source.path.exists();
        ensure!(exists, BadOption, "{}: there is no such file or command; see `drape --help`", source.path.display());
    }
    ensure!(has_display(), Io, "there is no display to open a window on. {WITHOUT_WINDOW}");

    let device_loss = DeviceLoss::default();
    let outcome = catch_unwind(AssertUnwindSafe(|| run_window(source, &device_loss)));
    if let Some(cause) = device_loss.cause() {
        return Err(Error::new(ErrorKind::Io, format!("the graphics device was lost ({cause}). {WORK_IS_KEPT}")));
    }
    match outcome {
        Ok(Ok(())) => Ok(()),
        Ok(Err(eframe::Error::Wgpu(cause))) => Err(no_driver(cause)),
        Ok(Err(cause)) => Err(no_window(&cause)),
        // The keyboard library is loaded by a crate that panics when it is missing.
        Err(panic) => match panic.downcast_ref::<String>() {
            Some(message) if message.contains("libxkbcommon") => Err(no_window(message)),
            _ => Err(Error::new(ErrorKind::Io, format!("an internal fault closed the window. {WORK_IS_KEPT}"))),
        },
    }
}

fn has_display() -> bool {
    if !cfg!(target_os = "linux") {
        return true;
    }
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

/// Returns when the window is closed.
fn run_window(source: Option<Source>, device_loss: &DeviceLoss) -> eframe::Result {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_title("Drape")
        .with_app_id("drape")
        .with_icon(icon)
        .with_inner_size(Preferences::read(&Store::default_folder()).window)
        .with_min_inner_size(LEAST_SIZE)
        .with_drag_and_drop(true);
    let options = eframe::NativeOptions {
        viewport,
        wgpu_options: gpu::configuration(),
        event_loop_builder: platform::event_loop_hook(),
        ..Default::default()
    };
    let create: eframe::AppCreator<'_> = Box::new(|creation| {
        platform::close_own_console();
        let render_state = creation.wgpu_render_state.clone();
        if let Some(render_state) = &render_state {
            device_loss.watch(&render_state.device, &creation.egui_ctx);
        }
        let mut app = App::new(&creation.egui_ctx, render_state, source, Store::default_folder());
        app.device_loss = device_loss.clone();
        Ok(Box::new(app))
    });
    eframe::run_native("Drape", options, create)
}

fn no_window(cause: &dyn Display) -> Error {
    let message = format!(
        "no window can be opened ({cause}). On Debian, it needs a display and `apt-get install {X11_PACKAGES}`. \
         {WITHOUT_WINDOW}"
    );
    Error::new(ErrorKind::Io, message)
}
