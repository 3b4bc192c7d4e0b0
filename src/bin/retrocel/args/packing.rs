//! The flags that choose an export's format, and those that only some formats have.

use std::path::Path;

use clap::{ArgGroup, Args, ValueEnum, value_parser};
use retrocel::Limits;
use retrocel::export::{self, Engine, Export, Format};

use crate::failure::{Failure, Outcome};

#[derive(Args)]
#[command(next_help_heading = "Format", group = ArgGroup::new("kind").multiple(true))]
pub struct Packing {
    /// The format [default: from the file's extension]
    #[arg(long, value_enum, group = "kind")]
    format: Option<FormatName>,

    /// Write a sheet with the names, trimming, pages and further files that this engine needs
    #[arg(long = "for", value_enum, value_name = "ENGINE", group = "kind")]
    engine: Option<EngineName>,

    /// Also put in a sheet or a folder each stored frame that is in no animation
    #[arg(long, conflicts_with_all = ["anim", "anim-id", "frame"])]
    all_frames: bool,

    /// Keep the clear margins of a sheet's frames, for an importer that ignores trim data
    #[arg(long)]
    no_trim: bool,

    /// Keep each side of a sheet's pages within N pixels. Page 2 of a.png is a.2.png
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=Limits::default().side.into()))]
    page_size: Option<u32>,

    /// Play an APNG or a GIF N times; 0 is for ever [default: 0]
    #[arg(long, value_name = "N")]
    loops: Option<u16>,

    /// Write palette PNGs with the game's own indices, wherever one palette serves
    #[arg(long)]
    indexed: bool,
}

#[derive(ValueEnum, Clone, Copy)]
enum FormatName {
    Apng,
    Gif,
    #[value(alias = "sheet")]
    Json,
    Frames,
}

#[derive(ValueEnum, Clone, Copy)]
enum EngineName {
    Phaser,
    #[value(alias = "pixijs")]
    Pixi,
    Godot,
    #[value(alias = "löve")]
    Love,
}

impl Packing {
    /// `file` is the output, unless that is a folder for many.
    pub fn format(&self, file: Option<&Path>) -> Outcome<Format> {
        if let Some(file) = file.filter(|_| self.format.is_none()) {
            export::check_extension(file).map_err(Failure::of_call)?;
        }
        let format = match (self.format, file.and_then(Format::of_path)) {
            (Some(FormatName::Apng), _) => Format::Apng,
            (Some(FormatName::Gif), _) => Format::Gif,
            (Some(FormatName::Json), _) => Format::Sheet,
            (Some(FormatName::Frames), _) => Format::Frames,
            (None, Some(format)) => format,
            (None, None) if self.engine(file).is_some() => Format::Sheet,
            (None, None) => {
                return Err(Failure::wrong_call(format_args!(
                    "{}: the name does not say which format; end it in .apng, .gif or .json, or give --format",
                    file.unwrap_or(Path::new("")).display()
                )));
            }
        };
        let is_sheet = format == Format::Sheet;
        let refusals = [
            (
                self.all_frames && !format.has_tags(),
                "--all-frames is for a sheet or a folder of frames",
            ),
            (
                self.engine.is_some() && !is_sheet,
                "--for is for a sheet; end the name in .json",
            ),
            (
                self.page_size.is_some() && !is_sheet,
                "--page-size is for a sheet; end the name in .json",
            ),
            (
                self.loops.is_some() && !matches!(format, Format::Apng | Format::Gif),
                "--loops is for an APNG or a GIF",
            ),
            (
                self.indexed && format == Format::Gif,
                "--indexed is for PNG files; a GIF has its own colour tables",
            ),
        ];
        match refusals.into_iter().find(|&(applies, _)| applies) {
            Some((_, refusal)) => Err(Failure::wrong_call(refusal)),
            None => Ok(format),
        }
    }

    pub fn applied(&self, export: Export, file: Option<&Path>) -> Export {
        let export = export
            .every_frame(self.all_frames)
            .trim(!self.no_trim)
            .indexed(self.indexed)
            .loops(self.loops.unwrap_or(0));
        let export = self.page_size.into_iter().fold(export, Export::page_size);
        self.engine(file)
            .into_iter()
            .fold(export, Export::for_engine)
    }

    fn engine(&self, file: Option<&Path>) -> Option<Engine> {
        match self.engine {
            Some(EngineName::Phaser) => Some(Engine::Phaser),
            Some(EngineName::Pixi) => Some(Engine::Pixi),
            Some(EngineName::Godot) => Some(Engine::Godot),
            Some(EngineName::Love) => Some(Engine::Love),
            None => file
                .filter(|_| self.format.is_none())
                .and_then(Engine::of_path),
        }
    }
}
