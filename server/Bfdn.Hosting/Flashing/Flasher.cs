using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Flashing;

/// <summary>Runs nanoff with some arguments, and gives its exit status and all that it printed.</summary>
public delegate Task<(int Exit, string Output)> Nanoff(string[] arguments);

/// <summary>Puts a <see cref="Deployment"/> on a board with nanoff, and catches the failures that nanoff reports as success.</summary>
/// <param name="log">Gets each step as it starts.</param>
public sealed partial class Flasher(Nanoff nanoff, string port, TextWriter log)
{
    /// <summary>For the chip of the ESP32-DevKitC-VE. This build runs at 240 MHz, and the REV0 one does not.</summary>
    public const string DefaultTarget = "ESP32_PSRAM_REV3";

    private const string BoardAdvice =
        ". Check that the cable carries data, that no other program has the port and, on Linux, that you are in the group dialout. "
        + "Some boards need their BOOT button held";

    /// <summary>The name that the robot takes from its chip, once that has been read.</summary>
    public string? RobotName { get; private set; }

    /// <summary>Returns what went wrong, or null.</summary>
    public async Task<string?> FlashAsync(Deployment deployment)
    {
        // Only this user can read the folder, for it gets the passwords.
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("bfdn-flash-");
        try
        {
            Step[] steps = Prepare(deployment, scratch.FullName);
            for (int index = 0; index < steps.Length; index++)
            {
                Step step = steps[index];
                var (exit, output) = await log.ShowAsync(
                    $"[{index + 1}/{steps.Length}] {step.Name}",
                    () => nanoff([.. step.Arguments, "--serialport", port, "--suppressnanoffversioncheck"]));
                string? problem = exit == 0 ? step.Check?.Invoke(output) : $"nanoff exited with {exit}{step.Advice}";
                if (problem is not null)
                {
                    await log.WriteLineAsync(output);
                    return $"{step.Name} failed: {problem}.";
                }
            }

            return null;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string? FindMismatch(FirmwareImage image, string details) => image.MissingFrom(details) is [_, ..] missing
        ? $"this runtime would refuse the image, which needs {string.Join(", and ", missing)}"
        : null;

    private static string? FindUnwrittenFile(string output) =>
        output.Contains("deploying content file", StringComparison.Ordinal) ? "nanoff did not write the file" : null;

    [GeneratedRegex(@"^MAC ((?:[0-9A-F]{2}:){5}[0-9A-F]{2})", RegexOptions.Multiline)]
    private static partial Regex Mac();

    [GeneratedRegex(@"revision v[012]\.")]
    private static partial Regex EarlyRevision();

    private Step[] Prepare(Deployment deployment, string scratch)
    {
        string network = Path.Combine(scratch, "network.json");
        string files = Path.Combine(scratch, "files.json");
        string settings = Path.Combine(scratch, SettingsStore.DeployedFile);
        var file = new JsonObject { ["DestinationFilePath"] = $"I:\\{SettingsStore.DeployedFile}", ["SourceFilePath"] = settings };
        File.WriteAllText(network, deployment.Network.Json);
        File.WriteAllBytes(settings, deployment.Settings.ForBoard);
        File.WriteAllText(files, new JsonObject { ["files"] = new JsonArray(file) }.ToJsonString());
        Runtime runtime = deployment.Runtime;
        string[] archive = runtime.Archive is null ? [] : ["--fromarchive", "--archivepath", runtime.Archive];

        // At normal verbosity --update moves the cursor, which throws when the output is redirected. Only that step may be
        // quieter: below normal, --filedeployment hides a failure and --deploy exits with 0 after one.
        return
        [
            new("Reading the chip", ["--platform", "esp32", "--devicedetails"], said => ReadChip(said, runtime.Target), BoardAdvice),
            new("Flashing the runtime", ["--update", "--target", runtime.Target, "--fwversion", runtime.Version, .. archive, "-v", "m"]),
            new("Checking the runtime", ["--nanodevice", "--devicedetails"], said => FindMismatch(deployment.Image, said)),
            new("Setting up Wi-Fi", ["--networkdeployment", network]),
            new("Writing the settings", ["--filedeployment", files], FindUnwrittenFile),
            new("Deploying the firmware", ["--nanodevice", "--deploy", "--image", deployment.Image.FullPath]),
        ];
    }

    /// <summary>nanoff only warns of a runtime that the chip cannot start, and then flashes it.</summary>
    private string? ReadChip(string details, string target)
    {
        Match mac = Mac().Match(details);
        RobotName = mac.Success ? Settings.RobotName(Convert.FromHexString(mac.Groups[1].Value.Replace(":", ""))) : null;
        return target.EndsWith("REV3", StringComparison.Ordinal) && EarlyRevision().IsMatch(details)
            ? $"the chip is older than revision 3, so it needs --target {target[..^1]}0"
            : null;
    }

    private sealed record Step(string Name, string[] Arguments, Func<string, string?>? Check = null, string Advice = "");
}
