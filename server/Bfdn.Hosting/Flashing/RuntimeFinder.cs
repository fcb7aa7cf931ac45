using System.IO.Compression;

namespace Bfdn.Hosting.Flashing;

/// <param name="Archive">The folder that holds its zip, whose checksums match the image. Null if the zip could not be had.</param>
public sealed record Runtime(string Target, string Version, string? Archive)
{
    public static bool IsVersion(string? text) =>
        System.Version.TryParse(text, out Version? version) && version.Revision >= 0 && version.ToString() == text;
}

/// <summary>
/// Finds a runtime that accepts an image. Its version goes in a lock file, so that a whole fleet gets the same, and its zip in
/// a folder beside that, so that the next board needs no network.
/// </summary>
public sealed class RuntimeFinder(string folder, string target, FirmwareImage image, RuntimeFeed feed, TextWriter log)
{
    /// <summary>The search ends after so many runtimes in a row that are plainly too old.</summary>
    private const int MostTooOld = 10;

    private readonly string _archive = Path.GetFullPath(Path.Combine(folder, "runtimes"));

    /// <summary>The locked runtime if it matches, else the newest that does.</summary>
    public async Task<Runtime> FindAsync()
    {
        var locks = new RuntimeLock(folder);
        try
        {
            if (locks[target] is { } locked)
            {
                byte[] zip = await GetAsync(locked.Version, locked.Sha256) ?? throw new InputException(
                    $"{locks.FilePath} names runtime {locked.Version}, which is no longer published as it was. Copy it to "
                    + $"{ZipPath(locked.Version)} from a PC that has it, or delete the lock file and flash the whole fleet again.");
                if (Missing(zip) is [])
                {
                    return Keep(locked.Version, zip);
                }

                await log.WriteLineAsync($"Runtime {locked.Version} no longer matches the image. Flash the whole fleet again.");
            }

            var (version, found) = await log.ShowAsync("Looking for a runtime that matches the image", SearchAsync);
            Runtime runtime = Keep(version, found);
            locks.Save(target, new LockedRuntime(version, RuntimeLock.Digest(found)));
            return runtime;
        }
        catch (HttpRequestException problem)
        {
            throw new InputException($"cannot get a runtime from {problem.Message} With no network, copy {RuntimeLock.Name} and the "
                + $"folder 'runtimes' to {folder} from a PC that has flashed this image.");
        }
    }

    /// <summary>A version that the user names. The lock file is left alone.</summary>
    public async Task<Runtime> TakeAsync(string version)
    {
        string reason = "it is not among the published ones.";
        try
        {
            if (await GetAsync(version, digest: null) is { } zip)
            {
                switch (Missing(zip))
                {
                    case []: return Keep(version, zip);
                    case { } missing:
                        throw new InputException(
                            $"runtime {version} would refuse the image, which needs {string.Join(", and ", missing)}.");
                    default: reason = "its archive lists no checksums."; break;
                }
            }
        }
        catch (HttpRequestException problem)
        {
            reason = problem.Message;
        }

        // nanoff has a cache of its own, and knows the community's targets. The checksums are then compared on the board.
        await log.WriteLineAsync($"Runtime {version} of {target} cannot be checked beforehand: {reason}");
        return new Runtime(target, version, Archive: null);
    }

    /// <summary>The name that nanoff looks for in an archive.</summary>
    private string ZipPath(string version) => Path.Combine(_archive, $"{target}-{version}.zip");

    private async Task<byte[]?> GetAsync(string version, string? digest)
    {
        byte[]? Whole(byte[] zip) => digest is null || RuntimeLock.Digest(zip) == digest ? zip : null;

        if (File.Exists(ZipPath(version)) && Whole(await File.ReadAllBytesAsync(ZipPath(version))) is { } kept)
        {
            return kept;
        }

        return await log.ShowAsync($"Downloading runtime {version}", async () =>
            (await feed.ListAsync(target)).Find(one => one.Version == version) is { } listed
                ? Whole(await feed.DownloadAsync(listed))
                : null);
    }

    private Runtime Keep(string version, byte[] zip)
    {
        string path = ZipPath(version);
        if (!File.Exists(path) || !File.ReadAllBytes(path).AsSpan().SequenceEqual(zip))
        {
            Directory.CreateDirectory(_archive);
            File.WriteAllBytes($"{path}.part", zip);
            File.Move($"{path}.part", path, overwrite: true);
        }

        return new Runtime(target, version, _archive);
    }

    /// <summary>The parts of the image that a runtime lacks, or null if its zip does not say.</summary>
    private List<NativePart>? Missing(byte[] zip)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(zip));
            if (archive.Entries.FirstOrDefault(entry => entry.Name == "native_assemblies.csv") is not { } list)
            {
                return null;
            }

            using var reader = new StreamReader(list.Open());
            return image.MissingFrom(reader.ReadToEnd());
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private async Task<(string Version, byte[] Zip)> SearchAsync()
    {
        List<PublishedRuntime> published = await feed.ListAsync(target);
        (string Version, List<NativePart> Missing)? newest = null;
        HashSet<NativePart> seen = [];
        int tooOld = 0;
        foreach (PublishedRuntime runtime in published.TakeWhile(_ => tooOld < MostTooOld))
        {
            byte[] zip = await feed.DownloadAsync(runtime);
            List<NativePart>? missing = Missing(zip);
            if (missing is [])
            {
                return (runtime.Version!, zip);
            }

            // A runtime that lacks what a newer one had is from before that library, and so are those behind it.
            tooOld = missing is null || seen.Overlaps(missing) ? tooOld + 1 : 0;
            if (missing is not null)
            {
                newest ??= (runtime.Version!, missing);
                seen.UnionWith(image.NativeParts.Except(missing));
            }
        }

        throw new InputException(newest is var (version, lacking)
            ? $"no published runtime of {target} matches the image. For the newest, {version}, update "
                + $"{string.Join(" and ", lacking.Select(part => part.Package))} in {Toolchain.BoardFolder}/packages.config, "
                + "with the packages that depend on them."
            : published.Count == 0 ? $"no runtime is published for the target {target}."
            : $"no runtime of {target} lists its checksums. Name one with --runtime.");
    }
}
