using System.Net;
using Bfdn.Hosting.Mqtt;
using Bfdn.Tests.Support;

namespace Bfdn.Tests.Service;

/// <summary>Debian's Mosquitto, on loopback.</summary>
internal static class Mosquitto
{
    private const string Program = "/usr/sbin/mosquitto";

    /// <summary>Below the ports that the kernel hands out, so that none is taken while its broker restarts.</summary>
    private static int _lastPort = 12_000 + (Environment.ProcessId % 400 * 50);

    public static void Require() => Repository.Require(File.Exists(Program), "Mosquitto is not installed");

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _lastPort);
            using var socket = ListeningSocket.TryOpen(new IPEndPoint(IPAddress.Loopback, port), "the test");
            if (socket is not null)
            {
                return port;
            }
        }
    }

    public static async Task<Child> StartAsync(Scratch scratch, string configuration)
    {
        // Started by root, it would otherwise become a user who cannot read the scratch folder.
        var child = new Child(Program, ["-c", scratch.Write("mosquitto.conf", $"user {Environment.UserName}\n{configuration}\n")]);
        try
        {
            await child.SaysAsync("version .* running");
            return child;
        }
        catch
        {
            child.Dispose();
            throw;
        }
    }
}
