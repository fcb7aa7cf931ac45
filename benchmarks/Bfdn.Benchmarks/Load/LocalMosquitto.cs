using System.Diagnostics;
using System.Net;
using Bfdn.Hosting.Mqtt;

namespace Bfdn.Benchmarks.Load;

/// <summary>Mosquitto on a free loopback port, with its default TCP settings.</summary>
internal sealed class LocalMosquitto(Process process, BrokerAddress address) : IDisposable
{
    private const string Program = "/usr/sbin/mosquitto";

    public BrokerAddress Address => address;

    /// <summary>Null if it is not installed.</summary>
    public static async Task<LocalMosquitto?> StartAsync(string folder)
    {
        if (!File.Exists(Program))
        {
            return null;
        }

        int port;
        using (System.Net.Sockets.Socket free = ListeningSocket.TryOpen(new IPEndPoint(IPAddress.Loopback, 0), "Mosquitto")!)
        {
            port = ((IPEndPoint)free.LocalEndPoint!).Port;
        }

        string configuration = Path.Combine(folder, "mosquitto.conf");
        await File.WriteAllTextAsync(
            configuration, $"listener {port} 127.0.0.1\nallow_anonymous true\nmax_queued_messages 20000\nconnection_messages false\n");
        var process = Process.Start(new ProcessStartInfo(Program, ["-c", configuration]) { RedirectStandardError = true })!;
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (line.EndsWith("running", StringComparison.Ordinal))
            {
                _ = process.StandardError.BaseStream.CopyToAsync(Stream.Null);
                return new LocalMosquitto(process, new BrokerAddress("127.0.0.1", port));
            }
        }

        throw new InvalidOperationException("Mosquitto did not start.");
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
