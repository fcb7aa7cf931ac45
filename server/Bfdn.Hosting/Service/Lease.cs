using System.Buffers;
using System.Text;
using Bfdn.Hosting.Mqtt;
using MQTTnet;

namespace Bfdn.Hosting.Service;

/// <summary>
/// Keeps a second planner off a mission. The holder leaves "held ID TIME" retained on the planner topic, and its will is
/// "free". A retained claim can outlive its planner, so a newcomer says "ask ID" and yields only to a live answer.
/// </summary>
internal sealed class Lease(HostSettings settings, string topic, string id, Func<MqttApplicationMessage, bool> send)
{
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan EchoPatience = TimeSpan.FromSeconds(15);

    private readonly TaskCompletionSource _lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile TaskCompletionSource _echoed = new();
    private volatile bool _claimSeen;

    /// <summary>When this planner took the lease, in digits that sort as text; null while it does not hold it.</summary>
    private volatile string? _since;

    public MqttApplicationMessage Release => Say("free");

    public bool IsHeld => _since is not null && !_lost.Task.IsCompleted;

    public void ThrowIfLost()
    {
        if (_lost.Task.IsCompleted)
        {
            throw new InputException(
                $"another planner is running the mission '{settings.Mission}' on the broker at {settings.Shown}. "
                    + "Stop it, or choose another --mission.");
        }
    }

    /// <summary>The connection is gone, and the lease with it.</summary>
    public void Lapse() => _since = null;

    public async Task TakeAsync(CancellationToken cancel)
    {
        _echoed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        send(MqttConnection.Plain(topic, Encoding.ASCII.GetBytes($"ask {id}")));

        // The echo comes after anything retained.
        await Task.WhenAny(_echoed.Task, Task.Delay(EchoPatience, settings.Time, cancel));
        cancel.ThrowIfCancellationRequested();
        if (!_echoed.Task.IsCompleted)
        {
            string problem = $"it does not deliver {topic}; a planner's account must be allowed every topic of its mission";
            throw new UnauthorizedAccessException(problem);
        }

        if (_claimSeen)
        {
            await Task.WhenAny(_lost.Task, Task.Delay(AnswerPatience, settings.Time, cancel));
            cancel.ThrowIfCancellationRequested();
        }

        ThrowIfLost();
        _claimSeen = false;
        _since = $"{settings.Time.GetUtcNow().ToUnixTimeMilliseconds():D16}";
        Announce();
    }

    public void Hear(MqttApplicationMessage message)
    {
        string? mine = _since;
        switch (message.Payload.Length > 100 ? [] : Encoding.ASCII.GetString(message.Payload.ToArray()).Split(' '))
        {
            case ["ask", var who] when who == id:
                _echoed.TrySetResult();
                break;
            case ["held", var who, ..] when who == id:
                break;
            case ["held", ..] when message.Retain:
                _claimSeen = true;
                break;

            // Of two that took it at once, both see the same order.
            case ["held", var who, var since, ..] when mine is null || string.CompareOrdinal(since + who, mine + id) < 0:
                _lost.TrySetResult();
                break;
            case ["ask" or "held" or "free", ..] when IsHeld:
                Announce();
                break;
        }
    }

    private void Announce() => send(Say($"held {id} {_since}"));

    private MqttApplicationMessage Say(string words) => MqttConnection.Retained(topic, Encoding.ASCII.GetBytes(words));
}
