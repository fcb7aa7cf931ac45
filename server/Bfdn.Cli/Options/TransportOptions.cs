using System.CommandLine;
using System.Security.Cryptography;
using Bfdn.Emulator.Transports;
using Bfdn.Hosting.Fleets;
using Bfdn.Hosting.Mqtt;

namespace Bfdn.Cli.Options;

/// <summary>How the messages of a lock-step mission travel.</summary>
internal sealed class TransportOptions
{
    private readonly Option<string> _transport =
        OptionFactory.OneOf("--transport", "Through an MQTT broker, or in process. The moves are the same.", "mqtt", "direct");

    private readonly BrokerOptions _broker = new("Use this broker in place of an embedded one.");

    public void AddTo(Command command)
    {
        command.Options.Add(_transport);
        _broker.AddTo(command);
    }

    public BrokerAddress? Broker(ParseResult parsed) => _broker.Read(parsed);

    /// <summary>Opens the transport, uses it, and closes it.</summary>
    public async Task<T> UseAsync<T>(ParseResult parsed, int robots, Func<ITransport, Task<T>> use, CancellationToken cancel)
    {
        BrokerAddress? outside = _broker.Read(parsed);
        if (parsed.GetValue(_transport) == "direct")
        {
            return await use(new DirectTransport());
        }

        await using EmbeddedBroker? embedded = outside is null ? await EmbeddedBroker.StartAsync() : null;

        // A name of its own keeps this run apart from every other mission on a shared broker.
        string mission = "run-" + RandomNumberGenerator.GetHexString(8, lowercase: true);
        await using MqttTransport transport =
            await MqttTransport.ConnectAsync(outside ?? embedded!.Address, mission, robots, cancel);
        return await use(transport);
    }
}
