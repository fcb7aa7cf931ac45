using System;
using System.Threading;
using Bfdn.Robot.Link;
using nanoFramework.Networking;

namespace Bfdn.Robot.Esp32
{
    /// <summary>Waits for Wi-Fi before it opens a link. The runtime itself joins the network that is stored on the device.</summary>
    internal sealed class WifiLink : ILink
    {
        private const int WaitMs = 3000;

        private readonly ILink _link;
        private readonly bool _needsDate;

        /// <param name="needsDate">TLS cannot check a certificate until the clock has been set.</param>
        public WifiLink(ILink link, bool needsDate)
        {
            _link = link;
            _needsDate = needsDate;
        }

        public bool IsOpen => _link.IsOpen;

        public void Open(ReceiveQueue received)
        {
            using var limit = new CancellationTokenSource(WaitMs);
            if (!WifiNetworkHelper.Reconnect(_needsDate, 0, limit.Token))
            {
                throw new InvalidOperationException(
                    WifiNetworkHelper.Status == NetworkHelperStatus.TokenExpiredWaitingDateTime ? "no date yet" : "no Wi-Fi");
            }

            _link.Open(received);
        }

        public void Close() => _link.Close();

        public void Publish(byte[] buffer, int length) => _link.Publish(buffer, length);
    }
}
