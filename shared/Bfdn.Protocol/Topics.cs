using System;

namespace Bfdn.Protocol
{
    /// <summary>The MQTT topics of one mission.</summary>
    public sealed class Topics
    {
        public const int MaxNameLength = 32;

        /// <summary>The payloads of a presence topic. The second is the robot's last will.</summary>
        public const string Online = "online";
        public const string Offline = "offline";

        public Topics(string mission)
        {
            Prefix = "bfdn/1/" + Checked(mission) + "/";
        }

        /// <summary>What every topic of the mission starts with.</summary>
        public string Prefix { get; }

        public string State => Prefix + "state";

        /// <summary>A mission or robot name has 1 to 32 ASCII letters, digits, '-' or '_', so it is one topic level.</summary>
        public static bool IsName(string name)
        {
            for (int i = 0; i < name.Length; i++)
            {
                char c = name[i];
                if (!((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' || c == '_'))
                {
                    return false;
                }
            }

            return name.Length > 0 && name.Length <= MaxNameLength;
        }

        public string Up(string robot) => Prefix + "up/" + Checked(robot);

        public string Down(string robot) => Prefix + "down/" + Checked(robot);

        public string Presence(string robot) => Prefix + "presence/" + Checked(robot);

        private static string Checked(string name) =>
            IsName(name) ? name : throw new ArgumentException("A name has 1 to 32 letters, digits, '-' or '_'.");
    }
}
