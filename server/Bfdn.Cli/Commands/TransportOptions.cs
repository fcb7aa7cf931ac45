using System.CommandLine;
using System.Security.Cryptography;
using Bfdn.Emulator.Transports;
using Bfdn.Planner;
using Bfdn.Planner.Mqtt;

namespace Bfdn.Cli.Commands;

/// <summary>How the messages of a lock-step mission travel.</summary>
internal sealed class TransportOptions
{
    private readonly Option<string> _transport =
        Choices.OneOf("--transport", "Through an MQTT broker, or in process. The moves are the same.", "mqtt", "direct");

    private readonly Option<string?> _broker = new("--broker")
    {
        Description = "Use this broker in place of an embedded one.",
        HelpName = "mqtt://HOST:PORT",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(_transport);
        command.Options.Add(_broker);
    }

    public BrokerAddress? Broker(ParseResult parsed) => parsed.GetValue(_broker) is { } url ? BrokerAddress.Parse(url) : null;

    /// <summary>Opens the transport, uses it, and closes it.</summary>
    public async Task<T> UseAsync<T>(ParseResult parsed, int robots, Func<ITransport, Task<T>> use, CancellationToken cancel)
    {
        string? url = parsed.GetValue(_broker);
        if (parsed.GetValue(_transport) == "direct")
        {
            return url is null ? await use(new DirectTransport()) : throw new InputException("--broker has no use with --transport direct.");
        }

        await using EmbeddedBroker? embedded = url is null ? await EmbeddedBroker.StartAsync() : null;

        // A name of its own keeps this run apart from every other mission on a shared broker.
        string mission = "run-" + RandomNumberGenerator.GetHexString(8, lowercase: true);
        await using MqttTransport transport =
            await MqttTransport.ConnectAsync(embedded?.Address ?? BrokerAddress.Parse(url!), mission, robots, cancel);
        return await use(transport);
    }
}
