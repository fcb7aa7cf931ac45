using MQTTnet;
using MQTTnet.Exceptions;

namespace Bfdn.Emulator.Hil;

internal static class Dialling
{
    /// <summary>Connects and subscribes. A refusal or a time-out is an <see cref="MqttCommunicationException"/> too.</summary>
    public static async Task DialAsync(this IMqttClient client, MqttClientOptions options, string[] filters, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(options.Timeout);
        try
        {
            MqttClientConnectResult result = await client.ConnectAsync(options, patience.Token);
            if (result.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new MqttCommunicationException($"it refused the connection ({result.ResultCode})");
            }

            foreach (string filter in filters)
            {
                MqttClientSubscribeResult granted = await client.SubscribeAsync(filter, cancellationToken: patience.Token);
                if (granted.Items.Any(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2))
                {
                    throw new MqttCommunicationException($"it refused a subscription to {filter}");
                }
            }
        }
        catch (OperationCanceledException)
        {
            throw new MqttCommunicationException("it did not answer");
        }
    }
}
