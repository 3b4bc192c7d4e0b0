//! Runs `retrocel play`, from reading its flags until its window closes.

use std::rc::Rc;
use std::sync::Arc;

use egui_system_font_provider::SystemFontProvider;
use retrocel::viewer::{App, Launch, Look, Source};

use super::display::{self, DisplayError};
use super::headless;
use super::host::Desktop;
use super::window::Windowed;
use crate::args::Play;
use crate::failure::{Failure, Outcome};
use crate::streams;

pub fn run(flags: &Play) -> Outcome {
    let event_loop = display::connect();
    let host = Desktop::new(event_loop.as_ref().ok());
    // Bad input is reported first, so that the error is the same with or without a display.
    let app = App::new(launch(flags)?, Rc::new(host))?;
    let event_loop = match event_loop {
        Ok(event_loop) => event_loop,
        Err(DisplayError::NoDisplay) => return headless::fall_back_to_gif(&app, flags),
        #[cfg(all(unix, not(target_vendor = "apple")))]
        Err(DisplayError::MissingLibrary(what)) => return Err(Failure::job(what)),
    };
    app.context()
        .add_font_provider(Arc::new(SystemFontProvider::new()));
    let mut windowed = Windowed::new(app, flags.backend, event_loop.create_proxy());
    event_loop.run_app(&mut windowed).map_err(Failure::job)?;
    windowed.outcome
}

pub fn launch(flags: &Play) -> Outcome<Launch> {
    let (source, look) = (&flags.selection.source, flags.look);
    Ok(Launch {
        source: Source {
            input: source.path.as_deref().map(streams::input).transpose()?,
            options: source.options(),
        },
        item: flags.selection.item.clone(),
        setup: flags.setup.parsed()?,
        look: Look {
            view: look.view,
            scale: look.scale,
            background: look.background,
            hitboxes: look.hitboxes,
            fine: look.fine,
        },
        moment: flags.moment.parsed(),
        is_paused: flags.paused,
    })
}
