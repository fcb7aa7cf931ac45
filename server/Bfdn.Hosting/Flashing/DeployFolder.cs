using System.Security.Cryptography;
using Bfdn.Hosting.Mqtt;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Flashing;

/// <summary>The folder with a fleet's settings.</summary>
/// <param name="ask">Puts a question to the user, with whether its answer is secret. It gives null if nobody answers.</param>
/// <param name="log">Is told of each file that is written.</param>
public sealed class DeployFolder(string folder, Func<string, bool, string?> ask, TextWriter log)
{
    public string AccountsPath => Path.Combine(folder, "accounts.txt");

    /// <summary>Reads both files. It asks for what one that is missing must hold, and writes it.</summary>
    public (SettingsFile Settings, NetworkFile Network) Open()
    {
        string settingsPath = Path.Combine(folder, SettingsStore.DeployedFile);
        string networkPath = Path.Combine(folder, NetworkFile.Name);
        SettingsFile? settings = File.Exists(settingsPath) ? new SettingsFile(settingsPath) : null;
        if (!File.Exists(networkPath))
        {
            string ssid = Ask("The Wi-Fi network (2.4 GHz)", false, networkPath);
            string password = Ask("Its password (none for an open network)", true, networkPath);
            Write(networkPath, NetworkFile.Write(ssid, password), path => _ = new NetworkFile(path, needsCertificate: false));
        }

        settings ??= AskForSettings(settingsPath);
        return (settings, new NetworkFile(networkPath, settings.Tls));
    }

    private SettingsFile AskForSettings(string path)
    {
        string host = Ask("The broker: the address on that network of the PC that runs 'bfdn serve'", false, path).Trim();
        string given = Ask("The robots' password at the broker (none to have one made up)", true, path).Trim();
        string password = given.Length > 0 ? given : RandomNumberGenerator.GetHexString(24, lowercase: true);
        using var sample = new StreamReader(typeof(DeployFolder).Assembly.GetManifestResourceStream("bfdn.sample.ini")!);
        IEnumerable<string> lines = sample.ReadToEnd().ReplaceLineEndings("\n").Split('\n').Select(line => line.Split(" =")[0] switch
        {
            "broker_host" => $"broker_host = {host}",
            "broker_tls" => $"# {line}",
            "# broker_password" => $"broker_password = {password}",
            _ => line,
        });
        Write(path, string.Join('\n', lines), written => _ = new SettingsFile(written));
        if (!File.Exists(AccountsPath))
        {
            Write(AccountsPath, $"{Accounts.SharedRobot}:{password}\n", check: null);
        }

        return new SettingsFile(path);
    }

    private string Ask(string question, bool secret, string path) => ask(question, secret) ?? throw new InputException(
        $"there is no {path}. Run 'bfdn flash' in a terminal and answer its questions, or copy "
        + $"{Path.GetFileNameWithoutExtension(path)}.sample{Path.GetExtension(path)} to it and fill it in.");

    /// <summary>Only its owner can read the file, for it holds a password. One that fails its check is not kept.</summary>
    private void Write(string path, string text, Action<string>? check)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(folder);
        using (var file = new StreamWriter(path, options))
        {
            file.Write(text);
        }

        try
        {
            check?.Invoke(path);
        }
        catch (InputException problem)
        {
            File.Delete(path);
            throw new InputException($"with those answers, {problem.Message} That file was not kept.");
        }

        log.WriteLine($"Wrote {path}.");
    }
}
