//! Pixels of the screen, and the search for the stage and the sprite among them.

use retrocel::{Picture, Rect};

pub type Rgb = [u8; 3];

/// The colour given to `--background`, which makes the stage easy to find.
pub const BACKDROP: Rgb = [0x10, 0x50, 0x30];

#[derive(Clone, PartialEq, Eq)]
pub struct Screenshot {
    pub rows: Vec<Vec<Rgb>>,
}

impl Screenshot {
    /// Reads the file that `Xvfb -fbdir` keeps: a big-endian header, a colour map, then BGRX rows.
    pub fn from_xwd(bytes: &[u8]) -> Self {
        let field = |position: usize| u32::from_be_bytes(bytes.as_chunks().0[position]) as usize;
        let (start, stride) = (field(0) + field(19) * 12, field(12));
        let row = |row: &[u8]| {
            row.as_chunks()
                .0
                .iter()
                .map(|&[blue, green, red, _]| [red, green, blue])
                .collect()
        };
        Self {
            rows: bytes[start..].chunks_exact(stride).map(row).collect(),
        }
    }

    pub fn from_ppm(bytes: &[u8]) -> Self {
        let fields: Vec<_> = bytes.splitn(5, u8::is_ascii_whitespace).collect();
        let width = str::from_utf8(fields[1]).unwrap().parse().unwrap();
        Self {
            rows: fields[4]
                .as_chunks()
                .0
                .chunks(width)
                .map(<[Rgb]>::to_vec)
                .collect(),
        }
    }

    pub fn from_picture(picture: &Picture) -> Self {
        let row = |row: &[u8]| {
            row.as_chunks::<4>()
                .0
                .iter()
                .map(|&[rgb @ .., _]| rgb)
                .collect()
        };
        Self {
            rows: picture
                .rgba()
                .chunks(picture.size().x as usize * 4)
                .map(row)
                .collect(),
        }
    }

    /// Returns the smallest rectangle around the pixels that pass, and what it holds.
    fn around(&self, passes: impl Fn(&Rgb) -> bool + Copy) -> Option<(Rect, Self)> {
        let spans = self.rows.iter().enumerate().filter_map(|(y, row)| {
            let (first, last) = (row.iter().position(passes)?, row.iter().rposition(passes)?);
            Some(Rect::new(
                first as i32,
                y as i32,
                (last - first + 1) as u32,
                1,
            ))
        });
        let rect = spans.reduce(Rect::union)?;
        let (min, max) = (rect.min().as_uvec2(), rect.max().as_uvec2());
        let rows = &self.rows[min.y as usize..max.y as usize];
        let rows = rows
            .iter()
            .map(|row| row[min.x as usize..max.x as usize].to_vec());
        Some((
            rect,
            Self {
                rows: rows.collect(),
            },
        ))
    }

    pub fn stage(&self) -> Option<(Rect, Self)> {
        self.around(|&pixel| pixel == BACKDROP)
    }

    /// Returns what is drawn on the backdrop, and where it is on the stage.
    pub fn sprite(&self) -> Option<(Rect, Self)> {
        self.stage()?.1.around(|&pixel| pixel != BACKDROP)
    }
}
