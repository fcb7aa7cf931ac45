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
    private MqttConnection? _link;

    public bool IsOpen => _link is { Connection: > 0 };

    /// <summary>Blocks until cancelled, as a board runs until it is switched off.</summary>
    public void Run(int maxDepth)
    {
        int bootId = RandomNumberGenerator.GetInt32(int.MaxValue);
        var radio = new Radio(this, this, bootId);
        var loop = new ControlLoop(new DeskBody(radio), radio, this, maxDepth, bootId);
        var clock = Stopwatch.StartNew();
        for (long last = 0; !cancel.WaitHandle.WaitOne(1);)
        {
            long now = clock.ElapsedMilliseconds;
            loop.Step((int)Math.Min(now - last, int.MaxValue / 2));
            last = now;
        }
    }

    public void Dispose() => Close();

    void ILink.Open(ReceiveQueue received)
    {
        _link = new MqttConnection(broker, name)
        {
            Filters = [_topics.Down(name)],
            Received = message => received.Post(message.Payload.ToArray()),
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
