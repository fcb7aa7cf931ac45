using System.Threading.Channels;
using Bfdn.Protocol;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Hil;

/// <summary>
/// The exchange with a board in a mission of rounds, made reliable: a repeat gets its answer again here, on the MQTT client's
/// thread, and only what is new reaches the mission's thread.
/// </summary>
public sealed class HilSession(string name, int session, Action<byte[]> publish) : IBoardSession
{
    // A sound board is never more than one message ahead.
    private const int MostWaiting = 8;

    private readonly Lock _gate = new();
    private readonly Channel<byte[]> _news = Channel.CreateBounded<byte[]>(MostWaiting);
    private readonly Request _request = new();
    private readonly BodyMessage _body = new();
    private (int BootId, int Number)? _lastRequest;
    private int _lastMove;
    private byte[]? _reply;
    private byte[]? _arrival;
    private bool _started;
    private volatile bool _ready;

    public string Name => name;

    /// <summary>The board has taken the offer, and waits to be shown the root.</summary>
    public bool IsReady => _ready;

    public void Hear(byte[] payload)
    {
        // The reference firmware sends none, and they have no part in the mission.
        if (HealthReport.IsOne(payload, payload.Length))
        {
            return;
        }

        lock (_gate)
        {
            bool ofThisBody = _body.Read(payload) && _body.Session == session;
            if (!_started)
            {
                _ready = ofThisBody;
                if (!_ready)
                {
                    publish(Bytes(new BodyMessage { Kind = BodyMessage.Offer, Session = session }));
                }
            }
            else if (ofThisBody)
            {
                PassOnOrAnswerAgain(_body.Number == _lastMove, ref _arrival, payload);
                _lastMove = _body.Number;
            }
            else if (!_request.Read(payload, payload.Length))
            {
                _news.Writer.TryWrite(payload);
            }
            else if (_request.Kind != RequestKind.Ping)
            {
                PassOnOrAnswerAgain(_lastRequest == (_request.BootId, _request.Number), ref _reply, payload);
                _lastRequest = (_request.BootId, _request.Number);
            }
        }
    }

    /// <summary>The board's next message that is no repeat, or null if none comes in time.</summary>
    public byte[]? Next(int timeoutMs, CancellationToken cancel) =>
        _news.Reader.WaitToReadAsync(CancellationToken.None).AsTask().Wait(timeoutMs, cancel) && _news.Reader.TryRead(out byte[]? payload)
            ? payload
            : null;

    /// <summary>Answers the scan, which starts the mission for this board, or the last move.</summary>
    public void Arrive(int walls, byte[]? tag)
    {
        lock (_gate)
        {
            var message = new BodyMessage { Kind = BodyMessage.Arrived, Session = session, Number = _lastMove, Value = walls };
            tag?.CopyTo(message.Tag, 0);
            _started = true;
            _arrival = Bytes(message);
            publish(_arrival);
        }
    }

    public void Reply(byte[] payload)
    {
        lock (_gate)
        {
            publish(_reply = payload);
        }
    }

    private static byte[] Bytes(BodyMessage message)
    {
        byte[] bytes = new byte[BodyMessage.Size];
        message.Write(bytes);
        return bytes;
    }

    private void PassOnOrAnswerAgain(bool repeat, ref byte[]? answer, byte[] payload)
    {
        if (!repeat)
        {
            answer = null;
            _news.Writer.TryWrite(payload);
        }
        else if (answer is not null)
        {
            publish(answer);
        }
    }
}
