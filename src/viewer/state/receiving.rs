//! Decides whether chosen, dropped or pasted files are more art for the open game, or another game.

use std::path::Path;

use super::job::Job;
use super::opening::{OpenFailure, Opened, ReopenReason};
use super::viewer::Viewer;
use crate::formats::DropRole;
use crate::frontend::{ItemOptions, Link};
use crate::viewer::launch::Source;
use crate::viewer::wording::file_name;
use crate::{Error, ErrorKind, Game, Input, OptionKind, Result};

/// A snapshot of the viewer's state at the time when files were received.
struct DropContext {
    game: Game,
    source: Source,
    item: Option<String>,
    open_failure: Option<OpenFailure>,
    awaited_link: Option<Link>,
}

impl Viewer {
    pub(super) fn receive(&mut self, mut inputs: Vec<Input>) {
        // Sorting by length first puts numbered pages in numeric order.
        inputs.sort_by_cached_key(|input| (input.name().len(), input.name().into_owned()));
        let context = DropContext {
            game: self.opened.game.clone(),
            source: self.as_launch().source,
            item: self.item_name().map(str::to_owned),
            open_failure: self.notices.open_failure.clone(),
            awaited_link: self.awaited_link.clone(),
        };
        self.pending.game = Job::start(&*self.host, move || context.receive(&inputs));
    }

    /// Opens pasted text as a link, as a path, or else as the contents of a file, such as a hex
    /// dump.
    pub(super) fn paste(&mut self, text: String) -> Result<()> {
        let line = Some(text.trim()).filter(|line| !line.contains('\n'));
        let link = line.map(|line| line.split_once('#').map_or(line, |(_, link)| link));
        match (
            link.filter(|link| link.starts_with("v=")),
            line.map(Path::new),
        ) {
            (Some(link), _) => self.follow(link.parse()?),
            _ if text.trim_start().starts_with("retrocel play") => {
                return Err(Error::new(ErrorKind::Argument, "this is a command line")
                    .remedy("run it in a terminal, where it opens a window of its own"));
            }
            (_, Some(path)) if path.is_absolute() && path.exists() => {
                self.receive(vec![path.into()])
            }
            _ => self.receive(vec![Input::bytes("the pasted text", text.into_bytes())]),
        }
        Ok(())
    }
}

impl DropContext {
    fn receive(&self, inputs: &[Input]) -> Opened {
        if let Some(opened @ Opened::Game(..)) = self.retry_failed_open(inputs) {
            return opened;
        }
        let unrelated = Vec::from_iter(
            inputs
                .iter()
                .filter(|it| self.game.classify_drop(it).is_none()),
        );
        match (unrelated.first(), &self.item) {
            (Some(&only), _) if inputs.len() == 1 => self.open(Source::plain(only.clone())),
            (Some(_), _) => self.open_together(&unrelated, inputs),
            (None, item) => match (
                with_companions(&self.game, self.source.clone(), inputs.iter()),
                item,
            ) {
                ((source, false), Some(item)) => {
                    Opened::reopened(source, item, ReopenReason::OtherOptions)
                }
                ((source, _), _) => self.open(source),
            },
        }
    }

    fn open(&self, source: Source) -> Opened {
        Opened::game(source, self.awaited_link.as_ref())
    }

    /// Retries the game that last failed to open, with these inputs as the files that it lacked,
    /// such as the art for a city.
    fn retry_failed_open(&self, inputs: &[Input]) -> Option<Opened> {
        let OpenFailure { source, remedies } = self.open_failure.clone()?;
        let &option = remedies.iter().find(|it| it.kind() == OptionKind::Files)?;
        let options =
            (inputs.iter()).fold(source.options, |all, it| all.with_file(option, it.clone()));
        Some(self.open(Source { options, ..source }))
    }

    fn open_together(&self, unrelated: &[&Input], inputs: &[Input]) -> Opened {
        let opened = |input: Input| {
            let source = Source::plain(input);
            Some((source.open().ok()?, source))
        };
        // In a browser, the user may only be able to supply an install's files and not its folder.
        let whole = Input::gathered(inputs).and_then(opened);
        let alone = unrelated
            .iter()
            .filter_map(|&one| Some((one, opened(one.clone())?)));
        let alone = Vec::from_iter(alone);
        // Given a sprite and its pages, or a city and its art, one file opens and uses the others.
        let others = |one| {
            inputs
                .iter()
                .filter(move |&other| !std::ptr::eq(other, one))
        };
        let takes_all =
            |one, game: &Game| others(one).all(|other| game.classify_drop(other).is_some());
        let primary = alone
            .iter()
            .find(|&&(one, (ref game, _))| takes_all(one, game));
        let max_items = alone.iter().map(|(_, (game, _))| game.items().len()).max();
        let is_one_game = |(whole, _): &(Game, Source)| {
            let is_of_it = |(_, (game, _)): &(_, (Game, _))| game.title() == whole.title();
            Some(whole.items().len()) > max_items && alone.iter().all(is_of_it)
        };
        let is_same = |pair: &[(&Input, (Game, Source))]| {
            let [one, other] = [0, 1].map(|it| &pair[it].1.0);
            one.items() == other.items()
                && one
                    .files_read()
                    .iter()
                    .any(|it| other.files_read().contains(it))
        };
        match (primary, whole.filter(is_one_game), &alone[..]) {
            (None, Some((_, source)), _) => self.open(source),
            (None, None, []) => self.open(Source::plain(unrelated[0].clone())),
            (None, None, several) if !several.windows(2).all(is_same) => {
                let choice = |(input, (game, source)): &(&Input, (Game, Source))| {
                    (
                        format!("{}  ({})", file_name(input), game.title()),
                        source.clone(),
                    )
                };
                Opened::Several(several.iter().map(choice).collect())
            }
            _ => {
                let &(one, (ref game, ref source)) = primary.unwrap_or(&alone[0]);
                self.open(with_companions(game, source.clone(), others(one)).0)
            }
        }
    }
}

/// Adds the files that belong with the game to its source. Also returns whether one of them has
/// replaced the source's main input.
fn with_companions<'a>(
    game: &Game,
    mut source: Source,
    inputs: impl Iterator<Item = &'a Input>,
) -> (Source, bool) {
    let mut is_replaced = false;
    for input in inputs {
        match game.classify_drop(input) {
            Some(DropRole::AsOption(option)) => {
                source.options = source.options.with_file(option, input.clone())
            }
            Some(DropRole::OpenedWith(option, base)) if !is_replaced => {
                let own = source.options.files(option.name()).cloned();
                let mut files = Vec::from_iter(base.into_iter().chain(own));
                files.dedup_by(|a, b| a.name() == b.name());
                // Choices for the old item, such as a city's rotation, are not carried over.
                let options = ItemOptions::default().apply_to(source.options.unset(option.name()));
                source = Source {
                    input: Some(input.clone()),
                    options: files
                        .into_iter()
                        .fold(options, |all, file| all.with_file(option, file)),
                };
                is_replaced = true;
            }
            _ => {}
        }
    }
    (source, is_replaced)
}
