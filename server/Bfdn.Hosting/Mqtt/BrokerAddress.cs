using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;

namespace Bfdn.Hosting.Mqtt;

/// <summary>Where a broker is and how to sign in. Its text never shows the password.</summary>
public sealed record BrokerAddress(string Host, int Port, bool Tls = false, string? User = null, string? Password = null)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>The certificates to trust in place of the system's.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>Reads mqtt://[USER:PASSWORD@]HOST[:PORT], or mqtts:// for TLS.</summary>
    public static BrokerAddress Parse(string url, string option = "--broker", bool anyPort = false)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("mqtt" or "mqtts")
            || uri.Host.Length == 0 || (uri.Port == 0 && !anyPort) || uri.PathAndQuery.Length > 1)
        {
            // The text is not echoed, for it may hold a password.
            throw new InputException($"{option} must look like mqtt://HOST:PORT or mqtts://HOST:PORT, with a port from 1 to 65535.");
        }

        bool tls = uri.Scheme == "mqtts";
        string[] login = uri.UserInfo.Length == 0 ? [] : [.. uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        int usualPort = tls ? 8883 : 1883;
        return new(uri.IdnHost, uri.Port >= 0 ? uri.Port : usualPort, tls, login.ElementAtOrDefault(0), login.ElementAtOrDefault(1));
    }

    /// <summary>Why a connection failed, as the end of a sentence.</summary>
    public static string Reason(Exception problem) => problem.GetBaseException() switch
    {
        OperationCanceledException or MqttCommunicationTimedOutException => "it did not answer.",
        SocketException socket => $"{new SocketException((int)socket.SocketErrorCode).Message}.",
        AuthenticationException => "its certificate is out of date, is for another host, or is not trusted; --ca FILE says whom to trust.",
        var cause => cause.Message.TrimEnd('.') + ".",
    };

    /// <summary>MQTT 3.1.1 with a clean session, as the robots' own client speaks it.</summary>
    public MqttClientOptionsBuilder ClientOptions(string clientId)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(Host, Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(clientId)
            .WithCleanSession()
            .WithTimeout(Patience)
            .WithoutPacketFragmentation()
            .WithTlsOptions(new MqttClientTlsOptions
            {
                UseTls = Tls,
                TrustChain = Authorities,

                // A fleet's network often has no way out, and a private authority publishes no revocations.
                RevocationMode = X509RevocationMode.NoCheck,
            });
        return User is null ? options : options.WithCredentials(User, Password);
    }

    public override string ToString() => $"{(Tls ? "mqtts" : "mqtt")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
