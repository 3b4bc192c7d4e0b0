//! Finds out whether a window is mapped. On X11, winit does not report when a window is unmapped.

use winit::window::Window;

#[cfg(all(unix, not(target_vendor = "apple")))]
pub fn watch(window: &Window) -> impl Fn() -> bool + use<> {
    use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
    use x11rb::protocol::xproto::{ConnectionExt, MapState};

    let id = match window.window_handle().map(|handle| handle.as_raw()) {
        Ok(RawWindowHandle::Xlib(handle)) => u32::try_from(handle.window).ok(),
        _ => None,
    };
    let server = id.and_then(|id| Some((x11rb::connect(None).ok()?.0, id)));
    move || {
        let attributes = server
            .as_ref()
            .and_then(|(server, id)| server.get_window_attributes(*id).ok()?.reply().ok());
        attributes.is_none_or(|it| it.map_state == MapState::VIEWABLE)
    }
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub fn watch(_: &Window) -> impl Fn() -> bool + use<> {
    || true
}
