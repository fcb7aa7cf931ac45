using System;
using Bfdn.Protocol;
using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Board
{
    /// <summary>
    /// A ring of the last control steps, and up to two frozen copies of it that wait to be sent. All its 48 kB are allocated at
    /// the start. It is for diagnosis, and nothing steers by it.
    /// </summary>
    internal sealed class BlackBox
    {
        public const int SpanMs = 10000;

        /// <summary>How many frozen boxes wait. A field, for it is read in every step.</summary>
        public int Waiting;

        private const int Width = BoxPiece.RowValues;
        private const int RingRows = 512;
        private const int RingMask = (RingRows * Width) - 1;

        // What follows an incident within so many steps is part of it.
        private const int EchoSteps = 5;

        private readonly short[] _ring = new short[RingRows * Width];
        private readonly short[] _unread = { Trace.NotRead, Trace.NotRead, Trace.NotRead };
        private readonly SettingsStore _settings;
        private FrozenBox _first = new();
        private FrozenBox _second = new();
        private Calibration _sizes = null!;
        private PoseEstimator _pose = null!;
        private short[] _row = null!;
        private int _clockMs;

        // Counts of values since the ring was emptied. A long never wraps.
        private long _written;
        private long _frozenAt;

        public BlackBox(SettingsStore settings) => _settings = settings;

        /// <summary>The sum of all steps. It may wrap.</summary>
        public int ClockMs => _clockMs;

        /// <summary>How many boxes have been frozen.</summary>
        public int Count { get; private set; }

        /// <summary>The next to be sent, if one is <see cref="Waiting"/>.</summary>
        public FrozenBox Oldest => _first;

        public FrozenBox Newest => Waiting == 2 ? _second : _first;

        /// <summary>Empties the ring, for the pose starts afresh, and follows the row that the new motion code writes to.</summary>
        public void Restart(short[] row, PoseEstimator pose)
        {
            row[Trace.Battery] = _row == null ? (short)0 : _row[Trace.Battery];
            Array.Copy(_unread, row, Sensor.Count);
            _row = row;
            _pose = pose;
            _sizes = _settings.Current.Calibration;
            Skip(0);
        }

        /// <summary>A step that cannot be recorded, as in a self-test. It empties the ring, whose rows must follow one another.</summary>
        public void Skip(int elapsedMs)
        {
            _clockMs += elapsedMs;
            _written = _frozenAt = 0;
        }

        public void Record(int elapsedMs)
        {
            short[] row = _row;
            PoseEstimator pose = _pose;
            row[Trace.StepMs] = (short)elapsedMs;
            row[Trace.Along] = (short)pose.Along;
            row[Trace.Offset] = (short)pose.Offset;
            row[Trace.Heading] = (short)(pose.Heading * 1000);
            Array.Copy(row, 0, _ring, (int)_written & RingMask, Width);
            Array.Copy(_unread, row, Sensor.Count);
            _written += Width;
            _clockMs += elapsedMs;
        }

        public void NoteBattery(int millivolts) => _row[Trace.Battery] = (short)(millivolts < short.MaxValue ? millivolts : short.MaxValue);

        /// <summary>Keeps the last <see cref="SpanMs"/>. If two boxes wait already, it takes the place of the later one.</summary>
        public void Freeze(Trigger trigger, Fault fault = Fault.None)
        {
            if (_written == 0 || (_frozenAt > 0 && _written - _frozenAt <= EchoSteps * Width))
            {
                return;
            }

            _frozenAt = _written;
            Waiting += Waiting < 2 ? 1 : 0;
            FrozenBox box = Newest;
            int end = (int)_written & RingMask;
            int values = 0;
            for (int ms = 0; ms < SpanMs && values < _written && values < (FrozenBox.MostRows - 1) * Width; values += Width)
            {
                ms += _ring[(end - values - Width + Trace.StepMs) & RingMask] & 0xFFFF;
            }

            int wrapped = values > end ? values - end : 0;
            if (wrapped > 0)
            {
                Array.Copy(_ring, _ring.Length - wrapped, box.Values, Width, wrapped);
            }

            Array.Copy(_ring, end - (values - wrapped), box.Values, Width + wrapped, values - wrapped);
            box.Rows = 1 + (values / Width);
            box.Number = ++Count & 0xFFFF;
            box.AtMs = _clockMs;
            WriteHeading(box.Values, (int)trigger + ((int)fault << 8));
        }

        /// <summary>The <see cref="Oldest"/> has arrived.</summary>
        public void Release()
        {
            FrozenBox sent = _first;
            _first = _second;
            _second = sent;
            Waiting--;
        }

        private static short Scaled(float value, int scale) => (short)((value * scale) + (value < 0 ? -0.5f : 0.5f));

        private void WriteHeading(short[] row, int trigger)
        {
            row[FrozenBox.VersionAt] = FrozenBox.Version;
            row[FrozenBox.TriggerAt] = (short)trigger;
            row[FrozenBox.CellAt] = Scaled(_sizes.CellMm, 10);
            row[FrozenBox.WallAt] = Scaled(_sizes.WallMm, 10);
            row[FrozenBox.RadiusAt] = Scaled(_sizes.RadiusMm, 10);
            row[FrozenBox.TrackAt] = Scaled(_sizes.TrackMm, 10);
            row[FrozenBox.SideAheadAt] = Scaled(_sizes.SideAheadMm, 10);
            for (int sensor = 0; sensor < Sensor.Count; sensor++)
            {
                row[FrozenBox.WallReadingsAt + sensor] = Scaled(_sizes.WallReading(sensor), 10);
            }

            row[FrozenBox.TicksPerMmAt] = Scaled(_sizes.LeftTicksPerMm, FrozenBox.TicksScale);
            row[FrozenBox.TicksPerMmAt + 1] = Scaled(_sizes.RightTicksPerMm, FrozenBox.TicksScale);
            row[FrozenBox.LowMillivoltsAt] = Scaled(_settings.Current.BatteryLowVolts, 1000);
        }
    }
}
