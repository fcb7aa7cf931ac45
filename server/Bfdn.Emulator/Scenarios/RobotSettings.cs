using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;

namespace Bfdn.Emulator.Scenarios;

/// <summary>A robot's bfdn.ini, read by the firmware's own parser. It sizes the floor and the bodies, and is each board's file.</summary>
public sealed class RobotSettings
{
    private RobotSettings(string text)
    {
        // An emulated radio needs no broker. The line comes last, so that an error names the line of the user's file.
        Text = text + "\nbroker_host = emulator\n";
        Parsed = Settings.Parse(Text);
        Geometry = new Geometry(Exact(Sizes.CellMm), Exact(Sizes.WallMm), Exact(Sizes.RadiusMm));
    }

    /// <summary>The reference robot in a classic maze.</summary>
    public static RobotSettings Reference { get; } = new("battery_divider = 5.55");

    public Geometry Geometry { get; private init; }

    /// <summary>Why these sizes may fail, or null.</summary>
    public string? Warning => SizeCheck.FindWarning(Sizes);

    /// <summary>The depth that a robot has memory for. Null without a file, when it is whatever the world needs.</summary>
    public int? MaxDepth => this == Reference ? null : Parsed.MaxDepth;

    internal string Text { get; }

    /// <summary>The same settings for sending over a network, with no comment and nothing of the user's broker.</summary>
    internal string WithoutBroker => "broker_host = emulator\n" + string.Concat(SettingLine.Split(Text)
        .Where(line => !line.IsBlank && !line.Key.StartsWith("broker_", StringComparison.Ordinal))
        .Select(line => $"{line.Key} = {line.Value}\n"));

    internal Settings Parsed { get; }

    internal Calibration Sizes => Parsed.Calibration;

    /// <exception cref="ArgumentException">A line is wrong, or the sizes cannot work together.</exception>
    public static RobotSettings Parse(string text)
    {
        var settings = new RobotSettings(text);
        return SizeCheck.FindConflict(settings.Sizes) is { } conflict ? throw new ArgumentException(conflict) : settings;
    }

    /// <summary>The same robot on a floor whose only posts are those that hold a wall.</summary>
    internal RobotSettings WithoutLonePosts() => new(Text) { Geometry = Geometry with { HasLonePosts = false } };

    /// <summary>The number as it was written, without the error of its float.</summary>
    internal static double Exact(float number) => (double)(decimal)number;
}
