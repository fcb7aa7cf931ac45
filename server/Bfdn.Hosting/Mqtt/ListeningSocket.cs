using System.Net;
using System.Net.Sockets;

namespace Bfdn.Hosting.Mqtt;

/// <summary>Takes the ports that the broker and the HTTP host listen on.</summary>
public static class ListeningSocket
{
    public static IPAddress Address(string host, string option) =>
        IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out IPAddress? address)
            ? address
            : throw new InputException(
                $"{option} needs an IP address of this machine, such as 127.0.0.1, or 0.0.0.0 for all; '{host}' is not one.");

    /// <summary>A socket that already listens, so that no one else can take its port; or null if the port is in use.</summary>
    public static Socket? TryOpen(IPEndPoint at, string option)
    {
        var socket = new Socket(at.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(at);
            socket.Listen();
            return socket;
        }
        catch (SocketException problem)
        {
            socket.Dispose();
            return problem.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? null
                : throw new InputException($"{option}: cannot listen on {at}: {BrokerAddress.Reason(problem)}", problem);
        }
    }
}
