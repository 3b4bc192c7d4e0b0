// Draws each part as one quad, and looks up its colours by the library's rule (`Part::sampling`).
//
// The quad only bounds the part. A fragment finds its pixel of the item from its position on the
// screen, in the same way for every part of an entity. Rounding and multisampling therefore cannot
// open a seam between two parts.

#import bevy_render::color_operations::{linear_rgb_to_oklab, linear_to_srgb}
#import bevy_sprite::sprite_view_bindings::view
#ifdef TONEMAP_IN_SHADER
#import bevy_core_pipeline::tonemapping::tone_mapping
#endif

// The layouts are those of `heap.rs` and `picture.rs`.
@group(1) @binding(0) var heap: texture_2d<u32>;
const ROW_TEXELS = 2048u;

// This bias makes a fragment whose centre lies on the edge between two pixels show the second,
// despite rounding errors.
const TIE_BREAK = 1.0 / 256.0;

struct Instance {
    @location(0) x_axis: vec3<f32>,
    @location(1) y_axis: vec3<f32>,
    @location(2) origin: vec3<f32>,
    @location(3) record: u32,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // The columns of the projective map from the screen to the item.
    @location(0) @interpolate(flat, either) per_x: vec3<f32>,
    @location(1) @interpolate(flat, either) per_y: vec3<f32>,
    @location(2) @interpolate(flat, either) at_corner: vec3<f32>,
    // The four texels of the part's record.
    @location(3) @interpolate(flat, either) bounds: vec4<i32>,
    @location(4) @interpolate(flat, either) steps: vec4<i32>,
    @location(5) @interpolate(flat, either) source: vec4<u32>,
    @location(6) @interpolate(flat, either) blocks: vec4<u32>,
}

fn texel_at(address: u32) -> vec4<u32> {
    return textureLoad(heap, vec2(address % ROW_TEXELS, address / ROW_TEXELS), 0);
}

fn word_at(block: u32, word: u32) -> u32 {
    return texel_at(block + word / 4u)[word % 4u];
}

// Converts clip space to the target's pixels, before the division by w.
fn on_screen(clip: vec4<f32>) -> vec3<f32> {
    let half_size = view.viewport.zw / 2.0;
    return vec3(vec2(clip.x, -clip.y) * half_size + (view.viewport.xy + half_size) * clip.w, clip.w);
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, instance: Instance) -> Fragment {
    // The item's y runs down.
    let right = view.clip_from_world * vec4(instance.x_axis, 0.0);
    let down = view.clip_from_world * vec4(-instance.y_axis, 0.0);
    let origin = view.clip_from_world * vec4(instance.origin, 1.0);

    let a = on_screen(right);
    let b = on_screen(down);
    let c = on_screen(origin);
    let area = dot(a, cross(b, c));
    var out: Fragment;
    if area == 0.0 {
        // The entity is seen edge on, or is scaled to nothing.
        out.position = vec4(0.0, 0.0, 0.0, 1.0);
        return out;
    }
    let to_item = transpose(mat3x3(cross(b, c) / area, cross(c, a) / area, cross(a, b) / area));

    let bounds = bitcast<vec4<i32>>(texel_at(instance.record));
    let side = vec2<f32>(vec2(vertex & 1u, vertex >> 1u));
    let corner = mix(vec2<f32>(bounds.xy), vec2<f32>(bounds.zw), side);
    // The quad grows by a pixel of the screen, so that it covers every sample of a fragment that it
    // paints.
    let w = right.w * corner.x + down.w * corner.y + origin.w;
    let reach = abs(to_item[0].xy - corner * to_item[0].z) + abs(to_item[1].xy - corner * to_item[1].z);
    let grown = corner + (side * 2.0 - 1.0) * (reach * abs(w) + TIE_BREAK);

    out.position = right * grown.x + down * grown.y + origin;
    out.per_x = to_item[0];
    out.per_y = to_item[1];
    out.at_corner = to_item[2];
    out.bounds = bounds;
    out.steps = bitcast<vec4<i32>>(texel_at(instance.record + 1u));
    out.source = texel_at(instance.record + 2u);
    out.blocks = texel_at(instance.record + 3u);
    return out;
}

fn to_linear(stored: vec3<f32>) -> vec3<f32> {
    return select(pow((stored + 0.055) / 1.055, vec3(2.4)), stored / 12.92, stored <= vec3(0.04045));
}

// Converts a palette's colour to the colour space that the camera blends in.
fn for_camera(stored: vec3<f32>) -> vec3<f32> {
    var color = to_linear(stored);
#ifdef TONEMAP_IN_SHADER
    color = tone_mapping(vec4(color, 1.0), view.color_grading).rgb;
#endif
#ifdef SRGB_OUTPUT
    color = linear_to_srgb(color);
#endif
#ifdef OKLAB_OUTPUT
    color = linear_rgb_to_oklab(color);
#endif
    return color;
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4<f32> {
    let projected = in.per_x * in.position.x + in.per_y * in.position.y + in.at_corner;
    let pixel = vec2<i32>(floor(projected.xy / projected.z + TIE_BREAK));
    let offset = pixel - in.bounds.xy;
    let fixed = bitcast<vec2<i32>>(in.source.xy) + in.steps.xy * offset.x + in.steps.zw * offset.y;
    let style = in.source.w;
    let texel = vec2<u32>(fixed >> vec2((style >> 25u) & 31u));
    let size = vec2(in.source.z & 0xFFFFu, in.source.z >> 16u);
    if any(pixel < in.bounds.xy) || any(pixel >= in.bounds.zw) || any(texel >= size) {
        discard;
    }

    let at = in.blocks.w + texel.y * (style & 0xFFFFu) + texel.x;
    if ((word_at(in.blocks.y, at / 32u) >> (at % 32u)) & 1u) == 0u {
        discard;
    }
    let index = (word_at(in.blocks.x, at / 4u) >> (at % 4u * 8u)) & 0xFFu;
    let color = (vec4(word_at(in.blocks.z, index)) >> vec4(0u, 8u, 16u, 24u)) & vec4(0xFFu);
    let coverage = f32((color.a * ((style >> 16u) & 0x1FFu) + 128u) >> 8u) / 255.0;
    let is_additive = (style >> 30u) != 0u;
    return vec4(for_camera(vec3<f32>(color.rgb) / 255.0) * coverage, select(coverage, 0.0, is_additive));
}
