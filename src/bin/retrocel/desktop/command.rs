//! Builds the command line that reproduces what the viewer is showing.

use std::path::Path;

use retrocel::frontend::{Form, SETTINGS};
use retrocel::viewer::Launch;
use retrocel::{Input, OptionKind, Options};

use super::shell::Shell;
use crate::streams;

/// Returns the shell that the line is quoted for, and the line that runs `command` on `launch`.
pub fn line(command: &str, launch: &Launch) -> (Shell, String) {
    let words = words(launch);
    let shell = Shell::for_words(&words);
    let words: Vec<_> = words.iter().map(|word| shell.quoted(word)).collect();
    (shell, format!("retrocel {command} {}", words.join(" ")))
}

fn words(
    Launch {
        source,
        item,
        setup,
        moment,
        is_paused,
        ..
    }: &Launch,
) -> Vec<String> {
    let mut words = Vec::from_iter(source.input.as_ref().map(path_argument));
    words.extend(
        item.iter()
            .flat_map(|item| ["--item".to_owned(), item.clone()]),
    );
    for setting in &SETTINGS {
        for value in setting.values(setup) {
            words.push(format!("--{}", setting.name));
            words.extend((setting.form != Form::Switch).then_some(value));
        }
    }
    words.extend(option_words(&source.options));
    let ticks = moment.releases.iter().map(|tick| ("--release", tick));
    let ticks = ticks.chain((moment.tick.0 > 0).then_some(("--tick", &moment.tick)));
    words.extend(ticks.flat_map(|(flag, tick)| [flag.to_owned(), tick.to_string()]));
    words.extend(is_paused.then(|| "--paused".to_owned()));
    words
}

fn option_words(options: &Options) -> Vec<String> {
    let mut words = Vec::new();
    for (name, file) in options.replaced() {
        words.extend([
            "--replace".to_owned(),
            format!("{name}={}", path_argument(file)),
        ]);
    }
    for option in retrocel::GameOption::distinct() {
        let (name, flag) = (option.name(), format!("--{}", option.name()));
        for file in options.files(name) {
            words.extend([flag.clone(), path_argument(file)]);
        }
        if let Some(text) = options.text(name) {
            words.push(flag);
            words.extend((option.kind() != OptionKind::Switch).then(|| text.to_owned()));
        }
    }
    words
}

/// Returns the argument that names `input`. A path on disk is made absolute, because the line may
/// be pasted in any folder. A path inside a ROM stays as it is.
fn path_argument(input: &Input) -> String {
    let name = input.name();
    if input.path().is_none() && name == streams::INPUT_NAME {
        return "-".to_owned();
    }
    let path = Path::new(&*name);
    let is_on_disk = path.exists() || path.ancestors().any(Path::is_file);
    let absolute = std::path::absolute(path).ok().filter(|_| is_on_disk);
    absolute.as_deref().unwrap_or(path).display().to_string()
}

#[cfg(all(test, unix))]
mod tests {
    use clap::Parser;

    use super::*;

    fn parsed<'a>(words: impl IntoIterator<Item = &'a str>) -> Launch {
        let crate::Command::Play(flags) =
            crate::Command::parse_from(["retrocel"].into_iter().chain(words))
        else {
            unreachable!("the command is `play`");
        };
        crate::desktop::run::launch(&flags).unwrap()
    }

    #[test]
    fn the_copied_line_gives_the_same_again_through_a_shell() {
        let path = "/it's a $game /alfred";
        for flags in [
            "--item room/9 --set sprite.0.x=-7 --set sprite.0.movement.0=0x2B --rate 59.94 --movement-bits documented",
            "--item sprite/1 --weapon 9200:2 --anim 3 --variant 1 --mirror --gfx b --gfx a --release 9 --tick 12 --paused",
            "--item sprite --replace so/a.dat=b=c --replace d=e --frame 2 --fade --rotate 2 --base 2000000 --header 2000010",
        ] {
            let launch = parsed(["play", path].into_iter().chain(flags.split(' ')));
            let script = format!(
                "retrocel() {{ printf '%s\\n' \"$@\"; }}; {}",
                line("play", &launch).1
            );
            let words = std::process::Command::new("sh")
                .args(["-c", &script])
                .output()
                .unwrap()
                .stdout;
            let pasted = parsed(str::from_utf8(&words).unwrap().lines());
            assert_eq!(format!("{pasted:?}"), format!("{launch:?}"), "{script}");
        }
        let edited = parsed("play --item alfred/room --set sprite.0.movement.0=890".split(' '));
        assert_eq!(
            line("play", &edited).1,
            "retrocel play --item alfred/room --set sprite.0.movement.0=0x037A"
        );
    }
}
