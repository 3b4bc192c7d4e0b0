// retrocel plays sprite animations straight from the data files of Castlevania (DS), Disgaea PC,
// Alfred Pelrock and SimCity 2000. Licence: MIT OR Apache-2.0.
//
// A game loads an asset. A player moves through it in time, and its picture is added to a draw
// list, which retrocel or the host draws. Coordinates are whole pixels, with y down.
//
// Errors    A function that can fail returns a status, and retrocel_last_error() has the message.
//           NULL is an error wherever it is not said to be allowed.
// Results   go to `out`. On failure a new handle is NULL, and any other result is left alone.
// Handles   are freed once each, in any order. Freeing NULL does nothing.
// Lists     are read by index from 0, until the status is RETROCEL_STATUS_END.
// Strings   are UTF-8 and end in a zero byte; on Unix a path may be any bytes. A pointer that the
//           library gives out lasts as long as the handle that it came from.
// Threads   may share a handle while all of them pass it as const.
// Structs   will keep their layout: whatever is new will come as a new function or constant.
//           Enums have the size that the platform gives them, so do not use -fshort-enums.

#ifndef RETROCEL_H
#define RETROCEL_H

// Generated from src/capi by cbindgen: change it there.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How a call ended. Only success is 0.
typedef enum {
    // It succeeded.
    RETROCEL_STATUS_OK = 0,
    // The index is past the end of its list, or no event is left. It leaves no message.
    RETROCEL_STATUS_END = 1,
    // An argument is NULL, out of range or malformed.
    RETROCEL_STATUS_ARGUMENT = 2,
    // There is no such item, animation, frame, variant or actor.
    RETROCEL_STATUS_NOT_FOUND = 3,
    // A file could not be read.
    RETROCEL_STATUS_IO = 4,
    // The input belongs to none of the games.
    RETROCEL_STATUS_UNRECOGNIZED = 5,
    // The input was recognised as something that is not played.
    RETROCEL_STATUS_UNSUPPORTED = 6,
    // The data ends before a field does.
    RETROCEL_STATUS_TRUNCATED = 7,
    // A stored value cannot be right.
    RETROCEL_STATUS_INVALID = 8,
    // A limit would be passed.
    RETROCEL_STATUS_LIMIT = 9,
    // A piece that the item needs, such as its palette, was not given.
    RETROCEL_STATUS_MISSING = 10,
    // A bug in retrocel. The handles of that call should only be freed.
    RETROCEL_STATUS_INTERNAL = 11,
} RetrocelStatus;

// What an asset is. Later versions may add kinds.
typedef enum {
    // Each step of its animations shows one stored frame.
    RETROCEL_ASSET_KIND_SPRITE = 0,
    // Its animations pose a skeleton, whose joints show its frames.
    RETROCEL_ASSET_KIND_SKELETON = 1,
    // It is a room of Alfred Pelrock: a background, and an actor for each sprite.
    RETROCEL_ASSET_KIND_ROOM = 2,
    // It is one of those sprites alone. Its animations are the sprite's sequences.
    RETROCEL_ASSET_KIND_ROOM_SPRITE = 3,
    // Several actors play their own animations over a background, as in Alfred Pelrock's ending.
    RETROCEL_ASSET_KIND_COMPOSITE = 4,
    // It is a city of SimCity 2000, as one picture.
    RETROCEL_ASSET_KIND_CITY = 5,
    // A Castlevania player swings a weapon. They are its two actors, and it has no stored frames.
    RETROCEL_ASSET_KIND_SWING = 6,
} RetrocelAssetKind;

// What a step does to the order of play.
typedef enum {
    // Nothing.
    RETROCEL_MARK_NONE = 0,
    // Later jumps come back here.
    RETROCEL_MARK_LOOP_START = 1,
    // After this step, play jumps back.
    RETROCEL_MARK_LOOP_END = 2,
    // After this step, play jumps back until retrocel_player_release().
    RETROCEL_MARK_WAIT = 3,
} RetrocelMark;

// What an event is about. Later versions may add kinds.
typedef enum {
    // The step `value` now shows. This follows whichever event caused it.
    RETROCEL_EVENT_KIND_FRAME_CHANGED = 0,
    // A pass ended and the next began.
    RETROCEL_EVENT_KIND_LOOPED = 1,
    // The animation stopped on its last picture.
    RETROCEL_EVENT_KIND_ENDED = 2,
    // A waiting loop finished a pass, and goes round until retrocel_player_release().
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
    // It goes round, as stored. This is the default.
    RETROCEL_REPEAT_LOOP = 0,
    // It holds its last picture.
    RETROCEL_REPEAT_ONCE = 1,
} RetrocelRepeat;

// What an attachment is for. Later versions may add kinds.
typedef enum {
    // It is a point of a skeleton, which follows the joint `value`.
    RETROCEL_ATTACHMENT_KIND_POINT = 0,
    // It is the pivot of a Disgaea weapon of the type `value`, whether or not one is held: 1 is a
    // fist, 2 a sword, 3 a spear, 4 a bow, 5 a gun, 6 an axe and 7 a staff.
    RETROCEL_ATTACHMENT_KIND_WEAPON = 1,
} RetrocelAttachmentKind;

