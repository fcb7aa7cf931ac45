using Bfdn.Robot.Motion;

namespace Bfdn.Robot.Diagnostics
{
    /// <summary>
    /// Drives laps of the calibration layout with the mission's own motion code, whose pose estimator learns each wheel's
    /// scale and the track from the walls. The layout is a corridor of three cells with a fourth to the right of its far end.
    /// </summary>
    internal sealed class LapCalibration
    {
        private const int Laps = 3;
        private const int DeadEnd = 0b1110;
        private const int FarCorner = 1;
        private const int MirroredCorner = 0b1100;

        // One lap, from facing into the dead end: each move's turn, and the walls that it must end among.
        private readonly int[] _turns = { Turns.Back, Turns.Ahead, Turns.Right, Turns.Back, Turns.Left, Turns.Ahead };
        private readonly int[] _walls = { 0b1010, 0b0110, DeadEnd, 0b1100, 0b1010, DeadEnd };
        private readonly IChassis _chassis;
        private readonly StepTimer _timer;
        private MotionController _motion = null!;
        private int _moves;
        private bool _scanning;

        public LapCalibration(IChassis chassis, Calibration measured, StepTimer timer)
        {
            _chassis = chassis;
            _timer = timer;
            Restart(measured);
        }

        public bool IsDone { get; private set; }

        public bool IsStanding => _motion.IsStanding;

        public Calibration Result => _motion.Refined();

        public Finding Step(int elapsedMs)
        {
            _motion.Step(elapsedMs, hold: false);
            if (_motion.IsBusy)
            {
                return Finding.None;
            }

            if (_motion.Fault != Fault.None)
            {
                return _motion.Fault == Fault.SlowSteps ? Finding.SlowSteps : Finding.LostItsWay;
            }

            int last = (_moves + _turns.Length - 1) % _turns.Length;
            if (_motion.Walls != _walls[last] || _motion.WasBlocked)
            {
                return last == FarCorner && _motion.Walls == MirroredCorner ? Finding.Mirrored : Finding.WrongLayout;
            }

            if (_moves == Laps * _turns.Length)
            {
                IsDone = true;
            }
            else if (_moves == _turns.Length && !_scanning)
            {
                // The estimator expects errors of about 1%, so it takes in only a part of larger ones. It starts again from that.
                Restart(Result);
            }
            else
            {
                _scanning = false;
                _motion.Move(_turns[_moves++ % _turns.Length]);
            }

            return Finding.None;
        }

        private void Restart(Calibration calibration)
        {
            _motion = new MotionController(_chassis, calibration, _timer);
            _motion.Scan(calibrating: true);
            _scanning = true;
        }
    }
}
