//! The command line that plays what is on the stage.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use crate::args::{Reading, Setup, Source};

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
    flags.extend(source.gfx.iter().map(|page| ("--gfx", Some(located(page)))));
    flags.extend([
        ("--palette", file(&source.palette)),
        ("--skeleton", file(&source.skeleton)),
        ("--palette-offset", text(source.palette_offset)),
        ("--palette-stride", text(source.palette_stride)),
        ("--base", text(source.base)),
        ("--header", text(source.header)),
        ("--weapon", text(source.weapon)),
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
    let switches = [("--fade", source.fade), ("--mirror", setup.mirror)];
    words.extend(
        switches
            .into_iter()
            .filter(|&(_, is_on)| is_on)
            .map(|(flag, _)| flag.to_owned()),
    );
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
