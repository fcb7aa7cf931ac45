using System.Text.Json.Nodes;

namespace Bfdn.Tests.Flashing;

/// <summary>
/// nanoff 2.5.162 with its output redirected, and a board behind it. It refuses what the real one refuses, and it is as silent
/// about failures. It has no network.
/// </summary>
internal sealed class NanoffStandIn
{
    public const string Port = "COM5";

    private static readonly string[] Switches =
        ["--update", "--deploy", "--nanodevice", "--devicedetails", "--fromarchive", "--suppressnanoffversioncheck"];

    private static readonly string[] Valued =
    [
        "--serialport", "--target", "--platform", "--fwversion", "--archivepath", "--image", "--networkdeployment", "--filedeployment",
        "-v",
    ];

    public string Revision { get; init; } = "v3.1";

    public uint NetChecksum { get; init; } = FlashFolder.NetChecksum;

    /// <summary>"write", "exception" or "deploy".</summary>
    public string? Fails { get; init; }

    public string? Runtime { get; private set; }

    public JsonNode? Network { get; private set; }

    public Dictionary<string, string> Files { get; } = [];

    public string? Image { get; private set; }

    public Task<(int Exit, string Output)> RunAsync(string[] arguments)
    {
        Dictionary<string, string> given = [];
        for (var at = 0; at < arguments.Length; at++)
        {
            var name = arguments[at];
            if (!(Switches.Contains(name) ? given.TryAdd(name, "") : Valued.Contains(name) && given.TryAdd(name, arguments[++at])))
            {
                return Task.FromResult(Error(9000));
            }
        }

        return Task.FromResult(Run(given, quiet: given.GetValueOrDefault("-v") is "q" or "m"));
    }

    private static (int, string) Error(int code) => (code % 256, $"E{code}");

    private (int, string) Run(Dictionary<string, string> given, bool quiet)
    {
        var isEsp32 = given.ContainsKey("--target") || given.ContainsKey("--platform");
        if ((isEsp32 && given.ContainsKey("--nanodevice")) || given.ContainsKey("--fromarchive") != given.ContainsKey("--archivepath"))
        {
            return Error(9000);
        }

        var json = given.GetValueOrDefault("--networkdeployment") ?? given.GetValueOrDefault("--filedeployment");
        var file = json is null ? null : JsonNode.Parse(File.ReadAllText(json), new() { PropertyNameCaseInsensitive = true });
        if (((string?)file?["SerialPort"] ?? given.GetValueOrDefault("--serialport")) != Port)
        {
            return Error(isEsp32 ? 4005 : 2000);
        }

        return isEsp32 ? InBootloader(given, quiet) : Runtime is null ? Error(2001) : InRuntime(given, file, quiet);
    }

    private (int, string) InBootloader(Dictionary<string, string> given, bool quiet)
    {
        if (given.ContainsKey("--devicedetails"))
        {
            return (0, quiet ? "" : $"Connected to:\nESP32 (ESP32-D0WD-V3 (revision {Revision}))\nCrystal 40MHz\nMAC A4:CF:12:B3:C8:D0\n");
        }

        var runtime = $"{given["--target"]}-{given["--fwversion"]}";
        if (!given.TryGetValue("--archivepath", out var archive) || !File.Exists(Path.Combine(archive, $"{runtime}.zip")))
        {
            return Error(archive is null ? 9007 : 9015);
        }

        // It moves the cursor, which throws. And it would write an image inside the runtime's partition.
        if (!quiet || given.ContainsKey("--image"))
        {
            return Error(4000);
        }

        Runtime = runtime;
        return (0, "");
    }

    private (int, string) InRuntime(Dictionary<string, string> given, JsonNode? file, bool quiet)
    {
        if (given.ContainsKey("--devicedetails"))
        {
            return (0, $"  mscorlib v100.5.0.24, checksum 0x1549C856\n  System.Net v100.2.0.14, checksum 0x{NetChecksum:X8}\n");
        }

        if (given.ContainsKey("--nanodevice"))
        {
            Image = Fails == "deploy" ? null : given["--image"];
            return Image is null && !quiet ? Error(2002) : (0, "");
        }

        if (given.ContainsKey("--networkdeployment"))
        {
            Network = file!["WirelessClient"] is null ? null : file;
            return (0, "No operation was performed with the options supplied.");
        }

        var (source, destination) = ((string)file!["files"]![0]!["SourceFilePath"]!, (string)file["files"]![0]!["DestinationFilePath"]!);
        if (Fails is "write" or "exception" || !File.Exists(source))
        {
            return (0, quiet && Fails != "write" ? "" : $"{(Fails == "write" ? "Error" : "Exception")} deploying content file {source}");
        }

        Files[destination] = File.ReadAllText(source);
        return (0, "OK");
    }
}
