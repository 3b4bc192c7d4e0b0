//! The command line that plays what is on the stage.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use retrocel::{Input, OptionKind, Options};

use crate::args::{Reading, Setup, Source, distinct_options};

/// Quoted for a POSIX shell, or on Windows for PowerShell.
pub fn line(source: &Source, item: &str, setup: &Setup) -> String {
    let words = words(source, item, setup);
    words
        .iter()
        .map(|word| quoted(word))
        .collect::<Vec<_>>()
        .join(" ")
}

fn words(source: &Source, item: &str, setup: &Setup) -> Vec<String> {
    fn text(value: Option<impl ToString>) -> Option<String> {
        value.map(|value| value.to_string())
    }
    let file = |path: &Option<PathBuf>| path.as_deref().map(located);
    let mut flags = vec![("--item", Some(item.to_owned()))];
    flags.extend([
        ("--anim", text(setup.anim)),
        ("--frame", text(setup.frame)),
        ("--variant", text(setup.variant)),
        (
            "--rate",
            setup
                .rate
                .map(|rate| format!("{}/{}", rate.ticks(), rate.seconds())),
        ),
        (
            "--movement-bits",
            text((setup.movement_bits == Reading::Documented).then_some("documented")),
        ),
    ]);
    flags.extend(setup.set.iter().map(|edit| ("--set", Some(edit.clone()))));

    let mut words = vec!["retrocel".to_owned(), "play".to_owned()];
    words.extend(file(&source.path));
    words.extend(
        flags
            .into_iter()
            .filter_map(|(flag, value)| Some([flag.to_owned(), value?]))
            .flatten(),
    );
    words.extend(option_words(&source.options()));
    words.extend(setup.mirror.then(|| "--mirror".to_owned()));
    words
}

fn option_words(options: &Options) -> Vec<String> {
    let mut words = Vec::new();
    for option in distinct_options() {
        let (name, flag) = (option.name(), format!("--{}", option.name()));
        for path in options.files(name).filter_map(Input::path) {
            words.extend([flag.clone(), located(path)]);
        }
        if let Some(text) = options.text(name) {
            words.push(flag);
            words.extend((option.kind() != OptionKind::Switch).then(|| text.to_owned()));
        }
    }
    words
}

/// Absolute, since the line may be pasted in any folder. A path inside a ROM stays as it is.
fn located(path: &Path) -> String {
    let absolute = std::path::absolute(path).ok().filter(|_| path.exists());
    absolute.as_deref().unwrap_or(path).display().to_string()
}

fn quoted(word: &str) -> Cow<'_, str> {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_./:=".contains(letter);
    if !word.is_empty() && word.chars().all(is_plain) {
        return word.into();
    }
    let quote = if cfg!(windows) { "''" } else { r"'\''" };
    format!("'{}'", word.replace('\'', quote)).into()
}
