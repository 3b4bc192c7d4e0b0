// retrocel plays sprite animations straight from the data files of Castlevania (DS), Disgaea PC,
// Alfred Pelrock and SimCity 2000. Licence: MIT OR Apache-2.0.
//
// A game loads an asset. A player moves through it in time, and its picture is added to a draw
// list, which retrocel or the host draws. Coordinates are whole pixels, with y down.
//
// Errors    A function that can fail returns a status, and retrocel_last_error() has the message.
//           Passing NULL fails with RETROCEL_STATUS_ARGUMENT, unless the function allows it.
// Results   go to `out`. On failure a new handle is NULL, and any other result is left alone.
// Handles   are freed once each, in any order. Freeing NULL does nothing.
// Lists     are read by index from 0, until the status is RETROCEL_STATUS_END.
// Strings   are UTF-8 and end in a zero byte; on Unix a path may be any bytes. A pointer that the
//           library returns stays valid as long as the handle that it came from.
// Threads   may share a handle while all of them pass it as const.
// Structs   will keep their layout: anything new will come as a new function or constant.
//           Enums have the size that the platform gives them, so do not use -fshort-enums.

#ifndef RETROCEL_H
#define RETROCEL_H

// Generated from src/capi by cbindgen: change it there.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The version of this header. retrocel_version() returns that of the library.
#define RETROCEL_VERSION "0.1.1"

// The result of a call. Only success is 0.
typedef enum {
    // The call succeeded.
    RETROCEL_STATUS_OK = 0,
    // The index is past the end of its list, or there is nothing to return. This status does not
    // change retrocel_last_error().
    RETROCEL_STATUS_END = 1,
    // An argument is NULL, out of range or malformed.
    RETROCEL_STATUS_ARGUMENT = 2,
    // There is no such item, animation, frame, variant or actor.
    RETROCEL_STATUS_NOT_FOUND = 3,
    // A file could not be read.
    RETROCEL_STATUS_IO = 4,
    // The input belongs to none of the games.
    RETROCEL_STATUS_UNRECOGNIZED = 5,
    // The input was recognised, but retrocel does not support it.
    RETROCEL_STATUS_UNSUPPORTED = 6,
    // The data ends in the middle of a field.
    RETROCEL_STATUS_TRUNCATED = 7,
    // A value in the data is invalid.
    RETROCEL_STATUS_INVALID = 8,
    // A limit would be exceeded.
    RETROCEL_STATUS_LIMIT = 9,
    // Something that the item needs, such as its palette, was not supplied.
    RETROCEL_STATUS_MISSING = 10,
    // The call met a bug in retrocel. Do nothing with the handles passed to it except free them.
    RETROCEL_STATUS_INTERNAL = 11,
} RetrocelStatus;

// The kind of an asset. Later versions may add kinds.
typedef enum {
    // A sprite. Each step of its animations shows one stored frame.
    RETROCEL_ASSET_KIND_SPRITE = 0,
    // A skeleton. Its animations pose the joints, and the joints show its frames.
    RETROCEL_ASSET_KIND_SKELETON = 1,
    // A room of Alfred Pelrock, which has a background and an actor for each sprite.
    RETROCEL_ASSET_KIND_ROOM = 2,
    // One sprite of an Alfred Pelrock room. Its animations are the sprite's sequences.
    RETROCEL_ASSET_KIND_ROOM_SPRITE = 3,
    // A scene in which several actors play their own animations over a background, such as Alfred
    // Pelrock's ending.
    RETROCEL_ASSET_KIND_COMPOSITE = 4,
    // A SimCity 2000 city, as one picture.
    RETROCEL_ASSET_KIND_CITY = 5,
    // A Castlevania character swinging a weapon. The character and the weapon are its two actors.
    // It has no stored frames.
    RETROCEL_ASSET_KIND_SWING = 6,
} RetrocelAssetKind;

// A step's effect on the order of play.
typedef enum {
    // The step has no effect on the order.
    RETROCEL_MARK_NONE = 0,
    // Later jumps come back to this step.
    RETROCEL_MARK_LOOP_START = 1,
    // After this step, play jumps back.
    RETROCEL_MARK_LOOP_END = 2,
    // After this step, play jumps back until retrocel_player_release().
    RETROCEL_MARK_WAIT = 3,
} RetrocelMark;

// The kind of an event. Later versions may add kinds.
typedef enum {
    // The step `value` is now showing. This event follows whichever event caused the change.
    RETROCEL_EVENT_KIND_FRAME_CHANGED = 0,
    // The animation finished one pass and began the next.
    RETROCEL_EVENT_KIND_LOOPED = 1,
    // The animation stopped on its last picture.
    RETROCEL_EVENT_KIND_ENDED = 2,
    // A waiting loop finished a pass, and repeats until retrocel_player_release().
    RETROCEL_EVENT_KIND_WAITING = 3,
    // A sprite went on to its sequence `value`.
    RETROCEL_EVENT_KIND_SEQUENCE_CHANGED = 4,
    // A sprite left the screen, reached depth 255, or finished its single pass.
    RETROCEL_EVENT_KIND_HIDDEN = 5,
    // The game's clock woke a passer-by that was hidden.
    RETROCEL_EVENT_KIND_WOKEN = 6,
    // The queued animation `value` started.
    RETROCEL_EVENT_KIND_STARTED = 7,
} RetrocelEventKind;

// What an animation does at its end.
typedef enum {
    // The animation loops as the game stores it. This is the default.
    RETROCEL_REPEAT_LOOP = 0,
    // The animation plays once and holds its last picture.
    RETROCEL_REPEAT_ONCE = 1,
} RetrocelRepeat;

// The kind of an attachment. Later versions may add kinds.
typedef enum {
    // A point of a skeleton, which follows the joint whose index is `value`.
    RETROCEL_ATTACHMENT_KIND_POINT = 0,
    // The pivot of a Disgaea weapon, whether or not one is held. `value` is the weapon's type: 1
    // is a fist, 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
    RETROCEL_ATTACHMENT_KIND_WEAPON = 1,
} RetrocelAttachmentKind;

// How a part is blended with what is behind it. Blending works on the stored 8-bit values, with no
// gamma conversion.
typedef enum {
    // The part covers what is behind it, in proportion to its alpha.
    RETROCEL_BLEND_NORMAL = 0,
    // The part's colour, weighted by its alpha, is added to what is behind it. The brightest
    // channel of that is added to the alpha behind.
    RETROCEL_BLEND_ADDITIVE = 1,
} RetrocelBlend;

