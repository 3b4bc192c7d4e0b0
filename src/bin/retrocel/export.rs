//! `retrocel export`: animations as APNG, GIF or sprite sheets.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use retrocel::Warning;
use retrocel::export::{self, Encoded, Format, Saver};
use retrocel::frontend::{self, Note, Ration, file_stem, grouped};

use crate::args::{Look, Packing, Selection, Setup};
use crate::failure::{Failure, Outcome};
use crate::wording::as_flags;
use crate::{batch, interrupt, streams, terminal};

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
        if streams::is_standard(&self.output) && (self.all || has_tags(format)) {
            return Err(Failure::wrong_call(
                "standard output takes one APNG or GIF; name a file or a folder",
            ));
        }
        if self.all {
            return self.run_all(export, format, &setup);
        }
        if format != Format::Frames {
            source.saver(None).check(&self.output)?;
        }
        let (game, asset) = self.selection.load(&source.options())?;
        let writer = Writer {
            format,
            saver: source.saver(Some(&game)),
        };
        let encoded = export.encode(&setup.player(&asset)?, &self.output)?;
        writer.write(&encoded, &self.output)?;
        terminal::warn(encoded.warnings());
        Ok(())
    }

    fn run_all(&self, export: export::Export, format: Format, setup: &frontend::Setup) -> Outcome {
        let (options, folder) = (self.selection.source.options(), &self.output);
        let game = self.selection.source.open(&options)?;
        terminal::warn(game.warnings().iter().chain(game.skipped()));
        let writer = Writer {
            format,
            saver: self.selection.source.saver(Some(&game)),
        };
        fs::create_dir_all(folder).map_err(|error| {
            Failure::job(format_args!(
                "{}: the folder cannot be made: {error}",
                folder.display()
            ))
        })?;
        let export_one = |item: &str, ration: &Ration<'_>| -> Outcome<Vec<Warning>> {
            let asset = ration.load(item, &options)?;
            // Otherwise a whole game could come out as hundreds of copies of one placard.
            let mut featured = setup.clone().featuring(&asset);
            if has_tags(format) {
                featured.frame = setup.frame;
            }
            let player = featured.player(&asset)?;
            let path = folder.join(file_name(item, format));
            let encoded = ration.encode(&export, &player, &path)?;
            writer.write(&encoded, &path)?;
            Ok([asset.warnings(), encoded.warnings()].concat())
        };
        let outcomes = batch::for_each_item(&game, "Exporting", |item, ration| {
            (item, export_one(item, ration))
        });
        summarize(outcomes, folder)
    }
}

struct Writer {
    format: Format,
    saver: Saver,
}

impl Writer {
    fn write(&self, encoded: &Encoded, path: &Path) -> Outcome {
        let files = encoded.files();
        match self.format {
            Format::Frames => Ok(interrupt::held_back(|| {
                self.saver.save_frames(path, files)
            })?),
            _ => streams::output(&self.saver, files),
        }
    }
}

fn has_tags(format: Format) -> bool {
    matches!(format, Format::Sheet | Format::Frames)
}

fn file_name(item: &str, format: Format) -> PathBuf {
    Path::new(&file_stem(item)).with_extension(format.extension())
}

fn summarize(outcomes: Vec<(&str, Outcome<Vec<Warning>>)>, folder: &Path) -> Outcome {
    let (total, mut warnings, mut failures) = (outcomes.len(), Vec::new(), Vec::new());
    for (item, outcome) in outcomes {
        let note = |message: String| Note {
            item: Some(item),
            message,
        };
        match outcome {
            Ok(own) => warnings.extend(own.iter().map(Warning::message).map(as_flags).map(note)),
            Err(failure) => failures.push(note(failure.to_string())),
        }
    }
    grouped(&warnings).for_each(|line| terminal::tell(format_args!("warning: {line}")));
    grouped(&failures).for_each(|line| terminal::tell(format_args!("error: {line}")));
    let exported = terminal::counted(total - failures.len(), "item");
    let summary = format!("exported {exported} to {}", folder.display());
    if !failures.is_empty() {
        return Err(Failure::job(format_args!(
            "{summary}, and {} failed",
            failures.len()
        )));
    }
    terminal::tell(summary);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_name_cannot_leave_the_folder() {
        assert_eq!(
            file_name("room/2/sprite/0", Format::Gif),
            Path::new("room-2-sprite-0.gif")
        );
        assert_eq!(
            file_name("../C:\\a\n", Format::Sheet),
            Path::new("---C--a-.json")
        );
    }
}
