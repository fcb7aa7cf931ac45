using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Bfdn.Hosting.Flashing;

/// <summary>A wifi.json, which is nanoff's format. nanoff passes over what it does not know, so it is all checked here.</summary>
public sealed class NetworkFile
{
    public const string Name = "wifi.json";

    private const string Client = "WirelessClient";

    private static readonly string[] Sections =
    [
        Client, "WirelessAccessPoint", "Ethernet", "CACertificates", "CACertificatesPath", "DeviceCertificates", "DeviceCertificatesPath",
    ];

    private static readonly string[] ClientKeys =
    [
        "Ssid", "Password", "Authentication", "Encryption", "ConfigurationOption", "RadioType", "DhcpEnabled", "AutomaticDNS",
        "IPv4Address", "IPv4NetMask", "IPv4Gateway", "IPv4DNSAddress1", "IPv4DNSAddress2", "MacAddress",
    ];

    private readonly string _path;
    private readonly List<string> _notes = [];

    public NetworkFile(string path, bool needsCertificate)
    {
        _path = path;
        try
        {
            JsonObject network = JsonNode.Parse(
                TypedText.Read(path),
                new JsonNodeOptions { PropertyNameCaseInsensitive = true },
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }) as JsonObject
                ?? throw Refusal("it must hold one JSON object, as wifi.sample.json does");

            // This also drops a SerialPort, which nanoff would take in place of --port.
            DropUnknown(network, Sections);
            Ssid = CheckClient(network[Client] as JsonObject
                ?? throw Refusal($"it has no \"{Client}\" as wifi.sample.json has, so Wi-Fi would not be set up"));
            TakeInCertificate(network, "CACertificates");
            TakeInCertificate(network, "DeviceCertificates");
            Json = !needsCertificate || network["CACertificates"] is not null
                ? network.ToJsonString()
                : throw Refusal("broker_tls is yes, so it needs \"CACertificatesPath\": the broker's authority");
        }
        catch (JsonException problem)
        {
            // The parser's own message quotes the file, which holds a password.
            throw Refusal($"line {problem.LineNumber + 1} is not JSON. Text needs straight double quotes, and '\\' is written twice");
        }
        catch (ArgumentException)
        {
            throw Refusal("a key is given twice");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw Refusal(problem.Message.TrimEnd('.'));
        }
    }

    public string Ssid { get; }

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>What nanoff is given, with the certificates inside it.</summary>
    internal string Json { get; }

    /// <summary>The file for a network with WPA2, or for an open one if the password is empty.</summary>
    public static string Write(string ssid, string password) => new JsonObject
    {
        [Client] = new JsonObject
        {
            [nameof(Ssid)] = ssid,
            ["Password"] = password,
            ["Authentication"] = password.Length > 0 ? "WPA2" : "Open",
            ["Encryption"] = password.Length > 0 ? "WPA2_PSK2" : "None",
            ["ConfigurationOption"] = "AutoConnect",
        },
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";

    private InputException Refusal(string cause) => new($"{_path}: {cause}.");

    private void DropUnknown(JsonObject part, string[] known)
    {
        foreach (string key in part.Select(pair => pair.Key).Except(known, StringComparer.OrdinalIgnoreCase).ToList())
        {
            _notes.Add($"{_path}: \"{key}\" is not used.");
            part.Remove(key);
        }
    }

    private string? Text(JsonObject part, string key) =>
        part[key] is not { } value ? null
        : value.GetValueKind() == JsonValueKind.String ? (string?)value
        : throw Refusal($"\"{key}\" must be text in quotes");

    private string? Choice(JsonObject client, string key, params string[] choices) =>
        Text(client, key) is not { Length: > 0 } given ? null
        : choices.FirstOrDefault(choice => choice.Equals(given, StringComparison.OrdinalIgnoreCase))
            ?? throw Refusal($"\"{key}\" must be one of {string.Join(", ", choices)}");

    private string CheckClient(JsonObject client)
    {
        DropUnknown(client, ClientKeys);
        string ssid = Text(client, "Ssid") ?? "";
        string password = Text(client, "Password") ?? "";
        string? authentication = Choice(client, "Authentication", "WPA2", "WPA", "Open", "None", "WEP", "Shared", "EAP", "PEAP", "WCN");
        Choice(client, "RadioType", "802.11a", "802.11b", "802.11g", "802.11n");
        client["ConfigurationOption"] = Choice(client, "ConfigurationOption", "AutoConnect", "Enable", "SmartConfig") ?? "AutoConnect";
        string? problem =
            ssid == "YOUR-NETWORK" ? $"it still has the sample's network, {ssid}. Fill in your own"
            : Encoding.UTF8.GetByteCount(ssid) is 0 or > 32 ? "\"Ssid\" must be the network's name, of 1 to 32 bytes"
            : authentication is "WPA" or "WPA2" && password.Length is < 8 or > 64 ? "a WPA network's \"Password\" has 8 to 64 characters"
            : null;
        if (password == "YOUR-PASSWORD")
        {
            _notes.Add($"{_path}: it still has the sample's password.");
        }

        return problem is null ? ssid : throw Refusal(problem);
    }

    private void TakeInCertificate(JsonObject network, string key)
    {
        byte[] certificate;
        switch (Text(network, key), Text(network, $"{key}Path"))
        {
            case (null or "", null or ""):
                network.Remove(key);
                return;
            case (null or "", { } file):
                certificate = File.ReadAllBytes(Path.Combine(Path.GetDirectoryName(_path)!, file));
                break;
            case ({ } base64, null or "") when System.Buffers.Text.Base64.IsValid(base64):
                certificate = Convert.FromBase64String(base64);
                break;
            default:
                throw Refusal($"give either \"{key}Path\", or \"{key}\" in Base64");
        }

        // The runtime reads PEM only up to a NUL, and nanoff fails to add one.
        bool needsEnd = certificate.AsSpan().IndexOf("-----BEGIN CERTIFICATE-----"u8) >= 0 && certificate[^1] != 0;
        network.Remove($"{key}Path");
        network[key] = Convert.ToBase64String(needsEnd ? [.. certificate, 0] : certificate);
    }
}