// One of the three scales at which SimCity 2000 draws.
typedef enum {
    // A square is 8 pixels wide.
    RETROCEL_TILE_SIZE_SMALL = 0,
    // A square is 16 pixels wide.
    RETROCEL_TILE_SIZE_MEDIUM = 1,
    // A square is 32 pixels wide.
    RETROCEL_TILE_SIZE_LARGE = 2,
} RetrocelTileSize;

// A numeric option for retrocel_options_set().
typedef enum {
    // The number that is added to every Castlevania part's palette index.
    RETROCEL_OPTION_PALETTE_OFFSET = 0,
    // The number of colours per palette index in loose 8-bit Castlevania pages: 16 or 256.
    RETROCEL_OPTION_PALETTE_STRIDE = 1,
    // If not 0, a Castlevania sprite is drawn as a weapon with a translucent trail.
    RETROCEL_OPTION_FADE = 2,
    // If not 0, an item loads even without its pages or palette, so that its timing and hitboxes
    // can be used.
    RETROCEL_OPTION_ART_IS_OPTIONAL = 3,
    // The largest file or container, in bytes. The default is 4 GiB.
    RETROCEL_OPTION_MAX_FILE_BYTES = 4,
    // The largest unpacked member of a container, in bytes. The default is 512 MiB.
    RETROCEL_OPTION_MAX_MEMBER_BYTES = 5,
    // The largest decoded item, in bytes. The default is 512 MiB.
    RETROCEL_OPTION_MAX_ITEM_BYTES = 6,
    // The longest side of an image, in pixels. The default is 8,192.
    RETROCEL_OPTION_MAX_SIDE = 7,
    // The deepest nesting of containers. The default is 8.
    RETROCEL_OPTION_MAX_NESTING = 8,
    // The limit on the bytes that are decoded from 7z files and compressed tars, whether or not
    // they are kept. The default is 16 GiB.
    RETROCEL_OPTION_MAX_DECODED_BYTES = 9,
} RetrocelOption;

// The role of an extra file.
typedef enum {
    // The file is the next Castlevania page, Disgaea's weapons, or SimCity 2000 art to lay over
    // the game's own.
    RETROCEL_FILE_GFX = 0,
    // The file holds the palette.
    RETROCEL_FILE_PALETTE = 1,
    // The file is a Castlevania .jnt skeleton that poses the sprite.
    RETROCEL_FILE_SKELETON = 2,
} RetrocelFile;

// How Alfred Pelrock's movement words are read.
typedef enum {
    // Bit 4 enables movement in X and bit 3 gives its direction, as in the game. This is the
    // default.
    RETROCEL_MOVEMENT_BITS_GAME = 0,
    // Bits 3 and 4 are exchanged, as in the community's documentation.
    RETROCEL_MOVEMENT_BITS_DOCUMENTED = 1,
} RetrocelMovementBits;

// The order of a pixel's four bytes in memory.
typedef enum {
    // Red, green, blue, alpha.
    RETROCEL_PIXEL_ORDER_RGBA = 0,
    // Blue, green, red, alpha: a little-endian 0xAARRGGBB.
    RETROCEL_PIXEL_ORDER_BGRA = 1,
} RetrocelPixelOrder;

// A builder that makes an asset from a host's own pictures. It copies everything that it is given.
// Images, palettes, frames and animations are each numbered from 0, in the order in which they are
// added.
typedef struct RetrocelArt RetrocelArt;

// The loaded data of one item: its images, palettes, frames and animations. An asset never
// changes.
typedef struct RetrocelAsset RetrocelAsset;

// A SimCity 2000 city, as a map of 128 by 128 squares. On the screen, the coordinate `a` runs down
// to the right and `b` runs down to the left. A change that fails leaves the city as it was.
typedef struct RetrocelCity RetrocelCity;

// A queue that keeps events until they are read. However far a player advances in one call, no
// event is lost and the queue uses little memory.
typedef struct RetrocelEvents RetrocelEvents;

// An open game, or one of a game's files.
typedef struct RetrocelGame RetrocelGame;

// A list of parts in paint order, with the last on top. The parts may come from any number of
// players and games.
typedef struct RetrocelList RetrocelList;

// Options for opening a game and loading its items. A function that takes them keeps its own copy.
typedef struct RetrocelOptions RetrocelOptions;

// The playback state of one asset: where it is in time and in the world, and how it is shown.
typedef struct RetrocelPlayer RetrocelPlayer;

// A game's title and edition.
typedef struct {
    // The game's name, such as "Castlevania: Dawn of Sorrow".
    const char *title;
    // The build that was found, or the kind of file.
    const char *edition;
} RetrocelGameInfo;

// A report of something that was skipped or guessed in order to get a usable result.
typedef struct {
    // A description of what was skipped or guessed, and why.
    const char *message;
    // False if something was left out. True if a likely value was used, or if the game itself
    // would misread the data.
    bool guessed;
} RetrocelWarning;

// A named thing that a game lists and can load.
typedef struct {
    // The name to pass to retrocel_asset_load(), such as "enemy/0".
    const char *name;
    // A description for people, such as "Zombie". It may be empty.
    const char *label;
    // For a weapon, the sprite id to pass to retrocel_options_set_weapon(). Otherwise -1.
    int32_t weapon_sprite;
    // For a weapon, its row of colours. Otherwise 0.
    uint32_t weapon_row;
} RetrocelItem;

// An asset's tick rate, and counts of what it holds.
typedef struct {
    // The game ticks exactly `rate_ticks` times in `rate_seconds` seconds.
    uint32_t rate_ticks;
    // The number of seconds that `rate_ticks` ticks take.
    uint32_t rate_seconds;
    // The number of animations. If there are none, a player holds the first frame.
    uint32_t animation_count;
    // The animation to show first. It differs from 0 where animation 0 is only a placard.
    uint32_t featured_animation;
    // The number of stored frames.
    uint32_t frame_count;
    // The number of images, from which the frames are cut.
    uint32_t image_count;
    // The number of variants, which are alternative sets of colours. There is at least one.
    uint32_t variant_count;
} RetrocelAssetInfo;

// An animation, which is a list of steps.
typedef struct {
    // The number of ticks from the animation's start until it first jumps back.
    uint64_t duration;
    // The animation's name, such as "walk left". It is empty if the name is not known.
    const char *name;
    // The number by which the game asks for the animation, or -1 if the game uses its index.
    int32_t id;
    // The number of steps, including those of 0 ticks.
    uint32_t step_count;
    // The step to which the animation first jumps back.
    uint32_t loop_start;
} RetrocelAnimation;

