//! Rewords the library's messages for the window, which has controls in place of flags.

use crate::{GameOption, Hint, Input, Message};

const ART: &str = "an art file";

pub fn in_window(message: &Message) -> String {
    let text = message.worded(|hint| match hint {
        Hint::Option { name, value } => {
            let mut options = GameOption::all().filter(|it| it.name() == *name);
            let value = value
                .as_ref()
                .map(|value| format!(" at {value}"))
                .unwrap_or_default();
            match (options.next().map(|it| it.label()), *name) {
                (_, "gfx") => ART.to_owned(),
                (_, "for") => "“A sheet for”".to_owned(),
                (_, "all-frames") => "“Frames in no animation too”".to_owned(),
                (_, "background") => "a backdrop".to_owned(),
                (_, "view") => "“On the stage” as the area".to_owned(),
                (Some(label), _) => format!("the option “{label}”{value}"),
                (None, _) => format!("the {}{value}", name.replace('-', " ")),
            }
        }
        Hint::ItemList => "the list of items".to_owned(),
        Hint::AnimationList => "the list of animations".to_owned(),
    });
    // On the command line a file is given to a flag, but in the window it is simply chosen.
    text.replace(&format!("give {ART} the"), "choose the")
}

/// Returns the last component of an input's name.
pub fn file_name(input: &Input) -> String {
    let name = input.name();
    crate::text::printable(
        name.rsplit(['/', '\\'])
            .find(|part| !part.is_empty())
            .unwrap_or(&name),
    )
}
