//! The flags that choose an export's format, and those that only some formats have.

use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, ValueEnum, value_parser};
use retrocel::Limits;
use retrocel::export::{self, Engine, Export, Format, Layout, Setting};

use crate::failure::{Failure, Outcome};

/// A flag's name, whether it was given, and the setting that a format must support to obey it.
pub type FlagUse = (&'static str, bool, Setting);

#[derive(Args)]
#[command(next_help_heading = "Format", group = ArgGroup::new("kind").multiple(true))]
pub struct FormatFlags {
    /// The format [default: from the file's extension]
    #[arg(long, value_parser = formats(), group = "kind")]
    format: Option<Format>,

    /// Write a sheet with the names, trimming, pages and further files that this engine needs
    #[arg(long = "for", value_enum, value_name = "ENGINE", group = "kind")]
    engine: Option<EngineName>,

    /// Besides every animation, also export each stored frame that no animation shows
    #[arg(long, conflicts_with_all = ["anim-id", "frame"])]
    pub all_frames: bool,

    /// Play a Disgaea loop that waits to be released once, and go on to the animation's end
    #[arg(long)]
    release_loops: bool,

    /// Pack a sheet's frames tightly, or give each animation a row of equal cells [default: packed]
    #[arg(long, value_enum)]
    layout: Option<LayoutName>,

    /// Leave N clear pixels between a sheet's frames [default: 1 if packed, 0 in rows]
    #[arg(long, value_name = "N")]
    padding: Option<u8>,

    /// Repeat the edges of a sheet's frames by N pixels, so that filtering does not bleed
    #[arg(long, value_name = "N")]
    extrude: Option<u8>,

    /// Make the sides of a sheet's pages powers of two
    #[arg(long)]
    power_of_two: bool,

    /// Keep the clear margins of a sheet's frames, for an importer that ignores trim data
    #[arg(long)]
    no_trim: bool,

    /// Keep each side of a sheet's pages within N pixels. Page 2 of a.png is a.2.png
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=Limits::default().side.into()))]
    page_size: Option<u32>,

    /// Play an APNG or a GIF N times; 0 is for ever [default: 0]
    #[arg(long, value_name = "N")]
    loops: Option<u16>,

    /// Write palette PNGs with the game's own indices, wherever one palette is enough
    #[arg(long)]
    indexed: bool,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let value =
        |format: Format| PossibleValue::new(format.names()[0]).aliases(&format.names()[1..]);
    PossibleValuesParser::new(Format::all().map(value)).map(|name| {
        let format = Format::all().find(|format| format.names().contains(&&*name));
        format.expect("only the formats' own names are possible")
    })
}

#[derive(ValueEnum, Clone, Copy)]
enum LayoutName {
    Packed,
    Rows,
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

impl FormatFlags {
    /// Returns the format that the flags or the output's extension choose. `file` is the output
    /// path, or `None` if the output is a folder for many items.
    pub fn format(&self, file: Option<&Path>) -> Outcome<Format> {
        if let Some(file) = file.filter(|_| self.format.is_none()) {
            export::check_extension(file).map_err(Failure::from_usage_error)?;
        }
        let for_engine = self.engine(file).map(|_| Format::Sheet);
        let format = self.format.or(file.and_then(Format::of_path));
        format.or(for_engine).ok_or_else(|| {
            Failure::usage(format_args!(
                "{}: the name does not say which format; end it in .apng, .gif, .aseprite, .gpl, \
                 .pal or .act, or in .json for a sheet, whose .png comes beside it; or give --format",
                file.unwrap_or(Path::new("")).display()
            ))
        })
    }

    pub fn uses(&self) -> [FlagUse; 11] {
        [
            ("for", self.engine.is_some(), Setting::Engine),
            ("all-frames", self.all_frames, Setting::EveryFrame),
            ("release-loops", self.release_loops, Setting::Ticks),
            ("layout", self.layout.is_some(), Setting::Packing),
            ("padding", self.padding.is_some(), Setting::Packing),
            ("extrude", self.extrude.is_some(), Setting::Packing),
            ("power-of-two", self.power_of_two, Setting::Packing),
            ("no-trim", self.no_trim, Setting::Untrimmed),
            ("page-size", self.page_size.is_some(), Setting::PageSize),
            ("loops", self.loops.is_some(), Setting::Loops),
            ("indexed", self.indexed, Setting::Indexed),
        ]
    }

    pub fn applied(&self, export: Export, file: Option<&Path>) -> Export {
        let layout = match self.layout {
            Some(LayoutName::Rows) => Layout::Rows,
            Some(LayoutName::Packed) | None => Layout::Packed,
        };
        let export = export
            .every_frame(self.all_frames)
            .release_loops(self.release_loops)
            .layout(layout)
            .extrude(self.extrude.unwrap_or(0))
            .power_of_two(self.power_of_two)
            .trim(!self.no_trim)
            .indexed(self.indexed)
            .loops(self.loops.unwrap_or(0));
        let export = self.padding.into_iter().fold(export, Export::padding);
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
