// Renders one item of a game through the C API, and writes it to standard output as a PAM picture.
//
//     cargo capi --release
//     mcs examples/csharp/Pixels.cs -out:Pixels.exe
//     LD_LIBRARY_PATH=target/release mono Pixels.exe [PATH ITEM] > picture.pam

using System;
using System.Runtime.InteropServices;
using System.Text;

static class Pixels
{
    const int Side = 128;

    static int Main(string[] args)
    {
        IntPtr game = IntPtr.Zero, asset = IntPtr.Zero, player = IntPtr.Zero, list = IntPtr.Zero;
        var pixels = new byte[Side * Side * 4];
        var pin = GCHandle.Alloc(pixels, GCHandleType.Pinned);
        var canvas = new Canvas { Pixels = pin.AddrOfPinnedObject(), Length = (UIntPtr)pixels.Length, Width = Side, Height = Side };
        var camera = new Camera { X = -64, Y = -96, Zoom = 1 };
        try
        {
            Check(args.Length > 0 ? retrocel_game_open(args[0], IntPtr.Zero, out game) : retrocel_game_demo(out game));
            Check(retrocel_asset_load(game, args.Length > 1 ? args[1] : "castlevania/knight", IntPtr.Zero, out asset));
            Check(retrocel_player_new(asset, out player));
            Check(retrocel_player_advance(player, 30, IntPtr.Zero));
            Check(retrocel_list_new(out list));
            Check(retrocel_list_add(list, player));
            Check(retrocel_list_render(list, ref canvas, ref camera, IntPtr.Zero));

            var head = Encoding.ASCII.GetBytes($"P7\nWIDTH {Side}\nHEIGHT {Side}\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n");
            using (var output = Console.OpenStandardOutput())
            {
                output.Write(head, 0, head.Length);
                output.Write(pixels, 0, pixels.Length);
            }
            return 0;
        }
        catch (InvalidOperationException error)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
        finally
        {
            pin.Free();
            retrocel_list_free(list);
            retrocel_player_free(player);
            retrocel_asset_free(asset);
            retrocel_game_free(game);
        }
    }

    static void Check(int status)
    {
        if (status != 0) throw new InvalidOperationException(Marshal.PtrToStringUTF8(retrocel_last_error()));
    }

    // These declarations match include/retrocel.h.

    [StructLayout(LayoutKind.Sequential)]
    struct Canvas { public IntPtr Pixels; public UIntPtr Length; public uint Width, Height; public UIntPtr Stride; public uint Order; }

    [StructLayout(LayoutKind.Sequential)]
    struct Camera { public int X, Y; public uint Zoom; }

    const string Library = "retrocel";
    const UnmanagedType Utf8 = UnmanagedType.LPUTF8Str;

    [DllImport(Library)] static extern IntPtr retrocel_last_error();
    [DllImport(Library)] static extern int retrocel_game_demo(out IntPtr game);
    [DllImport(Library)] static extern int retrocel_game_open([MarshalAs(Utf8)] string path, IntPtr options, out IntPtr game);
    [DllImport(Library)] static extern int retrocel_asset_load(IntPtr game, [MarshalAs(Utf8)] string item, IntPtr options, out IntPtr asset);
    [DllImport(Library)] static extern int retrocel_player_new(IntPtr asset, out IntPtr player);
    [DllImport(Library)] static extern int retrocel_player_advance(IntPtr player, ulong ticks, IntPtr events);
    [DllImport(Library)] static extern int retrocel_list_new(out IntPtr list);
    [DllImport(Library)] static extern int retrocel_list_add(IntPtr list, IntPtr player);
    [DllImport(Library)] static extern int retrocel_list_render(IntPtr list, ref Canvas canvas, ref Camera camera, IntPtr background);
    [DllImport(Library)] static extern void retrocel_game_free(IntPtr game);
    [DllImport(Library)] static extern void retrocel_asset_free(IntPtr asset);
    [DllImport(Library)] static extern void retrocel_player_free(IntPtr player);
    [DllImport(Library)] static extern void retrocel_list_free(IntPtr list);
}
