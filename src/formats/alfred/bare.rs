//! A file that holds one sprite record, as bytes or as a hex dump. Such a record has no pixels.

use super::record::{self, POINTER_BYTES, RECORD_BYTES, StoredSprite};
use super::{RATE, TITLE, dump, placeholder, stage};
use crate::asset::{Asset, Origin, StoredRecord};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::catalog::{Catalog, Item, Listing};
use crate::message::message;
use crate::options::{GameOption, Options, PALETTE};
use crate::source::{Reader, Source};

const ITEM: &str = "record";
/// How many bytes before `x` a record starts in the community's format document.
const DOCUMENTED_LEAD: usize = 10;
const FIELD_BYTES: usize = RECORD_BYTES - POINTER_BYTES;
/// The accepted lengths: a record as that document prints it, without its last six bytes, and a
/// whole one.
const LENGTHS: [usize; 2] = [RECORD_BYTES, DOCUMENTED_LEAD + FIELD_BYTES];
/// The size limit of the file. It has room for a dump and a page of notes around it, in UTF-16.
const MAX_FILE_BYTES: u64 = 64 << 10;

pub(super) struct BareRecord {
    sprite: StoredSprite,
    stored: StoredRecord,
    file: String,
    edition: &'static str,
}

impl BareRecord {
    /// Reads the record. Returns `None` if the file is nothing like a record, and an error if it is
    /// a faulty one.
    pub(super) fn read(file: &Source) -> Result<Option<Self>> {
        if file.len() > MAX_FILE_BYTES {
            return Ok(None);
        }
        let record = Self::parse(file.name(), &file.read_all()?);
        record.map_err(|error| error.in_file(file.name()))
    }

    fn parse(file: &str, content: &[u8]) -> Result<Option<Self>> {
        let ((sprite, stored), edition) = match dump::parse(content, &LENGTHS, |bytes| {
            parse_record(bytes, ErrorKind::Invalid).is_ok()
        })? {
            Some(bytes) => {
                let sprite = parse_record(&bytes, ErrorKind::Invalid);
                let sprite = sprite.map_err(|error| error.within("in the hex dump"))?;
                (sprite, "hex dump of a sprite record")
            }
            None if LENGTHS.contains(&content.len()) => {
                let sprite = parse_record(content, ErrorKind::Unrecognized);
                let unknown = |error: Error| error.within("no game data was recognized here");
                (sprite.map_err(unknown)?, "sprite record")
            }
            None => return Ok(None),
        };
        let file = file.to_owned();
        Ok(Some(Self {
            sprite,
            stored,
            file,
            edition,
        }))
    }
}

/// Parses a record whose `x` comes either after the documented lead, or first, as alfredtools
/// prints it. If neither fits, the error has the kind `error_kind`.
fn parse_record(bytes: &[u8], error_kind: ErrorKind) -> Result<(StoredSprite, StoredRecord)> {
    let fits = |&lead: &usize| {
        let [width, height, low, high] = [4, 5, 6, 7].map(|field| bytes[lead + field]);
        let stride = u16::from_le_bytes([low, high]);
        stride != 0 && stride == u16::from(width) * u16::from(height)
    };
    let x_first = (bytes.len() == RECORD_BYTES).then_some(0);
    let Some(lead) = [DOCUMENTED_LEAD].into_iter().chain(x_first).find(fits) else {
        let problem = format_args!(
            "these {} bytes are not an Alfred Pelrock sprite record, as the stride at 0x10 is \
             not width times height",
            bytes.len()
        );
        return Err(Error::new(error_kind, problem)
            .remedy("a record starts at its x field, or 10 bytes before it"));
    };
    let mut whole = bytes.to_vec();
    whole.resize(bytes.len().max(lead + FIELD_BYTES), 0);
    let sprite = StoredSprite::read(&mut Reader::new(&whole).at(lead))?;
    Ok((sprite, record::stored(0, 0, &whole, lead)))
}

impl Catalog for BareRecord {
    fn title(&self) -> &str {
        TITLE
    }

    fn edition(&self) -> String {
        self.edition.to_owned()
    }

    fn options(&self) -> &'static [GameOption] {
        super::options::of_sprites(false, false)
    }

    fn list(&self) -> Listing {
        Listing {
            items: vec![Item::new(ITEM, &self.sprite.label())],
            skipped: Vec::new(),
        }
    }

    fn load(&self, item: &str, options: &Options) -> Result<Option<Asset>> {
        if item != ITEM {
            return Ok(None);
        }
        let mut builder = options.builder(RATE);
        if options.has(PALETTE) {
            let message = message!(
                PALETTE,
                " does nothing for a bare record, which has no pixels"
            );
            builder.warn(Warning::skipped(message));
        }
        builder.read_from(Origin::new("record", &self.file));
        builder.store([self.stored.clone()]);
        if let Some(warning) = self.sprite.missing_frame_warning(0) {
            builder.warn(warning);
        }
        placeholder::add_frames(&mut builder, &self.sprite.record)?;
        stage::finish_alone(builder, self.sprite.record, None, options).map(Some)
    }
}
