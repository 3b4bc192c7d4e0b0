//! `retrocel export` writes animations, sheets, pages and palettes to files.

use std::path::PathBuf;

use clap::{Args, value_parser};
use retrocel::export::{self, Format, Setting};
use retrocel::frontend;

use crate::args::{FormatFlags, Look, Matching, Selection, Setup};
use crate::failure::{Failure, Outcome};
use crate::{contact, export_all, interrupt, streams, terminal};

const EXAMPLES: &str = "\
An APNG or a GIF holds one animation, and --anim all makes one of each. A sheet, a folder of frames
or an Aseprite file holds them all, unless one is chosen. The default view grows to cover the path
of a sprite that moves.

Examples:
  retrocel export --item castlevania/knight --anim 1 --scale 4 -o walk.gif
  retrocel export game.nds --item enemy/0 --anim all --format gif -o zombie
  retrocel export game.nds --item enemy/0 --layout rows -o zombie.json    Also writes zombie.png
  retrocel export game.nds --item enemy/0 --for godot -o zombie.json
  retrocel export game.nds --item enemy/0 -o zombie.aseprite
  retrocel export game.nds --item enemy/0 -o zombie.gpl
  retrocel export game.nds --all --match \"enemy/*\" --format json -o sheets
  retrocel export game.nds --all --format contact -o everything.png";

/// Write animations, sprite sheets, Aseprite files, stored pages, palettes or a contact sheet
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("match", |it| it.requires("all")))]
pub struct Export {
    /// The file to write: .apng, .gif, .aseprite, .gpl, .pal, .act, or .json, which gets a .png
    /// beside it. With --all, --anim all, or --format frames or pages, a folder. With --format, -
    /// is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Cover ticks 0 to N-1 [default: one whole loop]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    ticks: Option<u64>,

    /// Export every item, each under its own name
    #[arg(long, requires = "kind", conflicts_with = "item")]
    all: bool,

    #[command(flatten)]
    matching: Matching,

    #[command(flatten)]
    selection: Selection,

    #[command(flatten)]
    setup: Setup,

    #[command(flatten)]
    look: Look,

    #[command(flatten)]
    format_flags: FormatFlags,
}

impl Export {
    pub fn run(self) -> Outcome {
        let file = (!self.all).then_some(&*self.output);
        let (format, source) = (self.format_flags.format(file)?, &self.selection.source);
        let mut setup = self.setup.parsed()?;
        self.refuse_unsuited(format, &setup)?;
        let wants_each = setup.anim_name.take_if(|name| name == ALL).is_some();
        let export = (self.look.export(format))
            .every_animation(!setup.chooses_what_plays())
            .file_per_animation(wants_each);
        let export = self.ticks.into_iter().fold(export, export::Export::ticks);
        let export = self.format_flags.applied(export, file);
        export.check()?;
        let to_standard_output = streams::is_standard_output(&self.output);
        if to_standard_output && (self.all || !export.is_one_file()) {
            return Err(Failure::usage(
                "standard output takes one file, and this export can be several; name a file or a folder",
            ));
        }
        let items = (source, &self.matching);
        if self.all && format != Format::Contact {
            let holds_all = wants_each || format.has_tags();
            return export_all::run(items, (&setup, holds_all), export, &self.output);
        }
        export
            .check_name(&self.output)
            .map_err(Failure::from_usage_error)?;
        match to_standard_output {
            true => streams::check_output(&source.saver(None), &self.output)?,
            false => source.saver(None).check_export(&export, &self.output)?,
        }
        if self.all {
            return contact::run(items, &setup, export, &self.output);
        }
        let (game, asset) = self.selection.load(&source.options())?;
        let encoded = export.encode(&setup.player(&asset)?, &self.output)?;
        terminal::warn(encoded.warnings());
        let saver = source.saver(Some(&game));
        match encoded.files() {
            [(path, bytes)] if export.is_one_file() => streams::output(&saver, path, bytes),
            _ => Ok(interrupt::defer_until_exit(|| saver.save_export(&encoded))?),
        }
    }

    /// Refuses flags that the format does not support or that contradict each other, so that no
    /// flag is silently ignored.
    fn refuse_unsuited(&self, format: Format, setup: &frontend::Setup) -> Outcome {
        let (look, wants_each) = (&self.look, setup.anim_name.as_deref() == Some(ALL));
        let uses = [
            ("ticks", self.ticks.is_some(), Setting::Ticks),
            ("scale", look.scale.is_some(), Setting::Scale),
            ("fine", look.fine, Setting::Fine),
            ("view", look.view.is_some(), Setting::Picture),
            ("background", look.background.is_some(), Setting::Picture),
            ("hitboxes", look.hitboxes, Setting::Picture),
        ];
        // `--variant` is the only playback setting that also chooses colours, so every format
        // accepts it.
        let playback = self.setup.given().filter(|&name| name != "variant");
        let playback = playback.map(|name| (name, true, Setting::Playback));
        // With `--anim all`, each stored frame can get a file of its own beside the animations.
        let is_followed = |setting| setting == Setting::EveryFrame && wants_each;
        for (flag, is_given, setting) in self
            .format_flags
            .uses()
            .into_iter()
            .chain(uses)
            .chain(playback)
        {
            if is_given && !is_followed(setting) {
                format
                    .require(setting, flag)
                    .map_err(Failure::from_usage_error)?;
            }
        }
        let is_one_per_item = self.all && format == Format::Contact;
        let refusal = match (wants_each, self.format_flags.all_frames) {
            (true, _) if setup.frame.is_some() => {
                "--frame shows one frame, and --anim all every animation; give one of them"
            }
            (true, _) | (_, true) if is_one_per_item => {
                "a contact sheet with --all has one picture for each item; for each animation of one item, give --item in place of --all"
            }
            (false, true) if setup.chooses_what_plays() => {
                "--all-frames goes with every animation; leave out --anim, or give --anim all"
            }
            _ => return Ok(()),
        };
        Err(Failure::usage(refusal))
    }
}

/// The value of `--anim` that asks for each animation.
const ALL: &str = "all";
