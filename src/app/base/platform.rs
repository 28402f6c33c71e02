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

/// Whether the window hears of files that are dropped on it. Under Wayland winit reports none.
///
/// X11 is not chosen for that reason alone: XWayland blurs a scaled screen, and its libraries may be missing.
pub(in crate::app) fn takes_dropped_files() -> bool {
    cfg!(any(windows, target_os = "macos")) || !chooses_wayland(|name| std::env::var(name).ok())
}

/// As winit chooses, given the environment's variables.
fn chooses_wayland(variable: impl Fn(&str) -> Option<String>) -> bool {
    ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(|name| variable(name).is_some_and(|value| !value.is_empty()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_variable_chooses_wayland_unless_it_is_empty() {
        let with_only = |set: &str, value: &str| chooses_wayland(|name| (name == set).then(|| value.to_owned()));
        assert!(with_only("WAYLAND_DISPLAY", "wayland-0") && with_only("WAYLAND_SOCKET", "3"));
        assert!(!with_only("WAYLAND_DISPLAY", "") && !with_only("DISPLAY", ":0"));
    }
}
