//! Where an item that stores no colours gets them.

use super::RoomNumber;
use super::extras::{Extra, Extras};
use super::palette::{Colors, PALETTE_BYTES};
use super::rooms::Rooms;
use crate::asset::{AssetBuilder, Origin};
use crate::error::Result;
use crate::formats::palette_file::{self, Rgb};
use crate::message::{Message, message};
use crate::options::{Options, PALETTE};
use crate::source::{Input, Source};

#[derive(Clone, Copy)]
pub(super) enum Owner {
    /// A talk animation in this room.
    Speaker(RoomNumber),
    Hero,
    Extra(&'static Extra),
}

/// What the palette option holds.
pub(super) enum Given {
    /// It is in the game's own form, and is meant for the items that store no colours.
    Vga(Source),
    /// It is an editor's, which recolours any item.
    Recoloring(Vec<Rgb>),
}

impl Given {
    pub(super) fn of(builder: &mut AssetBuilder, options: &Options) -> Result<Option<Self>> {
        let read = |input: &Input| {
            let file = input.open_file(&options.access(), |file| file.len() == PALETTE_BYTES)?;
            builder.read_from(Origin::new("palette", file.name()));
            Ok(palette_file::read(&file)?.map_or(Self::Vga(file), Self::Recoloring))
        };
        options.input(PALETTE).map(read).transpose()
    }
}

/// Returns the user's colours or else the item's own, with what is doubtful about them.
pub(super) fn colors_for(
    builder: &mut AssetBuilder,
    owner: Owner,
    rooms: Option<&Rooms>,
    extras: Option<&Extras>,
    options: &Options,
) -> Result<(Colors, Option<Message>)> {
    match Given::of(builder, options)? {
        Some(Given::Vga(file)) => Ok((Colors::from_file(&file)?, None)),
        Some(Given::Recoloring(colors)) => {
            let (own, doubt) = own_colors(builder, owner, rooms, extras)?;
            Ok((own.recolored(&colors), doubt.filter(|_| colors.len() < 256)))
        }
        None => own_colors(builder, owner, rooms, extras),
    }
}

/// Takes the first that applies of the ending's, the room's, the bedroom's and greys.
fn own_colors(
    builder: &mut AssetBuilder,
    owner: Owner,
    rooms: Option<&Rooms>,
    extras: Option<&Extras>,
) -> Result<(Colors, Option<Message>)> {
    let (room, extras, suits_the_bedroom) = match (owner, extras) {
        (Owner::Extra(part), Some(extras)) if part.is_of_the_ending => {
            return Ok((extras.ending_colors()?, None));
        }
        (Owner::Extra(extra), _) => (extra.room, extras, extra.suits_the_bedroom),
        (Owner::Hero, _) => (Some(RoomNumber::FIRST), extras, true),
        (Owner::Speaker(room), _) => (Some(room), None, false),
    };
    let reason = match (rooms, room) {
        (Some(rooms), Some(room)) => {
            match rooms.with_room(room, |room| Ok((room.colors()?, room.palette_origin()?))) {
                Ok((colors, origin)) => {
                    builder.read_from(origin);
                    return Ok((colors, None));
                }
                Err(error) => error.message(),
            }
        }
        (None, Some(_)) => message!(
            "open the game's folder, with its ALFRED.1, or give ",
            PALETTE
        ),
        (_, None) => message!("none is known for it, so give ", PALETTE),
    };
    Ok(
        match extras.map(Extras::bedroom_colors).transpose()?.flatten() {
            Some(bedroom) => {
                let doubt = message!(
                    "some colours are wrong, since it is drawn in the bedroom's palette: ",
                    reason
                );
                (bedroom, (!suits_the_bedroom).then_some(doubt))
            }
            None => (
                Colors::greys(),
                Some(message!("drawn in greys for lack of a palette: ", reason)),
            ),
        },
    )
}
