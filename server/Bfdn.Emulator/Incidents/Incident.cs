using Bfdn.Emulator.Physical;
using Bfdn.Planner.Mapping;
using Bfdn.Robot.Board;
using Bfdn.Robot.Motion;
using Bfdn.Worlds;

namespace Bfdn.Emulator.Incidents;

/// <summary>A black box as it came, with what only its receiver knows.</summary>
/// <param name="TimeMs">Of its last step, on the mission's clock.</param>
/// <param name="Truth">Where the robot really was at each step, from the centre of cell 0,0. Empty without an emulator.</param>
public sealed record TakenBox(string Robot, long TimeMs, byte[] Rows, Pose?[] Truth)
{
    /// <summary>The same time in milliseconds since 1970, where it is known.</summary>
    public long? Clock { get; init; }
}

/// <summary>
/// A black box made ready for a person, as recordings hold it. Lengths are in millimetres from the south-west corner of cell 0,0,
/// and headings in radians anticlockwise from east.
/// </summary>
public sealed record Incident
{
    /// <summary>Cells further than this from the robot's path are left out.</summary>
    private const int CellsRound = 2;

    /// <summary>The names of <see cref="Numbers"/>, in the order of a table.</summary>
    public static IReadOnlyList<string> NumberColumns { get; } =
    [
        "t_ms", "step_ms", "left_mm", "front_mm", "right_mm", "left_ticks", "right_ticks", "left_duty", "right_duty", "x_mm", "y_mm",
        "heading", "left_mm_per_s", "right_mm_per_s", "battery_v", "true_x_mm", "true_y_mm", "true_heading",
    ];

    public static IReadOnlyList<string> WordColumns { get; } = ["left_status", "front_status", "right_status", "state", "grant"];

    /// <summary>From 1, in the order in which a mission got its boxes.</summary>
    public required int Number { get; init; }

    public required string Robot { get; init; }

    /// <inheritdoc cref="TakenBox.TimeMs"/>
    public required long T { get; init; }

    /// <inheritdoc cref="TakenBox.Clock"/>
    public long? Clock { get; init; }

    /// <summary>Why the box was taken, in words.</summary>
    public string Event { get; init; } = "it sent a box that this release cannot read";

    public Cause Cause { get; init; }

    public string Finding { get; init; } = "No cause stands out.";

    /// <summary>When the cause begins to show.</summary>
    public long? CauseT { get; init; }

    public Geometry Geometry { get; init; } = Geometry.Reference;

    /// <summary>For the left, front and right sensors: how far each is ahead of the axle and to its left, and its bearing.</summary>
    public double[] Sensors { get; init; } = new double[3 * Sensor.Count];

    /// <summary>The known cells near the path, as x, y and walls.</summary>
    public int[] Cells { get; init; } = [];

    /// <summary>A column for each name, with a value or null for each step.</summary>
    public Dictionary<string, double?[]> Numbers { get; init; } = NumberColumns.ToDictionary(name => name, _ => Array.Empty<double?>());

    public Dictionary<string, string[]> Words { get; init; } = WordColumns.ToDictionary(name => name, _ => Array.Empty<string>());

    /// <summary>Decodes a box and looks for its cause, which takes tens of milliseconds. It has no cells yet.</summary>
    /// <param name="root">The cell in which the robots were put down.</param>
    public static Incident Of(int number, TakenBox taken, Cell root)
    {
        var blank = new Incident { Number = number, Robot = taken.Robot, T = taken.TimeMs, Clock = taken.Clock };
        if (BoxData.Read(taken.Rows) is not { } box)
        {
            return blank;
        }

        var found = Diagnosis.Of(box);
        var columns = new BoxColumns(box, taken, root);
        return blank with
        {
            Event = Describe(box),
            Cause = found.Cause,
            Finding = found.Sentence,
            CauseT = found.Cause == Cause.None ? null : taken.TimeMs + found.FromMs,
            Geometry = box.Geometry,
            Sensors = [.. Enumerable.Range(0, Sensor.Count).Select(box.Mount).SelectMany(at => new[] { at.X, at.Y, at.Heading })],
            Numbers = NumberColumns.ToDictionary(name => name, columns.Numbers),
            Words = WordColumns.ToDictionary(name => name, columns.Words),
        };
    }

    /// <summary>This incident, with what a map knows of the cells near its path.</summary>
    public Incident On(Map map, Cell root)
    {
        HashSet<int> nodes = [];
        List<int> cells = [];
        int CellOf(string column, int step) => (int)Math.Floor(Numbers[column][step]!.Value / Geometry.CellMm);

        for (int step = 0; step < Numbers["x_mm"].Length && map.OnGrid; step++)
        {
            (int east, int north) = (CellOf("x_mm", step), CellOf("y_mm", step));
            for (int x = east - CellsRound; x <= east + CellsRound; x++)
            {
                for (int y = north - CellsRound; y <= north + CellsRound; y++)
                {
                    if (map.NodeAt(x - root.X, y - root.Y) is not Map.None and var node && nodes.Add(node))
                    {
                        cells.AddRange([x, y, map.Walls(node)]);
                    }
                }
            }
        }

        return this with { Cells = [.. cells] };
    }

    private static string Describe(BoxData box) => box.Trigger switch
    {
        Trigger.Fault => Faults.Describe(box.Fault),
        Trigger.Blocked => "its move was blocked",
        Trigger.HeldUp => "it was held up in a move",
        Trigger.Stopped => "the planner stopped it",
        Trigger.Request => "the operator asked for its box",
        Trigger.Touch => "it touched something",
        _ => "it sent its box",
    };
}
