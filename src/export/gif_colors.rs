//! Reduces true colour and alpha to what a GIF can hold.

use std::collections::HashMap;

use color_quant::NeuQuant;

use super::cel::{CLEAR, Cel};
use crate::Rgba;

/// A picture as indices into at most 256 colours, one of which may be clear.
pub(super) struct ColorTable {
    pub colors: Vec<Rgba>,
    pub indices: Vec<u8>,
}

impl ColorTable {
    /// Indexes `cel` with its exact colours. Returns `None` if it has more than 256.
    pub fn exact(cel: &Cel) -> Option<Self> {
        let (mut colors, mut known) = (Vec::new(), HashMap::new());
        let mut indices = Vec::with_capacity(cel.pixels.len());
        for run in cel.pixels.chunk_by(|a, b| a == b) {
            let index = *known.entry(run[0]).or_insert_with(|| {
                colors.push(run[0]);
                colors.len() - 1
            });
            indices.resize(indices.len() + run.len(), u8::try_from(index).ok()?);
        }
        Some(Self { colors, indices })
    }

    /// Quantises `cel` to 255 colours and a clear one. The cel must have a pixel that is not clear.
    pub fn approximate(cel: &Cel) -> Self {
        /// The quantiser needs about this many samples to settle, however small the picture.
        const SAMPLES: usize = 30_000;
        const CLEAR_INDEX: u8 = 255;
        let drawn: Vec<_> = cel
            .pixels
            .iter()
            .copied()
            .filter(|&pixel| pixel != CLEAR)
            .collect();
        let stride = drawn.len().div_ceil(SAMPLES);
        let samples: Vec<_> = drawn
            .into_iter()
            .step_by(stride)
            .cycle()
            .take(SAMPLES)
            .collect();
        let quantizer = NeuQuant::new(1, CLEAR_INDEX.into(), samples.as_flattened());
        let index = |pixel: &Rgba| match *pixel {
            CLEAR => CLEAR_INDEX,
            _ => quantizer.index_of(pixel) as u8,
        };
        let rgb = quantizer.color_map_rgb();
        let colors = rgb
            .as_chunks()
            .0
            .iter()
            .map(|&[red, green, blue]| [red, green, blue, u8::MAX]);
        Self {
            colors: colors.chain([CLEAR]).collect(),
            indices: cel.pixels.iter().map(index).collect(),
        }
    }

    /// Adds a clear colour if there is room. Without one, some decoders clear a frame to black.
    pub fn add_clear_if_room(&mut self) {
        if self.clear_index().is_none() && self.colors.len() < 256 {
            self.colors.push(CLEAR);
        }
    }

    pub fn clear_index(&self) -> Option<u8> {
        self.colors
            .iter()
            .position(|&color| color == CLEAR)
            .map(|index| index as u8)
    }
}

/// Dithers each translucent pixel to solid or clear, and returns whether there were any. The fixed
/// pattern keeps a share of the pixels that matches their alpha, so a faint trail does not vanish.
pub(super) fn stipple(cel: &mut Cel) -> bool {
    const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    let mut found = false;
    for (y, row) in cel.pixels.chunks_exact_mut(cel.size.x as usize).enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            if let [red, green, blue, alpha @ 1..=254] = *pixel {
                let stays = alpha >= BAYER[y % 4][x % 4] * 16 + 8;
                *pixel = if stays {
                    [red, green, blue, u8::MAX]
                } else {
                    CLEAR
                };
                found = true;
            }
        }
    }
    found
}
