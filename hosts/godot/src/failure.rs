//! Converts the library's errors to Godot's error codes, with messages that name the add-on's API.

use godot::global::Error as Code;
use retrocel::{ErrorKind, Hint, Message};

#[derive(Clone)]
pub struct Failure {
    pub code: Code,
    pub message: String,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn new(code: Code, message: impl ToString) -> Self {
        Self {
            code,
            message: message.to_string(),
        }
    }
}

pub fn invalid(problem: impl ToString) -> Failure {
    Failure::new(Code::ERR_INVALID_PARAMETER, problem)
}

/// Returns the code for a script, and stores the message for `get_error_message`.
pub fn record(outcome: Outcome, last_error: &mut String) -> Code {
    let Failure { code, message } = outcome.err().unwrap_or(Failure::new(Code::OK, ""));
    *last_error = message;
    code
}

impl From<retrocel::Error> for Failure {
    fn from(error: retrocel::Error) -> Self {
        let code = match error.kind() {
            ErrorKind::Io => Code::ERR_FILE_CANT_READ,
            ErrorKind::Unrecognized | ErrorKind::Unsupported => Code::ERR_FILE_UNRECOGNIZED,
            ErrorKind::Truncated | ErrorKind::Invalid => Code::ERR_FILE_CORRUPT,
            ErrorKind::Limit => Code::ERR_OUT_OF_MEMORY,
            ErrorKind::Missing => Code::ERR_FILE_MISSING_DEPENDENCIES,
            ErrorKind::NotFound => Code::ERR_DOES_NOT_EXIST,
            ErrorKind::Argument => Code::ERR_INVALID_PARAMETER,
            _ => Code::FAILED,
        };
        Self::new(code, message_text(&error.message()))
    }
}

/// Returns a message's text, with its hints expressed as the add-on's options and methods.
pub fn message_text(message: &Message) -> String {
    message.worded(|hint| match hint {
        Hint::Option {
            name, value: None, ..
        } => format!("the option \"{name}\""),
        Hint::Option {
            name,
            value: Some(value),
            ..
        } => format!("the option \"{name}\": \"{value}\""),
        Hint::ItemList => "get_items()".to_owned(),
        Hint::AnimationList => "get_animation_names()".to_owned(),
        other => other.to_string(),
    })
}
