//! `retrocel render` draws one picture.

use std::path::PathBuf;

use clap::Args;
use retrocel::{DrawList, Picture, Player, Shot, export};

use crate::args::{Backend, Look, Selection, Setup};
use crate::failure::{Failure, Outcome};
use crate::{streams, terminal};

const EXAMPLES: &str = "\
Examples:
  retrocel render --item castlevania/knight --anim 1 --tick 12 --scale 4 -o knight.png
  retrocel render game.nds --item enemy/0 --view -72,-80,144,144 --hitboxes -o zombie.png
  retrocel render p_zombi.dat --gfx f_zombi0.dat --palette zombie.pal --frame 3 -o frame.png";

/// Draw one moment of an item as a PNG
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Render {
    /// The PNG file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    moment: crate::args::Moment,

    /// This flag does nothing. It is accepted so that a line copied from the viewer works
    /// unchanged.
    #[arg(long = "paused", hide = true)]
    _paused: bool,

    /// The renderer; `gpu` never falls back to `cpu`
    #[arg(long, value_enum, default_value_t = Backend::Cpu)]
    backend: Backend,

    /// Write a palette PNG with the game's own indices, if one palette is enough
    #[arg(long)]
    indexed: bool,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    setup: Setup,

    #[command(flatten)]
    look: Look,
}

impl Render {
    pub fn run(self) -> Outcome {
        let source = &self.selection.source;
        streams::check_output(&source.saver(None), &self.output)?;
        export::check_png_name(&self.output).map_err(Failure::from_usage_error)?;
        let (game, asset) = self.selection.load(&source.options())?;
        let mut player = self.setup.player(&asset)?;
        self.moment.parsed().seek(&mut player);
        let png = self.png(&player)?;
        streams::output(&source.saver(Some(&game)), &self.output, &png)
    }

    fn png(&self, player: &Player) -> Outcome<Vec<u8>> {
        let mut list = DrawList::new();
        player.draw(&mut list);
        if self.look.hitboxes {
            player.draw_hitboxes(&mut list);
        }
        let view = self.look.view.unwrap_or_else(|| player.natural_view());
        let shot = Shot::new(view)
            .zoomed(self.look.scale.unwrap_or(1))
            .fine(self.look.fine);
        let shot = self.look.background.into_iter().fold(shot, Shot::on);
        let picture = match self.backend {
            Backend::Cpu => shot.draw(&list)?,
            Backend::Gpu => draw_on_gpu(&shot, &list)?,
        };
        if self.indexed {
            match export::indexed_png(&picture, &shot, &list)? {
                Some(png) => return Ok(png),
                None => terminal::tell(
                    "warning: no one palette serves this picture, so it is in full colour",
                ),
            }
        }
        Ok(export::png(&picture)?)
    }
}

#[cfg(feature = "gpu")]
fn draw_on_gpu(shot: &Shot, list: &DrawList) -> Outcome<Picture> {
    Ok(retrocel::gpu::Headless::new()?.draw(shot, list)?)
}

#[cfg(not(feature = "gpu"))]
fn draw_on_gpu(_: &Shot, _: &DrawList) -> Outcome<Picture> {
    Err(Failure::job(
        "this build has no GPU renderer; use --backend cpu, or build it with the `gpu` feature",
    ))
}
