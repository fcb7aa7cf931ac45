using System.Buffers;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using Bfdn.Hosting.Mqtt;
using Bfdn.Planner;
using Bfdn.Protocol;
using Bfdn.Robot.Board;
using MQTTnet;

namespace Bfdn.Hosting.Hil;

/// <summary>
/// The emulator's connection to the boards of one mission. It reconnects when the broker restarts; what was lost
/// meanwhile does no harm, because every message is repeated until it is answered.
/// </summary>
public sealed class HilConnection : IAsyncDisposable
{
    private const int PollMs = 100;

    private readonly ConcurrentDictionary<string, IBoardSession> _boards = [];

    // Not from the seed: a board must be able to tell this run from the last.
    private readonly int _session = RandomNumberGenerator.GetInt32(1, int.MaxValue);
    private readonly SessionFactory _newSession;
    private readonly Topics _topics;
    private readonly MqttConnection _link;

    private HilConnection(BrokerAddress broker, string mission, SessionFactory newSession)
    {
        _newSession = newSession;
        _topics = new Topics(mission);
        _link = new MqttConnection(broker, $"bfdn-rig-{_session:x8}")
        {
            Filters = [UpPrefix + "+"],
            Received = Hear,
            QueueLength = MissionOptions.FleetLimit,
        };
    }

    /// <summary>Opens the exchange with a board that has been heard for the first time.</summary>
    public delegate IBoardSession SessionFactory(string name, int session, Action<byte[]> publish);

    private string UpPrefix => _topics.Prefix + "up/";

    public static async Task<HilConnection> ConnectAsync(
        BrokerAddress broker, string mission, SessionFactory newSession, CancellationToken cancel)
    {
        var connection = new HilConnection(broker, mission, newSession);
        try
        {
            await connection._link.StartAndConnectAsync(cancel);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>The first boards that are ready, by name. There are too few if the time ran out.</summary>
    public async Task<List<IBoardSession>> AwaitBoardsAsync(int count, TimeSpan patience, CancellationToken cancel)
    {
        for (long end = Environment.TickCount64 + (long)patience.TotalMilliseconds; ; await Task.Delay(PollMs, cancel))
        {
            List<IBoardSession> ready =
                [.. _boards.Values.Where(board => board.IsReady).OrderBy(board => board.Name, StringComparer.Ordinal).Take(count)];
            if (ready.Count == count || Environment.TickCount64 >= end)
            {
                return ready;
            }
        }
    }

    /// <summary>What was heard, for when boards are missing.</summary>
    public string Describe(BrokerAddress at)
    {
        string Names(bool ready) =>
            string.Join(", ", _boards.Values.Where(board => board.IsReady == ready).Select(board => board.Name).Order().Take(8));
        return $"on {UpPrefix}+ at {at}"
            + (Names(true) is { Length: > 0 } ready ? $"; ready: {ready}" : "")
            + (Names(false) is { Length: > 0 } others ? $"; heard, but not set to body = desk, or of an older firmware: {others}" : "");
    }

    public async ValueTask DisposeAsync()
    {
        // The last replies tell the boards that the mission is complete.
        await _link.LeaveAsync();
        await _link.DisposeAsync();
    }

    private void Hear(MqttApplicationMessage message)
    {
        string name = message.Topic[UpPrefix.Length..];
        if (Topics.IsName(name) && !message.Retain && message.Payload.Length <= StepMessage.MaxSize
            && (_boards.Count < MissionOptions.FleetLimit || _boards.ContainsKey(name)))
        {
            _boards.GetOrAdd(name, NewSession).Hear(message.Payload.ToArray());
        }
    }

    private IBoardSession NewSession(string name) =>
        _newSession(name, _session, payload => _link.Send(MqttConnection.Plain(_topics.Down(name), payload)));
}
