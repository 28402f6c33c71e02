//! What differs between operating systems.

/// Words a key or a gesture as the keyboard labels it.
pub(in crate::app) fn key_names(context: &egui::Context, keys: &str) -> String {
    if context.os().is_mac() { keys.replace("Ctrl", "Cmd").replace("Alt", "Option") } else { keys.to_owned() }
}

/// The default menu's Quit ends the program without asking. Without that menu, Cmd+Q reaches the window as a key.
#[cfg(target_os = "macos")]
pub(in crate::app) fn event_loop_hook() -> Option<eframe::EventLoopBuilderHook> {
    use winit::platform::macos::EventLoopBuilderExtMacOS;

    Some(Box::new(|builder| {
        builder.with_default_menu(false);
    }))
}

#[cfg(not(target_os = "macos"))]
pub(in crate::app) fn event_loop_hook() -> Option<eframe::EventLoopBuilderHook> {
    None
}

/// Closes a console that Windows opened for this program alone. A terminal that it was started from is left as it is.
///
/// The program has to be a console program, or shells would neither show a command's output nor wait for its status.
#[cfg(windows)]
pub(in crate::app) fn close_own_console() {
    use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};

    let mut process_id: u32 = 0;
    // SAFETY: the pointer is to room for one id, which is the length given.
    let processes_on_console = unsafe { GetConsoleProcessList(&mut process_id, 1) };
    if processes_on_console == 1 {
        // SAFETY: it takes no arguments, and the standard streams treat a missing console as a sink.
        unsafe { FreeConsole() };
    }
}

#[cfg(not(windows))]
pub(in crate::app) fn close_own_console() {}

/// Whether the window hears of files that are dropped on it.
pub(in crate::app) fn takes_dropped_files() -> bool {
    !cfg!(target_os = "linux") || std::env::var_os("WAYLAND_DISPLAY").is_none()
}
