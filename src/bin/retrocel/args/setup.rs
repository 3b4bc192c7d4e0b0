//! The playback flags, which set up a player at tick 0.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use retrocel::frontend::{self, Form, SETTINGS, Setting};
use retrocel::{Asset, Player};

use crate::wording::as_flags;

/// Every playback [`Setting`] that was given, by its flag of the same name.
#[derive(Clone, Debug, Default)]
pub struct Setup(Vec<(&'static str, String)>);

impl Setup {
    pub fn parsed(&self) -> retrocel::Result<frontend::Setup> {
        let mut setup = frontend::Setup::default();
        for (name, text) in &self.0 {
            Setting::named(name).map_or(Ok(()), |setting| setting.read(&mut setup, text))?;
        }
        Ok(setup)
    }

    /// Returns the name of each flag that was given.
    pub fn given(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|&(name, _)| name)
    }

    /// Returns a player of `asset` at tick 0, set up as the flags say.
    pub fn player(&self, asset: &Asset) -> retrocel::Result<Player> {
        self.parsed()?.player(asset)
    }
}

fn flag(setting: &'static Setting) -> Arg {
    let flag = Arg::new(setting.name)
        .long(setting.name)
        .conflicts_with_all(setting.conflicts_with);
    let flag = flag.help_heading(setting.heading).help(setting.help);
    match setting.form {
        Form::Switch => flag.action(ArgAction::SetTrue),
        Form::Choice(name, words) => flag
            .value_name(name)
            .value_parser(PossibleValuesParser::new(words)),
        Form::Assignments(name) => flag
            .value_name(name)
            .value_parser(assignment)
            .action(ArgAction::Append),
        Form::Value(name) => flag
            .value_name(name)
            .allow_negative_numbers(true)
            .value_parser(|text: &str| {
                let read = setting.read(&mut frontend::Setup::default(), text);
                read.map(|()| text.to_owned())
                    .map_err(|error| as_flags(&error.message()))
            }),
    }
}

impl FromArgMatches for Setup {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = SETTINGS.iter().flat_map(|setting| {
            let texts = match setting.form {
                Form::Switch => {
                    Vec::from_iter(matches.get_flag(setting.name).then(|| true.to_string()))
                }
                _ => Vec::from_iter(
                    matches
                        .get_many(setting.name)
                        .into_iter()
                        .flatten()
                        .cloned(),
                ),
            };
            texts.into_iter().map(|text| (setting.name, text))
        });
        Ok(Self(given.collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|setup| *self = setup)
    }
}

impl Args for Setup {
    fn augment_args(command: Command) -> Command {
        command.args(SETTINGS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// Checks that `text` has the form `FIELD=NUMBER`. Whether the sprite has that field, and whether
/// the value fits it, is checked later.
pub fn assignment(text: &str) -> Result<String, &'static str> {
    let is_number = |value: &str| {
        let digits = value
            .strip_prefix('-')
            .unwrap_or(value)
            .to_ascii_lowercase();
        let (radix, digits) = digits
            .strip_prefix("0x")
            .map_or((10, &*digits), |hex| (16, hex));
        !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
    };
    match text.split_once('=') {
        Some((field, value)) if !field.is_empty() && is_number(value.trim()) => Ok(text.to_owned()),
        _ => Err("write it as in movement.0=0x001F, x=-20 or sprite.3.z=1"),
    }
}
