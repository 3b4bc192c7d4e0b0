-- Plays a sprite in LÖVE, through the C API.
--
--     cargo capi --release
--     LD_LIBRARY_PATH=target/release love examples/love

local ffi = require("ffi")

-- These declarations match include/retrocel.h, except that every handle is a plain pointer.
ffi.cdef([[
  typedef struct { void *pixels; size_t length; uint32_t width, height; size_t stride; uint32_t order; } Canvas;
  typedef struct { int32_t x, y; uint32_t zoom; } Camera;
  const char *retrocel_last_error(void);
  int retrocel_game_demo(void **out);
  int retrocel_game_open(const char *path, const void *options, void **out);
  int retrocel_asset_load(const void *game, const char *item, const void *options, void **out);
  int retrocel_player_new(const void *asset, void **out);
  int retrocel_player_elapse(void *player, uint64_t nanoseconds, void *events);
  int retrocel_list_new(void **out);
  int retrocel_list_clear(void *list);
  int retrocel_list_add(void *list, const void *player);
  int retrocel_list_render(const void *list, const Canvas *canvas, const Camera *camera, const void *background);
  void retrocel_game_free(void *game);
  void retrocel_asset_free(void *asset);
  void retrocel_player_free(void *player);
  void retrocel_list_free(void *list);
]])
local retrocel = ffi.load("retrocel")

local function check(status)
  if status ~= 0 then error(ffi.string(retrocel.retrocel_last_error()), 2) end
end

-- A call that creates a handle returns it through its last argument, `out`. `handle` checks the
-- call and has the garbage collector free the result.
local out = ffi.new("void *[1]")
local function handle(status, free)
  check(status)
  return ffi.gc(out[0], free)
end

-- To open a game of your own, call retrocel.retrocel_game_open("Dawn of Sorrow.nds", nil, out)
local game = handle(retrocel.retrocel_game_demo(out), retrocel.retrocel_game_free)
local asset = handle(retrocel.retrocel_asset_load(game, "castlevania/knight", nil, out), retrocel.retrocel_asset_free)
local player = handle(retrocel.retrocel_player_new(asset, out), retrocel.retrocel_player_free)
local list = handle(retrocel.retrocel_list_new(out), retrocel.retrocel_list_free)

local pixels = love.image.newImageData(128, 128)
local image = love.graphics.newImage(pixels)
local canvas = ffi.new("Canvas", pixels:getFFIPointer(), pixels:getSize(), 128, 128, 0, 0)
local camera = ffi.new("Camera", -64, -96, 1)
image:setFilter("nearest")

function love.update(dt)
  check(retrocel.retrocel_player_elapse(player, dt * 1e9, nil))
end

function love.draw()
  ffi.fill(canvas.pixels, canvas.length)
  check(retrocel.retrocel_list_clear(list))
  check(retrocel.retrocel_list_add(list, player))
  check(retrocel.retrocel_list_render(list, canvas, camera, nil))
  image:replacePixels(pixels)
  love.graphics.setBlendMode("alpha", "premultiplied")
  love.graphics.draw(image, 0, 0, 0, 2)
end
