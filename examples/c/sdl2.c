// Browses a game's items in an SDL2 window, drawing on the CPU straight into a streaming texture.
//
//     cargo capi --release
//     cc examples/c/sdl2.c -Iinclude target/release/libretrocel.a -lm -ldl -lpthread -o sdl2 $(sdl2-config --cflags --libs)
//     ./sdl2 [--check] [PATH]
//
// Up and Down choose the item, Left and Right the animation. M mirrors, V changes the colours,
// H shows hitboxes and Space releases a waiting loop. With --check, the program plays each item for
// a moment, reads the window back, and fails unless it saw pictures, events and hitboxes.

#include <SDL.h>
#include <retrocel.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WIDTH = 640, HEIGHT = 400, MAX_ZOOM = 4, CHECKED_FRAMES = 3 };
static const uint64_t NANOS_PER_MILLI = 1000000, CHECKED_FRAME_MILLIS = 400;
static const RetrocelColor BACKDROP = {36, 40, 52, 255};

typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;

    RetrocelGame *game;
    RetrocelPlayer *player; // This is NULL if the chosen item failed to load.
    RetrocelList *list;
    RetrocelEvents *events;

    RetrocelAssetInfo asset;
    size_t item_count, item;
    uint32_t animation;
    bool show_hitboxes;
    unsigned frames_changed, loops;
} Host;

static void require(bool condition, const char *problem) {
    if (!condition) {
        fprintf(stderr, "error: %s\n", problem);
        exit(EXIT_FAILURE);
    }
}

static void require_ok(RetrocelStatus status) {
    require(status == RETROCEL_STATUS_OK, retrocel_last_error());
}

static void open_host(Host *host, const char *path) {
    require_ok(path ? retrocel_game_open(path, NULL, &host->game)
                    : retrocel_game_demo(&host->game));
    require_ok(retrocel_game_item_count(host->game, &host->item_count));
    require(host->item_count > 0, "the game has no items");
    require_ok(retrocel_list_new(&host->list));
    require_ok(retrocel_events_new(&host->events));

    bool ready = SDL_Init(SDL_INIT_VIDEO) == 0
        && SDL_CreateWindowAndRenderer(WIDTH, HEIGHT, SDL_WINDOW_RESIZABLE, &host->window,
                                       &host->renderer) == 0
        && SDL_RenderSetLogicalSize(host->renderer, WIDTH, HEIGHT) == 0
        && (host->texture = SDL_CreateTexture(host->renderer, SDL_PIXELFORMAT_BGRA32,
                                              SDL_TEXTUREACCESS_STREAMING, WIDTH, HEIGHT));
    require(ready, SDL_GetError());
}

static void close_host(Host *host) {
    SDL_DestroyTexture(host->texture);
    SDL_DestroyRenderer(host->renderer);
    SDL_DestroyWindow(host->window);
    SDL_Quit();
    retrocel_events_free(host->events);
    retrocel_list_free(host->list);
    retrocel_player_free(host->player);
    retrocel_game_free(host->game);
}

static void choose_item(Host *host, size_t index) {
    RetrocelItem item;
    host->item = index % host->item_count;
    require_ok(retrocel_game_item(host->game, host->item, &item));
    SDL_SetWindowTitle(host->window, item.name);
    retrocel_player_free(host->player);
    host->player = NULL;

    RetrocelAsset *asset;
    if (retrocel_asset_load(host->game, item.name, NULL, &asset)) {
        fprintf(stderr, "%s\n", retrocel_last_error()); // The other items can still be loaded.
        return;
    }
    RetrocelWarning warning;
    for (size_t i = 0; retrocel_asset_warning(asset, i, &warning) == RETROCEL_STATUS_OK; i++)
        fprintf(stderr, "warning: %s\n", warning.message);
    require_ok(retrocel_asset_info(asset, &host->asset));
    require_ok(retrocel_player_new(asset, &host->player));
    retrocel_asset_free(asset); // The player holds its own reference to the asset.
    host->animation = host->asset.featured_animation;
    require_ok(retrocel_player_play(host->player, host->animation));
}

static void handle_key(Host *host, SDL_Keycode key) {
    if (key == SDLK_UP || key == SDLK_DOWN)
        choose_item(host, host->item + (key == SDLK_DOWN ? 1 : host->item_count - 1));
    if (!host->player)
        return;

    RetrocelPlayerInfo now;
    require_ok(retrocel_player_info(host->player, &now));
    uint32_t count = SDL_max(host->asset.animation_count, 1);
    switch (key) {
    case SDLK_LEFT:
    case SDLK_RIGHT:
        host->animation = (host->animation + (key == SDLK_RIGHT ? 1 : count - 1)) % count;
        require_ok(retrocel_player_play(host->player, host->animation));
        break;
    case SDLK_m:
        require_ok(retrocel_player_set_mirrored(host->player, !now.mirrored));
        break;
    case SDLK_v:
        require_ok(retrocel_player_set_variant(host->player,
                                               (now.variant + 1) % host->asset.variant_count));
        break;
    case SDLK_h:
        host->show_hitboxes = !host->show_hitboxes;
        break;
    case SDLK_SPACE:
        require_ok(retrocel_player_release(host->player, host->events));
        break;
    }
}

