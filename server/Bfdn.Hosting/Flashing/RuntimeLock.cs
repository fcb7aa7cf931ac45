using System.Security.Cryptography;
using System.Text.Json;

namespace Bfdn.Hosting.Flashing;

internal sealed record LockedRuntime(string Version, string Sha256);

/// <summary>The file that records which runtime each target of a fleet has.</summary>
internal sealed class RuntimeLock
{
    public const string Name = "runtime.lock.json";

    private const int Format = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    private readonly Dictionary<string, LockedRuntime> _runtimes = [];

    public RuntimeLock(string folder)
    {
        FilePath = Path.Combine(folder, Name);
        try
        {
            if (File.Exists(FilePath))
            {
                _runtimes = JsonSerializer.Deserialize<Contents>(TypedText.Read(FilePath), Json) is { Format: Format, Runtimes: { } read }
                    && read.Values.All(one => Runtime.IsVersion(one?.Version) && one!.Sha256 is not null)
                    ? read
                    : throw new JsonException();
            }
        }
        catch (JsonException)
        {
            throw new InputException($"{FilePath} is damaged, or from a later release. Delete it, and a runtime is found again.");
        }
    }

    public string FilePath { get; }

    public LockedRuntime? this[string target] => _runtimes.GetValueOrDefault(target);

    public static string Digest(byte[] zip) => Convert.ToHexStringLower(SHA256.HashData(zip));

    public void Save(string target, LockedRuntime runtime)
    {
        _runtimes[target] = runtime;
        File.WriteAllText($"{FilePath}.part", JsonSerializer.Serialize(new Contents(Format, _runtimes), Json) + "\n");
        File.Move($"{FilePath}.part", FilePath, overwrite: true);
    }

    private sealed record Contents(int Format, Dictionary<string, LockedRuntime>? Runtimes);
}
