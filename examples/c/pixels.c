// Renders one item of a game and writes it to standard output as a PAM picture. This file compiles
// as C or as C++.
//
//     cargo capi --release
//     cc examples/c/pixels.c -Iinclude target/release/libretrocel.a -lm -ldl -lpthread -o pixels
//     ./pixels [PATH ITEM] > picture.pam

#include <retrocel.h>
#include <stdio.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>

// Returns the first two arguments as UTF-8. Windows passes them to `main` in a code page, but every
// path that retrocel takes is UTF-8.
static char **args_as_utf8(int *count) {
    static char text[2][32768 * 3], *args[3];
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    for (int i = 1; i < *count && i < 3; i++) {
        args[i] = text[i - 1];
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, args[i], sizeof text[0], NULL, NULL);
    }
    LocalFree(wide);
    return args;
}
#endif

int main(int argc, char **argv) {
#ifdef _WIN32
    argv = args_as_utf8(&argc);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    static uint8_t pixels[128 * 128 * 4];
    RetrocelCanvas canvas = {pixels, sizeof pixels, 128, 128, 0, RETROCEL_PIXEL_ORDER_RGBA};
    RetrocelCamera camera = {-64, -96, 1};
    RetrocelGame *game = NULL;
    RetrocelAsset *asset = NULL;
    RetrocelPlayer *player = NULL;
    RetrocelList *list = NULL;

    // Each call returns 0 on success, so the chain stops at the first failure.
    bool failed = (argc > 1 ? retrocel_game_open(argv[1], NULL, &game) : retrocel_game_demo(&game))
        || retrocel_asset_load(game, argc > 2 ? argv[2] : "castlevania/knight", NULL, &asset)
        || retrocel_player_new(asset, &player) || retrocel_player_advance(player, 30, NULL)
        || retrocel_list_new(&list) || retrocel_list_add(list, player)
        || retrocel_list_render(list, &canvas, &camera, NULL);

    if (failed) {
        fprintf(stderr, "%s\n", retrocel_last_error());
    } else {
        puts("P7\nWIDTH 128\nHEIGHT 128\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR");
        fwrite(pixels, 1, sizeof pixels, stdout);
    }
    retrocel_list_free(list);
    retrocel_player_free(player);
    retrocel_asset_free(asset);
    retrocel_game_free(game);
    return failed;
}
