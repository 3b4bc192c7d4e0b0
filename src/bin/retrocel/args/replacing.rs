//! The `--replace` flag, which names files to read in place of the game's own.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};
use retrocel::Options;

#[derive(Args, Clone, Debug, Default)]
pub struct Replacing {
    /// Read FILE in place of the game's own file NAME, even inside a ROM or a container, as in
    /// so/p_zombi.dat=mine.dat; `retrocel inspect` names an item's files. Repeatable
    #[arg(
        long = "replace", id = "replace", value_name = "NAME=FILE",
        value_parser = OsStringValueParser::new().try_map(name_and_file)
    )]
    pairs: Vec<(String, PathBuf)>,
}

impl Replacing {
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    pub fn apply_to(&self, options: Options) -> Options {
        (self.pairs.iter()).fold(options, |options, (name, file)| options.replace(name, file))
    }

    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.pairs.iter().map(|(_, file)| file)
    }
}

fn name_and_file(word: OsString) -> Result<(String, PathBuf), &'static str> {
    let text = word
        .to_str()
        .ok_or("it is not valid Unicode; rename the file")?;
    match text.split_once('=') {
        Some((name, file)) if !name.is_empty() && !file.is_empty() => {
            Ok((name.into(), file.into()))
        }
        _ => Err(
            "write the game's name for the file and then your own, as in so/p_zombi.dat=mine.dat",
        ),
    }
}