// How a part combines with what is behind it, on stored 8-bit values with no gamma step.
typedef enum {
    // It covers what is behind, as far as its alpha goes.
    RETROCEL_BLEND_NORMAL = 0,
    // It adds its colour, weighted by alpha, and adds that alpha too.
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

// A number that retrocel_options_set() takes.
typedef enum {
    // Added to every Castlevania part's palette index.
    RETROCEL_OPTION_PALETTE_OFFSET = 0,
    // The colours per palette index of loose 8-bit Castlevania pages: 16 or 256.
    RETROCEL_OPTION_PALETTE_STRIDE = 1,
    // If not 0, a Castlevania sprite is drawn as a weapon with a translucent trail.
    RETROCEL_OPTION_FADE = 2,
    // If not 0, an item loads without its pages or palette, for its timing and hitboxes.
    RETROCEL_OPTION_ART_IS_OPTIONAL = 3,
    // The most bytes in a file or container. Default 4 GiB.
    RETROCEL_OPTION_MAX_FILE_BYTES = 4,
    // The most bytes in one unpacked member of a container. Default 512 MiB.
    RETROCEL_OPTION_MAX_MEMBER_BYTES = 5,
    // The most bytes in one decoded item. Default 512 MiB.
    RETROCEL_OPTION_MAX_ITEM_BYTES = 6,
    // The most pixels along a side of an image. Default 8,192.
    RETROCEL_OPTION_MAX_SIDE = 7,
    // The most containers inside one another. Default 8.
    RETROCEL_OPTION_MAX_NESTING = 8,
    // The most bytes decoded from 7z files and compressed tars, kept or not. Default 16 GiB.
    RETROCEL_OPTION_MAX_DECODED_BYTES = 9,
} RetrocelOption;

// What an extra file is for.
typedef enum {
    // The next Castlevania page, a Disgaea file of weapons, or SimCity 2000 art to lay on top.
    RETROCEL_FILE_GFX = 0,
    // The colours.
    RETROCEL_FILE_PALETTE = 1,
    // A Castlevania .jnt file that poses the sprite.
    RETROCEL_FILE_SKELETON = 2,
} RetrocelFile;

// How Alfred Pelrock's movement words are read.
typedef enum {
    // As the game does: bit 4 enables X, and bit 3 is its direction. This is the default.
    RETROCEL_MOVEMENT_BITS_GAME = 0,
    // As the community document lists them, with those two bits exchanged.
    RETROCEL_MOVEMENT_BITS_DOCUMENTED = 1,
} RetrocelMovementBits;

// The order of a pixel's four bytes in memory.
typedef enum {
    // Red, green, blue, alpha.
    RETROCEL_PIXEL_ORDER_RGBA = 0,
    // Blue, green, red, alpha: a little-endian 0xAARRGGBB.
    RETROCEL_PIXEL_ORDER_BGRA = 1,
} RetrocelPixelOrder;

// Builds an asset from a host's own pictures. It keeps a copy of all that it is given, and
// numbers its images, palettes, frames and animations from 0, in the order that they are added.
typedef struct RetrocelArt RetrocelArt;

// One loaded item: its images, palettes, frames and animations. It never changes.
typedef struct RetrocelAsset RetrocelAsset;

// A SimCity 2000 city as 128 by 128 squares. On the screen, `a` runs down to the right and `b` down
// to the left. A change that fails changes nothing.
typedef struct RetrocelCity RetrocelCity;

// A queue of events, which keeps them until they are read. However long a step was, none is lost,
// and they take little memory.
typedef struct RetrocelEvents RetrocelEvents;

// An open game, or one file of it.
typedef struct RetrocelGame RetrocelGame;

// A draw list: parts in paint order, the last on top, from any number of players and games.
typedef struct RetrocelList RetrocelList;

// Choices for opening a game and loading its items. Whatever takes them keeps its own copy.
typedef struct RetrocelOptions RetrocelOptions;

// One item in play: where it is in time and in the world, and how it is shown.
typedef struct RetrocelPlayer RetrocelPlayer;

// What a game is.
typedef struct {
    // Its name, such as "Castlevania: Dawn of Sorrow".
    const char *title;
    // The build that was found, or the kind of file.
    const char *edition;
} RetrocelGameInfo;

// Something skipped or guessed on the way to a usable result.
typedef struct {
    // What, and why.
    const char *message;
    // False if something was left out. True if a likely value was used, or the game would misread it.
    bool guessed;
} RetrocelWarning;

// Something that can be loaded and played.
typedef struct {
    // The name to load it by, such as "enemy/0".
    const char *name;
    // What it is, such as "Zombie". It may be empty.
    const char *label;
    // If it is a weapon, the sprite id that equips it; else -1.
    int32_t weapon_sprite;
    // If it is a weapon, its row of colours.
    uint32_t weapon_row;
} RetrocelItem;

// What an asset holds.
typedef struct {
    // Its game ticks exactly this many times...
    uint32_t rate_ticks;
    // ...in this many seconds.
    uint32_t rate_seconds;
    // Its animations. Without any, a player holds the first frame.
    uint32_t animation_count;
    // The animation to show first, where number 0 is only a placard.
    uint32_t featured_animation;
    // Its stored frames.
    uint32_t frame_count;
    // The images that its frames are cut from.
    uint32_t image_count;
    // Its sets of colours; at least one.
    uint32_t variant_count;
} RetrocelAssetInfo;

// A list of steps.
typedef struct {
    // The ticks from its start until it first jumps back.
    uint64_t duration;
    // What it shows, such as "walk left"; empty where that is not known.
    const char *name;
    // The number by which the game asks for it, or -1 where that is its position.
    int32_t id;
    // Its steps, those of 0 ticks included.
    uint32_t step_count;
    // The step to which that first jump goes.
    uint32_t loop_start;
} RetrocelAnimation;

// One frame of an animation, and how long it shows.
typedef struct {
    // Its ticks. A step of 0 is never seen.
    uint64_t duration;
    // The stored frame, or -1 if it shows nothing or is a key of a skeleton.
    int32_t frame;
    // How far it shifts its frame to the right.
    int32_t offset_x;
    // How far it shifts its frame down.
    int32_t offset_y;
    // What it does to the order of play.
    RetrocelMark mark;
} RetrocelStep;

// A picture of 8-bit palette indices. retrocel_list_part_mask() tells which pixels are holes.
typedef struct {
    // A key for a texture cache: no other image or palette of this process ever has it.
    uint64_t id;
    // Pixels in a row.
    uint32_t width;
    // Rows.
    uint32_t height;
    // A byte for each pixel, in rows from the top with no gaps.
    const uint8_t *indices;
} RetrocelImage;

// Something that happened to an actor.
typedef struct {
    // The first tick that shows the result.
    uint64_t tick;
    // What happened.
    RetrocelEventKind kind;
    // To whom it happened; always 0 outside a room.
    uint32_t actor;
    // The new step, sequence or animation, or else 0.
    uint32_t value;
} RetrocelEvent;

// Where a player is in time and in the world.
typedef struct {
    // The ticks since the animation started.
    uint64_t tick;
    // How fast elapsed time counts.
    double speed;
    // Where the item's origin is in the world, across...
    int32_t x;
    // ...and down.
    int32_t y;
    // The set of colours in use.
    uint32_t variant;
    // Its actors: one, except in a room.
    uint32_t actor_count;
    // Whether it faces the other way.
    bool mirrored;
    // Whether it is going round a loop that waits for retrocel_player_release().
    bool waiting;
    // Whether no actor will change again by itself. Colours may still cycle.
    bool ended;
} RetrocelPlayerInfo;

// The state of one thing that animates.
typedef struct {
    // Its animation, or its current sequence.
    uint32_t animation;
    // Its step within that.
    uint32_t step;
    // The stored frame that goes with the step, or -1 if there is none.
    int32_t frame;
    // The game's own x, y and z: a step's offset, or a sprite's place on the screen and its depth.
    int32_t position[3];
    // The x and y of the frame's origin in the world.
    int32_t origin[2];
    // False for a hidden sprite.
    bool visible;
} RetrocelActor;

// A rectangle of whole pixels.
typedef struct {
    // Its left edge.
    int32_t x;
    // Its top edge.
    int32_t y;
    // Its width.
    uint32_t width;
    // Its height.
    uint32_t height;
} RetrocelRect;

// A box that a game tests for hits.
typedef struct {
    // Where it is in the world.
    RetrocelRect rect;
    // Whether the file says what it is for, as only skeletons do. If not, the next two are false.
    bool has_roles;
    // Whether it hurts.
    bool deals_damage;
    // Whether it can be hurt.
    bool takes_damage;
} RetrocelHitbox;

// A joint of a skeleton.
typedef struct {
    // Where it is in the world, across...
    float x;
    // ...and down.
    float y;
    // The index of its parent, or -1 for a root.
    int32_t parent;
} RetrocelJoint;

// A scale, a rotation and a shift, or any other affine transform.
typedef struct {
    // With these as t, the point (x, y) goes to `(t[0] x + t[2] y + t[4], t[1] x + t[3] y + t[5])`.
    float terms[6];
} RetrocelTransform;

// What a host has added to a player's picture.
typedef struct {
    // Its transform, which is the identity at first.
    RetrocelTransform transform;
    // From 0, invisible, to 256, solid.
    uint32_t opacity;
    // How far its colours are mixed towards `tint_color`, from 0 to 256.
    uint32_t tint_amount;
    // The red, green and blue of its tint.
    uint8_t tint_color[3];
} RetrocelLook;

// An animation that has yet to start.
typedef struct {
    // Its position in the asset.
    uint32_t animation;
    // What it will do at its end.
    RetrocelRepeat repeat;
} RetrocelQueued;

// A place that moves with an animation, for a host to fasten something to.
typedef struct {
    // The way into the world for something that is drawn about its own origin.
    // Its last two terms are the position.
    RetrocelTransform transform;
    // What the file keeps it for.
    RetrocelAttachmentKind kind;
    // The index of its joint, or its type of weapon.
    uint32_t value;
} RetrocelAttachment;

// A colour for each of the 256 indices. It never changes: palette cycling goes from one to another.
typedef struct {
    // A key for a texture cache: no other image or palette of this process ever has it.
    uint64_t id;
    // 1,024 bytes: red, green, blue and straight alpha for each index.
    const uint8_t *colors;
} RetrocelPalette;

// A rectangle of an image, its colours, and where and how it is painted.
// Its pointers last until its list is cleared or freed.
typedef struct {
    // The image it is cut from.
    RetrocelImage image;
    // Its colours.
    RetrocelPalette palette;
    // Its rectangle, which lies within the image.
    RetrocelRect source;
    // With these as t, the point (u, v) from the corner of `source` lands in the world at
    // `(t[0] u + t[2] v + t[4], t[1] u + t[3] v + t[5])`. Flips are included.
    float transform[6];
    // A rectangle of the world outside which it paints nothing.
    RetrocelRect bounds;
    // From 0, invisible, to 256, solid. It multiplies each colour's alpha.
    uint32_t opacity;
    // How it combines with what is behind.
    RetrocelBlend blend;
} RetrocelPart;

// The host's pixels: four bytes each, in rows from the top.
// Alpha is premultiplied, which makes no difference where it is 255.
typedef struct {
    // The top-left pixel.
    void *pixels;
    // The bytes at `pixels`.
    size_t length;
    // Pixels in a row.
    uint32_t width;
    // Rows.
    uint32_t height;
    // The bytes from one row to the next, or 0 for rows with no gap. A gap is left alone.
    size_t stride;
    // A RetrocelPixelOrder.
    uint32_t order;
} RetrocelCanvas;

// Which part of the world a canvas shows.
typedef struct {
    // The pixel of the world at the canvas's top left, across...
    int32_t x;
    // ...and down.
    int32_t y;
    // The side of the square that each pixel of the world becomes. 0 counts as 1.
    uint32_t zoom;
} RetrocelCamera;

// A colour, with alpha premultiplied.
typedef struct {
    // Red.
    uint8_t red;
    // Green.
    uint8_t green;
    // Blue.
    uint8_t blue;
    // Alpha: 255 is opaque.
    uint8_t alpha;
} RetrocelColor;

// A pixel of the world.
typedef struct {
    // Its column.
    int32_t x;
    // Its row.
    int32_t y;
} RetrocelPoint;

// A rectangle of an image in a palette, and its place in a frame.
typedef struct {
    // What retrocel_art_add_image() gave.
    uint32_t image;
    // What retrocel_art_add_palette() gave.
    uint32_t palette;
    // The rectangle of the image that shows.
    RetrocelRect source;
    // Its left edge, from the origin.
    int32_t x;
    // Its top edge, from the origin.
    int32_t y;
    // If not 0, it is flipped from left to right, without moving.
    int32_t flip_x;
    // If not 0, it is flipped from top to bottom, without moving.
    int32_t flip_y;
    // From 0, invisible, to 256, solid.
    uint32_t opacity;
    // A RetrocelBlend.
    uint32_t blend;
} RetrocelArtPart;

// A frame of an animation, and how long it shows.
typedef struct {
    // The frame's number.
    uint32_t frame;
    // Its ticks, up to 65,535.
    uint32_t duration;
} RetrocelArtStep;

// How a city is viewed.
typedef struct {
    // The size of its tiles.
    RetrocelTileSize size;
    // Which way the view faces, from 0 to 3. Each quarter turn lowers it by one.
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
    // What stands there, or 0 for nothing.
    uint8_t tile;
    // From 0, for none, to 15.
    uint8_t zone;
    // Which corners of a building it is. retrocel_city_place() sets them.
    uint8_t corners;
    // A disaster or a vehicle; 255 is a fire.
    uint8_t overlay;
    // How busy its road is.
    uint8_t traffic;
    // Any of RetrocelSquareFlag.
    uint32_t flags;
} RetrocelSquare;

// The coordinates of a square.
typedef struct {
    // It runs down to the right.
    uint32_t a;
    // It runs down to the left.
    uint32_t b;
} RetrocelSpot;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "0.1.0".
const char *retrocel_version(void);

// The message of this thread's latest failure, or "". It lasts until the thread's next failure.
const char *retrocel_last_error(void);

// The name of the first option that this message points to, such as "gfx", or "". It lasts as long.
const char *retrocel_last_error_option(void);

// Opens a ROM, an install folder, an archive of either, or a single file, recognised by content.
// `options` may be NULL.
RetrocelStatus retrocel_game_open(const char *path,
                                  const RetrocelOptions *options,
                                  RetrocelGame **out);

// Opens a copy of a file in memory. `name` is only for messages. `options` may be NULL.
RetrocelStatus retrocel_game_open_bytes(const char *name,
                                        const void *bytes,
                                        size_t length,
                                        const RetrocelOptions *options,
                                        RetrocelGame **out);

// Opens the built-in demo, which needs no files. Its items include "castlevania/knight",
// "disgaea/fighter", "alfred/room" and "sc2k/harbour".
RetrocelStatus retrocel_game_demo(RetrocelGame **out);

// Frees a game. Its assets stay usable.
void retrocel_game_free(RetrocelGame *game);

// Says which game it is.
RetrocelStatus retrocel_game_info(const RetrocelGame *game, RetrocelGameInfo *out);

// Lists what was skipped or guessed in opening a game.
RetrocelStatus retrocel_game_warning(const RetrocelGame *game, size_t index, RetrocelWarning *out);

// Counts a game's items. The first call that needs their list makes it.
RetrocelStatus retrocel_game_item_count(const RetrocelGame *game, size_t *out);

// Lists a game's items.
RetrocelStatus retrocel_game_item(const RetrocelGame *game, size_t index, RetrocelItem *out);

// Lists the heading that each item is under in the gallery, such as "Enemies".
RetrocelStatus retrocel_game_item_group(const RetrocelGame *game, size_t index, const char **out);

// Lists what was left out of a game's items, and why.
RetrocelStatus retrocel_game_skipped(const RetrocelGame *game, size_t index, RetrocelWarning *out);

// Makes the default options, which suit a whole game.
RetrocelStatus retrocel_options_new(RetrocelOptions **out);

// Frees options.
void retrocel_options_free(RetrocelOptions *options);

// Sets the RetrocelOption `option`.
RetrocelStatus retrocel_options_set(RetrocelOptions *options, uint32_t option, uint64_t value);

// Sets any option that a game declares, from text: "rotate" to "1", or "fade" to "true". For one
// that takes files, `value` is a path. The names are those of the command's flags.
RetrocelStatus retrocel_options_set_text(RetrocelOptions *options,
                                         const char *name,
                                         const char *value);

// Equips a Disgaea character with the weapon of this sprite id, in this row of its colours.
RetrocelStatus retrocel_options_set_weapon(RetrocelOptions *options, uint32_t sprite, uint32_t row);

// Reads the file as a Castlevania overlay loaded at `base`, with a sprite's mini-header at `header`.
RetrocelStatus retrocel_options_set_linked(RetrocelOptions *options,
                                           uint32_t base,
                                           uint32_t header);

// Names an extra file for the RetrocelFile `role`. It is read on opening or loading.
RetrocelStatus retrocel_options_add_file(RetrocelOptions *options, uint32_t role, const char *path);

// Adds a copy of a file in memory for the RetrocelFile `role`. `name` is only for messages.
RetrocelStatus retrocel_options_add_bytes(RetrocelOptions *options,
                                          uint32_t role,
                                          const char *name,
                                          const void *bytes,
                                          size_t length);

// Loads the item with this name. `options` may be NULL, for those that the game was opened with;
// otherwise they take their place.
RetrocelStatus retrocel_asset_load(const RetrocelGame *game,
                                   const char *item,
                                   const RetrocelOptions *options,
                                   RetrocelAsset **out);

// Frees an asset. Its players, and the lists that they drew into, stay usable.
void retrocel_asset_free(RetrocelAsset *asset);

// Says what an asset is.
RetrocelStatus retrocel_asset_kind(const RetrocelAsset *asset, RetrocelAssetKind *out);

// Says what an asset holds.
RetrocelStatus retrocel_asset_info(const RetrocelAsset *asset, RetrocelAssetInfo *out);

// Lists what was skipped or guessed in loading an asset.
RetrocelStatus retrocel_asset_warning(const RetrocelAsset *asset,
                                      size_t index,
                                      RetrocelWarning *out);

// Lists an asset's animations.
RetrocelStatus retrocel_asset_animation(const RetrocelAsset *asset,
                                        size_t index,
                                        RetrocelAnimation *out);

// Finds the position of the first animation that the game asks for by this `id`.
RetrocelStatus retrocel_asset_find_animation(const RetrocelAsset *asset,
                                             uint32_t id,
                                             uint32_t *out);

// Finds the position of the first animation with this name, in any letter case.
// If there is none, the message gives the nearest names.
RetrocelStatus retrocel_asset_animation_named(const RetrocelAsset *asset,
                                              const char *name,
                                              uint32_t *out);

// Lists the steps of the animation at position `animation`.
RetrocelStatus retrocel_asset_step(const RetrocelAsset *asset,
                                   uint32_t animation,
                                   size_t index,
                                   RetrocelStep *out);

// Lists an asset's images, so that a host can tell which of its textures to drop with it.
RetrocelStatus retrocel_asset_image(const RetrocelAsset *asset, size_t index, RetrocelImage *out);

// Makes a player at tick 0 of an asset's first animation.
RetrocelStatus retrocel_player_new(const RetrocelAsset *asset, RetrocelPlayer **out);

// Makes a player of what an asset is best known by, which is what the viewer shows first.
// That passes over a placard or a loose limb, and may be a still frame.
RetrocelStatus retrocel_player_featured(const RetrocelAsset *asset, RetrocelPlayer **out);

// Makes a copy of a player, which serves as a save state.
RetrocelStatus retrocel_player_clone(const RetrocelPlayer *player, RetrocelPlayer **out);

// Frees a player.
void retrocel_player_free(RetrocelPlayer *player);

// Starts the animation at this position from tick 0.
RetrocelStatus retrocel_player_play(RetrocelPlayer *player, uint32_t animation);

// Shows one stored frame until the next retrocel_player_play().
RetrocelStatus retrocel_player_show_frame(RetrocelPlayer *player, uint32_t frame);

// Goes on by `ticks`, at a cost that does not grow with their number.
// What happens on the way is added to `events`, which may be NULL.
RetrocelStatus retrocel_player_advance(RetrocelPlayer *player,
                                       uint64_t ticks,
                                       RetrocelEvents *events);

// Lets time pass, and goes on by the ticks that fall due. What is left over is kept, so no frame
// rate causes drift. What happens on the way is added to `events`, which may be NULL.
RetrocelStatus retrocel_player_elapse(RetrocelPlayer *player,
                                      uint64_t nanoseconds,
                                      RetrocelEvents *events);

// Goes straight to any tick, forward or back. It causes no events.
RetrocelStatus retrocel_player_seek(RetrocelPlayer *player, uint64_t tick);

// Leaves a waiting Disgaea loop at once, if it is in one.
// What that causes is added to `events`, which may be NULL.
RetrocelStatus retrocel_player_release(RetrocelPlayer *player, RetrocelEvents *events);

// Chooses the RetrocelRepeat that applies at the animation's end.
RetrocelStatus retrocel_player_set_repeat(RetrocelPlayer *player, uint32_t repeat);

// Plays backwards from the current tick, or forwards again if `reversed` is 0. Past tick 0, a loop
// goes on from its last tick, and an animation that plays once ends. While a player is reversed,
// each animation starts at its last tick.
RetrocelStatus retrocel_player_set_reversed(RetrocelPlayer *player, int reversed);

// Scales elapsed time: 1 is the game's own speed, and 0 pauses. It is kept to a 7,200th.
RetrocelStatus retrocel_player_set_speed(RetrocelPlayer *player, double factor);

// Overrides the game's own rate with `ticks` in `seconds`.
RetrocelStatus retrocel_player_set_rate(RetrocelPlayer *player, uint32_t ticks, uint32_t seconds);

// Puts the item's origin at a pixel of the world.
RetrocelStatus retrocel_player_set_position(RetrocelPlayer *player, int32_t x, int32_t y);

// Reflects the picture, hitboxes and joints about the item's origin, unless `mirrored` is 0.
RetrocelStatus retrocel_player_set_mirrored(RetrocelPlayer *player, int mirrored);

// Swaps the palettes for another of the asset's sets of colours.
RetrocelStatus retrocel_player_set_variant(RetrocelPlayer *player, uint32_t variant);

// Chooses the RetrocelMovementBits that apply from now on. Items that do not move ignore it.
RetrocelStatus retrocel_player_set_movement_bits(RetrocelPlayer *player, uint32_t bits);

// Writes a field of an Alfred Pelrock sprite, now and at tick 0. `actor` is 0 outside a room.
// The fields are "x", "y", "z", "sequences", "sequence", "frame" and "once", and for N from 0 to 3
// "frames.N", "loops.N", "delay.N" and "movement.N".
RetrocelStatus retrocel_player_set_field(RetrocelPlayer *player,
                                         uint32_t actor,
                                         const char *field,
                                         int32_t value);

// Makes an empty queue of events.
RetrocelStatus retrocel_events_new(RetrocelEvents **out);

// Frees a queue, with any events left in it.
void retrocel_events_free(RetrocelEvents *events);

// Takes the oldest event, or returns RETROCEL_STATUS_END.
RetrocelStatus retrocel_events_next(RetrocelEvents *events, RetrocelEvent *out);

// Says where a player is in time and in the world.
RetrocelStatus retrocel_player_info(const RetrocelPlayer *player, RetrocelPlayerInfo *out);

// Gives the position of the animation that plays, or -1 on a still frame. For a lone Alfred Pelrock
// sprite it is the current sequence, which changes by itself.
RetrocelStatus retrocel_player_animation(const RetrocelPlayer *player, int32_t *out);

// Says whether a player plays backwards.
RetrocelStatus retrocel_player_is_reversed(const RetrocelPlayer *player, bool *out);

// Lists a player's actors, in stored order.
RetrocelStatus retrocel_player_actor(const RetrocelPlayer *player,
                                     size_t index,
                                     RetrocelActor *out);

// Reads a field of an Alfred Pelrock sprite, named as for retrocel_player_set_field().
RetrocelStatus retrocel_player_field(const RetrocelPlayer *player,
                                     uint32_t actor,
                                     const char *field,
                                     int32_t *out);

// Lists the hitboxes that apply now, in stored order.
RetrocelStatus retrocel_player_hitbox(const RetrocelPlayer *player,
                                      size_t index,
                                      RetrocelHitbox *out);

// Lists the joints of a player's skeleton, if it has one.
RetrocelStatus retrocel_player_joint(const RetrocelPlayer *player,
                                     size_t index,
                                     RetrocelJoint *out);

// Gives the smallest rectangle of the world around what a player shows at this tick.
RetrocelStatus retrocel_player_bounds(const RetrocelPlayer *player, RetrocelRect *out);

// Gives the rectangle of the world that frames the item through its whole animation.
// It is never empty.
RetrocelStatus retrocel_player_natural_view(const RetrocelPlayer *player, RetrocelRect *out);

// Multiplies the opacity of each part, from 0, invisible, to 256, solid. More counts as 256.
RetrocelStatus retrocel_player_set_opacity(RetrocelPlayer *player, uint32_t opacity);

// Mixes a player's colours towards one by `amount` 256ths, as for a hit flash. 0 removes the tint,
// and more than 256 counts as 256. It may change on every frame.
RetrocelStatus retrocel_player_set_tint(RetrocelPlayer *player,
                                        uint8_t red,
                                        uint8_t green,
                                        uint8_t blue,
                                        uint32_t amount);

// Scales, rotates or shifts the item about its origin, after mirroring and before the position.
// Hitboxes, joints, attachments and bounds follow. A transform with no inverse draws nothing, and
// one that is not finite counts as all zeros.
RetrocelStatus retrocel_player_set_transform(RetrocelPlayer *player,
                                             const RetrocelTransform *transform);

// Gives a player's opacity, tint and transform.
RetrocelStatus retrocel_player_look(const RetrocelPlayer *player, RetrocelLook *out);

// Adds an animation, with its RetrocelRepeat, to play after the current one and any that are
// queued. It starts from tick 0 where the one before would end or loop, with no time lost, and
// RETROCEL_EVENT_KIND_STARTED announces it. A waiting loop holds the queue until it is released.
// retrocel_player_play() and retrocel_player_show_frame() empty the queue.
RetrocelStatus retrocel_player_queue(RetrocelPlayer *player, uint32_t animation, uint32_t repeat);

// Lists the animations that have yet to start, the next one first.
RetrocelStatus retrocel_player_queued(const RetrocelPlayer *player,
                                      size_t index,
                                      RetrocelQueued *out);

// Empties a player's queue, and leaves the current animation playing.
RetrocelStatus retrocel_player_clear_queue(RetrocelPlayer *player);

// Writes all of a player's state into the `length` bytes at `bytes`, and gives the number that it
// takes. `bytes` may be NULL, to ask only for that number, which changes as the player does.
// The bytes are the same on every platform, and every later release will read them.
RetrocelStatus retrocel_player_to_bytes(const RetrocelPlayer *player,
                                        void *bytes,
                                        size_t length,
                                        size_t *out);

// Makes the player that retrocel_player_to_bytes() saved, which goes on exactly as that would have.
// `length` is the number that it gave, and `asset` must be the same item with the same timing.
// Damaged bytes are an error.
RetrocelStatus retrocel_player_from_bytes(const RetrocelAsset *asset,
                                          const void *bytes,
                                          size_t length,
                                          RetrocelPlayer **out);

// Lists the attachments that a player has now, in stored order.
RetrocelStatus retrocel_player_attachment(const RetrocelPlayer *player,
                                          size_t index,
                                          RetrocelAttachment *out);

// Lists each joint's way into the world, in the order of retrocel_player_joint().
RetrocelStatus retrocel_player_joint_transform(const RetrocelPlayer *player,
                                               size_t index,
                                               RetrocelTransform *out);

// Makes an empty draw list.
RetrocelStatus retrocel_list_new(RetrocelList **out);

// Frees a draw list.
void retrocel_list_free(RetrocelList *list);

// Empties a draw list for the next frame, keeping its memory.
RetrocelStatus retrocel_list_clear(RetrocelList *list);

// Adds a player's picture at this tick on top.
RetrocelStatus retrocel_list_add(RetrocelList *list, const RetrocelPlayer *player);

// Adds a red outline of each of a player's hitboxes on top.
RetrocelStatus retrocel_list_add_hitboxes(RetrocelList *list, const RetrocelPlayer *player);

// Counts the parts of a draw list.
RetrocelStatus retrocel_list_part_count(const RetrocelList *list, size_t *out);

// Lists the parts of a draw list, first painted first.
RetrocelStatus retrocel_list_part(const RetrocelList *list, size_t index, RetrocelPart *out);

// Says whether a tint made a part's palette. The next frame may bring another in its place, so a
// cache should keep it only for as long as it goes on being drawn.
RetrocelStatus retrocel_list_part_palette_is_transient(const RetrocelList *list,
                                                       size_t index,
                                                       bool *out);

// Writes a byte for each pixel of a part's whole image: 0 for a hole, and 255 for one that is drawn.
RetrocelStatus retrocel_list_part_mask(const RetrocelList *list,
                                       size_t index,
                                       void *bytes,
                                       size_t length);

// Writes a part's whole image in its palette, for a texture: red, green, blue and straight alpha
// for each pixel, with holes all zero.
RetrocelStatus retrocel_list_part_rgba(const RetrocelList *list,
                                       size_t index,
                                       void *bytes,
                                       size_t length);

// Draws a list on the CPU. `camera` may be NULL, for the world's origin at the top left.
// `background` may be NULL, to draw over what the canvas holds.
RetrocelStatus retrocel_list_render(const RetrocelList *list,
                                    const RetrocelCanvas *canvas,
                                    const RetrocelCamera *camera,
                                    const RetrocelColor *background);

// Gives the pixel of the world under a pixel of the canvas, which may lie outside it.
// `camera` may be NULL, as for retrocel_list_render().
RetrocelStatus retrocel_camera_world_at(const RetrocelCamera *camera,
                                        int32_t x,
                                        int32_t y,
                                        RetrocelPoint *out);

// Gives the topmost actor that draws on a pixel of the world, or -1 for a clear pixel and for
// a background.
RetrocelStatus retrocel_player_actor_at(const RetrocelPlayer *player,
                                        int32_t x,
                                        int32_t y,
                                        int32_t *out);

// Starts an asset that ticks `rate_ticks` times in `rate_seconds`. `options` gives its limits,
// and may be NULL. In the functions that add to it, an array of no entries may be NULL.
RetrocelStatus retrocel_art_new(uint32_t rate_ticks,
                                uint32_t rate_seconds,
                                const RetrocelOptions *options,
                                RetrocelArt **out);

// Frees a builder. The assets that it made stay usable.
void retrocel_art_free(RetrocelArt *art);

// Adds a picture of `length` palette indices, in rows from the top, and gives its number.
// Pixels of the index `transparent` are holes; with -1 there are none.
RetrocelStatus retrocel_art_add_image(RetrocelArt *art,
                                      uint32_t width,
                                      uint32_t height,
                                      const void *indices,
                                      size_t length,
                                      int32_t transparent,
                                      uint32_t *out);

// Adds a palette of up to 256 colours, and gives its number. Indices left over are transparent.
RetrocelStatus retrocel_art_add_palette(RetrocelArt *art,
                                        const RetrocelColor *colors,
                                        size_t count,
                                        uint32_t *out);

// Adds a frame whose last part is on top, and gives its number. Hitboxes are measured from the origin.
RetrocelStatus retrocel_art_add_frame(RetrocelArt *art,
                                      const RetrocelArtPart *parts,
                                      size_t part_count,
                                      const RetrocelRect *hitboxes,
                                      size_t hitbox_count,
                                      uint32_t *out);

// Adds a frame of `length` straight-alpha RGBA bytes that fill `bounds`, in rows from the top, and
// gives its number. It is drawn exactly, however many colours it has.
RetrocelStatus retrocel_art_add_rgba_frame(RetrocelArt *art,
                                           const RetrocelRect *bounds,
                                           const void *rgba,
                                           size_t length,
                                           const RetrocelRect *hitboxes,
                                           size_t hitbox_count,
                                           uint32_t *out);

// Adds an animation, and gives its number. After its last step, play jumps back to the step
// `loop_start`. If that is `step_count`, it ends instead and holds its picture.
RetrocelStatus retrocel_art_add_animation(RetrocelArt *art,
                                          const char *name,
                                          const RetrocelArtStep *steps,
                                          size_t step_count,
                                          uint32_t loop_start,
                                          uint32_t *out);

// Makes the asset, which needs a frame. The builder is then empty, and still has to be freed.
RetrocelStatus retrocel_art_finish(RetrocelArt *art, RetrocelAsset **out);

// Loads the city with this name as squares.
RetrocelStatus retrocel_city_load(const RetrocelGame *game, const char *item, RetrocelCity **out);

// Makes bare, flat ground in a game's art of SimCity 2000, in the largest size that it has.
RetrocelStatus retrocel_city_flat(const RetrocelGame *game, RetrocelCity **out);

// Makes a copy that shares the images, which serves for undo.
RetrocelStatus retrocel_city_clone(const RetrocelCity *city, RetrocelCity **out);

// Frees a city. Its assets stay usable.
void retrocel_city_free(RetrocelCity *city);

// Says how a city is viewed.
RetrocelStatus retrocel_city_info(const RetrocelCity *city, RetrocelCityInfo *out);

// Gives a city's picture, in which every change so far shows. Images that no change has touched
// keep their ids.
RetrocelStatus retrocel_city_asset(RetrocelCity *city, RetrocelAsset **out);

// Gives the player that shows a city its latest picture. The player keeps its tick and its clock.
RetrocelStatus retrocel_city_update(RetrocelCity *city, RetrocelPlayer *scenery);

// Reads a square.
RetrocelStatus retrocel_city_square(const RetrocelCity *city,
                                    uint32_t a,
                                    uint32_t b,
                                    RetrocelSquare *out);

// Writes one square exactly as given. To put up a building, use retrocel_city_place().
RetrocelStatus retrocel_city_set_square(RetrocelCity *city,
                                        uint32_t a,
                                        uint32_t b,
                                        const RetrocelSquare *square);

// Puts a tile with its leftmost square here, so that it reaches towards higher `a` and lower `b`.
// Whatever it overlaps is removed whole, so tile 0 removes a building.
RetrocelStatus retrocel_city_place(RetrocelCity *city, uint32_t a, uint32_t b, uint32_t tile);

// Gives how many squares a tile takes each way, from 1 to 4.
RetrocelStatus retrocel_city_footprint(uint32_t tile, uint32_t *out);

// Gives the leftmost square of what stands on this one, or RETROCEL_STATUS_END if nothing does.
RetrocelStatus retrocel_city_building_at(const RetrocelCity *city,
                                         uint32_t a,
                                         uint32_t b,
                                         RetrocelSpot *out);

// Turns the view clockwise by quarters. With each, square (a, b) becomes (127 - b, a).
RetrocelStatus retrocel_city_turn(RetrocelCity *city, uint32_t quarters);

// Paints a city in this RetrocelTileSize from now on. Squares keep their coordinates.
RetrocelStatus retrocel_city_set_size(RetrocelCity *city, uint32_t size);

// Gives the pixel of the ground at a place. Whole numbers are the middles of squares, and a half is
// the edge between two.
RetrocelStatus retrocel_city_position_of(const RetrocelCity *city,
                                         float a,
                                         float b,
                                         RetrocelPoint *out);

// Lists the corners of a square's ground: far, right, near and left.
RetrocelStatus retrocel_city_outline(const RetrocelCity *city,
                                     uint32_t a,
                                     uint32_t b,
                                     size_t index,
                                     RetrocelPoint *out);

// Gives the square whose ground lies at a pixel, or RETROCEL_STATUS_END if there is none.
RetrocelStatus retrocel_city_square_at(const RetrocelCity *city,
                                       int32_t x,
                                       int32_t y,
                                       RetrocelSpot *out);

// Adds whatever stands in front of a place to a list again, within `area`. Call it just after adding
// a sprite of your own there, with that sprite's bounds. `scenery` is the player that drew the city.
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
