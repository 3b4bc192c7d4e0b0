//! Stores an asset's palette indices in Godot's textures.

use std::collections::HashMap;
use std::rc::{Rc, Weak};

use godot::global::Error as Code;
use retrocel::{Asset, AssetKind, Identity, Image};

use super::resources::{ImageFormat, SharedResources, Texture};
use crate::failure::{Failure, Outcome};

const MAX_SIDE: usize = 8192;

pub enum Pixels {
    /// One texture holds every image at its address, so that all parts are drawn in one batch.
    Packed(Texture, HashMap<Identity, u32>),
    /// A city has a texture for each image, since its next picture shares most of them.
    Separate(HashMap<Identity, Rc<Texture>>),
}

impl Pixels {
    pub fn new(asset: &Asset, common: &SharedResources) -> Outcome<Self> {
        match asset.kind() {
            AssetKind::City => Ok(Self::separate(asset.images(), common)),
            _ => Self::packed(asset.images()),
        }
    }

    fn packed(images: &[Image]) -> Outcome<Self> {
        let count: usize = images.iter().map(|image| image.indices().len()).sum();
        // The shader finds a row by a shift.
        let width = (count.isqrt() + 1).next_power_of_two();
        let height = count.div_ceil(width).max(1);
        if width > MAX_SIDE {
            let problem = format_args!(
                "the item's images are past the limit of {MAX_SIDE}x{MAX_SIDE} pixels in all"
            );
            return Err(Failure::new(Code::ERR_OUT_OF_MEMORY, problem));
        }
        let (mut bytes, mut addresses) = (Vec::with_capacity(width * height * 2), HashMap::new());
        for image in images {
            addresses.insert(image.identity(), (bytes.len() / 2) as u32);
            bytes.extend(texels(image).flatten());
        }
        bytes.resize(width * height * 2, 0);
        Ok(Self::Packed(
            Texture::new(ImageFormat::Rg8, [width, height], &bytes),
            addresses,
        ))
    }

    fn separate(images: &[Image], common: &SharedResources) -> Self {
        let mut shared = common.images.borrow_mut();
        shared.retain(|_, texture| texture.strong_count() > 0);
        let texture = |image: &Image| {
            let known = shared.get(&image.identity()).and_then(Weak::upgrade);
            let texture = known.unwrap_or_else(|| Rc::new(padded(image)));
            shared.insert(image.identity(), Rc::downgrade(&texture));
            (image.identity(), texture)
        };
        Self::Separate(images.iter().map(texture).collect())
    }

    pub fn packed_texture(&self) -> Option<&Texture> {
        match self {
            Self::Packed(texture, _) => Some(texture),
            Self::Separate(_) => None,
        }
    }

    /// Returns an image's address, and its texture if it has one of its own.
    pub fn find(&self, image: &Image) -> (u32, Option<Rc<Texture>>) {
        match self {
            Self::Packed(_, addresses) => (addresses[&image.identity()], None),
            Self::Separate(textures) => (0, Some(textures[&image.identity()].clone())),
        }
    }
}

/// Returns each pixel as two bytes: its palette index, and whether it is drawn.
fn texels(image: &Image) -> impl Iterator<Item = [u8; 2]> {
    let pixels = image.indices().iter().zip(image.mask());
    pixels.map(|(&index, is_drawn)| [index, u8::MAX * u8::from(is_drawn)])
}

/// Returns a texture whose sides are padded to powers of two, so that texture coordinates stay
/// exact when Godot divides by them.
fn padded(image: &Image) -> Texture {
    let own = image.size().to_array().map(|side| side as usize);
    let size = own.map(usize::next_power_of_two);
    let mut all = vec![[0; 2]; size[0] * size[1]];
    let places = all.chunks_mut(size[0]).flat_map(|row| &mut row[..own[0]]);
    places
        .zip(texels(image))
        .for_each(|(place, texel)| *place = texel);
    Texture::new(ImageFormat::Rg8, size, all.as_flattened())
}
