//! Rewords the library's messages so that they name the command's flags and subcommands.

use retrocel::{Hint, Message};

pub fn as_flags(message: &Message) -> String {
    message.worded(|hint| match hint {
        Hint::Option { name, value, .. } => match value {
            Some(value) => format!("--{name} {value}"),
            None => format!("--{name}"),
        },
        Hint::ItemList => "`retrocel list`".to_owned(),
        Hint::AnimationList => "`retrocel inspect`".to_owned(),
        other => other.to_string(),
    })
}
