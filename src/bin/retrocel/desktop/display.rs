//! The connection to a display, and why there may be none.

use winit::event_loop::EventLoop;

use super::window::Message;

pub enum Refusal {
    NoDisplay,
    /// There is one, but a library for it is missing.
    #[cfg(all(unix, not(target_vendor = "apple")))]
    Lacking(String),
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub fn connect() -> Result<EventLoop<Message>, Refusal> {
    EventLoop::with_user_event()
        .build()
        .map_err(|_| Refusal::NoDisplay)
}

/// winit can be started only once, tries no X after Wayland has failed, and panics without
/// xkbcommon. So each is tried beforehand.
#[cfg(all(unix, not(target_vendor = "apple")))]
pub fn connect() -> Result<EventLoop<Message>, Refusal> {
    use wayland_client::{ConnectError, Connection};
    use winit::platform::wayland::EventLoopBuilderExtWayland;
    use winit::platform::x11::EventLoopBuilderExtX11;

    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let lacking = |library: &str, debian: &str| {
        Refusal::Lacking(format!(
            "a window needs {library}; on Debian and Ubuntu, install {debian}"
        ))
    };
    // A socket that was handed over can be taken only once.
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
            return Err(lacking("libwayland-client", "libwayland-client0"));
        }
        Err(_) => return Err(Refusal::NoDisplay),
    };
    if wayland.is_err() && xkbcommon_dl::x11::xkbcommon_x11_option().is_none() {
        return Err(lacking("libxkbcommon-x11", "libxkbcommon-x11-0"));
    }
    if xkbcommon_dl::xkbcommon_option().is_none() {
        return Err(lacking("libxkbcommon", "libxkbcommon0"));
    }
    builder.build().map_err(
        |error| match error.to_string().contains("shared libraries") {
            true => lacking(
                "the X libraries",
                "libx11-6, libx11-xcb1, libxcursor1 and libxi6",
            ),
            false => Refusal::NoDisplay,
        },
    )
}

/// winit has no drag and drop on Wayland.
pub fn takes_drops(event_loop: &EventLoop<Message>) -> bool {
    use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
    let handle = event_loop.display_handle().map(|handle| handle.as_raw());
    !matches!(handle, Ok(RawDisplayHandle::Wayland(_)))
}
