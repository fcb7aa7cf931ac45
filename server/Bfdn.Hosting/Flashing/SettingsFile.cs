using System.Net;
using System.Text;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Flashing;

/// <summary>A bfdn.ini as it was typed. The firmware's own parser reads it, and this adds the checks that only a PC makes.</summary>
public sealed class SettingsFile
{
    private const int LongestText = 65_536;

    private readonly List<string> _notes = [];
    private readonly List<(string Key, string Value)> _values = [];

    public SettingsFile(string path)
    {
        string text = ReadText(path);
        Settings settings = Parse(path, text);
        (Host, Port, Tls, Mission) = (settings.BrokerHost, settings.BrokerPort, settings.BrokerTls, settings.Mission);
        CallsPlanner = settings.Body != BodyKind.Bench;
        if (Host.Length > 0)
        {
            _values.AddRange([("broker_host", Host), ("broker_port", $"{Port}"), ("broker_tls", Tls ? "yes" : "no")]);
        }

        foreach (SettingLine line in SettingLine.Split(text).Where(line => !line.IsBlank && !_values.Exists(had => had.Key == line.Key)))
        {
            _values.Add((line.Key, line.Key is "body" or "tag_reader" or "collect_garbage" ? line.Value.ToLowerInvariant() : line.Value));
        }

        bool isThisMachine = Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(Host, out IPAddress? address) && (IPAddress.IsLoopback(address) || address.Equals(IPAddress.Any)));
        string?[] notes =
        [
            isThisMachine ? $"to a robot, {Host} is the robot itself. Give broker_host the broker's address on the network." : null,
            TypedText.DoubtAboutPassword(settings.BrokerPassword ?? ""),
            SizeCheck.FindWarning(settings.Calibration) is { } warning ? $"{warning}." : null,
        ];
        _notes.AddRange(notes.OfType<string>().Select(note => $"{path}: {note}"));
    }

    public string Host { get; }

    public int Port { get; }

    public bool Tls { get; }

    public string Mission { get; }

    public bool CallsPlanner { get; }

    /// <summary>What was read as it stands, but may not have been meant so.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>The lines that go on the board, with the password left out.</summary>
    public IEnumerable<string> Shown =>
        _values.Select(set => $"{set.Key} = {(set.Key == SettingLine.PasswordKey && set.Value.Length > 0 ? "(not shown)" : set.Value)}");

    /// <summary>Plain lines in UTF-8, which the firmware of every release reads alike.</summary>
    internal byte[] ForBoard => Encoding.UTF8.GetBytes(string.Concat(_values.Select(set => $"{set.Key} = {set.Value}\n")));

    /// <summary>The file's text. A board lets the later of two values win, as its own changes must, so that is refused here.</summary>
    public static string ReadText(string path)
    {
        string text;
        try
        {
            text = TypedText.Read(path) is { Length: < LongestText } read ? read : throw new IOException("it is too long.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(Path.Exists(path) ? $"cannot read {path}: {problem.Message}" : $"there is no settings file {path}.");
        }

        Dictionary<string, SettingLine> given = [];
        foreach (SettingLine line in SettingLine.Split(text).Where(line => !line.IsBlank && line.Key.Length > 0))
        {
            if (!given.TryAdd(line.Key, line) && given[line.Key] is var first && first.Value != line.Value)
            {
                throw new InputException(
                    $"{path}: line {line.LineNumber}: {line.Key} is given twice, and line {first.LineNumber} has another value.");
            }
        }

        return text;
    }

    private static Settings Parse(string path, string text)
    {
        try
        {
            var settings = Settings.Parse(text);
            return SizeCheck.FindConflict(settings.Calibration) is { } conflict ? throw new ArgumentException(conflict) : settings;
        }
        catch (ArgumentException problem)
        {
            throw new InputException($"{path}: {problem.Message}.");
        }
    }
}
