//! `retrocel patch` writes edits of Alfred Pelrock's sprites in a form that the game itself can
//! use.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use retrocel::{ByteChange, Edit};
use serde_json::json;

use crate::args::{Selection, assignment};
use crate::failure::{Failure, Outcome};
use crate::{streams, terminal};

const EXAMPLES: &str = "\
Examples:
  retrocel patch PELROCK --item room/2 --set sprite.3.movement.0=0x001C -o slow.ips
  retrocel patch PELROCK --item room/2/sprite/3 --set z=3 -o modded/ALFRED.1";

/// Write edits of an Alfred Pelrock room as an IPS patch or a patched ALFRED.1
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Patch {
    /// A field's new value, as in movement.0=0x001F, or in a room sprite.3.z=1; repeatable
    #[arg(long = "set", value_name = "FIELD=VALUE", value_parser = assignment)]
    edits: Vec<String>,

    /// The patch, if its name ends in .ips, or else the whole patched file; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Print the changes as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    selection: Selection,
}

const OTHER_PATCHES: [&str; 7] = ["bps", "ups", "xdelta", "vcdiff", "ppf", "patch", "diff"];

impl Patch {
    pub fn run(self) -> Outcome {
        let (source, is_piped) = (
            &self.selection.source,
            streams::is_standard_output(&self.output),
        );
        if is_piped && self.json {
            return Err(Failure::usage(
                "--json and -o - would both write to standard output",
            ));
        }
        let ends_in = |end: &str| {
            self.output
                .extension()
                .is_some_and(|it| it.eq_ignore_ascii_case(end))
        };
        // A file with such a name would hold the game's whole file, and might be shared as a patch.
        if let Some(other) = OTHER_PATCHES.into_iter().find(|end| ends_in(end)) {
            return Err(Failure::usage(format_args!(
                "a .{other} patch cannot be written; end the name in .ips"
            )));
        }
        streams::check_output(&source.saver(None), &self.output)?;
        let edits: Result<Vec<Edit>, _> = self.edits.iter().map(|text| text.parse()).collect();
        let (game, item) = self.selection.open(&source.options())?;
        let patch = game.patch(&item, &edits?)?;
        let bytes = if ends_in("ips") {
            patch.to_ips()
        } else {
            patch.to_file()
        }?;
        terminal::warn(patch.warnings());
        streams::output(&source.saver(Some(&game)), &self.output, &bytes)?;
        match is_piped {
            true => Ok(()),
            false => self.print(patch.changes()),
        }
    }

    fn print(&self, changes: &[ByteChange]) -> Outcome {
        let hex = |bytes: &[u8]| terminal::hex(bytes, "");
        let described = |it: &ByteChange| json!({"field": it.field, "offset": it.offset, "old": hex(&it.old), "new": hex(&it.new)});
        terminal::print(|out| match self.json {
            true => terminal::json_line(
                out,
                &json!({"changes": Vec::from_iter(changes.iter().map(described))}),
            ),
            false => changes.iter().try_for_each(|it| {
                writeln!(
                    out,
                    "{} at {:#x}: {} becomes {}",
                    it.field,
                    it.offset,
                    hex(&it.old),
                    hex(&it.new)
                )
            }),
        })
    }
}
