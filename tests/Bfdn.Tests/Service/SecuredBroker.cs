using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Service;

/// <summary>The embedded broker, or Mosquitto under the files in deploy/, with TLS and the accounts planner, robot and ada.</summary>
internal sealed class SecuredBroker : IAsyncDisposable
{
    public const string Embedded = "embedded";
    public const string Debian = "mosquitto";
    public const string DebianWithOwnAccounts = "mosquitto, user name as client id";

    private readonly X509Certificate2 _certificate;
    private EmbeddedBroker? _embedded;
    private Child? _mosquitto;
    private int _port;

    public SecuredBroker()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=bfdn test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        _certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Certificate = Files.Write("broker.crt", _certificate.ExportCertificatePem());
        Key = Files.Write("broker.key", key.ExportPkcs8PrivateKeyPem());
        AccountsFile =
            Files.Write("passwords", string.Concat(new[] { "planner", "robot", "ada" }.Select(user => $"{user}:{PasswordOf(user)}\n")));
    }

    public Scratch Files { get; } = new();

    public string Certificate { get; }

    public string Key { get; }

    public string AccountsFile { get; }

    public static string PasswordOf(string user) => $"s3cret-of-{user}";

    public BrokerAddress As(string? user) =>
        new("127.0.0.1", _port, Tls: true, user, user is null ? null : PasswordOf(user)) { Authorities = [_certificate] };

    public async Task StartAsync(string kind)
    {
        if (kind == Embedded)
        {
            _embedded = await EmbeddedBroker.StartAsync(new ListenerSettings(
                new IPEndPoint(IPAddress.Loopback, 0),
                Accounts.Parse(await File.ReadAllTextAsync(AccountsFile), AccountsFile),
                SslStreamCertificateContext.Create(_certificate, null, offline: true)));
            _port = _embedded.ListenAddress!.Port;
            return;
        }

        Mosquitto.Require();
        using (var hash = new Child("mosquitto_passwd", ["-U", AccountsFile]))
        {
            await hash.ExitsAsync(0);
        }

        _port = Mosquitto.FreePort();
        File.Copy(Repository.PathOf("deploy/mosquitto/bfdn.acl"), Files.PathOf("bfdn.acl"));
        var configuration = (await File.ReadAllTextAsync(Repository.PathOf("deploy/mosquitto/bfdn.conf")))
            .Replace("/etc/mosquitto/bfdn", Files.Folder)
            .Replace("listener 1883 ", $"listener {Mosquitto.FreePort()} ")
            .Replace("listener 8883 0.0.0.0", $"listener {_port} 127.0.0.1");
        Assert.IsTrue(configuration.Split('\n').Where(line => line.StartsWith("listener", StringComparison.Ordinal))
            .All(line => line.EndsWith(" 127.0.0.1", StringComparison.Ordinal)));
        _mosquitto =
            await Mosquitto.StartAsync(Files, kind == Debian ? configuration : configuration.Replace("#use_username", "use_username"));
    }

    public async ValueTask DisposeAsync()
    {
        await (_embedded?.DisposeAsync() ?? ValueTask.CompletedTask);
        _mosquitto?.Dispose();
        _certificate.Dispose();
        Files.Dispose();
    }
}
