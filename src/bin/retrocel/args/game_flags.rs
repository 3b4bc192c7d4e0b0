//! The flags for the options that the games declare.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};
use retrocel::{GameOption, OptionKind, Options};

/// Every [`GameOption`], as a flag of the same name.
#[derive(Clone, Debug, Default)]
pub struct GameFlags(pub Options);

fn flag(option: GameOption) -> Arg {
    let name = option.name();
    let readers: Vec<_> = GameOption::all().filter(|it| it.name() == name).collect();
    let flag = Arg::new(name).long(name).requires_all(option.partner());
    let flag = flag.conflicts_with_all(option.conflicts_with());
    let (heading, mut help) = match readers[..] {
        [only] => (only.game(), only.help().to_owned()),
        _ => {
            let meaning = |it: &GameOption| format!("{}: {}", it.game(), it.help());
            let meanings: Vec<_> = readers.iter().map(meaning).collect();
            ("Options of several games", meanings.join("\n"))
        }
    };
    if option.is_repeatable() {
        help += "\nRepeatable";
    }
    let flag = flag.help_heading(heading).help(help);
    let action = match option.is_repeatable() {
        true => ArgAction::Append,
        false => ArgAction::Set,
    };
    let valued = flag.clone().value_name(option.placeholder()).action(action);
    match option.kind() {
        OptionKind::Switch => flag.action(ArgAction::SetTrue),
        OptionKind::File | OptionKind::Files => valued.value_parser(value_parser!(PathBuf)),
        OptionKind::Choice(words) => valued.value_parser(PossibleValuesParser::new(words)),
        _ => valued
            .allow_hyphen_values(true)
            .value_parser(move |text: &str| {
                let checked = Options::new().set(name, text).map(|_| text.to_owned());
                checked.map_err(|error| crate::wording::as_flags(&error.message()))
            }),
    }
}

fn read(options: Options, option: GameOption, matches: &ArgMatches) -> retrocel::Result<Options> {
    let name = option.name();
    match option.kind() {
        OptionKind::Switch => options.set(name, &matches.get_flag(name).to_string()),
        OptionKind::File | OptionKind::Files => (matches.get_many::<PathBuf>(name).into_iter())
            .flatten()
            .try_fold(options, |options, path| options.set_file(name, path)),
        _ => (matches.get_many::<String>(name).into_iter().flatten())
            .try_fold(options, |options, text| options.set(name, text)),
    }
}

impl FromArgMatches for GameFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = GameOption::distinct()
            .try_fold(self.0.clone(), |options, it| read(options, it, matches))
            .map_err(|error| clap::Error::raw(clap::error::ErrorKind::InvalidValue, error))?;
        Ok(())
    }
}

impl Args for GameFlags {
    fn augment_args(command: Command) -> Command {
        command.args(GameOption::distinct().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}
