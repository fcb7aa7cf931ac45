using System.Buffers;
using System.Globalization;
using System.Text;
using Bfdn.Hosting.Mqtt;
using MQTTnet;

namespace Bfdn.Hosting.Service;

/// <summary>
/// Keeps a second planner off a mission. The holder leaves "held ID TIME" retained on the planner topic, and its will is
/// "free". A retained claim can outlive its planner, so a newcomer says "ask ID" and yields only to a live answer.
/// Of two holders, the one with the earlier TIME stays. A holder that was frozen may have been replaced meanwhile, so it
/// speaks only once its own "sync ID" has come back, behind all that it had missed. The words are ASCII, ID is drawn by each planner
/// when it starts, and TIME is 16 digits of Unix milliseconds. A newcomer that replaces a claim dates its own just before it, so a
/// holder that was only frozen yields when it thaws.
/// </summary>
internal sealed class Lease(HostSettings settings, string topic, string id, Func<MqttApplicationMessage, bool> send)
{
    private static readonly TimeSpan AnswerPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan EchoPatience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SyncEvery = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _lost = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile TaskCompletionSource _echoed = new();
    private volatile bool _inDoubt;
    private long _checkedAt = settings.Time.GetTimestamp();
    private long _syncedAt;

    /// <summary>The TIME of the claim that the broker had retained; null with none.</summary>
    private volatile string? _retainedSince;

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

    /// <summary>Whether the planner may speak to robots. Call it at every step: a long gap between calls is taken for a freeze.</summary>
    public bool Confirm()
    {
        if (settings.Time.GetElapsedTime(_checkedAt) >= AnswerPatience)
        {
            _inDoubt = true;
        }

        _checkedAt = settings.Time.GetTimestamp();
        if (_inDoubt && IsHeld && settings.Time.GetElapsedTime(_syncedAt) >= SyncEvery)
        {
            _syncedAt = _checkedAt;
            Sync();
        }

        return IsHeld && !_inDoubt;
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

        if (_retainedSince is not null)
        {
            await Task.WhenAny(_lost.Task, Task.Delay(AnswerPatience, settings.Time, cancel));
            cancel.ThrowIfCancellationRequested();
        }

        ThrowIfLost();

        // Dated before the claim that it replaces, so that its holder yields if it was only frozen.
        long now = settings.Time.GetUtcNow().ToUnixTimeMilliseconds();
        long since =
            long.TryParse(_retainedSince, CultureInfo.InvariantCulture, out long replaced) ? Math.Clamp(replaced - 1, 0, now) : now;
        _retainedSince = null;
        _since = $"{since:D16}";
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
            case ["held", _, var since, ..] when message.Retain:
                _retainedSince = since;
                break;

            // Of two that took it at once, both see the same order.
            case ["held", var who, var since, ..] when mine is null || string.CompareOrdinal(since + who, mine + id) < 0:
                _lost.TrySetResult();
                break;
            case ["ask" or "held" or "free", ..] when IsHeld:
                Sync();
                break;
            case ["sync", var who] when who == id && IsHeld:
                _inDoubt = false;
                Announce();
                break;
        }
    }

    private void Sync() => send(MqttConnection.Plain(topic, Encoding.ASCII.GetBytes($"sync {id}")));

    private void Announce() => send(Say($"held {id} {_since}"));

    private MqttApplicationMessage Say(string words) => MqttConnection.Retained(topic, Encoding.ASCII.GetBytes(words));
}