// One entry of an animation: what shows, and for how long.
typedef struct {
    // The step's length in ticks. A step of 0 ticks is never shown.
    uint64_t duration;
    // The index of the stored frame, or -1 if the step shows nothing or is a skeleton's keyframe.
    int32_t frame;
    // The number of pixels by which the step shifts its frame to the right.
    int32_t offset_x;
    // The number of pixels by which the step shifts its frame down.
    int32_t offset_y;
    // The step's effect on the order of play.
    RetrocelMark mark;
} RetrocelStep;

// An image of 8-bit palette indices. retrocel_list_part_mask() tells which pixels are transparent.
typedef struct {
    // A key for a texture cache. No other image or palette in this process ever has the same id.
    uint64_t id;
    // The width in pixels.
    uint32_t width;
    // The height in pixels.
    uint32_t height;
    // One byte for each pixel, in rows from top to bottom with no padding.
    const uint8_t *indices;
} RetrocelImage;

// Something that happened to an actor.
typedef struct {
    // The first tick that shows the result.
    uint64_t tick;
    // The kind of event.
    RetrocelEventKind kind;
    // The index of the actor. It is always 0 outside a room or a composite scene.
    uint32_t actor;
    // The new step, sequence or animation, for the kinds that have one. Otherwise 0.
    uint32_t value;
} RetrocelEvent;

// A player's position in time and in the world, and its main settings.
typedef struct {
    // The number of ticks since the animation started.
    uint64_t tick;
    // The factor by which elapsed time is scaled.
    double speed;
    // The x of the item's origin in the world.
    int32_t x;
    // The y of the item's origin in the world.
    int32_t y;
    // The variant (set of colours) in use.
    uint32_t variant;
    // The number of actors. It is 1 except in a room, a composite scene or a weapon swing.
    uint32_t actor_count;
    // Whether the player is mirrored.
    bool mirrored;
    // Whether the player is in a loop that waits for retrocel_player_release().
    bool waiting;
    // Whether every actor has stopped changing by itself. Colours may still cycle.
    bool ended;
} RetrocelPlayerInfo;

// The state of an actor, which is one of the independently animated things in a player.
typedef struct {
    // The index of the actor's animation, or of its current sequence.
    uint32_t animation;
    // The index of the current step within that animation.
    uint32_t step;
    // The stored frame that goes with the step, or -1 if there is none.
    int32_t frame;
    // The game's own x, y and z. They are a step's offset, or a sprite's position on the screen
    // and its depth.
    int32_t position[3];
    // The x and y of the frame's origin in the world.
    int32_t origin[2];
    // Whether the actor is shown. It is false for a hidden sprite.
    bool visible;
} RetrocelActor;

// A rectangle of whole pixels.
typedef struct {
    // The x of the left edge.
    int32_t x;
    // The y of the top edge.
    int32_t y;
    // The width in pixels.
    uint32_t width;
    // The height in pixels.
    uint32_t height;
} RetrocelRect;

// A box that a game tests for hits.
typedef struct {
    // The box's rectangle in the world.
    RetrocelRect rect;
    // Whether the file says what the box is for, which only skeletons do. If not, `deals_damage`
    // and `takes_damage` are false.
    bool has_roles;
    // Whether the box deals damage.
    bool deals_damage;
    // Whether the box takes damage.
    bool takes_damage;
} RetrocelHitbox;

// A joint of a skeleton.
typedef struct {
    // The joint's x in the world.
    float x;
    // The joint's y in the world.
    float y;
    // The index of the parent joint, or -1 for a root.
    int32_t parent;
} RetrocelJoint;

// An affine transform, such as a scale, a rotation or a translation.
typedef struct {
    // The terms t, which map the point (x, y) to
    // `(t[0] x + t[2] y + t[4], t[1] x + t[3] y + t[5])`.
    float terms[6];
} RetrocelTransform;

// The opacity, tint and transform that the host has set on a player.
typedef struct {
    // The transform, which is the identity by default.
    RetrocelTransform transform;
    // The opacity, from 0 (invisible) to 256 (solid).
    uint32_t opacity;
    // How far the player's colours are mixed towards `tint_color`, from 0 to 256.
    uint32_t tint_amount;
    // The tint's red, green and blue.
    uint8_t tint_color[3];
} RetrocelLook;

// A queued animation, which has not started yet.
typedef struct {
    // The animation's index in the asset.
    uint32_t animation;
    // What the animation will do at its end.
    RetrocelRepeat repeat;
} RetrocelQueued;

// A point that moves with an animation, to which a host can attach its own object.
typedef struct {
    // The transform from the attached object's own coordinates to the world. Its last two terms
    // are the attachment's position.
    RetrocelTransform transform;
    // The kind of attachment, which decides what `value` means.
    RetrocelAttachmentKind kind;
    // The index of the joint, or the type of weapon.
    uint32_t value;
} RetrocelAttachment;

// A colour for each of the 256 indices. A palette never changes: palette cycling switches from one
// palette to another.
typedef struct {
    // A key for a texture cache. No other image or palette in this process ever has the same id.
    uint64_t id;
    // The colours, as 1,024 bytes: red, green, blue and straight alpha for each index.
    const uint8_t *colors;
} RetrocelPalette;

// A rectangle of an image, with its palette and placement. The pointers in a part stay valid until
// its list is cleared or freed.
typedef struct {
    // The image from which the part is cut.
    RetrocelImage image;
    // The part's palette.
    RetrocelPalette palette;
    // The part's rectangle within the image.
    RetrocelRect source;
    // The transform t, which includes any flips. The point (u, v), measured from the corner of
    // `source`, lands in the world at `(t[0] u + t[2] v + t[4], t[1] u + t[3] v + t[5])`.
    float transform[6];
    // A world rectangle outside which the part paints nothing.
    RetrocelRect bounds;
    // The opacity, from 0 (invisible) to 256 (solid). It scales each colour's alpha.
    uint32_t opacity;
    // How the part is blended with what is behind it.
    RetrocelBlend blend;
} RetrocelPart;

// The host's pixel buffer. Each pixel has four bytes, and rows run from top to bottom. Alpha is
// premultiplied, which makes no difference where it is 255.
typedef struct {
    // A pointer to the top-left pixel.
    void *pixels;
    // The size of the buffer at `pixels`, in bytes.
    size_t length;
    // The width in pixels.
    uint32_t width;
    // The height in pixels.
    uint32_t height;
    // The number of bytes from one row to the next, or 0 if the rows have no padding. Padding is
    // never written.
    size_t stride;
    // The byte order, which is a RetrocelPixelOrder.
    uint32_t order;
} RetrocelCanvas;

// The region of the world that a canvas shows.
typedef struct {
    // The x of the world pixel at the canvas's top left.
    int32_t x;
    // The y of the world pixel at the canvas's top left.
    int32_t y;
    // The side of the square that each world pixel is drawn as. 0 counts as 1.
    uint32_t zoom;
} RetrocelCamera;

