namespace Bfdn.Robot.Motion
{
    /// <summary>Holds one wheel to a speed, and notices when it is driven and does not turn.</summary>
    internal sealed class WheelController
    {
        private const int StallMs = 600;
        private const float StallMm = 1;

        // The integral term: mm/s for each millimetre that the wheel has fallen behind, and the limit that stops wind-up.
        // It is a speed and not a duty, or the loop would oscillate with faster motors.
        private const float IntegralPerS = 8;
        private const float MaxLagMm = 20;

        private readonly StepTimer _timer;
        private readonly float _ticksPerMm;
        private readonly float _deadband;
        private readonly float _dutyPerSpeed;
        private int _ticks;
        private float _speed;
        private float _lagMm;
        private float _progressMm;
        private int _stuckMs;

        public WheelController(float ticksPerMm, Calibration calibration, StepTimer timer)
        {
            _timer = timer;
            _ticksPerMm = ticksPerMm;
            _deadband = calibration.DeadbandPercent / 100;
            _dutyPerSpeed = (1 - _deadband) / calibration.TopSpeedMmPerS;
        }

        /// <summary>At a creep this takes longer, since the integral term has first to lift the duty over the dead band.</summary>
        public bool IsStalled => _stuckMs >= StallMs && FloatMath.Abs(_lagMm) >= MaxLagMm;

        /// <summary>Returns the millimetres rolled since the last call.</summary>
        public float Measure(int ticks, int elapsedMs)
        {
            float mm = (ticks - _ticks) / _ticksPerMm;
            _ticks = ticks;
            if (_speed == 0)
            {
                return mm;
            }

            _lagMm = FloatMath.Clamp(_lagMm + (_speed * elapsedMs / 1000) - mm, MaxLagMm);

            // Rolling the wrong way is no progress, so a motor or encoder wired backwards stalls and does not run away.
            // It is no debt either, since a wheel that has just been reversed rolls on for a while.
            _progressMm += _speed > 0 ? mm : -mm;
            _progressMm = _progressMm < -StallMm ? -StallMm : _progressMm;
            _stuckMs += elapsedMs;
            if (_progressMm >= StallMm)
            {
                _progressMm = _stuckMs = 0;
            }

            return mm;
        }

        /// <summary>Returns the duty for a speed in mm/s.</summary>
        public float Drive(float speed)
        {
            if (speed * _speed <= 0)
            {
                _lagMm = 0;
            }

            _speed = speed;
            if (speed == 0)
            {
                _progressMm = _stuckMs = 0;
                return 0;
            }

            float demand = speed + (_lagMm * IntegralPerS * _timer.GainScale);
            return FloatMath.Clamp((speed > 0 ? _deadband : -_deadband) + (demand * _dutyPerSpeed), 1);
        }
    }
}
