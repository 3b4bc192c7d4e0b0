//! Reads and writes what follows the `#` in a link to the web page. Users keep links, so every
//! version of the format must stay readable.

use std::fmt::{self, Display};
use std::str::FromStr;

use super::{Form, ItemOptions, Moment, SETTINGS, Setting, Setup};
use crate::error::{Error, ErrorKind, Result};
use crate::text::printable;
use crate::{Options, Ticks};

const VERSION: u32 = 1;
/// The limit on a link's length, which leaves room to edit every field of every sprite of a room.
const MAX_BYTES: usize = 1 << 18;
/// The limit on the length of one value. The longest is a city's name, which includes two folders
/// and a file name.
const MAX_VALUE_BYTES: usize = 4096;

/// A link to one moment of one item. A link names no file, and holds none of a game's data.
#[derive(Clone, Debug, Default)]
pub struct Link {
    /// The title of the game that the user has to open, or `None` for the demo.
    pub game: Option<String>,
    pub item: String,
    pub setup: Setup,
    /// The options for loading the item. Only the [`ItemOptions`] among them are part of the link.
    pub options: Options,
    pub moment: Moment,
    pub is_paused: bool,
}

impl Link {
    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            _ if key.len().max(value.len()) > MAX_VALUE_BYTES => {
                return Err(link_error(format_args!(
                    "a part of it is past the limit of {MAX_VALUE_BYTES} bytes"
                )));
            }
            "v" => {}
            "game" => self.game = Some(value.to_owned()),
            "item" => self.item = value.to_owned(),
            "tick" => self.moment.tick = Ticks(parsed(key, value)?),
            "release" => self.moment.releases.push(Ticks(parsed(key, value)?)),
            "paused" => self.is_paused = parsed(key, value)?,
            _ if ItemOptions::names().contains(&key) => {
                let options = self.options.clone().set(key, value);
                self.options = options.map_err(|_| invalid_value(key, value))?;
            }
            _ => {
                let read = Setting::named(key).map(|it| it.read(&mut self.setup, value));
                read.and_then(Result::ok)
                    .ok_or_else(|| invalid_value(key, value))?;
            }
        }
        Ok(())
    }
}

impl FromStr for Link {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.len() > MAX_BYTES {
            return Err(link_error(format_args!(
                "it is past the limit of {} KiB",
                MAX_BYTES >> 10
            )));
        }
        let mut pairs = form_urlencoded::parse(text.as_bytes());
        let version = pairs.clone().find(|(key, _)| key == "v");
        match version.and_then(|(_, version)| version.parse().ok()) {
            Some(1..=VERSION) => {}
            Some(2..) => return Err(link_error("it is from a later release of retrocel")),
            _ => return Err(link_error("it gives no version")),
        }
        let mut link = Self::default();
        pairs.try_for_each(|(key, value)| link.set(&key, &printable(&value)))?;
        match link.item.is_empty() {
            true => Err(link_error("it names no item")),
            false => Ok(link),
        }
    }
}

impl Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn text(value: Option<impl ToString>) -> Option<String> {
            value.map(|value| value.to_string())
        }
        let settings = |are_edits: bool| {
            let chosen = SETTINGS
                .iter()
                .filter(move |it| matches!(it.form, Form::Assignments(_)) == are_edits);
            chosen.flat_map(|it| {
                it.values(&self.setup)
                    .into_iter()
                    .map(|value| (it.name, Some(value)))
            })
        };
        let subject = [
            ("game", self.game.clone()),
            ("item", Some(self.item.clone())),
        ];
        let options = ItemOptions::of(&self.options);
        let options = (options.values().iter()).map(|(name, value)| (*name, text(Some(value))));
        let releases = (self.moment.releases.iter()).map(|tick| ("release", text(Some(tick))));
        let moment = [
            ("paused", text(self.is_paused.then_some(true))),
            ("tick", text(Some(self.moment.tick))),
        ];
        write!(f, "v={VERSION}")?;
        for (key, value) in subject
            .into_iter()
            .chain(settings(false))
            .chain(options)
            .chain(settings(true))
            .chain(releases)
            .chain(moment)
        {
            if let Some(value) = value {
                let encoded = String::from_iter(form_urlencoded::byte_serialize(value.as_bytes()));
                // These characters are safe after a `#`, and easier to read unescaped.
                write!(
                    f,
                    "&{key}={}",
                    encoded
                        .replace("%2F", "/")
                        .replace("%3D", "=")
                        .replace("%3A", ":")
                )?;
            }
        }
        Ok(())
    }
}

fn parsed<T: FromStr>(key: &str, value: &str) -> Result<T> {
    value.parse().map_err(|_| invalid_value(key, value))
}

fn invalid_value(key: &str, value: &str) -> Error {
    link_error(format_args!(
        "\"{key}={value}\" means nothing to this release"
    ))
}

fn link_error(cause: impl Display) -> Error {
    Error::new(
        ErrorKind::Argument,
        format_args!("the link cannot be followed: {cause}"),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A link exactly as the release that introduced version 1 wrote it. It must never be changed.
    const VERSION_1: &str = "v=1&game=Alfred+Pelrock&item=room/9&anim=1&frame=2&variant=3&rate=30/1\
        &mirror=true&movement-bits=documented&fade=true&passers-by=8190&rotate=2&weapon=9203:4\
        &set=sprite.0.x=-7&set=sprite.1.movement.0=0x002B&paused=true&tick=120";

    #[test]
    fn a_link_of_version_1_keeps_all_that_it_says() {
        let link: Link = VERSION_1.parse().unwrap();
        assert_eq!(
            (link.game.as_deref(), &*link.item),
            (Some("Alfred Pelrock"), "room/9")
        );
        assert_eq!(
            (link.moment.tick, link.setup.edits[0].value),
            (Ticks(120), -7)
        );
        assert_eq!(link.to_string(), VERSION_1);
    }

    #[test]
    fn any_name_comes_back_as_it_was() {
        let item = format!("city/{0}/{0}/{0}/Año 2 & 50%2F+#<b>=", "市".repeat(255));
        let link = Link {
            item: item.clone(),
            ..Link::default()
        };
        assert_eq!(link.to_string().parse::<Link>().unwrap().item, item);
    }

    #[test]
    fn what_is_not_understood_is_named_and_not_followed() {
        for (text, cause) in [
            ("item=a", "no version"),
            ("v=2&new=1", "a later release"),
            ("v=1", "no item"),
            ("v=1&item=a&tick=-1", "\"tick=-1\""),
            ("v=1&item=a&set=x", "\"set=x\""),
            ("v=1&item=a&rotate=9", "\"rotate=9\""),
            ("v=1&item=a&gfx=/etc/passwd", "\"gfx=/etc/passwd\""),
            ("v=1&item=a&%1B[0m", "\"\u{FFFD}[0m=\""),
            (&format!("v=1&item={}", "a".repeat(4097)), "4096 bytes"),
            // Each `%01` grows to three bytes, and a link that is read must be writable again.
            (&format!("v=1&item={}", "%01".repeat(2000)), "4096 bytes"),
            (&"&".repeat(MAX_BYTES + 1), "256 KiB"),
        ] {
            let error = text.parse::<Link>().unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