// A colour. Its alpha is premultiplied in a background, and straight in a palette.
typedef struct {
    // The red channel.
    uint8_t red;
    // The green channel.
    uint8_t green;
    // The blue channel.
    uint8_t blue;
    // The alpha channel, in which 255 is opaque.
    uint8_t alpha;
} RetrocelColor;

// A pixel of the world.
typedef struct {
    // The pixel's column.
    int32_t x;
    // The pixel's row.
    int32_t y;
} RetrocelPoint;

// A rectangle of an image, with its palette and its placement in a frame.
typedef struct {
    // The image's number, from retrocel_art_add_image().
    uint32_t image;
    // The palette's number, from retrocel_art_add_palette().
    uint32_t palette;
    // The rectangle of the image that shows.
    RetrocelRect source;
    // The x of the part's left edge, relative to the item's origin.
    int32_t x;
    // The y of the part's top edge, relative to the item's origin.
    int32_t y;
    // If not 0, the part is flipped from left to right in place.
    int32_t flip_x;
    // If not 0, the part is flipped from top to bottom in place.
    int32_t flip_y;
    // The opacity, from 0 (invisible) to 256 (solid).
    uint32_t opacity;
    // The blend mode, which is a RetrocelBlend.
    uint32_t blend;
} RetrocelArtPart;

// One entry of an animation: a frame, and how long it shows.
typedef struct {
    // The frame's number.
    uint32_t frame;
    // The step's length in ticks, up to 65,535.
    uint32_t duration;
} RetrocelArtStep;

// A city's tile size and view direction.
typedef struct {
    // The size of the city's tiles.
    RetrocelTileSize size;
    // The direction in which the view faces, from 0 to 3. Each quarter turn lowers it by one.
    uint32_t compass;
} RetrocelCityInfo;

// One square of a city, in the game's own numbers. docs/city-maps.md lists their meanings.
typedef struct {
    // The level of the ground's lowest corner, from 0 to 31.
    uint8_t land;
    // The level of the water, from 0 to 31.
    uint8_t water;
    // The ground's shape.
    uint8_t terrain;
    // The tile that stands on the square, or 0 for none.
    uint8_t tile;
    // The zone, from 0 (none) to 15.
    uint8_t zone;
    // The bits that say which corners of a building this square is. retrocel_city_place() sets
    // them.
    uint8_t corners;
    // A disaster or a vehicle on the square. 255 is a fire.
    uint8_t overlay;
    // The amount of traffic on the square's road.
    uint8_t traffic;
    // A combination of RetrocelSquareFlag bits.
    uint32_t flags;
} RetrocelSquare;

// The coordinates of a square.
typedef struct {
    // The coordinate that runs down to the right on the screen.
    uint32_t a;
    // The coordinate that runs down to the left on the screen.
    uint32_t b;
} RetrocelSpot;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Returns the library's version, such as "0.1.1". The string is static.
const char *retrocel_version(void);

// Returns the message of this thread's most recent failure, or "" if there has been none. The
// string stays valid until the thread's next failure.
const char *retrocel_last_error(void);

// Returns the name of the first option that retrocel_last_error() mentions, such as "gfx", or ""
// if it mentions none. The string stays valid until the thread's next failure.
const char *retrocel_last_error_option(void);

// Opens a ROM, an install folder, an archive of either, or a single file. The game is recognised
// by content. `options` may be NULL.
// Fails with RETROCEL_STATUS_IO if the path cannot be read, and with RETROCEL_STATUS_UNRECOGNIZED
// if it holds no known game. It also fails if the data is damaged, exceeds a limit or holds
// several games.
RetrocelStatus retrocel_game_open(const char *path,
                                  const RetrocelOptions *options,
                                  RetrocelGame **out);

// Opens a file in memory. The `length` bytes are copied, so the caller may free them afterwards.
// `name` is used only in messages, and `options` may be NULL.
// Fails as retrocel_game_open() does, or with RETROCEL_STATUS_LIMIT if the copy is too large.
RetrocelStatus retrocel_game_open_bytes(const char *name,
                                        const void *bytes,
                                        size_t length,
                                        const RetrocelOptions *options,
                                        RetrocelGame **out);

// Opens the built-in demo, which needs no files. Its items include "castlevania/knight",
// "disgaea/fighter", "alfred/room" and "sc2k/harbour".
// Fails only if an argument is NULL.
RetrocelStatus retrocel_game_demo(RetrocelGame **out);

// Frees a game. Assets that were loaded from it stay usable.
void retrocel_game_free(RetrocelGame *game);

// Gets a game's title and edition.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_game_info(const RetrocelGame *game, RetrocelGameInfo *out);

// Gets a warning about something that was skipped or guessed while the game was opened.
// Returns RETROCEL_STATUS_END if `index` is past the last warning.
RetrocelStatus retrocel_game_warning(const RetrocelGame *game, size_t index, RetrocelWarning *out);

// Gets the number of items in a game. The item list is built by the first call that needs it.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_game_item_count(const RetrocelGame *game, size_t *out);

// Gets one of a game's items.
// Returns RETROCEL_STATUS_END if `index` is past the last item.
RetrocelStatus retrocel_game_item(const RetrocelGame *game, size_t index, RetrocelItem *out);

// Gets the heading under which the viewer's gallery shows an item, such as "Enemies".
// Returns RETROCEL_STATUS_END if `index` is past the last item.
RetrocelStatus retrocel_game_item_group(const RetrocelGame *game, size_t index, const char **out);

// Gets a warning about something that was left out of a game's item list, and why.
// Returns RETROCEL_STATUS_END if `index` is past the last warning.
RetrocelStatus retrocel_game_skipped(const RetrocelGame *game, size_t index, RetrocelWarning *out);

// Creates the default options, which suit a whole game.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_options_new(RetrocelOptions **out);

// Frees a set of options.
void retrocel_options_free(RetrocelOptions *options);

// Sets a numeric option. `option` is a RetrocelOption.
// Fails with RETROCEL_STATUS_ARGUMENT if the option is unknown or `value` is too large for it.
RetrocelStatus retrocel_options_set(RetrocelOptions *options, uint32_t option, uint64_t value);

// Sets any of a game's options from text, such as "rotate" to "1" or "fade" to "true". The names
// are those of the retrocel command's flags. For an option that takes files, `value` is a path.
// Fails if no option has this name, or if `value` is not valid for it.
RetrocelStatus retrocel_options_set_text(RetrocelOptions *options,
                                         const char *name,
                                         const char *value);

// Equips a Disgaea character with the weapon that has this sprite id, in this row of its colours.
// Fails with RETROCEL_STATUS_ARGUMENT if `sprite` is over 65,535 or `row` is over 255.
RetrocelStatus retrocel_options_set_weapon(RetrocelOptions *options, uint32_t sprite, uint32_t row);

