using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Bfdn.Hosting.Mqtt;
using Bfdn.Hosting.Service;
using Bfdn.Protocol;

namespace Bfdn.Cli.Options;

/// <summary>--broker and what it takes to sign in, for every command that connects to a broker.</summary>
internal sealed class BrokerOptions(string description, bool required = false)
{
    private const string PasswordVariable = "BFDN_BROKER_PASSWORD";

    private readonly Option<string?> _broker = new("--broker")
    {
        Description = description + " mqtts:// is TLS.",
        HelpName = "mqtt://[USER@]HOST:PORT",
        Required = required,
    };

    private readonly Option<string?> _password =
        OptionFactory.File("--password-file", $"Holds the password of the broker's USER. Default: ${PasswordVariable}.");
    private readonly Option<string?> _authority =
        OptionFactory.File("--ca", "Trust the broker if these PEM certificates vouch for it. Default: the system's.");

    /// <summary>--mission, which keeps missions on one broker apart.</summary>
    public static Option<string> Mission() => new("--mission")
    {
        Description = "The mission's name in its topics. Missions with different names can share a broker.",
        HelpName = "NAME",
        DefaultValueFactory = _ => HostSettings.DefaultMission,
        CustomParser = given =>
        {
            if (!Topics.IsName(given.Tokens[0].Value))
            {
                given.AddError($"--mission takes 1 to {Topics.MaxNameLength} ASCII letters, digits, '-' or '_'.");
            }

            return given.Tokens[0].Value;
        },
    };

    public static X509Certificate2Collection ReadCertificates(string path, string option)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(Secret.ReadFile(path, option));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates : throw new InputException($"{option} {path} does not hold certificates in PEM form.");
    }

    public void AddTo(Command command)
    {
        command.Options.Add(_broker);
        command.Options.Add(_password);
        command.Options.Add(_authority);
    }

    /// <summary>Null if no broker is named.</summary>
    public BrokerAddress? Read(ParseResult parsed)
    {
        BrokerAddress? broker = parsed.GetValue(_broker) is { } url ? BrokerAddress.Parse(url) : null;
        string? passwordFile = parsed.GetValue(_password);
        string? authority = parsed.GetValue(_authority);
        if (passwordFile is not null && (broker?.User is null || broker.Password is not null))
        {
            throw new InputException("--password-file needs a user name, and no password, in --broker: mqtt://USER@HOST:PORT.");
        }

        if (authority is not null && broker?.Tls != true)
        {
            throw new InputException("--ca needs a broker with TLS: --broker mqtts://HOST:PORT.");
        }

        return broker is null ? null : broker with
        {
            Password = broker.Password ?? (broker.User is null ? null : Secret.Read(passwordFile, _password.Name, PasswordVariable)),
            Authorities = authority is null ? null : ReadCertificates(authority, _authority.Name),
        };
    }
}
