//! The `retrocel` command. It uses the library's public API and nothing else.

mod args;
mod batch;
mod check;
mod contact;
#[cfg(feature = "viewer")]
mod desktop;
mod diff;
mod export;
mod export_all;
mod extract;
mod failure;
mod flags;
mod hydrate;
mod inspect;
mod interrupt;
mod list;
mod patch;
mod records;
mod render;
mod standard_output;
mod streams;
mod terminal;
mod trace;
mod wording;

use std::env;
use std::ffi::OsString;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};
use retrocel::frontend::printable;

use failure::{Failure, Outcome};

const EXAMPLES: &str = "\
PATH is a ROM, a game's folder, an archive of either, a single file, or - for standard
input. Without it, every command works on the built-in demo. Without a command, PATH is played.

Examples:
  retrocel                                    Open the demo in a window
  retrocel game.nds --item enemy/0            Watch one item of a game
  retrocel list game.nds                      See what a game holds
  retrocel render --item alfred/room -o room.png
  retrocel export --item castlevania/knight -o knight.gif
  retrocel diff game.nds modded.nds           See what a mod has changed
  retrocel help render                        All the flags of one command";

/// Plays sprite animations straight from the data files of Castlevania (DS), Disgaea PC, Alfred
/// Pelrock and SimCity 2000
#[derive(Parser)]
#[command(
    name = "retrocel", bin_name = "retrocel",
    version,
    max_term_width = 100,
    override_usage = "retrocel [COMMAND] [PATH] [OPTIONS]",
    after_help = EXAMPLES
)]
enum Command {
    Play(args::Play),
    List(list::List),
    Inspect(inspect::Inspect),
    Hydrate(hydrate::Hydrate),
    Render(render::Render),
    Trace(trace::Trace),
    Export(export::Export),
    Flags(flags::Flags),
    Patch(patch::Patch),
    Extract(extract::Extract),
    Diff(diff::Diff),
    Check(check::Check),
}

fn main() -> ExitCode {
    interrupt::install();
    let words = with_default_command(env::args_os().collect());
    // If a command had to be added, the program may have been started from Explorer.
    #[cfg(all(windows, feature = "viewer"))]
    if words.len() > env::args_os().len() {
        desktop::explorer::leave_own_console();
    }
    let outcome = match Command::try_parse_from(&words) {
        Ok(command) => terminal::with_unpacking_progress(|| command.run()),
        Err(error) => {
            let error = with_printable_words(error, &words);
            alert(&error);
            if error.use_stderr() {
                error.exit();
            }
            print_help(&error)
        }
    };
    let (status, failure) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(failure @ Failure::Job(_)) => (1, failure),
        Err(failure @ Failure::Usage(_)) => (2, failure),
    };
    terminal::tell(format_args!("error: {failure}"));
    alert(&failure);
    ExitCode::from(status)
}

/// Returns `error` without any characters that could control a terminal. clap quotes the argument
/// that it refuses, so the error is made again by parsing printable copies of the arguments.
fn with_printable_words(error: clap::Error, words: &[OsString]) -> clap::Error {
    let printable = words.iter().map(|word| printable(&word.to_string_lossy()));
    Command::try_parse_from(printable).err().unwrap_or(error)
}

/// Prints the help or the version. As with any other result, a failure to write it is an error.
fn print_help(help: &clap::Error) -> Outcome {
    match io::stdout().is_terminal() {
        true => Ok(help.print()?),
        false => terminal::print(|out| write!(out, "{}", help.render())),
    }
}

/// Shows an error in a dialog, if the program has closed its console on Windows.
fn alert(_error: &dyn Display) {
    #[cfg(all(windows, feature = "viewer"))]
    desktop::explorer::alert(&_error.to_string());
}

impl Command {
    fn run(self) -> Outcome {
        match self {
            #[cfg(feature = "viewer")]
            Self::Play(flags) => desktop::run(&flags),
            #[cfg(not(feature = "viewer"))]
            Self::Play(_) => Err(Failure::job(
                "this build has no window; build it with the `viewer` feature, or see \
                 `retrocel --help` for the other commands",
            )),
            Self::List(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Hydrate(command) => command.run(),
            Self::Render(command) => command.run(),
            Self::Trace(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::Flags(command) => command.run(),
            Self::Patch(command) => command.run(),
            Self::Extract(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Check(command) => command.run(),
        }
    }
}

/// Puts `play` in front, unless the first word is a command or looks like a mistyped one.
fn with_default_command(mut words: Vec<OsString>) -> Vec<OsString> {
    let plays = words.get(1).is_none_or(|first| {
        let Err(error) = Command::command().try_get_matches_from(&words[..2]) else {
            return false;
        };
        let is_word = first.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic);
        let is_typo = is_word && error.get(ContextKind::SuggestedSubcommand).is_some();
        match error.kind() {
            ErrorKind::InvalidSubcommand => !is_typo || Path::new(first).exists(),
            kind => kind == ErrorKind::UnknownArgument,
        }
    });
    if plays {
        words.insert(words.len().min(1), "play".into());
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flags_of_every_command_are_consistent() {
        Command::command().debug_assert();
    }

    #[test]
    fn a_path_or_a_flag_means_play_and_a_mistyped_command_does_not() {
        let first =
            |line: &str| with_default_command(line.split(' ').map(Into::into).collect()).remove(1);
        for line in [
            "r",
            "r game.nds",
            "r --item a",
            "r lists/x.nds --item a",
            "r play",
        ] {
            assert_eq!(first(line), "play", "{line}");
        }
        for word in ["list", "render", "rendr", "help", "--help", "-V"] {
            assert_eq!(first(&format!("r {word}")), word);
        }
    }
}