// Makes the game's file be read as a Castlevania overlay that is loaded at the address `base`,
// with a sprite's mini-header at the address `header`.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_options_set_linked(RetrocelOptions *options,
                                           uint32_t base,
                                           uint32_t header);

// Adds an extra file by path. `role` is a RetrocelFile. The file is not read until a game is
// opened or an item is loaded.
// Fails with RETROCEL_STATUS_ARGUMENT if the role is unknown.
RetrocelStatus retrocel_options_add_file(RetrocelOptions *options, uint32_t role, const char *path);

// Adds an extra file from memory, and copies its `length` bytes. `role` is a RetrocelFile, and
// `name` is used only in messages.
// Fails with RETROCEL_STATUS_ARGUMENT if the role is unknown, and with RETROCEL_STATUS_LIMIT if
// the copy is too large.
RetrocelStatus retrocel_options_add_bytes(RetrocelOptions *options,
                                          uint32_t role,
                                          const char *name,
                                          const void *bytes,
                                          size_t length);

// Loads the item with this name. If `options` is NULL, the options that the game was opened with
// apply. Otherwise `options` replaces them.
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such item. It also fails if the item is
// damaged, lacks a file that it needs or exceeds a limit. Other items stay usable.
RetrocelStatus retrocel_asset_load(const RetrocelGame *game,
                                   const char *item,
                                   const RetrocelOptions *options,
                                   RetrocelAsset **out);

// Frees an asset. Its players, and the lists that they drew into, stay usable.
void retrocel_asset_free(RetrocelAsset *asset);

// Gets an asset's kind.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_asset_kind(const RetrocelAsset *asset, RetrocelAssetKind *out);

// Gets an asset's tick rate, and counts of what it holds.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_asset_info(const RetrocelAsset *asset, RetrocelAssetInfo *out);

// Gets a warning about something that was skipped or guessed while the asset was loaded.
// Returns RETROCEL_STATUS_END if `index` is past the last warning.
RetrocelStatus retrocel_asset_warning(const RetrocelAsset *asset,
                                      size_t index,
                                      RetrocelWarning *out);

// Gets one of an asset's animations.
// Returns RETROCEL_STATUS_END if `index` is past the last animation.
RetrocelStatus retrocel_asset_animation(const RetrocelAsset *asset,
                                        size_t index,
                                        RetrocelAnimation *out);

// Gets the index of the first animation that the game asks for by this `id`.
// Fails with RETROCEL_STATUS_NOT_FOUND if no animation has the id.
RetrocelStatus retrocel_asset_find_animation(const RetrocelAsset *asset,
                                             uint32_t id,
                                             uint32_t *out);

// Gets the index of the first animation with this name, ignoring letter case.
// Fails with RETROCEL_STATUS_NOT_FOUND if there is none. The message then suggests similar names.
RetrocelStatus retrocel_asset_animation_named(const RetrocelAsset *asset,
                                              const char *name,
                                              uint32_t *out);

// Gets one step of the animation whose index is `animation`.
// Returns RETROCEL_STATUS_END if `index` is past the last step. Fails with
// RETROCEL_STATUS_NOT_FOUND if there is no such animation.
RetrocelStatus retrocel_asset_step(const RetrocelAsset *asset,
                                   uint32_t animation,
                                   size_t index,
                                   RetrocelStep *out);

// Gets one of an asset's images. A host can list them to learn which textures to free along with
// the asset.
// Returns RETROCEL_STATUS_END if `index` is past the last image.
RetrocelStatus retrocel_asset_image(const RetrocelAsset *asset, size_t index, RetrocelImage *out);

// Creates a player at tick 0 of an asset's first animation.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_new(const RetrocelAsset *asset, RetrocelPlayer **out);

// Creates a player that shows the asset's most recognisable animation or still frame, as the
// viewer does at first. It skips an opening placard or a loose limb.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_featured(const RetrocelAsset *asset, RetrocelPlayer **out);

// Creates a copy of a player, which can serve as a save state.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_clone(const RetrocelPlayer *player, RetrocelPlayer **out);

// Frees a player.
void retrocel_player_free(RetrocelPlayer *player);

// Starts the animation with this index from tick 0.
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such animation.
RetrocelStatus retrocel_player_play(RetrocelPlayer *player, uint32_t animation);

// Shows one stored frame until the next retrocel_player_play().
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such frame, and with
// RETROCEL_STATUS_ARGUMENT for a weapon swing, which has no stored frames.
RetrocelStatus retrocel_player_show_frame(RetrocelPlayer *player, uint32_t frame);

// Advances a player by `ticks`. The cost does not grow with the number of ticks. The events that
// occur are added to `events`, which may be NULL.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_advance(RetrocelPlayer *player,
                                       uint64_t ticks,
                                       RetrocelEvents *events);

// Advances a player by the ticks that fall due in this much time. The remainder is carried over,
// so no frame rate causes drift. The events that occur are added to `events`, which may be NULL.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_elapse(RetrocelPlayer *player,
                                      uint64_t nanoseconds,
                                      RetrocelEvents *events);

// Moves a player directly to any tick, forwards or backwards. Seeking causes no events.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_seek(RetrocelPlayer *player, uint64_t tick);

// Makes a player leave a waiting Disgaea loop at once. It does nothing if the player is not in
// one. The events that this causes are added to `events`, which may be NULL.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_release(RetrocelPlayer *player, RetrocelEvents *events);

// Sets what the animation does at its end.
// Fails with RETROCEL_STATUS_ARGUMENT if `repeat` is not a RetrocelRepeat.
RetrocelStatus retrocel_player_set_repeat(RetrocelPlayer *player, uint32_t repeat);

// Plays backwards from the current tick, or forwards again if `reversed` is 0. On passing tick 0,
// a looping animation continues from its last tick, and one that plays once ends. While a player
// is reversed, each animation starts at its last tick.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_set_reversed(RetrocelPlayer *player, int reversed);

// Sets the factor by which elapsed time is scaled: 1 is the game's own speed, and 0 pauses. The
// factor is stored to a precision of 1/7,200.
// Fails with RETROCEL_STATUS_ARGUMENT if `factor` is negative or not finite.
RetrocelStatus retrocel_player_set_speed(RetrocelPlayer *player, double factor);

// Replaces the game's own tick rate with `ticks` ticks in `seconds` seconds.
// Fails with RETROCEL_STATUS_ARGUMENT if either is 0, or if `seconds` is over 1,000,000.
RetrocelStatus retrocel_player_set_rate(RetrocelPlayer *player, uint32_t ticks, uint32_t seconds);

