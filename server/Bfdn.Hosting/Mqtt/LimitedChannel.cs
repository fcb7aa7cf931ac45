using System.Buffers;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace Bfdn.Hosting.Mqtt;

/// <summary>
/// An accepted connection that ends at the header of a packet that is too long. MQTTnet has no such limit: it sets aside
/// whatever a header asks for, up to 256 MB, before the sender has signed in.
/// </summary>
internal sealed class LimitedChannel(Stream stream, EndPoint local, EndPoint remote, Action oversized) : IMqttChannel
{
    public const int LongestPacket = 1 << 20;
    private const int LongestConnect = 4096;

    /// <summary>MQTTnet reads a packet in two or three pieces; this makes that one system call.</summary>
    private readonly byte[] _buffer = new byte[1024];
    private int _next;
    private int _end;

    private int _limit = LongestConnect;
    private int _bodyLeft;
    private int _length;

    /// <summary>Where the next byte of the length goes, or −1 before the packet's first byte.</summary>
    private int _shift = -1;

    public X509Certificate2 ClientCertificate => null!;

    public EndPoint RemoteEndPoint => remote;

    public EndPoint LocalEndPoint => local;

    public bool IsSecureConnection => stream is SslStream;

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken) => stream.DisposeAsync().AsTask();

    public void Dispose() => stream.Dispose();

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_next == _end)
        {
            _next = 0;
            _end = await stream.ReadAsync(_buffer, cancellationToken);
        }

        count = Math.Min(count, _end - _next);
        if (!Follow(_buffer.AsSpan(_next, count)))
        {
            oversized();
            return 0;
        }

        Array.Copy(_buffer, _next, buffer, offset, count);
        _next += count;
        return count;
    }

    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        foreach (ReadOnlyMemory<byte> segment in buffer)
        {
            await stream.WriteAsync(segment, cancellationToken);
        }
    }

    /// <summary>Keeps its place in the stream of packets. Returns false at a length beyond the limit.</summary>
    private bool Follow(ReadOnlySpan<byte> bytes)
    {
        foreach (byte next in bytes)
        {
            if (_bodyLeft > 0)
            {
                _bodyLeft--;
            }
            else if (_shift < 0)
            {
                _shift = 0;
                _length = 0;
            }
            else
            {
                _length |= (next & 127) << _shift;
                _shift += 7;
                if (_length > _limit || _shift > 28)
                {
                    return false;
                }

                if (next < 128)
                {
                    _bodyLeft = _length;
                    _shift = -1;
                    _limit = LongestPacket;
                }
            }
        }

        return true;
    }
}
