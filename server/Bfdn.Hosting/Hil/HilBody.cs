using Bfdn.Emulator.Bodies;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Worlds;

namespace Bfdn.Hosting.Hil;

/// <summary>
/// A board's place in a lock-step mission. The planner hears the board, the body makes the board's moves, and the tags
/// keep the board's writes. The place's emulated firmware is shown all that the board is shown, and is the reference:
/// it says what to wait for next, and the board fails as soon as it does anything else.
/// </summary>
internal sealed class HilBody(HilSession board, IBody body, World world, TimeSpan patience, CancellationToken cancel) : IBody
{
    /// <summary>The kind, then the boot id and number, which the board and the reference each have of their own.</summary>
    private const int HeaderSize = 7;

    private readonly Request _request = new();
    private byte[] _expected = [];
    private byte[]? _sent;
    private int? _bootId;
    private BodyMessage? _move;
    private byte[]? _floorTag;
    private byte[]? _shownTag;
    private byte[]? _referenceTag;
    private string? _failure;

    public DrivingSummary? Driving => body.Driving;

    public int Node => body.Node;

    public string? Trouble => _failure ?? body.Trouble;

    public void PlaceAtRoot() => body.PlaceAtRoot();

    public void Sense(Surroundings here) => Sense(here, robotsAround: 0);

    public void Sense(Surroundings here, int robotsAround)
    {
        body.Sense(here, robotsAround);
        _floorTag = here.Tag;
        _shownTag = here.Tag?.ToArray();
        here.Tag = _referenceTag = here.Tag?.ToArray();
        board.Arrive(here.Walls, _shownTag);

        // Reading a tag and writing it are one step, which must end before another robot in the cell reads it.
        _move = _floorTag is not null && Node != World.Root ? AwaitMove() : null;
    }

    public bool Move(int turn)
    {
        BodyMessage? move = _move ?? AwaitMove();
        if (move is not null && move.Value != turn)
        {
            Fail($"went {TurnName(move.Value)} where the reference firmware goes {TurnName(turn)}");
        }
        else if (move is not null && _referenceTag is not null && !move.Tag.SequenceEqual(_referenceTag))
        {
            Fail($"left the tag as {Convert.ToHexString(move.Tag)} where the reference firmware "
                + $"leaves {Convert.ToHexString(_referenceTag)}");
        }

        return _failure is null && body.Move(move!.Value);
    }

    /// <summary>Takes the reference's request, and returns the board's to send in its place; null if the board has failed.</summary>
    public byte[]? Substitute(byte[] expected)
    {
        bool repeat = expected.SequenceEqual(_expected);
        _expected = expected;
        if (repeat || (_sent = Await("a request")) is null)
        {
            return _sent;
        }

        // A join differs in the traits and the capacity.
        bool join = _request.Read(_sent, _sent.Length) && _request.Kind == RequestKind.Join;
        if (_sent.Length < HeaderSize || _sent[0] != expected[0]
            || !(join || _sent.AsSpan(HeaderSize).SequenceEqual(expected.AsSpan(HeaderSize))))
        {
            Fail($"sent {Convert.ToHexString(_sent)} where the reference firmware sends {Convert.ToHexString(expected)}");
        }
        else if (join && _request.MaxDepth < world.SafeDepth)
        {
            Fail($"has max_depth_cells = {_request.MaxDepth}, and this maze needs {world.SafeDepth}");
        }

        _bootId ??= _request.BootId;
        return _failure is null ? _sent : null;
    }

    /// <summary>Sends the planner's reply to the board, and returns it addressed to the reference.</summary>
    public byte[] Share(byte[] reply)
    {
        board.Reply(reply);
        return [reply[0], .. _expected.AsSpan(1..HeaderSize), .. reply.AsSpan(HeaderSize)];
    }

    private static string TurnName(int turn) => turn switch { 0 => "back", 1 => "left", 2 => "ahead", _ => "right" };

    private BodyMessage? AwaitMove()
    {
        var move = new BodyMessage();
        if (Await("a move") is not { } payload)
        {
            return null;
        }

        if (!move.Read(payload) || move.Kind != BodyMessage.Move)
        {
            Fail($"sent {Convert.ToHexString(payload)} where the reference firmware moves");
            return null;
        }

        if (_floorTag is not null && !move.Tag.SequenceEqual(_shownTag))
        {
            move.Tag.CopyTo(_floorTag, 0);
        }

        return move;
    }

    private byte[]? Await(string what)
    {
        byte[]? payload = _failure is null ? board.Next((int)patience.TotalMilliseconds, cancel) : null;
        if (payload is null)
        {
            Fail($"did not send {what} within {patience.TotalSeconds} s");
        }
        else if (_request.Read(payload, payload.Length) && _request.BootId != (_bootId ?? _request.BootId))
        {
            Fail("rebooted");
        }
        else if (_request.Read(payload, payload.Length) && _request.Kind == RequestKind.Join && (_request.Traits & RobotTraits.Placed) == 0)
        {
            Fail("said that it is stranded");
        }

        return _failure is null ? payload : null;
    }

    private void Fail(string how) => _failure ??= $"(board {board.Name}) {how} at {world.Name(Node)}";
}