// Puts the item's origin at a pixel of the world.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_set_position(RetrocelPlayer *player, int32_t x, int32_t y);

// Sets whether the picture, hitboxes and joints are reflected about the item's origin. Any value
// other than 0 reflects them.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_set_mirrored(RetrocelPlayer *player, int mirrored);

// Selects a variant, which is one of the asset's alternative sets of colours.
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such variant.
RetrocelStatus retrocel_player_set_variant(RetrocelPlayer *player, uint32_t variant);

// Sets how Alfred Pelrock's movement words are read from now on. Items that do not move ignore it.
// Fails with RETROCEL_STATUS_ARGUMENT if `bits` is not a RetrocelMovementBits.
RetrocelStatus retrocel_player_set_movement_bits(RetrocelPlayer *player, uint32_t bits);

// Sets a field of an Alfred Pelrock sprite, both in its current state and in its state at tick 0.
// `actor` is 0 outside a room. The fields are "x", "y", "z", "sequences", "sequence", "frame" and
// "once", and for N from 0 to 3 "frames.N", "loops.N", "delay.N" and "movement.N".
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such sprite. Fails with
// RETROCEL_STATUS_ARGUMENT if the field is unknown, the value is out of its range, or the item has
// no fields.
RetrocelStatus retrocel_player_set_field(RetrocelPlayer *player,
                                         uint32_t actor,
                                         const char *field,
                                         int32_t value);

// Creates an empty event queue.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_events_new(RetrocelEvents **out);

// Frees an event queue, and any events left in it.
void retrocel_events_free(RetrocelEvents *events);

// Removes the oldest event from the queue and writes it to `out`.
// Returns RETROCEL_STATUS_END if the queue is empty.
RetrocelStatus retrocel_events_next(RetrocelEvents *events, RetrocelEvent *out);

// Gets a player's position in time and in the world, and its main settings.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_info(const RetrocelPlayer *player, RetrocelPlayerInfo *out);

// Gets the index of the current animation, or -1 if a still frame is shown. For a single Alfred
// Pelrock sprite this is the current sequence, which changes by itself.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_animation(const RetrocelPlayer *player, int32_t *out);

// Gets whether a player is playing backwards.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_is_reversed(const RetrocelPlayer *player, bool *out);

// Gets one of a player's actors, which are in stored order.
// Returns RETROCEL_STATUS_END if `index` is past the last actor.
RetrocelStatus retrocel_player_actor(const RetrocelPlayer *player,
                                     size_t index,
                                     RetrocelActor *out);

// Gets a field of an Alfred Pelrock sprite. retrocel_player_set_field() lists the names.
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such sprite, and with
// RETROCEL_STATUS_ARGUMENT if the field is unknown or the item has no fields.
RetrocelStatus retrocel_player_field(const RetrocelPlayer *player,
                                     uint32_t actor,
                                     const char *field,
                                     int32_t *out);

// Gets one of the hitboxes that apply at the current tick, which are in stored order.
// Returns RETROCEL_STATUS_END if `index` is past the last hitbox.
RetrocelStatus retrocel_player_hitbox(const RetrocelPlayer *player,
                                      size_t index,
                                      RetrocelHitbox *out);

// Gets one joint of a player's skeleton. A player without a skeleton has no joints.
// Returns RETROCEL_STATUS_END if `index` is past the last joint.
RetrocelStatus retrocel_player_joint(const RetrocelPlayer *player,
                                     size_t index,
                                     RetrocelJoint *out);

// Gets the smallest world rectangle that contains what a player shows at the current tick.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_bounds(const RetrocelPlayer *player, RetrocelRect *out);

// Gets the world rectangle that frames the item throughout its animation. It is never empty.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_natural_view(const RetrocelPlayer *player, RetrocelRect *out);

// Sets a player's opacity, from 0 (invisible) to 256 (solid). It scales the opacity of each part.
// A larger value counts as 256.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_set_opacity(RetrocelPlayer *player, uint32_t opacity);

// Mixes a player's colours towards the given colour by `amount` / 256, for effects such as a hit
// flash. An amount of 0 removes the tint, and more than 256 counts as 256. The tint may change on
// every display frame.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_set_tint(RetrocelPlayer *player,
                                        uint8_t red,
                                        uint8_t green,
                                        uint8_t blue,
                                        uint32_t amount);

// Sets a transform that scales, rotates or shifts the item about its origin. It applies after
// mirroring and before the position, and also affects hitboxes, joints, attachments and bounds. A
// transform with no inverse draws nothing, and one that is not finite counts as all zeros.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_set_transform(RetrocelPlayer *player,
                                             const RetrocelTransform *transform);

// Gets a player's opacity, tint and transform.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_look(const RetrocelPlayer *player, RetrocelLook *out);

// Queues an animation to play after the current one and any that are already queued. It starts
// from tick 0 at the moment when the previous one would end or loop, and causes
// RETROCEL_EVENT_KIND_STARTED. A waiting loop holds up the queue until it is released.
// retrocel_player_play() and retrocel_player_show_frame() empty the queue.
// Fails with RETROCEL_STATUS_NOT_FOUND if there is no such animation, and with
// RETROCEL_STATUS_ARGUMENT if `repeat` is not a RetrocelRepeat.
RetrocelStatus retrocel_player_queue(RetrocelPlayer *player, uint32_t animation, uint32_t repeat);

// Gets one of the queued animations. Index 0 is the next to start.
// Returns RETROCEL_STATUS_END if `index` is past the last queued animation.
RetrocelStatus retrocel_player_queued(const RetrocelPlayer *player,
                                      size_t index,
                                      RetrocelQueued *out);

// Empties a player's queue, and leaves the current animation playing.
// Fails only if `player` is NULL.
RetrocelStatus retrocel_player_clear_queue(RetrocelPlayer *player);

// Saves a player's whole state into the `length` bytes at `bytes`, and sets `out` to the size of
// the saved state. `bytes` may be NULL, to ask only for the size, which changes as the player
// does. The bytes are the same on every platform, and every later release will read them.
// Fails with RETROCEL_STATUS_ARGUMENT if the buffer is too small.
RetrocelStatus retrocel_player_to_bytes(const RetrocelPlayer *player,
                                        void *bytes,
                                        size_t length,
                                        size_t *out);

// Restores a player that retrocel_player_to_bytes() saved. It continues exactly as the original
// would have. `length` must be the size that saving reported.
// Fails with RETROCEL_STATUS_ARGUMENT unless `asset` is the same item with the same timing. It
// also fails if the bytes are damaged, are not a saved player, or are in a later release's format.
RetrocelStatus retrocel_player_from_bytes(const RetrocelAsset *asset,
                                          const void *bytes,
                                          size_t length,
                                          RetrocelPlayer **out);

