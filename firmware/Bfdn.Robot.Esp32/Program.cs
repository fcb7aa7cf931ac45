using System;
using System.IO;
using System.Net.NetworkInformation;
using System.Threading;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Esp32
{
    public static class Program
    {
        private const string SettingsPath = "I:\\bfdn.ini";
        private const int WatchMs = 50;

        // A timer that nothing refers to is collected, and stops.
        private static Timer? _watch;

        private delegate void Stepper(int elapsedMs);

        public static void Main()
        {
            var panel = new Panel();
            try
            {
                Run(Assemble(panel));
            }
            catch (Exception problem)
            {
                // The deadman's timer lives on, and brakes.
                for (int ms = 0; ; ms = (ms + WatchMs) % StatusLight.PeriodMs)
                {
                    if (ms == 0)
                    {
                        panel.Log("cannot run: " + problem.Message);
                    }

                    panel.SetLight(StatusLight.IsLit(StatusLight.CannotStart, ms));
                    Thread.Sleep(WatchMs);
                }
            }
        }

        private static Stepper Assemble(Panel panel)
        {
            // The name comes first: the broker's account for this robot cannot be made without it.
            string name = Settings.RobotName(NetworkInterface.GetAllNetworkInterfaces()[0].PhysicalAddress);
            panel.Log("this is " + name);
            if (!File.Exists(SettingsPath))
            {
                throw new IOException(name + " has no " + SettingsPath);
            }

            Settings settings = Settings.Parse(File.ReadAllText(SettingsPath));
            if (settings.Body == BodyKind.Bench)
            {
                return new Bench(OpenChassis(), panel).Step;
            }

            // On an ESP32 an unseeded Random draws from the hardware generator.
            int bootId = new Random().Next();
            var radio = new Radio(new WifiLink(new M2MqttLink(settings, name), settings.BrokerTls), panel, bootId);
            IBoardBody body = settings.Body == BodyKind.Desk
                ? new DeskBody(radio)
                : new WheeledBody(OpenChassis(), settings.Calibration, settings.TagReader ? new TagReader() : null);
            return new ControlLoop(body, radio, panel, settings.MaxDepth, bootId).Step;
        }

        private static Deadman OpenChassis()
        {
            var deadman = new Deadman(new Esp32Chassis());
            _watch = new Timer(_ => deadman.Watch(WatchMs), null, WatchMs, WatchMs);
            return deadman;
        }

        private static void Run(Stepper step)
        {
            long last = Environment.TickCount64;
            while (true)
            {
                long now = Environment.TickCount64;
                step((int)(now - last));
                last = now;

                // Sleep even when late, or the MQTT client's threads starve.
                int spareMs = ControlLoop.PeriodMs - (int)(Environment.TickCount64 - now);
                Thread.Sleep(spareMs > 1 ? spareMs : 1);
            }
        }
    }
}
