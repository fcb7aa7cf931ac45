using System.CommandLine;
using System.Net;
using Bfdn.Hosting.Http;
using Bfdn.Hosting.Mqtt;

namespace Bfdn.Cli.Options;

/// <summary>--http and its token, for commands that listen and for those that call them.</summary>
internal sealed class HttpOptions(bool client = false)
{
    public const string TokenVariable = "BFDN_TOKEN";

    private const string ByDefault = "http://127.0.0.1:8420";
    private const int ShortestToken = 16;

    private readonly Option<string?> _http = new("--http")
    {
        Description = client ? $"The planner's address. Default: {ByDefault}."
            : $"Where to listen for HTTP; off loopback it needs a token. Default: {ByDefault}, or a free port if that is taken.",
        HelpName = client ? "URL" : "http://IP:PORT",
    };

    private readonly Option<string?> _token =
        OptionFactory.File("--token-file", $"Holds the token that every HTTP request must bear. Default: ${TokenVariable}.");

    public void AddTo(Command command)
    {
        command.Options.Add(_http);
        command.Options.Add(_token);
    }

    /// <summary>A client may go through a proxy that adds TLS.</summary>
    public Uri Url(ParseResult parsed) =>
        Uri.TryCreate(parsed.GetValue(_http) ?? ByDefault, UriKind.Absolute, out Uri? url)
        && (url.Scheme == "http" || (client && url.Scheme == "https")) && url is { PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new InputException($"--http must look like {ByDefault}.");

    public string? Token(ParseResult parsed)
    {
        string? token = Secret.Read(parsed.GetValue(_token), _token.Name, TokenVariable);
        return token is null || (token.Length >= ShortestToken && token.All(c => char.IsAsciiLetterOrDigit(c) || "-._~+/=".Contains(c)))
            ? token
            : throw new InputException(
                $"the HTTP token needs at least {ShortestToken} letters or digits, and no spaces; 'openssl rand -hex 16' makes one.");
    }

    public HttpSettings Read(ParseResult parsed)
    {
        Uri url = Url(parsed);
        var settings = new HttpSettings(
            new IPEndPoint(ListeningSocket.Address(url.IdnHost, _http.Name), url.Port), Token(parsed), parsed.GetValue(_http) is null);
        return settings.Token is not null || IPAddress.IsLoopback(settings.At.Address)
            ? settings
            : throw new InputException(
                $"--http on {settings.At.Address} opens the controls to the network, which needs a token: "
                    + $"--token-file FILE or ${TokenVariable}.");
    }
}
