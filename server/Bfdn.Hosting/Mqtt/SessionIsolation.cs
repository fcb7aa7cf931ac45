using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace Bfdn.Hosting.Mqtt;

/// <summary>
/// Rewrites a connection's CONNECT packet so that it gets a session of its own. MQTTnet checks a subscription only when it
/// is made, and hands a session with its subscriptions to whoever names its client id.
/// </summary>
internal sealed class SessionIsolation(IMqttChannelAdapter inner) : IMqttChannelAdapter
{
    public long BytesReceived => inner.BytesReceived;

    public long BytesSent => inner.BytesSent;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public MqttPacketFormatterAdapter PacketFormatterAdapter => inner.PacketFormatterAdapter;

    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        MqttPacket packet = await inner.ReceivePacketAsync(cancellationToken);
        if (packet is MqttConnectPacket connect)
        {
            connect.CleanSession = true;

            // MQTT 3.1.1 lets a client leave its id to the broker, as mosquitto_sub does. MQTTnet would refuse it.
            string id = string.IsNullOrEmpty(connect.ClientId) ? $"auto-{RandomNumberGenerator.GetHexString(16)}" : connect.ClientId;

            // No robot's name has a colon, so no robot can push one of the planner account's clients off the broker.
            connect.ClientId = connect.Username == Accounts.Planner ? $"{Accounts.Planner}:{id}" : id;
        }

        return packet;
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken) => inner.SendPacketAsync(packet, cancellationToken);

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public void ResetStatistics() => inner.ResetStatistics();

    public void Dispose() => inner.Dispose();
}
