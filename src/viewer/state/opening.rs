//! Opens a game. This work runs in the background, and does not touch the viewer's state.

use super::loaded::Loaded;
use super::open_game::OpenGame;
use super::session::Session;
use crate::frontend::{ItemOptions, Link, Moment, Setup};
use crate::viewer::launch::Source;
use crate::viewer::wording::file_name;
use crate::{Error, ErrorKind, GameOption, Hint, OptionKind, Options, Result};

/// A game fails to open if this many of its items are tried and none loads.
const ITEMS_TRIED: usize = 32;

/// The result of an attempt to open a game.
pub enum Opened {
    /// A new game opened, on its first item or on the item of the waiting link. The second field is
    /// the result of following that link.
    Game(Box<(OpenGame, Session)>, Option<Result<()>>),
    /// The same game was read again, with the item that was on the stage.
    Reopened(Box<(OpenGame, Loaded)>, ReopenReason),
    /// The input holds several games, and the user has to choose one.
    Several(Vec<(String, Source)>),
    Failed(Error, Option<Box<OpenFailure>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReopenReason {
    Reload,
    OtherOptions,
}

/// A source that failed to open, with the options that might make it open.
#[derive(Clone)]
pub struct OpenFailure {
    pub source: Source,
    pub remedies: Vec<GameOption>,
}

impl Opened {
    pub fn game(source: Source, awaited_link: Option<&Link>) -> Self {
        let outcome = OpenGame::open(source.clone()).and_then(|opened| {
            let link = awaited_link.filter(|link| opened.matches_link(link));
            let (session, link_result) = match link.map(|link| opened.linked_session(link)) {
                Some(Ok(session)) => (session, Some(Ok(()))),
                // The demo was opened only for the link, so the current game stays open.
                Some(Err(error)) if source.input.is_none() => {
                    return Ok(Self::Failed(error, None));
                }
                Some(Err(error)) => (opened.first_session()?, Some(Err(error))),
                None => (opened.first_session()?, None),
            };
            Ok(Self::Game(Box::new((opened, session)), link_result))
        });
        outcome.unwrap_or_else(|error| match several_in(&source, &error) {
            games if games.len() > 1 => Self::Several(games),
            _ => {
                let remedies = remedies(&error);
                Self::Failed(error, Some(Box::new(OpenFailure { source, remedies })))
            }
        })
    }

    pub fn reopened(source: Source, item: &str, reason: ReopenReason) -> Self {
        let outcome = OpenGame::open(source).and_then(|opened| {
            let loaded = Loaded::new(&opened.game, item, opened.source.options.clone())?;
            Ok(Self::Reopened(Box::new((opened, loaded)), reason))
        });
        outcome.unwrap_or_else(|error| Self::Failed(error, None))
    }
}

impl OpenGame {
    /// Returns whether a link refers to this game. Several files can have the same title, so the
    /// game must also have the link's item.
    pub(super) fn matches_link(&self, link: &Link) -> bool {
        match (&link.game, &self.source.input) {
            (Some(title), Some(_)) => {
                title == self.game.title() && self.position_of(&link.item).is_some()
            }
            (title, input) => title.is_none() && input.is_none(),
        }
    }

    fn linked_session(&self, link: &Link) -> Result<Session> {
        let options = ItemOptions::of(&link.options).apply_to(self.source.options.clone());
        let loaded = Loaded::new(&self.game, &link.item, options)?;
        Session::new(loaded, link.setup.clone(), link.moment.clone())
    }

    /// Returns a session for the first item that loads. If none does, the error is that of the
    /// first item.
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
    let games = input.map(|it| crate::formats::find_all_games(it, &Options::new()));
    let choice = |(game, input)| {
        (
            format!("{}  ({game})", file_name(&input)),
            Source::plain(input),
        )
    };
    games.into_iter().flatten().map(choice).collect()
}

/// Returns the options that might fix a failure to open.
fn remedies(error: &Error) -> Vec<GameOption> {
    let message = error.message();
    let is_named = |option: &GameOption| {
        (message.hints())
            .any(|hint| matches!(hint, Hint::Option { name, .. } if *name == option.name()))
    };
    // A file without a signature can be read once the user says what it is.
    let identifies = |option: &GameOption| {
        error.kind() == ErrorKind::Unrecognized && option.kind() == OptionKind::Text
    };
    let helps = |option: &GameOption| {
        option.is_read_on_opening() && (is_named(option) || identifies(option))
    };
    GameOption::all().filter(helps).collect()
}
