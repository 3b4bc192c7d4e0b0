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
    let together = (inputs.len() > 1).then(|| together(&strangers, inputs));
    let source = together
        .flatten()
        .unwrap_or_else(|| Source::plain(first.clone()));
    Opened::new(Visit::First, source)
}

fn together(strangers: &[&Input], inputs: &[Input]) -> Option<Source> {
    let opened = |input: Input| {
        let source = Source::plain(input);
        Some((source.open().ok()?, source))
    };
    // In a browser, an install's files may be all that can be brought of its folder.
    let whole = Input::gathered(inputs).and_then(opened);
    // Of a sprite and its pages, or a city and its art, one opens and takes the others in.
    let Some((one, (game, source))) = strangers
        .iter()
        .find_map(|&one| Some((one, opened(one.clone())?)))
    else {
        return whole.map(|(_, source)| source);
    };
    let others = inputs.iter().filter(|other| !std::ptr::eq(*other, one));
    let leaves_some_out = others.clone().any(|other| game.welcome(other).is_none());
    Some(match whole {
        Some((whole, source)) if leaves_some_out && whole.items().len() > game.items().len() => {
            source
        }
        _ => welcomed(&game, source, others).1,
    })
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
