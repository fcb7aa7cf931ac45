using System;
using System.Net.NetworkInformation;
using System.Threading;
using Bfdn.Robot.Board;
using Bfdn.Robot.Link;
using nanoFramework.Hardware.Esp32;

namespace Bfdn.Robot.Esp32
{
    public static class Program
    {
        private const int BlinkMs = 50;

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
                // No duty is set any more, so the motor watchdog has stopped the motors.
                for (int ms = 0; ; ms = (ms + BlinkMs) % StatusLight.PeriodMs)
                {
                    if (ms == 0)
                    {
                        panel.Log("cannot run: " + problem.Message);
                    }

                    panel.SetLight(StatusLight.IsLit(StatusLight.CannotStart, ms));
                    Thread.Sleep(BlinkMs);
                }
            }
        }

        private static Stepper Assemble(Panel panel)
        {
            // The name comes first: the broker's account for this robot cannot be made without it.
            string name = Settings.RobotName(NetworkInterface.GetAllNetworkInterfaces()[0].PhysicalAddress);
            panel.Log("this is " + name);
            var platform = new Esp32Platform();
            var store = new SettingsStore(platform);
            Settings settings = store.Current;

            // nanoff reports success even when it has not written the settings, so the console shows which are in force.
            panel.Log("broker " + settings.BrokerHost + ":" + settings.BrokerPort + ", mission " + settings.Mission);
            panel.Log(store.Changes.Length == 0 ? "no calibration is kept on this robot" : "kept on this robot:\n" + store.Changes);
            if (settings.Body == BodyKind.Bench)
            {
                return new Bench(new Esp32Chassis(panel), panel).Step;
            }

            // On an ESP32 an unseeded Random draws from the hardware generator.
            int bootId = new Random().Next();
            var radio = new Radio(new WifiLink(new M2MqttLink(settings, name), settings.BrokerTls), panel, bootId);
            IBoardBody body = settings.Body == BodyKind.Desk
                ? new DeskBody(radio, new DeskRobot(panel, platform, () => (long)HighResTimer.GetCurrent()))
                : new WheeledBody(new Esp32Chassis(panel), store, settings.TagReader ? new TagReader() : null);
            return new ControlLoop(body, radio, panel, settings.MaxDepth, bootId, new HealthMonitor(platform, store)).Step;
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
