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

        /// <summary>No mission: the robot prints what it measures.</summary>
        Bench = 2,
    }

    /// <summary>All that differs between robots and venues, read from lines of <c>key = value</c>. bfdn.sample.ini lists them.</summary>
    internal sealed class Settings
    {
        private BrokerUrl? _broker;
        private SettingLine? _tls;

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

        /// <summary>Whether the robot collects garbage itself, while it stands still.</summary>
        public bool CollectGarbage { get; private set; } = true;

        /// <summary>The battery's voltage over the pin's, or 0 where no divider is fitted.</summary>
        public float BatteryDivider { get; private set; }

        public float BatteryLowVolts { get; private set; } = 7;

        public Calibration Calibration { get; } = new();

        /// <exception cref="ArgumentException">Names the line and the key, but no value: that might be a password.</exception>
        public static Settings Parse(string text)
        {
            var settings = new Settings();
            foreach (SettingLine line in SettingLine.Split(text))
            {
                settings.Take(line);
            }

            settings.TakeBroker();
            if (settings.BrokerHost.Length == 0 && settings.Body != BodyKind.Bench)
            {
                throw new ArgumentException("broker_host is missing");
            }

            if (settings.BrokerPort == 0)
            {
                settings.BrokerPort = settings.BrokerTls ? 8883 : 1883;
            }

            return settings;
        }

        /// <exception cref="ArgumentException">The key is unknown, or the value is out of range.</exception>
        public static void Check(SettingLine line) => new Settings().Take(line);

        /// <summary>The lines for all that a calibration finds.</summary>
        public static string Describe(Calibration calibration) =>
            SettingLine.Write("left_ticks_per_mm", calibration.LeftTicksPerMm, 3)
            + "\n" + SettingLine.Write("right_ticks_per_mm", calibration.RightTicksPerMm, 3)
            + "\n" + SettingLine.Write("track_mm", calibration.TrackMm, 1)
            + "\n" + SettingLine.Write("top_speed_mm_per_s", calibration.TopSpeedMmPerS, 0)
            + "\n" + SettingLine.Write("deadband_percent", calibration.DeadbandPercent, 1)
            + "\n" + SettingLine.Write("left_wall_mm", calibration.LeftWallMm, 1)
            + "\n" + SettingLine.Write("front_wall_mm", calibration.FrontWallMm, 1)
            + "\n" + SettingLine.Write("right_wall_mm", calibration.RightWallMm, 1);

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

        private void Take(SettingLine line)
        {
            if (!line.IsBlank && !TakeVenue(line) && !TakeSize(line))
            {
                throw line.Unknown();
            }
        }

        /// <summary>broker_host may also give the port and TLS, but not against their own keys.</summary>
        private void TakeBroker()
        {
            if (_broker == null)
            {
                return;
            }

            if (_broker.Port != 0 && BrokerPort != 0 && _broker.Port != BrokerPort)
            {
                throw _broker.Line.Refuse("without a port, or with that of broker_port");
            }

            if (_broker.HasScheme && _tls != null && _broker.Tls != BrokerTls)
            {
                throw _tls.Refuse((_broker.Tls ? "yes" : "no") + ", as the start of broker_host says");
            }

            BrokerHost = _broker.Host;
            BrokerPort = _broker.Port != 0 ? _broker.Port : BrokerPort;
            BrokerTls |= _broker.Tls;
        }

        private bool TakeVenue(SettingLine line)
        {
            switch (line.Key)
            {
                case "format": line.Choice("1"); return true;
                case "broker_host": _broker = new BrokerUrl(line); return true;
                case "broker_port": BrokerPort = line.Whole(1, 65535); return true;
                case "broker_tls": BrokerTls = line.Choice("no|yes") == 1; _tls = line; return true;
                case "broker_user": BrokerUser = line.Value; return true;
                case SettingLine.PasswordKey: BrokerPassword = line.Value; return true;
                case "body": Body = (BodyKind)line.Choice("wheels|desk|bench"); return true;
                case "tag_reader": TagReader = line.Choice("no|yes") == 1; return true;
                case "max_depth_cells": MaxDepth = line.Whole(1, 65535); return true;
                case "collect_garbage": CollectGarbage = line.Choice("no|yes") == 1; return true;
                case "battery_divider": BatteryDivider = line.Number(0, 20); return true;
                case "battery_low_volts": BatteryLowVolts = line.Number(3, 20); return true;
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
                case "drive_on_mm_per_s":
                    calibration.DriveOnMmPerS = line.Value == "0" ? 0 : line.Number(100, 400);
                    return true;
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
