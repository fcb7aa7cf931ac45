namespace Bfdn.Robot.Board
{
    /// <summary>
    /// Watches the heap and the battery. nanoCLR collects only when an allocation fails, and nothing else runs meanwhile.
    /// So this collects first, when the robot stands still and the heap may be half used.
    /// </summary>
    internal sealed class HealthMonitor
    {
        // The runtime tells the free heap only by collecting. This is more than a step allocates, with its share of MQTT's.
        private const int AssumedBytesPerStep = 2000;

        private const int BatteryPeriodMs = 1000;

        // The reading follows about this many samples, so that the sag of a stall is not a flat battery.
        private const int BatteryWindow = 8;

        // A pack recovers by less than this when the load is gone.
        private const int RecoveryMillivolts = 400;

        // Below this the battery is switched off, and the board runs on USB.
        private const int ConnectedMillivolts = 3000;

        private readonly IPlatform _platform;
        private int _stepsUntilCollection;
        private int _batteryDueInMs;

        public HealthMonitor(IPlatform platform, SettingsStore settings)
        {
            _platform = platform;
            Settings = settings;
        }

        public SettingsStore Settings { get; }

        /// <summary>After the last collection, or 0 before the first.</summary>
        public int FreeHeapBytes { get; private set; }

        /// <summary>0 where no battery is measured.</summary>
        public int BatteryMillivolts { get; private set; }

        /// <summary>Gets each sample of the battery, since the mean hides a sag.</summary>
        public BlackBox? Box { get; set; }

        public bool IsBatteryLow { get; private set; }

        /// <summary>It will collect garbage as soon as the robot stands still.</summary>
        public bool IsCollectionDue => _stepsUntilCollection == 0 && Settings.Current.CollectGarbage;

        public void Step(int elapsedMs, bool standing)
        {
            _batteryDueInMs -= elapsedMs;
            if (_batteryDueInMs <= 0)
            {
                _batteryDueInMs = BatteryPeriodMs;
                MeasureBattery(Settings.Current);
            }

            if (_stepsUntilCollection > 0)
            {
                _stepsUntilCollection--;
            }
            else if (standing && Settings.Current.CollectGarbage)
            {
                FreeHeapBytes = _platform.CollectGarbage();
                _stepsUntilCollection = FreeHeapBytes / 2 / AssumedBytesPerStep;
            }
        }

        private void MeasureBattery(Settings settings)
        {
            int sample = (int)(_platform.ReadBatteryPinMillivolts() * settings.BatteryDivider);
            Box?.NoteBattery(sample < ConnectedMillivolts ? 0 : sample);
            if (sample < ConnectedMillivolts)
            {
                BatteryMillivolts = 0;
                IsBatteryLow = false;
                return;
            }

            BatteryMillivolts = BatteryMillivolts == 0 ? sample : BatteryMillivolts + ((sample - BatteryMillivolts) / BatteryWindow);
            IsBatteryLow = BatteryMillivolts < (settings.BatteryLowVolts * 1000) + (IsBatteryLow ? RecoveryMillivolts : 0);
        }
    }
}