// Gets one of the attachments that a player has at the current tick, which are in stored order.
// Returns RETROCEL_STATUS_END if `index` is past the last attachment.
RetrocelStatus retrocel_player_attachment(const RetrocelPlayer *player,
                                          size_t index,
                                          RetrocelAttachment *out);

// Gets the transform from a joint's own coordinates to the world. Joints have the same indices as
// in retrocel_player_joint().
// Returns RETROCEL_STATUS_END if `index` is past the last joint.
RetrocelStatus retrocel_player_joint_transform(const RetrocelPlayer *player,
                                               size_t index,
                                               RetrocelTransform *out);

// Creates an empty draw list.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_list_new(RetrocelList **out);

// Frees a draw list.
void retrocel_list_free(RetrocelList *list);

// Empties a draw list, and keeps its memory for the next display frame.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_list_clear(RetrocelList *list);

// Adds a player's picture at its current tick to the top of a draw list.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_list_add(RetrocelList *list, const RetrocelPlayer *player);

// Adds a red outline of each of a player's hitboxes to the top of a draw list.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_list_add_hitboxes(RetrocelList *list, const RetrocelPlayer *player);

// Gets the number of parts in a draw list.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_list_part_count(const RetrocelList *list, size_t *out);

// Gets one part of a draw list. Index 0 is painted first.
// Returns RETROCEL_STATUS_END if `index` is past the last part.
RetrocelStatus retrocel_list_part(const RetrocelList *list, size_t index, RetrocelPart *out);

// Gets whether a part's palette was made by a tint. Such a palette may be replaced in the next
// display frame, so a cache should keep it only while it continues to be drawn.
// Returns RETROCEL_STATUS_END if `index` is past the last part.
RetrocelStatus retrocel_list_part_palette_is_transient(const RetrocelList *list,
                                                       size_t index,
                                                       bool *out);

// Writes one byte for each pixel of a part's whole image: 0 if the pixel is transparent, and 255
// if it is drawn.
// Returns RETROCEL_STATUS_END if `index` is past the last part. Fails with
// RETROCEL_STATUS_ARGUMENT if `length` is less than the image's width * height.
RetrocelStatus retrocel_list_part_mask(const RetrocelList *list,
                                       size_t index,
                                       void *bytes,
                                       size_t length);

// Writes a part's whole image in the colours of its palette, for use as a texture. Each pixel is
// red, green, blue and straight alpha, and one that is not drawn is all zeros.
// Returns RETROCEL_STATUS_END if `index` is past the last part. Fails with
// RETROCEL_STATUS_ARGUMENT if `length` is less than the image's width * height * 4.
RetrocelStatus retrocel_list_part_rgba(const RetrocelList *list,
                                       size_t index,
                                       void *bytes,
                                       size_t length);

// Draws a list into a canvas on the CPU. If `camera` is NULL, the world's origin is at the top
// left. If `background` is NULL, the list is drawn over the canvas's current contents. Otherwise
// the canvas is first filled with that premultiplied colour.
// Fails with RETROCEL_STATUS_ARGUMENT if the canvas's length or stride is too small for its size,
// a side is over 16,777,216 pixels, or its order is not a RetrocelPixelOrder.
RetrocelStatus retrocel_list_render(const RetrocelList *list,
                                    const RetrocelCanvas *canvas,
                                    const RetrocelCamera *camera,
                                    const RetrocelColor *background);

// Gets the world pixel that is shown at the canvas pixel (x, y), which may lie outside the canvas.
// `camera` may be NULL, as in retrocel_list_render().
// Fails only if `out` is NULL.
RetrocelStatus retrocel_camera_world_at(const RetrocelCamera *camera,
                                        int32_t x,
                                        int32_t y,
                                        RetrocelPoint *out);

// Gets the index of the topmost actor that draws the world pixel (x, y), or -1 if the pixel is
// transparent or shows only a background.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_player_actor_at(const RetrocelPlayer *player,
                                        int32_t x,
                                        int32_t y,
                                        int32_t *out);

// Creates a builder for an asset that ticks `rate_ticks` times in `rate_seconds` seconds.
// `options` supplies the limits, and may be NULL. In the functions that add to a builder, an empty
// array may be NULL.
// Fails with RETROCEL_STATUS_ARGUMENT if either number is 0, or if `rate_seconds` is over
// 1,000,000.
RetrocelStatus retrocel_art_new(uint32_t rate_ticks,
                                uint32_t rate_seconds,
                                const RetrocelOptions *options,
                                RetrocelArt **out);

// Frees a builder. The assets that it made stay usable.
void retrocel_art_free(RetrocelArt *art);

// Adds an image of `length` palette indices, in rows from top to bottom, and sets `out` to its
// number. Pixels with the index `transparent` are not drawn. Pass -1 to draw them all.
// Fails with RETROCEL_STATUS_ARGUMENT if `length` is not width * height or `transparent` is not
// from -1 to 255. Fails with RETROCEL_STATUS_LIMIT if a side is over 65,535 or there are more than
// 2^30 pixels.
RetrocelStatus retrocel_art_add_image(RetrocelArt *art,
                                      uint32_t width,
                                      uint32_t height,
                                      const void *indices,
                                      size_t length,
                                      int32_t transparent,
                                      uint32_t *out);

// Adds a palette of `count` colours with straight alpha, and sets `out` to its number. The
// remaining indices are transparent.
// Fails with RETROCEL_STATUS_ARGUMENT if `count` is over 256.
RetrocelStatus retrocel_art_add_palette(RetrocelArt *art,
                                        const RetrocelColor *colors,
                                        size_t count,
                                        uint32_t *out);

// Adds a frame of parts, with the last on top, and sets `out` to its number. Hitboxes are relative
// to the item's origin.
// Fails with RETROCEL_STATUS_NOT_FOUND if a part's image or palette has not been added, with
// RETROCEL_STATUS_ARGUMENT if its source leaves the image or its blend is unknown, and with
// RETROCEL_STATUS_LIMIT if a limit would be exceeded.
RetrocelStatus retrocel_art_add_frame(RetrocelArt *art,
                                      const RetrocelArtPart *parts,
                                      size_t part_count,
                                      const RetrocelRect *hitboxes,
                                      size_t hitbox_count,
                                      uint32_t *out);

