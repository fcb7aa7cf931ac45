using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Flashing;

/// <summary>Puts a <see cref="Deployment"/> on a board with nanoff, and catches the failures that nanoff reports as success.</summary>
/// <param name="nanoff">Runs nanoff with some arguments, and gives its exit status and all that it printed.</param>
/// <param name="log">Gets each step as it starts.</param>
public sealed class Flasher(Func<string[], Task<(int Exit, string Output)>> nanoff, TextWriter log)
{
    /// <summary>For the chip of the ESP32-DevKitC-VE. This build runs at 240 MHz, and the REV0 one does not.</summary>
    public const string DefaultTarget = "ESP32_PSRAM_REV3";

    public static async Task<(int Exit, string Output)> RunNanoffAsync(string[] arguments, CancellationToken cancel)
    {
        try
        {
            var start = new ProcessStartInfo("nanoff", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            using var process = Process.Start(start)!;
            await using var killer = cancel.Register(() => process.Kill(entireProcessTree: true));
            string[] printed = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(cancel), process.StandardError.ReadToEndAsync(cancel));
            await process.WaitForExitAsync(cancel);
            return (process.ExitCode, string.Concat(printed));
        }
        catch (Win32Exception problem)
        {
            throw new InputException("nanoff is not installed. Run 'dotnet tool install -g nanoff'.", problem);
        }
    }

    /// <summary>Returns what went wrong, or null.</summary>
    public async Task<string?> FlashAsync(Deployment deployment, string port, string target, string runtime)
    {
        // Only this user can read the folder, for it gets the Wi-Fi password.
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("bfdn-flash-");
        try
        {
            string network = Path.Combine(scratch.FullName, "network.json");
            string files = Path.Combine(scratch.FullName, "files.json");
            var file = new JsonObject
            {
                ["DestinationFilePath"] = $"I:\\{SettingsStore.DeployedFile}",
                ["SourceFilePath"] = deployment.SettingsPath,
            };
            await File.WriteAllTextAsync(network, deployment.NetworkJson);
            await File.WriteAllTextAsync(files, new JsonObject { ["files"] = new JsonArray(file) }.ToJsonString());
            return await StepAsync("Flashing the runtime", port, ["--update", "--target", target, "--fwversion", runtime])
                ?? await StepAsync("Checking the runtime", port, ["--nanodevice", "--devicedetails"], said => Mismatch(deployment, said))
                ?? await StepAsync("Setting up Wi-Fi", port, ["--networkdeployment", network])
                ?? await StepAsync("Writing the settings", port, ["--filedeployment", files], UnwrittenFile)
                ?? await StepAsync("Deploying the firmware", port, ["--nanodevice", "--deploy", "--image", deployment.ImagePath]);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string? Mismatch(Deployment deployment, string details)
    {
        var missing = deployment.NativeParts.Where(part => !details.Contains($"0x{part.Checksum:X8}", StringComparison.OrdinalIgnoreCase))
            .Select(part => $"{part.Name} with checksum 0x{part.Checksum:X8}").ToList();
        return missing.Count == 0
            ? null
            : $"this runtime would refuse the image, which needs {string.Join(", and ", missing)}. See 'Flashing' in docs/robot.md";
    }

    private static string? UnwrittenFile(string output) =>
        output.Contains("deploying content file", StringComparison.Ordinal) ? "nanoff did not write the file" : null;

    private async Task<string?> StepAsync(string step, string port, string[] arguments, Func<string, string?>? check = null)
    {
        await log.WriteLineAsync($"{step}...");
        var (exit, output) = await nanoff([.. arguments, "--serialport", port]);
        string? problem = exit == 0 ? check?.Invoke(output) : $"nanoff exited with {exit}";
        if (problem is not null)
        {
            await log.WriteLineAsync(output);
        }

        return problem is null ? null : $"{step} failed: {problem}.";
    }
}
