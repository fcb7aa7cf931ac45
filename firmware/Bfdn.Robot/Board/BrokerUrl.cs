namespace Bfdn.Robot.Board
{
    /// <summary>The value of broker_host: a host, or a whole address such as <c>mqtt://host:1883</c>.</summary>
    internal sealed class BrokerUrl
    {
        private const string Digits = "0123456789";

        /// <exception cref="System.ArgumentException">No robot could reach such an address.</exception>
        public BrokerUrl(SettingLine line)
        {
            Line = line;
            string rest = line.Value.TrimEnd('/');
            int scheme = rest.IndexOf("://");
            HasScheme = scheme >= 0;
            if (HasScheme)
            {
                Tls = IsTls(rest.Substring(0, scheme).ToLower());
                rest = rest.Substring(scheme + 3);
            }

            if (rest.IndexOf('@') >= 0)
            {
                throw line.Refuse("without a user: see broker_user and broker_password");
            }

            // An IPv6 address has several colons, and stands in brackets if a port follows.
            int colon = rest.LastIndexOf(':');
            if (colon > 0 && (colon == rest.IndexOf(':') || rest[colon - 1] == ']'))
            {
                Port = Whole(rest.Substring(colon + 1));
                rest = Port is >= 1 and <= 65535
                    ? rest.Substring(0, colon)
                    : throw line.Refuse("a host, with a port from 1 to 65535 after its colon");
            }

            Host = rest.Trim('[', ']');
            CheckHost();
        }

        public SettingLine Line { get; }

        public string Host { get; }

        /// <summary>0 if none is given.</summary>
        public int Port { get; }

        public bool HasScheme { get; }

        public bool Tls { get; }

        private static bool HasOnly(string text, string allowed)
        {
            for (int i = 0; i < text.Length; i++)
            {
                if (allowed.IndexOf(text[i]) < 0)
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>−1 unless the text is one to five digits.</summary>
        private static int Whole(string text) => text.Length is >= 1 and <= 5 && HasOnly(text, Digits) ? int.Parse(text) : -1;

        private bool IsTls(string scheme) => scheme switch
        {
            "mqtt" or "tcp" => false,
            "mqtts" or "ssl" => true,
            _ => throw Line.Refuse("a host, with nothing but mqtt:// or mqtts:// before it"),
        };

        private void CheckHost()
        {
            if (!HasOnly(Host.ToLower(), Digits + "abcdefghijklmnopqrstuvwxyz.-_:"))
            {
                throw Line.Refuse("a host name or an IP address");
            }

            if (Host.Length > 0 && HasOnly(Host, Digits + "."))
            {
                string[] numbers = Host.Split('.');
                foreach (string number in numbers)
                {
                    if (numbers.Length != 4 || Whole(number) is < 0 or > 255)
                    {
                        throw Line.Refuse("an IP address of four numbers up to 255");
                    }
                }
            }
        }
    }
}
