using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Channel;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;

namespace Bfdn.Hosting.Mqtt;

/// <summary>
/// A client's connection that reads and writes many packets in one system call. MQTTnet makes two or three for each, and
/// with messages of a few bytes those calls are most of a planner's work.
/// </summary>
internal sealed class BatchingChannel(int bufferBytes) : IMqttChannel, IMqttClientAdapterFactory
{
    private readonly ArrayBufferWriter<byte> _unsent = new();
    private readonly byte[] _unread = new byte[bufferBytes];
    private MqttTcpChannel _tcp = new();
    private int _next;
    private int _end;

    /// <summary>While set, what is written may wait for the next write.</summary>
    public bool MoreFollows { get; set; }

    public X509Certificate2 ClientCertificate => _tcp.ClientCertificate;

    public EndPoint RemoteEndPoint => _tcp.RemoteEndPoint;

    public EndPoint LocalEndPoint => _tcp.LocalEndPoint;

    public bool IsSecureConnection => _tcp.IsSecureConnection;

    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger)
    {
        _tcp = new MqttTcpChannel(options);
        var formatter = new MqttPacketFormatterAdapter(options.ProtocolVersion, new MqttBufferWriter(256, options.WriterBufferSizeMax));
        return new MqttChannelAdapter(this, formatter, logger) { AllowPacketFragmentation = false };
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => _tcp.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => _tcp.DisconnectAsync(cancellationToken);

    public void Dispose() => _tcp.Dispose();

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        if (_next == _end)
        {
            _next = 0;
            _end = await _tcp.ReadAsync(_unread, 0, _unread.Length, cancellationToken);
        }

        count = Math.Min(count, _end - _next);
        Array.Copy(_unread, _next, buffer, offset, count);
        _next += count;
        return count;
    }

    /// <summary>MQTTnet makes one write at a time.</summary>
    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        buffer.CopyTo(_unsent.GetSpan((int)buffer.Length));
        _unsent.Advance((int)buffer.Length);
        if (!MoreFollows || _unsent.WrittenCount >= bufferBytes)
        {
            await _tcp.WriteAsync(new ReadOnlySequence<byte>(_unsent.WrittenMemory), isEndOfPacket, cancellationToken);
            _unsent.ResetWrittenCount();
        }
    }
}
