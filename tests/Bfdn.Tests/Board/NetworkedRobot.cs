using Bfdn.Emulator.Physical;
using Bfdn.Hosting.Hil;
using Bfdn.Hosting.Mqtt;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;

namespace Bfdn.Tests.Board;

/// <summary>A whole board in the calibration layout, on a real broker. Its clock runs far faster than real time.</summary>
internal sealed class NetworkedRobot : IAsyncDisposable
{
    public const string Name = "esp-1";

    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    public NetworkedRobot(int brokerPort, RobotBuild build)
    {
        Robot = PhysicalRobot.Build(CalibrationLayout.Floor(), CalibrationLayout.Start, new Noise(1, 1), 35, build);
        _running = Task.Factory.StartNew(() => Run(brokerPort), TaskCreationOptions.LongRunning);
    }

    public PhysicalRobot Robot { get; }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _stop.Dispose();
    }

    private void Run(int brokerPort)
    {
        using var link = new SoftwareBoard(new BrokerAddress("127.0.0.1", brokerPort), "default", Name, TextWriter.Null, _stop.Token);
        var loop = new ControlLoop(Robot.Body, new Radio(link, link, 1), link, 255, 1, Robot.Health);
        for (var step = 0; !_stop.Token.WaitHandle.WaitOne(Robot.Body.IsBusy && step % 10 != 0 ? 0 : 2); step++)
        {
            loop.Step(Robot.Board.BeginStep());
        }
    }
}
