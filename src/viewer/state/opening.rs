//! The work of opening a game, which is done in the background and touches no state.

use super::loaded::Loaded;
use super::open_game::OpenGame;
use super::session::Session;
use crate::frontend::{ItemOptions, Link, Moment, Setup};
use crate::viewer::launch::Source;
use crate::viewer::wording::file_name;
use crate::{Error, ErrorKind, GameOption, Hint, OptionKind, Options, Result};

/// A game is refused if none of this many of its items loads.
const ITEMS_TRIED: usize = 32;

/// What an attempt to open something comes to.
pub enum Opened {
    /// It is another game, with its first item or that of the link that was waiting.
    Game(Box<(OpenGame, Session)>, Option<Result<()>>),
    /// It is the same game read afresh, with the item that was on the stage.
    Again(Box<(OpenGame, Loaded)>, Reason),
    /// It holds several games, of which the user has to choose one.
    Several(Vec<(String, Source)>),
    Refused(Error, Option<Box<Refusal>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Reload,
    OtherOptions,
}

/// What failed to open, with the options that might open it.
#[derive(Clone)]
pub struct Refusal {
    pub source: Source,
    pub remedies: Vec<GameOption>,
}

impl Opened {
    pub fn game(source: Source, awaited: Option<&Link>) -> Self {
        let outcome = OpenGame::open(source.clone()).and_then(|opened| {
            let link = awaited.filter(|link| opened.is_meant_by(link));
            let (session, followed) = match link.map(|link| opened.linked(link)) {
                Some(Ok(session)) => (session, Some(Ok(()))),
                // The demo was opened only for the link, so the game that is open stays.
                Some(Err(error)) if source.input.is_none() => {
                    return Ok(Self::Refused(error, None));
                }
                Some(Err(error)) => (opened.first_session()?, Some(Err(error))),
                None => (opened.first_session()?, None),
            };
            Ok(Self::Game(Box::new((opened, session)), followed))
        });
        outcome.unwrap_or_else(|error| match several_in(&source, &error) {
            games if games.len() > 1 => Self::Several(games),
            _ => {
                let remedies = remedies(&error);
                Self::Refused(error, Some(Box::new(Refusal { source, remedies })))
            }
        })
    }

    pub fn again(source: Source, item: &str, reason: Reason) -> Self {
        let outcome = OpenGame::open(source).and_then(|opened| {
            let loaded = Loaded::new(&opened.game, item, opened.source.options.clone())?;
            Ok(Self::Again(Box::new((opened, loaded)), reason))
        });
        outcome.unwrap_or_else(|error| Self::Refused(error, None))
    }
}

impl OpenGame {
    /// Several files have one game's title, so it must have the item too.
    pub(super) fn is_meant_by(&self, link: &Link) -> bool {
        match (&link.game, &self.source.input) {
            (Some(title), Some(_)) => {
                title == self.game.title() && self.position_of(&link.item).is_some()
            }
            (title, input) => title.is_none() && input.is_none(),
        }
    }

    fn linked(&self, link: &Link) -> Result<Session> {
        let options = ItemOptions::of(&link.options).laid_over(self.source.options.clone());
        let loaded = Loaded::new(&self.game, &link.item, options)?;
        Session::new(loaded, link.setup.clone(), link.moment.clone())
    }

    /// Returns the first item that loads, or else why the very first does not.
    fn first_session(&self) -> Result<Session> {
        let session = |&item: &usize| {
            let loaded = Loaded::new(
                &self.game,
                self.items()[item].name(),
                self.source.options.clone(),
            )?;
            Session::new(loaded, Setup::default(), Moment::default())
        };
        let (first, rest) = self
            .matches
            .split_at(self.matches.len().min(ITEMS_TRIED / 2));
        let spread = rest
            .iter()
            .step_by(rest.len().div_ceil(ITEMS_TRIED / 2).max(1));
        let mut tries = first.iter().chain(spread).map(session);
        let first = tries.next().unwrap_or_else(|| {
            let name = self
                .source
                .input
                .as_ref()
                .map(file_name)
                .unwrap_or_default();
            let cause = self.game.skipped().first().map(|it| format!(": {it}"));
            let problem = format_args!("{name} holds no item{}", cause.unwrap_or_default());
            Err(Error::new(ErrorKind::Missing, problem))
        });
        first.or_else(|error| tries.find_map(Result::ok).ok_or(error))
    }
}

fn several_in(source: &Source, error: &Error) -> Vec<(String, Source)> {
    let input = (source.input.as_ref()).filter(|_| error.kind() == ErrorKind::Argument);
    let games = input.map(|it| crate::formats::rivals(it, &Options::new()));
    let choice = |(game, input)| {
        (
            format!("{}  ({game})", file_name(&input)),
            Source::plain(input),
        )
    };
    games.into_iter().flatten().map(choice).collect()
}

/// Returns the options that might open what `error` refuses.
fn remedies(error: &Error) -> Vec<GameOption> {
    let message = error.message();
    let is_named = |option: &GameOption| {
        (message.hints())
            .any(|hint| matches!(hint, Hint::Option { name, .. } if *name == option.name()))
    };
    // A file without a signature is read once the user says what it is.
    let identifies = |option: &GameOption| {
        error.kind() == ErrorKind::Unrecognized && option.kind() == OptionKind::Text
    };
    let helps = |option: &GameOption| {
        option.is_read_on_opening() && (is_named(option) || identifies(option))
    };
    GameOption::all().filter(helps).collect()
}
