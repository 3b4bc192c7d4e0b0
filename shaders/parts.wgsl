// Draws each part as one instanced quad, and looks its colours up for each pixel.
//
// The quad only bounds the part. The same integer arithmetic as on the CPU (`Placement::texel_at`)
// decides which texel a pixel shows. The texel is read with `textureLoad`, so nothing is filtered
// and no neighbour in the atlas can bleed in.

struct View {
    // The transform from world pixels, counted from `origin`, to clip space.
    to_clip: mat4x4<f32>,
    // Quads are clipped to this rectangle of the world (min, max), which keeps floats exact.
    visible: vec4<i32>,
    origin: vec2<i32>,
    // Non-zero if the target expects colours in linear light.
    is_linear: u32,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var pixels: texture_2d_array<u32>;
@group(0) @binding(2) var palettes: texture_2d_array<u32>;

// The side of one layer of each atlas, in texels. These must match `atlas.rs`.
const PIXELS_SIDE = 2048u;
const PALETTES_SIDE = 256u;

// One instance. The layout must match `instance.rs`.
struct Part {
    @location(0) bounds: vec4<i32>,
    // The change in source position for one pixel across (xy) and down (zw), in fixed point.
    @location(1) steps: vec4<i32>,
    // The source position at the corner of the bounds, in fixed point.
    @location(2) start: vec2<i32>,
    // The address of the source's corner, the image's width, its key index (256 for none), and
    // the distance from a pixel to its mask (0 for none).
    @location(3) image: vec4<u32>,
    // x is the palette's address. y holds the source's width and height, in 16 bits each. z holds
    // the opacity in 16 bits, the number of fraction bits in 8, and then the additive flag.
    @location(4) material: vec3<u32>,
}

struct Fragment {
    @builtin(position) position: vec4<f32>,
    // The offset from the corner of the quad, in world pixels.
    @location(0) offset: vec2<f32>,
    @location(1) @interpolate(flat, either) steps: vec4<i32>,
    // The source position at the corner of the quad (xy), and the offset of its last pixel (zw).
    @location(2) @interpolate(flat, either) span: vec4<i32>,
    @location(3) @interpolate(flat, either) image: vec4<u32>,
    @location(4) @interpolate(flat, either) material: vec3<u32>,
}

fn stepped(start: vec2<i32>, steps: vec4<i32>, offset: vec2<i32>) -> vec2<i32> {
    return start + steps.xy * offset.x + steps.zw * offset.y;
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, part: Part) -> Fragment {
    let low = clamp(part.bounds.xy, view.visible.xy, view.visible.zw);
    let high = clamp(part.bounds.zw, view.visible.xy, view.visible.zw);
    // A `select` of integer vectors would become a `mix`, which GLSL ES 3.0 and GLSL 4.3 lack.
    let corner = low + (high - low) * vec2<i32>(vec2(vertex & 1u, vertex >> 1u));
    let position = view.to_clip * vec4(vec2<f32>(corner - view.origin), 0.0, 1.0);
    let start = stepped(part.start, part.steps, low - part.bounds.xy);
    let span = vec4(start, high - low - 1);
    return Fragment(position, vec2<f32>(corner - low), part.steps, span, part.image, part.material);
}

// Reads a texel by address. An atlas is one long run of texels, folded into rows and layers.
fn load(atlas: texture_2d_array<u32>, side: u32, address: u32) -> vec4<u32> {
    let row = address / side;
    return textureLoad(atlas, vec2(address % side, row % side), row / side, 0);
}

fn to_linear(stored: vec3<f32>) -> vec3<f32> {
    return select(pow((stored + 0.055) / 1.055, vec3(2.4)), stored / 12.92, stored <= vec3(0.04045));
}

// Returns the part's premultiplied colour at this pixel, or all zeros where it draws nothing.
fn shade(in: Fragment) -> vec4<f32> {
    // With multisampling, a pixel on the quad's edge is shaded at a centre that may lie outside it.
    let offset = min(max(vec2<i32>(floor(in.offset)), vec2(0)), in.span.zw);
    let fixed = stepped(in.span.xy, in.steps, offset);
    let texel = vec2<u32>(fixed >> vec2((in.material.z >> 16u) & 0xFFu));
    if any(texel >= vec2(in.material.y & 0xFFFFu, in.material.y >> 16u)) {
        return vec4(0.0);
    }
    let address = in.image.x + texel.y * in.image.y + texel.x;
    let index = load(pixels, PIXELS_SIDE, address).r;
    if index == in.image.z || (in.image.w != 0u && load(pixels, PIXELS_SIDE, address + in.image.w).r == 0u) {
        return vec4(0.0);
    }
    let color = load(palettes, PALETTES_SIDE, in.material.x + index);
    let coverage = f32((color.a * (in.material.z & 0xFFFFu) + 128u) >> 8u) / 255.0;
    let stored = vec3<f32>(color.rgb) / 255.0;
    return vec4(select(stored, to_linear(stored), view.is_linear != 0u), 1.0) * coverage;
}

// The entry point for premultiplied blending, under which a colour with zero alpha is simply added.
// That lets normal and additive parts share one draw call.
@fragment
fn cover_or_add(in: Fragment) -> @location(0) vec4<f32> {
    let color = shade(in);
    return vec4(color.rgb, select(color.a, 0.0, (in.material.z >> 24u) != 0u));
}

// The entry point for additive blending when the target's alpha must grow too. The alpha grows by
// the colour's brightest channel.
@fragment
fn add(in: Fragment) -> @location(0) vec4<f32> {
    let light = shade(in).rgb;
    return vec4(light, max(light.r, max(light.g, light.b)));
}
