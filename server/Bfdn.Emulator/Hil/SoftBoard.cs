using System.Buffers;
using System.Diagnostics;
using System.Security.Cryptography;
using Bfdn.Planner.Mqtt;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using MQTTnet;

namespace Bfdn.Emulator.Hil;

/// <summary>The firmware's <see cref="ControlLoop"/> on a PC, standing in for a board on a desk. MQTTnet takes M2Mqtt's place.</summary>
internal sealed class SoftBoard(BrokerAddress broker, string mission, string name, TextWriter log, CancellationToken cancel) : ILink, IPanel
{
    private readonly Topics _topics = new(mission);
    private IMqttClient? _client;

    public bool IsOpen => _client is { IsConnected: true };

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

        Close();
    }

    public void Open(Inbox inbox)
    {
        _client = new MqttClientFactory().CreateMqttClient();
        _client.ApplicationMessageReceivedAsync += received =>
        {
            inbox.Post(received.ApplicationMessage.Payload.ToArray());
            return Task.CompletedTask;
        };
        _client.DialAsync(broker.ClientOptions(name).Build(), [_topics.Down(name)], cancel).GetAwaiter().GetResult();
    }

    public void Close()
    {
        _client?.Dispose();
        _client = null;
    }

    public void Publish(byte[] buffer, int length) =>
        _client?.PublishBinaryAsync(_topics.Up(name), buffer[..length], cancellationToken: cancel).GetAwaiter().GetResult();

    public bool ReadButton() => false;

    public void SetLight(bool lit)
    {
    }

    public void Log(string line) => log.WriteLine($"{name}: {line}");
}
