using System.Globalization;
using Bfdn.Emulator.Incidents;

namespace Bfdn.Cli.Reports;

/// <summary>Writes --black-box: a line for each control step of each incident. A value that is missing is an empty field.</summary>
internal static class BlackBoxCsv
{
    public static void Write(TextWriter to, IEnumerable<Incident> incidents)
    {
        to.WriteLine(string.Join(',', ["incident", "robot", .. Incident.NumberColumns, .. Incident.WordColumns]));
        foreach (Incident incident in incidents)
        {
            for (int step = 0; step < incident.Numbers["t_ms"].Length; step++)
            {
                string?[] fields =
                [
                    $"{incident.Number}", Text(incident.Robot),
                    .. Incident.NumberColumns.Select(name => incident.Numbers[name][step]?.ToString(CultureInfo.InvariantCulture)),
                    .. Incident.WordColumns.Select(name => Text(incident.Words[name][step])),
                ];
                to.WriteLine(string.Join(',', fields));
            }
        }
    }

    /// <summary>One line for a person.</summary>
    public static string Describe(Incident incident)
    {
        string when = incident.Clock is { } clock
            ? $" at {DateTimeOffset.FromUnixTimeMilliseconds(clock):yyyy-MM-dd'T'HH:mm:ss.fff'Z'}"
            : $" at {incident.T / 1000.0:0.0} s";
        return string.Concat($"Incident {incident.Number}, robot {incident.Robot}{when}: {incident.Event}. {incident.Finding}"
            .Where(letter => !char.IsControl(letter)));
    }

    /// <summary>After an apostrophe a spreadsheet takes nothing for a formula.</summary>
    private static string Text(string text) =>
        text.Length == 0 || (char.IsAsciiLetterOrDigit(text[0]) && !text.AsSpan().ContainsAny(",\"\r\n"))
            ? text
            : $"\"{(char.IsAsciiLetterOrDigit(text[0]) ? "" : "'")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
