// Draws each part as one rectangle, and looks up each pixel's colour in the palette. The texel that
// a pixel shows is chosen by the same integer arithmetic as in the library's own renderers.

shader_type canvas_item;
render_mode blend_premul_alpha;

// The asset's images as one long run of texels, wrapped into rows. Each texel holds a palette index
// and whether it is drawn.
uniform sampler2D pixels : filter_nearest, repeat_disable;
// The base-2 logarithm of the width of `pixels`. The value is negative for a city, where each
// part's image is the rectangle's own texture.
uniform int pixels_width_bits = -1;
// Palettes and parts, as `table.rs` lays them out. Each texel is a 32-bit word.
uniform sampler2D table : filter_nearest, repeat_disable;
// Godot converts this colour to linear light for an HDR viewport, which tells the shader to do the
// same.
uniform vec3 grey : source_color = vec3(0.5);

// These constants must match `table.rs`.
const int TABLE_WIDTH_BITS = 10;
const int SLOT_WORDS = 16;
const float CELL = 16384.0;
const int CELLS_ACROSS = 1000;

// The source position at the rectangle's corner, and the offset of its last pixel.
varying flat ivec4 span;
varying flat ivec4 steps;
// The address of the source's corner, the image's width, and the source's size.
varying flat ivec4 image;
// The palette's address, the opacity, the fraction bits, and whether the part is additive. x is -1
// for anything else that a script draws on the node.
varying flat ivec4 style;
varying vec2 offset;
varying vec4 tint;

ivec2 wrapped(int address, int width_bits) {
	return ivec2(address & ((1 << width_bits) - 1), address >> width_bits);
}

ivec4 bytes_at(int address) {
	return ivec4(round(texelFetch(table, wrapped(address, TABLE_WIDTH_BITS), 0) * 255.0));
}

int word_at(int address) {
	ivec4 bytes = bytes_at(address);
	return bytes.r | (bytes.g << 8) | (bytes.b << 16) | (bytes.a << 24);
}

vec3 to_linear(vec3 stored) {
	return mix(pow((stored + 0.055) / 1.055, vec3(2.4)), stored / 12.92, lessThanEqual(stored, vec3(0.04045)));
}

void vertex() {
	// A rectangle cannot carry extra data, and a material for each part would break the batch. So
	// the texture coordinates lie in a grid cell far to the left, and the cell's position encodes
	// the part's slot in the table.
	vec2 place = UV * round(1.0 / TEXTURE_PIXEL_SIZE);
	vec2 cell = floor(place / CELL);
	offset = place - cell * CELL;
	tint = COLOR;
	style = ivec4(-1);
	if (cell.x <= -2.0) {
		int first = (int(cell.y) * CELLS_ACROSS - int(cell.x) - 2) * SLOT_WORDS;
		int extent = word_at(first + 11);
		span = ivec4(word_at(first), word_at(first + 1), (extent & 0xFFFF) - 1, (extent >> 16) - 1);
		steps = ivec4(word_at(first + 2), word_at(first + 3), word_at(first + 4), word_at(first + 5));
		int size = word_at(first + 7);
		int style_bits = word_at(first + 10);
		image = ivec4(word_at(first + 6), word_at(first + 8), size & 0xFFFF, size >> 16);
		style = ivec4(word_at(first + 9), style_bits & 0xFFFF, (style_bits >> 16) & 0xFF, style_bits >> 24);
	}
}

void fragment() {
	if (style.x < 0) {
		COLOR.rgb *= COLOR.a;
	} else {
		// With MSAA, a pixel on the rectangle's edge is shaded at a centre that may lie outside it.
		ivec2 pixel = clamp(ivec2(floor(offset)), ivec2(0), span.zw);
		ivec2 texel = (span.xy + steps.xy * pixel.x + steps.zw * pixel.y) >> style.z;
		ivec2 inside = clamp(texel, ivec2(0), image.zw - 1);
		int address = image.x + inside.y * image.y + inside.x;
		vec2 stored;
		if (pixels_width_bits < 0) {
			stored = texelFetch(TEXTURE, ivec2(address % image.y, address / image.y), 0).rg;
		} else {
			stored = texelFetch(pixels, wrapped(address, pixels_width_bits), 0).rg;
		}
		ivec4 color = bytes_at(style.x + int(round(stored.r * 255.0)));
		float is_drawn = texel == inside ? stored.g : 0.0;
		float coverage = float((color.a * style.y + 128) >> 8) / 255.0 * is_drawn * tint.a;
		vec3 shade = vec3(color.rgb) / 255.0;
		shade = grey.r < 0.4 ? to_linear(shade) : shade;
		// Under premultiplied blending, a colour with no alpha is simply added.
		COLOR = vec4(shade * tint.rgb, float(1 - style.w)) * coverage;
	}
}
