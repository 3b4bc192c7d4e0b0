//! The library's messages, in the window's words.

use crate::{GameOption, Hint, Input, Message};

pub fn in_window(message: &Message) -> String {
    message.worded(|hint| match hint {
        Hint::Option { name, value } => {
            let mut labels = GameOption::all()
                .filter(|it| it.name() == *name)
                .map(|it| it.label());
            let value = value
                .as_ref()
                .map(|value| format!(" at {value}"))
                .unwrap_or_default();
            match (labels.next(), *name) {
                (_, "gfx") => "an art file".to_owned(),
                (_, "for") => "“A sheet for”".to_owned(),
                (_, "all-frames") => "“Frames in no animation too”".to_owned(),
                (_, "page-size") => "page size".to_owned(),
                (Some(label), _) => format!("the option “{label}”{value}"),
                // Only the command has it.
                (None, _) => format!("the command's --{name}{value}"),
            }
        }
        other => other.to_string(),
    })
}

/// The last part of its name.
pub fn file_name(input: &Input) -> String {
    let name = input.name();
    crate::text::printable(
        name.rsplit(['/', '\\'])
            .find(|part| !part.is_empty())
            .unwrap_or(&name),
    )
}
