using System.Text;
using Bfdn.Emulator.OnFloor;
using Bfdn.Protocol;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Hil;

/// <summary>The exchange with a board on a floor, made reliable: each message is numbered, and repeated until it is answered.</summary>
/// <param name="patience">The longest wait for one answer.</param>
public sealed class StepSession(string name, int session, Action<byte[]> publish, TimeSpan patience, CancellationToken cancel)
    : IBoardSession, IDeskBoard
{
    private const int RepeatMs = 250;

    private readonly Request _request = new();
    private volatile Awaited _awaited = new(0);
    private int? _bootId;
    private volatile bool _hasRebooted;

    public string Name => name;

    public bool IsReady => _awaited is { Number: > 0 } or { Answer.Task.IsCompleted: true };

    public string? Failure { get; private set; }

    public void Hear(byte[] payload)
    {
        Awaited awaited = _awaited;
        if (StepMessage.Read(payload) is { Kind: StepMessage.Done } done)
        {
            if (done.Session == session && done.Number == (awaited.Number & 0xFFFF))
            {
                awaited.Answer.TrySetResult(payload);
            }

            return;
        }

        // The board's own loop goes on calling for a planner, which is how it is found, and how a reset shows.
        bool isRequest = _request.Read(payload, payload.Length);
        if (!IsReady)
        {
            _bootId = isRequest ? _request.BootId : null;
            publish(Offer());
        }
        else if (isRequest && _request.BootId != (_bootId ??= _request.BootId))
        {
            _hasRebooted = true;
        }
    }

    public byte[]? Exchange(byte[] message)
    {
        Awaited awaited = _awaited = new Awaited(_awaited.Number + 1);
        StepMessage.Read(message)!.Address(session, (int)(awaited.Number & 0xFFFF));
        for (long end = Environment.TickCount64 + (long)patience.TotalMilliseconds; Failure is null;)
        {
            publish(message);
            if (awaited.Answer.Task.Wait(RepeatMs, cancel))
            {
                return awaited.Answer.Task.Result;
            }

            bool isLate = Environment.TickCount64 >= end;
            Failure = _hasRebooted ? "rebooted" : isLate ? $"did not answer within {patience.TotalSeconds} s" : null;
        }

        return null;
    }

    /// <summary>A start with the default settings, which only a board on a desk answers.</summary>
    private byte[] Offer()
    {
        byte[] settings = Encoding.ASCII.GetBytes("broker_host = emulator");
        var offer = new StepMessage();
        offer.Begin(StepMessage.Boot);
        offer.Address(session, 0);
        offer.Add(settings, settings.Length);
        return offer.Bytes[..offer.Length];
    }

    private sealed record Awaited(long Number)
    {
        public TaskCompletionSource<byte[]> Answer { get; } = new();
    }
}
