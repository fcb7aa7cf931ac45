using System.Globalization;

namespace Bfdn.Hosting.Service;

/// <summary>What an operator can tell a mission.</summary>
public enum Control
{
    Pause,
    Resume,
    Recall,
    CarriedBack,
    Remove,
    SendHome,
    Blink,
    SelfTest,
    Calibrate,
    Configure,
    LookAgain,
    NewMission,
    TimedRun,
    BlackBox,
}

/// <summary>One use of a control.</summary>
/// <param name="Target">The name of the robot or cell that it is about, if any.</param>
/// <param name="Force">Carry it out even if it looks like a slip.</param>
/// <param name="Settings">For <see cref="Control.Configure"/>: <c>key=value</c>, divided by semicolons.</param>
public sealed record OperatorOrder(Control Control, string Target = "", bool Force = false, string Settings = "")
{
    public const string CellForm = "a cell is X,Y: how many cells it lies east and north of the root, such as 3,-1.";

    /// <summary>For <see cref="Control.Resume"/>: a recall, and orders to go home, stand.</summary>
    public bool PauseOnly { get; init; }

    /// <summary>The cell that the target names, or null.</summary>
    public (int X, int Y)? Cell => Target.Split(',') is [var x, var y] && Coordinate(x) is { } east && Coordinate(y) is { } north
        ? (east, north)
        : null;

    private static int? Coordinate(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) ? value : null;
}
