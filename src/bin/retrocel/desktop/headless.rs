//! The fallback for `retrocel play` when there is no display.

use std::io::Write;
use std::path::Path;

use retrocel::Game;
use retrocel::export::Format;
use retrocel::frontend::{file_stem, printable};
use retrocel::viewer::{App, Launch};

use super::command;
use crate::args::{Look, Play};
use crate::failure::{Failure, Outcome};
use crate::terminal;

const NO_DISPLAY: &str = "there is no display to open a window on";
/// The demo's GIF is enlarged until its longer side is close to this many pixels.
const TARGET_SIDE: u32 = 400;
const BACKDROP: [u8; 3] = [0x2B, 0x30, 0x3E];

/// Plays the demo into a GIF. For a user's own game, returns an error that gives the equivalent
/// `export` command.
pub fn fall_back_to_gif(app: &App, flags: &Play) -> Outcome {
    // An export always starts at tick 0 and cannot be paused.
    let launch = Launch {
        moment: Default::default(),
        is_paused: false,
        ..app.launch()
    };
    if let Some(missing_art) = app.missing_art() {
        return Err(missing_art.clone().into());
    }
    let Some(item) = launch.item.as_deref() else {
        return Err(Failure::job(NO_DISPLAY));
    };
    if launch.source.input.is_some() {
        return Err(Failure::job(format_args!(
            "{NO_DISPLAY}; `retrocel render` draws a picture without one, and this writes an animation: {} -o {}.gif",
            command::line("export", &launch).1,
            file_stem(item),
        )));
    }
    let gif = demo_gif(&launch, item, flags.look)?;
    let failed = |error: &dyn std::fmt::Display| {
        let folder = std::env::temp_dir();
        Failure::job(format_args!(
            "{NO_DISPLAY}, and no GIF can be written in {}: {error}",
            folder.display()
        ))
    };
    // The temporary folder is shared, so the file must be new and its name unpredictable.
    let file = tempfile::Builder::new()
        .prefix("retrocel-demo-")
        .suffix(".gif")
        .tempfile();
    let mut file = file.map_err(|error| failed(&error))?;
    file.write_all(&gif).map_err(|error| failed(&error))?;
    let (_, path) = file.keep().map_err(|error| failed(&error))?;
    terminal::print(|out| {
        writeln!(
            out,
            "There is no display, so the CPU renderer played the demo's {item} into a GIF:"
        )?;
        writeln!(out, "{}", printable(&path.to_string_lossy()))?;
        writeln!(
            out,
            "For the window, run this on a desktop, or with DISPLAY or WAYLAND_DISPLAY set, as `ssh -X` does."
        )
    })
}

fn demo_gif(launch: &Launch, item: &str, look: Look) -> retrocel::Result<Vec<u8>> {
    let options = &launch.source.options;
    let player = (launch.setup).player(&Game::demo_with(options)?.load_with(item, options)?)?;
    let side = look
        .view
        .unwrap_or(player.natural_view())
        .size()
        .max_element();
    let look = Look {
        scale: look.scale.or(Some((TARGET_SIDE / side).max(1))),
        background: look.background.or(Some(BACKDROP)),
        ..look
    };
    let encoded = look
        .export(Format::Gif)
        .encode(&player, Path::new("demo.gif"))?;
    Ok(encoded.files()[0].1.clone())
}
