using System.Globalization;
using System.Text;
using Bfdn.Worlds;

namespace Bfdn.Tests.Goals;

/// <summary>The other end of a mouse's pipes. It keeps a score of its own, in half steps as mms does.</summary>
internal sealed class MmsModel(GridMaze maze) : TextWriter
{
    private readonly Queue<string> _replies = [];
    private int _heading;
    private double _total;
    private double _run;
    private double _penalty;
    private bool _running;
    private double _best = double.PositiveInfinity;

    public override Encoding Encoding => Encoding.UTF8;

    public TextReader Replies => new Reader(_replies);

    public Cell At { get; private set; }

    public List<string> Commands { get; } = [];

    /// <summary>The reset button is pressed when the mouse has sent so many commands.</summary>
    public int ResetAfter { get; set; } = int.MaxValue;

    public double Score => _best + (0.1 * _total);

    public bool IsInGoal => Math.Abs((2 * At.X) - maze.Width + 1) <= 1 && Math.Abs((2 * At.Y) - maze.Height + 1) <= 1;

    public override void Write(string? value)
    {
        Commands.Add(value!.TrimEnd('\n'));
        if (Answer(Commands[^1].Split(' ')) is { } reply)
        {
            _replies.Enqueue(reply);
        }
    }

    private static int Number(string word) => int.Parse(word, CultureInfo.InvariantCulture);

    private static string Word(bool value) => value ? "true" : "false";

    private string? Answer(string[] words)
    {
        switch (words)
        {
            case ["mazeWidth"]:
                return $"{maze.Width}";
            case ["mazeHeight"]:
                return $"{maze.Height}";
            case ["wallFront" or "wallRight" or "wallBack" or "wallLeft"]:
                return Word(!maze.IsOpen(At, (_heading + "FRBL".IndexOf(words[0][4])) % 4));
            case ["turnLeft" or "turnRight"]:
                _heading = (_heading + (words[0] == "turnLeft" ? 3 : 1)) % 4;
                Charge(1);
                return "ack";
            case ["moveForward", ..]:
                Forward(words.Length > 1 ? Number(words[1]) : 1);
                return "ack";
            case ["wasReset"]:
                return Word(Commands.Count > ResetAfter);
            case ["ackReset"]:
                ResetAfter = int.MaxValue;
                At = default;
                _heading = 0;
                _penalty = 15;
                _running = false;
                return "ack";
            case ["setWall", var x, var y, [var side]]:
                Assert.IsFalse(maze.IsOpen(new Cell(Number(x), Number(y)), "nesw".IndexOf(side)), "a wall is drawn where there is none");
                return null;
            default:
                Assert.AreEqual("setColor", words[0]);
                return null;
        }
    }

    private void Forward(int cells)
    {
        if (At == default)
        {
            _running = true;
            _run = 0;
            Charge(_penalty);
            _penalty = 0;
        }

        for (var step = 0; step < cells; step++)
        {
            Assert.IsTrue(maze.IsOpen(At, _heading), $"a crash at {At}");
            At = At.Step(_heading);
        }

        var halfSteps = 2 * cells;
        Charge(halfSteps > 2 ? (halfSteps / 2.0) + 1 : halfSteps);
        _best = IsInGoal ? Math.Min(_best, _run) : _best;
        _running &= !IsInGoal && At != default;
    }

    private void Charge(double cost)
    {
        _total += cost;
        _run += _running ? cost : 0;
    }

    private sealed class Reader(Queue<string> replies) : TextReader
    {
        public override string? ReadLine() => replies.TryDequeue(out var reply) ? reply : null;
    }
}
