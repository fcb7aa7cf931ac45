using Microsoft.Win32;

namespace Bfdn.Hosting.Flashing;

/// <summary>Finds the port that a board is on, without opening any.</summary>
public static class SerialPorts
{
    // A USB adapter's device on Linux, and on macOS.
    private static readonly string[] Prefixes = ["ttyUSB", "ttyACM", "cu.usbserial", "cu.usbmodem", "cu.wchusbserial", "cu.SLAB_USB"];

    /// <summary>The ports that may be a board's: not the PC's own, nor those of Bluetooth.</summary>
    public static string[] Likely(string devices = "/dev")
    {
        if (!OperatingSystem.IsWindows())
        {
            return [.. Prefixes.SelectMany(prefix => Directory.GetFiles(devices, $"{prefix}*")).Order()];
        }

        using RegistryKey? ports = Registry.LocalMachine.OpenSubKey(@"HARDWARE\DEVICEMAP\SERIALCOMM");
        List<string> found = [];
        foreach (string driver in ports?.GetValueNames() ?? [])
        {
            if (!driver.Contains("BthModem", StringComparison.OrdinalIgnoreCase) && ports!.GetValue(driver) is string port and not "COM1")
            {
                found.Add(port);
            }
        }

        return [.. found.Order()];
    }

    /// <summary>Why none of these ports can be taken without asking, or null if there is just one.</summary>
    public static string? FindProblem(string[] likely) => likely.Length switch
    {
        0 => "no board is plugged in, or its USB driver is missing. --port names a port that is not found.",
        1 => null,
        _ => $"several ports may be the board's: {string.Join(", ", likely)}. Name one with --port.",
    };
}
