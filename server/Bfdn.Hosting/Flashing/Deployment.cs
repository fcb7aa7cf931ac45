using System.Text.Json;
using System.Text.Json.Nodes;
using Bfdn.Robot.Board;

namespace Bfdn.Hosting.Flashing;

/// <summary>All that goes on a board by cable, read and checked before the board is touched.</summary>
public sealed class Deployment
{
    private const string NetworkFile = "wifi.json";
    private const string SampleSsid = "YOUR-NETWORK";

    /// <param name="folder">Holds bfdn.ini and wifi.json.</param>
    /// <param name="imagePath">The built firmware.</param>
    public Deployment(string folder, string imagePath)
    {
        SettingsPath = Path.GetFullPath(Path.Combine(folder, SettingsStore.DeployedFile));
        ImagePath = Path.GetFullPath(imagePath);
        Settings settings = ReadSettings(SettingsPath);
        NetworkJson = ReadNetwork(folder, settings.BrokerTls);
        NativeParts = FirmwareImage.NativeParts(imagePath, Read(imagePath, "Build Bfdn.Robot.Esp32 in Release."));
    }

    internal string SettingsPath { get; }

    internal string ImagePath { get; }

    /// <summary>wifi.json, with its certificate inside it.</summary>
    internal string NetworkJson { get; }

    internal IReadOnlyList<(string Name, uint Checksum)> NativeParts { get; }

    private static byte[] Read(string path, string remedy)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException(File.Exists(path) ? $"Cannot read {path}: {problem.Message}" : $"There is no {path}. {remedy}");
        }
    }

    private static Settings ReadSettings(string path)
    {
        try
        {
            // As on the board, which knows no other encoding.
            return Settings.Parse(System.Text.Encoding.UTF8.GetString(Read(path, "Copy bfdn.sample.ini to it, and fill it in.")));
        }
        catch (ArgumentException problem)
        {
            throw new InputException($"{path}: {problem.Message}.");
        }
    }

    private static string ReadNetwork(string folder, bool needsCertificate)
    {
        string path = Path.Combine(folder, NetworkFile);
        JsonObject network;
        string? certificatePath;
        string? ssid;
        try
        {
            using var bytes = new MemoryStream(Read(path, "Copy wifi.sample.json to it, and fill it in."));
            network = JsonNode.Parse(bytes, new JsonNodeOptions { PropertyNameCaseInsensitive = true }) as JsonObject
                ?? throw new InputException($"{path} must hold one JSON object, as wifi.sample.json does.");
            certificatePath = (string?)network["CACertificatesPath"];
            ssid = (string?)network["WirelessClient"]?["Ssid"];
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{path} is not like wifi.sample.json: {problem.Message}");
        }

        if (ssid == SampleSsid)
        {
            throw new InputException($"{path} still has the sample's network, {SampleSsid}. Fill in your own.");
        }

        if (certificatePath is not null)
        {
            byte[] certificate = Read(Path.Combine(folder, certificatePath), $"{NetworkFile} names it as CACertificatesPath.");
            network.Remove("CACertificatesPath");
            network["CACertificates"] = Convert.ToBase64String(Terminated(certificate));
        }
        else if (needsCertificate && network["CACertificates"] is null)
        {
            throw new InputException($"broker_tls is yes, so {path} needs \"CACertificatesPath\": the broker's authority.");
        }

        return network.ToJsonString();
    }

    /// <summary>The runtime reads PEM only up to a NUL, and nanoff fails to add one.</summary>
    private static byte[] Terminated(byte[] certificate) =>
        certificate.AsSpan().IndexOf("-----BEGIN CERTIFICATE-----"u8) >= 0 && certificate[^1] != 0 ? [.. certificate, 0] : certificate;
}