static void elapse(Host *host, uint64_t millis) {
    if (host->player)
        require_ok(retrocel_player_elapse(host->player, millis * NANOS_PER_MILLI, host->events));
    RetrocelEvent event;
    while (retrocel_events_next(host->events, &event) == RETROCEL_STATUS_OK) {
        host->frames_changed += event.kind == RETROCEL_EVENT_KIND_FRAME_CHANGED;
        host->loops += event.kind == RETROCEL_EVENT_KIND_LOOPED;
    }
}

// Returns a camera that centres the item at the largest whole zoom that fits.
static RetrocelCamera fit_camera(const RetrocelPlayer *player) {
    RetrocelRect view;
    require_ok(retrocel_player_natural_view(player, &view));
    uint32_t fit = SDL_min(WIDTH / view.width, HEIGHT / view.height);
    uint32_t zoom = SDL_max(1, SDL_min(fit, MAX_ZOOM));
    RetrocelCamera camera = {
        view.x + (int32_t)(view.width / 2) - (int32_t)(WIDTH / zoom / 2),
        view.y + (int32_t)(view.height / 2) - (int32_t)(HEIGHT / zoom / 2),
        zoom,
    };
    return camera;
}

static void draw(Host *host) {
    RetrocelCamera camera = {0, 0, 1};
    require_ok(retrocel_list_clear(host->list));
    if (host->player) {
        camera = fit_camera(host->player);
        require_ok(retrocel_list_add(host->list, host->player));
        if (host->show_hitboxes)
            require_ok(retrocel_list_add_hitboxes(host->list, host->player));
    }

    void *pixels;
    int pitch;
    bool locked = SDL_LockTexture(host->texture, NULL, &pixels, &pitch) == 0;
    require(locked, SDL_GetError());
    size_t stride = (size_t)pitch;
    RetrocelCanvas canvas = {
        pixels, stride * HEIGHT, WIDTH, HEIGHT, stride, RETROCEL_PIXEL_ORDER_BGRA,
    };
    require_ok(retrocel_list_render(host->list, &canvas, &camera, &BACKDROP));
    SDL_UnlockTexture(host->texture);
    SDL_RenderClear(host->renderer);
    SDL_RenderCopy(host->renderer, host->texture, NULL, NULL);
}

static void play(Host *host) {
    choose_item(host, 0);
    for (uint64_t before = SDL_GetTicks64();;) {
        SDL_Event event;
        while (SDL_PollEvent(&event)) {
            if (event.type == SDL_QUIT)
                return;
            if (event.type == SDL_KEYDOWN)
                handle_key(host, event.key.keysym.sym);
        }
        uint64_t now = SDL_GetTicks64();
        elapse(host, now - before);
        before = now;
        draw(host);
        SDL_RenderPresent(host->renderer);
        SDL_Delay(4);
    }
}

// Returns whether the window shows more than one colour. Also sets `corner_is_backdrop` if the top
// left pixel has the backdrop's colour.
static bool shows_a_picture(Host *host, bool *corner_is_backdrop) {
    static RetrocelColor shown[WIDTH * HEIGHT];
    SDL_Rect all = {0, 0, WIDTH, HEIGHT};
    int failed = SDL_RenderReadPixels(host->renderer, &all, SDL_PIXELFORMAT_RGBA32, shown, WIDTH * 4);
    require(!failed, SDL_GetError());
    *corner_is_backdrop |= memcmp(shown, &BACKDROP, sizeof BACKDROP) == 0;
    return memcmp(shown, shown + 1, sizeof shown - sizeof *shown) != 0;
}

static void check(Host *host) {
    size_t pictures = 0, hitboxes = 0;
    bool saw_backdrop = false;
    for (size_t item = 0; item < host->item_count; item++) {
        choose_item(host, item);
        require(host->player, "an item did not load");
        for (int frame = 0; frame < CHECKED_FRAMES; frame++)
            elapse(host, CHECKED_FRAME_MILLIS);

        RetrocelPlayerInfo now;
        require_ok(retrocel_player_info(host->player, &now));
        uint64_t due = CHECKED_FRAMES * CHECKED_FRAME_MILLIS * host->asset.rate_ticks
            / (1000 * (uint64_t)host->asset.rate_seconds);
        require(now.tick == due, "an item did not keep its game's rate");

        RetrocelHitbox hitbox;
        hitboxes += retrocel_player_hitbox(host->player, 0, &hitbox) == RETROCEL_STATUS_OK;
        draw(host);
        pictures += shows_a_picture(host, &saw_backdrop);
    }
    printf("%zu items: %zu with a picture, %zu with hitboxes, %u frame changes, %u loops\n",
           host->item_count, pictures, hitboxes, host->frames_changed, host->loops);
    require(saw_backdrop, "the backdrop came out in another colour");
    require(pictures && hitboxes && host->frames_changed && host->loops, "one of those is 0");
}

int main(int argc, char **argv) {
    bool checking = argc > 1 && strcmp(argv[1], "--check") == 0;
    Host host = {0};
    open_host(&host, argc > 1 + checking ? argv[1 + checking] : NULL);
    (checking ? check : play)(&host);
    close_host(&host);
    return EXIT_SUCCESS;
}
