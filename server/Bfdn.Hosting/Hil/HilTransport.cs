using Bfdn.Emulator.Bodies;
using Bfdn.Emulator.LockStep;
using Bfdn.Emulator.Scenarios;
using Bfdn.Emulator.Transports;

namespace Bfdn.Hosting.Hil;

/// <summary>Gives the first robots of a lock-step mission to boards. The other robots' messages stay in the process.</summary>
public sealed class HilTransport(IReadOnlyList<HilSession> boards, TimeSpan patience, CancellationToken cancel) : ITransport
{
    private readonly HilBody[] _bodies = new HilBody[boards.Count];
    private Delivery? _toPlanner;
    private Delivery? _toRobot;

    public LockStepMission Mission(MissionSetup setup) => new(
        setup with
        {
            MakeBody = (robot, tags) =>
            {
                IBody body = setup.MakeBody?.Invoke(robot, tags) ?? new IdealBody(setup.World, tags);
                return robot < _bodies.Length ? _bodies[robot] = new HilBody(boards[robot], body, setup.World, patience, cancel) : body;
            },
        },
        this);

    public void Attach(Delivery toPlanner, Delivery toRobot)
    {
        _toPlanner = toPlanner;
        _toRobot = toRobot;
    }

    public void SendUp(int robot, byte[] payload, int length)
    {
        if (robot >= _bodies.Length)
        {
            _toPlanner!(robot, payload, length);
        }
        else if (_bodies[robot].Substitute(payload[..length]) is { } request)
        {
            _toPlanner!(robot, request, request.Length);
        }
    }

    public void SendDown(int robot, byte[] payload, int length) =>
        _toRobot!(robot, robot < _bodies.Length ? _bodies[robot].Share(payload[..length]) : payload, length);

    public void Flush()
    {
    }
}
