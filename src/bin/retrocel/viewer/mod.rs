//! The window. `state` is all that it knows and can do, with no window in it; `ui` shows the state
//! and sends it actions; `window` paints what `ui` lays out, on the GPU or the CPU.

mod scene;
mod state;
mod ui;
mod window;

use winit::event_loop::EventLoop;

use self::state::{Viewer, Wake};
use self::window::App;
use crate::failure::{Failure, Outcome};
use crate::play::Play;

pub fn run(flags: &Play) -> Outcome {
    let event_loop = EventLoop::new();
    let proxy = event_loop.as_ref().ok().map(EventLoop::create_proxy);
    let wake = Wake::new(move || _ = proxy.as_ref().map(|proxy| proxy.send_event(())));
    // Bad input is reported first, so that it reads the same with or without a display.
    let viewer = Viewer::launch(flags, wake)?;
    let event_loop = event_loop.map_err(|_| {
        Failure::job(
            "there is no display to open a window on; `retrocel render` draws a picture without \
             one, and `retrocel export` an animation",
        )
    })?;
    let mut app = App::new(viewer, flags.backend);
    event_loop.run_app(&mut app).map_err(Failure::job)?;
    app.outcome
}
