//! Works out which layers show, and warns of what is not drawn as Aseprite draws it.

use aseprite_loader::binary::blend_mode::BlendMode;
use aseprite_loader::binary::chunks::layer::{LayerChunk, LayerType};

use super::parse::Document;
use crate::asset::AssetBuilder;
use crate::error::{Result, Warning};
use crate::formats::aseprite::invalid;

// These are flags of the header.
const LAYERS_HAVE_OPACITY: u32 = 1;
const GROUPS_HAVE_OPACITY: u32 = 2;

// These are flags of a layer. The constant for a reference layer in `aseprite-loader` has the wrong
// bits.
const VISIBLE: u16 = 1;
const BACKGROUND: u16 = 8;
const REFERENCE: u16 = 64;

/// A layer whose cels are drawn.
#[derive(Clone, Copy)]
pub(super) struct VisibleLayer {
    /// The layer's own opacity, multiplied by that of each group around it.
    pub opacity: u8,
    /// Whether this is the background layer, which draws the transparent index too.
    pub is_background: bool,
}

/// Multiplies two fractions of 255, rounding as Aseprite does.
pub(super) fn multiply_alpha(a: u8, b: u8) -> u8 {
    let product = u32::from(a) * u32::from(b) + 128;
    ((product + (product >> 8)) >> 8) as u8
}

/// Returns an entry for each layer, which is `None` if the layer's cels are not drawn.
pub(super) fn visible(
    document: &Document<'_>,
    builder: &mut AssetBuilder,
) -> Result<Vec<Option<VisibleLayer>>> {
    // This stack holds the opacity of each enclosing group, or `None` for a hidden one.
    let mut groups: Vec<Option<u8>> = Vec::new();
    let show = |layer: &LayerChunk<'_>| {
        let (name, level, flags) = (layer.name, layer.child_level, layer.flags.bits());
        if usize::from(level) > groups.len() {
            let problem = format_args!("layer \"{name}\" is at level {level}, in no group");
            return Err(invalid(problem));
        }
        groups.truncate(level.into());
        let is_group = layer.layer_type == LayerType::Group;
        let has = |flag| document.header.flags & flag != 0;
        let is_blended = !is_group || has(GROUPS_HAVE_OPACITY);
        let own = match is_blended && has(LAYERS_HAVE_OPACITY) && flags & BACKGROUND == 0 {
            true => layer.opacity,
            false => u8::MAX,
        };
        let outer = groups.last().copied().unwrap_or(Some(u8::MAX));
        let outer = outer.filter(|_| flags & (VISIBLE | REFERENCE) == VISIBLE);
        let opacity = outer.map(|outer| multiply_alpha(outer, own));
        if is_group {
            groups.push(opacity);
        }
        if opacity.is_some()
            && is_blended
            && let Some(difference) = difference(layer, own)
        {
            builder.warn(Warning::skipped(format!("layer \"{name}\" {difference}")));
        }
        let opacity = opacity.filter(|_| layer.layer_type == LayerType::Normal);
        Ok(opacity.map(|opacity| VisibleLayer {
            opacity,
            is_background: flags & BACKGROUND != 0,
        }))
    };
    document.layers.iter().map(show).collect()
}

/// Describes how a visible layer is drawn differently than in Aseprite, if it is.
fn difference(layer: &LayerChunk<'_>, opacity: u8) -> Option<String> {
    Some(match (layer.layer_type, layer.blend_mode) {
        (LayerType::Tilemap, _) => {
            "is a tilemap, which is not drawn; convert it to an ordinary layer".to_owned()
        }
        (LayerType::Unknown(code), _) => format!("is of the unknown type {code}, and is not drawn"),
        (LayerType::Group, BlendMode::Normal) if (1..u8::MAX).contains(&opacity) => {
            "is a translucent group, whose layers are faded one by one".to_owned()
        }
        (_, BlendMode::Normal) => return None,
        (_, mode) => format!("has the blend mode {mode:?}, and is drawn as Normal"),
    })
}