// Adds a frame from straight-alpha RGBA pixels that fill `bounds`, in rows from top to bottom, and
// sets `out` to its number. The frame is drawn exactly, however many colours it has.
// Fails with RETROCEL_STATUS_ARGUMENT unless `length` is four bytes for each pixel, and with
// RETROCEL_STATUS_LIMIT if a limit would be exceeded.
RetrocelStatus retrocel_art_add_rgba_frame(RetrocelArt *art,
                                           const RetrocelRect *bounds,
                                           const void *rgba,
                                           size_t length,
                                           const RetrocelRect *hitboxes,
                                           size_t hitbox_count,
                                           uint32_t *out);

// Adds an animation, and sets `out` to its number. After the last step, play jumps back to the
// step `loop_start`. If `loop_start` equals `step_count`, the animation ends instead and holds its
// last picture.
// Fails with RETROCEL_STATUS_NOT_FOUND if a step's frame has not been added, with
// RETROCEL_STATUS_ARGUMENT if `loop_start` is over `step_count`, and with RETROCEL_STATUS_LIMIT if
// a limit would be exceeded.
RetrocelStatus retrocel_art_add_animation(RetrocelArt *art,
                                          const char *name,
                                          const RetrocelArtStep *steps,
                                          size_t step_count,
                                          uint32_t loop_start,
                                          uint32_t *out);

// Creates the asset. The builder is then empty, and must still be freed.
// Fails with RETROCEL_STATUS_ARGUMENT if no frame has been added.
RetrocelStatus retrocel_art_finish(RetrocelArt *art, RetrocelAsset **out);

// Loads the city with this item name as a map of squares.
// Fails as retrocel_asset_load() does, or with RETROCEL_STATUS_ARGUMENT if the item is not a city.
RetrocelStatus retrocel_city_load(const RetrocelGame *game, const char *item, RetrocelCity **out);

// Creates a city of bare, flat ground from a game's SimCity 2000 art, in the largest tile size
// that the art has.
// Fails with RETROCEL_STATUS_ARGUMENT if the game has no art for a city. It also fails if the art
// has no ground tile.
RetrocelStatus retrocel_city_flat(const RetrocelGame *game, RetrocelCity **out);

// Creates a copy of a city, which can serve for undo. The copy shares the original's images.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_city_clone(const RetrocelCity *city, RetrocelCity **out);

// Frees a city. Assets that were made from it stay usable.
void retrocel_city_free(RetrocelCity *city);

// Gets a city's tile size and view direction.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_city_info(const RetrocelCity *city, RetrocelCityInfo *out);

// Creates an asset of a city's picture, which shows every change so far. Images that no change has
// touched keep their ids.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_city_asset(RetrocelCity *city, RetrocelAsset **out);

// Switches `scenery`, the player that shows a city, to the city's latest picture. The player keeps
// its tick and its clock.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_city_update(RetrocelCity *city, RetrocelPlayer *scenery);

// Gets the square (a, b).
// Fails with RETROCEL_STATUS_ARGUMENT if the square is off the map.
RetrocelStatus retrocel_city_square(const RetrocelCity *city,
                                    uint32_t a,
                                    uint32_t b,
                                    RetrocelSquare *out);

// Sets the square (a, b) exactly as given. To place a building, use retrocel_city_place().
// Fails with RETROCEL_STATUS_ARGUMENT if the square is off the map or a field is out of range, and
// with RETROCEL_STATUS_LIMIT if the sprites that it needs would exceed a limit.
RetrocelStatus retrocel_city_set_square(RetrocelCity *city,
                                        uint32_t a,
                                        uint32_t b,
                                        const RetrocelSquare *square);

// Places a tile with its leftmost square at (a, b), so that it extends towards higher `a` and
// lower `b`. Any building that it overlaps is removed whole, so placing tile 0 removes a building.
// Fails with RETROCEL_STATUS_ARGUMENT if `tile` is over 255 or would extend off the map, and with
// RETROCEL_STATUS_LIMIT if its sprite would exceed a limit.
RetrocelStatus retrocel_city_place(RetrocelCity *city, uint32_t a, uint32_t b, uint32_t tile);

// Gets the number of squares along each side of a tile, from 1 to 4.
// Fails with RETROCEL_STATUS_ARGUMENT if `tile` is over 255.
RetrocelStatus retrocel_city_footprint(uint32_t tile, uint32_t *out);

// Gets the leftmost square of whatever stands on the square (a, b).
// Returns RETROCEL_STATUS_END if nothing stands there. Fails with RETROCEL_STATUS_ARGUMENT if `a`
// or `b` is over 255.
RetrocelStatus retrocel_city_building_at(const RetrocelCity *city,
                                         uint32_t a,
                                         uint32_t b,
                                         RetrocelSpot *out);

// Rotates the view clockwise by this many quarter turns.
// With each turn, the square (a, b) becomes (127 - b, a).
// Fails with RETROCEL_STATUS_LIMIT if the sprites that the new view needs would exceed a limit.
RetrocelStatus retrocel_city_turn(RetrocelCity *city, uint32_t quarters);

// Sets the size of the tiles in which a city is painted. Squares keep their coordinates.
// Fails with RETROCEL_STATUS_ARGUMENT if `size` is not a RetrocelTileSize, with
// RETROCEL_STATUS_MISSING if the art has no ground in that size, and with RETROCEL_STATUS_LIMIT if
// the art would exceed a limit.
RetrocelStatus retrocel_city_set_size(RetrocelCity *city, uint32_t size);

// Gets the world pixel of the ground at the map position (a, b). Whole numbers are the centres of
// squares, and halves are the edges between them.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_city_position_of(const RetrocelCity *city,
                                         float a,
                                         float b,
                                         RetrocelPoint *out);

// Gets the world pixel of one corner of a square's ground. The indices 0 to 3 are the far, right,
// near and left corners.
// Returns RETROCEL_STATUS_END if `index` is over 3. Fails with RETROCEL_STATUS_ARGUMENT if `a` or
// `b` is over 255.
RetrocelStatus retrocel_city_outline(const RetrocelCity *city,
                                     uint32_t a,
                                     uint32_t b,
                                     size_t index,
                                     RetrocelPoint *out);

// Gets the square whose ground lies at the world pixel (x, y).
// Returns RETROCEL_STATUS_END if there is none.
RetrocelStatus retrocel_city_square_at(const RetrocelCity *city,
                                       int32_t x,
                                       int32_t y,
                                       RetrocelSpot *out);

// Adds to `list`, a second time, whatever stands in front of the map position (a, b) within
// `area`. Call it just after adding a sprite of your own at that position, and pass the sprite's
// bounds as `area`. `scenery` is the player that drew the city.
// Fails only if an argument is NULL.
RetrocelStatus retrocel_city_draw_front(const RetrocelCity *city,
                                        const RetrocelPlayer *scenery,
                                        float a,
                                        float b,
                                        const RetrocelRect *area,
                                        RetrocelList *list);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* RETROCEL_H */
