using System.Security.Cryptography;
using System.Text;
using Bfdn.Protocol;

namespace Bfdn.Hosting.Mqtt;

/// <summary>Who may sign in to the embedded broker, and which topics a robot may then use. deploy/mosquitto does the same.</summary>
public sealed class Accounts
{
    /// <summary>The account that may use every topic.</summary>
    public const string Planner = "planner";

    /// <summary>The account that robots without one of their own share.</summary>
    public const string SharedRobot = "robot";

    private const int ShortestPassword = 8;

    private readonly Dictionary<string, byte[][]> _digests = [];
    private readonly List<string> _notes = [];

    /// <summary>What was read as it stands, but may not have been meant so.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Reads lines of USER:PASSWORD. No message quotes a line, for it may be a password.</summary>
    public static Accounts Parse(string text, string source)
    {
        var accounts = new Accounts();
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        for (int line = 0; line < lines.Length; line++)
        {
            if (string.IsNullOrWhiteSpace(lines[line]) || lines[line].TrimStart().StartsWith('#'))
            {
                continue;
            }

            string? problem = lines[line].Split(':', 2) switch
            {
                [var user, var password] when Topics.IsName(user.Trim()) =>
                    accounts.Add(user.Trim(), password, $"{source}, line {line + 1}"),
                _ => "expected USER:PASSWORD, with a user name of 1 to 32 letters, digits, '-' or '_'",
            };
            if (problem is not null)
            {
                throw new InputException($"{source}, line {line + 1}: {problem}.");
            }
        }

        return accounts._digests.Count > 0
            ? accounts
            : throw new InputException($"{source} lists no account; write one USER:PASSWORD a line.");
    }

    public static bool RobotMayPublish(string robot, string? topic, bool retained) =>
        topic?.Split('/') is ["bfdn", "1", var mission, var kind, var name] && Topics.IsName(mission) && name == robot
        && (kind == "presence" || (kind == "up" && !retained));

    public static bool RobotMaySubscribe(string robot, string filter) =>
        filter.Split('/') is ["bfdn", "1", var mission, .. var rest] && Topics.IsName(mission)
        && (rest is ["state"] || (rest is ["down", var name] && name == robot));

    /// <summary>A robot's client id is its name. The shared account cannot take the name of a robot that has its own.</summary>
    public bool Admits(string? user, string password, string clientId) =>
        user is not null && _digests.TryGetValue(user, out byte[][]? digests)
        && digests.Any(digest => CryptographicOperations.FixedTimeEquals(digest, Digest(password)))
        && (user == Planner || user == clientId || (user == SharedRobot && Topics.IsName(clientId) && !_digests.ContainsKey(clientId)));

    private static byte[] Digest(string password) => SHA256.HashData(Encoding.UTF8.GetBytes(password));

    /// <summary>A robot's settings drop the blanks round a password, and other clients may send them. So both forms sign in.</summary>
    private string? Add(string user, string password, string place)
    {
        string trimmed = password.Trim();
        if (trimmed.Length < ShortestPassword)
        {
            return $"a password needs at least {ShortestPassword} characters, not counting blanks at its ends";
        }

        if (TypedText.DoubtAboutPassword(trimmed) is { } doubt)
        {
            _notes.Add($"{place}: {doubt}");
        }

        return _digests.TryAdd(user, [Digest(trimmed), Digest(password)]) ? null : "that user is listed twice";
    }
}
