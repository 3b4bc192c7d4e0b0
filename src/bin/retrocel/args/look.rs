//! The flags that set a picture's view, scale and backdrop.

use clap::{Args, ValueEnum};
use retrocel::export::{Export, Format};
use retrocel::{Limits, Rect};

/// The flags that frame a picture.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Picture")]
pub struct Look {
    /// The rectangle to draw, in the item's coordinates with y down [default: the item's natural
    /// size, or else the bounds of its animation]
    #[arg(long, value_name = "X,Y,W,H", allow_hyphen_values = true, value_parser = view)]
    pub view: Option<Rect>,

    /// Make each pixel a square with this side [default: 1]
    #[arg(long, value_name = "N", value_parser = scale)]
    pub scale: Option<u32>,

    /// An opaque backdrop of this hexadecimal colour [default: transparent]
    #[arg(long, value_name = "RRGGBB", value_parser = color)]
    pub background: Option<[u8; 3]>,

    /// Outline the hitboxes
    #[arg(long)]
    pub hitboxes: bool,

    /// Sample scaled and turned parts at the output's resolution, which keeps their detail
    /// under --scale
    #[arg(long)]
    pub fine: bool,
}

impl Look {
    pub fn export(&self, format: Format) -> Export {
        let export = Export::new(format)
            .zoomed(self.scale.unwrap_or(1))
            .hitboxes(self.hitboxes)
            .fine(self.fine);
        let export = self.view.into_iter().fold(export, Export::view);
        self.background.into_iter().fold(export, Export::on)
    }
}

/// The values of `--backend`.
#[derive(ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Cpu,
    Gpu,
}

fn view(text: &str) -> Result<Rect, String> {
    let parsed = || {
        let [x, y, width, height] = *text.split(',').map(str::trim).collect::<Vec<_>>() else {
            return None;
        };
        let (width, height) = (width.parse().ok()?, height.parse().ok()?);
        let view = Rect::new(x.parse().ok()?, y.parse().ok()?, width, height);
        (!view.is_empty() && view.size().to_array() == [width, height]).then_some(view)
    };
    parsed().ok_or_else(|| {
        format!(
            "write four whole numbers, as in -72,-80,144,144, with W and H from 1 to the limit of {}",
            Limits::default().side
        )
    })
}

fn scale(text: &str) -> Result<u32, String> {
    text.parse().ok().filter(|&scale| scale > 0).ok_or_else(|| {
        format!(
            "write a whole number from 1 up that keeps each side within the limit of {} pixels",
            Limits::default().side
        )
    })
}

fn color(text: &str) -> Result<[u8; 3], &'static str> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    match u32::from_str_radix(digits, 16).map(u32::to_be_bytes) {
        Ok([_, rgb @ ..]) if digits.len() == 6 && !digits.starts_with('+') => Ok(rgb),
        _ => Err("write six hexadecimal digits, as in 202040"),
    }
}
