using System.Buffers;
using System.Diagnostics;
using System.Security.Cryptography;
using Bfdn.Hosting.Mqtt;
using Bfdn.Protocol;
using Bfdn.Robot;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;

namespace Bfdn.Hosting.Hil;

/// <summary>The firmware's <see cref="ControlLoop"/> on a PC, standing in for a board on a desk. MQTTnet takes M2Mqtt's place.</summary>
public sealed class SoftwareBoard(BrokerAddress broker, string mission, string name, TextWriter log, CancellationToken cancel)
    : ILink, IPanel, IDisposable
{
    private readonly Topics _topics = new(mission);
    private readonly AutoResetEvent _heard = new(false);
    private MqttConnection? _link;

    public bool IsOpen => _link is { Connection: > 0 };

    /// <summary>Blocks until cancelled, as a board runs until it is switched off.</summary>
    /// <param name="stepMs">On a floor, what it reports for each step. Null for the time that the step took here.</param>
    public void Run(int maxDepth, int? stepMs)
    {
        int bootId = RandomNumberGenerator.GetInt32(int.MaxValue);
        var radio = new Radio(this, this, bootId);
        var clock = Stopwatch.StartNew();

        // The clock is read before and after each step, so one that jumps at each reading gives every step the same time.
        long readings = 0;
        var robot = new DeskRobot(this, null, () => stepMs is { } ms ? 1000L * ms * readings++ : (long)clock.Elapsed.TotalMicroseconds);
        var loop = new ControlLoop(new DeskBody(radio, robot), radio, this, maxDepth, bootId);
        for (long last = 0; WaitHandle.WaitAny([cancel.WaitHandle, _heard], ControlLoop.PeriodMs) != 0;)
        {
            long now = clock.ElapsedMilliseconds;
            loop.Step((int)Math.Min(now - last, int.MaxValue / 2));
            last = now;
        }
    }

    public void Dispose()
    {
        Close();
        _heard.Dispose();
    }

    void ILink.Open(ReceiveQueue received)
    {
        _link = new MqttConnection(broker, name)
        {
            Filters = [_topics.Down(name)],
            Received = message =>
            {
                received.Post(message.Payload.ToArray());
                _heard.Set();
            },
        };
        try
        {
            _link.StartAndConnectAsync(cancel).GetAwaiter().GetResult();
        }
        catch (InputException)
        {
            // The firmware does its own redialling.
            Close();
            throw;
        }
    }

    public void Close()
    {
        _link?.DisposeAsync().AsTask().Wait(CancellationToken.None);
        _link = null;
    }

    public void Publish(byte[] buffer, int length) => _link?.Send(MqttConnection.Plain(_topics.Up(name), buffer[..length]));

    public bool ReadButton() => false;

    public void SetLight(bool lit)
    {
    }

    public void Log(string line) => log.WriteLine($"{name}: {line}");
}
