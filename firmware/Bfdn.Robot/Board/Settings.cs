using System;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    internal enum BodyKind
    {
        Wheels = 0,

        /// <summary>No motors: the emulator plays the body.</summary>
        Desk = 1,

        /// <summary>No mission: the robot prints what it measures, for calibration.</summary>
        Bench = 2,
    }

    /// <summary>All that differs between robots and venues, read from lines of <c>key = value</c>. docs/robot.md lists them.</summary>
    internal sealed class Settings
    {
        private Settings()
        {
        }

        public string BrokerHost { get; private set; } = "";

        public int BrokerPort { get; private set; }

        public bool BrokerTls { get; private set; }

        public string BrokerUser { get; private set; } = "robot";

        /// <summary>Null to connect without signing in.</summary>
        public string? BrokerPassword { get; private set; }

        public string Mission { get; private set; } = "default";

        public BodyKind Body { get; private set; }

        public bool TagReader { get; private set; }

        /// <summary>The paper's D, in cells. The default serves any 16×16 maze.</summary>
        public int MaxDepth { get; private set; } = 255;

        public Calibration Calibration { get; } = new();

        /// <exception cref="ArgumentException">Names the line and the key, but no value: that might be a password.</exception>
        public static Settings Parse(string text)
        {
            var settings = new Settings();
            string[] lines = text.Split('\n');
            for (int i = 0; i < lines.Length; i++)
            {
                var line = new SettingLine(i + 1, lines[i]);
                if (!line.IsBlank && !settings.TakeVenue(line) && !settings.TakeSize(line))
                {
                    throw new ArgumentException("line " + (i + 1) + ": not a known setting");
                }
            }

            if (settings.BrokerHost.Length == 0 && settings.Body != BodyKind.Bench)
            {
                throw new ArgumentException("broker_host is missing");
            }

            settings.BrokerPort = settings.BrokerPort != 0 ? settings.BrokerPort : settings.BrokerTls ? 8883 : 1883;
            return settings;
        }

        /// <summary>A robot's name comes from its chip's MAC address, so one image serves a fleet.</summary>
        public static string RobotName(byte[] mac)
        {
            string name = "esp-";
            foreach (byte part in mac)
            {
                name += "0123456789abcdef".Substring(part >> 4, 1) + "0123456789abcdef".Substring(part & 15, 1);
            }

            return name;
        }

        private bool TakeVenue(SettingLine line)
        {
            switch (line.Key)
            {
                case "format": line.Choice("1"); return true;
                case "broker_host": BrokerHost = line.Value; return true;
                case "broker_port": BrokerPort = line.Whole(1, 65535); return true;
                case "broker_tls": BrokerTls = line.Choice("no|yes") == 1; return true;
                case "broker_user": BrokerUser = line.Value; return true;
                case "broker_password": BrokerPassword = line.Value; return true;
                case "body": Body = (BodyKind)line.Choice("wheels|desk|bench"); return true;
                case "tag_reader": TagReader = line.Choice("no|yes") == 1; return true;
                case "max_depth_cells": MaxDepth = line.Whole(1, 65535); return true;
                case "mission":
                    Mission = Topics.IsName(line.Value) ? line.Value : throw line.Refuse("1 to 32 letters, digits, '-' or '_'");
                    return true;
                default: return false;
            }
        }

        private bool TakeSize(SettingLine line)
        {
            Calibration calibration = Calibration;
            switch (line.Key)
            {
                case "cell_mm": calibration.CellMm = line.Number(90, 1000); return true;
                case "wall_mm": calibration.WallMm = line.Number(1, 50); return true;
                case "radius_mm": calibration.RadiusMm = line.Number(10, 500); return true;
                case "track_mm": calibration.TrackMm = line.Number(20, 500); return true;
                case "left_ticks_per_mm": calibration.LeftTicksPerMm = line.Signed(1, 1000); return true;
                case "right_ticks_per_mm": calibration.RightTicksPerMm = line.Signed(1, 1000); return true;
                case "top_speed_mm_per_s": calibration.TopSpeedMmPerS = line.Number(100, 3000); return true;
                case "cruise_mm_per_s": calibration.CruiseMmPerS = line.Number(30, 300); return true;
                case "deadband_percent": calibration.DeadbandPercent = line.Number(0, 60); return true;
                case "left_wall_mm": calibration.LeftWallMm = line.Number(10, 500); return true;
                case "front_wall_mm": calibration.FrontWallMm = line.Number(10, 500); return true;
                case "right_wall_mm": calibration.RightWallMm = line.Number(10, 500); return true;
                case "side_ahead_mm": calibration.SideAheadMm = line.Number(0, 200); return true;
                case "beam_mm": calibration.BeamMm = line.Number(0, 100); return true;
                default: return false;
            }
        }
    }
}
