using System.Text.RegularExpressions;

namespace Bfdn.Hosting.Flashing;

/// <summary>Builds the image and gets nanoff, with the projects and the tool manifest of a clone.</summary>
/// <param name="clone">The clone's root, or null outside one.</param>
public sealed partial class Toolchain(string? clone, Launch launch, TextWriter log)
{
    public const string BoardFolder = "firmware/Bfdn.Robot.Esp32";

    /// <summary>As in firmware/dotnet-tools.json. Version 3 has another syntax.</summary>
    internal const string NanoffVersion = "2.5.162";

    private static readonly string[] SourceFolders = [BoardFolder, "firmware/Bfdn.Robot", "shared/Bfdn.Protocol"];

    /// <summary>The clone that holds a folder, or null.</summary>
    public static string? FindClone(string? folder) =>
        folder is null || Directory.Exists(Path.Combine(folder, BoardFolder)) ? folder : FindClone(Path.GetDirectoryName(folder));

    /// <summary>The path of the clone's image, which is built if there is none, or its source has changed since.</summary>
    public async Task<string> GetImageAsync()
    {
        string root = clone ?? throw new InputException("run 'bfdn flash' in a clone of bfdn, or name a built image with --image.");
        string image = Path.Combine(root, BoardFolder, "bin/Release/Bfdn.Robot.Esp32.bin");
        DateTime built = File.GetLastWriteTimeUtc(image);
        bool isStale = SourceFolders
            .SelectMany(folder => Directory.EnumerateFiles(Path.Combine(root, folder), "*", SearchOption.AllDirectories))
            .Where(file => Path.GetExtension(file) is ".cs" or ".config")
            .Where(file => !Path.GetRelativePath(root, file).Split('/', '\\').Contains("obj"))
            .Any(file => File.GetLastWriteTimeUtc(file) > built);
        if (isStale || !File.Exists(image))
        {
            var (exit, output) = await log.ShowAsync("Building the image", () => launch(root, ["dotnet", "build", "firmware/image"]));
            if (exit != 0)
            {
                throw new InputException($"'dotnet build firmware/image' failed: {Cause(output)}");
            }
        }

        return image;
    }

    /// <summary>The pinned nanoff as a local tool. Where that cannot be had, one of version 2 on the PATH will do.</summary>
    public async Task<Nanoff> GetNanoffAsync()
    {
        string? failure = null;
        if (clone is not null)
        {
            string folder = Path.Combine(clone, "firmware");
            var (exit, output) =
                await log.ShowAsync($"Getting nanoff {NanoffVersion}", () => launch(folder, ["dotnet", "tool", "restore"]));
            if (exit == 0)
            {
                return arguments => launch(folder, ["dotnet", "tool", "run", "nanoff", "--", .. arguments]);
            }

            failure = $"'dotnet tool restore' in {folder} failed: {Cause(output)}";
        }

        var (status, said) = await launch("", ["nanoff", "--version"]);
        if (status == Launcher.NotFound || LaterNanoff().IsMatch(said))
        {
            string found = status == Launcher.NotFound ? "there is no nanoff on the PATH" : "this nanoff is later than version 2";
            throw new InputException(
                failure ?? $"{found}. Run this in a clone, or 'dotnet tool install -g nanoff --version {NanoffVersion}'.");
        }

        await log.WriteLineAsync($"Using the nanoff on the PATH. {failure}".TrimEnd());
        return arguments => launch("", ["nanoff", .. arguments]);
    }

    private static string Cause(string output)
    {
        string[] lines = output.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return lines.FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? lines.FirstOrDefault() ?? "";
    }

    [GeneratedRegex(@"(?<![\d.])(?:[3-9]|\d\d)\.\d+\.\d+")]
    private static partial Regex LaterNanoff();
}
