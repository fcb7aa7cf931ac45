using System.CommandLine;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Bfdn.Hosting.Mqtt;

namespace Bfdn.Cli.Options;

/// <summary>Where the embedded broker takes robots, and whom it lets in.</summary>
internal sealed class ListenOptions
{
    private const string ByDefault = "mqtt://127.0.0.1:1883";

    private readonly Option<string?> _listen = new("--listen")
    {
        Description = $"Where the embedded broker listens; off loopback it needs --accounts. mqtts:// is TLS. Default: {ByDefault}.",
        HelpName = "mqtt://IP:PORT",
    };

    private readonly Option<string?> _accounts =
        OptionFactory.File("--accounts", "Who may sign in to the embedded broker: one USER:PASSWORD a line.");
    private readonly Option<string?> _certificate =
        OptionFactory.File("--certificate", "The embedded broker's PEM certificate, then any intermediate ones.");
    private readonly Option<string?> _key = OptionFactory.File("--key", "Its PEM private key. Default: the one in the certificate's file.");

    private Option<string?>[] All => [_listen, _accounts, _certificate, _key];

    public void AddTo(Command command) => Array.ForEach(All, command.Options.Add);

    /// <summary>Null where an outside broker is used.</summary>
    public ListenerSettings? Read(ParseResult parsed, bool embedded)
    {
        if (!embedded)
        {
            return Array.Find(All, option => parsed.GetValue(option) is not null) is { } idle
                ? throw new InputException($"{idle.Name} is for the embedded broker, and has no use with --broker.")
                : null;
        }

        var at = BrokerAddress.Parse(parsed.GetValue(_listen) ?? ByDefault, _listen.Name, anyPort: true);
        string? accounts = parsed.GetValue(_accounts);
        string? certificate = parsed.GetValue(_certificate);
        string? key = parsed.GetValue(_key);
        if (at.User is not null)
        {
            throw new InputException("--listen takes no user name; list the accounts in --accounts FILE.");
        }

        if (at.Tls ? certificate is null : (certificate ?? key) is not null)
        {
            throw new InputException("TLS needs both --listen mqtts://IP:PORT and --certificate FILE.");
        }

        Accounts? admitted = accounts is null ? null : Accounts.Parse(Secret.ReadFile(accounts, _accounts.Name), accounts);
        foreach (string note in admitted?.Notes ?? [])
        {
            parsed.InvocationConfiguration.Error.WriteLine($"bfdn: warning: {note}");
        }

        return new ListenerSettings(
            new IPEndPoint(ListeningSocket.Address(at.Host, _listen.Name), at.Port),
            admitted,
            certificate is null ? null : ReadIdentity(certificate, key ?? certificate));
    }

    private SslStreamCertificateContext ReadIdentity(string certificate, string key)
    {
        X509Certificate2Collection chain = BrokerOptions.ReadCertificates(certificate, _certificate.Name);
        try
        {
            using var pair = X509Certificate2.CreateFromPem(chain[0].ExportCertificatePem(), Secret.ReadFile(key, _key.Name));

            // Windows cannot serve TLS with a key that was never in a PKCS #12 store.
            return SslStreamCertificateContext.Create(
                X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null), chain, offline: true);
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{key} does not hold the unencrypted PEM private key of {certificate}; name its file with --key.", problem);
        }
    }
}
