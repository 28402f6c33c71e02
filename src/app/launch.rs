//! Opens the window, or says what the machine lacks.

use super::App;
use super::store::Store;
use crate::core::base::error::{Error, ErrorKind, Result, ensure};
use crate::io::Source;
use crate::render::headless::no_driver;

const WITHOUT_WINDOW: &str =
    "`drape render FILE -o picture.png` and the other commands work without one; see `drape --help`";
const X11_PACKAGES: &str = "libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0";

pub(crate) fn launch(source: Option<Source>) -> Result<()> {
    if let Some(source) = source.as_ref().filter(|source| source.example_name().is_none()) {
        ensure!(
            source.path.exists(),
            BadOption,
            "{}: there is no such file or command; see `drape --help`",
            source.path.display()
        );
    }
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_display =
        !cfg!(target_os = "linux") || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set);
    ensure!(has_display, Io, "there is no display to open a window on. {WITHOUT_WINDOW}");

    let viewport = egui::ViewportBuilder::default()
        .with_title("Drape")
        .with_app_id("drape")
        .with_icon(eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default());
    let options = eframe::NativeOptions {
        viewport: viewport
            .with_inner_size([1360.0, 860.0])
            .with_min_inner_size([820.0, 520.0])
            .with_drag_and_drop(true),
        ..Default::default()
    };
    let run = || {
        eframe::run_native(
            "Drape",
            options,
            Box::new(|creation| {
                let gpu = creation.wgpu_render_state.clone();
                Ok(Box::new(App::new(&creation.egui_ctx, gpu, source, Store::default_folder())))
            }),
        )
    };
    let no_window = |cause: &dyn std::fmt::Display| {
        Error::new(
            ErrorKind::Io,
            format!(
                "no window can be opened ({cause}). On Debian, it needs a display and `apt-get install {X11_PACKAGES}`. {WITHOUT_WINDOW}"
            ),
        )
    };
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)) {
        Ok(Ok(())) => Ok(()),
        Ok(Err(eframe::Error::Wgpu(cause))) => Err(no_driver(cause)),
        Ok(Err(cause)) => Err(no_window(&cause)),
        // The keyboard library is loaded by a crate that panics when it is missing.
        Err(panic) => match panic.downcast_ref::<String>().filter(|message| message.contains("libxkbcommon")) {
            Some(message) => Err(no_window(message)),
            None => std::panic::resume_unwind(panic),
        },
    }
}
