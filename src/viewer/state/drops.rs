//! What dropped files come to: more art for the open game, or another game.

use super::job::Job;
use super::pending::{Opened, Visit};
use super::viewer::Viewer;
use crate::formats::Welcome;
use crate::viewer::launch::Source;
use crate::{Game, Input};

impl Viewer {
    pub(super) fn receive(&mut self, mut inputs: Vec<Input>) {
        // Pages go by their numbers.
        inputs.sort_by_cached_key(|input| (input.name().len(), input.name().into_owned()));
        let (game, source) = (self.library.game.clone(), self.library.source.clone());
        self.pending.game = Job::start(&*self.host, move || received(&game, source, &inputs));
    }
}

fn received(game: &Game, source: Source, inputs: &[Input]) -> Opened {
    let strangers: Vec<_> = inputs
        .iter()
        .filter(|input| game.welcome(input).is_none())
        .collect();
    let Some(&first) = strangers.first() else {
        let (visit, source) = welcomed(game, source, inputs.iter());
        return Opened::new(visit, source);
    };
    // Of a sprite and its pages, or a city and its art, one opens and takes the others in.
    let mut opened = strangers.into_iter().filter_map(|stranger| {
        let source = Source::plain(stranger.clone());
        Some((stranger, source.open().ok()?, source))
    });
    let others =
        |one: &Input| Vec::from_iter(inputs.iter().filter(|other| !std::ptr::eq(*other, one)));
    let whole = || {
        Input::gathered(inputs)
            .map(Source::plain)
            .filter(|it| it.open().is_ok())
    };
    let source = match (inputs.len() > 1).then(|| opened.next()) {
        Some(Some((one, game, source))) => {
            // In a browser, an install's files may be all that can be brought of its folder.
            let leaves_some_out = others(one)
                .iter()
                .any(|other| game.welcome(other).is_none());
            (leaves_some_out.then(whole).flatten())
                .unwrap_or_else(|| welcomed(&game, source, others(one).into_iter()).1)
        }
        Some(None) => whole().unwrap_or_else(|| Source::plain(first.clone())),
        None => Source::plain(first.clone()),
    };
    Opened::new(Visit::First, source)
}

fn welcomed<'a>(
    game: &Game,
    mut source: Source,
    inputs: impl Iterator<Item = &'a Input>,
) -> (Visit, Source) {
    let mut visit = Visit::Adjusted;
    for input in inputs {
        match game.welcome(input) {
            Some(Welcome::AsOption(option)) => {
                source.options = source.options.with_file(option, input.clone())
            }
            Some(Welcome::OpenedWith(option, base)) if visit != Visit::First => {
                let mut files: Vec<_> = base
                    .into_iter()
                    .chain(source.options.files(option.name()).cloned())
                    .collect();
                files.dedup_by(|a, b| a.name() == b.name());
                let options = source.options.unset(option.name());
                let options = files
                    .into_iter()
                    .fold(options, |options, file| options.with_file(option, file));
                (visit, source) = (
                    Visit::First,
                    Source {
                        input: Some(input.clone()),
                        options,
                    },
                );
            }
            _ => {}
        }
    }
    (visit, source)
}
