//! Connects to a display, or finds out why that is not possible.

use winit::event_loop::EventLoop;

use super::window::Message;

pub enum DisplayError {
    NoDisplay,
    /// There is a display, but a library that it needs is missing.
    #[cfg(all(unix, not(target_vendor = "apple")))]
    MissingLibrary(String),
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub fn connect() -> Result<EventLoop<Message>, DisplayError> {
    EventLoop::with_user_event()
        .build()
        .map_err(|_| DisplayError::NoDisplay)
}

/// Connects to Wayland, or else to X11.
///
/// winit can be started only once, does not try X11 after Wayland has failed, and panics without
/// xkbcommon. So Wayland and xkbcommon are both probed before winit starts.
#[cfg(all(unix, not(target_vendor = "apple")))]
pub fn connect() -> Result<EventLoop<Message>, DisplayError> {
    use wayland_client::{ConnectError, Connection};
    use winit::platform::wayland::EventLoopBuilderExtWayland;
    use winit::platform::x11::EventLoopBuilderExtX11;

    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let missing = |library: &str, debian: &str| {
        DisplayError::MissingLibrary(format!(
            "a window needs {library}; on Debian and Ubuntu, install {debian}"
        ))
    };
    // An inherited socket can be taken only once, so it is not probed.
    let wayland = match (is_set("WAYLAND_SOCKET"), is_set("WAYLAND_DISPLAY")) {
        (true, _) => Ok(()),
        (_, true) => Connection::connect_to_env().map(drop),
        _ => Err(ConnectError::NoCompositor),
    };
    let mut builder = EventLoop::with_user_event();
    match wayland {
        Ok(()) => builder.with_wayland(),
        Err(_) if is_set("DISPLAY") => builder.with_x11(),
        Err(ConnectError::NoWaylandLib) => {
            return Err(missing("libwayland-client", "libwayland-client0"));
        }
        Err(_) => return Err(DisplayError::NoDisplay),
    };
    if wayland.is_err() && xkbcommon_dl::x11::xkbcommon_x11_option().is_none() {
        return Err(missing("libxkbcommon-x11", "libxkbcommon-x11-0"));
    }
    if xkbcommon_dl::xkbcommon_option().is_none() {
        return Err(missing("libxkbcommon", "libxkbcommon0"));
    }
    builder.build().map_err(
        |error| match error.to_string().contains("shared libraries") {
            true => missing(
                "the X libraries",
                "libx11-6, libx11-xcb1, libxcursor1 and libxi6",
            ),
            false => DisplayError::NoDisplay,
        },
    )
}

/// Returns whether files can be dropped on the window. winit has no drag and drop on Wayland.
pub fn takes_drops(event_loop: &EventLoop<Message>) -> bool {
    use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
    let handle = event_loop.display_handle().map(|handle| handle.as_raw());
    !matches!(handle, Ok(RawDisplayHandle::Wayland(_)))
}
