//! `retrocel export`: animations as APNG, GIF or sprite sheets.

use std::path::PathBuf;

use clap::{Args, value_parser};
use retrocel::export;

use crate::args::{Look, Packing, Selection, Setup};
use crate::failure::{Failure, Outcome};
use crate::{export_all, interrupt, streams, terminal};

const EXAMPLES: &str = "\
An APNG or a GIF holds one animation. A sheet or a folder holds them all, unless one is chosen. The
default view grows to cover the path of a sprite that moves.

Examples:
  retrocel export --item castlevania/knight --anim 1 --scale 4 -o walk.gif
  retrocel export ALFRED --item room/2 --ticks 200 -o room.apng
  retrocel export game.nds --item enemy/0 -o zombie.json      Also writes zombie.png
  retrocel export game.nds --item enemy/0 --for godot -o zombie.json
  retrocel export game.nds --item enemy/0 --format frames --indexed -o zombie
  retrocel export game.nds --all --format json -o sheets";

/// Write an animation as an APNG, a GIF, a sprite sheet with Aseprite JSON, or a folder of frames
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The file to write: .apng, .gif, or .json, which gets a .png beside it. With --all or
    /// --format frames, a folder. With --format, - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Cover ticks 0 to N-1 [default: one whole loop]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    ticks: Option<u64>,

    /// Export every item, each under its own name
    #[arg(long, requires = "kind", conflicts_with = "item")]
    all: bool,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    setup: Setup,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    packing: Packing,
}

impl Export {
    pub fn run(self) -> Outcome {
        let file = (!self.all).then_some(&*self.output);
        let (format, source) = (self.packing.format(file)?, &self.selection.source);
        let setup = self.setup.parsed()?;
        let export = self
            .look
            .export(format)
            .every_animation(!setup.chooses_what_plays());
        let export = self.ticks.into_iter().fold(export, export::Export::ticks);
        let export = self.packing.applied(export, file);
        export.check()?;
        let to_standard_output = streams::is_standard_output(&self.output);
        if to_standard_output && (self.all || format.has_tags()) {
            return Err(Failure::wrong_call(
                "standard output takes one APNG or GIF; name a file or a folder",
            ));
        }
        if self.all {
            return export_all::run(source, &setup, (export, format), &self.output);
        }
        export.check_name(&self.output).map_err(Failure::of_call)?;
        match to_standard_output {
            true => streams::check_output(&source.saver(None), &self.output)?,
            false => source.saver(None).check_export(&export, &self.output)?,
        }
        let (game, asset) = self.selection.load(&source.options())?;
        let encoded = export.encode(&setup.player(&asset)?, &self.output)?;
        terminal::warn(encoded.warnings());
        let saver = source.saver(Some(&game));
        match encoded.files() {
            [(path, bytes)] => streams::output(&saver, path, bytes),
            _ => Ok(interrupt::held_back_for_good(|| {
                saver.save_export(&encoded)
            })?),
        }
    }
}
